//! The trellis: a method whose cost depends on the geometry of a code, and not on its distance.
//!
//! The symbols are taken in some order. A *cut* lies between two of them, and the *state* of a word there is its syndrome so
//! far on the checks that cross the cut. `docs/trellis.md` describes the method.
//!
//! | Module | Job |
//! | --- | --- |
//! | `plan` | Finds an order in which few checks cross any cut |
//! | `sections` | The checks in minimal-span form, as the steps from one cut to the next |
//! | `table`, `binary` | Forwards: the least weight that reaches each state |
//! | `guide`, `paths` | Backwards, through the states that those tables leave possible: a lightest word, or the counts |
//! | `distribution` | Forwards, with the number of paths of every weight |

mod binary;
mod distribution;
mod guide;
mod method;
mod paths;
mod plan;
mod sections;
mod table;

pub(crate) use distribution::weight_distribution;
pub(super) use method::REGISTRATION;
