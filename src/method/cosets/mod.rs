//! The weights of the coset leaders of a linear code, from a table with a place for each syndrome.
//!
//! The weight of a coset is the least number of columns of a parity-check matrix that combine to its syndrome.

mod bitmaps;
mod table;

use crate::Error;
use crate::code::Basis;
use crate::error::Abort;
use crate::run::Runner;

/// The number of cosets of each weight, from 0 to the covering radius of the code with these independent `checks`.
pub(crate) fn coset_leader_weights(checks: &Basis, runner: &mut Runner) -> Result<Vec<u64>, Abort> {
    let (field, redundancy) = (&checks.matrix.field, checks.k());
    let syndromes = (field.q as f64).powi(redundancy as i32);
    let bytes = if field.q == 2 { bitmaps::BYTES_PER_SYNDROME * syndromes } else { syndromes };
    if bytes > runner.resources.memory as f64 {
        let (q, budget) = (field.q, runner.resources.memory);
        let message = format!(
            "the table of the {q}^{redundancy} cosets takes {bytes:.3e} bytes, past the memory budget of {budget}"
        );
        return Err(Error::too_large(message).into());
    }
    // A syndrome is the number that has its entries as digits to the base q. Proportional columns serve alike.
    let number = |column: usize| {
        let entries = (0..redundancy).rev().map(|row| checks.matrix.get(row, column));
        let factor = field.inv(entries.clone().find(|&entry| entry != 0)?);
        Some(entries.fold(0, |number, entry| number * field.q + usize::from(field.mul(factor, entry))))
    };
    let mut columns = Vec::from_iter((0..checks.n()).filter_map(number));
    columns.sort_unstable();
    columns.dedup();
    let counts = match field.q {
        2 => bitmaps::count(redundancy, columns, runner)?,
        _ => table::count(field, redundancy, &columns, &mut runner.poller())?,
    };
    assert_eq!(
        counts.iter().sum::<u64>(),
        (field.q as u64).pow(redundancy as u32),
        "each coset has one weight"
    );
    Ok(counts)
}
