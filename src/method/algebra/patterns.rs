//! The patterns among the zeros of a polynomial that bound the weight of its multiples.
//!
//! Let a be a root of unity, and let every word of length n vanish at the powers a^(start + i·step + j·stride), for each
//! i below `run` and each j in a set J of `rows` numbers. Let a^step and a^stride have order n or more, and let fewer
//! than `run` numbers be missing between the ends of J. Then every nonzero word weighs at least `run` + `rows` (Roos).
//! With one row that is the BCH bound, and with none missing that of Hartmann and Tzeng.

use super::effort::{Attempt, Effort};
use super::roots::class_of;

#[derive(Clone, Debug)]
pub(super) struct Pattern {
    pub start: usize,
    pub step: usize,
    pub run: usize,
    pub stride: usize,
    pub rows: Vec<usize>,
}

impl Pattern {
    pub fn bound(&self) -> usize {
        self.run + self.rows.len()
    }
}

/// The zeros of the words of a code, by their exponents.
pub(super) struct Zeros {
    pub is_zero: Vec<bool>,
    pub q: usize,
    pub length: usize,
}

pub(super) fn gcd(a: usize, b: usize) -> usize {
    if b == 0 { a } else { gcd(b, a % b) }
}

impl Zeros {
    fn order(&self) -> usize {
        self.is_zero.len()
    }

    /// The exponents whose powers tell all coordinates apart.
    fn steps(&self) -> impl Iterator<Item = usize> {
        (1..self.order()).filter(|&step| self.order() / gcd(step, self.order()) >= self.length)
    }

    /// Conjugate steps give the same patterns.
    fn distinct_steps(&self) -> impl Iterator<Item = usize> {
        self.steps().filter(|&step| class_of(step, self.q, self.order()).all(|conjugate| conjugate >= step))
    }

    fn exponents(&self) -> Vec<usize> {
        (0..self.order()).filter(|&exponent| self.is_zero[exponent]).collect()
    }

    /// Each longest progression of zeros with this `step`, as a pattern.
    fn runs(&self, exponents: &[usize], step: usize) -> impl Iterator<Item = Pattern> {
        let order = self.order();
        let starts = exponents.iter().filter(move |&&start| !self.is_zero[(start + order - step) % order]);
        starts.map(move |&start| {
            let run = (0..order).take_while(|index| self.is_zero[(start + index * step) % order]).count();
            Pattern { start, step, run, stride: 0, rows: vec![0] }
        })
    }

    /// The longest run. Of equal ones, that which starts earliest in the powers of its step.
    pub fn bch(&self, effort: &mut Effort) -> Attempt<Option<Pattern>> {
        effort.spend(60 * self.order())?;
        let exponents = self.exponents();
        let lateness = |pattern: &Pattern| {
            (0..self.length)
                .find(|times| times * pattern.step % self.order() == pattern.start)
                .unwrap_or(self.length)
        };
        let mut longest: Vec<Pattern> = Vec::new();
        for step in self.distinct_steps() {
            effort.spend(20 * exponents.len())?;
            for pattern in self.runs(&exponents, step) {
                longest.retain(|earlier| earlier.run >= pattern.run);
                if longest.first().is_none_or(|earlier| earlier.run == pattern.run) && longest.len() < 16 {
                    longest.push(pattern);
                }
            }
        }
        Ok(longest.into_iter().min_by_key(lateness))
    }

    /// The best pattern, if its bound is above `to_beat`.
    pub fn roos(&self, mut to_beat: usize, effort: &mut Effort) -> Attempt<Option<Pattern>> {
        let order = self.order();
        effort.spend(100 * order)?;
        let exponents = self.exponents();
        // A step and its negative give mirror images.
        let strides: Vec<usize> = self.steps().filter(|stride| 2 * stride <= order).collect();
        let mut best = None;
        for step in self.distinct_steps() {
            if class_of(order - step, self.q, order).any(|conjugate| conjugate < step) {
                continue;
            }
            effort.spend(20 * exponents.len() + order)?;
            let mut run_from = vec![0; order];
            for Pattern { start, run, .. } in self.runs(&exponents, step) {
                (0..run).for_each(|index| run_from[(start + index * step) % order] = run - index);
            }
            let mut starts = exponents.clone();
            for run in 2..self.length {
                starts.retain(|&start| run_from[start] >= run);
                if starts.len() < 2 {
                    break;
                }
                for &stride in &strides {
                    if run + starts.len() <= to_beat {
                        break;
                    }
                    let grid = Grid { run_from: &run_from, run, stride, length: self.length };
                    let (start, rows) = grid.most_rows(&starts, effort)?;
                    if run + rows > to_beat {
                        to_beat = run + rows;
                        best = Some(Pattern { start, step, run, stride, rows: grid.rows(start).collect() });
                    }
                }
            }
        }
        Ok(best)
    }
}

/// Runs of one length, a `stride` apart.
struct Grid<'a> {
    /// For each exponent, the zeros in a row from there.
    run_from: &'a [usize],
    run: usize,
    stride: usize,
    length: usize,
}

impl Grid<'_> {
    /// The rows from `start` on, until `run` were missing.
    fn rows(&self, start: usize) -> impl Iterator<Item = usize> {
        let order = self.run_from.len();
        let next = move |&exponent: &usize| {
            Some((exponent + self.stride).checked_sub(order).unwrap_or(exponent + self.stride))
        };
        let mut missing = 0;
        let is_row =
            std::iter::successors(Some(start), next).map(|exponent| self.run_from[exponent] >= self.run);
        let reached = is_row.take(self.length).take_while(move |&is_row| {
            missing += usize::from(!is_row);
            missing < self.run
        });
        reached.enumerate().filter_map(|(row, is_row)| is_row.then_some(row))
    }

    /// The best of `starts`, and its number of rows.
    fn most_rows(&self, starts: &[usize], effort: &mut Effort) -> Attempt<(usize, usize)> {
        let mut best = (0, 0);
        for &start in starts {
            let rows = self.rows(start).count();
            effort.spend(10 + 2 * (rows + self.run))?;
            best = std::cmp::max_by_key((start, rows), best, |&(_, rows)| rows);
        }
        Ok(best)
    }
}
