//! Which units of a task are waiting, and which are finished. Those in neither set are being run.

use std::ops::Range;
use std::sync::{Mutex, MutexGuard};

#[derive(Default)]
pub(crate) struct Ledger(Mutex<Books>);

/// Both lists are ascending and disjoint, and short, since units are handed out in order.
#[derive(Default)]
struct Books {
    units: u64,
    waiting: Vec<Range<u64>>,
    finished: Vec<Range<u64>>,
}

impl Ledger {
    fn books(&self) -> MutexGuard<'_, Books> {
        self.0.lock().expect("the ledger never panics")
    }

    /// Starts on a task of `units` units. `finished` is ascending, disjoint and within them.
    pub fn open(&self, units: u64, finished: &[Range<u64>]) {
        let mut books = self.books();
        let starts = [0].into_iter().chain(finished.iter().map(|range| range.end));
        let gaps = starts.zip(finished.iter().map(|range| range.start).chain([units]));
        books.units = units;
        books.waiting.clear();
        books.waiting.extend(gaps.filter(|(start, end)| start < end).map(|(start, end)| start..end));
        books.finished.clear();
        books.finished.extend_from_slice(finished);
    }

    pub fn first_waiting(&self) -> Option<u64> {
        self.books().waiting.first().map(|range| range.start)
    }

    pub fn is_waiting(&self, units: &Range<u64>) -> bool {
        self.books().waiting.iter().any(|range| range.start < units.end && units.start < range.end)
    }

    /// Hands out up to `most` of the first waiting units, if those are `within` the range.
    pub fn take(&self, within: &Range<u64>, most: u64) -> Option<Range<u64>> {
        let waiting = &mut self.books().waiting;
        let first = waiting.first_mut().filter(|first| within.contains(&first.start))?;
        let taken = first.start..first.end.min(within.end).min(first.start.saturating_add(most));
        first.start = taken.end;
        if first.is_empty() {
            waiting.remove(0);
        }
        Some(taken)
    }

    /// The number of waiting units.
    #[cfg(feature = "mpi")]
    pub fn waiting(&self) -> u64 {
        self.books().waiting.iter().map(|range| range.end - range.start).sum()
    }

    /// Hands out up to `most` units from `wanted` if those wait, and otherwise from the middle of the longest
    /// waiting range. Ranks thus work far apart, and each builds the tables of few joins.
    #[cfg(feature = "mpi")]
    pub fn take_apart(&self, wanted: Option<u64>, most: u64) -> Option<Range<u64>> {
        let waiting = &mut self.books().waiting;
        let longest = || (0..waiting.len()).max_by_key(|&index| waiting[index].end - waiting[index].start);
        let index = waiting.iter().position(|range| Some(range.start) == wanted).or_else(longest)?;
        let Range { start, end } = waiting[index];
        let first = if Some(start) == wanted { start } else { start.midpoint(end) };
        let taken = first..end.min(first + most);
        waiting.splice(
            index..=index,
            [start..first, taken.end..end].into_iter().filter(|range| !range.is_empty()),
        );
        Some(taken)
    }

    pub fn finish(&self, units: Range<u64>) {
        let finished = &mut self.books().finished;
        finished.insert(finished.partition_point(|range| range.start < units.start), units);
        finished.dedup_by(|later, kept| {
            let is_adjacent = kept.end == later.start;
            kept.end = if is_adjacent { later.end } else { kept.end };
            is_adjacent
        });
    }

    pub fn finished(&self) -> Vec<Range<u64>> {
        self.books().finished.clone()
    }

    /// The number of finished units, and of all.
    pub fn tally(&self) -> (u64, u64) {
        let books = self.books();
        (books.finished.iter().map(|range| range.end - range.start).sum(), books.units)
    }

    pub fn is_complete(&self) -> bool {
        let (finished, units) = self.tally();
        finished == units
    }
}
