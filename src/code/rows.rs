//! The matrix that a code was given by, dense or sparse as it came.

use std::sync::Arc;

use super::{Faults, Field, LargeMatrix, Matrix, Sparse, check_size};
use crate::error::Abort;
use crate::polling::{Flow, Poller};
use crate::{Error, ErrorKind};

#[derive(Clone, Debug)]
pub(crate) enum Rows {
    Dense(Arc<Matrix>),
    Sparse(Arc<Sparse>),
    /// The detectors of an error model, held by columns.
    Faults(Arc<Faults>),
    /// Over a field past GF(256). Only the sizes may be asked of it, and `dense`, which fails.
    Large(Arc<LargeMatrix>),
}

impl From<Matrix> for Rows {
    fn from(matrix: Matrix) -> Rows {
        Rows::Dense(Arc::new(matrix))
    }
}

impl From<Sparse> for Rows {
    fn from(matrix: Sparse) -> Rows {
        Rows::Sparse(Arc::new(matrix))
    }
}

impl Rows {
    pub fn field(&self) -> &Field {
        match self {
            Rows::Dense(matrix) => &matrix.field,
            Rows::Sparse(matrix) => &matrix.field,
            Rows::Faults(faults) => &faults.symptoms.rows.field,
            Rows::Large(_) => unreachable!("its field has no tables of bytes"),
        }
    }

    pub fn field_size(&self) -> usize {
        if let Rows::Large(matrix) = self { matrix.field.q } else { self.field().q }
    }

    pub fn count(&self) -> usize {
        match self {
            Rows::Dense(matrix) => matrix.rows,
            Rows::Sparse(matrix) => matrix.rows(),
            Rows::Faults(faults) => faults.symptoms.detectors,
            Rows::Large(matrix) => matrix.rows.len(),
        }
    }

    pub fn columns(&self) -> usize {
        match self {
            Rows::Dense(matrix) => matrix.columns,
            Rows::Sparse(matrix) => matrix.columns,
            Rows::Faults(faults) => faults.symptoms.faults(),
            Rows::Large(matrix) => matrix.columns,
        }
    }

    pub fn nonzeros(&self, poller: &mut Poller) -> Flow<usize> {
        match self {
            Rows::Dense(matrix) => matrix
                .iter()
                .map(|row| poller.add_work(2 * row.len()).map(|()| matrix.field.weight(row)))
                .sum(),
            _ => Ok(self.sparse(poller)?.nonzeros()),
        }
    }

    /// Fails if the dense matrix is past the limits.
    pub fn dense(&self, poller: &mut Poller) -> Result<Arc<Matrix>, Abort> {
        match self {
            Rows::Dense(matrix) => Ok(matrix.clone()),
            Rows::Large(matrix) => {
                let message =
                    format!("this needs a field up to GF(256), and the code is over GF({})", matrix.field.q);
                Err(Error::new(ErrorKind::InvalidField, message).into())
            }
            _ => {
                check_size(self.count(), self.columns())?;
                Ok(Arc::new(self.sparse(poller)?.to_dense(poller)?))
            }
        }
    }

    pub fn sparse(&self, poller: &mut Poller) -> Flow<Arc<Sparse>> {
        match self {
            Rows::Dense(matrix) => Sparse::of(matrix, poller).map(Arc::new),
            Rows::Sparse(matrix) => Ok(matrix.clone()),
            Rows::Large(_) => unreachable!("its entries are no bytes"),
            Rows::Faults(faults) => {
                let detectors = Vec::from_iter(0..faults.symptoms.detectors);
                let by_symptom = faults.symptoms.rows.transposed(poller)?;
                by_symptom.select(&detectors, self.columns(), |fault| fault, poller).map(Arc::new)
            }
        }
    }

    /// At most `count` of them.
    #[cfg(feature = "readers")]
    pub fn first(&self, count: usize, poller: &mut Poller) -> Flow<Rows> {
        match self {
            Rows::Dense(matrix) => {
                let rows = Vec::from_iter(0..matrix.rows.min(count));
                matrix.select(&rows, &Vec::from_iter(0..matrix.columns), poller).map(Rows::from)
            }
            _ => {
                let matrix = self.sparse(poller)?;
                let mut first = Sparse::empty(&matrix.field, matrix.columns);
                matrix.iter().take(count).try_for_each(|row| first.push(row.iter().copied()))?;
                Ok(first.into())
            }
        }
    }

    /// The rows of both, which have one field and one length.
    pub fn above(&self, other: &Rows, poller: &mut Poller) -> Flow<Rows> {
        if let (Rows::Dense(upper), Rows::Dense(lower)) = (self, other) {
            return upper.above(lower, poller).map(Rows::from);
        }
        let mut both = Sparse::empty(self.field(), self.columns());
        for rows in [self, other] {
            both.append(&*rows.sparse(poller)?, Some, poller)?;
        }
        Ok(both.into())
    }
}
