//! The command `mindist-check`.

use std::collections::HashMap;
use std::ffi::{OsStr, OsString};
use std::fmt::Display;
use std::fs::File;
use std::io::{Read, Write, stderr, stdin, stdout};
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

/// The options that take a value, and those that take none.
const VALUED: [&str; 7] = ["--time-limit", "--threads", "--memory", "--matrix", "--hx", "--hz", "--model"];
const FLAGS: [&str; 6] = ["--no-replay", "--quiet", "--help", "-h", "--version", "-V"];

/// No larger file is read.
const MAX_BYTES: u64 = 4 << 30;

/// The value of each option that was given. The certificate stands under the name FILE.
type Options = HashMap<String, OsString>;

fn main() -> ExitCode {
    ExitCode::from(parse().and_then(|options| run(&options)).unwrap_or_else(|refusal| {
        tell(format!("mindist-check: {refusal}"));
        if matches!(refusal, Refusal::Fails(_)) { 1 } else { 2 }
    }))
}

fn run(options: &Options) -> Result<u8, Refusal> {
    let has = |name: &str| options.contains_key(name);
    if has("--help") || has("-h") {
        return print(HELP.trim_end());
    } else if has("--version") || has("-V") {
        return print(concat!("mindist-check ", env!("CARGO_PKG_VERSION")));
    }
    let seconds = |text: &str| Duration::try_from_secs_f64(text.parse().ok()?).ok();
    let mebibytes = |text: &str| text.parse::<usize>().ok()?.checked_mul(1 << 20);
    let settings = Settings {
        replay: !has("--no-replay"),
        threads: number(options, "--threads", |text| text.parse().ok())?.unwrap_or(0),
        time_limit: number(options, "--time-limit", seconds)?,
        memory: number(options, "--memory", mebibytes)?.unwrap_or(Settings::default().memory),
    };
    let note = |line: &str| (!has("--quiet")).then(|| tell(line));
    let bytes = read(options.get("FILE").ok_or_else(|| usage("no certificate is named"))?)?;
    note(&format!("file SHA-256: {}", mindist_check::sha256(&bytes)));
    let compare = |source: Source| mindist_check::compare(&bytes, source);
    note(&match ["--matrix", "--hx", "--hz", "--model"].map(|name| options.get(name)) {
        [None, None, None, None] => "the problem was compared with no file of yours".into(),
        [Some(matrix), None, None, None] => compare(Source::Matrix(&text(matrix)?))?,
        [None, Some(hx), Some(hz), None] => compare(Source::Css { hx: &text(hx)?, hz: &text(hz)? })?,
        [None, None, None, Some(model)] => compare(Source::Model(&text(model)?))?,
        _ => return Err(usage("give one of --matrix, --hx with --hz, and --model")),
    });
    let report = mindist_check::check(&bytes, &settings)?;
    note(&report.lines.join("\n"));
    if !report.is_complete {
        let lower = report.lower;
        tell(format!(
            "mindist-check: nothing failed, but d >= {lower} rests on a search that was not replayed"
        ));
        return Ok(3);
    }
    note("checked in full");
    print(report)
}

fn parse() -> Result<Options, Refusal> {
    let (mut options, mut arguments) = (Options::new(), std::env::args_os().skip(1));
    while let Some(argument) = arguments.next() {
        let text = argument.to_str().unwrap_or_default();
        let missing = || usage(format!("{text} needs a value"));
        let (name, value) = match text.split_once('=') {
            Some((name, value)) if VALUED.contains(&name) => (name, value.into()),
            _ if VALUED.contains(&text) => (text, arguments.next().ok_or_else(missing)?),
            _ if FLAGS.contains(&text) => (text, OsString::new()),
            _ if text.starts_with('-') && text != "-" => Err(usage(format!("there is no option {text}")))?,
            _ => ("FILE", argument.clone()),
        };
        if options.insert(name.into(), value).is_some() {
            return Err(usage(format!("{name} is given twice, and only one is allowed")));
        }
    }
    Ok(options)
}

fn number<T>(options: &Options, name: &str, parse: impl Fn(&str) -> Option<T>) -> Result<Option<T>, Refusal> {
    let refusal = || usage(format!("{name} needs a number that is not negative, and not too large"));
    options.get(name).map(|value| value.to_str().and_then(&parse).ok_or_else(refusal)).transpose()
}

fn usage(message: impl Display) -> Refusal {
    Refusal::Malformed(format!("{message}; see --help"))
}

fn read(path: &OsStr) -> Result<Vec<u8>, Refusal> {
    let mut bytes = Vec::new();
    let mut read_all = |input: &mut dyn Read| input.take(MAX_BYTES).read_to_end(&mut bytes);
    let length = if path == "-" {
        read_all(&mut stdin())
    } else {
        File::open(path).and_then(|mut file| read_all(&mut file))
    };
    match length {
        Ok(length) if (length as u64) < MAX_BYTES => Ok(bytes),
        Ok(_) => Err(Refusal::Malformed(format!("too large: {} has 4 GiB or more", path.display()))),
        Err(error) => Err(Refusal::Malformed(format!("{}: {error}", path.display()))),
    }
}

fn text(path: &OsStr) -> Result<String, Refusal> {
    let refusal = |_| Refusal::Malformed(format!("{} is not UTF-8 text; save it as that", path.display()));
    String::from_utf8(read(path)?).map_err(refusal)
}

/// Prints the result, and returns the status of success.
fn print(text: impl Display) -> Result<u8, Refusal> {
    let refusal = |error| Refusal::Malformed(format!("standard output: {error}"));
    writeln!(stdout(), "{text}").map(|()| 0).map_err(refusal)
}

/// Writes to standard error. If that is closed, the exit status still tells the result.
fn tell(text: impl Display) {
    let _ = writeln!(stderr(), "{text}");
}
