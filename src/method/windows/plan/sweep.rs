//! Plans a pass over every word of the code.

use super::level::unit_cost;
use super::{Planner, SweepPlan};
use crate::kernel::Shape;

impl Planner<'_> {
    /// The cheaper kind of sweep and its cost, unless the words cannot be numbered.
    pub fn sweep(&self) -> Option<(SweepPlan, f64)> {
        let model = &self.model;
        let field = &self.model.field;
        let (n, k, q) = (model.n as f64, model.k, field.q as f64);
        if k as f64 * q.log2() > 62.0 || !model.is_linear() {
            return None;
        }
        let memory = (model.resources.memory / 4) as f64;

        let shape =
            Shape { blocks: model.n.div_ceil(32), groups: model.n.div_ceil(32), planes: field.planes() };
        let words = shape.words() as f64;
        // The list stays in the first-level cache if it can, but has enough entries to fill the vectors.
        let entries = (6000.0 / words).clamp(32.0 * q.sqrt(), 2048.0).min(memory / (4.0 * words));
        let inner_rows = (entries.log(q).max(0.0) as usize).min(k);
        let inner = q.powi(inner_rows as i32);
        let per_outer = 30.0 + 2.0 * words + (inner + 8.0) * (0.04 + 1.6 * model.pair(shape));
        let setup = 2000.0 + inner * words + (k * field.degree) as f64 * n * (1.0 + field.planes() as f64);
        let mut options = vec![(false, inner_rows, per_outer, setup)];

        if field.q == 2 && k > 4 {
            let most = (memory / 4.0 / model.resources.threads() as f64).log2() as usize;
            let inner_rows = (n.log2() as usize + 2).clamp(12, 18).min(most).clamp(4, k);
            let inner = 2f64.powi(inner_rows as i32);
            let per_outer = (n * 1.2 + inner * inner_rows as f64 * 0.025) * (16.0 / model.lanes()).sqrt();
            options.push((true, inner_rows, per_outer, 3000.0 + n * k as f64));
        }
        let priced = options.into_iter().filter_map(|(transform, inner_rows, per_outer, setup)| {
            let mut plan = SweepPlan { transform, inner_rows, outer_per_unit: 1 };
            let cost = setup + plan.outer_parts(field, k, self.is_coset)? as f64 * per_outer;
            plan.outer_per_unit = (unit_cost(cost).max(1e6) / per_outer).ceil() as u64;
            Some((plan, cost))
        });
        priced.min_by(|a, b| a.1.total_cmp(&b.1))
    }
}
