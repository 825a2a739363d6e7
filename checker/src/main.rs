//! The command `mindist-check`.

use std::ffi::OsString;
use std::fmt::Display;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use mindist_check::{Refusal, Settings, Source};

const HELP: &str = "\
Checks a certificate of mindist, and prints the distance or the bounds that it proves.

Usage: mindist-check [OPTIONS] FILE

FILE may be - for standard input. What was checked goes to standard error.

Options:
  --no-replay            Check all that takes polynomial time, and repeat no search
  --time-limit SECONDS   Stop the replays after this time
  --threads N            Use N threads [default: one for each core]
  --memory MIB           Skip a replay whose tables need more than this [default: 4096]
  --quiet                Print only the result, or why there is none
  --help, --version

To confirm that the certificate is about your own problem:
  --matrix FILE          A matrix in plain rows, or in MatrixMarket's coordinate form
  --hx FILE --hz FILE    Two such matrices, for a CSS code
  --model FILE           A detector error model in Stim's format

Exit status:
  0  Checked in full
  1  A step fails, or the problem is not the one in your file
  2  Bad input or usage
  3  Nothing failed, but a replay was skipped or stopped
";

#[derive(Default)]
struct Options {
    settings: Settings,
    is_quiet: bool,
    certificate: Option<PathBuf>,
    matrix: Option<PathBuf>,
    hx: Option<PathBuf>,
    hz: Option<PathBuf>,
    model: Option<PathBuf>,
}

fn main() -> ExitCode {
    let arguments: Vec<OsString> = std::env::args_os().skip(1).collect();
    let has = |names: [&str; 2]| arguments.iter().any(|argument| names.iter().any(|name| argument == name));
    let status = if has(["--help", "-h"]) {
        print(HELP.trim_end())
    } else if has(["--version", "-V"]) {
        print(concat!("mindist-check ", env!("CARGO_PKG_VERSION")))
    } else {
        parse(arguments).and_then(|options| run(&options))
    };
    ExitCode::from(status.unwrap_or_else(|refusal| {
        tell(format_args!("mindist-check: {refusal}"));
        if matches!(refusal, Refusal::Fails(_)) { 1 } else { 2 }
    }))
}

fn run(options: &Options) -> Result<u8, Refusal> {
    let note = |line: &str| {
        if !options.is_quiet {
            tell(line);
        }
    };
    let bytes = read(options.certificate.as_ref().ok_or_else(|| usage("no certificate is named"))?)?;
    note(&format!("file SHA-256: {}", mindist_check::sha256(&bytes)));
    let compare = |source: Source| mindist_check::compare(&bytes, source);
    note(&match (&options.matrix, &options.hx, &options.hz, &options.model) {
        (None, None, None, None) => "the problem was compared with no file of yours".into(),
        (Some(matrix), None, None, None) => compare(Source::Matrix(&read_text(matrix)?))?,
        (None, Some(hx), Some(hz), None) => {
            compare(Source::Css { hx: &read_text(hx)?, hz: &read_text(hz)? })?
        }
        (None, None, None, Some(model)) => compare(Source::Model(&read_text(model)?))?,
        _ => return Err(usage("give one of --matrix, --hx with --hz, and --model")),
    });
    let report = mindist_check::check(&bytes, &options.settings)?;
    report.lines.iter().for_each(|line| note(line));
    if !report.is_complete {
        tell(format_args!(
            "mindist-check: nothing failed, but d >= {} rests on a search that was not replayed",
            report.lower
        ));
        return Ok(3);
    }
    note("checked in full");
    print(report)
}

fn parse(arguments: Vec<OsString>) -> Result<Options, Refusal> {
    let mut options = Options::default();
    let mut arguments = arguments.into_iter();
    while let Some(argument) = arguments.next() {
        let text = argument.to_str().unwrap_or_default();
        let (name, attached) = text.split_once('=').map_or((text, None), |(name, value)| (name, Some(value)));
        let mut value = || {
            attached
                .map(OsString::from)
                .or_else(|| arguments.next())
                .ok_or_else(|| usage(format!("{name} needs a value")))
        };
        let bad_number = || usage(format!("{name} needs a number that is not negative, and not too large"));
        match name {
            "--no-replay" if attached.is_none() => options.settings.replay = false,
            "--quiet" if attached.is_none() => options.is_quiet = true,
            "--time-limit" => {
                let limit = number(&value()?).and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
                options.settings.time_limit = Some(limit.ok_or_else(bad_number)?);
            }
            "--threads" => options.settings.threads = number(&value()?).ok_or_else(bad_number)?,
            "--memory" => {
                let bytes = number(&value()?).and_then(|mebibytes: usize| mebibytes.checked_mul(1 << 20));
                options.settings.memory = bytes.ok_or_else(bad_number)?;
            }
            "--matrix" => options.matrix = Some(value()?.into()),
            "--hx" => options.hx = Some(value()?.into()),
            "--hz" => options.hz = Some(value()?.into()),
            "--model" => options.model = Some(value()?.into()),
            _ if name.starts_with('-') && name != "-" => {
                return Err(usage(format!("there is no option {text}")));
            }
            _ if options.certificate.is_some() => return Err(usage("only one certificate may be named")),
            _ => options.certificate = Some(argument.into()),
        }
    }
    Ok(options)
}

fn number<T: std::str::FromStr>(text: &OsString) -> Option<T> {
    text.to_str()?.parse().ok()
}

fn usage(message: impl Display) -> Refusal {
    Refusal::Malformed(format!("{message}; see --help"))
}

fn read(path: &Path) -> Result<Vec<u8>, Refusal> {
    let mut input = Vec::new();
    let bytes = if path == Path::new("-") {
        std::io::stdin().read_to_end(&mut input).map(|_| input)
    } else {
        std::fs::read(path)
    };
    bytes.map_err(|error| Refusal::Malformed(format!("{}: {error}", path.display())))
}

fn read_text(path: &Path) -> Result<String, Refusal> {
    String::from_utf8(read(path)?)
        .map_err(|_| Refusal::Malformed(format!("{} is not UTF-8 text", path.display())))
}

/// Prints the result, and returns the status of success.
fn print(text: impl Display) -> Result<u8, Refusal> {
    writeln!(std::io::stdout(), "{text}")
        .map(|()| 0)
        .map_err(|error| Refusal::Malformed(format!("standard output: {error}")))
}

/// Writes to standard error. If that is closed, the exit status still tells the result.
fn tell(text: impl Display) {
    let _ = writeln!(std::io::stderr(), "{text}");
}
