//! The search `sparse-trellis`: a meet in the middle, along an order of the columns.
//!
//! A word is its *first part*, the first few of its columns, plus its *second part*, and the two have one syndrome.
//! Invariant: both parts of the lexicographically least of the lightest words that count are met.

use std::collections::{BTreeSet, HashMap};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::ops::Range;

use super::trellis::{Check, minimal_span_checks};
use super::{Buckets, Outcome, Runner, Worker};
use crate::algebra::{Dense, Matrix, Row, row};
use crate::certificate::{SparseTrellis, permutation};
use crate::problem::Problem;
use crate::refusal::{require, well_formed};

/// The high 96 bits of the *tag* of a part are a linear hash of its syndrome. The low 32 are its *label*: the values
/// of the observables, or its earliest column if all nonzero words count.
type Tag = u128;

/// The memory for a second part: two copies of its tag, the spare room of a list, and the start of a bucket.
const BYTES_PER_PART: f64 = 56.0;

pub fn sparse_trellis(step: &SparseTrellis, problem: &Problem, limit: usize, runner: &Runner) -> Outcome {
    require!(problem.is_plain_binary(), "this step is for GF(2)");
    well_formed!(step.first_weight >= 1, "`first_weight` is zero");
    let (order, first_weight) =
        (permutation(&step.order, problem.length)?, limit.min(step.first_weight as usize));
    runner.start(limit)?;
    let checks = minimal_span_checks(problem, &order)?;
    runner.allow(2.0 * (order.len() * Dense::bytes(problem.field(), checks.len())) as f64)?;
    let pass = |observables: &[Row]| {
        let barred = if observables.is_empty() { Vec::new() } else { barred_pairs(problem, observables)? };
        let walk = |is_backward| Walk::new(problem, &checks, &order, observables, &barred, is_backward);
        match_parts(&walk(false), &walk(true), first_weight, limit - first_weight, runner)
    };
    if problem.trivial_code()?.dimension()? == 0 {
        pass(&[])
    } else {
        problem.observables()?.chunks(32).try_for_each(pass)
    }
}

/// Fails if a first and a second part have one hash and different labels, since their sum then counts.
fn match_parts(
    forward: &Walk,
    backward: &Walk,
    first_weight: usize,
    second_weight: usize,
    runner: &Runner,
) -> Outcome {
    // The hashes are split into classes, of which there are more as long as one does not fit in the memory.
    let (mut classes, most) = (vec![(0, 1)], (runner.memory() / BYTES_PER_PART) as usize);
    while let Some((class, modulus)) = classes.pop() {
        let is_in_class = |tag: Tag| (tag >> 96) as usize & (modulus - 1) == class;
        // The empty part has no column, and the observables are zero on it.
        let empty = if forward.has_observables { 0 } else { Tag::from(u32::MAX) };
        let (mut tags, mut count) = (vec![empty], 1);
        runner.alone(|worker| {
            backward.visit(second_weight, worker, |tag, _| {
                count += usize::from(is_in_class(tag));
                tags.extend((is_in_class(tag) && count <= most).then_some(tag));
                Ok(())
            })
        })?;
        if count > most {
            let pieces = (count / most.max(1) + 1).next_power_of_two();
            runner.allow(if modulus * pieces <= 1 << 16 { 0.0 } else { count as f64 * BYTES_PER_PART })?;
            classes.extend((0..pieces).map(|piece| (class + piece * modulus, modulus * pieces)));
            continue;
        }
        let buckets = tags.len().next_power_of_two();
        let bucket_of = |tag: &Tag| (tag >> 32) as usize & (buckets - 1);
        let table = Buckets::new(&tags, buckets, bucket_of);
        runner.share(1000.0 * count as f64, |worker| {
            forward.visit(first_weight, worker, |tag, is_whole| {
                let matches = |other: &Tag| other >> 32 == tag >> 32 && *other != tag;
                let counts = is_whole && is_in_class(tag) && table.get(bucket_of(&tag)).iter().any(matches);
                require!(!counts, "a word that counts weighs at most {}", first_weight + second_weight);
                Ok(())
            })
        })?;
    }
    Ok(())
}

/// The parts that start from one end of the order. A *place* is counted from that end.
struct Walk<'a> {
    problem: &'a Problem,
    is_backward: bool,
    has_observables: bool,
    /// The hash and the observables of each place.
    tags: Vec<Tag>,
    /// The syndrome of each place, with the checks in the order of their ends.
    syndromes: Vec<Dense>,
    /// The place of the end of each check.
    ends: Vec<usize>,
    /// For each place, the later places that make a barred pair with it.
    barred_after: Vec<Vec<usize>>,
}

/// The changing state of a walk.
struct Part<'a, 'b, Visit> {
    visit: Visit,
    worker: &'a mut Worker<'b>,
    /// The first place of the part.
    first: usize,
    syndrome: Dense,
    /// The number of columns of the part that bar each place.
    bars: Vec<u32>,
}

