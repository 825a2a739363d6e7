//! Counts and lists the light words by windows.
//!
//! The windows meet many words more than once. So a word is counted by the first step that must meet it, and with symmetry
//! an orbit is counted by the first step that must meet one of its words, through the least of those.
//!
//! Invariant: after each step, exactly the orbits that the searched levels must meet have been counted.

use std::collections::BTreeMap;

use super::plan::{Cover, Window};
use super::state::OpenTask;
use crate::code::columns_of;
use crate::method::interface::Count;
use crate::polling::{Flow, Poller};
use crate::problem::Problem;
use crate::run::{Counter, Hit, Lightest};
use crate::structure::Automorphism;
use crate::tuning::cost_model::times::HIT;

/// How far a window is searched, with masks of its columns.
struct Depth {
    columns: Vec<u64>,
    pivots: Vec<u64>,
    /// Those of each prefix on a ring, with its greatest weight.
    prefixes: Vec<(Vec<u64>, usize)>,
    searched: usize,
    by_rows: usize,
}

impl Depth {
    /// `window` takes the place with this `index` in the cover.
    fn of(problem: &Problem, cover: &Cover, index: usize, window: &Window) -> Depth {
        let field = problem.field();
        let ring_order = cover.ring.as_ref().map_or_else(Vec::new, |ring| ring.ring_order(index));
        let mask = |columns: &mut dyn Iterator<Item = usize>| {
            let mut mask = vec![0; field.stride(problem.columns())];
            columns.for_each(|column| field.set(&mut mask, column, 1));
            mask.iter_mut().for_each(|word| *word = field.support_bits(*word));
            mask
        };
        let of_prefix = |length: usize| mask(&mut columns_of(&ring_order[..length], window.symbol_width));
        Depth {
            columns: mask(&mut window.columns()),
            pivots: mask(&mut window.pivots.iter().copied()),
            prefixes: cover
                .prefixes(index)
                .iter()
                .map(|prefix| (of_prefix(prefix.length), prefix.most))
                .collect(),
            searched: window.searched,
            by_rows: window.by_rows,
        }
    }

    /// Whether a search to this depth must meet `word`.
    fn meets(&self, word: &[u64], problem: &Problem) -> bool {
        let (field, symbols) = (problem.field(), problem.symbols());
        let weight_on = |mask: &[u64]| -> usize {
            word.iter()
                .zip(mask)
                .map(|(&word, mask)| symbols.count(field, field.support_bits(word) & mask))
                .sum()
        };
        weight_on(&self.pivots) < self.by_rows
            || weight_on(&self.columns) < self.searched
                && self.prefixes.iter().all(|(mask, most)| weight_on(mask) <= *most)
    }
}

/// The counter of one step. The class of a word is its weight.
pub(super) struct WordCounter<'a> {
    problem: &'a Problem,
    count: Count<'a>,
    /// Each window before the step.
    before: Vec<Depth>,
    /// The window of the step, after it.
    after: Depth,
    symmetry: Option<Automorphism>,
    lightest: &'a Lightest,
}

impl<'a> WordCounter<'a> {
    pub fn new(
        problem: &'a Problem,
        count: Count<'a>,
        cover: &Cover,
        open: &OpenTask,
        lightest: &'a Lightest,
    ) -> WordCounter<'a> {
        let mut deeper = cover.windows[open.window].clone();
        deeper.complete(&open.task);
        WordCounter {
            problem,
            count,
            before: cover
                .windows
                .iter()
                .enumerate()
                .map(|(index, window)| Depth::of(problem, cover, index, window))
                .collect(),
            after: Depth::of(problem, cover, open.window, &deeper),
            symmetry: cover.generators.first().cloned(),
            lightest,
        }
    }

    fn was_met(&self, word: &[u64]) -> bool {
        self.before.iter().any(|window| window.meets(word, self.problem))
    }

    /// The word and its other images, up to multiples.
    fn orbit(&self, word: &[u64]) -> impl Iterator<Item = Vec<u64>> {
        let field = self.problem.field();
        std::iter::successors(Some(word.to_vec()), move |last| {
            Some(field.normalised(self.symmetry.as_ref()?.apply(field, last))).filter(|image| image != word)
        })
    }
}

impl Counter for WordCounter<'_> {
    fn limit(&self) -> usize {
        self.count.words.limit
    }

    fn add(&self, hit: Hit, sums: &mut BTreeMap<u64, u64>, poller: &mut Poller) -> Flow {
        self.count.end_if_lighter(&hit, self.lightest)?;
        poller.add_work(HIT as usize / 2)?;
        if !hit.is_first || !self.after.meets(hit.word, self.problem) || self.was_met(hit.word) {
            return Ok(());
        }
        let field = self.problem.field();
        let word = field.normalised(hit.word.to_vec());
        let mut size = 1;
        for image in self.orbit(&word).skip(1) {
            poller.add_work(50 + 3 * hit.weight)?;
            if self.was_met(&image) || image < word && self.after.meets(&image, self.problem) {
                return Ok(());
            }
            size += 1;
        }
        if let Some(listing) = self.count.listing {
            self.orbit(&word).try_for_each(|image| listing.add(image, poller))?;
        }
        *sums.entry(hit.weight as u64).or_default() += size * (field.q as u64 - 1);
        Ok(())
    }
}
