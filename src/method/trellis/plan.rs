//! Keeps the narrowest trellis that has been found for a problem, and looks for a better one.

use super::sections::Trellis;
use super::table::sweep_cost;
use crate::code::{Checks, Sparse};
use crate::polling::{Flow, Poller};
use crate::problem::Problem;
use crate::structure::OrderSearch;
use crate::tuning::Work;
use crate::tuning::trellis::LARGEST_MATRIX;

pub(super) struct Planner<'a> {
    problem: &'a Problem,
    /// The most states at a cut, of which each takes a byte.
    most_states: f64,
    /// The checks whose graph is searched. Only their identity is used.
    searched_checks: Option<&'a Checks>,
    /// Whether the search for an order may yet find one that fits.
    is_searching: bool,
    /// With the work of one pass over its tables.
    pub best: Option<(Trellis, Work)>,
    pub work: Work,
}

impl<'a> Planner<'a> {
    pub fn new(problem: &'a Problem, memory: usize) -> Planner<'a> {
        // Any other table than a binary one is made beside the table before it.
        let tables = if problem.is_binary() { 1 } else { 2 };
        let most_states = (memory / tables) as f64;
        Planner { problem, most_states, searched_checks: None, is_searching: false, best: None, work: 0.0 }
    }

    /// Whether the checks are few enough to be brought into minimal-span form.
    pub fn can_reduce_checks(&self) -> bool {
        let (problem, columns) = (self.problem, self.problem.columns());
        let checks = problem.known_checks().map_or(columns - problem.dimension, |checks| checks.rows.rows());
        let dense_entries = if problem.known_checks().is_some() { 0 } else { checks * problem.dimension };
        8 * (checks * problem.field().stride(columns)).max(dense_entries) <= LARGEST_MATRIX
    }

    /// About the least work of `improve`.
    pub fn least_work(&self) -> Work {
        let (problem, field) = (self.problem, self.problem.field());
        let checks = (problem.columns() - problem.dimension) as f64;
        let additions = if problem.known_checks().is_some() { 10.0 * checks } else { checks * checks / 2.0 };
        500.0 * problem.columns() as f64
            + additions * field.addition_cost(field.stride(problem.columns())) as f64
    }

    /// Whether a further call of `improve` can find anything.
    pub fn can_improve(&self) -> bool {
        self.work == 0.0 || self.is_searching || self.has_new_checks()
    }

    fn has_new_checks(&self) -> bool {
        self.problem.known_checks().map(std::ptr::from_ref) != self.searched_checks.map(std::ptr::from_ref)
    }

    /// Tries the order as it was given, and then looks for others for about this much `work`. It starts the `search` if need be.
    pub fn improve(
        &mut self,
        work: Work,
        search: &mut Option<Box<OrderSearch>>,
        poller: &mut Poller,
    ) -> Flow {
        let (problem, started) = (self.problem, poller.work());
        let is_first = self.work == 0.0;
        if is_first {
            problem.sparse_checks(Work::INFINITY, poller)?;
        }
        if is_first || self.has_new_checks() {
            self.searched_checks = problem.known_checks();
            let generators =
                if self.searched_checks.is_none() { problem.sparse_generators(poller)? } else { None };
            let matrix: Option<&Sparse> =
                self.searched_checks.map(|checks| &checks.rows).or(generators.as_ref());
            let started = matrix.map(|matrix| OrderSearch::new(matrix, problem.symbols().width(), poller));
            *search = started.transpose()?.flatten().map(Box::new);
        }
        if is_first {
            self.try_order(&Vec::from_iter(0..problem.length()), poller)?;
        }
        if let Some(search) = search {
            let mut is_improved = search.attempt(poller)?;
            while ((poller.work() - started) as Work) < work && !search.is_hopeless(self.most_states) {
                is_improved |= search.attempt(poller)?;
            }
            if let Some(order) = search.best_order().filter(|_| is_improved).map(<[usize]>::to_vec) {
                self.try_order(&order, poller)?;
            }
        }
        self.is_searching = search.as_ref().is_some_and(|search| !search.is_hopeless(self.most_states));
        self.work += 1.0 + (poller.work() - started) as Work;
        Ok(())
    }

    /// Keeps the trellis of this order if it is the cheapest so far. The observables cross the first cuts, so the reverse
    /// order is another trellis.
    fn try_order(&mut self, order: &[usize], poller: &mut Poller) -> Flow {
        if self.adopt(order, poller)? && self.problem.observables.is_some() {
            self.adopt(&Vec::from_iter(order.iter().rev().copied()), poller)?;
        }
        Ok(())
    }

    /// Returns whether the trellis of this very order fits in the memory.
    pub fn adopt(&mut self, order: &[usize], poller: &mut Poller) -> Flow<bool> {
        let checks = &self.problem.any_checks(poller)?.rows;
        let Some(trellis) = Trellis::new(self.problem, checks, order, self.most_states, poller)? else {
            return Ok(false);
        };
        let cost = sweep_cost(&trellis, 0..trellis.last_cut());
        if self.best.as_ref().is_none_or(|(_, least)| cost < *least) {
            self.best = Some((trellis, cost));
        }
        Ok(true)
    }
}
