//! What a running search tells whoever keeps its checkpoint.

use std::ops::Range;

use super::{Ledger, Lightest};

/// How far the proof for one part of a code has come.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct SavedState {
    /// The method's own account. Empty if it has not begun.
    pub bytes: Vec<u8>,
    /// The finished units of the step that `bytes` leaves open.
    pub finished: Vec<Range<u64>>,
}

#[derive(Default)]
pub(crate) struct Closing {
    /// The checkpoint in memory, if the search was stopped and the caller wants one.
    pub snapshot: Option<Vec<u8>>,
    /// A warning that was not yet taken.
    pub warning: Option<String>,
}

pub(crate) trait Journal {
    /// Otherwise it is read only after a stop, and needs no record of each step.
    fn is_on_disk(&self) -> bool;

    /// While `is_running`, the ledger tells which units of the part's open step are finished.
    fn record(&mut self, part: usize, state: SavedState, is_running: bool);

    fn save_if_due(&mut self, lightest: &Lightest, ledger: &Ledger);

    fn take_warning(&mut self) -> Option<String>;

    /// Saves for the last time.
    fn close(self: Box<Self>, lightest: &Lightest, ledger: &Ledger, is_stopped: bool) -> Closing;
}
