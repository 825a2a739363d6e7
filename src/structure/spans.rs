//! Brings checks into *minimal-span form* for an order of the columns: no two start in one column, and no two end in one. Then
//! the fewest possible checks have entries on both sides of any cut between two columns.

use crate::code::{Field, Matrix, Observables, Sparse, Term};
use crate::polling::{Flow, Poller};

/// The checks and then the observables, with their columns in the order.
pub(crate) struct Spans {
    pub rows: Matrix,
    /// A row that depends on the others has none.
    pub spans: Vec<Option<Span>>,
}

/// The columns of a row's first and last nonzero entries. The first is `None` for an observable, which counts as starting before
/// all columns.
#[derive(Clone, Copy)]
pub(crate) struct Span {
    pub first: Option<usize>,
    pub last: usize,
}

impl Spans {
    /// The `order` is that of the symbols, of which each has `width` columns.
    pub fn minimal(
        checks: &Sparse,
        observables: Option<&Observables>,
        width: usize,
        order: &[usize],
        poller: &mut Poller,
    ) -> Flow<Spans> {
        let (field, columns) = (&checks.field, checks.columns);
        let observables = Vec::from_iter(observables.iter().flat_map(|observables| observables.rows.iter()));
        let mut places = vec![0; order.len()];
        order.iter().enumerate().for_each(|(place, &symbol)| places[symbol] = place);
        let mut rows = Matrix::zero(field, checks.rows() + observables.len(), columns)?;
        let mut put = |row: usize, term: Term| {
            rows.set(row, places[term.column() / width] * width + term.column() % width, term.value);
        };
        checks.iter().enumerate().for_each(|(row, terms)| terms.iter().for_each(|&term| put(row, term)));
        (checks.rows()..)
            .zip(observables)
            .for_each(|(row, entries)| field.terms(entries).for_each(|term| put(row, term)));
        poller.add_work(5 * checks.nonzeros() + rows.words().len())?;

        let cancel = |rows: &mut Matrix, row: usize, other: usize, column: usize, poller: &mut Poller| {
            rows.add_row(
                row,
                other,
                field.neg(field.mul(rows.get(row, column), field.inv(rows.get(other, column)))),
            );
            poller.add_work(10 + 2 * field.addition_cost(rows.stride))
        };
        let mut starting_at = vec![None; columns];
        for row in 0..checks.rows() {
            loop {
                let Some(first) = field.support(rows.row(row)).next() else { break };
                match *starting_at[first].get_or_insert(row) {
                    other if other == row => break,
                    other => cancel(&mut rows, row, other, first, poller)?,
                }
            }
        }
        // A row is shortened only by rows that start later, so that its start stays.
        let latest_first =
            starting_at.iter().enumerate().rev().filter_map(|(first, row)| Some((Some(first), (*row)?)));
        let (mut ending_at, mut spans) = (vec![None; columns], vec![None; rows.rows]);
        for (first, row) in latest_first.chain((checks.rows()..rows.rows).map(|row| (None, row))) {
            while let Some(last) = last_nonzero(field, rows.row(row)) {
                match *ending_at[last].get_or_insert(row) {
                    other if other == row => {
                        spans[row] = Some(Span { first, last });
                        break;
                    }
                    other => cancel(&mut rows, row, other, last, poller)?,
                }
            }
        }
        Ok(Spans { rows, spans })
    }

    /// A basis of the checks. Each is given by its row and its first and last columns.
    pub fn of_checks(&self) -> impl Iterator<Item = (usize, usize, usize)> {
        self.spans.iter().enumerate().filter_map(|(row, span)| Some((row, (*span)?.first?, (*span)?.last)))
    }
}

fn last_nonzero(field: &Field, row: &[u64]) -> Option<usize> {
    let word = row.iter().rposition(|&word| word != 0)?;
    Some((64 * word + row[word].ilog2() as usize) / if field.q == 2 { 1 } else { 8 })
}
