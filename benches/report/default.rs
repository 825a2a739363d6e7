//! The default against every forced method, on every kind of code. It may take three times the best of them, plus 50 ms.

use std::time::Duration;

use mindist::internal::{Forced, force};
use mindist::{Algorithm, Search};

use crate::Settings;
use crate::families::{self, Case};
use crate::tools::{figure, seconds, table};

const GREATEST_RATIO: f64 = 3.0;
const SLACK: f64 = 0.05;

#[derive(Clone, Copy)]
enum Question {
    Distance,
    CountOfLightest,
    CountUpTo(usize),
}

impl Question {
    /// The seconds, and the distance or the counts. A search that was stopped or refused takes for ever.
    fn ask(self, mut search: Search) -> (f64, Option<Vec<u64>>) {
        let (time, answer) = seconds(|| match self {
            Question::Distance => search.distance().ok()?.distance().map(|d| vec![d as u64]),
            Question::CountOfLightest => search.count(None).ok(),
            Question::CountUpTo(weight) => search.count(Some(weight)).ok(),
        });
        (if answer.is_some() { time } else { f64::INFINITY }, answer)
    }

    fn name(self) -> String {
        match self {
            Question::Distance => "distance".into(),
            Question::CountOfLightest => "count".into(),
            Question::CountUpTo(weight) => format!("count to {weight}"),
        }
    }
}

/// Each method that can be forced. A new method joins this list.
fn forced_methods() -> [(&'static str, Algorithm, Forced); 12] {
    let none = Forced::default();
    [
        ("windows", Algorithm::Windows, none),
        ("cycles or clusters", Algorithm::Clusters, none),
        ("clusters", Algorithm::Clusters, Forced { no_cycles: true, ..none }),
        ("summed detectors", Algorithm::Clusters, Forced { sums: true, no_cycles: true, ..none }),
        ("no sums", Algorithm::Clusters, Forced { no_sums: true, ..none }),
        ("all detectors", Algorithm::Clusters, Forced { all_detectors: true, ..none }),
        ("punctured columns", Algorithm::Clusters, Forced { punctured_columns: true, ..none }),
        ("no parent", Algorithm::Auto, Forced { no_parents: true, ..none }),
        ("trellis", Algorithm::Trellis, none),
        ("bz", Algorithm::Bz, none),
        ("sweep", Algorithm::Auto, Forced { sweep: true, ..none }),
        ("dual sweep", Algorithm::Auto, Forced { dual: true, ..none }),
    ]
}

/// What one kind of code came to.
#[derive(Default)]
struct Tally {
    runs: usize,
    misses: usize,
    /// The greatest time of the default, less the slack, over that of the best forced method.
    worst: f64,
    longest_estimate: f64,
}

/// Prints a row if the default is slow, and returns its answer.
fn compare(case: &Case, question: Question, cutoff: f64, tally: &mut Tally) -> Option<Vec<u64>> {
    let search = |limit: f64| case.search().threads(1).time_limit(Duration::from_secs_f64(limit));
    let (mut default, answer) = question.ask(search(GREATEST_RATIO * cutoff + SLACK));
    let mut best = ("", f64::INFINITY);
    let applies = |forced: &Forced| {
        (case.kind == families::MODELS || !(forced.sums || forced.no_sums || forced.all_detectors))
            && (case.kind == "derived" || !forced.no_parents)
            && (case.kind == families::PUNCTURED || !forced.punctured_columns)
    };
    for (name, algorithm, forced) in forced_methods().into_iter().filter(|(.., forced)| applies(forced)) {
        let (time, other) =
            question.ask(force(search(cutoff.min(default).min(best.1)).algorithm(algorithm), forced));
        assert!(
            other.is_none() || answer.is_none() || other == answer,
            "{}, {}: {name} differs",
            case.name,
            question.name()
        );
        best = if time < best.1 { (name, time) } else { best };
    }
    if default.is_infinite() && best.1.is_infinite() {
        return None;
    }
    let ratio = |default: f64| (default - SLACK).max(0.0) / best.1.min(default);
    if ratio(default) > 1.5 {
        default = default.min(question.ask(search(20.0 * cutoff)).0);
        let cells = [default, best.1, ratio(default)].map(figure);
        println!(
            "| {} | {} | {} | {} | {} | {} |",
            case.name,
            question.name(),
            cells[0],
            best.0,
            cells[1],
            cells[2]
        );
    }
    tally.runs += 1;
    tally.misses += usize::from(ratio(default) > GREATEST_RATIO);
    tally.worst = tally.worst.max(ratio(default));
    answer
}

pub fn against_forced(settings: &Settings) {
    let cutoff = settings.cutoff.unwrap_or(if settings.full { 1.0 } else { 0.1 });
    table(
        "Where the default is slowest",
        "Code | Question | Default | Best forced method | Its time | Ratio, after 50 ms",
    );
    let mut kinds = std::collections::BTreeMap::<&str, Tally>::new();
    for case in families::all(settings.seed) {
        let tally = kinds.entry(case.kind).or_default();
        let distance = compare(&case, Question::Distance, cutoff, tally);
        if let Some(d) = distance.map(|distance| distance[0] as usize) {
            compare(&case, Question::CountOfLightest, cutoff, tally);
            compare(&case, Question::CountUpTo(d + 1), cutoff, tally);
        }
        tally.longest_estimate =
            tally.longest_estimate.max(seconds(|| case.search().threads(1).estimate().unwrap()).0);
    }
    table(
        "The default against the best forced method",
        "Codes | Runs | Past the goal | Worst ratio, after 50 ms | Longest estimate",
    );
    for (kind, Tally { runs, misses, worst, longest_estimate }) in kinds {
        println!("| {kind} | {runs} | {misses} | {worst:.2} | {longest_estimate:.2} |");
    }
}
