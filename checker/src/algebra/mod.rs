//! Linear algebra over the fields of up to 256 elements.
//!
//! Vectors are passed around as sparse rows. Only Gaussian elimination makes them dense, and it runs only when
//! a question cannot be answered from the rows as they are.

mod dense;
mod echelon;
mod field;
mod matrix;
pub mod row;
mod space;

pub use dense::Dense;
pub use echelon::Echelon;
pub use field::Field;
pub use matrix::Matrix;
pub use row::Row;
pub use space::{Space, nonzero_rows};

use crate::refusal::{Result, well_formed};

/// The greatest length of a problem.
pub const MAX_LENGTH: usize = 1 << 24;

/// Refuses to make a sparse matrix with so many entries that they would take more than 2 GiB.
pub fn limit_entries(entries: usize) -> Result<()> {
    well_formed!(entries <= 1 << 27, "too large: a matrix would have {entries} entries");
    Ok(())
}
