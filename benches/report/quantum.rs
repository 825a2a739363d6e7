//! Quantum codes: Grassl's stabilizer codes against their binary images, and CSS codes.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use mindist::{Code, QuantumCode, Search, Sector};

use crate::Settings;
use crate::tools::{figure, files_in, mindist, seconds, table};

/// Past this length a code gets two threads, and no image.
const LONGEST_ON_ONE_THREAD: usize = 80;
/// Quicker images say little.
const SHORTEST_IMAGE: f64 = 0.1;
/// An image is cut off when it has taken this many times as long as the code.
const GREATEST_RATIO: f64 = 25.0;

pub fn codes(settings: &Settings) {
    let files = settings.codes.as_deref().map_or_else(Vec::new, files_in);
    files
        .iter()
        .filter(|file| file.ends_with("stabilizers.txt"))
        .for_each(|file| stabilizers(file, settings));
    css(&files, settings);
}

/// The binary code (x, z, x + z) as the Z sector of a CSS code, so that the stabilizers stay trivial.
fn binary_image(n: usize, stabilizers: &[u8]) -> QuantumCode {
    let image = |rows: &[u8]| -> Vec<u8> {
        let sums = |row: &[u8]| (0..n).map(|j| row[j] ^ row[n + j]).collect::<Vec<u8>>();
        rows.chunks(2 * n).flat_map(|row| [row, &sums(row)].concat()).collect()
    };
    let swapped: Vec<u8> =
        stabilizers.chunks(2 * n).flat_map(|row| [&row[n..], &row[..n]].concat()).collect();
    let normaliser = Code::from_parity_check(2, 2 * n, &swapped).unwrap().generator_matrix();
    let checks = Code::from_parity_check(2, 3 * n, &image(&normaliser)).unwrap().generator_matrix();
    QuantumCode::css(2, 3 * n, &checks, &image(stabilizers)).unwrap().sector(Sector::Z).unwrap()
}

/// `file` has rows of bits (X|Z) under lines n,k,d.
fn stabilizers(file: &Path, settings: &Settings) {
    table("Stabilizer codes", "Code | Threads | Seconds | Binary image | Ratio");
    let mut ratios = Vec::new();
    for block in fs::read_to_string(file).unwrap().trim().split("\n\n") {
        let (header, rows) = block.split_once('\n').unwrap();
        let n: usize = header.split(',').next().unwrap().parse().unwrap();
        let rows: Vec<u8> = rows.bytes().filter(u8::is_ascii_digit).map(|digit| digit - b'0').collect();
        let threads = if n > LONGEST_ON_ONE_THREAD { 2 } else { 1 };
        if !settings.full && n > 64 {
            continue;
        }
        let code = QuantumCode::stabilizer(2, n, &rows).unwrap();
        let (time, answer) = seconds(|| Search::quantum(&code).threads(threads).distance().unwrap());
        let name = format!("[[{n},{},{}]]", answer.dimension().unwrap(), answer.upper());
        if threads > 1 {
            println!("| {name} | 2 | {} | | |", figure(time));
            continue;
        }
        let image = binary_image(n, &rows);
        let cutoff = Duration::from_secs_f64((GREATEST_RATIO * time).max(1.0));
        let (other, found) =
            seconds(|| Search::quantum(&image).threads(1).time_limit(cutoff).distance().unwrap());
        assert!((found.lower()..=found.upper()).contains(&(2 * answer.upper())), "{name}");
        if other > SHORTEST_IMAGE {
            let mark = if found.stopped().is_some() { "> " } else { "" };
            println!(
                "| {name} | 1 | {} | {mark}{} | {mark}{:.1} |",
                figure(time),
                figure(other),
                other / time
            );
            ratios.push((other / time).ln());
        }
    }
    let mean = (ratios.iter().sum::<f64>() / ratios.len() as f64).exp();
    println!("\nThe geometric mean of {} ratios is at least {mean:.1}.", ratios.len());
}

/// Pairs of files named like `x.hx.mtx` and `x.hz.mtx`.
fn css(files: &[PathBuf], settings: &Settings) {
    table("CSS codes, on one thread", "Code | Bounds | Seconds | MiB");
    let cutoff = settings.cutoff.unwrap_or(if settings.full { 600.0 } else { 1.0 });
    for hx in files.iter().filter_map(|file| file.to_str().filter(|name| name.ends_with(".hx.mtx"))) {
        let hz = hx.replace(".hx.", ".hz.");
        let run =
            mindist(format!("--hx={hx}"), 1, &format!("--hz {hz} --time-limit {cutoff}"), f64::INFINITY);
        let name = hx.rsplit('/').next().unwrap().trim_end_matches(".hx.mtx");
        let json = run.json();
        println!(
            "| {name} | {} to {} | {} | {:.0} |",
            json["lower"],
            json["upper"],
            run.cell(),
            run.mebibytes
        );
    }
}
