//! The search `sparse-trellis`: a meet in the middle, along an order of the columns.
//!
//! A word is its *first part*, the first few of its columns, plus its *second part*, and the two have one syndrome.
//! Invariant: both parts of the lexicographically least of the lightest words that count are met.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

use super::trellis::{Check, minimal_span_checks};
use super::{Outcome, Runner, limit_depth};
use crate::algebra::{Matrix, Row, row};
use crate::certificate::permutation;
use crate::problem::Problem;
use crate::refusal::{require, well_formed};

/// The *tag* of a part is the sum of those of its columns. Its low 32 bits are the values of the observables, and
/// the others are a hash of its syndrome.
type Tag = u128;

/// The number of observables in one pass. The label with all 32 bits set is then free to stand for several.
const OBSERVABLES: usize = 31;
const SEVERAL_LABELS: u32 = u32::MAX;
/// The search for barred pairs stops after so many pairs, and takes so many with one sum.
const MAX_PAIRS: usize = 1 << 21;
const MAX_EQUAL_PAIRS: usize = 64;
/// The memory for a second part, with the room that a hash table needs while it grows.
const BYTES_PER_PART: f64 = 60.0;

pub fn sparse_trellis(
    order: &[u32],
    first_weight: usize,
    problem: &Problem,
    limit: usize,
    runner: &Runner,
) -> Outcome {
    require!(problem.is_plain_binary(), "this step is for GF(2) and a problem that is not paired");
    well_formed!(first_weight >= 1, "`first_weight` is zero");
    let order = permutation(order, problem.length)?;
    runner.poll()?;
    limit_depth(limit, 4096)?;
    let checks = minimal_span_checks(problem, &order)?;
    let first_weight = first_weight.min(limit);
    let pass = |observables: Option<&[Row]>| {
        let barred = observables.map_or(Ok(Vec::new()), |rows| barred_pairs(problem, rows))?;
        let walk = |is_backward| Walk::new(&checks, &order, observables, &barred, is_backward, runner);
        match_parts(&walk(false)?, &walk(true)?, first_weight, limit, runner)
    };
    if problem.trivial_code()?.dimension()? == 0 {
        return pass(None);
    }
    problem.observables()?.chunks(OBSERVABLES).try_for_each(|observables| pass(Some(observables)))
}

/// Fails if a first and a second part have one syndrome and different labels, since their sum then counts.
fn match_parts(
    forward: &Walk,
    backward: &Walk,
    first_weight: usize,
    limit: usize,
    runner: &Runner,
) -> Outcome {
    let (second_weight, mut count) = (limit - first_weight, 0.0);
    backward.visit(second_weight, |_, _, _| {
        count += 1.0;
        Ok(())
    })?;
    // The hashes are split into classes, so that the tables of all threads fit in the memory together.
    runner.allow(BYTES_PER_PART * count / 4096.0)?;
    let (nanoseconds, rounds) =
        (50.0 * count, (BYTES_PER_PART * count / runner.memory().max(1.0)) as usize + 1);
    let classes = rounds * runner.threads_for(nanoseconds);
    runner.for_each(
        classes,
        nanoseconds,
        || (),
        |(), class| {
            let is_in_class = |tag: Tag| (((tag >> 96) * classes as Tag) >> 32) as usize == class;
            let hash = |tag: Tag| [(tag >> 32) as u32, (tag >> 64) as u32, (tag >> 96) as u32];
            // A codeword matches the empty second part. Without observables, no label is that of the empty part.
            let mut labels = HashMap::<_, _, BuildHasherDefault<Mixer>>::default();
            labels.insert(hash(0), if forward.has_observables { 0 } else { SEVERAL_LABELS });
            backward.visit(second_weight, |tag, label, _| {
                if is_in_class(tag) {
                    let known = labels.entry(hash(tag)).or_insert(label);
                    *known = if *known == label { label } else { SEVERAL_LABELS };
                }
                Ok(())
            })?;
            forward.visit(first_weight, |tag, label, is_last| {
                let matches = is_last
                    && is_in_class(tag)
                    && labels.get(&hash(tag)).is_some_and(|&known| known != label);
                require!(!matches, "a word that counts weighs at most {limit}");
                Ok(())
            })
        },
    )
}

