//! The five enumerators of Hernando, Igual and Quintana-Ortí (arXiv:1603.06757), under their Algorithm 1.
//!
//! They are baselines, and use no symmetry, divisibility or random search. Rows leave out the identity part of
//! Γ, whose weight in a sum of g rows is g.

mod gamma;
mod saved;
mod simple;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use gamma::{Gamma, Light};
use saved::SavedAdditions;

use super::interface::{Context, Forecast, Method, Registration, Rival, Started};
use super::windows::{Cover, Task, argument_of, step_of, subset_count};
use crate::certificate::ProofStep;
use crate::code::{Basis, Kind};
use crate::options::Options;
use crate::polling::{Flow, Poller};
use crate::proof::Argument;
use crate::run::{Runner, Step};
use crate::tuning::Work;
use crate::{Algorithm, Code, Error};

pub(super) const REGISTRATION: Registration = Registration {
    name: "the paper's enumerator",
    tag: 7,
    is_allowed: |options| options.algorithm.is_from_paper(),
    is_decisive: true,
    meets_words: true,
    start,
    read_job: None,
};

const MOST_REDUNDANCY: usize = 1024;

/// Refuses what these enumerators cannot do.
pub(crate) fn check(code: &Code, has_observables: bool, options: &Options) -> Result<(), Error> {
    let algorithm = options.algorithm;
    if !algorithm.is_from_paper() {
        Ok(())
    } else if code.kind != Kind::Linear {
        Err(Error::invalid(format!("the {algorithm} algorithm takes linear codes only; use auto or bz")))
    } else if code.field_size() != 2 {
        Err(Error::invalid(format!("the {algorithm} algorithm takes binary codes only; use auto or bz")))
    } else if options.checkpoint.is_some() || options.resume.is_some() {
        Err(Error::invalid(format!("the {algorithm} algorithm keeps no checkpoints; use auto or bz")))
    } else if has_observables {
        Err(Error::invalid(format!("the {algorithm} algorithm leaves no words out; use auto or bz")))
    } else if ![0, 2, 3].contains(&options.unrolling) {
        Err(Error::invalid(format!("the unrolling is 2 or 3, not {}", options.unrolling)))
    } else {
        Ok(())
    }
}

/// Sets up the enumerator that the options name, for a code that is not zero.
fn start<'a>(context: &mut Context<'a>, _: Option<&[u8]>, runner: &mut Runner) -> Started<'a> {
    let (code, options) = (context.problem.generators(&mut runner.poller())?, context.options);
    let redundancy = code.n() - code.k();
    match redundancy.div_ceil(64) {
        0 | 1 => Enumerator::<1>::boxed(code, options, runner),
        2 => Enumerator::<2>::boxed(code, options, runner),
        3 => Enumerator::<3>::boxed(code, options, runner),
        4 => Enumerator::<4>::boxed(code, options, runner),
        5..=8 => Enumerator::<8>::boxed(code, options, runner),
        9..=16 => Enumerator::<{ MOST_REDUNDANCY / 64 }>::boxed(code, options, runner),
        _ => {
            let message = format!(
                "the {} algorithm takes n - k up to {MOST_REDUNDANCY}, not {redundancy}",
                options.algorithm
            );
            Err(Error::too_large(message).into())
        }
    }
}

/// Algorithm 1, with L raised after each Γ. A row has `WORDS` words.
struct Enumerator<const WORDS: usize> {
    algorithm: Algorithm,
    /// L counts the last, partial set only once that helps: the paper's max{0, g + 1 − k + k_m}.
    covers: [Cover; 2],
    gammas: Vec<Gamma<WORDS>>,
    saved: Vec<SavedAdditions<WORDS>>,
    /// Each step weighs the sums of g rows of one Γ.
    steps_done: usize,
}

impl<const WORDS: usize> Enumerator<WORDS> {
    fn boxed<'a>(code: &Basis, options: &Options, runner: &mut Runner) -> Started<'a> {
        let (covers, bases) = Cover::classic(code, options.seed, &mut runner.poller())?;
        let gammas = bases
            .into_iter()
            .map(|basis| Gamma::new(basis, &mut runner.poller()))
            .collect::<Flow<Vec<_>>>()?;
        let s = saved_rows::<WORDS>(code.k(), gammas.len(), options)?;
        let saved = gammas.iter().map(|_| SavedAdditions::new(s, options)).collect();
        Ok(Some(Box::new(Self { algorithm: options.algorithm, covers, gammas, saved, steps_done: 0 })))
    }

