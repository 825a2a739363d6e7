//! Splitting the patterns of one weight on a window into joins.
//!
//! Choose steps W = t₀, t₁, …, tₚ₊₁ = 0. The join y pairs the patterns of weight y on [0, t_y) with those of weight
//! p − y on [t_(y+1), W). Every pattern of weight p is the sum of such a pair, whatever the steps are. So the
//! estimates in this file bear on the time alone.

use std::ops::Range;

use super::binomial;

/// The time for making one pattern, where that for comparing a pair is one nanosecond.
const PATTERN_NANOSECONDS: f64 = 6.0;
/// The time for setting up a join.
const JOIN_NANOSECONDS: f64 = 1000.0;
/// The steps are chosen among at most so many places, and the end of the window.
const GRID: usize = 64;

/// The patterns of one weight on a range of the window.
#[derive(Clone)]
pub struct Side {
    pub range: Range<usize>,
    pub weight: usize,
    /// Whether only one multiple of each pattern is taken.
    pub is_normalised: bool,
}

/// The numbers that the cost of a join depends on.
pub struct Sizes {
    pub window: usize,
    /// The number of nonzero values of a symbol.
    pub values: f64,
    /// The number of nonzero elements of the field.
    pub scalars: f64,
    /// The number of syndromes that a join tells apart.
    pub syndromes: f64,
}

impl Sizes {
    pub fn patterns(&self, side: &Side) -> f64 {
        let all = binomial(side.range.len(), side.weight) * self.values.powi(side.weight as i32);
        if side.is_normalised { all / self.scalars } else { all }
    }

    /// The time of a join whose sides have so many patterns.
    pub fn nanoseconds(&self, left: f64, right: f64) -> f64 {
        if left == 0.0 || right == 0.0 {
            return 0.0;
        }
        JOIN_NANOSECONDS + PATTERN_NANOSECONDS * (left + right) + left * right / self.syndromes
    }

    /// The joins of the cheapest staircase for this weight, and their time.
    pub fn staircase(&self, weight: usize) -> (Vec<[Side; 2]>, f64) {
        let places: Vec<usize> =
            (0..self.window).step_by(self.window / GRID + 1).chain([self.window]).collect();
        // The first symbol of a pattern lies on the left, unless that side is empty.
        let left = |y: usize, end: usize| Side { range: 0..end, weight: y, is_normalised: y > 0 };
        let right = |y: usize, start: usize| Side {
            range: start..self.window,
            weight: weight - y,
            is_normalised: y == 0 && weight > 0,
        };
        // After round y, best[i] has the least time for the joins up to y with t_(y+1) at the place i.
        // choices[y][i] is then the place of t_y.
        let last = places.len() - 1;
        let (mut best, mut choices) = (vec![0.0; places.len()], Vec::new());
        for y in 0..=weight {
            let lefts: Vec<f64> = places.iter().map(|&end| self.patterns(&left(y, end))).collect();
            let cheapest = |i: usize| {
                let rights = self.patterns(&right(y, places[i]));
                let times = (if y == 0 { last } else { i }..=last)
                    .map(|j| (best[j] + self.nanoseconds(lefts[j], rights), j));
                times.min_by(|a, b| a.0.total_cmp(&b.0)).expect("the range holds the last place")
            };
            let (times, chosen): (Vec<f64>, Vec<usize>) = (0..=last).map(cheapest).unzip();
            best = times;
            choices.push(chosen);
        }
        let mut steps = vec![0; weight + 2];
        (0..=weight).rev().for_each(|y| steps[y] = choices[y][steps[y + 1]]);
        let joins = (0..=weight).map(|y| [left(y, places[steps[y]]), right(y, places[steps[y + 1]])]);
        (joins.filter(|sides| sides.iter().all(|side| side.weight <= side.range.len())).collect(), best[0])
    }
}
