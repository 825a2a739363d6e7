# Bounds that are theorems about how a code was built.
#
# GUAVA's stored bounds are never trusted. Several constructions inherit wrong ones, and comparing two codes with `=`
# copies them from one to the other, so a stored number does not tell where it came from. Instead the
# constructions below are watched, and each result gets bounds of this package's own.
#
# Invariant: every nonzero word weighs at least `lower`, and some nonzero word weighs at most `upper`, unless that
# is greater than any length.
#
# Even these bounds trust GUAVA to build what it says. So they go unused where they are `isOnMatrix`: the library then
# proves as much from the matrix, and about as fast.

MINDIST.nothingProved := Immutable( rec( lower := 1, upper := 2^40 ) );

MINDIST.Proved := function( C )
  local bounds;
  if IsBound( C!.provedByMinDist ) then
    return C!.provedByMinDist;
  fi;
  # A constructor's own code is derived from no other, and already holds the distance that its family has.
  bounds := ValueOption( "minDistUnderConstruction" );
  if bounds <> fail and not IsBound( C!.history ) and IsBound( C!.lowerBoundMinimumDistance )
      and C!.lowerBoundMinimumDistance = bounds.upper then
    return bounds;
  fi;
  return MINDIST.nothingProved;
end;

MINDIST.Exactly := d -> rec( lower := d, upper := d );

MINDIST.AtLeast := d -> rec( lower := Maximum( d, 1 ), upper := MINDIST.nothingProved.upper );

# A code of length n with the greatest distance that its dimension allows.
MINDIST.MDS := function( n, d )
  if d < 1 or d > n then
    return MINDIST.nothingProved;
  fi;
  return rec( lower := d, upper := d, isMDS := true );
end;

# Past this length a theorem about the matrix takes noticeably longer than one about the construction.
MINDIST.longestOnMatrix := 512;

MINDIST.OnMatrix := function( bounds )
  bounds := ShallowCopy( bounds );
  bounds.isOnMatrix := true;
  return bounds;
end;

MINDIST.OfFamily := function( bounds )
  bounds := MINDIST.OnMatrix( bounds );
  bounds.isFamily := true;
  return bounds;
end;

# The bounds that a search may take for granted.
MINDIST.Trusted := function( C )
  local bounds;
  bounds := MINDIST.Proved( C );
  if IsBound( bounds.isOnMatrix ) and WordLength( C ) <= MINDIST.longestOnMatrix
      and Size( LeftActingDomain( C ) ) <= 256 then
    return MINDIST.nothingProved;
  fi;
  return bounds;
end;

# `build` takes a function that runs GUAVA's construction, and its arguments, and returns the code.
MINDIST.Intercept := function( construction, filters, build )
  local isPassingOn;
  isPassingOn := false;
  InstallOtherMethod( construction, "watched by MinDist", filters, 20, function( arguments... )
    # TryNextMethod does not return, so GUAVA's method is reached by a second call.
    if isPassingOn then
      isPassingOn := false;
      TryNextMethod();
    fi;
    return build( function()
      isPassingOn := true;
      return CallFuncList( construction, arguments );
    end, arguments );
  end );
end;

# `rule` takes the new code and the arguments of the construction, and returns the bounds.
MINDIST.Watch := function( construction, filters, rule )
  MINDIST.Intercept( construction, filters, function( construct, arguments )
    local C;
    C := construct();
    if HasIsLinearCode( C ) and IsLinearCode( C ) then
      C!.provedByMinDist := CallFuncList( rule, Concatenation( [ C ], arguments ) );
    fi;
    return C;
  end );
end;

# For a family whose arguments alone give the bounds. Its constructor may ask for the distance before it returns.
MINDIST.WatchFamily := function( construction, filters, rule )
  MINDIST.Intercept( construction, filters, function( construct, arguments )
    local bounds, C;
    bounds := MINDIST.OfFamily( CallFuncList( rule, arguments ) );
    C := construct( : minDistUnderConstruction := bounds );
    C!.provedByMinDist := bounds;
    return C;
  end );
end;

# The same, for a construction from linear codes. The cyclic filter does not imply the linear one.
MINDIST.WatchDerived := function( construction, others, rule )
  local filter;
  for filter in [ IsLinearCode, IsCyclicCode ] do
    MINDIST.Watch( construction, Concatenation( [ filter ], others ), rule );
  od;
end;

MINDIST.WatchFamily( HammingCode, [ IsInt, IsField ], function( r, F )
  if r < 2 then
    return MINDIST.nothingProved;
  fi;
  return MINDIST.Exactly( 3 );
end );

# GUAVA takes the two arguments in either order.
MINDIST.WatchFamily( ReedMullerCode, [ IsInt, IsInt ], function( r, m )
  if Minimum( r, m ) < 0 then
    return MINDIST.nothingProved;
  fi;
  return MINDIST.Exactly( 2^AbsInt( m - r ) );
end );

MINDIST.WatchFamily( RepetitionCode, [ IsInt, IsField ], { n, F } -> MINDIST.MDS( n, n ) );

MINDIST.WatchFamily( WholeSpaceCode, [ IsInt, IsField ], { n, F } -> MINDIST.MDS( n, 1 ) );

