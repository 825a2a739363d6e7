use mindist::Code;
use serde_json::json;

use crate::{rows, run};

const HAMMING: &str = "1101000\n0110100\n0011010\n0001101\n";

#[test]
fn each_question_has_its_line_and_its_status() {
    let cases: [(&[&str], &str, i32); 13] = [
        (&[], "3", 0),
        (
            &["-", "--algorithm", "saved-unrolled", "--saved-rows", "1", "--unrolling", "3", "--scalar"],
            "3",
            0,
        ),
        (&["--kernel", "portable", "--threads", "2", "--no-symmetry", "--memory", "1.5M"], "3", 0),
        (&["--parity-check"], "4", 0),
        (&["--field", "4", "--count"], "3 21", 0),
        (&["--at-least", "3"], "yes", 0),
        (&["--at-least", "4"], "no", 1),
        (&["--count"], "3 7", 0),
        (&["--count", "--max-weight", "4"], "0 0 0 7 7", 0),
        (&["--weight-distribution"], "1 0 0 7 7 0 0 1", 0),
        (&["--distance-to", "1111110"], "1", 0),
        (&["--upper-bound", "3"], "d <= 3", 0),
        (&["--estimate"], "less than 0.1 seconds", 0),
    ];
    for (arguments, line, status) in cases {
        let run = run(arguments, HAMMING);
        assert_eq!((run.out.trim_end(), run.status), (line, status), "{arguments:?} {run:?}");
    }
    let listed = run(&["--words"], HAMMING);
    assert!(listed.out.lines().count() == 7 && listed.out.contains("1 1 0 1 0 0 0\n"));
    assert_eq!(listed.err, "mindist: read a [7,4] code over GF(2) from a 4 x 7 generator matrix\n");
    assert_eq!(run(&["--quiet"], HAMMING).err, "");
}

#[test]
fn json_has_the_released_keys() {
    let answer = run(&["--json", "--count"], rows(&Code::quadratic_residue(2, 23).unwrap())).json();
    for (key, value) in
        [("n", 23), ("k", 12), ("q", 2), ("distance", 7), ("lower", 7), ("upper", 7), ("count", 253)]
    {
        assert_eq!(answer[key], value, "{key}");
    }
    assert_eq!(answer["word"].as_array().unwrap().iter().filter(|entry| **entry == 1).count(), 7);
    let proof = answer["proof"][0].as_object().unwrap();
    assert!(proof.keys().eq([
        "n",
        "k",
        "exhaustive",
        "windows",
        "overlap",
        "loads",
        "modulus",
        "residues",
        "bound"
    ]));
    assert_eq!(run(&["--json", "--at-least", "4"], HAMMING).json()["at_least"], false);
    assert_eq!(
        run(&["--json", "--distance-to", "1111110"], HAMMING).json()["word"],
        json!([1, 1, 1, 1, 1, 1, 1])
    );
    let even = run(&["--json", "--parity-check", "--weight-distribution"], "1".repeat(100));
    assert!(even.out.contains(",100891344545564193334812497256,") && even.json()["k"] == 99);
}

#[test]
fn a_stopped_search_prints_no_number() {
    let large = rows(&Code::random(2, 400, 200, 1).unwrap());
    let (text, json) =
        (run(&["--time-limit", "0.05"], &large), run(&["--time-limit", "0.05", "--json"], &large));
    assert!(text.status == 3 && text.out.starts_with("unknown: "), "{text:?}");
    assert!(json.status == 3 && json.json()["distance"].is_null() && json.json()["stopped"] == "time-limit");
    assert_eq!(run(&["--time-limit", "0.05", "--count"], &large).out, "unknown\n");
    let several = run(&["--time-limit", "0.2", "--at-least", "30"], format!("{large}\n{HAMMING}"));
    assert!(several.status == 3 && several.out.ends_with("\nno\n"), "{several:?}");
}

#[test]
fn permutations_are_read_as_cycles_or_images_and_checked() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let cases = [
        ("(1,2,3,4,5,6,7)\n2 3 4 5 6 7 1\n()", 0, ""),
        ("(1,2)", 2, "permutation 1 does not map"),
        ("\n(1,8)", 2, "line 2"),
        ("(1,2)(2,3)", 2, "twice"),
    ];
    for (permutations, status, cause) in cases {
        std::fs::write(&file, permutations).unwrap();
        let run = run(&["--automorphisms", file.path().to_str().unwrap()], HAMMING);
        assert!(run.status == status && run.err.contains(cause), "{run:?}");
    }
}

#[test]
fn bad_usage_exits_with_2_and_names_the_cause() {
    let absent = if cfg!(target_arch = "aarch64") { "avx2" } else { "neon" };
    let cases: [(&[&str], &str); 9] = [
        (&["no-such-file"], "no-such-file"),
        (&["--field", "6"], "6 is not a prime power"),
        (&["--kernel", absent], "lacks"),
        (&["--algorithm", "fast"], "saved-unrolled"),
        (&["--time-limit", "nan"], "seconds"),
        (&["--count", "--at-least", "3"], "cannot be used with"),
        (&["--max-weight", "3"], "required"),
        (&["--distance-to", "101"], "length 3"),
        (&["--checkpoint", "/no/such/folder/run"], "cannot be written"),
    ];
    for (arguments, cause) in cases {
        let run = run(arguments, HAMMING);
        assert!(run.status == 2 && run.out.is_empty() && run.err.contains(cause), "{run:?}");
    }
}

#[test]
fn a_full_proof_names_columns_and_generators_from_1() {
    let matrix = rows(&Code::quadratic_residue(2, 137).unwrap());
    let after_a_zero_column: String = matrix.lines().map(|row| format!("0 {row}\n")).collect();
    let answer = run(&["--json", "--full-proof"], &after_a_zero_column).json();
    let proof = &answer["proof"][0];
    assert_eq!(proof["columns"], serde_json::json!(Vec::from_iter(2..=138)));
    assert_eq!(proof["generators"][0]["images"], serde_json::json!(Vec::from_iter((2..=137).chain([1]))));
    assert_eq!(proof["generators"][0]["factors"], serde_json::json!(vec![1; 137]));
    assert_eq!(proof["windows"][0]["width"], proof["windows"][0]["columns"].as_array().unwrap().len());
    assert!(run(&["--json"], &matrix).json()["proof"][0].get("columns").is_none());
    assert_eq!(run(&["--full-proof"], &matrix).status, 2);
}

#[test]
fn a_target_ends_the_search_for_an_upper_bound() {
    let code = Code::random(2, 120, 60, 1).unwrap();
    let d = run(&[], rows(&code)).out.trim().to_string();
    let reached = run(&["--upper-bound", "1000000000", "--target", &d, "--json"], rows(&code));
    let json = reached.json();
    assert_eq!((reached.status, json["upper"].to_string(), json["distance"].is_null()), (0, d, true));
    assert!(json["found_after"].as_f64().unwrap() > 0.0 && json["times_met_again"].is_u64());
    let missed = run(&["--upper-bound", "3", "--target", "2"], rows(&code));
    assert!(missed.status == 0 && missed.out.starts_with("d <= "), "{missed:?}");
    assert!(missed.err.contains("no word of weight at most 2 was found"), "{missed:?}");
    assert_eq!(run(&["--target", "2"], rows(&code)).status, 2);
}
