//! The table of a cut: for each state, the least weight of a path from a first state to it.
//!
//! Invariant: an entry is that weight, or `TOO_HEAVY` if the weight is no less or there is no such path.

use std::ops::Range;
use std::sync::Mutex;

use super::binary;
use super::sections::{State, TOO_HEAVY, Trellis};
use crate::kernel::BYTES;
use crate::memory;
use crate::polling::Flow;
use crate::run::Runner;
use crate::tuning::Work;
use crate::tuning::trellis::{PER_BINARY_STATE, PER_DIGIT, PER_SECTION};

/// A thread takes this many states at a time.
const PIECE: usize = 1 << 12;

pub(super) struct Table {
    pub cut: usize,
    /// It may be longer than the cut has states.
    weights: Vec<u8>,
}

fn is_binary(trellis: &Trellis) -> bool {
    trellis.values() == 2
}

/// The work of advancing a table over these sections.
pub(super) fn sweep_cost(trellis: &Trellis, sections: Range<usize>) -> Work {
    let cost_of = |section: usize| match is_binary(trellis) {
        true => PER_BINARY_STATE * trellis.states(section).max(trellis.states(section + 1)),
        false => {
            PER_DIGIT
                * (trellis.values() + 3 * trellis.digits[section].len()) as f64
                * trellis.states(section + 1)
        }
    };
    sections.map(|section| PER_SECTION + cost_of(section)).sum()
}

impl Table {
    pub fn first(trellis: &Trellis) -> Flow<Table> {
        let mut weights = memory::zeroed(trellis.states(0) as usize)?;
        weights[0] = if trellis.observables > 0 { TOO_HEAVY } else { 0 };
        Ok(Table { cut: 0, weights })
    }

    /// `None` unless the cut has as many states as there are `weights`.
    pub fn at(trellis: &Trellis, cut: usize, weights: Vec<u8>) -> Option<Table> {
        (cut <= trellis.last_cut() && weights.len() as f64 == trellis.states(cut))
            .then_some(Table { cut, weights })
    }

    pub fn weights(&self, trellis: &Trellis) -> &[u8] {
        &self.weights[..trellis.states(self.cut) as usize]
    }

    pub fn bytes(&self) -> usize {
        self.weights.len()
    }

    pub fn copy(&self, trellis: &Trellis) -> Flow<Table> {
        Ok(Table { cut: self.cut, weights: memory::copy_of(self.weights(trellis))? })
    }

    #[inline(always)]
    pub fn least_weight(&self, trellis: &Trellis, state: State) -> usize {
        self.weights[trellis.place_of(self.cut, state)].into()
    }

    /// The table of a later cut.
    pub fn advanced(mut self, trellis: &Trellis, cut: usize, runner: &mut Runner) -> Flow<Table> {
        if !is_binary(trellis) {
            return (self.cut..cut).try_fold(self, |table, _| table.next(trellis, runner));
        }
        let most_states = (self.cut..=cut).map(|cut| trellis.states(cut) as usize).fold(BYTES, usize::max);
        if let Some(more) = most_states.checked_sub(self.weights.len()) {
            memory::reserve(&mut self.weights, more)?;
            self.weights.resize(most_states, 0);
        }
        binary::advance(&mut self.weights, trellis, self.cut..cut, runner)?;
        Ok(Table { cut, ..self })
    }

    /// One section, over any field and for any symbols.
    fn next(&self, trellis: &Trellis, runner: &mut Runner) -> Flow<Table> {
        let (cut, cost) = (self.cut + 1, sweep_cost(trellis, self.cut..self.cut + 1));
        let mut weights: Vec<u8> = memory::zeroed(trellis.states(cut) as usize)?;
        let work_per_state = (cost / weights.len() as f64) as usize;
        let pieces = Mutex::new((0..).step_by(PIECE).zip(weights.chunks_mut(PIECE)));
        let next_piece = || pieces.lock().expect("no panic under the lock").next();
        runner.share(cost, |worker| {
            while let Some((first, piece)) = next_piece() {
                worker.poller.add_work(work_per_state * piece.len())?;
                for (place, weight) in (first..).zip(piece) {
                    let ways = trellis.predecessors(cut, trellis.state_at(cut, place));
                    let weights = ways
                        .map(|(value, before)| self.least_weight(trellis, before) + usize::from(value > 0));
                    *weight = weights.fold(TOO_HEAVY.into(), usize::min) as u8;
                }
            }
            Ok(())
        })?;
        Ok(Table { cut, weights })
    }
}
