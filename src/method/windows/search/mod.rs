//! Carries out tasks: windows, lists, joins, and the other ways to meet words.

mod atoms;
mod bitplanes;
mod digits;
mod execution;
mod job;
mod join;
mod ranks;
mod rows;
mod side;
mod slice;
mod sweep;
mod table;
#[cfg(test)]
mod tests;

pub(crate) use execution::Execution;
pub(crate) use job::with_units_of;
use slice::Slice;
pub(crate) use sweep::Sweep;

use crate::code::{Basis, Field};
use crate::kernel::Planes;
use crate::run::{Hit, Sink, Worker};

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

/// A thread's buffers, which outlive a task.
#[derive(Default)]
struct ThreadBuffers {
    slices: [Slice; 2],
    weights: Planes,
}
