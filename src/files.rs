//! Writes files so that they are whole whenever the process or the machine dies.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

pub(crate) fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

/// The absolute path, with links resolved if the file exists.
pub(crate) fn resolved(path: &Path) -> io::Result<PathBuf> {
    fs::canonicalize(path).or_else(|_| std::path::absolute(path))
}

fn partial_path(path: &Path) -> PathBuf {
    with_suffix(path, ".mindist-partial")
}

/// Fails if `replace` could not begin.
pub(crate) fn try_to_replace(path: &Path) -> io::Result<()> {
    let partial = partial_path(path);
    File::create(&partial).and_then(|_| fs::remove_file(&partial))
}

/// At any time the file is either the old one or the new one.
pub(crate) fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let partial = partial_path(path);
    let written =
        File::create(&partial).and_then(|mut file| file.write_all(bytes).and_then(|()| file.sync_all()));
    if let Err(error) = written.and_then(|()| fs::rename(&partial, path)) {
        let _ = fs::remove_file(&partial);
        return Err(error);
    }
    // Some file systems cannot sync a folder, and the rename is then as durable as it can be.
    let _ = path.parent().map(|folder| File::open(folder)?.sync_all());
    Ok(())
}
