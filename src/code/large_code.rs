//! Linear codes over the fields past GF(256).

use std::sync::Arc;

use super::entries::count_rows;
use super::{Basis, Code, Field, LargeBasis, LargeField, LargeMatrix, Matrix, Rows};
use crate::error::Abort;
use crate::polling::{Flow, Poller};
use crate::{Error, ErrorKind};

impl Code {
    /// The same as [`from_generator`](Self::from_generator), for any field up to GF(2¹⁶).
    ///
    /// Past GF(256), each entry of a word in an answer takes two bytes, the low one first. Such a code has a
    /// [`dual`](Self::dual) and can be [punctured](Self::puncture), and its questions are the distance and at-least.
    ///
    /// ```
    /// use mindist::{Code, Search};
    ///
    /// let code = Code::from_large_generator(289, 4, &[1, 1, 1, 1, 0, 1, 17, 288])?;
    /// assert_eq!(Search::new(&code).distance()?.distance(), Some(3));
    /// # Ok::<(), mindist::Error>(())
    /// ```
    pub fn from_large_generator(q: usize, n: usize, entries: &[u16]) -> Result<Code, Error> {
        let (field, rows) = (LargeField::new(q)?, count_rows(entries.len(), n, n)?);
        if let Some(index) = entries.iter().position(|&entry| usize::from(entry) >= q) {
            let (entry, row, column) = (entries[index], index / n + 1, index % n + 1);
            let message = format!("the entry {entry} in row {row}, column {column} is outside GF({q})");
            return Err(Error::new(ErrorKind::InvalidEntry, message));
        }
        Ok(Code::spanned_by(Rows::from_fn(field, rows, n, |row, column| entries[row * n + column])?))
    }

    /// The rows of a linear code over any field, as they were given.
    pub(crate) fn large_rows(&self, poller: &mut Poller) -> Result<Arc<LargeMatrix>, Abort> {
        match &self.rows {
            Rows::Large(matrix) => Ok(matrix.clone()),
            rows => Ok(Arc::new(LargeMatrix::of(&*rows.dense(poller)?)?)),
        }
    }

    /// Its generators, or with `of_dual` its checks.
    pub(crate) fn large_basis(&self, of_dual: bool, poller: &mut Poller) -> Result<LargeBasis, Abort> {
        if !matches!(self.rows, Rows::Large(_)) {
            let Basis { matrix, pivots } =
                if of_dual { self.as_checks().basis(poller) } else { self.basis(poller) }?;
            return Ok(LargeBasis { matrix: LargeMatrix::of(&matrix)?, pivots });
        }
        let basis = self.large_rows(poller)?.echelon(poller)?;
        if self.by_checks == of_dual { Ok(basis) } else { basis.dual() }
    }
}

impl Rows {
    /// Up to GF(256) the entries are packed.
    pub fn from_fn(
        field: LargeField,
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(usize, usize) -> u16,
    ) -> Flow<Rows> {
        Ok(match Field::new(field.q) {
            Ok(small) => {
                Matrix::from_fn(&small, rows, columns, |row, column| entry(row, column) as u8)?.into()
            }
            Err(_) => Rows::Large(Arc::new(LargeMatrix::from_fn(field, rows, columns, entry)?)),
        })
    }
}
