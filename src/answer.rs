//! What a search returns.

use std::time::Duration;

use crate::{Kernel, Proof, Stop};

/// Proven bounds on a distance, and a codeword that attains the upper one.
#[derive(Clone, Debug)]
pub struct Answer {
    pub(crate) dimension: Option<usize>,
    pub(crate) lower: usize,
    pub(crate) upper: usize,
    pub(crate) word: Option<Vec<u8>>,
    pub(crate) history: Option<WordHistory>,
    pub(crate) stop: Option<Stop>,
    pub(crate) proofs: Vec<Proof>,
    pub(crate) is_assumed: bool,
    pub(crate) is_resumed: bool,
    pub(crate) kernel: Kernel,
    pub(crate) warning: Option<String>,
    pub(crate) statement: Option<String>,
    pub(crate) snapshot: Option<Vec<u8>>,
}

impl Answer {
    /// The exact distance, if the bounds meet. The zero code has distance n.
    pub fn distance(&self) -> Option<usize> {
        (self.lower == self.upper).then_some(self.upper)
    }

    /// Whether the distance is at least `d`, if the bounds tell.
    pub fn is_at_least(&self, d: usize) -> Option<bool> {
        (self.lower >= d || self.upper < d).then_some(self.lower >= d)
    }

    /// The distance is at least this.
    pub fn lower(&self) -> usize {
        self.lower
    }

    /// The distance is at most this.
    pub fn upper(&self) -> usize {
        self.upper
    }

    /// A codeword of weight [`upper`](Self::upper), or for [`distance_to`](crate::Search::distance_to) one at that
    /// distance. There is none for the zero code, and may be none if the search stopped in the row reduction.
    pub fn word(&self) -> Option<&[u8]> {
        self.word.as_deref()
    }

    /// When that word was found, and how often its weight was met again.
    pub fn history(&self) -> Option<WordHistory> {
        self.history
    }

    /// The dimension k, or the logical qudits of a quantum code, unless the search stopped in the row reduction.
    pub fn dimension(&self) -> Option<usize> {
        self.dimension
    }

    /// Why the search ended before the question was answered, if it did.
    pub fn stopped(&self) -> Option<Stop> {
        self.stop
    }

    /// How the lower bound was proved, for each direct summand of the code that the search reached.
    pub fn proofs(&self) -> &[Proof] {
        &self.proofs
    }

    /// A paragraph for a paper, with the result, the method, the release and the SHA-256 hash of the certificate. It is
    /// present if a [certificate](crate::Search::certificate) was written.
    pub fn statement(&self) -> Option<&str> {
        self.statement.as_deref()
    }

    /// Whether [`lower`](Self::lower) is the caller's [`lower_bound`](crate::Search::lower_bound), not a proved one.
    pub fn is_assumed(&self) -> bool {
        self.is_assumed
    }

    /// Whether the search went on from a checkpoint. The lower bound then rests on the work that the checkpoint claims.
    pub fn is_resumed(&self) -> bool {
        self.is_resumed
    }

    /// The kernel that ran.
    pub fn kernel(&self) -> Kernel {
        self.kernel
    }

    /// A trouble that did not stop the search and that no progress report carried, such as a full disk.
    pub fn warning(&self) -> Option<&str> {
        self.warning.as_deref()
    }
}

/// The predicted time of an exact computation.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Estimate {
    /// On the threads asked for. It may be infinite, and is too high if a lighter word than `bounds` has exists.
    pub seconds: f64,
    /// Present if `seconds` is only a rough guess: the least and the most seconds that are likely. The most may be
    /// infinite.
    pub range: Option<(f64, f64)>,
    /// What the short search behind the estimate found.
    pub bounds: Answer,
}

/// The words of one weight in one logical class, which differ from each other by trivial words.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ClassCount {
    /// Their weight.
    pub weight: usize,
    /// Their number.
    pub count: u64,
    /// The last of them in lexicographic order.
    pub word: Vec<u8>,
}

/// The smallest sets of faults of an error model that flip no detector and some observable.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct FaultSets {
    /// The faults in each, which is the distance.
    pub weight: usize,
    /// Their number. Faults with equal symptoms count as different ones.
    pub count: u64,
    /// The sum over the sets of the product of the probabilities of their faults. That is the leading term of the
    /// probability of an undetected logical error.
    pub probability: f64,
}

/// How the lightest word so far was come by.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct WordHistory {
    /// The time from the start of the call until the word was found.
    pub found_after: Duration,
    /// How many further attempts of the search for light words have reached its weight. A large number suggests that no
    /// word is lighter, but proves nothing.
    pub times_met_again: u64,
}

/// The state of a running search.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The distance is at least this.
    pub lower: usize,
    /// The distance is at most this.
    pub upper: usize,
    /// `None` until there is a word of that weight.
    pub history: Option<WordHistory>,
    /// The level being searched.
    pub level: usize,
    /// The time since the call began.
    pub elapsed: Duration,
    /// An estimate, once there is a plan and a fair upper bound. It may be infinite.
    pub seconds_left: Option<f64>,
    /// A new trouble that does not stop the search, such as a checkpoint that could not be written.
    pub warning: Option<String>,
}
