//! Matrices on disk, timed processes and GAP.

use std::fs;
use std::io::{Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use mindist::Code;
use mindist::internal::{Hints, read_codes};
use serde_json::Value;
use tempfile::NamedTempFile;

use crate::Settings;

#[path = "../../examples/common/records.rs"]
pub mod records;
#[path = "../../examples/common/textbook.rs"]
pub mod textbook;

pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

pub fn table(title: &str, columns: &str) {
    println!("\n### {title}\n\n| {columns} |\n|{}", " --- |".repeat(columns.split('|').count()));
}

/// Three significant digits.
pub fn figure(value: f64) -> String {
    format!("{value:.*}", (2.0 - value.log10().floor()).clamp(0.0, 9.0) as usize)
}

pub fn seconds<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let start = Instant::now();
    let result = work();
    (start.elapsed().as_secs_f64(), result)
}

/// The least time of each job, taking turns, since other load on a machine only ever adds time.
pub fn best_of<const JOBS: usize>(rounds: usize, mut jobs: [&mut dyn FnMut() -> f64; JOBS]) -> [f64; JOBS] {
    let mut best = [f64::INFINITY; JOBS];
    for _ in 0..rounds {
        best.iter_mut().zip(&mut jobs).for_each(|(best, job)| *best = best.min(job()));
    }
    best
}

pub fn files_in(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path());
    let mut files: Vec<PathBuf> =
        paths.flat_map(|path| if path.is_dir() { files_in(&path) } else { vec![path] }).collect();
    files.sort();
    files
}

pub fn codes_in(file: &Path) -> Vec<Code> {
    read_codes(&fs::read(file).unwrap(), Hints::default())
        .unwrap()
        .into_iter()
        .map(|entry| entry.code)
        .collect()
}

/// The binary code of this shape in the given folder, or else a seeded one.
pub fn shaped(settings: &Settings, n: usize, k: usize) -> Code {
    let files = settings.codes.as_deref().map_or_else(Vec::new, files_in);
    let found = files.iter().find(|file| file.to_string_lossy().contains(&format!("_{n}x{k}x")));
    found.map_or_else(|| Code::random(2, n, k, 1).unwrap(), |file| codes_in(file).remove(0))
}

/// With a `k n q` header, which GUAVA's program reads too.
pub fn on_disk(code: &Code) -> NamedTempFile {
    let mut file = NamedTempFile::new().unwrap();
    writeln!(file, "{} {} {}", code.dimension(), code.length(), code.field_size()).unwrap();
    for row in code.generator_matrix().chunks(code.length()) {
        writeln!(file, "{}", row.iter().map(|entry| format!("{entry} ")).collect::<String>()).unwrap();
    }
    file
}

pub struct Run {
    pub seconds: f64,
    pub is_cut_off: bool,
    pub mebibytes: f64,
    pub output: String,
}

impl Run {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.output).unwrap_or_default()
    }

    pub fn quicker(self, other: Run) -> Run {
        if other.seconds < self.seconds { other } else { self }
    }

    pub fn cell(&self) -> String {
        if self.is_cut_off { format!("> {:.0}", self.seconds) } else { figure(self.seconds) }
    }

    pub fn name(&self) -> String {
        let json = self.json();
        let field = if json["q"] == 2 { String::new() } else { format!(" over GF({})", json["q"]) };
        format!("[{},{},{}]{field}", json["n"], json["k"], json["distance"])
    }
}

/// Times a whole process. Its peak memory is sampled, and is 0 where there is no /proc.
pub fn run(command: &mut Command, cutoff: f64) -> Run {
    let mut output = tempfile::tempfile().unwrap();
    let start = Instant::now();
    let mut child = command
        .stdin(Stdio::null())
        .stdout(output.try_clone().unwrap())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let mut mebibytes = 0.0;
    while child.try_wait().unwrap().is_none() && start.elapsed().as_secs_f64() < cutoff {
        let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        let peak = status
            .lines()
            .find_map(|line| line.strip_prefix("VmHWM:")?.trim_end_matches("kB").trim().parse::<f64>().ok());
        mebibytes = peak.map_or(mebibytes, |kibibytes| kibibytes / 1024.0);
        std::thread::sleep(
            (start.elapsed() / 200).clamp(Duration::from_micros(200), Duration::from_millis(20)),
        );
    }
    let seconds = start.elapsed().as_secs_f64();
    let is_cut_off = child.try_wait().unwrap().is_none();
    let _ = child.kill().and_then(|()| child.wait());
    let mut text = String::new();
    output.rewind().and_then(|()| output.read_to_string(&mut text)).unwrap();
    Run { seconds, is_cut_off, mebibytes, output: text }
}

pub fn mindist(file: impl AsRef<Path>, threads: usize, arguments: &str, cutoff: f64) -> Run {
    release(env!("CARGO_BIN_EXE_mindist").as_ref(), file, threads, arguments, cutoff)
}

/// The same with the command of any release.
pub fn release(program: &Path, file: impl AsRef<Path>, threads: usize, arguments: &str, cutoff: f64) -> Run {
    let mut command = Command::new(program);
    run(
        command
            .arg(file.as_ref())
            .args(["--json", "--quiet", "--threads", &threads.to_string()])
            .args(arguments.split_whitespace()),
        cutoff,
    )
}

/// Runs GAP with GUAVA, or returns `None` if that is not installed. The script may load MinDist.
pub fn gap(script: &str, cutoff: f64) -> Option<Run> {
    Command::new("gap").arg("--version").stdin(Stdio::null()).output().ok()?;
    let mut file = NamedTempFile::new().unwrap();
    let package = concat!(env!("CARGO_MANIFEST_DIR"), "/gap-package");
    writeln!(
        file,
        "SetPackagePath(\"MinDist\", \"{package}\"); SetPrintFormattingStatus(\"*stdout*\", false);"
    )
    .unwrap();
    writeln!(file, "if LoadPackage(\"guava\") <> true then QuitGap(); fi;").unwrap();
    writeln!(file, "Seconds := function(f) local t; t := NanosecondsSinceEpoch(); f(); return (NanosecondsSinceEpoch() - t) / 1.e9; end;").unwrap();
    writeln!(file, "{script}\nPrint(\"\\c\"); QuitGap();").unwrap();
    Some(run(Command::new("gap").args(["-q", "-A", "--quitonbreak"]).arg(file.path()), cutoff))
        .filter(|run| run.is_cut_off || !run.output.is_empty())
}

/// The code as a GAP expression.
pub fn in_gap(code: &Code) -> String {
    let entries = code.generator_matrix();
    let q = code.field_size();
    let rows: Vec<&[u8]> = entries.chunks(code.length()).collect();
    let element = format!(
        "ValuePol(Reversed(CoefficientsMultiadic(List([1..8], i -> SmallestRootInt({q})), x)), Z({q}))"
    );
    format!("GeneratorMatCode(List({rows:?}, row -> List(row, x -> Z({q})^0 * {element})), GF({q}))")
}

/// GUAVA's `minimum-weight` program, or `None` if it is not installed.
pub fn guava_program(file: &NamedTempFile, cutoff: f64) -> Option<Run> {
    let program =
        gap("Print(Filename(DirectoriesPackagePrograms(\"guava\"), \"minimum-weight\"));", 60.0)?.output;
    Path::new(&program).exists().then(|| run(Command::new(program).arg(file.path()), cutoff))
}
