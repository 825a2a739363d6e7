//! Row reduction.
//!
//! Invariant of a [`Basis`]: row i is 1 at `pivots[i]` and 0 at every other pivot, so a codeword is
//! the combination of the rows whose coefficients it shows on the pivots.

use std::hint::select_unpredictable;

use super::{Field, Matrix};
use crate::polling::{Flow, Poller};

#[derive(Debug)]
pub(crate) struct Basis {
    pub matrix: Matrix,
    pub pivots: Vec<usize>,
}

impl Basis {
    /// The reduced row echelon form, which depends on the code alone.
    pub fn echelon(matrix: &Matrix, poller: &mut Poller) -> Flow<Basis> {
        Basis::on(matrix, 0..matrix.columns, poller)
    }

    /// Takes pivots greedily from `columns`, and drops the rows that are left without one.
    pub fn on(matrix: &Matrix, columns: impl IntoIterator<Item = usize>, poller: &mut Poller) -> Flow<Basis> {
        let mut matrix = matrix.copy(poller)?;
        let mut pivots = Vec::with_capacity(matrix.rows.min(matrix.columns));
        let mut pivot_row = vec![0; matrix.stride];
        for column in columns {
            let rank = pivots.len();
            if rank == matrix.rows {
                break;
            }
            let Some(found) = first_nonzero(&matrix, rank, column, poller)? else { continue };
            let (stride, factor) = (matrix.stride, matrix.field.inv(matrix.get(found, column)));
            // One loop for both rows is quicker than two copies, for a short code.
            for (index, word) in pivot_row.iter_mut().enumerate() {
                let displaced = matrix.words[rank * stride + index];
                *word = std::mem::replace(&mut matrix.words[found * stride + index], displaced);
            }
            matrix.field.scale(&mut pivot_row, factor);
            clear_column(&mut matrix, column, &pivot_row, poller)?;
            matrix.row_mut(rank).copy_from_slice(&pivot_row);
            pivots.push(column);
        }
        matrix.rows = pivots.len();
        matrix.words.truncate(matrix.rows * matrix.stride);
        Ok(Basis { matrix, pivots })
    }

    /// The basis whose pivots are taken greedily from `order`, which holds an information set.
    pub fn along(&self, order: &[usize], poller: &mut Poller) -> Flow<Basis> {
        let costs = ReductionCosts::of(&self.matrix.field, self.n(), self.k());
        if costs.direct <= costs.through_dual {
            return Basis::on(&self.matrix, order.iter().copied(), poller);
        }
        // The columns that a greedy choice passes over are those that the dual takes from the other end.
        let backwards = complement(order, self.n()).into_iter().chain(order.iter().rev().copied());
        let checks = Basis::on(&self.dual(poller)?.matrix, backwards, poller)?;
        let mut is_free = vec![true; self.n()];
        checks.pivots.iter().for_each(|&column| is_free[column] = false);
        let pivots: Vec<usize> = order.iter().copied().filter(|&column| is_free[column]).collect();
        checks.dual_on(pivots, poller)
    }

    /// Makes `column`, where this `row` is not zero, its pivot. Returns the pivot that it had.
    pub fn exchange(&mut self, row: usize, column: usize, poller: &mut Poller) -> Flow<usize> {
        let mut pivot_row = self.matrix.row(row).to_vec();
        self.matrix.field.scale(&mut pivot_row, self.matrix.field.inv(self.matrix.get(row, column)));
        clear_column(&mut self.matrix, column, &pivot_row, poller)?;
        self.matrix.row_mut(row).copy_from_slice(&pivot_row);
        Ok(std::mem::replace(&mut self.pivots[row], column))
    }

    /// Roughly the nanoseconds that `along` takes for an [n, k] code.
    pub fn reduction_cost(field: &Field, n: usize, k: usize) -> f64 {
        let costs = ReductionCosts::of(field, n, k);
        costs.direct.min(costs.through_dual)
    }

    pub fn copy(&self, poller: &mut Poller) -> Flow<Basis> {
        Ok(Basis { matrix: self.matrix.copy(poller)?, pivots: self.pivots.clone() })
    }

    pub fn k(&self) -> usize {
        self.matrix.rows
    }

    pub fn n(&self) -> usize {
        self.matrix.columns
    }

    /// Subtracts the codeword that agrees with `vector` on the pivots. Zero is left of codewords only.
    pub fn reduce(&self, vector: &mut [u64], poller: &mut Poller) -> Flow {
        let field = &self.matrix.field;
        for (row, &pivot) in self.matrix.iter().zip(&self.pivots) {
            let entry = field.get(vector, pivot);
            poller.add_work(if entry == 0 { 1 } else { field.addition_cost(row.len()) })?;
            if entry != 0 {
                field.add_scaled(vector, row, field.neg(entry));
            }
        }
        Ok(())
    }

