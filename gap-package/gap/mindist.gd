#! @Chapter Functions
#! Each function takes a linear code or a matrix as <A>C</A>, and optionally a record of options
#! (<Ref Sect="Section_options"/>). It always computes afresh, and stores nothing in the code.

#! @Section Bounds
#! These functions return a record. <C>lower</C> and <C>upper</C> are proven bounds, and <C>distance</C> is
#! their value if they meet and otherwise <K>fail</K>. <C>word</C> is a codeword that attains <C>upper</C>, or
#! <K>fail</K> if there is none, as for the zero code. <C>dimension</C> is that of the code. <C>proof</C> says how the
#! lower bound was proved. <C>assumed</C> tells whether <C>lower</C> is only the option <C>lowerBound</C>,
#! <C>stopped</C> whether the time limit passed, and <C>resumed</C> whether the search went on from a checkpoint or
#! after an interrupt.

#! @Arguments C[, options]
#! @Returns a record
#! @Description
#! The minimum distance. The zero code has its length as its distance.
#! @BeginExampleSession
#! gap> result := MinDist( BinaryGolayCode(), rec( threads := 1 ) );;
#! gap> [ result.distance, WeightVecFFE( result.word ) ];
#! [ 7, 7 ]
#! gap> MinDist( [ [ 1, 0, 1, 1 ], [ 0, 1, 1, 2 ] ], rec( field := GF(3) ) ).distance;
#! 3
#! @EndExampleSession
DeclareGlobalFunction( "MinDist" );

#! @Arguments C, d[, options]
#! @Returns a record
#! @Description
#! Does only the work needed to tell whether the distance is at least <A>d</A>. The component <C>atLeast</C> is
#! <K>true</K>, or <K>false</K> with a lighter <C>word</C>, or <K>fail</K> after a stop.
#! @BeginExampleSession
#! gap> List( [ 7, 8 ], d -> MinDistAtLeast( BinaryGolayCode(), d ).atLeast );
#! [ true, false ]
#! @EndExampleSession
DeclareGlobalFunction( "MinDistAtLeast" );

#! @Arguments candidates, d[, options]
#! @Returns a list
#! @Description
#! For each code or matrix of a list or an iterator, whether its distance is at least <A>d</A>. The candidates are tested
#! side by side on all cores. With the option <C>leastDimension</C>, one of a smaller dimension fails too. The option
#! <C>timeLimit</C> holds for each candidate, and one that it stops gets <K>fail</K>. Compressed matrices are read fastest.
#! @BeginExampleSession
#! gap> MinDistAtLeastEach( List( [ 1 .. 4 ], r -> ReedMullerCode( r, 5 ) ), 8, rec( leastDimension := 10 ) );
#! [ false, true, false, false ]
#! @EndExampleSession
DeclareGlobalFunction( "MinDistAtLeastEach" );

#! @Arguments C, rounds[, options]
#! @Returns a record
#! @Description
#! Looks for a light word in <A>rounds</A> rounds of about a millisecond each. That gives an upper
#! bound only. The option <C>target</C> ends the search at a word of at most that weight. The word was found
#! <C>foundAfter</C> seconds into the search, and <C>timesMetAgain</C> further attempts reached its weight.
#! @BeginExampleSession
#! gap> result := MinDistUpperBound( ReedMullerCode( 3, 8 ), 20 );;
#! gap> [ result.upper, result.distance ];
#! [ 32, fail ]
#! @EndExampleSession
DeclareGlobalFunction( "MinDistUpperBound" );

#! @Arguments C[, options]
#! @Returns a record
#! @Description
#! The component <C>seconds</C> is a float that predicts the time of <Ref Func="MinDist"/>. <C>leastSeconds</C> and
#! <C>mostSeconds</C> give the likely range, and differ from it only if it is a rough guess.
DeclareGlobalFunction( "MinDistEstimate" );

#! @Arguments C, word[, options]
#! @Returns a record
#! @Description
#! The distance from <A>word</A> to the code. The component <C>word</C> is a nearest codeword.
#! @BeginExampleSession
#! gap> result := MinDistToWord( RepetitionCode( 5, GF(2) ), Codeword( "11010" ) );;
#! gap> [ result.distance, IntVecFFE( result.word ) ];
#! [ 2, [ 1, 1, 1, 1, 1 ] ]
#! @EndExampleSession
DeclareGlobalFunction( "MinDistToWord" );

