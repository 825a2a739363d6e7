# Candidates a second that GAP screens on one thread, of the quasi-cyclic ones of loops.c.
LoadPackage( "MinDist" );;
Candidate := function( F, k, size )
  local firsts, Entry;
  firsts := List( [ 1 .. k / size ], i -> RandomMat( k / size, size, F ) );
  Entry := { i, j } -> firsts[ QuoInt( i, size ) + 1 ][ QuoInt( j, size ) + 1 ][ ( j - i ) mod size + 1 ];
  return ImmutableMatrix( F, ListN( IdentityMat( k, F ), [ 0 .. k - 1 ],
    { unit, i } -> Concatenation( unit, List( [ 0 .. k - 1 ], j -> Entry( i, j ) ) ) ) );
end;;
codes := [ ];; options := rec();; shape := [ ];;
for shape in [ [ 2, 50, 50, 18 ], [ 2, 50, 25, 16 ], [ 3, 30, 30, 18 ], [ 3, 30, 15, 15 ] ] do
  codes := List( [ 1 .. 3000 ], i -> Candidate( GF( shape[ 1 ] ), shape[ 2 ], shape[ 3 ] ) );
  options := rec( threads := 1, field := GF( shape[ 1 ] ) );
  taken := Seconds( {} -> ValueGlobal( "MinDistAtLeastEach" )( codes, shape[ 4 ], options ) );
  Print( "| [", 2 * shape[ 2 ], ",", shape[ 2 ], "] over GF(", shape[ 1 ], ") | ", shape[ 3 ], " | ", shape[ 4 ], " | ",
         Int( Length( codes ) / taken ), " |\n" );
od;
