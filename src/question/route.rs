//! Whether a code that is given by its checks is searched with a generator matrix, which the windows need.

use crate::Code;
use crate::code::{Kind, check_size};
use crate::options::Options;
use crate::pulse::{Flow, Pulse};
use crate::structure::SparseSpace;

/// A generator matrix that takes fewer nanoseconds is made at once.
const QUICK_SETUP: f64 = 2e7;
/// The checks alone get this share of its time first.
const SHARE_BEFORE_SETUP: f64 = 0.25;
/// With more entries than this, it is of no use beside sparse checks.
const LARGEST_USEFUL: usize = 1 << 28;
/// The mean weight of a column, or of a row that is sparse.
const HEAVIEST: usize = 64;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Route {
    Generators,
    /// The checks alone get this many nanoseconds first.
    ChecksFirst(f64),
    /// The checks alone, though a generator matrix is within the limits.
    Checks,
    OnlyChecks,
}

impl Route {
    /// It depends on the shape and the weight of the matrix, so that a resumed search takes the same one.
    pub fn of(code: &Code, options: &Options, pulse: &mut Pulse) -> Flow<Route> {
        if !code.by_checks || !options.allows_clusters() {
            return Ok(Route::Generators);
        }
        let field = code.rows.field();
        let rows = code.rows.count();
        let columns = code.rows.columns();
        let generators = columns.saturating_sub(rows);
        let reductions = if code.kind == Kind::Linear { 0.25 } else { 4.0 };
        let per_check = reductions * rows as f64 * field.addition_cost(field.stride(columns)) as f64;
        let setup = rows.min(columns) as f64 * (per_check + 4.0 * generators as f64)
            + 8.0 * generators as f64 * field.stride(columns) as f64;
        if setup < QUICK_SETUP && !options.forced.no_generators || !SparseSpace::suits(code) {
            return Ok(Route::Generators);
        }
        let nonzeros = code.rows.nonzeros(pulse)?;
        Ok(if options.forced.no_generators {
            Route::OnlyChecks
        } else if nonzeros > HEAVIEST * columns {
            Route::Generators
        } else if check_size(rows.max(generators), columns).is_err() {
            Route::OnlyChecks
        } else if rows.max(generators) * columns > LARGEST_USEFUL && nonzeros <= HEAVIEST * rows {
            Route::Checks
        } else {
            Route::ChecksFirst(SHARE_BEFORE_SETUP * setup)
        })
    }
}
