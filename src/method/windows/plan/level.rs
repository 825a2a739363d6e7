//! Chooses how to search one level of one window.

use super::cost::{HOPELESS, LEVEL_SETUP, ln_binomial};
use super::join::JoinModel;
use super::{Cover, Planner, Task};
use crate::kernel::Shape;

/// Levels below this cost are not worth improving the staircase step by step.
const POLISH_ABOVE: f64 = 2e6;
/// A gentle staircase compares few pairs twice, and a steep one has short lists.
const USUAL_SLOPE: f64 = 1.3;
const GENTLER_SLOPES: [f64; 3] = [1.0, 0.6, 0.0];
const STEEPER_SLOPES: [f64; 3] = [1.7, 2.2, 2.9];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Way {
    Rows,
    Ranks,
    Joins,
}

/// The time for a unit: short enough that many threads share a level, and that little is lost at a stop.
pub(super) fn unit_cost(task_cost: f64) -> f64 {
    (task_cost / 8192.0).clamp(1e5, 2e7)
}

impl Planner<'_> {
    /// The next task of window `index`, and its cost. Every word within the limit has this `parity`, if one is given.
    pub fn next_task(&mut self, cover: &Cover, index: usize, parity: Option<u8>) -> (Task, f64) {
        self.model.has_parity = parity.is_some();
        let planned = self.plan_task(cover, index, parity);
        self.model.has_parity = false;
        planned
    }

    fn plan_task(&mut self, cover: &Cover, index: usize, parity: Option<u8>) -> (Task, f64) {
        let window = &cover.windows[index];
        if cover.sweep {
            let (plan, cost) = self.sweep().expect("the outline had a sweep");
            return (Task::Sweep(plan), cost);
        }
        let width = window.width();
        let level = window.searched;
        let (mut way, mut cost) = self.level_cost(width, level, window.by_rows);
        if way == Way::Joins && self.should_avoid_joins(cover, index) {
            (way, cost) = self.pivot_level_cost(level, window.by_rows);
        }
        let task = match way {
            Way::Rows => None,
            Way::Ranks => {
                let per_unit = unit_cost(cost) / cost * ln_binomial(self.model.k, level).exp();
                Some(Task::Ranks { level, subsets_per_unit: per_unit.ceil().max(1.0) as u64 })
            }
            Way::Joins => {
                let joins = self.join_model(width, level);
                let (mut steps, _) = staircase(&joins);
                if cost > POLISH_ABOVE {
                    polish(&joins, &mut steps);
                }
                let plan = |size: usize| joins.plan(size, steps[size], steps[size + 1], unit_cost(cost));
                Some(Task::Joins { level, joins: (0..=level).filter_map(plan).collect(), parity })
            }
        };
        let is_countable = |task: &Task| task.units(&self.model.field, self.model.k, self.is_coset).is_some();
        let task = task.filter(is_countable).unwrap_or(Task::Rows { lowest: window.by_rows, level });
        assert!(task.completes(window, &self.model.field, self.is_coset), "{task:?} leaves a gap");
        (task, cost)
    }

    /// The shape for the joins of a level.
    pub fn shape(&mut self, width: usize, level: usize) -> Shape {
        self.model.extend_to(level);
        self.model.filter(width, level, self.threshold(level)).shape
    }

    fn threshold(&self, level: usize) -> usize {
        self.limit.saturating_sub(level) + self.margin
    }

    pub(super) fn join_model(&mut self, width: usize, level: usize) -> JoinModel<'_> {
        self.model.extend_to(level);
        let filter = self.model.filter(width, level, self.threshold(level));
        JoinModel::new(&self.model, width, level, filter, self.is_coset)
    }

    /// The cheapest way for a level, when rows have been combined up to `by_rows` − 1 at a time.
    pub(super) fn level_cost(&mut self, width: usize, level: usize, by_rows: usize) -> (Way, f64) {
        let mut best = self.pivot_level_cost(level, by_rows);
        let is_forced = self.forced.joins;
        if (best.1 < 4.0 * LEVEL_SETUP && !is_forced) || level == 0 || self.forced.no_joins {
            return best;
        }
        if self.model.subsets(width, level) < HOPELESS * HOPELESS {
            let joins = self.join_model(width, level);
            let cost = LEVEL_SETUP + joins.setup() + staircase(&joins).1;
            if cost < best.1 || is_forced {
                best = (Way::Joins, cost);
            }
        }
        best
    }

    /// The same among the ways that look at the pivots alone.
    pub(super) fn pivot_level_cost(&mut self, level: usize, by_rows: usize) -> (Way, f64) {
        self.model.extend_to(level);
        let rows: f64 = (by_rows..=level).map(|level| self.rows_cost(level)).sum();
        let ranks = if by_rows == level && rows >= 4.0 * LEVEL_SETUP {
            self.ranks_cost(level)
        } else {
            f64::INFINITY
        };
        if ranks < rows { (Way::Ranks, ranks) } else { (Way::Rows, rows) }
    }

    pub(super) fn has_rank_tests(&self) -> bool {
        self.minimal_words_suffice && !self.classic && self.model.field.q > 2 && self.model.is_linear()
    }

    pub(super) fn rows_cost(&self, level: usize) -> f64 {
        let model = &self.model;
        let multiples = if self.is_coset { 1 } else { model.scalars.q - 1 };
        let per_word = if model.field.q == 2 {
            0.6 + 0.45 * model.field.stride(model.n) as f64
        } else if !model.is_linear() {
            6.0 + 1.4 * model.row_addition()
        } else {
            1.4 * model.row_addition()
        };
        60.0 + model.subsets(model.k, level) / multiples as f64
            * (per_word + 12.0 * level as f64 / model.k as f64)
    }

    /// Infinite where rank tests do not apply.
    pub(super) fn ranks_cost(&self, level: usize) -> f64 {
        let model = &self.model;
        let rows = level + usize::from(self.is_coset);
        if !self.has_rank_tests() || rows < 2 || level > model.k {
            return f64::INFINITY;
        }
        // Columns are passed over only while the word can stay within the limit.
        let reach = (model.n - model.k).min((self.limit + rows).saturating_sub(level + 2)).max(rows - 2);
        let nodes = (ln_binomial(model.k, level) + ln_binomial(reach + 1, rows - 2)).exp();
        nodes * (40.0 + 4.5 * (model.n - model.k + rows) as f64)
    }
}

