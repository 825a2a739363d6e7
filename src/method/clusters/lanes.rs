//! Prices 32 binary clusters at once, by the moves of [`super::balance`]. Each cluster has one byte of every vector.

use std::array::from_fn;

use super::balance::{BARRED, Total, UNIT, balance};
use super::lists::Lists;
use crate::code::Sparse;
use crate::kernel::{BYTES, Bytes, HALF};
use crate::options::Rules;
use crate::polling::Flow;
use crate::tuning::searches::cluster_pruning::{LEAST_GAIN_OF_PASS, LONGEST_CHECK, MOST_PASSES, MOST_POINTS};
use crate::tuning::searches::cluster_work::{MOST_CACHED_POINTS, PER_ACTIVE_EDGE, PER_EDGE};

/// For each number of checks, the part of a unit that each one gets.
const PARTS: [u8; HALF] = {
    let mut parts = [BARRED; HALF];
    let mut checks = 1;
    while checks < HALF {
        parts[checks] = UNIT / checks as u8;
        checks += 1;
    }
    parts
};
/// For each sixteenth of a surcharge, the relative size of a branch. One point of slack makes it three times as large.
const SIZES: [u8; HALF] = [36, 31, 27, 23, 20, 17, 15, 13, 11, 10, 8, 7, 6, 5, 5, 4];

/// A cluster is a record of three sets, each in whole blocks: its free points, its open checks and its own points.
pub(super) struct RecordLayout {
    /// The checks of each point.
    pub checks: Lists<u32>,
    pub point_bytes: usize,
    pub check_bytes: usize,
    without: Rules,
}

impl RecordLayout {
    /// `None` unless the graph is binary, sparse and not too long.
    pub fn new(syndromes: &Sparse, members: &Lists<u32>, without: Rules) -> Flow<Option<RecordLayout>> {
        let is_sparse =
            syndromes.longest_row() < HALF && members.iter().all(|points| points.len() < LONGEST_CHECK);
        let is_short = syndromes.rows().max(syndromes.columns) <= MOST_POINTS;
        if without.has(Rules::BATCHES)
            || without.has(Rules::PRICES)
            || syndromes.field.q != 2
            || !is_sparse
            || !is_short
        {
            return Ok(None);
        }
        let bytes_for = |bits: usize| bits.div_ceil(8).next_multiple_of(HALF);
        Ok(Some(RecordLayout {
            checks: Lists::of_columns(syndromes)?,
            point_bytes: bytes_for(syndromes.rows()),
            check_bytes: bytes_for(syndromes.columns),
            without,
        }))
    }

    pub fn record_bytes(&self) -> usize {
        2 * self.point_bytes + self.check_bytes
    }
}

/// What the prices say of one cluster.
pub(super) enum Verdict {
    Word,
    /// It lacks the room for a word.
    Dead,
    /// The open check with the smallest branches.
    BranchOn(u32),
}

/// One thread's buffers.
pub(super) struct Lanes<B> {
    /// The bytes of the free points and of the open checks, and their union over the lanes.
    sets: Vec<B>,
    union: Vec<u8>,
    /// The checks that are open in some lane, and their points.
    open: Vec<u32>,
    active: Vec<u32>,
    near: Vec<u8>,
    /// For each check, all ones where it is open.
    are_open: Vec<B>,
    surcharges: Vec<B>,
    /// For each active point: what it offers to each open check, and later the size of its branch.
    offers: Vec<B>,
    /// For each lane: the sum of the prices, unless one check got no offer; and the two bytes of the best check.
    totals: [u16; BYTES],
    best: [B; 2],
}

impl<B: Bytes> Lanes<B> {
    #[inline(always)]
    pub fn new(points: usize, checks: usize, set_bytes: usize) -> Lanes<B> {
        let zero = B::splat(0);
        Lanes {
            sets: vec![zero; set_bytes],
            union: vec![0; set_bytes],
            open: Vec::new(),
            active: Vec::new(),
            near: vec![0; set_bytes],
            are_open: vec![zero; checks],
            surcharges: vec![zero; points.next_multiple_of(8)],
            offers: vec![zero; points],
            totals: [0; BYTES],
            best: [zero; 2],
        }
    }

