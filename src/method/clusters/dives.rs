//! Dives: searches that follow only the clusters with a low price, however heavy. They lower the limit, and prove
//! nothing.
//!
//! A light word of a sparse code can mostly be built up with few checks open at any time.

use std::sync::Arc;

use super::points::Points;
use super::search::{Aim, Graph, Search};
use super::splitting::Outline;
use crate::method::finds::Finds;
use crate::method::interface::Context;
use crate::method::word_search::{Bid, Situation, WordSearch, WordSearchRegistration};
use crate::polling::Flow;
use crate::run::{Runner, Sink};
use crate::tuning::Work;
use crate::tuning::light_words::dives::*;
use crate::tuning::light_words::shares;

pub(in crate::method) const DIVES: WordSearchRegistration = WordSearchRegistration {
    name: "dives",
    may_find_any_word: false,
    start: |_| Box::new(Dives { points: None, cap: FIRST_CAP, bound: 0, last_cost: 0.0, given_up: 0 }),
};

struct Dives<'a> {
    points: Option<(Graph<'a>, Arc<Points>)>,
    /// The greatest price of a cluster in the next dive, in points.
    cap: usize,
    /// The lower bound that has been proved.
    bound: usize,
    last_cost: Work,
    /// The number of dives that ran out of work.
    given_up: u64,
}

impl<'a> WordSearch<'a> for Dives<'a> {
    fn bid(&mut self, situation: Situation, context: &Context<'a>) -> Option<Bid> {
        let checks = context.problem.known_checks().filter(|checks| checks.are_sparse())?;
        let has_no_prices = self.points.as_ref().is_some_and(|(_, points)| points.price_table.is_none());
        if has_no_prices || context.problem.offset.is_some() || self.cap > context.problem.length() {
            return None;
        }
        self.bound = situation.bound;
        let setup =
            if self.points.is_none() { POINTS_PER_ENTRY * checks.rows.nonzeros() as Work } else { 0.0 };
        let least_work = setup + Graph::of(checks, context).setup() + COST_RATIO * self.last_cost;
        Some(Bid { share: shares::UNLIKELY, least_work })
    }

    fn run(
        &mut self,
        work: Work,
        finds: &Finds,
        context: &mut Context<'a>,
        runner: &mut Runner,
    ) -> Flow<Work> {
        let checks = context.problem.known_checks().expect("there was a bid");
        let graph = Graph::of(checks, context);
        let mut setup = graph.setup();
        let points = match self.points.take().filter(|(known, _)| std::ptr::eq(known.checks, checks)) {
            Some((_, points)) => points,
            None => {
                setup += POINTS_PER_ENTRY * checks.rows.nonzeros() as Work;
                graph.points(&mut runner.poller())?
            }
        };
        self.points = Some((graph, points.clone()));
        if points.price_table.is_none() {
            return Ok(setup);
        }
        // A chain of cheap columns would go on for ever.
        let weight = finds.limit().min((self.bound * 3 / 2).max(WEIGHT_PER_CAP * self.cap) + 4);
        let aim = Aim::Dive { cap: self.cap, budget: work as u64 };
        let outline =
            Outline { aim, weight, generators: &context.group.generators, order: self.given_up, cost: work };
        let mut search = Search::new(graph, points, outline, &mut runner.poller())?;
        search.run_alone(work, runner.monitor.status.level, finds, runner)?;
        self.last_cost = search.work() as Work;
        self.given_up += u64::from(search.is_given_up(0));
        self.cap += usize::from(!search.is_given_up(0));
        Ok(setup + self.last_cost)
    }
}
