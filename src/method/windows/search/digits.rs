//! Syndromes as base-p digits packed into an integer, so that they add without a loop.

use crate::code::Field;

pub(super) struct Digits {
    p: u64,
    pub bits: usize,
    /// The lowest bit of every digit.
    ones: u64,
    /// For odd p, the number that each packing of `chunk` digits stands for.
    numbers: Vec<u16>,
    chunk: usize,
}

impl Digits {
    /// `chunk` is at least the digits of a bucket, and at most the field's limit for them.
    pub fn new(field: &Field, chunk: usize) -> Digits {
        let bits = field.packed_digit_bits();
        let chunk = chunk.max(1);
        let ones = (0..63 / bits).fold(0, |ones, digit| ones | 1 << (digit * bits));
        let mut digits = Digits { p: field.p as u64, bits, ones, numbers: Vec::new(), chunk };
        if field.p > 2 {
            let mut numbers = vec![0; 1 << (bits * chunk)];
            for number in 0..digits.p.pow(chunk as u32) {
                numbers[digits.pack(number) as usize] = number as u16;
            }
            digits.numbers = numbers;
        }
        digits
    }

    pub fn pack(&self, mut number: u64) -> u64 {
        if self.p == 2 {
            return number;
        }
        let mut packed = 0;
        let mut shift = 0;
        while number > 0 {
            packed |= (number % self.p) << shift;
            number /= self.p;
            shift += self.bits;
        }
        packed
    }

    /// The inverse of `pack`.
    #[inline(always)]
    pub fn number(&self, mut packed: u64) -> usize {
        if self.p == 2 {
            return packed as usize;
        }
        let mut number = 0;
        let mut scale = 1;
        // One more than the number of the greatest packing.
        let radix =
            usize::from(self.numbers[(self.ones * (self.p - 1)) as usize & (self.numbers.len() - 1)]) + 1;
        while packed > 0 {
            number += scale * usize::from(self.numbers[packed as usize & (self.numbers.len() - 1)]);
            packed >>= self.bits * self.chunk;
            scale *= radix;
        }
        number
    }

    /// Replaces packed buckets by their numbers.
    pub fn number_buckets(&self, buckets: &mut [u32]) {
        if self.p > 2 {
            buckets.iter_mut().for_each(|bucket| *bucket = self.numbers[*bucket as usize].into());
        }
    }

    /// The `count` digits from digit `first`.
    #[inline(always)]
    pub fn part(&self, packed: u64, first: usize, count: usize) -> u64 {
        packed >> (first * self.bits) & ((1 << (count * self.bits)) - 1)
    }

    #[inline(always)]
    pub fn add(&self, a: u64, b: u64) -> u64 {
        if self.p == 2 {
            return a ^ b;
        }
        let sum = a + b;
        let top = self.bits - 1;
        sum - ((sum + self.ones * ((1 << top) - self.p)) >> top & self.ones) * self.p
    }

    /// `add` for packed buckets, on lanes of 32 bits.
    #[inline(always)]
    pub fn bucket_adder(&self) -> impl Fn(u32, u32) -> u32 + use<> {
        let p = self.p as u32;
        let top = self.bits as u32 - 1;
        let ones = self.ones as u32 & 0x7fff;
        let bias = ones.wrapping_mul((1u32 << top).wrapping_sub(p));
        move |a, b| a + b - ((a + b + bias) >> top & ones) * p
    }

    pub fn neg(&self, packed: u64) -> u64 {
        if self.p == 2 { packed } else { self.add(self.ones * self.p - packed, 0) }
    }
}
