# Checks arguments, calls the kernel extension, and deals with progress, Ctrl-C and errors.

BindGlobal( "MINDIST", rec(
  questions := rec( distance := 1, atLeast := 2, upperBound := 3, estimate := 4, distanceTo := 5,
                    count := 6, words := 7, visit := 8, distribution := 9 ),
  tooLarge := -2,
  timeLimit := -9,
  algorithms := [ "auto", "bz", "basic", "optimized", "stack", "saved", "saved-unrolled" ],
  kernels := [ "auto", "portable", "sse", "avx2", "avx512", "neon" ],
  fields := [] ) );

# The tables between GF(q) and the library's bytes.
MINDIST.Field := function( q )
  local p, basis, byte, elements;
  if not IsBound( MINDIST.fields[ q ] ) then
    p := SmallestRootInt( q );
    basis := Basis( GF( q ), List( [ 0 .. LogInt( q, p ) - 1 ], i -> Z( q )^i ) );
    byte := x -> ValuePol( List( Coefficients( basis, x ), IntFFE ), p );
    elements := ShallowCopy( AsList( GF( q ) ) );
    SortBy( elements, byte );
    MINDIST.fields[ q ] := rec( p := p, elements := List( [ 1 .. q ], i -> elements[ i ] ),
                                powers := List( [ 0 .. q - 2 ], i -> byte( Z( q )^i ) ) );
  fi;
  return MINDIST.fields[ q ];
end;

MINDIST.IsWithinLimits := { rows, n } -> n <= 2^20 and rows * n <= 2^31;

MINDIST.Natural := function( value, name )
  if not ( IsInt( value ) and 0 <= value and ( value < 2^31 or name in [ "memory", "seed" ] and IsSmallIntRep( value ) ) ) then
    ErrorNoReturn( "MinDist: ", name, " must be a small non-negative integer" );
  fi;
  return value;
end;

# Turns a user's options into the few types that the kernel extension reads.
MINDIST.Options := function( given, n )
  local options, name, value, names;
  options := rec();
  for name in RecNames( given ) do
    value := given.( name );
    if name in [ "threads", "memory", "lowerBound", "seed", "savedRows", "unrolling", "maxWeight" ] then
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
    elif name = "checkpoint" then
      if not IsString( value ) then
        ErrorNoReturn( "MinDist: checkpoint must be a file name" );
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
    elif name <> "field" then
      ErrorNoReturn( "MinDist: there is no option ", name );
    fi;
    options.( name ) := value;
  od;
  return options;
end;

# A code as [ rows, n, field ] with its options, or fail if it is past the limits.
MINDIST.FromCode := function( C, given )
  local options, name, n, rows;
  n := WordLength( C );
  options := ShallowCopy( MinDistDefaults );
  if HasAutomorphismGroup( C ) and IsPermGroup( AutomorphismGroup( C ) ) then
    options.automorphisms := AutomorphismGroup( C );
  fi;
  for name in RecNames( given ) do
    options.( name ) := given.( name );
  od;
  options := MINDIST.Options( options, n );
  if not HasGeneratorMat( C ) and HasCheckMat( C ) then
    rows := CheckMat( C );
    options.parityCheck := true;
  else
    rows := GeneratorMat( C );
  fi;
  if Size( LeftActingDomain( C ) ) > 256 or not MINDIST.IsWithinLimits( Length( rows ), n ) then
    return fail;
  fi;
  return [ [ rows, n, MINDIST.Field( Size( LeftActingDomain( C ) ) ) ], options ];
end;

