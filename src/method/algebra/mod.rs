//! Bounds from theorems, for the codes of the textbooks. They meet no word, so the witness is still searched for.
//!
//! Invariant: every hypothesis of a theorem is checked on the matrix. Its bound holds for all nonzero words, and so for
//! those outside a subcode.

mod bound;
mod cauchy;
mod cyclic;
mod effort;
mod given_rows;
mod growth;
mod halves;
mod inquiry;
mod method;
mod monomials;
mod order;
mod ordered_basis;
mod patterns;
mod roots;

pub(crate) use given_rows::bound_from_given_rows;
pub(super) use method::REGISTRATION;
pub(crate) use method::best_bound;