/// The parts that start from one end of the order. A *place* is counted from that end.
struct Walk<'a> {
    runner: &'a Runner,
    is_backward: bool,
    has_observables: bool,
    tags: Vec<Tag>,
    /// The syndrome of each place in bits, with the checks in the order of their ends.
    syndromes: Vec<Vec<u64>>,
    /// The place of the end of each check.
    ends: Vec<usize>,
    /// For each place, the later places that make a barred pair with it.
    barred_after: Vec<Vec<usize>>,
}

/// The changing state of a walk.
struct Part<Visit> {
    visit: Visit,
    syndrome: Vec<u64>,
    /// The number of columns of the part that bar each place.
    bars: Vec<u32>,
    nodes: usize,
}

impl<'a> Walk<'a> {
    fn new(
        checks: &[Check],
        order: &[usize],
        observables: Option<&[Row]>,
        barred: &[[usize; 2]],
        is_backward: bool,
        runner: &'a Runner,
    ) -> Outcome<Self> {
        let n = order.len();
        runner.allow((n * checks.len()) as f64 / 4.0)?;
        let turn = |index: usize| if is_backward { n - 1 - index } else { index };
        let mut place_of = vec![0; n];
        order.iter().enumerate().for_each(|(index, &column)| place_of[column] = turn(index));

        let end = |check: &Check| turn(check.span.start).max(turn(check.span.end - 1));
        let mut numbers: Vec<usize> = (0..checks.len()).collect();
        numbers.sort_by_key(|&number| end(&checks[number]));
        let (mut tags, mut syndromes) = (vec![0; n], vec![vec![0; checks.len().div_ceil(64)]; n]);
        for (bit, &number) in numbers.iter().enumerate() {
            let random =
                (Tag::from(mix(2 * number as u64)) << 64 | Tag::from(mix(2 * number as u64 + 1))) << 32;
            for (index, _) in checks[number].entries.to_row() {
                tags[turn(index)] ^= random;
                syndromes[turn(index)][bit / 64] |= 1 << (bit % 64);
            }
        }
        for (bit, observable) in observables.into_iter().flatten().enumerate() {
            observable.iter().for_each(|&(column, _)| tags[place_of[column]] |= 1 << bit);
        }
        let mut barred_after = vec![Vec::new(); n];
        for [a, b] in barred.iter().map(|pair| pair.map(|column| place_of[column])) {
            barred_after[a.min(b)].push(a.max(b));
        }
        let ends = numbers.iter().map(|&number| end(&checks[number])).collect();
        Ok(Self {
            runner,
            is_backward,
            has_observables: observables.is_some(),
            tags,
            syndromes,
            ends,
            barred_after,
        })
    }

    /// Calls `visit` for each part of at most `weight` columns, with its tag, its label, and whether it is not continued.
    fn visit(&self, weight: usize, visit: impl FnMut(Tag, u32, bool) -> Outcome) -> Outcome {
        let (n, syndrome) = (self.tags.len(), vec![0; self.ends.len().div_ceil(64)]);
        let mut part = Part { visit, syndrome, bars: vec![0; n], nodes: 0 };
        if weight == 0 { Ok(()) } else { self.extend(&mut part, 0, None, 0..n, weight) }
    }

