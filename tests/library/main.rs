//! The Rust interface against an oracle that shares no code with the library.

mod algebra;
mod certificates;
mod certified;
mod checkpoints;
mod circuits;
mod clusters;
mod constructions;
mod cosets;
mod counts;
mod distance;
mod enumerators;
mod evaluation;
mod large_fields;
mod light_words;
mod limits;
mod long;
mod observables;
mod oracle;
mod parents;
#[cfg(feature = "readers")]
mod polynomials;
mod products;
mod punctured;
mod quantum;
mod questions;
mod rings;
mod sparse;
mod structure;
mod symmetry;
mod trellis;
mod twisted_sum;
mod z4;
