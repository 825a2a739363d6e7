//! A code over a field past GF(256), and which of its words count.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::code::{Field, LargeBasis};
use crate::polling::{Flow, Poller};
use crate::run::{Hit, Lightest, Runner, Sink};

pub(crate) struct LargeProblem {
    pub generators: LargeBasis,
    /// A word counts if some of these rows is not zero on it. `None` if every nonzero word counts.
    pub observables: Option<Vec<Vec<u16>>>,
}

impl LargeProblem {
    pub fn counts(&self, word: &[u16]) -> bool {
        let field = self.generators.matrix.field;
        match &self.observables {
            Some(rows) => rows.iter().any(|row| field.inner_product(row, word) != 0),
            None => word.iter().any(|&entry| entry != 0),
        }
    }

    /// The greatest weight that is still wanted, which is 0 once the question is answered.
    pub fn limit(&self, lightest: &Lightest) -> usize {
        if lightest.is_settled() { 0 } else { lightest.limit() }
    }

    /// Keeps a codeword that counts and is the lightest so far. Halts if that ends the search.
    pub fn offer(&self, word: &[u16], lightest: &Lightest, poller: &mut Poller) -> Flow {
        let weight = word.iter().filter(|&&entry| entry != 0).count();
        poller.add_work(word.len() * (1 + self.observables.as_ref().map_or(0, Vec::len)))?;
        if lightest.upper().is_some_and(|upper| upper <= weight) || !self.counts(word) {
            return Ok(());
        }
        let bytes = Vec::from_iter(word.iter().flat_map(|entry| entry.to_le_bytes()));
        let word = &Field::new(256).expect("a field").pack(&bytes);
        lightest.accept(Hit { word, weight, is_first: true }, poller)
    }

    /// Shares the columns among the threads, as the first choices of a search of this `cost`.
    pub(super) fn for_each_column(
        &self,
        cost: f64,
        runner: &mut Runner,
        search: impl Fn(usize, &mut Poller) -> Flow + Sync,
    ) -> Flow {
        let next = AtomicUsize::new(0);
        runner.share(cost, |worker| {
            let columns = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
            columns
                .take_while(|&column| column < self.generators.n())
                .try_for_each(|column| search(column, &mut worker.poller))
        })
    }
}

pub(super) fn binomial(n: usize, k: usize) -> f64 {
    (0..k.min(n.saturating_sub(k)))
        .fold(1.0, |product, taken| product * (n - taken) as f64 / (taken + 1) as f64)
}
