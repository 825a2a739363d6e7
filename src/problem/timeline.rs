//! The relaxations of a part of an error model in which the detectors of each check are summed over the rounds.
//!
//! A relaxation of *period* p sums the rounds that differ by a multiple of p. A longer period gives a larger problem, whose
//! distance is closer to the true one.

use std::sync::{Arc, OnceLock};

use super::lifting::Lifting;
use crate::code::Symptoms;
use crate::structure::Rounds;

pub(crate) const LONGEST_PERIOD: usize = 3;

/// The rounds of a problem. `Relaxed` is the type of a problem, which holds this in turn.
pub(crate) struct Timeline<Relaxed> {
    /// Those of the columns of the problem.
    pub symptoms: Arc<Symptoms>,
    pub rounds: Rounds,
    /// For each period from 1, once it is needed. `None` if it is past the limits.
    pub(super) relaxations: [OnceLock<Option<(Relaxed, Lifting)>>; LONGEST_PERIOD],
}
