//! The fault sets of a whole error model that a lightest word of one of its parts stands for.
//!
//! A part keeps some symptoms of the faults, and merges the faults that agree on those. A lightest fault set then has
//! exactly one fault for each column of a lightest word. Any such choice is one, provided that its *other symptoms* cancel:
//! the detectors that the part dropped, and the observables whose fault sets an earlier part has counted.

use crate::code::{Symptoms, Term, symmetric_difference};
use crate::memory;
use crate::polling::{Flow, Poller};

/// A number of fault sets, and the sum over them of the product of their probabilities.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tally {
    /// It saturates.
    pub count: u128,
    pub probability: f64,
}

impl Tally {
    pub fn add(&mut self, other: Tally) {
        self.count = self.count.saturating_add(other.count);
        self.probability += other.probability;
    }

    fn times(self, other: Tally) -> Tally {
        Tally {
            count: self.count.saturating_mul(other.count),
            probability: self.probability * other.probability,
        }
    }
}

pub(crate) struct FaultSets {
    /// The distinct lists of other symptoms.
    pub other_symptoms: Symptoms,
    /// For each column of the part, the faults that it stands for, gathered by the number of their other symptoms' list.
    pub variants: Vec<Vec<(usize, Tally)>>,
}

impl FaultSets {
    /// Those that the word with these `columns` stands for.
    pub fn of_word(&self, columns: &[u32], poller: &mut Poller) -> Flow<Tally> {
        let variants_of = |column: u32| {
            self.variants[column as usize].iter().map(|&(list, tally)| (self.other_symptoms.of(list), tally))
        };
        // Each other symptom, with the places in the word at which it can be flipped.
        let mut places: Vec<(u32, u32)> = Vec::new();
        for (place, &column) in (0..).zip(columns) {
            places.extend(variants_of(column).flat_map(|(list, _)| list).map(|term| (term.column, place)));
        }
        poller.add_work(100 + 20 * places.len())?;
        places.sort_unstable();
        let can_cancel_after = |symptom: &Term, place: u32| {
            let next = places.partition_point(|&known| known <= (symptom.column, place));
            places.get(next).is_some_and(|&(known, _)| known == symptom.column)
        };
        // The choices for the columns so far, gathered by the other symptoms that they leave flipped.
        let mut choices = vec![(Vec::new(), Tally { count: 1, probability: 1.0 })];
        let mut sum = Vec::new();
        for (place, &column) in (0..).zip(columns) {
            let mut longer: Vec<(Vec<Term>, Tally)> = Vec::new();
            for (flipped, so_far) in &choices {
                for (symptoms, own) in variants_of(column) {
                    poller.add_work(50)?;
                    symmetric_difference(flipped, symptoms, &mut sum);
                    if sum.iter().all(|symptom| can_cancel_after(symptom, place)) {
                        memory::ensure(if longer.len() == longer.capacity() {
                            256 * longer.len()
                        } else {
                            0
                        })?;
                        longer.push((sum.clone(), so_far.times(own)));
                    }
                }
            }
            longer.sort_by(|a, b| a.0.cmp(&b.0));
            longer.dedup_by(|later, kept| (later.0 == kept.0).then(|| kept.1.add(later.1)).is_some());
            choices = longer;
        }
        Ok(choices.first().map_or_else(Tally::default, |(_, tally)| *tally))
    }
}
