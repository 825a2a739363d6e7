# Tests many candidates against one target.

# The library holds this many candidates at a time.
MINDIST.mostCandidates := 1024;

# What a matrix must share with an earlier one to be read with that one's input, or fail. Making an input takes longer than
# the test of most candidates.
MINDIST.Shape := function( candidate, given )
  local row;
  if not ( IsList( candidate ) and IsBound( candidate[ 1 ] ) and IsRowVector( candidate[ 1 ] ) ) then
    return fail;
  fi;
  row := candidate[ 1 ];
  if IsBound( given.field ) then
    return [ Length( row ), given.field ];
  elif IsGF2MatrixRep( candidate ) or ForAll( candidate, IsGF2VectorRep ) then
    return [ Length( row ), 2 ];
  elif Is8BitMatrixRep( candidate ) then
    return [ Length( row ), Q_VEC8BIT( row ) ];
  fi;
  return fail;
end;

# `earlier` is the number of the candidates before these.
MINDIST.Screen := function( candidates, given, question, earlier )
  local inputs, matrices, lastShape, candidate, shape, input, answer;
  inputs := [ ];
  matrices := [ ];
  lastShape := fail;
  for candidate in candidates do
    shape := MINDIST.Shape( candidate, given );
    # Each row of a compressed matrix would take two calls of GAP's methods.
    if shape <> fail and IsGF2MatrixRep( candidate ) then
      candidate := ShallowCopy( candidate );
      PLAIN_GF2MAT( candidate );
    elif shape <> fail and Is8BitMatrixRep( candidate ) then
      candidate := ShallowCopy( candidate );
      PLAIN_MAT8BIT( candidate );
    fi;
    if shape = fail then
      input := MINDIST.FromArguments( candidate, [ given ] );
      candidate := input.rows;
    elif shape <> lastShape then
      input := MINDIST.FromArguments( candidate, [ MINDIST.WithOptions( given, rec( field := shape[ 2 ] ) ) ] );
    fi;
    lastShape := shape;
    Add( inputs, input );
    Add( matrices, candidate );
  od;
  answer := MINDIST_SCREEN( inputs, matrices, question );
  while IsBound( answer.interrupted ) do
    Error( "user interrupt after ", earlier, " candidates\n" );
    answer := MINDIST_SCREEN( inputs, matrices, question );
  od;
  if IsBound( answer.message ) and answer.made < Length( inputs ) then
    ErrorNoReturn( "MinDist: candidate ", earlier + answer.made + 1, ": ", answer.message );
  elif IsBound( answer.message ) then
    ErrorNoReturn( "MinDist: after ", earlier, " candidates, ", answer.message );
  fi;
  return answer.verdicts;
end;

InstallGlobalFunction( MinDistAtLeastEach, function( candidates, d, rest... )
  local given, question, options, name, verdicts, waiting;
  given := MINDIST.GivenOptions( rest );
  question := rec( amount := MINDIST.Natural( d, "the bound" ), leastDimension := 0, report := Ignore );
  if IsBound( given.leastDimension ) then
    question.leastDimension := MINDIST.Natural( given.leastDimension, "leastDimension" );
    Unbind( given.leastDimension );
  fi;
  for name in Intersection( RecNames( given ), [ "automorphisms", "certificate", "checkpoint", "lowerBound" ] ) do
    ErrorNoReturn( "MinDist: the option ", name, " serves one code, and not a screening" );
  od;
  options := MINDIST.WithDefaults( given );
  question.options := rec();
  for name in Intersection( RecNames( options ), [ "threads", "timeLimit", "memory", "seed", "symmetry", "algorithm", "kernel" ] ) do
    question.options.( name ) := options.( name );
  od;
  question.options := MINDIST.Options( question.options, 0 );
  question.options.sector := MINDIST.TakeOption( options, "sector", [ fail, "x", "z" ] );
  if not ( IsIterator( candidates ) or IsDenseList( candidates ) ) then
    ErrorNoReturn( "MinDist: the candidates must be a list or an iterator" );
  fi;
  verdicts := [ ];
  if IsDenseList( candidates ) then
    while Length( verdicts ) < Length( candidates ) do
      waiting := candidates{ [ Length( verdicts ) + 1 .. Minimum( Length( verdicts ) + MINDIST.mostCandidates, Length( candidates ) ) ] };
      Append( verdicts, MINDIST.Screen( waiting, given, question, Length( verdicts ) ) );
    od;
    return verdicts;
  fi;
  candidates := ShallowCopy( candidates );
  while not IsDoneIterator( candidates ) do
    waiting := [ ];
    while Length( waiting ) < MINDIST.mostCandidates and not IsDoneIterator( candidates ) do
      Add( waiting, NextIterator( candidates ) );
    od;
    Append( verdicts, MINDIST.Screen( waiting, given, question, Length( verdicts ) ) );
  od;
  return verdicts;
end );
