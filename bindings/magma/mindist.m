// The exact minimum distance of a linear, an additive or a quantum code, through the mindist command. Attach("mindist.m") loads it.

// The text that is sent, and the marks by which the answer is read.
// Pipe raises an error on any status but 0, and a stopped search, which prints its bounds, has status 3.
COMMAND := "%o --json --quiet %o || test $? -eq 3";
REQUEST := "{\"q\": %o, \"generator\": [%o]}";
CSS_REQUEST := "{\"q\": %o, \"hx\": [%o], \"hz\": [%o]}";
STABILIZER_OPTION := "--stabilizer ";
ADDITIVE_OPTION := "--additive ";
ROW := "[%o]";
SEPARATOR := ",";
LOWER_MARKS := ["\"lower\":", ","];
UPPER_MARKS := ["\"upper\":", ","];
WORD_MARKS := ["\"word\":[", "]"];

// The elements of F in the order of the command's numbers, whose base-p digits are coefficients in a root of
// the Conway polynomial. Any root will do, since the answer is read back through the same one.
function NumberedElements(F)
    p := Characteristic(F);
    if #F eq p then
        return [F ! number : number in [0 .. p - 1]];
    end if;
    root := Roots(ConwayPolynomial(p, Ilog(p, #F)), F)[1][1];
    return [&+[F | digits[i] * root^(i - 1) : i in [1 .. #digits]] where digits is Intseq(number, p)
            : number in [0 .. #F - 1]];
end function;

function Between(text, marks)
    start := Position(text, marks[1]);
    error if start eq 0, "mindist gave an unexpected answer:", text;
    rest := text[start + #marks[1] .. #text];
    return rest[1 .. Position(rest, marks[2]) - 1];
end function;

function RowsText(M)
    elements := NumberedElements(BaseRing(M));
    return Join([Strings() | Sprintf(ROW, Join([IntegerToString(Position(elements, x) - 1) : x in Eltseq(row)], SEPARATOR))
                 : row in Rows(M)], SEPARATOR);
end function;

// The bounds, and the entries in F of a word of this length, which are zero if there is none.
function Ask(request, F, length, Program, Arguments)
    answer := Pipe(Sprintf(COMMAND, Program, Arguments), request);
    entries := [F | 0 : j in [1 .. length]];
    if Position(answer, WORD_MARKS[1]) ne 0 then
        elements := NumberedElements(F);
        entries := [elements[StringToInteger(number) + 1] : number in Split(Between(answer, WORD_MARKS), SEPARATOR)];
    end if;
    return StringToInteger(Between(answer, LOWER_MARKS)), StringToInteger(Between(answer, UPPER_MARKS)), entries;
end function;

// The same for the rows of M, where only the exact distance will do.
function Distance(request, M, Program, Arguments)
    lower, upper, entries := Ask(request, BaseRing(M), Ncols(M), Program, Arguments);
    error if lower ne upper, Sprintf("Only %o <= d <= %o is proved", lower, upper);
    return upper, Vector(entries);
end function;

intrinsic MinDistBounds(C::CodeLinFld : Program := "mindist", Arguments := "") -> RngIntElt, RngIntElt, ModTupFldElt
{Proven lower and upper bounds on the minimum distance of C, and a word that attains the upper one, or else the zero
word. Arguments go to the command, as in "--time-limit 60".}
    F := Alphabet(C);
    require #F le 256 : "The field must have at most 256 elements";
    if Dimension(C) eq 0 then
        return Length(C), Length(C), C ! 0;
    end if;
    lower, upper, entries := Ask(Sprintf(REQUEST, #F, RowsText(GeneratorMatrix(C))), F, Length(C), Program, Arguments);
    return lower, upper, C ! entries;
end intrinsic;

intrinsic MinDist(C::CodeLinFld : Program := "mindist", Arguments := "") -> RngIntElt, ModTupFldElt
{The minimum distance of C, and a word of that weight. Arguments go to the command, as in "--threads 4".}
    lower, upper, word := MinDistBounds(C : Program := Program, Arguments := Arguments);
    require lower eq upper : Sprintf("Only %o <= d <= %o is proved; MinDistBounds returns such bounds", lower, upper);
    return upper, word;
end intrinsic;

intrinsic MinDistCSS(HX::Mtrx, HZ::Mtrx : Program := "mindist", Arguments := "") -> RngIntElt, ModTupFldElt
{The distance of the CSS code with these checks, and the X or Z part of a logical operator of that weight. Arguments go
to the command, as in "--sector z" or "--subsystem".}
    require BaseRing(HX) cmpeq BaseRing(HZ) : "The matrices must be over one field";
    return Distance(Sprintf(CSS_REQUEST, #BaseRing(HX), RowsText(HX), RowsText(HZ)), HX, Program, Arguments);
end intrinsic;

intrinsic MinDistStabilizer(S::Mtrx : Program := "mindist", Arguments := "") -> RngIntElt, ModTupFldElt
{The distance of the stabilizer code whose generators are the rows (X|Z) of S, and a logical operator of that weight.}
    return Distance(Sprintf(REQUEST, #BaseRing(S), RowsText(S)), S, Program, STABILIZER_OPTION cat Arguments);
end intrinsic;

intrinsic MinDist(Q::CodeQuantum : Program := "mindist", Arguments := "") -> RngIntElt, ModTupFldElt
{The minimum distance of Q, and a logical operator of that weight in the extended format.}
    return MinDistStabilizer(StabilizerMatrix(Q : ExtendedFormat := true) : Program := Program, Arguments := Arguments);
end intrinsic;

intrinsic MinDist(C::CodeAdd : Program := "mindist", Arguments := "") -> RngIntElt, ModTupFldElt
{The minimum distance of a GF(2)-additive code over GF(4), and a word of that weight.}
    require #Alphabet(C) eq 4 and #CoefficientField(C) eq 2 : "The code must be over GF(4), with coefficients in GF(2)";
    G := GeneratorMatrix(C);
    return Distance(Sprintf(REQUEST, 4, RowsText(G)), G, Program, ADDITIVE_OPTION cat Arguments);
end intrinsic;
