//! Finds the light sums of two or of four rows among those that cancel on a few slots, by the method of Stern.

use super::tableau::Tableau;
use crate::rng::Rng;
use crate::tuning::light_words::collisions::*;

/// Up to four rows, each with its factor. The unused places have the factor 0.
pub(super) type Combination = [(u32, u8); 4];

const END: u32 = u32::MAX;

/// The buffers of a search, and what it has learned of the code.
#[derive(Default)]
pub(super) struct Collisions {
    /// The rows of a sparse code are mostly zero, so that it takes more slots to tell them apart.
    extra_slots: usize,
    slots: Vec<(usize, u32)>,
    keys: Vec<u32>,
    /// For each key the last entry that has it, and for each entry the one before.
    last: Vec<u32>,
    earlier: Vec<u32>,
    /// Pairs of rows with one key.
    matches: Vec<[u32; 2]>,
    /// The rows of each entry, where the entries are pairs.
    pairs: Vec<[u16; 2]>,
    /// The combinations whose keys agree, and then those of them that are light.
    pub found: Vec<Combination>,
}

impl Collisions {
    /// Finds sums of two rows with at most `most` nonzero entries. `choose_slot` gives slots where they should cancel.
    /// Returns the work.
    pub fn of_two_rows(
        &mut self,
        tableau: &Tableau,
        most: usize,
        rng: &mut Rng,
        choose_slot: impl FnMut(&mut Rng) -> usize,
    ) -> usize {
        self.prepare(tableau, tableau.rows, rng, choose_slot);
        if tableau.field.q > 2 {
            return self.of_two_rows_over_larger_field(tableau, most);
        }
        tableau.hash_slots(&self.slots, &mut self.keys);
        // The matches are gathered before they are tested, so that no loop has a branch that cannot be predicted.
        self.matches.resize(LONGEST_CHAIN * tableau.rows + 1, [0; 2]);
        let (last, earlier, matches) = (&mut self.last[..], &mut self.earlier[..], &mut self.matches[..]);
        let mut tests = 0;
        for ((row, &key), earlier) in (0..).zip(&self.keys).zip(earlier.iter_mut()) {
            *earlier = std::mem::replace(&mut last[key as usize], row);
            matches[tests] = [row, *earlier];
            tests += usize::from(*earlier != END);
        }
        let mut first = 0;
        for _ in 1..LONGEST_CHAIN {
            let newest = std::mem::replace(&mut first, tests)..tests;
            for index in newest {
                let [row, other] = matches[index];
                matches[tests] = [row, earlier[other as usize]];
                tests += usize::from(earlier[other as usize] != END);
            }
        }
        tableau.isa().accelerate(
            #[inline(always)]
            || {
                for &[row, other] in &matches[..tests] {
                    if tableau.is_sum_within([row as usize, other as usize], most) {
                        self.found.push([(row, 1), (other, 1), (0, 0), (0, 0)]);
                    }
                }
            },
        );
        self.adapt(tests, tableau.rows);
        tableau.rows * (2 + self.slots.len() / 16) + tests * (4 + tableau.entry_words() / 2)
    }

    fn of_two_rows_over_larger_field(&mut self, tableau: &Tableau, most: usize) -> usize {
        let (field, words) = (&tableau.field, tableau.entry_words());
        let (mut sum, mut term) = (vec![0; words + 1], vec![0; words + 1]);
        // Two rows cancel on the slots if they agree there once each is divided by its first nonzero entry.
        self.keys.clear();
        let mut tests = 0;
        for row in 0..tableau.rows {
            let entries = self.slots.iter().map(|&(slot, number)| (tableau.get(row, slot), number));
            let inverse =
                entries.clone().find(|(entry, _)| *entry != 0).map_or(1, |(lead, _)| field.inv(lead));
            let hash = entries.fold(0u32, |hash, (entry, number)| {
                (hash ^ number ^ u32::from(field.mul(inverse, entry)))
                    .wrapping_mul(0x9e37_79b9)
                    .rotate_left(15)
            });
            self.keys.push(inverse.into());
            let place = hash as usize % self.last.len();
            self.earlier[row] = std::mem::replace(&mut self.last[place], row as u32);
            for other in chain(&self.earlier, self.earlier[row]) {
                tests += 1;
                let factor = field.neg(field.mul(self.keys[other] as u8, field.inv(inverse)));
                tableau.copy_row(row, &mut sum);
                tableau.copy_row(other, &mut term);
                field.add_scaled(&mut sum, &term, factor);
                if field.weight(&sum[..words]) <= most {
                    self.found.push([(row as u32, 1), (other as u32, factor), (0, 0), (0, 0)]);
                }
            }
        }
        self.adapt(tests, tableau.rows);
        tableau.rows * (8 + 3 * self.slots.len()) + tests * (20 + 3 * words + field.addition_cost(words))
    }

