//! A method at work on a problem, with the record of how its forecasts have held.

use crate::method::{Context, Forecast, Method, Registration, Rival};
use crate::polling::Flow;
use crate::run::{FinishedUnits, Runner, SavedState, Step};
use crate::tuning::scheduler::{INTERRUPTION_RATIO, LEAST_JUDGED_WORK, NEGLIGIBLE_WORK, OVERRUN_TOLERANCE};
use crate::tuning::{Ratio, Work};

pub(super) struct Candidate<'a> {
    pub entry: &'static Registration,
    pub method: Box<dyn Method<'a> + 'a>,
    /// The method's bound, as it was after the last step was planned or run.
    pub bound: usize,
    /// That of this round, corrected by the overrun.
    pub forecast: Option<Forecast>,
    /// Those of its open step.
    pub finished: FinishedUnits,
    /// Its open step was interrupted in this run. One that comes from a checkpoint has the right to go on.
    pub was_interrupted: bool,
    /// How many times its forecast the last step took, past the tolerance.
    pub overrun: Ratio,
    /// The work that its steps took beyond what the method itself records.
    pub excess: Work,
    /// The work that the meter counted for its steps.
    pub counted: Work,
    pub steps: usize,
    /// The last total that it forecast, for the explanation.
    pub last_total: Option<Work>,
}

impl<'a> Candidate<'a> {
    pub fn new(
        entry: &'static Registration,
        method: Box<dyn Method<'a> + 'a>,
        finished: FinishedUnits,
    ) -> Candidate<'a> {
        Candidate {
            entry,
            bound: method.bound(),
            method,
            forecast: None,
            finished,
            was_interrupted: false,
            overrun: 1.0,
            excess: 0.0,
            counted: 0.0,
            steps: 0,
            last_total: None,
        }
    }

    pub fn spent(&self) -> Work {
        self.method.spent() + self.excess
    }

    pub fn total(&self) -> Option<Work> {
        self.forecast?.total
    }

    /// The work that it will have done after its next step.
    pub fn soon_spent(&self) -> Work {
        self.spent() + self.forecast.map_or(0.0, |forecast| forecast.next)
    }

    /// Whether its whole work, past and to come, is too little to be worth sharing.
    pub fn is_negligible(&self) -> bool {
        self.total().is_some_and(|total| total + self.spent() < NEGLIGIBLE_WORK)
    }

    pub fn has_open_step(&self) -> bool {
        self.method.open_units().is_some()
    }

    pub fn renew_forecast(
        &mut self,
        context: &mut Context<'a>,
        rival: Option<Rival>,
        runner: &mut Runner,
    ) -> Flow {
        self.forecast = self.method.forecast(context, rival, runner)?.map(|forecast| {
            let units = self.method.open_units().filter(|_| self.was_interrupted);
            let done = units.map_or(0.0, |units| forecast.next * self.finished.count() as f64 / units as f64);
            let total = forecast.total.map(|total| (total - done).max(0.0) * self.overrun);
            Forecast { total, next: (forecast.next - done) * self.overrun, ..forecast }
        });
        self.last_total = self.total().or(self.last_total);
        Ok(())
    }

    /// The least of these leads. `None` if it cannot lead.
    pub fn rank(&self) -> Option<(bool, Work)> {
        let forecast = self.forecast?;
        Some((!self.has_open_step() || self.was_interrupted, forecast.total? * forecast.handicap))
    }

    pub fn as_rival(&self) -> Option<Rival> {
        Some(Rival {
            total: self.total()?,
            soon_spent: self.soon_spent(),
            meets_words: self.entry.meets_words,
        })
    }

    pub fn next_step(
        &mut self,
        context: &Context<'a>,
        allowance: Work,
        runner: &mut Runner,
    ) -> Flow<Option<Step>> {
        let step = self.method.next_step(context, allowance, runner);
        if !matches!(step, Ok(Some(_))) {
            self.bound = self.method.bound();
        }
        step
    }

    /// Runs `step`, and interrupts it if it `may_be_interrupted` and takes far more work than it should.
    pub fn take_step(
        &mut self,
        step: Step,
        may_be_interrupted: bool,
        context: &mut Context<'a>,
        runner: &mut Runner,
    ) -> Flow {
        let meter = runner.meter();
        if may_be_interrupted && self.has_open_step() {
            meter.allow((INTERRUPTION_RATIO * self.overrun * step.cost).max(LEAST_JUDGED_WORK));
        }
        let (work_before, spent_before, units_before) =
            (meter.work(), self.method.spent(), self.finished.count());
        let finished = std::mem::take(&mut self.finished);
        let flow = runner.take_step(step, finished, |runner| self.method.run_step(step, context, runner));
        let is_interrupted = meter.close() && flow == Err(crate::polling::Halt::Stopped);
        let counted = meter.work() - work_before;
        let mut expected = self.method.spent() - spent_before;
        self.excess += (counted / OVERRUN_TOLERANCE - expected).max(0.0);
        if flow.is_err() && self.has_open_step() {
            self.finished = runner.ledger().finished();
            // A unit that was broken off took at least its share.
            let broken_off = runner.resources.threads_for(step.cost) as u64;
            let units = (self.finished.count() - units_before + broken_off).min(step.units);
            expected = step.cost * units as f64 / step.units as f64;
        }
        if counted >= LEAST_JUDGED_WORK && expected > 0.0 {
            self.overrun = (counted / OVERRUN_TOLERANCE / expected).max(1.0);
        }
        self.bound = self.method.bound();
        self.was_interrupted = is_interrupted;
        self.counted += counted;
        self.steps += 1;
        if is_interrupted { Ok(()) } else { flow }
    }

    pub fn save(&self) -> Option<SavedState> {
        Some(SavedState { tag: self.entry.tag, bytes: self.method.save()?, finished: self.finished.clone() })
    }
}
