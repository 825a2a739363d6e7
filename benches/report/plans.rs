//! The kernels, the threads and the planner.

use std::process::Command;
use std::time::Duration;

use mindist::internal::{self, Forced, force, kernel_workload};
use mindist::{Algorithm, Code, Search};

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
        let (file, arguments) = (on_disk(&shaped(settings, n, k)), format!("--algorithm {method}"));
        let time = |threads| mindist(&file, threads, &arguments, NEVER);
        let ([one, two], last) = (best_of(3, [&mut || time(1).seconds, &mut || time(2).seconds]), time(2));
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
        let (file, mut name) = (on_disk(&code), String::new());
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

/// `auto` against `bz`, a sweep and the covers around its own, and against its estimate.
pub fn grid(settings: &Settings) {
    let longest = settings.cutoff.unwrap_or(if settings.full { 60.0 } else { 0.1 });
    table("The planner", "Code | auto | Estimate | Best other plan | Its time | Ratio");
    for (n, tenths) in (20..=260).step_by(40).flat_map(|n| [1, 3, 5, 7, 9].map(|tenths| (n, tenths))) {
        let k = n * tenths / 10;
        let code = Code::random(2, n, k, 1).unwrap();
        let search = || Search::new(&code).threads(1).symmetry(false);
        let (first, answer) =
            seconds(|| search().time_limit(Duration::from_secs_f64(longest)).distance().unwrap());
        let Some(d) = answer.distance() else { continue };
        let time = |mut search: Search| {
            let mut once = || seconds(|| search.distance().unwrap()).0;
            best_of((0.05 / first).clamp(1.0, 30.0) as usize, [&mut once])[0]
        };
        let auto = time(search()).min(first);
        let limited = || search().time_limit(Duration::from_secs_f64(auto));
        let mut plans = vec![("bz".to_string(), limited().algorithm(Algorithm::Bz))];
        plans.extend(
            (k < 40).then(|| ("sweep".into(), force(limited(), Forced { sweep: true, ..Forced::default() }))),
        );
        // For each overlap, the two numbers of windows that leave the fewest and the most useful checks.
        let useful = (auto * 1e9 / 300.0).log2().max(0.0) as usize;
        let families = (1..=5).flat_map(|overlap| {
            [overlap * n / k, (overlap * n).div_ceil(k + useful)].map(|windows| (windows, overlap))
        });
        for (windows, overlap) in families.collect::<std::collections::BTreeSet<_>>() {
            let forced = Forced { cover: Some((windows, overlap * n)), ..Forced::default() };
            plans.extend(
                (overlap * n >= windows * k && (overlap == 1 || windows < 16))
                    .then(|| (format!("{windows} windows, overlap {overlap}"), force(limited(), forced))),
            );
        }
        let (name, best) = plans
            .into_iter()
            .map(|(name, search)| (name, time(search)))
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .unwrap();
        let other = if best < auto {
            format!("{name} | {} | {:.2}", figure(best), auto / best)
        } else {
            "none is faster | |".into()
        };
        println!(
            "| [{n},{k},{d}] | {} | {} | {other} |",
            figure(auto),
            figure(search().estimate().unwrap().seconds)
        );
    }
}
