if LoadPackage( "AutoDoc" ) <> true then
  Error( "the manual needs the AutoDoc package" );
fi;
AutoDoc( rec( autodoc := rec( files := [ "doc/introduction.autodoc" ] ),
              scaffold := true,
              extract_examples := true )
         : nopdf := Filename( DirectoriesSystemPrograms(), "pdflatex" ) = fail );
QUIT;
