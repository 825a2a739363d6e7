//! The exact minimum distance of a linear code over any field up to GF(2¹⁶).
//!
//! Make a [`Code`] or a [`QuantumCode`], and put questions to it through a [`Search`].
//!
//! ```
//! use mindist::{Code, Search};
//!
//! let golay = Code::quadratic_residue(2, 23)?.extend()?;
//! let answer = Search::new(&golay).threads(1).distance()?;
//! assert_eq!(answer.distance(), Some(8));
//! assert_eq!(answer.word().unwrap().iter().filter(|&&entry| entry != 0).count(), 8);
//! assert_eq!(Search::new(&golay).count(None)?[8], 759);
//! # Ok::<(), mindist::Error>(())
//! ```
//!
//! The library keeps no global state, prints nothing, and leaves no thread behind.
#![cfg_attr(test, allow(dead_code, unused_imports))]

mod answer;
mod api;
mod certificate;
mod checkpoint;
mod code;
mod error;
// The unit tests do not call it, and its exported functions would have all the rest compiled for them too.
#[cfg(not(test))]
mod ffi;
mod files;
#[cfg(feature = "readers")]
mod format;
#[doc(hidden)]
pub mod internal;
mod kernel;
mod memory;
mod method;
#[cfg(feature = "mpi")]
mod mpi;
mod notation;
mod options;
mod polling;
mod problem;
mod proof;
mod question;
#[cfg(feature = "readers")]
pub mod read;
mod reduction;
mod rng;
mod run;
mod scheduler;
mod screening;
mod stored;
mod structure;
mod tuning;

pub use answer::{Answer, ClassCount, Estimate, FaultSets, Progress, WordHistory};
pub use api::Search;
pub use code::{Code, ErrorModel, Metric, QuantumCode, Sector, Z4Code};
pub use error::{Error, ErrorKind, Stop};
pub use num_bigint::BigUint;
pub use options::{Algorithm, Kernel};
pub use proof::{Load, Proof, SearchedWindow};
