# Seeded sparse matrices against the same as lists, by GAP's own words.
gap> source := RandomSource( IsMersenneTwister, 1 );;
gap> Sparse := matrix -> rec( ncols := Length( matrix[ 1 ] ),
>   indices := List( matrix, row -> Reversed( PositionsProperty( row, x -> not IsZero( x ) ) ) ),
>   entries := List( matrix, row -> Reversed( Filtered( row, x -> not IsZero( x ) ) ) ) );;
gap> Agrees := function( q )
>   local H, words, options;
>   H := List( [ 1 .. 5 ], i -> List( [ 1 .. 8 ], j -> Random( source, AsList( GF(q) ) ) * Random( source, [ 0, 1 ] ) ) );
>   words := Difference( AsSet( VectorSpace( GF(q), NullspaceMat( TransposedMat( H ) ) ) ), [ 0 * H[ 1 ] ] );
>   options := rec( field := q, parityCheck := true, algorithm := "clusters", maxWeight := 8 );
>   return MinDistWords( Sparse( H ), options ) = words
>     and MinDistWeightDistribution( Sparse( H ), rec( field := q ) ) = MinDistWeightDistribution( H, rec( field := q ) );
> end;;
gap> ForAll( [ 2, 2, 2, 3, 3, 4, 4, 5 ], Agrees );
true

# Either half of a CSS code, and stabilizers in both column orders.
gap> H := CheckMat( HammingCode( 3 ) );;
gap> List( [ [ H, Sparse( H ) ], [ Sparse( H ), H ], [ Sparse( H ), [] ] ], pair -> MinDistCSS( pair[ 1 ], pair[ 2 ], rec( sector := "z" ) ).distance );
[ 3, 3, 3 ]
gap> S := Z(7)^0 * List( [ 0 .. 3 ], i -> Permuted( [ 1, 0, 0, 1, 0, -1, -1, 0, 0, 0 ], PermList( Concatenation( [ 3 .. 10 ], [ 1, 2 ] ) )^i ) );;
gap> MinDistWords( rec( stabilizer := Sparse( S ) ), rec( interleaved := true ) ) = MinDistWords( rec( stabilizer := S ), rec( interleaved := true ) );
true

# Large checks as vectors are passed on sparsely: two rings, of lengths 1000 and 1100.
gap> Rings := function( field )
>   local H, i;
>   H := NullMat( 2100, 2100, field );
>   for i in [ 1 .. 2100 ] do
>     H[ i ][ i ] := One( field );
>     H[ i ][ i^PermList( Concatenation( [ 2 .. 1000 ], [ 1 ], [ 1002 .. 2100 ], [ 1001 ] ) ) ] := -One( field );
>     ConvertToVectorRep( H[ i ], Size( field ) );
>   od;
>   return MinDist( H, rec( parityCheck := true ) );
> end;;
gap> List( List( [ GF(2), GF(3) ], Rings ), result -> [ result.dimension, result.distance ] );
[ [ 2, 1000 ], [ 2, 1000 ] ]

# Slips.
gap> MinDist( rec( ncols := 3, indices := [ [ 1, 4 ] ] ) );
Error, MinDist: the indices of row 1 must be a list within [ 1 .. 3 ]
gap> MinDist( rec( ncols := 3, indices := [ [ 1, 1 ] ] ) );
Error, MinDist: row 1, column 1 has two entries
gap> MinDist( rec( ncols := 3, indices := [ [ 1, 2 ] ], entries := [ [ 1 ] ] ) );
Error, MinDist: row 1 must have one entry for each of its indices
gap> MinDist( rec( ncols := 3, indices := [ [ 1, 2 ] ], entries := [ [ 1, Z(3) ] ] ), rec( field := 2 ) );
Error, MinDist: the entry in row 1, column 2 is not in the field
gap> MinDistCSS( H, rec( ncols := 3, indices := [] ) );
Error, MinDist: HX has length 7, and HZ has length 3
gap> MinDist( rec( ncols := 3, indices := [] ) ).dimension;
0
