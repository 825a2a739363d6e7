//! The contents of an error model: the faults of a circuit, each with its probability and its symptoms.

use std::sync::Arc;

use super::Symptoms;

#[derive(Clone, Debug)]
pub(crate) struct Faults {
    pub symptoms: Arc<Symptoms>,
    /// A fault of probability 0 keeps its number, but lies in no word.
    pub probabilities: Arc<Vec<f64>>,
    /// The observables that the question is about, ascending.
    pub chosen: Vec<usize>,
}

impl Faults {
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
