//! The representatives as a method. One step makes them lighter, and the next packs the images of those that are light enough.

use std::sync::Arc;

use super::lightening::Lightening;
use super::packing::{Packing, images_of, packed_basis};
use crate::certificate::{Json, ProofStep, Row};
use crate::code::{Checks, Elimination, Observables, Term};
use crate::error::Abort;
use crate::method::interface::{Context, Forecast, Method, Registration, Rival, Started};
use crate::polling::{Flow, Halt, Poller};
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
    observables: &'a Observables,
    /// It is made in the first step.
    lightening: Option<Lightening<'a>>,
    descents: u32,
    /// The columns of those that are light enough to be packed, lightest first.
    light: Vec<Vec<u32>>,
    /// One of them is so light that a packing which settles the question would leave half the columns free.
    is_promising: bool,
    /// Their total weight and the version of the group when they were last packed.
    packed_for: (usize, usize),
    /// A packing for each member of a basis of the observables, weakest last. It is empty until there is one.
    best: Vec<Packing>,
    spent: Work,
}

fn start<'a>(context: &mut Context<'a>, _: Option<&[u8]>, _: &mut Runner) -> Started<'a> {
    let problem = context.problem;
    let applies = context.count.is_none() && problem.is_binary();
    let Some((observables, checks)) =
        problem.observables.as_ref().zip(problem.known_checks()).filter(|_| applies)
    else {
        return Ok(None);
    };
    Ok(Some(Box::new(Representatives {
        checks,
        observables,
        lightening: None,
        descents: 0,
        light: Vec::new(),
        is_promising: false,
        packed_for: (0, 0),
        best: Vec::new(),
        spent: 0.0,
    })))
}

impl<'a> Representatives<'a> {
    fn sweeps(&self) -> usize {
        FIRST_SWEEPS << (self.descents / DESCENTS_PER_DOUBLING)
    }

    /// What `packed_for` is to become, if a packing is due.
    fn to_pack(&self, context: &Context) -> Option<(usize, usize)> {
        let state = (self.light.iter().map(Vec::len).sum(), context.group.version);
        (!self.light.is_empty() && state != self.packed_for).then_some(state)
    }

    /// The most images of all light representatives together, for a `wanted` bound.
    fn images(&self, wanted: usize) -> usize {
        (IMAGES_PER_UNIT_OF_WEIGHT * wanted * self.observables.rows.rows).min(MOST_IMAGES)
    }

    fn descend(&mut self, wanted: usize, context: &mut Context<'a>, poller: &mut Poller) -> Flow {
        let (n, sweeps) = (context.problem.length(), self.sweeps());
        self.descents += 1;
        let made = || Lightening::new(&self.checks.rows, &self.observables.rows, poller);
        let lightening = self.lightening.take().map_or_else(made, Ok)?;
        let lightening = self.lightening.insert(lightening);
        lightening.improve(sweeps, poller)?;
        // No packing of heavier ones reaches half the bound that is wanted.
        self.light = lightening.supports().filter(|support| support.len() * wanted <= 2 * n).collect();
        self.light.sort_by_key(Vec::len);
        self.is_promising = self.light.iter().any(|support| 2 * support.len() * wanted <= n);
        if self.is_promising {
            context.group.grow(WORTH_OF_AUTOMORPHISMS * (self.spent + poller.work() as Work), 1, poller)?;
        }
        Ok(())
    }

    fn pack(&mut self, wanted: usize, context: &Context<'a>, poller: &mut Poller) -> Result<(), Abort> {
        let most = self.images(wanted);
        let images = images_of(self.light.iter().cloned(), &context.group.generators, most, poller)?;
        let basis =
            packed_basis(&images, &Elimination::of(&self.checks.rows, poller)?, self.observables, poller)?;
        if basis.last().is_some_and(|weakest| weakest.bound() > self.bound()) {
            self.best = basis;
        }
        Ok(())
    }
}

impl<'a> Method<'a> for Representatives<'a> {
    fn bound(&self) -> usize {
        self.best.last().map_or(0, Packing::bound)
    }

    fn spent(&self) -> Work {
        self.spent
    }

    fn forecast(
        &mut self,
        context: &mut Context<'a>,
        _: Option<Rival>,
        runner: &mut Runner,
    ) -> Flow<Option<Forecast>> {
        // Without automorphisms there is one representative of each observable.
        if context.group.generators.is_empty() {
            return Ok(None);
        }
        let next = match self.to_pack(context) {
            Some(_) => self.images(context.limit(runner) + 1) * 4 * self.checks.rows.nonzeros(),
            None if self.descents >= MOST_DESCENTS => return Ok(None),
            None => self.observables.rows.rows * self.checks.rows.rows() * (20 + 4 * self.sweeps()),
        };
        let share = if self.is_promising { SHARE_IF_PROMISING } else { SHARE };
        Ok(Some(Forecast::of_attempt(next as Work, share, !self.is_promising)))
    }

    fn next_step(&mut self, _: &Context<'a>, _: Work, runner: &mut Runner) -> Flow<Option<Step>> {
        Ok(Some(Step { units: 0, cost: 0.0, level: runner.monitor.status.level }))
    }

    fn run_step(&mut self, _: Step, context: &mut Context<'a>, runner: &mut Runner) -> Flow {
        let (wanted, poller) = (context.limit(runner) + 1, &mut runner.poller());
        let outcome = match self.to_pack(context) {
            Some(state) => {
                self.packed_for = state;
                self.pack(wanted, context, poller)
            }
            None => self.descend(wanted, context, poller).map_err(Abort::from),
        };
        self.spent += poller.work() as Work;
        match outcome {
            Err(Abort::Stopped) => return Err(Halt::Stopped),
            // Another method may need less memory.
            Err(Abort::Failed(_)) => (self.descents, self.light) = (MOST_DESCENTS, Vec::new()),
            Ok(()) => {}
        }
        Ok(())
    }

    fn argument(&self, _: &Context<'a>) -> Arc<dyn Argument> {
        Arc::new(self.best.last().cloned().unwrap_or(Packing { members: Vec::new(), overlap: 1 }))
    }

    fn proof_step(&mut self, _: &mut Context<'a>, _: &mut Poller) -> Flow<ProofStep> {
        let as_row =
            |support: &Vec<u32>| Row(support.iter().map(|&column| Term { column, value: 1 }).collect());
        let group = |packing: &Packing| {
            Json::of_rows(packing.members.iter().map(as_row), packing.members.iter().map(Vec::len).sum())
        };
        let groups = self.best.iter().map(group).collect::<Flow<Vec<_>>>()?;
        let step = ProofStep::new("representatives")
            .described("nearly disjoint representatives of the logical operators");
        Ok(step.with("groups", groups))
    }
}

impl Argument for Packing {
    fn summarise(&self, proof: &mut Proof) {
        let (representatives, overlap) = (self.members.len(), self.overlap);
        proof.theorem = Some(format!(
            "the observables have a basis whose weakest member has {representatives} representatives, with at most {overlap} on a column"
        ));
    }
}