MINDIST.WatchFamily( ReedSolomonCode, [ IsInt, IsInt ], MINDIST.MDS );

MINDIST.WatchFamily( ExtendedReedSolomonCode, [ IsInt, IsInt ], MINDIST.MDS );

MINDIST.WatchFamily( CyclicMDSCode, [ IsInt, IsInt, IsInt ], { q, m, k } -> MINDIST.MDS( q^m + 1, q^m + 2 - k ) );

# The designed distance is a lower bound. With zeros from the first power on, it is attained if it divides n, and
# in a primitive code if it is one less than a power of q (Peterson).
MINDIST.Watch( BCHCode, [ IsInt, IsInt, IsInt, IsInt ], function( C, n, first, asked, q )
  local designed, IsPowerOfQ;
  if asked < 2 then
    return MINDIST.nothingProved;
  fi;
  designed := DesignedDistance( C );
  IsPowerOfQ := number -> q^LogInt( number, q ) = number;
  if first = 1 and ( n mod designed = 0 or IsPowerOfQ( n + 1 ) and IsPowerOfQ( designed + 1 ) ) then
    return MINDIST.OfFamily( MINDIST.Exactly( designed ) );
  fi;
  return MINDIST.OfFamily( MINDIST.AtLeast( designed ) );
end );

# The library sees through one step from a family. Only for an MDS code may that step touch any `places`.
MINDIST.AfterStep := function( parent, places, bounds )
  local known;
  known := MINDIST.Proved( parent );
  if IsBound( known.isFamily ) and ( IsBound( known.isMDS ) or places in [ [ ], [ 1 ], [ WordLength( parent ) ] ] ) then
    return MINDIST.OnMatrix( bounds );
  fi;
  return bounds;
end;

MINDIST.WatchDerived( PermutedCode, [ IsPerm ], function( C, parent, permutation )
  local bounds;
  bounds := ShallowCopy( MINDIST.Proved( parent ) );
  Unbind( bounds.isOnMatrix );
  Unbind( bounds.isFamily );
  return MINDIST.AfterStep( parent, MovedPoints( permutation ), bounds );
end );

MINDIST.WatchDerived( DualCode, [], function( C, parent )
  local bounds;
  bounds := MINDIST.Proved( parent );
  if not IsBound( bounds.isMDS ) then
    return MINDIST.nothingProved;
  fi;
  return MINDIST.AfterStep( parent, [ ], MINDIST.MDS( WordLength( C ), WordLength( C ) + 2 - bounds.lower ) );
end );

MINDIST.WatchDerived( ExtendedCode, [ IsInt ], function( C, parent, columns )
  local bounds;
  bounds := MINDIST.Proved( parent );
  if columns > 0 and Size( LeftActingDomain( C ) ) = 2 then
    bounds := rec( lower := bounds.lower + bounds.lower mod 2, upper := bounds.upper + bounds.upper mod 2 );
  else
    bounds := rec( lower := bounds.lower, upper := bounds.upper + 1 );
  fi;
  return MINDIST.AfterStep( parent, [ ], bounds );
end );

# A light word may become zero, so the upper bound is lost.
MINDIST.WatchDerived( PuncturedCode, [ IsList ], { C, parent, places } ->
  MINDIST.AfterStep( parent, places,
    MINDIST.AtLeast( MINDIST.Proved( parent ).lower - ( WordLength( parent ) - WordLength( C ) ) ) ) );

# These keep some of the parent's words, which need not include a lightest one.
MINDIST.OfSubcode := { C, parent, rest... } ->
  MINDIST.AfterStep( parent, [ ], MINDIST.AtLeast( MINDIST.Proved( parent ).lower ) );
MINDIST.WatchDerived( SubCode, [ IsInt ], MINDIST.OfSubcode );
MINDIST.WatchDerived( ExpurgatedCode, [ IsList ], MINDIST.OfSubcode );

MINDIST.WatchDerived( ShortenedCode, [ IsList ], { C, parent, places } ->
  MINDIST.AfterStep( parent, places, MINDIST.AtLeast( MINDIST.Proved( parent ).lower ) ) );

MINDIST.WatchDerived( EvenWeightSubcode, [], function( C, parent )
  local lower;
  lower := MINDIST.Proved( parent ).lower;
  return MINDIST.AfterStep( parent, [ ], MINDIST.AtLeast( lower + lower mod 2 ) );
end );

# `distance` gives that of the new code from those of its two parts, and grows with both.
MINDIST.WatchPair := function( construction, distance )
  local second;
  for second in [ IsLinearCode, IsCyclicCode ] do
    MINDIST.WatchDerived( construction, [ second ], function( C, C1, C2 )
      return rec( lower := distance( MINDIST.Proved( C1 ).lower, MINDIST.Proved( C2 ).lower ),
                  upper := distance( MINDIST.Proved( C1 ).upper, MINDIST.Proved( C2 ).upper ) );
    end );
  od;
end;

MINDIST.WatchPair( DirectSumCode, Minimum );
MINDIST.WatchPair( DirectProductCode, \* );
MINDIST.WatchPair( UUVCode, { d1, d2 } -> Minimum( 2 * d1, d2 ) );
