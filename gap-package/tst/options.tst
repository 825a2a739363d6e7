gap> QR47 := {} -> GeneratorPolCode( Factors( Indeterminate( GF(2) )^47 - 1 )[ 2 ], 47, GF(2) );;

gap> C := QR47();;
gap> Set( [ "auto", "bz", "basic", "optimized", "stack", "saved", "saved-unrolled" ],
>         name -> MinDist( C, rec( algorithm := name, kernel := "portable", savedRows := 2 ) ).distance );
[ 11 ]
gap> MinDist( CheckMat( C ), rec( parityCheck := true, automorphisms := Group( PermList( ( [ 1 .. 47 ] mod 47 ) + 1 ) ) ) ).distance;
11
gap> result := MinDist( C, rec( lowerBound := 11 ) );; [ result.distance, result.assumed, HasMinimumDistance( C ) ];
[ 11, true, false ]
gap> seen := [];; Sum( MinDistForEachWord( C, function( word ) Add( seen, word ); end ) );
4324
gap> Set( seen ) = MinDistWords( C );
true
gap> MinDistWeightDistribution( [ List( [ 1 .. 100 ], i -> 1 ) ], rec( parityCheck := true ) )[ 51 ] = Binomial( 100, 50 );
true

# A stop gives bounds, and a checkpoint keeps them.
gap> large := RandomMat( RandomSource( IsMersenneTwister, 1 ), 150, 300, GF(2) );;
gap> file := Filename( DirectoryTemporary(), "run" );;
gap> first := MinDist( large, rec( timeLimit := 3/10, checkpoint := file ) );;
gap> [ first.distance, first.stopped, first.lower < first.upper, WeightVecFFE( first.word ) = first.upper ];
[ fail, true, true, true ]
gap> second := MinDist( large, rec( timeLimit := 0.1, checkpoint := file ) );;
gap> [ second.lower >= first.lower, first.resumed, second.resumed ];
[ true, false, true ]
gap> counted := Filename( DirectoryTemporary(), "count" );;
gap> List( [ 1, 2 ], i -> Sum( MinDistCount( C, rec( checkpoint := counted ) ) ) );
[ 4324, 4324 ]
gap> MinDistAtLeast( large, 25, rec( timeLimit := 0.05 ) ).atLeast;
fail
gap> result := MinDistEstimate( large{ [ 1 .. 30 ] }{ [ 1 .. 90 ] } );;
gap> IsSortedList( [ result.leastSeconds, result.seconds, result.mostSeconds ] ) and result.seconds < 10.;
true

# A count goes on from its snapshot, as it does after Ctrl-C and `return;`. The limit doubles until the count ends.
gap> M := RandomMat( RandomSource( IsMersenneTwister, 2 ), 60, 120, GF(2) );;
gap> input := MINDIST.FromArguments( M, [ rec( timeLimit := 1/1000, threads := 1 ) ] );;
gap> repeat
>   answer := MINDIST.Run( input, rec( kind := MINDIST.questions.count, amount := 18, mayStop := true ) );
>   if IsBound( answer.snapshot ) then input.options.resume := answer.snapshot; fi;
>   input.options.timeLimit := 2 * input.options.timeLimit;
> until answer.status >= 0;
gap> [ IsBound( input.options.resume ), answer.counts = MinDistCount( M, rec( maxWeight := 18 ) ) ];
[ true, true ]

# Errors name their causes.
gap> MinDist( C, rec( thread := 1 ) );
Error, MinDist: there is no option thread
gap> MinDist( C, rec( threads := -1 ) );
Error, MinDist: threads must be a small non-negative integer
gap> MinDist( C, rec( automorphisms := [ (1,2) ] ) );
Error, MinDist: permutation 1 does not map the code to itself
gap> MinDist( [ [ 1, 0 ], [ 1 ] ] );
Error, MinDist: row 2 is not a list of length 2
gap> MinDist( [ [ Z(4), Z(8) ] ], rec( field := 4 ) );
Error, MinDist: the entry in row 1, column 2 is not in the field
gap> MinDist( [ [ 1, 2 ] ] );
Error, MinDist: the entries do not name a field; give the option field
gap> MinDist( [ [ 1, 2 ] ], rec( field := 6 ) );
Error, MinDist: the field size 6 is not a prime power up to 65536
gap> MinDistWords( C, rec( memory := 10000 ) );
Error, MinDist: a list of 4324 words would pass the memory budget; use MinDist\
Count or MinDistForEachWord, or raise the option memory
gap> MinDistForEachWord( C, function( word ) Error( "enough" ); end );
Error, enough
Error, MinDist: the search was cancelled

# A target ends the search for an upper bound.
gap> result := MinDistUpperBound( RandomLinearCode( 200, 100, GF(2) ), 2^30, rec( target := 30 ) );;
gap> [ result.upper <= 30, result.lower < result.upper, IsFloat( result.foundAfter ), IsInt( result.timesMetAgain ) ];
[ true, true, true, true ]
