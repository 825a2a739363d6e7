//! The trivial words of a code, which a search passes over: those that satisfy some further checks.

use super::{Basis, Matrix};
use crate::pulse::{Flow, Pulse};

#[derive(Debug)]
pub(crate) struct Subcode {
    /// For a quantum code these are its logical operators, and so are few.
    pub checks: Matrix,
}

impl Subcode {
    /// `trivial` lies within `code`.
    pub fn within(code: &Basis, trivial: &Basis, pulse: &mut Pulse) -> Flow<Subcode> {
        // A codeword is fixed by its entries on the pivots, so checks on those columns suffice.
        let all_rows: Vec<usize> = (0..trivial.k()).collect();
        let messages = trivial.matrix.select(&all_rows, &code.pivots, pulse)?;
        let on_pivots = Basis::echelon(&messages, pulse)?.dual(pulse)?.matrix;
        let field = &code.matrix.field;
        let mut checks = Matrix::zero(field, on_pivots.rows, code.n())?;
        for (index, row) in on_pivots.iter().enumerate() {
            pulse.beat(code.k())?;
            field.support(row).for_each(|place| checks.set(index, code.pivots[place], field.get(row, place)));
        }
        Ok(Subcode { checks })
    }

    /// The same for the words that lie on `columns`.
    pub fn restricted(&self, columns: &[usize], pulse: &mut Pulse) -> Flow<Subcode> {
        let all_rows: Vec<usize> = (0..self.checks.rows).collect();
        let checks = self.checks.select(&all_rows, columns, pulse)?;
        Ok(Subcode { checks: Basis::echelon(&checks, pulse)?.matrix })
    }

    /// Whether a codeword is trivial.
    pub fn holds(&self, word: &[u64]) -> bool {
        self.checks.iter().all(|check| self.checks.field.product(check, word) == 0)
    }

    /// The trivial words of `code`.
    pub fn basis(&self, code: &Basis, pulse: &mut Pulse) -> Flow<Basis> {
        let all_checks = code.dual(pulse)?.matrix.above(&self.checks, pulse)?;
        Basis::echelon(&all_checks, pulse)?.dual(pulse)
    }
}
