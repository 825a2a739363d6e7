# MinimumWeightWords in a loop over fresh codes, before and after MinDist is loaded.
cases := [
  rec( name := "RepetitionCode(5)", count := 300, make := {} -> RepetitionCode( 5, GF(2) ) ),
  rec( name := "HammingCode(2,GF(3))", count := 300, make := {} -> HammingCode( 2, GF(3) ) ),
  rec( name := "HammingCode(3)", count := 300, make := {} -> HammingCode( 3, GF(2) ) ),
  rec( name := "BinaryGolayCode()", count := 10, make := BinaryGolayCode ),
  rec( name := "SimplexCode(5,GF(3))", count := 3, make := {} -> SimplexCode( 5, GF(3) ) ),
  rec( name := "ReedSolomonCode(7,5)", count := 10, make := {} -> ReedSolomonCode( 7, 5 ) ),
  rec( name := "ReedMullerCode(1,6)", count := 10, make := {} -> ReedMullerCode( 1, 6 ) ),
  rec( name := "ReedMullerCode(1,11)", count := 1, make := {} -> ReedMullerCode( 1, 11 ) ) ];
Microseconds := case -> Minimum( List( [ 1 .. 9 ], function( round )
  local codes;
  codes := List( [ 1 .. case.count ], i -> case.make() );
  GASMAN( "collect" );
  return Seconds( {} -> List( codes, MinimumWeightWords ) ) * 1.e6 / case.count;
end ) );
before := List( cases, Microseconds );
if LoadPackage( "MinDist" ) = true then
  for i in [ 1 .. Length( cases ) ] do
    after := Microseconds( cases[ i ] );
    Print( "| ", cases[ i ].name, " | ", Int( before[ i ] ), " | ", Int( after ), " | ",
           Round( 10. * before[ i ] / after ) / 10., " |\n" );
  od;
fi;
