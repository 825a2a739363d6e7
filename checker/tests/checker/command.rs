//! The output and the exit status of the command.

use std::path::Path;
use std::process::Command;

use serde_json::json;

use crate::oracle::*;

#[test]
fn the_exit_status_tells_the_result() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("command-{}", std::process::id()));
    std::fs::create_dir_all(&folder).unwrap();
    let (problem, proof) =
        (problem(2, "generators", "1110 0111", ""), json!({"trellis": {"order": [0, 1, 2, 3]}}));
    for (name, text) in [
        ("good", with_witness(&problem, 2, &proof, &[1, 0, 0, 1], 2)),
        ("false", with_witness(&problem, 3, &proof, &[1, 1, 1, 0], 3)),
        ("lower", certificate(&problem, 2, &json!("systematic"), "")),
        ("same", "1001\n0111\n".into()),
        ("other", "1001\n0110\n".into()),
    ] {
        std::fs::write(folder.join(name), text).unwrap();
    }
    for (arguments, status, result, remark) in [
        ("good", 0, "2\n", "trellis, checked and replayed"),
        ("--threads=1 --memory 1 --time-limit 100 good", 0, "2\n", "compared with no file"),
        ("good --matrix same", 0, "2\n", "GENERATORS"),
        ("good --quiet", 0, "2\n", ""),
        ("lower --no-replay", 0, "d >= 2\n", "checked in full"),
        ("false", 1, "", "fails"),
        ("good --matrix other", 1, "", "another space"),
        ("same", 2, "", "not a certificate"),
        ("missing", 2, "", "missing"),
        ("-", 2, "", "not a certificate"),
        ("--quiet", 2, "", "no certificate"),
        ("good good", 2, "", "only one"),
        ("good --hx same", 2, "", "--hz"),
        ("good --matrix other --matrix same", 2, "", "twice"),
        ("good --threads", 2, "", "needs a value"),
        ("good --time-limit -1", 2, "", "needs a number"),
        ("good --frobnicate", 2, "", "no option"),
        ("good --no-replay", 3, "", "NOT REPLAYED"),
        ("false --no-replay --quiet", 3, "", "not replayed"),
        ("good --time-limit 0", 3, "", "time limit"),
        ("good --memory 0", 3, "", "MiB"),
    ] {
        let mut command = Command::new(env!("CARGO_BIN_EXE_mindist-check"));
        let output = command.current_dir(&folder).args(arguments.split(' ')).output().unwrap();
        let remarks = String::from_utf8(output.stderr).unwrap();
        assert_eq!(
            (output.status.code(), &output.stdout[..]),
            (Some(status), result.as_bytes()),
            "{arguments}"
        );
        assert!(
            remarks.contains(remark) && remarks.is_empty() == remark.is_empty(),
            "{arguments}: {remarks}"
        );
    }
    std::fs::remove_dir_all(folder).unwrap();
}
