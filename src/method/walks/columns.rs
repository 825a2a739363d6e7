//! What each column of a problem adds to the checks and to the observables. Subcodes are made from this.

use crate::code::{Basis, Field, Sparse, Term};
use crate::polling::{Flow, Poller};
use crate::problem::Problem;
use crate::rng::Rng;

pub(super) struct Columns<'a> {
    pub problem: &'a Problem,
    pub checks: CheckSource<'a>,
    /// For each column, a machine word of random combinations of the observables. It is empty if there are none.
    ///
    /// A word whose tags do not sum to zero is not trivial. The converse fails by a chance of q^-8 at most.
    tags: Vec<u64>,
}

pub(super) enum CheckSource<'a> {
    Sparse {
        rows: &'a Sparse,
        by_column: Sparse,
    },
    /// Each column outside the information set has a check, with its number. `rows` has the row of each pivot.
    Systematic {
        basis: &'a Basis,
        rows: Vec<Option<u32>>,
    },
}

impl<'a> Columns<'a> {
    /// It takes the sparse checks if there are any, and otherwise the generator matrix, which is known then.
    pub fn new(problem: &'a Problem, poller: &mut Poller) -> Flow<Columns<'a>> {
        let checks = match problem.known_checks() {
            Some(checks) => {
                CheckSource::Sparse { rows: &checks.rows, by_column: checks.rows.transposed(poller)? }
            }
            None => {
                let basis = problem.generators(poller)?;
                let mut rows = vec![None; basis.n()];
                (0..).zip(&basis.pivots).for_each(|(row, &pivot)| rows[pivot] = Some(row));
                CheckSource::Systematic { basis, rows }
            }
        };
        Ok(Columns { problem, checks, tags: tags_of(problem, poller)? })
    }

    /// The work of `new`.
    pub fn cost(problem: &Problem) -> usize {
        let observables = problem.observables.as_ref().map_or(0, |observables| observables.rows.rows);
        let nonzeros = problem.known_checks().map_or(0, |checks| checks.rows.nonzeros());
        15 * nonzeros + problem.columns() * (5 + observables / 8)
    }

    /// Whether the problem has found better checks since.
    pub fn are_outdated(&self) -> bool {
        self.problem.known_checks().is_some_and(|known| match self.checks {
            CheckSource::Sparse { rows, .. } => !std::ptr::eq(rows, &known.rows),
            CheckSource::Systematic { .. } => true,
        })
    }

    pub fn field(&self) -> &'a Field {
        self.problem.field()
    }

    pub fn check_count(&self) -> usize {
        match &self.checks {
            CheckSource::Sparse { rows, .. } => rows.rows(),
            CheckSource::Systematic { basis, .. } => basis.n(),
        }
    }

    /// Gives `take` the checks that a column enters, each with its entry.
    pub fn for_each_check(&self, column: usize, mut take: impl FnMut(usize, u8)) {
        let field = self.field();
        match &self.checks {
            CheckSource::Sparse { by_column, .. } => {
                by_column.row(column).iter().for_each(|term| take(term.column(), term.value));
            }
            CheckSource::Systematic { basis, rows } => match rows[column] {
                None => take(column, field.neg(1)),
                Some(row) => field
                    .terms(basis.matrix.row(row as usize))
                    .filter(|term| term.column() != column)
                    .for_each(|term| take(term.column(), term.value)),
            },
        }
    }

    pub fn has_tags(&self) -> bool {
        !self.tags.is_empty()
    }

    /// The tag of the vector with these entries.
    pub fn tag_of(&self, terms: impl Iterator<Item = Term>) -> u64 {
        let mut tag = [0];
        for term in terms.take_while(|_| self.has_tags()) {
            self.field().add_scaled(&mut tag, &[self.tags[term.column()]], term.value);
        }
        tag[0]
    }
}

fn tags_of(problem: &Problem, poller: &mut Poller) -> Flow<Vec<u64>> {
    let Some(observables) = &problem.observables else { return Ok(Vec::new()) };
    let field = problem.field();
    let (mut tags, mut rng) = (vec![0; problem.columns()], Rng::new(0));
    for row in observables.rows.iter() {
        poller.add_work(problem.columns())?;
        let factors = match field.q {
            2 => rng.next(),
            q => u64::from_le_bytes(std::array::from_fn(|_| rng.below(q) as u8)),
        };
        for term in field.terms(row) {
            field.add_scaled(&mut tags[term.column()..][..1], &[factors], term.value);
        }
    }
    Ok(tags)
}
