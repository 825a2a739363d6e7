//! What a search returns.

use std::fmt;
use std::time::Duration;

use crate::{Kernel, Stop};

/// Proven bounds on a distance, and a codeword that attains the upper one.
#[derive(Clone, Debug)]
pub struct Answer {
    pub(crate) dimension: Option<usize>,
    pub(crate) lower: usize,
    pub(crate) upper: usize,
    pub(crate) word: Option<Vec<u8>>,
    pub(crate) stop: Option<Stop>,
    pub(crate) proofs: Vec<Proof>,
    pub(crate) is_assumed: bool,
    pub(crate) kernel: Kernel,
    pub(crate) warning: Option<String>,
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

    /// Whether [`lower`](Self::lower) is the caller's [`lower_bound`](crate::Search::lower_bound), not a proved one.
    pub fn is_assumed(&self) -> bool {
        self.is_assumed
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

/// The arithmetic behind a lower bound.
///
/// A word that the search passed over weighs more than `level` on every window. Hence the loads on its support
/// add up to at least Σ (`level` + 1), and it weighs at least `bound`: the least possible weight w whose w
/// greatest loads reach that sum.
///
/// Where the windows are arcs of a ring, as the text of the proof then says, each is searched only for the words whose
/// prefixes are light too. The cycle lemma gives the same bound.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Proof {
    /// The length of the summand, in qudits for a quantum code.
    pub n: usize,
    /// Its dimension as a linear space, trivial words included.
    pub k: usize,
    /// Every word of the code or of its dual was weighed, so that the arithmetic is not needed.
    pub exhaustive: bool,
    /// The theorem that gives `bound` instead of the loads, with its data.
    pub theorem: Option<String>,
    /// Each holds an information set.
    pub windows: Vec<SearchedWindow>,
    /// Greatest first. The first is the overlap of the windows.
    pub loads: Vec<Load>,
    /// The weight of every word that counts is one of `residues` modulo this.
    pub modulus: usize,
    /// See `modulus`.
    pub residues: Vec<usize>,
    /// No word is lighter than both this and the word found. An at-least question looks for no word of its
    /// weight or more, so there it counts up to that weight only.
    pub bound: usize,
    pub(crate) ring: Option<RingProof>,
    /// Made on request.
    pub(crate) details: Option<Box<CoverDetails>>,
}

/// The bounds on the prefixes of windows that are arcs of one ring.
#[derive(Clone, Debug, PartialEq)]
pub struct RingProof {
    /// The columns on the ring.
    pub length: usize,
    /// The blocks of a window.
    pub span: usize,
    /// For each window, the greatest weights of its first 1, 2, … blocks, once round.
    pub caps: Vec<Vec<usize>>,
}

/// What a reader needs to check the cover of a proof. All numbers count from 0.
#[derive(Clone, Debug, PartialEq)]
pub struct CoverDetails {
    /// The summand's columns in the whole code. The other fields number the columns by their places in this list.
    pub columns: Vec<usize>,
    /// The columns of each window.
    pub windows: Vec<Vec<usize>>,
    /// The columns in the order of the ring, if there is one.
    pub ring: Option<Vec<usize>>,
    /// `None` if the search was resumed from a checkpoint that did not keep them.
    pub generators: Option<Vec<Monomial>>,
}

/// Sends the entry in column j, times `factors[j]`, to column `images[j]`.
#[derive(Clone, Debug, PartialEq)]
pub struct Monomial {
    /// A permutation.
    pub images: Vec<usize>,
    /// Nonzero elements.
    pub factors: Vec<u8>,
}

/// A set of coordinates on which all light patterns were searched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SearchedWindow {
    /// The number of coordinates.
    pub width: usize,
    /// The greatest weight on them that was searched, or −1 if none was.
    pub level: isize,
}

/// The number of windows that hold a coordinate, averaged over its orbit under the symmetries used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Load {
    /// The places that an orbit takes in all windows.
    pub numerator: usize,
    /// The size of that orbit.
    pub denominator: usize,
    /// How many coordinates have this load.
    pub coordinates: usize,
}

impl fmt::Display for Proof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{},{}]: ", self.n, self.k)?;
        if let Some(theorem) = &self.theorem {
            return write!(f, "{theorem}; bound {}", self.bound);
        }
        if self.exhaustive {
            return f.write_str("every word was weighed");
        }
        for run in self.windows.chunk_by(|a, b| a == b) {
            write!(f, "{} x window of {} through level {}; ", run.len(), run[0].width, run[0].level)?;
        }
        if let Some(RingProof { span, caps, .. }) = &self.ring {
            write!(f, "arcs of {span} in a ring of {} blocks, with light prefixes; ", caps[0].len())?;
        }
        for Load { numerator, denominator, coordinates } in &self.loads {
            let divided = if *denominator > 1 { format!("/{denominator}") } else { String::new() };
            write!(f, "load {numerator}{divided} on {coordinates} coordinates; ")?;
        }
        if self.modulus > 1 {
            write!(f, "weights in {:?} mod {}; ", self.residues, self.modulus)?;
        }
        write!(f, "bound {}", self.bound)
    }
}

/// The predicted time of an exact computation.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Estimate {
    /// On the threads asked for. It may be infinite, and is too high if a lighter word than `bounds` has exists.
    pub seconds: f64,
    /// What the short search behind the estimate found.
    pub bounds: Answer,
}

/// The state of a running search.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The distance is at least this.
    pub lower: usize,
    /// The distance is at most this.
    pub upper: usize,
    /// The level being searched.
    pub level: usize,
    /// The time since the call began.
    pub elapsed: Duration,
    /// An estimate, once there is a plan and a fair upper bound. It may be infinite.
    pub seconds_left: Option<f64>,
    /// A new trouble that does not stop the search, such as a checkpoint that could not be written.
    pub warning: Option<String>,
}
