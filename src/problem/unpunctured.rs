//! The problem of a punctured code on its original checks, in which the punctured columns weigh nothing.

use std::sync::Arc;

use super::searched::{Problem, Representation};
use crate::code::{Checks, Elimination, Embedding, Matrix, Observables, Sparse, Term};
use crate::error::Abort;
use crate::polling::Poller;

impl Problem {
    /// Its first columns are those of this problem. `None` unless the code was punctured, and had sparse checks.
    pub fn unpunctured(&self, poller: &mut Poller) -> Result<Option<&Problem>, Abort> {
        let puncturing = self.origin.as_ref().and_then(|code| code.provenance.as_ref()?.puncturing.as_ref());
        let Some(checks) =
            puncturing.and_then(|puncturing| puncturing.checks.as_ref()).filter(|_| self.is_linear())
        else {
            return Ok(None);
        };
        if self.unpunctured.get().is_none() {
            let longer = match self.on_checks(checks, poller) {
                Err(Abort::Failed(_)) => None,
                made => made?,
            };
            self.unpunctured.get_or_init(|| longer.map(Box::new));
        }
        Ok(self.unpunctured.get().and_then(Option::as_deref))
    }

    /// The `checks` have all columns of the punctured code, and then the punctured ones.
    fn on_checks(&self, checks: &Sparse, poller: &mut Poller) -> Result<Option<Problem>, Abort> {
        let (field, sent) = (self.field(), self.embedding.length);
        let columns = Vec::from_iter(self.coordinates.iter().copied().chain(sent..checks.columns));
        let mut places = vec![None; checks.columns];
        columns.iter().enumerate().for_each(|(place, &column)| places[column] = Some(place));
        let mut rows = Sparse::empty(field, columns.len());
        rows.append(checks, |term| places[term.column()].map(|place| Term::new(place, term.value)), poller)?;
        let elimination = Arc::new(Elimination::of(&rows, poller)?);
        let representation = Representation::Checks(Checks::without_trivial_words(rows), elimination);
        let mut longer = Problem::standalone(representation, Embedding::identity(field, columns.len()));
        if let Some(Observables { rows }) = &self.observables {
            let entry = |row, column| if column < self.length() { rows.get(row, column) } else { 0 };
            longer.observables =
                Some(Observables { rows: Matrix::from_fn(field, rows.rows, columns.len(), entry)? });
        }
        (longer.weightless, longer.divisibility) = (columns.len() - self.length(), self.divisibility);
        Ok((longer.weightless > 0 && longer.dimension == self.dimension).then_some(longer))
    }
}
