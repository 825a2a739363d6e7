//! The problem of a whole code, on the columns that the caller sees. Witnesses and checkpoints are checked against it.

use std::ops::Range;
use std::sync::Arc;

use super::given::GivenChecks;
use crate::code::{Basis, Checks, Code, Elimination, Faults, Field, Observables, Rows};
use crate::error::Abort;
use crate::options::Forced;
use crate::polling::{Flow, Poller};
use crate::structure::{Automorphism, CheckSpace, on_columns};

/// It has one of `generators`, `checks` and `faults`.
pub(crate) struct WholeProblem {
    pub field: Field,
    pub columns: usize,
    /// The number of symbols. If that is half the columns, the columns j and `length` + j are one qudit.
    pub length: usize,
    /// What an answer calls the dimension: the logical qudits of a quantum code, or the chosen observables of a model.
    pub dimension: usize,
    /// A word that counts is zero on the other columns.
    pub support: Range<usize>,
    /// The columns fall into blocks of this size, and a word that counts lies within one. The sectors of a CSS code are
    /// two blocks, and any other code is one.
    pub block_size: usize,
    /// In echelon form.
    pub generators: Option<Arc<Basis>>,
    pub checks: Option<Box<ReducedChecks>>,
    pub faults: Option<Arc<Faults>>,
    /// Beside checks they are present only if the trivial rows do not span the trivial words.
    pub observables: Option<Observables>,
    pub(super) given: Option<Arc<GivenChecks>>,
    /// The rows that a linear code was given by, if they are generators and the code is long enough for a trellis.
    pub(super) given_generators: Option<Rows>,
    /// The code as it was given, unless further checks narrow it down.
    pub(super) origin: Option<Code>,
    pub forced: Forced,
    /// The last number of the fingerprint, which tells kinds of code apart that have the same matrix.
    pub(super) fingerprint_end: Option<u64>,
}

pub(crate) struct ReducedChecks {
    pub checks: Checks,
    /// The row reduction of the checks, where the dimension needed it.
    pub elimination: Option<Arc<Elimination>>,
    /// The row reduction of the trivial rows, if those span the trivial words.
    pub trivial_span: Option<Elimination>,
}

impl WholeProblem {
    pub fn has_qudits(&self) -> bool {
        self.columns > self.length
    }

    pub fn has_trivial_words(&self) -> bool {
        self.observables.is_some()
            || self.checks.as_ref().is_some_and(|reduced| reduced.trivial_span.is_some())
    }

    pub fn weight(&self, entries: &[u8]) -> usize {
        let is_nonzero =
            |symbol: &usize| entries[*symbol..].iter().step_by(self.length).any(|&entry| entry != 0);
        (0..self.length).filter(is_nonzero).count()
    }

    /// Whether these entries are a word that counts: a codeword that is not zero and not trivial.
    pub fn holds(&self, entries: &[u8], poller: &mut Poller) -> Flow<bool> {
        let fits = |(column, &entry): (usize, &u8)| {
            entry == 0 || usize::from(entry) < self.field.q && self.support.contains(&column)
        };
        if entries.len() != self.columns || !entries.iter().enumerate().all(fits) {
            return Ok(false);
        }
        if let Some(faults) = &self.faults {
            return Ok(faults.is_logical_error(entries));
        }
        let word = self.field.pack(entries);
        if self.field.weight(&word) == 0
            || self.observables.as_ref().is_some_and(|rows| rows.vanish_on(&word))
        {
            return Ok(false);
        }
        let Some(ReducedChecks { checks, trivial_span, .. }) = self.checks.as_deref() else {
            return self.generators.as_ref().expect("one of the two forms").contains(word, poller);
        };
        let is_trivial = trivial_span.as_ref().map_or(Ok(false), |span| span.spans(word, poller))?;
        Ok(!is_trivial && checks.rows.annihilates(entries))
    }

    /// The numbers that tell this problem from all others of its field and sizes. Checkpoints hold their hash.
    pub fn fingerprint_words(&self) -> impl Iterator<Item = u64> {
        let generators = self.generators.iter().flat_map(|basis| basis.matrix.words());
        let checks = self.checks.iter().flat_map(|reduced| reduced.checks.rows.words());
        // The stabilizers of a stabilizer code are its checks over again.
        let has_own_trivial_rows = self.fingerprint_end.is_some_and(|end| end >= OWN_TRIVIAL_ROWS);
        let trivial = self.checks.iter().filter(move |_| has_own_trivial_rows);
        let trivial =
            trivial.flat_map(|reduced| [u64::MAX].into_iter().chain(reduced.checks.trivial.words()));
        let observables = self.observables.iter().flat_map(|observables| observables.rows.words());
        generators
            .copied()
            .chain(checks)
            .chain(trivial)
            .chain(observables.copied())
            .chain(self.faults.iter().flat_map(|faults| faults.fingerprint_words()))
            .chain(self.fingerprint_end)
    }

    /// Those `permutations` of the symbols, up to the first that is no automorphism.
    pub fn leading_automorphisms(
        &self,
        permutations: &[Vec<usize>],
        poller: &mut Poller,
    ) -> Result<Vec<Automorphism>, Abort> {
        let mut verified = Vec::new();
        if permutations.is_empty() {
            return Ok(verified);
        }
        let trivial = self.generators.as_ref().zip(self.observables.as_ref());
        let trivial =
            trivial.map(|(code, observables)| observables.trivial_words(code, poller)).transpose()?;
        let reduction = self.checks.as_ref().map(|reduced| reduced.eliminated(poller)).transpose()?;
        for images in permutations {
            let candidate = Automorphism::unchecked(on_columns(images, self.columns));
            let mut is_preserved = true;
            for basis in self.generators.as_deref().into_iter().chain(&trivial) {
                is_preserved &= candidate.preserves(basis, poller)?;
            }
            if let (Some(ReducedChecks { checks, trivial_span, .. }), Some(reduction)) =
                (self.checks.as_deref(), &reduction)
            {
                let of_code = CheckSpace {
                    rows: &checks.rows,
                    span: reduction,
                    observables: self.observables.as_ref(),
                };
                let of_trivial = trivial_span.iter().map(|span| CheckSpace {
                    rows: &checks.trivial,
                    span,
                    observables: None,
                });
                for space in of_trivial.chain([of_code]) {
                    is_preserved &= candidate.maps_checks(space, space, poller)?;
                }
            }
            if !is_preserved {
                break;
            }
            verified.push(candidate);
        }
        Ok(verified)
    }
}

/// This is added to the end of the fingerprint of checks whose trivial rows or observables do not follow from them.
pub(super) const OWN_TRIVIAL_ROWS: u64 = 8;

impl ReducedChecks {
    /// The row reduction of all the checks.
    pub fn eliminated(&self, poller: &mut Poller) -> Result<Arc<Elimination>, Abort> {
        self.elimination.clone().map_or_else(|| Elimination::of(&self.checks.rows, poller).map(Arc::new), Ok)
    }
}
