//! A basis that keeps the order of its vectors, and gives the coordinates of others.

use super::effort::{Attempt, Effort};
use crate::code::LargeField;

/// The nonzero coefficients of a vector in an ordered basis, ascending.
pub(super) type Coordinates = Vec<(usize, u16)>;

/// Independent vectors in the order of their insertion.
pub(super) struct OrderedBasis {
    field: LargeField,
    pub vectors: Vec<Vec<u16>>,
    /// Each vector less multiples of the earlier ones, followed by its coefficients in the vectors, and a column where it
    /// is not zero and the later ones are.
    reduced: Vec<(Vec<u16>, usize)>,
}

impl OrderedBasis {
    pub fn new(field: LargeField) -> OrderedBasis {
        OrderedBasis { field, vectors: Vec::new(), reduced: Vec::new() }
    }

    /// What is left of the vector outside the span, followed by minus its coefficients.
    fn reduce(&self, vector: &[u16], effort: &mut Effort) -> Attempt<Vec<u16>> {
        let mut rest = [vector, &vec![0; self.vectors.len()]].concat();
        effort.spend(100 + 4 * rest.len())?;
        for (row, pivot) in &self.reduced {
            if rest[*pivot] != 0 {
                effort.spend(self.field.addition_cost(row.len()))?;
                self.field.clear(&mut rest, row, *pivot);
            }
        }
        Ok(rest)
    }

    fn coordinates_in(&self, rest: &[u16]) -> Option<Coordinates> {
        let (outside, coefficients) = rest.split_at(rest.len() - self.vectors.len());
        let nonzero =
            coefficients.iter().map(|&entry| self.field.neg(entry)).enumerate().filter(|term| term.1 != 0);
        outside.iter().all(|&entry| entry == 0).then(|| nonzero.collect())
    }

    /// `None` outside the span.
    pub fn coordinates(&self, vector: &[u16], effort: &mut Effort) -> Attempt<Option<Coordinates>> {
        Ok(self.coordinates_in(&self.reduce(vector, effort)?))
    }

    /// Keeps the first `count` vectors.
    pub fn truncate(&mut self, count: usize) {
        self.vectors.truncate(count);
        self.reduced.truncate(count);
    }

    /// Appends an independent vector, or returns the coordinates of a dependent one.
    pub fn insert(&mut self, vector: Vec<u16>, effort: &mut Effort) -> Attempt<Option<Coordinates>> {
        let mut rest = self.reduce(&vector, effort)?;
        let Some(pivot) = rest[..vector.len()].iter().position(|&entry| entry != 0) else {
            return Ok(self.coordinates_in(&rest));
        };
        rest.push(1);
        self.reduced.push((rest, pivot));
        self.vectors.push(vector);
        Ok(None)
    }
}

pub(super) fn product(field: LargeField, a: &[u16], b: &[u16]) -> Vec<u16> {
    a.iter().zip(b).map(|(&a, &b)| field.mul(a, b)).collect()
}
