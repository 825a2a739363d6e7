//! The kinds of code that the rows of a matrix can stand for.

/// One of the two kinds of logical operator of a CSS code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sector {
    /// The words of ker Hz outside the row space of Hx. Their least weight is dX.
    X,
    /// The words of ker Hx outside the row space of Hz. Their least weight is dZ.
    Z,
}

/// The weight of a word over Z4. The entries 1 and 3 weigh 1 in each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Metric {
    /// The entry 2 weighs 2.
    Lee,
    /// The entry 2 weighs 1.
    Hamming,
    /// The entry 2 weighs 4.
    Euclidean,
}

impl Metric {
    pub(crate) fn weight_of_two(self) -> usize {
        match self {
            Metric::Lee => 2,
            Metric::Hamming => 1,
            Metric::Euclidean => 4,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A linear code over a field up to GF(256).
    Linear,
    /// A linear code over a larger field.
    LargeField,
    /// The rows generate a code over Z4.
    Z4(Metric),
    /// The rows generate a stabilizer or a gauge group.
    Quantum,
    /// The same, where only the operators that are all X or all Z count, or those of one sector.
    Css(Option<Sector>),
    /// The rows are the bits of the generators of an additive code over GF(4).
    Additive,
    /// The rows are the detectors of an error model, and the columns its faults.
    ErrorModel,
}
