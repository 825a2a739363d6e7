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
mod windows;

pub use clusters::clusters;
pub use lifts::lifts;
pub use runner::{Halt, Outcome, Runner, Worker};
pub use sparse_trellis::sparse_trellis;
pub use trellis::trellis;
pub use windows::windows;

use std::ops::Range;

use crate::algebra::Row;
use crate::problem::Problem;
use crate::refusal::require;

/// Fails if this codeword counts within the limit.
fn weigh(problem: &Problem, word: &Row, limit: usize) -> Outcome {
    let weight = problem.symbols_of(word).len();
    require!(weight > limit || problem.trivial.contains(word)?, "a word of weight {weight} counts: {word:?}");
    Ok(())
}

/// The binomial coefficient, for estimates of time and memory.
fn binomial(n: usize, k: usize) -> f64 {
    if k > n {
        0.0
    } else {
        (0..k.min(n - k)).fold(1.0, |product, i| product * (n - i) as f64 / (i + 1) as f64)
    }
}

/// Items that a counting sort has put into numbered buckets, where they keep their order.
struct Buckets<T> {
    items: Vec<T>,
    starts: Vec<u32>,
}

impl<T: Copy> Buckets<T> {
    /// There must be fewer than 2³² items.
    fn new(unsorted: &[T], count: usize, bucket_of: impl Fn(&T) -> usize) -> Self {
        let (mut items, mut starts) = (unsorted.to_vec(), vec![0_u32; count + 1]);
        unsorted.iter().for_each(|item| starts[bucket_of(item)] += 1);
        (1..=count).for_each(|bucket| starts[bucket] += starts[bucket - 1]);
        for item in unsorted.iter().rev() {
            let start = &mut starts[bucket_of(item)];
            *start -= 1;
            items[*start as usize] = *item;
        }
        Self { items, starts }
    }

    fn range(&self, bucket: usize) -> Range<usize> {
        self.starts[bucket] as usize..self.starts[bucket + 1] as usize
    }

    fn get(&self, bucket: usize) -> &[T] {
        &self.items[self.range(bucket)]
    }
}
