//! A matrix over a field with up to 2¹⁶ elements, and its row reduction.

use super::{LargeField, Matrix, check_size, complement};
use crate::error::Abort;
use crate::memory;
use crate::polling::{Flow, Poller};

#[derive(Debug)]
pub(crate) struct LargeMatrix {
    pub field: LargeField,
    pub columns: usize,
    pub rows: Vec<Vec<u16>>,
}

/// A matrix in reduced row echelon form: row i is 1 at `pivots[i]`, and 0 at the other pivots.
pub(crate) struct LargeBasis {
    pub matrix: LargeMatrix,
    pub pivots: Vec<usize>,
}

impl LargeMatrix {
    pub fn from_fn(
        field: LargeField,
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(usize, usize) -> u16,
    ) -> Flow<LargeMatrix> {
        memory::ensure_for_length(columns, rows * (2 * columns + 48))?;
        let rows = (0..rows).map(|row| (0..columns).map(|column| entry(row, column)).collect()).collect();
        Ok(LargeMatrix { field, columns, rows })
    }

    pub fn of(matrix: &Matrix) -> Flow<LargeMatrix> {
        let field = LargeField::new(matrix.field.q).expect("every small field is also a large one");
        LargeMatrix::from_fn(field, matrix.rows, matrix.columns, |row, column| matrix.get(row, column).into())
    }

    /// The matrix of these `columns`, in their order.
    pub fn select(&self, columns: &[usize]) -> Flow<LargeMatrix> {
        LargeMatrix::from_fn(self.field, self.rows.len(), columns.len(), |row, index| {
            self.rows[row][columns[index]]
        })
    }

    pub fn echelon(&self, poller: &mut Poller) -> Flow<LargeBasis> {
        let (field, columns) = (self.field, self.columns);
        let mut matrix =
            LargeMatrix::from_fn(field, self.rows.len(), columns, |row, column| self.rows[row][column])?;
        let (rows, mut pivots) = (&mut matrix.rows, Vec::new());
        for column in 0..columns {
            poller.add_work(rows.len())?;
            let Some(found) = (pivots.len()..rows.len()).find(|&row| rows[row][column] != 0) else {
                continue;
            };
            rows.swap(pivots.len(), found);
            let leading = rows[pivots.len()][column];
            let pivot_row = Vec::from_iter(rows[pivots.len()].iter().map(|&entry| field.div(entry, leading)));
            for row in rows.iter_mut().filter(|row| row[column] != 0) {
                poller.add_work(field.addition_cost(columns))?;
                field.clear(row, &pivot_row, column);
            }
            rows[pivots.len()] = pivot_row;
            pivots.push(column);
        }
        rows.truncate(pivots.len());
        Ok(LargeBasis { matrix, pivots })
    }
}

impl LargeBasis {
    pub fn k(&self) -> usize {
        self.pivots.len()
    }

    pub fn n(&self) -> usize {
        self.matrix.columns
    }

    /// A basis of the dual code, with the other columns as its pivots.
    pub fn dual(&self) -> Result<LargeBasis, Abort> {
        let (field, free) = (self.matrix.field, complement(&self.pivots, self.n()));
        check_size(free.len(), self.n())?;
        let mut matrix =
            LargeMatrix::from_fn(field, free.len(), self.n(), |row, column| (free[row] == column).into())?;
        for (row, &column) in matrix.rows.iter_mut().zip(&free) {
            self.matrix
                .rows
                .iter()
                .zip(&self.pivots)
                .for_each(|(own, &pivot)| row[pivot] = field.neg(own[column]));
        }
        Ok(LargeBasis { matrix, pivots: free })
    }

    pub fn contains(&self, mut vector: Vec<u16>, poller: &mut Poller) -> Flow<bool> {
        for (row, &pivot) in self.matrix.rows.iter().zip(&self.pivots) {
            poller.add_work(self.matrix.field.addition_cost(self.n()))?;
            self.matrix.field.clear(&mut vector, row, pivot);
        }
        Ok(vector.iter().all(|&entry| entry == 0))
    }
}
