//! Shares the work on one problem among the registered methods, for every question.
//!
//! In each round the methods give their forecasts, and the cheapest one *leads*. The others, and the searches for light
//! words, get bounded shares of its work. A step that takes far more work than its forecast is interrupted, and the methods
//! are weighed again. Work is counted and not timed, and no choice made here can make an answer wrong.

mod candidate;
mod explanation;
mod factors;
mod first_words;
mod light_words;
mod questions;
mod round;
mod state;

pub(crate) use questions::Outlook;
pub(crate) use state::Scheduler;
