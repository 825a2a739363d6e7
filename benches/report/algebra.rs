//! The primitive binary BCH codes, and what the theorems cost the codes that have none.

use std::time::Duration;

use mindist::internal::{Forced, force};
use mindist::{Code, Search};

use crate::Settings;
use crate::tools::textbook::{bch, reed_muller};
use crate::tools::{best_of, figure, seconds, table};

pub fn codes(settings: &Settings) {
    let cutoff = settings.cutoff.unwrap_or(if settings.full { 10.0 } else { 0.2 });
    table("Textbook codes, on two threads", "Code | Designed | Distance | Seconds");
    row(&reed_muller(4, 9), 32, cutoff);
    for m in [8, 9] {
        let n = (1 << m) - 1;
        let is_next_zero =
            |&designed: &usize| (0..m).all(|doublings| (designed << doublings) % n >= designed);
        for designed in (3..n).filter(is_next_zero) {
            row(&bch(m, designed), designed, cutoff);
        }
    }
}

fn row(code: &Code, designed: usize, cutoff: f64) {
    let mut search = Search::new(code).threads(2).time_limit(Duration::from_secs_f64(cutoff));
    let (time, answer) = seconds(|| search.distance().unwrap());
    let bounds =
        answer.distance().map_or(format!("{} to {}", answer.lower(), answer.upper()), |d| d.to_string());
    println!("| [{},{}] | {designed} | {bounds} | {} |", code.length(), code.dimension(), figure(time));
}

pub fn overhead(_: &Settings) {
    table("Random codes in a loop, on one thread", "Codes | With theorems | Without | Ratio");
    let shapes = [
        (2, 16, 8, 20_000),
        (2, 32, 16, 10_000),
        (16, 12, 6, 2000),
        (3, 60, 30, 40),
        (2, 100, 50, 200),
        (2, 130, 65, 20),
        (2, 150, 50, 4),
    ];
    for (q, n, k, count) in shapes {
        let codes: Vec<Code> = (0..count).map(|seed| Code::random(q, n, k, seed).unwrap()).collect();
        let mut totals = [0.0; 2];
        for batch in codes.chunks(codes.len().div_ceil(40)) {
            let time = |no_theorems| {
                let forced = Forced { no_theorems, ..Forced::default() };
                let distance = |code| force(Search::new(code), forced).threads(1).distance().unwrap().upper();
                seconds(|| batch.iter().map(distance).sum::<usize>()).0
            };
            let times = best_of(5, [&mut || time(false), &mut || time(true)]);
            totals = [0, 1].map(|index| totals[index] + times[index]);
        }
        let [with, without] = totals.map(|total| total / count as f64);
        println!(
            "| [{n},{k}] over GF({q}) | {} | {} | {:.3} |",
            figure(with),
            figure(without),
            with / without
        );
    }
}
