//! Structured codes, extreme shapes and tiny codes.

use std::ffi::{c_int, c_void};
use std::hint::black_box;
use std::process::Command;
use std::ptr::{null, null_mut};

use mindist::{Code, Search};

use crate::Settings;
use crate::tools::textbook::{bch, reed_muller};
use crate::tools::{
    best_of, codes_in, cores, figure, files_in, gap, mindist, on_disk, records, run, seconds, table,
};

pub fn codes(settings: &Settings) {
    table("Real codes, from their matrices alone", "Code | Kind | Threads | Seconds | MiB");
    let row = |kind: &str, code: &Code, threads: usize, arguments: &str, d: Option<usize>| {
        let run = mindist(on_disk(code), threads, arguments, f64::INFINITY);
        assert!(d.is_none_or(|d| run.json()["distance"] == d), "{}", run.output);
        println!("| {} | {kind} | {threads} | {} | {:.0} |", run.name(), run.cell(), run.mebibytes);
    };
    row("Hamming", &bch(10, 3), 1, "", Some(3));
    row("BCH", &bch(8, 7), 1, "", Some(7));
    row("BCH", &bch(7, 11), 1, "", Some(11));
    row("Reed-Muller", &reed_muller(3, 7), 1, "", Some(16));
    [65_536, 655_360]
        .into_iter()
        .for_each(|n| row("random", &Code::random(2, n, 20, 1).unwrap(), 1, "", None));
    for (p, d) in
        [(137, 21), (151, 19), (167, 23), (191, 27)].into_iter().take(if settings.full { 4 } else { 3 })
    {
        let code = Code::quadratic_residue(2, p).unwrap();
        row("quadratic residue", &code, 1, "", Some(d));
        if let (191, Some(probe)) = (p, &settings.probe) {
            let file = on_disk(&code);
            let run = run(Command::new(probe).arg(file.path()).args(["one", "119", "14"]), f64::INFINITY);
            println!("| the same | the probe's `one 119 14` | 1 | {} | {:.0} |", run.cell(), run.mebibytes);
        }
    }
    if settings.full {
        let code = records::record_codes().unwrap().remove(0).0;
        row("quasi-cyclic", &code, cores(), "", Some(63));
        row("with `--no-symmetry`", &code, cores(), "--no-symmetry", Some(63));
    }
    for folder in ["best-known", "long"] {
        let files = settings.codes.as_deref().map_or_else(Vec::new, files_in);
        let is_wanted = |file: &&std::path::PathBuf| {
            file.parent().unwrap().ends_with(folder) && file.extension().is_some_and(|end| end != "csv")
        };
        let codes: Vec<Code> = files.iter().filter(is_wanted).flat_map(|file| codes_in(file)).collect();
        let (total, ()) =
            seconds(|| codes.iter().for_each(|code| drop(Search::new(code).threads(1).distance().unwrap())));
        if !codes.is_empty() {
            println!("| {} codes | {folder} | 1 | {} | |", codes.len(), figure(total));
        }
    }
}

#[allow(unsafe_code)]
fn through_c(rows: &[u32; 16]) -> u32 {
    unsafe extern "C" {
        fn mindist_gf2(
            rows: *const u32,
            k: c_int,
            n: c_int,
            options: *const c_void,
            result: *mut c_void,
        ) -> c_int;
    }
    // SAFETY: the rows have the sizes given.
    unsafe { mindist_gf2(rows.as_ptr(), 16, 32, null(), null_mut()) as u32 }
}

/// With the processor's population count, as a C compiler would have it with -march=native.
#[cfg_attr(target_arch = "x86_64", target_feature(enable = "popcnt"))]
#[allow(unsafe_code)]
unsafe fn gray_walk(rows: &[u32; 16]) -> u32 {
    let step = |(word, least): (u32, u32), index: u32| {
        let word = word ^ rows[index.trailing_zeros() as usize % 16];
        (word, least.min(word.count_ones()))
    };
    (1..1 << 16).fold((0, 32), step).1
}

pub fn small(_: &Settings) {
    let packed = |seed| {
        let entries = Code::random(2, 32, 16, seed).unwrap().generator_matrix();
        // Not left in echelon form, which would spare the library some work.
        let row =
            |row: usize| entries[32 * row..][..32].iter().fold(0, |word, &bit| word << 1 | u32::from(bit));
        std::array::from_fn(|last| (0..=last).fold(0, |sum, index| sum ^ row(index)))
    };
    let codes: Vec<[u32; 16]> = (0..500).map(packed).collect();
    #[allow(unsafe_code)]
    // SAFETY: every processor that is worth timing counts bits.
    let walk = |rows: &[u32; 16]| unsafe { gray_walk(rows) };
    assert!(codes.iter().all(|rows| through_c(rows) == walk(rows)));
    let time = |method: &dyn Fn(&[u32; 16]) -> u32| {
        seconds(|| black_box(codes.iter().map(method).sum::<u32>())).0 / 500.0 * 1e6
    };
    let [ours, theirs] = best_of(5, [&mut || time(&through_c), &mut || time(&walk)]);
    table("Small codes, in microseconds each", "Code | Caller | Other | mindist | Ratio");
    println!(
        "| [32,16] | C, against a Gray-code walk | {} | {} | {:.1} |",
        figure(theirs),
        figure(ours),
        theirs / ours
    );
    gap(include_str!("small.g"), 600.0).into_iter().for_each(|run| print!("{}", run.output));
    table("`MinimumWeightWords`, in microseconds each", "Code | GUAVA | MinDist | Ratio");
    gap(include_str!("words.g"), 600.0).into_iter().for_each(|run| print!("{}", run.output));
}
