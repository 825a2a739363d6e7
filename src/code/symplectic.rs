//! The symplectic product of rows (X|Z), which is zero exactly when two operators commute.

use super::{Field, Matrix, Rows, Sparse, Term};
use crate::memory;
use crate::polling::{Flow, Poller};

/// The rows (−Z|X), whose dual is all that commutes with the rows (X|Z).
pub(crate) fn twisted(rows: &Matrix, poller: &mut Poller) -> Flow<Matrix> {
    let field = &rows.field;
    let n = rows.columns / 2;
    let mut twisted = Matrix::zero(field, rows.rows, rows.columns)?;
    for (index, row) in rows.iter().enumerate() {
        poller.add_work(rows.columns)?;
        for term in field.terms(row).map(|term| twisted_term(field, n, term)) {
            twisted.set(index, term.column(), term.value);
        }
    }
    Ok(twisted)
}

pub(crate) fn twisted_term(field: &Field, n: usize, term: Term) -> Term {
    match term.column().checked_sub(n) {
        None => Term::new(n + term.column(), term.value),
        Some(qudit) => Term::new(qudit, field.neg(term.value)),
    }
}

/// The first two rows (X|Z) that do not commute.
pub(crate) fn first_anticommuting(rows: &Rows, poller: &mut Poller) -> Flow<Option<[usize; 2]>> {
    match rows {
        Rows::Dense(rows) => first_of_dense_rows(rows, poller),
        _ => first_of_sparse_rows(&*rows.sparse(poller)?, poller),
    }
}

fn first_of_sparse_rows(rows: &Sparse, poller: &mut Poller) -> Flow<Option<[usize; 2]>> {
    let field = &rows.field;
    let columns = rows.transposed(poller)?;
    let mut products: Vec<u8> = memory::zeroed(rows.rows())?;
    for (index, row) in rows.iter().enumerate() {
        let twisted = row.iter().map(|&term| twisted_term(field, rows.columns / 2, term));
        for term in twisted.clone() {
            poller.add_work(10 + 5 * columns.row(term.column()).len())?;
            for other in columns.row(term.column()) {
                let product = &mut products[other.column()];
                *product = field.add(*product, field.mul(term.value, other.value));
            }
        }
        let neighbours = twisted.flat_map(|term| columns.row(term.column())).map(|other| other.column());
        if let Some(other) = neighbours.filter(|&other| products[other] != 0).min() {
            return Ok(Some([index, other]));
        }
    }
    Ok(None)
}

fn first_of_dense_rows(rows: &Matrix, poller: &mut Poller) -> Flow<Option<[usize; 2]>> {
    let field = &rows.field;
    let columns = twisted(rows, poller)?.transposed(poller)?;
    let mut products = vec![0; columns.stride];
    for (index, row) in rows.iter().enumerate() {
        for column in field.support(row) {
            poller.add_work(field.addition_cost(columns.stride))?;
            field.add_scaled(&mut products, columns.row(column), field.get(row, column));
        }
        if let Some(other) = field.support(&products).next() {
            return Ok(Some([index, other]));
        }
    }
    Ok(None)
}
