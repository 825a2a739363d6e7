# Seeded CSS codes against GAP's own subspaces.
gap> source := RandomSource( IsMersenneTwister, 1 );;
gap> Agrees := function( n, q )
>   local hx, kernel, hz, logicals, result;
>   hx := List( [ 1, 2 ], i -> Concatenation( [ Z(q) ], List( [ 2 .. n ], j -> Random( source, AsList( GF(q) ) ) ) ) );
>   kernel := VectorSpace( GF(q), NullspaceMat( TransposedMat( hx ) ) );
>   hz := List( [ 1, 2 ], i -> Random( source, AsList( kernel ) ) );
>   logicals := Difference( AsSet( kernel ), AsSet( Subspace( kernel, hz ) ) );
>   result := MinDistCSS( hx, hz, rec( sector := "z", field := q ) );
>   return result.distance = Minimum( List( logicals, WeightVecFFE ) ) and result.word in logicals
>     and MinDistWords( rec( hx := hz, hz := hx ), rec( sector := "x", field := q, maxWeight := n ) )
>       = Set( logicals, word -> Concatenation( word, 0 * word ) );
> end;;
gap> ForAll( [ 2, 3, 4, 5 ], q -> ForAll( [ 5, 6 ], n -> Agrees( n, q ) ) );
true

# The five-qudit code in both column orders, a gauge group, and an additive code.
gap> S := List( [ 0 .. 3 ], i -> Permuted( [ 1, 0, 0, 1, 0, -1, -1, 0, 0, 0 ], PermList( Concatenation( [ 3 .. 10 ], [ 1, 2 ] ) )^i ) );;
gap> MinDistStabilizer( S * Z(7)^0, rec( interleaved := true ) ).distance;
3
gap> gauge := rec( hx := [ [ 1, 1, 0, 0 ], [ 0, 0, 1, 1 ] ], hz := [ [ 1, 0, 1, 0 ], [ 0, 1, 0, 1 ] ] );;
gap> List( [ 2, 3 ], d -> MinDistAtLeast( gauge, d, rec( subsystem := true ) ).atLeast );
[ true, false ]
gap> MinDist( rec( additive := [ [ Z(4)^0, Z(4)^0, Z(4) ], [ Z(4), Z(4)^2, Z(4) ] ] ) ).word = [ Z(4)^2, Z(4), 0 * Z(4) ];
true
gap> MinDistCSS( gauge.hx, gauge.hz );
Error, MinDist: row 1 of Hx and row 1 of Hz do not commute
gap> MinDistCSS( gauge.hx, [ [ 1, 1 ] ] );
Error, MinDist: HX has length 4, and HZ has length 2
gap> MinDistStabilizer( [ [ 1, 0, 1 ] ] );
Error, MinDist: the rows (X|Z) must all have one even length
gap> MinDist( [ [ 1, 1 ] ], rec( sector := "x" ) );
Error, MinDist: there is no option sector
