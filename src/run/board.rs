//! What the threads of a search share: the lightest word so far, and the ledger of the current task.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard};

use super::Ledger;
use crate::code::Field;
use crate::pulse::{Flow, Halt, Pulse};
use crate::search::{Hit, Sink};
use crate::structure::Divisibility;

/// When a search for the lightest word may end.
#[derive(Clone, Copy, Default)]
pub(crate) struct Goal {
    /// Only words lighter than this matter, and the first one settles the question.
    pub at_least: Option<usize>,
    /// The caller's lower bound. A word of exactly this weight ends the search, and a lighter one refutes it.
    pub assumed: Option<usize>,
}

pub(crate) struct Board {
    pub ledger: Ledger,
    pub goal: Goal,
    field: Field,
    n: usize,
    /// Written under the lock on `state`, after the witness.
    limit: AtomicUsize,
    state: Mutex<State>,
}

struct State {
    /// The lightest word, on all coordinates, and its weight.
    witness: Option<(Vec<u8>, usize)>,
    /// The coordinates that reported words are on, if not all.
    coordinates: Option<Vec<usize>>,
    divisibility: Divisibility,
    /// No unseen word on those coordinates is lighter.
    floor: usize,
}

impl Board {
    pub fn new(field: &Field, n: usize, goal: Goal) -> Board {
        let state = State { witness: None, coordinates: None, divisibility: Divisibility::NONE, floor: 0 };
        let board = Board {
            ledger: Ledger::default(),
            goal,
            field: field.clone(),
            n,
            limit: AtomicUsize::new(0),
            state: Mutex::new(state),
        };
        board.update_limit(&board.state());
        board
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().expect("the board never panics")
    }

    fn update_limit(&self, state: &State) {
        let unwanted = state.witness.iter().map(|&(_, weight)| weight).chain(self.goal.at_least).min();
        let limit = unwanted.map_or(self.n, |weight| weight.saturating_sub(1).min(self.n));
        self.limit.store(state.divisibility.round_down(limit), Relaxed);
    }

    /// Words will now come from the summand on `coordinates`.
    pub fn focus(&self, coordinates: &[usize], divisibility: Divisibility) {
        let mut state = self.state();
        state.coordinates = (coordinates.len() < self.n).then(|| coordinates.to_vec());
        (state.divisibility, state.floor) = (divisibility, 0);
        self.update_limit(&state);
    }

    pub fn set_floor(&self, floor: usize) {
        self.state().floor = floor;
    }

    /// Keeps a word of the current summand if it is the lightest so far.
    pub fn offer(&self, word: &[u64], weight: usize) {
        let mut state = self.state();
        if state.witness.as_ref().is_some_and(|&(_, least)| least <= weight) {
            return;
        }
        let mut entries = state.witness.take().map_or_else(Vec::new, |(entries, _)| entries);
        entries.clear();
        entries.resize(self.n, 0);
        for index in self.field.support(word) {
            entries[state.coordinates.as_ref().map_or(index, |all| all[index])] = self.field.get(word, index);
        }
        state.witness = Some((entries, weight));
        self.update_limit(&state);
    }

    /// Offers the lightest of some words that is not zero.
    pub fn offer_lightest<'a>(&self, words: impl Iterator<Item = &'a [u64]>, pulse: &mut Pulse) -> Flow {
        let (mut lightest, mut flow) = (None, Ok(()));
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
        self.state().witness.as_ref().map(|(entries, _)| entries.clone())
    }

    pub fn upper(&self) -> Option<usize> {
        self.state().witness.as_ref().map(|&(_, weight)| weight)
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

impl Sink for Board {
    #[inline]
    fn limit(&self) -> usize {
        self.limit.load(Relaxed)
    }

    /// Halts the task once it has nothing more to tell.
    fn accept(&self, hit: Hit, _: &mut Pulse) -> Flow {
        self.offer(hit.word, hit.weight);
        if self.is_settled() || self.limit() < self.state().floor { Err(Halt::Stopped) } else { Ok(()) }
    }
}
