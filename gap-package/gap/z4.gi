# Codes over Z4: a matrix over ZmodnZ( 4 ), or a record with a matrix `z4` of integers.

MINDIST.IsElementOfZ4 := x -> IsZmodnZObjNonprime( x ) and Characteristic( x ) = 4;

MINDIST.IsOverZ4 := subject -> IsRecord( subject ) and RecNames( subject ) = [ "z4" ]
  or IsPlistRep( subject ) and IsBound( subject[ 1 ] ) and IsPlistRep( subject[ 1 ] ) and IsBound( subject[ 1 ][ 1 ] )
     and MINDIST.IsElementOfZ4( subject[ 1 ][ 1 ] );

MINDIST.FromZ4 := function( rows, given )
  local started, options, metric, input;
  started := NanosecondsSinceEpoch();
  if IsRecord( rows ) then
    rows := rows.z4;
  fi;
  if not ( IsDenseList( rows ) and not IsEmpty( rows )
           and ForAll( rows, row -> IsDenseList( row ) and ForAll( row, x -> IsInt( x ) or MINDIST.IsElementOfZ4( x ) ) ) ) then
    ErrorNoReturn( "MinDist: a code over Z4 is a list of rows of integers, or of elements of ZmodnZ( 4 )" );
  elif IsBound( given.field ) then
    ErrorNoReturn( "MinDist: a code over Z4 takes no option field" );
  elif not MINDIST.IsWithinLimits( Length( rows ), Length( rows[ 1 ] ), false ) then
    return fail;
  fi;
  options := MINDIST.WithDefaults( given );
  metric := MINDIST.TakeOption( options, "metric", [ "lee", "hamming", "euclidean" ] );
  input := MINDIST.Input( List( rows, row -> List( row, x -> Int( x ) mod 4 ) ), Length( rows[ 1 ] ), 4, options, started );
  input.field := rec( q := 4, p := 4, elements := List( [ 0 .. 3 ], x -> ZmodnZObj( x, 4 ) ), powers := [ ] );
  input.options.codeKind := MINDIST.codeKinds.z4;
  input.metric := metric;
  input.greatestWeight := [ 2, 1, 4 ][ metric + 1 ] * input.n;
  return input;
end;
