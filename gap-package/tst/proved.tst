# Codes that no search settles, but a theorem does.
gap> RM := ReedMullerCode( 4, 9 );; BCH := BCHCode( 255, 17, GF(2) );; RS := ReedSolomonCode( 255, 33 );;
gap> List( [ RM, BCH, RS, BCHCode( 255, 21, GF(2) ), DualCode( RS ), ExtendedCode( BCH ) ], MinimumDistance );
[ 32, 17, 33, 21, 224, 18 ]
gap> List( [ PuncturedCode( RM ), ShortenedCode( RS, [ 1 .. 55 ] ), SubCode( RM, 9 ), UUVCode( BCH, BCH ) ], MinimumDistance );
[ 31, 33, 32, 17 ]
gap> WeightVecFFE( MinimumDistanceCodeword( BCH ) );
17

# The families are proved from the matrix, so a wrong bound on one does no harm.
gap> C := BCHCode( 255, 19, GF(2) );; C!.provedByMinDist := MINDIST.OfFamily( MINDIST.Exactly( 25 ) );;
gap> List( [ ExtendedCode( C ), PuncturedCode( C ), C ], MinimumDistance );
[ 20, 18, 19 ]

# What hides their structure, or is too long, rests on the construction.
gap> List( [ PermutedCode( ReedMullerCode( 4, 9 ), (1,100,7) ), HammingCode( 10 ) ], C -> MINDIST.Trusted( C ).lower );
[ 32, 3 ]

# Every rule against the search, which trusts none of them.
gap> Holds := function( C )
>   local proved, found;
>   proved := MINDIST.Proved( C );
>   found := MinDist( C );
>   if found.dimension = 0 then
>     return proved.upper > WordLength( C );
>   fi;
>   return proved.lower <= found.distance and found.distance <= proved.upper;
> end;;
gap> codes := [];;
gap> for m in [ 1 .. 5 ] do Append( codes, List( [ 0 .. m ], r -> ReedMullerCode( r, m ) ) ); od;
gap> Append( codes, [ ReedMullerCode( 4, 1 ), HammingCode( 2, GF(4) ), HammingCode( 3, GF(3) ), HammingCode( 4 ) ] );
gap> Append( codes, [ RepetitionCode( 5, GF(3) ), RepetitionCode( 1, GF(2) ), WholeSpaceCode( 4, GF(4) ) ] );
gap> for q in [ 4, 5, 7, 8, 9 ] do
>   Append( codes, List( [ 2 .. q - 1 ], d -> ReedSolomonCode( q - 1, d ) ) );
>   Append( codes, List( [ 3 .. q ], d -> ExtendedReedSolomonCode( q, d ) ) );
>   Append( codes, List( Filtered( [ 1 .. q ], k -> IsOddInt( k ) or IsEvenInt( q ) ),
>                        k -> CyclicMDSCode( SmallestRootInt( q ), LogInt( q, SmallestRootInt( q ) ), k ) ) );
> od;
gap> for shape in [ [ 15, 2 ], [ 21, 2 ], [ 23, 2 ], [ 31, 2 ], [ 45, 2 ], [ 63, 2 ], [ 8, 3 ], [ 13, 3 ], [ 26, 3 ], [ 15, 4 ] ] do
>   for first in [ 0 .. 2 ] do
>     Append( codes, List( [ 2 .. QuoInt( shape[ 1 ], 5 ) + 1 ], d -> BCHCode( shape[ 1 ], first, d, shape[ 2 ] ) ) );
>   od;
> od;
gap> Filtered( codes, C -> not Holds( C ) or not IsBound( C!.provedByMinDist ) );
[  ]
gap> source := RandomSource( IsMersenneTwister, 1 );;
gap> small := Filtered( codes, C -> WordLength( C ) in [ 4 .. 16 ] and Dimension( C ) in [ 2 .. WordLength( C ) - 1 ] );;
gap> for i in [ 1 .. 30 ] do
>   Add( small, GeneratorMatCode( RandomMat( source, 4, 9, GF( 2 + i mod 2 ) ), GF( 2 + i mod 2 ) ) );
>   MinimumDistance( small[ Length( small ) ] );
> od;
gap> Derived := function( C )
>   local other, places, derived;
>   other := Random( source, Filtered( small, D -> LeftActingDomain( D ) = LeftActingDomain( C ) ) );
>   places := Set( [ 1, 2 ], i -> Random( source, 1, WordLength( C ) ) );
>   derived := [ DualCode( C ), ExtendedCode( C ), ExtendedCode( C, 2 ), PuncturedCode( C, places ), SubCode( C ),
>                ShortenedCode( C, places ), PermutedCode( C, (1,3,2) ), DirectSumCode( C, other ), UUVCode( C, other ) ];
>   if Size( LeftActingDomain( C ) ) = 2 then
>     Append( derived, [ EvenWeightSubcode( C ), ExpurgatedCode( C, [ Codeword( GeneratorMat( C )[ 1 ] ) ] ) ] );
>   fi;
>   if Dimension( C ) * Dimension( other ) <= 9 then
>     Add( derived, DirectProductCode( C, other ) );
>   fi;
>   return derived;
> end;;
gap> Filtered( Concatenation( List( small, Derived ) ), C -> not Holds( C ) );
[  ]
