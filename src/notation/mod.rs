//! Codes that are written by their polynomials, one a line, as in `quasi_cyclic(7, x^3 + x + 1, x^4 + 1)`.
//!
//! A line may also name a polynomial for the later lines, or the field by `q = 4`. `docs/polynomials.md` has the notation.

mod codes;
mod expression;
mod laurent;
mod tokens;

#[cfg(feature = "readers")]
pub(crate) use codes::CONSTRUCTORS;
pub(crate) use codes::Notation;

/// The cause of a refusal, without its line.
type Outcome<T> = Result<T, String>;
