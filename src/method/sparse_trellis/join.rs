//! Looks for a word whose first part ends within a *block* of positions.
//!
//! The second parts, which are met from the other end, go into a table. Each first part is then looked up. Two parts with the
//! same syndrome add up to a word that counts if their *labels* differ. The label of a part is the value of the observables on
//! it, or its first position if there are none.

use std::ops::{Range, RangeInclusive};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use super::direction::{Direction, Sums};
use super::parts::{Part, Parts};
use super::table::{Key, Queue, Table};
use crate::polling::{Flow, Halt, Poller};
use crate::problem::Problem;
use crate::run::Runner;
use crate::tuning::Work;
use crate::tuning::trellis::sparse::{PER_ADDITION, PER_LOOK_UP};

/// The most matches that are kept for one first position, and the most parts that are kept for one match.
const MOST_MATCHES: usize = 256;
const MOST_EQUAL_PARTS: usize = 256;

pub(super) struct Join<'a> {
    problem: &'a Problem,
    /// Those of the first parts, and of the second.
    directions: [&'a Direction; 2],
    sums: [Vec<Sums>; 2],
    first_weight: usize,
    second_weights: RangeInclusive<usize>,
    block: Range<usize>,
}

/// The syndromes fall into classes by their hashes, of which the table holds one at a time.
#[derive(Clone, Copy)]
pub(super) struct Class {
    pub index: usize,
    pub classes: usize,
}

impl Class {
    pub const MOST: usize = 1 << 16;

    #[inline(always)]
    fn holds(self, hash: u64) -> bool {
        usize::from(hash as u16) * self.classes / Class::MOST == self.index
    }
}

impl<'a> Join<'a> {
    pub fn new(
        problem: &'a Problem,
        directions: [&'a Direction; 2],
        (first_weight, second_weights): (usize, RangeInclusive<usize>),
        block: Range<usize>,
    ) -> Join<'a> {
        // The syndrome of a first part lies on checks that it has begun.
        let sums = [directions[0].sums(0), directions[1].sums(problem.length() - block.end)];
        Join { problem, directions, sums, first_weight, second_weights, block }
    }

