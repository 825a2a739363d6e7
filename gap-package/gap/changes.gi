# The options punctured and inside. Only the package's own functions take them.

# Moves those options from `given` to a new record. Automorphisms go with them if they belong to a punctured code.
MINDIST.TakeChanges := function( given )
  local changes, name;
  changes := rec();
  for name in [ "punctured", "inside", "automorphisms" ] do
    if IsBound( given.( name ) ) and ( name <> "automorphisms" or IsBound( changes.punctured ) ) then
      changes.( name ) := given.( name );
      Unbind( given.( name ) );
    fi;
  od;
  return changes;
end;

MINDIST.Change := function( input, changes )
  local outer;
  if IsBound( changes.punctured ) then
    if not ( IsDenseList( changes.punctured ) and ForAll( changes.punctured, j -> IsPosInt( j ) and j <= input.n ) ) then
      ErrorNoReturn( "MinDist: punctured must be a list of columns within [ 1 .. ", input.n, " ]" );
    fi;
    input.punctured := Set( changes.punctured );
    input.n := input.n - Length( input.punctured );
    input.wordLength := input.wordLength - Length( input.punctured );
    Unbind( input.alternantCode );
    Unbind( input.options.automorphisms );
    if IsBound( changes.automorphisms ) then
      input.options.automorphisms := MINDIST.Options( rec( automorphisms := changes.automorphisms ), input.n ).automorphisms;
    fi;
  fi;
  if not IsBound( changes.inside ) then
    return;
  fi;
  outer := changes.inside;
  if IsCode( outer ) and IsLinearCode( outer ) then
    input.inside := MINDIST.FromCodeWithoutDefaults( outer, rec() );
  elif IsMatrix( outer ) and IsFFECollColl( outer ) then
    input.inside := MINDIST.Input( outer, Length( outer[ 1 ] ),
      MINDIST.FieldSize( Concatenation( outer, [ [ Z( input.field.q ) ] ] ), rec() ), rec(), 0 );
  fi;
  if not IsBound( input.inside ) or input.inside = fail then
    ErrorNoReturn( "MinDist: inside must be a linear code or a matrix, over a field with at most 65536 elements" );
  fi;
end;
