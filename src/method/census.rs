//! Chooses how to count the light words of one target: by windows, by clusters, or by weighing every word of it or of its dual.

use num_bigint::BigUint;

use super::clusters::Tally;
use super::dual::DualSweep;
use super::windows::{Histogram, State, Windows};
use super::{GraphTarget, Method, Prover, Target};
use crate::code::Embedding;
use crate::options::Options;
use crate::pulse::Flow;
use crate::run::{Resources, Runner};
use crate::structure::{Group, Piece};
use crate::{Algorithm, Proof};

/// A sweep keeps to its price, while a count by windows takes about this many times its own.
const OVERRUN: f64 = 1.5;
/// The same from GF(16) on.
const LARGE_FIELD_OVERRUN: f64 = 2.5;

#[derive(Clone, Copy)]
pub(crate) struct Wanted<'a> {
    /// The greatest weight.
    pub limit: usize,
    pub lighter: Lighter,
    /// `None` if the words are only counted.
    pub listing: Option<&'a Embedding>,
}

/// What is known of the words that weigh less than the limit.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Lighter {
    Counted,
    Absent,
    /// None has been found. One that turns up goes to the runner, and ends the count.
    Unknown,
}

/// The count of the lightest words, which also shows that there are no lighter ones.
pub(crate) struct ProvingCount {
    pub counts: Vec<BigUint>,
    pub proof: Proof,
}

/// A count of all weights at once, which rebuilds no word.
enum Sweep<'a> {
    OfCode(Histogram),
    OfDual(DualSweep<'a>),
}

impl<'a> Sweep<'a> {
    fn cheaper(
        target: Target<'a>,
        limit: usize,
        options: &Options,
        resources: &Resources,
    ) -> Option<Sweep<'a>> {
        let code = target.code;
        let forced = options.forced;
        if !target.is_plain() || options.algorithm != Algorithm::Auto || forced.names_windows() {
            None
        } else if forced.dual || !forced.sweep && 2 * code.k() > code.n() {
            DualSweep::plan(code, limit, resources).map(Sweep::OfDual)
        } else {
            Histogram::plan(&code.matrix.field, code.n(), code.k(), resources).map(Sweep::OfCode)
        }
    }

    fn cost(&self) -> f64 {
        match self {
            Sweep::OfCode(histogram) => histogram.cost,
            Sweep::OfDual(sweep) => sweep.cost(),
        }
    }
}

/// The words of each weight up to the limit. Whether the zero word is counted is left open.
pub(crate) fn count_words<'a>(
    target: Target<'a>,
    group: Group<'a>,
    wanted: Wanted,
    options: &Options,
    runner: &mut Runner,
) -> Flow<Vec<BigUint>> {
    let limit = target.divisibility.round_down(wanted.limit);
    if limit == 0 {
        return Ok(Vec::new());
    }
    let sweep = Sweep::cheaper(target, limit, options, runner.resources).filter(|_| wanted.listing.is_none());
    let by_sweep = budget_against(sweep.as_ref(), options);
    let wanted = Wanted { limit, ..wanted };
    let mut windows = Windows::new(target, group, State::default(), options, runner.resources);
    let mut tally = None;
    if let Some(part) = target.part.filter(|_| options.allows_clusters()) {
        let pulse = &mut runner.pulse();
        let checks = match options.algorithm {
            Algorithm::Clusters => Some(part.any_checks(pulse)?),
            _ if part.whole.given.is_none() => None,
            _ => part.sparse_checks(by_sweep.min(windows.rough_cost(limit)), pulse)?,
        };
        let tally_of = |checks| {
            Tally::new(GraphTarget::new(target, checks), &mut windows.group, wanted, options, runner)
        };
        tally = checks.map(tally_of).transpose()?.filter(|tally| tally.cost < by_sweep || sweep.is_none());
    }
    let budget = match &tally {
        Some(_) if options.algorithm == Algorithm::Clusters => 0.0,
        Some(tally) => tally.cost,
        None => by_sweep / overrun(target),
    };
    let counts = match (windows.collect(wanted, budget, runner)?, tally) {
        (Some(counts), _) => counts,
        (None, Some(tally)) => tally.count(runner)?,
        (None, None) => match sweep.expect("the windows give up only for another way") {
            Sweep::OfCode(histogram) => histogram.count(target.code, runner)?,
            Sweep::OfDual(sweep) => {
                runner.monitor.status.remaining = Some(sweep.cost());
                return runner.take_step(sweep.histogram.step, &[], |runner| sweep.run(runner));
            }
        },
    };
    Ok(counts.into_iter().take(limit + 1).map(BigUint::from).collect())
}

/// Finds the least weight of the `prover`'s target. A count by windows meets all that their proof would, so it takes that
/// proof's place where it can.
pub(crate) fn count_while_proving<'a>(
    prover: &mut Prover,
    target: Target<'a>,
    group: Group<'a>,
    options: &Options,
    runner: &mut Runner,
) -> Flow<Option<ProvingCount>> {
    let mut windows = Windows::new(target, group, State::default(), options, runner.resources);
    while let Some(limit) = prover.prove_until_left_to_windows(runner)? {
        let sweep = Sweep::cheaper(target, limit, options, runner.resources);
        let wanted = Wanted { limit, lighter: Lighter::Unknown, listing: None };
        let budget = budget_against(sweep.as_ref(), options) / overrun(target);
        if let Some(counts) = windows.collect(wanted, budget, runner)? {
            let proof = Proof { bound: target.divisibility.round_up(windows.bound()), ..windows.explain() };
            return Ok(Some(ProvingCount { counts: counts.into_iter().map(BigUint::from).collect(), proof }));
        }
        if runner.lightest().upper() == Some(limit) {
            prover.prove(runner)?;
        }
    }
    Ok(None)
}

/// What another way may cost.
fn budget_against(sweep: Option<&Sweep>, options: &Options) -> f64 {
    let is_forced = options.forced.dual || options.forced.sweep;
    sweep.map_or(f64::INFINITY, |sweep| if is_forced { 0.0 } else { sweep.cost() })
}

fn overrun(target: Target) -> f64 {
    if target.code.matrix.field.q < 16 { OVERRUN } else { LARGE_FIELD_OVERRUN }
}

/// The words of each weight in a code without a generator matrix.
pub(crate) fn count_by_checks<'a>(
    piece: &'a Piece,
    mut group: Group<'a>,
    wanted: Wanted,
    options: &Options,
    runner: &mut Runner,
) -> Flow<Vec<BigUint>> {
    let wanted = Wanted { limit: piece.divisibility.round_down(wanted.limit), ..wanted };
    let counts = Tally::new(GraphTarget::of(piece), &mut group, wanted, options, runner)?.count(runner)?;
    Ok(counts.into_iter().map(BigUint::from).collect())
}
