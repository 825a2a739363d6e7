# The methods that take over from GUAVA. Past the library's limits, all but the distance of a code is left to it.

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

MINDIST.Install( MinimumDistance, [ IsLinearCode ], MINDIST.Distance );

MINDIST.Install( MinimumWeight, [ IsLinearCode ], MINDIST.Distance );

# GUAVA would answer from its stored bounds before it has seen that a list of words is a linear code.
InstallMethod( MinimumDistance, "by MinDist, if the code is linear", [ IsCode ], 1, function( C )
  if not IsLinearCode( C ) then
    TryNextMethod();
  fi;
  return MINDIST.Distance( C );
end );

MINDIST.Install( MinimumDistance, [ IsLinearCode, IsCodeword ], function( C, word )
  local input;
  input := MINDIST.FromCodeOverSmallField( C );
  if input = fail then
    return fail;
  fi;
  return MINDIST.Run( input, rec( kind := MINDIST.questions.distanceTo, target := VectorCodeword( word ) ) ).status;
end );

MINDIST.Install( MinimumDistanceCodeword, [ IsLinearCode ], function( C )
  local deadline, input, word;
  deadline := MINDIST.Deadline();
  if MINDIST.HasConstruction( C ) then
    MINDIST.UseConstruction( C, deadline );
  fi;
  input := MINDIST.FromProvedCode( C, deadline );
  if input = fail then
    return fail;
  fi;
  word := MINDIST.Run( input, rec( kind := MINDIST.questions.distance ) ).word;
  if word = fail and input.field.q > 256 then
    return NullVector( WordLength( C ), LeftActingDomain( C ) );
  elif word = fail then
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

MINDIST.Install( MinimumWeightWords, [ IsLinearCode ], function( C )
  local input, answer;
  input := MINDIST.FromCodeOverSmallField( C );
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

MINDIST.Install( WeightDistribution, [ IsLinearCode ], function( C )
  local input;
  input := MINDIST.FromCodeOverSmallField( C );
  if input = fail then
    return fail;
  fi;
  return MINDIST.Numbers( input, MINDIST.questions.distribution );
end );

# GUAVA's stored bounds and formulas answer only where the table of the cosets would pass the memory budget.
MINDIST.Install( CoveringRadius, [ IsLinearCode ], function( C )
  local input, answer;
  input := MINDIST.FromCodeOverSmallField( C );
  if input = fail or Redundancy( C ) > 64 then
    return fail;
  fi;
  Unbind( input.options.checkpoint );
  Unbind( input.options.algorithm );
  answer := MINDIST.Run( input, rec( kind := MINDIST.questions.cosets, mayBeTooLarge := true ) );
  if answer.status < 0 then
    return fail;
  fi;
  C!.boundsCoveringRadius := [ answer.status ];
  return answer.status;
end );