    /// Continues a part, which starts at the place `first`, with each of these places and up to `left` in all.
    fn extend<Visit>(
        &self,
        part: &mut Part<Visit>,
        tag: Tag,
        first: Option<usize>,
        places: std::ops::Range<usize>,
        left: usize,
    ) -> Outcome
    where
        Visit: FnMut(Tag, u32, bool) -> Outcome,
    {
        self.runner.tick(&mut part.nodes)?;
        for place in places {
            if part.bars[place] > 0 {
                continue;
            }
            let (tag, first) = (tag ^ self.tags[place], first.unwrap_or(place));
            let earliest = if self.is_backward { self.tags.len() - 1 - place } else { first };
            let label = if self.has_observables { tag as u32 } else { earliest as u32 };
            if left == 1 {
                (part.visit)(tag, label, true)?;
                continue;
            }
            self.toggle(part, place);
            let violated = part.syndrome.iter().position(|&word| word != 0);
            match violated.map(|index| self.ends[64 * index + part.syndrome[index].trailing_zeros() as usize])
            {
                None => (part.visit)(tag, label, true)?,
                // The next column comes no later than the earliest end of a violated check.
                Some(deadline) if deadline > place => {
                    (part.visit)(tag, label, false)?;
                    self.barred_after[place].iter().for_each(|&later| part.bars[later] += 1);
                    self.extend(part, tag, Some(first), place + 1..deadline + 1, left - 1)?;
                    self.barred_after[place].iter().for_each(|&later| part.bars[later] -= 1);
                }
                Some(_) => {}
            }
            self.toggle(part, place);
        }
        Ok(())
    }

    fn toggle<Visit>(&self, part: &mut Part<Visit>, place: usize) {
        part.syndrome.iter_mut().zip(&self.syndromes[place]).for_each(|(word, other)| *word ^= other);
    }
}

/// Pairs of columns that the least of the lightest words does not hold: any two of a trivial word of weight 3, and
/// the lowest of one of weight 4 with another. Such words show as pairs of columns that have one sum.
fn barred_pairs(problem: &Problem, observables: &[Row]) -> Outcome<Vec<[usize; 2]>> {
    let dual = problem.code.dual();
    let checks = dual.generators()?;
    let symptoms = Matrix::new(problem.field(), problem.length, [checks, observables].concat());
    let columns = symptoms.columns();
    let mut with_sum = HashMap::<Row, Vec<[usize; 2]>>::new();
    let mut budget = 8 * MAX_PAIRS;
    for a in 0..problem.length {
        let neighbours = columns[a].iter().filter_map(|&(check, _)| checks.get(check)).flatten();
        let mut later: Vec<usize> = neighbours.map(|&(b, _)| b).filter(|&b| b > a).collect();
        later.sort_unstable();
        later.dedup();
        let Some(rest) = budget.checked_sub(later.len() * (4 + columns[a].len())) else { break };
        budget = rest;
        for b in later {
            with_sum.entry(symptoms.times(&row::ones([a, b]))).or_default().push([a, b]);
        }
    }
    let mut barred = Vec::new();
    for (c, column) in columns.iter().enumerate() {
        for &[a, b] in
            with_sum.get(column).into_iter().flatten().take(MAX_EQUAL_PAIRS).filter(|pair| !pair.contains(&c))
        {
            barred.extend([[a, b], [a.min(c), a.max(c)], [b.min(c), b.max(c)]]);
        }
    }
    for pairs in with_sum.values().map(|pairs| &pairs[..pairs.len().min(MAX_EQUAL_PAIRS)]) {
        for (index, &[a, b]) in pairs.iter().enumerate() {
            // The pairs are in the order of their lower columns, so `a` is the lowest of four distinct ones.
            let disjoint = pairs[index + 1..].iter().filter(|pair| !pair.contains(&a) && !pair.contains(&b));
            disjoint.for_each(|&[c, d]| barred.extend([[a, b], [a, c], [a, d]]));
        }
    }
    barred.sort_unstable();
    barred.dedup();
    Ok(barred)
}

/// SplitMix64's function from numbers to bits that look random.
fn mix(number: u64) -> u64 {
    let bits = number.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ bits >> 31
}

/// A quick hasher for keys that are hashes already.
#[derive(Default)]
struct Mixer(u64);

impl Hasher for Mixer {
    fn write(&mut self, bytes: &[u8]) {
        self.0 ^= bytes.first_chunk().map_or(0, |&chunk| u64::from_ne_bytes(chunk));
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
