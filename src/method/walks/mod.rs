//! Searches for light words that walk from one information set to the next, by exchanging a few columns at a time.
//!
//! A walk runs on the whole code, or on a subcode with far fewer columns: a fold, a local window or a window in time. It lowers the upper
//! bound, and proves nothing. `docs/light-words.md` describes the methods.

mod collisions;
mod columns;
mod first_look;
mod folds;
mod local;
mod rounds;
mod search;
mod subcode;
mod tableau;
mod walk;

pub(crate) use first_look::first_look;
pub(super) use search::{FOLDS, LOCAL_WINDOWS, WALKS_WITH_FOUR_ROWS, WALKS_WITH_TWO_ROWS, WINDOWS_IN_TIME};
