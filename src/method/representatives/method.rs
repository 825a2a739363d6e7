//! The representatives as a method. Each step makes them lighter for longer, and packs the images of those that are light enough.

use std::sync::Arc;

use super::lightening::Lightening;
use super::packing::{Packing, images_of, weakest_packing};
use crate::code::{Checks, Elimination};
use crate::error::Abort;
use crate::method::interface::{Context, Forecast, Method, Registration, Rival, Started};
use crate::polling::{Flow, Halt};
use crate::proof::{Argument, Proof};
use crate::run::{Runner, Step};
use crate::tuning::Work;
use crate::tuning::representatives::*;

pub(in crate::method) const REGISTRATION: Registration = Registration {
    name: "representatives",
    tag: 11,
    is_allowed: |options| options.allows_any_method() && !options.forced.no_theorems,
    is_decisive: false,
    meets_words: false,
    start,
    read_job: None,
};

struct Representatives<'a> {
    checks: &'a Checks,
    /// It is made in the first step.
    lightening: Option<Lightening<'a>>,
    steps: u32,
    /// The total weight of the representatives and the version of the group when they were last packed.
    packed_for: Option<(usize, usize)>,
    best: Option<Packing>,
    spent: Work,
}

fn start<'a>(context: &mut Context<'a>, _: Option<&[u8]>, _: &mut Runner) -> Started<'a> {
    let problem = context.problem;
    let applies = context.count.is_none()
        && problem.is_linear()
        && problem.field().q == 2
        && problem.observables.is_some();
    let Some(checks) = problem.known_checks().filter(|_| applies) else { return Ok(None) };
    Ok(Some(Box::new(Representatives {
        checks,
        lightening: None,
        steps: 0,
        packed_for: None,
        best: None,
        spent: 0.0,
    })))
}

impl<'a> Representatives<'a> {
    fn sweeps(&self) -> usize {
        FIRST_SWEEPS << (self.steps / STEPS_PER_DOUBLING)
    }

    fn improve(&mut self, context: &mut Context<'a>, runner: &mut Runner) -> Result<(), Abort> {
        let (problem, sweeps, wanted) = (context.problem, self.sweeps(), context.limit(runner) + 1);
        let (observables, poller) =
            (problem.observables.as_ref().expect("it has observables"), &mut runner.poller());
        let lightening = self
            .lightening
            .take()
            .map_or_else(|| Lightening::new(&self.checks.rows, &observables.rows, poller), Ok)?;
        let lightening = self.lightening.insert(lightening);
        lightening.improve(sweeps, poller)?;
        // No packing of heavier ones reaches half the bound that is wanted.
        let light = Vec::from_iter(
            lightening.supports().filter(|support| support.len() * wanted <= 2 * problem.length()),
        );
        // Light ones promise a good packing, which is worth a longer look for automorphisms than the other methods ask for.
        if !light.is_empty() {
            context.group.grow(WORTH_OF_AUTOMORPHISMS * (self.spent + poller.work() as Work), 1, poller)?;
        }
        let state = Some((light.iter().map(Vec::len).sum(), context.group.version));
        if !light.is_empty() && std::mem::replace(&mut self.packed_for, state) != state {
            let most = (IMAGES_PER_UNIT_OF_WEIGHT * wanted * observables.rows.rows).min(MOST_IMAGES)
                / light.len()
                + wanted;
            let images = images_of(light.into_iter(), &context.group.generators, most, poller)?;
            let packing =
                weakest_packing(&images, &Elimination::of(&self.checks.rows, poller)?, observables, poller)?;
            self.best = packing.into_iter().chain(self.best).max_by_key(|packing| packing.bound());
        }
        self.spent += poller.work() as Work;
        Ok(())
    }
}

impl<'a> Method<'a> for Representatives<'a> {
    fn bound(&self) -> usize {
        self.best.map_or(0, Packing::bound)
    }

    fn spent(&self) -> Work {
        self.spent
    }

    fn forecast(
        &mut self,
        context: &mut Context<'a>,
        _: Option<Rival>,
        _: &mut Runner,
    ) -> Flow<Option<Forecast>> {
        let observables = context.problem.observables.as_ref().map_or(0, |observables| observables.rows.rows);
        let next = (observables * self.checks.rows.rows() * (20 + 4 * self.sweeps())) as Work;
        // Without automorphisms there is one representative of each observable.
        let is_of_use = self.steps < MOST_STEPS && !context.group.generators.is_empty();
        let share = if self.packed_for.is_some() { SHARE_ONCE_LIGHT } else { SHARE };
        Ok(is_of_use.then(|| Forecast { total: None, share, ..Forecast::of_one_step(next) }))
    }

    fn next_step(&mut self, _: &Context<'a>, _: Work, runner: &mut Runner) -> Flow<Option<Step>> {
        Ok(Some(Step { units: 0, cost: 0.0, level: runner.monitor.status.level }))
    }

    fn run_step(&mut self, _: Step, context: &mut Context<'a>, runner: &mut Runner) -> Flow {
        let outcome = self.improve(context, runner);
        self.steps += 1;
        match outcome {
            Err(Abort::Stopped) => return Err(Halt::Stopped),
            // Another method may need less memory.
            Err(Abort::Failed(_)) => self.steps = MOST_STEPS,
            Ok(()) => {}
        }
        Ok(())
    }

    fn argument(&self, _: &Context<'a>) -> Arc<dyn Argument> {
        Arc::new(self.best.unwrap_or(Packing { representatives: 0, overlap: 1 }))
    }
}

impl Argument for Packing {
    fn summarise(&self, proof: &mut Proof) {
        let Packing { representatives, overlap } = self;
        proof.theorem = Some(format!(
            "the observables have a basis whose weakest member has {representatives} representatives, with at most {overlap} on a column"
        ));
    }
}