    /// The same for the sums of two of the first half of the given `rows` and two of the second, in a binary tableau.
    pub fn of_four_rows(
        &mut self,
        tableau: &Tableau,
        rows: &[u32],
        most: usize,
        rng: &mut Rng,
        choose_slot: impl FnMut(&mut Rng) -> usize,
    ) -> usize {
        let half = rows.len() / 2;
        let entries = half * half.saturating_sub(1) / 2;
        self.prepare(tableau, entries, rng, choose_slot);
        tableau.hash_slots(&self.slots, &mut self.keys);
        let keys = Vec::from_iter(rows.iter().map(|&row| self.keys[row as usize] as usize));
        if self.pairs.len() != entries {
            self.pairs = (0..half as u16).flat_map(|a| (0..a).map(move |b| [a, b])).collect();
        }
        for (entry, (&[a, b], earlier)) in (0..).zip(self.pairs.iter().zip(&mut self.earlier)) {
            *earlier = std::mem::replace(&mut self.last[keys[usize::from(a)] ^ keys[usize::from(b)]], entry);
        }
        let mut tests = 0;
        let mut matches = vec![(0, 0); half + 1];
        tableau.isa().accelerate(
            #[inline(always)]
            || {
                for c in half..2 * half {
                    // Gathering the matches first keeps this loop free of branches that cannot be predicted.
                    let mut count = 0;
                    for d in half..c {
                        matches[count] = (rows[d], self.last[keys[c] ^ keys[d]]);
                        count += usize::from(matches[count].1 != END);
                    }
                    for &(last_row, first) in &matches[..count] {
                        for entry in chain(&self.earlier, first) {
                            tests += 1;
                            let [a, b] = self.pairs[entry].map(|place| rows[usize::from(place)]);
                            let four = [a, b, rows[c], last_row];
                            if tableau.is_sum_within(four.map(|row| row as usize), most) {
                                self.found.push(four.map(|row| (row, 1)));
                            }
                        }
                    }
                }
            },
        );
        self.adapt(tests, entries);
        5 * entries + tests * (16 + 2 * tableau.entry_words())
    }

    /// Empties the table for this many `entries`, and chooses the slots.
    fn prepare(
        &mut self,
        tableau: &Tableau,
        entries: usize,
        rng: &mut Rng,
        mut choose_slot: impl FnMut(&mut Rng) -> usize,
    ) {
        let size = (4 * entries).next_power_of_two();
        self.last.clear();
        self.last.resize(size, END);
        self.earlier.resize(entries, END);
        self.found.clear();
        self.slots.clear();
        let count = entries.max(1).ilog(tableau.field.q) as usize + self.extra_slots;
        self.slots.extend((0..count).map(|_| (choose_slot(rng), rng.below(size) as u32)));
    }

    /// Keeps the number of tests near its best share of the number of entries.
    fn adapt(&mut self, tests: usize, entries: usize) {
        if tests as f64 > TESTS_PER_ENTRY * entries as f64 {
            self.extra_slots = (self.extra_slots + 1).min(MOST_EXTRA_SLOTS);
        } else {
            self.extra_slots = self.extra_slots.saturating_sub(1);
        }
    }
}

/// The last few entries with one key, from the `first` on.
#[inline(always)]
fn chain(earlier: &[u32], first: u32) -> impl Iterator<Item = usize> {
    let entry = |entry: u32| (entry != END).then_some(entry as usize);
    std::iter::successors(entry(first), move |&last| entry(earlier[last])).take(LONGEST_CHAIN)
}
