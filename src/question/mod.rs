//! The questions. Each lowers the code, hands its parts to the scheduler, and words what that finds.

mod bounds;
mod call;
mod census;
mod certifying;
mod classes;
mod distribution;
mod findings;
mod parts;

pub(crate) use call::Call;
pub use census::Census;
pub(crate) use findings::Aim;
