//! Quantum and additive codes, as matrices (X|Z) of 2n columns.

use std::borrow::Cow;
use std::sync::Arc;

use super::{Code, Field, Matrix, check_size};
use crate::error::Abort;
use crate::pulse::{Flow, Pulse};
use crate::{Error, ErrorKind};

/// A pair of entries must fit in a byte.
const LARGEST_PAIRED_FIELD: usize = 16;

/// One of the two kinds of logical operator of a CSS code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sector {
    /// The words of ker Hz outside the row space of Hx. Their least weight is dX.
    X,
    /// The words of ker Hx outside the row space of Hz. Their least weight is dZ.
    Z,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Linear,
    /// The rows generate a stabilizer or a gauge group.
    Quantum,
    /// The same, where only the operators that are all X or all Z count, or those of one sector.
    Css(Option<Sector>),
    /// The rows are the bits of the generators of an additive code over GF(4).
    Additive,
}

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
        QuantumCode::from_checks(q, n, hx, hz, Generators::Stabilizers)
    }

    /// The same for gauge generators, which need not commute. The distance is the dressed one.
    pub fn css_subsystem(q: usize, n: usize, hx: &[u8], hz: &[u8]) -> Result<QuantumCode, Error> {
        QuantumCode::from_checks(q, n, hx, hz, Generators::Gauge)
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
        let rows = Code::from_generator(4, n, rows)?;
        Code::additive(&rows.matrix, &mut Pulse::unlinked()).map(QuantumCode).map_err(Abort::into_error)
    }

    /// This code with only one sector's operators. It fails unless the code is CSS, in whatever generators.
    pub fn sector(&self, sector: Sector) -> Result<QuantumCode, Error> {
        self.0.in_sector(sector, &mut Pulse::unlinked()).map(QuantumCode).map_err(Abort::into_error)
    }

    fn from_checks(
        q: usize,
        n: usize,
        hx: &[u8],
        hz: &[u8],
        generators: Generators,
    ) -> Result<QuantumCode, Error> {
        let named = |name: &str, rows| {
            Code::from_generator(q, n, rows)
                .map_err(|error| Error::new(error.kind(), format!("{name}: {error}")))
        };
        let hx = named("Hx", hx)?.matrix;
        let pulse = &mut Pulse::unlinked();
        let checks = hx.above(&named("Hz", hz)?.matrix, pulse)?;
        Code::css(&checks, hx.rows, generators, pulse).map(QuantumCode).map_err(Abort::into_error)
    }

    fn from_rows(q: usize, n: usize, rows: &[u8], generators: Generators) -> Result<QuantumCode, Error> {
        let rows = Code::from_generator(q, n.saturating_mul(2), rows)?.matrix;
        Code::stabilizer(rows, generators, &mut Pulse::unlinked()).map(QuantumCode).map_err(Abort::into_error)
    }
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
        checks: &Matrix,
        x_rows: usize,
        generators: Generators,
        pulse: &mut Pulse,
    ) -> Result<Code, Abort> {
        let n = checks.columns;
        let field = &checks.field;
        check_size(checks.rows, 2 * n)?;
        let mut rows = Matrix::zero(field, checks.rows, 2 * n)?;
        for (index, row) in checks.iter().enumerate() {
            pulse.beat(n)?;
            let start = if index < x_rows { 0 } else { n };
            field.support(row).for_each(|column| rows.set(index, start + column, field.get(row, column)));
        }
        if generators == Generators::Stabilizers
            && let Some([x, z]) = first_anticommuting(&rows, pulse)?
        {
            let message = format!("row {} of Hx and row {} of Hz do not commute", x + 1, z - x_rows + 1);
            return Err(Error::invalid(message).into());
        }
        Ok(Code { matrix: Arc::new(rows), by_checks: false, kind: Kind::Css(None) })
    }

    /// `rows` are (X|Z).
    pub(crate) fn stabilizer(
        rows: Arc<Matrix>,
        generators: Generators,
        pulse: &mut Pulse,
    ) -> Result<Code, Abort> {
        let q = rows.field.q;
        if !rows.columns.is_multiple_of(2) {
            return Err(
                Error::invalid(format!("rows (X|Z) have an even length, not {}", rows.columns)).into()
            );
        }
        if q > LARGEST_PAIRED_FIELD {
            let message =
                format!("past GF({LARGEST_PAIRED_FIELD}), only CSS codes are supported, as Hx and Hz");
            return Err(Error::new(ErrorKind::InvalidField, message).into());
        }
        if generators == Generators::Stabilizers
            && let Some([first, second]) = first_anticommuting(&rows, pulse)?
        {
            return Err(
                Error::invalid(format!("rows {} and {} do not commute", first + 1, second + 1)).into()
            );
        }
        Ok(Code { matrix: rows, by_checks: false, kind: Kind::Quantum })
    }

    pub(crate) fn additive(rows: &Matrix, pulse: &mut Pulse) -> Result<Code, Abort> {
        Ok(Code { matrix: Arc::new(bits_of(rows, pulse)?), by_checks: false, kind: Kind::Additive })
    }

    pub(crate) fn in_sector(&self, sector: Sector, pulse: &mut Pulse) -> Result<Code, Abort> {
        let is_css = match self.kind {
            Kind::Css(_) => true,
            Kind::Quantum => {
                let group = super::Basis::echelon(&self.matrix, pulse)?;
                let is_pure = |(row, &pivot): (&[u64], &usize)| {
                    pivot >= self.length()
                        || self.matrix.field.support(row).all(|column| column < self.length())
                };
                group.matrix.iter().zip(&group.pivots).all(is_pure)
            }
            Kind::Linear | Kind::Additive => false,
        };
        if !is_css {
            return Err(Error::invalid("only a CSS code has sectors, and this code is none").into());
        }
        Ok(Code { kind: Kind::Css(Some(sector)), ..self.clone() })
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

/// The binary rows (X|Z) of the rows X + ωZ over GF(4).
pub(crate) fn bits_of(rows: &Matrix, pulse: &mut Pulse) -> Result<Matrix, Abort> {
    let n = rows.columns;
    if rows.field.q != 4 {
        let message = format!("an additive code is over GF(4), not GF({})", rows.field.q);
        return Err(Error::new(ErrorKind::InvalidField, message).into());
    }
    check_size(rows.rows, 2 * n)?;
    let mut bits = Matrix::zero(&Field::new(2)?, rows.rows, 2 * n)?;
    for row in 0..rows.rows {
        pulse.beat(4 * n)?;
        for column in 0..n {
            bits.set(row, column, rows.get(row, column) & 1);
            bits.set(row, n + column, rows.get(row, column) >> 1);
        }
    }
    Ok(bits)
}

/// The rows (−Z|X), whose dual is all that commutes with the rows (X|Z).
pub(super) fn twisted(rows: &Matrix, pulse: &mut Pulse) -> Flow<Matrix> {
    let field = &rows.field;
    let n = rows.columns / 2;
    let mut twisted = Matrix::zero(field, rows.rows, rows.columns)?;
    for (index, row) in rows.iter().enumerate() {
        pulse.beat(rows.columns)?;
        for column in field.support(row) {
            let entry = field.get(row, column);
            match column.checked_sub(n) {
                None => twisted.set(index, n + column, entry),
                Some(qudit) => twisted.set(index, qudit, field.neg(entry)),
            }
        }
    }
    Ok(twisted)
}

/// The first two rows (X|Z) that do not commute. Sparse rows take little time.
pub(crate) fn first_anticommuting(rows: &Matrix, pulse: &mut Pulse) -> Flow<Option<[usize; 2]>> {
    let field = &rows.field;
    let columns = twisted(rows, pulse)?.transposed(pulse)?;
    let mut products = vec![0; columns.stride];
    for (index, row) in rows.iter().enumerate() {
        for column in field.support(row) {
            pulse.beat(field.addition_cost(columns.stride))?;
            field.add_scaled(&mut products, columns.row(column), field.get(row, column));
        }
        if let Some(other) = field.support(&products).next() {
            return Ok(Some([index, other]));
        }
    }
    Ok(None)
}
