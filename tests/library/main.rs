//! The Rust interface against an oracle that shares no code with the library.

mod checkpoints;
mod constructions;
mod distance;
mod limits;
mod oracle;
mod quantum;
mod questions;
mod structure;
