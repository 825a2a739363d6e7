# Polynomials, screening, outer codes, punctured columns, Z4, large fields and cosets, against GAP's own arithmetic.
gap> source := RandomSource( IsMersenneTwister, 4 );;
gap> RandomRows := { k, n, q } -> List( [ 1 .. k ], i -> List( [ 1 .. n ], j -> Random( source, GF(q) ) ) );;
gap> Distance := { M, q } -> PositionNonZero( DistancesDistributionMatFFEVecFFE(
>      ImmutableMatrix( q, BaseMat( M ) ), GF(q), ImmutableVector( q, Zero( M[ 1 ] ) ) ), 1 ) - 1;;

# Quasi-twisted codes have the distances of the multiples of their polynomials.
gap> ForAll( [ 2, 3, 4, 5, 9 ], function( q )
>   local x, twist, polynomials, Block;
>   x := Indeterminate( GF(q) );
>   twist := Z(q);
>   polynomials := List( RandomRows( 3, 4, q ), row -> UnivariatePolynomial( GF(q), row ) );
>   Block := f -> Concatenation( CoefficientsOfUnivariatePolynomial( f mod ( x^4 - twist ) ), 0 * twist * [ 1 .. 4 ] ){ [ 1 .. 4 ] };
>   return MinDist( rec( circulant := 4, twist := twist, polynomials := polynomials ), rec( field := q ) ).distance
>          = Distance( List( [ 0 .. 3 ], i -> Concatenation( List( polynomials, f -> Block( x^i * f ) ) ) ), q );
> end );
true
gap> MinDist( "constacyclic(5, w, x^2 + x + w)", rec( field := GF(4) ) ).distance;
3
gap> result := MinDist( "bicycle(6, 6, x^3 + y + y^2, y^3 + x + x^2)", rec( sector := "z" ) );;
gap> [ result.dimension, result.distance, result.sector, Length( result.word ) ];
[ 12, 6, "z", 72 ]
gap> MinDist( "cyclic(7, x + v)" );
Error, MinDist: 'v' is not defined

# A screening agrees with single calls, for every form of a candidate.
gap> ForAll( [ 2, 3, 4, 8, 9, 25 ], function( q )
>   local matrices, expected;
>   matrices := List( [ 1 .. 40 ], i -> RandomRows( 3, 5 + QuoInt( i, 7 ) mod 2, q ) );
>   expected := List( matrices, M -> Distance( M, q ) >= 2 + q mod 2 );
>   return ForAll( [ matrices, Iterator( matrices ), List( matrices, M -> ImmutableMatrix( q, M ) ),
>                    List( matrices, M -> GeneratorMatCode( M, GF(q) ) ) ],
>                  candidates -> MinDistAtLeastEach( candidates, 2 + q mod 2 ) = expected );
> end );
true
gap> bicycles := List( [ "6, 6", "5, 5" ], orders -> Concatenation( "bicycle(", orders, ", x^3 + y + y^2, y^3 + x + x^2)" ) );;
gap> [ MinDistAtLeastEach( bicycles, 5 ), MinDistAtLeastEach( bicycles, 5, rec( leastDimension := 1 ) ), MinDistAtLeastEach( [ ], 1 ) ];
[ [ true, true ], [ true, false ], [  ] ]
gap> MinDistAtLeastEach( [ RandomRows( 150, 300, 2 ), [ [ 1, 1 ] ] ], 30, rec( timeLimit := 1/20 ) );
[ fail, false ]
gap> MinDistAtLeastEach( [ [ [ 1, 1 ] ], rec( hx := [ [ 1, 0 ] ], hz := [ [ 1, 0 ] ] ) ], 1 );
Error, MinDist: candidate 2: row 1 of Hx and row 1 of Hz do not commute

