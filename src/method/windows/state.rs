//! How far the windows have come on one code. This is what a checkpoint keeps of them.

use super::plan::{Cover, Task, Window};
use crate::method::Target;
use crate::{Proof, SearchedWindow};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct State {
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
}

impl State {
    pub fn best_cover(&self) -> Option<&Cover> {
        match (&self.retired, &self.cover) {
            (Some(retired), Some(cover)) if retired.bound() > cover.bound() => Some(retired),
            _ => self.cover.as_ref(),
        }
    }

    /// The units of the open task, or 0 if there is none. `None` if a stored state does not fit the target.
    pub fn open_units(&self, target: Target) -> Option<u64> {
        let n = target.length();
        let k = target.code.k();
        let field = &target.code.matrix.field;
        let alphabet = target.symbols.alphabet(field);
        let window_fits = |window: &Window| {
            let mut is_free = vec![true; target.code.n()];
            window.pivots.len() == k
                && (window.checks.len() <= field.check_limit() || target.symbols.is_paired())
                && (1..=window.searched).contains(&window.by_rows)
                && window.searched <= 2 * n + 2
                && window.columns().all(|column| is_free.get_mut(column).is_some_and(std::mem::take))
                && is_free
                    .chunks(window.symbol_width)
                    .all(|symbol| symbol.iter().all(|&free| free == symbol[0]))
        };
        let cover_fits = |cover: &Cover| {
            !cover.windows.is_empty()
                && cover.windows.iter().all(window_fits)
                && cover.loads.as_slice().iter().map(|load| load.coordinates).sum::<usize>() == n
        };
        if !self.cover.iter().chain(&self.retired).all(cover_fits) {
            return None;
        }
        let Some(OpenTask { window, task }) = &self.task else { return Some(0) };
        let window = self.cover.as_ref()?.windows.get(*window)?;
        task.completes(window, alphabet, false).then(|| task.units(alphabet, k, false))?
    }
}

impl Proof {
    pub(crate) fn by_windows(target: Target, cover: Option<&Cover>, bound: usize) -> Proof {
        let Target { code, divisibility, .. } = target;
        let searched =
            |window: &Window| SearchedWindow { width: window.width(), level: window.searched as isize - 1 };
        Proof {
            n: target.length(),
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