impl<'a> Walk<'a> {
    fn new(
        problem: &'a Problem,
        checks: &[Check],
        order: &[usize],
        observables: &[Row],
        barred: &[[usize; 2]],
        is_backward: bool,
    ) -> Self {
        let n = order.len();
        let turn = |index: usize| if is_backward { n - 1 - index } else { index };
        let mut place_of = vec![0; n];
        order.iter().enumerate().for_each(|(index, &column)| place_of[column] = turn(index));

        let end = |check: &Check| turn(check.span.start).max(turn(check.span.end - 1));
        let mut checks: Vec<&Check> = checks.iter().collect();
        checks.sort_by_key(|check| end(check));
        let (mut tags, mut columns) = (vec![0; n], vec![Row::new(); n]);
        for (bit, check) in checks.iter().enumerate() {
            let random = |half| {
                Tag::from(BuildHasherDefault::<DefaultHasher>::new().hash_one((check.span.start, half)))
            };
            let hash = (random(0) << 64 | random(1)) << 32;
            for (index, _) in check.entries.to_row(problem.field()) {
                tags[turn(index)] ^= hash;
                columns[turn(index)].push((bit, 1));
            }
        }
        for (bit, observable) in observables.iter().enumerate() {
            observable.iter().for_each(|&(column, _)| tags[place_of[column]] |= 1 << bit);
        }
        let mut barred_after = vec![Vec::new(); n];
        for [a, b] in barred.iter().map(|pair| pair.map(|column| place_of[column])) {
            barred_after[a.min(b)].push(a.max(b));
        }
        let syndromes =
            columns.iter().map(|column| Dense::new(problem.field(), checks.len(), column)).collect();
        let (ends, has_observables) = (checks.into_iter().map(end).collect(), !observables.is_empty());
        Self { problem, is_backward, has_observables, tags, syndromes, ends, barred_after }
    }

    /// Calls `visit` for each part of at most `weight` columns, with its tag and whether it is continued no further.
    fn visit(&self, weight: usize, worker: &mut Worker, visit: impl FnMut(Tag, bool) -> Outcome) -> Outcome {
        let (n, syndrome) = (self.tags.len(), Dense::new(self.problem.field(), self.ends.len(), &[]));
        let mut part = Part { visit, worker, first: 0, syndrome, bars: vec![0; n] };
        for first in 0..n {
            if weight > 0 && part.worker.claims() {
                part.first = first;
                self.extend(&mut part, 0, first..first + 1, weight)?;
            }
        }
        Ok(())
    }

    /// Continues a part with each of these places, and with up to `left` places in all.
    fn extend<Visit>(&self, part: &mut Part<Visit>, sum: Tag, places: Range<usize>, left: usize) -> Outcome
    where
        Visit: FnMut(Tag, bool) -> Outcome,
    {
        part.worker.tick(20 * places.len())?;
        for place in places {
            if part.bars[place] > 0 {
                continue;
            }
            let sum = sum ^ self.tags[place];
            let earliest = if self.is_backward { self.tags.len() - 1 - place } else { part.first };
            let tag = if self.has_observables { sum } else { sum | earliest as Tag };
            if left == 1 {
                (part.visit)(tag, true)?;
                continue;
            }
            part.syndrome.add(self.problem.field(), 1, &self.syndromes[place]);
            // The next column comes no later than the earliest end of a violated check.
            match part.syndrome.first_from(0).map(|check| self.ends[check]) {
                None => (part.visit)(tag, true)?,
                Some(deadline) if deadline > place => {
                    (part.visit)(tag, false)?;
                    self.barred_after[place].iter().for_each(|&later| part.bars[later] += 1);
                    self.extend(part, sum, place + 1..deadline + 1, left - 1)?;
                    self.barred_after[place].iter().for_each(|&later| part.bars[later] -= 1);
                }
                Some(_) => {}
            }
            part.syndrome.add(self.problem.field(), 1, &self.syndromes[place]);
        }
        Ok(())
    }
}

/// Pairs of columns that the least of the lightest words does not hold: any two of a trivial word of weight 3, and
/// the lowest of one of weight 4 with another. Such words show as pairs of columns that have one sum. Any part of
/// the pairs is as sound as the whole, so only columns that share a check are tried, and only within a budget.
fn barred_pairs(problem: &Problem, observables: &[Row]) -> Outcome<Vec<[usize; 2]>> {
    let checks = problem.code.dual().generators()?.to_vec();
    let symptoms = Matrix::new(problem.field(), problem.length, [&checks, observables].concat());
    let (columns, mut budget) = (symptoms.columns(), 1_usize << 24);
    let mut with_sum = HashMap::<Row, Vec<[usize; 2]>>::new();
    for a in 0..problem.length {
        let neighbours = columns[a].iter().filter_map(|&(check, _)| checks.get(check)).flatten();
        let later: BTreeSet<usize> = neighbours.map(|&(b, _)| b).filter(|&b| b > a).collect();
        let cost: usize = later.iter().map(|&b| columns[a].len() + columns[b].len()).sum();
        budget = if cost <= budget { budget - cost } else { break };
        for b in later {
            let pairs = with_sum.entry(symptoms.times(&row::ones([a, b]))).or_default();
            pairs.extend((pairs.len() < 64).then_some([a, b]));
        }
    }
    let mut barred = BTreeSet::new();
    for (c, column) in columns.iter().enumerate() {
        for &[a, b] in with_sum.get(column).into_iter().flatten().filter(|pair| !pair.contains(&c)) {
            barred.extend([[a, b], [a.min(c), a.max(c)], [b.min(c), b.max(c)]]);
        }
    }
    for pairs in with_sum.values() {
        if barred.len() > 1 << 22 {
            break;
        }
        for (index, &[a, b]) in pairs.iter().enumerate() {
            // The pairs are in the order of their lower columns, so `a` is the lowest of four distinct ones.
            let disjoint = pairs[index + 1..].iter().filter(|pair| !pair.contains(&a) && !pair.contains(&b));
            disjoint.for_each(|&[c, d]| barred.extend([[a, b], [a, c], [a, d]]));
        }
    }
    Ok(barred.into_iter().collect())
}
