//! The public [`ErrorModel`]: the faults of a circuit, each with its probability and its symptoms.

use std::sync::Arc;

use super::{Code, Kind, Rows, Symptoms};
use crate::Error;

/// A detector error model. It lists the faults of a circuit, each with the detectors and the observables that it flips.
/// Its distance is the least number of faults that together flip no detector and some observable.
///
/// The readers make one of Stim's text, and [`Search::error_model`](crate::Search::error_model) puts questions to it. A
/// word of an answer has an entry for each `error` instruction of the unrolled model, which is 1 if that fault occurs.
#[derive(Clone, Debug)]
pub struct ErrorModel(pub(crate) Code);

/// The contents of an error model.
#[derive(Clone, Debug)]
pub(crate) struct Faults {
    pub symptoms: Arc<Symptoms>,
    /// A fault of probability 0 keeps its number, but lies in no word.
    pub probabilities: Arc<Vec<f64>>,
    /// The observables that the question is about, ascending.
    pub chosen: Vec<usize>,
}

impl ErrorModel {
    /// The number of faults: the `error` instructions of the unrolled model.
    pub fn faults(&self) -> usize {
        self.0.length()
    }

    /// The same model, in which only the fault sets count that flip at least one of these observables (from 0).
    pub fn with_observables(&self, observables: &[usize]) -> Result<ErrorModel, Error> {
        self.0.with_observables(observables).map(ErrorModel)
    }

    /// The observables that the faults of `word` flip together, ascending.
    pub fn observables_flipped_by(&self, word: &[u8]) -> Vec<usize> {
        self.0.faults().expect("the code is an error model").observables_flipped_by(word)
    }
}

impl Code {
    /// All of its observables are chosen.
    #[cfg(feature = "readers")]
    pub(crate) fn of_faults(symptoms: Symptoms, probabilities: Vec<f64>) -> Code {
        let chosen = (0..symptoms.observables()).collect();
        Faults { symptoms: Arc::new(symptoms), probabilities: Arc::new(probabilities), chosen }.into_code()
    }

    /// `None` unless it is an error model.
    pub(crate) fn faults(&self) -> Option<&Arc<Faults>> {
        if let Rows::Faults(faults) = &self.rows { Some(faults) } else { None }
    }

    pub(crate) fn with_observables(&self, observables: &[usize]) -> Result<Code, Error> {
        let faults = self.faults().ok_or_else(|| {
            Error::invalid(
                "observables are chosen by their numbers in an error model only; a code takes logicals",
            )
        })?;
        let count = faults.symptoms.observables();
        let mut chosen = observables.to_vec();
        chosen.sort_unstable();
        chosen.dedup();
        match chosen.last() {
            None => Err(Error::invalid("no observable is chosen")),
            Some(last) if *last >= count => Err(Error::invalid(match count {
                0 => format!("there is no observable {last}, since the model has none"),
                _ => format!("there is no observable {last}; those of the model are 0 to {}", count - 1),
            })),
            Some(_) => Ok(Faults { chosen, ..Faults::clone(faults) }.into_code()),
        }
    }
}

impl Faults {
    fn into_code(self) -> Code {
        Code { rows: Rows::Faults(Arc::new(self)), by_checks: true, kind: Kind::ErrorModel }
    }

    /// The faults that can occur.
    pub fn possible(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.probabilities.len()).filter(|&fault| self.probabilities[fault] > 0.0)
    }

    fn in_word(&self, word: &[u8]) -> impl Iterator<Item = usize> {
        (0..word.len().min(self.symptoms.faults())).filter(|&fault| word[fault] != 0)
    }

    pub fn observables_flipped_by(&self, word: &[u8]) -> Vec<usize> {
        let flipped = self.symptoms.of_all(self.in_word(word));
        flipped.iter().filter_map(|symptom| symptom.column().checked_sub(self.symptoms.detectors)).collect()
    }

    /// Whether the faults of `word` can occur, and flip no detector and some chosen observable.
    pub fn is_logical_error(&self, word: &[u8]) -> bool {
        let (flipped, detectors) = (self.symptoms.of_all(self.in_word(word)), self.symptoms.detectors);
        self.in_word(word).all(|fault| self.probabilities[fault] > 0.0)
            && flipped.iter().all(|symptom| symptom.column() >= detectors)
            && flipped
                .iter()
                .any(|symptom| self.chosen.binary_search(&(symptom.column() - detectors)).is_ok())
    }

    /// The numbers that tell this model and its chosen observables from all others.
    pub fn fingerprint_words(&self) -> impl Iterator<Item = u64> {
        let sizes =
            [self.symptoms.detectors, self.chosen.len()].into_iter().chain(self.chosen.iter().copied());
        let probabilities = self.probabilities.iter().map(|probability| probability.to_bits());
        sizes.map(|size| size as u64).chain(self.symptoms.rows.words()).chain(probabilities)
    }
}
