# GUAVA's operations that ask for a distance themselves. GUAVA answers them at once if its stored bounds meet, so
# they must not start a long search for a proof that their result does not need.

MINDIST.HasUnprovedDistance := C -> not HasMinimumDistance( C )
  and IsBound( C!.lowerBoundMinimumDistance ) and IsBound( C!.upperBoundMinimumDistance )
  and C!.lowerBoundMinimumDistance = C!.upperBoundMinimumDistance;

# A copy of C that has GUAVA's stored bound as its distance. It serves one call, so the bound never becomes the
# distance of a code that the user holds. The rules do not read the attribute.
MINDIST.CopyWithStoredDistance := function( C )
  local components, name, copy;
  MINDIST.Facts( C );
  components := rec();
  for name in NamesOfComponents( C ) do
    components.( name ) := C!.( name );
  od;
  copy := Objectify( TypeObj( C ), components );
  SetMinimumDistance( copy, C!.lowerBoundMinimumDistance );
  return copy;
end;

# For an operation whose result is no distance. It gets the number that it gets without this package, unless the code
# is small.
MINDIST.LeaveStoredDistanceTo := function( operation, others )
  MINDIST.Install( operation, Concatenation( [ IsLinearCode ], others ), function( C, rest... )
    if not MINDIST.HasUnprovedDistance( C ) or MINDIST.IsSmall( C ) then
      return fail;
    fi;
    return CallFuncList( operation, Concatenation( [ MINDIST.CopyWithStoredDistance( C ) ], rest ) );
  end );
end;

# Printing a code, DirectProductCode, ReedMullerCode and the constructions X and XX all come here.
MINDIST.LeaveStoredDistanceTo( UpperBoundCoveringRadiusGriesmerLike, [ ] );
MINDIST.LeaveStoredDistanceTo( ResidueCode, [ ] );
MINDIST.LeaveStoredDistanceTo( ResidueCode, [ IsCodeword ] );
MINDIST.LeaveStoredDistanceTo( ConstructionBCode, [ ] );
MINDIST.LeaveStoredDistanceTo( IsNormalCode, [ ] );
MINDIST.LeaveStoredDistanceTo( CyclicDecoder, [ IsCodeword ] );
MINDIST.LeaveStoredDistanceTo( PermutationDecodeNC, [ IsCodeword, IsGroup ] );

# GUAVA prints bounds that meet as the distance. For a small code it costs nothing to print the right one.
MINDIST.Install( CodeDescription, [ IsLinearCode ], function( C )
  if MINDIST.HasUnprovedDistance( C ) and MINDIST.IsSmall( C ) then
    MINDIST.StoreBounds( C, Minimum( MINDIST.Proved( C ).lower, WordLength( C ) ) );
  fi;
  return fail;
end );

# For a property which says that the distance attains an upper bound. One lighter word disproves it, and GUAVA's
# method is reached otherwise. `greatest` takes n, k and q, and returns that bound, or fail if no code attains it.
MINDIST.RefuteByLightWord := function( property, greatest )
  MINDIST.Install( property, [ IsLinearCode ], function( C )
    local d;
    if HasMinimumDistance( C ) or MINDIST.IsSmall( C ) or Dimension( C ) = 0
        or Length( MINDIST.BasisOf( C ) ) <> Dimension( C ) then
      return fail;
    fi;
    d := greatest( WordLength( C ), Dimension( C ), Size( LeftActingDomain( C ) ) );
    if d = fail then
      return false;
    elif MINDIST.Proved( C ).lower < d and d <= MINDIST.Facts( C ).upper then
      MINDIST.SearchBelow( C, d );
    fi;
    if MINDIST.Facts( C ).upper < d then
      return false;
    fi;
    return fail;
  end );
end;

MINDIST.RefuteByLightWord( IsMDSCode, { n, k, q } -> n - k + 1 );

MINDIST.RefuteByLightWord( IsGriesmerCode, function( n, k, q )
  local LeastLength, d;
  LeastLength := d -> k + Sum( [ 0 .. Minimum( k - 1, LogInt( d, q ) ) ], i -> QuoInt( d - 1, q^i ) );
  d := First( [ 1 .. n ], d -> LeastLength( d ) >= n );
  if LeastLength( d ) > n then
    return fail;
  fi;
  return d;
end );

# GUAVA compares the distances before it compares the codes.
MINDIST.Install( CodeIsomorphism, [ IsLinearCode, IsLinearCode ], function( C1, C2 )
  if WordLength( C1 ) = WordLength( C2 ) and LeftActingDomain( C1 ) = LeftActingDomain( C2 )
      and MINDIST.IsSpannedBy( C1, GeneratorMat( C2 ) ) then
    return ();
  fi;
  return fail;
end );

# These constructors set the distance 3 or 4 even for parameters that give another. Their codes have few checks, so
# the search is short.
InstallOtherMethod( SetMinimumDistance, "by MinDist, for covering codes", [ IsLinearCode, IsInt ], 20, function( C, claimed )
  local d;
  if IsBound( C!.provedByMinDist ) and C!.provedByMinDist.lower = claimed and C!.provedByMinDist.upper = claimed then
    TryNextMethod();
  elif IsBound( C!.name ) and not HasMinimumDistance( C )
      and ForAny( [ "Gabidulin code", "Davydov code", "Tombak code" ], name -> PositionSublist( C!.name, name ) <> fail ) then
    d := MINDIST.Distance( C );
    if d <> claimed then
      SetMinimumDistance( C, d );
      return;
    fi;
  fi;
  TryNextMethod();
end );
