//! Reductions turn a whole problem into smaller ones, the *parts*. The embedding of each part brings its words back.
//!
//! All of these are exact: the least weight of the whole is the least among its parts.
//!
//! | Module | Reduction |
//! | --- | --- |
//! | `summands` | A direct sum is cut into its summands, and zero columns are dropped. |
//! | `detectors` | Each observable of an error model keeps the detectors that bear on it, and equal faults are merged. |
//! | `faults` | Such a part becomes a problem, with its triples and its rounds. |
//! | `part` | A summand becomes a problem on its own columns. |
//! | `gf4` | A code on pairs of bits that is linear over GF(4) is searched over that field. |
//! | `mirror` | A part that is the image of another one is not searched. |
//! | `steps` | The proofs of the parts are joined into one for a certificate. |

mod detectors;
mod faults;
mod gf4;
mod mirror;
mod part;
mod steps;
mod summands;

pub(crate) use mirror::Mirror;
pub(crate) use part::{part_of, undivided};
pub(crate) use steps::ProvedParts;
pub(crate) use summands::{Split, Summand};
