//! Quantum codes in every form, and the slips that must not pass.

use std::fs;

use serde_json::json;

use crate::run;

const FIXTURES: &str = "tests/fixtures/quantum";

fn fixtures(start: &str) -> Vec<String> {
    let paths = fs::read_dir(FIXTURES).unwrap().map(|entry| entry.unwrap().path());
    let is_wanted =
        |path: &std::path::PathBuf| path.file_name().unwrap().to_str().unwrap().starts_with(start);
    let paths: Vec<String> = paths.filter(is_wanted).map(|path| path.to_str().unwrap().into()).collect();
    assert!(paths.len() > 4);
    paths
}

fn words(arguments: &[&str]) -> Vec<String> {
    let mut lines: Vec<String> =
        run(&[arguments, &["--words"]].concat(), "").out.lines().map(String::from).collect();
    lines.sort();
    lines
}

#[test]
fn every_form_of_the_five_qubit_code_has_the_same_logical_operators() {
    let expected = words(&[&format!("{FIXTURES}/five-strings.txt")]);
    // XIXZZ times XXXXX.
    assert!(expected.len() == 30 && expected.contains(&"0 1 0 1 1 0 0 0 1 1".into()));
    for path in fixtures("five") {
        assert_eq!(words(&[&path, "--stabilizer"]), expected, "{path}");
    }
    let interleaved = "1 0 0 1 0 1 1 0 0 0\n0 0 1 0 0 1 0 1 1 0\n1 0 0 0 1 0 0 1 0 1\n0 1 1 0 0 0 1 0 0 1\n";
    let answer = run(&["--stabilizer", "--interleaved", "--json"], interleaved).json();
    assert_eq!([&answer["n"], &answer["k"], &answer["distance"]], [5, 1, 3]);
    let word: Vec<String> = answer["word"].as_array().unwrap().iter().map(ToString::to_string).collect();
    assert!(expected.contains(&word.join(" ")) && answer.get("sector").is_none());
}

#[test]
fn every_form_of_a_surface_code_has_its_two_distances() {
    let [hx, hz] = ["hx.txt", "hz.mtx"].map(|name| format!("{FIXTURES}/{name}"));
    let files = fixtures("surface");
    for source in files.iter().map(|path| vec![path.as_str()]).chain([vec!["--hx", &hx, "--hz", &hz]]) {
        let ask = |options: &[&str]| run(&[&source[..], options].concat(), "");
        let lines = [&[][..], &["--sector", "x"], &["--sector", "z"], &["--sector", "both"], &["--count"]];
        assert_eq!(
            lines.map(|options| ask(options).out),
            ["2\n", "3\n", "2\n", "3 2\n", "2 3\n"],
            "{source:?}"
        );
        assert_eq!(words(&source), ["z 0 0 1 0 0 1 0 0", "z 0 1 0 0 1 0 0 0", "z 1 0 0 1 0 0 0 0"]);
        let both = ask(&["--sector", "both", "--json"]).json();
        assert_eq!(
            [&both["n"], &both["k"], &both["distance"], &both["sectors"]["x"]["distance"]],
            [8, 1, 2, 3]
        );
        assert_eq!((&both["sector"], both["word"].as_array().unwrap().len()), (&json!("z"), 8));
    }
    assert_eq!(run(&["--hx", &hz, "--hz", &hx, "--sector", "both"], "").out, "2 3\n");
    assert_eq!(run(&["--hx", &hx, "--hz", &hz, "--at-least", "3"], "").status, 1);
}

