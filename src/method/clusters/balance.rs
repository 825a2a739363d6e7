//! The moves that raise a lower bound on the points which a binary cluster still needs.
//!
//! Each free point has a *surcharge*, at first one unit, and each open check has a *price*. A check moves surcharge in two ways.
//! An open one holds a point of every completion, so it may take the same amount from each of its points as its price. A satisfied
//! one holds an even number of them, so it may take an amount from all its points but one, and give that one as much.
//!
//! Invariant: a set of free points that completes the cluster has at least as many units as the prices and its own surcharges
//! add up to. Sums that saturate only lower that bound. A barred point lies in no such set, so any surcharge is right for it.

use crate::kernel::{BYTES, Bytes};

/// Prices are fixed-point numbers, and this is a price of one point.
pub(super) const UNIT: u8 = 120;
/// The surcharge of a barred point, and its offer.
pub(super) const BARRED: u8 = u8::MAX;

/// The low and the high byte of a sum in each lane. The high one saturates.
#[derive(Clone, Copy)]
pub(super) struct Total<B>([B; 2]);

impl<B: Bytes> Total<B> {
    #[inline(always)]
    pub fn zero() -> Total<B> {
        Total([B::splat(0); 2])
    }

    /// The sum of the rises in the lanes that were within their `rooms` before.
    #[inline(always)]
    pub fn gain_over(&self, before: &Total<B>, rooms: &[usize; BYTES]) -> usize {
        let gain = |lane: usize| {
            let was_alive = usize::from(before.of(lane)) <= rooms[lane] * usize::from(UNIT);
            usize::from(was_alive) * usize::from(self.of(lane).saturating_sub(before.of(lane)))
        };
        (0..BYTES).map(gain).sum()
    }

    #[inline(always)]
    pub fn add(&mut self, term: B) {
        let [low, high] = &mut self.0;
        *low = low.wrapping_add(term);
        *high = high.saturating_add(term.saturating_sub(*low).min(B::splat(1)));
    }

    #[inline(always)]
    pub fn of(&self, lane: usize) -> u16 {
        u16::from_le_bytes([self.0[0].as_array()[lane], self.0[1].as_array()[lane]])
    }
}

/// The two least surcharges of the points of a check.
#[derive(Clone, Copy)]
struct Least<B>([B; 2]);

impl<B: Bytes> Least<B> {
    #[inline(always)]
    fn with(self, surcharge: B) -> Least<B> {
        let Least([least, second]) = self;
        Least([least.min(surcharge), second.min(least.max(surcharge))])
    }

    /// What each point gives, and the least that it has afterwards. An open check takes all that it can. A satisfied one brings
    /// the two least surcharges together.
    #[inline(always)]
    fn taken_and_floor(self, is_open: B) -> [B; 2] {
        let Least([least, second]) = self;
        let half = second.saturating_sub(least).shifted_right::<1>();
        [least.and(is_open).or(half.without(is_open)), least.wrapping_add(half).without(is_open)]
    }
}

/// Moves surcharge among the `points` of one check, and returns the rise of its price.
#[inline(always)]
pub(super) fn balance<B: Bytes>(points: &[u32], is_open: B, surcharges: &mut [B]) -> B {
    macro_rules! in_registers {
        ($($length:literal)*) => {
            match points.len() {
                $($length => return balance_short::<B, $length>(points, is_open, surcharges),)*
                _ => {}
            }
        };
    }
    in_registers!(4 5 6 7 8 9 10 11 12);
    let mut least = Least([B::splat(BARRED); 2]);
    for &point in points {
        least = least.with(surcharges[point as usize]);
    }
    let [taken, floor] = least.taken_and_floor(is_open);
    for &point in points {
        let surcharge = &mut surcharges[point as usize];
        *surcharge = surcharge.saturating_sub(taken).max(floor);
    }
    taken.and(is_open)
}

#[inline(always)]
fn balance_short<B: Bytes, const LENGTH: usize>(points: &[u32], is_open: B, surcharges: &mut [B]) -> B {
    let points = *points.first_chunk::<LENGTH>().expect("it has that length");
    let (mut own, mut least) = ([is_open; LENGTH], Least([B::splat(BARRED); 2]));
    for place in 0..LENGTH {
        own[place] = surcharges[points[place] as usize];
        least = least.with(own[place]);
    }
    let [taken, floor] = least.taken_and_floor(is_open);
    for place in 0..LENGTH {
        surcharges[points[place] as usize] = own[place].saturating_sub(taken).max(floor);
    }
    taken.and(is_open)
}
