//! Stored certificates, whole and tampered with, and what the engine does with the file.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::time::Duration;

use mindist::{Code, ErrorKind, QuantumCode, Search};
use mindist_check::check;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use tempfile::tempdir;

use crate::certified::{certify, settings, with_claim};
use crate::oracle::Random;

const STEPS: &str = "none no-word summands detectors mirror gf4 divisible odd systematic cauchy zeros one-column \
    parity-column punctured halves tensor subsystem hypergraph representatives cycles windows clusters lifts trellis \
    sparse-trellis inside order added-columns tail";

/// Certificates of format version 1, one a line. Each is for an exact distance, and has a witness.
fn stored() -> Vec<Value> {
    let lines = include_str!("../fixtures/version-1.certificates").lines();
    lines.map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn is_accepted(certificate: &Value) -> bool {
    check(certificate.to_string().as_bytes(), &settings()).is_ok_and(|report| report.is_complete)
}

fn sha256(bytes: impl AsRef<[u8]>) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

/// Passes `visit` each value within `value`, with its JSON pointer. Of a long list, it takes a few items.
fn walk(value: &Value, pointer: &str, random: &mut Random, visit: &mut dyn FnMut(&str, &Value)) {
    visit(pointer, value);
    match value {
        Value::Object(members) => {
            members.iter().for_each(|(key, inner)| walk(inner, &format!("{pointer}/{key}"), random, visit))
        }
        Value::Array(items) => {
            for index in random.permutation(items.len()).into_iter().take(3) {
                walk(&items[index], &format!("{pointer}/{index}"), random, visit);
            }
        }
        _ => {}
    }
}

/// What a forger could put in the place of `value`.
fn changes(value: &Value) -> Vec<Value> {
    let mut changes = match value {
        Value::Number(number) => {
            let number = number.as_u64().unwrap();
            [0, 1, number.saturating_sub(1), number + 1, 2 * number + 2, u32::MAX.into()]
                .map(Value::from)
                .to_vec()
        }
        Value::Bool(flag) => vec![json!(!flag)],
        Value::Array(items) if !items.is_empty() => {
            let lists = [
                Vec::new(),
                items[1..].to_vec(),
                items[..items.len() - 1].to_vec(),
                items.iter().rev().cloned().collect(),
                [&items[1..], &items[..1]].concat(),
                [&items[..], &items[..]].concat(),
                vec![items[0].clone(); items.len()],
            ];
            lists.map(Value::from).to_vec()
        }
        Value::Object(members) => {
            let without =
                |key: &String| members.clone().into_iter().filter(|(other, _)| other != key).collect();
            // A step is dropped by putting one of the steps within it in its place.
            let inner =
                members.values().filter_map(Value::as_object).flat_map(|fields| fields.values().cloned());
            members.keys().map(without).map(Value::Object).chain(inner).collect()
        }
        _ => Vec::new(),
    };
    if value.is_string() || value.is_object() {
        changes.extend(["none", "no-word", "systematic", "cauchy"].map(Value::from));
    }
    changes
}

#[test]
fn stored_certificates_of_each_kind_of_step_are_accepted() {
    let mut names = BTreeSet::new();
    for certificate in stored() {
        assert!(is_accepted(&certificate), "{certificate}");
        names.extend(certificate["proof"].to_string().split('"').map(String::from));
    }
    assert_eq!(Vec::from_iter(STEPS.split_whitespace().filter(|step| !names.contains(*step))), [""; 0]);
}

#[test]
fn no_change_of_a_step_proves_more_than_the_distance() {
    let (random, mut tried) = (&mut Random(1), 0);
    for certificate in stored() {
        let false_claim = with_claim(&certificate, certificate["upper"].as_u64().unwrap() as usize + 1);
        walk(&false_claim["proof"], "/proof", random, &mut |pointer, value| {
            for change in changes(value) {
                let mut forged = false_claim.clone();
                *forged.pointer_mut(pointer).unwrap() = change;
                assert!(!is_accepted(&forged), "{pointer} of {forged}");
                tried += 1;
            }
        });
    }
    assert!(tried > 3000, "{tried}");
}

#[test]
fn no_change_of_the_witness_proves_less_than_the_distance() {
    for mut certificate in stored() {
        let lighter = certificate["upper"].as_u64().unwrap() - 1;
        (certificate["lower"], certificate["upper"]) = (lighter.into(), lighter.into());
        assert!(!is_accepted(&certificate));
        let witness = certificate["witness"].as_object_mut().unwrap();
        witness.values_mut().for_each(|list| _ = list.as_array_mut().unwrap().pop());
        assert!(!is_accepted(&certificate));
        certificate.as_object_mut().unwrap().remove("witness");
        assert!(!is_accepted(&certificate));
    }
}

/// The distance of a problem of a certificate, by the engine. `None` for one that this does not read, or that has no distance.
fn distance_of(problem: &Value) -> Option<usize> {
    let number = |value: &Value| value.as_u64().unwrap() as usize;
    let q = number(&problem["characteristic"]).pow(problem["polynomial"].as_array()?.len() as u32 - 1);
    let n = number(&problem["length"]);
    let entries = |key: &str, length: usize| {
        let dense = |row: &Value| {
            let mut entries = vec![0; length];
            for (index, column) in row["columns"].as_array().unwrap().iter().enumerate() {
                entries[number(column)] = row["entries"][index].as_u64().unwrap_or(1) as u8;
            }
            entries
        };
        Some(Vec::from_iter(problem[key].as_array()?.iter().flat_map(dense)))
    };
    if ["sector", "outside", "nearest_to", "equivalent_to", "punctured"]
        .iter()
        .any(|key| problem.get(key).is_some())
    {
        return None;
    }
    let code = match problem["kind"].as_str()? {
        "quantum" => {
            let code = QuantumCode::subsystem(q, n, &entries("rows", 2 * n)?).ok()?;
            return Search::quantum(&code).distance().ok()?.distance();
        }
        "generators" => Code::from_generator(q, n, &entries("rows", n)?).ok()?,
        "checks" | "error-model" => Code::from_parity_check(q, n, &entries("rows", n)?).ok()?,
        _ => return None,
    };
    let logicals = entries("logicals", n).map(|rows| Code::from_generator(q, n, &rows).unwrap());
    logicals.iter().fold(Search::new(&code), Search::logicals).distance().ok()?.distance()
}

#[test]
fn a_proof_does_not_carry_over_to_a_matrix_of_smaller_distance() {
    let (random, mut weakened) = (&mut Random(2), 0);
    for certificate in stored() {
        let d = certificate["lower"].as_u64().unwrap() as usize;
        for _ in 0..12 {
            let mut forged = with_claim(&certificate, d);
            let rows = forged["problem"]["rows"].as_array_mut().unwrap();
            for _ in 0..(1 + random.below(2)).min(rows.len()) {
                let row = random.below(rows.len());
                let row = rows[row].as_object_mut().unwrap();
                let kept = random.below(row["columns"].as_array().unwrap().len().max(1));
                row.values_mut().for_each(|list| list.as_array_mut().unwrap().truncate(kept));
                row.retain(|key, list| {
                    key == "columns" || list.as_array().unwrap().iter().any(|entry| entry != 1)
                });
            }
            if distance_of(&forged["problem"]).is_some_and(|distance| distance < d) {
                assert!(!is_accepted(&forged), "{forged}");
                forged["problem_sha256"] = sha256(forged["problem"].to_string()).into();
                assert!(!is_accepted(&forged), "{forged}");
                // Only the proof is at fault.
                assert!(is_accepted(&with_claim(&forged, 1)), "{forged}");
                weakened += 1;
            }
        }
    }
    assert!(weakened > 60, "{weakened}");
}

#[test]
fn a_bound_that_was_vouched_for_is_not_certified() {
    let code = Code::random(2, 120, 50, 1).unwrap();
    let d = Search::new(&code).distance().unwrap().upper();
    let (answer, certificate) = certify(&mut Search::new(&code).lower_bound(d), |search| search.distance());
    assert!(answer.is_assumed() && certificate["lower"].as_u64() < Some(d as u64));
    assert!(answer.statement().unwrap().contains(&format!("and at most {d}.")));
}

#[test]
fn an_upper_bound_a_stopped_search_and_a_count_have_certificates() {
    let code = Code::random(2, 400, 200, 1).unwrap();
    let (answer, certificate) = certify(&mut Search::new(&code), |search| search.upper_bound(2));
    assert!(certificate["upper"] == answer.upper() && answer.distance().is_none());
    let (answer, _) = certify(&mut Search::new(&code).time_limit(Duration::ZERO), |search| search.distance());
    assert!(answer.stopped().is_some());

    let (folder, golay) = (tempdir().unwrap(), Code::quadratic_residue(2, 23).unwrap());
    let path = folder.path().join("count");
    assert_eq!(Search::new(&golay).certificate(&path).count(None).unwrap()[7], 253);
    let report = check(&fs::read(path).unwrap(), &settings()).unwrap();
    assert!(report.is_complete && (report.lower, report.upper) == (7, Some(7)));
}

#[test]
fn the_statement_has_the_result_the_method_the_release_and_the_hash() {
    let (folder, code) = (tempdir().unwrap(), Code::random(3, 40, 20, 1).unwrap());
    let path = folder.path().join("certificate");
    let answer = Search::new(&code).certificate(&path).distance().unwrap();
    let result = format!("The minimum distance of this [40,20] code over GF(3) is {}.", answer.upper());
    let release = format!("mindist {}", env!("CARGO_PKG_VERSION"));
    for part in [result, "Brouwer-Zimmermann".into(), release, sha256(fs::read(path).unwrap())] {
        assert!(answer.statement().unwrap().contains(&part), "{part}");
    }
    assert_eq!(Search::new(&code).distance().unwrap().statement(), None);
}

#[test]
fn a_file_that_cannot_take_a_certificate_is_refused_at_once_and_left_as_it_is() {
    let (folder, code) = (tempdir().unwrap(), Code::random(2, 600, 300, 1).unwrap());
    let [matrix, run] = ["matrix", "run"].map(|name| folder.path().join(name));
    fs::write(&matrix, "1 0 1\n").unwrap();
    let refusal = |path: &Path| {
        let error = Search::new(&code).checkpoint(&run).certificate(path).distance().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidArgument);
        error.to_string()
    };
    assert!(refusal(&matrix).contains("would replace a file that is no certificate"));
    assert!(refusal(folder.path()).contains("is not a regular file"));
    assert!(refusal(&folder.path().join("absent/file")).contains("cannot be written"));
    assert!(refusal(&run).contains("is also the checkpoint"));
    assert_eq!(fs::read_to_string(&matrix).unwrap(), "1 0 1\n");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_folder_that_goes_away_costs_the_certificate_and_not_the_answer() {
    let (folder, code) = (tempdir().unwrap(), Code::random(2, 600, 300, 1).unwrap());
    let mut search = Search::new(&code).certificate(folder.path().join("certificate")).on_progress(|_| {
        let _ = fs::remove_dir_all(folder.path());
        std::ops::ControlFlow::Break(())
    });
    let answer = search.distance().unwrap();
    assert!(answer.warning().unwrap().contains("was not written") && answer.statement().is_none());
    assert!(answer.word().is_some());
}

#[test]
fn a_question_about_more_than_one_distance_takes_no_certificate() {
    let (folder, code) = (tempdir().unwrap(), Code::quadratic_residue(2, 7).unwrap());
    let even = code.clone().dual().unwrap();
    let search = || Search::new(&code).certificate(folder.path().join("certificate"));
    let errors = [
        search().estimate().err(),
        search().count(Some(4)).err(),
        search().weight_distribution().err(),
        search().outside(&even).logical_basis().err(),
        search().outside(&even).count_by_class(None).err(),
    ];
    for error in errors {
        assert!(error.unwrap().to_string().contains("a certificate proves bounds on one distance"));
    }
}
