//! What a theorem on products says of a problem.

use crate::certificate::{Json, Object, ProofStep};
use crate::code::Basis;
use crate::method::interface::FactorDistance;

pub(super) struct Factors {
    /// None is the zero code.
    pub codes: Vec<Basis>,
    pub rule: Rule,
}

/// A theorem, with the layout of the columns that it applies to.
#[derive(Clone, Debug)]
pub(super) enum Rule {
    /// The code lies in the tensor product of the two, so its distance is at least the product of theirs.
    Tensor { row_length: usize },
    /// Each word that counts is sent to a nonzero word of the one code, by a map that adds up some columns of a grid.
    Subsystem { lines: Vec<Vec<usize>>, inner: Json },
    /// Likewise for one of the codes, which are factors of a hypergraph product.
    Hypergraph { factors: [ClassicalFactor; 2], columns: Vec<usize> },
}

#[derive(Clone, Debug)]
pub(super) struct ClassicalFactor {
    pub length: usize,
    pub checks: Json,
    /// The place of its kernel among the codes, if its words count.
    pub code: Option<usize>,
}

impl Rule {
    pub fn bound(&self, distances: &[FactorDistance]) -> usize {
        let bounds = distances.iter().map(|distance| distance.lower);
        match self {
            Rule::Tensor { .. } => bounds.product(),
            Rule::Subsystem { .. } | Rule::Hypergraph { .. } => bounds.min().unwrap_or(0),
        }
    }

    pub fn proof_step(&self, distances: &[FactorDistance]) -> ProofStep {
        let step = match self {
            Rule::Tensor { row_length } => ProofStep::new("tensor")
                .described("the distance of a tensor product")
                .with("row_length", row_length)
                .with("claims", Vec::from_iter(distances.iter().map(|distance| distance.lower)))
                .with("proofs", Vec::from_iter(distances.iter().map(|distance| &distance.proof))),
            Rule::Subsystem { lines, inner } => ProofStep::new("subsystem")
                .described("the distance of a subsystem product")
                .with("lines", lines)
                .with("inner", inner)
                .with("proof", &distances[0].proof),
            Rule::Hypergraph { factors, columns } => {
                let as_object = |ClassicalFactor { length, checks, code }: &ClassicalFactor| {
                    let proof = code.map(|code| &distances[code].proof);
                    Object::default()
                        .with("length", length)
                        .with("checks", checks)
                        .with_optional("proof", proof)
                };
                ProofStep::new("hypergraph")
                    .described("the distance of a hypergraph product")
                    .with("factors", Vec::from_iter(factors.iter().map(as_object)))
                    .with("columns", columns)
            }
        };
        distances.iter().fold(step, |step, distance| step.resting_on(&distance.proof))
    }
}
