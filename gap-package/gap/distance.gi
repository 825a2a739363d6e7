# Finds the distance of a GUAVA code from the rule of its construction, searches of its parts, and a search of itself.
# How long each search may run affects only the time: every bound that is learned is proved.

# The parts and the code are searched in turns, for these many seconds.
MINDIST.turns := [ 1/100, 1/25, 1/6, 2/3, 5/2 ];

MINDIST.Seconds := {} -> NanosecondsSinceEpoch() / 10^9;

# The moment at which the user's time limit passes.
MINDIST.Deadline := function()
  if not IsBound( MinDistDefaults.timeLimit ) then
    return infinity;
  fi;
  return MINDIST.Seconds() + Int( 1000000 * MINDIST.Options( rec( timeLimit := MinDistDefaults.timeLimit ), 0 ).timeLimit ) / 10^6;
end;

MINDIST.LimitTime := function( input, seconds )
  if seconds < infinity then
    input.options.timeLimit := Maximum( NewFloat( IsIEEE754FloatRep, seconds ), 1.e-9 );
  fi;
end;

# Lets the search end at a word that meets the proved lower bound.
MINDIST.AssumeProved := function( input, C )
  if IsBound( C!.provedByMinDist ) and C!.provedByMinDist.lower in [ 2 .. input.n ] then
    input.options.lowerBound := C!.provedByMinDist.lower;
  fi;
end;

MINDIST.LearnFromAnswer := function( C, answer )
  if answer.word <> fail then
    MINDIST.Learn( C, MINDIST.Between( answer.lower, answer.upper ) );
  elif answer.dimension = 0 then
    MINDIST.Learn( C, MINDIST.Exactly( MINDIST.noWord ) );
  elif answer.dimension <> fail then
    MINDIST.Learn( C, MINDIST.AtLeast( answer.lower ) );
  fi;
end;

# A search that the user did not ask for. The options that describe the user's code, such as a checkpoint or a lower
# bound, do not apply to it. Returns fail for a code past the limits.
MINDIST.AskAside := function( C, question, seconds )
  local options, name, input;
  options := rec();
  for name in Intersection( RecNames( MinDistDefaults ), [ "threads", "memory", "kernel", "seed", "symmetry" ] ) do
    options.( name ) := MinDistDefaults.( name );
  od;
  input := MINDIST.FromCodeWithoutDefaults( C, options );
  if input = fail then
    return fail;
  fi;
  MINDIST.LimitTime( input, seconds );
  if question.kind = MINDIST.questions.distance then
    MINDIST.AssumeProved( input, C );
  fi;
  question.mayStop := true;
  question.subject := Concatenation( "the [", String( WordLength( C ) ), ",", String( Dimension( C ) ), "] code" );
  return MINDIST.Run( input, question );
end;

# Lists the words of a code that is past the library's limits, up to multiples. In reduced echelon form a combination
# of more rows than `count` weighs more than `count`.
MINDIST.Enumerate := function( C )
  local facts, rows, scalars, Extend, count, first;
  facts := MINDIST.Proved( C );
  if MINDIST.IsSettled( C ) then
    return;
  fi;
  rows := TriangulizedMat( MINDIST.BasisOf( C ) );
  scalars := Filtered( LeftActingDomain( C ), x -> not IsZero( x ) );
  Extend := function( word, last, missing )
    local next, scalar;
    if missing = 0 then
      MINDIST.Learn( C, MINDIST.Between( 1, WeightVecFFE( word ) ) );
      return;
    fi;
    for next in [ last + 1 .. Length( rows ) + 1 - missing ] do
      for scalar in scalars do
        if facts.lower = facts.upper then
          return;
        fi;
        Extend( word + scalar * rows[ next ], next, missing - 1 );
      od;
    od;
  end;
  for count in [ 1 .. Length( rows ) ] do
    for first in [ 1 .. Length( rows ) ] do
      Extend( rows[ first ], first, count - 1 );
    od;
    MINDIST.Learn( C, MINDIST.AtLeast( Minimum( count + 1, facts.upper ) ) );
    if MINDIST.IsSettled( C ) then
      return;
    fi;
  od;
  MINDIST.Learn( C, MINDIST.AtLeast( facts.upper ) );
end;

# Returns false for a code past the limits.
MINDIST.SearchPart := function( C, seconds )
  local answer;
  answer := MINDIST.AskAside( C, rec( kind := MINDIST.questions.distance ), seconds );
  if answer <> fail then
    MINDIST.LearnFromAnswer( C, answer );
  fi;
  return answer <> fail;
end;

# Proves that the distance is at least d, or finds a lighter word. It stops at the user's time limit.
MINDIST.SearchBelow := function( C, d )
  local answer;
  answer := MINDIST.AskAside( C, rec( kind := MINDIST.questions.atLeast, amount := d ), MINDIST.Deadline() - MINDIST.Seconds() );
  if answer <> fail then
    MINDIST.LearnFromAnswer( C, answer );
  fi;
end;

