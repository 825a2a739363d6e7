//! Searches another code for the method that needs it, with a scheduler of its own: a factor of a product, an outer code or a parent.

use std::ops::ControlFlow;
use std::time::Instant;

use super::round::Spending;
use super::state::Scheduler;
use crate::Progress;
use crate::certificate::ProofStep;
use crate::code::Basis;
use crate::error::Abort;
use crate::method::{FactorDistance, OtherCode, OtherProgress};
use crate::options::{Forced, Options};
use crate::polling::{Flow, Halt};
use crate::problem::{Group, Problem};
use crate::run::{Callbacks, Clock, Goal, Ledger, Lightest, Meter, Monitor, Runner};
use crate::tuning::Work;

impl Scheduler<'_> {
    /// No method may take more than the `allowance`. The `outer` runner is polled meanwhile.
    pub(super) fn search_factor(
        code: &Basis,
        allowance: Work,
        options: &Options,
        outer: &mut Runner,
    ) -> Flow<FactorDistance> {
        let other = OtherCode { code, automorphisms: &[], ceiling: None, saved: &[], pause_after: None };
        let OtherProgress { lower, word, proof, work, .. } =
            search_other(other, options, outer, |scheduler, runner| scheduler.work_within(allowance, runner))
                .map_err(
                    |abort| if let Abort::Stopped = abort { Halt::Stopped } else { Halt::OutOfMemory },
                )?;
        outer.poller().poll()?;
        let word = word.expect("the factor is not the zero code");
        let is_exact = lower == word.iter().filter(|&&entry| entry != 0).count();
        Ok(FactorDistance { lower, is_exact, word, proof, work })
    }

    /// Goes on until the next step would pass the `allowance`. What was reached is returned after a stop too.
    pub(super) fn continue_search(
        other: OtherCode,
        allowance: Work,
        options: &Options,
        outer: &mut Runner,
    ) -> Result<OtherProgress, Abort> {
        search_other(other, options, outer, |scheduler, runner| {
            let end = scheduler.all_work() + allowance;
            scheduler.repeat(runner, |scheduler, runner| {
                let Some(leader) = scheduler.weigh(runner)? else { return Ok(true) };
                let next = scheduler.candidates[leader].forecast.map_or(0.0, |forecast| forecast.next);
                let has_room = scheduler.all_work() + next <= end * (1.0 + 1e-9);
                Ok(has_room && scheduler.play_round(Spending::Freely, runner)?)
            })
        })
    }

    fn all_work(&self) -> Work {
        self.method_work() + self.light_words.work
    }
}

fn search_other(
    other: OtherCode,
    options: &Options,
    outer: &mut Runner,
    work: impl FnOnce(&mut Scheduler, &mut Runner) -> Result<(), Abort>,
) -> Result<OtherProgress, Abort> {
    let OtherCode { code, automorphisms, ceiling, saved, pause_after } = other;
    let (problem, resources) = (Problem::of_generators(code, &mut outer.poller())?, outer.resources);
    let is_certified = options.certificate.is_some();
    let forced = Forced { no_parents: ceiling.is_some(), ..Forced::default() };
    // A search within this one must give its step too. Only the outermost writes the file.
    let options = Options {
        seed: options.seed,
        no_symmetry: options.no_symmetry,
        certificate: options.certificate.clone(),
        forced,
        ..Options::default()
    };
    let lightest = Lightest::new(problem.embedding.clone(), code.n(), Goal { ceiling, ..Goal::default() });
    let (ledger, meter) = (Ledger::default(), Meter::new());
    let mut pass_on = |progress: &Progress| {
        let goes_on = outer.poller().poll().is_ok() && pause_after.is_none_or(|time| progress.elapsed < time);
        if goes_on { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    let callbacks = Callbacks { progress: Some(&mut pass_on), ..Callbacks::default() };
    let clock = Clock { started: Instant::now(), time_limit: None };
    let runner = &mut Runner::new(Monitor::new(&lightest, &ledger, &meter, clock, callbacks), resources);
    let group = if options.no_symmetry {
        Group::trivial(code.n())
    } else {
        Group::of(&problem, automorphisms, &mut runner.poller())?
    };
    let mut scheduler = Scheduler::new(&problem, group, None, saved, &options, runner)?;
    let work_before = scheduler.all_work();
    if let Err(Abort::Failed(error)) = work(&mut scheduler, runner) {
        return Err(error.into());
    }
    let forecast = scheduler.leader.and_then(|leader| scheduler.candidates[leader].forecast);
    Ok(OtherProgress {
        lower: [lightest.upper(), ceiling].into_iter().flatten().fold(scheduler.bound(), usize::min),
        word: lightest.witness(),
        proof: if is_certified { scheduler.proof_step(runner)? } else { ProofStep::default() },
        work: (scheduler.all_work() - work_before).max(0.0),
        forecast: forecast.and_then(|forecast| Some([forecast.total?, forecast.next])),
        states: scheduler.states(),
    })
}
