//! Probes: short searches of random windows for a light word. They lower the limit, and prove nothing.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::plan::{Probe, Task, Window};
use super::search::{Execution, Site};
use super::{Windows, reduced_offset};
use crate::pulse::Flow;
use crate::rng::Rng;
use crate::run::{Runner, Sink};

/// The most that is spent on probes before there is a plan, in nanoseconds.
const FIRST_PROBES: f64 = 8e5;
/// How often the probes should have met a lighter word, and the same where that word is all that a proof lacks.
pub(super) const ENOUGH_MEETINGS: f64 = 2.5;
const MEETINGS_AFTER_THEOREM: f64 = 12.0;
/// The most that a round of an upper-bound search should cost.
const ROUND_COST: f64 = 1e6;
/// A forecast of more than an hour waits while a lighter word is likely and would bring it below a day, though
/// for no more than a minute of probes.
const HOUR: f64 = 3.6e12;
const LONGEST_WAIT: f64 = 6e10;

impl Windows<'_> {
    /// The rows are a poor bound, so a code that is clearly not small gets a few probes before any plan.
    /// Returns whether it did.
    pub fn probe_first(&mut self, runner: &mut Runner) -> Flow<bool> {
        if self.outlined_limit.is_some() || self.has_open_step() {
            return Ok(false);
        }
        let allowance = |windows: &mut Self, limit: usize| {
            windows.planner.aim_at(limit);
            (windows.planner.rough_cost().sqrt() * 40.0).min(FIRST_PROBES)
        };
        if !std::mem::replace(&mut self.has_walked, true) && self.may_probe() {
            self.walk(allowance, runner)?;
        }
        // The limit of an at-least question is no poor one.
        if runner.lightest().goal.at_least.is_some() && self.state.probe_cost > 0.0 {
            return Ok(false);
        }
        let allowance = allowance(self, runner.lightest().limit());
        self.probe_within(allowance, runner)
    }

    /// Runs one batch of probes, unless they have had their `allowance` in all. Returns whether it did.
    pub fn probe_within(&mut self, allowance: f64, runner: &mut Runner) -> Flow<bool> {
        let state = &self.state;
        // Waiting for a worthwhile amount keeps planning rare.
        let left = allowance - state.probe_cost;
        let is_due = left > self.planner.least_probe_cost().max(state.probe_cost / 8.0);
        if !self.may_probe() || !is_due || state.meetings >= self.enough_meetings {
            return Ok(false);
        }
        // Batches grow, since the first ones lower the limit and with it the allowance.
        let batch = left.min((2.0 * state.probe_cost).clamp(2e5, 2e9));
        let probe = self.planner.probe((batch / 3.0).min(2e7));
        let chance = (probe.chance * self.group.orbits.longest() as f64).min(1.0);
        let rounds =
            (batch / probe.cost).min((self.enough_meetings - state.meetings) / chance).ceil().max(1.0);
        self.probe(&probe, state.probes..state.probes + rounds as u64, runner)?;
        self.state.probes += rounds as u64;
        self.state.probe_cost += rounds * probe.cost;
        self.state.meetings += rounds * chance;
        Ok(true)
    }

    /// Runs the next batch of `rounds` probes in all. Returns whether any are left.
    pub fn probe_towards(&mut self, rounds: u64, runner: &mut Runner) -> Flow<bool> {
        let done = self.state.probes;
        self.planner.aim_at(runner.lightest().limit());
        let probe = self.planner.probe(ROUND_COST);
        runner.monitor.status.remaining = Some((rounds - done) as f64 * probe.cost);
        self.state.probes += (rounds - done).min(done.clamp(1, 256));
        self.probe(&probe, done..self.state.probes, runner)?;
        Ok(self.state.probes < rounds)
    }

    /// The code has sparse checks, which changes what a good probe is.
    pub fn expect_sparse(&mut self) {
        self.planner.is_sparse = true;
    }

    /// Whether a word of the weight of some other bound would end the search, which is worth far more probes.
    pub fn expect_witness(&mut self, is_expected: bool) {
        self.enough_meetings = if is_expected { MEETINGS_AFTER_THEOREM } else { ENOUGH_MEETINGS };
    }

    pub fn probe_cost(&self) -> f64 {
        self.state.probe_cost
    }

    /// Whether the probes have so far had little chance to meet a lighter word.
    pub fn are_probes_outmatched(&self) -> bool {
        self.may_probe() && self.state.meetings < 0.1
    }

    /// Whether a long `forecast` is about to fall: a random code would have words within the limit that the probes
    /// cannot have met yet, and those would make this a short search.
    pub fn is_premature(&mut self, forecast: f64, runner: &mut Runner) -> Flow<bool> {
        if forecast <= HOUR || !self.may_probe() || self.state.probe_cost >= LONGEST_WAIT {
            return Ok(false);
        }
        let words = self.planner.expected_words(runner.lightest().limit());
        if words < 1.0 || words * self.state.meetings >= ENOUGH_MEETINGS {
            return Ok(false);
        }
        if self.cost_if_random.is_none() {
            self.cost_if_random = Some(self.planner.cost_if_random(&self.group.orbits, &mut runner.pulse())?);
        }
        Ok(self.cost_if_random.is_some_and(|cost| cost < 24.0 * HOUR))
    }

    fn may_probe(&self) -> bool {
        !self.planner.classic && !self.planner.forced.no_probes
    }

    /// Searches the random windows with these numbers.
    fn probe(&self, probe: &Probe, rounds: Range<u64>, runner: &mut Runner) -> Flow {
        let Windows { target, seed, .. } = *self;
        let code = target.code;
        let lightest = runner.lightest();
        let resources = runner.resources;
        let next = AtomicU64::new(rounds.start);
        let cost = probe.cost * (rounds.end - rounds.start) as f64;
        // Each thread reduces a copy of the matrix.
        let bytes = 8 * code.matrix.words().len() + 64 * code.n();
        runner.share(runner.within_memory(cost, bytes), |worker| {
            loop {
                let round = next.fetch_add(1, Relaxed);
                if round >= rounds.end {
                    return Ok(());
                }
                worker.pulse.beat(10 * code.n())?;
                let order = Rng::stream(seed, round).permutation(target.length());
                let (window, basis) = Window::along_symbols(
                    code,
                    target.symbols.width(),
                    &order,
                    probe.width,
                    0,
                    &mut worker.pulse,
                )?;
                let offset = reduced_offset(target, &basis, &mut worker.pulse)?;
                let site = Site::new(target, &basis, &window.checks, offset.as_deref());
                for task in [&Task::Rows { lowest: 0, level: 1 }, &probe.task] {
                    Execution::new(site, task, |_| probe.lens, resources, &mut worker.pulse)?
                        .run_alone(lightest, worker)?;
                }
            }
        })?;
        runner.monitor.status.spent += cost;
        Ok(())
    }
}
