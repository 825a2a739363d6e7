# MinimumWeightWords in a loop over fresh codes, GUAVA's method and MinDist's in turns.
cases := [
  rec( name := "RepetitionCode(5)", count := 300, make := {} -> RepetitionCode( 5, GF(2) ) ),
  rec( name := "HammingCode(2,GF(3))", count := 300, make := {} -> HammingCode( 2, GF(3) ) ),
  rec( name := "HammingCode(3)", count := 300, make := {} -> HammingCode( 3, GF(2) ) ),
  rec( name := "BinaryGolayCode()", count := 10, make := BinaryGolayCode ),
  rec( name := "SimplexCode(5,GF(3))", count := 3, make := {} -> SimplexCode( 5, GF(3) ) ),
  rec( name := "ReedSolomonCode(7,5)", count := 10, make := {} -> ReedSolomonCode( 7, 5 ) ),
  rec( name := "ReedMullerCode(1,6)", count := 10, make := {} -> ReedMullerCode( 1, 6 ) ),
  rec( name := "ReedMullerCode(1,11)", count := 1, make := {} -> ReedMullerCode( 1, 11 ) ) ];
Microseconds := function( case, method )
  local codes;
  codes := List( [ 1 .. case.count ], i -> case.make() );
  GASMAN( "collect" );
  return Seconds( {} -> List( codes, method ) ) * 1.e6 / case.count;
end;
guava := ApplicableMethod( MinimumWeightWords, [ HammingCode( 3, GF(2) ) ] );
if LoadPackage( "MinDist" ) = true then
  for case in cases do
    rounds := List( [ 1 .. 5 ], round -> [ Microseconds( case, guava ), Microseconds( case, MinimumWeightWords ) ] );
    best := List( TransposedMat( rounds ), Minimum );
    Print( "| ", case.name, " | ", Int( best[ 1 ] ), " | ", Int( best[ 2 ] ), " | ",
           Round( 10. * best[ 1 ] / best[ 2 ] ) / 10., " |\n" );
  od;
fi;
