//! The search `windows`: Brouwer and Zimmermann's bound, with automorphisms.
//!
//! The replay shows that a lightest word that counts within the limit, and so each of its images, has more than
//! `level` nonzero symbols in each window. The conditions in this file show that no word can.

use std::collections::{BTreeMap, BTreeSet};

use super::{Outcome, Runner, joins, rank_tests, weigh};
use crate::algebra::{Dense, Row, row};
use crate::certificate::{Windows, positions};
use crate::problem::Problem;
use crate::refusal::{Result, require, well_formed};
use crate::symmetry::{Group, automorphisms};

/// The symbols of a window, and its level.
type Level = (Vec<usize>, usize);

pub fn windows(step: &Windows, problem: &Problem, limit: usize, runner: &Runner) -> Outcome {
    let (n, group) = (problem.length, Group::on_symbols(&automorphisms(&step.automorphisms, problem)?));
    let read = step.windows.iter().map(|window| Ok((positions(&window.symbols, n)?, window.level as usize)));
    let windows = read.collect::<Result<Vec<Level>>>()?;
    require!(
        windows.iter().any(|(symbols, level)| *level >= symbols.len())
            || loads_suffice(&windows, &group, n, limit)
            || step.moments && moments_suffice(&windows, &group, problem, limit)?,
        "the levels do not rule out the weight {limit}"
    );
    for (symbols, level) in windows {
        runner.poll()?;
        let window = Window::new(problem, symbols, level, limit)?;
        runner.start(window.level)?;
        let plan = joins::Plan::new(&window, runner)?;
        match rank_tests::nanoseconds(&window) {
            nanoseconds if nanoseconds < plan.nanoseconds => rank_tests::run(&window, nanoseconds, runner)?,
            _ => plan.run(runner)?,
        }
    }
    Ok(())
}

/// Whether the `limit` greatest loads add up to less than Σ (level + 1), in exact arithmetic.
fn loads_suffice(windows: &[Level], group: &Group, n: usize, limit: usize) -> bool {
    let mut windows_at = vec![0_u128; n];
    windows.iter().flat_map(|(symbols, _)| symbols).for_each(|&symbol| windows_at[symbol] += 1);
    // Each symbol of an orbit has the load hits / size.
    let load =
        |orbit: &Vec<usize>| (orbit.iter().map(|&symbol| windows_at[symbol]).sum(), orbit.len() as u128);
    let mut loads: Vec<(u128, u128)> = group.orbits(n).iter().map(load).collect();
    loads.sort_by(|a, b| (b.0 * a.1).cmp(&(a.0 * b.1)));
    let needed: u128 = windows.iter().map(|&(_, level)| level as u128 + 1).sum();
    let (mut total, mut left) = (0, limit as u128);
    for (hits, size) in loads {
        if left < size {
            return total * size + left * hits < needed * size;
        }
        (total, left) = (total + hits, left - size);
    }
    total < needed
}

/// Whether the first three moments of a word's weight on the window rule out each weight up to the limit.
fn moments_suffice(windows: &[Level], group: &Group, problem: &Problem, limit: usize) -> Result<bool> {
    let ([(symbols, level)], n @ 3..) = (windows, problem.length) else { return Ok(false) };
    well_formed!(n <= 1024, "too large: moments are checked up to the length 1024");
    // The sorted sets of one size are numbered without gaps by Σ binomial(setᵢ, i + 1).
    let binomial = |m: usize, k: usize| (0..k).fold(1, |product, i| product * m.saturating_sub(i) / (i + 1));
    for size in 1..=3 {
        let mut is_seen = vec![false; binomial(n, size)];
        let number = |set: &[usize]| (0..size).map(|i| binomial(set[i], i + 1)).sum::<usize>();
        group.walk_orbit(&[0, 1, 2][..size], |set| !std::mem::replace(&mut is_seen[number(set)], true));
        require!(!is_seen.contains(&false), "the group is not transitive on the sets of {size} symbols");
    }
    let (n, width, a) = (n as i128, symbols.len() as i128, *level as i128 + 1);
    let has_negative_mean = |w: i128, b: i128| {
        // The means of 1, X, X(X − 1) and X(X − 1)(X − 2), each times n(n − 1)(n − 2).
        let mean = |t| (0..3).map(|i| if i < t { (w - i) * (width - i) } else { n - i }).product::<i128>();
        let (first, second, third, c) = (mean(1), mean(2) + mean(1), mean(3) + 3 * mean(2) + mean(1), b + 1);
        third - (a + b + c) * second + (a * b + a * c + b * c) * first - a * b * c * mean(0) < 0
    };
    let is_even = problem.is_even()?;
    let mut weights = (1..=limit as i128).filter(|w| !is_even || w % 2 == 0);
    Ok(weights.all(|w| a > w || (a..=w).any(|b| has_negative_mean(w, b))))
}

