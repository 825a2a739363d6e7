//! `--logicals`, `--outside` and `--explain`.

use std::io::Write;

use crate::{Run, run};

/// Runs with `option` naming a file that has this `text`.
fn run_with(option: &str, text: &str, arguments: &[&str], input: &str) -> Run {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(text.as_bytes()).unwrap();
    run(&[arguments, &[option, file.path().to_str().unwrap()]].concat(), input)
}

/// The checks of the words 11000 and 00111.
const CHECKS: &str = "1 1 0 0 0\n0 0 1 1 0\n0 0 0 1 1\n";

#[test]
fn logicals_and_a_subcode_choose_the_words() {
    assert_eq!(run(&["--parity-check"], CHECKS).out, "2\n");
    assert_eq!(run_with("--logicals", "0 0 0 0 1\n", &["--parity-check"], CHECKS).out, "3\n");
    assert_eq!(run_with("--outside", "11000\n", &["--parity-check", "--words"], CHECKS).out, "0 0 1 1 1\n");
    // The file takes the field of the code, and its rows are used whatever they are called.
    assert_eq!(
        run_with("--logicals", "H = [0 0 2 0 0];\n", &["--parity-check", "--field", "3", "--count"], CHECKS)
            .out,
        "3 2\n"
    );
    let none = run_with("--logicals", "1 1 0 0 0\n", &["--parity-check"], CHECKS);
    assert!(none.status == 2 && none.out.is_empty() && none.err.contains("there is no distance"), "{none:?}");
    let two = run_with("--outside", "1 5\n11000\n1 5\n00111\n", &["--parity-check"], CHECKS);
    assert!(two.status == 2 && two.err.contains("more than one matrix"), "{two:?}");
}

#[test]
fn logicals_go_with_one_sector() {
    // A bit flip code on three qubits, beside a bare qubit.
    let code = r#"{"n": 4, "checks": {"X": [], "Z": [[0, 1], [1, 2]]}}"#;
    assert_eq!(run(&["--sector", "x"], code).out, "1\n");
    assert_eq!(run_with("--logicals", "1 0 0 0\n", &["--sector", "x"], code).out, "3\n");
    assert!(run_with("--logicals", "1 0 0 0\n", &["--sector", "z"], code).err.contains("does not commute"));
    assert!(run_with("--logicals", "1 0 0 0\n", &[], code).err.contains("choose a sector"));
}

#[test]
fn an_explanation_goes_to_standard_error_and_leaves_the_answer_alone() {
    let matrix = include_str!("../fixtures/random-100x50.txt");
    let explained = run(&["--explain", "--quiet"], matrix);
    assert_eq!(explained.out, "13\n");
    for words in [
        "direct summands: 1",
        "chosen: windows",
        "windows: last forecast",
        "random windows, in search of light words",
    ] {
        assert!(explained.err.contains(words), "{}", explained.err);
    }
    assert_eq!(run(&["--quiet"], matrix).err, "");
}
