//! Codes that were made from quasi-twisted ones by puncturing, by shortening, or by appending a tail.

use std::time::Duration;

use mindist::{Algorithm, Code, Search};

use crate::certified::{Certified, bound_of};
use crate::oracle::{Random, Sample, Word, add, mul};

/// The shifts of one random word, with `blocks` blocks of size m.
fn quasi_twisted(q: usize, m: usize, blocks: usize, random: &mut Random) -> Sample {
    let twist = random.unit(q);
    let shifted = |word: &Word| {
        let entry = |j: usize| if j.is_multiple_of(m) { mul(q, twist, word[j + m - 1]) } else { word[j - 1] };
        Some(Vec::from_iter((0..m * blocks).map(entry)))
    };
    Sample {
        q,
        n: m * blocks,
        rows: std::iter::successors(Some(random.word(q, m * blocks)), shifted).take(m).collect(),
    }
}

fn with_columns(sample: &Sample, columns: &[usize]) -> Sample {
    let rows = sample.rows.iter().map(|row| columns.iter().map(|&column| row[column]).collect());
    Sample { q: sample.q, n: columns.len(), rows: rows.collect() }
}

/// The tail depends on this many random `forms` of the message.
fn with_tail(mut sample: Sample, forms: usize, length: usize, random: &mut Random) -> Sample {
    let (q, generators) = (sample.q, Vec::from_iter((0..forms).map(|_| random.word(sample.q, length))));
    for row in &mut sample.rows {
        let factors = random.word(q, forms);
        let entry = |j: usize| {
            generators
                .iter()
                .zip(&factors)
                .fold(0, |sum, (tail, &factor)| add(q, sum, mul(q, factor, tail[j])))
        };
        row.extend((0..length).map(entry));
    }
    Sample { n: sample.n + length, ..sample }
}

fn searched(code: &Code) -> usize {
    Search::new(code).algorithm(Algorithm::Windows).symmetry(false).distance().unwrap().upper()
}

#[test]
fn the_bound_from_a_parent_is_sound_and_often_exact() {
    let (random, mut exact) = (&mut Random(1), [0; 4]);
    for round in 0..240 {
        let (q, m) = random.pick(&[(2, 13), (2, 15), (2, 18), (3, 10), (4, 9), (5, 8), (9, 7)]);
        let blocks = 4 + random.below(2);
        let mut sample = quasi_twisted(q, m, blocks, random);
        if blocks == 4 && random.below(2) == 0 {
            sample = with_columns(&sample, &Vec::from_iter((0..sample.n).map(|j| j % 4 * m + j / 4)));
        }
        let lost = &random.permutation(sample.n)[..1 + random.below(2)];
        let code = match round % 4 {
            0 => sample.code().puncture(lost),
            1 => sample.code().dual().unwrap().shorten(lost),
            2 => Ok(with_tail(sample, 1 + random.below(2), 4 + random.below(3), random).code()),
            _ => with_tail(sample, 1, 2, random).code().puncture(lost),
        };
        let code = code.unwrap();
        let (bound, distance) = (bound_of("parent code", Search::new(&code)), searched(&code));
        assert!(bound <= distance || distance == 1, "round {round}: {bound} > {distance}");
        exact[round % 4] += usize::from(bound == distance && bound > 2);
    }
    assert!(exact.iter().all(|&count| count >= 10), "{exact:?}");
}

#[test]
fn a_wrong_entry_weakens_the_bound_and_does_not_spoil_it() {
    let random = &mut Random(2);
    for round in 0..60 {
        let (q, m) = random.pick(&[(2, 15), (3, 10), (4, 9)]);
        let mut sample = quasi_twisted(q, m, 4, random);
        let lightest = Search::new(&sample.code()).distance().unwrap();
        // One column changes so that a lightest word loses an entry.
        let mut word = lightest.word().unwrap().to_vec();
        *word.iter_mut().rfind(|entry| **entry != 0).unwrap() = 0;
        sample.rows[0] = word;
        let code = sample.code();
        assert!(bound_of("parent code", Search::new(&code)) <= searched(&code), "round {round}");
    }
}

#[test]
fn the_default_proves_a_punctured_code_through_its_parent() {
    let parent = quasi_twisted(2, 47, 3, &mut Random(3)).code();
    let (code, d) = (parent.puncture(&[60]).unwrap(), Search::new(&parent).distance().unwrap().upper());
    let answer = Search::new(&code).certified_distance();
    assert_eq!(answer.distance(), Some(d - 1));
    assert!(answer.proofs()[0].theorem.as_ref().unwrap().contains("shift of order 47, punctured in 1 of"));
}

#[test]
fn the_search_of_a_parent_is_resumed_from_a_checkpoint() {
    let parent = quasi_twisted(2, 59, 3, &mut Random(4)).code();
    let (code, d) = (parent.puncture(&[175, 176]).unwrap(), Search::new(&parent).distance().unwrap().upper());
    let (folder, mut lower) = (tempfile::tempdir().unwrap(), 0);
    let run = |piece: u64| {
        let search = Search::new(&code).checkpoint(folder.path().join("run")).seed(piece);
        search.time_limit(Duration::from_millis(20 + 10 * piece)).distance().unwrap()
    };
    for answer in (0..).map(run).filter(|answer| !answer.proofs().is_empty()) {
        assert!(answer.lower() >= lower, "no finished work is lost");
        lower = answer.lower();
        if answer.stopped().is_none() {
            assert!(answer.proofs()[0].theorem.as_ref().unwrap().contains("punctured in 2 of"));
            break;
        }
    }
    assert_eq!(lower, d - 2);
}

#[test]
fn the_parent_of_a_factor_has_its_step_in_the_certificate() {
    let factor = quasi_twisted(2, 47, 3, &mut Random(3)).code().puncture(&[60]).unwrap();
    let zero = vec![0; factor.length()];
    let with_parity = |row: Word| [[&row[..], &row, &zero].concat(), [&zero[..], &row, &row].concat()];
    let rows = Sample::of(&factor).rows.into_iter().flat_map(with_parity).collect();
    let product = Sample { q: 2, n: 3 * factor.length(), rows }.code();
    let answer = Search::new(&product).certified_distance();
    assert_eq!(answer.upper(), 2 * Search::new(&factor).distance().unwrap().upper());
    assert!(answer.statement().unwrap().contains("a symmetric code from which"), "{:?}", answer.statement());
}
