//! Windows in time: the fault sets of an error model that lie within a few successive rounds.
//!
//! The lightest logical errors are short in time as a rule, so such a window holds some of them, on far fewer columns.

use super::subcode::Subcode;
use crate::polling::{Flow, Poller};
use crate::problem::Problem;
use crate::rng::Rng;
use crate::tuning::circuits::WIDEST_WINDOW;

/// The *time* of a fault is the sum of the first and the last round of its detectors, and so counts half rounds.
pub(super) fn draw(problem: &Problem, rng: &mut Rng, poller: &mut Poller) -> Flow<Option<Subcode>> {
    let Some(timeline) = &problem.timeline else { return Ok(None) };
    poller.add_work(20 * problem.length())?;
    let width = 1 + rng.below(WIDEST_WINDOW);
    let last_start = (2 * timeline.rounds.count - 1).saturating_sub(width);
    // The first and the last rounds differ from the others, so they are drawn more often.
    let start = match rng.below(4) {
        0 => 0,
        1 => last_start,
        _ => rng.below(last_start + 1),
    };
    let is_within = |&fault: &usize| {
        let span = timeline.rounds.span_of(&timeline.symptoms, fault);
        span.is_none_or(|[first, last]| (start..start + width).contains(&(first + last)))
    };
    let faults = Vec::from_iter((0..problem.length()).filter(is_within).map(|fault| [fault]));
    (!faults.is_empty()).then(|| Subcode::of_blocks(problem, faults, &[])).transpose()
}

/// About the most columns of a window.
pub(super) fn largest_window(problem: &Problem) -> usize {
    let rounds = problem.timeline.as_ref().map_or(1, |timeline| timeline.rounds.count);
    (problem.length() * (WIDEST_WINDOW + 1) / (2 * rounds)).min(problem.length())
}
