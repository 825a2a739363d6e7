//! The `mindist` command, run as a user runs it.
#![cfg(feature = "cli")]

mod certificates;
mod circuits;
mod corpus;
mod formats;
mod kinds;
mod limits;
mod magma;
mod mutations;
mod observables;
mod paulis;
mod quantum;
#[cfg(feature = "mpi")]
mod ranks;
mod reported;
mod signals;
mod sources;
mod streams;
mod usage;

use std::io::Write;
use std::process::{Command, Stdio};

use mindist::Code;
use serde_json::Value;

const PROGRAM: &str = env!("CARGO_BIN_EXE_mindist");

#[derive(Debug)]
struct Run {
    status: i32,
    out: String,
    err: String,
}

impl Run {
    fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("{self:?}"))
    }
}

fn run(arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
    let mut command = Command::new(PROGRAM);
    let mut child = command
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // The command may have refused its arguments and left.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { status: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
}

fn rows(code: &Code) -> String {
    let row = |row: &[u8]| row.iter().map(|entry| format!("{entry} ")).collect::<String>() + "\n";
    code.generator_matrix().chunks(code.length()).map(row).collect()
}

struct Random(u64);

impl Random {
    fn below(&mut self, end: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % end
    }
}
