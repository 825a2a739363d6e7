# Seeded random codes against GAP's own arithmetic.
gap> source := RandomSource( IsMersenneTwister, 1 );;
gap> RandomRows := { k, n, q } -> List( [ 1 .. k ], i -> List( [ 1 .. n ], j -> Random( source, AsList( GF(q) ) ) ) );;

# Every field: the words of a code of dimension one show each product, and a parity check each sum.
gap> AgreesWithGap := function( q )
>   local all, units;
>   all := AsList( GF(q) );
>   units := Difference( all, [ 0 * Z(q) ] );
>   return MinDistWords( [ all ], rec( field := q ) ) = Set( units, c -> c * all )
>     and MinDist( Concatenation( [ all, 0 * all + 1 ], List( all, c -> all + c ) ) ).dimension = 2;
> end;;
gap> Filtered( [ 2 .. 256 ], q -> IsPrimePowerInt( q ) and not AgreesWithGap( q ) );
[  ]

# Each operation against the list of all words.
gap> Agrees := function( k, n, q )
>   local C, words, weights, d, target;
>   C := GeneratorMatCode( Concatenation( [ List( [ 1 .. n ], j -> Z(q) ) ], RandomRows( k - 1, n, q ) ), GF(q) );
>   words := AsSSortedList( VectorSpace( GF(q), GeneratorMat( C ) ) );
>   weights := List( words, WeightVecFFE );
>   d := Minimum( Difference( weights, [ 0 ] ) );
>   target := RandomRows( 1, n, q )[ 1 ];
>   return MinimumDistance( C ) = d and MinimumWeight( C ) = d
>     and WeightDistribution( C ) = List( [ 0 .. n ], w -> Number( weights, x -> x = w ) )
>     and SortedList( VectorCodeword( MinimumWeightWords( C ) ) ) = Filtered( words, w -> WeightVecFFE( w ) = d )
>     and MinimumDistanceCodeword( C ) in words and WeightVecFFE( MinimumDistanceCodeword( C ) ) = d
>     and MinimumDistance( C, Codeword( target, GF(q) ) ) = Minimum( List( words, w -> DistanceVecFFE( w, target ) ) );
> end;;
gap> shapes := [ [ 9, 20, 2 ], [ 6, 70, 2 ], [ 5, 11, 3 ], [ 4, 9, 4 ], [ 4, 7, 5 ], [ 3, 8, 9 ], [ 2, 6, 49 ], [ 2, 5, 64 ] ];;
gap> Filtered( shapes, shape -> not ForAll( [ 1 .. 5 ], i -> CallFuncList( Agrees, shape ) ) );
[  ]

# Minimum words come in the order of GUAVA's own method.
gap> KeepsOrder := C -> MinimumWeightWords( C ) = First( MethodsOperation( MinimumWeightWords, 1 ),
>      method -> EndsWith( method.info, "method for linear code" ) ).func( C );;
gap> ForAll( [ BinaryGolayCode(), TernaryGolayCode(), HammingCode( 2, GF(5) ), ReedMullerCode( 2, 4 ) ], KeepsOrder );
true

# The field is the code's, whatever its entries, and rows may be of any kind.
gap> MinDistCount( GeneratorMatCode( [ [ 1, 1, 0 ] ] * Z(2), GF(4) ) );
[ 0, 0, 3 ]
gap> compressed := [ 1, 1, 1, 0 ] * Z(2);; ConvertToVectorRep( compressed, 2 );;
gap> MinDist( Immutable( [ compressed, [ 0, 1, 1, 1 ] * Z(2), [ 1, 0, 0, 1 ] * Z(2), 0 * compressed ] ) ).distance;
2
gap> MinDist( [ [ Z(16)^5, Z(4), Z(2) ] ], rec( field := GF(4) ) ).distance;
3
