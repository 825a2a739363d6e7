//! Row reduction of a sparse matrix that leaves most rows as they are.
//!
//! A row that is alone in some column takes it as its pivot, and is put aside. Where there is none, a row is moved to
//! the *core*, which is reduced as a dense matrix in the end (Richardson and Urbanke).
//!
//! Invariant: no pivot of the triangle occurs in a later row of it, nor in the core.

use std::collections::VecDeque;

use super::{Basis, Matrix, Sparse, Term, check_size, complement};
use crate::error::Abort;
use crate::polling::{Flow, Poller};
use crate::{Error, memory};

pub(crate) struct Elimination {
    /// Each row is 1 at its pivot.
    triangle: Sparse,
    pivots: Vec<usize>,
    core: Basis,
}

/// Columns by the number of rows that are left in them. Among those of the least degree the oldest goes first, which keeps
/// the triangle shallow.
#[derive(Default)]
struct DegreeQueue {
    by_degree: Vec<VecDeque<u32>>,
    /// No column has a lower degree.
    least: usize,
}

impl DegreeQueue {
    /// A column of degree 0 is dropped.
    fn push(&mut self, degree: u32, column: u32) {
        let degree = degree as usize;
        if degree > 0 {
            self.by_degree.resize_with(self.by_degree.len().max(degree + 1), VecDeque::new);
            self.by_degree[degree].push_back(column);
            self.least = self.least.min(degree);
        }
    }

    fn pop(&mut self) -> Option<(u32, u32)> {
        loop {
            if let Some(column) = self.by_degree.get_mut(self.least)?.pop_front() {
                return Some((self.least as u32, column));
            }
            self.least += 1;
        }
    }
}

impl Elimination {
    pub fn of(matrix: &Sparse, poller: &mut Poller) -> Result<Elimination, Abort> {
        let field = &matrix.field;
        memory::ensure_for_length(matrix.columns, 16 * matrix.rows() + 16 * matrix.nonzeros())?;
        let no_core = Basis { matrix: Matrix::zero(field, 0, matrix.columns)?, pivots: Vec::new() };
        let mut elimination =
            Elimination { triangle: Sparse::empty(field, matrix.columns), pivots: Vec::new(), core: no_core };
        let mut core = Vec::new();
        for row in elimination.peel(matrix, poller)? {
            let mut vector = field.pack_terms(matrix.row(row), matrix.columns);
            elimination.reduce(&mut vector, poller)?;
            if field.weight(&vector) > 0 {
                check_size(core.len() / vector.len() + 1, matrix.columns).map_err(|error| {
                    Error::too_large(format!("the row reduction fills in too many checks: {error}"))
                })?;
                memory::reserve(&mut core, vector.len())?;
                core.extend(vector);
            }
        }
        if !core.is_empty() {
            elimination.core = Basis::echelon(&Matrix::from_words(field, matrix.columns, core), poller)?;
        }
        Ok(elimination)
    }

    /// Fills the triangle, and returns the other rows.
    fn peel(&mut self, matrix: &Sparse, poller: &mut Poller) -> Flow<Vec<usize>> {
        let field = &matrix.field;
        let by_column = matrix.transposed(poller)?;
        let mut degrees: Vec<u32> = by_column.iter().map(|rows| rows.len() as u32).collect();
        let mut queue = DegreeQueue::default();
        (0..).zip(&degrees).for_each(|(column, &degree)| queue.push(degree, column));
        let mut is_left = vec![true; matrix.rows()];
        let mut others = Vec::new();
        while let Some((degree, column)) = queue.pop() {
            poller.add_work(10)?;
            let column = column as usize;
            if degree != degrees[column] {
                continue;
            }
            let at_row =
                by_column.row(column).iter().find(|term| is_left[term.column()]).expect("a row is left");
            let row = matrix.row(at_row.column());
            poller.add_work(20 * row.len())?;
            is_left[at_row.column()] = false;
            for term in row {
                degrees[term.column()] -= 1;
                queue.push(degrees[term.column()], term.column);
            }
            if degree > 1 {
                others.push(at_row.column());
                continue;
            }
            let factor = field.inv(at_row.value);
            self.triangle
                .push(row.iter().map(|term| Term { value: field.mul(factor, term.value), ..*term }))?;
            self.pivots.push(column);
        }
        Ok(others)
    }

    pub fn columns(&self) -> usize {
        self.triangle.columns
    }

    pub fn rank(&self) -> usize {
        self.pivots.len() + self.core.k()
    }

    /// The columns that are no pivots, ascending. They are an information set of the kernel.
    pub fn free_columns(&self) -> Vec<usize> {
        complement(&[&self.pivots[..], &self.core.pivots].concat(), self.triangle.columns)
    }

    /// Zero is left of the row space only.
    pub fn reduce(&self, vector: &mut [u64], poller: &mut Poller) -> Flow {
        let field = &self.triangle.field;
        poller.add_work(3 * self.triangle.nonzeros() + vector.len())?;
        for (row, &pivot) in self.triangle.iter().zip(&self.pivots) {
            let factor = field.neg(field.get(vector, pivot));
            if field.q == 2 && factor != 0 {
                row.iter().for_each(|term| vector[term.column() / 64] ^= 1 << (term.column % 64));
                continue;
            }
            for term in if factor == 0 { &[] } else { row } {
                let sum = field.add(field.get(vector, term.column()), field.mul(factor, term.value));
                field.set(vector, term.column(), sum);
            }
        }
        self.core.reduce(vector, poller)
    }

    pub fn spans(&self, mut vector: Vec<u64>, poller: &mut Poller) -> Flow<bool> {
        self.reduce(&mut vector, poller)?;
        Ok(vector.iter().all(|&word| word == 0))
    }

    /// The entries of the vector of the kernel that is 1 at a `free` column, and 0 at the others.
    pub fn kernel_vector(&self, free: usize, poller: &mut Poller) -> Flow<Vec<u8>> {
        let field = &self.triangle.field;
        poller.add_work(3 * self.triangle.nonzeros() + self.triangle.columns / 8)?;
        let mut entries = vec![0; self.triangle.columns];
        entries[free] = 1;
        for (row, &pivot) in self.core.pivots.iter().enumerate() {
            entries[pivot] = field.neg(self.core.matrix.get(row, free));
        }
        for (row, &pivot) in self.pivots.iter().enumerate().rev() {
            entries[pivot] = field.neg(field.sparse_product(self.triangle.row(row), &entries));
        }
        Ok(entries)
    }
}
