//! Where the searches for light words report, and the record of what each has yielded.
//!
//! An *attempt* is one walk, one random window or one dive. It reports a word that is lighter than its own earlier ones.
//! Invariant: the runner gets a word only after the word has been checked against the problem.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard};

use crate::polling::{Flow, Poller};
use crate::problem::Problem;
use crate::run::{Hit, Lightest, Sink};
use crate::tuning::light_words::yields::{DISCOUNT, MOST_REMEMBERED, NOTED_EXCESS};

/// The reports of one batch of one search.
pub(crate) struct Finds<'f> {
    problem: &'f Problem,
    lightest: &'f Lightest,
    yields: &'f Yields,
    /// The number of the search.
    search: usize,
    /// The search derives its random choices from this.
    pub seed: u64,
    /// Several searches share the work, so that words a little heavier than the lightest tell which is the best.
    pub is_contested: bool,
    /// The batch may end once it would have met a given word within the limit this often.
    pub wanted_meetings: f64,
}

/// What all searches have found in one problem.
pub(crate) struct Yields {
    /// The weight of their lightest word.
    least_weight: AtomicUsize,
    record: Mutex<Record>,
}

#[derive(Default)]
struct Record {
    lightest_word: Option<Vec<u64>>,
    /// For each search, its distinct words. One that is heavier than the lightest counts for less than 1.
    values: Vec<f64>,
    /// The hashes of those words.
    seen: HashSet<u64>,
}

impl Yields {
    pub fn new(searches: usize) -> Yields {
        let record = Record { values: vec![0.0; searches], ..Record::default() };
        Yields { least_weight: AtomicUsize::new(usize::MAX), record: Mutex::new(record) }
    }

    fn record(&self) -> MutexGuard<'_, Record> {
        self.record.lock().expect("no panic under the lock")
    }

    /// About how many words as light as the lightest this search has found.
    pub fn of(&self, search: usize) -> f64 {
        self.record().values[search]
    }

    pub fn finds<'f>(&'f self, search: usize, problem: &'f Problem, lightest: &'f Lightest) -> Finds<'f> {
        Finds { problem, lightest, yields: self, search, seed: 0, is_contested: false, wanted_meetings: 0.0 }
    }
}

impl Finds<'_> {
    /// That of the lightest word that any of the searches has found.
    pub fn least_weight(&self) -> usize {
        self.yields.least_weight.load(Relaxed)
    }

    /// A heavier word is not worth reporting.
    pub fn greatest_noted_weight(&self) -> usize {
        self.least_weight().saturating_add(NOTED_EXCESS)
    }

    /// The greatest weight that a search without guidance should look for. Beside a proof only a lighter word is of use. A
    /// search for a mere upper bound also tells how often it meets the least weight again.
    pub fn wanted_weight(&self) -> usize {
        match self.lightest.upper() {
            _ if self.is_contested => self.greatest_noted_weight().min(self.limit() + 1 + NOTED_EXCESS),
            Some(upper) if self.lightest.goal.target.is_some() => upper,
            _ => self.limit(),
        }
    }

    pub fn lightest_word(&self) -> Option<Vec<u64>> {
        self.yields.record().lightest_word.clone()
    }

    /// Takes a word that counts. Halts once the question needs no further one.
    pub fn report(&self, word: &[u64], weight: usize, poller: &mut Poller) -> Flow {
        poller.add_work(100 + 4 * word.len())?;
        let mut hasher = DefaultHasher::new();
        word.hash(&mut hasher);
        let mut record = self.yields.record();
        let least = self.least_weight();
        if weight < least {
            let discount = DISCOUNT.powi((least - weight).min(100) as i32);
            record.values.iter_mut().for_each(|value| *value *= discount);
            record.lightest_word = Some(word.to_vec());
            self.yields.least_weight.store(weight, Relaxed);
        }
        if record.seen.len() == MOST_REMEMBERED {
            record.seen.clear();
        }
        if record.seen.insert(hasher.finish()) {
            record.values[self.search] += DISCOUNT.powi(weight.saturating_sub(least).min(100) as i32);
        }
        drop(record);
        if self.lightest.upper().is_some_and(|upper| upper <= weight) {
            self.lightest.meet_again(weight);
            return Ok(());
        }
        let is_right = self.problem.holds(word, poller)?
            && self.problem.symbols().weight(self.problem.field(), word) == weight;
        assert!(is_right, "a light word counts, and has its weight");
        self.lightest.accept(Hit { word, weight, is_first: true }, poller)
    }
}

/// For a search that wants only words that lower the limit.
impl Sink for Finds<'_> {
    fn limit(&self) -> usize {
        self.lightest.limit()
    }

    fn accept(&self, hit: Hit, poller: &mut Poller) -> Flow {
        self.report(hit.word, hit.weight, poller)
    }
}
