//! Gaussian elimination, and sparse matrices that remember what has been computed from them.

use std::collections::{BTreeMap, HashSet};
use std::sync::{Arc, OnceLock};

use super::{Dense, Field, Row, limit_bytes, nonzero_rows, row};
use crate::refusal::Result;

/// A reduced echelon form, with each row under its *pivot*. A row starts with a 1 there, and the others are zero.
pub type Echelon = BTreeMap<usize, Dense>;

pub fn echelon(field: &Field, width: usize, given: &[Row]) -> Result<Echelon> {
    let mut rows = Echelon::new();
    for row in given.iter().filter(|row| !row.is_empty()) {
        let (mut vector, mut start) = (Dense::new(field, width, row), row[0].0);
        while let Some(first) = vector.first_from(start) {
            let Some(other) = rows.get(&first) else {
                let mut scaled = Dense::new(field, width, &[]);
                scaled.add(field, field.divide(1, vector.get(first)), &vector);
                rows.insert(first, scaled);
                break;
            };
            vector.eliminate(field, first, other);
            start = first;
        }
        limit_bytes(rows.len(), Dense::bytes(field, width), "a dense matrix")?;
    }
    let mut reduced = Echelon::new();
    for (pivot, vector) in rows.into_iter().rev() {
        reduced.insert(pivot, remainder(field, width, &reduced, &vector.to_row()));
    }
    Ok(reduced)
}

/// What is left of `row` once its entries at the pivots have been eliminated.
fn remainder(field: &Field, width: usize, echelon: &Echelon, row: &Row) -> Dense {
    let mut rest = Dense::new(field, width, row);
    let at_pivots = row.iter().filter_map(|(column, entry)| Some((*entry, echelon.get(column)?)));
    at_pivots.for_each(|(entry, other)| rest.add(field, field.negative(entry), other));
    rest
}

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

    pub fn echelon(&self) -> Result<&Echelon> {
        let form = self.echelon.get_or_init(|| echelon(&self.field, self.width, &self.rows));
        form.as_ref().map_err(Clone::clone)
    }

    /// The rows of the reduced echelon form.
    pub fn reduced_rows(&self) -> Result<Vec<Row>> {
        nonzero_rows(self.echelon()?.values().map(Dense::to_row))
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
            || remainder(&self.field, self.width, self.echelon()?, vector).last().is_none())
    }
}
