//! One step of a proof, with the steps that it rests on.

use super::json::{Object, ToJson};
use crate::structure::{Automorphism, Divisibility};

/// A step names no bound. The checker hands each step a claim, which may be any number up to the bound that it proves.
#[derive(Clone, Debug)]
pub(crate) struct ProofStep {
    kind: &'static str,
    members: Object,
    /// What this step and those within it use, as phrases for the statement. No phrase occurs twice.
    phrases: Vec<&'static str>,
}

/// The step that proves no claim above 1.
impl Default for ProofStep {
    fn default() -> ProofStep {
        ProofStep::new("none")
    }
}

impl ProofStep {
    pub fn new(kind: &'static str) -> ProofStep {
        ProofStep { kind, members: Object::default(), phrases: Vec::new() }
    }

    /// The `phrase` completes "The proof of the lower bound uses".
    pub fn described(mut self, phrase: &'static str) -> ProofStep {
        if !self.phrases.contains(&phrase) {
            self.phrases.push(phrase);
        }
        self
    }

    pub fn with(self, key: &str, value: impl ToJson) -> ProofStep {
        ProofStep { members: self.members.with(key, value), ..self }
    }

    pub fn with_step(self, key: &str, inner: &ProofStep) -> ProofStep {
        self.with(key, inner).resting_on(inner)
    }

    /// Takes over the phrases of a step that one of its members holds.
    pub fn resting_on(self, inner: &ProofStep) -> ProofStep {
        inner.phrases.iter().fold(self, |step, phrase| step.described(phrase))
    }

    /// The symbols of the problem have `width` columns.
    pub fn with_automorphisms(self, generators: &[Automorphism], width: usize) -> ProofStep {
        let maps = Vec::from_iter(generators.iter().map(|map| Object::of_automorphism(map, width)));
        let step = self.with("automorphisms", maps);
        if generators.is_empty() { step } else { step.described("automorphisms") }
    }

    /// The step that also passes over the weights which cannot occur.
    pub fn rounded_by(self, divisibility: Divisibility) -> ProofStep {
        const PHRASE: &str = "the divisibility of the weights";
        let Divisibility { modulus, residues } = divisibility;
        let mut step = self;
        if !residues.contains(&0) {
            step = ProofStep::new("odd").with_step("proof", &step).described(PHRASE);
        }
        if ![Divisibility::NONE, Divisibility::ODD].contains(&divisibility) {
            let divisible =
                ProofStep::new("divisible").with("modulus", modulus).with("extended", residues.contains(&3));
            step = divisible.with_step("proof", &step).described(PHRASE);
        }
        step
    }

    pub fn phrases(&self) -> &[&'static str] {
        &self.phrases
    }
}

impl ToJson for ProofStep {
    fn write(&self, text: &mut String) {
        if self.members.is_empty() {
            self.kind.write(text);
        } else {
            Object::default().with(self.kind, &self.members).write(text);
        }
    }
}
