//! Meets every lightest word within the limit, by choosing the columns where it is zero.
//!
//! The search goes through the columns in order, with the subcode that is zero on the chosen ones. Where that subcode is not
//! zero anyway, a word is either zero, which lowers the dimension, or has used up one unit of its weight. All words of a subcode
//! of dimension 2 are weighed at once.

use super::goal::{LargeProblem, binomial};
use crate::memory;
use crate::polling::{Flow, Poller};
use crate::run::{Lightest, Runner, Sink};

pub(super) fn cost(problem: &LargeProblem, limit: usize) -> f64 {
    let choices = problem.generators.k().saturating_sub(2);
    12.0 * problem.generators.n() as f64 * binomial(limit + choices, choices)
}

pub(super) fn search(problem: &LargeProblem, runner: &mut Runner) -> Flow {
    let (lightest, rows) = (runner.lightest(), &problem.generators.matrix.rows);
    let bytes = rows.len() * rows.len() * (problem.generators.n() + 32);
    memory::ensure(bytes)?;
    let start = || Descent { problem, lightest, zeros: vec![0; problem.generators.matrix.field.q] };
    if rows.len() <= 2 {
        return start().below(rows, 0, 0, &mut runner.poller());
    }
    // The columns where the first choice may fall, each with the weight that a word then has before it.
    let nonzero = (0..problem.generators.n()).filter(|&column| rows.iter().any(|row| row[column] != 0));
    let nonzero = Vec::from_iter(nonzero);
    let cost = runner.within_memory(cost(problem, lightest.limit()), bytes);
    problem.for_each_column(cost, runner, |weight, poller| {
        match nonzero.get(weight).filter(|_| weight <= lightest.limit()) {
            Some(&column) => start().with_zero_at(rows, column, weight, poller),
            None => Ok(()),
        }
    })
}

struct Descent<'a> {
    problem: &'a LargeProblem,
    lightest: &'a Lightest,
    /// For each factor, the columns where the first row less that multiple of the second is zero. It is all 0 between uses.
    zeros: Vec<u32>,
}

impl Descent<'_> {
    /// The `rows` span the subcode, and the word has this `weight` before the column `first`.
    fn below(&mut self, rows: &[Vec<u16>], first: usize, mut weight: usize, poller: &mut Poller) -> Flow {
        if let [a, b] = rows {
            return self.weigh_all(a, b, poller);
        }
        for column in
            (first..rows[0].len()).filter(|&column| rows.len() > 2 && rows.iter().any(|row| row[column] != 0))
        {
            self.with_zero_at(rows, column, weight, poller)?;
            weight += 1;
            if weight > self.lightest.limit() {
                break;
            }
        }
        Ok(())
    }

    fn with_zero_at(&mut self, rows: &[Vec<u16>], column: usize, weight: usize, poller: &mut Poller) -> Flow {
        let field = self.problem.generators.matrix.field;
        poller.add_work(rows.len() * (40 + field.addition_cost(rows[0].len())))?;
        let pivot = rows.iter().position(|row| row[column] != 0).expect("the subcode is not zero there");
        let mut subcode = [&rows[..pivot], &rows[pivot + 1..]].concat();
        subcode.iter_mut().for_each(|row| field.clear(row, &rows[pivot], column));
        self.below(&subcode, column + 1, weight, poller)
    }

    fn weigh_all(&mut self, a: &[u16], b: &[u16], poller: &mut Poller) -> Flow {
        let field = self.problem.generators.matrix.field;
        poller.add_work(6 * a.len())?;
        let ratios = || a.iter().zip(b).filter(|(_, b)| **b != 0).map(|(&a, &b)| field.div(a, b));
        let mut weight_of_b = 0;
        for ratio in ratios() {
            self.zeros[usize::from(ratio)] += 1;
            weight_of_b += 1;
        }
        let support = a.iter().zip(b).filter(|&(a, b)| a | b != 0).count();
        if weight_of_b <= self.lightest.limit() {
            self.problem.offer(b, self.lightest, poller)?;
        }
        for ratio in ratios() {
            let zeros = std::mem::take(&mut self.zeros[usize::from(ratio)]) as usize;
            if zeros > 0 && support - zeros <= self.lightest.limit() {
                let mut word = a.to_vec();
                field.add_scaled(&mut word, b, field.neg(ratio));
                self.problem.offer(&word, self.lightest, poller)?;
            }
        }
        Ok(())
    }
}
