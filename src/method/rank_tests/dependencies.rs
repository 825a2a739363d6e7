//! Meets a word of one weight, if there is one and no lighter, among the dependent sets of columns of a parity-check matrix.
//!
//! The search chooses all columns of the word but the last two, in order, and reduces the later columns modulo the chosen ones.
//! The last two are then proportional, which sorting shows.

use super::goal::{LargeProblem, binomial};
use crate::code::LargeMatrix;
use crate::memory;
use crate::polling::{Flow, Poller};
use crate::run::{Lightest, Runner};

pub(super) fn cost(problem: &LargeProblem, weight: usize) -> f64 {
    let (n, k) = (problem.generators.n(), problem.generators.k());
    // The sets of all sizes up to the middle one are passed on the way.
    binomial(n, weight.saturating_sub(1).clamp(1, n / 2 + 1)) * (60 + 6 * (n - k)) as f64
}

pub(super) fn search(
    problem: &LargeProblem,
    checks: &LargeMatrix,
    weight: usize,
    runner: &mut Runner,
) -> Flow {
    let (n, height) = (checks.columns, checks.rows.len());
    let bytes = 2 * n * (height + 16) * (weight + 1);
    memory::ensure(bytes)?;
    let entries = Vec::from_iter((0..n).flat_map(|column| checks.rows.iter().map(move |row| row[column])));
    let (lightest, all) = (runner.lightest(), Columns { first: 0, height, entries });
    let start = || Choice { problem, checks, lightest, chosen: Vec::new() };
    match weight {
        1 => (0..n)
            .filter(|&column| all.pivot(column).is_none())
            .try_for_each(|column| start().offer(&[column], &mut runner.poller())),
        2 => start().choose(&all, 0, &mut runner.poller()),
        _ => {
            let cost = runner.within_memory(cost(problem, weight), bytes);
            problem.for_each_column(cost, runner, |column, poller| {
                start().take(&all, column, weight - 3, poller)
            })
        }
    }
}

/// The columns from `first` on, modulo the chosen ones, end to end.
struct Columns {
    first: usize,
    height: usize,
    entries: Vec<u16>,
}

impl Columns {
    fn get(&self, column: usize) -> &[u16] {
        &self.entries[(column - self.first) * self.height..][..self.height]
    }

    fn pivot(&self, column: usize) -> Option<usize> {
        self.get(column).iter().position(|&entry| entry != 0)
    }
}

struct Choice<'a> {
    problem: &'a LargeProblem,
    checks: &'a LargeMatrix,
    lightest: &'a Lightest,
    chosen: Vec<usize>,
}

impl Choice<'_> {
    /// Chooses `missing` more columns, and then the last two.
    fn choose(&mut self, columns: &Columns, missing: usize, poller: &mut Poller) -> Flow {
        let (field, n) = (self.checks.field, self.checks.columns);
        if missing > 0 {
            return (columns.first..n.saturating_sub(missing + 1))
                .try_for_each(|column| self.take(columns, column, missing - 1, poller));
        }
        poller.add_work(100 + (n - columns.first) * (40 + 3 * columns.height))?;
        // Proportional columns have one hash. A clash only adds a pair to test.
        let hash = |column: usize| {
            let leading = columns.get(column)[columns.pivot(column)?];
            let mix = |hash: u64, &entry: &u16| {
                (hash.rotate_left(23) ^ u64::from(field.div(entry, leading)))
                    .wrapping_mul(0x9e37_79b9_7f4a_7c15)
            };
            Some((columns.get(column).iter().fold(1, mix), column))
        };
        let mut hashes = Vec::from_iter((columns.first..n).filter_map(hash));
        hashes.sort_unstable();
        for alike in hashes.chunk_by(|a, b| a.0 == b.0).filter(|alike| alike.len() > 1) {
            for (place, &(_, first)) in alike.iter().enumerate() {
                alike[place + 1..]
                    .iter()
                    .try_for_each(|&(_, second)| self.offer(&[first, second], poller))?;
            }
        }
        Ok(())
    }

    fn take(&mut self, columns: &Columns, column: usize, missing: usize, poller: &mut Poller) -> Flow {
        // A column that depends on the chosen ones makes a lighter codeword, and a lightest word holds no other.
        let Some(pivot) = columns.pivot(column) else { return Ok(()) };
        let mut entries = columns.entries[(column + 1 - columns.first) * columns.height..].to_vec();
        poller.add_work(100 + 3 * entries.len())?;
        entries
            .chunks_mut(columns.height)
            .for_each(|later| self.checks.field.clear(later, columns.get(column), pivot));
        self.chosen.push(column);
        let flow =
            self.choose(&Columns { first: column + 1, height: columns.height, entries }, missing, poller);
        self.chosen.pop();
        flow
    }

    /// Offers the codewords on the chosen columns and the `last` ones.
    fn offer(&self, last: &[usize], poller: &mut Poller) -> Flow {
        let support = [&self.chosen, last].concat();
        let kernel = self
            .checks
            .select(&support)?
            .echelon(poller)?
            .dual()
            .map_err(|_| crate::polling::Halt::OutOfMemory)?;
        for entries in kernel.matrix.rows {
            let mut word = vec![0; self.checks.columns];
            support.iter().zip(entries).for_each(|(&column, entry)| word[column] = entry);
            self.problem.offer(&word, self.lightest, poller)?;
        }
        Ok(())
    }
}
