//! The questions. Each lowers the code, hands its parts to the scheduler, and words what that finds.

mod aside;
mod bounds;
mod call;
mod census;
mod certifying;
mod classes;
mod cosets;
mod distribution;
mod findings;
mod large_field;
mod light_counts;
mod parts;
mod z4;

pub(crate) use call::Call;
pub use census::Census;
pub(crate) use findings::Aim;
