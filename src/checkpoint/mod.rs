//! Saves and restores a search. `docs/checkpoints.md` specifies the format.
//!
//! Invariant: a saved record holds a witness at least as light as every word met by the work it calls finished.

mod codec;
mod record;

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

#[cfg(feature = "mpi")]
pub(crate) use codec::stored_by_fields;
pub(crate) use codec::{Reader, Stored};
use record::Record;

use crate::code::Basis;
use crate::options::Options;
use crate::plan::Track;
use crate::question::Abort;
use crate::run::{Board, Crew};
use crate::structure::Summand;
use crate::{Error, ErrorKind};

const DEFAULT_INTERVAL: Duration = Duration::from_secs(60);

pub(crate) struct Saver {
    record: Record,
    /// The track whose task the board's ledger is open for.
    live: Option<usize>,
    path: Option<PathBuf>,
    interval: Duration,
    saved_at: Instant,
    wants_snapshot: bool,
    warning: Option<String>,
}

fn refusal(options: &Options, cause: impl std::fmt::Display) -> Error {
    let name = options
        .checkpoint
        .as_ref()
        .map_or("the snapshot".into(), |path| format!("the checkpoint {}", path.display()));
    Error::new(ErrorKind::Checkpoint, format!("{name} {cause}"))
}

impl Saver {
    /// Reads what there is to resume from, and makes sure that checkpoints can be written.
    pub fn read(options: &Options) -> Result<Option<Record>, Error> {
        let decode = |bytes: &[u8]| Record::decode(bytes).map_err(|cause| refusal(options, cause));
        let Some(path) = &options.checkpoint else {
            return options.resume.as_deref().map(decode).transpose();
        };
        let stored = match fs::metadata(path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            Ok(metadata) if !metadata.is_file() => return Err(refusal(options, "is not a regular file")),
            _ => Some(decode(
                &fs::read(path).map_err(|error| refusal(options, format!("cannot be read: {error}")))?,
            )?),
        };
        let scratch = scratch_path(path);
        let trial = File::create(&scratch).and_then(|_| fs::remove_file(&scratch));
        trial.map_err(|error| refusal(options, format!("cannot be written: {error}")))?;
        Ok(stored)
    }

    /// Checks `stored` against the code, puts its witness on the board, and gives the monitor a saver if one
    /// is wanted. Returns the tracks to go on from.
    pub fn attach(
        stored: Option<Record>,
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
        let Some(path) = self.path.clone() else { return Ok(()) };
        self.refresh(board);
        let result = replace_durably(&path, &self.record.encode());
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

fn scratch_path(path: &Path) -> PathBuf {
    let mut name = fs::canonicalize(path).unwrap_or_else(|_| path.into()).into_os_string();
    name.push(".mindist-partial");
    name.into()
}

/// Whenever the process or the machine dies, the file is either the old one or the new one.
fn replace_durably(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let (scratch, target) =
        (scratch_path(path), fs::canonicalize(path).or_else(|_| std::path::absolute(path))?);
    let written =
        File::create(&scratch).and_then(|mut file| file.write_all(bytes).and_then(|()| file.sync_all()));
    if let Err(error) = written.and_then(|()| fs::rename(&scratch, &target)) {
        let _ = fs::remove_file(&scratch);
        return Err(error);
    }
    // Some file systems cannot sync a folder, and the rename is then as durable as it can be.
    let _ = target.parent().map(|folder| File::open(folder)?.sync_all());
    Ok(())
}
