//! Forecasts the cost of a search from those at lower weights. Costs are counted work, and no clock is read.

use super::search::Graph;
use crate::tuning::searches::cluster_forecasts::{LEAST_GROWTH, TELLING_COST_PER_ROOT};

#[derive(Clone, Copy)]
pub(super) struct MeasuredSearch {
    pub weight: usize,
    pub cost: f64,
}

pub(super) struct Growth {
    /// The searches with the present checks and group, ascending. The first may be scaled from an earlier one.
    levels: Vec<MeasuredSearch>,
    is_first_scaled: bool,
    /// The factor for each further unit of weight.
    pub rate: f64,
    roots: usize,
    /// What any search costs.
    setup: f64,
}

impl Growth {
    pub fn new(graph: Graph) -> Growth {
        let checks = &graph.checks.rows;
        let roots = checks.columns / graph.width;
        let per_check = (checks.nonzeros() * (checks.field.q - 1)) as f64 / checks.rows().max(1) as f64;
        Growth {
            levels: vec![MeasuredSearch { weight: 1, cost: 100.0 * roots as f64 }],
            is_first_scaled: true,
            rate: per_check.sqrt().max(2.0),
            roots,
            setup: graph.setup(),
        }
    }

    pub fn last(&self) -> MeasuredSearch {
        *self.levels.last().expect("one level at least")
    }

    pub fn setup(&self) -> f64 {
        self.setup
    }

    /// Whether the rate was measured.
    pub fn is_telling(&self) -> bool {
        self.last().cost > TELLING_COST_PER_ROOT * self.roots as f64
    }

    /// The cost of one search up to `weight`.
    pub fn cost_at(&self, weight: usize) -> f64 {
        let last = self.last();
        (self.setup + last.cost * self.rate.powf(weight as f64 - last.weight as f64)).min(1e300)
    }

    pub fn record(&mut self, level: MeasuredSearch) {
        if std::mem::take(&mut self.is_first_scaled) {
            self.levels.clear();
        }
        self.levels.retain(|earlier| earlier.weight < level.weight);
        // Odd and even weights grow differently, so the rate is taken over two of them at least.
        let earlier = self.levels.iter().rev().find(|earlier| earlier.weight + 2 <= level.weight).copied();
        self.levels.push(level);
        if let Some(earlier) = earlier {
            let rate =
                (level.cost / earlier.cost.max(1.0)).powf(1.0 / (level.weight - earlier.weight) as f64);
            self.rate = rate.max(if self.is_telling() { LEAST_GROWTH } else { self.rate.min(2.0) });
        }
    }

    /// Makes the forecast for the weight of `search` at least its cost.
    pub fn expect(&mut self, search: MeasuredSearch) {
        let last = self.last();
        match search.weight.checked_sub(last.weight).filter(|&gap| gap > 0) {
            Some(gap) => self.rate = self.rate.max((search.cost / last.cost.max(1.0)).powf(1.0 / gap as f64)),
            None => self.restart(search),
        }
    }

    /// Starts afresh from one level, which need not compare with those that follow.
    pub fn restart(&mut self, level: MeasuredSearch) {
        self.levels = vec![level];
        self.is_first_scaled = true;
    }

    /// The searches will now cost this `factor` times as much.
    pub fn scale(&mut self, factor: f64) {
        self.levels.iter_mut().for_each(|level| level.cost *= factor);
    }

    /// The searches will now start from this many orbits of symbols.
    pub fn set_roots(&mut self, roots: usize) {
        let last = self.last();
        self.restart(MeasuredSearch { cost: last.cost * roots as f64 / self.roots as f64, ..last });
        self.roots = roots;
    }
}
