//! The automorphisms that the search of one summand uses. They are looked for only once that would pay.

use super::tanner::WORTH;
use super::{Automorphism, Graph, Orbits, Part, Piece};
use crate::code::{Checks, Kind, Symbols};
use crate::pulse::{Flow, Pulse};

/// A search of the graph that ran out of time is repeated with this many times as much.
const RETRY_RATIO: f64 = 8.0;
/// In nanoseconds.
const LONGEST_GRAPH_SEARCH: f64 = 1e9;
/// With orbits this long on average, the checks are taken to lack no redundant row.
const LONG_ORBIT: usize = 8;

pub(crate) struct Group<'a> {
    pub generators: Vec<Automorphism>,
    pub orbits: Orbits,
    /// Where more are looked for.
    owner: Option<Owner<'a>>,
    are_shifts_tried: bool,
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
            owner: None,
            are_shifts_tried: false,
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
        let all = std::mem::take(&mut self.generators);
        self.add(all);
    }

    /// Looks for automorphisms if a search of this `cost` repays that. Returns whether it found any.
    pub fn grow(&mut self, cost: f64, pulse: &mut Pulse) -> Flow<bool> {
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
        Ok(self.try_shifts(part, cost, pulse)? || has_grown)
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
        let mut found = Automorphism::detect(part.code(), part.symbols(), pulse)?;
        // Dropping columns can spoil the layout of a shift, as it can also reveal one.
        if part.whole.kind == Kind::Linear && part.length() < whole.n() && is_worth_it(whole) {
            found.extend(restricted(&Automorphism::detect(whole, Symbols::Single, pulse)?, part));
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
