//! The checkpoint on disk: one run at a time, and whole whenever that run dies.

use std::fs::{self, File, TryLockError};
use std::io::{self, Read};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use super::frame::MAGIC;
use crate::{files, memory};

/// Holding one keeps other runs from the file.
pub(super) struct CheckpointFile {
    /// With links resolved, so that all names of the file share a lock.
    path: PathBuf,
    _lock: File,
}

/// The checkpoint itself is replaced at each save, so the lock is on a file beside it.
fn lock_path(path: &Path) -> PathBuf {
    files::with_suffix(path, ".mindist-lock")
}

/// `None` if another run has the lock. The system drops a lock when its holder dies.
fn lock(path: &Path) -> io::Result<Option<File>> {
    loop {
        let file = File::options().append(true).create(true).open(path)?;
        match file.try_lock() {
            Err(TryLockError::WouldBlock) => return Ok(None),
            // Some network file systems have no locks, and a run must still be able to save there.
            Err(TryLockError::Error(_)) => return Ok(Some(file)),
            Ok(()) => {}
        }
        // A run that ended meanwhile has removed the file that was opened.
        let opened = file.metadata()?.ino();
        if fs::metadata(path).is_ok_and(|present| present.ino() == opened) {
            return Ok(Some(file));
        }
    }
}

/// Errors complete a sentence about the checkpoint.
impl CheckpointFile {
    pub fn open(path: &Path) -> Result<CheckpointFile, String> {
        let unwritable = |error: io::Error| format!("cannot be written: {error}");
        if fs::metadata(path).is_ok_and(|metadata| !metadata.is_file()) {
            return Err("is not a regular file".into());
        }
        let path = files::resolved(path).map_err(unwritable)?;
        let lock = lock(&lock_path(&path)).map_err(unwritable)?.ok_or("is in use by another run")?;
        Ok(CheckpointFile { path, _lock: lock })
    }

    /// `None` if there is no file yet. Of a file that is no checkpoint, only the start is read.
    pub fn read(&self) -> Result<Option<Vec<u8>>, String> {
        let read = || {
            let mut file = File::open(&self.path)?;
            let mut bytes = Vec::new();
            Read::by_ref(&mut file).take(MAGIC.len() as u64).read_to_end(&mut bytes)?;
            if bytes == MAGIC {
                // The record that is decoded from the bytes takes as much again.
                let size = usize::try_from(file.metadata()?.len()).unwrap_or(usize::MAX);
                memory::ensure(size.saturating_mul(3)).map_err(|_| io::ErrorKind::OutOfMemory)?;
                file.read_to_end(&mut bytes)?;
            }
            io::Result::Ok(bytes)
        };
        match read() {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
            result => result.map(Some).map_err(|error| format!("cannot be read: {error}")),
        }
    }

    /// Whenever the process or the machine dies, the file is either the old one or the new one.
    pub fn replace(&self, bytes: &[u8]) -> io::Result<()> {
        files::replace(&self.path, bytes)
    }
}

impl Drop for CheckpointFile {
    fn drop(&mut self) {
        // Still under the lock. A file that stays behind does no harm.
        let _ = fs::remove_file(lock_path(&self.path));
    }
}
