# Checks a code or a matrix and its options, and makes the record that the kernel extension reads:
# `rows`, the length `n`, a `rowLength` and a `wordLength`, `field` from MINDIST.Field, and `options` from
# MINDIST.Options. MINDIST.Change may add `punctured` and `inside`, and MINDIST.Restrict the rows `logicals` or `outside`.

BindGlobal( "MINDIST", rec(
  questions := rec( distance := 1, atLeast := 2, upperBound := 3, estimate := 4, distanceTo := 5,
                    count := 6, words := 7, visit := 8, distribution := 9, enumerators := 10, cosets := 11 ),
  tooLarge := -2,
  largestField := 2^16,
  timeLimit := -9,
  algorithms := [ "auto", "bz", "basic", "optimized", "stack", "saved", "saved-unrolled", "windows", "clusters",
                  "trellis" ],
  kernels := [ "auto", "portable", "sse", "avx2", "avx512", "neon" ],
  fields := [] ) );

# The tables between GF(q) and the library's numbers, whose digits are the coefficients in Z(q).
MINDIST.Field := function( q )
  local p, elements, power, powers, number;
  if not IsBound( MINDIST.fields[ q ] ) then
    p := SmallestRootInt( q );
    elements := [ 0 * Z( q ) ];
    for power in List( [ 0 .. LogInt( q, p ) - 1 ], i -> Z( q )^i ) do
      elements := ListX( [ 0 .. p - 1 ], elements, { digit, lower } -> digit * power + lower );
    od;
    powers := [ ];
    if q = p then
      # LogFFE takes seconds for all elements of a large prime field.
      powers := List( [ 0 .. q - 2 ], exponent -> IntFFE( Z( q )^exponent ) );
    else
      for number in [ 1 .. q - 1 ] do
        powers[ LogFFE( elements[ number + 1 ], Z( q ) ) + 1 ] := number;
      od;
    fi;
    MINDIST.fields[ q ] := rec( q := q, p := p, elements := elements, powers := powers );
  fi;
  return MINDIST.fields[ q ];
end;

# Checks may have more entries if they are sparse, which the kernel extension tells.
MINDIST.IsWithinLimits := { rows, n, areChecks } -> n <= 2^20 and ( areChecks or rows * n <= 2^31 );

MINDIST.Natural := function( value, name )
  if not ( IsInt( value ) and 0 <= value and ( value < 2^31 or name in [ "memory", "seed" ] and IsSmallIntRep( value ) ) ) then
    ErrorNoReturn( "MinDist: ", name, " must be a small non-negative integer" );
  fi;
  return value;
end;

# A copy of `options`, with the `given` ones laid over it.
MINDIST.WithOptions := function( options, given )
  local merged, name;
  merged := ShallowCopy( options );
  for name in RecNames( given ) do
    merged.( name ) := given.( name );
  od;
  return merged;
end;

MINDIST.WithDefaults := given -> MINDIST.WithOptions( MinDistDefaults, given );

# Turns options into the few types that the kernel extension reads.
MINDIST.Options := function( given, n )
  local options, name, value, names;
  options := rec();
  for name in RecNames( given ) do
    value := given.( name );
    if name in [ "threads", "memory", "lowerBound", "target", "seed", "savedRows", "unrolling", "maxWeight" ] then
      MINDIST.Natural( value, name );
    elif name in [ "timeLimit", "checkpointInterval" ] then
      if not ( IsRat( value ) or IsFloat( value ) ) or not Float( value ) > 0. then
        ErrorNoReturn( "MinDist: ", name, " must be a positive number of seconds" );
      fi;
      value := NewFloat( IsIEEE754FloatRep, value );
    elif name in [ "symmetry", "scalar", "parityCheck" ] then
      if not value in [ true, false ] then
        ErrorNoReturn( "MinDist: ", name, " must be true or false" );
      fi;
    elif name in [ "algorithm", "kernel" ] then
      names := MINDIST.( Concatenation( name, "s" ) );
      if not value in names then
        ErrorNoReturn( "MinDist: ", name, " must be one of ", JoinStringsWithSeparator( names, ", " ) );
      fi;
      value := Position( names, value ) - 1;
    elif name = "certificate" and IsBound( MinDistDefaults.certificate ) then
      # GUAVA's operations often answer from stored bounds, and would then leave the certificate of another code.
      ErrorNoReturn( "MinDist: certificate is an option of one call, and cannot be in MinDistDefaults" );
    elif name in [ "checkpoint", "certificate" ] then
      if not IsString( value ) then
        ErrorNoReturn( "MinDist: ", name, " must be a file name" );
      fi;
      value := CopyToStringRep( UserHomeExpand( value ) );
    elif name = "automorphisms" then
      if IsPermGroup( value ) then
        value := GeneratorsOfGroup( value );
      fi;
      if not ( IsDenseList( value ) and ForAll( value, g -> IsPerm( g ) and LargestMovedPoint( g ) <= n ) ) then
        ErrorNoReturn( "MinDist: automorphisms must be a group or a list of permutations of [ 1 .. ", n, " ]" );
      fi;
      value := Concatenation( List( value, g -> ListPerm( g, n ) ) );
    elif name in [ "logicals", "outside", "inside", "punctured" ] then
      # As a default it would reach GUAVA's operations, which store what they find as the distance of the code.
      ErrorNoReturn( "MinDist: ", name, " is an option of one call, and cannot be in MinDistDefaults" );
    elif name <> "field" then
      ErrorNoReturn( "MinDist: there is no option ", name );
    fi;
    options.( name ) := value;
  od;
  return options;