#! @Section Words and counts
#! These functions take in the words of minimum weight, or all nonzero words up to the option
#! <C>maxWeight</C>. Every nonzero multiple of a word counts. A stop is an error, whose message has the counts of the
#! weights that were finished.

#! @Arguments C[, options]
#! @Returns a list of integers
#! @Description
#! The number of those words of each weight from 0 on, without holding them in memory.
#! @BeginExampleSession
#! gap> MinDistCount( BinaryGolayCode(), rec( maxWeight := 8 ) );
#! [ 0, 0, 0, 0, 0, 0, 0, 253, 506 ]
#! @EndExampleSession
DeclareGlobalFunction( "MinDistCount" );

#! @Arguments C[, options]
#! @Returns a set of vectors
#! @Description
#! The words themselves. A list that would pass the memory budget is refused with its size.
DeclareGlobalFunction( "MinDistWords" );

#! @Arguments C, func[, options]
#! @Returns a list of integers
#! @Description
#! Calls <A>func</A> once with each word, in no fixed order, and returns what <Ref Func="MinDistCount"/> does.
DeclareGlobalFunction( "MinDistForEachWord" );

#! @Arguments C[, options]
#! @Returns a list of integers
#! @Description
#! The number of words of each weight from 0 to the length. For a stabilizer code these are the elements of its
#! stabilizer group. The code must have a narrow trellis or very divisible weights, or else it or its dual must have at
#! most $2^{62}$ words.
DeclareGlobalFunction( "MinDistWeightDistribution" );

#! @Arguments C[, options]
#! @Returns a list of two lists
#! @Description
#! That distribution, and the one of the dual. The dual of a stabilizer group is its normalizer.
DeclareGlobalFunction( "MinDistWeightEnumerators" );

#! @Arguments C[, options]
#! @Returns a list of integers
#! @Description
#! The number of cosets whose lightest vectors have each weight, from 0 to the covering radius. The option <C>memory</C>
#! must hold a byte for each coset, or a little over two bits for a binary code.
#! @BeginExampleSession
#! gap> MinDistCosetLeaderWeights( ExtendedBinaryGolayCode() );
#! [ 1, 24, 276, 2024, 1771 ]
#! @EndExampleSession
DeclareGlobalFunction( "MinDistCosetLeaderWeights" );

#! @Section Codes by their polynomials
#! In place of a code, each function takes a string such as <C>"cyclic(n, g)"</C>, <C>"constacyclic(n, a, g)"</C>,
#! <C>"quasi_cyclic(m, f1, f2)"</C>, <C>"quasi_twisted(m, a, f1, f2)"</C> or <C>"bicycle(l, m, A, B)"</C>. Its field is the
#! option <C>field</C>, or GF(2), and <C>w</C> stands for <C>Z(q)</C>.
#!
#! For polynomials of GAP, give a record with the size <C>circulant</C> of the blocks and a list <C>polynomials</C>, or a list of
#! such lists for several generators. With a component <C>twist</C>, they are taken modulo $x^m$ less that constant.
#! @BeginExampleSession
#! gap> MinDist( "bicycle(12, 6, x^3 + y + y^2, y^3 + x + x^2)" ).distance;
#! 12
#! gap> x := Indeterminate( GF(2) );;
#! gap> MinDist( rec( circulant := 7, polynomials := [ x^3 + x + 1, x^4 + x^3 + x^2 + 1 ] ) ).distance;
#! 7
#! @EndExampleSession

