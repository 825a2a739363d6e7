//! The automorphisms that the search of one problem uses. They are looked for only once that would pay.
//!
//! Invariant: each generator maps the code to itself, and its trivial words too.

use super::searched::Problem;
use crate::code::{Basis, Checks, Field, Symbols};
use crate::polling::{Flow, Poller};
use crate::rng::Rng;
use crate::structure::{Automorphism, Graph, Orbits, cycles_of, hull, projective, shifts};
use crate::tuning::searches::symmetry::{
    HIDDEN_SHARE, LONG_ORBIT, LONGEST_GRAPH_SEARCH, PER_CHECKED_ENTRY, RETRY_RATIO, ROTATION_DRAWS,
};
use crate::tuning::structure::{REPAYMENT, REPAYMENT_FOR_DEPENDENT_CHECKS};

pub(crate) struct Rotation {
    pub automorphism: Automorphism,
    pub cycles: Vec<Vec<usize>>,
}

pub(crate) struct Group<'a> {
    pub generators: Vec<Automorphism>,
    pub orbits: Orbits,
    /// The columns along a cycle of some element that fixes one at most. Empty if none is known.
    pub cycle: Vec<usize>,
    /// With that cycle it generates a group that is transitive on triples. It may move a parity column too.
    pub inversion: Option<Automorphism>,
    /// It rises whenever the group grows.
    pub version: usize,
    /// Where more are looked for.
    problem: Option<&'a Problem>,
    is_construction_used: bool,
    are_shifts_tried: bool,
    /// The budget of the last look at the hull, or infinity once that is done.
    hull_budget: f64,
    is_cycle_sought: bool,
    /// The checks whose graph was searched last, and for how long. That is infinite once it is done.
    searched: Option<(&'a Checks, f64)>,
}

