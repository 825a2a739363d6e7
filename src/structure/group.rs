//! The automorphisms that the search of one summand uses. They are looked for only once that would pay.

use super::tanner::WORTH;
use super::{Automorphism, Graph, Orbits, Part, Piece, cycles_of, hull, projective, shifts};
use crate::code::{Checks, Field, Kind, Sparse, Symbols};
use crate::pulse::{Flow, Pulse};
use crate::rng::Rng;

/// A search of the graph that ran out of time is repeated with this many times as much.
const RETRY_RATIO: f64 = 8.0;
/// In nanoseconds.
const LONGEST_GRAPH_SEARCH: f64 = 1e9;
/// With orbits this long on average, the checks are taken to lack no redundant row.
const LONG_ORBIT: usize = 8;
/// Most codes have no hidden symmetry, so the search for it gets only this share of the time.
const HIDDEN_SHARE: f64 = 0.007;
const ROTATION_DRAWS: usize = 48;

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
    /// Where more are looked for.
    owner: Option<Owner<'a>>,
    are_shifts_tried: bool,
    /// The budget of the last look at the hull, or infinity once that is done.
    hull_budget: f64,
    is_cycle_sought: bool,
    /// The checks whose graph was searched last, and for how long. That is infinite once it is done.
    searched: Option<(&'a Checks, f64)>,
    /// The orbits of words must be walked, so that only one generator is kept.
    is_cyclic: bool,
}

