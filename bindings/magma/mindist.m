// The exact minimum distance of a linear code, through the mindist command. Attach("mindist.m") loads it.

// The text that is sent, and the marks by which the answer is read.
// Pipe raises an error on any status but 0, and a stopped search, which prints its bounds, has status 3.
COMMAND := "%o --json --quiet %o || test $? -eq 3";
REQUEST := "{\"q\": %o, \"generator\": [%o]}";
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

intrinsic MinDistBounds(C::CodeLinFld : Program := "mindist", Arguments := "") -> RngIntElt, RngIntElt, ModTupFldElt
{Proven lower and upper bounds on the minimum distance of C, and a word that attains the upper one, or else the zero
word. Arguments go to the command, as in "--time-limit 60".}
    F := Alphabet(C);
    require #F le 256 : "The field must have at most 256 elements";
    if Dimension(C) eq 0 then
        return Length(C), Length(C), C ! 0;
    end if;
    elements := NumberedElements(F);
    rows := [Sprintf(ROW, Join([IntegerToString(Position(elements, x) - 1) : x in Eltseq(row)], SEPARATOR))
             : row in Rows(GeneratorMatrix(C))];
    answer := Pipe(Sprintf(COMMAND, Program, Arguments), Sprintf(REQUEST, #F, Join(rows, SEPARATOR)));
    word := C ! 0;
    if Position(answer, WORD_MARKS[1]) ne 0 then
        word := C ! [elements[StringToInteger(number) + 1] : number in Split(Between(answer, WORD_MARKS), SEPARATOR)];
    end if;
    return StringToInteger(Between(answer, LOWER_MARKS)), StringToInteger(Between(answer, UPPER_MARKS)), word;
end intrinsic;

intrinsic MinDist(C::CodeLinFld : Program := "mindist", Arguments := "") -> RngIntElt, ModTupFldElt
{The minimum distance of C, and a word of that weight. Arguments go to the command, as in "--threads 4".}
    lower, upper, word := MinDistBounds(C : Program := Program, Arguments := Arguments);
    require lower eq upper : Sprintf("Only %o <= d <= %o is proved; MinDistBounds returns such bounds", lower, upper);
    return upper, word;
end intrinsic;
