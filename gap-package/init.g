if not LoadKernelExtension( "mindist" ) then
  Error( "MinDist: the kernel extension could not be loaded; run ./configure && make in its folder" );
fi;

ReadPackage( "MinDist", "gap/mindist.gd" );
