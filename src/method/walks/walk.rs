//! A guided walk over the information sets of one subcode.
//!
//! A light word shows itself as a sum of few rows when few of its columns are in the information set. Light words of a
//! structured code overlap, so each column keeps a fading *score* of the light words that held it, and the columns with
//! high scores leave the information set.

use super::collisions::{Collisions, Combination};
use super::subcode::{InformationSet, NO_COLUMN, Subcode};
use crate::code::Term;
use crate::method::finds::Finds;
use crate::polling::{Flow, Poller};
use crate::rng::Rng;
use crate::tuning::light_words::walks::*;

/// How a walk behaves until it starts afresh.
#[derive(Clone, Copy)]
pub(super) struct Settings {
    pub adds_four_rows: bool,
    /// The exchanges of one step.
    pub exchanges: usize,
    /// This many exchanges in a hundred ignore the scores.
    pub unguided_percent: usize,
    /// The factor by which the scores fade in one step.
    pub fading: f32,
    /// A word adds to the scores if it has at most this many more nonzero columns than the sparsest so far.
    pub slack: usize,
    /// The walk ends after this many steps without a lighter word.
    pub patience: usize,
}

impl Settings {
    pub fn random(adds_four_rows: bool, is_sparse: bool, rng: &mut Rng) -> Settings {
        let mut within = |(least, most): (usize, usize)| rng.log_uniform(least, most);
        Settings {
            adds_four_rows,
            exchanges: within(EXCHANGES),
            fading: 1.0 - 1.0 / within(MEMORY) as f32,
            slack: within(SLACK),
            patience: within(PATIENCE),
            // Scores tell little of a code without structure, and keep the walk near the words that it has.
            unguided_percent: if (adds_four_rows || !is_sparse) && rng.below(2) == 0 {
                100
            } else {
                UNGUIDED_PERCENT
            },
        }
    }
}

pub(super) struct Walk {
    subcode: Subcode,
    set: InformationSet,
    /// The slots whose checks some rows may still fail.
    unreduced: Vec<u32>,
    /// Whether a word needs a nonzero tag to count.
    has_tags: bool,
    settings: Settings,
    rng: Rng,
    scores: Scores,
    /// The fewest nonzero columns and the least weight, among the words since the walk started afresh.
    fewest_columns: usize,
    pub least_weight: usize,
    idle_steps: usize,
    /// The information set is still that of the walk before, so a word that it shows was not found anew.
    is_inherited: bool,
    collisions: Collisions,
    row_weights: Vec<u32>,
    sum: Vec<u64>,
    term: Vec<u64>,
}

struct Scores {
    of_columns: Vec<f32>,
    /// What a score of 1 is worth now. It grows, which is quicker than making all scores fade.
    unit: f32,
}

impl Scores {
    #[inline(always)]
    fn of(&self, column: u32) -> f32 {
        self.of_columns.get(column as usize).copied().unwrap_or(f32::INFINITY)
    }

    fn fade(&mut self, factor: f32) {
        self.unit /= factor;
        if self.unit > 1e12 {
            // Tiny numbers are slow to compute with.
            self.of_columns
                .iter_mut()
                .for_each(|score| *score = if *score < 1.0 { 0.0 } else { *score / self.unit });
            self.unit = 1.0;
        }
    }
}

impl Walk {
    pub fn new(
        subcode: Subcode,
        set: InformationSet,
        has_tags: bool,
        settings: Settings,
        mut rng: Rng,
    ) -> Walk {
        let checks = (0..).zip(&set.slot_columns).filter(|(_, column)| **column == NO_COLUMN);
        let mut unreduced = Vec::from_iter(checks.map(|(slot, _)| slot));
        rng.shuffle(&mut unreduced);
        Walk {
            scores: Scores { of_columns: vec![0.0; subcode.length()], unit: 1.0 },
            subcode,
            set,
            unreduced,
            has_tags,
            settings,
            rng,
            fewest_columns: usize::MAX,
            least_weight: usize::MAX,
            idle_steps: 0,
            is_inherited: false,
            collisions: Collisions::default(),
            row_weights: Vec::new(),
            sum: Vec::new(),
            term: Vec::new(),
        }
    }

