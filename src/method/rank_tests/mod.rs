//! The exact search over the fields past GF(256), whose cost does not depend on the size of the field.
//!
//! A lightest word that counts is, up to a factor, the only codeword on its support. So it is fixed by k − 1 independent columns
//! of a generator matrix where it is zero, and its support is a least dependent set of columns of a parity-check matrix. One
//! search goes through the first kind of set, and the other through the second.

mod dependencies;
mod goal;
mod zero_sets;

use crate::error::Abort;
use crate::run::Runner;
use crate::tuning::rank_tests::SHARE_OF_LIGHT_WEIGHTS;
pub(crate) use goal::LargeProblem;

/// The work that the search takes at most, if no word is heavier than `limit`.
pub(crate) fn cost(problem: &LargeProblem, limit: usize) -> f64 {
    zero_sets::cost(problem, limit).min(dependencies::cost(problem, limit))
}

/// Raises the lower bound in the status of the runner until it passes the limit.
pub(crate) fn search(problem: &LargeProblem, runner: &mut Runner) -> Result<(), Abort> {
    let mut checks = None;
    loop {
        let (weight, limit) = (runner.monitor.status.lower, problem.limit(runner.lightest()));
        if weight > limit {
            return Ok(());
        }
        (runner.monitor.status.level, runner.monitor.status.remaining) = (weight, Some(cost(problem, limit)));
        runner.lightest().set_floor(weight);
        let by_zeros = zero_sets::cost(problem, limit);
        // A light word makes the rest cheap, so the light weights are tried first even where the zero sets will have to do.
        let outcome = if dependencies::cost(problem, limit)
            .min(dependencies::cost(problem, weight) / SHARE_OF_LIGHT_WEIGHTS)
            < by_zeros
        {
            let checks = match &mut checks {
                Some(checks) => checks,
                unmade => unmade.insert(problem.generators.dual()?.matrix),
            };
            dependencies::search(problem, checks, weight, runner).map(|()| weight + 1)
        } else {
            zero_sets::search(problem, runner).map(|()| limit + 1)
        };
        match outcome {
            Ok(bound) => runner.monitor.status.lower = bound,
            // A word has met the bound, or has answered the question.
            Err(_) if problem.limit(runner.lightest()) < weight => return Ok(()),
            Err(halt) => return Err(halt.into()),
        }
    }
}
