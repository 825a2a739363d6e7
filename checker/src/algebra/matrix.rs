//! A sparse matrix that remembers what has been computed from it.

use std::collections::HashSet;
use std::sync::{Arc, OnceLock};

use super::{Echelon, Field, Row, row};
use crate::refusal::Result;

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
        let echelon = self.echelon.get_or_init(|| Echelon::new(&self.field, self.width, &self.rows));
        echelon.as_ref().map_err(Clone::clone)
    }

    pub fn rank(&self) -> Result<usize> {
        Ok(self.echelon()?.rows.len())
    }

    pub fn kernel(&self) -> Result<&[Row]> {
        self.kernel.get_or_init(|| self.echelon()?.kernel(&self.field)).as_deref().map_err(Clone::clone)
    }

    /// Whether `vector` is a combination of the rows. One of the rows themselves needs no elimination.
    pub fn spans(&self, vector: &Row) -> Result<bool> {
        let row_set = self.row_set.get_or_init(|| self.rows.iter().cloned().collect());
        Ok(vector.is_empty() || row_set.contains(vector) || self.echelon()?.spans(&self.field, vector))
    }
}