    fn best_cover(&self) -> &Cover {
        self.covers.iter().max_by_key(|cover| cover.bound()).expect("two covers")
    }
}

impl<'a, const WORDS: usize> Method<'a> for Enumerator<WORDS> {
    fn bound(&self) -> usize {
        self.best_cover().bound()
    }

    fn spent(&self) -> Work {
        0.0
    }

    /// A baseline runs only when it is named, and gives no forecast.
    fn forecast(&mut self, _: &mut Context<'a>, _: Option<Rival>, _: &mut Runner) -> Flow<Option<Forecast>> {
        Ok(Some(Forecast { spread: f64::INFINITY, ..Forecast::of_one_step(0.0) }))
    }

    /// The enumerators divide their work among the threads as the paper does, so a step is one unit.
    fn next_step(&mut self, _: &Context<'a>, _: Work, _: &mut Runner) -> Flow<Option<Step>> {
        Ok(Some(Step { units: 1, cost: 0.0, level: 1 + self.steps_done / self.gammas.len() }))
    }

    fn run_step(&mut self, step: Step, _: &mut Context<'a>, runner: &mut Runner) -> Flow {
        let g = step.level;
        let j = self.steps_done % self.gammas.len();
        let light = Light { gamma: &self.gammas[j], g, sink: runner.lightest() };
        enumerate(self.algorithm, light, &mut self.saved[j], runner)?;
        runner.ledger().finish(0..1);
        for window in self.covers.iter_mut().filter_map(|cover| cover.windows.get_mut(j)) {
            window.complete(&Task::Rows { lowest: g, level: g });
        }
        self.steps_done += 1;
        Ok(())
    }

    fn argument(&self, _: &Context<'a>) -> Arc<dyn Argument> {
        Arc::new(argument_of(self.best_cover()))
    }

    fn proof_step(&mut self, _: &mut Context<'a>, _: &mut Poller) -> Flow<ProofStep> {
        Ok(step_of(self.best_cover()))
    }
}

/// Weighs every sum of g rows of Γ, and returns the number of row additions.
fn enumerate<const WORDS: usize>(
    algorithm: Algorithm,
    light: Light<WORDS>,
    saved: &mut SavedAdditions<WORDS>,
    runner: &mut Runner,
) -> Flow<u64> {
    let isa = runner.resources.isa;
    match algorithm {
        Algorithm::Saved | Algorithm::SavedUnrolled => saved.enumerate(light, runner),
        Algorithm::Optimized if light.g > 1 => isa.accelerate(
            #[inline(always)]
            || simple::optimized(light, &mut runner.poller()),
        ),
        Algorithm::Stack if light.g > 1 => isa.accelerate(
            #[inline(always)]
            || simple::stack(light, &mut runner.poller()),
        ),
        _ => isa.accelerate(
            #[inline(always)]
            || simple::basic(light, &mut runner.poller()),
        ),
    }
}

/// The parameter s: the caller's, which must fit in memory, or else the greatest up to the paper's 5 that does.
fn saved_rows<const WORDS: usize>(k: usize, gammas: usize, options: &Options) -> Result<usize, Error> {
    let bytes = |s: usize| {
        let entries =
            (1..=s.min(k)).try_fold(0u64, |sum, size| sum.checked_add(subset_count(k, size, 1)?))?;
        u32::try_from(entries).ok().map(|_| entries * (gammas * SavedAdditions::<WORDS>::ENTRY_BYTES) as u64)
    };
    let fits = |&s: &usize| bytes(s).is_some_and(|bytes| bytes <= options.memory() as u64);
    match options.saved_rows {
        0 => Ok((2..=5).rev().find(fits).unwrap_or(1)),
        s if fits(&s) => Ok(s),
        s => Err(Error::too_large(format!(
            "the sums of up to s = {s} of {k} rows do not fit in the memory budget"
        ))),
    }
}
