//! How far the windows have come on one code. This is what a checkpoint keeps of them.

use super::plan::{Cover, Task, Triples, Window};
use crate::answer::{CoverDetails, Monomial, RingProof};
use crate::method::Target;
use crate::structure::Automorphism;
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
                && cover.ring.as_ref().is_none_or(|ring| {
                    let is_arc = |(index, window): (usize, &Window)| {
                        window.is_on(&ring.course(index)[..ring.geometry.width(index)])
                    };
                    let mut is_free = vec![true; n];
                    ring.order.iter().all(|&symbol| is_free.get_mut(symbol).is_some_and(std::mem::take))
                        && cover.windows.iter().enumerate().all(is_arc)
                })
                && cover.triples.is_none_or(|Triples { points, is_extended, reach }| {
                    cover.windows.len() == 1
                        && points == n + usize::from(is_extended)
                        && points > 3
                        && reach <= n
                })
        };
        if !self.cover.iter().chain(&self.retired).all(cover_fits) {
            return None;
        }
        let Some(OpenTask { window, task }) = &self.task else { return Some(0) };
        let cover = self.cover.as_ref()?;
        task.completes(cover.windows.get(*window)?, &cover.prefixes(*window), alphabet, false)
            .then(|| task.units(alphabet, k, false))?
    }
}

impl Proof {
    pub(crate) fn by_windows(target: Target, cover: Option<&Cover>, bound: usize) -> Proof {
        let Target { code, divisibility, .. } = target;
        let searched =
            |window: &Window| SearchedWindow { width: window.width(), level: window.searched as isize - 1 };
        let triples =
            cover.and_then(|cover| cover.triples.filter(|_| cover.bound() > cover.bound_by_loads()));
        let theorem = triples.zip(cover).map(|(Triples { points, is_extended, .. }, cover)| {
            let SearchedWindow { width, level } = searched(&cover.windows[0]);
            format!(
                "the three moments of a window of {width} through level {level}, under PSL(2,{}), which is transitive on \
                 the triples of its {points} columns{}",
                points - 1,
                if is_extended { " once it has a parity column" } else { "" }
            )
        });
        Proof {
            n: target.length(),
            k: code.k(),
            exhaustive: cover.is_some_and(Cover::is_exhausted),
            theorem,
            windows: cover.map_or_else(Vec::new, |cover| cover.windows.iter().map(searched).collect()),
            loads: cover.map_or_else(Vec::new, |cover| cover.loads.as_slice().to_vec()),
            modulus: divisibility.modulus,
            residues: divisibility.residues.to_vec(),
            bound,
            ring: cover.and_then(|cover| cover.ring.as_ref()).map(|ring| RingProof {
                length: ring.geometry.length,
                span: ring.geometry.span,
                caps: ring.caps.clone(),
            }),
            details: None,
        }
    }
}

impl CoverDetails {
    pub(super) fn of(target: Target, cover: &Cover) -> CoverDetails {
        let width = target.symbols.width();
        let on_symbols = |generator: &Automorphism| Monomial {
            images: generator.images.iter().step_by(width).map(|image| image / width).collect(),
            factors: generator.factors.iter().step_by(width).copied().collect(),
        };
        let has_group = cover.loads.as_slice().iter().any(|load| load.denominator > 1);
        let sorted = |window: &Window| {
            let mut symbols: Vec<usize> = window.symbols().collect();
            symbols.sort_unstable();
            symbols
        };
        CoverDetails {
            columns: target
                .part
                .map_or_else(|| (0..target.length()).collect(), |part| part.coordinates.clone()),
            windows: cover.windows.iter().map(sorted).collect(),
            ring: cover.ring.as_ref().map(|ring| ring.order.clone()),
            generators: (!has_group || !cover.generators.is_empty())
                .then(|| cover.generators.iter().map(on_symbols).collect()),
        }
    }
}
