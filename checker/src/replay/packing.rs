//! Elements of a field side by side in a 64-bit word, for the inner loops of the joins.
//!
//! Each digit in base p has a *lane* of its own. For odd p the lane has a spare top bit, so that a sum does not
//! spill into the next one. Digits are always reduced, so equal elements have equal bits.

use crate::problem::Problem;

#[derive(Clone, Copy)]
pub struct Packing {
    pub characteristic: u64,
    degree: usize,
    pub lane_bits: usize,
    /// The number of columns that a word holds. They make whole symbols.
    pub columns: usize,
    /// The lowest bit of each lane.
    lane_ones: u64,
    /// The highest bit of each symbol, and its other bits.
    symbol_tops: u64,
    symbol_lows: u64,
}

impl Packing {
    pub fn new(problem: &Problem) -> Self {
        let (characteristic, degree) = (problem.field().characteristic as u64, problem.field().degree);
        let lane_bits = if characteristic == 2 { 1 } else { characteristic.ilog2() as usize + 2 };
        let symbol_bits = lane_bits * degree * problem.columns_per_symbol();
        let ones = |bits: usize| (0..64 / bits).fold(0_u64, |ones, lane| ones | 1 << (lane * bits));
        let (columns, lane_ones) = (64 / symbol_bits * problem.columns_per_symbol(), ones(lane_bits));
        let symbol_tops = ones(symbol_bits) << (symbol_bits - 1);
        let symbol_lows = symbol_tops - ones(symbol_bits);
        Self { characteristic, degree, lane_bits, columns, lane_ones, symbol_tops, symbol_lows }
    }

    /// Packs as many of the elements as fit.
    pub fn pack(&self, elements: impl Iterator<Item = u8>) -> u64 {
        let spread = |element: u8| self.spread(element as u64, self.degree);
        let bits = self.degree * self.lane_bits;
        elements.take(self.columns).enumerate().map(|(i, element)| spread(element) << (i * bits)).sum()
    }

    /// The word whose first lanes hold the digits of `number`.
    pub fn spread(&self, number: u64, digits: usize) -> u64 {
        let p = self.characteristic;
        (0..digits).map(|lane| (number / p.pow(lane as u32) % p) << (lane * self.lane_bits)).sum()
    }

    #[inline]
    pub fn add(&self, a: u64, b: u64) -> u64 {
        if self.characteristic == 2 {
            return a ^ b;
        }
        // The offset makes a lane carry into its top bit if and only if it holds p or more.
        let (sum, top) = (a + b, self.lane_bits - 1);
        let offset = self.lane_ones * ((1 << top) - self.characteristic);
        sum - ((sum + offset) >> top & self.lane_ones) * self.characteristic
    }

    #[inline]
    pub fn subtract(&self, a: u64, b: u64) -> u64 {
        if self.characteristic == 2 { a ^ b } else { self.add(a, self.lane_ones * self.characteristic - b) }
    }

    /// The number of symbols of a word in which some bit is set.
    #[inline]
    pub fn weight(&self, word: u64) -> u64 {
        ((((word & self.symbol_lows) + self.symbol_lows) | word) & self.symbol_tops).count_ones().into()
    }
}
