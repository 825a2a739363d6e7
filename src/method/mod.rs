//! The ways to raise the lower bound on one code, and the layer that chooses among them.
//!
//! Questions use [`Prover`], [`count_words`] and [`Histogram`], and name no method.

mod census;
mod choice;
mod dual;
mod paper;
mod prover;
mod windows;

pub(crate) use census::{Wanted, count_words};
pub(crate) use dual::macwilliams;
pub(crate) use paper::check as check_options;
pub(crate) use prover::{Place, Prover, Resumed};
pub(crate) use windows::{Histogram, with_units_of};

use crate::Proof;
use crate::code::{Basis, Subcode, Symbols};
use crate::pulse::Flow;
use crate::run::{Runner, Step};
use crate::structure::{Divisibility, Part};

/// The words whose least weight is sought: those of a code outside a subcode or zero, or those of a coset.
#[derive(Clone, Copy)]
pub(crate) struct Target<'a> {
    pub code: &'a Basis,
    /// A word of the coset.
    pub offset: Option<&'a [u64]>,
    pub symbols: Symbols<'a>,
    pub subcode: Option<&'a Subcode>,
    pub divisibility: Divisibility,
}

impl<'a> Target<'a> {
    pub fn plain(code: &'a Basis) -> Target<'a> {
        Target {
            code,
            offset: None,
            symbols: Symbols::Single,
            subcode: None,
            divisibility: Divisibility::NONE,
        }
    }

    pub fn of(part: &'a Part) -> Target<'a> {
        let subcode = part.subcode.as_ref();
        Target {
            symbols: part.symbols(),
            subcode,
            divisibility: part.divisibility,
            ..Target::plain(part.code())
        }
    }

    /// The number of symbols.
    fn length(&self) -> usize {
        self.code.n() / self.symbols.width()
    }

    /// Whether it is every nonzero word of a linear code, by the Hamming weight.
    fn is_plain(&self) -> bool {
        self.offset.is_none() && self.subcode.is_none() && !self.symbols.is_paired()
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

    /// The state, with the open step. `None` if the method starts afresh after a stop.
    fn save(&self) -> Option<Vec<u8>>;

    fn explain(&self) -> Proof;
}
