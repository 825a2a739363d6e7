//! The lower bound.
//!
//! The *load* of a coordinate is the number of windows that hold it, averaged over its orbit. Averaged over
//! the images of a word, the sum of its weights on the windows is the sum of the loads on its support. If
//! no image was seen, that is at least the number of levels searched, level 0 included, in all windows.
//! So the word's weight is at least the least w whose w greatest loads reach that number.

use crate::Load;
use crate::structure::Orbits;

/// Greatest first.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Loads(Vec<Load>);

impl Loads {
    /// Every denominator must be positive.
    pub fn new(mut loads: Vec<Load>) -> Loads {
        let cross = |a: &Load, b: &Load| a.numerator as u128 * b.denominator as u128;
        loads.retain(|load| load.coordinates > 0);
        loads.sort_by(|a, b| cross(b, a).cmp(&cross(a, b)));
        loads.dedup_by(|later, kept| {
            let is_equal = cross(later, kept) == cross(kept, later);
            kept.coordinates += if is_equal { later.coordinates } else { 0 };
            is_equal
        });
        Loads(loads)
    }

    /// `hits[label]` counts the places in all windows that the orbit with that label takes.
    pub fn from_hits(hits: &[usize], orbits: &Orbits) -> Loads {
        let mut loads: Vec<Load> = Vec::new();
        for (&numerator, &denominator) in hits.iter().zip(&orbits.sizes).filter(|(_, size)| **size > 0) {
            match loads.iter_mut().find(|load| (load.numerator, load.denominator) == (numerator, denominator))
            {
                Some(load) => load.coordinates += denominator,
                None => loads.push(Load { numerator, denominator, coordinates: denominator }),
            }
        }
        Loads::new(loads)
    }

    /// The loads if `places` places in windows are spread as evenly as the orbits allow.
    pub fn even(places: usize, orbits: &Orbits) -> Loads {
        let n = orbits.labels.len();
        let share = |&(size, count): &(usize, usize)| Load {
            numerator: places * size / n,
            denominator: size,
            coordinates: size * count,
        };
        let mut loads = Vec::with_capacity(2 * orbits.classes.len());
        loads.extend(orbits.classes.iter().map(share));
        let mut left =
            places - loads.iter().map(|l| l.numerator * l.coordinates / l.denominator).sum::<usize>();
        while left > 0 {
            let raised = |a: &Load, b: &Load| (a.numerator + 1) * b.denominator;
            let lowest =
                loads.iter_mut().min_by(|a, b| raised(a, b).cmp(&raised(b, a))).expect("a coordinate");
            let taken = left.min(lowest.coordinates / lowest.denominator);
            let higher =
                Load { numerator: lowest.numerator + 1, coordinates: taken * lowest.denominator, ..*lowest };
            lowest.coordinates -= higher.coordinates;
            left -= taken;
            loads.retain(|load| load.coordinates > 0);
            loads.push(higher);
        }
        Loads::new(loads)
    }

    pub fn as_slice(&self) -> &[Load] {
        &self.0
    }

    /// The number of levels that leaves no word of weight up to `limit` unseen.
    pub fn levels_needed(&self, limit: usize) -> usize {
        let mut left = limit;
        let mut sum = 0u128;
        for load in &self.0 {
            let taken = left.min(load.coordinates);
            left -= taken;
            sum += total(load, taken);
        }
        (sum >> 32) as usize + 1
    }

    /// The least weight of an unseen word after `levels` levels, or n + 1 if every word was seen.
    pub fn bound(&self, levels: usize) -> usize {
        let mut missing = (levels as u128) << 32;
        let mut weight = 0;
        for load in self.0.iter().filter(|_| levels > 0) {
            let of_all = total(load, load.coordinates);
            if of_all >= missing {
                let too_little = (((missing - 1) * load.denominator as u128) >> 32) as u64;
                return weight + (too_little / load.numerator as u64) as usize + 1;
            }
            missing -= of_all;
            weight += load.coordinates;
        }
        weight + usize::from(missing > 0)
    }
}

/// The sum of `count` such loads, in units of 2^-32 and rounded up, which can only ask for more levels.
fn total(load: &Load, count: usize) -> u128 {
    let scaled = (count as u128 * load.numerator as u128) << 32;
    if load.denominator == 1 { scaled } else { scaled.div_ceil(load.denominator as u128) }
}
