//! The bounds, and the steps that take polynomial time: on textbook cases, on near misses, and on random codes.

use serde_json::{Value, json};

use crate::oracle::*;

const HAMMING: &str = "1101000 0110100 0011010 0001101";
const EXTENDED_HAMMING: &str = "11111111 01010101 00110011 00001111";

fn zeros(polynomial: &[usize], start: usize, run: usize, stride: usize, rows: &[usize]) -> Value {
    json!({"zeros": {"polynomial": polynomial, "start": start, "step": 1, "run": run, "stride": stride, "rows": rows}})
}

#[test]
fn a_witness_must_count_and_have_its_weight() {
    let problem = problem(2, "generators", HAMMING, r#","outside":[{"columns":[0,1,3]}]"#);
    let result =
        |lower, word, upper| run(&with_witness(&problem, lower, &trellis(7), &matrix(word)[0], upper));
    assert_eq!(result(3, "0110100", 3).unwrap().to_string(), "3");
    assert_eq!(result(2, "0110100", 3).unwrap().to_string(), "2 <= d <= 3");
    for (word, upper) in [("0110100", 4), ("0110010", 3), ("1101000", 3), ("0000000", 0)] {
        assert!(result(0, word, upper).is_err(), "{word}");
    }
}

#[test]
fn a_problem_without_words_has_its_conventional_distance() {
    let holds =
        |problem: &str, lower, more| run(&certificate(problem, lower, &json!("no-word"), more)).is_ok();
    let zero = problem(2, "generators", "000", "");
    assert!(holds(&zero, 3, r#","upper":3"#) && !holds(&zero, 2, r#","upper":2"#) && !holds(&zero, 4, ""));
    let inside = problem(2, "generators", "111", r#","nearest_to":{"columns":[0,1,2]}"#);
    assert!(holds(&inside, 0, r#","upper":0"#) && !holds(&inside, 1, ""));
    let repetition = problem(2, "generators", "111", "");
    assert!(!holds(&repetition, 3, r#","upper":3"#) && !holds(&repetition, 2, ""));
}

#[test]
fn the_optional_keys_choose_the_words_that_count() {
    proves_exactly(
        &problem(2, "generators", "11111", r#","nearest_to":{"columns":[0,1,2]}"#),
        2,
        &trellis(5),
    );
    let shor = "111111000000000000 000111111000000000 000000000110000000 000000000011000000 000000000000110000 \
                000000000000011000 000000000000000110 000000000000000011";
    proves_exactly(&problem(2, "quantum", shor, ""), 3, &trellis(9));
    let repetition = |more| problem(2, "quantum", "000110 000011", more);
    proves_exactly(&repetition(r#","sector":"z""#), 1, &trellis(3));
    accepts(&repetition(r#","sector":"x""#), 3, &trellis(3));
    accepts(&repetition(r#","equivalent_to":{"columns":[0,1,2,3]}"#), 3, &trellis(3));
    // Without a logical qubit, the stabilizers count.
    proves_exactly(&problem(2, "quantum", "111000 000110 000011", ""), 2, &trellis(3));
}

#[test]
fn summands_and_mirrors() {
    let parts = |columns: [&[usize]; 2], second: Value| json!({"summands": {"parts": [{"columns": columns[0], "proof": trellis(3)}, {"columns": columns[1], "proof": second}]}});
    let (halves, mirror) =
        ([&[0, 1, 2][..], &[3, 4, 5]], json!({"mirror": {"part": 0, "images": [2, 1, 0]}}));
    let code = |rows, more| problem(2, "generators", rows, more);
    proves_exactly(&code("110011 000011", ""), 2, &parts(halves, mirror.clone()));
    refuses(&code("111000 000011", ""), 3, &parts(halves, mirror.clone()), "not sent into");
    let outside = r#","outside":[{"columns":[0,1]}]"#;
    refuses(&code("110000 000011", outside), 3, &parts(halves, mirror.clone()), "no image of a trivial");
    refuses(&code("001100", ""), 3, &parts(halves, trellis(3)), "direct sum");
    refuses(&code("1110000 0000001", ""), 3, &parts(halves, trellis(3)), "outside all parts");
    refuses(&code("111000", ""), 3, &parts([&[0, 1, 2], &[2, 3, 4]], trellis(3)), "two parts");
}

#[test]
fn detectors() {
    let model =
        problem(2, "error-model", "1100 0111 0001", r#","logicals":[{"columns":[0]},{"columns":[2,3]}]"#);
    let step = |observables: &[usize], columns: &[usize]| {
        let part = json!({"checks": [[0], [1]], "observables": observables, "columns": columns, "proof": trellis(columns.len())});
        json!({"detectors": {"parts": [part]}})
    };
    proves_exactly(&model, 3, &step(&[0, 1], &[0, 1, 2]));
    refuses(&model, 3, &step(&[0], &[0, 1, 2]), "in no part");
    refuses(&model, 3, &step(&[0, 1], &[0, 2, 3]), "no kept column");
}

#[test]
fn the_five_qubit_code_is_linear_over_gf4() {
    let step = json!({"gf4": {"proof": trellis(5)}});
    proves_exactly(&problem(2, "quantum", "1001001100 0100100110 1010000011 0101010001", ""), 3, &step);
    refuses(&problem(2, "quantum", "1111100000", ""), 2, &step, "a multiple of a trivial word");
}

#[test]
fn divisibility_lowers_the_claim() {
    let divisible = |modulus, extended, proof| json!({"divisible": {"modulus": modulus, "extended": extended, "proof": proof}});
    proves_exactly(&problem(2, "generators", EXTENDED_HAMMING, ""), 4, &divisible(4, false, json!("none")));
    proves_exactly(&problem(2, "generators", HAMMING, ""), 3, &divisible(4, true, json!("none")));
    proves_exactly(&problem(3, "generators", "1011 0112", ""), 3, &divisible(3, false, json!("none")));
    refuses(
        &problem(2, "generators", "101110000 011001100", ""),
        4,
        &divisible(4, false, json!("none")),
        "multiple",
    );
    refuses(&problem(2, "generators", HAMMING, ""), 2, &divisible(0, false, json!("none")), "no rule");
    refuses(&problem(2, "generators", HAMMING, ""), 3, &json!({"odd": {"proof": trellis(7)}}), "even weight");
}

#[test]
fn theorems_prove_textbook_distances() {
    let (hamming, bch) = (problem(2, "generators", HAMMING, ""), zeros(&[1, 1, 0, 1], 1, 2, 0, &[0]));
    proves_exactly(&hamming, 3, &bch);
    refuses(&hamming, 4, &zeros(&[1, 1, 0, 1], 1, 3, 0, &[0]), "does not vanish");
    refuses(&hamming, 4, &zeros(&[1, 1, 0, 1], 1, 2, 0, &[0, 1]), "`stride` repeat");
    refuses(&hamming, 4, &zeros(&[1, 1, 0, 1], 1, 2, 1, &[0, 7]), "missing");
    refuses(&problem(2, "generators", "10000001", ""), 3, &bch, "`step` repeat");
    // The zeros 1, 2 and 3, 4 of a Reed-Solomon code, as two rows.
    let checks = "132645 124124 161616 142142";
    proves_exactly(&problem(7, "checks", checks, ""), 4, &zeros(&[4, 1], 1, 2, 1, &[0, 2]));
    proves_exactly(&problem(7, "checks", checks, ""), 5, &json!("cauchy"));

    let punctured = json!({"punctured": {"length": 7, "generator": [1, 1, 0, 1], "proof": bch}});
    proves_exactly(&problem(2, "generators", "110100 011010 001101 000110", ""), 2, &punctured);
    refuses(&problem(2, "generators", "100000", ""), 2, &punctured, "not from the parent");
    let halves = json!({"halves": {"differences": "systematic", "doubled": "systematic"}});
    proves_exactly(&problem(2, "generators", EXTENDED_HAMMING, ""), 4, &halves);
    let punctured_last = problem(2, "generators", "1111111 0101010 0011001 0000111", "");
    proves_exactly(&punctured_last, 3, &json!({"parity-column": {"place": 7, "proof": halves}}));
}

#[test]
fn products_and_cycles() {
    let tensor = |claims: [usize; 2]| json!({"tensor": {"row_length": 3, "claims": claims, "proofs": ["systematic", "systematic"]}});
    proves_exactly(&problem(2, "generators", "110110 011011", ""), 4, &tensor([2, 2]));
    refuses(&problem(2, "generators", "110110 011011", ""), 5, &tensor([2, 3]), "systematic");

    let bacon_shor =
        |outside| problem(2, "checks", "111100 001111", &format!(r#","outside":{}"#, rows(&matrix(outside))));
    let lines = json!([[0, 1], [2, 3], [4, 5]]);
    let subsystem =
        json!({"subsystem": {"lines": lines, "inner": rows(&matrix("11")), "proof": "systematic"}});
    proves_exactly(&bacon_shor("110000 001100 000011"), 3, &subsystem);
    refuses(&bacon_shor("110000 001100"), 3, &subsystem, "not trivial on a line");

    // The surface code of distance 2, as the product of the matrices (1 1) and its transpose.
    let surface =
        |outside| problem(2, "checks", "10101 01011", &format!(r#","outside":{}"#, rows(&matrix(outside))));
    let (code, columns) = (surface("11001 00111"), [0, 1, 2, 3, 4]);
    let hypergraph = |proof: Value| {
        let factors = json!([{"length": 2, "checks": rows(&matrix("11")), "proof": proof}, {"length": 1, "checks": rows(&matrix("1 1"))}]);
        json!({"hypergraph": {"factors": factors, "columns": columns}})
    };
    proves_exactly(&code, 2, &hypergraph(json!("systematic")));
    refuses(&code, 2, &hypergraph(Value::Null), "needs a proof");
    refuses(&surface("11001"), 2, &hypergraph(json!("systematic")), "not trivial");
    let groups = |group| json!({"representatives": {"groups": [rows(&matrix(group))]}});
    proves_exactly(&code, 2, &groups("11000 00110"));
    refuses(&code, 3, &groups("11000 00110 00001"), "differ by no check");
    refuses(&code, 3, &groups("00000"), "no group detects");
    let cycles =
        |sources: &[usize]| json!({"cycles": {"checks": rows(&matrix("10101 01011")), "sources": sources}});
    proves_exactly(&code, 2, &cycles(&[2]));
    refuses(&code, 2, &cycles(&[0]), "not trivial");
}

#[test]
fn cycles_agree_with_the_trellis_on_random_graphs() {
    let mut random = Random(1);
    for _ in 0..300 {
        let (field, vertices) = (Field::new([2, 3, 4, 5][random.below(4)]), 3 + random.below(8));
        let n = vertices + random.below(3);
        let mut edges = vec![vec![0; vertices + 1]; n];
        for edge in &mut edges {
            let (ends, entry) = (random.permutation(vertices + 1), 1 + random.below(field.q - 1));
            (edge[ends[0]], edge[ends[1]]) = (entry, field.negative(entry));
        }
        let checks = Vec::from_iter((0..vertices).map(|i| edges.iter().map(|edge| edge[i]).collect()));
        let logicals = format!(r#","logicals":{}"#, rows(&[random.vector(field.q, n)]));
        let problem = field.problem("checks", n, &checks, &logicals);
        let step = json!({"cycles": {"checks": rows(&checks), "sources": random.permutation(vertices + 1)}});
        let holds = |claim, step: &Value| run(&certificate(&problem, claim, step, "")).is_ok();
        (2..=n).for_each(|claim| {
            assert_eq!(holds(claim, &step), holds(claim, &trellis(n)), "{claim}, {problem}")
        });
    }
}

/// Whether or not a theorem fits a random code, it must never prove more than the distance.
#[test]
fn no_theorem_proves_too_much() {
    let mut random = Random(2);
    for _ in 0..1000 {
        let Case { problem, n, distance, .. } = Case::linear(&mut random);
        let (length, claim) = (1 + random.below(n), 1 + random.below(distance + 1));
        let claims = [claim, (distance + 1).div_ceil(claim)];
        let divisible = |modulus, extended| json!({"divisible": {"modulus": modulus, "extended": extended, "proof": trellis(n)}});
        for step in [
            json!("systematic"),
            json!("cauchy"),
            json!({"odd": {"proof": trellis(n)}}),
            json!({"gf4": {"proof": trellis(n)}}),
            divisible(2, false),
            divisible(3, false),
            divisible(4, false),
            divisible(4, true),
            zeros(&[1, 1, 1], random.below(3), distance, 0, &[0]),
            json!({"one-column": {"column": length - 1, "without": trellis(n - 1), "zero_there": trellis(n - 1)}}),
            json!({"parity-column": {"place": length, "proof": trellis(n + 1)}}),
            json!({"halves": {"differences": trellis(n / 2), "doubled": trellis(n / 2)}}),
            json!({"tensor": {"row_length": length, "claims": claims, "proofs": [trellis(n / length), trellis(length)]}}),
        ] {
            if distance < n {
                refuses(&problem, distance + 1, &step, "");
            }
        }
    }
}
