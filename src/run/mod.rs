//! Everything about a running search that is not mathematics: threads, limits, progress and bookkeeping.

mod board;
mod crew;
mod intake;
mod ledger;
mod monitor;

pub(crate) use board::{Board, Goal};
pub(crate) use crew::Crew;
pub(crate) use intake::Intake;
pub(crate) use ledger::Ledger;
pub(crate) use monitor::{Callback, Callbacks, Monitor};
