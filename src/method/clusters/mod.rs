//! A method for sparse checks, whose cost depends on the weight and hardly on the length.
//!
//! A lightest wanted word holds no other codeword. So each proper part of it, a cluster, leaves some check open, and
//! that check holds another symbol of the word. The search starts from one symbol and branches on those of an open check.
//!
//! Invariant: if a wanted word is within the weight of a search, then the search meets one that is as light as any.

mod balance;
mod bans;
mod bars;
mod batch;
mod certificate;
mod counting;
mod dives;
mod fault_sets;
mod growth;
mod halves;
mod job;
mod lanes;
mod last;
mod lifts;
mod lists;
mod method;
mod numbering;
mod points;
mod prices;
mod punctured;
mod search;
mod splitting;
mod state;
mod summed;
mod tree;
mod trials;
mod units;
mod walk;

pub(super) use dives::DIVES;
pub(super) use method::REGISTRATION;
pub(super) use punctured::PUNCTURED_COLUMNS;
pub(super) use state::describe_open_step;
pub(super) use summed::SUMMED_DETECTORS;
