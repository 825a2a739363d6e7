//! Finds the distance of a factor of a product for the method that needs it, with a scheduler of its own.

use std::ops::ControlFlow;
use std::time::Instant;

use super::state::Scheduler;
use crate::Progress;
use crate::certificate::ProofStep;
use crate::code::Basis;
use crate::error::Abort;
use crate::method::FactorDistance;
use crate::options::Options;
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
        let (problem, resources) = (Problem::of_generators(code, &mut outer.poller())?, outer.resources);
        let is_certified = options.certificate.is_some();
        let options = Options { seed: options.seed, no_symmetry: options.no_symmetry, ..Options::default() };
        let (lightest, ledger, meter) = (
            Lightest::new(problem.embedding.clone(), code.n(), Goal::default()),
            Ledger::default(),
            Meter::new(),
        );
        let mut pass_on = |_: &Progress| {
            if outer.poller().poll().is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        let callbacks = Callbacks { progress: Some(&mut pass_on), ..Callbacks::default() };
        let clock = Clock { started: Instant::now(), time_limit: None };
        let runner = &mut Runner::new(Monitor::new(&lightest, &ledger, &meter, clock, callbacks), resources);
        let group = if options.no_symmetry {
            Group::trivial(code.n())
        } else {
            Group::of(&problem, &[], &mut runner.poller())?
        };
        let outcome =
            Scheduler::new(&problem, group, None, &[], &options, runner).and_then(|mut scheduler| {
                scheduler.work_within(allowance, runner)?;
                let proof = if is_certified { scheduler.proof_step(runner)? } else { ProofStep::default() };
                Ok((scheduler.bound(), proof, scheduler.method_work() + scheduler.light_words.work))
            });
        let (bound, proof, work) = outcome
            .map_err(|abort| if let Abort::Stopped = abort { Halt::Stopped } else { Halt::OutOfMemory })?;
        let (upper, word) =
            lightest.upper().zip(lightest.witness()).expect("the factor is not the zero code");
        Ok(FactorDistance { lower: bound.min(upper), is_exact: bound >= upper, word, proof, work })
    }
}
