//! Elements of a field side by side in a 64-bit word, for the inner loops of the joins.
//!
//! Each digit in base p has a lane of its own. For odd p the lane has a spare top bit, so that a sum does not spill
//! into the next one. Digits are always reduced, so equal elements have equal bits.

use crate::problem::Problem;

#[derive(Clone, Copy)]
pub struct Packing {
    pub characteristic: u64,
    degree: usize,
    digit_bits: usize,
    /// The number of columns that a word holds. They make whole symbols.
    pub columns: usize,
    /// The lowest bit of each digit.
    digit_ones: u64,
    /// The highest bit of each symbol, and its other bits.
    symbol_tops: u64,
    symbol_lows: u64,
}

impl Packing {
    pub fn new(problem: &Problem) -> Self {
        let (p, degree) = (problem.field().characteristic, problem.field().degree);
        let digit_bits = if p == 2 { 1 } else { p.ilog2() as usize + 2 };
        let symbol_bits = digit_bits * degree * problem.columns_per_symbol();
        let ones = |bits: usize| (0..64 / bits).fold(0_u64, |ones, lane| ones | 1 << (lane * bits));
        let symbol_tops = ones(symbol_bits) << (symbol_bits - 1);
        Self {
            characteristic: p as u64,
            degree,
            digit_bits,
            columns: 64 / symbol_bits * problem.columns_per_symbol(),
            digit_ones: ones(digit_bits),
            symbol_tops,
            symbol_lows: symbol_tops - ones(symbol_bits),
        }
    }

    /// Packs as many of the elements as fit.
    pub fn pack(&self, elements: impl Iterator<Item = u8>) -> u64 {
        let bits = self.degree * self.digit_bits;
        elements
            .take(self.columns)
            .enumerate()
            .map(|(i, element)| self.spread(element as usize) << (i * bits))
            .sum()
    }

    /// The word whose lanes hold the digits of `number`.
    pub fn spread(&self, number: usize) -> u64 {
        let (mut word, mut shift, mut rest) = (0, 0, number as u64);
        while rest > 0 {
            word |= (rest % self.characteristic) << shift;
            (shift, rest) = (shift + self.digit_bits, rest / self.characteristic);
        }
        word
    }

    /// The number whose digits are the first lanes of `word`.
    #[inline]
    pub fn gather(&self, word: u64, digits: usize) -> usize {
        if self.characteristic == 2 {
            return (word & ((1 << digits) - 1)) as usize;
        }
        let digit = |lane: usize| word >> (lane * self.digit_bits) & ((1 << self.digit_bits) - 1);
        (0..digits).rev().fold(0, |number, lane| number * self.characteristic + digit(lane)) as usize
    }

    #[inline]
    pub fn add(&self, a: u64, b: u64) -> u64 {
        if self.characteristic == 2 {
            return a ^ b;
        }
        // The offset makes a lane carry into its top bit if and only if it holds p or more.
        let (sum, top) = (a + b, self.digit_bits - 1);
        let offset = self.digit_ones * ((1 << top) - self.characteristic);
        sum - ((sum + offset) >> top & self.digit_ones) * self.characteristic
    }

    #[inline]
    pub fn subtract(&self, a: u64, b: u64) -> u64 {
        if self.characteristic == 2 { a ^ b } else { self.add(a, self.digit_ones * self.characteristic - b) }
    }

    /// The number of symbols in which two lists of words differ.
    #[inline]
    pub fn distance<const N: usize>(&self, a: &[u64; N], b: &[u64; N]) -> u32 {
        let differences = a.iter().zip(b).map(|(a, b)| a ^ b);
        if self.symbol_lows == 0 {
            return differences.map(u64::count_ones).sum();
        }
        let nonzero = |word: u64| (((word & self.symbol_lows) + self.symbol_lows) | word) & self.symbol_tops;
        differences.map(|word| nonzero(word).count_ones()).sum()
    }
}