MINDIST.FromMatrix := function( rows, given )
  local options, name, q, n;
  if not ( IsList( rows ) and IsBound( rows[ 1 ] ) and IsList( rows[ 1 ] ) ) then
    ErrorNoReturn( "MinDist: expected a linear code or a matrix" );
  fi;
  n := Length( rows[ 1 ] );
  options := ShallowCopy( MinDistDefaults );
  for name in RecNames( given ) do
    options.( name ) := given.( name );
  od;
  if IsBound( options.field ) then
    q := options.field;
    if IsField( q ) then
      q := Size( q );
    fi;
  elif ForAll( rows, IsFFECollection ) then
    q := Characteristic( rows[ 1 ] )^Lcm( List( rows, DegreeFFE ) );
  elif ForAll( rows, row -> IsList( row ) and ForAll( row, x -> x = 0 or x = 1 ) ) then
    q := 2;
  else
    ErrorNoReturn( "MinDist: the entries do not name a field; give the option field" );
  fi;
  if not ( IsPosInt( q ) and q <= 256 and IsPrimePowerInt( q ) ) then
    ErrorNoReturn( "MinDist: the field size ", q, " is not a prime power up to 256" );
  elif not MINDIST.IsWithinLimits( Length( rows ), n ) then
    return fail;
  fi;
  return [ [ rows, n, MINDIST.Field( q ) ], MINDIST.Options( options, n ) ];
end;

MINDIST.Duration := function( seconds )
  local unit;
  if seconds > 1.e27 then
    return "more than 10^19 years";
  fi;
  unit := First( [ [ 31557600, "years" ], [ 86400, "days" ], [ 3600, "hours" ], [ 60, "minutes" ], [ 1, "seconds" ] ],
                 unit -> unit[ 1 ] = 1 or seconds >= 2. * unit[ 1 ] );
  return Concatenation( "about ", String( Int( Ceil( seconds / unit[ 1 ] ) ) ), " ", unit[ 2 ] );
end;

MINDIST.Bounds := state -> Concatenation( String( state.lower ), " <= d <= ", String( state.upper ) );

# The progress function of one search.
MINDIST.Reporter := function()
  local hasForecast, lastWarning;
  hasForecast := false;
  lastWarning := "";
  return function( state )
    if state.warning <> "" and state.warning <> lastWarning then
      lastWarning := state.warning;
      Info( InfoWarning, 1, "MinDist: ", state.warning, "; the search goes on" );
    fi;
    if state.secondsLeft > 86400. and state.elapsed > 2. and not hasForecast then
      hasForecast := true;
      Info( InfoWarning, 1, "MinDist: this search will take ", MINDIST.Duration( state.secondsLeft ),
            "; so far ", MINDIST.Bounds( state ), "; going on" );
    fi;
    if state.secondsLeft >= 0. then
      Info( InfoMinDist, 1, MINDIST.Bounds( state ), ", level ", state.level, ", ",
            MINDIST.Duration( state.secondsLeft ), " left" );
    fi;
  end;
end;

# Returns the extension's record. Its status is an answer, or one of `tolerated`.
MINDIST.Run := function( input, question, argument, tolerated )
  local answer;
  question := [ question, argument, MINDIST.Reporter() ];
  answer := MINDIST_CALL( input[ 1 ], question, input[ 2 ] );
  while IsBound( answer.interrupted ) and answer.status < 0 do
    if IsBound( answer.bytes ) and not IsBound( input[ 2 ].checkpoint ) and question[ 1 ] <= MINDIST.questions.atLeast then
      input[ 2 ].resume := answer.bytes;
    fi;
    Error( "user interrupt; so far ", MINDIST.Bounds( answer ), "\n" );
    answer := MINDIST_CALL( input[ 1 ], question, input[ 2 ] );
  od;
  if answer.status < 0 and not answer.status in tolerated then
    ErrorNoReturn( "MinDist: ", answer.message );
  elif answer.status >= 0 and IsBound( answer.message ) then
    Info( InfoWarning, 1, "MinDist: ", answer.message );
  fi;
  return answer;
end;

MINDIST.Compressed := function( vector, input )
  if vector <> fail then
    ConvertToVectorRep( vector, Length( input[ 1 ][ 3 ].elements ) );
  fi;
  return vector;
end;

MINDIST.Words := function( input, maxWeight )
  local answer;
  answer := MINDIST.Run( input, MINDIST.questions.words, maxWeight, [] );
  if not IsBound( answer.words ) then
    ErrorNoReturn( "MinDist: a list of ", Sum( answer.counts ), " words would pass the memory budget; ",
                   "use MinDistCount or MinDistForEachWord, or raise the option memory" );
  fi;
  Perform( answer.words, word -> MINDIST.Compressed( word, input ) );
  return answer;
end;

MINDIST.Distribution := answer -> List( SplitString( answer.bytes, " " ), Int );