#[test]
fn each_kind_of_code_is_told_by_its_option() {
    for (options, input, answer) in [
        ("--subsystem", "XXII\nIIXX\nZIZI\nIZIZ\n", "2"),
        ("--subsystem", r#"{"hx": [[1,1,0,0],[0,0,1,1]], "hz": [[1,0,1,0],[0,1,0,1]]}"#, "2"),
        ("--sector both", r#"{"hx": [], "hz": [[1,1,0],[0,1,1]]}"#, "3 1"),
        ("--sector both", "ZZI, IZZ", "3 1"),
        ("--sector both", r#"{"q": 3, "hx": [[1,1,1]], "hz": [[1,1,1]]}"#, "2 2"),
        ("--additive --words", "1 1 w\nw w^2 w\n", "3 2 0"),
        ("--stabilizer --additive --count", "1 1 1 1\nw w w w\n", "2 18"),
        ("--stabilizer --field 7", "1 1 1 | 0 0 0\n0 0 0 | 1 2 4\n", "2"),
        ("", "XXXX\nZZZZ\n\nXX\nZZ\n", "2\n2"),
        ("", "X,Y,Z\n1,0,1\n0,1,1\n", "2"),
        ("--parity-check", "Hx = [[1,1,0],[0,1,1]]\nHz = [[1,1,1]]\n", "3\n2"),
        ("", "Parity-check matrix\nHx:\n1 1 0\n0 1 1\n\nGenerator matrix\n1 1 0\n0 1 1\n", "3\n2"),
    ] {
        let found = run(&options.split_whitespace().collect::<Vec<_>>(), input);
        assert_eq!((found.status, found.out.trim_end()), (0, answer), "{options} {input}: {found:?}");
    }
}

#[test]
fn slips_and_doubts_are_refused_with_their_cause() {
    for (options, input, cause) in [
        ("", "XI\nIZ\nZI\n", "rows 1 and 3 do not commute"),
        ("--stabilizer", "1 0 0 0\n0 0 1 0\n", "--interleaved"),
        ("--stabilizer", "1 0 1\n", "even length"),
        ("--stabilizer", "2,0,2\n1100\n", "k = 0"),
        ("--stabilizer", "1100\n\n2,0,2\n", "line 3"),
        ("", r#"{"hx": [[1,1]], "hz": [[1,1,0]]}"#, "Hx has length 2, and Hz has length 3"),
        ("", r#"{"hx": [[1,1]], "hz": [[1,1],[1,0]]}"#, "row 1 of Hx and row 2 of Hz"),
        ("", r#"{"hx": "file.npy", "hz": [[1,1]]}"#, "array of rows"),
        ("", r#"{"n": 2, "checks": {"X": [[1,2]], "Z": []}}"#, "from 0 to n - 1"),
        ("", r#"{"checks": {"X": [[0,1]], "Z": [[0,1]]}}"#, "\"n\""),
        ("", "XZQXI\nIXZZX\nXIXZZ\n", "line 1"),
        ("", "XZZXI\nIXZQX\nXIXZZ\n", "line 2"),
        ("", "XZZXI\nIXZZX\nXIXZ\n", "line 3"),
        ("", "XXXX\n\nZZZZ\n", "gap"),
        ("", "[\"XXXX\", \"ZZZZ\"", "cut short"),
        ("--sector x", "XZZXI\nIXZZX\n", "CSS"),
        ("--sector both --count", "XX\nZZ\n", "both"),
        ("--covering-radius", "XX\nZZ\n", "linear codes"),
        ("--additive --field 3", "1 1\n", "GF(4)"),
    ] {
        let found = run(&options.split_whitespace().collect::<Vec<_>>(), input);
        assert!(found.status == 2 && found.err.contains(cause), "{options} {input}: {found:?}");
    }
    let both_commute = run(&["--stabilizer"], "1 1 0 0\n");
    assert!(both_commute.status == 0 && both_commute.err.contains("--interleaved"));
}

/// One changed letter gives another code or a refusal, and never a code with a generator less.
#[test]
fn no_slip_in_a_pauli_string_loses_a_generator() {
    let text = "XZZXI\nIXZZX\nXIXZZ\nZXIXZ\n";
    for place in 0..text.len() {
        for slip in ["", "Q", "x", "1", " ", "\n", ",", "'"] {
            let damaged = [&text[..place], slip, &text[place + 1..]].concat();
            let hints = mindist::internal::Hints { subsystem: true, ..Default::default() };
            if let Ok(entries) = mindist::internal::read_codes(damaged.as_bytes(), hints) {
                assert!(entries.len() == 1 && entries[0].rows == 4, "{damaged:?}");
            }
        }
    }
}
