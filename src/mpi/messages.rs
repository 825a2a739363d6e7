//! What the ranks say to each other.

use std::ops::Range;

use crate::stored::{Stored, stored_by_fields};

/// From a rank to the root. The last one, after a dismissal, is empty.
#[derive(Default)]
pub(super) struct Request {
    pub threads: u64,
    /// The number of the job that `finished` and `found` belong to, and 0 before the first.
    pub job: u64,
    pub finished: Option<Range<u64>>,
    pub found: Option<Found>,
    /// The classes that those units have noted.
    pub notes: Vec<u64>,
}

/// The lightest word of some units.
pub(super) struct Found {
    pub word: Vec<u64>,
    pub weight: usize,
}

/// From the root to a rank. The bytes of a new job follow in a message of their own. An empty message is a dismissal.
pub(super) struct Grant {
    pub job: u64,
    /// Of all the units of the job.
    pub cost: f64,
    pub limit: usize,
    pub units: Range<u64>,
}

stored_by_fields! {
    Request { threads, job, finished, found, notes }
    Found { word, weight }
    Grant { job, cost, limit, units }
}

pub(super) fn decode<T: Stored>(bytes: &[u8]) -> T {
    T::from_bytes(bytes).expect("all ranks run the same program")
}
