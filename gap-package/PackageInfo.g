# GAP wants web addresses of every package. This one is not published at any yet,
# so it names the reserved domain .invalid, which can never resolve.
SetPackageInfo( rec(
  PackageName := "MinDist",
  Subtitle := "The exact minimum distance of a linear code",
  Version := "0.1.0",
  Date := "21/12/2026",
  License := "MIT OR Apache-2.0",
  Status := "dev",
  Persons := [],

  PackageWWWHome := "https://mindist.invalid/",
  README_URL := Concatenation( ~.PackageWWWHome, "README.md" ),
  PackageInfoURL := Concatenation( ~.PackageWWWHome, "PackageInfo.g" ),
  ArchiveURL := Concatenation( ~.PackageWWWHome, "mindist-", ~.Version ),
  ArchiveFormats := ".tar.gz",

  AbstractHTML := Concatenation(
    "Takes over GUAVA's minimum distance, minimum words and weight distribution ",
    "of linear codes over fields up to GF(65536), with a vectorised and threaded search." ),

  PackageDoc := rec(
    BookName := "MinDist",
    ArchiveURLSubset := [ "doc" ],
    HTMLStart := "doc/chap0.html",
    PDFFile := "doc/manual.pdf",
    SixFile := "doc/manual.six",
    LongTitle := ~.Subtitle ),

  Dependencies := rec(
    GAP := ">= 4.12",
    NeededOtherPackages := [ [ "GUAVA", ">= 3.15" ] ],
    SuggestedOtherPackages := [],
    ExternalConditions := [ "Rust 1.89 or later, and a C compiler" ] ),

  AvailabilityTest := function()
    if IsKernelExtensionAvailable( "mindist" ) then
      return true;
    fi;
    LogPackageLoadingMessage( PACKAGE_WARNING,
      "the kernel extension is not built: run ./configure && make in the package's folder" );
    return false;
  end,

  TestFile := "tst/testall.g",
  Keywords := [ "linear code", "minimum distance", "weight distribution" ] ) );
