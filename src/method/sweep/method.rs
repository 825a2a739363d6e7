//! The sweep as a method. A step is a short batch of its units, so that the state between two steps is all that is saved.

use std::sync::Arc;

use super::macwilliams::macwilliams;
use crate::certificate::ProofStep;
use crate::code::Basis;
use crate::method::interface::{Context, Forecast, Method, Registration, Rival, Started, damaged};
use crate::method::windows::{Histogram, SweepPlan, step_of_one_window};
use crate::polling::{Flow, Poller};
use crate::proof::{Argument, Proof};
use crate::run::{Runner, Step};
use crate::stored::{Stored, stored_by_fields};
use crate::tuning::Work;
use crate::tuning::sweep::*;
use crate::{Algorithm, BigUint};

pub(in crate::method) const REGISTRATION: Registration = Registration {
    name: "sweep",
    tag: 3,
    is_allowed: |options| options.algorithm == Algorithm::Auto && !options.forced.names_windows(),
    is_decisive: false,
    meets_words: false,
    start,
    read_job: None,
};

struct Sweep {
    state: State,
    histogram: Histogram,
    /// A basis of the dual, once its sweep has begun.
    dual: Option<Basis>,
    /// The words of the code of each weight up to the limit. It is empty until the sweep has ended.
    counts: Vec<BigUint>,
    bound: usize,
}

struct State {
    is_of_dual: bool,
    /// `None` for the zero code.
    plan: Option<SweepPlan>,
    finished_units: u64,
    /// The words of each weight in those units. It is empty before the first.
    totals: Vec<u64>,
}

stored_by_fields! {
    State { is_of_dual, plan, finished_units, totals }
}

fn start<'a>(context: &mut Context<'a>, saved: Option<&[u8]>, _: &mut Runner) -> Started<'a> {
    let Context { problem, options, resources, count, .. } = *context;
    let (n, k, forced) = (problem.columns(), problem.dimension, options.forced);
    let stored = saved
        .map(|bytes| State::from_bytes(bytes).ok_or_else(|| damaged("its sweep cannot be read")))
        .transpose()?;
    let is_of_dual =
        stored.as_ref().map_or(forced.dual || !forced.sweep && 2 * k > n, |state| state.is_of_dual);
    let serves = match count {
        Some(count) => count.listing.is_none() && problem.observables.is_none(),
        // The windows have a sweep of the code itself, which also meets the lightest word.
        None => is_of_dual,
    };
    if !serves || !problem.is_linear() || problem.generator_cost().is_none() {
        return Ok(None);
    }
    let rows = if is_of_dual { n - k } else { k };
    let Some(mut histogram) = Histogram::plan(problem.field(), n, rows, resources) else { return Ok(None) };
    if let Some(state) = &stored {
        let fits = histogram.adopt(state.plan.clone(), problem.field(), rows) && state.totals.len() == n + 1;
        if !fits || state.finished_units > histogram.step.units {
            return Err(damaged("its sweep does not fit the code"));
        }
    }
    let fresh = || State { is_of_dual, plan: histogram.sweep.clone(), finished_units: 0, totals: Vec::new() };
    Ok(Some(Box::new(Sweep {
        state: stored.unwrap_or_else(fresh),
        histogram,
        dual: None,
        counts: Vec::new(),
        bound: 0,
    })))
}

impl Sweep {
    /// The work of this many units.
    fn work_of(&self, units: u64) -> Work {
        self.histogram.cost * units as f64 / self.histogram.step.units.max(1) as f64
    }
}

impl<'a> Method<'a> for Sweep {
    fn bound(&self) -> usize {
        self.bound
    }

    fn spent(&self) -> Work {
        self.work_of(self.state.finished_units)
    }

