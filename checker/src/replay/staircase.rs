//! Splitting the patterns of one weight p on a window of W symbols into joins.
//!
//! Choose steps W = t₀, t₁, …, tₚ₊₁ = 0. The join y pairs the patterns of weight y on [0, t_y) with those of weight
//! p − y on [t_(y+1), W). Every pattern of weight p is the sum of such a pair, whatever the steps are. So the
//! estimates in this file bear on the time alone.

use std::ops::Range;

use super::binomial;
use super::windows::Window;

/// The patterns of one weight on a range of the window.
#[derive(Clone)]
pub struct Side {
    pub range: Range<usize>,
    pub weight: usize,
    /// The number of nonzero values of a symbol.
    pub values: f64,
    /// This is 1 if all patterns are taken, and q − 1 if only one multiple of each is.
    pub scalars: f64,
}

impl Side {
    pub fn patterns(&self) -> f64 {
        binomial(self.range.len(), self.weight) * self.values.powi(self.weight as i32) / self.scalars
    }
}

/// The time of a join whose sides have so many patterns, with so many syndromes among them.
pub fn nanoseconds(left: f64, right: f64, syndromes: f64) -> f64 {
    if left == 0.0 || right == 0.0 { 0.0 } else { 1000.0 + 6.0 * (left + right) + left * right / syndromes }
}

/// The joins of the cheapest staircase for a positive weight, of which the steps lie on a grid.
pub fn staircase(window: &Window, weight: usize, syndromes: f64) -> Vec<[Side; 2]> {
    let places: Vec<usize> = (0..window.size).step_by(window.size / 128 + 1).chain([window.size]).collect();
    let (values, q) = ((window.problem.values() - 1) as f64, window.problem.field().size as f64);
    // The side that holds the first symbol of a pattern fixes its multiple.
    let side = |range, weight, is_first| Side {
        range,
        weight,
        values,
        scalars: if is_first { q - 1.0 } else { 1.0 },
    };
    let left = |y: usize, end: usize| side(0..end, y, y > 0);
    let right = |y: usize, start: usize| side(start..window.size, weight - y, y == 0);

    // Before the round y, the paths are the cheapest t₀, …, t_y for each value of t_y, with their times.
    let mut paths = vec![(0.0, vec![window.size])];
    for y in 0..=weight {
        let lefts: Vec<f64> = paths.iter().map(|(_, steps)| left(y, steps[y]).patterns()).collect();
        let cheapest = |&start: &usize| {
            let rights = right(y, start).patterns();
            let times = (0..paths.len()).map(|i| (paths[i].0 + nanoseconds(lefts[i], rights, syndromes), i));
            let (time, i) = times.min_by(|a, b| a.0.total_cmp(&b.0)).expect("there is a path");
            (time, [&paths[i].1[..], &[start]].concat())
        };
        paths = places.iter().map(cheapest).collect();
    }
    // The first path is the one that ends with the step 0.
    let joins = (0..=weight).map(|y| [left(y, paths[0].1[y]), right(y, paths[0].1[y + 1])]);
    joins.filter(|sides| sides.iter().all(|side| side.weight <= side.range.len())).collect()
}
