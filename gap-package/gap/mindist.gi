# The package's own functions. They always compute afresh, and store nothing in the code.

# `rest` holds the optional last argument of a function.
MINDIST.GivenOptions := function( rest )
  if Length( rest ) > 1 or not ForAll( rest, IsRecord ) then
    ErrorNoReturn( "MinDist: the last argument must be a record of options" );
  fi;
  return ShallowCopy( Concatenation( rest, [ rec() ] )[ 1 ] );
end;

MINDIST.FromArguments := function( subject, rest )
  local given, restriction, changes, input;
  given := MINDIST.GivenOptions( rest );
  restriction := MINDIST.TakeRestriction( given );
  changes := MINDIST.TakeChanges( given );
  if MINDIST.HasPolynomials( subject ) then
    input := MINDIST.FromPolynomials( subject, given );
  elif MINDIST.IsOverZ4( subject ) then
    input := MINDIST.FromZ4( subject, given );
  elif IsRecord( subject ) and not MINDIST.IsSparse( subject ) then
    input := MINDIST.FromRecord( subject, given );
  elif not IsCode( subject ) then
    input := MINDIST.FromMatrix( subject, given );
  elif not IsLinearCode( subject ) then
    ErrorNoReturn( "MinDist: the code is not linear" );
  elif IsBound( given.field ) or IsBound( given.parityCheck ) then
    ErrorNoReturn( "MinDist: the options field and parityCheck are for matrices" );
  else
    input := MINDIST.FromCode( subject, given );
  fi;
  if input = fail then
    ErrorNoReturn( "MinDist: the limits are 65536 field elements, length 2^20 and 2^31 entries" );
  fi;
  MINDIST.Change( input, changes );
  if restriction <> fail then
    MINDIST.Restrict( input, restriction );
    # The group that is stored in a code need not preserve the words that count.
    if IsCode( subject ) and not IsBound( given.automorphisms ) and not IsBound( changes.automorphisms ) then
      Unbind( input.options.automorphisms );
    fi;
  fi;
  return input;
end;

MINDIST.MaxWeight := function( input )
  if not IsBound( input.options.maxWeight ) then
    return 0;
  elif input.options.maxWeight = 0 then
    ErrorNoReturn( "MinDist: maxWeight must be positive" );
  fi;
  return input.options.maxWeight;
end;

MINDIST.BoundsRecord := function( input, question )
  local answer, result;
  question.mayStop := true;
  question.wantsProof := true;
  answer := MINDIST.Run( input, question );
  result := rec( distance := fail, lower := answer.lower, upper := answer.upper, dimension := answer.dimension,
                 word := answer.word, proof := answer.proof, assumed := answer.assumed,
                 stopped := answer.status < 0, resumed := answer.resumed );
  if answer.lower = answer.upper and answer.dimension <> fail then
    result.distance := answer.upper;
  fi;
  if IsBound( answer.statement ) then
    result.statement := answer.statement;
  fi;
  if IsBound( input.options.xRows ) then
    MINDIST.NameSector( result, input.n );
  fi;
  if question.kind = MINDIST.questions.atLeast and result.stopped then
    result.atLeast := fail;
  elif question.kind = MINDIST.questions.atLeast then
    result.atLeast := answer.status = 1;
  elif question.kind = MINDIST.questions.upperBound then
    result.foundAfter := answer.foundAfter;
    result.timesMetAgain := answer.timesMetAgain;
  elif question.kind = MINDIST.questions.estimate and result.stopped then
    result.seconds := fail;
    result.leastSeconds := fail;
    result.mostSeconds := fail;
  elif question.kind = MINDIST.questions.estimate then
    result.seconds := answer.seconds;
    result.leastSeconds := answer.leastSeconds;
    result.mostSeconds := answer.mostSeconds;
  fi;
  return result;
end;

InstallGlobalFunction( MinDist, { subject, rest... } ->
  MINDIST.BoundsRecord( MINDIST.FromArguments( subject, rest ), rec( kind := MINDIST.questions.distance ) ) );

InstallGlobalFunction( MinDistAtLeast, { subject, d, rest... } ->
  MINDIST.BoundsRecord( MINDIST.FromArguments( subject, rest ),
    rec( kind := MINDIST.questions.atLeast, amount := MINDIST.Natural( d, "the bound" ) ) ) );

InstallGlobalFunction( MinDistUpperBound, { subject, rounds, rest... } ->
  MINDIST.BoundsRecord( MINDIST.FromArguments( subject, rest ),
    rec( kind := MINDIST.questions.upperBound, amount := MINDIST.Natural( rounds, "the number of rounds" ) ) ) );

InstallGlobalFunction( MinDistEstimate, { subject, rest... } ->
  MINDIST.BoundsRecord( MINDIST.FromArguments( subject, rest ), rec( kind := MINDIST.questions.estimate ) ) );

InstallGlobalFunction( MinDistToWord, function( subject, word, rest... )
  if IsCodeword( word ) then
    word := VectorCodeword( word );
  fi;
  return MINDIST.BoundsRecord( MINDIST.FromArguments( subject, rest ),
                               rec( kind := MINDIST.questions.distanceTo, target := word ) );
end );

InstallGlobalFunction( MinDistCount, function( subject, rest... )
  local input;
  input := MINDIST.FromArguments( subject, rest );
  return MINDIST.Run( input, rec( kind := MINDIST.questions.count, amount := MINDIST.MaxWeight( input ) ) ).counts;
end );

InstallGlobalFunction( MinDistWords, function( subject, rest... )
  local input;
  input := MINDIST.FromArguments( subject, rest );
  return Set( MINDIST.Words( input, MINDIST.MaxWeight( input ) ).words );
end );

InstallGlobalFunction( MinDistForEachWord, function( subject, visit, rest... )
  local input, question;
  if not IsFunction( visit ) then
    ErrorNoReturn( "MinDist: the second argument must be a function" );
  fi;
  input := MINDIST.FromArguments( subject, rest );
  question := rec( kind := MINDIST.questions.visit, amount := MINDIST.MaxWeight( input ) );
  question.visit := function( word )
    ConvertToVectorRep( word, input.field.q );
    visit( word );
  end;
  return MINDIST.Run( input, question ).counts;
end );

InstallGlobalFunction( MinDistWeightDistribution, { subject, rest... } ->
  MINDIST.Numbers( MINDIST.FromArguments( subject, rest ), MINDIST.questions.distribution ) );

InstallGlobalFunction( MinDistWeightEnumerators, function( subject, rest... )
  local both;
  both := MINDIST.Numbers( MINDIST.FromArguments( subject, rest ), MINDIST.questions.enumerators );
  return [ both{ [ 1 .. Length( both ) / 2 ] }, both{ [ Length( both ) / 2 + 1 .. Length( both ) ] } ];
end );

InstallGlobalFunction( MinDistCosetLeaderWeights, { subject, rest... } ->
  MINDIST.Numbers( MINDIST.FromArguments( subject, rest ), MINDIST.questions.cosets ) );
