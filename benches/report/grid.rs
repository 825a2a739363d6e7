//! The planner against every plan that can be forced, over fields, lengths and rates.

use std::collections::BTreeSet;
use std::time::Duration;

use mindist::internal::{Forced, force};
use mindist::{Algorithm, Code, Search};

use crate::Settings;
use crate::tools::{best_of, figure, seconds, table};

/// Planning and probes cost up to a few milliseconds, so shorter runs say nothing of the choice.
const SHORTEST: f64 = 0.01;
/// Only plans that beat `auto` by this much are listed.
const NOTABLE: f64 = 1.3;
/// A search ends at the first lightest word, which one plan may meet early by luck. Rotating the columns changes the
/// luck and not the code, so a listed distance is also timed in this many rotations together.
const ROTATIONS: usize = 8;

#[derive(Clone, Copy, PartialEq)]
enum Question {
    Distance,
    /// Of the lightest words.
    Count,
    /// Of the words up to this weight.
    CountUpTo(usize),
}

impl Question {
    /// The seconds, or infinity if the search was stopped.
    fn time(self, mut search: Search) -> f64 {
        let (time, is_answered) = seconds(|| match self {
            Question::Distance => search.distance().unwrap().distance().is_some(),
            Question::Count => search.count(None).is_ok(),
            Question::CountUpTo(weight) => search.count(Some(weight)).is_ok(),
        });
        if is_answered { time } else { f64::INFINITY }
    }

    fn name(self) -> String {
        match self {
            Question::Distance => "distance".into(),
            Question::Count => "count".into(),
            Question::CountUpTo(weight) => format!("count to {weight}"),
        }
    }
}

struct Plan {
    name: String,
    algorithm: Algorithm,
    forced: Forced,
}

/// The plans that could take less than `seconds`.
fn plans(code: &Code, seconds: f64) -> Vec<Plan> {
    let (q, n, k) = (code.field_size() as f64, code.length(), code.dimension());
    let plan = |name: &str, forced| Plan { name: name.into(), algorithm: Algorithm::Auto, forced };
    let none = Forced::default();
    let mut plans = vec![
        Plan { algorithm: Algorithm::Bz, ..plan("bz", none) },
        plan("joins", Forced { joins: true, ..none }),
    ];
    let can_sweep = |dimension: usize| q.powi(dimension as i32 - 1) < 1e11 * seconds;
    plans.extend(can_sweep(k).then(|| plan("sweep", Forced { sweep: true, ..none })));
    plans.extend(can_sweep(n - k).then(|| plan("dual", Forced { dual: true, ..none })));
    plans.extend((q > 2.0).then(|| plan("rank tests", Forced { no_joins: true, ..none })));
    // For each overlap, the two numbers of windows that leave the fewest and the most useful checks.
    let useful = (seconds * 1e9 / 300.0).log(q).max(0.0) as usize;
    let counts = |overlap: usize| {
        [overlap * n / k, (overlap * n).div_ceil(k + useful)].map(|windows| (windows, overlap))
    };
    for (windows, overlap) in (1..=5).flat_map(counts).collect::<BTreeSet<_>>() {
        if overlap * n >= windows * k && (overlap == 1 || windows < 16) {
            let forced = Forced { cover: Some((windows, overlap * n)), ..none };
            plans.push(plan(&format!("{windows} windows, overlap {overlap}"), forced));
        }
    }
    plans
}

fn search_of(code: &Code, limit: f64) -> Search<'_> {
    Search::new(code).threads(1).symmetry(false).time_limit(Duration::from_secs_f64(limit))
}

/// How many times faster `plan` finds the distance than `auto`, over all rotations.
fn ratio_without_luck(code: &Code, plan: &Plan, limit: f64) -> f64 {
    let n = code.length();
    let mut entries = code.generator_matrix();
    let mut auto = 0.0;
    let mut forced = 0.0;
    for _ in 0..ROTATIONS {
        let rotated = Code::from_generator(code.field_size(), n, &entries).unwrap();
        let search = || search_of(&rotated, limit);
        auto += Question::Distance.time(search());
        forced += Question::Distance.time(force(search().algorithm(plan.algorithm), plan.forced)).min(limit);
        entries.chunks_mut(n).for_each(|row| row.rotate_left(n / ROTATIONS));
    }
    auto / forced
}

/// Prints a row if it is notable, and returns how many times faster the best plan is.
fn compare(code: &Code, question: Question, longest: f64) -> Option<f64> {
    let search = |limit: f64| search_of(code, limit);
    let first = question.time(search(longest));
    let time_of =
        |plan: &Plan, limit| question.time(force(search(limit).algorithm(plan.algorithm), plan.forced));
    if first < SHORTEST {
        return None;
    }
    // A run that was cut off may be the planner's worst miss.
    let limit = first.min(longest) / NOTABLE;
    let plans = plans(code, limit);
    let timed =
        plans.iter().map(|plan| (time_of(plan, if first.is_finite() { limit } else { longest / 8.0 }), plan));
    let (best, plan) = timed.min_by(|a, b| a.0.total_cmp(&b.0)).expect("a plan");
    if best.is_infinite() {
        return first.is_finite().then_some(1.0);
    }
    let [auto, best] =
        best_of(3, [&mut || question.time(search(20.0 * longest)), &mut || time_of(plan, longest)]);
    if auto > NOTABLE * best && auto > SHORTEST {
        let (q, n, k) = (code.field_size(), code.length(), code.dimension());
        let is_distance = question == Question::Distance;
        let rotated = is_distance.then(|| format!("{:.2}", ratio_without_luck(code, plan, 20.0 * longest)));
        let question = question.name();
        let ratio = auto / best;
        println!(
            "| [{n},{k}] over GF({q}) | {question} | {} | {} | {} | {ratio:.2} | {} |",
            figure(auto),
            plan.name,
            figure(best),
            rotated.unwrap_or_default()
        );
    }
    (auto > SHORTEST).then_some(auto / best)
}

pub fn grid(settings: &Settings) {
    let longest = settings.cutoff.unwrap_or(if settings.full { 10.0 } else { 0.2 });
    table("The planner", "Code | Question | auto | Best other plan | Its time | Ratio | In all rotations");
    let mut ratios = Vec::new();
    for q in [2, 3, 4, 5, 7, 9, 16, 27, 41, 64, 128, 256] {
        let bits = (q as f64).log2();
        for tenths in [1, 3, 5, 7, 9] {
            // Lengths grow by a sixth, until the distance takes too long.
            for n in
                std::iter::successors(Some(16), |n| Some(n + n / 6)).take_while(|&n| n as f64 * bits < 2500.0)
            {
                let code = Code::random(q, n, n * tenths / 10, 1).unwrap();
                let found = Search::new(&code)
                    .threads(1)
                    .time_limit(Duration::from_secs_f64(longest))
                    .distance()
                    .unwrap();
                ratios.extend(compare(&code, Question::Distance, longest));
                let Some(d) = found.distance() else { break };
                for question in [Question::Count, Question::CountUpTo(d + 1)] {
                    ratios.extend(compare(&code, question, longest));
                }
            }
        }
    }
    let worst = ratios.iter().copied().fold(1.0, f64::max);
    println!("\n{} runs took from {SHORTEST} to {longest} s. The worst ratio is {worst:.2}.", ratios.len());
}
