//! Bounds a code by its *parent*: the quasi-cyclic or quasi-twisted code from which it was made by puncturing, by shortening,
//! or by appending a tail. The parent has a symmetry that the code has lost, and so is searched far sooner.
//!
//! Invariant: the bounds hold for any parent whose columns agree with those of the code, however it was guessed.

mod family;
mod method;
mod recovery;
#[cfg(test)]
mod tests;

pub(super) use method::REGISTRATION;
