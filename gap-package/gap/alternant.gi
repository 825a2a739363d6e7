# The outer codes of alternant and Goppa codes, and their designed distance, checked on the matrix.
#
# GoppaCode is a function and takes no methods. But it, like AlternantCode, writes checks over a large field as checks
# over the prime field, and then names the code. Those two steps are watched.

# Whether every word of C is orthogonal to `check`, whose entries may lie in an extension field.
MINDIST.SatisfiesCheck := function( C, check )
  local F, basis, components;
  F := LeftActingDomain( C );
  basis := Basis( GF( Characteristic( F ), DegreeFFE( check ) ) );
  components := MINDIST.Compressed( TransposedMat( List( check, x -> Coefficients( basis, x ) ) ), F );
  return ForAll( MINDIST.Compressed( GeneratorMat( C ), F ), row -> ForAll( components, other -> IsZero( row * other ) ) );
end;

# The checks y[j] x[j]^i of a generalised Reed-Solomon code that holds C, with y nonzero and x distinct, or fail. A binary
# Goppa code whose polynomial has no repeated factor also belongs to the square of that polynomial, which gives twice as many
# checks with y^2.
MINDIST.OuterChecks := function( C )
  local outer, n, y, x;
  outer := C!.outerCodeForMinDist;
  if IsBound( outer.checks ) then
    return outer.checks;
  fi;
  n := WordLength( C );
  y := outer.given[ 1 ];
  if Length( outer.given ) < 2 or Length( y ) <> n or not IsFFECollColl( outer.given ) or ForAny( y, IsZero )
      or Characteristic( y ) <> Characteristic( LeftActingDomain( C ) ) then
    return fail;
  fi;
  x := List( [ 1 .. n ], j -> outer.given[ 2 ][ j ] / y[ j ] );
  outer.checks := First(
    List( [ 2, 1 ], power -> List( [ 0 .. power * Length( outer.given ) - 1 ], i -> List( [ 1 .. n ], j -> y[ j ]^power * x[ j ]^i ) ) ),
    checks -> Length( Set( x ) ) = n and ForAll( checks, check -> MINDIST.SatisfiesCheck( C, check ) ) );
  return outer.checks;
end;

# With r such checks, d > r.
MINDIST.AlternantRule := function( C )
  local checks;
  checks := MINDIST.OuterChecks( C );
  return MINDIST.RuleIf( checks <> fail, [ ], {} -> MINDIST.AtLeast( Length( checks ) + 1 ) );
end;

# Gives the library that outer code, for a question that its distance helps.
MINDIST.SupplyOuterCode := function( input, question )
  local C, checks, q;
  C := input.alternantCode;
  if IsBound( input.inside ) or IsBound( input.options.lowerBound ) or MINDIST.IsSmall( C )
      or not question.kind in [ MINDIST.questions.distance, MINDIST.questions.atLeast, MINDIST.questions.estimate ]
      or MINDIST.OuterChecks( C ) = fail then
    return;
  fi;
  checks := MINDIST.OuterChecks( C );
  q := Characteristic( checks )^Lcm( DegreeFFE( checks ), Dimension( LeftActingDomain( C ) ) );
  if q <= 256 or q <= MINDIST.largestField and not IsBound( input.options.certificate ) then
    input.inside := MINDIST.Input( checks, input.n, q, rec( parityCheck := true ), 0 );
  fi;
end;

MINDIST.lastConvertedChecks := fail;

MINDIST.Install( VerticalConversionFieldMat, [ IsMatrix ], function( checks )
  MINDIST.lastConvertedChecks := checks;
  return fail;
end );

MINDIST.Intercept( CheckMatCode, [ IsMatrix, IsString, IsField ], function( Guavas, arguments )
  local C, checks;
  checks := MINDIST.lastConvertedChecks;
  MINDIST.lastConvertedChecks := fail;
  C := Guavas( arguments );
  if checks <> fail and arguments[ 2 ] in [ "alternant code", "classical Goppa code" ] then
    C!.outerCodeForMinDist := rec( given := checks );
    MINDIST.NoteConstruction( C, [ ], {} -> MINDIST.AlternantRule( C ) );
  fi;
  return C;
end );
