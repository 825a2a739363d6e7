//! Tools that find structure in a matrix: divisibility, light rows, symmetry, narrow orders of the columns, and the rounds of a circuit. All that a
//! bound rests on is proved from the matrix.

mod divisibility;
mod graph;
pub(crate) mod hull;
mod light;
mod orbits;
mod order;
mod powers;
pub(crate) mod projective;
mod rounds;
pub(crate) mod shifts;
mod spans;
mod subgroups;
mod sums;
mod symmetry;
mod triples;

pub(crate) use divisibility::Divisibility;
pub(crate) use graph::Graph;
pub(crate) use light::light_rows;
pub(crate) use orbits::{Orbits, Partition};
pub(crate) use order::OrderSearch;
pub(crate) use powers::Powers;
pub(crate) use rounds::{Rounds, SummedFaults, VANISHES};
pub(crate) use spans::Spans;
pub(crate) use subgroups::subgroups;
pub(crate) use sums::with_light_sums;
pub(crate) use symmetry::{Automorphism, CheckSpace, cycles_of, is_permutation, on_columns};
pub(crate) use triples::triples_of;
