//! Input that is no certificate, or is too large, must be refused without a panic.

use std::time::Duration;

use mindist_check::{Refusal, Settings, check};
use serde_json::{Value, json};

use crate::oracle::*;

#[test]
fn a_damaged_file_is_refused() {
    let good = certificate(&problem(3, "generators", "121", ""), 3, &json!("systematic"), "");
    assert!(run(&format!("\u{feff}{}\r\n", good.replace(",\"", ",\r\n \""))).is_ok());
    (0..good.len()).for_each(|end| is_malformed(&good[..end]));
    is_malformed(&good.repeat(2));
    is_malformed(&good.replace("\"systematic\"", &(r#"{"odd":{"proof":"#.repeat(10_000) + "\"none\"")));
    for lower in ["-3", "3.0", "4294967296", "\"3\"", "3,\"lower\":3", "3,\"other\":3"] {
        is_malformed(&good.replace("\"lower\":3", &format!("\"lower\":{lower}")));
    }
    for (old, new) in [("\"version\":1", "\"version\":2"), ("mindist ", ""), ("systematic", "trust-me")] {
        is_malformed(&good.replace(old, new));
    }
    assert!(matches!(run(&good.replace("[1,2,1]", "[1,2,2]")), Err(Refusal::Fails(_))), "the hash differs");
}

#[test]
fn a_bad_problem_is_refused() {
    let good = problem(3, "generators", "121", "");
    for (old, new) in [
        ("[0,1,2]", "[0,2,1]"),
        ("[0,1,2]", "[0,1,1]"),
        ("[0,1,2]", "[0,1,3]"),
        ("[1,2,1]", "[1,2]"),
        ("[1,2,1]", "[1,2,0]"),
        ("[1,2,1]", "[1,2,3]"),
        ("[1,2,1]", "[1,2,257]"),
        ("[1,2,1]", "[1,1,1]"),
        ("[0,1],", "[],"),
        ("[0,1],", "[1,1],"),
        ("\"length\":3", "\"length\":4294967295"),
        ("generators", "additive"),
        ("generators", "error-model"),
        ("]}]}", "]}],\"sector\":\"x\"}"),
        ("]}]}", "]}],\"logicals\":[],\"outside\":[]}"),
        ("]}]}", "]}],\"observables\":[]}"),
    ] {
        is_malformed(&certificate(&good.replace(old, new), 1, &json!("none"), ""));
    }
    is_malformed(&certificate(&good, 2, &json!({"mirror": {"part": 0, "images": [0, 1, 2]}}), ""));
}

#[test]
fn a_small_file_cannot_ask_for_huge_tables() {
    let long = Field::new(2).problem("checks", 1 << 18, &[], "");
    let windows = json!([{"symbols": [], "level": 0}]);
    is_malformed(&certificate(
        &long,
        2,
        &json!({"windows": {"automorphisms": [], "windows": windows, "moments": false}}),
        "",
    ));
    let zeros =
        json!({"polynomial": [1, 1], "start": 0, "step": 1, "run": u32::MAX, "stride": 0, "rows": [0]});
    is_malformed(&certificate(&long, 2, &json!({ "zeros": zeros }), ""));
    let parent = json!({"length": u32::MAX, "generator": [1], "proof": "none"});
    is_malformed(&certificate(&long, 2, &json!({ "punctured": parent }), ""));
    let longest = Field::new(2).problem("checks", 1 << 24, &[], "");
    let added = json!({"added-columns": {"forms": [row(&[])], "proof": "none"}});
    is_malformed(&certificate(&longest, 2, &added, ""));
}

/// Replaces some numbers by others, and shortens or lengthens some lists.
fn damage(value: &mut Value, random: &mut Random) {
    match value {
        Value::Number(_) if random.below(12) == 0 => {
            *value = json!([0, 1, 2, 3, 4, 5, 6, 256, u32::MAX][random.below(9)])
        }
        Value::Array(items) => match random.below(30) {
            0 => items.clear(),
            1 => _ = items.pop(),
            2 => items.extend(items.first().cloned()),
            _ => items.iter_mut().for_each(|item| damage(item, random)),
        },
        Value::Object(keys) => keys.values_mut().for_each(|item| damage(item, random)),
        _ => {}
    }
}

#[test]
fn no_damaged_step_panics_or_proves_too_much() {
    let (all, checks, logical) =
        ([0, 1, 2, 3, 4, 5], rows(&matrix("111100 001111")), rows(&matrix("110000")));
    let (maps, end) =
        (json!([{"images": [1, 0, 2, 3, 4, 5], "factors": [1, 1, 1, 1, 1, 1]}]), json!("systematic"));
    let factor = json!({"length": 3, "checks": rows(&matrix("111")), "proof": end});
    let steps = [
        json!({"summands": {"parts": [{"columns": all, "proof": end}, {"columns": [], "proof": {"mirror": {"part": 0, "images": []}}}]}}),
        json!({"detectors": {"parts": [{"checks": [[0], [0, 1]], "observables": [0], "columns": all, "proof": end}]}}),
        json!({"divisible": {"modulus": 2, "extended": false, "proof": {"odd": {"proof": {"gf4": {"proof": "cauchy"}}}}}}),
        json!({"zeros": {"polynomial": [1, 1, 0, 1], "start": 1, "step": 1, "run": 2, "stride": 1, "rows": [0, 1], "columns": all}}),
        json!({"one-column": {"column": 1, "without": end, "zero_there": {"parity-column": {"place": 2, "proof": end}}}}),
        json!({"punctured": {"length": 7, "generator": [1, 1], "columns": all, "proof": {"halves": {"differences": end, "doubled": end}}}}),
        json!({"added-columns": {"forms": checks, "proof": trellis(8)}}),
        json!({"tail": {"columns": [5, 0], "gain": 2, "on_tail": trellis(2), "without": trellis(4), "zero_there": trellis(4)}}),
        json!({"inside": {"polynomial": [0, 1], "root": 0, "length": 6, "columns": all, "rows": checks, "are_checks": true, "proof": end}}),
        json!({"order": {"scale": row(&[1; 6]), "functions": rows(&matrix("010101 001100 000011")), "products": [[0, 0], [0, 1], [0, 2], [1, 1], [1, 2]], "dual": true}}),
        json!({"tensor": {"row_length": 2, "claims": [2, 2], "proofs": ["cauchy", end]}}),
        json!({"subsystem": {"lines": [[0, 1], [2, 3], [4, 5]], "inner": rows(&matrix("11")), "proof": end}}),
        json!({"hypergraph": {"factors": [factor, factor], "columns": all}}),
        json!({"representatives": {"groups": [logical, checks]}}),
        json!({"cycles": {"checks": checks, "sources": [2, 0]}}),
        json!({"windows": {"automorphisms": maps, "windows": [{"symbols": [0, 2, 3, 4], "level": 4}], "moments": true}}),
        json!({"clusters": {"automorphisms": maps, "checks": checks, "trivial": logical}}),
        json!({"lifts": {"checks": [[0], [1]], "columns": [0, 2, 4], "automorphisms": [], "triples": []}}),
        json!({"trellis": {"order": all}}),
        json!({"sparse-trellis": {"order": all, "first_weight": 2}}),
    ];
    // Each problem has a word of weight 3 or less.
    let problems = [
        problem(2, "checks", "111100 001111", &format!(r#","logicals":{logical}"#)),
        problem(2, "generators", "101010 010101", ""),
        problem(3, "generators", "102010 010101", ""),
        problem(2, "quantum", "111100000000 000000001111", ""),
    ];
    let (mut random, settings) =
        (Random(1), Settings { time_limit: Some(Duration::from_secs(5)), ..Settings::default() });
    for (problem, step) in problems.iter().flat_map(|problem| steps.iter().map(move |step| (problem, step))) {
        for _ in 0..150 {
            let mut step = step.clone();
            damage(&mut step, &mut random);
            let result = check(certificate(problem, 4, &step, "").as_bytes(), &settings);
            assert!(result.is_err(), "{result:?} for {step}, {problem}");
        }
    }
}
