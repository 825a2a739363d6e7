//! Quantum and additive codes, as matrices (X|Z) of 2n columns.

use std::borrow::Cow;

use super::entries::sparse_rows;
use super::symplectic::first_anticommuting;
use super::{Code, Field, Kind, Matrix, Rows, Sector, Sparse, Term, check_size, check_sparse_size};
use crate::error::Abort;
use crate::polling::Poller;
use crate::{Error, ErrorKind};

/// A pair of entries must fit in a byte.
const LARGEST_PAIRED_FIELD: usize = 16;

/// A quantum code on n qudits, whose distance is the least weight of a logical operator.
///
/// An operator is 2n entries, X before Z, and its weight is the number of qudits where either is nonzero. Rows may be
/// dependent. [`Answer::dimension`](crate::Answer::dimension) is the number of logical qudits. If that is 0, the
/// distance is the least weight of a nonzero stabilizer.
///
/// ```
/// use mindist::{QuantumCode, Search};
///
/// let checks = [1, 0, 1, 0, 1, 0, 1, 0, 1, 1, 0, 0, 1, 1, 0, 0, 0, 1, 1, 1, 1];
/// let steane = QuantumCode::css(2, 7, &checks, &checks)?;
/// assert_eq!(Search::quantum(&steane).distance()?.distance(), Some(3));
/// # Ok::<(), mindist::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct QuantumCode(pub(crate) Code);

impl QuantumCode {
    /// The CSS code over GF(`q`) with these checks of length `n` (row-major). Its distance is min(dX, dZ), and its
    /// counts are of the operators that are all X or all Z.
    pub fn css(q: usize, n: usize, hx: &[u8], hz: &[u8]) -> Result<QuantumCode, Error> {
        QuantumCode::from_checks([hx, hz].map(|rows| dense_rows(q, n, rows)), Generators::Stabilizers)
    }

    /// The same from entries (row, column, value), as for [`Code::from_sparse_checks`].
    pub fn sparse_css(
        q: usize,
        n: usize,
        hx: &[(usize, usize, u8)],
        hz: &[(usize, usize, u8)],
    ) -> Result<QuantumCode, Error> {
        QuantumCode::from_checks([hx, hz].map(|rows| sparse_checks(q, n, rows)), Generators::Stabilizers)
    }

    /// A CSS code by gauge generators, which need not commute. The distance is the dressed one.
    pub fn css_subsystem(q: usize, n: usize, hx: &[u8], hz: &[u8]) -> Result<QuantumCode, Error> {
        QuantumCode::from_checks([hx, hz].map(|rows| dense_rows(q, n, rows)), Generators::Gauge)
    }

    /// The same from entries (row, column, value), as for [`Code::from_sparse_checks`].
    pub fn sparse_css_subsystem(
        q: usize,
        n: usize,
        hx: &[(usize, usize, u8)],
        hz: &[(usize, usize, u8)],
    ) -> Result<QuantumCode, Error> {
        QuantumCode::from_checks([hx, hz].map(|rows| sparse_checks(q, n, rows)), Generators::Gauge)
    }

    /// The stabilizer code over GF(`q`), q ≤ 16, whose generators are `rows` of 2`n` entries.
    pub fn stabilizer(q: usize, n: usize, rows: &[u8]) -> Result<QuantumCode, Error> {
        QuantumCode::from_rows(q, n, rows, Generators::Stabilizers)
    }

    /// The same for gauge generators, which need not commute. The distance is the dressed one.
    pub fn subsystem(q: usize, n: usize, rows: &[u8]) -> Result<QuantumCode, Error> {
        QuantumCode::from_rows(q, n, rows, Generators::Gauge)
    }

    /// The additive code of all sums of `rows` of length `n` over GF(4). Every nonzero word counts. Its words have
    /// n entries, and its dimension is that over GF(2).
    pub fn additive(n: usize, rows: &[u8]) -> Result<QuantumCode, Error> {
        Code::additive(&dense_rows(4, n, rows)?, &mut Poller::unlinked())
            .map(QuantumCode)
            .map_err(Abort::into_error)
    }

