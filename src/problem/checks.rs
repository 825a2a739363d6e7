//! The sparse checks of a problem: those that the caller gave, or else lighter ones that a search finds. Each kind is
//! made only when the search that it would shorten is long enough to repay it.

use super::searched::{KnownChecks, Problem};
use crate::code::{Basis, Checks, Sparse, Term};
use crate::polling::{Flow, Poller};
use crate::structure::{light_rows, with_light_sums};
use crate::tuning::Work;
use crate::tuning::searches::light_rows::{LIGHT_ROW_ROUNDS, SUMS_PER_ENTRY};
use crate::tuning::structure::REPAYMENT;
use crate::tuning::trellis::HEAVIEST_GENERATOR_COLUMN;

impl Problem {
    /// The best sparse checks that have been made. A problem that started from its checks has those, however dense.
    pub fn known_checks(&self) -> Option<&Checks> {
        let KnownChecks { given, found, .. } = &self.checks;
        [found, given].into_iter().find_map(|cell| cell.get()?.as_deref())
    }

    /// Whether a trivial word within the `limit` is known. A bound on all nonzero words can then not pass the limit.
    pub fn has_trivial_word_within(&self, limit: usize) -> bool {
        let mut trivial = self.known_checks().into_iter().flat_map(|checks| checks.trivial.iter());
        trivial.any(|word| (1..=limit).contains(&word.len()))
    }

    pub fn has_given_checks(&self) -> bool {
        self.checks.source.is_some() || self.elimination.is_some()
    }

    /// The same as `known_checks` after a look at the given checks, if a search that takes this much `work` repays it.
    pub fn sparse_checks(&self, work: Work, poller: &mut Poller) -> Flow<Option<&Checks>> {
        if let Some(source) = self.checks.source.as_ref().filter(|_| self.checks.given.get().is_none())
            && work > REPAYMENT * 100.0 * self.embedding.length as f64
        {
            let checks = if source.are_sparse(poller)? { self.given_checks(poller)? } else { None };
            self.checks.given.get_or_init(|| checks.map(Box::new));
        }
        Ok(self.known_checks())
    }

    /// The generators as the caller gave them, on the columns of this problem, if they are sparse.
    pub fn sparse_generators(&self, poller: &mut Poller) -> Flow<Option<Sparse>> {
        let Some(rows) = &self.checks.generator_source else { return Ok(None) };
        if rows.nonzeros(poller)? > rows.columns() * (rows.count() / 4).min(HEAVIEST_GENERATOR_COLUMN) {
            return Ok(None);
        }
        let mut generators = Sparse::empty(self.field(), self.columns());
        let place =
            |term: Term| Some(Term::new(self.coordinates.binary_search(&term.column()).ok()?, term.value));
        generators.append(&*rows.sparse(poller)?, place, poller).map(|()| Some(generators))
    }

    /// Checks of any density.
    pub fn any_checks(&self, poller: &mut Poller) -> Flow<&Checks> {
        if let Some(checks) =
            self.sparse_checks(Work::INFINITY, poller)?.or(self.checks.dense.get().map(Box::as_ref))
        {
            return Ok(checks);
        }
        let checks = match self.given_checks(poller)? {
            Some(given) => given,
            None => Checks::without_trivial_words(Sparse::of(
                &self.generators(poller)?.dual(poller)?.matrix,
                poller,
            )?),
        };
        Ok(self.checks.dense.get_or_init(|| Box::new(checks)))
    }

    /// Whether a map that preserves the rows of `checks`, the trivial ones included, is sure to preserve the observables.
    pub fn is_determined_by(&self, checks: &Checks) -> bool {
        let given = self.checks.given.get().and_then(Option::as_deref);
        self.checks.do_trivial_rows_span && given.is_some_and(|given| std::ptr::eq(given, checks))
    }

    fn given_checks(&self, poller: &mut Poller) -> Flow<Option<Checks>> {
        let Some(source) = &self.checks.source else { return Ok(None) };
        let Some(whole) = source.checks(poller)? else { return Ok(None) };
        let all_columns = Vec::from_iter(0..self.embedding.length);
        let checks = whole.restricted(self.embedding.columns.as_ref().unwrap_or(&all_columns), poller)?;
        Ok(Some(if self.embedding.splits_entries { checks.over_gf4(self.field(), poller)? } else { checks }))
    }

    /// Adds the light sums of the sparse checks, if a search that takes this much `work` repays that. Each raises the prices of
    /// the clusters.
    pub(super) fn complete_checks(&self, work: Work, poller: &mut Poller) -> Flow {
        let is_code = self.is_binary()
            && self.fault_sets.is_none()
            && self.timeline.is_none()
            && self.generator_cost().is_some();
        let Some(known) = self.known_checks().filter(|_| is_code && self.checks.found.get().is_none()) else {
            return Ok(());
        };
        if work < REPAYMENT * SUMS_PER_ENTRY * known.nonzeros() as Work {
            return Ok(());
        }
        let rows = with_light_sums(&known.rows, poller)?.filter(|rows| rows.rows() > known.rows.rows());
        let trivial = if rows.is_some() { with_light_sums(&known.trivial, poller)? } else { None };
        self.checks
            .found
            .get_or_init(|| rows.zip(trivial).map(|(rows, trivial)| Box::new(Checks { rows, trivial })));
        Ok(())
    }

    /// The lightest words of the dual and of the trivial subcode, whatever was given, if a search that takes this much
    /// `work` repays looking for them.
    pub fn lightest_checks(&self, work: Work, poller: &mut Poller) -> Flow<Option<&Checks>> {
        let (field, columns) = (self.field(), self.columns());
        let round = Basis::reduction_cost(field, columns, columns - self.dimension) + 100.0 * columns as f64;
        // Most codes have no light checks, and then only a few rounds are made.
        if self.checks.found.get().is_none()
            && work > 2.0 * LIGHT_ROW_ROUNDS as f64 * round
            && self.generator_cost().is_some_and(|cost| work > REPAYMENT * cost)
        {
            let none = Checks::empty(field, columns);
            let known = self.known_checks().unwrap_or(&none);
            let width = self.symbols().width();
            let mut checks = None;
            if let Some(rows) =
                light_rows(&self.generators(poller)?.dual(poller)?, &known.rows, width, poller)?
            {
                let trivial = self.trivial_words(poller)?;
                let trivial =
                    trivial.map(|words| light_rows(&words, &known.trivial, width, poller)).transpose()?;
                let trivial = trivial.flatten().unwrap_or_else(|| Sparse::empty(field, columns));
                checks = Some(Checks { rows, trivial }).filter(Checks::are_sparse);
            }
            self.checks.found.get_or_init(|| checks.map(Box::new));
        }
        Ok(self.checks.found.get().and_then(Option::as_deref))
    }
}
