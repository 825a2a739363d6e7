//! Advances the table of a binary trellis in place, with vector instructions and on all threads.
//!
//! Each section is one or two *passes*. A pass gives the place i the lesser of two sums, one with the weight at i and one with
//! that at its partner i ⊕ c. The table is cut into chunks, and a few passes together mix the chunks of a coset only. So a
//! thread takes one coset at a time through all those passes, while the coset is in its cache.

use std::cell::Cell;
use std::ops::Range;
use std::sync::Mutex;

use super::sections::{TOO_HEAVY, Trellis};
use crate::kernel::{BYTES, Bytes, BytesWork, HALF};
use crate::polling::Flow;
use crate::run::Runner;
use crate::tuning::trellis::{CHUNK_BYTES, COSET_DIMENSION, PER_BINARY_STATE};

type Block = [[u8; HALF]; 2];

/// What is added to the weight at a place, and to that at its partner.
#[derive(Clone, Copy)]
struct Costs {
    own: u8,
    partner: u8,
}

const EITHER: Costs = Costs { own: 0, partner: 1 };
const OWN: Costs = Costs { own: 0, partner: TOO_HEAVY };
const PARTNER: Costs = Costs { own: TOO_HEAVY, partner: 1 };
const COPY: Costs = Costs { own: TOO_HEAVY, partner: 0 };

struct Pass {
    /// It covers the places below this.
    states: usize,
    /// The bits in which a place and its partner differ.
    difference: usize,
    /// The costs of the places without this bit, and with it.
    bit: usize,
    costs: [Costs; 2],
}

fn passes_of(trellis: &Trellis, section: usize, passes: &mut Vec<Pass>) {
    let (before, after) = (&trellis.digits[section], &trellis.digits[section + 1]);
    let flipped = trellis.flipped_slots(section);
    let difference = trellis.place_of(section, flipped);
    let states = 1 << before.len().max(after.len());
    let ended = before.iter().position(|slot| !after.contains(slot)).map(|digit| 1 << digit);
    let has_started = after.iter().any(|slot| !before.contains(slot));
    let mut push = |difference, bit, costs| passes.push(Pass { states, difference, bit, costs });
    match (ended, has_started) {
        // A check that has only this column forces a zero.
        _ if trellis.predecessors(section + 1, 0).count() == 1 && !has_started => {}
        (None, false) => push(difference, 0, [EITHER; 2]),
        // The new digit is the entry of the column.
        (None, true) => push(difference | (states / 2), states / 2, [OWN, PARTNER]),
        // The entry of the column is the digit that ends, which is thus the new digit too.
        (Some(bit), true) => push(difference & !bit, bit, [OWN, PARTNER]),
        (Some(bit), false) => {
            push(difference, 0, [EITHER; 2]);
            // The highest digit moves to the place of the one that has ended.
            if bit < states / 2 {
                push(bit | (states / 2), bit, [OWN, COPY]);
            }
        }
    }
}

/// `weights` is as long as the greatest table on the way, and as a vector.
pub(super) fn advance(
    weights: &mut [u8],
    trellis: &Trellis,
    sections: Range<usize>,
    runner: &mut Runner,
) -> Flow {
    let mut passes = Vec::new();
    sections.for_each(|section| passes_of(trellis, section, &mut passes));
    let mut rest = &passes[..];
    while !rest.is_empty() {
        let (basis, count) = span_of_first(rest);
        let together;
        (together, rest) = rest.split_at(count);
        run_together(weights, together, &basis, runner)?;
    }
    Ok(())
}

/// A basis of the differences between chunks in the first few `passes`, and the number of those. The highest bit of each
/// vector of the basis is in no other.
fn span_of_first(passes: &[Pass]) -> (Vec<usize>, usize) {
    let mut basis: Vec<usize> = Vec::new();
    for (count, pass) in passes.iter().enumerate() {
        let rest = basis.iter().fold(pass.difference / CHUNK_BYTES, |rest, &vector| rest.min(rest ^ vector));
        if rest > 0 {
            if basis.len() == COSET_DIMENSION {
                return (basis, count);
            }
            basis.iter_mut().for_each(|vector| *vector = (*vector).min(*vector ^ rest));
            basis.push(rest);
        }
    }
    (basis, passes.len())
}

