//! The comparison of a problem with a matrix or an error model in a file.

use mindist_check::{Refusal, Source, compare};
use serde_json::json;

use crate::oracle::*;

/// The exit status that the command would give.
fn status(problem: &str, source: Source) -> u8 {
    match compare(certificate(problem, 1, &json!("none"), "").as_bytes(), source) {
        Ok(_) => 0,
        Err(Refusal::Fails(_)) => 1,
        Err(Refusal::Malformed(_)) => 2,
    }
}

#[test]
fn matrices() {
    let market = |body: &str| format!("%%MatrixMarket matrix coordinate integer general\n% A remark\n{body}");
    let entries = "1 1 1\n1 3 1\n1 4 1\n2 2 1\n2 3 1\n2 4 -1\n";
    for (expected, text) in [
        (0, "1 0 1 1\n0 1 1 2\n"),
        (0, "\u{feff}1,0,1,1\r\n\r\n0,1,1,2"),
        (0, "\"1\";\"0\";\"1\";\"1\"\r\"0\";\"1\";\"1\";\"2\"\r"),
        (0, "# A remark\n1.11\n.112 # Another\n"),
        (0, "[[1, 1, 2, 0],\n [0, 2, 2, 1]]"),
        (0, "2 4 matrix dimensions\n1011\n0112\n"),
        (0, "1.0e+00 0.0e+00 1.0e+00 1.0e+00\n0.0 1.0 1.0 2.0\n"),
        (0, "2 4 3\n1011\n0112\n"),
        (0, &market(&format!("2 4 6\n{entries}"))),
        (1, "1011\n"),
        (1, "1011\n0111\n"),
        (1, "1011\n0112\n0001\n"),
        (1, "10110\n01120\n"),
        (1, "2 4 5\n1011\n0112\n"),
        (1, &market(&format!("2 5 6\n{entries}"))),
        (2, ""),
        (2, "1 0 1 1\n0 1 1.5 2\n"),
        (2, "1011\n011\n"),
        (2, "1011\n0113\n"),
        (2, "1011\n01é2\n"),
        (2, "3 4\n1011\n0112\n"),
        (2, &market("")),
        (2, &market(&format!("2 4 7\n{entries}"))),
        (2, &market(&format!("1 4 6\n{entries}"))),
        (2, &market(&format!("2 4 6\n{entries}")).replace("general", "symmetric")),
    ] {
        assert_eq!(
            status(&problem(3, "generators", "1011 0112", ""), Source::Matrix(text)),
            expected,
            "{text}"
        );
    }
    let with_subcode = problem(3, "generators", "1011", r#","outside":[]"#);
    assert_eq!(status(&with_subcode, Source::Matrix("1011")), 1, "the file cannot confirm the subcode");
}

#[test]
fn css_codes() {
    let problem = problem(2, "quantum", "111000 000110 000011", "");
    assert_eq!(status(&problem, Source::Css { hx: "111", hz: "101\n011" }), 0);
    assert_eq!(status(&problem, Source::Css { hx: "101\n011", hz: "111" }), 1);
    assert_eq!(status(&problem, Source::Matrix("111|000\n000|110\n000|011")), 0);
}

#[test]
fn error_models() {
    let problem =
        problem(2, "error-model", "11000 01100 00110", r#","logicals":[{"columns":[0]}],"observables":[1]"#);
    let good = "error(0.1) D0 L1 # A remark\nREPEAT[tag] 1 {\n repeat 2 {\n  error[a#b](1e-3) D0 D5 ^ D5 D1\n  \
                shift_detectors(0, 1) 1\n }\n}\ndetector(1, 2) D0\nlogical_observable L0\nerror(0.1) D0\nerror(0) D0 L1\n";
    for (expected, old, new) in [
        (0, "", ""),
        (0, "\n", "\r\n"),
        (1, "repeat 2", "repeat 3"),
        (1, "error(0) ", "error(0.1) "),
        (1, "D0 L1 #", "D0 L0 #"),
        (1, "D5 ^", "^"),
        (2, "repeat 2", "repeat 0"),
        (2, "repeat 2", "repeat 99999999999999999999"),
        (2, "}\n}", "}"),
        (2, "}\n}", "}\n}\n}"),
        (2, "(0.1)", "(1.1)"),
        (2, "D5", "D18446744073709551615"),
        (2, "D5", "é5"),
        (2, "detector(", "CNOT("),
    ] {
        assert_eq!(status(&problem, Source::Model(&good.replace(old, new))), expected, "{new}");
    }
    assert_eq!(status(&problem, Source::Matrix("11000\n01100\n00110")), 1);
}
