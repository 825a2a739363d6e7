//! Saves and restores a search. `docs/checkpoints.md` specifies the format.
//!
//! Invariant: a saved record holds a witness at least as light as every word met by the work it calls finished.

mod codec;
mod file;
mod record;

use std::io;
use std::path::PathBuf;
use std::time::{Duration, Instant};

#[cfg(feature = "mpi")]
pub(crate) use codec::stored_by_fields;
pub(crate) use codec::{Reader, Stored};
use file::CheckpointFile;
pub(crate) use record::Record;

use crate::code::Basis;
use crate::error::Abort;
use crate::options::Options;
use crate::plan::Track;
use crate::run::{Board, Crew};
use crate::structure::Summand;
use crate::{Error, ErrorKind};

const DEFAULT_INTERVAL: Duration = Duration::from_secs(60);

pub(crate) struct Saver {
    record: Record,
    /// The track whose task the board's ledger is open for.
    live: Option<usize>,
    file: Option<CheckpointFile>,
    /// As the caller named it.
    path: Option<PathBuf>,
    interval: Duration,
    saved_at: Instant,
    wants_snapshot: bool,
    warning: Option<String>,
}

/// What there is to resume from, and the file, which no other run can use from now on.
pub(crate) struct Opened {
    stored: Option<Record>,
    file: Option<CheckpointFile>,
}

fn refusal(options: &Options, cause: impl std::fmt::Display) -> Error {
    let name = options
        .checkpoint
        .as_ref()
        .map_or("the snapshot".into(), |path| format!("the checkpoint {}", path.display()));
    Error::new(ErrorKind::Checkpoint, format!("{name} {cause}"))
}

impl Saver {
    pub fn open(options: &Options) -> Result<Opened, Error> {
        let open = || {
            let Some(path) = &options.checkpoint else {
                let stored = options.resume.as_deref().map(Record::decode).transpose()?;
                return Ok(Opened { stored, file: None });
            };
            let file = CheckpointFile::open(path)?;
            let stored = file.read()?.as_deref().map(Record::decode).transpose()?;
            Ok(Opened { stored, file: Some(file) })
        };
        open().map_err(|cause: String| refusal(options, cause))
    }

    /// Checks `stored` against the code, puts its witness on the board, and gives the monitor a saver if one
    /// is wanted. Returns the tracks to go on from.
    pub fn attach(
        Opened { stored, file }: Opened,
        basis: &Basis,
        summands: &[Summand],
        options: &Options,
        crew: &mut Crew,
    ) -> Result<Vec<Track>, Abort> {
        if options.checkpoint.is_none() && stored.is_none() && !options.wants_snapshot {
            return Ok(Vec::new());
        }
        let (board, field) = (crew.monitor.board, &basis.matrix.field);
        let fresh = Record::fresh(basis, board.goal.at_least, &mut crew.pulse())?;
        if let Some(stored) = &stored {
            stored.check(&fresh, field, summands).map_err(|cause| refusal(options, cause))?;
            if let Some(word) = stored.witness.as_ref().map(|entries| field.pack(entries)) {
                if !basis.contains(word.clone(), &mut crew.pulse())? || field.weight(&word) == 0 {
                    return Err(refusal(options, "is damaged: its witness is no codeword").into());
                }
                board.offer(&word, field.weight(&word));
            }
        }
        let is_new = stored.is_none();
        let mut saver = Saver {
            record: stored.unwrap_or(fresh),
            live: None,
            file,
            path: options.checkpoint.clone(),
            interval: if options.checkpoint_interval.is_zero() {
                DEFAULT_INTERVAL
            } else {
                options.checkpoint_interval
            },
            saved_at: Instant::now(),
            wants_snapshot: options.wants_snapshot,
            warning: None,
        };
        if is_new {
            saver.save(board).map_err(|error| refusal(options, format!("cannot be written: {error}")))?;
        }
        Ok(crew.monitor.saver.insert(saver).record.tracks.clone())
    }

    /// If the track has a task, the board's ledger must be open for it.
    pub fn update(&mut self, index: usize, track: &Track) {
        if self.record.tracks.len() <= index {
            self.record.tracks.resize(index + 1, Track::default());
        }
        self.record.tracks[index].clone_from(track);
        self.live = track.task.is_some().then_some(index);
    }

    /// Takes the finished units over for the last time, before the ledger serves another task.
    pub fn close_ledger(&mut self, board: &Board) {
        self.refresh(board);
        self.live = None;
    }

    fn refresh(&mut self, board: &Board) {
        // The ledger is read first: a unit is finished only after its words are on the board.
        if let Some(open) = self.live.and_then(|index| self.record.tracks[index].task.as_mut()) {
            open.finished = board.ledger.finished();
        }
        self.record.witness = board.witness();
    }

    fn save(&mut self, board: &Board) -> io::Result<()> {
        if self.file.is_none() {
            return Ok(());
        }
        self.refresh(board);
        let result = self.file.iter().try_for_each(|file| file.replace(&self.record.encode()));
        self.saved_at = Instant::now();
        result
    }

    fn save_or_warn(&mut self, board: &Board) {
        if let (Err(error), Some(path)) = (self.save(board), &self.path) {
            self.warning = Some(format!("the checkpoint {} could not be written: {error}", path.display()));
        }
    }

    pub fn save_if_due(&mut self, board: &Board) {
        if self.path.is_some() && self.saved_at.elapsed() >= self.interval {
            self.save_or_warn(board);
        }
    }

    pub fn has_file(&self) -> bool {
        self.file.is_some()
    }

    pub fn take_warning(&mut self) -> Option<String> {
        self.warning.take()
    }

    /// Saves for the last time. Returns the snapshot, if one is due, and any warning not yet taken.
    pub fn close(mut self, board: &Board, is_stopped: bool) -> (Option<Vec<u8>>, Option<String>) {
        self.save_or_warn(board);
        let snapshot = (is_stopped && self.wants_snapshot).then(|| {
            self.refresh(board);
            self.record.encode()
        });
        (snapshot, self.warning)
    }
}
