//! Counts and lists the light words by windows.
//!
//! The cover is fixed in advance and meets many words more than once, so each word has an owner, which alone
//! reports it: the first window that is searched deep enough for it and whose prefixes it respects, and there the one task that is first to
//! meet it. With symmetry, an orbit is reported by the least of its words that have an owner.

use std::sync::atomic::{AtomicI64, AtomicU64, Ordering::Relaxed};

use super::Windows;
use super::plan::{Cover, HIT, Task};
use crate::code::{Basis, Embedding, Field, Symbols, columns_of};
use crate::method::{Lighter, Wanted};
use crate::pulse::{Flow, Halt, Pulse};
use crate::run::{Hit, Lightest, Runner, Sink, Step};
use crate::structure::Automorphism;

/// Against a smaller budget, planning the windows is not worth its time.
const LEAST_BUDGET: f64 = 2e4;

struct Scheduled {
    window: usize,
    task: Task,
    step: Step,
}

impl Windows<'_> {
    /// The number of words of each weight up to the limit, or `None` if that would cost more than `budget`, or if a
    /// lighter word ended the count.
    pub fn collect(&mut self, wanted: Wanted, budget: f64, runner: &mut Runner) -> Flow<Option<Vec<u64>>> {
        let Wanted { limit, listing, lighter } = wanted;
        let code = self.target.code;
        let field = &code.matrix.field;
        if budget < LEAST_BUDGET {
            return Ok(None);
        }
        self.planner.minimal_words_suffice = lighter != Lighter::Counted;
        self.group.keep_cyclic();
        self.aim_at(limit, &mut runner.pulse())?;
        let hit_cost = HIT + (code.k().min(limit) * field.addition_cost(code.matrix.stride)) as f64;
        let hits_cost = hit_cost * self.planner.expected_words(limit) / self.group.orbits.longest() as f64;
        let is_too_dear =
            |is_sweep: bool, cost: f64| budget.is_finite() && (is_sweep || cost + hits_cost > budget);
        if is_too_dear(self.outlines[0].sweep, self.outlines[0].cost) {
            return Ok(None);
        }
        let mut cover = self.new_cover(None, &mut runner.pulse())?.expect("a cover with none to beat");
        let remaining = self.planner.remaining(&cover);
        if is_too_dear(cover.sweep, remaining) {
            return Ok(None);
        }
        runner.monitor.status.remaining = Some(remaining);

        let schedule = self.schedule(&mut cover, wanted, &mut runner.pulse())?;
        let reaches: Vec<Reach> =
            (0..cover.windows.len()).map(|index| Reach::of(&cover, index, code)).collect();
        let symmetry = self.group.generators.last().cloned();
        let counts: Vec<AtomicU64> = (0..=limit).map(|_| AtomicU64::new(0)).collect();
        // Sparse and structured codes have far more light words than random ones.
        let hits_left = AtomicI64::new((0.5 * budget / hit_cost) as i64);
        let lightest = (lighter == Lighter::Unknown).then(|| runner.lightest());
        for Scheduled { window, task, step } in schedule {
            let collector = Collector {
                field,
                symbols: self.target.symbols,
                limit,
                windows: &reaches,
                index: window,
                is_join: matches!(task, Task::Joins { .. }),
                symmetry: symmetry.as_ref(),
                counts: &counts,
                listing,
                hits_left: &hits_left,
                lightest,
            };
            let flow = runner.take_step(step, &[], |runner| {
                self.search(&cover, window, &task, step.cost, Some(&collector), runner)
            });
            if hits_left.load(Relaxed) < 0 || lightest.is_some_and(|lightest| lightest.upper() < Some(limit))
            {
                return runner.pulse().poll().map(|()| None);
            }
            flow?;
        }
        self.state.cover = Some(cover);
        Ok(Some(counts.into_iter().map(AtomicU64::into_inner).collect()))
    }

    /// All the tasks that take `cover` past the limit. It is left as it will be after them.
    fn schedule(&mut self, cover: &mut Cover, wanted: Wanted, pulse: &mut Pulse) -> Flow<Vec<Scheduled>> {
        let limit = wanted.limit;
        let mut schedule = Vec::new();
        while cover.bound() <= limit.min(self.target.length()) {
            pulse.poll()?;
            let window = cover.next_window();
            let parity = self.useful_parity(limit).filter(|_| match wanted.lighter {
                Lighter::Counted => false,
                Lighter::Absent => true,
                // This task is run only if those before it meet no lighter word.
                Lighter::Unknown => self.target.divisibility.round_up(cover.bound()) == limit,
            });
            let (task, cost) = self.planner.next_task(cover, window, parity);
            let step = Step { units: self.planner.units(&task), cost, level: cover.windows[window].searched };
            cover.complete(window, &task, limit);
            schedule.push(Scheduled { window, task, step });
        }
        Ok(schedule)
    }
}

