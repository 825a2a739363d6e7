//! The lightest word that any thread has found, and hence the limit: the greatest weight still worth finding.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard};
use std::time::Instant;

use super::{Hit, Sink};
use crate::code::{Embedding, Observables};
use crate::polling::{Flow, Halt, Poller};
use crate::structure::Divisibility;

/// When a search for the lightest word may end.
#[derive(Clone, Copy, Default)]
pub(crate) struct Goal {
    /// Only words lighter than this matter, and the first one settles the question.
    pub at_least: Option<usize>,
    /// Only words lighter than this matter, and the lightest of them is wanted.
    pub ceiling: Option<usize>,
    /// The caller's lower bound. A word of exactly this weight ends the search, and a lighter one refutes it.
    pub assumed: Option<usize>,
    /// A search for a mere upper bound has this, and ends at a word of at most this weight.
    pub target: Option<usize>,
}

pub(crate) struct Lightest {
    pub goal: Goal,
    /// The greatest weight.
    n: usize,
    /// Written under the lock on `state`, after the witness.
    limit: AtomicUsize,
    state: Mutex<State>,
}

struct State {
    witness: Option<Witness>,
    /// That of the part whose words are reported.
    embedding: Embedding,
    divisibility: Divisibility,
    /// No unseen word of that part is lighter.
    floor: usize,
}

struct Witness {
    /// On all coordinates.
    entries: Vec<u8>,
    weight: usize,
    found_at: Instant,
    /// How often another attempt of the search for light words has reached that weight.
    times_met_again: u64,
}

impl Lightest {
    pub fn new(embedding: Embedding, n: usize, goal: Goal) -> Lightest {
        let state = State { witness: None, embedding, divisibility: Divisibility::NONE, floor: 0 };
        let lightest = Lightest { goal, n, limit: AtomicUsize::new(0), state: Mutex::new(state) };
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
        let unwanted = state
            .witness
            .iter()
            .map(|witness| witness.weight)
            .chain(self.goal.at_least)
            .chain(self.goal.ceiling)
            .min();
        let limit = unwanted.map_or(self.n, |weight| weight.saturating_sub(1).min(self.n));
        self.limit.store(state.divisibility.round_down(limit), Relaxed);
    }

    /// Words will now come from the part with this embedding.
    pub fn focus(&self, embedding: &Embedding, divisibility: Divisibility) {
        let mut state = self.state();
        state.embedding.clone_from(embedding);
        state.divisibility = divisibility;
        state.floor = 0;
        self.update_limit(&state);
    }

    pub fn set_floor(&self, floor: usize) {
        self.state().floor = floor;
    }

    /// Keeps a word of the current part if it is the lightest so far.
    pub fn offer(&self, word: &[u64], weight: usize) {
        let mut state = self.state();
        if state.witness.as_ref().is_some_and(|witness| witness.weight <= weight) {
            return;
        }
        let mut entries = state.witness.take().map_or_else(Vec::new, |witness| witness.entries);
        state.embedding.expand(word, 1, &mut entries);
        state.witness = Some(Witness { entries, weight, found_at: Instant::now(), times_met_again: 0 });
        self.update_limit(&state);
    }

    /// Offers the lightest of some words that is not zero, and that some of the `observables` do not vanish on.
    pub fn offer_lightest<'a>(
        &self,
        words: impl Iterator<Item = &'a [u64]>,
        weigh: impl Fn(&[u64]) -> usize,
        observables: Option<&Observables>,
        poller: &mut Poller,
    ) -> Flow {
        let mut lightest = None;
        let mut flow = Ok(());
        for word in words {
            let weight = weigh(word);
            let mut work = 2 * word.len();
            if weight > 0 && lightest.is_none_or(|(_, least)| weight < least) {
                work += observables.map_or(0, Observables::cost);
                if !observables.is_some_and(|observables| observables.vanish_on(word)) {
                    lightest = Some((word, weight));
                }
            }
            flow = poller.add_work(work);
            if flow.is_err() {
                break;
            }
        }
        lightest.into_iter().for_each(|(word, weight)| self.offer(word, weight));
        flow
    }

    /// Notes that an attempt of the search for light words has reached this `weight`, and no lighter one than the witness.
    pub fn meet_again(&self, weight: usize) {
        if let Some(witness) = self.state().witness.as_mut().filter(|witness| witness.weight == weight) {
            witness.times_met_again += 1;
        }
    }

    /// When the witness was found, and how often its weight was met again.
    pub fn history(&self) -> Option<(Instant, u64)> {
        self.state().witness.as_ref().map(|witness| (witness.found_at, witness.times_met_again))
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
            || self.goal.target.is_some_and(|target| upper <= target)
            || self.goal.at_least.is_some_and(|wanted| upper < wanted)
    }
}

impl Sink for Lightest {
    #[inline]
    fn limit(&self) -> usize {
        self.limit.load(Relaxed)
    }

    /// Halts the step once it has nothing more to tell.
    fn accept(&self, hit: Hit, _: &mut Poller) -> Flow {
        self.offer(hit.word, hit.weight);
        if self.is_settled() || self.limit() < self.state().floor { Err(Halt::Stopped) } else { Ok(()) }
    }
}
