//! Codes with sparse checks: the planner against each forced search, its forecast, two threads, and other programs.

use std::path::Path;
use std::process::Command;

use mindist::{QuantumCode, Search};

use crate::Settings;
use crate::tools::{Run, best_of, figure, files_in, mindist, run, seconds, table};

/// A slower run is made once.
const LONGEST_REPEATED: f64 = 3.0;
/// A forced search is cut off when it has taken this many times as long as the planner's choice.
const GREATEST_RATIO: f64 = 2.0;

pub fn codes(settings: &Settings) {
    table(
        "Sparse checks, and the Z sector of CSS codes",
        "Code | auto | clusters | windows | Forecast | 2 threads | MiB | Probe | Base",
    );
    let cutoff = settings.cutoff.unwrap_or(if settings.full { 600.0 } else { 1.0 });
    for file in settings.codes.as_deref().map_or_else(Vec::new, files_in) {
        let path = file.to_string_lossy();
        if path.ends_with(".alist") {
            row(&file, &path, "", cutoff, settings);
        } else if path.ends_with(".hx.mtx") {
            let rest = format!("--hz {} --sector z", path.replace(".hx.", ".hz."));
            row(&file, &format!("--hx={path}"), &rest, cutoff, settings);
        }
    }
    toric(100);
}

fn quickest(mut job: impl FnMut() -> Run) -> Run {
    let first = job();
    let repeats = if first.seconds < LONGEST_REPEATED && !first.is_cut_off { 2 } else { 0 };
    (0..repeats).map(|_| job()).fold(first, Run::quicker)
}

fn row(file: &Path, input: &str, rest: &str, cutoff: f64, settings: &Settings) {
    let name = file.file_name().unwrap().to_string_lossy();
    let name = name.split('.').next().unwrap();
    let auto = quickest(|| mindist(input, 1, rest, cutoff));
    if auto.is_cut_off {
        println!("| {name} | {} | | | | | | | |", auto.cell());
        return;
    }
    let forced = ["clusters", "windows"].map(|algorithm| {
        let arguments = format!("{rest} --algorithm {algorithm}");
        let run = quickest(|| mindist(input, 1, &arguments, (GREATEST_RATIO * auto.seconds).max(1.0)));
        assert!(run.is_cut_off || run.json()["distance"] == auto.json()["distance"], "{name}");
        run.cell()
    });
    let estimate = mindist(input, 1, &format!("{rest} --estimate"), cutoff).json();
    let forecast = estimate["estimated_seconds"].as_f64().map(figure).unwrap_or_default();
    let two = quickest(|| mindist(input, 2, rest, cutoff));
    let other = |program: &Path, arguments: &[&str]| {
        let found = quickest(|| run(Command::new(program).arg(file).args(arguments), cutoff));
        if found.is_cut_off || !found.output.is_empty() { found.cell() } else { String::new() }
    };
    let probe = settings.probe.as_deref().map(|probe| other(probe, &[]));
    let base =
        settings.base.as_deref().filter(|_| rest.is_empty()).map(|base| other(base, &["--threads", "1"]));
    println!(
        "| {name} | {} | {} | {forecast} | {} | {:.0} | {} | {} |",
        auto.cell(),
        forced.join(" | "),
        two.cell(),
        auto.mebibytes.max(two.mebibytes),
        probe.unwrap_or_default(),
        base.unwrap_or_default()
    );
}

fn toric(side: usize) {
    let cells = side * side;
    let at =
        |cell: usize, down: usize, right: usize| (cell / side + down) % side * side + (cell + right) % side;
    let checks = |edges: &dyn Fn(usize) -> [usize; 4]| -> Vec<_> {
        (0..cells).flat_map(|cell| edges(cell).map(|edge| (cell, edge, 1))).collect()
    };
    let stars = checks(&|cell| [cell, at(cell, 0, side - 1), cells + cell, cells + at(cell, side - 1, 0)]);
    let faces = checks(&|cell| [cell, at(cell, 1, 0), cells + cell, cells + at(cell, 0, 1)]);
    let mut job = || {
        let (time, answer) = seconds(|| {
            let code = QuantumCode::sparse_css(2, 2 * cells, &stars, &faces).unwrap();
            Search::quantum(&code).threads(1).distance().unwrap()
        });
        assert_eq!(answer.distance(), Some(side));
        time
    };
    let [time] = best_of(3, [&mut job]);
    println!("\nThe toric code of distance {side}, both sectors on one thread: {}.", figure(time));
}
