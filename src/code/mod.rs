//! Fields, matrices, row reduction and constructions.

mod basis;
mod checks;
mod construct;
mod elimination;
mod embedding;
mod entries;
mod error_model;
mod faults;
mod field;
mod kind;
mod linear;
mod matrix;
mod observables;
mod polynomial;
mod quantum;
mod reduced;
mod rows;
mod size;
mod sparse;
mod symbols;
mod symplectic;
mod symptoms;
mod vector;

pub(crate) use basis::{Basis, complement};
pub(crate) use checks::{Checks, by_symbol, is_sparse};
pub(crate) use elimination::Elimination;
pub(crate) use embedding::Embedding;
pub(crate) use entries::check_entries;
pub use error_model::ErrorModel;
pub(crate) use faults::Faults;
pub(crate) use field::Field;
pub(crate) use kind::Kind;
pub use kind::Sector;
pub use linear::Code;
pub(crate) use matrix::Matrix;
pub(crate) use observables::Observables;
pub(crate) use polynomial::{Polynomial, trimmed};
pub(crate) use quantum::Generators;
pub use quantum::QuantumCode;
pub(crate) use reduced::Reduced;
pub(crate) use rows::Rows;
#[cfg(feature = "readers")]
pub(crate) use size::MAX_LENGTH;
pub(crate) use size::{check_generator_size, check_size};
pub(crate) use sparse::{Sparse, Term, check_sparse_size};
pub(crate) use symbols::{Symbols, columns_of};
#[cfg(feature = "readers")]
pub(crate) use symplectic::first_anticommuting;
pub(crate) use symplectic::{twisted, twisted_term};
pub(crate) use symptoms::{DistinctFaults, Symptoms, cancel_pairs, symmetric_difference};
pub(crate) use vector::lowest_bits;
