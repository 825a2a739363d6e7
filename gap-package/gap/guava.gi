# The methods that take over from GUAVA. Codes past the library's limits are left to it.

# Lets the search end at a word that meets the trusted lower bound. Returns fail for a code past the limits.
MINDIST.FromProvedCode := function( C )
  local input;
  input := MINDIST.FromCode( C, rec() );
  if input <> fail and MINDIST.Trusted( C ).lower > 1 then
    input.options.lowerBound := MINDIST.Trusted( C ).lower;
  fi;
  return input;
end;

MINDIST.StoreBounds := function( C, lower, upper )
  C!.lowerBoundMinimumDistance := lower;
  C!.upperBoundMinimumDistance := upper;
end;

# Keeps the distance that a search found, and returns it.
MINDIST.Keep := function( C, answer )
  MINDIST.StoreBounds( C, answer.status, answer.status );
  # The zero code has no word of that weight, and a user's lower bound is no proof.
  if answer.word <> fail and not IsBound( MinDistDefaults.lowerBound ) then
    C!.provedByMinDist := MINDIST.Exactly( answer.status );
  fi;
  return answer.status;
end;

MINDIST.Distance := function( C )
  local proved, input;
  proved := MINDIST.Trusted( C );
  if proved.lower = proved.upper then
    MINDIST.StoreBounds( C, proved.lower, proved.upper );
    return proved.lower;
  fi;
  input := MINDIST.FromProvedCode( C );
  if input <> fail then
    return MINDIST.Keep( C, MINDIST.Run( input, rec( kind := MINDIST.questions.distance ) ) );
  fi;
  # GUAVA would answer from its stored bounds, if they met.
  MINDIST.StoreBounds( C, Minimum( proved.lower, WordLength( C ) ), Minimum( proved.upper, WordLength( C ) ) );
  return fail;
end;

# GUAVA adds its generator rows in a Gray code, in which the partial sums of a word's coefficients count up.
MINDIST.SortLikeGuava := function( words, C )
  local F, rows, k, n, pivots, toSums, sums;
  F := LeftActingDomain( C );
  if not IsPrimeField( F ) then
    Sort( words );
    return;
  fi;
  k := Length( GeneratorMat( C ) );
  n := WordLength( C );
  # Row i is followed by what it adds to the partial sums.
  rows := List( [ 1 .. k ], function( i )
    local row;
    row := Concatenation( GeneratorMat( C )[ i ], ListWithIdenticalEntries( i - 1, Zero( F ) ),
                          ListWithIdenticalEntries( k + 1 - i, One( F ) ) );
    ConvertToVectorRep( row, Size( F ) );
    return row;
  end );
  TriangulizeMat( rows );
  pivots := List( rows, PositionNonZero );
  if pivots[ k ] > n then
    Sort( words );
    return;
  fi;
  toSums := ImmutableMatrix( F, rows{ [ 1 .. k ] }{ [ n + 1 .. n + k ] } );
  sums := List( words, word -> word{ pivots } * toSums );
  # GAP orders the elements of larger fields by their logarithms.
  if Size( F ) > 3 then
    sums := List( sums, IntVecFFE );
  fi;
  SortParallel( sums, words );
end;

# Each method returns fail for a code that is GUAVA's. The cyclic filter does not imply the linear one.
MINDIST.Install := function( operation, others, method )
  local filter;
  for filter in [ IsLinearCode, IsCyclicCode ] do
    InstallOtherMethod( operation, "by MinDist", Concatenation( [ filter ], others ), 20, function( arguments... )
      local result;
      result := CallFuncList( method, arguments );
      if result = fail then
        TryNextMethod();
      fi;
      return result;
    end );
  od;
end;

MINDIST.Install( MinimumDistance, [], MINDIST.Distance );

MINDIST.Install( MinimumWeight, [], function( C )
  # Over larger fields GUAVA's own method answers 0.
  if Size( LeftActingDomain( C ) ) > 256 then
    return MinimumDistance( C );
  fi;
  return MINDIST.Distance( C );
end );

MINDIST.Install( MinimumDistance, [ IsCodeword ], function( C, word )
  local input;
  input := MINDIST.FromCode( C, rec() );
  if input = fail then
    return fail;
  fi;
  return MINDIST.Run( input, rec( kind := MINDIST.questions.distanceTo, target := VectorCodeword( word ) ) ).status;
end );

MINDIST.Install( MinimumDistanceCodeword, [], function( C )
  local input, word;
  input := MINDIST.FromProvedCode( C );
  if input = fail then
    return fail;
  fi;
  word := MINDIST.Run( input, rec( kind := MINDIST.questions.distance ) ).word;
  if word = fail then
    return CopyToVectorRep( NullVector( WordLength( C ), LeftActingDomain( C ) ), input.field.q );
  fi;
  return word;
end );

# What Codeword makes of a compressed vector, with fewer copies and calls. A short list spends most of its time here.
MINDIST.Codeword := function( vector )
  local word;
  word := ObjectifyWithAttributes( rec(), CodewordType, VectorCodeword, MakeImmutable( vector ),
                                   WordLength, Length( vector ) );
  TreatAsVector( word );
  return word;
end;

MINDIST.Install( MinimumWeightWords, [], function( C )
  local input, answer;
  input := MINDIST.FromCode( C, rec() );
  if input = fail then
    return fail;
  fi;
  answer := MINDIST.Words( input, 0 );
  SetMinimumDistance( C, MINDIST.Keep( C, answer ) );
  if Length( answer.words ) > 1 then
    MINDIST.SortLikeGuava( answer.words, C );
  fi;
  return List( answer.words, MINDIST.Codeword );
end );

MINDIST.Install( WeightDistribution, [], function( C )
  local input;
  input := MINDIST.FromCode( C, rec() );
  if input = fail then
    return fail;
  fi;
  return MINDIST.Distribution( input );
end );