fn run_together(weights: &mut [u8], passes: &[Pass], basis: &[usize], runner: &mut Runner) -> Flow {
    let states = passes.iter().map(|pass| pass.states).fold(BYTES, usize::max);
    let blocks: &mut [Block] = bytemuck::cast_slice_mut(&mut weights[..states]);
    let mut chunks = Vec::from_iter(blocks.chunks_mut(CHUNK_BYTES / BYTES).map(Some));
    let mut span = vec![0];
    basis.iter().for_each(|vector| (0..span.len()).for_each(|index| span.push(span[index] ^ vector)));
    let leading_bits: usize = basis.iter().map(|vector| 1 << vector.ilog2()).sum();
    let numbers = (0..chunks.len()).filter(|first| first & leading_bits == 0);
    let numbers = numbers.flat_map(|first| span.iter().map(move |member| first ^ member));
    let mut by_coset =
        Vec::from_iter(numbers.map(|number| (number, chunks[number].take().expect("in one coset"))));
    let cost = PER_BINARY_STATE * (states * passes.len()) as f64;
    let cost_of_coset = (cost * span.len() as f64 / by_coset.len() as f64) as usize;
    let cost = if by_coset.len() > span.len() { cost } else { 0.0 };
    let cosets = Mutex::new(by_coset.chunks_mut(span.len()));
    let next_coset = || cosets.lock().expect("no panic under the lock").next();
    runner.share(cost, |worker| {
        while let Some(chunks) = next_coset() {
            worker.isa.with_bytes(Coset { chunks, passes, span: &span });
            worker.poller.add_work(cost_of_coset)?;
        }
        Ok(())
    })
}

/// The chunks come with their numbers, which are that of the first plus each member of the `span`.
struct Coset<'a, 'c> {
    chunks: &'a mut [(usize, &'c mut [Block])],
    passes: &'a [Pass],
    span: &'a [usize],
}

impl BytesWork for Coset<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn work<B: Bytes>(self) {
        let chunks = self
            .chunks
            .iter_mut()
            .map(|(number, blocks)| (*number, Cell::from_mut(*blocks).as_slice_of_cells()));
        let chunks = Vec::from_iter(chunks);
        for pass in self.passes {
            let vectors = PassVectors::<B>::of(pass);
            let apart = self
                .span
                .iter()
                .position(|&member| member == pass.difference / CHUNK_BYTES)
                .expect("in the span");
            for (index, &(number, own)) in chunks.iter().enumerate() {
                let (other_number, other) = chunks[index ^ apart];
                if index <= index ^ apart && number * CHUNK_BYTES < pass.states {
                    vectors.mix(
                        [own, other],
                        [number, other_number].map(|number| number * CHUNK_BYTES),
                        pass,
                    );
                }
            }
        }
    }
}

struct PassVectors<B> {
    /// For each half of a vector, the places in a half of the partner's vector. The other half looks nothing up.
    sources: [B; 2],
    are_halves_exchanged: bool,
    /// The own costs and those of the partner, for a vector whose first place lacks the bit of the pass or has it.
    costs: [[B; 2]; 2],
}

impl<B: Bytes> PassVectors<B> {
    #[inline(always)]
    fn of(pass: &Pass) -> PassVectors<B> {
        let mut sources = [[[0x80; HALF]; 2]; 2];
        let mut costs = [[[[0; HALF]; 2]; 2]; 2];
        for place in 0..BYTES {
            let (half, byte) = (place / HALF, place % HALF);
            sources[half][half][byte] = ((byte ^ pass.difference) % HALF) as u8;
            for (has_bit, [own, partner]) in costs.iter_mut().enumerate() {
                let of_place = pass.costs[has_bit | usize::from(place & pass.bit != 0)];
                (own[half][byte], partner[half][byte]) = (of_place.own, of_place.partner);
            }
        }
        PassVectors {
            sources: [B::from_halves(sources[0]), B::from_halves(sources[1])],
            are_halves_exchanged: pass.difference & HALF != 0,
            costs: [
                [B::from_halves(costs[0][0]), B::from_halves(costs[0][1])],
                [B::from_halves(costs[1][0]), B::from_halves(costs[1][1])],
            ],
        }
    }

    /// Runs the pass on two chunks that are partners, or on one that is given twice. `starts` are their first places.
    #[inline(always)]
    fn mix(&self, [first, second]: [&[Cell<Block>]; 2], starts: [usize; 2], pass: &Pass) {
        let apart = pass.difference % CHUNK_BYTES / BYTES;
        let skipped = if starts[0] == starts[1] && apart > 0 { 1 << apart.ilog2() } else { 0 };
        for index in (0..first.len().min(pass.states.div_ceil(BYTES))).filter(|index| index & skipped == 0) {
            let (own, other) = (first[index].get(), second[index ^ apart].get());
            first[index].set(self.lesser(own, other, (starts[0] + index * BYTES) & pass.bit != 0));
            second[index ^ apart].set(self.lesser(
                other,
                own,
                (starts[1] + (index ^ apart) * BYTES) & pass.bit != 0,
            ));
        }
    }

    #[inline(always)]
    fn lesser(&self, own: Block, partner: Block, has_bit: bool) -> Block {
        let [low, high] = if self.are_halves_exchanged { [partner[1], partner[0]] } else { partner };
        let partner = self.sources[0].look_up(&low).or(self.sources[1].look_up(&high));
        let [own_cost, partner_cost] = self.costs[usize::from(has_bit)];
        let lesser = B::from_halves(own).saturating_add(own_cost).min(partner.saturating_add(partner_cost));
        bytemuck::cast(*lesser.as_array())
    }
}
