//! What is known of a code before the search: summands, divisibility, sparse checks and symmetry.
//! All of it is proved from the matrix.

mod divisibility;
mod graph;
mod group;
mod hull;
mod light;
mod orbits;
mod part;
mod projective;
mod shifts;
mod sparse_space;
mod subgroups;
mod summands;
mod symmetry;
mod tanner;

pub(crate) use divisibility::Divisibility;
pub(crate) use graph::Graph;
pub(crate) use group::Group;
pub(crate) use orbits::{Orbits, Partition};
pub(crate) use part::{IN_ANOTHER_ORDER, Part};
pub(crate) use sparse_space::{Piece, SparseSpace};
pub(crate) use subgroups::subgroups;
pub(crate) use summands::Summand;
pub(crate) use symmetry::{Automorphism, cycles_of, is_permutation, on_columns};
