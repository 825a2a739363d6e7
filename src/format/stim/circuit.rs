//! Has Stim turn a circuit into its error model. It is run as a command, or else as a module of Python.

use std::io::{self, Read, Write};
use std::process::{Child, Command, Stdio};

use super::instruction::LONE_CARRIAGE_RETURN;
use super::model;
use crate::Code;
use crate::format::refusal::{AtLine, NO_LINE, Reading, refuse};

const LONGEST_CIRCUIT: u64 = 1 << 30;
const LONGEST_COMPLAINT: u64 = 1 << 14;

/// They give the model of `circuit.detector_error_model(approximate_disjoint_errors=True)` in Python.
const ARGUMENTS: [&str; 3] = ["analyze_errors", "--fold_loops", "--approximate_disjoint_errors"];
/// The exit status of the script where Python has no Stim.
const NO_MODULE: i32 = 77;
/// It drops the working directory from the path, so that no file there is taken for the module.
const SCRIPT: &str = "import sys
sys.path = [folder for folder in sys.path if folder]
try: import stim
except ImportError: sys.exit(77)
sys.exit(stim.main(command_line_args=sys.argv[1:]))";

const MISSING: &str = "this is a Stim circuit, and Stim is needed to turn it into an error model; install it with \
                       'pip install stim', or give the model that 'stim analyze_errors' writes";

pub(super) fn read(input: &mut dyn Read) -> Reading<Code> {
    let mut circuit = Vec::new();
    if input.take(LONGEST_CIRCUIT).read_to_end(&mut circuit).at(NO_LINE)? as u64 == LONGEST_CIRCUIT {
        return refuse(NO_LINE, "the circuit is past the limit of 1 GiB");
    }
    let circuit = circuit.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&circuit);
    if let Some(line) =
        circuit.split(|&byte| byte == b'\n').position(|line| line.trim_ascii().contains(&b'\r'))
    {
        return refuse(line + 1, LONE_CARRIAGE_RETURN);
    }
    let start = |program: &str, first_arguments: &[&str]| {
        let mut command = Command::new(program);
        command.args(first_arguments).args(ARGUMENTS);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()
    };
    match start("stim", &[]).or_else(|_| start("python3", &["-c", SCRIPT])) {
        Ok(stim) => model_from(stim, circuit),
        Err(_) => refuse(NO_LINE, MISSING),
    }
}

fn model_from(mut stim: Child, circuit: &[u8]) -> Reading<Code> {
    let pipes = stim.stdin.take().zip(stim.stdout.take()).zip(stim.stderr.take());
    let ((mut to_stim, mut output), mut errors) = pipes.expect("all three are pipes");
    let (model, complaint) = std::thread::scope(|scope| {
        let writer = std::thread::Builder::new().spawn_scoped(scope, move || to_stim.write_all(circuit));
        let listener = std::thread::Builder::new().spawn_scoped(scope, move || {
            let mut complaint = Vec::new();
            errors.by_ref().take(LONGEST_COMPLAINT).read_to_end(&mut complaint)?;
            io::copy(&mut errors, &mut io::sink()).map(|_| complaint)
        });
        let model = match writer.as_ref().err().or(listener.as_ref().err()) {
            Some(error) => refuse(NO_LINE, format!("Stim cannot be run: {error}")),
            None => {
                model::read(&mut output).map_err(|error| error.followed_by(" (in the model that Stim made)"))
            }
        };
        if model.is_err() {
            // It may have ended already.
            let _ = stim.kill();
        }
        (model, listener.ok().and_then(|listener| listener.join().ok()?.ok()).unwrap_or_default())
    });
    let status = stim.wait().at(NO_LINE)?;
    let complaint = String::from_utf8_lossy(&complaint).replace("\u{1b}[31m", "").replace("\u{1b}[0m", "");
    // Stim may complain and still exit with status 0.
    match complaint.trim() {
        _ if status.code() == Some(NO_MODULE) => refuse(NO_LINE, MISSING),
        "" if status.success() || model.is_err() => model,
        "" => refuse(NO_LINE, format!("Stim failed on the circuit, with {status}")),
        complaint => refuse(NO_LINE, format!("Stim refuses the circuit: {complaint}")),
    }
}
