//! The generators of a code, reduced so that as many pivots as possible lie in a window.

use super::{Outcome, weigh};
use crate::algebra::{Dense, Echelon, Row, row};
use crate::problem::Problem;
use crate::refusal::Result;

/// All vectors here have their columns in a new order: symbol by symbol, with those of the window first.
pub struct Window<'a> {
    pub problem: &'a Problem,
    /// The number of symbols in the window.
    pub size: usize,
    pub level: usize,
    pub limit: usize,
    /// For each column of the window, the row that has its pivot there, if any.
    pub pivot_rows: Vec<Option<Dense>>,
    /// The rows whose pivots lie outside the window. They are zero on it.
    pub free_rows: Vec<Dense>,
    /// The column of the problem at each place of the new order.
    order: Vec<usize>,
}

impl<'a> Window<'a> {
    pub fn new(problem: &'a Problem, symbols: &[usize], level: usize, limit: usize) -> Result<Self> {
        let places = row::places(symbols, problem.length);
        let outside = (0..problem.length).filter(|&symbol| places[symbol].is_none());
        let order = problem.columns_of(&symbols.iter().copied().chain(outside).collect::<Vec<_>>());
        let generators = row::select(problem.code.generators()?, &order, order.len());
        let echelon = Echelon::new(problem.field(), order.len(), &generators)?;
        let mut pivot_rows = vec![None; symbols.len() * problem.columns_per_symbol()];
        let mut free_rows = Vec::new();
        for (row, pivot) in echelon.rows.into_iter().zip(echelon.pivots) {
            match pivot_rows.get_mut(pivot) {
                Some(place) => *place = Some(row),
                None => free_rows.push(row),
            }
        }
        Ok(Self { problem, size: symbols.len(), level, limit, pivot_rows, free_rows, order })
    }

    /// The columns of the window that are no pivots.
    pub fn syndrome_columns(&self) -> impl Iterator<Item = usize> {
        (0..self.pivot_rows.len()).filter(|&column| self.pivot_rows[column].is_none())
    }

    /// The entries of a *point*: a symbol of the window with a nonzero value. Points are numbered symbol by symbol.
    pub fn pattern(&self, point: usize) -> Row {
        let (values, per_symbol) = (self.problem.values() - 1, self.problem.columns_per_symbol());
        let in_first_symbol = self.problem.vector(0, point % values + 1);
        row::moved(&in_first_symbol, |column| Some(point / values * per_symbol + usize::from(column > 0)))
    }

    /// Adds to `word` a multiple of the codeword that the pivots of a pattern select.
    pub fn add_rows(&self, word: &mut Dense, factor: u8, pattern: &Row) {
        let field = self.problem.field();
        for &(column, entry) in pattern {
            if let Some(row) = &self.pivot_rows[column] {
                word.add(field, field.multiply(factor, entry), row);
            }
        }
    }

    pub fn zero(&self) -> Dense {
        Dense::new(self.problem.field(), self.order.len(), &[])
    }

    /// Fails if this codeword counts within the limit.
    pub fn weigh(&self, word: &Dense) -> Outcome {
        if word.weight() > self.limit * self.problem.columns_per_symbol() {
            return Ok(());
        }
        let word: Row = row::moved(&word.to_row(), |place| Some(self.order[place]));
        weigh(self.problem, &word, self.limit)
    }
}
