//! Magma cannot run here, so this sends and parses the very strings that its package is written with.

use std::process::{Command, Output};

use crate::{PROGRAM, Random};

/// The string literals of a constant in the package.
fn constant(name: &str) -> Vec<String> {
    let source = include_str!("../../bindings/magma/mindist.m");
    let value =
        source.lines().find_map(|line| line.strip_prefix(&format!("{name} := "))?.strip_suffix(';')).unwrap();
    serde_json::from_str(value).or_else(|_| serde_json::from_str(value).map(|text| vec![text])).unwrap()
}

fn sprintf(name: &str, values: &[&str]) -> String {
    values.iter().fold(constant(name).remove(0), |text, value| text.replacen("%o", value, 1))
}

fn between<'a>(text: &'a str, name: &str) -> &'a str {
    let marks = constant(name);
    text.split_once(&marks[0]).unwrap().1.split_once(&marks[1]).unwrap().0
}

fn pipe(request: &str, arguments: &str) -> Output {
    let command = sprintf("COMMAND", &[&format!("'{PROGRAM}'"), arguments]);
    Command::new("sh").args(["-c", &format!("printf %s '{request}' | {command}")]).output().unwrap()
}

#[test]
fn a_time_limit_gives_bounds_and_bad_input_an_error() {
    let mut random = Random(1);
    let mut row = || (0..300).map(|_| random.below(2).to_string()).collect::<Vec<_>>().join(",");
    let rows: Vec<String> = (0..150).map(|_| sprintf("ROW", &[&row()])).collect();
    let output = pipe(&sprintf("REQUEST", &["2", &rows.join(",")]), "--time-limit 0.1");
    assert!(output.status.success(), "{output:?}");
    let answer = String::from_utf8(output.stdout).unwrap();
    let [lower, upper] =
        ["LOWER_MARKS", "UPPER_MARKS"].map(|name| between(&answer, name).parse::<u32>().unwrap());
    assert!(0 < lower && lower < upper, "{answer}");
    assert!(!pipe(&sprintf("REQUEST", &["6", "[1]"]), "").status.success());
}

#[test]
fn the_command_understands_the_package_and_the_package_its_answer() {
    // The hexacode, in which 2 is the Conway root and 3 its square.
    let (hexacode, separator) =
        ([[1, 0, 0, 1, 2, 2], [0, 1, 0, 2, 1, 2], [0, 0, 1, 2, 2, 1]], &constant("SEPARATOR")[0]);
    let rows = hexacode.map(|row| sprintf("ROW", &[&row.map(|entry| entry.to_string()).join(separator)]));
    let request = sprintf("REQUEST", &["4", &rows.join(separator)]);
    assert_eq!(request, r#"{"q": 4, "generator": [[1,0,0,1,2,2],[0,1,0,2,1,2],[0,0,1,2,2,1]]}"#);

    let output = pipe(&request, "--threads 1");
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    let answer = String::from_utf8(output.stdout).unwrap();
    let word: Vec<u8> =
        between(&answer, "WORD_MARKS").split(separator).map(|entry| entry.parse().unwrap()).collect();
    assert_eq!(
        (
            between(&answer, "LOWER_MARKS"),
            between(&answer, "UPPER_MARKS"),
            word.iter().filter(|&&entry| entry != 0).count()
        ),
        ("4", "4", 4)
    );
    assert_eq!(
        mindist::Code::from_generator(4, 6, &[hexacode.as_flattened(), &word].concat()).unwrap().dimension(),
        3
    );
}

#[test]
fn the_requests_for_quantum_and_additive_codes_are_understood() {
    let option = |name| constant(name).remove(0);
    for (request, arguments, distance, word) in [
        (sprintf("CSS_REQUEST", &["2", "", "[1,1,0],[0,1,1]"]), "--sector x".into(), "3", "1,1,1"),
        (sprintf("REQUEST", &["2", "[1,1]"]), option("STABILIZER_OPTION"), "1", "1,1"),
        (sprintf("REQUEST", &["4", "[1,1,2],[2,3,2]"]), option("ADDITIVE_OPTION"), "2", "3,2,0"),
    ] {
        let answer = String::from_utf8(pipe(&request, &arguments).stdout).unwrap();
        assert_eq!(
            ["LOWER_MARKS", "UPPER_MARKS", "WORD_MARKS"].map(|name| between(&answer, name)),
            [distance, distance, word]
        );
    }
}
