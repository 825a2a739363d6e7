//! One round: weigh the methods, and give the next piece of work to whoever is due.

use super::candidate::Candidate;
use super::light_words::Allowance;
use super::state::Scheduler;
use crate::error::Abort;
use crate::method::{Situation, first_look};
use crate::polling::Flow;
use crate::run::{Listing, Runner, Sink};
use crate::tuning::Work;
use crate::tuning::light_words::sharing::{
    ENOUGH_MEETINGS, FIRST_LOOK_FACTOR, LONGEST_FIRST_LOOK, MEETINGS_FOR_WITNESS,
};
use crate::tuning::scheduler::*;
use crate::{Algorithm, Error};

/// How much work a round may start.
#[derive(Clone, Copy)]
pub(super) enum Spending {
    /// Whatever the proof needs.
    Freely,
    /// No method and no search may pass this much in all, since no proof follows.
    Within(Work),
}

impl Scheduler<'_> {
    /// Does one piece of work. Returns whether any was within the `spending`.
    pub(super) fn play_round(&mut self, spending: Spending, runner: &mut Runner) -> Result<bool, Abort> {
        let Some(leader) = self.weigh(runner)? else { return Ok(true) };
        let has_worked = if self.candidates[leader].is_negligible() && !self.context.options.forced.elaborate
        {
            self.step(leader, Work::INFINITY, runner).map(|()| true)?
        } else if self.candidates[leader].entry.is_decisive || self.sole_lister.is_some() {
            self.advance(leader, Work::INFINITY, runner).map(|()| true)?
        } else {
            // A theorem may end the search at once, and a lighter word makes every later step cheaper.
            self.advance_runner_up(leader, false, spending, runner)?
                || self.search_words(leader, spending, runner)?
                || self.advance_runner_up(leader, true, spending, runner)?
                || self.advance_leader(leader, spending, runner)?
        };
        if runner.monitor.saves_to_disk() {
            self.record(runner);
        }
        Ok(has_worked)
    }

    /// Renews the forecasts, and returns the leader. `None` if the time went into a first look for light words.
    pub(super) fn weigh(&mut self, runner: &mut Runner) -> Result<Option<usize>, Abort> {
        self.candidates.iter_mut().for_each(|candidate| candidate.forecast = None);
        let mut leader: Option<usize> = None;
        for index in 0..self.candidates.len() {
            let candidate = &self.candidates[index];
            let may_work = (candidate.entry.is_allowed)(self.context.options) || candidate.has_open_step();
            if !may_work || self.sole_lister.is_some_and(|lister| lister != index) {
                continue;
            }
            if !candidate.entry.is_decisive && self.take_first_look(runner)? {
                return Ok(None);
            }
            let rival = leader.and_then(|leader| self.candidates[leader].as_rival());
            let work_before = runner.meter().work();
            self.candidates[index].renew_forecast(&mut self.context, rival, runner)?;
            self.preparation_work += runner.meter().work() - work_before;
            let Some(rank) = self.candidates[index].rank() else { continue };
            if leader.is_none_or(|leader| Some(rank) < self.candidates[leader].rank()) {
                leader = Some(index);
            }
            if self.candidates[index].entry.is_decisive {
                break;
            }
        }
        // The windows or the clusters apply to every problem, and are left out only where the trellis is forced.
        let too_wide =
            || Error::too_large("no trellis was found that fits in the memory budget; raise it, or use auto");
        let leader = leader.ok_or_else(too_wide)?;
        self.explain_round(leader, runner);
        self.leader = Some(leader);
        runner.monitor.status.remaining = self.candidates[leader].total();
        runner.monitor.status.is_premature =
            !self.candidates[leader].is_negligible() && self.is_forecast_premature(leader, runner)?;
        Ok(Some(leader))
    }

    /// The first words are a poor bound, so a code that is clearly not small gets a short search before any plan. Returns
    /// whether it took any work.
    fn take_first_look(&mut self, runner: &mut Runner) -> Flow<bool> {
        if std::mem::replace(&mut self.has_had_first_look, true) || !self.seeks_light_words() {
            return Ok(false);
        }
        let (problem, lightest, work_before) =
            (self.context.problem, runner.lightest(), self.light_words.work);
        let allowance = |limit: usize| {
            (FIRST_LOOK_FACTOR * problem.enumeration_cost(limit).sqrt()).min(LONGEST_FIRST_LOOK)
        };
        first_look(&self.context, allowance, &mut self.light_words.work, runner)?;
        // The limit of an at-least question is no poor one.
        while (lightest.goal.at_least.is_none() || self.light_words.work == 0.0) && !self.is_finished(runner)
        {
            let allowance = Allowance { work: allowance(lightest.limit()), meetings: ENOUGH_MEETINGS };
            if !self.light_words.run_batch(allowance, Situation::default(), &mut self.context, runner)? {
                break;
            }
        }
        Ok(self.light_words.work > work_before)
    }

    /// Whether the leader's forecast rests on an upper bound that is about to fall.
    fn is_forecast_premature(&mut self, leader: usize, runner: &mut Runner) -> Flow<bool> {
        let forecast = self.candidates[leader].forecast.expect("the leader has a forecast");
        let total = forecast.total.unwrap_or(0.0);
        let is_witness_due = self.light_words.work < LONGEST_WAIT_FOR_WITNESS.min(WORD_SHARE * total);
        if forecast.spread.is_infinite() || is_witness_due && self.is_witness_missing() {
            return Ok(true);
        }
        Ok(total > LONG_FORECAST && self.hoped_for_work(leader, runner)? < 24.0 * LONG_FORECAST)
    }

    /// What the proof would take after the lighter word that a search still expects. Infinity if none does.
    pub(super) fn hoped_for_work(&mut self, leader: usize, runner: &mut Runner) -> Flow<Work> {
        if !self.seeks_light_words() {
            return Ok(Work::INFINITY);
        }
        let of_leader = self.candidates[leader].method.hoped_for_work(self.light_words.work, runner);
        let hoped_for = match of_leader {
            None if self.context.problem.known_checks().is_none() => {
                self.light_words.hoped_for_work(&self.context, runner)?
            }
            known => known,
        };
        Ok(hoped_for.unwrap_or(Work::INFINITY))
    }

    /// Whether a bound that met no word is ahead of the methods that meet words.
    pub(super) fn is_witness_missing(&self) -> bool {
        let greatest_bound = |keep: fn(&&Candidate) -> bool| {
            self.candidates.iter().filter(keep).map(|candidate| candidate.bound).max()
        };
        greatest_bound(|candidate| candidate.method.lacks_witness())
            > greatest_bound(|candidate| candidate.entry.meets_words)
    }

    pub(super) fn method_work(&self) -> Work {
        self.candidates.iter().map(Candidate::spent).sum()
    }

    /// Gives a step to a method that does not lead, if the step fits in its share. The methods that forecast a total are
    /// taken if `with_total`, and otherwise the rest.
    fn advance_runner_up(
        &mut self,
        leader: usize,
        with_total: bool,
        spending: Spending,
        runner: &mut Runner,
    ) -> Result<bool, Abort> {
        if self.context.listing().is_some_and(Listing::is_full) {
            return Ok(false);
        }
        let lead = &self.candidates[leader];
        for (index, candidate) in self.candidates.iter().enumerate().filter(|(index, _)| *index != leader) {
            let Some(forecast) = candidate.forecast.filter(|forecast| forecast.total.is_some() == with_total)
            else {
                continue;
            };
            // A long forecast is not taken at its word, since a lighter word may yet shorten it.
            let total = lead.spent() + lead.total().unwrap_or(0.0);
            // The methods that try their luck must not raise each other's allowance.
            let is_counted = |other: &&Candidate| other.total().is_some() || other.entry.meets_words;
            let others =
                self.candidates.iter().filter(|other| !std::ptr::eq(*other, candidate)).filter(is_counted);
            let past = others.map(Candidate::spent).sum::<Work>() + self.light_words.work;
            // A firm forecast that lost needs only a share of the work that is certain. The others may still win, and the
            // sooner that shows, the more is saved.
            let sure = match forecast.total {
                Some(_) if forecast.spread <= 1.0 => past + lead.soon_spent() - lead.spent(),
                Some(_) => LOOK_AHEAD_FOR_SHARES * past + lead.soon_spent(),
                None if forecast.is_long_shot => {
                    let near = self.method_work() + self.light_words.work + lead.soon_spent() - lead.spent();
                    (SURE_SHARE * total).min(LOOK_AHEAD_FOR_LONG_SHOTS * past).max(near)
                }
                None => LOOK_AHEAD_FOR_SHARES * past + (SURE_SHARE * total).min(GREATEST_SURE_WORK),
            };
            // What the leader takes beyond its forecasts is matched, so that wrong forecasts cost a bounded factor.
            let mut allowance = forecast.share * total.min(sure) + if with_total { lead.excess } else { 0.0 };
            if let Spending::Within(most) = spending {
                allowance = (forecast.share * total).max(allowance).min(most);
            }
            if candidate.soon_spent() <= allowance {
                let left = allowance - candidate.spent();
                return self.advance(index, left, runner).map(|()| true);
            }
        }
        Ok(false)
    }

    fn search_words(&mut self, leader: usize, spending: Spending, runner: &mut Runner) -> Flow<bool> {
        if !self.seeks_light_words() {
            return Ok(false);
        }
        let (word_work, method_work) = (self.light_words.work, self.method_work());
        let is_witness_missing = self.is_witness_missing();
        let forecast = self.candidates[leader].forecast.expect("the leader has a forecast");
        let near = WORD_SHARE_OF_NEAR_STEPS * (method_work + self.preparation_work + forecast.next);
        let (share, ahead, meetings) = if is_witness_missing {
            let ahead = WORD_HEAD_START + WORDS_PER_PROOF_FOR_WITNESS * (method_work + word_work / 4.0);
            (WORD_SHARE_FOR_WITNESS, ahead, MEETINGS_FOR_WITNESS)
        } else if forecast.spread > 1.0 {
            // Such a forecast may be far off, and nothing models the chance of a lighter word.
            let share = WORD_SHARE_IN_DOUBT / (1.0 + self.light_words.confirmations());
            (share.max(LEAST_WORD_SHARE), near, ENOUGH_MEETINGS)
        } else {
            (WORD_SHARE, near.max(WORD_HEAD_START + method_work), ENOUGH_MEETINGS)
        };
        let work = match spending {
            // Other processes wait while this one searches.
            Spending::Freely => {
                (share * (forecast.total.unwrap_or(0.0) + method_work)).min(ahead)
                    / runner.monitor.processes() as f64
            }
            Spending::Within(most) => most,
        };
        // Waiting for a worthwhile amount keeps the batches long.
        if work - word_work <= word_work / 8.0 {
            return Ok(false);
        }
        let situation = Situation { bound: self.bound(), is_witness_missing, ..Situation::default() };
        self.light_words.run_batch(Allowance { work, meetings }, situation, &mut self.context, runner)
    }

    fn advance_leader(
        &mut self,
        leader: usize,
        spending: Spending,
        runner: &mut Runner,
    ) -> Result<bool, Abort> {
        if self.study(leader, spending, runner)? {
            return Ok(true);
        }
        let allowance = if let Spending::Within(most) = spending { most } else { Work::INFINITY };
        if self.candidates[leader].soon_spent() > allowance {
            return Ok(false);
        }
        self.step(leader, allowance, runner)?;
        Ok(true)
    }

    /// For tests, gives a step to the method with this `name` whatever the others forecast. Returns whether it had one to take.
    pub(super) fn step_alone(&mut self, name: &str, runner: &mut Runner) -> Result<bool, Abort> {
        self.find_structure(ELABORATE_WORK, runner)?;
        let Some(index) = self.candidates.iter().position(|candidate| candidate.entry.name == name) else {
            return Ok(false);
        };
        self.candidates[index].renew_forecast(&mut self.context, None, runner)?;
        let has_step = self.candidates[index].forecast.is_some();
        if has_step {
            self.step(index, Work::INFINITY, runner)?;
        }
        Ok(has_step)
    }

    fn advance(&mut self, index: usize, allowance: Work, runner: &mut Runner) -> Result<(), Abort> {
        if !self.study(index, Spending::Freely, runner)? {
            self.step(index, allowance, runner)?;
        }
        Ok(())
    }

    /// Looks for the sparse checks and the symmetry that the work of a candidate repays. Returns whether it found any.
    fn study(&mut self, index: usize, spending: Spending, runner: &mut Runner) -> Result<bool, Abort> {
        let options = self.context.options;
        let candidate = &self.candidates[index];
        let is_plain =
            options.algorithm == Algorithm::Bz || candidate.entry.is_decisive || self.sole_lister.is_some();
        let Some(total) = candidate.total().filter(|_| !is_plain) else { return Ok(false) };
        let least_total = self.leader.and_then(|leader| self.candidates[leader].total()).unwrap_or(total);
        let mut work =
            total.min(least_total + candidate.spent()).min(LOOK_AHEAD_FOR_STRUCTURE * candidate.soon_spent());
        if options.forced.elaborate {
            work = ELABORATE_WORK;
        } else if let Spending::Within(most) = spending {
            work = work.min(LOOK_AHEAD_FOR_STRUCTURE * most);
        }
        self.find_structure(work, runner)
    }

    /// Looks for the sparse checks and the symmetry that this much `work` repays. Returns whether it found any.
    pub(super) fn find_structure(&mut self, work: Work, runner: &mut Runner) -> Result<bool, Abort> {
        let (problem, group_before) = (self.context.problem, self.context.group.version);
        let work_before = runner.meter().work();
        let poller = &mut runner.poller();
        if problem.sparse_checks(work, poller)?.is_none() {
            problem.lightest_checks(work, poller)?;
        }
        if self.context.tanner_checks(poller)?.is_some() {
            self.context.group.grow(work, self.context.resources.threads_for(work), poller)?;
        }
        self.preparation_work += runner.meter().work() - work_before;
        let checks = problem.known_checks().map(std::ptr::from_ref);
        let has_new_checks = std::mem::replace(&mut self.offered_checks, checks) != checks;
        if has_new_checks {
            self.start_methods(&[], runner)?;
        }
        Ok(has_new_checks || self.context.group.version != group_before)
    }

    fn step(&mut self, index: usize, allowance: Work, runner: &mut Runner) -> Flow {
        let Some(step) = self.candidates[index].next_step(&self.context, allowance, runner)? else {
            return Ok(());
        };
        if runner.monitor.saves_to_disk() && self.candidates[index].has_open_step() {
            // The ledger still holds the last step, and a checkpoint may be due before this one has begun.
            runner.ledger().open(step.units, self.candidates[index].finished.clone());
            self.record_with(Some(self.candidates[index].entry.tag), runner);
        }
        // With no choice of method there is nothing to weigh again.
        let may_be_interrupted = self.context.options.allows_any_method() && self.sole_lister.is_none();
        let listing = self.context.listing();
        listing.inspect(|listing| listing.begin_step(self.leader != Some(index)));
        let flow = self.candidates[index].take_step(step, may_be_interrupted, &mut self.context, runner);
        if listing.is_some_and(Listing::has_overflowed) {
            self.sole_lister = Some(index);
        }
        if flow.is_err() && runner.monitor.saves_to_disk() {
            self.record(runner);
        }
        self.explain_step(index, runner);
        flow
    }
}
