//! The ways to raise the lower bound on one code, and the layer that chooses among them.
//!
//! Questions use [`Prover`], [`count_words`] and [`Histogram`], and name no method.

mod algebra;
mod census;
mod choice;
mod clusters;
mod cycles;
mod dual;
mod folds;
mod paper;
mod prover;
mod sparse;
mod windows;

pub(crate) use algebra::best_bound;
pub(crate) use census::{Lighter, ProvingCount, Wanted, count_by_checks, count_while_proving, count_words};
pub(crate) use dual::macwilliams;
pub(crate) use paper::check as check_options;
pub(crate) use prover::{Place, Prover, Resumed};
pub(crate) use windows::Histogram;

use crate::code::{Basis, Checks, Subcode, Symbols};
use crate::pulse::Flow;
use crate::run::{Resources, Runner, Step, UnitsWork};
use crate::structure::{Divisibility, Part, Piece};
use crate::{Error, Proof};

/// The words whose least weight is sought: those of a code outside a subcode or zero, or those of a coset.
#[derive(Clone, Copy)]
pub(crate) struct Target<'a> {
    pub code: &'a Basis,
    /// A word of the coset.
    pub offset: Option<&'a [u64]>,
    pub symbols: Symbols<'a>,
    pub subcode: Option<&'a Subcode>,
    pub divisibility: Divisibility,
    /// It may have sparse checks.
    pub part: Option<&'a Part<'a>>,
}

/// The same by parity checks, for the methods that search a Tanner graph.
#[derive(Clone, Copy)]
struct GraphTarget<'a> {
    checks: &'a Checks,
    symbols: Symbols<'a>,
    subcode: Option<&'a Subcode>,
    divisibility: Divisibility,
    /// As a linear space.
    dimension: usize,
}

impl<'a> Target<'a> {
    pub fn plain(code: &'a Basis) -> Target<'a> {
        Target {
            code,
            offset: None,
            symbols: Symbols::Single,
            subcode: None,
            divisibility: Divisibility::NONE,
            part: None,
        }
    }

    pub fn of(part: &'a Part) -> Target<'a> {
        let subcode = part.subcode.as_ref();
        Target {
            symbols: part.symbols(),
            subcode,
            divisibility: part.divisibility,
            part: Some(part),
            ..Target::plain(part.code())
        }
    }

    /// The number of symbols.
    fn length(&self) -> usize {
        self.code.n() / self.symbols.width()
    }

    /// Whether its words are those of a linear code, by the Hamming weight.
    fn is_linear(&self) -> bool {
        self.offset.is_none() && !self.symbols.is_paired()
    }

    /// Whether it is every nonzero word of such a code.
    fn is_plain(&self) -> bool {
        self.is_linear() && self.subcode.is_none()
    }
}

impl<'a> GraphTarget<'a> {
    fn new(target: Target<'a>, checks: &'a Checks) -> GraphTarget<'a> {
        let Target { symbols, subcode, divisibility, .. } = target;
        GraphTarget { checks, symbols, subcode, divisibility, dimension: target.code.k() }
    }

    fn of(piece: &'a Piece) -> GraphTarget<'a> {
        GraphTarget {
            checks: &piece.checks,
            symbols: piece.symbols(),
            subcode: piece.subcode.as_ref(),
            divisibility: piece.divisibility,
            dimension: piece.dimension(),
        }
    }

    /// The number of symbols.
    fn length(&self) -> usize {
        self.checks.rows.columns / self.symbols.width()
    }

    fn proof(&self, theorem: String, bound: usize) -> Proof {
        Proof {
            n: self.length(),
            k: self.dimension,
            exhaustive: false,
            theorem: Some(theorem),
            windows: Vec::new(),
            loads: Vec::new(),
            modulus: self.divisibility.modulus,
            residues: self.divisibility.residues.to_vec(),
            bound,
            ring: None,
            details: None,
        }
    }
}

/// The first number of a saved state, or of a job for another process, names its method.
const WINDOWS: u64 = 0;
const CLUSTERS: u64 = 1;

/// Gives `work` the units whose `to_bytes` these are.
pub(crate) fn with_units_of(bytes: &[u8], resources: &Resources, work: UnitsWork) -> Result<(), Error> {
    let (method, job) = bytes.split_first_chunk().expect("all processes run the same program");
    match u64::from_le_bytes(*method) {
        WINDOWS => windows::with_units_of(job, resources, work),
        _ => clusters::with_units_of(job, resources, work),
    }
}

/// Raises the lower bound on one [`Target`], a step at a time.
///
/// Invariant: of the words within the runner's limit, the runner has been offered all that are lighter than `bound`,
/// or one that is as light as each. The limit only falls, so what was searched under an earlier one still counts.
trait Method {
    fn bound(&self) -> usize;

    /// The nanoseconds that it takes to raise the bound past the runner's limit. `None` if the method cannot, or
    /// sees that it would cost more than `to_beat`.
    fn price(&mut self, to_beat: f64, runner: &mut Runner) -> Flow<Option<f64>>;

    /// Fixes the next batch of units. A step that was left open is given again, with the same units.
    fn next_step(&mut self, runner: &mut Runner) -> Flow<Step>;

    /// Runs the units of that step which wait in the runner's ledger, and then raises the bound.
    fn run_step(&mut self, step: Step, runner: &mut Runner) -> Flow;

    /// Whether a checkpoint holds its open step. Otherwise it starts afresh after a stop.
    fn is_saved(&self) -> bool {
        false
    }

    fn explain(&self) -> Proof;
}