/// The cheapest of a few straight staircases, as `steps[0] = width ≥ … ≥ steps[level + 1] = 0`.
fn staircase(joins: &JoinModel) -> (Vec<usize>, f64) {
    let mut best = straight_staircase(joins, USUAL_SLOPE);
    for slopes in [GENTLER_SLOPES, STEEPER_SLOPES] {
        let cost_before = best.1;
        for slope in slopes {
            let next = straight_staircase(joins, slope);
            if next.1 >= best.1 {
                break;
            }
            best = next;
        }
        if best.1 < cost_before {
            break;
        }
    }
    best
}

fn straight_staircase(joins: &JoinModel, slope: f64) -> (Vec<usize>, f64) {
    let width = joins.width;
    let level = joins.level;
    let step = |index: usize| {
        let fall = slope * (index as f64 / (level + 1) as f64 - 0.5);
        ((0.5 - fall).clamp(0.0, 1.0) * width as f64).round() as usize
    };
    let steps: Vec<usize> = [width].into_iter().chain((1..=level).map(step)).chain([0]).collect();
    let join_cost = |size: usize| joins.cost(size, steps[size], steps[size + 1]);
    // Half of the joins give the cost, unless rounding has tilted a staircase whose steps are narrow. Then all
    // the work may be in the other half.
    let is_tilted = steps.iter().zip(steps.iter().rev()).any(|(high, low)| high + low != width);
    let cost = if is_tilted && 4 * level > width {
        (0..=level).map(join_cost).sum()
    } else {
        (0..=level / 2).map(|size| if 2 * size == level { 1.0 } else { 2.0 } * join_cost(size)).sum()
    };
    (steps, cost)
}

/// Moves single steps while that lowers the cost.
fn polish(joins: &JoinModel, steps: &mut [usize]) {
    for _ in 0..8 {
        let before = steps.to_vec();
        for index in 1..steps.len() - 1 {
            let above = steps[index - 1];
            let below = steps[index + 1];
            let cost = |step: usize| joins.cost(index - 1, above, step) + joins.cost(index, step, below);
            let moves = [0, -1, 1, -2, 2, -5, 5, -16, 16]
                .map(|by| steps[index].saturating_add_signed(by).clamp(below, above));
            let priced = moves.map(|step| (cost(step), step));
            steps[index] = priced.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).expect("moves").1;
        }
        if before == steps {
            return;
        }
    }
}
