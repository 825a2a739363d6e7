//! Runs that are killed at seeded points, and resumed.

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::Duration;

use mindist::{Code, Search};
use serde_json::Value;
use tempfile::TempDir;

use crate::{PROGRAM, Random, rows};

pub struct Job {
    _folder: TempDir,
    pub matrix: PathBuf,
    pub checkpoint: PathBuf,
}

impl Job {
    pub fn new(code: &Code) -> Job {
        let folder = tempfile::tempdir().unwrap();
        let (matrix, checkpoint) = (folder.path().join("matrix"), folder.path().join("checkpoint"));
        fs::write(&matrix, rows(code)).unwrap();
        Job { _folder: folder, matrix, checkpoint }
    }

    /// With checkpoints this frequent, most kills fall into a write.
    pub fn start(&self, mut command: Command, threads: usize) -> Child {
        command.arg(&self.matrix).arg("--checkpoint").arg(&self.checkpoint);
        command.args([
            "--json",
            "--progress",
            "--checkpoint-interval",
            "0.002",
            "--threads",
            &threads.to_string(),
        ]);
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
    }
}

pub fn signal(process: u32, name: &str) {
    Command::new("sh")
        .args(["-c", &format!("kill -{name} {process}")])
        .stderr(Stdio::null())
        .status()
        .unwrap();
}

/// Reads standard error up to a line with `text`.
pub fn await_line(child: &mut Child, text: &str) {
    let mut lines = BufReader::new(child.stderr.as_mut().unwrap()).lines();
    assert!(lines.any(|line| line.unwrap().contains(text)), "no line says '{text}'");
}

/// The answer is exact, and the levels that it lists add up to its distance.
pub fn check_finished(answer: &Value, d: usize) {
    assert_eq!(answer["distance"], d, "{answer}");
    let proof = &answer["proof"][0];
    let levels: u64 =
        proof["windows"].as_array().unwrap().iter().map(|window| window["level"].as_u64().unwrap() + 1).sum();
    assert!(levels as f64 > proof["overlap"].as_f64().unwrap() * (d - 1) as f64, "{answer}");
}

#[test]
fn a_run_killed_at_seeded_points_ends_with_the_right_answer() {
    let (code, mut random) = (Code::random(2, 156, 78, 1).unwrap(), Random(1));
    let (job, d) = (Job::new(&code), Search::new(&code).distance().unwrap().upper());
    for kills in 0.. {
        let mut child = job.start(Command::new(PROGRAM), 1 + kills % 3);
        await_line(&mut child, "read a");
        sleep(Duration::from_millis((random.below(40) + 3 * kills) as u64));
        signal(child.id(), ["KILL", "KILL", "TERM", "INT"][kills % 4]);
        let output = child.wait_with_output().unwrap();
        if output.status.success() {
            assert!(kills > 0);
            return check_finished(&serde_json::from_slice(&output.stdout).unwrap(), d);
        }
        assert!(matches!(output.status.code(), None | Some(3)), "{output:?}");
    }
}

#[test]
fn a_search_of_years_says_so_and_a_signal_saves_it() {
    let job = Job::new(&Code::random(2, 400, 200, 1).unwrap());
    let mut lower = 0;
    for (name, text) in [("INT", "years; so far"), ("TERM", "level")] {
        let mut child = job.start(Command::new(PROGRAM), 1);
        await_line(&mut child, text);
        signal(child.id(), name);
        let output = child.wait_with_output().unwrap();
        let answer: Value = serde_json::from_slice(&output.stdout).unwrap();
        assert!(
            output.status.code() == Some(3)
                && answer["stopped"] == "cancelled"
                && answer["distance"].is_null()
        );
        assert!(answer["lower"].as_u64().unwrap() >= lower);
        lower = answer["lower"].as_u64().unwrap();
    }
}

#[test]
fn a_disk_that_fills_gives_a_warning_and_the_answer() {
    let code = Code::random(2, 140, 70, 1).unwrap();
    let (job, mut limited) = (Job::new(&code), Command::new("sh"));
    // The first checkpoint fits in 2 KiB, and those with windows do not.
    limited.args(["-c", "ulimit -f 4; exec \"$0\" \"$@\"", PROGRAM]);
    let output = job.start(limited, 1).wait_with_output().unwrap();
    assert!(
        output.status.success() && String::from_utf8_lossy(&output.stderr).contains("could not be written"),
        "{output:?}"
    );
    let resumed = job.start(Command::new(PROGRAM), 1).wait_with_output().unwrap();
    check_finished(
        &serde_json::from_slice(&resumed.stdout).unwrap(),
        Search::new(&code).distance().unwrap().upper(),
    );
}
