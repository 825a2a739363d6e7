//! The one problem that every question comes down to: the least weight of a word x with Hx = s and, if there are
//! observables L, with Lx ≠ 0.
//!
//! A classical code, a coset, each kind of quantum code and an error model are *lowered* to a [`WholeProblem`]. The reductions cut that
//! into [`Problem`]s, and the methods that search one do not know which kind of code it came from.

mod checks;
mod fault_sets;
mod given;
mod group;
mod lifting;
mod lowering;
mod of_faults;
mod searched;
mod timeline;
mod unpunctured;
mod whole;

pub(crate) use fault_sets::{FaultSets, Tally};
pub(crate) use group::Group;
pub(crate) use lifting::{Lifter, Lifting, greatest_liftable_weight};
pub(crate) use lowering::{Form, Input, Refinement};
pub(crate) use searched::{Problem, Representation};
pub(crate) use timeline::LONGEST_PERIOD;
pub(crate) use whole::WholeProblem;
