//! The public [`ErrorModel`], and the [`Code`] that holds it.

use std::sync::Arc;

#[cfg(feature = "readers")]
use super::Symptoms;
use super::{Code, Faults, Kind, Rows};
use crate::Error;

/// A detector error model. It lists the faults of a circuit, each with the detectors and the observables that it flips.
/// Its distance is the least number of faults that together flip no detector and some observable.
///
/// The readers make one of Stim's text, and [`Search::error_model`](crate::Search::error_model) puts questions to it. A
/// word of an answer has an entry for each `error` instruction of the unrolled model, which is 1 if that fault occurs.
#[derive(Clone, Debug)]
pub struct ErrorModel(pub(crate) Code);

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
        Code { rows: Rows::Faults(Arc::new(self)), by_checks: true, kind: Kind::ErrorModel, provenance: None }
    }
}
