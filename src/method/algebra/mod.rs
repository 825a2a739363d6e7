//! Bounds from theorems, for the codes of the textbooks. They meet no word, so the witness is still searched for.
//!
//! Invariant: every hypothesis of a theorem is checked on the matrix. Its bound holds for all nonzero words, and so for
//! those outside a subcode.

mod cauchy;
mod cyclic;
mod effort;
mod halves;
mod inquiry;
mod patterns;
mod roots;

use self::effort::{Attempt, Effort, GiveUp};
use self::inquiry::Inquiry;
use super::Target;
use super::folds::Powers;
use crate::Proof;
use crate::code::Basis;
use crate::options::Options;
use crate::pulse::{Flow, Pulse};

/// The theorems get this share of the time of a search.
const SHARE: f64 = 0.012;
/// With fewer nanoseconds they would not get far.
const LEAST_BUDGET: f64 = 1e5;
/// A code up to this length is searched in microseconds over any field.
const LONGEST_IMMEDIATE: usize = 14;
/// An attempt that ran out of time is repeated with this many times as much.
const RETRY_RATIO: f64 = 4.0;

pub(crate) struct Bound {
    pub weight: usize,
    pub theorem: String,
    /// The order of the columns that the theorem rests on, if it is cyclic.
    powers: Option<Powers>,
}

impl Bound {
    fn worded(self, sentence: impl FnOnce(&str) -> String) -> Bound {
        Bound { theorem: sentence(&self.theorem), ..self }
    }
}

pub(super) struct Algebra<'a> {
    target: Target<'a>,
    best: Option<Bound>,
    /// That of the last attempt, or infinity if it came to its end.
    budget: f64,
    /// The cycle of an automorphism that it knew of.
    cycle: Vec<usize>,
}

impl<'a> Algebra<'a> {
    /// `None` where no theorem applies.
    pub fn new(target: Target<'a>, options: &Options) -> Option<Algebra<'a>> {
        let is_allowed = options.allows_any_method() && !options.forced.no_theorems;
        (is_allowed && target.is_linear()).then_some(Algebra {
            target,
            best: None,
            budget: 0.0,
            cycle: Vec::new(),
        })
    }

    pub fn bound(&self) -> usize {
        self.best.as_ref().map_or(0, |best| best.weight)
    }

    pub fn powers(&self) -> Option<&Powers> {
        self.best.as_ref()?.powers.as_ref()
    }

    /// Tries the one theorem that takes less time than any plan.
    pub fn glance(&mut self, pulse: &mut Pulse) -> Flow {
        let code = self.target.code;
        if code.n() > LONGEST_IMMEDIATE && self.best.is_none() {
            let outcome = cauchy::bound(code, &mut Effort { left: f64::INFINITY, pulse });
            self.best = unless_spent(outcome)?.flatten();
        }
        Ok(())
    }

    /// Tries the theorems that a search of this `cost` repays, until one passes `limit`. An automorphism with a `cycle`
    /// through nearly all columns suggests an order of them. Returns whether the bound rose.
    pub fn consult(&mut self, cost: f64, limit: usize, cycle: &[usize], pulse: &mut Pulse) -> Flow<bool> {
        let budget = SHARE * cost;
        if budget < LEAST_BUDGET || budget <= RETRY_RATIO * self.budget && cycle == self.cycle {
            return Ok(false);
        }
        let before = self.bound();
        let mut inquiry = Inquiry::new(self.target.code, self.best.take(), limit);
        let outcome = inquiry.run(cycle, &mut Effort { left: budget, pulse });
        self.best = inquiry.best;
        self.cycle = cycle.to_vec();
        self.budget = if unless_spent(outcome)?.is_some() { f64::INFINITY } else { budget };
        Ok(self.bound() > before)
    }

    pub fn explain(&self) -> Proof {
        let theorem = self.best.as_ref().map(|best| best.theorem.clone());
        Proof { theorem, ..Proof::by_windows(self.target, None, self.bound()) }
    }
}

fn unless_spent<T>(attempt: Attempt<T>) -> Flow<Option<T>> {
    match attempt {
        Ok(result) => Ok(Some(result)),
        Err(GiveUp::Spent) => Ok(None),
        Err(GiveUp::Halted(halt)) => Err(halt),
    }
}

/// The best that the theorems say of a nonzero code, however long that takes.
pub(crate) fn best_bound(code: &Basis, pulse: &mut Pulse) -> Flow<Option<Bound>> {
    let mut inquiry = Inquiry::new(code, None, code.n());
    unless_spent(inquiry.run(&[], &mut Effort { left: f64::INFINITY, pulse }))?;
    Ok(inquiry.best)
}
