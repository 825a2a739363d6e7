//! The automorphisms that the search of one summand uses. They are looked for only once that would pay.

use super::{Automorphism, Orbits, Summand};
use crate::code::Basis;
use crate::pulse::{Flow, Pulse};

/// Symmetry is looked for once the search would take this many times as long as looking.
const DETECTION_RATIO: f64 = 10.0;

/// Where a summand comes from.
#[derive(Clone, Copy)]
pub(crate) struct Origin<'a> {
    pub whole: &'a Basis,
    pub summand: &'a Summand,
}

pub(crate) struct Group<'a> {
    pub generators: Vec<Automorphism>,
    pub orbits: Orbits,
    /// Until automorphisms have been looked for.
    unexamined: Option<Origin<'a>>,
    /// The orbits of words must be walked, so that only one generator is kept.
    is_cyclic: bool,
}

impl<'a> Group<'a> {
    /// It stays trivial.
    pub fn trivial(n: usize) -> Group<'a> {
        Group { generators: Vec::new(), orbits: Orbits::trivial(n), unexamined: None, is_cyclic: false }
    }

    /// `given` are automorphisms of the whole code.
    pub fn of_summand(origin: Origin<'a>, given: &[Automorphism]) -> Group<'a> {
        let mut group =
            Group { unexamined: Some(origin), ..Group::trivial(origin.summand.coordinates.len()) };
        group.add(restricted(given, origin.summand));
        group
    }

    pub fn keep_cyclic(&mut self) {
        self.is_cyclic = true;
        let all = std::mem::take(&mut self.generators);
        self.add(all);
    }

    /// Looks for automorphisms of the summand's `code` if a search of this `cost` repays that. Returns whether it
    /// found any.
    pub fn grow(&mut self, code: &Basis, cost: f64, pulse: &mut Pulse) -> Flow<bool> {
        let is_worth_it = |code| cost > DETECTION_RATIO * Automorphism::detection_cost(code);
        let Some(Origin { whole, summand }) = self.unexamined.take_if(|_| is_worth_it(code)) else {
            return Ok(false);
        };
        let mut found = Automorphism::detect(code, pulse)?;
        // Dropping columns can spoil the layout of a shift, as it can also reveal one.
        if code.n() < whole.n() && is_worth_it(whole) {
            found.extend(restricted(&Automorphism::detect(whole, pulse)?, summand));
        }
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

fn restricted(automorphisms: &[Automorphism], summand: &Summand) -> Vec<Automorphism> {
    automorphisms.iter().filter_map(|automorphism| automorphism.restrict(&summand.coordinates)).collect()
}
