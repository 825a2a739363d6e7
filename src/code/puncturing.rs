//! Deletes columns of a code. Sparse checks stay sparse.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use super::{Basis, Code, Field, Kind, Provenance, Puncturing, Rows, Sparse, Term, complement, is_sparse};
use crate::error::Abort;
use crate::polling::Poller;
use crate::{Error, memory};

/// The most entries that the elimination may add to sparse checks.
const MOST_FILL: usize = 1 << 27;

impl Code {
    /// Deletes the given coordinates (from 0). For a code with sparse checks, the search still uses those checks.
    pub fn puncture(&self, coordinates: &[usize]) -> Result<Code, Error> {
        self.punctured(coordinates, &mut Poller::unlinked()).map_err(Abort::into_error)
    }

    pub(crate) fn punctured(&self, coordinates: &[usize], poller: &mut Poller) -> Result<Code, Abort> {
        if !self.is_linear_over_any_field() {
            return Err(Error::invalid("only a linear code over a field can be punctured").into());
        }
        let sent = self.other_coordinates(coordinates)?;
        let columns = complement(&sent, self.length());
        let mut puncturing = Puncturing { original: self.given_rows(), columns, checks: None };
        let all_rows = Vec::from_iter(0..self.rows.count());
        let (rows, by_checks) = if self.kind == Kind::LargeField {
            (Rows::Large(Arc::new(self.large_basis(false, poller)?.matrix.select(&sent)?)), false)
        } else if !self.by_checks {
            (self.rows.dense(poller)?.select(&all_rows, &sent, poller)?.into(), false)
        } else if is_sparse(all_rows.len(), self.length(), self.rows.nonzeros(poller)?) {
            let mut places = vec![0; self.length()];
            sent.iter()
                .chain(&puncturing.columns)
                .enumerate()
                .for_each(|(place, &column)| places[column] = place);
            let mut checks = Sparse::empty(self.rows.field(), self.length());
            checks.append(
                &*self.rows.sparse(poller)?,
                |term| Some(Term::new(places[term.column()], term.value)),
                poller,
            )?;
            let (eliminated, extended) = eliminate(&checks, sent.len(), poller)?;
            puncturing.checks = Some(Arc::new(extended));
            (eliminated.into(), true)
        } else {
            // The checks that remain are those which vanish on the deleted columns.
            let order = puncturing.columns.iter().chain(&sent).copied();
            let checks = Basis::on(&*self.rows.dense(poller)?, order, poller)?;
            let remaining = Vec::from_iter(
                (0..checks.k()).filter(|&row| sent.binary_search(&checks.pivots[row]).is_ok()),
            );
            (checks.matrix.select(&remaining, &sent, poller)?.into(), true)
        };
        let provenance = Provenance { puncturing: Some(puncturing), ..Provenance::default() };
        Ok(Code { by_checks, provenance: Some(Arc::new(provenance)), ..Code::spanned_by(rows) })
    }
}

/// Eliminates all but the first `sent` columns. Returns the checks that remain, and the given ones without the punctured
/// columns that depend on other punctured ones.
fn eliminate(checks: &Sparse, sent: usize, poller: &mut Poller) -> Result<(Sparse, Sparse), Abort> {
    let field = &checks.field;
    memory::ensure(32 * checks.nonzeros() + 64 * checks.rows() + 32 * checks.columns)?;
    let mut rows = Vec::from_iter(checks.iter().map(<[Term]>::to_vec));
    let punctured = |row: &[Term]| row.len() - row.partition_point(|term| term.column() < sent);
    // A row with few punctured columns, and few others, fills in least.
    let priority = |index: usize, row: &[Term]| Reverse((punctured(row), row.len(), index));
    let mut queue = BinaryHeap::from_iter(rows.iter().enumerate().map(|(index, row)| priority(index, row)));
    let by_column = checks.transposed(poller)?;
    let holders =
        by_column.iter().skip(sent).map(|terms| Vec::from_iter(terms.iter().map(|term| term.column())));
    let mut holders = Vec::from_iter(holders);
    let (mut places, mut kept, mut fill) = (vec![None; holders.len()], sent, 0);
    while let Some(entry @ Reverse((count, _, index))) = queue.pop() {
        if count == 0 || entry != priority(index, &rows[index]) {
            continue;
        }
        let pivot_row = std::mem::take(&mut rows[index]);
        let (pivot, others) = pivot_row[pivot_row.len() - count..].split_last().expect("a punctured column");
        places[pivot.column() - sent] = Some(kept);
        kept += 1;
        for holder in std::mem::take(&mut holders[pivot.column() - sent]) {
            let row = &mut rows[holder];
            let Ok(place) = row.binary_search_by_key(&pivot.column, |term| term.column) else { continue };
            poller.add_work(20 * (row.len() + pivot_row.len()))?;
            let length_before = row.len();
            *row =
                sum(field, row, &pivot_row, field.neg(field.mul(row[place].value, field.inv(pivot.value))));
            let fill_before = fill;
            fill += row.len().saturating_sub(length_before) + others.len();
            if fill > MOST_FILL {
                return Err(Error::too_large(
                    "the checks fill in too much when the punctured columns are eliminated",
                )
                .into());
            } else if fill >> 18 > fill_before >> 18 {
                memory::ensure(8 << 20)?;
            }
            others.iter().for_each(|term| holders[term.column() - sent].push(holder));
            queue.push(priority(holder, row));
        }
    }
    let mut remaining = Sparse::empty(field, sent);
    rows.into_iter().filter(|row| !row.is_empty()).try_for_each(|row| remaining.push(row))?;
    let place = |term: Term| match term.column().checked_sub(sent) {
        Some(column) => places[column].map(|place| Term::new(place, term.value)),
        None => Some(term),
    };
    let mut extended = Sparse::empty(field, kept);
    extended.append(checks, place, poller)?;
    Ok((remaining, extended))
}

/// `row + factor * other`.
fn sum(field: &Field, row: &[Term], other: &[Term], factor: u8) -> Vec<Term> {
    let scaled = other.iter().map(|term| Term { value: field.mul(factor, term.value), ..*term });
    let mut terms = Vec::from_iter(row.iter().copied().chain(scaled));
    terms.sort();
    let total =
        |run: &[Term]| Term { value: run.iter().fold(0, |sum, term| field.add(sum, term.value)), ..run[0] };
    terms.chunk_by(|a, b| a.column == b.column).map(total).filter(|term| term.value != 0).collect()
}