    pub fn contains(&self, mut vector: Vec<u64>, poller: &mut Poller) -> Flow<bool> {
        self.reduce(&mut vector, poller)?;
        Ok(vector.iter().all(|&word| word == 0))
    }

    /// The columns that are no pivots, ascending.
    pub fn free_columns(&self) -> Vec<usize> {
        complement(&self.pivots, self.n())
    }

    /// A generator matrix of the dual code.
    pub fn dual(&self, poller: &mut Poller) -> Flow<Basis> {
        self.dual_on(self.free_columns(), poller)
    }

    /// The same, with its rows in the order of the `free` columns.
    fn dual_on(&self, free: Vec<usize>, poller: &mut Poller) -> Flow<Basis> {
        let field = &self.matrix.field;
        let mut dual = Matrix::zero(field, free.len(), self.n())?;
        for (row, &column) in free.iter().enumerate() {
            // The first write to a page of the new matrix takes far longer than the write itself.
            poller.add_work(4 * dual.stride + 4 * self.k())?;
            dual.set(row, column, 1);
            for (own_row, &pivot) in self.pivots.iter().enumerate() {
                dual.set(row, pivot, field.neg(self.matrix.get(own_row, column)));
            }
        }
        Ok(Basis { matrix: dual, pivots: free })
    }
}

struct ReductionCosts {
    direct: f64,
    through_dual: f64,
}

impl ReductionCosts {
    fn of(field: &Field, n: usize, k: usize) -> ReductionCosts {
        let addition = field.addition_cost(field.stride(n)) as f64;
        let rows = k as f64;
        let checks = (n - k) as f64;
        let two_duals = 8.0 * rows * checks + 2.0 * rows * field.stride(n) as f64;
        ReductionCosts {
            direct: rows * rows * addition,
            through_dual: 1000.0 + two_duals + checks * checks * addition,
        }
    }
}

/// The numbers below `end` that are not in `taken`, ascending.
pub(crate) fn complement(taken: &[usize], end: usize) -> Vec<usize> {
    let mut free = vec![true; end];
    taken.iter().for_each(|&index| free[index] = false);
    (0..end).filter(|&index| free[index]).collect()
}

fn first_nonzero(matrix: &Matrix, from: usize, column: usize, poller: &mut Poller) -> Flow<Option<usize>> {
    for row in from..matrix.rows {
        poller.add_work(2)?;
        if matrix.get(row, column) != 0 {
            return Ok(Some(row));
        }
    }
    Ok(None)
}

fn clear_column(matrix: &mut Matrix, column: usize, pivot_row: &[u64], poller: &mut Poller) -> Flow {
    let field = &matrix.field;
    let stride = matrix.stride;
    for rows in matrix.words.chunks_mut(64 * stride) {
        poller.add_work(64 * field.addition_cost(stride))?;
        match (field.q, stride) {
            (2, 1) => clear_short_rows::<1>(rows, column, pivot_row),
            (2, 2) => clear_short_rows::<2>(rows, column, pivot_row),
            (2, 3) => clear_short_rows::<3>(rows, column, pivot_row),
            (2, 4) => clear_short_rows::<4>(rows, column, pivot_row),
            (2, _) => clear_long_rows(rows, column, pivot_row),
            _ => rows.chunks_exact_mut(stride).for_each(|row| match field.get(row, column) {
                0 => {}
                entry => field.add_scaled(row, pivot_row, field.neg(entry)),
            }),
        }
    }
    Ok(())
}

/// Without a branch, which would be mispredicted on every other row.
fn clear_short_rows<const STRIDE: usize>(rows: &mut [u64], column: usize, pivot_row: &[u64]) {
    let pivot_row: [u64; STRIDE] = std::array::from_fn(|i| pivot_row[i]);
    for row in rows.as_chunks_mut::<STRIDE>().0 {
        let is_set = row[column / 64] >> (column % 64) & 1 == 1;
        row.iter_mut()
            .zip(pivot_row)
            .for_each(|(word, pivot)| *word ^= select_unpredictable(is_set, pivot, 0));
    }
}

/// At most 64 binary rows. Those that need the pivot row are listed first, since a branch on each would be mispredicted.
fn clear_long_rows(rows: &mut [u64], column: usize, pivot_row: &[u64]) {
    let stride = pivot_row.len();
    let entries = rows.chunks_exact(stride).map(|row| row[column / 64] >> (column % 64) & 1);
    let mut needy = entries.enumerate().fold(0u64, |set, (index, entry)| set | entry << index);
    while needy != 0 {
        let row = &mut rows[needy.trailing_zeros() as usize * stride..][..stride];
        row.iter_mut().zip(pivot_row).for_each(|(word, pivot)| *word ^= pivot);
        needy &= needy - 1;
    }
}
