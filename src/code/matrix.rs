//! A matrix of packed rows.

use super::Field;
use crate::memory;
use crate::polling::{Flow, Poller};

/// Not `Clone`, since a copy may fail.
#[derive(Debug)]
pub(crate) struct Matrix {
    pub field: Field,
    pub rows: usize,
    pub columns: usize,
    pub stride: usize,
    pub(super) words: Vec<u64>,
}

impl Matrix {
    pub fn zero(field: &Field, rows: usize, columns: usize) -> Flow<Matrix> {
        let stride = field.stride(columns);
        memory::ensure_for_length(columns, 8 * rows * stride)?;
        Ok(Matrix { field: field.clone(), rows, columns, stride, words: memory::zeroed(rows * stride)? })
    }

    pub fn from_fn(
        field: &Field,
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(usize, usize) -> u8,
    ) -> Flow<Matrix> {
        let mut matrix = Matrix::zero(field, rows, columns)?;
        let mut entries = vec![0; columns];
        for row in 0..rows {
            entries.iter_mut().enumerate().for_each(|(column, place)| *place = entry(row, column));
            field.pack_into(matrix.row_mut(row), &entries);
        }
        Ok(matrix)
    }

    /// The inverse of `words`, for at least one column.
    pub fn from_words(field: &Field, columns: usize, words: Vec<u64>) -> Matrix {
        let stride = field.stride(columns);
        Matrix { field: field.clone(), rows: words.len() / stride, columns, stride, words }
    }

    /// A clone that can be stopped, since a matrix may fill gigabytes.
    pub fn copy(&self, poller: &mut Poller) -> Flow<Matrix> {
        memory::ensure_for_length(self.columns, 8 * self.words.len())?;
        let mut words = memory::with_capacity(self.words.len())?;
        for chunk in self.words.chunks(1 << 14) {
            poller.add_work(4 * chunk.len())?;
            words.extend_from_slice(chunk);
        }
        Ok(Matrix { field: self.field.clone(), words, ..*self })
    }

    #[inline(always)]
    pub fn row(&self, row: usize) -> &[u64] {
        &self.words[row * self.stride..][..self.stride]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, row: usize) -> &mut [u64] {
        &mut self.words[row * self.stride..][..self.stride]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u64]> {
        (0..self.rows).map(|row| self.row(row))
    }

    /// All rows, end to end.
    pub fn words(&self) -> &[u64] {
        &self.words
    }

    #[inline]
    pub fn get(&self, row: usize, column: usize) -> u8 {
        self.field.get(self.row(row), column)
    }

    #[inline]
    pub fn set(&mut self, row: usize, column: usize, value: u8) {
        self.field.set(&mut self.words[row * self.stride..], column, value);
    }

    /// Adds `factor` times row `source` to another row.
    pub fn add_row(&mut self, target: usize, source: usize, factor: u8) {
        let span = |row: usize| row * self.stride..(row + 1) * self.stride;
        let [sum, addend] = self.words.get_disjoint_mut([span(target), span(source)]).expect("two rows");
        self.field.add_scaled(sum, addend, factor);
    }

    /// The rows of both, which have one field and one length.
    pub fn above(&self, other: &Matrix, poller: &mut Poller) -> Flow<Matrix> {
        let mut both = Matrix::zero(&self.field, self.rows + other.rows, self.columns)?;
        for (index, row) in self.iter().chain(other.iter()).enumerate() {
            poller.add_work(4 * row.len())?;
            both.row_mut(index).copy_from_slice(row);
        }
        Ok(both)
    }

    /// For each column, whether some row is not zero there.
    pub fn nonzero_columns(&self) -> Vec<bool> {
        let mut union = vec![0; self.stride];
        self.iter().for_each(|row| union.iter_mut().zip(row).for_each(|(union, word)| *union |= word));
        (0..self.columns).map(|column| self.field.get(&union, column) != 0).collect()
    }

    pub fn transposed(&self, poller: &mut Poller) -> Flow<Matrix> {
        let mut transposed = Matrix::zero(&self.field, self.columns, self.rows)?;
        for (index, row) in self.iter().enumerate() {
            poller.add_work(self.columns)?;
            self.field
                .support(row)
                .for_each(|column| transposed.set(column, index, self.field.get(row, column)));
        }
        Ok(transposed)
    }

    pub fn select(&self, rows: &[usize], columns: &[usize], poller: &mut Poller) -> Flow<Matrix> {
        let mut part = Matrix::zero(&self.field, rows.len(), columns.len())?;
        for (i, &row) in rows.iter().enumerate() {
            poller.add_work(2 * columns.len())?;
            for (j, &column) in columns.iter().enumerate() {
                part.set(i, j, self.get(row, column));
            }
        }
        Ok(part)
    }
}
