//! Error models, and the questions about logical classes.

use serde_json::json;

use crate::run;

/// Two repetition codes, of lengths 3 and 2.
const MODEL: &str = "error(0.5) D0 L0\nrepeat 1 {\nerror(0.5) D0 D1\n}\nerror(0.25) D1\nerror(0.1) D2 L1\nerror(0.1) D2\nerror(0.2) D2\n";

#[test]
fn each_question_about_a_model_has_its_line() {
    for (arguments, line, status) in [
        (&[][..], "2", 0),
        (&["--observable", "0"], "3", 0),
        (&["--observable", "0", "--observable", "1"], "2", 0),
        (&["--at-least", "3"], "no", 1),
        (&["--upper-bound", "5"], "d <= 2", 0),
        (&["--estimate"], "less than 0.1 seconds", 0),
        (&["--count"], "2 2", 0),
        (&["--count", "--max-weight", "3"], "0 0 2 1", 0),
        (&["--words", "--observable", "0"], "0 1 2", 0),
        (&["--observable", "2"], "", 2),
        (&["--parity-check"], "", 2),
    ] {
        let answer = run(arguments, MODEL);
        assert_eq!((answer.out.trim(), answer.status), (line, status), "{arguments:?}: {answer:?}");
    }
    assert!(run(&[], MODEL).err.contains("read an error model with 6 faults, 3 detectors and 2 observables"));
    assert!(run(&["--observable", "0"], "1 1 0\n").err.contains("in an error model only"));
}

#[test]
fn json_has_the_faults_of_the_witness_and_the_probability_of_a_count() {
    let answer = run(&["--json", "--count", "--observable", "0"], MODEL).json();
    let fields = ["n", "distance", "faults", "observables", "count", "probability"].map(|key| &answer[key]);
    assert_eq!(json!(fields), json!([6, 3, [0, 1, 2], [0], 1, 0.0625]));
}

#[test]
fn a_circuit_without_stim_says_how_to_get_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("circuit.txt");
    std::fs::write(&path, "# A wrong measurement.\nR[first] 0 1\nXCX 0 1\nTICK\nM(1e-3) !0\nDETECTOR(0)\nOBSERVABLE_INCLUDE(0) rec[-1]\n")
        .unwrap();
    let output =
        std::process::Command::new(crate::PROGRAM).arg(&path).env("PATH", folder.path()).output().unwrap();
    assert!(
        output.status.code() == Some(2)
            && String::from_utf8_lossy(&output.stderr).contains("pip install stim")
    );
}

#[test]
fn titles_that_are_also_gates_leave_a_matrix_a_matrix() {
    for title in [
        "# error(0.1) D0",
        "M",
        "Error correcting code",
        "Detector 1",
        "Error 1",
        "Tick",
        "Z_error checks",
        "sqrt_code:",
    ] {
        assert_eq!(run(&["--generator"], format!("{title}\n1 1 1 0\n")).out, "3\n", "{title}");
    }
}

#[test]
fn the_questions_about_classes_print_their_operators() {
    let code = "ZZI\nIZZ\n";
    for (arguments, lines) in [
        (&["--equivalent-to", "ZZZ"][..], "1\n"),
        (&["--equivalent-to", "-ZIZ"], "0\n"),
        (&["--equivalent-to", "YYY"], "3\n"),
        (&["--equivalent-to", "1 1 1", "--sector", "z"], "1\n"),
        (&["--logical-basis", "--sector", "x"], "3: 1 1 1\n"),
        (&["--count", "--by-class", "--sector", "z", "--max-weight", "3"], "1 3: 1 0 0\n3 1: 1 1 1\n"),
    ] {
        assert_eq!(run(arguments, code).out, lines, "{arguments:?}");
    }
    let basis = run(&["--logical-basis", "--json"], code).json();
    assert_eq!(
        json!([basis["distance"], basis["basis"][0]["weight"], basis["basis"][1]["weight"]]),
        json!([1, 1, 3])
    );
    assert!(run(&["--equivalent-to", "XII"], code).err.contains("does not commute"));
    assert!(run(&["--equivalent-to", "1 1 1"], code).err.contains("give --sector"));
    assert!(run(&["--logical-basis"], "1 1 0\n").err.contains("needs a quantum code"));
}
