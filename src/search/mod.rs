//! Carries out tasks: windows, lists, joins, and the other ways to meet words.

mod atoms;
mod digits;
mod execution;
mod join;
mod ranks;
mod rows;
mod side;
mod slice;
mod slicer;
mod sweep;
mod table;
#[cfg(test)]
mod tests;

pub(crate) use execution::Execution;
pub(crate) use slice::Slice;
pub(crate) use sweep::Sweep;

use crate::code::{Basis, Field};
use crate::kernel::Isa;
use crate::pulse::{Flow, Pulse};

/// A window, ready to be searched.
#[derive(Clone, Copy)]
pub(crate) struct Site<'a> {
    /// The code's basis on the pivots of the window.
    pub basis: &'a Basis,
    pub checks: &'a [usize],
    /// The word of a coset that is zero on the pivots. `None` for the code itself.
    pub offset: Option<&'a [u64]>,
}

impl Site<'_> {
    fn field(&self) -> &Field {
        &self.basis.matrix.field
    }

    fn width(&self) -> usize {
        self.basis.k() + self.checks.len()
    }

    /// The word with no rows in it.
    fn origin(&self) -> Vec<u64> {
        self.offset.map_or_else(|| vec![0; self.basis.matrix.stride], <[u64]>::to_vec)
    }
}

pub(crate) struct Hit<'a> {
    pub word: &'a [u64],
    pub weight: usize,
    /// True for exactly one meeting of each word that the task must meet, taking its multiples for one word.
    pub is_first: bool,
}

/// What is done with the light words. A task reports every word it must meet that is within the limit.
pub(crate) trait Sink: Sync {
    /// The greatest weight that is wanted. It never grows.
    fn limit(&self) -> usize;

    fn accept(&self, hit: Hit, pulse: &mut Pulse) -> Flow;
}

/// A thread's buffers, which outlive a task.
#[derive(Default)]
pub(crate) struct Scratch {
    slices: [Slice; 2],
    weights: crate::kernel::Planes,
}

pub(crate) struct Worker<'a> {
    pub isa: Isa,
    pub pulse: Pulse<'a>,
    pub scratch: &'a mut Scratch,
}
