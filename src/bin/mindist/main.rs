//! The `mindist` command.

mod arguments;
mod display;
mod input;
mod launch;
mod report;

use std::io::{self, BufWriter, Read, Write};
use std::ops::ControlFlow;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use arguments::Arguments;
use clap::Parser;
use display::{Display, note};
use input::Input;
use launch::{Cluster, launch, on_cluster};
use mindist::internal::{Entry, Hints, read_codes, read_permutations};
use mindist::{Code, Search};
use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};

type Failure = Box<dyn std::error::Error>;

const BAD_INPUT: u8 = 2;

/// The exit status of several codes is the greatest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Answered = 0,
    No = 1,
    Stopped = 3,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    match launch(&arguments) {
        Ok(status) => ExitCode::from(status as u8),
        Err(failure) => {
            // A reader such as `head` has all that it wants.
            if failure
                .downcast_ref::<io::Error>()
                .is_none_or(|error| error.kind() != io::ErrorKind::BrokenPipe)
            {
                note(failure);
            }
            ExitCode::from(BAD_INPUT)
        }
    }
}

/// The flag is raised by SIGINT and SIGTERM.
fn catch_signals() -> io::Result<Arc<AtomicBool>> {
    let interrupted = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register(signal, interrupted.clone())?;
    }
    // A file size limit then fails a checkpoint as a full disk does.
    signal_hook::flag::register(SIGXFSZ, Arc::default())?;
    Ok(interrupted)
}

fn run(arguments: &Arguments, input: Input, cluster: Option<&Cluster>) -> Result<Status, Failure> {
    let name = input.name.clone();
    let _ = input.is_file;
    let hints = Hints { field: arguments.field, parity_check: arguments.parity_check };
    if let Some(q) = hints.field {
        Code::from_generator(q, 0, &[]).map_err(|error| format!("--field: {error}"))?;
    }
    let entries = read_codes(&read(input)?, hints).map_err(|error| format!("{}: {error}", name))?;
    if entries.len() > 1 && arguments.checkpoint.is_some() {
        return Err(format!("a checkpoint serves one code, and {} holds {}", name, entries.len()).into());
    }
    let permutations = arguments
        .automorphisms
        .as_deref()
        .map(|path| Ok::<_, Failure>((path, read(Input::open(Some(path))?)?)))
        .transpose()?;
    let (interrupted, mut out, mut status) =
        (catch_signals()?, BufWriter::new(io::stdout()), Status::Answered);
    for (index, entry) in entries.iter().enumerate() {
        if interrupted.load(Relaxed) {
            note(format!("stopped on request before code {} of {}", index + 1, entries.len()));
            return Ok(Status::Stopped);
        }
        if !arguments.quiet {
            note(describe(entry));
        }
        let (mut display, interrupted) = (Display::new(arguments.progress), &interrupted);
        let mut search = cluster.into_iter().fold(configure(&entry.code, arguments), on_cluster).on_progress(
            move |progress| {
                display.show(progress);
                if interrupted.load(Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            },
        );
        if let Some((path, bytes)) = &permutations {
            let all = read_permutations(bytes, entry.code.length())
                .map_err(|error| format!("{}: {error}", path.display()))?;
            search = all.iter().fold(search, |search, images| search.automorphism(images));
        }
        let report = report::ask(search, &entry.code, arguments, &mut out)?;
        match report.text {
            _ if arguments.json => writeln!(out, "{}", serde_json::Value::Object(report.json))?,
            Some(text) => writeln!(out, "{text}")?,
            None if index + 1 < entries.len() => writeln!(out)?,
            None => {}
        }
        out.flush()?;
        status = status.max(report.status);
    }
    Ok(status)
}

fn configure<'a>(code: &'a Code, arguments: &Arguments) -> Search<'a> {
    let search = Search::new(code)
        .threads(arguments.threads.unwrap_or(0))
        .memory(arguments.memory)
        .algorithm(arguments.algorithm)
        .kernel(arguments.kernel)
        .lower_bound(arguments.lower_bound.unwrap_or(0))
        .symmetry(!arguments.no_symmetry)
        .seed(arguments.seed)
        .saved_rows(arguments.saved_rows.unwrap_or(0))
        .unrolling(arguments.unrolling)
        .scalar(arguments.scalar)
        .checkpoint_interval(arguments.checkpoint_interval.unwrap_or_default());
    let search = arguments.time_limit.into_iter().fold(search, Search::time_limit);
    arguments.checkpoint.iter().fold(search, Search::checkpoint)
}

fn read(Input { name, bytes: mut input, .. }: Input) -> Result<Vec<u8>, Failure> {
    let mut read_all = || {
        let mut bytes = Vec::new();
        input.by_ref().take(1 << 16).read_to_end(&mut bytes)?;
        // Binary data may be endless, and its start is enough to refuse it.
        if !bytes.windows(4).any(|window| window == [0; 4]) {
            input.read_to_end(&mut bytes)?;
        }
        io::Result::Ok(bytes)
    };
    Ok(read_all().map_err(|error| format!("{}: {error}", name))?)
}

fn describe(entry: &Entry) -> String {
    let Entry { code, rows, is_parity_check, may_be_parity_check } = entry;
    let (n, q, kind) =
        (code.length(), code.field_size(), if *is_parity_check { "parity-check" } else { "generator" });
    // The row reduction of a huge matrix is left to the search, which can be stopped.
    let is_quick = (rows * rows) as f64 * n as f64 <= if q == 2 { 4e9 } else { 3e7 };
    let code =
        if is_quick { format!("[{n},{}] code", code.dimension()) } else { format!("code of length {n}") };
    let advice =
        if *may_be_parity_check { "; its title speaks of parity, so it may need --parity-check" } else { "" };
    format!("read a {code} over GF({q}) from a {rows} x {n} {kind} matrix{advice}")
}