# A Goppa code supplies its outer code, and a given one is checked.
gap> x := Indeterminate( GF(256) );;
gap> C := GoppaCode( First( List( GF(256), c -> x^16 + x^3 + x + c ), IsIrreducible ), AsList( GF(256) ) );;
gap> result := MinDistAtLeast( C, 33 );;
gap> [ result.atLeast, PositionSublist( result.proof, "outer code" ) <> fail ];
[ true, true ]
gap> MinDist( HammingCode( 3 ), rec( inside := Z(4) * GeneratorMat( HammingCode( 3 ) ) ) ).distance;
3
gap> MinDist( HammingCode( 3 ), rec( inside := DualCode( HammingCode( 3 ) ) ) );
Error, MinDist: the outer code over GF(2) does not hold every word of the code

# Punctured columns.
gap> M := RandomRows( 6, 16, 3 );;
gap> result := MinDist( NullspaceMat( TransposedMat( M ) ), rec( parityCheck := true, punctured := [ 2, 1, 16 ] ) );;
gap> [ result.distance = Distance( M{ [ 1 .. 6 ] }{ [ 3 .. 15 ] }, 3 ), SolutionMat( M{ [ 1 .. 6 ] }{ [ 3 .. 15 ] }, result.word ) <> fail ];
[ true, true ]
gap> MinDistToWord( M, M[ 1 ]{ [ 2 .. 16 ] }, rec( punctured := [ 1 ] ) ).distance;
0
gap> MinDist( M, rec( punctured := [ 17 ] ) );
Error, MinDist: punctured must be a list of columns within [ 1 .. 16 ]

# Z4. The Lee weights pass the length.
gap> result := MinDist( ZmodnZObj( 1, 4 ) * [ [ 2, 2, 2 ] ] );;
gap> [ result.distance, result.dimension, result.word = ZmodnZObj( 2, 4 ) * [ 1, 1, 1 ] ];
[ 6, 1, true ]
gap> MinDistCount( rec( z4 := [ [ 1, -1, 2 ] ] ), rec( metric := "euclidean", maxWeight := 12 ) );
[ 0, 0, 0, 0, 0, 0, 2, 0, 1, 0, 0, 0, 0 ]

# In each large field, the one light word of a code shows sums and products.
gap> AgreesWithGap := function( q )
>   local M, result;
>   M := RandomRows( 3, 12, q );
>   M[ 3 ] := Random( source, GF(q) ) * M[ 1 ] + M[ 2 ] + Concatenation( [ Z(q), Z(q)^-3 ], 0 * Z(q) * [ 1 .. 10 ] );
>   result := MinDist( M, rec( field := q ) );
>   return result.distance = 2 and result.word[ 1 ] = Z(q)^4 * result.word[ 2 ];
> end;;
gap> Filtered( [ 257, 289, 343, 512, 625, 729, 1024, 2187, 4096, 14641, 59049, 63001, 65521, 65536 ], q -> not AgreesWithGap( q ) );
[  ]
gap> C := GeneratorMatCode( List( [ 0 .. 19 ], i -> List( [ 1 .. 50 ], j -> Z(289)^( i * j ) ) ), GF(289) );;
gap> [ MinimumDistance( C ), WeightVecFFE( MinimumDistanceCodeword( C ) ) ];
[ 31, 31 ]

# The covering radius agrees with brute force, and goes past GUAVA's limit of 19 checks.
gap> ForAll( [ [ 2, 4, 11 ], [ 2, 6, 10 ], [ 3, 3, 7 ], [ 4, 2, 5 ] ], function( shape )
>   local F, M, words;
>   F := GF( shape[ 1 ] );
>   M := RandomRows( shape[ 2 ], shape[ 3 ], shape[ 1 ] );
>   words := AsList( VectorSpace( F, M ) );
>   return CoveringRadius( GeneratorMatCode( M, F ) )
>          = Maximum( List( F^shape[ 3 ], vector -> Minimum( List( words, word -> DistanceVecFFE( vector, word ) ) ) ) );
> end );
true
gap> C := BCHCode( 127, 7 );;
gap> [ Redundancy( C ), CoveringRadius( C ), BoundsCoveringRadius( C ) ];
[ 21, 5, [ 5 ] ]
gap> CoveringRadius( RepetitionCode( 51, GF(2) ) );
25
gap> MinDistWeightEnumerators( TernaryGolayCode() ) = List( [ IdFunc, DualCode ], f -> WeightDistribution( f( TernaryGolayCode() ) ) );
true
