//! The window method: every light word is light on some window, and joins meet those that are.
//!
//! `plan` says what to search, and `search` does it. `docs/method.md` has the mathematics.

mod certificate;
mod counting;
mod histogram;
mod method;
mod plan;
mod probes;
mod resume;
mod search;
mod state;
mod stored;

pub(super) use certificate::{step_of, step_of_one_window};
pub(crate) use histogram::Histogram;
pub(super) use method::REGISTRATION;
pub(super) use plan::{Cover, SweepPlan, Task, subset_count};
pub(super) use probes::PROBES;
pub(super) use state::argument_of;
pub(super) use stored::describe_open_step;