    /// Prices 32 `records`, which may take `rooms` more points, and bars in them the points that they cannot afford.
    /// Returns the model's nanoseconds.
    #[inline(always)]
    pub fn appraise(
        &mut self,
        layout: &RecordLayout,
        members: &Lists<u32>,
        records: &mut [u8],
        rooms: &[usize; BYTES],
    ) -> usize {
        self.load(layout, records);
        self.list_active(layout, members);
        let (mut total, is_hopeless) = self.share_units(layout, members);
        let mut passes = 0;
        while passes < MOST_PASSES && !layout.without.has(Rules::LONELY) {
            let before = total;
            for (points, &is_open) in members.iter().zip(&self.are_open) {
                total.add(balance(points, is_open, &mut self.surcharges));
            }
            self.restore_barred();
            passes += 1;
            // What the first pass moves raises the prices only in the second.
            if passes > 1 && total.gain_over(&before, rooms) < LEAST_GAIN_OF_PASS * BYTES {
                break;
            }
        }
        self.raise_prices(members, &mut total);
        self.totals = from_fn(|lane| {
            if is_hopeless.as_array()[lane] == 0 { total.of(lane).min(u16::MAX - 1) } else { u16::MAX }
        });
        let slack = |lane: usize| {
            (rooms[lane] * usize::from(UNIT)).saturating_sub(self.totals[lane].into()).min(255) as u8
        };
        let slacks = B::from_halves([from_fn(slack), from_fn(|lane| slack(HALF + lane))]);
        self.bar_dear(if layout.without.has(Rules::SURCHARGES) { B::splat(u8::MAX) } else { slacks });
        self.choose_checks(members);
        self.store_free(layout, records);
        let active_edges = members.items() * self.active.len() / layout.checks.count();
        let work = (PER_EDGE * passes * members.items() + PER_ACTIVE_EDGE * active_edges) / 1000
            + layout.checks.count();
        if layout.checks.count() > MOST_CACHED_POINTS { 2 * work } else { work }
    }

    #[inline(always)]
    pub fn verdict(&self, lane: usize, room: usize) -> Verdict {
        match self.totals[lane] {
            0 => Verdict::Word,
            total if total == u16::MAX || usize::from(total) > room * usize::from(UNIT) => Verdict::Dead,
            _ => Verdict::BranchOn(
                u16::from_le_bytes(self.best.each_ref().map(|byte| byte.as_array()[lane])).into(),
            ),
        }
    }

    #[inline(always)]
    pub fn surcharge(&self, point: u32, lane: usize) -> u8 {
        self.surcharges[point as usize].as_array()[lane]
    }

    #[inline(always)]
    fn load(&mut self, layout: &RecordLayout, records: &[u8]) {
        let blocks = records.as_chunks::<HALF>().0;
        let stride = layout.record_bytes() / HALF;
        for (block, sets) in self.sets.as_chunks_mut::<HALF>().0.iter_mut().enumerate() {
            let mut union = B::splat(0);
            for (lane, row) in sets.iter_mut().enumerate() {
                *row =
                    B::from_halves([blocks[lane * stride + block], blocks[(HALF + lane) * stride + block]]);
                union = union.or(*row);
            }
            *sets = B::transposed(*sets);
            let union = union.as_array();
            self.union.as_chunks_mut::<HALF>().0[block] = from_fn(|byte| union[byte] | union[HALF + byte]);
        }
    }

    #[inline(always)]
    fn store_free(&self, layout: &RecordLayout, records: &mut [u8]) {
        let blocks = records.as_chunks_mut::<HALF>().0;
        let stride = layout.record_bytes() / HALF;
        for (block, sets) in self.sets[..layout.point_bytes].as_chunks::<HALF>().0.iter().enumerate() {
            for (lane, row) in B::transposed(*sets).iter().enumerate() {
                let halves = row.as_array().as_chunks::<HALF>().0;
                blocks[lane * stride + block] = halves[0];
                blocks[(HALF + lane) * stride + block] = halves[1];
            }
        }
    }

    #[inline(always)]
    fn list_active(&mut self, layout: &RecordLayout, members: &Lists<u32>) {
        list_bits(&self.union[layout.point_bytes..], &mut self.open);
        self.near.fill(0);
        for &check in &self.open {
            members.of(check).iter().for_each(|&point| self.near[point as usize / 8] |= 1 << (point % 8));
        }
        list_bits(&self.near[..layout.point_bytes], &mut self.active);
    }