#! @Section Outer codes, punctured columns and Z4
#! The option <C>inside</C> is a linear code or a matrix, over the same field or an extension, that holds the code. That is
#! checked, and its distance is then proved too. <C>GoppaCode</C> and <C>AlternantCode</C> supply it themselves.
#!
#! The option <C>punctured</C> is a list of columns that are not sent. Words and all other options then refer to the code
#! without them. Sparse checks are still searched as they were given.
#!
#! A matrix over <C>ZmodnZ( 4 )</C>, or <C>rec( z4 := matrix )</C> with integers, generates a code over Z4. Its questions
#! are the distance, at-least and counts, and its <C>dimension</C> is the logarithm to base 2 of its size. The option
#! <C>metric</C> is <C>"lee"</C>, which is the default, <C>"hamming"</C> or <C>"euclidean"</C>.
#! @BeginExampleSession
#! gap> MinDist( BinaryGolayCode(), rec( punctured := [ 1 .. 3 ] ) ).distance;
#! 4
#! gap> octacode := rec( z4 := [ [ 1, 0, 0, 0, 3, 1, 2, 1 ], [ 0, 1, 0, 0, 1, 2, 3, 1 ],
#! >                             [ 0, 0, 1, 0, 3, 3, 3, 2 ], [ 0, 0, 0, 1, 2, 3, 1, 1 ] ] );;
#! gap> [ MinDist( octacode ).distance, MinDist( octacode, rec( metric := "euclidean" ) ).distance ];
#! [ 6, 8 ]
#! @EndExampleSession

#! @Section Quantum codes
#! The distance of a quantum code is the least weight of a logical operator, and its <C>dimension</C> is the number of
#! logical qudits. If that is 0, the distance is the least weight of a nonzero stabilizer. With the option
#! <C>subsystem := true</C> the rows are gauge generators, and the distance is the dressed one.
#!
#! For the other questions, pass <C>rec( hx := HX, hz := HZ )</C> or <C>rec( stabilizer := matrix )</C> as <A>C</A>.
#! Listed words are then (X|Z). <C>rec( additive := matrix )</C> is the additive code of all sums of rows over GF(4).

#! @Arguments HX, HZ[, options]
#! @Returns a record
#! @Description
#! What <Ref Func="MinDist"/> returns, for the CSS code with these checks. The distance is the lesser of dX and dZ, and
#! the component <C>sector</C> says which kind <C>word</C> is. The option <C>sector := "z"</C> asks for dZ alone: the
#! least weight in the kernel of <A>HX</A> outside the row space of <A>HZ</A>, which QDistRnd's <C>DistRandCSS</C>
#! bounds. <C>sector := "x"</C> asks for dX.
#! @BeginExampleSession
#! gap> H := CheckMat( HammingCode( 3 ) );;
#! gap> result := MinDistCSS( H, H, rec( sector := "z" ) );;
#! gap> [ result.dimension, result.distance, result.sector, WeightVecFFE( result.word ) ];
#! [ 1, 3, "z", 3 ]
#! @EndExampleSession
DeclareGlobalFunction( "MinDistCSS" );

#! @Arguments matrix[, options]
#! @Returns a record
#! @Description
#! The same for the stabilizer code whose generators are the rows (X|Z), over a field up to GF(16). The <C>word</C> is
#! (X|Z) too. Rows in the order x1 z1 x2 z2, as <C>DistRandStab</C> takes them, need <C>interleaved := true</C>.
#! @BeginExampleSession
#! gap> S := [ [ 1, 0, 0, 1, 0, 0, 1, 1, 0, 0 ], [ 0, 1, 0, 0, 1, 0, 0, 1, 1, 0 ],
#! >           [ 1, 0, 1, 0, 0, 0, 0, 0, 1, 1 ], [ 0, 1, 0, 1, 0, 1, 0, 0, 0, 1 ] ];;
#! gap> MinDistStabilizer( S ).distance;
#! 3
#! gap> MinDistCount( rec( stabilizer := S ) );
#! [ 0, 0, 0, 30 ]
#! @EndExampleSession
DeclareGlobalFunction( "MinDistStabilizer" );

