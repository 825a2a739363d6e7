//! Files of many codes, and inputs that are larger than the memory.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use mindist::{Code, Search};

use crate::{PROGRAM, rows, run};

#[test]
fn many_codes_are_answered_in_order_on_any_number_of_threads() {
    // Now and then one is worth all threads.
    let code = |seed: u64| {
        if seed % 700 == 350 {
            Code::random(2, 160, 80, seed)
        } else {
            Code::random(2, 12 + seed as usize % 30, 6, seed)
        }
    };
    let codes: Vec<Code> = (0..1500).map(|seed| code(seed).unwrap()).collect();
    let expected: String =
        codes.iter().map(|code| format!("{}\n", Search::new(code).distance().unwrap().upper())).collect();
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, codes.iter().map(|code| rows(code) + "\n").collect::<String>()).unwrap();
    for threads in ["1", "3"] {
        let run = run(&[file.path().to_str().unwrap(), "--threads", threads], "");
        assert!(run.out == expected && run.err.lines().count() == codes.len());
    }
    let late = run(&["--quiet"], "1 3\n111\n1 4\n1111\n1 5\n11111\n2 4\n1101\n");
    assert!(late.status == 2 && late.out.starts_with("3\n4\n") && late.err.contains("line 7"), "{late:?}");
    assert!(run(&["--checkpoint", "unused"], "1 3\n111\n1 4\n1111\n").err.contains("serves one code"));
}

#[test]
fn a_code_is_answered_before_the_next_is_written() {
    let mut child =
        Command::new(PROGRAM).arg("--quiet").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut input, mut answers) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for (text, d) in [
        ("11100\n00111\n\n", "3"),
        ("{\"generator\": [[1,1,1,1]]}\n", "4"),
        ("1 5\n11111\n", "5"),
        ("[[1,1]]\n", "2"),
    ] {
        input.write_all(text.as_bytes()).unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), d);
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
#[cfg(target_os = "linux")]
fn too_little_memory_ends_in_an_answer_or_an_error() {
    let market = "printf '%%%%MatrixMarket matrix coordinate integer general\\n%% Field: GF(251)\\n2048 1048576 1\\n1 1 1\\n'";
    let long_rows = "for i in $(seq 64); do head -c 1048576 /dev/zero | tr '\\0' 1; echo; done";
    let cases = [
        (market, "", 2, "not enough memory"),
        ("yes 1 | tr -d '\\n'", "", 2, "limit"),
        ("yes 1 | tr '\\n' ' '", "", 2, "limit"),
        ("echo '[['; yes '1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,' | tr -d '\\n'", "", 2, "not enough memory"),
        ("yes '' | head -c 20000000", "", 2, "without a matrix"),
        ("yes '1 1 0' | head -c 30000000 | gzip -1", "", 0, "2\n"),
        (long_rows, "", 0, "1048576\n"),
        (
            "head -c 30000 /dev/zero | tr '\\0' 1",
            "--parity-check --field 3 --algorithm windows",
            2,
            "not enough memory",
        ),
        ("head -c 30000 /dev/zero | tr '\\0' 1", "--parity-check --field 3", 0, "2\n"),
    ];
    for (source, options, status, text) in cases {
        let line =
            format!("({source}) 2>/dev/null | (ulimit -v 700000; exec {PROGRAM} --no-mpi --quiet {options})");
        let output = Command::new("sh").args(["-c", &line]).output().unwrap();
        let said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert!(output.status.code() == Some(status) && said.contains(text), "{source}: {said}");
    }
}