# The unsettled codes from which C was built, the earliest first. In a row of modifications only the first code is
# listed, since the later ones are no easier.
MINDIST.OpenParts := function( C )
  local open, Visit;
  open := [ ];
  Visit := function( D, isWanted )
    local parts, part;
    if MINDIST.IsSettled( D ) then
      return;
    fi;
    parts := [ ];
    if IsBound( MINDIST.Facts( D ).rule ) then
      parts := MINDIST.Facts( D ).rule.parts;
    fi;
    for part in parts do
      Visit( part, Length( parts ) > 1 );
    od;
    if ( isWanted or IsEmpty( parts ) ) and not IsIdenticalObj( D, C )
        and not ForAny( open, listed -> IsIdenticalObj( listed, D ) ) then
      Add( open, D );
    fi;
  end;
  Visit( C, false );
  return open;
end;

MINDIST.ExpectedSeconds := function( C, limit )
  local answer;
  answer := MINDIST.AskAside( C, rec( kind := MINDIST.questions.estimate ), limit );
  if answer = fail or answer.status < 0 or not answer.seconds < 1.e9 then
    return infinity;
  fi;
  return Int( answer.seconds * 1000 ) / 1000;
end;

# Searches the parts as long as that promises to be quicker than a search of C alone.
MINDIST.SearchInTurns := function( C, deadline )
  local expected, Search, turn, open, part;
  expected := infinity;
  Search := function( D, seconds )
    MINDIST.Proved( C );
    if not MINDIST.IsSettled( C ) and not MINDIST.IsSettled( D ) and MINDIST.Seconds() < deadline then
      MINDIST.SearchPart( D, Minimum( seconds, deadline - MINDIST.Seconds() ) );
    fi;
  end;
  for turn in [ 1 .. Length( MINDIST.turns ) ] do
    open := MINDIST.OpenParts( C );
    # The estimate itself takes longer than the first turns.
    if turn = 3 and not IsEmpty( open ) then
      expected := MINDIST.ExpectedSeconds( C, Minimum( 2 * MINDIST.turns[ turn ], deadline - MINDIST.Seconds() ) );
    fi;
    if IsEmpty( open ) or expected < 8 * MINDIST.turns[ turn ] then
      return;
    fi;
    for part in open do
      Search( part, MINDIST.turns[ turn ] / Length( open ) );
    od;
    Search( C, MINDIST.turns[ turn ] );
  od;
end;

# Does all that the construction allows before C itself is searched without a limit.
MINDIST.UseConstruction := function( C, deadline )
  local facts, factor;
  facts := MINDIST.Proved( C );
  if IsBound( facts.rule ) and IsBound( facts.rule.isProduct ) then
    for factor in facts.rule.parts do
      MINDIST.UseConstruction( factor, deadline );
      if not MINDIST.IsSettled( factor ) and not MINDIST.SearchPart( factor, deadline - MINDIST.Seconds() ) then
        MINDIST.Enumerate( factor );
      fi;
    od;
  else
    MINDIST.SearchInTurns( C, deadline );
  fi;
  MINDIST.Proved( C );
end;

# Whether more is known about C than its matrix, which the library is about to see.
MINDIST.HasConstruction := C -> ( IsBound( C!.provedByMinDist ) or ValueOption( "minDistUnderConstruction" ) <> fail )
                                and not MINDIST.IsSmall( C );

# The input for the search that the user asked for, or fail for a code past the limits.
MINDIST.FromProvedCode := function( C, deadline )
  local input;
  input := MINDIST.FromCode( C, rec() );
  if input <> fail then
    MINDIST.AssumeProved( input, C );
    if deadline < infinity then
      MINDIST.LimitTime( input, deadline - MINDIST.Seconds() );
    fi;
  fi;
  return input;
end;

MINDIST.StoreBounds := function( C, d )
  C!.lowerBoundMinimumDistance := d;
  C!.upperBoundMinimumDistance := d;
  return d;
end;

# Keeps the distance that the user's search found, and returns it.
MINDIST.Keep := function( C, answer )
  # The zero code has no word of that weight, and a user's lower bound is no proof.
  if answer.word <> fail and not IsBound( MinDistDefaults.lowerBound ) then
    if IsBound( C!.provedByMinDist ) then
      MINDIST.Learn( C, MINDIST.Exactly( answer.status ) );
    else
      # For a small code, `Learn` would take half as long as the search.
      C!.provedByMinDist := rec( lower := answer.status, upper := answer.status, codes := 1 );
    fi;
  fi;
  return MINDIST.StoreBounds( C, answer.status );
end;

MINDIST.Distance := function( C )
  local deadline, input;
  deadline := MINDIST.Deadline();
  if MINDIST.HasConstruction( C ) then
    MINDIST.UseConstruction( C, deadline );
  fi;
  if not ( IsBound( C!.provedByMinDist ) and MINDIST.IsSettled( C ) ) then
    input := MINDIST.FromProvedCode( C, deadline );
    if input <> fail then
      return MINDIST.Keep( C, MINDIST.Run( input, rec( kind := MINDIST.questions.distance ) ) );
    fi;
    MINDIST.Enumerate( C );
  fi;
  return MINDIST.StoreBounds( C, Minimum( MINDIST.Facts( C ).lower, WordLength( C ) ) );
end;
