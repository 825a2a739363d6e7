//! Checks that a code lies in another one, whose distance then bounds its own.

use std::sync::Arc;

use super::{Code, LargeField, Provenance};
use crate::Error;
use crate::error::Abort;
use crate::polling::Poller;

impl Code {
    /// The same code, with the knowledge that `outer` holds it. That is checked here, and a search then also tries to
    /// prove the distance of `outer`. The field of `outer` may be an extension, as it is for a Goppa code.
    ///
    /// ```
    /// use mindist::{Code, Search};
    ///
    /// let reed_solomon = Code::from_parity_check(4, 3, &[1, 1, 1, 1, 2, 3])?.dual()?;
    /// let repetition = Code::from_generator(2, 3, &[1, 1, 1])?.inside(&reed_solomon)?;
    /// assert_eq!(Search::new(&repetition).distance()?.distance(), Some(3));
    /// # Ok::<(), mindist::Error>(())
    /// ```
    pub fn inside(&self, outer: &Code) -> Result<Code, Error> {
        self.held_by(outer, &mut Poller::unlinked()).map_err(Abort::into_error)
    }

    pub(crate) fn held_by(&self, outer: &Code, poller: &mut Poller) -> Result<Code, Abort> {
        if !self.is_linear_over_any_field() || !outer.is_linear_over_any_field() {
            return Err(
                Error::invalid("the code and its outer code must both be linear codes over fields").into()
            );
        }
        let (field, extension) = (LargeField::new(self.field_size())?, LargeField::new(outer.field_size())?);
        if outer.length() != self.length() {
            let message =
                format!("the outer code has length {}, and the code {}", outer.length(), self.length());
            return Err(Error::invalid(message).into());
        }
        if !extension.contains(&field) {
            let message =
                format!("the outer code is over GF({}), which does not hold GF({})", extension.q, field.q);
            return Err(Error::invalid(message).into());
        }
        let checks = outer.large_basis(true, poller)?.matrix.rows;
        for word in self.large_basis(false, poller)?.matrix.rows {
            let support = Vec::from_iter((0..word.len()).filter(|&column| word[column] != 0));
            let entries =
                Vec::from_iter(support.iter().map(|&column| extension.embedded(word[column], &field)));
            for check in &checks {
                poller.add_work(extension.addition_cost(support.len()))?;
                let terms =
                    support.iter().zip(&entries).map(|(&column, &entry)| extension.mul(entry, check[column]));
                if terms.fold(0, |sum, term| extension.add(sum, term)) != 0 {
                    let message = format!(
                        "the outer code over GF({}) does not hold every word of the code",
                        extension.q
                    );
                    return Err(Error::invalid(message).into());
                }
            }
        }
        let known = self.provenance.as_deref().cloned().unwrap_or_default();
        let provenance = Some(Arc::new(Provenance { outer: Some(outer.given_rows()), ..known }));
        Ok(Code { provenance, ..self.clone() })
    }
}
