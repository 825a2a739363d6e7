if LoadPackage( "AutoDoc" ) <> true then
  Error( "the manual needs the AutoDoc package" );
fi;
AutoDoc( rec( autodoc := rec( files := [ "doc/introduction.autodoc" ] ),
              scaffold := rec( TitlePage := rec( Author := [ "The MinDist developers" ] ) ),
              extract_examples := true )
         : nopdf := Filename( DirectoriesSystemPrograms(), "pdflatex" ) = fail );
QUIT;
