# Run by `make demo`: GUAVA's MinimumDistance, before and after MinDist is loaded.
LoadPackage( "guava", false );

Show := function( who, n, k )
  local C, start, d;
  C := GeneratorMatCode( RandomMat( RandomSource( IsMersenneTwister, 1 ), k, n, GF(2) ), GF(2) );
  start := NanosecondsSinceEpoch();
  d := MinimumDistance( C );
  Print( who, ": a random [", n, ",", k, "] code has minimum distance ", d, " (",
         QuoInt( NanosecondsSinceEpoch() - start, 1000 ) / 1000., " ms)\n" );
end;

Show( "GUAVA  ", 78, 26 );
if LoadPackage( "MinDist", false ) <> true then
  Error( "MinDist could not be loaded" );
fi;
Show( "MinDist", 78, 26 );
Show( "MinDist", 150, 50 );
QUIT;
