# MinimumDistance in a loop over fresh codes, before and after MinDist is loaded.
Randomly := function( n, k, count )
  return [ Concatenation( "[", String( n ), ",", String( k ), "]" ), function()
    Reset( GlobalMersenneTwister, 1 );
    return List( [ 1 .. count ], i -> GeneratorMatCode( RandomMat( k, n, GF(2) ), GF(2) ) );
  end ];
end;
cases := [ Randomly( 8, 4, 2000 ), Randomly( 12, 6, 1000 ), Randomly( 16, 8, 1000 ), Randomly( 24, 12, 300 ),
           Randomly( 32, 16, 30 ), [ "ReedMullerCode(4,9)", {} -> [ ReedMullerCode( 4, 9 ) ] ],
           [ "BCHCode(255,17)", {} -> [ BCHCode( 255, 17, GF(2) ) ] ] ];
Microseconds := case -> Minimum( List( [ 1 .. 3 ], function( round )
  local codes;
  codes := case[ 2 ]();
  GASMAN( "collect" );
  return Seconds( {} -> List( codes, MinimumDistance ) ) * 1.e6 / Length( codes );
end ) );
Tenths := x -> Concatenation( String( Int( x + 0.05 ) ), ".", String( Int( 10 * x + 0.5 ) mod 10 ) );
before := List( cases, Microseconds );
if LoadPackage( "MinDist" ) = true then
  for i in [ 1 .. Length( cases ) ] do
    after := Microseconds( cases[ i ] );
    Print( "| ", cases[ i ][ 1 ], " | GAP, against GUAVA | ", Tenths( before[ i ] ), " | ", Tenths( after ),
           " | ", Tenths( before[ i ] / after ), " |\n" );
  od;
fi;
