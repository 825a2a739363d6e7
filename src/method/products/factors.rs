//! What a theorem on products says of a problem.

use crate::code::Basis;

pub(super) struct Factors {
    /// None is the zero code.
    pub codes: Vec<Basis>,
    pub rule: Rule,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Rule {
    /// The code lies in the tensor product of the two, so its distance is at least the product of theirs.
    Tensor,
    /// Each word that counts is sent to a nonzero word of the one code, by a map that adds up some columns of a grid.
    Subsystem,
    /// Likewise for one of the codes, which are factors of a hypergraph product.
    Hypergraph,
}

impl Rule {
    /// From lower bounds on the distances of the factors.
    pub fn bound(self, distances: &[usize]) -> usize {
        match self {
            Rule::Tensor => distances.iter().product(),
            Rule::Subsystem | Rule::Hypergraph => distances.iter().copied().min().unwrap_or(0),
        }
    }
}
