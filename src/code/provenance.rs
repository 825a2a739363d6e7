//! What the construction of a code says about it, beside its matrix.

use std::sync::Arc;

use super::{Rows, Sparse};

#[derive(Clone, Debug, Default)]
pub(crate) struct Provenance {
    /// It is checked against the matrix before it is used.
    pub shifts: Option<Shifts>,
    pub puncturing: Option<Puncturing>,
    /// A code that is known to hold this one, over the same field or an extension.
    pub outer: Option<GivenRows>,
}

#[derive(Clone, Debug)]
pub(crate) struct GivenRows {
    pub rows: Rows,
    pub are_checks: bool,
}

/// The columns fall into blocks of one size, which are all shifted together.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Shifts {
    /// The last entry of a block becomes its first, times `twist`.
    Twisted { size: usize, twist: u8 },
    /// A block is an array of this shape, row by row, and is shifted along either axis.
    Torus([usize; 2]),
}

/// The code is another one less some of its columns.
#[derive(Clone, Debug)]
pub(crate) struct Puncturing {
    pub original: GivenRows,
    /// Ascending.
    pub columns: Vec<usize>,
    /// Present if the original has sparse checks: those checks on the columns that are sent, and then on some of the
    /// punctured ones. Each word of the punctured code extends to exactly one word that satisfies them.
    pub checks: Option<Arc<Sparse>>,
}
