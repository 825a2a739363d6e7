//! Tells a caller who asks which methods were weighed, what they forecast, and how much work they took.

use super::candidate::Candidate;
use super::state::Scheduler;
use crate::run::Runner;
use crate::tuning::Work;

const MOST_LATER_STEPS: usize = 12;

/// Work as the seconds that one thread of the model's processor takes for it.
fn seconds(work: Work) -> String {
    match work * 1e-9 {
        seconds if seconds >= 1e5 || seconds < 1e-4 && seconds > 0.0 => format!("{seconds:.1e} s"),
        seconds if seconds >= 10.0 || seconds == 0.0 => format!("{seconds:.0} s"),
        seconds => format!("{seconds:.4} s"),
    }
}

impl Scheduler<'_> {
    /// Says so if the group has grown, or if another method now leads.
    pub(super) fn explain_round(&mut self, leader: usize, runner: &mut Runner) {
        let group = &self.context.group;
        if std::mem::replace(&mut self.explained_group, group.version) != group.version {
            let (generators, orbits) = (group.generators.len(), group.orbits.count());
            runner
                .explain(|| format!("  automorphisms known: {generators}; orbits of coordinates: {orbits}"));
        }
        if self.leader != Some(leader) {
            let limit = self.context.limit(runner);
            let forecast = |candidate: &Candidate| {
                Some(format!("{} {}", candidate.entry.name, seconds(candidate.total()?)))
            };
            runner.explain(|| {
                let forecasts = Vec::from_iter(self.candidates.iter().filter_map(forecast)).join(", ");
                format!(
                    "  forecasts up to weight {limit}: {forecasts}; chosen: {}",
                    self.candidates[leader].entry.name
                )
            });
        }
    }

    pub(super) fn explain_step(&self, index: usize, runner: &mut Runner) {
        let Candidate { entry, was_interrupted, overrun, .. } = self.candidates[index];
        if was_interrupted {
            runner.explain(|| {
                format!(
                    "  {}: a step was interrupted, and the forecast is now taken {overrun:.0} times",
                    entry.name
                )
            });
        }
    }

    /// Sums up the work of each method and search.
    pub fn explain_work(&mut self, runner: &mut Runner) {
        if !runner.monitor.wants_explanation() {
            return;
        }
        let limit = self.context.limit(runner);
        for candidate in &mut self.candidates {
            let name = candidate.entry.name;
            let forecast = candidate
                .last_total
                .map_or("no forecast".into(), |total| format!("last forecast {}", seconds(total)));
            let (steps, bound) = (candidate.steps, candidate.bound);
            let work = format!(
                "work {} (counted by its loops: {})",
                seconds(candidate.spent()),
                seconds(candidate.counted)
            );
            runner.explain(|| format!("  {name}: {forecast}; {steps} steps; {work}; bound {bound}"));
            for (weight, work) in candidate.method.later_steps(limit).into_iter().take(MOST_LATER_STEPS) {
                runner.explain(|| {
                    format!("    forecast of the step to bound {}: {}", weight + 1, seconds(work))
                });
            }
        }
        for (name, work, words) in self.light_words.summary() {
            runner.explain(|| {
                format!("  {name}, in search of light words: work {}; yield {words:.2}", seconds(work))
            });
        }
    }
}
