//! The exact methods, and the searches for light words.
//!
//! Each has a folder of its own, implements the trait of `interface` or that of `word_search`, and has one line in `registry`. No code outside this
//! module names one of them, but for the sweep and the trellis that give a whole weight distribution, and the first look for a word.

mod algebra;
mod clusters;
mod cycles;
mod finds;
mod interface;
mod paper;
mod products;
mod registry;
mod representatives;
mod sparse_trellis;
mod sweep;
mod trellis;
mod walks;
mod windows;
mod word_search;

pub(crate) use algebra::best_bound;
pub(crate) use finds::Yields;
pub(crate) use interface::{Context, Count, FactorDistance, Forecast, Method, Registration, Rival, damaged};
pub(crate) use paper::check as check_options;
pub(crate) use registry::{METHODS, WORD_SEARCHES, describe_open_step, with_units_of};
pub(crate) use sweep::macwilliams;
pub(crate) use trellis::weight_distribution as distribution_by_trellis;
pub(crate) use walks::first_look;
pub(crate) use windows::Histogram;
pub(crate) use word_search::{Bid, Situation, WordSearch};