/// How far a window is searched in the end, with masks of its columns.
struct Reach {
    columns: Vec<u64>,
    pivots: Vec<u64>,
    /// Those of each prefix on a ring, with its greatest weight.
    prefixes: Vec<(Vec<u64>, usize)>,
    searched: usize,
    by_rows: usize,
}

impl Reach {
    fn of(cover: &Cover, index: usize, code: &Basis) -> Reach {
        let window = &cover.windows[index];
        let width = window.symbol_width;
        let course = cover.ring.as_ref().map_or_else(Vec::new, |ring| ring.course(index));
        let field = &code.matrix.field;
        let mask = |columns: &mut dyn Iterator<Item = usize>| {
            let mut mask = vec![0; code.matrix.stride];
            columns.for_each(|column| field.set(&mut mask, column, 1));
            mask.into_iter().map(|word| field.support_bits(word)).collect::<Vec<u64>>()
        };
        Reach {
            columns: mask(&mut window.columns()),
            pivots: mask(&mut window.pivots.iter().copied()),
            prefixes: cover
                .prefixes(index)
                .iter()
                .map(|prefix| (mask(&mut columns_of(&course[..prefix.length], width)), prefix.most))
                .collect(),
            searched: window.searched,
            by_rows: window.by_rows,
        }
    }
}

/// The sink for one task on window `index`.
struct Collector<'a> {
    field: &'a Field,
    symbols: Symbols<'a>,
    limit: usize,
    windows: &'a [Reach],
    index: usize,
    is_join: bool,
    symmetry: Option<&'a Automorphism>,
    counts: &'a [AtomicU64],
    listing: Option<&'a Embedding>,
    /// The words that may still be met before a sweep is the cheaper way.
    hits_left: &'a AtomicI64,
    /// Takes a word below the limit, where that ends the count.
    lightest: Option<&'a Lightest>,
}

impl Collector<'_> {
    /// The owning window, and whether the word falls to one of its joins.
    fn owner(&self, word: &[u64]) -> Option<(usize, bool)> {
        let weight_on = |mask: &[u64]| -> usize {
            word.iter()
                .zip(mask)
                .map(|(&word, mask)| self.symbols.count(self.field, self.field.support_bits(word) & mask))
                .sum()
        };
        self.windows.iter().enumerate().find_map(|(index, window)| {
            let by_rows = weight_on(&window.pivots) < window.by_rows;
            let by_joins = || {
                weight_on(&window.columns) < window.searched
                    && window.prefixes.iter().all(|(mask, most)| weight_on(mask) <= *most)
            };
            (by_rows || by_joins()).then_some((index, !by_rows))
        })
    }

    /// The multiple whose first nonzero entry is 1.
    fn normalised(&self, mut word: Vec<u64>) -> Vec<u64> {
        let first = self.field.support(&word).next().expect("a nonzero word");
        let factor = self.field.inv(self.field.get(&word, first));
        self.field.scale(&mut word, factor);
        word
    }

    /// The word and its other images, up to multiples.
    fn orbit(&self, word: &[u64]) -> impl Iterator<Item = Vec<u64>> {
        std::iter::successors(Some(word.to_vec()), move |last| {
            Some(self.normalised(self.symmetry?.apply(self.field, last))).filter(|image| image != word)
        })
    }
}

impl Sink for Collector<'_> {
    fn limit(&self) -> usize {
        self.limit
    }

    fn accept(&self, hit: Hit, pulse: &mut Pulse) -> Flow {
        if let Some(lightest) = self.lightest.filter(|_| hit.weight < self.limit) {
            lightest.offer(hit.word, hit.weight);
            return Err(Halt::Stopped);
        }
        if self.hits_left.fetch_sub(1, Relaxed) <= 0 {
            return Err(Halt::Stopped);
        }
        if !hit.is_first || self.owner(hit.word) != Some((self.index, self.is_join)) {
            return Ok(());
        }
        let word = self.normalised(hit.word.to_vec());
        let mut size = 0;
        for image in self.orbit(&word) {
            pulse.beat(50 + 3 * hit.weight)?;
            if image < word && self.owner(&image).is_some() {
                return Ok(());
            }
            size += 1;
        }
        self.counts[hit.weight].fetch_add(size * (self.field.q as u64 - 1), Relaxed);
        let Some(embedding) = self.listing else { return Ok(()) };
        for image in self.orbit(&word) {
            for factor in self.field.units() {
                let mut entries = Vec::new();
                embedding.expand(&image, factor, &mut entries);
                pulse.beat(entries.len())?;
                pulse.deliver(entries)?;
            }
        }
        Ok(())
    }
}