    pub fn first_parts(&self) -> Parts<'_> {
        Parts::new(self.directions[0], &self.sums[0], self.first_weight, self.block.clone())
    }

    /// For each weight but zero.
    pub fn second_parts(&self) -> impl Iterator<Item = Parts<'_>> {
        let (n, direction) = (self.problem.length(), self.directions[1]);
        let last = direction.first_reaching(n - self.block.end)..n - 1 - self.block.start;
        let weights = self.second_weights.clone().filter(|&weight| weight > 0);
        weights.map(move |weight| Parts::new(direction, &self.sums[1], weight, last.clone()))
    }

    #[inline(always)]
    fn first_key(&self, part: Part) -> Key {
        let first = *part.before.first().unwrap_or(&part.last) as u32;
        Key {
            hash: part.sums.hash,
            label: if self.problem.observables.is_some() { part.sums.observed } else { first },
        }
    }

    #[inline(always)]
    fn second_key(&self, part: Part) -> Key {
        let first = (self.problem.length() - 1 - part.last) as u32;
        Key {
            hash: part.sums.hash,
            label: if self.problem.observables.is_some() { part.sums.observed } else { first },
        }
    }

    /// That of the second part with no columns, if it is wanted.
    fn empty_key(&self) -> Option<Key> {
        let label = if self.problem.observables.is_some() { 0 } else { self.problem.length() as u32 };
        self.second_weights.contains(&0).then_some(Key { hash: 0, label })
    }

    /// Adds the second parts of a class to the `table`, and returns their number. `None` if they do not fit.
    pub fn fill(&self, table: &Table, class: Class, cost: Work, runner: &mut Runner) -> Flow<Option<usize>> {
        let is_full = AtomicBool::new(self.empty_key().is_some_and(|key| !table.add(key)));
        let added = AtomicUsize::new(0);
        for parts in self.second_parts() {
            let firsts = Mutex::new(parts.first_positions());
            runner.share(cost, |worker| {
                while let Some(first) = next_of(&firsts).filter(|_| !is_full.load(Relaxed)) {
                    let (mut queue, mut has_room) = (Queue::new(table), true);
                    parts.for_each(first, &mut worker.poller, |part| {
                        if part.sums.early_hash == 0
                            && class.holds(part.sums.hash)
                            && let Some(key) = queue.exchange(self.second_key(part))
                        {
                            has_room = has_room && table.add(key);
                        }
                    })?;
                    is_full.fetch_or(!(has_room && queue.rest().iter().all(|&key| table.add(key))), Relaxed);
                    added.fetch_add(queue.taken, Relaxed);
                    worker.poller.add_work(PER_ADDITION as usize * queue.taken)?;
                }
                Ok(())
            })?;
        }
        Ok((!is_full.into_inner()).then(|| added.into_inner()))
    }

    /// Looks up the first parts of a class. Returns a word that counts, if one of them begins such a word.
    pub fn look_up(
        &self,
        table: &Table,
        class: Class,
        cost: Work,
        runner: &mut Runner,
    ) -> Flow<Option<Vec<u64>>> {
        let (parts, found) = (self.first_parts(), Mutex::new(None));
        let firsts = Mutex::new(parts.first_positions());
        runner.share(cost, |worker| {
            while let Some(first) = next_of(&firsts) {
                let (mut queue, mut matches) = (Queue::new(table), Vec::new());
                let mut test = |key: Key| {
                    if table.may_have_other_label(key)
                        && matches.len() < MOST_MATCHES
                        && !matches.contains(&key)
                    {
                        matches.push(key);
                    }
                };
                parts.for_each(first, &mut worker.poller, |part| {
                    if class.holds(part.sums.hash) {
                        queue.exchange(self.first_key(part)).into_iter().for_each(&mut test);
                    }
                })?;
                queue.rest().iter().copied().for_each(test);
                worker.poller.add_work(PER_LOOK_UP as usize * queue.taken)?;
                for &key in &matches {
                    if let Some(word) = self.word_with(key, first, &mut worker.poller)? {
                        *firsts.lock().expect("no panic under the lock") = 0..0;
                        *found.lock().expect("no panic under the lock") = Some(word);
                        return Ok(());
                    }
                }
                // Some matches were not kept, so nothing would be proved.
                if matches.len() == MOST_MATCHES {
                    return Err(Halt::OutOfMemory);
                }
            }
            Ok(())
        })?;
        Ok(found.into_inner().expect("no panic under the lock"))
    }

    /// Meets the parts of a match again, since the table does not keep their columns.
    fn word_with(&self, key: Key, first: usize, poller: &mut Poller) -> Flow<Option<Vec<u64>>> {
        let beginnings =
            self.columns_of(&self.first_parts(), first, 0, poller, |part| self.first_key(part) == key)?;
        let is_match = |other: Key| other.hash == key.hash && other.label != key.label;
        if self.empty_key().is_some_and(is_match)
            && let Some(word) = self.first_word(&beginnings, &[Vec::new()], poller)?
        {
            return Ok(Some(word));
        }
        for parts in self.second_parts() {
            for first in parts.first_positions() {
                let ends =
                    self.columns_of(&parts, first, 1, poller, |part| is_match(self.second_key(part)))?;
                if let Some(word) = self.first_word(&beginnings, &ends, poller)? {
                    return Ok(Some(word));
                }
            }
        }
        Ok(None)
    }

    /// The columns of those `parts` of one `side` that start at `first` and are wanted.
    fn columns_of(
        &self,
        parts: &Parts,
        first: usize,
        side: usize,
        poller: &mut Poller,
        is_wanted: impl Fn(Part) -> bool,
    ) -> Flow<Vec<Vec<usize>>> {
        let mut wanted = Vec::new();
        parts.for_each(first, poller, |part| {
            if is_wanted(part) && wanted.len() < MOST_EQUAL_PARTS {
                let positions = part.before.iter().chain([&part.last]);
                wanted.push(positions.map(|&position| self.directions[side].columns[position]).collect());
            }
        })?;
        Ok(wanted)
    }

    /// The first sum of a beginning and an end that is a word which counts. Only a collision of hashes gives another sum.
    fn first_word(
        &self,
        beginnings: &[Vec<usize>],
        ends: &[Vec<usize>],
        poller: &mut Poller,
    ) -> Flow<Option<Vec<u64>>> {
        for (beginning, end) in
            ends.iter().flat_map(|end| beginnings.iter().map(move |beginning| (beginning, end)))
        {
            let mut word = vec![0; self.problem.length().div_ceil(64)];
            beginning.iter().chain(end).for_each(|column| word[column / 64] ^= 1 << (column % 64));
            if self.problem.holds(&word, poller)? {
                return Ok(Some(word));
            }
        }
        // Some parts were not kept, so nothing would be proved.
        let is_cut_short = !ends.is_empty() && beginnings.len().max(ends.len()) == MOST_EQUAL_PARTS;
        if is_cut_short { Err(Halt::OutOfMemory) } else { Ok(None) }
    }
}

fn next_of(positions: &Mutex<Range<usize>>) -> Option<usize> {
    positions.lock().expect("no panic under the lock").next()
}
