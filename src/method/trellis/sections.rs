//! The trellis of a problem for one order of its symbols.
//!
//! The checks are in minimal-span form. An observable is a check that starts before the first cut, with a value that is not zero.
//!
//! Invariant: the words that count are the paths from a first state to the zero state at the last cut, each once. A first
//! state is any but zero if there are observables. Otherwise it is zero, and the path of the zero word must be left out.

use crate::code::{Field, Matrix, Sparse};
use crate::memory;
use crate::polling::{Flow, Poller};
use crate::problem::Problem;
use crate::rng::Rng;
use crate::structure::Spans;

/// The values of the checks that cross a cut, packed as a vector. Each check has a *slot* in it, which a later one takes over.
pub(super) type State = u128;

/// A table has a byte for the weight of each state, which stops at this.
pub(super) const TOO_HEAVY: u8 = u8::MAX;

pub(super) struct Trellis {
    pub field: Field,
    /// The columns of a symbol.
    pub symbol_width: usize,
    pub observables: usize,
    pub sections: Vec<Section>,
    /// For each cut, the slots of its checks. They are the digits of the place of a state in a table, lowest first.
    pub digits: Vec<Vec<u8>>,
}

/// The way from one cut to the next.
pub(super) struct Section {
    pub symbol: usize,
    /// For each value of the symbol, what it takes away from the state. The digits of a value are the symbol's entries.
    undone: Vec<State>,
    /// All bits of the slots of the checks that start here.
    starting: State,
}

impl Trellis {
    /// `checks` define the code. `None` if a cut has more than `most_states`, or more checks than a state has slots.
    pub fn new(
        problem: &Problem,
        checks: &Sparse,
        order: &[usize],
        most_states: f64,
        poller: &mut Poller,
    ) -> Flow<Option<Trellis>> {
        let (field, width) = (problem.field(), problem.symbols().width());
        let Spans { rows, spans } =
            Spans::minimal(checks, problem.observables.as_ref(), width, order, poller)?;
        let mut starting_in = vec![Vec::new(); order.len()];
        let mut crossing: Vec<(usize, u8)> = Vec::new();
        let mut free_slots = Vec::from_iter((0..slot_count(field) as u8).rev());
        for (row, span) in spans.iter().enumerate() {
            match (span.map(|span| span.first), free_slots.last()) {
                (None, _) => {}
                (Some(Some(first)), _) => starting_in[first / width].push(row),
                (Some(None), Some(_)) => crossing.extend(free_slots.pop().map(|slot| (row, slot))),
                (Some(None), None) => return Ok(None),
            }
        }
        let slots_of = |crossing: &[(usize, u8)]| Vec::from_iter(crossing.iter().map(|&(_, slot)| slot));
        let mut trellis = Trellis {
            field: field.clone(),
            symbol_width: width,
            observables: crossing.len(),
            sections: Vec::new(),
            digits: vec![slots_of(&crossing)],
        };
        memory::ensure(order.len() * (200 + 16 * trellis.values()))?;
        for (place, starting) in starting_in.into_iter().enumerate() {
            if starting.len() > free_slots.len() || trellis.states(place) > most_states {
                return Ok(None);
            }
            poller.add_work(200 + 10 * crossing.len() + 10 * trellis.values())?;
            let starting =
                Vec::from_iter(starting.into_iter().map(|row| (row, free_slots.pop().expect("enough"))));
            let section = trellis.section(order[place], place, &rows, &crossing, &starting);
            let ends = |&(row, _): &(usize, u8)| spans[row].is_some_and(|span| span.last / width == place);
            free_slots
                .extend(crossing.iter().chain(&starting).filter(|check| ends(check)).map(|&(_, slot)| slot));
            // A check that starts takes the digit of one that ends, so that no other digit moves.
            let mut newcomers = starting.into_iter().filter(|check| !ends(check));
            while let Some(digit) = crossing.iter().position(ends) {
                match newcomers.next() {
                    Some(check) => crossing[digit] = check,
                    None => _ = crossing.swap_remove(digit),
                }
            }
            crossing.extend(newcomers);
            trellis.sections.push(section);
            trellis.digits.push(slots_of(&crossing));
        }
        Ok(Some(trellis))
    }

