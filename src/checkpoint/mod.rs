//! Saves and restores a search. `docs/checkpoints.md` specifies the format.
//!
//! A method's state is only bytes here, beside the finished units of its open step.

mod file;
mod record;
mod saver;
mod version_1;

use file::CheckpointFile;
pub(crate) use record::Record;
use record::{Identity, Unhashed};
use saver::Saver;

use crate::code::Words;
use crate::error::Abort;
use crate::options::Options;
use crate::pulse::{Flow, Pulse};
use crate::run::{Runner, SavedState};
use crate::{Error, ErrorKind};

/// Up to this many words, a matrix is hashed only if a snapshot is taken of its search, which few are.
const LARGEST_HASHED_LATE: usize = 1 << 12;

/// What there is to resume from, and the file, which no other run can use from now on.
pub(crate) struct Checkpoint<'a> {
    options: &'a Options,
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

impl<'a> Checkpoint<'a> {
    pub fn open(options: &'a Options) -> Result<Checkpoint<'a>, Error> {
        let open = || {
            let Some(path) = &options.checkpoint else {
                let stored = options.resume.as_deref().map(Record::decode).transpose()?;
                return Ok(Checkpoint { options, stored, file: None });
            };
            let file = CheckpointFile::open(path)?;
            let stored = file.read()?.as_deref().map(Record::decode).transpose()?;
            Ok(Checkpoint { options, stored, file: Some(file) })
        };
        open().map_err(|cause: String| refusal(options, cause))
    }

    pub fn is_new(&self) -> bool {
        self.stored.is_none()
    }

    /// Whether the stored record may be of these words in another form, such as their generator matrix.
    pub fn is_of_another_form(&self, space: &dyn Words, pulse: &mut Pulse) -> Flow<bool> {
        let Some(stored) = &self.stored else { return Ok(false) };
        Ok(stored.identity.has_sizes_of(space) && stored.identity != Identity::of(space, pulse)?)
    }

    /// Checks the stored record against the code, offers its witness, and gives the runner a journal if one is
    /// wanted. Returns what `resume` makes of the saved states, which is `None` if they do not fit the code.
    pub fn attach<T>(
        self,
        space: &dyn Words,
        resume: impl FnOnce(&[SavedState], &mut Pulse) -> Flow<Option<Vec<T>>>,
        runner: &mut Runner,
    ) -> Result<Vec<T>, Abort> {
        let Checkpoint { options, stored, file } = self;
        let is_only_snapshot = file.is_none() && stored.is_none();
        if is_only_snapshot && !options.wants_snapshot {
            return Ok(Vec::new());
        }
        let mut fresh = Record { at_least: runner.lightest().goal.at_least, ..Record::default() };
        let mut unhashed = None;
        if is_only_snapshot
            && space.defining_words().size_hint().1.is_some_and(|count| count <= LARGEST_HASHED_LATE)
        {
            unhashed = Some(Unhashed::of(space));
        } else {
            fresh.identity = Identity::of(space, &mut runner.pulse())?;
        }
        let mut resumed = Vec::new();
        if let Some(stored) = &stored {
            stored.check(&fresh).map_err(|cause| refusal(options, cause))?;
            resumed = resume(&stored.parts, &mut runner.pulse())?
                .ok_or_else(|| refusal(options, "is damaged: its plan does not fit the code"))?;
            if let Some(entries) = &stored.witness {
                if !space.holds(entries, &mut runner.pulse())? {
                    return Err(refusal(options, "is damaged: its witness is no codeword").into());
                }
                runner.lightest().offer(&space.field().pack(entries), space.weight(entries));
            }
        }
        let is_new = stored.is_none();
        let mut saver = Saver::new(stored.unwrap_or(fresh), unhashed, file, options);
        if is_new {
            let saved = saver.save(runner.lightest(), runner.ledger());
            saved.map_err(|error| refusal(options, format!("cannot be written: {error}")))?;
        }
        runner.monitor.journal = Some(Box::new(saver));
        Ok(resumed)
    }
}
