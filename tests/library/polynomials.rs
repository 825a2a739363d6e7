//! Codes that are written by their polynomials.

use mindist::read::{self, AnyCode, Options};
use mindist::{Code, Search};

use crate::certified::Certified;
use crate::oracle::{Random, Sample, check_answer, mul};

fn code_of(text: &str) -> AnyCode {
    read::from_reader(text.as_bytes(), &Options::new())
        .unwrap_or_else(|error| panic!("{text}: {error}"))
        .remove(0)
        .code
}

fn linear(text: &str) -> Code {
    let AnyCode::Linear(code) = code_of(text) else { panic!("{text} is no linear code") };
    code
}

#[test]
fn every_spelling_gives_the_golay_code() {
    let golay = Code::cyclic(2, 23, &[1, 1, 0, 0, 0, 1, 1, 1, 0, 1, 0, 1]).unwrap().generator_matrix();
    for text in [
        "cyclic(23, x^11 + x^9 + x^7 + x^6 + x^5 + x + 1)",
        "\u{feff}# Golay\r\n\r\ncyclic (23, 1 + X + X^5 + X^6 + X^7 + X^9 + X**11);\r\n",
        "g(x) = $x^{11} + x^9 + x^7 + x^6 + x^5 + x + 1$\ncyclic(23, g(x))",
        "cyclic(23, x¹¹ + x⁹ + x⁷ + x⁶ + x⁵ + x − 1)",
        "cyclic(23, 0o5343)",
        "cyclic(23, 0b101011100011)",
        "cyclic(23, [1, 1, 0, 0, 0, 1, 1, 1, 0, 1, 0, 1])",
        "q = 2\nh_1 = (x + 1)[101011100011]\nconstacyclic(23, 1, (x^23 - 1)/h_1)",
        "quasi_cyclic(23, x^-3 \\cdot [110001110101]^1)",
    ] {
        assert_eq!(linear(text).generator_matrix(), golay, "{text}");
    }
}

#[test]
fn quasi_twisted_codes_agree_with_their_shifted_rows() {
    let random = &mut Random(1);
    for _ in 0..150 {
        let (q, size, generators) =
            random.pick(&[(2, 11, 1), (2, 5, 2), (3, 7, 1), (3, 3, 2), (4, 5, 1), (5, 4, 1), (9, 3, 1)]);
        let (index, twist) = (1 + random.below(4), random.unit(q));
        let first_rows = Vec::from_iter((0..generators).map(|_| random.word(q, index * size)));
        let spelled =
            |row: &Vec<u8>| Vec::from_iter(row.chunks(size).map(|block| format!("{block:?}"))).join(", ");
        let text = format!(
            "q = {q}\nquasi_twisted({size}, [{twist}], {})",
            Vec::from_iter(first_rows.iter().map(spelled)).join("; ")
        );
        let shifted = |row: &Vec<u8>| {
            Some(
                row.chunks(size)
                    .flat_map(|block| [&[mul(q, twist, block[size - 1])], &block[..size - 1]].concat())
                    .collect(),
            )
        };
        let rows =
            first_rows.iter().flat_map(|row| std::iter::successors(Some(row.clone()), shifted).take(size));
        let (sample, code) = (Sample { q, n: index * size, rows: rows.collect() }, linear(&text));
        assert_eq!(code.generator_matrix(), sample.code().generator_matrix(), "{text}");
        check_answer(&Search::new(&code).certified_distance(), &sample.words(), text);
    }
}

#[test]
fn published_codes_have_their_distances() {
    let parameters = |text: &str| {
        let answer = match code_of(text) {
            AnyCode::Quantum(code) => Search::quantum(&code).distance(),
            _ => Search::new(&linear(text)).distance(),
        };
        answer.map(|answer| (answer.dimension().unwrap(), answer.distance().unwrap())).unwrap()
    };
    // Two codes of Bravyi and others, and the toric code on qutrits.
    assert_eq!(parameters("bicycle(12, 6, x^3 + y + y^2, y^3 + x + x^2)"), (12, 12));
    assert_eq!(parameters("z = xy\nbicycle(15, 3, x^9 + y + y^2, 1 + x^2 + z^7/y)"), (8, 10));
    assert_eq!(parameters("q = 3\nbicycle(5, 5, 1 - x, 1 - y)"), (2, 5));
    // The Hamming code over GF(4) is constacyclic, and so is a Reed-Solomon code over GF(289).
    assert_eq!(parameters("q = 4\nconstacyclic(5, w, x^2 + x + w)"), (3, 3));
    assert_eq!(parameters("q = 4\nconstacyclic(5, w, x^2 + w^2x^0x^3/x^3 w^2 + x)"), (3, 3));
    assert_eq!(parameters("q = 289\nconstacyclic(144, -1, (x - w)(x - w^3)(x - w^5)(x - w^7))"), (140, 5));
}

#[test]
fn a_doubtful_line_is_refused_with_its_cause() {
    for (text, cause) in [
        ("cyclic(7, 13)", "0o13"),
        ("cyclic(7, x3 + 1)", "'x3' is not defined"),
        ("cyclic(7, x^2 3)", "expected ')'"),
        ("cyclic(7, (x^7 - 1)/(x^2 + 1))", "remainder"),
        ("cyclic(7, 1/0)", "zero"),
        ("cyclic(7, x + y)", "variable y"),
        ("cyclic(7, x + w)", "no root"),
        ("cyclic(0, x)", "positive"),
        ("cyclic(99999999999, x)", "limit"),
        ("cyclic(7, (1 + x + x^3)^99999999999)", "too large"),
        ("q = 4\ncyclic(7, 2x)", "ambiguous"),
        ("q = 6\ncyclic(7, x)", "prime power"),
        ("constacyclic(7, x, 1)", "nonzero constant"),
        ("quasi_cyclic(7, x, 1; x)", "same number"),
        ("bicycle(9999999, 9999999, x, y)", "limit"),
        ("cyclic(7, x)\n1 0 1", "expected a code"),
    ] {
        let error = read::from_reader(text.as_bytes(), &Options::new()).unwrap_err();
        assert!(error.to_string().contains(cause) && error.line().is_some(), "{text}: {error}");
    }
}