    fn section(
        &self,
        symbol: usize,
        place: usize,
        rows: &Matrix,
        crossing: &[(usize, u8)],
        starting: &[(usize, u8)],
    ) -> Section {
        let (field, bits) = (&self.field, slot_bits(&self.field));
        let mut undone = vec![0];
        for column in place * self.symbol_width..(place + 1) * self.symbol_width {
            let entry = |&(row, slot): &(usize, u8)| State::from(rows.get(row, column)) << (bits * slot);
            let (entries, earlier) = (crossing.iter().chain(starting).map(entry).sum(), undone.len());
            for factor in field.units() {
                (0..earlier)
                    .for_each(|value| undone.push(self.sum(undone[value], entries, field.neg(factor))));
            }
        }
        let starting = starting.iter().map(|&(_, slot)| ((1 << bits) - 1) << (bits * slot)).sum();
        Section { symbol, undone, starting }
    }

    #[inline(always)]
    fn sum(&self, state: State, other: State, factor: u8) -> State {
        if self.field.q == 2 {
            return state ^ other;
        }
        let mut halves = [state as u64, (state >> 64) as u64];
        self.field.add_scaled(&mut halves, &[other as u64, (other >> 64) as u64], factor);
        State::from(halves[0]) | State::from(halves[1]) << 64
    }

    /// The number of values of a symbol, zero included.
    pub fn values(&self) -> usize {
        self.field.q.pow(self.symbol_width as u32)
    }

    pub fn last_cut(&self) -> usize {
        self.digits.len() - 1
    }

    pub fn states(&self, cut: usize) -> f64 {
        (self.field.q as f64).powi(self.digits[cut].len() as i32)
    }

    /// The most checks that cross a cut.
    pub fn width(&self) -> usize {
        self.digits.iter().map(Vec::len).max().unwrap_or(0)
    }

    /// The states at the cut before `cut` that lead to this `state`, each with the value of the symbol between them.
    #[inline(always)]
    pub fn predecessors(&self, cut: usize, state: State) -> impl Iterator<Item = (usize, State)> {
        let section = &self.sections[cut - 1];
        let before = section.undone.iter().map(move |&undone| self.sum(state, undone, 1));
        before.enumerate().filter(move |(_, before)| before & section.starting == 0)
    }

    /// Over GF(2), the slots that a symbol of one column flips.
    pub fn flipped_slots(&self, section: usize) -> State {
        self.sections[section].undone[1]
    }

    /// The place of a state in the table of a cut.
    #[inline(always)]
    pub fn place_of(&self, cut: usize, state: State) -> usize {
        let bits = slot_bits(&self.field);
        let digit = |slot: u8| (state >> (bits * slot)) as usize & ((1 << bits) - 1);
        self.digits[cut].iter().rev().fold(0, |place, &slot| place * self.field.q + digit(slot))
    }

    pub fn state_at(&self, cut: usize, mut place: usize) -> State {
        let bits = slot_bits(&self.field);
        self.digits[cut].iter().fold(0, |state, &slot| {
            let digit = place % self.field.q;
            place /= self.field.q;
            state | (digit as State) << (bits * slot)
        })
    }

    /// A hash of all that gives the places in a table their meaning.
    pub fn fingerprint(&self) -> u64 {
        let changes =
            self.sections.iter().flat_map(|section| section.undone.iter().chain([&section.starting]));
        let numbers = changes.flat_map(|&state| [state as u64, (state >> 64) as u64]);
        let numbers = numbers.chain(self.digits.iter().flatten().map(|&slot| slot.into()));
        numbers.fold(0, |hash, number| Rng::stream(hash, number).next())
    }
}

fn slot_bits(field: &Field) -> u8 {
    if field.q == 2 { 1 } else { 8 }
}

fn slot_count(field: &Field) -> usize {
    128 / usize::from(slot_bits(field))
}
