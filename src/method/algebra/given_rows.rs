//! The theorems that read the rows of a code as they were given, over a field of any size.

use super::bound::Bound;
use super::effort::{Attempt, Effort, GiveUp};
use super::{cauchy, order};
use crate::code::{Code, LargeMatrix};
use crate::error::Abort;
use crate::polling::{Flow, Halt, Poller};
use crate::tuning::Work;

pub(crate) struct TheoremsOutcome {
    pub bound: Option<Bound>,
    /// More work would add nothing.
    pub is_final: bool,
    pub work: Work,
}

/// Tries the Cauchy matrix and the order bound on a linear code, with at most this `budget`.
pub(crate) fn bound_from_given_rows(code: &Code, budget: Work, poller: &mut Poller) -> Flow<TheoremsOutcome> {
    let rows = match code.large_rows(poller) {
        Ok(rows) => rows,
        Err(Abort::Stopped) => return Err(Halt::Stopped),
        Err(Abort::Failed(_)) => return Ok(TheoremsOutcome { bound: None, is_final: true, work: 0.0 }),
    };
    let mut effort = Effort { left: budget, poller };
    let mut bound = None;
    let is_final = match attempt(&mut bound, &rows, code.by_checks, &mut effort) {
        Ok(()) | Err(GiveUp::Halted(Halt::OutOfMemory)) => true,
        Err(GiveUp::Spent) => false,
        Err(GiveUp::Halted(halt)) => return Err(halt),
    };
    Ok(TheoremsOutcome { bound, is_final, work: budget - effort.left.max(0.0) })
}

fn attempt(
    best: &mut Option<Bound>,
    rows: &LargeMatrix,
    are_checks: bool,
    effort: &mut Effort,
) -> Attempt<()> {
    if rows.columns <= rows.field.q + 1 {
        effort.spend(rows.rows.len().pow(2) * rows.field.addition_cost(rows.columns))?;
        *best = cauchy::bound_over_any_field(&rows.echelon(effort.poller)?, are_checks, effort)?;
    }
    if best.is_some() { Ok(()) } else { order::improve(best, rows, are_checks, effort) }
}
