//! Bounds for products, from the distances of their factors. `docs/products.md` has the proofs.
//!
//! Each theorem finds its factors in the matrices, and checks its hypothesis there. The factors are far shorter codes, whose
//! distances the scheduler finds as it would any other.

mod factors;
mod grid;
mod hypergraph;
mod method;

pub(super) use method::REGISTRATION;