    fn forecast(
        &mut self,
        context: &mut Context<'a>,
        _: Option<Rival>,
        runner: &mut Runner,
    ) -> Flow<Option<Forecast>> {
        let (problem, forced, limit) = (context.problem, context.options.forced, context.limit(runner));
        let (n, k) = (problem.columns() as f64, problem.dimension as f64);
        let mut total =
            problem.generator_cost().unwrap_or(Work::INFINITY) + self.histogram.cost - self.spent();
        if self.state.is_of_dual {
            // The weights that occur lie within a few deviations of their mean.
            total += 4.0 * k * (n - k) + KRAWTCHOUK_STEP * n.min(6.0 * n.sqrt()) * (limit + 2) as f64;
        }
        let handicap = match context.count {
            _ if forced.dual || forced.sweep => 0.0,
            Some(_) if problem.field().q < 16 => HANDICAP_IN_COUNT,
            Some(_) => HANDICAP_IN_COUNT_OVER_LARGE_FIELD,
            None if runner.monitor.processes() > 1 && total > LONGEST_UNSHARED => return Ok(None),
            None if problem.has_trivial_word_within(limit) => return Ok(None),
            None if problem.observables.is_some() => HANDICAP * TRIVIAL_WORD_RISK,
            None => HANDICAP,
        };
        Ok(self.counts.is_empty().then_some(Forecast { handicap, ..Forecast::of_one_step(total) }))
    }

    fn next_step(&mut self, _: &Context<'a>, _: Work, runner: &mut Runner) -> Flow<Option<Step>> {
        let Step { units, cost, .. } = self.histogram.step;
        let threads = runner.resources.threads_for(cost) as f64;
        let batch = (threads * (BATCH / self.work_of(1)).max(LEAST_UNITS_PER_THREAD)) as u64;
        let batch = batch.min(units - self.state.finished_units);
        Ok(Some(Step { units: batch, cost: self.work_of(batch), level: 0 }))
    }

    fn run_step(&mut self, step: Step, context: &mut Context<'a>, runner: &mut Runner) -> Flow {
        let mut code = context.problem.generators(&mut runner.poller())?;
        if self.state.is_of_dual {
            let dual = self.dual.take().map_or_else(|| code.dual(&mut runner.poller()), Ok)?;
            code = self.dual.insert(dual);
        }
        let state = &mut self.state;
        let found = self.histogram.run(code, state.finished_units, step.cost, runner)?;
        state.totals.resize(found.len(), 0);
        state.totals.iter_mut().zip(found).for_each(|(total, found)| *total += found);
        state.finished_units += step.units;
        if state.finished_units < self.histogram.step.units {
            return Ok(());
        }
        let (totals, limit) =
            (Histogram::completed(&state.totals, code), context.limit(runner).min(code.n()));
        self.counts = if state.is_of_dual {
            macwilliams(&totals, code.matrix.field.q, limit, &mut runner.poller())?
        } else {
            totals.into_iter().take(limit + 1).map(BigUint::from).collect()
        };
        let lightest = (1..=limit).find(|&weight| context.count.is_none() && self.counts[weight].bits() > 0);
        self.bound = lightest.unwrap_or(limit + 1);
        Ok(())
    }

    fn argument(&self, _: &Context<'a>) -> Arc<dyn Argument> {
        Arc::new(SweepArgument { is_of_dual: self.state.is_of_dual })
    }

    fn proof_step(&mut self, context: &mut Context<'a>, _: &mut Poller) -> Flow<ProofStep> {
        // A join of two halves of a light word has fewer entries than the dual has words, by the sphere-packing bound.
        let step = step_of_one_window(&Vec::from_iter(0..context.problem.length()), self.bound - 1);
        Ok(step.described("an enumeration of the light patterns of errors"))
    }

    fn save(&self) -> Option<Vec<u8>> {
        Some(self.state.to_bytes()).filter(|_| self.state.finished_units > 0)
    }

    fn counts(&self) -> Vec<BigUint> {
        self.counts.clone()
    }

    fn lacks_witness(&self) -> bool {
        !self.counts.is_empty()
    }
}

#[derive(Debug)]
struct SweepArgument {
    is_of_dual: bool,
}

impl Argument for SweepArgument {
    fn summarise(&self, proof: &mut Proof) {
        let (n, k) = (proof.n, proof.k);
        proof.exhaustive = true;
        proof.theorem = self
            .is_of_dual
            .then(|| format!("the MacWilliams identities, from every word of the [{n},{}] dual", n - k));
    }
}
