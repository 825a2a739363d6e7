//! The sparse trellis: for binary codes whose cuts have too many states for a table, but whose distance is small.
//!
//! A word is split at a cut into a first and a second *part*, which have the same syndrome. Each part is light, so few of the
//! states are met. `docs/trellis.md` describes the method.
//!
//! | Module | Job |
//! | --- | --- |
//! | `exchanges` | The pairs of columns that some lightest word does without |
//! | `direction`, `parts` | The trellis as seen from one end, and the parts that start from there |
//! | `table`, `join` | Find a first and a second part with the same syndrome |
//! | `plan` | Where words are split, and what that costs |

mod direction;
mod exchanges;
mod join;
mod method;
mod parts;
mod plan;
mod table;
#[cfg(test)]
mod tests;

pub(super) use method::REGISTRATION;
