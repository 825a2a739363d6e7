//! Tries ways to set out a search on a light one, and keeps the quickest. Each way is right.
//!
//! A subgroup may beat its group, since the rule of halves can break a tie only between distinct orbits.

use std::sync::Arc;

use super::growth::Growth;
use super::points::Points;
use super::search::{Aim, Graph, Search};
use super::splitting::Outline;
use crate::options::Rules;
use crate::polling::{Flow, Poller};
use crate::rng::Rng;
use crate::run::Runner;
use crate::structure::{Automorphism, subgroups};
use crate::tuning::searches::trials::{ORDERS, RETRIAL_RATIO, SUBGROUPS};

#[derive(Default)]
pub(super) struct Trials {
    /// The generators of the whole group.
    group: Vec<Automorphism>,
    /// Those and the order of the quickest way so far.
    pub generators: Vec<Automorphism>,
    pub order: u64,
    /// What the last trials were given.
    budget: f64,
}

/// What the finished searches of a code pass on to the trials: the Tanner graph, its points, the measured
/// growth of the cost with the weight, and the greatest weight that has been searched.
pub(super) struct History<'a, 'g> {
    pub graph: Graph<'a>,
    pub points: Arc<Points>,
    pub growth: &'g Growth,
    pub searched: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Outcome {
    pub spent: f64,
    /// The cost of the quickest way, over that of the way before.
    pub ratio: f64,
}

impl Trials {
    /// Returns whether the group is new.
    pub fn adopt(&mut self, group: &[Automorphism]) -> bool {
        let is_new = group != self.group;
        if is_new {
            *self = Trials { group: group.to_vec(), generators: group.to_vec(), order: 0, budget: 0.0 };
        }
        is_new
    }

    /// Takes one of the ways that trials compare.
    pub fn pick(&mut self, rng: &mut Rng, points: &Points, poller: &mut Poller) -> Flow {
        let mut found = subgroups(&self.group, points.numbering.symbols, &points.numbering.field, poller)?;
        found.push(self.group.clone());
        self.generators = found.swap_remove(rng.below(2 * found.len()).min(found.len() - 1));
        self.order = rng.next() % ORDERS;
        Ok(())
    }

    /// `None` if the `budget` is too small to tell anything new.
    pub fn run(&mut self, history: History, budget: f64, runner: &mut Runner) -> Flow<Option<Outcome>> {
        let History { graph, points, growth, searched } = history;
        let numbering = &points.numbering;
        // No word holds exactly half of a triple.
        let has_ties = numbering.field.q == 2
            && graph.checks.trivial.iter().any(|word| word.len() != 3)
            && !graph.without.has(Rules::HALVES);
        let orders = if self.group.is_empty() { 2 } else { ORDERS };
        let is_affordable =
            |&weight: &usize| (orders as usize + SUBGROUPS) as f64 * growth.cost_at(weight) < budget;
        let weight = (1..=searched)
            .rev()
            .find(is_affordable)
            .filter(|&weight| growth.cost_at(weight) > 1.5 * growth.setup());
        let Some(weight) = weight.filter(|_| budget > RETRIAL_RATIO * self.budget) else { return Ok(None) };
        self.budget = budget;

        let mut groups = vec![self.group.clone()];
        if has_ties {
            let found = subgroups(&self.group, numbering.symbols, &numbering.field, &mut runner.poller())?;
            groups.extend(found.into_iter().take(SUBGROUPS));
        }
        let mut spent = 0.0;
        let mut cost_of = |generators: &[Automorphism], order: u64| -> Flow<f64> {
            let cost = growth.cost_at(weight);
            let outline = Outline { aim: Aim::Lightest, weight, generators, order, cost };
            let mut search = Search::new(graph, points.clone(), outline, &mut runner.poller())?;
            let cost = search.run_alone(cost, searched, runner.lightest(), runner)?.max(1.0);
            spent += cost + growth.setup();
            Ok(cost)
        };
        let before = cost_of(&self.generators, self.order)?;
        let mut least = before;
        let first_order = self.order;
        for generators in groups {
            if generators != self.generators
                && let cost = cost_of(&generators, first_order)?
                && cost < least
            {
                least = cost;
                self.generators = generators;
            }
        }
        for order in (0..orders).filter(|&order| order != first_order) {
            let cost = cost_of(&self.generators, order)?;
            if cost < least {
                least = cost;
                self.order = order;
            }
        }
        Ok(Some(Outcome { spent, ratio: least / before }))
    }
}
