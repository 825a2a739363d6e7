//! The stored sums of a side: the paper's saved additions, sorted by slice.
//!
//! Invariant: within a slice the entries keep the order of their ranks, so those within a number of places
//! come first.

use std::array::from_fn;

use super::atoms::Atoms;
use super::bitplanes::{Adder, with_digit_bits};
use super::side::Side;
use crate::kernel::records::interleave;
use crate::kernel::{CHUNK, Isa, Planes, Sorter};
use crate::memory;
use crate::pulse::{Flow, Pulse};

/// Buckets take 15 bits, and places 16, since k² ≤ 2^31.
pub(super) const PLACES_SHIFT: u32 = 15;

pub(super) struct Table {
    /// The entries by slice. Their indices before sorting are their ranks.
    pub sorter: Sorter,
    /// The places that an entry spans, shifted left by `PLACES_SHIFT`, plus its packed bucket. A spare chunk follows.
    pub keys: Vec<u32>,
    /// The entries, or a single plane of their records if the side has a record width.
    pub planes: Planes,
}

/// The first `length` subsets of the next smaller size, each with one more place.
struct Extension {
    atom: usize,
    place: usize,
    length: usize,
}

impl Table {
    pub fn build(side: &Side, index: usize, atoms: &Atoms, isa: Isa, pulse: &mut Pulse) -> Flow<Table> {
        let (size, span) = side.outlines[index];
        let stage = |taken: usize| -> Vec<Extension> {
            let coefficients = if taken == size { side.coefficients(size) } else { side.field.q - 1 };
            let extensions = |place: usize| {
                let length = side.count(place, taken - 1) as usize;
                (1..=coefficients).map(move |coefficient| Extension {
                    atom: side.atom(place, coefficient),
                    place,
                    length,
                })
            };
            side.plan.places_below((span + taken).saturating_sub(size), taken).flat_map(extensions).collect()
        };
        memory::ensure(2 * size * span * side.field.q * size_of::<Extension>())?;
        let stages: Vec<Vec<Extension>> = (1..=size).map(stage).collect();
        let longest =
            stages.iter().map(|stage| stage.iter().map(|e| e.length).sum()).max().unwrap_or(1).max(1);

        let (sorter, keys) = sort_keys(side, atoms, &stages, longest, isa, pulse)?;
        let mut planes = Planes::new(atoms.shape.words(), sorter.order().len())?;
        with_digit_bits!(side.field, BITS => {
            let mut buffers = [Planes::new(BITS, longest)?, Planes::new(BITS, longest)?];
            for first in (0..atoms.shape.words()).step_by(BITS) {
                sum_digit::<BITS>(side, atoms, &stages, first, &mut buffers, isa, pulse)?;
                sorter.gather::<BITS>(buffers[0].planes(0), planes.planes_mut(first), pulse)?;
            }
        });
        if let Some(width) = side.record_width(atoms.shape.words()) {
            pulse.poll()?;
            planes = interleave(&planes, atoms.shape.words(), width, sorter.order().len())?;
        }
        Ok(Table { sorter, keys, planes })
    }
}

/// Entries between two beats of the pulse.
const BATCH: usize = 1 << 14;

fn sort_keys(
    side: &Side,
    atoms: &Atoms,
    stages: &[Vec<Extension>],
    longest: usize,
    isa: Isa,
    pulse: &mut Pulse,
) -> Flow<(Sorter, Vec<u32>)> {
    let digits = &atoms.digits;
    let mut slices = memory::with_capacity(longest)?;
    let mut keys = memory::with_capacity(longest)?;
    let mut smaller = vec![0u64];
    let mut syndromes = Vec::new();
    for (taken, stage) in stages.iter().enumerate() {
        syndromes.clear();
        for extension in stage {
            let addend = atoms.syndromes[extension.atom];
            let spanned = (extension.place as u32 + 1) << PLACES_SHIFT;
            for batch in smaller[..extension.length].chunks(BATCH) {
                pulse.beat(2 * batch.len())?;
                let sums = batch.iter().map(|&syndrome| digits.add(syndrome, addend));
                if taken + 1 < stages.len() {
                    memory::reserve(&mut syndromes, batch.len())?;
                    syndromes.extend(sums);
                    continue;
                }
                let bucket_digits = side.bucket_digits;
                let slice_digits = side.slice_digits;
                isa.accelerate(
                    #[inline(always)]
                    || {
                        keys.extend(
                            sums.clone().map(|sum| spanned | digits.part(sum, 0, bucket_digits) as u32),
                        );
                        slices.extend(
                            sums.map(|sum| {
                                digits.number(digits.part(sum, bucket_digits, slice_digits)) as u32
                            }),
                        );
                    },
                );
            }
        }
        std::mem::swap(&mut smaller, &mut syndromes);
    }
    drop((smaller, syndromes));
    if stages.is_empty() {
        slices = vec![0];
        keys = vec![0];
    }
    let mut sorter = Sorter::default();
    sorter.sort(&slices, side.field.p.pow(side.slice_digits as u32), pulse)?;
    let mut sorted = memory::zeroed(keys.len() + CHUNK)?;
    sorter.gather([&keys], [&mut sorted], pulse)?;
    Ok((sorter, sorted))
}

/// Leaves the planes from `first` of every subset in `buffers[0]`, by rank.
fn sum_digit<const BITS: usize>(
    side: &Side,
    atoms: &Atoms,
    stages: &[Vec<Extension>],
    first: usize,
    buffers: &mut [Planes; 2],
    isa: Isa,
    pulse: &mut Pulse,
) -> Flow {
    let adder = Adder::<BITS>::new(&side.field);
    (0..BITS).for_each(|bit| buffers[0].plane_mut(bit)[0] = 0);
    for stage in stages {
        let [smaller, larger] = &mut *buffers;
        let source = smaller.planes(0);
        let mut target = larger.planes_mut(0);
        isa.accelerate(
            #[inline(always)]
            || {
                let mut filled = 0;
                for extension in stage {
                    pulse.beat(extension.length)?;
                    let addend = from_fn(|bit| atoms.words(extension.atom)[first + bit]);
                    for start in (0..extension.length).step_by(CHUNK) {
                        adder.add_chunk(&source, start, addend, &mut target, filled + start);
                    }
                    filled += extension.length;
                }
                Ok(())
            },
        )?;
        buffers.swap(0, 1);
    }
    Ok(())
}
