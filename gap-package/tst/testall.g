if LoadPackage( "MinDist" ) <> true then
  Error( "MinDist could not be loaded" );
fi;
TestDirectory( DirectoriesPackageLibrary( "MinDist", "tst" ),
  rec( exitGAP := true, testOptions := rec( compareFunction := "uptowhitespace" ) ) );
FORCE_QUIT_GAP( 1 );
