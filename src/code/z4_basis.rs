//! The two binary codes of a code over Z4.
//!
//! The *residue code* holds the words modulo 2. The *torsion code* holds the binary t for which 2t is a word.

use super::{Basis, Field, Matrix, Rows, complement};
use crate::error::Abort;
use crate::polling::{Flow, Poller};

/// Generators of a code over Z4 in standard form.
pub(crate) struct Z4Basis {
    pub residue: Basis,
    /// Row i of the residue basis, plus twice this row i, is a word.
    pub high_bits: Matrix,
    pub torsion: Basis,
}

impl Z4Basis {
    pub fn of(rows: &Rows, poller: &mut Poller) -> Result<Z4Basis, Abort> {
        let (given, binary) = (rows.dense(poller)?, Field::new(2)?);
        let (count, n) = (given.rows, given.columns);
        let mut low = Matrix::from_fn(&binary, count, n, |row, column| given.get(row, column) & 1)?;
        let mut high = Matrix::from_fn(&binary, count, n, |row, column| given.get(row, column) >> 1)?;
        let (mut free_rows, mut pivots) = (Vec::new(), Vec::new());
        for row in 0..count {
            let Some(pivot) = binary.support(low.row(row)).next() else { continue };
            let addend = [low.row(row).to_vec(), high.row(row).to_vec()];
            for other in (0..count).filter(|&other| other != row) {
                poller.add_work(4 + 2 * low.stride)?;
                if low.get(other, pivot) == 1 {
                    add_over_z4([low.row_mut(other), high.row_mut(other)], [&addend[0], &addend[1]]);
                }
            }
            free_rows.push(row);
            pivots.push(pivot);
        }
        let (even_rows, columns) = (complement(&free_rows, count), Vec::from_iter(0..n));
        let residue = Basis { matrix: low.select(&free_rows, &columns, poller)?, pivots };
        let halves = high.select(&even_rows, &columns, poller)?;
        let torsion = Basis::echelon(&residue.matrix.above(&halves, poller)?, poller)?;
        Ok(Z4Basis { residue, high_bits: high.select(&free_rows, &columns, poller)?, torsion })
    }

    /// The logarithm to base 2 of the number of words.
    pub fn dimension(&self) -> usize {
        self.residue.k() + self.torsion.k()
    }

    /// The high bits of one word with the low bits `residue`. Those of the others differ from them by torsion words.
    pub fn lift(&self, residue: &[u64]) -> Vec<u64> {
        let (mut low, mut high) = (vec![0; residue.len()], vec![0; residue.len()]);
        for (row, &pivot) in self.residue.pivots.iter().enumerate() {
            if self.high_bits.field.get(residue, pivot) == 1 {
                add_over_z4([&mut low, &mut high], [self.residue.matrix.row(row), self.high_bits.row(row)]);
            }
        }
        high
    }

    pub fn contains(&self, entries: &[u8], poller: &mut Poller) -> Flow<bool> {
        let binary = &self.high_bits.field;
        let [low, mut high] =
            [0, 1].map(|bit| binary.pack(&Vec::from_iter(entries.iter().map(|entry| entry >> bit & 1))));
        binary.add_scaled(&mut high, &self.lift(&low), 1);
        Ok(self.residue.contains(low, poller)? && self.torsion.contains(high, poller)?)
    }
}

/// Each vector is its low bits and its high bits.
fn add_over_z4([low, high]: [&mut [u64]; 2], [other_low, other_high]: [&[u64]; 2]) {
    for index in 0..low.len() {
        high[index] ^= other_high[index] ^ (low[index] & other_low[index]);
        low[index] ^= other_low[index];
    }
}
