//! Counts the lightest fault sets of an error model, and adds up their probabilities.
//!
//! The sums are kept as whole numbers, one for each group of binary digits. So a checkpoint can hold them, and they do not
//! depend on the order in which the threads finish.

use std::collections::BTreeMap;

use super::counting::ClusterCounter;
use crate::BigUint;
use crate::code::Term;
use crate::polling::{Flow, Poller};
use crate::problem::{FaultSets, Lifter, Lifting, Tally};
use crate::run::{Counter, Hit};

/// A class holds this many binary digits of the counts or of the probabilities.
const DIGITS: u64 = 16;
/// The first classes of each. The classes below them are the weights of the summed words that were met.
const COUNT_CLASSES: u64 = 1 << 32;
const PROBABILITY_CLASSES: u64 = 2 << 32;
/// The lowest digit of a probability is worth 2 to this power.
const LEAST_EXPONENT: i32 = -1074;

pub(super) struct FaultSetCounter<'a> {
    pub words: ClusterCounter<'a>,
    pub fault_sets: &'a FaultSets,
    /// Present if the search is one of summed detectors.
    pub lifting: Option<&'a Lifting>,
}

impl Counter for FaultSetCounter<'_> {
    fn limit(&self) -> usize {
        self.words.limit()
    }

    fn add(&self, hit: Hit, sums: &mut BTreeMap<u64, u64>, poller: &mut Poller) -> Flow {
        let mut total = Tally::default();
        let mut take = |columns: &[u32], poller: &mut Poller| {
            total.add(self.fault_sets.of_word(columns, poller)?);
            Ok(self.limit())
        };
        let columns_of = |word: &[Term]| Vec::from_iter(word.iter().map(|term| term.column));
        match self.lifting {
            Some(lifting) => {
                sums.insert(hit.weight as u64, 1);
                let mut lifter = Lifter::new(lifting, self.limit(), &mut take);
                self.words
                    .for_each_image(hit, poller, |word, poller| lifter.lift_family(&columns_of(word), poller))
            }
            None => self
                .words
                .for_each_image(hit, poller, |word, poller| take(&columns_of(word), poller).map(drop)),
        }?;
        add_digits(sums, COUNT_CLASSES, total.count);
        let bits = total.probability.to_bits();
        let (exponent, fraction) = (bits >> 52, bits & ((1 << 52) - 1));
        let (shift, mantissa) =
            if exponent == 0 { (0, fraction) } else { (exponent - 1, fraction | 1 << 52) };
        add_digits(sums, PROBABILITY_CLASSES + shift / DIGITS, u128::from(mantissa) << (shift % DIGITS));
        Ok(())
    }
}

fn add_digits(sums: &mut BTreeMap<u64, u64>, mut class: u64, mut number: u128) {
    while number > 0 {
        *sums.entry(class).or_default() += number as u64 % (1 << DIGITS);
        (class, number) = (class + 1, number >> DIGITS);
    }
}

impl FaultSetCounter<'_> {
    /// The number of fault sets of each weight, and their probability, from the `sums` of a whole search. None is lighter than
    /// the limit, and their number saturates.
    pub fn totals(&self, sums: &BTreeMap<u64, u64>) -> (Vec<u64>, f64) {
        let digits_of = |first: u64| {
            sums.range(first..first + 200).map(move |(class, &sum)| (DIGITS * (class - first), sum))
        };
        let count: BigUint = digits_of(COUNT_CLASSES).map(|(shift, sum)| BigUint::from(sum) << shift).sum();
        let value = |(shift, sum): (u64, u64)| sum as f64 * f64::from(shift as i32 + LEAST_EXPONENT).exp2();
        let mut counts = vec![0; self.limit()];
        counts.push(count.try_into().unwrap_or(u64::MAX));
        (counts, digits_of(PROBABILITY_CLASSES).map(value).sum())
    }
}

/// The least weight of a summed word that the search with these `sums` has met.
pub(super) fn least_summed_weight(sums: &BTreeMap<u64, u64>) -> Option<usize> {
    sums.range(..COUNT_CLASSES).next().map(|(&weight, _)| weight as usize)
}
