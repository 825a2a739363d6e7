//! The kernels, the threads and the planner.

use std::process::Command;

use mindist::Code;
use mindist::internal::{self, kernel_workload};

use crate::Settings;
use crate::tools::{best_of, figure, mindist, on_disk, records, run, seconds, shaped, table};

const NEVER: f64 = f64::INFINITY;

pub fn kernels(settings: &Settings) {
    let file = on_disk(&shaped(settings, 150, 50));
    table("Kernels", "Kernel | 64-bit pairs a second | Peak loop | [150,50] auto | [150,50] bz");
    for kernel in internal::kernels() {
        let mut workload = kernel_workload(kernel, 1024).unwrap();
        let mut ours = || seconds(|| (0..1000).for_each(|_| workload())).0 / 1000.0 / 1024.0 / 1024.0;
        let mut theirs = || {
            let output = settings
                .peak
                .as_ref()
                .map_or(String::new(), |peak| run(&mut Command::new(peak), NEVER).output);
            let rate = output
                .lines()
                .find_map(|line| line.strip_prefix(&format!("{kernel} "))?.split(' ').next()?.parse().ok());
            rate.map_or(NEVER, |rate: f64| 1.0 / rate)
        };
        let [ours, peak] = best_of(2, [&mut ours, &mut theirs])
            .map(|time| if time < NEVER { format!("{:.2e}", 1.0 / time) } else { String::new() });
        let time = |algorithm: &str| {
            mindist(&file, 1, &format!("--kernel {kernel} --algorithm {algorithm}"), 20.0).cell()
        };
        println!("| {kernel} | {ours} | {peak} | {} | {} |", time("auto"), time("bz"));
    }
}

pub fn threads(settings: &Settings) {
    table("Threads and memory", "Code | Method | 1 thread | 2 threads | Ratio | MiB on 2");
    for (n, k, method) in [(150, 50, "bz"), (170, 85, "auto"), (200, 50, "auto")] {
        let file = on_disk(&shaped(settings, n, k));
        let arguments = format!("--algorithm {method}");
        let time = |threads| mindist(&file, threads, &arguments, NEVER);
        let [one, two] = best_of(3, [&mut || time(1).seconds, &mut || time(2).seconds]);
        let last = time(2);
        println!(
            "| {} | {method} | {} | {} | {:.2} | {:.0} |",
            last.name(),
            figure(one),
            figure(two),
            one / two,
            last.mebibytes
        );
    }
}

pub fn probe(settings: &Settings) {
    let Some(probe) = &settings.probe else { return };
    table("Against the probe, on one thread and without symmetry", "Code | Probe | auto | Ratio");
    let compare = |code: Code, rounds: usize| {
        let file = on_disk(&code);
        let mut name = String::new();
        let mut ours = || {
            let run = mindist(&file, 1, "--no-symmetry", NEVER);
            name = run.name();
            run.seconds
        };
        let [theirs, ours] =
            best_of(rounds, [&mut || run(Command::new(probe).arg(file.path()), NEVER).seconds, &mut ours]);
        println!("| {name} | {} | {} | {:.2} |", figure(theirs), figure(ours), theirs / ours);
        (theirs / ours).ln()
    };
    let given = [(170, 85), (180, 120), (200, 50), (150, 50), (150, 77), (130, 67), (102, 62), (115, 63)]
        .map(|(n, k)| shaped(settings, n, k));
    let fresh =
        [(140, 60), (220, 44), (160, 100), (240, 190)].map(|(n, k)| Code::random(2, n, k, 7).unwrap());
    for codes in [&given[..], &fresh] {
        let mean = codes.iter().map(|code| compare(code.clone(), 3)).sum::<f64>() / codes.len() as f64;
        println!("| Geometric mean | | | {:.2} |", mean.exp());
    }
    if settings.full {
        compare(records::record_codes().unwrap().remove(0).0, 1);
    }
}
