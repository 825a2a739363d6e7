//! The automorphisms that the search of one summand uses. They are looked for only once that would pay.

use super::{Automorphism, Orbits, Part};
use crate::code::{Kind, Symbols};
use crate::pulse::{Flow, Pulse};

/// Symmetry is looked for once the search would take this many times as long as looking.
const DETECTION_RATIO: f64 = 10.0;

pub(crate) struct Group<'a> {
    pub generators: Vec<Automorphism>,
    pub orbits: Orbits,
    /// Until automorphisms have been looked for.
    unexamined: Option<&'a Part<'a>>,
    /// The orbits of words must be walked, so that only one generator is kept.
    is_cyclic: bool,
}

impl<'a> Group<'a> {
    /// It stays trivial.
    pub fn trivial(n: usize) -> Group<'a> {
        Group { generators: Vec::new(), orbits: Orbits::trivial(n), unexamined: None, is_cyclic: false }
    }

    /// `given` are automorphisms of the whole code.
    pub fn of(part: &'a Part, given: &[Automorphism], pulse: &mut Pulse) -> Flow<Group<'a>> {
        let mut group = Group { unexamined: Some(part), ..Group::trivial(part.length()) };
        group.add(part.admit(restricted(given, part), pulse)?);
        Ok(group)
    }

    pub fn keep_cyclic(&mut self) {
        self.is_cyclic = true;
        let all = std::mem::take(&mut self.generators);
        self.add(all);
    }

    /// Looks for automorphisms if a search of this `cost` repays that. Returns whether it found any.
    pub fn grow(&mut self, cost: f64, pulse: &mut Pulse) -> Flow<bool> {
        let is_worth_it = |code| cost > DETECTION_RATIO * Automorphism::detection_cost(code);
        let Some(part) = self.unexamined.take_if(|part| is_worth_it(part.code())) else { return Ok(false) };
        let whole = &part.whole.basis;
        let mut found = Automorphism::detect(part.code(), part.symbols(), pulse)?;
        // Dropping columns can spoil the layout of a shift, as it can also reveal one.
        if part.whole.kind == Kind::Linear && part.length() < whole.n() && is_worth_it(whole) {
            found.extend(restricted(&Automorphism::detect(whole, Symbols::Single, pulse)?, part));
        }
        let found = part.admit(found, pulse)?;
        let has_grown = !found.is_empty();
        self.add(found);
        Ok(has_grown)
    }

    fn add(&mut self, more: Vec<Automorphism>) {
        if more.is_empty() {
            return;
        }
        let n = self.orbits.labels.len();
        self.generators.extend(more);
        if self.is_cyclic {
            let counted = self.generators.drain(..).filter_map(|one| Some((regular_orbits(n, &one)?, one)));
            let best = counted.min_by_key(|(orbits, _)| *orbits);
            self.generators.extend(best.map(|(_, generator)| generator));
        }
        self.orbits = Orbits::of(n, &self.generators);
    }
}

/// The number of orbits of an automorphism whose order is its longest cycle.
fn regular_orbits(n: usize, automorphism: &Automorphism) -> Option<usize> {
    let orbits = Orbits::of(n, std::slice::from_ref(automorphism));
    let is_regular = orbits.classes.iter().all(|(size, _)| orbits.longest().is_multiple_of(*size));
    is_regular.then(|| orbits.classes.iter().map(|(_, count)| count).sum())
}

fn restricted(automorphisms: &[Automorphism], part: &Part) -> Vec<Automorphism> {
    let restrict = |whole: &Automorphism| Some(whole.restrict(&part.coordinates)?.of_symbols(part.symbols()));
    automorphisms.iter().filter_map(restrict).collect()
}
