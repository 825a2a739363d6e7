//! The kinds of code that the rows of a matrix can stand for.

/// One of the two kinds of logical operator of a CSS code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sector {
    /// The words of ker Hz outside the row space of Hx. Their least weight is dX.
    X,
    /// The words of ker Hx outside the row space of Hz. Their least weight is dZ.
    Z,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Linear,
    /// The rows generate a stabilizer or a gauge group.
    Quantum,
    /// The same, where only the operators that are all X or all Z count, or those of one sector.
    Css(Option<Sector>),
    /// The rows are the bits of the generators of an additive code over GF(4).
    Additive,
    /// The rows are the detectors of an error model, and the columns its faults.
    ErrorModel,
}