    /// Each free point offers equal parts of its unit to its open checks, and each of those takes the least offer. Returns the
    /// sum of those prices, and all ones in the lanes where a check got no offer.
    #[inline(always)]
    fn share_units(&mut self, layout: &RecordLayout, members: &Lists<u32>) -> (Total<B>, B) {
        self.surcharges.fill(B::splat(UNIT));
        self.restore_barred();
        let (zero, open) = (B::splat(0), &self.sets[layout.point_bytes..]);
        let (are_open, offers, surcharges) =
            (&mut self.are_open[..], &mut self.offers[..], &mut self.surcharges[..]);
        for &check in &self.open {
            are_open[check as usize] = holds(open, check);
        }
        for &point in &self.active {
            let mut count = zero;
            for &check in layout.checks.of(point) {
                count = count.wrapping_add(are_open[check as usize].and(B::splat(1)));
            }
            offers[point as usize] =
                count.look_up(&PARTS).or(surcharges[point as usize].equals(B::splat(BARRED)));
        }
        let (mut total, mut highest) = (Total::zero(), zero);
        for &check in &self.open {
            let mut price = are_open[check as usize];
            for &point in members.of(check) {
                price = price.min(offers[point as usize]);
            }
            for &point in members.of(check) {
                surcharges[point as usize] = surcharges[point as usize].saturating_sub(price);
            }
            total.add(price);
            highest = highest.max(price);
        }
        (total, highest.equals(B::splat(BARRED)))
    }

    #[inline(always)]
    fn restore_barred(&mut self) {
        for (surcharges, free) in self.surcharges.as_chunks_mut::<8>().0.iter_mut().zip(&self.sets) {
            for (place, surcharge) in (0..).zip(surcharges) {
                *surcharge = surcharge.or(free.and(bit(place)).equals(B::splat(0)));
            }
        }
    }

    /// Each open check takes all that its points can still give.
    #[inline(always)]
    fn raise_prices(&mut self, members: &Lists<u32>, total: &mut Total<B>) {
        let surcharges = &mut self.surcharges[..];
        for &check in &self.open {
            let mut rise = self.are_open[check as usize];
            for &point in members.of(check) {
                rise = rise.min(surcharges[point as usize]);
            }
            for &point in members.of(check) {
                surcharges[point as usize] = surcharges[point as usize].saturating_sub(rise);
            }
            total.add(rise);
        }
    }

    /// Bars the points whose surcharge passes the slack of their lane.
    #[inline(always)]
    fn bar_dear(&mut self, slacks: B) {
        let zero = B::splat(0);
        for (free, surcharges) in self.sets.iter_mut().zip(self.surcharges.as_chunks::<8>().0) {
            let mut affordable = zero;
            for (place, surcharge) in (0..).zip(surcharges) {
                affordable = affordable.or(surcharge.saturating_sub(slacks).equals(zero).and(bit(place)));
            }
            *free = free.and(affordable);
        }
    }

    #[inline(always)]
    fn choose_checks(&mut self, members: &Lists<u32>) {
        let (zero, sizes) = (B::splat(0), &mut self.offers[..]);
        for &point in &self.active {
            let size = self.surcharges[point as usize].shifted_right::<4>().look_up(&SIZES);
            sizes[point as usize] = size.and(holds(&self.sets, point));
        }
        let mut least = B::splat(u8::MAX);
        let [mut low, mut high] = [zero; 2];
        for &check in &self.open {
            let mut size = zero;
            for &point in members.of(check) {
                size = size.saturating_add(sizes[point as usize]);
            }
            let is_satisfied = std::mem::replace(&mut self.are_open[check as usize], zero).equals(zero);
            let size = size.min(B::splat(u8::MAX - 1)).or(is_satisfied);
            let is_no_better = least.saturating_sub(size).equals(zero);
            least = least.min(size);
            low = low.and(is_no_better).or(B::splat(check as u8).without(is_no_better));
            high = high.and(is_no_better).or(B::splat((check >> 8) as u8).without(is_no_better));
        }
        self.best = [low, high];
    }
}

#[inline(always)]
fn bit<B: Bytes>(member: u32) -> B {
    B::splat(1 << (member % 8))
}

/// All ones in the lanes whose `set` holds `member`.
#[inline(always)]
fn holds<B: Bytes>(set: &[B], member: u32) -> B {
    set[member as usize / 8].and(bit(member)).equals(bit(member))
}

#[inline(always)]
pub(super) fn list_bits(set: &[u8], list: &mut Vec<u32>) {
    list.clear();
    for (first, &word) in (0..).step_by(64).zip(set.as_chunks().0) {
        let mut word = u64::from_le_bytes(word);
        list.extend((0..word.count_ones()).map(|_| {
            let member = first + word.trailing_zeros();
            word &= word - 1;
            member
        }));
    }
}
