//! Magma cannot run here, so this sends and parses the very strings that its package is written with.

use std::process::Command;

use crate::PROGRAM;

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

#[test]
fn the_command_understands_the_package_and_the_package_its_answer() {
    // The hexacode, in which 2 is the Conway root and 3 its square.
    let (hexacode, separator) =
        ([[1, 0, 0, 1, 2, 2], [0, 1, 0, 2, 1, 2], [0, 0, 1, 2, 2, 1]], &constant("SEPARATOR")[0]);
    let rows = hexacode.map(|row| sprintf("ROW", &[&row.map(|entry| entry.to_string()).join(separator)]));
    let request = sprintf("REQUEST", &["4", &rows.join(separator)]);
    assert_eq!(request, r#"{"q": 4, "generator": [[1,0,0,1,2,2],[0,1,0,2,1,2],[0,0,1,2,2,1]]}"#);

    let pipe =
        format!("printf %s '{request}' | {}", sprintf("COMMAND", &[&format!("'{PROGRAM}'"), "--threads 1"]));
    let output = Command::new("sh").args(["-c", &pipe]).output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    let answer = String::from_utf8(output.stdout).unwrap();
    let word: Vec<u8> =
        between(&answer, "WORD_MARKS").split(separator).map(|entry| entry.parse().unwrap()).collect();
    assert_eq!(
        (between(&answer, "DISTANCE_MARKS"), word.iter().filter(|&&entry| entry != 0).count()),
        ("4", 4)
    );
    assert_eq!(
        mindist::Code::from_generator(4, 6, &[hexacode.as_flattened(), &word].concat()).unwrap().dimension(),
        3
    );
}
