//! Sorts narrow binary entries as whole records, at one store each, where planes would take a pass for each word.
//!
//! A record is `WIDTH` words: a tag, and then the entry. Records add by exclusive or.

use std::array::from_fn;

use super::Planes;
use super::vector::Vector;

/// Stores each record of `run` plus `addend` at its place. The tags count up from that of `addend`.
#[inline(always)]
pub(crate) fn scatter<const WIDTH: usize>(
    run: &[[u32; WIDTH]],
    addend: [u32; WIDTH],
    places: &[u32],
    sorted: &mut [[u32; WIDTH]],
) {
    let quads =
        |record: &[u32; WIDTH]| [0, WIDTH - 4].map(|first| Quad::new(from_fn(|lane| record[first + lane])));
    let [mut low, high] = quads(&addend);
    let step = Quad::new([1, 0, 0, 0]);
    for (record, &place) in run.iter().zip(places) {
        let record = quads(record);
        let out = &mut sorted[place as usize];
        out[..4].copy_from_slice(&record[0].xor(low).lanes());
        if WIDTH > 4 {
            out[WIDTH - 4..].copy_from_slice(&record[1].xor(high).lanes());
        }
        low = low.add(step);
    }
}

#[cfg(target_arch = "x86_64")]
type Register = std::arch::x86_64::__m128i;
#[cfg(not(target_arch = "x86_64"))]
type Register = [u32; 4];

/// Four lanes that the compiler keeps together. Left to itself, it handles the tag apart.
#[derive(Clone, Copy)]
struct Quad(Register);

// SAFETY, for all of these: any sixteen bytes are a register, and `xor` and `add` need only SSE2, which is part
// of x86-64, or no feature at all.
#[allow(clippy::undocumented_unsafe_blocks, clippy::useless_transmute)]
impl Quad {
    #[inline(always)]
    fn new(lanes: [u32; 4]) -> Quad {
        Quad(unsafe { std::mem::transmute::<[u32; 4], Register>(lanes) })
    }

    #[inline(always)]
    fn lanes(self) -> [u32; 4] {
        unsafe { std::mem::transmute::<Register, [u32; 4]>(self.0) }
    }

    #[inline(always)]
    fn xor(self, other: Quad) -> Quad {
        Quad(unsafe { self.0.xor(other.0) })
    }

    #[inline(always)]
    fn add(self, other: Quad) -> Quad {
        Quad(unsafe { self.0.add(other.0) })
    }
}

/// Copies the first `WORDS` words after the tags into planes.
#[inline(always)]
pub(crate) fn deinterleave<const WIDTH: usize, const WORDS: usize>(
    records: &[[u32; WIDTH]],
    planes: &mut Planes,
) {
    let mut planes = planes.planes_mut::<WORDS>(0).map(|plane| &mut plane[..records.len()]);
    for (index, record) in records.iter().enumerate() {
        for (word, plane) in planes.iter_mut().enumerate() {
            plane[index] = record[1 + word];
        }
    }
}