impl<'a> Group<'a> {
    /// It stays trivial.
    pub fn trivial(n: usize) -> Group<'a> {
        let orbits = Orbits::trivial(n);
        Group {
            generators: Vec::new(),
            orbits,
            cycle: Vec::new(),
            inversion: None,
            version: 0,
            problem: None,
            is_construction_used: false,
            are_shifts_tried: false,
            hull_budget: 0.0,
            is_cycle_sought: false,
            searched: None,
        }
    }

    /// `given` are automorphisms of the whole problem.
    pub fn of(problem: &'a Problem, given: &[Automorphism], poller: &mut Poller) -> Flow<Group<'a>> {
        let mut group = Group { problem: Some(problem), ..Group::trivial(problem.length()) };
        group.add(problem.admitted(restricted(given, problem), poller)?);
        Ok(group)
    }

    /// The group of some verified automorphisms of `problem`, with its inversion if it has one.
    pub fn generated_by(
        problem: &Problem,
        generators: &[Automorphism],
        poller: &mut Poller,
    ) -> Flow<Group<'a>> {
        let mut group = Group::trivial(problem.length());
        group.add(generators.to_vec());
        if problem.is_linear() {
            group.try_inversion(problem, problem.generators(poller)?, poller)?;
        }
        Ok(group)
    }

    /// The cyclic subgroup of a generator with few orbits. A count can walk through the images of a word under it.
    pub fn cyclic_subgroup(&self) -> Group<'a> {
        let n = self.orbits.labels.len();
        let counted = self.generators.iter().filter_map(|one| Some((regular_orbits(n, one)?, one)));
        let mut cyclic = Group::trivial(n);
        cyclic.add(Vec::from_iter(
            counted.min_by_key(|(orbits, _)| *orbits).map(|(_, generator)| generator.clone()),
        ));
        cyclic
    }

    /// Looks for automorphisms if a search of this `cost` on some `threads` repays that.
    pub fn grow(&mut self, cost: f64, threads: usize, poller: &mut Poller) -> Flow {
        let Some(problem) = self.problem else { return Ok(()) };
        self.use_construction(problem, cost, poller)?;
        if let Some(checks) = problem.sparse_checks(cost, poller)? {
            self.search_graph(problem, checks, cost, poller)?;
            if self.orbits.longest() >= LONG_ORBIT {
                return problem.complete_checks(cost, poller);
            }
            // Checks with several dependencies come from a construction, which is likely to have symmetry.
            let is_constructed = checks.rows.rows() > problem.columns() - problem.dimension + 1;
            let repayment = if is_constructed { REPAYMENT_FOR_DEPENDENT_CHECKS } else { REPAYMENT };
            if let Some(checks) = problem.lightest_checks(cost / repayment, poller)? {
                self.search_graph(problem, checks, cost, poller)?;
            }
        }
        let Some(code) = problem.known_generators() else { return Ok(()) };
        self.try_shifts(problem, code, cost, poller)?;
        if problem.is_linear() && self.are_shifts_tried {
            self.try_hull(problem, code, HIDDEN_SHARE * cost / threads as f64, poller)?;
            self.try_inversion(problem, code, poller)?;
        }
        Ok(())
    }

    /// An element whose longest cycles are long and hold nearly all symbols, and those cycles.
    pub fn rotation(&self, field: &Field) -> Option<Rotation> {
        let n = self.orbits.labels.len();
        let mut rng = Rng::new(0);
        let mut element = self.generators.first()?.clone();
        let mut best: Option<Rotation> = None;
        for round in 0..if self.generators.len() > 1 { ROTATION_DRAWS } else { 1 } {
            let width = element.images.len() / n;
            let mut cycles =
                cycles_of(&Vec::from_iter(element.images.iter().step_by(width).map(|image| image / width)));
            let longest = cycles.iter().map(Vec::len).max()?;
            cycles.retain(|cycle| cycle.len() == longest);
            let is_better = best.as_ref().map_or(1, |best| best.cycles[0].len()) < longest;
            if is_better && 16 * longest * cycles.len() >= 15 * n {
                best = Some(Rotation { automorphism: element.clone(), cycles });
            }
            element = match self.generators.get(round + 1) {
                Some(generator) => generator.clone(),
                None => element.then(&self.generators[rng.below(self.generators.len())], field),
            };
        }
        best
    }

    /// Adds the shifts of a code that was built from polynomials.
    fn use_construction(&mut self, problem: &Problem, cost: f64, poller: &mut Poller) -> Flow {
        let shifts = problem.origin.as_ref().and_then(|code| code.provenance.as_ref()?.shifts);
        let is_worth_it = !self.is_construction_used
            && cost > (problem.columns() * problem.dimension) as f64 * PER_CHECKED_ENTRY;
        if let Some(shifts) = shifts.filter(|_| is_worth_it) {
            self.is_construction_used = true;
            let candidates = restricted(&Automorphism::of_shifts(shifts, problem.embedding.length), problem);
            problem.verified(candidates, poller).map(|found| self.add(found))?;
        }
        Ok(())
    }

    fn try_hull(&mut self, problem: &Problem, code: &Basis, budget: f64, poller: &mut Poller) -> Flow {
        let least = hull::usual_cost(code).max(RETRY_RATIO * self.hull_budget);
        let budget = budget.min(LONGEST_GRAPH_SEARCH);
        if self.orbits.longest() >= LONG_ORBIT || budget <= least {
            return Ok(());
        }
        self.hull_budget = budget;
        let Some(rows) = hull::invariant_words(code, budget, poller)? else { return Ok(()) };
        self.hull_budget = f64::INFINITY;
        let words = Checks::without_trivial_words(rows);
        // A graph without symmetry is soon done, so only one that has some uses this up.
        let (candidates, _) = Graph::new(&words, 1, poller)?.automorphisms(REPAYMENT * budget, poller)?;
        let mut found = Vec::new();
        for images in candidates {
            found.extend(Automorphism::from_permutation(code, &images, poller)?);
        }
        problem.admitted(found, poller).map(|found| self.add(found))
    }

    /// Looks once for a long cycle, and for the inversion that goes with it.
    fn try_inversion(&mut self, problem: &Problem, code: &Basis, poller: &mut Poller) -> Flow {
        let n = problem.length();
        if self.is_cycle_sought || self.orbits.longest() + 1 < n || self.generators.is_empty() {
            return Ok(());
        }
        self.is_cycle_sought = true;
        let mut rng = Rng::new(0);
        let mut images = self.generators[0].images.clone();
        for _ in 0..if self.generators.len() > 1 { (4 * n).min(4096) } else { 1 } {
            poller.add_work(20 * n)?;
            if let Some(cycle) = cycles_of(&images).into_iter().find(|cycle| cycle.len() + 1 >= n) {
                let found = Vec::from_iter(projective::inversion(code, &cycle, poller)?);
                self.inversion = match problem.observables {
                    // The map moves a parity column, so a word that counts could have a trivial image.
                    Some(_) if cycle.len() == n => None,
                    _ => problem.admitted(found, poller)?.pop(),
                };
                self.version += usize::from(self.inversion.is_some());
                self.cycle = cycle;
                break;
            }
            let next = &self.generators[rng.below(self.generators.len())].images;
            images.iter_mut().for_each(|image| *image = next[*image]);
        }
        self.add(self.inversion.iter().filter(|inversion| inversion.images.len() == n).cloned().collect());
        Ok(())
    }

    fn search_graph(
        &mut self,
        problem: &Problem,
        checks: &'a Checks,
        cost: f64,
        poller: &mut Poller,
    ) -> Flow {
        let symbols = problem.symbols();
        let budget = cost / REPAYMENT;
        let earlier = self.searched.filter(|(searched, _)| std::ptr::eq(*searched, checks));
        if budget <= earlier.map_or(Graph::usual_cost(checks), |(_, budget)| RETRY_RATIO * budget) {
            return Ok(());
        }
        // Some graphs would take for ever, and their searches then take long enough to ask again.
        let budget =
            budget.min(earlier.map_or(100.0 * Graph::usual_cost(checks), |(_, budget)| RETRY_RATIO * budget));
        let (found, is_complete) =
            Graph::new(checks, symbols.width(), poller)?.automorphisms(budget, poller)?;
        let is_done = is_complete || budget > LONGEST_GRAPH_SEARCH;
        self.searched = Some((checks, if is_done { f64::INFINITY } else { budget }));
        let found = found.into_iter().map(|images| Automorphism::unchecked(images).of_symbols(symbols));
        let found = found.filter(|found| !self.generators.contains(found)).collect();
        // The graph shows the checks and some trivial words, but not the observables.
        self.add(if problem.is_determined_by(checks) { found } else { problem.admitted(found, poller)? });
        Ok(())
    }

    fn try_shifts(&mut self, problem: &Problem, code: &Basis, cost: f64, poller: &mut Poller) -> Flow {
        let is_worth_it = |code| cost > REPAYMENT * Automorphism::detection_cost(code);
        if self.are_shifts_tried || !is_worth_it(code) {
            return Ok(());
        }
        self.are_shifts_tried = true;
        let mut found = shifts::detect(code, problem.symbols(), poller)?;
        // Dropping columns can spoil the layout of a shift, as it can also reveal one.
        if let Some(whole) = problem.parent.as_deref().filter(|whole| is_worth_it(whole)) {
            found.extend(restricted(&shifts::detect(whole, Symbols::Single, poller)?, problem));
        }
        problem.admitted(found, poller).map(|found| self.add(found))
    }

    /// The automorphisms have been checked.
    pub fn add(&mut self, mut more: Vec<Automorphism>) {
        more.retain(|new| !self.generators.contains(new));
        if !more.is_empty() {
            self.generators.extend(more);
            self.orbits = Orbits::of(self.orbits.labels.len(), &self.generators);
            self.version += 1;
        }
    }
}

/// The number of orbits of an automorphism whose order is its longest cycle.
fn regular_orbits(n: usize, automorphism: &Automorphism) -> Option<usize> {
    let orbits = Orbits::of(n, std::slice::from_ref(automorphism));
    let is_regular = orbits.classes.iter().all(|(size, _)| orbits.longest().is_multiple_of(*size));
    is_regular.then(|| orbits.count())
}

fn restricted(automorphisms: &[Automorphism], problem: &Problem) -> Vec<Automorphism> {
    let restrict =
        |whole: &Automorphism| Some(whole.restrict(&problem.coordinates)?.of_symbols(problem.symbols()));
    automorphisms.iter().filter_map(restrict).collect()
}
