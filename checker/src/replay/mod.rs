//! The searches, which `docs/replays.md` defines and proves.
//!
//! Each search first checks its conditions, which takes polynomial time, and is then replayed. It returns `Ok` only
//! if the replay ran to its end, and no word that counts weighs at most the *limit*.

mod cluster_search;
mod clusters;
mod joins;
mod lifts;
mod packing;
mod rank_tests;
mod runner;
mod sides;
mod sparse_trellis;
mod staircase;
mod trellis;
mod window;
mod windows;

pub use clusters::clusters;
pub use lifts::lifts;
pub use runner::Runner;
pub use sparse_trellis::sparse_trellis;
pub use trellis::trellis;
pub use windows::windows;

use crate::algebra::Row;
use crate::problem::Problem;
use crate::refusal::{Refusal, require};

/// Why a replay did not reach its end.
pub enum Halt {
    Refused(Refusal),
    /// It was skipped or stopped for this reason, so that its claim is neither confirmed nor refuted.
    Unfinished(String),
}

impl From<Refusal> for Halt {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(refusal)
    }
}

pub type Outcome<T = ()> = Result<T, Halt>;

/// Fails if this codeword counts within the limit.
fn weigh(problem: &Problem, word: &Row, limit: usize) -> Outcome {
    let weight = problem.weight(word);
    require!(
        weight > limit || problem.trivial.contains(word)?,
        "a word of weight {weight} counts, on the columns {:?} of this step's problem",
        word.iter().map(|&(column, _)| column).collect::<Vec<_>>()
    );
    Ok(())
}

/// Skips a replay whose recursion would go deeper than the stack of a thread allows.
fn limit_depth(depth: usize, most: usize) -> Outcome {
    if depth <= most { Ok(()) } else { Err(Halt::Unfinished(format!("its depth {depth} exceeds {most}"))) }
}

/// The binomial coefficient, for estimates of time and memory.
fn binomial(n: usize, k: usize) -> f64 {
    if k > n { 0.0 } else { (0..k).fold(1.0, |product, i| product * (n - i) as f64 / (i + 1) as f64) }
}
