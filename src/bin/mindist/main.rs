//! The `mindist` command.

mod arguments;
mod batch;
mod changes;
mod classes;
mod display;
mod distributions;
mod input;
mod launcher;
#[cfg_attr(not(feature = "mpi"), path = "no_mpi.rs")]
mod mpi;
mod quantum;
mod queue;
mod report;
mod session;
mod side_files;
mod values;
mod watch;

use std::io;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use arguments::Arguments;
use clap::Parser;
use display::note;
use mpi::launch;
use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};

type Failure = Box<dyn std::error::Error + Send + Sync>;

const BAD_INPUT: u8 = 2;

/// The exit status of several codes is the greatest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Answered = 0,
    No = 1,
    /// There is an answer, but its certificate could not be written.
    Uncertified = BAD_INPUT as isize,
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
