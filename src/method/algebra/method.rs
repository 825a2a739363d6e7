//! The theorems as a method. They cannot say whether they will succeed, so they never lead. A step is one attempt with
//! all of them, within the share that the scheduler allows.

use std::sync::Arc;

use super::bound::Bound;
use super::cauchy;
use super::effort::{Attempt, Effort, GiveUp};
use super::inquiry::Inquiry;
use crate::certificate::ProofStep;
use crate::code::Basis;
use crate::method::interface::{Context, Forecast, Method, Registration, Rival, Started};
use crate::polling::{Flow, Poller};
use crate::proof::{Argument, CoverArgument};
use crate::run::{Runner, Step};
use crate::tuning::Work;
use crate::tuning::theorems::*;

pub(in crate::method) const REGISTRATION: Registration = Registration {
    name: "theorems",
    tag: 4,
    is_allowed: |options| options.allows_any_method() && !options.forced.no_theorems,
    is_decisive: false,
    meets_words: false,
    start,
    read_job: None,
};

#[derive(Default)]
struct Theorems {
    best: Option<Bound>,
    /// A search would take long to reach that bound.
    is_far_ahead: bool,
    /// That of the last attempt, or infinity if it came to its end.
    budget: Work,
    /// The length of the cycle of an automorphism that the last attempt knew of. The group finds one such cycle at most.
    cycle_length: usize,
    spent: Work,
}

fn start<'a>(context: &mut Context<'a>, _: Option<&[u8]>, runner: &mut Runner) -> Started<'a> {
    let problem = context.problem;
    if context.count.is_some() || !problem.is_linear() || problem.generator_cost().is_none() {
        return Ok(None);
    }
    let mut theorems = Theorems::default();
    // This one theorem takes less time than any plan.
    if let Some(code) = problem.known_generators().filter(|code| code.n() > LONGEST_IMMEDIATE) {
        let outcome = cauchy::bound(code, &mut Effort { left: Work::INFINITY, poller: &mut runner.poller() });
        theorems.best = unless_spent(outcome)?.flatten();
    }
    Ok(Some(Box::new(theorems)))
}

impl<'a> Method<'a> for Theorems {
    fn bound(&self) -> usize {
        self.best.as_ref().map_or(0, |best| best.weight)
    }

    fn spent(&self) -> Work {
        self.spent
    }

    fn forecast(
        &mut self,
        context: &mut Context<'a>,
        rival: Option<Rival>,
        runner: &mut Runner,
    ) -> Flow<Option<Forecast>> {
        if context.problem.has_trivial_word_within(context.limit(runner)) {
            return Ok(None);
        }
        // An automorphism with a cycle through nearly all columns suggests a new order of them.
        let last_budget = if context.group.cycle.len() == self.cycle_length { self.budget } else { 0.0 };
        let next = context.problem.generator_cost().unwrap_or(Work::INFINITY)
            + LEAST_BUDGET.max(RETRY_RATIO * last_budget);
        // The other threads wait while this one tries the theorems.
        let threads = rival.map_or(1, |rival| context.resources.threads_for(rival.total));
        Ok(next.is_finite().then(|| Forecast {
            total: None,
            share: SHARE / threads as f64,
            ..Forecast::of_one_step(next)
        }))
    }

    fn next_step(&mut self, _: &Context<'a>, allowance: Work, runner: &mut Runner) -> Flow<Option<Step>> {
        self.budget = allowance;
        Ok(Some(Step { units: 0, cost: 0.0, level: runner.monitor.status.level }))
    }

    fn run_step(&mut self, _: Step, context: &mut Context<'a>, runner: &mut Runner) -> Flow {
        let (limit, before) = (context.limit(runner), self.bound());
        let poller = &mut runner.poller();
        let mut inquiry = Inquiry::new(context.problem.generators(poller)?, self.best.take(), limit);
        let mut effort = Effort { left: self.budget, poller };
        let outcome = inquiry.run(&context.group.cycle, &mut effort);
        self.best = inquiry.best;
        self.spent += self.budget - effort.left.max(0.0);
        self.cycle_length = context.group.cycle.len();
        if unless_spent(outcome)?.is_some() {
            self.budget = Work::INFINITY;
        }
        if let Some(best) = self.best.as_ref().filter(|best| best.weight > before) {
            self.is_far_ahead = context.problem.enumeration_cost(best.weight - 1) > FAR_AHEAD;
            context.powers.clone_from(&best.powers);
        }
        Ok(())
    }

    fn argument(&self, _: &Context<'a>) -> Arc<dyn Argument> {
        self.best.clone().map_or_else(|| Arc::new(CoverArgument::default()) as _, |best| Arc::new(best) as _)
    }

    fn proof_step(&mut self, _: &mut Context<'a>, _: &mut Poller) -> Flow<ProofStep> {
        Ok(self.best.as_ref().map(|best| best.proof.clone()).unwrap_or_default())
    }

    fn lacks_witness(&self) -> bool {
        self.is_far_ahead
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
pub(crate) fn best_bound(code: &Basis, poller: &mut Poller) -> Flow<Option<Bound>> {
    let mut inquiry = Inquiry::new(code, None, code.n());
    unless_spent(inquiry.run(&[], &mut Effort { left: f64::INFINITY, poller }))?;
    Ok(inquiry.best)
}
