//! Where a search puts the light words that it meets.

use std::collections::BTreeMap;

use crate::polling::{Flow, Poller};

pub(crate) struct Hit<'a> {
    pub word: &'a [u64],
    pub weight: usize,
    /// True for exactly one meeting of each word that the step must meet, taking its multiples for one word.
    pub is_first: bool,
}

/// A step reports every word that it must meet and that is within the limit.
pub(crate) trait Sink: Sync {
    /// The greatest weight that is wanted. It never grows.
    fn limit(&self) -> usize;

    fn accept(&self, hit: Hit, poller: &mut Poller) -> Flow;

    /// Records that the running unit has met something of this `class`, which is no word. The sink of a step of a proof puts
    /// the class in the ledger, so that the method learns of it even from another process or from an earlier run.
    fn note(&self, _class: u64) {}
}

/// What a count makes of the words that a step meets.
pub(crate) trait Counter: Sync {
    /// The greatest weight that is counted.
    fn limit(&self) -> usize;

    /// Adds a word to the `sums` of the classes, unless another meeting accounts for it.
    fn add(&self, hit: Hit, sums: &mut BTreeMap<u64, u64>, poller: &mut Poller) -> Flow;
}
