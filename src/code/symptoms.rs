//! The columns of a binary problem as faults. The *symptoms* of a fault are the detectors and the observables that it flips.

use super::{Field, Sparse, Term};
use crate::memory;
use crate::polling::{Flow, Poller};

#[derive(Debug)]
pub(crate) struct Symptoms {
    /// One row for each fault. The detectors are numbered first, and the observables after them.
    pub rows: Sparse,
    pub detectors: usize,
}

impl Symptoms {
    pub fn empty(detectors: usize, observables: usize) -> Symptoms {
        let field = Field::new(2).expect("GF(2) is a field");
        Symptoms { rows: Sparse::empty(&field, detectors + observables), detectors }
    }

    pub fn faults(&self) -> usize {
        self.rows.rows()
    }

    pub fn observables(&self) -> usize {
        self.rows.columns - self.detectors
    }

    #[inline(always)]
    pub fn of(&self, fault: usize) -> &[Term] {
        self.rows.row(fault)
    }

    /// The detectors of a fault, and its observables.
    pub fn split(&self, fault: usize) -> (&[Term], &[Term]) {
        let symptoms = self.of(fault);
        symptoms.split_at(symptoms.partition_point(|symptom| symptom.column() < self.detectors))
    }

    /// The symptoms that these `faults` leave together, ascending.
    pub fn of_all(&self, faults: impl Iterator<Item = usize>) -> Vec<Term> {
        let mut symptoms = Vec::from_iter(faults.flat_map(|fault| self.of(fault)).copied());
        cancel_pairs(&mut symptoms);
        symptoms
    }

    /// The matrices H and L, which have a column for each fault.
    pub fn checks_and_observables(&self, poller: &mut Poller) -> Flow<[Sparse; 2]> {
        let by_symptom = self.rows.transposed(poller)?;
        let mut matrices = [(); 2].map(|()| Sparse::empty(&self.rows.field, self.faults()));
        for (symptom, faults) in by_symptom.iter().enumerate().filter(|(_, faults)| !faults.is_empty()) {
            poller.add_work(5 * faults.len())?;
            matrices[usize::from(symptom >= self.detectors)].push(faults.iter().copied())?;
        }
        Ok(matrices)
    }
}

/// Sorts the items, and keeps one of each that occurs an odd number of times.
pub(crate) fn cancel_pairs<T: Copy + Ord>(items: &mut Vec<T>) {
    items.sort_unstable();
    let mut kept = 0;
    for index in 0..items.len() {
        if kept > 0 && items[kept - 1] == items[index] {
            kept -= 1;
        } else {
            items[kept] = items[index];
            kept += 1;
        }
    }
    items.truncate(kept);
}

/// Overwrites `sum` with the items that lie in exactly one of two ascending lists.
#[inline]
pub(crate) fn symmetric_difference<T: Copy + Ord>(mut first: &[T], mut second: &[T], sum: &mut Vec<T>) {
    sum.clear();
    while let (Some(&own), Some(&other)) = (first.first(), second.first()) {
        if own != other {
            sum.push(own.min(other));
        }
        (first, second) = (&first[usize::from(own <= other)..], &second[usize::from(other <= own)..]);
    }
    sum.extend_from_slice(if first.is_empty() { second } else { first });
}

const EMPTY: u32 = u32::MAX;

/// Faults that differ in their symptoms, with a hash table that finds a fault by them.
///
/// Invariant: a fault is returned only after its symptoms were compared, so a clash of hashes changes no result.
pub(crate) struct DistinctFaults {
    pub symptoms: Symptoms,
    /// The hash of a sum of symptoms is the exclusive or of their hashes.
    hashes: Vec<u64>,
    /// At most a third are taken.
    slots: Vec<u32>,
}

fn hash_of(symptoms: &[Term]) -> u64 {
    let scrambled = |symptom: &Term| {
        let key = (u64::from(symptom.column) + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let key = (key ^ key >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93);
        key ^ key >> 32
    };
    symptoms.iter().fold(0, |hash, symptom| hash ^ scrambled(symptom))
}

impl DistinctFaults {
    pub fn new(detectors: usize, observables: usize) -> DistinctFaults {
        let symptoms = Symptoms::empty(detectors, observables);
        DistinctFaults { symptoms, hashes: Vec::new(), slots: vec![EMPTY; 64] }
    }

    /// The slot of the fault with this `hash` that `is_wanted`, or the empty slot where it would be.
    #[inline(always)]
    fn slot(&self, hash: u64, mut is_wanted: impl FnMut(&[Term]) -> bool) -> usize {
        let mut slot = hash as usize & (self.slots.len() - 1);
        loop {
            let fault = self.slots[slot];
            if fault == EMPTY
                || self.hashes[fault as usize] == hash && is_wanted(self.symptoms.of(fault as usize))
            {
                return slot;
            }
            slot = (slot + 1) & (self.slots.len() - 1);
        }
    }

    /// Returns the number of the fault with these ascending `symptoms`, which is added if there is none.
    pub fn insert(&mut self, symptoms: &[Term]) -> Flow<usize> {
        let hash = hash_of(symptoms);
        let slot = self.slot(hash, |known| known == symptoms);
        if self.slots[slot] != EMPTY {
            return Ok(self.slots[slot] as usize);
        }
        self.symptoms.rows.push(symptoms.iter().copied())?;
        memory::reserve(&mut self.hashes, 1)?;
        self.slots[slot] = self.hashes.len() as u32;
        self.hashes.push(hash);
        if 3 * self.hashes.len() > self.slots.len() {
            let length = 4 * self.slots.len();
            self.slots = memory::with_capacity(length)?;
            self.slots.resize(length, EMPTY);
            for fault in 0..self.hashes.len() {
                let slot = self.slot(self.hashes[fault], |_| false);
                self.slots[slot] = fault as u32;
            }
        }
        Ok(self.hashes.len() - 1)
    }

    /// The fault whose symptoms are the sum of those of two others.
    pub fn sum_of(&self, first: usize, second: usize) -> Option<usize> {
        let is_sum = |symptoms: &[Term]| {
            let mut sum = Vec::with_capacity(symptoms.len());
            symmetric_difference(self.symptoms.of(first), self.symptoms.of(second), &mut sum);
            sum == symptoms
        };
        let fault = self.slots[self.slot(self.hashes[first] ^ self.hashes[second], is_sum)];
        (fault != EMPTY).then_some(fault as usize)
    }

    /// For each symptom, the faults in which it is the first.
    pub fn by_first_symptom(&self, poller: &mut Poller) -> Flow<Sparse> {
        let rows = &self.symptoms.rows;
        let mut firsts = Sparse::empty(&rows.field, rows.columns);
        rows.iter().try_for_each(|symptoms| firsts.push(symptoms.first().copied()))?;
        firsts.transposed(poller)
    }
}