#[derive(Clone, Copy)]
enum Owner<'a> {
    Part(&'a Part<'a>),
    Piece(&'a Piece),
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
            owner: None,
            are_shifts_tried: false,
            hull_budget: 0.0,
            is_cycle_sought: false,
            searched: None,
            is_cyclic: false,
        }
    }

    /// `given` are automorphisms of the whole code.
    pub fn of(part: &'a Part, given: &[Automorphism], pulse: &mut Pulse) -> Flow<Group<'a>> {
        let mut group = Group { owner: Some(Owner::Part(part)), ..Group::trivial(part.length()) };
        group.add(part.admit(restricted(given, part), pulse)?);
        Ok(group)
    }

    /// `given` are permutations that preserve the whole code.
    pub fn of_piece(piece: &'a Piece, given: &[Vec<usize>]) -> Group<'a> {
        let length = piece.checks.rows.columns / piece.symbols().width();
        let mut group = Group { owner: Some(Owner::Piece(piece)), ..Group::trivial(length) };
        group.add(given.iter().filter_map(|images| piece.restricted(images)).collect());
        group
    }

    pub fn keep_cyclic(&mut self) {
        self.is_cyclic = true;
        self.inversion = None;
        let all = std::mem::take(&mut self.generators);
        self.add(all);
    }

    /// Looks for automorphisms if a search of this `cost` on some `threads` repays that. Returns whether it found any.
    pub fn grow(&mut self, cost: f64, threads: usize, pulse: &mut Pulse) -> Flow<bool> {
        let part = match self.owner {
            None => return Ok(false),
            Some(Owner::Piece(piece)) => {
                let found = self.search_graph(&piece.checks, piece.symbols(), cost, pulse)?;
                return Ok(self.add(found));
            }
            Some(Owner::Part(part)) => part,
        };
        let mut has_grown = false;
        if let Some(checks) = part.sparse_checks(cost, pulse)? {
            let found = self.search_graph(checks, part.symbols(), cost, pulse)?;
            has_grown = self.add(part.admit(found, pulse)?);
            if self.orbits.longest() >= LONG_ORBIT {
                return Ok(has_grown);
            }
            if let Some(checks) = part.lightest_checks(cost / WORTH, pulse)? {
                let found = self.search_graph(checks, part.symbols(), cost, pulse)?;
                has_grown |= self.add(part.admit(found, pulse)?);
            }
        }
        has_grown |= self.try_shifts(part, cost, pulse)?;
        if !part.symbols().is_paired() && self.are_shifts_tried {
            has_grown |= self.try_hull(part, HIDDEN_SHARE * cost / threads as f64, pulse)?;
            has_grown |= self.try_inversion(part, pulse)?;
        }
        Ok(has_grown)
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

    fn try_hull(&mut self, part: &Part, budget: f64, pulse: &mut Pulse) -> Flow<bool> {
        let code = part.code();
        let least = hull::usual_cost(code).max(RETRY_RATIO * self.hull_budget);
        let budget = budget.min(LONGEST_GRAPH_SEARCH);
        if self.orbits.longest() >= LONG_ORBIT || budget <= least {
            return Ok(false);
        }
        self.hull_budget = budget;
        let Some(rows) = hull::invariant_words(code, budget, pulse)? else { return Ok(false) };
        self.hull_budget = f64::INFINITY;
        let words = Checks { rows, trivial: Sparse::empty(&code.matrix.field, code.n()) };
        // A graph without symmetry is soon done, so only one that has some uses this up.
        let (candidates, _) = Graph::new(&words, 1, pulse)?.automorphisms(WORTH * budget, pulse)?;
        let mut found = Vec::new();
        for images in candidates {
            found.extend(Automorphism::from_permutation(code, &images, pulse)?);
        }
        Ok(self.add(part.admit(found, pulse)?))
    }

    /// Looks once for a long cycle, and for the inversion that goes with it.
    fn try_inversion(&mut self, part: &Part, pulse: &mut Pulse) -> Flow<bool> {
        let n = part.length();
        if self.is_cyclic
            || self.is_cycle_sought
            || self.orbits.longest() + 1 < n
            || self.generators.is_empty()
        {
            return Ok(false);
        }
        self.is_cycle_sought = true;
        let mut rng = Rng::new(0);
        let mut images = self.generators[0].images.clone();
        for _ in 0..if self.generators.len() > 1 { (4 * n).min(4096) } else { 1 } {
            pulse.beat(20 * n)?;
            if let Some(cycle) = cycles_of(&images).into_iter().find(|cycle| cycle.len() + 1 >= n) {
                self.inversion = projective::inversion(part, &cycle, pulse)?;
                self.cycle = cycle;
                break;
            }
            let next = &self.generators[rng.below(self.generators.len())].images;
            images.iter_mut().for_each(|image| *image = next[*image]);
        }
        self.add(self.inversion.iter().filter(|inversion| inversion.images.len() == n).cloned().collect());
        Ok(self.inversion.is_some())
    }

    fn search_graph(
        &mut self,
        checks: &'a Checks,
        symbols: Symbols,
        cost: f64,
        pulse: &mut Pulse,
    ) -> Flow<Vec<Automorphism>> {
        let budget = cost / WORTH;
        let earlier = self.searched.filter(|(searched, _)| std::ptr::eq(*searched, checks));
        if budget <= earlier.map_or(Graph::usual_cost(checks), |(_, budget)| RETRY_RATIO * budget) {
            return Ok(Vec::new());
        }
        // Some graphs would take for ever, and their searches then take long enough to ask again.
        let budget =
            budget.min(earlier.map_or(100.0 * Graph::usual_cost(checks), |(_, budget)| RETRY_RATIO * budget));
        let (found, is_complete) =
            Graph::new(checks, symbols.width(), pulse)?.automorphisms(budget, pulse)?;
        let is_done = is_complete || budget > LONGEST_GRAPH_SEARCH;
        self.searched = Some((checks, if is_done { f64::INFINITY } else { budget }));
        let found = found.into_iter().map(|images| Automorphism::unchecked(images).of_symbols(symbols));
        Ok(found.filter(|found| !self.generators.contains(found)).collect())
    }

    fn try_shifts(&mut self, part: &Part, cost: f64, pulse: &mut Pulse) -> Flow<bool> {
        let is_worth_it = |code| cost > WORTH * Automorphism::detection_cost(code);
        if self.are_shifts_tried || !is_worth_it(part.code()) {
            return Ok(false);
        }
        self.are_shifts_tried = true;
        let whole = &part.whole.basis;
        let mut found = shifts::detect(part.code(), part.symbols(), pulse)?;
        // Dropping columns can spoil the layout of a shift, as it can also reveal one.
        if part.whole.kind == Kind::Linear && part.length() < whole.n() && is_worth_it(whole) {
            found.extend(restricted(&shifts::detect(whole, Symbols::Single, pulse)?, part));
        }
        Ok(self.add(part.admit(found, pulse)?))
    }

    /// Returns whether there were any.
    fn add(&mut self, more: Vec<Automorphism>) -> bool {
        if more.is_empty() {
            return false;
        }
        let n = self.orbits.labels.len();
        self.generators.extend(more);
        if self.is_cyclic {
            let counted = self.generators.drain(..).filter_map(|one| Some((regular_orbits(n, &one)?, one)));
            let best = counted.min_by_key(|(orbits, _)| *orbits);
            self.generators.extend(best.map(|(_, generator)| generator));
        }
        self.orbits = Orbits::of(n, &self.generators);
        true
    }
}

/// The number of orbits of an automorphism whose order is its longest cycle.
fn regular_orbits(n: usize, automorphism: &Automorphism) -> Option<usize> {
    let orbits = Orbits::of(n, std::slice::from_ref(automorphism));
    let is_regular = orbits.classes.iter().all(|(size, _)| orbits.longest().is_multiple_of(*size));
    is_regular.then(|| orbits.count())
}

fn restricted(automorphisms: &[Automorphism], part: &Part) -> Vec<Automorphism> {
    let restrict = |whole: &Automorphism| Some(whole.restrict(&part.coordinates)?.of_symbols(part.symbols()));
    automorphisms.iter().filter_map(restrict).collect()
}
