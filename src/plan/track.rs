//! How far the proof for one summand has come. A checkpoint is a witness and these.

use std::ops::Range;

use super::{Cover, Task};
use crate::code::Basis;
use crate::structure::Divisibility;
use crate::{Proof, SearchedWindow};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Track {
    pub cover: Option<Cover>,
    /// The best cover that was given up, whose bound still holds.
    pub retired: Option<Cover>,
    pub task: Option<OpenTask>,
    /// The model's cost of the finished tasks.
    pub spent: f64,
    /// The random windows searched, their cost, and how often they would have met a given light word.
    pub probes: u64,
    pub probe_cost: f64,
    pub meetings: f64,
}

/// The next level of a window of the cover, part of which may be done.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct OpenTask {
    pub window: usize,
    pub task: Task,
    pub finished: Vec<Range<u64>>,
}

impl Track {
    pub fn best_cover(&self) -> Option<&Cover> {
        match (&self.retired, &self.cover) {
            (Some(retired), Some(cover)) if retired.bound() > cover.bound() => Some(retired),
            _ => self.cover.as_ref(),
        }
    }
}

impl Proof {
    pub(crate) fn new(
        code: &Basis,
        cover: Option<&Cover>,
        divisibility: Divisibility,
        bound: usize,
    ) -> Proof {
        let searched = |window: &super::Window| SearchedWindow {
            width: window.width(),
            level: window.searched as isize - 1,
        };
        Proof {
            n: code.n(),
            k: code.k(),
            exhaustive: cover.is_some_and(Cover::is_exhausted),
            theorem: None,
            windows: cover.map_or_else(Vec::new, |cover| cover.windows.iter().map(searched).collect()),
            loads: cover.map_or_else(Vec::new, |cover| cover.loads.as_slice().to_vec()),
            modulus: divisibility.modulus,
            residues: divisibility.residues.to_vec(),
            bound,
        }
    }
}
