//! Other people's matrices, which are no part of the project. `MINDIST_CODES` names their folder.

use std::fs;
use std::path::PathBuf;

use crate::certificates::checked_bounds;
use crate::run;

#[path = "../../examples/common/records.rs"]
mod records;

fn codes() -> PathBuf {
    std::env::var_os("MINDIST_CODES").expect("MINDIST_CODES names the folder").into()
}

/// The answer as JSON. The checker verifies all of its certificate but the searches.
fn certified_answer(arguments: &[&str]) -> serde_json::Value {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("certificate");
    let answer = run(&[&["--json", "--certificate", path.to_str().unwrap()], arguments].concat(), "").json();
    let d = answer["distance"].as_u64().unwrap() as usize;
    assert_eq!(checked_bounds(path, false), (d, Some(d)), "{arguments:?}");
    answer
}

#[test]
#[ignore = "needs MINDIST_CODES"]
fn every_matrix_has_the_parameters_in_its_name() {
    let folders = ["algorithm-994/small", "algorithm-994/medium", "algorithm-994/long", "random"];
    let files: Vec<PathBuf> = folders
        .iter()
        .flat_map(|folder| fs::read_dir(codes().join(folder)).unwrap())
        .map(|entry| entry.unwrap().path())
        .collect();
    assert!(files.len() > 90);
    for file in files {
        let answer = run(&["--json", file.to_str().unwrap()], "").json();
        let parameters = format!("_{}x{}x{}.in", answer["n"], answer["k"], answer["distance"]);
        assert!(file.to_str().unwrap().ends_with(&parameters), "{file:?} gave {parameters}");
    }
}

#[test]
#[ignore = "needs MINDIST_CODES"]
fn the_textbook_codes_are_settled_by_theorems() {
    let files =
        Vec::from_iter(fs::read_dir(codes().join("textbook")).unwrap().map(|entry| entry.unwrap().path()));
    assert!(files.len() >= 5);
    for file in files {
        let answer = certified_answer(&[file.to_str().unwrap()]);
        let parameters = format!("_{}x{}x{}.txt", answer["n"], answer["k"], answer["distance"]);
        assert!(file.to_str().unwrap().ends_with(&parameters), "{file:?} gave {parameters}");
        assert!(answer["proof"][0]["theorem"].is_string());
    }
}

#[test]
#[ignore = "needs MINDIST_CODES"]
fn goppa_and_hermitian_codes_are_settled_by_theorems() {
    let path = |name: &str| format!("{}/algebraic/{name}.txt", codes().display());
    let (goppa, outer) = (path("goppa_256x128x33"), path("goppa_256x128x33.outer"));
    assert_eq!(certified_answer(&[&goppa, "--inside", &outer])["distance"], 33);
    assert_eq!(certified_answer(&[&path("hermitian_64x15x44")])["distance"], 44);
    assert_eq!(certified_answer(&[&path("hermitian_64x32x27")])["distance"], 27);
}

#[test]
#[ignore = "needs MINDIST_CODES"]
fn the_best_known_codes_have_their_stated_distances() {
    let text = fs::read_to_string(codes().join("best-known/gf2-sample.txt")).unwrap();
    let stated: Vec<&str> = text.lines().filter_map(|line| line.rsplit_once(',')).map(|(_, d)| d).collect();
    assert_eq!(stated.len(), 125);
    for arguments in [&[][..], &["--no-symmetry"]] {
        assert_eq!(run(arguments, &text).out.lines().collect::<Vec<_>>(), stated);
    }
}

#[test]
#[ignore = "needs MINDIST_CODES"]
fn the_papers_polynomials_give_its_matrices() {
    let folder = codes().join("algorithm-994/large");
    for (code, file) in
        records::record_codes().unwrap().iter().zip(["mat018_234x51x63.in", "mat019_234x52x62.in"])
    {
        let stored =
            mindist::internal::read_codes(&fs::read(folder.join(file)).unwrap(), Default::default()).unwrap();
        assert!(stored[0].code.generator_matrix() == code.0.generator_matrix(), "{file}");
    }
}

#[test]
#[ignore = "needs MINDIST_CODES"]
fn a_punctured_record_code_is_settled_through_its_parent() {
    let file = codes().join("algorithm-994/large/mat023_232x51x61.in");
    let answer = certified_answer(&[file.to_str().unwrap()]);
    assert!(
        answer["distance"] == 61 && answer["proof"][0]["theorem"].as_str().unwrap().contains("order 117")
    );
}

#[test]
#[ignore = "needs MINDIST_CODES"]
fn the_quantum_codes_have_their_published_distances() {
    let folder = codes().join("quantum");
    let published = fs::read_to_string(folder.join("tables/published.csv")).unwrap();
    let lightest = published.lines().skip(1).map(|line| line.split(',').nth(2).unwrap());
    let text = fs::read_to_string(folder.join("tables/stabilizers.txt")).unwrap();
    let short: Vec<&str> = text.split("\n\n").take(68).collect();
    let found = run(&["--stabilizer"], short.join("\n\n")).out;
    assert_eq!(found.lines().collect::<Vec<_>>(), lightest.take(68).collect::<Vec<_>>());

    let names = [
        "bicycle/bb_144x12x12",
        "bicycle/bb_360x12x24",
        "bicycle/gb_126x28x8",
        "planar/colour_127x1x13",
        "planar/toric_800x2x20",
        "product/lp_544x80x12",
        "product/lp_882x24x24",
        "product/lp_1054x140x20",
        "tanner/tanner_72x8x8",
        "tanner/tanner_144x2x13",
        "tanner/tanner_180x2x17",
    ];
    for name in names {
        let [hx, hz] = ["hx", "hz"].map(|half| format!("{}/{name}.{half}.mtx", folder.display()));
        let answer = certified_answer(&["--hx", &hx, "--hz", &hz]);
        assert!(
            name.ends_with(&format!("_{}x{}x{}", answer["n"], answer["k"], answer["distance"])),
            "{name}"
        );
    }
}

#[test]
#[ignore = "needs MINDIST_CODES"]
fn the_ldpc_codes_have_their_published_distances() {
    let files: Vec<_> =
        fs::read_dir(codes().join("ldpc")).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(files.len() >= 14);
    for file in files.iter().map(|file| file.to_str().unwrap()) {
        let answer = certified_answer(&["--parity-check", file]);
        assert!(
            file.contains(&format!("_{}x{}x{}.", answer["n"], answer["k"], answer["distance"])),
            "{file}"
        );
    }
}
