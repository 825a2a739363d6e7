//! Which units of a step are waiting, and which are finished. Those in neither set are being run.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Mutex, MutexGuard};

#[derive(Default)]
pub(crate) struct Ledger(Mutex<Books>);

/// The finished units of a step. In a count they come with the sum that they found for each class of words.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct FinishedUnits {
    /// Ascending and disjoint.
    pub ranges: Vec<Range<u64>>,
    pub sums: BTreeMap<u64, u64>,
}

impl FinishedUnits {
    pub fn count(&self) -> u64 {
        self.ranges.iter().map(|range| range.end - range.start).sum()
    }

    /// Whether stored ones are in order, and lie within a step of this many `units`.
    pub fn fit(&self, units: u64) -> bool {
        self.ranges.iter().flat_map(|range| [range.start, range.end]).chain([units]).is_sorted()
    }
}

/// Both lists are ascending and disjoint, and short, since units are handed out in order.
#[derive(Default)]
struct Books {
    units: u64,
    waiting: Vec<Range<u64>>,
    finished: FinishedUnits,
}

impl Ledger {
    fn books(&self) -> MutexGuard<'_, Books> {
        self.0.lock().expect("the ledger never panics")
    }

    /// Starts on a step of `units` units, some of which are `done`.
    pub fn open(&self, units: u64, done: FinishedUnits) {
        let mut books = self.books();
        let finished = &done.ranges;
        let starts = [0].into_iter().chain(finished.iter().map(|range| range.end));
        let gaps = starts.zip(finished.iter().map(|range| range.start).chain([units]));
        books.units = units;
        books.waiting.clear();
        books.waiting.extend(gaps.filter(|(start, end)| start < end).map(|(start, end)| start..end));
        books.finished.ranges.clone_from(finished);
        books.finished.sums = done.sums;
    }

    pub fn first_waiting(&self) -> Option<u64> {
        self.books().waiting.first().map(|range| range.start)
    }

    pub fn is_waiting(&self, units: &Range<u64>) -> bool {
        self.books().waiting.iter().any(|range| range.start < units.end && units.start < range.end)
    }

    /// Hands out up to `most` of the first waiting units, if those are `within` the range.
    pub fn take(&self, within: &Range<u64>, most: u64) -> Option<Range<u64>> {
        self.take_chosen(|waiting| {
            let first = waiting.first().filter(|first| within.contains(&first.start))?;
            Some(first.start..first.end.min(within.end).min(first.start.saturating_add(most)))
        })
    }

    /// Hands out the units that `choose` picks within one of the waiting ranges.
    pub fn take_chosen(
        &self,
        choose: impl FnOnce(&[Range<u64>]) -> Option<Range<u64>>,
    ) -> Option<Range<u64>> {
        let waiting = &mut self.books().waiting;
        let taken = choose(waiting)?;
        let index = waiting.partition_point(|range| range.end < taken.end);
        let Range { start, end } = waiting[index];
        assert!(start <= taken.start, "only waiting units are handed out");
        let rests = [start..taken.start, taken.end..end];
        waiting.splice(index..=index, rests.into_iter().filter(|range| !range.is_empty()));
        Some(taken)
    }

    pub fn finish(&self, units: Range<u64>) {
        self.finish_counting(units, BTreeMap::new());
    }

    /// The `sums` of the units enter the books together with them, so that a checkpoint has both or neither.
    pub fn finish_counting(&self, units: Range<u64>, sums: BTreeMap<u64, u64>) {
        let mut books = self.books();
        sums.into_iter().for_each(|(class, sum)| *books.finished.sums.entry(class).or_default() += sum);
        let finished = &mut books.finished.ranges;
        finished.insert(finished.partition_point(|range| range.start < units.start), units);
        finished.dedup_by(|later, kept| {
            let is_adjacent = kept.end == later.start;
            kept.end = if is_adjacent { later.end } else { kept.end };
            is_adjacent
        });
    }

    /// Gives a class a sum, to show that some unit has met it. This comes before that unit is finished.
    pub fn note(&self, class: u64) {
        self.books().finished.sums.insert(class, 1);
    }

    pub fn finished(&self) -> FinishedUnits {
        self.books().finished.clone()
    }

    /// The share of the units that is finished.
    pub fn share_finished(&self) -> f64 {
        let books = self.books();
        books.finished.count() as f64 / books.units.max(1) as f64
    }

    pub fn is_complete(&self) -> bool {
        let books = self.books();
        books.finished.count() == books.units
    }
}
