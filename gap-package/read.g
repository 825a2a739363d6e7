ReadPackage( "MinDist", "gap/call.gi" );
ReadPackage( "MinDist", "gap/mindist.gi" );
ReadPackage( "MinDist", "gap/guava.gi" );
