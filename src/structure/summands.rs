//! Splits a code into its indecomposable direct summands, and drops zero columns.
//!
//! A word of minimum weight lies within one summand.

use super::orbits::Partition;
use crate::code::Basis;
use crate::pulse::{Flow, Pulse};

pub(crate) struct Summand {
    /// Coordinates of the whole code, ascending.
    pub coordinates: Vec<usize>,
    pub rows: Vec<usize>,
}

impl Summand {
    pub fn whole(basis: &Basis) -> Summand {
        Summand { coordinates: (0..basis.n()).collect(), rows: (0..basis.k()).collect() }
    }

    /// The summands by dimension, then by first coordinate. Checkpoints depend on this order. Columns that
    /// are `tied` stay together.
    pub fn split(basis: &Basis, tied: &[[usize; 2]], pulse: &mut Pulse) -> Flow<Vec<Summand>> {
        if is_plainly_connected(basis, pulse)? {
            return Ok(vec![Summand::whole(basis)]);
        }
        let mut partition = Partition::singletons(basis.n());
        for &[first, second] in tied {
            partition.merge(first, second);
        }
        for (row, &pivot) in basis.matrix.iter().zip(&basis.pivots) {
            pulse.beat(basis.n())?;
            for column in basis.matrix.field.support(row) {
                partition.merge(pivot, column);
            }
        }
        let mut index_of_root = vec![None; basis.n()];
        let mut summands = Vec::new();
        for (row, &pivot) in basis.pivots.iter().enumerate() {
            let index = *index_of_root[partition.root(pivot)].get_or_insert_with(|| {
                summands.push(Summand { coordinates: Vec::new(), rows: Vec::new() });
                summands.len() - 1
            });
            summands[index].rows.push(row);
        }
        for column in 0..basis.n() {
            if let Some(index) = index_of_root[partition.root(column)] {
                summands[index].coordinates.push(column);
            }
        }
        summands.sort_by_key(|summand| (summand.rows.len(), summand.coordinates[0]));
        Ok(summands)
    }

    /// The summand as a code on its own coordinates, or `None` if it is the whole code.
    pub fn basis(&self, whole: &Basis, pulse: &mut Pulse) -> Flow<Option<Basis>> {
        if (self.rows.len(), self.coordinates.len()) == (whole.k(), whole.n()) {
            return Ok(None);
        }
        let place = |&row: &usize| self.coordinates.partition_point(|&column| column < whole.pivots[row]);
        let matrix = whole.matrix.select(&self.rows, &self.coordinates, pulse)?;
        Ok(Some(Basis { matrix, pivots: self.rows.iter().map(place).collect() }))
    }
}

/// The usual case, settled a word at a time: each row meets the earlier ones, and no column is zero.
fn is_plainly_connected(basis: &Basis, pulse: &mut Pulse) -> Flow<bool> {
    let field = &basis.matrix.field;
    let mut reached = vec![0; basis.matrix.stride];
    for (index, row) in basis.matrix.iter().enumerate() {
        pulse.beat(row.len())?;
        let mut shared = 0;
        for (reached, &word) in reached.iter_mut().zip(row) {
            shared |= *reached & field.support_bits(word);
            *reached |= field.support_bits(word);
        }
        if index > 0 && shared == 0 {
            return Ok(false);
        }
    }
    Ok(basis.k() > 0 && field.weight(&reached) == basis.n())
}
