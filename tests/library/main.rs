//! The Rust interface against an oracle that shares no code with the library.

mod algebra;
mod checkpoints;
mod clusters;
mod constructions;
mod distance;
mod limits;
mod long;
mod oracle;
mod quantum;
mod questions;
mod rings;
mod sparse;
mod structure;
mod symmetry;
