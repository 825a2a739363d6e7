//! `--certificate` and `--statement`.

use std::fs;
use std::path::Path;

use mindist::Code;
use mindist_check::{Settings, check};

use crate::{rows, run};

/// The bounds that the checker confirms. Without the `replay` it verifies only the polynomial steps.
pub fn checked_bounds(path: impl AsRef<Path>, replay: bool) -> (usize, Option<usize>) {
    let path = path.as_ref();
    let report = check(&fs::read(path).unwrap(), &Settings { replay, ..Settings::default() });
    let report = report.unwrap_or_else(|refusal| panic!("{path:?}: {refusal}"));
    assert!(report.is_complete || !replay);
    (report.lower, report.upper)
}

#[test]
fn the_command_writes_a_certificate_and_prints_its_statement() {
    let (folder, golay) = (tempfile::tempdir().unwrap(), rows(&Code::quadratic_residue(2, 23).unwrap()));
    let path = folder.path().join("golay.json");
    let with = |more: &[&str]| run(&[&["--certificate", path.to_str().unwrap()], more].concat(), &golay);
    assert_eq!(with(&[]).out, "7\n");
    assert_eq!(checked_bounds(&path, true), (7, Some(7)));
    let statement = with(&["--statement"]).out;
    assert!(
        statement.starts_with("The minimum distance of this [23,12] code over GF(2) is 7."),
        "{statement}"
    );
    assert!(with(&["--json"]).json()["statement"].as_str().unwrap().contains("SHA-256"));
    let refuted = with(&["--at-least", "8"]);
    assert_eq!((refuted.status, checked_bounds(&path, true).1), (1, Some(7)));
    assert_eq!(run(&["--statement"], &golay).status, 2);
    assert!(with(&["--weight-distribution"]).err.contains("a certificate proves bounds on one distance"));

    let several = run(&["--certificate", path.to_str().unwrap()], format!("{golay}\n{golay}"));
    assert!(several.status == 2 && several.err.contains("a certificate serves one code"), "{several:?}");
}

#[test]
fn each_sector_has_a_certificate_of_its_own() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("repetition").to_str().unwrap().to_string();
    let both = run(&["--sector", "both", "--certificate", &path, "--statement"], "ZZI\nIZZ\n");
    let [x, z] = both.out.lines().collect::<Vec<_>>()[..] else { panic!("{both:?}") };
    assert!(x.contains("the X sector of this [[3,1]] quantum code over GF(2) is 3.") && z.contains("is 1."));
    assert_eq!(checked_bounds(format!("{path}.x"), true), (3, Some(3)));
    assert_eq!(checked_bounds(format!("{path}.z"), true), (1, Some(1)));
}
