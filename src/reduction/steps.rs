//! Joins the proofs of the parts into the step of a certificate for the whole problem.

use super::mirror::Mirror;
use super::summands::Summand;
use crate::certificate::{Object, ProofStep};
use crate::code::Faults;
use crate::problem::{Problem, WholeProblem};

/// The parts that have been searched, in order.
#[derive(Default)]
pub(crate) struct ProvedParts {
    /// Each has the members that define it, and its proof.
    parts: Vec<(Object, ProofStep)>,
    /// The proof of a part that is the whole problem as it stands.
    undivided: Option<ProofStep>,
    /// For an error model, the symptoms that are the observables of those parts.
    observables: Vec<usize>,
}

impl ProvedParts {
    /// `proof` is that of the `part` which was made of the `summand`.
    pub fn add(&mut self, whole: &WholeProblem, summand: &Summand, part: &Problem, mut proof: ProofStep) {
        if part.embedding.splits_entries {
            proof = ProofStep::new("gf4").with_step("proof", &proof).described("linearity over GF(4)");
        }
        if part.embedding.columns.is_none() && whole.faults.is_none() {
            self.undivided = Some(proof);
        } else {
            self.push(whole, summand, proof);
        }
    }

    /// The `summand` is an image of the one that was added last.
    pub fn add_image(&mut self, whole: &WholeProblem, summand: &Summand, mirror: &Mirror) {
        let proof =
            ProofStep::new("mirror").with("part", self.parts.len() - 1).with("images", &mirror.images);
        self.push(whole, summand, proof.described("the equivalence of direct summands"));
    }

    fn push(&mut self, whole: &WholeProblem, summand: &Summand, proof: ProofStep) {
        let Some(model) = &whole.faults else {
            return self.parts.push((Object::default().with("columns", &summand.columns), proof));
        };
        self.observables.extend(summand.rows.iter().filter(|&&symptom| symptom >= model.symptoms.detectors));
        self.parts.push((part_of_model(model, &summand.rows, &summand.columns), proof));
    }

    /// The parts that were not added must have no word that counts.
    pub fn into_step(mut self, whole: &WholeProblem) -> ProofStep {
        if let Some(proof) = self.undivided {
            return proof;
        }
        if self.parts.is_empty() {
            return ProofStep::new("no-word");
        }
        let mut step = ProofStep::new(if whole.faults.is_some() { "detectors" } else { "summands" });
        if let Some(model) = &whole.faults {
            step = step.described("a reduction to the detectors that bear on each observable");
            let detectors = model.symptoms.detectors;
            self.observables.sort_unstable();
            let chosen = model.chosen.iter().map(|observable| detectors + observable);
            let unflipped = chosen.filter(|symptom| self.observables.binary_search(symptom).is_err());
            let symptoms = Vec::from_iter((0..detectors).chain(unflipped));
            if symptoms.len() > detectors {
                let part = part_of_model(model, &symptoms, &Vec::from_iter(model.possible()));
                self.parts.push((part, ProofStep::new("no-word")));
            }
        }
        step = self.parts.iter().fold(step, |step, (_, proof)| step.resting_on(proof));
        step.with(
            "parts",
            Vec::from_iter(self.parts.into_iter().map(|(part, proof)| part.with("proof", proof))),
        )
    }
}

/// The `symptoms` ascend.
fn part_of_model(model: &Faults, symptoms: &[usize], faults: &[usize]) -> Object {
    let count = model.symptoms.detectors;
    let (detectors, observables) = symptoms.split_at(symptoms.partition_point(|&symptom| symptom < count));
    let place = |symptom: &usize| model.chosen.partition_point(|observable| count + observable < *symptom);
    Object::default()
        .with("checks", Vec::from_iter(detectors.chunks(1)))
        .with("observables", Vec::from_iter(observables.iter().map(place)))
        .with("columns", faults)
}
