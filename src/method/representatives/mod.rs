//! A bound from representatives of the observables that overlap little. `docs/products.md` has the proof.
//!
//! A *representative* of an observable is that observable plus any checks. A word on which the observable is not zero meets
//! every representative. So if m of them cover no column more than c times, the word weighs at least m/c.

mod lightening;
mod method;
mod packing;

pub(super) use method::REGISTRATION;
