//! The five enumerators of Hernando, Igual and Quintana-Ortí (arXiv:1603.06757), under their Algorithm 1.
//!
//! They are baselines, and use no symmetry, divisibility or random search. Rows leave out the identity part of
//! Γ, whose weight in a sum of g rows is g.

mod gamma;
mod saved;
mod simple;
#[cfg(test)]
mod tests;

use gamma::{Gamma, Light};
use saved::SavedAdditions;

use crate::code::Basis;
use crate::error::Abort;
use crate::options::Options;
use crate::plan::{Cover, Task, subset_count};
use crate::pulse::Flow;
use crate::run::Crew;
use crate::search::Sink;
use crate::structure::Divisibility;
use crate::{Algorithm, Code, Error, Proof};

const MOST_REDUNDANCY: usize = 1024;

/// Refuses what these enumerators cannot do.
pub(crate) fn check(code: &Code, options: &Options) -> Result<(), Error> {
    let algorithm = options.algorithm;
    if code.field_size() != 2 {
        Err(Error::invalid(format!("the {algorithm} algorithm takes binary codes only; use auto or bz")))
    } else if options.checkpoint.is_some() || options.resume.is_some() {
        Err(Error::invalid(format!("the {algorithm} algorithm keeps no checkpoints; use auto or bz")))
    } else if ![0, 2, 3].contains(&options.unrolling) {
        Err(Error::invalid(format!("the unrolling is 2 or 3, not {}", options.unrolling)))
    } else {
        Ok(())
    }
}

pub(crate) fn prove(
    code: &Basis,
    options: &Options,
    outcome: (&mut Vec<Proof>, &mut usize),
    crew: &mut Crew,
) -> Result<(), Abort> {
    let redundancy = code.n() - code.k();
    match redundancy.div_ceil(64) {
        _ if code.k() == 0 => Ok(()),
        0 | 1 => brouwer_zimmermann::<1>(code, options, outcome, crew),
        2 => brouwer_zimmermann::<2>(code, options, outcome, crew),
        3 => brouwer_zimmermann::<3>(code, options, outcome, crew),
        4 => brouwer_zimmermann::<4>(code, options, outcome, crew),
        5..=8 => brouwer_zimmermann::<8>(code, options, outcome, crew),
        9..=16 => brouwer_zimmermann::<{ MOST_REDUNDANCY / 64 }>(code, options, outcome, crew),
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
fn brouwer_zimmermann<const WORDS: usize>(
    code: &Basis,
    options: &Options,
    (proofs, lower): (&mut Vec<Proof>, &mut usize),
    crew: &mut Crew,
) -> Result<(), Abort> {
    let board = crew.monitor.board;
    board.offer_lightest(code.matrix.iter(), &mut crew.pulse())?;
    // L counts the last, partial set only once that helps: the paper's max{0, g + 1 − k + k_m}.
    let (mut covers, bases) = Cover::classic(code, options.seed, &mut crew.pulse())?;
    let gammas = bases
        .into_iter()
        .map(|basis| Gamma::<WORDS>::new(basis, &mut crew.pulse()))
        .collect::<Flow<Vec<_>>>()?;
    let s = saved_rows::<WORDS>(code.k(), gammas.len(), options)?;
    let mut saved: Vec<_> = gammas.iter().map(|_| SavedAdditions::new(s, options)).collect();

    for g in 1.. {
        for (j, gamma) in gammas.iter().enumerate() {
            let best = covers.iter().max_by_key(|cover| cover.bound()).expect("two covers");
            *lower = best.bound();
            *proofs = vec![Proof::new(code, Some(best), Divisibility::NONE, *lower)];
            (crew.monitor.status.lower, crew.monitor.status.level) = (*lower, g);
            if *lower > board.limit() || board.is_settled() {
                return Ok(());
            }
            crew.pulse().poll()?;
            let light = Light { gamma, g, sink: board };
            enumerate(options.algorithm, light, &mut saved[j], crew)?;
            for window in covers.iter_mut().filter_map(|cover| cover.windows.get_mut(j)) {
                window.complete(&Task::Rows { lowest: g, level: g });
            }
        }
    }
    unreachable!("the bound passes every weight once g reaches k")
}

/// Weighs every sum of g rows of Γ, and returns the number of row additions.
fn enumerate<const WORDS: usize>(
    algorithm: Algorithm,
    light: Light<WORDS>,
    saved: &mut SavedAdditions<WORDS>,
    crew: &mut Crew,
) -> Flow<u64> {
    let isa = crew.resources.isa;
    match algorithm {
        Algorithm::Saved | Algorithm::SavedUnrolled => saved.enumerate(light, crew),
        Algorithm::Optimized if light.g > 1 => isa.accelerate(
            #[inline(always)]
            || simple::optimized(light, &mut crew.pulse()),
        ),
        Algorithm::Stack if light.g > 1 => isa.accelerate(
            #[inline(always)]
            || simple::stack(light, &mut crew.pulse()),
        ),
        _ => isa.accelerate(
            #[inline(always)]
            || simple::basic(light, &mut crew.pulse()),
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
