//! The sparse checks of a part: those that the caller gave, or else lighter ones. Each is made only once that would pay.

use std::sync::OnceLock;

use super::Part;
use super::light::{ROUNDS, light_rows};
use crate::code::{Basis, Checks, Sparse, is_sparse};
use crate::pulse::{Flow, Pulse};

/// Work is done once the search would take this many times as long.
pub(super) const WORTH: f64 = 10.0;

/// An empty cell has not been worth filling, and `None` in it stands for dense checks.
#[derive(Default)]
pub(super) struct SparseChecks {
    given: OnceLock<Option<Checks>>,
    found: OnceLock<Option<Checks>>,
    dense: OnceLock<Checks>,
}

impl Part<'_> {
    /// The best that are known, unless a search of `cost` nanoseconds does not repay a look at the given ones.
    pub fn sparse_checks(&self, cost: f64, pulse: &mut Pulse) -> Flow<Option<&Checks>> {
        let SparseChecks { given, found, .. } = &self.sparse;
        if let Some(code) = self.whole.given.as_ref().filter(|_| given.get().is_none())
            && cost > WORTH * 100.0 * self.whole.basis.n() as f64
        {
            let are_sparse = is_sparse(code.rows.count(), code.rows.columns(), code.rows.nonzeros(pulse)?);
            let checks = if are_sparse { self.given_checks(pulse)? } else { None };
            given.get_or_init(|| checks);
        }
        Ok([found, given].into_iter().find_map(|cell| cell.get()?.as_ref()))
    }

    /// Checks of any density.
    pub fn any_checks(&self, pulse: &mut Pulse) -> Flow<&Checks> {
        if let Some(checks) = self.sparse_checks(f64::INFINITY, pulse)?.or(self.sparse.dense.get()) {
            return Ok(checks);
        }
        let checks = match self.given_checks(pulse)? {
            Some(given) => given,
            None => {
                let rows = Sparse::of(&self.code().dual(pulse)?.matrix, pulse)?;
                Checks { trivial: Sparse::empty(&rows.field, rows.columns), rows }
            }
        };
        Ok(self.sparse.dense.get_or_init(|| checks))
    }

    fn given_checks(&self, pulse: &mut Pulse) -> Flow<Option<Checks>> {
        let Some(code) = &self.whole.given else { return Ok(None) };
        let mut checks = Checks::of(code, pulse)?;
        if let Some(columns) = &self.embedding.columns {
            checks = checks.restricted(columns, pulse)?;
        }
        if self.embedding.splits_entries {
            checks = checks.over_gf4(&self.embedding.field, pulse)?;
        }
        // Without logical qudits, the stabilizers are the words that count.
        if self.subcode.is_none() {
            checks.trivial = Sparse::empty(&checks.rows.field, checks.rows.columns);
        }
        Ok(Some(checks))
    }

    /// The lightest words of the dual and of the trivial subcode, whatever was given.
    pub fn lightest_checks(&self, cost: f64, pulse: &mut Pulse) -> Flow<Option<&Checks>> {
        let code = self.code();
        let field = &code.matrix.field;
        let round = Basis::reduction_cost(field, code.n(), code.n() - code.k()) + 100.0 * code.n() as f64;
        // Most codes have no light checks, and then only a few rounds are made.
        if self.sparse.found.get().is_none() && cost > 2.0 * ROUNDS as f64 * round {
            let none = Checks::empty(field, code.n());
            let known = self.sparse.given.get().and_then(Option::as_ref).unwrap_or(&none);
            let width = self.symbols().width();
            let mut checks = None;
            if let Some(rows) = light_rows(&code.dual(pulse)?, &known.rows, width, pulse)? {
                let trivial = self.trivial_words(pulse)?;
                let trivial =
                    trivial.map(|words| light_rows(&words, &known.trivial, width, pulse)).transpose()?;
                let trivial = trivial.flatten().unwrap_or_else(|| Sparse::empty(field, code.n()));
                checks = Some(Checks { rows, trivial }).filter(Checks::are_sparse);
            }
            self.sparse.found.get_or_init(|| checks);
        }
        Ok(self.sparse.found.get().and_then(Option::as_ref))
    }
}
