# Calls the kernel extension, and deals with progress, Ctrl-C and errors.

MINDIST.Duration := function( seconds )
  local unit;
  if seconds > 1.e27 then
    return "more than 10^19 years";
  fi;
  unit := First( [ [ 31557600, "years" ], [ 86400, "days" ], [ 3600, "hours" ], [ 60, "minutes" ], [ 1, "seconds" ] ],
                 unit -> unit[ 1 ] = 1 or seconds >= 2. * unit[ 1 ] );
  return Concatenation( "about ", String( Int( Ceil( seconds / unit[ 1 ] ) ) ), " ", unit[ 2 ] );
end;

MINDIST.Bounds := function( state, question )
  local text;
  text := Concatenation( String( state.lower ), " <= d <= ", String( state.upper ) );
  if IsBound( question.subject ) then
    return Concatenation( text, " for ", question.subject );
  fi;
  return text;
end;

# What a count or a list had finished at the time limit or at Ctrl-C, for the end of a message.
MINDIST.FinishedCounts := function( answer )
  if not ( answer.status = MINDIST.timeLimit or IsBound( answer.interrupted ) )
      or not IsBound( answer.counts ) or Length( answer.counts ) < 2 then
    return "";
  fi;
  return Concatenation( "; the counts up to weight ", String( Length( answer.counts ) - 1 ), " are ", String( answer.counts ) );
end;

# The progress function of one search.
MINDIST.Reporter := function( question )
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
            "; so far ", MINDIST.Bounds( state, question ), "; going on" );
    fi;
    if state.secondsLeft >= 0. then
      Info( InfoMinDist, 1, MINDIST.Bounds( state, question ), ", level ", state.level, ", ",
            MINDIST.Duration( state.secondsLeft ), " left" );
    fi;
  end;
end;

# A question is a record with a `kind` from MINDIST.questions, and an `amount`, a `target` word or a function
# `visit` if that kind takes one. Returns the extension's record. A passed time limit is an error unless the
# question has `mayStop`, and so is a job past the limits unless it has `mayBeTooLarge`. A `subject` names the code in messages, where it may not be the user's.
MINDIST.Run := function( input, question )
  local answer;
  question.report := MINDIST.Reporter( question );
  if IsBound( input.alternantCode ) then
    MINDIST.SupplyOuterCode( input, question );
  fi;
  answer := MINDIST_CALL( input, question );
  # Starting again after Ctrl-C would visit words twice.
  while IsBound( answer.interrupted ) and answer.status < 0 and not IsBound( question.visit ) do
    if IsBound( answer.snapshot ) and not IsBound( input.options.checkpoint ) then
      input.options.resume := answer.snapshot;
    fi;
    Error( "user interrupt; so far ", MINDIST.Bounds( answer, question ), MINDIST.FinishedCounts( answer ), "\n" );
    answer := MINDIST_CALL( input, question );
  od;
  if answer.status < 0 and not ( answer.status = MINDIST.timeLimit and IsBound( question.mayStop ) )
      and not ( answer.status = MINDIST.tooLarge and IsBound( question.mayBeTooLarge ) ) then
    ErrorNoReturn( "MinDist: ", answer.message, MINDIST.FinishedCounts( answer ) );
  elif answer.status >= 0 and IsBound( answer.message ) then
    Info( InfoWarning, 1, "MinDist: ", answer.message );
  fi;
  return answer;
end;

MINDIST.Words := function( input, maxWeight )
  local answer;
  answer := MINDIST.Run( input, rec( kind := MINDIST.questions.words, amount := maxWeight ) );
  if not IsBound( answer.words ) then
    ErrorNoReturn( "MinDist: a list of ", Sum( answer.counts ), " words would pass the memory budget; ",
                   "use MinDistCount or MinDistForEachWord, or raise the option memory" );
  fi;
  return answer;
end;

# For a kind of question whose answer is a list of numbers of any size.
MINDIST.Numbers := { input, kind } -> List( SplitString( MINDIST.Run( input, rec( kind := kind ) ).decimals, " " ), Int );
