gap> QR47 := {} -> GeneratorPolCode( Factors( Indeterminate( GF(2) )^47 - 1 )[ 2 ], 47, GF(2) );;

# The cases that GUAVA gets wrong, with their right values.
gap> MinimumDistance( SubCode( ReedMullerCode( 2, 4 ), 6 ) );
8
gap> parent := GeneratorMatCode( [ [ 1, 0, 1, 0 ], [ 1, 0, 1, 1 ] ] * Z(2), GF(2) );;
gap> MinimumDistance( parent );
1
gap> MinimumDistance( PuncturedCode( parent ) );
2
gap> MinimumDistance( GeneratorPolCode( Indeterminate( GF(2) )^0, 7, GF(2) ) );
1
gap> rows := [ "10000000110111111011", "01000000101011110101", "00100000101011010001",
>              "00010000110110110010", "00001000011101100100", "00000100001001101110",
>              "00000010110010101011", "00000001011001000010" ];;
gap> MinimumWeight( GeneratorMatCode( VectorCodeword( Codeword( rows, GF(2) ) ), GF(2) ) );
4
gap> MinimumWeight( HammingCode( 2, GF(4) ) );
3
gap> Length( MinimumWeightWords( HammingCode( 2, GF(4) ) ) );
30
gap> WeightVecFFE( MinimumDistanceCodeword( RepetitionCode( 6, GF(3) ) ) );
6
gap> C := HammingCode( 3, GF(2) );; SyndromeTable( C );;
gap> MinimumDistance( C, Codeword( "1000000" ) );
1
gap> C := NullCode( 5, GF(2) );;
gap> [ MinimumDistance( C ), MinimumWeightWords( C ), WeightDistribution( C ) ];
[ 5, [  ], [ 1, 0, 0, 0, 0, 0 ] ]
gap> WeightDistribution( WholeSpaceCode( 2, GF(3) ) );
[ 1, 4, 4 ]

# Stored bounds: set, trusted where they meet on a large code, and overruled where they are refuted.
gap> C := QR47();; MinimumDistance( C );;
gap> [ C!.lowerBoundMinimumDistance, C!.upperBoundMinimumDistance ];
[ 11, 11 ]
gap> List( [ ReedMullerCode( 4, 9 ), BCHCode( 255, 17, GF(2) ) ], MinimumDistance );
[ 32, 17 ]
gap> C := QR47();; C!.lowerBoundMinimumDistance := 3;; C!.upperBoundMinimumDistance := 5;;
gap> MinimumDistance( C );
11
gap> C := QR47();; C!.lowerBoundMinimumDistance := 46;; C!.upperBoundMinimumDistance := 46;;
gap> MinimumDistance( C );
11

# A stored group is checked.
gap> C := QR47();; SetAutomorphismGroup( C, Group( (1,2) ) );
gap> MinimumDistance( C );
Error, MinDist: permutation 1 does not map the code to itself

# Other codes stay GUAVA's.
gap> MinimumDistance( ElementsCode( [ "0001", "0111", "1100" ], GF(2) ) );
2
gap> MinimumWeight( RepetitionCode( 4, GF(257) ) );
4
