// The exact minimum distance of a linear code, through the mindist command. Attach("mindist.m") loads it.

// The text that is sent, and the marks by which the answer is read.
COMMAND := "%o --json --quiet %o";
REQUEST := "{\"q\": %o, \"generator\": [%o]}";
ROW := "[%o]";
SEPARATOR := ",";
DISTANCE_MARKS := ["\"distance\":", ","];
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

intrinsic MinDist(C::CodeLinFld : Program := "mindist", Arguments := "") -> RngIntElt, ModTupFldElt
{The minimum distance of C, and a word of that weight. Arguments go to the command, as in "--threads 4".}
    F := Alphabet(C);
    require #F le 256 : "The field must have at most 256 elements";
    if Dimension(C) eq 0 then
        return Length(C), C ! 0;
    end if;
    elements := NumberedElements(F);
    rows := [Sprintf(ROW, Join([IntegerToString(Position(elements, x) - 1) : x in Eltseq(row)], SEPARATOR))
             : row in Rows(GeneratorMatrix(C))];
    // Pipe raises an error if the command fails or is stopped.
    answer := Pipe(Sprintf(COMMAND, Program, Arguments), Sprintf(REQUEST, #F, Join(rows, SEPARATOR)));
    distance := Between(answer, DISTANCE_MARKS);
    require distance ne "null" : "The command gave bounds only";
    word := C ! [elements[StringToInteger(number) + 1] : number in Split(Between(answer, WORD_MARKS), SEPARATOR)];
    return StringToInteger(distance), word;
end intrinsic;