    /// This code with only one sector's operators. It fails unless the code is CSS, in whatever generators.
    pub fn sector(&self, sector: Sector) -> Result<QuantumCode, Error> {
        self.0.in_sector(sector, &mut Poller::unlinked()).map(QuantumCode).map_err(Abort::into_error)
    }

    fn from_checks([hx, hz]: [Result<Rows, Error>; 2], generators: Generators) -> Result<QuantumCode, Error> {
        let named = |name: &str, error: Error| Error::new(error.kind(), format!("{name}: {error}"));
        let hx = hx.map_err(|error| named("Hx", error))?;
        let hz = hz.map_err(|error| named("Hz", error))?;
        let poller = &mut Poller::unlinked();
        Code::css(&hx.above(&hz, poller)?, hx.count(), generators, poller)
            .map(QuantumCode)
            .map_err(Abort::into_error)
    }

    fn from_rows(q: usize, n: usize, rows: &[u8], generators: Generators) -> Result<QuantumCode, Error> {
        let rows = dense_rows(q, n.saturating_mul(2), rows)?;
        Code::stabilizer(rows, generators, &mut Poller::unlinked())
            .map(QuantumCode)
            .map_err(Abort::into_error)
    }
}

fn sparse_checks(q: usize, n: usize, entries: &[(usize, usize, u8)]) -> Result<Rows, Error> {
    sparse_rows(&Field::new(q)?, n, entries).map(Rows::from)
}

fn dense_rows(q: usize, n: usize, entries: &[u8]) -> Result<Rows, Error> {
    Code::from_generator(q, n, entries).map(|code| code.rows)
}

/// What the rows of a quantum code are.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Generators {
    /// They must commute.
    Stabilizers,
    Gauge,
}

impl Generators {
    pub fn new(is_subsystem: bool) -> Generators {
        if is_subsystem { Generators::Gauge } else { Generators::Stabilizers }
    }
}

impl Code {
    /// The first `x_rows` of `checks` are Hx, and the others Hz.
    pub(crate) fn css(
        checks: &Rows,
        x_rows: usize,
        generators: Generators,
        poller: &mut Poller,
    ) -> Result<Code, Abort> {
        if let Rows::Large(_) = checks {
            return Err(Error::new(ErrorKind::InvalidField, "a CSS code needs a field up to GF(256)").into());
        }
        let rows = as_operators(checks, x_rows, poller)?;
        if generators == Generators::Stabilizers
            && let Some([x, z]) = first_anticommuting(&rows, poller)?
        {
            let message = format!("row {} of Hx and row {} of Hz do not commute", x + 1, z - x_rows + 1);
            return Err(Error::invalid(message).into());
        }
        Ok(Code {
            rows,
            by_checks: generators == Generators::Stabilizers,
            kind: Kind::Css(None),
            provenance: None,
        })
    }

    /// `rows` are (X|Z).
    pub(crate) fn stabilizer(rows: Rows, generators: Generators, poller: &mut Poller) -> Result<Code, Abort> {
        let q = rows.field_size();
        if !rows.columns().is_multiple_of(2) {
            return Err(
                Error::invalid(format!("rows (X|Z) have an even length, not {}", rows.columns())).into()
            );
        }
        if q > LARGEST_PAIRED_FIELD {
            let message =
                format!("past GF({LARGEST_PAIRED_FIELD}), only CSS codes are supported, as Hx and Hz");
            return Err(Error::new(ErrorKind::InvalidField, message).into());
        }
        if generators == Generators::Stabilizers
            && let Some([first, second]) = first_anticommuting(&rows, poller)?
        {
            return Err(
                Error::invalid(format!("rows {} and {} do not commute", first + 1, second + 1)).into()
            );
        }
        Ok(Code {
            rows,
            by_checks: generators == Generators::Stabilizers,
            kind: Kind::Quantum,
            provenance: None,
        })
    }

    pub(crate) fn additive(rows: &Rows, poller: &mut Poller) -> Result<Code, Abort> {
        Ok(Code {
            rows: bits_of(&*rows.dense(poller)?, poller)?.into(),
            by_checks: false,
            kind: Kind::Additive,
            provenance: None,
        })
    }

