# The package's own functions. They always compute afresh, and store nothing in the code.

MINDIST.Input := function( subject, rest )
  local given, input;
  if Length( rest ) > 1 or not ForAll( rest, IsRecord ) then
    ErrorNoReturn( "MinDist: the last argument must be a record of options" );
  fi;
  given := Concatenation( rest, [ rec() ] )[ 1 ];
  if not IsCode( subject ) then
    input := MINDIST.FromMatrix( subject, given );
  elif not IsLinearCode( subject ) then
    ErrorNoReturn( "MinDist: the code is not linear" );
  elif IsBound( given.field ) or IsBound( given.parityCheck ) then
    ErrorNoReturn( "MinDist: the options field and parityCheck are for matrices" );
  else
    input := MINDIST.FromCode( subject, given );
  fi;
  if input = fail then
    ErrorNoReturn( "MinDist: the limits are 256 field elements, length 2^20 and 2^31 entries" );
  fi;
  return input;
end;

MINDIST.MaxWeight := function( input )
  if not IsBound( input[ 2 ].maxWeight ) then
    return 0;
  elif input[ 2 ].maxWeight = 0 then
    ErrorNoReturn( "MinDist: maxWeight must be positive" );
  fi;
  return input[ 2 ].maxWeight;
end;

MINDIST.BoundsRecord := function( input, question, argument )
  local answer, result;
  input[ 2 ].proof := true;
  answer := MINDIST.Run( input, MINDIST.questions.( question ), argument, [ MINDIST.timeLimit ] );
  result := rec( distance := fail, lower := answer.lower, upper := answer.upper, dimension := answer.dimension,
                 word := MINDIST.Compressed( answer.word, input ), proof := answer.proof,
                 assumed := answer.assumed, stopped := answer.status < 0 );
  if answer.lower = answer.upper and answer.dimension <> fail then
    result.distance := answer.upper;
  fi;
  if question = "atLeast" then
    result.atLeast := [ fail, false, true ][ Maximum( answer.status, -1 ) + 2 ];
  elif question = "estimate" and result.stopped then
    result.seconds := fail;
  elif question = "estimate" then
    result.seconds := answer.seconds;
  fi;
  return result;
end;

InstallGlobalFunction( MinDist, { subject, rest... } ->
  MINDIST.BoundsRecord( MINDIST.Input( subject, rest ), "distance", 0 ) );

InstallGlobalFunction( MinDistAtLeast, { subject, d, rest... } ->
  MINDIST.BoundsRecord( MINDIST.Input( subject, rest ), "atLeast", MINDIST.Natural( d, "the bound" ) ) );

InstallGlobalFunction( MinDistUpperBound, { subject, rounds, rest... } ->
  MINDIST.BoundsRecord( MINDIST.Input( subject, rest ), "upperBound", MINDIST.Natural( rounds, "the number of rounds" ) ) );

InstallGlobalFunction( MinDistEstimate, { subject, rest... } ->
  MINDIST.BoundsRecord( MINDIST.Input( subject, rest ), "estimate", 0 ) );

InstallGlobalFunction( MinDistToWord, function( subject, word, rest... )
  if IsCodeword( word ) then
    word := VectorCodeword( word );
  fi;
  return MINDIST.BoundsRecord( MINDIST.Input( subject, rest ), "distanceTo", [ word ] );
end );

InstallGlobalFunction( MinDistCount, function( subject, rest... )
  local input;
  input := MINDIST.Input( subject, rest );
  return MINDIST.Run( input, MINDIST.questions.count, MINDIST.MaxWeight( input ), [] ).counts;
end );

InstallGlobalFunction( MinDistWords, function( subject, rest... )
  local input;
  input := MINDIST.Input( subject, rest );
  return Set( MINDIST.Words( input, MINDIST.MaxWeight( input ) ).words );
end );

InstallGlobalFunction( MinDistForEachWord, function( subject, visit, rest... )
  local input, answer;
  if not IsFunction( visit ) then
    ErrorNoReturn( "MinDist: the second argument must be a function" );
  fi;
  input := MINDIST.Input( subject, rest );
  input[ 2 ].visit := function( word ) visit( MINDIST.Compressed( word, input ) ); end;
  # Not through MINDIST.Run: starting again after Ctrl-C would visit words twice.
  answer := MINDIST_CALL( input[ 1 ], [ MINDIST.questions.visit, MINDIST.MaxWeight( input ), MINDIST.Reporter() ], input[ 2 ] );
  if answer.status < 0 then
    ErrorNoReturn( "MinDist: ", answer.message );
  fi;
  return answer.counts;
end );

InstallGlobalFunction( MinDistWeightDistribution, { subject, rest... } ->
  MINDIST.Distribution( MINDIST.Run( MINDIST.Input( subject, rest ), MINDIST.questions.distribution, 0, [] ) ) );
