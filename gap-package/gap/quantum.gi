# Quantum and additive codes, which the package's functions take as records.

MINDIST.codeKinds := rec( css := 1, stabilizer := 2, additive := 3, z4 := 5 );

# Removes an option that only some kinds of code have, and returns its position among its `values`, from 0.
MINDIST.TakeOption := function( options, name, values )
  local position;
  if not IsBound( options.( name ) ) then
    return 0;
  fi;
  position := Position( values, options.( name ) );
  if position = fail then
    ErrorNoReturn( "MinDist: ", name, " must be one of ", values );
  fi;
  Unbind( options.( name ) );
  return position - 1;
end;

MINDIST.Rows := function( matrix, name )
  if MINDIST.IsSparse( matrix ) then
    return MINDIST.SparseRows( matrix );
  elif not ( IsDenseList( matrix ) and ForAll( matrix, IsList ) ) then
    ErrorNoReturn( "MinDist: ", name, " must be a list of rows" );
  fi;
  return List( matrix );
end;

# Of a matrix whose rows were read. An empty list does not tell it.
MINDIST.Widths := function( matrix )
  if MINDIST.IsSparse( matrix ) then
    return [ matrix.ncols ];
  fi;
  return List( matrix{ [ 1 .. Minimum( 1, Length( matrix ) ) ] }, Length );
end;

# `code` has the components hx and hz, or stabilizer, or additive.
MINDIST.FromRecord := function( code, given )
  local started, options, sector, isSubsystem, isInterleaved, kind, xRows, rows, widths, width, n, input;
  started := NanosecondsSinceEpoch();
  options := MINDIST.WithDefaults( given );
  sector := MINDIST.TakeOption( options, "sector", [ fail, "x", "z" ] );
  isSubsystem := MINDIST.TakeOption( options, "subsystem", [ false, true ] ) = 1;
  isInterleaved := MINDIST.TakeOption( options, "interleaved", [ false, true ] ) = 1;
  if Set( RecNames( code ) ) = [ "hx", "hz" ] then
    kind := "css";
    xRows := MINDIST.Rows( code.hx, "HX" );
    rows := Concatenation( xRows, MINDIST.Rows( code.hz, "HZ" ) );
    widths := Concatenation( MINDIST.Widths( code.hx ), MINDIST.Widths( code.hz ) );
    if Length( Set( widths ) ) > 1 then
      ErrorNoReturn( "MinDist: HX has length ", widths[ 1 ], ", and HZ has length ", widths[ 2 ] );
    fi;
  elif RecNames( code ) in [ [ "stabilizer" ], [ "additive" ] ] then
    kind := RecNames( code )[ 1 ];
    rows := MINDIST.Rows( code.( kind ), kind );
    widths := MINDIST.Widths( code.( kind ) );
  else
    ErrorNoReturn( "MinDist: a code as a record has the components hx and hz, or stabilizer, or additive" );
  fi;
  if Length( widths ) = 0 then
    ErrorNoReturn( "MinDist: a code without rows does not tell its length" );
  fi;
  width := widths[ 1 ];
  n := width;
  if kind = "stabilizer" then
    if IsOddInt( width ) or ForAny( rows, row -> IsList( row ) and Length( row ) <> width ) then
      ErrorNoReturn( "MinDist: the rows (X|Z) must all have one even length" );
    fi;
    n := width / 2;
    if isInterleaved then
      rows := List( rows, row -> MINDIST.Deinterleaved( row, n ) );
    fi;
  elif isInterleaved then
    ErrorNoReturn( "MinDist: only the rows of a stabilizer code can be interleaved" );
  elif kind = "additive" and not IsBound( options.field ) then
    options.field := 4;
  fi;
  if not MINDIST.IsWithinLimits( Length( rows ), 2 * n, kind <> "additive" ) then
    return fail;
  fi;
  input := MINDIST.Input( rows, n, MINDIST.FieldSize( rows, options ), options, started );
  input.rowLength := width;
  input.options.codeKind := MINDIST.codeKinds.( kind );
  input.options.sector := sector;
  input.options.subsystem := isSubsystem;
  if kind <> "additive" then
    input.wordLength := 2 * n;
  fi;
  if kind = "css" then
    input.options.xRows := Length( xRows );
  fi;
  return input;
end;

# The word of a CSS code is its X half or its Z half.
MINDIST.NameSector := function( result, n )
  if result.word = fail then
    result.sector := fail;
  elif IsZero( result.word{ [ 1 .. n ] } ) then
    result.sector := "z";
    result.word := result.word{ [ n + 1 .. 2 * n ] };
  else
    result.sector := "x";
    result.word := result.word{ [ 1 .. n ] };
  fi;
end;

InstallGlobalFunction( MinDistCSS, { hx, hz, rest... } ->
  CallFuncList( MinDist, Concatenation( [ rec( hx := hx, hz := hz ) ], rest ) ) );

InstallGlobalFunction( MinDistStabilizer, { matrix, rest... } ->
  CallFuncList( MinDist, Concatenation( [ rec( stabilizer := matrix ) ], rest ) ) );
