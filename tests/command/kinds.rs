//! The options for polynomials, outer codes, punctured columns, Z4, large fields and whole distributions.

use std::fs;

use serde_json::json;

use crate::run;

const HAMMING: &str = "cyclic(7, x^3 + x + 1)";
const OCTACODE: &str = "1 0 0 0 3 1 2 1\n0 1 0 0 1 2 3 1\n0 0 1 0 3 3 3 2\n0 0 0 1 2 3 1 1\n";

fn refusal(arguments: &[&str], input: &str) -> String {
    let run = run(arguments, input);
    assert_eq!((run.status, &*run.out), (2, ""), "{run:?}");
    run.err
}

#[test]
fn a_file_of_polynomials_is_screened_with_a_least_dimension() {
    let candidates =
        "bicycle(6, 6, x^3 + y + y^2, y^3 + x + x^2)\nbicycle(5, 5, x^3 + y + y^2, y^3 + x + x^2)\n";
    assert_eq!(run(&["--at-least", "5"], candidates).out, "yes\nyes\n");
    let screened = run(&["--at-least", "5", "--least-dimension", "1"], candidates);
    assert_eq!((&*screened.out, screened.status), ("yes\nno\n", 1));
    assert_eq!(run(&["--parity-check"], HAMMING).out, "4\n");
    assert!(refusal(&["--field", "3"], &format!("q = 2\n{HAMMING}")).contains("GF(2)"));
    assert!(refusal(&["--field", "7"], "cyclic(6, [1, 10])").contains("10 is outside GF(7)"));
    assert!(refusal(&["--transpose"], HAMMING).contains("polynomials"));
}

#[test]
fn polynomials_are_read_in_each_encoding() {
    let text = "g = x³ + x + 1\ncyclic(7, g)\ncyclic(7, (x + 1)g)";
    let utf16 =
        Vec::from_iter("\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_le_bytes));
    for bytes in [text.replace('\n', "\r").into(), text.replace('\n', "\r\n").into(), utf16] {
        assert_eq!(run(&[], bytes).out, "3\n4\n");
    }
}

#[test]
fn a_comment_that_ends_in_a_backslash_hides_no_line() {
    let answer = run(&["--json"], "# from C:\\codes\\\nq = 3\ncyclic(4, x^2 + x - 1)\n").json();
    assert_eq!(answer["q"], 3);
}

#[test]
fn columns_are_punctured_and_an_outer_code_is_checked() {
    let punctured = run(&["--punctured", "1-2, 7", "--json"], "cyclic(23, 0o5343)");
    assert_eq!([&punctured.json()["n"], &punctured.json()["distance"]], [20, 4]);
    assert!(punctured.err.contains("23 x 23 generator matrix, less 3 columns"), "{punctured:?}");
    assert!(refusal(&["--punctured", "3-8"], HAMMING).contains("no column 8"));
    assert!(refusal(&["--punctured", "0"], HAMMING).contains("columns from 1"));
    assert!(refusal(&["--punctured", "1"], "XXXX\nZZZZ").contains("only a linear code"));

    let folder = tempfile::tempdir().unwrap();
    let outer = folder.path().join("outer");
    let arguments = ["--inside", outer.to_str().unwrap()];
    for text in ["q = 8\ncyclic(7, (x - w)(x - w^2))", "q = 512\ncyclic(7, (x - w^73)(x - w^146))", HAMMING] {
        fs::write(&outer, text).unwrap();
        assert_eq!(run(&arguments, HAMMING).out, "3\n");
        assert!(refusal(&arguments, "cyclic(7, x + 1)").contains("does not hold every word"));
    }
}

#[test]
fn codes_over_z4_are_read_only_on_request() {
    let as_magma =
        format!("G := Matrix(Integers(4), 4, 8, [{}]);", OCTACODE.trim().replace([' ', '\n'], ","));
    for text in [
        OCTACODE.into(),
        format!("The octacode over Z4\n{OCTACODE}"),
        OCTACODE.replace('3', "-1"),
        OCTACODE.replace(' ', ""),
        as_magma,
    ] {
        assert_eq!(run(&["--z4"], &text).out, "6\n", "{text}");
    }
    assert_eq!(run(&["--z4", "--metric", "euclidean"], OCTACODE).out, "8\n");
    assert_eq!(run(&["--z4", "--count"], OCTACODE).out, "6 112\n");
    assert_eq!(run(&["--z4", "--at-least", "7"], OCTACODE).status, 1);
    assert!(refusal(&[], &format!("The octacode over Z4\n{OCTACODE}")).contains("--z4"));
    assert!(refusal(&["--z4"], &format!("A code over Z8\n{OCTACODE}")).contains("modulo 8"));
    assert!(refusal(&["--z4"], "[[Z(4), 0*Z(4)]]").contains("Z4"));
    assert!(refusal(&["--z4"], "1 0 0 5\n").contains("from -3 to 3"));
    assert!(refusal(&["--z4", "--words"], OCTACODE).contains("only questions"));
}

#[test]
fn fields_past_256_are_read_in_each_notation() {
    for (arguments, text) in [
        (&["--field", "289"][..], "1 1 1 1\n0 1 17 288\n"),
        (&[], "2 4 289\n1 1 1 1\n0 1 17 288\n"),
        (&[], "[[Z(17)^0, Z(17)^0, Z(17)^0, Z(17)^0], [0*Z(17), Z(17)^0, Z(17^2), Z(17^2)^200]]"),
        (&[], "F<w> := GF(2^16); G := Matrix(F, 2, 4, [1, 1, 1, 1, 0, 1, w, w^60000]);"),
    ] {
        let answer = run(&[arguments, &["--json"]].concat(), text).json();
        assert_eq!((&answer["distance"], answer["word"].as_array().unwrap().len()), (&json!(3), 4), "{text}");
    }
    assert_eq!(run(&["--field", "1009", "--json"], "1 1000 0 300").json()["word"], json!([1, 1000, 0, 300]));
    assert!(refusal(&["--field", "289", "--count"], "1 17 0 5").contains("past GF(256)"));
    assert!(refusal(&["--field", "289", "--stabilizer"], "1 17 0 5").contains("GF(256)"));
    assert!(refusal(&[], "G := Matrix(Integers(512), 1, 2, [1, 2]);").contains("no field"));
}

#[test]
fn cosets_and_enumerators_are_printed() {
    assert_eq!(run(&["--covering-radius"], HAMMING).out, "1\n");
    let cosets = run(&["--coset-weights", "--json"], HAMMING).json();
    assert_eq!(
        [&cosets["k"], &cosets["covering_radius"], &cosets["coset_weights"]],
        [&json!(4), &json!(1), &json!([1, 7])]
    );
    assert_eq!(run(&["--weight-enumerators"], HAMMING).out, "1 0 0 7 7 0 0 1 | 1 0 0 0 7 0 0 0\n");
    let five_qubits = "XZZXI, IXZZX, XIXZZ, ZXIXZ";
    assert_eq!(run(&["--weight-enumerators"], five_qubits).out, "1 0 0 0 15 0 | 1 0 0 30 15 18\n");
    let answer = run(&["--weight-distribution", "--json"], five_qubits).json();
    assert_eq!([&answer["k"], &answer["distance"]], [1, 3]);
}
