//! The rounds that each question needs.

use super::first_words;
use super::round::Spending;
use super::state::Scheduler;
use crate::Algorithm;
use crate::error::Abort;
use crate::polling::Flow;
use crate::run::Runner;
use crate::tuning::Work;
use crate::tuning::scheduler::*;

/// The work that a whole proof is expected to take, and the least and the most that are likely.
#[derive(Clone, Copy, Default)]
pub(crate) struct Outlook {
    pub expected: Work,
    pub least: Work,
    pub most: Work,
}

impl Outlook {
    /// For a problem that no method has had the time to look at.
    pub const UNKNOWN: Outlook = Outlook { expected: Work::INFINITY, least: 0.0, most: Work::INFINITY };

    pub fn add(&mut self, other: Outlook) {
        self.expected += other.expected;
        self.least += other.least;
        self.most += other.most;
    }
}

impl Scheduler<'_> {
    /// Works until the bound is past the limit, or past this `weight`.
    pub fn work_past(&mut self, weight: usize, runner: &mut Runner) -> Result<(), Abort> {
        self.repeat(runner, |scheduler, runner| {
            scheduler.play_round(Spending::Freely, runner)?;
            Ok(scheduler.bound() <= weight && !scheduler.is_left_to_count())
        })
    }

    pub fn is_finished(&self, runner: &Runner) -> bool {
        self.bound() > self.context.limit(runner)
    }

    /// Whether the proof may be left to a count, and is so far on that the count would do the rest of it.
    pub fn is_left_to_count(&self) -> bool {
        let leader = self.leader.filter(|_| self.may_leave_rest_to_count);
        leader.map(|leader| &self.candidates[leader]).is_some_and(|lead| {
            // By then the lightest word has most likely been found.
            lead.total().is_some_and(|total| LOOK_AHEAD_FOR_COUNT * lead.spent() >= total)
                && lead.method.count_replaces_proof(&self.context)
                && !self.is_witness_missing()
        })
    }

    /// Does a share of the proof, and forecasts the whole. A stop leaves the forecast as it stands.
    pub fn estimate(&mut self, runner: &mut Runner) -> (Outlook, Result<(), Abort>) {
        // The allowance grows by stages, so that each method and search has had a turn whenever the time is up.
        let mut stage = FIRST_ESTIMATE_STAGE;
        let mut outlook = Outlook::UNKNOWN;
        let outcome = self.repeat(runner, |scheduler, runner| {
            let Some(leader) = scheduler.weigh(runner)? else { return Ok(true) };
            outlook = scheduler.outlook(leader, runner)?;
            let share = (ESTIMATE_SHARE * outlook.expected).max(LEAST_ESTIMATE_WORK);
            if scheduler.play_round(Spending::Within(share.min(stage)), runner)? {
                return Ok(true);
            }
            let is_last_stage = stage >= share.min(LAST_ESTIMATE_STAGE);
            stage *= 2.0;
            Ok(!is_last_stage)
        });
        (if self.is_finished(runner) { Outlook::default() } else { outlook }, outcome)
    }

    fn outlook(&mut self, leader: usize, runner: &mut Runner) -> Flow<Outlook> {
        let lead = &self.candidates[leader];
        let forecast = lead.forecast.expect("the leader has a forecast");
        let left = forecast.total.unwrap_or(0.0) * (1.0 + WORD_SHARE);
        // A method that has overrun its forecast may do so again by as much.
        let spread = forecast.spread * lead.overrun;
        let hoped_for = match left {
            _ if self.is_witness_missing() => 0.0,
            LEAST_DOUBTED.. => self.hoped_for_work(leader, runner)?,
            _ => left,
        };
        let (spent, least) = (self.method_work(), if left.is_finite() { left / spread } else { left });
        Ok(Outlook {
            expected: spent + left,
            least: spent + least.min(hoped_for),
            most: spent + left * spread,
        })
    }

    /// Looks for a light word in this many `rounds`.
    pub fn find_light_word(&mut self, rounds: u64, runner: &mut Runner) -> Result<(), Abort> {
        // While a generator matrix is still to be made, an exact method may well be done sooner.
        let problem = self.context.problem;
        if problem.known_generators().is_none() {
            let most =
                problem.generator_cost().unwrap_or(0.0).min(LAST_ESTIMATE_STAGE) * SHARE_BEFORE_GENERATORS;
            self.repeat(runner, |scheduler, runner| scheduler.play_round(Spending::Within(most), runner))?;
        }
        self.repeat(runner, |scheduler, runner| {
            for entry in &mut scheduler.searches {
                if entry.search.run_rounds(rounds, &mut scheduler.context, runner)? {
                    return Ok(false);
                }
            }
            first_words::offer(&scheduler.context, rounds, runner)?;
            Ok(false)
        })
    }

    /// Repeats `work` until it returns false, the bound is past the limit, or the whole search must end.
    fn repeat(
        &mut self,
        runner: &mut Runner,
        mut work: impl FnMut(&mut Self, &mut Runner) -> Result<bool, Abort>,
    ) -> Result<(), Abort> {
        let lightest = runner.lightest();
        let mut outcome = self.begin(runner).map(|()| true);
        loop {
            let bound = self.bound();
            if self.context.count.is_none() {
                lightest.set_floor(bound);
                runner.monitor.status.lower = bound.min(self.place.others);
            }
            if let Err(Abort::Failed(_)) = outcome {
                return outcome.map(drop);
            }
            if self.is_finished(runner) {
                return Ok(());
            }
            if lightest.is_settled() {
                return Err(Abort::Stopped);
            }
            if !outcome? {
                return Ok(());
            }
            outcome = runner.poller().poll().map_err(Abort::from).and_then(|()| work(self, runner));
        }
    }

    /// Makes the runner take the words of this problem. The first time, it also gives the runner a first word, and looks at
    /// the given checks.
    fn begin(&mut self, runner: &mut Runner) -> Result<(), Abort> {
        let problem = self.context.problem;
        runner.lightest().focus(&problem.embedding, problem.divisibility);
        if std::mem::replace(&mut self.has_begun, true) {
            return Ok(());
        }
        if self.context.count.is_none() {
            first_words::offer(&self.context, FIRST_WORDS, runner)?;
        }
        if problem.has_given_checks() && self.context.options.algorithm != Algorithm::Bz {
            let work = problem.enumeration_cost(self.context.limit(runner));
            self.offered_checks = problem.sparse_checks(work, &mut runner.poller())?.map(std::ptr::from_ref);
            self.start_methods(&[], runner)?;
        }
        Ok(())
    }
}
