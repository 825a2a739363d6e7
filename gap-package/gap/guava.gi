# The methods that take over from GUAVA. Codes past the library's limits are left to it.

MINDIST.Store := function( C, d )
  C!.lowerBoundMinimumDistance := d;
  C!.upperBoundMinimumDistance := d;
  return d;
end;

# GUAVA answers at once where its stored bounds meet, but a stored upper bound can be wrong.
# Returns their value, unless a search of a few milliseconds refutes it.
MINDIST.CheckedBound := function( C, stored )
  local input, answer;
  if WordLength( C ) > 256 and not ( HasGeneratorMat( C ) and Length( GeneratorMat( C ) ) * WordLength( C ) <= 2^16 ) then
    return stored;
  fi;
  input := MINDIST.FromCode( C, rec( timeLimit := 0.005 ) );
  answer := MINDIST.Run( input, MINDIST.questions.distance, 0, [ MINDIST.timeLimit ] );
  if answer.lower <= stored and stored <= answer.upper then
    return stored;
  fi;
  return fail;
end;

# Such a code takes a millisecond at most, so that no stored bound need be trusted.
MINDIST.IsTiny := C -> WordLength( C ) <= 4096 and ( HasGeneratorMat( C ) or WordLength( C ) <= 256 )
                       and Size( LeftActingDomain( C ) )^Length( GeneratorMat( C ) ) <= 2^20;

MINDIST.Distance := function( C )
  local lower, input;
  if Size( LeftActingDomain( C ) ) > 256 then
    return fail;
  fi;
  lower := 0;
  if IsBound( C!.lowerBoundMinimumDistance ) and not MINDIST.IsTiny( C ) then
    lower := Maximum( C!.lowerBoundMinimumDistance, 0 );
    if IsBound( C!.upperBoundMinimumDistance ) and C!.upperBoundMinimumDistance = lower then
      if MINDIST.CheckedBound( C, lower ) <> fail then
        return lower;
      fi;
      lower := 0;
    fi;
  fi;
  input := MINDIST.FromCode( C, rec() );
  if input = fail then
    return fail;
  elif lower > 1 then
    input[ 2 ].lowerBound := lower;
  fi;
  return MINDIST.Store( C, MINDIST.Run( input, MINDIST.questions.distance, 0, [] ).status );
end;

# GUAVA adds its generator rows in a Gray code, in which the partial sums of a word's coefficients count up.
MINDIST.SortLikeGuava := function( words, C )
  local rows, pivots, F, sums, keys;
  rows := One( LeftActingDomain( C ) ) * List( GeneratorMat( C ), row -> List( row, IdFunc ) );
  F := LeftActingDomain( C );
  if not IsPrimeField( F ) or RankMat( rows ) < Length( rows ) then
    Sort( words );
    return;
  fi;
  pivots := List( TriangulizedMat( rows ), PositionNonZero );
  sums := List( [ 1 .. Length( rows ) ], i -> List( [ 1 .. Length( rows ) ], j -> Minimum( QuoInt( j, i ), 1 ) ) );
  sums := ImmutableMatrix( F, List( rows, row -> row{ pivots } )^-1 * ( One( F ) * sums ) );
  keys := List( words, word -> ValuePol( Reversed( IntVecFFE( word{ pivots } * sums ) ), Size( F ) ) );
  SortParallel( keys, words );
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
  return MINDIST.Run( input, MINDIST.questions.distanceTo, [ VectorCodeword( word ) ], [] ).status;
end );

MINDIST.Install( MinimumDistanceCodeword, [], function( C )
  local input, word;
  input := MINDIST.FromCode( C, rec() );
  if input = fail then
    return fail;
  fi;
  word := MINDIST.Run( input, MINDIST.questions.distance, 0, [] ).word;
  if word = fail then
    word := NullVector( WordLength( C ), LeftActingDomain( C ) );
  fi;
  return MINDIST.Compressed( word, input );
end );

MINDIST.Install( MinimumWeightWords, [], function( C )
  local input, answer;
  input := MINDIST.FromCode( C, rec() );
  if input = fail then
    return fail;
  fi;
  answer := MINDIST.Words( input, 0 );
  SetMinimumDistance( C, MINDIST.Store( C, answer.status ) );
  if not IsEmpty( answer.words ) then
    MINDIST.SortLikeGuava( answer.words, C );
  fi;
  return List( answer.words, word -> Codeword( word ) );
end );

MINDIST.Install( WeightDistribution, [], function( C )
  local input;
  input := MINDIST.FromCode( C, rec() );
  if input = fail then
    return fail;
  fi;
  return MINDIST.Distribution( MINDIST.Run( input, MINDIST.questions.distribution, 0, [] ) );
end );
