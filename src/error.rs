//! Why a question got no answer.

use std::fmt;

/// Why a search ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The time limit passed.
    TimeLimit,
    /// A callback asked for it.
    Cancelled,
}

/// The kind of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A size, an option or a combination of options makes no sense.
    InvalidArgument,
    /// The matrix or the job is past the limits.
    TooLarge,
    /// The field size is not a prime power up to 256.
    InvalidField,
    /// An entry lies outside the field.
    InvalidEntry,
    /// This processor lacks the kernel that was asked for.
    KernelUnavailable,
    /// A permutation does not map the code to itself.
    NotAnAutomorphism,
    /// A checkpoint is damaged, foreign or too new, or cannot be written.
    Checkpoint,
    /// A question that has no partial answer was stopped.
    Stopped(Stop),
}

/// An error, with a message that names its cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Error { kind, message: message.into() }
    }

    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Error::new(ErrorKind::InvalidArgument, message)
    }

    pub(crate) fn too_large(message: impl Into<String>) -> Self {
        Error::new(ErrorKind::TooLarge, message)
    }

    /// What went wrong, for programs.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        let message = match stop {
            Stop::TimeLimit => "the time limit passed",
            Stop::Cancelled => "the search was cancelled",
        };
        Error::new(ErrorKind::Stopped(stop), message)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
