//! Field elements as bit planes, and their addition.
//!
//! A block of 32 elements takes `field.planes()` words: for each base-p digit, its bits from the lowest.
//! Two elements are equal exactly if all their bits are, which is all that the kernel needs.

use std::array::from_fn;

use crate::code::{Field, lowest_bits};
use crate::kernel::CHUNK;

/// Runs `$body` with the constant `$bits` set to the number of bits in a digit of `$field`.
macro_rules! with_digit_bits {
    ($field:expr, $bits:ident => $body:expr) => {
        with_digit_bits!($field, $bits => $body, 1 2 3 4 5 6 7 8)
    };
    ($field:expr, $bits:ident => $body:expr, $($count:literal)*) => {
        match $field.digit_bits() {
            $($count => {
                const $bits: usize = $count;
                $body
            })*
            _ => unreachable!("a digit is below 256"),
        }
    };
}
pub(super) use with_digit_bits;

/// Writes the planes of `elements`, and zeros after them.
pub(super) fn encode(field: &Field, elements: &[u8], words: &mut [u32]) {
    let p = field.p as u8;
    words.fill(0);
    for (elements, block) in elements.chunks(32).zip(words.chunks_mut(field.planes())) {
        let mut bytes = [0; 32];
        bytes[..elements.len()].copy_from_slice(elements);
        if field.degree == 1 || p == 2 {
            spread(&bytes, block);
            continue;
        }
        for digit in block.chunks_mut(field.digit_bits()) {
            spread(&bytes.map(|byte| byte % p), digit);
            bytes = bytes.map(|byte| byte / p);
        }
    }
}

/// Plane b gets bit b of each byte.
fn spread(bytes: &[u8; 32], planes: &mut [u32]) {
    for (bit, plane) in planes.iter_mut().enumerate() {
        for (number, &eight) in bytes.as_chunks().0.iter().enumerate() {
            *plane |= (lowest_bits(u64::from_le_bytes(eight) >> bit) as u32) << (8 * number);
        }
    }
}

/// Adds 32 digits of `BITS` bits modulo p at once.
#[derive(Clone, Copy)]
pub(super) struct Adder<const BITS: usize> {
    modulus: [u32; BITS],
}

impl<const BITS: usize> Adder<BITS> {
    pub fn new(field: &Field) -> Self {
        Adder { modulus: from_fn(|bit| (field.p as u32 >> bit & 1).wrapping_neg()) }
    }

    #[inline(always)]
    fn add(self, a: [u32; BITS], b: [u32; BITS]) -> [u32; BITS] {
        if BITS == 1 {
            return from_fn(|bit| a[bit] ^ b[bit]);
        }
        let majority = |x: u32, y: u32, z: u32| x & y | z & (x | y);
        let mut sum = [0; BITS];
        let mut reduced = [0; BITS];
        let mut carry = 0;
        let mut borrow = 0;
        for bit in 0..BITS {
            sum[bit] = a[bit] ^ b[bit] ^ carry;
            carry = majority(a[bit], b[bit], carry);
            reduced[bit] = sum[bit] ^ self.modulus[bit] ^ borrow;
            borrow = majority(!sum[bit], self.modulus[bit], borrow);
        }
        let is_below_p = borrow & !carry;
        from_fn(|bit| sum[bit] & is_below_p | reduced[bit] & !is_below_p)
    }

    /// Adds `addend` to a chunk of entries from `source`, and stores the sums from `target`.
    #[inline(always)]
    pub fn add_chunk(
        self,
        planes: &[&[u32]; BITS],
        source: usize,
        addend: [u32; BITS],
        out: &mut [&mut [u32]; BITS],
        target: usize,
    ) {
        let mut chunk = [[0; CHUNK]; BITS];
        for bit in 0..BITS {
            chunk[bit].copy_from_slice(&planes[bit][source..source + CHUNK]);
        }
        for lane in 0..CHUNK {
            let sum = self.add(from_fn(|bit| chunk[bit][lane]), addend);
            for (plane, sum) in chunk.iter_mut().zip(sum) {
                plane[lane] = sum;
            }
        }
        for bit in 0..BITS {
            out[bit][target..target + CHUNK].copy_from_slice(&chunk[bit]);
        }
    }
}

/// Adds one encoded vector to another.
#[inline]
pub(super) fn add_encoded(field: &Field, sum: &mut [u32], addend: &[u32]) {
    if field.p == 2 {
        return sum.iter_mut().zip(addend).for_each(|(sum, addend)| *sum ^= addend);
    }
    with_digit_bits!(field, BITS => {
        let adder = Adder::<BITS>::new(field);
        for (sum, addend) in sum.as_chunks_mut().0.iter_mut().zip(addend.as_chunks().0) {
            *sum = adder.add(*sum, *addend);
        }
    })
}
