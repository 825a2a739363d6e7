//! The exact methods, and the searches for light words.
//!
//! Each has a folder of its own, implements the trait of `interface` or that of `word_search`, and has one line in `registry`. No code outside this
//! module names one of them, but for the first look for a word.
//!
//! The questions that are not about the lightest words of one `Problem` call their methods directly: weight distributions, the
//! weights of cosets, codes over Z4, and the rank tests over the fields past GF(256).

mod algebra;
mod clusters;
mod cosets;
mod cycles;
mod enumerator;
mod finds;
mod interface;
mod outer;
mod paper;
mod parent;
mod products;
pub(crate) mod rank_tests;
mod registry;
mod representatives;
mod sparse_trellis;
mod sweep;
mod trellis;
mod walks;
mod windows;
mod word_search;
mod z4;

pub(crate) use algebra::{best_bound, bound_from_given_rows};
pub(crate) use cosets::coset_leader_weights;
pub(crate) use enumerator::DualPair;
pub(crate) use finds::Yields;
pub(crate) use interface::{
    Context, Count, FactorDistance, Forecast, Method, OtherCode, OtherProgress, Registration, Rival, damaged,
};
pub(crate) use paper::check as check_options;
pub(crate) use registry::{METHODS, WORD_SEARCHES, describe_open_step, with_units_of};
pub(crate) use sweep::macwilliams;
pub(crate) use trellis::weight_distribution as distribution_by_trellis;
pub(crate) use walks::first_look;
pub(crate) use windows::Histogram;
pub(crate) use word_search::{Bid, Situation, WordSearch};
pub(crate) use z4::{Lifts, TorsionChecks};
