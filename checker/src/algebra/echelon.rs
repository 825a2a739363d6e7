//! Gaussian elimination.

use std::collections::BTreeMap;

use super::{Dense, Field, Row, limit_entries};
use crate::refusal::{Result, well_formed};

const MAX_BYTES: usize = 2 << 30;

/// A reduced echelon form: each row starts with a 1 at its pivot, where the other rows are zero.
pub struct Echelon {
    width: usize,
    pub rows: Vec<Dense>,
    /// The pivots of the rows, which ascend.
    pub pivots: Vec<usize>,
}

impl Echelon {
    pub fn new(field: &Field, width: usize, given: &[Row]) -> Result<Self> {
        let mut by_pivot = BTreeMap::new();
        for row in given.iter().filter(|row| !row.is_empty()) {
            let mut vector = Dense::new(field, width, row);
            let mut start = row[0].0;
            while let Some(first) = vector.first_from(start) {
                let entry = vector.get(first);
                let Some(other) = by_pivot.get(&first) else {
                    vector.divide(field, entry);
                    by_pivot.insert(first, vector);
                    break;
                };
                vector.add_from(first, field, field.negative(entry), other);
                start = first;
            }
            let is_small = by_pivot.len() * Dense::bytes(field, width) <= MAX_BYTES;
            well_formed!(is_small, "too large: reducing a matrix with {width} columns takes over 2 GiB");
        }
        let (pivots, mut rows): (Vec<usize>, Vec<Dense>) = by_pivot.into_iter().unzip();
        for index in (0..rows.len()).rev() {
            for (column, entry) in rows[index].to_row().into_iter().skip(1) {
                if let Ok(later) = pivots.binary_search(&column) {
                    let (before, after) = rows.split_at_mut(later);
                    before[index].add_from(column, field, field.negative(entry), &after[0]);
                }
            }
        }
        Ok(Self { width, rows, pivots })
    }

    /// Whether `row` is a combination of the rows. Its entries at the pivots say which one it would be.
    pub fn spans(&self, field: &Field, row: &Row) -> bool {
        let mut rest = Dense::new(field, self.width, row);
        for &(column, entry) in row {
            if let Ok(index) = self.pivots.binary_search(&column) {
                rest.add_from(column, field, field.negative(entry), &self.rows[index]);
            }
        }
        rest.first_from(0).is_none()
    }

    pub fn sparse_rows(&self) -> Result<Vec<Row>> {
        limit_entries(self.rows.iter().map(Dense::weight).sum())?;
        Ok(self.rows.iter().map(Dense::to_row).collect())
    }

    /// A basis of the kernel, with one vector for each column that is no pivot.
    pub fn kernel(&self, field: &Field) -> Result<Vec<Row>> {
        limit_entries(self.rows.iter().map(Dense::weight).sum())?;
        let mut by_column = vec![Row::new(); self.width];
        for (row, &pivot) in self.rows.iter().zip(&self.pivots) {
            for (column, entry) in row.to_row() {
                by_column[column].push((pivot, field.negative(entry)));
            }
        }
        by_column.iter_mut().enumerate().for_each(|(column, vector)| vector.push((column, 1)));
        let is_free = |(column, _): &(usize, Row)| self.pivots.binary_search(column).is_err();
        Ok(by_column.into_iter().enumerate().filter(is_free).map(|(_, vector)| vector).collect())
    }
}
