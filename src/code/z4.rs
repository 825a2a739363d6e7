//! Codes over the ring Z4.

use super::{Code, Kind, Metric, Rows};
use crate::{Error, ErrorKind};

/// A code over the integers modulo 4, free or not. Its questions are the distance, at-least and counts.
/// [`Answer::dimension`](crate::Answer::dimension) is the logarithm to base 2 of the number of its words.
///
/// ```
/// use mindist::{Metric, Search, Z4Code};
///
/// let code = Z4Code::from_generator(4, &[1, 1, 1, 1, 0, 2, 0, 2, 0, 0, 2, 2])?;
/// assert_eq!(Search::z4(&code).distance()?.distance(), Some(4));
/// assert_eq!(Search::z4(&code.with_metric(Metric::Hamming)).distance()?.distance(), Some(2));
/// # Ok::<(), mindist::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Z4Code(pub(crate) Code);

impl Z4Code {
    /// The code of length `n` that the rows in `entries` generate (row-major, from 0 to 3), with the Lee weight.
    pub fn from_generator(n: usize, entries: &[u8]) -> Result<Z4Code, Error> {
        Code::from_generator(4, n, entries)
            .map_err(over_the_ring)
            .and_then(|code| Code::over_z4(code.rows))
            .map(Z4Code)
    }

    /// The same code with another weight.
    #[must_use]
    pub fn with_metric(&self, metric: Metric) -> Z4Code {
        Z4Code(Code { kind: Kind::Z4(metric), ..self.0.clone() })
    }
}

/// The same error, for entries that were checked as those of GF(4).
pub(crate) fn over_the_ring(error: Error) -> Error {
    Error::new(error.kind(), error.to_string().replace("GF(4)", "Z4"))
}

impl Code {
    /// The `rows` hold the numbers from 0 to 3, as if they were over GF(4).
    pub(crate) fn over_z4(rows: Rows) -> Result<Code, Error> {
        if rows.field_size() != 4 {
            let message = format!("a code over Z4 has q = 4, not {}", rows.field_size());
            return Err(Error::new(ErrorKind::InvalidField, message));
        }
        Ok(Code { kind: Kind::Z4(Metric::Lee), ..Code::spanned_by(rows) })
    }

    pub(crate) fn with_metric(&self, metric: Metric) -> Result<Code, Error> {
        match self.kind {
            Kind::Z4(_) => Ok(Code { kind: Kind::Z4(metric), ..self.clone() }),
            _ => Err(Error::invalid("only a code over Z4 has a choice of metric")),
        }
    }
}
