//! The Rust interface against an oracle that shares no code with the library.

mod algebra;
mod certificates;
mod certified;
mod checkpoints;
mod circuits;
mod clusters;
mod constructions;
mod counts;
mod distance;
mod light_words;
mod limits;
mod long;
mod observables;
mod oracle;
mod products;
mod quantum;
mod questions;
mod rings;
mod sparse;
mod structure;
mod symmetry;
mod trellis;
mod twisted_sum;
