//! Follows the paths of a trellis backwards from the zero state. Paths with the same state and weight are taken together.
//!
//! Invariant: each path within the limit that a table does not rule out is among those that are followed.

use std::rc::Rc;

use super::sections::{State, Trellis};
use super::table::Table;
use crate::polling::{Flow, Halt, Poller};
use crate::tuning::trellis::PER_PATH;
use crate::{BigUint, memory};

/// A count that is quick below 2^128, and exact past it.
#[derive(Clone, Default)]
struct Number {
    low: u128,
    carries: BigUint,
}

impl Number {
    fn add(&mut self, other: &Number) {
        let has_carry;
        (self.low, has_carry) = self.low.overflowing_add(other.low);
        if has_carry || other.carries.bits() > 0 {
            self.carries += &other.carries + u8::from(has_carry);
        }
    }
}

/// The nonzero symbols of one path, from the first on.
struct Trail {
    symbol: usize,
    value: usize,
    rest: Option<Rc<Trail>>,
}

impl Drop for Trail {
    /// A recursion along a heavy word would overflow the stack.
    fn drop(&mut self) {
        let mut rest = self.rest.take();
        while let Some(mut trail) = rest.and_then(Rc::into_inner) {
            rest = trail.rest.take();
        }
    }
}

/// The paths from one state to the end that have one weight.
#[derive(Clone)]
struct Bundle {
    state: State,
    weight: usize,
    number: Number,
    /// One of them, unless they are only counted.
    trail: Option<Rc<Trail>>,
}

pub(super) struct Paths {
    pub cut: usize,
    keeps_trails: bool,
    bundles: Vec<Bundle>,
    /// The most bundles that the memory holds.
    most: usize,
}

impl Paths {
    /// The words that are zero from this `cut` on.
    pub fn ending_at(cut: usize, keeps_trails: bool, memory: usize) -> Paths {
        let zero =
            Bundle { state: 0, weight: 0, number: Number { low: 1, ..Number::default() }, trail: None };
        Paths {
            cut,
            keeps_trails,
            bundles: vec![zero],
            most: (memory / (4 * size_of::<Bundle>())).max(1 << 16),
        }
    }

    pub fn bundles(&self) -> usize {
        self.bundles.len()
    }

    /// Goes back to an earlier `cut`, with the paths up to the weight `limit`.
    pub fn go_back(&mut self, trellis: &Trellis, cut: usize, limit: usize, poller: &mut Poller) -> Flow {
        while self.cut > cut {
            let symbol = trellis.sections[self.cut - 1].symbol;
            let mut earlier = Vec::new();
            for bundle in &self.bundles {
                poller.add_work(PER_PATH as usize + 4 * trellis.values())?;
                memory::reserve(&mut earlier, trellis.values())?;
                for (value, state) in trellis.predecessors(self.cut, bundle.state) {
                    let mut longer =
                        Bundle { state, weight: bundle.weight + usize::from(value > 0), ..bundle.clone() };
                    if value > 0 && self.keeps_trails {
                        longer.trail = Some(Rc::new(Trail { symbol, value, rest: longer.trail }));
                    }
                    earlier.extend((longer.weight <= limit).then_some(longer));
                }
                if earlier.len() > self.most {
                    return Err(Halt::OutOfMemory);
                }
            }
            earlier.sort_unstable_by_key(|bundle| (bundle.state, bundle.weight));
            earlier.dedup_by(|later, kept| {
                let is_same = (later.state, later.weight) == (kept.state, kept.weight);
                is_same.then(|| kept.number.add(&later.number)).is_some()
            });
            (self.cut, self.bundles) = (self.cut - 1, earlier);
        }
        Ok(())
    }

    /// Drops the paths that the `table` of their cut shows to lie on no word within the `limit`.
    pub fn prune(&mut self, trellis: &Trellis, table: &Table, limit: usize) {
        self.bundles.retain(|bundle| bundle.weight + table.least_weight(trellis, bundle.state) <= limit);
    }

    /// Keeps a single path, once one has a nonzero symbol. That loses no weight where the tables are exact, and no word is
    /// lighter than the limit.
    pub fn keep_one(&mut self) {
        if let Some(place) = self.bundles.iter().position(|bundle| bundle.weight > 0) {
            self.bundles = vec![self.bundles.swap_remove(place)];
        }
    }

    /// The least weight of a word that ends with one of the paths and has a nonzero symbol on it, or a lower bound on that if
    /// the `table` of the cut has no more.
    pub fn least_weight(&self, trellis: &Trellis, table: &Table) -> Option<usize> {
        let nonzero = self.bundles.iter().filter(|bundle| bundle.weight > 0);
        nonzero.map(|bundle| bundle.weight + table.least_weight(trellis, bundle.state)).min()
    }

    /// At the first cut, the bundles of the words that count.
    fn words(&self, trellis: &Trellis) -> impl Iterator<Item = &Bundle> {
        self.bundles
            .iter()
            .filter(|bundle| bundle.weight > 0 && (bundle.state != 0 || trellis.observables == 0))
    }

    /// At the first cut, the number of words of each weight from 0 to `limit`.
    pub fn counts(&self, trellis: &Trellis, limit: usize) -> Vec<BigUint> {
        let mut counts = vec![BigUint::ZERO; limit + 1];
        for Bundle { weight, number, .. } in self.words(trellis) {
            counts[*weight] += (&number.carries << 128u8) + number.low;
        }
        counts
    }

    /// At the first cut, a lightest word and its weight.
    pub fn lightest_word(&self, trellis: &Trellis) -> Option<(Vec<u64>, usize)> {
        let (field, width) = (&trellis.field, trellis.symbol_width);
        let bundle = self.words(trellis).min_by_key(|bundle| bundle.weight)?;
        let mut word = vec![0; field.stride(trellis.sections.len() * width)];
        for trail in std::iter::successors(bundle.trail.as_deref(), |trail| trail.rest.as_deref()) {
            for column in 0..width {
                let entry = trail.value / field.q.pow(column as u32) % field.q;
                field.set(&mut word, trail.symbol * width + column, entry as u8);
            }
        }
        Some((word, bundle.weight))
    }
}
