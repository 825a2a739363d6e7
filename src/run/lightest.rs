//! The lightest word that any thread has found, and hence the limit: the greatest weight still worth finding.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard};

use super::{Hit, Sink};
use crate::code::Field;
use crate::pulse::{Flow, Halt, Pulse};
use crate::structure::Divisibility;

/// When a search for the lightest word may end.
#[derive(Clone, Copy, Default)]
pub(crate) struct Goal {
    /// Only words lighter than this matter, and the first one settles the question.
    pub at_least: Option<usize>,
    /// The caller's lower bound. A word of exactly this weight ends the search, and a lighter one refutes it.
    pub assumed: Option<usize>,
}

pub(crate) struct Lightest {
    pub goal: Goal,
    field: Field,
    n: usize,
    /// Written under the lock on `state`, after the witness.
    limit: AtomicUsize,
    state: Mutex<State>,
}

struct State {
    witness: Option<Witness>,
    /// The coordinates that reported words are on, if not all.
    coordinates: Option<Vec<usize>>,
    divisibility: Divisibility,
    /// No unseen word on those coordinates is lighter.
    floor: usize,
}

struct Witness {
    /// On all coordinates.
    entries: Vec<u8>,
    weight: usize,
}

impl Lightest {
    pub fn new(field: &Field, n: usize, goal: Goal) -> Lightest {
        let state = State { witness: None, coordinates: None, divisibility: Divisibility::NONE, floor: 0 };
        let lightest =
            Lightest { goal, field: field.clone(), n, limit: AtomicUsize::new(0), state: Mutex::new(state) };
        lightest.update_limit(&lightest.state());
        lightest
    }

    /// The length of the code.
    pub fn n(&self) -> usize {
        self.n
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().expect("no panic under the lock")
    }

    fn update_limit(&self, state: &State) {
        let unwanted = state.witness.iter().map(|witness| witness.weight).chain(self.goal.at_least).min();
        let limit = unwanted.map_or(self.n, |weight| weight.saturating_sub(1).min(self.n));
        self.limit.store(state.divisibility.round_down(limit), Relaxed);
    }

    /// Words will now come from the summand on `coordinates`.
    pub fn focus(&self, coordinates: &[usize], divisibility: Divisibility) {
        let mut state = self.state();
        state.coordinates = (coordinates.len() < self.n).then(|| coordinates.to_vec());
        state.divisibility = divisibility;
        state.floor = 0;
        self.update_limit(&state);
    }

    pub fn set_floor(&self, floor: usize) {
        self.state().floor = floor;
    }

    /// Keeps a word of the current summand if it is the lightest so far.
    pub fn offer(&self, word: &[u64], weight: usize) {
        let mut state = self.state();
        if state.witness.as_ref().is_some_and(|witness| witness.weight <= weight) {
            return;
        }
        let mut entries = state.witness.take().map_or_else(Vec::new, |witness| witness.entries);
        entries.clear();
        entries.resize(self.n, 0);
        for index in self.field.support(word) {
            entries[state.coordinates.as_ref().map_or(index, |all| all[index])] = self.field.get(word, index);
        }
        state.witness = Some(Witness { entries, weight });
        self.update_limit(&state);
    }

    /// Offers the lightest of some words that is not zero.
    pub fn offer_lightest<'a>(&self, words: impl Iterator<Item = &'a [u64]>, pulse: &mut Pulse) -> Flow {
        let mut lightest = None;
        let mut flow = Ok(());
        for word in words {
            let weight = self.field.weight(word);
            if weight > 0 && lightest.is_none_or(|(_, least)| weight < least) {
                lightest = Some((word, weight));
            }
            flow = pulse.beat(2 * word.len());
            if flow.is_err() {
                break;
            }
        }
        lightest.into_iter().for_each(|(word, weight)| self.offer(word, weight));
        flow
    }

    pub fn witness(&self) -> Option<Vec<u8>> {
        self.state().witness.as_ref().map(|witness| witness.entries.clone())
    }

    pub fn upper(&self) -> Option<usize> {
        self.state().witness.as_ref().map(|witness| witness.weight)
    }

    /// Whether the witness alone answers the question.
    pub fn is_settled(&self) -> bool {
        self.upper().is_some_and(|upper| self.settles(upper))
    }

    fn settles(&self, upper: usize) -> bool {
        upper == 0
            || self.goal.assumed == Some(upper)
            || self.goal.at_least.is_some_and(|wanted| upper < wanted)
    }
}

impl Sink for Lightest {
    #[inline]
    fn limit(&self) -> usize {
        self.limit.load(Relaxed)
    }

    /// Halts the step once it has nothing more to tell.
    fn accept(&self, hit: Hit, _: &mut Pulse) -> Flow {
        self.offer(hit.word, hit.weight);
        if self.is_settled() || self.limit() < self.state().floor { Err(Halt::Stopped) } else { Ok(()) }
    }
}
