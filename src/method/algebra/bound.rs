//! A lower bound that a theorem gives.

use crate::certificate::ProofStep;
use crate::proof::{Argument, Proof};
use crate::structure::Powers;

#[derive(Clone, Debug)]
pub(crate) struct Bound {
    pub weight: usize,
    /// The theorem and its data, as a sentence.
    pub theorem: String,
    /// The same for a certificate.
    pub proof: ProofStep,
    /// The order of the columns that the theorem rests on, if it is cyclic.
    pub(super) powers: Option<Powers>,
}

impl Bound {
    pub(super) fn worded(self, sentence: impl FnOnce(&str) -> String) -> Bound {
        Bound { theorem: sentence(&self.theorem), ..self }
    }
}

impl Argument for Bound {
    fn summarise(&self, proof: &mut Proof) {
        proof.theorem = Some(self.theorem.clone());
    }
}
