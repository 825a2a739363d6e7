ReadPackage( "MinDist", "gap/input.gi" );
ReadPackage( "MinDist", "gap/sparse.gi" );
ReadPackage( "MinDist", "gap/call.gi" );
ReadPackage( "MinDist", "gap/mindist.gi" );
ReadPackage( "MinDist", "gap/quantum.gi" );
ReadPackage( "MinDist", "gap/proved.gi" );
ReadPackage( "MinDist", "gap/guava.gi" );
