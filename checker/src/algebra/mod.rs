//! Linear algebra over the fields of up to 256 elements.
//!
//! Vectors are passed around as sparse rows. Only Gaussian elimination makes them dense, and it runs only when
//! a question cannot be answered from the rows as they are.

mod dense;
mod field;
mod matrix;
pub mod row;
mod space;

pub use dense::Dense;
pub use field::Field;
pub use matrix::Matrix;
pub use row::Row;
pub use space::Space;

use crate::refusal::{Result, well_formed};

/// The greatest length of a problem.
pub const MAX_LENGTH: usize = 1 << 24;

/// Refuses to make `count` things of so many bytes each, if they would take more than 2 GiB.
pub fn limit_bytes(count: usize, bytes: usize, what: &str) -> Result<()> {
    well_formed!(count.saturating_mul(bytes) <= 2 << 30, "too large: {what} would take over 2 GiB");
    Ok(())
}

/// The nonzero rows, unless they have too many entries in all.
pub fn nonzero_rows(rows: impl IntoIterator<Item = Row>) -> Result<Vec<Row>> {
    let mut bytes = 0;
    let counted = |row: Row| {
        bytes += size_of::<Row>() + size_of_val(&row[..]);
        limit_bytes(1, bytes, "a sparse matrix").map(|()| row)
    };
    rows.into_iter().filter(|row| !row.is_empty()).map(counted).collect()
}