    /// Forgets the scores and the words so far. The information set stays, since its rows have become light, and a walk
    /// that starts from it does better than one from a random set.
    pub fn start_afresh(&mut self, settings: Settings) {
        self.settings = settings;
        self.scores.of_columns.fill(0.0);
        self.is_inherited = true;
        (self.fewest_columns, self.least_weight, self.idle_steps) = (usize::MAX, usize::MAX, 0);
    }

    pub fn has_ended(&self) -> bool {
        // A code of small dimension has few information sets that differ.
        let rows = self.set.tableau.rows;
        self.unreduced.is_empty() && self.idle_steps > self.settings.patience.min(1 << (rows / 4).min(30))
    }

    /// Does a bounded piece of work, and reports it to the `poller`.
    pub fn step(&mut self, finds: &Finds, poller: &mut Poller) -> Flow {
        if let Some(slot) = self.unreduced.pop() {
            let first = self.rng.below(self.set.tableau.rows);
            poller.add_work(20 + self.set.eliminate(slot as usize, first))?;
            return if self.unreduced.is_empty() { self.set.drop_empty_slots(poller) } else { Ok(()) };
        }
        self.idle_steps += 1;
        let tableau = &self.set.tableau;
        if self.fewest_columns == usize::MAX && !(0..tableau.rows).any(|row| self.counts(tableau.tag(row))) {
            self.idle_steps = usize::MAX;
            return poller.add_work(20 + tableau.rows);
        }
        for _ in 0..self.settings.exchanges.min(1 + tableau.rows / 4) {
            let work = self.exchange();
            poller.add_work(100 + work)?;
        }
        self.scores.fade(self.settings.fading);
        self.try_single_rows(finds, poller)?;
        if self.set.tableau.slots > 0 && self.rng.below(STEPS_PER_PAIR_SEARCH) == 0 {
            self.try_collisions(false, finds, poller)?;
        }
        if self.set.tableau.slots > 0 && self.settings.adds_four_rows {
            self.try_collisions(true, finds, poller)?;
        }
        self.is_inherited = false;
        Ok(())
    }

    fn counts(&self, tag: u64) -> bool {
        tag != 0 || !self.has_tags
    }

    /// Takes a column with a high score out of the information set, and one with a low score in. Returns the work.
    fn exchange(&mut self) -> usize {
        let (set, scores, rng) = (&mut self.set, &self.scores, &mut self.rng);
        let is_guided = rng.below(100) >= self.settings.unguided_percent;
        let (row_draws, slot_draws) = if is_guided { (ROW_DRAWS, SLOT_DRAWS) } else { (1, 1) };
        let row = best_of(row_draws, || rng.below(set.tableau.rows), |row| -scores.of(set.row_columns[row]));
        let Some(first) = set.tableau.random_nonzero_slot(row, rng) else { return 0 };
        let draw = || set.tableau.random_nonzero_slot(row, rng).unwrap_or(first);
        let slot = best_of(slot_draws, draw, |slot| scores.of(set.slot_columns[slot]));
        set.exchange(row, slot)
    }

    /// The most nonzero columns of a word that is worth a look.
    fn most_columns(&self) -> usize {
        self.fewest_columns.saturating_add(self.settings.slack * self.subcode.scale)
    }

    fn try_single_rows(&mut self, finds: &Finds, poller: &mut Poller) -> Flow {
        poller.add_work(self.set.tableau.rows / 2 + self.set.tableau.weigh(&mut self.row_weights))?;
        let mut rows = std::mem::take(&mut self.collisions.found);
        let most = self.most_columns().min(u32::MAX as usize) as u32;
        let light = (0..).zip(&self.row_weights).filter(|(_, weight)| **weight < most);
        rows.clear();
        rows.extend(light.map(|(row, _)| [(row, 1), (0, 0), (0, 0), (0, 0)]));
        rows.retain(|[(row, _), ..]| self.counts(self.set.tableau.tag(*row as usize)));
        if self.fewest_columns == usize::MAX {
            rows.sort_unstable_by_key(|[(row, _), ..]| (self.row_weights[*row as usize], *row));
            rows.truncate(MOST_WORDS_PER_STEP);
        }
        self.examine_all(rows, finds, poller)
    }

