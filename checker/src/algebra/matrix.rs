//! Gaussian elimination, and sparse matrices that remember what has been computed from them.

use std::collections::{BTreeMap, HashSet};
use std::sync::{Arc, OnceLock};

use super::{Dense, Field, Row, limit_bytes, nonzero_rows, row};
use crate::refusal::Result;

/// A reduced echelon form, with the nonzero words of each row under its *pivot*. The row starts with a 1 there, and
/// the other rows are zero.
type Echelon = BTreeMap<usize, Vec<(usize, u64)>>;

pub struct Matrix {
    pub field: Arc<Field>,
    pub width: usize,
    pub rows: Vec<Row>,
    columns: OnceLock<Vec<Row>>,
    row_set: OnceLock<HashSet<Row>>,
    echelon: OnceLock<Result<Echelon>>,
    kernel: OnceLock<Result<Vec<Row>>>,
}

impl Matrix {
    pub fn new(field: &Arc<Field>, width: usize, rows: Vec<Row>) -> Self {
        let (columns, row_set, echelon, kernel) = Default::default();
        Self { field: field.clone(), width, rows, columns, row_set, echelon, kernel }
    }

    pub fn columns(&self) -> &[Row] {
        self.columns.get_or_init(|| row::transpose(&self.rows, self.width))
    }

    /// The products of the rows with `vector`.
    pub fn times(&self, vector: &Row) -> Row {
        row::combination(&self.field, vector, self.columns())
    }

    fn echelon(&self) -> Result<&Echelon> {
        self.echelon.get_or_init(|| self.eliminate()).as_ref().map_err(Clone::clone)
    }

    fn eliminate(&self) -> Result<Echelon> {
        let (field, mut rows, mut reduced, mut words) = (&*self.field, Echelon::new(), Echelon::new(), 0);
        let mut counted = |vector: Dense| {
            let row = vector.nonzero_words();
            words += row.len();
            limit_bytes(words, 16, "an echelon form").map(|()| row)
        };
        for row in self.rows.iter().filter(|row| !row.is_empty()) {
            let (mut vector, mut start) = (Dense::new(field, self.width, row), row[0].0);
            while let Some(first) = vector.first_from(start) {
                let Some(other) = rows.get(&first) else {
                    rows.insert(first, counted(vector.normalised(field, first))?);
                    break;
                };
                vector.add_words(field, field.negative(vector.get(first)), other.iter().copied());
                start = first;
            }
        }
        for (pivot, row) in rows.into_iter().rev() {
            reduced.insert(pivot, counted(self.remainder(&reduced, &Dense::row_of(field, &row)))?);
        }
        Ok(reduced)
    }

    /// What is left of `row` once its entries at the pivots have been eliminated.
    fn remainder(&self, echelon: &Echelon, row: &Row) -> Dense {
        let (field, mut rest) = (&self.field, Dense::new(&self.field, self.width, row));
        let at_pivots = row.iter().filter_map(|(column, entry)| Some((*entry, echelon.get(column)?)));
        at_pivots
            .for_each(|(entry, other)| rest.add_words(field, field.negative(entry), other.iter().copied()));
        rest
    }

    pub fn rank(&self) -> Result<usize> {
        Ok(self.echelon()?.len())
    }

    /// The rows of the reduced echelon form.
    pub fn reduced_rows(&self) -> Result<Vec<Row>> {
        nonzero_rows(self.echelon()?.values().map(|words| Dense::row_of(&self.field, words)))
    }

    /// A basis of the kernel, with one vector for each column that is no pivot.
    pub fn kernel(&self) -> Result<&[Row]> {
        let basis = || {
            let (rows, echelon) = (self.reduced_rows()?, self.echelon()?);
            let columns = row::transpose(&rows, self.width).into_iter().enumerate();
            let vector = |(column, entries): (usize, Row)| {
                let at_pivots = entries.iter().map(|&(i, entry)| (rows[i][0].0, self.field.negative(entry)));
                at_pivots.chain([(column, 1)]).collect()
            };
            Ok(columns.filter(|(column, _)| !echelon.contains_key(column)).map(vector).collect())
        };
        self.kernel.get_or_init(basis).as_deref().map_err(Clone::clone)
    }

    /// Whether `vector` is a combination of the rows. One of the rows themselves needs no elimination.
    pub fn spans(&self, vector: &Row) -> Result<bool> {
        Ok(vector.is_empty()
            || self.row_set.get_or_init(|| self.rows.iter().cloned().collect()).contains(vector)
            || self.remainder(self.echelon()?, vector).last().is_none())
    }
}