/// The generators of a code, reduced so that all pivots lie in a window. All vectors here have their columns in a
/// new order: symbol by symbol, with those of the window first.
pub struct Window<'a> {
    pub problem: &'a Problem,
    /// The number of symbols in the window.
    pub size: usize,
    pub level: usize,
    pub limit: usize,
    /// For each column of the window, the row that has its pivot there, if any.
    pub rows: Vec<Option<Dense>>,
    /// The column of the problem at each place of the new order.
    order: Vec<usize>,
}

impl<'a> Window<'a> {
    fn new(problem: &'a Problem, symbols: Vec<usize>, level: usize, limit: usize) -> Result<Self> {
        let (size, per_symbol) = (symbols.len(), problem.columns_per_symbol());
        let symbols = [&symbols[..], &row::complement(&symbols, problem.length)].concat();
        let order = problem.columns_of(&symbols);
        let mut by_pivot = BTreeMap::from_iter(problem.code.echelon_in_order(&order)?);
        // Each symbol outside the window that has a pivot joins it, and raises its level by one.
        let further: BTreeSet<_> = by_pivot.range(size * per_symbol..).map(|(j, _)| j / per_symbol).collect();
        if !further.is_empty() {
            let wider = (0..size).chain(further.iter().copied()).map(|place| symbols[place]).collect();
            return Self::new(problem, wider, level + further.len(), limit);
        }
        let rows = (0..size * per_symbol).map(|column| by_pivot.remove(&column)).collect();
        Ok(Self { problem, size, level: level.min(limit).min(size), limit, rows, order })
    }

    /// The columns of the window that are no pivots.
    pub fn syndrome_columns(&self) -> impl Iterator<Item = usize> {
        (0..self.rows.len()).filter(|&column| self.rows[column].is_none())
    }

    /// The entries of a *point*: a symbol of the window with a nonzero value. Points are numbered symbol by symbol.
    pub fn entries(&self, point: usize) -> Row {
        let (values, per_symbol) = (self.problem.values() - 1, self.problem.columns_per_symbol());
        let in_first_symbol = self.problem.vector(0, point % values + 1);
        row::moved(&in_first_symbol, |column| Some(point / values * per_symbol + usize::from(column > 0)))
    }

    /// The codeword that agrees on the pivots with the sum of these points, each times a factor.
    pub fn codeword(&self, points: impl IntoIterator<Item = (u8, usize)>) -> Dense {
        let field = self.problem.field();
        let mut word = Dense::new(field, self.order.len(), &[]);
        for (factor, point) in points {
            for (column, entry) in row::scaled(field, factor, &self.entries(point)) {
                self.rows[column].iter().for_each(|row| word.add(field, entry, row));
            }
        }
        word
    }

    /// Fails if this codeword counts within the limit.
    pub fn weigh(&self, word: &Dense) -> Outcome {
        if word.weight() > self.limit * self.problem.columns_per_symbol() {
            return Ok(());
        }
        weigh(
            self.problem,
            &row::moved(&word.to_row(self.problem.field()), |place| Some(self.order[place])),
            self.limit,
        )
    }
}