#! @Section Logicals and subcodes
#! With the option <C>logicals</C>, a matrix, only the words count that have a nonzero product with some row of it. With
#! the option <C>outside</C>, a matrix or a linear code, only the words count that its rows do not generate. Each goes
#! with a linear code or with one sector of a CSS code, and is read over the field of that code. The logicals of the
#! sector <C>"x"</C> are Z operators, and the other way round. It is an error if no word is left.
#!
#! <Ref Func="MinDistToWord"/> and <Ref Func="MinDistWeightDistribution"/> refuse these options, and they cannot be in
#! <Ref Var="MinDistDefaults"/>. The distance, the bounds and the group that are stored in a code play no part.
#! @BeginExampleSession
#! gap> MinDist( ReedMullerCode( 1, 4 ), rec( outside := RepetitionCode( 16, GF(2) ) ) ).distance;
#! 8
#! gap> MinDist( [ [ 1, 1, 0, 0, 0 ], [ 0, 0, 1, 1, 1 ] ], rec( logicals := [ [ 0, 0, 0, 0, 1 ] ] ) ).distance;
#! 3
#! @EndExampleSession

#! @Section Sparse matrices
#! Any matrix may be a record with the length <C>ncols</C>, a list <C>indices</C> of the columns of each row, and
#! a list <C>entries</C> of the same shape unless they are all 1. Checks and stabilizers then stay sparse, so that
#! the code may be far longer than a list of vectors could be.
#! @BeginExampleSession
#! gap> ring := List( [ 1 .. 50000 ], i -> [ i, i mod 50000 + 1 ] );;
#! gap> MinDist( rec( ncols := 50000, indices := ring ), rec( parityCheck := true ) ).distance;
#! 50000
#! @EndExampleSession

#! @Section Options
#! @SectionLabel options
#! <List>
#! <Mark><C>threads</C>, <C>timeLimit</C>, <C>memory</C></Mark>
#! <Item>All cores, no limit in seconds, and $2^{30}$ bytes by default.</Item>
#! <Mark><C>field</C>, <C>parityCheck</C></Mark>
#! <Item>How to read a matrix. The default field is the least that holds the entries. Integers are multiples
#!   of the field's one.</Item>
#! <Mark><C>automorphisms</C>, <C>symmetry</C></Mark>
#! <Item>A group or a list of permutations that preserve the code. A false one is an error. The usual
#!   shifts, and much other symmetry, are found unaided. With <C>symmetry := false</C> none are used.</Item>
#! <Mark><C>lowerBound</C></Mark>
#! <Item>A bound that you vouch for: <Ref Func="MinDist"/> ends at a word of this weight.</Item>
#! <Mark><C>target</C></Mark>
#! <Item><Ref Func="MinDistUpperBound"/> ends at a word of at most this weight.</Item>
#! <Mark><C>checkpoint</C>, <C>checkpointInterval</C></Mark>
#! <Item>The file in which <Ref Func="MinDist"/>, <Ref Func="MinDistAtLeast"/> and <Ref Func="MinDistCount"/> save
#!   their progress and from which they resume, and the seconds between two saves (60).</Item>
#! <Mark><C>certificate</C></Mark>
#! <Item>The file that gets a certificate of the bounds, for the program <C>mindist-check</C>. The record of the bounds
#!   then has a <C>statement</C>: a paragraph for a paper, with the hash of that file. This option cannot be a default.</Item>
#! <Mark><C>algorithm</C></Mark>
#! <Item><C>"auto"</C>, one of its methods <C>"windows"</C>, <C>"clusters"</C> and <C>"trellis"</C>, <C>"bz"</C>,
#!   or for binary codes the baselines <C>"basic"</C>, <C>"optimized"</C>,
#!   <C>"stack"</C>, <C>"saved"</C> and <C>"saved-unrolled"</C>. The last two take <C>savedRows</C>,
#!   <C>unrolling</C> and <C>scalar</C>.</Item>
#! <Mark><C>kernel</C></Mark>
#! <Item><C>"auto"</C>, <C>"portable"</C>, <C>"sse"</C>, <C>"avx2"</C>, <C>"avx512"</C> or <C>"neon"</C>.</Item>
#! <Mark><C>seed</C></Mark>
#! <Item>Seeds the choice of windows. Distances and counts do not depend on it.</Item>
#! </List>

#! @Description
#! A record of options for every search, GUAVA's operations included, as in
#! <C>MinDistDefaults.threads := 4;</C>. It is empty at first.
DeclareGlobalName( "MinDistDefaults" );
BindGlobal( "MinDistDefaults", rec() );

#! @Description
#! Level 1 shows the progress of a search.
DeclareInfoClass( "InfoMinDist" );