end;

# The time limit runs from `started`, when the user's call began.
MINDIST.Input := function( rows, n, q, options, started )
  options := MINDIST.Options( options, n );
  if IsBound( options.timeLimit ) then
    options.timeLimit := Maximum( options.timeLimit - ( NanosecondsSinceEpoch() - started ) * 1.e-9, 1.e-9 );
  fi;
  return rec( rows := rows, n := n, rowLength := n, wordLength := n, field := MINDIST.Field( q ), options := options );
end;

# Returns fail for a code that is past the limits.
MINDIST.FromCodeWithoutDefaults := function( C, options )
  local started, q, rows, input;
  started := NanosecondsSinceEpoch();
  q := Size( LeftActingDomain( C ) );
  if q > MINDIST.largestField then
    return fail;
  fi;
  if q <= 256 and HasAutomorphismGroup( C ) and IsPermGroup( AutomorphismGroup( C ) )
      and not IsBound( options.automorphisms ) then
    options.automorphisms := AutomorphismGroup( C );
  fi;
  options.parityCheck := not HasGeneratorMat( C ) and HasCheckMat( C );
  if options.parityCheck then
    rows := CheckMat( C );
  else
    rows := GeneratorMat( C );
  fi;
  if not MINDIST.IsWithinLimits( Length( rows ), WordLength( C ), options.parityCheck ) then
    return fail;
  fi;
  input := MINDIST.Input( rows, WordLength( C ), q, options, started );
  if IsBound( C!.outerCodeForMinDist ) then
    input.alternantCode := C;
  fi;
  return input;
end;

MINDIST.FromCode := function( C, given )
  local options;
  options := MINDIST.WithDefaults( given );
  # The search past GF(256) has none of these, and GUAVA's operations must work there whatever the defaults are.
  if Size( LeftActingDomain( C ) ) > 256 then
    Perform( Difference( [ "algorithm", "automorphisms", "checkpoint" ], RecNames( given ) ), function( name )
      Unbind( options.( name ) );
    end );
  fi;
  # The code's own group goes before a default one.
  if HasAutomorphismGroup( C ) and IsPermGroup( AutomorphismGroup( C ) ) and not IsBound( given.automorphisms ) then
    Unbind( options.automorphisms );
  fi;
  return MINDIST.FromCodeWithoutDefaults( C, options );
end;

# The same for a question that the library answers only up to GF(256).
MINDIST.FromCodeOverSmallField := function( C )
  if Size( LeftActingDomain( C ) ) > 256 then
    return fail;
  fi;
  return MINDIST.FromCode( C, rec() );
end;

# The size of the field that the options name, or else of the least that holds the entries.
MINDIST.FieldSize := function( rows, options )
  local q;
  if ForAny( rows, IsRecord ) then
    rows := MINDIST.StoredEntries( rows );
  fi;
  if IsBound( options.field ) then
    q := options.field;
    if IsField( q ) then
      q := Size( q );
    fi;
  elif Length( rows ) > 0 and ForAll( rows, IsFFECollection ) then
    q := Characteristic( rows[ 1 ] )^Lcm( List( rows, DegreeFFE ) );
  elif ForAll( rows, row -> IsList( row ) and ForAll( row, x -> x = 0 or x = 1 ) ) then
    q := 2;
  else
    ErrorNoReturn( "MinDist: the entries do not name a field; give the option field" );
  fi;
  if not ( IsPosInt( q ) and q <= MINDIST.largestField and IsPrimePowerInt( q ) ) then
    ErrorNoReturn( "MinDist: the field size ", q, " is not a prime power up to 65536" );
  fi;
  return q;
end;

# Returns fail for a matrix that is past the limits.
MINDIST.FromMatrix := function( matrix, given )
  local started, rows, n, options, q;
  started := NanosecondsSinceEpoch();
  if MINDIST.IsSparse( matrix ) then
    rows := MINDIST.SparseRows( matrix );
    n := matrix.ncols;
  elif IsList( matrix ) and IsBound( matrix[ 1 ] ) and IsList( matrix[ 1 ] ) and not ForAny( matrix, IsRecord ) then
    rows := matrix;
    n := Length( rows[ 1 ] );
  else
    ErrorNoReturn( "MinDist: expected a linear code or a matrix" );
  fi;
  options := MINDIST.WithDefaults( given );
  q := MINDIST.FieldSize( rows, options );
  if not MINDIST.IsWithinLimits( Length( rows ), n, IsBound( options.parityCheck ) and options.parityCheck = true ) then
    return fail;
  fi;
  return MINDIST.Input( rows, n, q, options, started );
end;