    fn try_collisions(&mut self, of_four_rows: bool, finds: &Finds, poller: &mut Poller) -> Flow {
        let most = self.most_columns().saturating_sub(if of_four_rows { 4 } else { 2 });
        let (set, scores, rng) = (&self.set, &self.scores, &mut self.rng);
        let unlikely_slot = |rng: &mut Rng| {
            best_of(KEY_DRAWS, || rng.below(set.tableau.slots), |slot| scores.of(set.slot_columns[slot]))
        };
        let work = if of_four_rows {
            let mut rows = Vec::from_iter(0..set.tableau.rows as u32);
            rng.shuffle(&mut rows);
            rows.truncate(MOST_ROWS_IN_PAIRS);
            5 * set.tableau.rows + self.collisions.of_four_rows(&set.tableau, &rows, most, rng, unlikely_slot)
        } else {
            self.collisions.of_two_rows(&set.tableau, most, rng, unlikely_slot)
        };
        poller.add_work(150 + work)?;
        let found = std::mem::take(&mut self.collisions.found);
        self.examine_all(found, finds, poller)
    }

    fn examine_all(&mut self, found: Vec<Combination>, finds: &Finds, poller: &mut Poller) -> Flow {
        let isa = self.set.tableau.isa();
        let flow = isa.accelerate(
            #[inline(always)]
            || {
                found.iter().try_for_each(
                    #[inline(always)]
                    |combination| self.examine(combination, finds, poller),
                )
            },
        );
        self.collisions.found = found;
        flow
    }

    /// Adds a light word to the scores, and reports it if it is the lightest of this walk.
    #[inline(always)]
    fn examine(&mut self, combination: &Combination, finds: &Finds, poller: &mut Poller) -> Flow {
        let (tableau, field) = (&self.set.tableau, &self.set.tableau.field);
        let rows = &combination[..combination.iter().take_while(|(_, factor)| *factor != 0).count()];
        let mut tag = [0];
        rows.iter()
            .for_each(|&(row, factor)| field.add_scaled(&mut tag, &[tableau.tag(row as usize)], factor));
        if !self.counts(tag[0]) {
            return poller.add_work(5);
        }
        let words = tableau.entry_words();
        self.sum.resize(words + 1, 0);
        self.term.resize(words + 1, 0);
        tableau.copy_row(rows[0].0 as usize, &mut self.sum);
        for &(row, factor) in &rows[1..] {
            tableau.copy_row(row as usize, &mut self.term);
            field.add_scaled(&mut self.sum, &self.term, factor);
        }
        let columns = rows.len() + field.weight(&self.sum[..words]);
        poller.add_work(20 + 2 * columns + 3 * words)?;
        self.fewest_columns = self.fewest_columns.min(columns);
        let Some(margin) = self.most_columns().checked_sub(columns) else { return Ok(()) };
        let entries = || {
            let on_rows =
                rows.iter().map(|&(row, value)| Term { column: self.set.row_columns[row as usize], value });
            let on_slot = |term: Term| Term { column: self.set.slot_columns[term.column()], ..term };
            on_rows.chain(field.terms(&self.sum[..words]).map(on_slot))
        };
        let gain = self.scores.unit * (margin + 1) as f32;
        let mut weight = 0;
        entries().for_each(|entry| {
            self.scores.of_columns[entry.column()] += gain;
            weight += self.subcode.weights[entry.column()] as usize;
        });
        weight /= self.subcode.scale;
        if weight < self.least_weight {
            (self.least_weight, self.idle_steps) = (weight, 0);
            if weight < finds.least_weight() || weight <= finds.greatest_noted_weight() && !self.is_inherited
            {
                finds.report(&self.subcode.lift(entries()), weight, poller)?;
            }
        }
        Ok(())
    }
}

/// The one with the least `cost` of this many `draws`.
#[inline(always)]
fn best_of(draws: usize, mut draw: impl FnMut() -> usize, cost: impl Fn(usize) -> f32) -> usize {
    let first = draw();
    let better = |(best, least): (usize, f32), _| {
        let next = draw();
        std::hint::select_unpredictable(cost(next) < least, (next, cost(next)), (best, least))
    };
    (1..draws).fold((first, cost(first)), better).0
}
