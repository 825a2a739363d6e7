//! Searching a window by rank tests, whose cost does not grow with the field.
//!
//! A lightest word that counts is a combination of r rows, and up to a factor it is the only one that vanishes on
//! its zero columns. Going through the columns in order, r − 1 of those zeros lower the dimension to one.

use super::windows::Window;
use super::{Outcome, Runner, Worker, binomial};
use crate::algebra::Dense;

/// The time that rank tests would take. They do not serve a paired problem.
pub fn nanoseconds(window: &Window) -> f64 {
    let (n, k) = (window.problem.length, window.rows.iter().flatten().count());
    if window.problem.is_paired {
        return f64::INFINITY;
    }
    let tests = |r: usize| binomial(k, r) * binomial((window.limit - 1).min(n - k), r - 1);
    (1..=window.level.min(k)).map(tests).sum::<f64>() * (100.0 + 2.0 * n as f64)
}

pub fn run(window: &Window, nanoseconds: f64, runner: &Runner) -> Outcome {
    let rows: Vec<Dense> = window.rows.iter().flatten().cloned().collect();
    let columns: Vec<usize> = window.syndrome_columns().chain(window.size..window.problem.length).collect();
    runner.share(nanoseconds, |worker| {
        // The sets of up to `level` rows, in lexicographic order.
        let (mut chosen, mut next) = (Vec::new(), 0);
        loop {
            if next < rows.len() && chosen.len() < window.level {
                chosen.push(next);
                if worker.claims() {
                    let basis: Vec<Dense> = chosen.iter().map(|&index| rows[index].clone()).collect();
                    choose_zeros(window, &basis, &columns, window.limit - basis.len(), worker)?;
                }
            } else {
                let Some(last) = chosen.pop() else { return Ok(()) };
                next = last;
            }
            next += 1;
        }
    })
}

/// Meets the word in the span of `basis`, given that it has at most `spare` nonzero entries in `columns`.
fn choose_zeros(
    window: &Window,
    basis: &[Dense],
    columns: &[usize],
    spare: usize,
    worker: &mut Worker,
) -> Outcome {
    worker.tick(100 + window.problem.length)?;
    if let [word] = basis {
        return window.weigh(word);
    }
    let pivot_at = |index: usize| Some((index, basis.iter().position(|row| row.get(columns[index]) != 0)?));
    // Of the columns where the span is not zero, the word is nonzero in those before the one that is chosen.
    for (nonzeros, (index, pivot)) in (0..=spare).zip((0..columns.len()).filter_map(pivot_at)) {
        let mut zero_there = [&basis[..pivot], &basis[pivot + 1..]].concat();
        zero_there
            .iter_mut()
            .for_each(|row| row.eliminate(window.problem.field(), columns[index], &basis[pivot]));
        choose_zeros(window, &zero_there, &columns[index + 1..], spare - nonzeros, worker)?;
    }
    Ok(())
}
