//! Searching a window by rank tests, whose cost does not grow with the field.
//!
//! A lightest word that counts is a combination of r rows, and up to a factor it is the only one that vanishes on
//! its zero columns. Going through the columns in order, r − 1 of those zeros lower the dimension to one.

use super::window::Window;
use super::{Outcome, Runner, binomial};
use crate::algebra::Dense;

/// The time that rank tests would take, or `None` if they do not serve this window.
pub fn nanoseconds(window: &Window) -> Option<f64> {
    let (n, k) = (window.problem.length, window.pivot_rows.iter().flatten().count());
    let tests = |r: usize| binomial(k, r) * binomial((window.limit - 1).min(n - k), r - 1);
    let serves = !window.problem.is_paired && window.free_rows.is_empty();
    serves.then(|| (1..=window.level).map(tests).sum::<f64>() * (100.0 + 4.0 * n as f64))
}

pub fn run(window: &Window, nanoseconds: f64, runner: &Runner) -> Outcome {
    let rows: Vec<&Dense> = window.pivot_rows.iter().flatten().collect();
    let columns = window.syndrome_columns().chain(window.size..window.problem.length).collect::<Vec<_>>();
    let new_tests = || Tests { window, runner, nodes: 0 };
    (1..=window.level).try_for_each(|r| {
        runner.for_each(rows.len(), nanoseconds, new_tests, |tests, first| {
            tests.choose_rows(&mut vec![rows[first].clone()], r, &rows[first + 1..], &columns)
        })
    })
}

struct Tests<'a> {
    window: &'a Window<'a>,
    runner: &'a Runner,
    nodes: usize,
}

impl Tests<'_> {
    /// Tests each way to bring `chosen` up to r rows with some of the `later` ones.
    fn choose_rows(
        &mut self,
        chosen: &mut Vec<Dense>,
        r: usize,
        later: &[&Dense],
        columns: &[usize],
    ) -> Outcome {
        if chosen.len() == r {
            return self.choose_zeros(chosen, columns, self.window.limit - r);
        }
        for index in 0..(later.len() + chosen.len() + 1).saturating_sub(r) {
            chosen.push(later[index].clone());
            self.choose_rows(chosen, r, &later[index + 1..], columns)?;
            chosen.pop();
        }
        Ok(())
    }

    /// Meets the word in the span of `basis`, given that it has at most `spare` nonzero entries in `columns`.
    fn choose_zeros(&mut self, basis: &[Dense], columns: &[usize], mut spare: usize) -> Outcome {
        self.runner.tick(&mut self.nodes)?;
        if let [word] = basis {
            return self.window.weigh(word);
        }
        let field = self.window.problem.field();
        for (index, &column) in columns.iter().enumerate() {
            let Some(pivot) = basis.iter().position(|row| row.get(column) != 0) else { continue };
            let mut zero_there = [&basis[..pivot], &basis[pivot + 1..]].concat();
            for row in &mut zero_there {
                let factor = field.divide(row.get(column), basis[pivot].get(column));
                row.add(field, field.negative(factor), &basis[pivot]);
            }
            self.choose_zeros(&zero_there, &columns[index + 1..], spare)?;
            // From here on the word is not zero in this column.
            let Some(fewer) = spare.checked_sub(1) else { break };
            spare = fewer;
        }
        Ok(())
    }
}
