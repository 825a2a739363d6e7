//! Keeps the record of a running search, and writes it when it is due.
//!
//! Invariant: a saved record holds a witness at least as light as every word met by the work it calls finished.

use std::io;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::file::CheckpointFile;
use super::record::{Record, Unhashed};
use crate::options::Options;
use crate::run::{Closing, Journal, Ledger, Lightest, SavedState};

const DEFAULT_INTERVAL: Duration = Duration::from_secs(60);

pub(super) struct Saver {
    record: Record,
    /// The code, while the record lacks its identity.
    unhashed: Option<Unhashed>,
    /// The part whose step the ledger is open for.
    running: Option<usize>,
    file: Option<CheckpointFile>,
    /// As the caller named it.
    path: Option<PathBuf>,
    interval: Duration,
    saved_at: Instant,
    wants_snapshot: bool,
    warning: Option<String>,
}

impl Saver {
    pub fn new(
        record: Record,
        unhashed: Option<Unhashed>,
        file: Option<CheckpointFile>,
        options: &Options,
    ) -> Saver {
        let interval = options.checkpoint_interval;
        Saver {
            record,
            unhashed,
            running: None,
            file,
            path: options.checkpoint.clone(),
            interval: if interval.is_zero() { DEFAULT_INTERVAL } else { interval },
            saved_at: Instant::now(),
            wants_snapshot: options.wants_snapshot,
            warning: None,
        }
    }

    fn encode(&mut self, lightest: &Lightest, ledger: &Ledger) -> Vec<u8> {
        if let Some(unhashed) = self.unhashed.take() {
            self.record.identity = unhashed.hash();
        }
        // The ledger is read first: a unit is finished only after its words were offered.
        if let Some(part) = self.running {
            self.record.parts[part].finished = ledger.finished();
        }
        self.record.witness = lightest.witness();
        self.record.encode()
    }

    pub fn save(&mut self, lightest: &Lightest, ledger: &Ledger) -> io::Result<()> {
        if self.file.is_none() {
            return Ok(());
        }
        let bytes = self.encode(lightest, ledger);
        let result = self.file.iter().try_for_each(|file| file.replace(&bytes));
        self.saved_at = Instant::now();
        result
    }

    fn save_or_warn(&mut self, lightest: &Lightest, ledger: &Ledger) {
        if let (Err(error), Some(path)) = (self.save(lightest, ledger), &self.path) {
            self.warning = Some(format!("the checkpoint {} could not be written: {error}", path.display()));
        }
    }
}

impl Journal for Saver {
    fn is_on_disk(&self) -> bool {
        self.file.is_some()
    }

    fn record(&mut self, part: usize, state: SavedState, is_running: bool) {
        if self.record.parts.len() <= part {
            self.record.parts.resize(part + 1, SavedState::default());
        }
        self.record.parts[part] = state;
        self.running = is_running.then_some(part);
    }

    fn save_if_due(&mut self, lightest: &Lightest, ledger: &Ledger) {
        if self.is_on_disk() && self.saved_at.elapsed() >= self.interval {
            self.save_or_warn(lightest, ledger);
        }
    }

    fn take_warning(&mut self) -> Option<String> {
        self.warning.take()
    }

    fn close(mut self: Box<Self>, lightest: &Lightest, ledger: &Ledger, is_stopped: bool) -> Closing {
        self.save_or_warn(lightest, ledger);
        let snapshot = (is_stopped && self.wants_snapshot).then(|| self.encode(lightest, ledger));
        Closing { snapshot, warning: self.warning }
    }
}
