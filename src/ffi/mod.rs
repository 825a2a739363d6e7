//! The C interface. The comments on public items become those of `include/mindist.h`, whose preamble
//! (in `cbindgen.toml`) states what every function needs of its pointers.
#![allow(unsafe_code, clippy::missing_safety_doc, clippy::too_many_arguments)]

mod call;
mod classes;
mod convert;
mod handle;
mod making;
mod matrix;
mod problem;
mod questions;
#[cfg_attr(not(feature = "readers"), path = "no_reading.rs")]
mod reading;
mod rows;
mod screening;
mod types;
