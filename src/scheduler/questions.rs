//! The rounds that each question needs.

use super::first_words;
use super::light_words::Allowance;
use super::round::Spending;
use super::state::Scheduler;
use crate::Algorithm;
use crate::error::Abort;
use crate::method::Situation;
use crate::polling::Flow;
use crate::run::Runner;
use crate::tuning::Work;
use crate::tuning::light_words::sharing::{FIRST_STUDY, LOOK_AHEAD_FOR_WORDS};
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
    /// Works until the bound is past the limit, or past this `weight` with no large table left in the memory.
    pub fn work_past(&mut self, weight: usize, runner: &mut Runner) -> Result<(), Abort> {
        self.repeat(runner, |scheduler, runner| {
            scheduler.play_round(Spending::Freely, runner)?;
            let held: usize =
                scheduler.candidates.iter().map(|candidate| candidate.method.held_bytes()).sum();
            let holds_much = held as f64 > MEMORY_BETWEEN_TURNS * runner.resources.memory as f64;
            Ok((scheduler.bound() <= weight || holds_much) && !scheduler.is_left_to_count())
        })
    }

    /// Works until the bound is past the limit, or each method and search has had this much `work`.
    pub(super) fn work_within(&mut self, work: Work, runner: &mut Runner) -> Result<(), Abort> {
        self.repeat(runner, |scheduler, runner| scheduler.play_round(Spending::Within(work), runner))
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

    /// Looks for a light word, until that search has had this much `work` of the `whole` that it may take. Returns whether
    /// more would be of any use.
    pub fn find_light_word(&mut self, work: Work, whole: Work, runner: &mut Runner) -> Result<bool, Abort> {
        if let Some(name) = self.context.options.forced.sole_method {
            return self
                .repeat(runner, |scheduler, runner| scheduler.step_alone(name, runner))
                .map(|()| false);
        }
        let mut is_of_use = true;
        self.repeat(runner, |scheduler, runner| {
            let spent = scheduler.light_words.work;
            if spent >= work {
                return Ok(false);
            }
            if spent >= scheduler.next_study && whole > 0.0 {
                scheduler.next_study = 2.0 * spent.max(FIRST_STUDY);
                if scheduler.settle_at_once(whole + LONGEST_DECISIVE_STEP, runner)? {
                    return Ok(true);
                }
                let worth = LOOK_AHEAD_FOR_WORDS * spent;
                scheduler.context.problem.sparse_checks(Work::INFINITY, &mut runner.poller())?;
                scheduler.find_structure(worth, runner)?;
                let threads = runner.resources.threads_for(worth);
                scheduler.context.group.grow(worth, threads, &mut runner.poller())?;
            }
            // A batch that must set something up first may pass the whole, so that one round always does something.
            let allowance = Allowance {
                work: if spent == 0.0 { Work::INFINITY } else { whole },
                meetings: f64::INFINITY,
            };
            is_of_use = spent < whole
                && scheduler.light_words.run_batch(
                    allowance,
                    Situation::default(),
                    &mut scheduler.context,
                    runner,
                )?;
            runner.monitor.status.remaining = Some((whole - scheduler.light_words.work).max(0.0));
            Ok(is_of_use)
        })?;
        Ok(is_of_use && !self.is_finished(runner))
    }

    /// Runs a method that settles the question in one step, if there is one that needs at most this much `work`.
    fn settle_at_once(&mut self, work: Work, runner: &mut Runner) -> Result<bool, Abort> {
        let Some(index) = self.candidates.iter().position(|candidate| candidate.entry.is_decisive) else {
            return Ok(false);
        };
        self.candidates[index].renew_forecast(&mut self.context, None, runner)?;
        Ok(self.candidates[index].total().is_some_and(|total| total <= work)
            && self.play_round(Spending::Freely, runner)?)
    }

    /// Repeats `work` until it returns false, the bound is past the limit, or the whole search must end.
    pub(super) fn repeat(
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
            first_words::offer(&self.context, runner)?;
        }
        if problem.has_given_checks() && self.context.options.algorithm != Algorithm::Bz {
            let work = problem.enumeration_cost(self.context.limit(runner));
            self.offered_checks = problem.sparse_checks(work, &mut runner.poller())?.map(std::ptr::from_ref);
            self.start_methods(&[], runner)?;
        }
        Ok(())
    }
}
