//! What is known of a code before the search: summands, divisibility and symmetry.
//! All of it is proved from the matrix.

mod divisibility;
mod group;
mod orbits;
mod part;
mod summands;
mod symmetry;

pub(crate) use divisibility::Divisibility;
pub(crate) use group::Group;
pub(crate) use orbits::Orbits;
pub(crate) use part::Part;
pub(crate) use summands::Summand;
pub(crate) use symmetry::Automorphism;
