//! The two ways in which a certificate is refused.

use std::fmt;

/// Why a certificate was not accepted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// The input is not a certificate, or is too large to check.
    Malformed(String),
    /// A condition of the proof does not hold.
    Fails(String),
}

pub(crate) type Result<T, E = Refusal> = std::result::Result<T, E>;

impl Refusal {
    /// Puts the name of a place before the message.
    pub(crate) fn within(self, place: &str) -> Self {
        match self {
            Self::Malformed(message) => Self::Malformed(format!("{place}: {message}")),
            Self::Fails(message) => Self::Fails(format!("{place}: {message}")),
        }
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Malformed(message) => write!(formatter, "bad input: {message}"),
            Self::Fails(message) => write!(formatter, "the certificate fails: {message}"),
        }
    }
}

impl std::error::Error for Refusal {}

/// Returns `Refusal::Fails` with the message unless the condition holds.
macro_rules! require {
    ($condition:expr, $($message:tt)+) => {
        bool::then_some($condition, ()).ok_or_else(|| $crate::Refusal::Fails(format!($($message)+)))?
    };
}

/// Returns `Refusal::Malformed` with the message unless the condition holds.
macro_rules! well_formed {
    ($condition:expr, $($message:tt)+) => {
        bool::then_some($condition, ()).ok_or_else(|| $crate::Refusal::Malformed(format!($($message)+)))?
    };
}

pub(crate) use {require, well_formed};
