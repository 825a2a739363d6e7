//! What a reader gives for each code of a file.

use crate::Code;

/// One code of a file.
#[derive(Debug)]
pub struct Entry {
    /// The code.
    pub code: Code,
    /// The rows of its matrix.
    pub rows: usize,
    /// What they were read as.
    pub kind: RowKind,
    /// The rows are gauge generators, by an option or by what the file says.
    pub is_subsystem: bool,
    /// What the user should know of how it was read.
    pub warnings: Vec<String>,
}

/// What the rows of a matrix are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RowKind {
    /// Generators of a linear code.
    Generators,
    /// Its parity checks.
    Checks,
    /// Hx and Hz.
    Css {
        /// The rows of Hx.
        x_rows: usize,
    },
    /// Stabilizer or gauge generators.
    Operators,
    /// Generators of an additive code.
    Additive,
    /// Generators of a code over Z4.
    Z4,
    /// The detectors of an error model.
    ErrorModel {
        /// The number of its observables.
        observables: usize,
    },
}