    pub(crate) fn in_sector(&self, sector: Sector, poller: &mut Poller) -> Result<Code, Abort> {
        let is_css = match self.kind {
            Kind::Css(_) => true,
            Kind::Quantum if self.has_pure_rows() => true,
            Kind::Quantum => {
                let group = super::Basis::echelon(&*self.rows.dense(poller)?, poller)?;
                let is_pure = |(row, &pivot): (&[u64], &usize)| {
                    pivot >= self.length()
                        || self.rows.field().support(row).all(|column| column < self.length())
                };
                group.matrix.iter().zip(&group.pivots).all(is_pure)
            }
            _ => false,
        };
        if !is_css {
            return Err(Error::invalid("only a CSS code has sectors, and this code is none").into());
        }
        Ok(Code { kind: Kind::Css(Some(sector)), ..self.clone() })
    }

    /// Whether each row (X|Z) is all X or all Z.
    pub(crate) fn has_pure_rows(&self) -> bool {
        let is_pure = |columns: &mut dyn Iterator<Item = usize>| {
            columns.next().is_none_or(|first| {
                first >= self.length() || columns.last().is_none_or(|last| last < self.length())
            })
        };
        match &self.rows {
            Rows::Dense(rows) => rows.iter().all(|row| is_pure(&mut rows.field.support(row))),
            Rows::Faults(_) | Rows::Large(_) => false,
            Rows::Sparse(rows) => rows.iter().all(|row| is_pure(&mut row.iter().map(|term| term.column()))),
        }
    }

    /// A word of the matrix's columns as the caller sees it. Only an additive code's differs.
    pub(crate) fn present<'w>(&self, word: Cow<'w, [u8]>) -> Cow<'w, [u8]> {
        if self.kind != Kind::Additive {
            return word;
        }
        let (low, high) = word.split_at(self.length());
        low.iter().zip(high).map(|(low, high)| low | high << 1).collect()
    }
}

/// The first `x_rows` of `checks` as (X|0), and the others as (0|Z).
fn as_operators(checks: &Rows, x_rows: usize, poller: &mut Poller) -> Result<Rows, Abort> {
    let n = checks.columns();
    let field = checks.field();
    let start = |row: usize| if row < x_rows { 0 } else { n };
    match checks {
        Rows::Dense(checks) => {
            check_size(checks.rows, 2 * n)?;
            let mut rows = Matrix::zero(field, checks.rows, 2 * n)?;
            for (index, row) in checks.iter().enumerate() {
                poller.add_work(n)?;
                field.terms(row).for_each(|term| rows.set(index, start(index) + term.column(), term.value));
            }
            Ok(rows.into())
        }
        _ => {
            let checks = checks.sparse(poller)?;
            check_sparse_size(checks.rows(), 2 * n)?;
            let mut rows = Sparse::empty(field, 2 * n);
            for (index, row) in checks.iter().enumerate() {
                poller.add_work(10 + 10 * row.len())?;
                rows.push(row.iter().map(|term| Term::new(start(index) + term.column(), term.value)))?;
            }
            Ok(rows.into())
        }
    }
}

/// The binary rows (X|Z) of the rows X + ωZ over GF(4).
pub(crate) fn bits_of(rows: &Matrix, poller: &mut Poller) -> Result<Matrix, Abort> {
    let n = rows.columns;
    if rows.field.q != 4 {
        let message = format!("an additive code is over GF(4), not GF({})", rows.field.q);
        return Err(Error::new(ErrorKind::InvalidField, message).into());
    }
    check_size(rows.rows, 2 * n)?;
    let mut bits = Matrix::zero(&Field::new(2)?, rows.rows, 2 * n)?;
    for row in 0..rows.rows {
        poller.add_work(4 * n)?;
        for column in 0..n {
            bits.set(row, column, rows.get(row, column) & 1);
            bits.set(row, n + column, rows.get(row, column) >> 1);
        }
    }
    Ok(bits)
}
