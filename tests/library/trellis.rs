//! The trellis against brute force and against the other methods.

use std::time::Duration;

use mindist::internal::{Forced, force, kernels};
use mindist::{Algorithm, BigUint, Code, ErrorKind, Search};

use crate::certified::Certified;
use crate::oracle::*;

/// Nothing but the trellis may find the lightest word.
pub fn by_trellis<'a>(search: Search<'a>, random: &mut Random) -> Search<'a> {
    let forced = Forced { no_probes: true, no_generators: random.below(2) == 0, ..Forced::default() };
    force(search, forced)
        .algorithm(Algorithm::Trellis)
        .kernel(random.pick(&kernels()))
        .threads(1 + random.below(2))
}

/// A small budget gives it many blocks, and several classes in each.
pub fn by_sparse_trellis<'a>(search: Search<'a>, random: &mut Random) -> Search<'a> {
    let forced = Forced { no_probes: true, no_cycles: true, sparse_trellis: true, ..Forced::default() };
    force(search, forced)
        .algorithm(Algorithm::Trellis)
        .memory(random.pick(&[0, 1 << 12, 1 << 15]))
        .threads(1 + random.below(2))
}

fn counts_of(words: &[Word], greatest: usize) -> Vec<u64> {
    (0..=greatest)
        .map(|wanted| words.iter().filter(|word| wanted > 0 && weight(word) == wanted).count() as u64)
        .collect()
}

#[test]
fn small_codes_agree_with_brute_force_with_and_without_observables() {
    let random = &mut Random(1);
    for round in 0..400 {
        let (q, longest) = [(2, 24), (2, 14), (3, 12), (4, 10), (5, 8), (9, 6), (27, 5), (256, 3)][round % 8];
        let sample = Sample::awkward(q, 1 + random.below(longest), random);
        let rows = Vec::from_iter((0..random.below(3)).map(|_| random.word(q, sample.n)));
        let (code, logicals) = (sample.code(), Sample { rows: rows.clone(), ..sample.clone() }.code());
        let mut words = sample.words();
        words.retain(|word| {
            weight(word) > 0 && (rows.is_empty() || rows.iter().any(|row| dot(q, row, word) != 0))
        });
        let Some(d) = words.iter().map(|word| weight(word)).min() else { continue };
        let search =
            || if rows.is_empty() { Search::new(&code) } else { Search::new(&code).logicals(&logicals) };
        if q == 2 {
            assert_eq!(
                by_sparse_trellis(search(), random).memory(64).certified_distance().distance(),
                Some(d),
                "{sample:?} {rows:?}"
            );
        }
        let mut search = by_trellis(search(), random);
        let answer = search.certified_distance();
        assert!(
            answer.distance() == Some(d) && words.contains(&answer.word().unwrap().to_vec()),
            "{sample:?} {rows:?}"
        );
        assert_eq!(search.certified_at_least(d).is_at_least(d), Some(true));
        assert_eq!(search.count(None).unwrap(), counts_of(&words, d), "{sample:?} {rows:?}");
        assert_eq!(search.count(Some(sample.n)).unwrap(), counts_of(&words, sample.n), "{sample:?} {rows:?}");
        if rows.is_empty() {
            let expected = Vec::from_iter(distribution(&sample.words()).into_iter().map(BigUint::from));
            assert_eq!(search.weight_distribution().unwrap(), expected, "{sample:?}");
        }
    }
}

/// Random checks, each within a band of columns. The columns are then shuffled.
fn banded_code(q: usize, [n, checks]: [usize; 2], band: usize, random: &mut Random) -> Code {
    let (order, mut entries) = (random.permutation(n), Vec::new());
    for check in 0..checks {
        let first = (check * (n + band) / checks).saturating_sub(band).min(n - band);
        let columns = random.permutation(band).into_iter().take(8).map(|offset| order[first + offset]);
        entries.extend(Vec::from_iter(columns).into_iter().map(|column| (check, column, random.unit(q))));
    }
    Code::from_sparse_checks(q, n, &entries).unwrap()
}

/// The tables have many chunks, and a small budget makes the way back remake them.
#[test]
fn wide_trellises_agree_with_the_other_methods() {
    let random = &mut Random(2);
    for (q, n, checks, band) in [
        (2, 90, 62, 24),
        (2, 100, 66, 30),
        (2, 120, 70, 36),
        (2, 110, 70, 34),
        (3, 60, 36, 12),
        (4, 60, 34, 10),
    ] {
        let code = banded_code(q, [n, checks], band, random);
        let logicals = Code::random(q, n, 1 + random.below(2), 1).unwrap();
        for memory in [0, 5 << 20] {
            let search =
                || if memory == 0 { Search::new(&code).logicals(&logicals) } else { Search::new(&code) };
            let mut trellis = by_trellis(search().memory(memory), random);
            let mut windows = search().algorithm(Algorithm::Windows);
            let d = windows.certified_distance().upper();
            assert_eq!(trellis.certified_distance().distance(), Some(d), "{q} {n}");
            assert_eq!(trellis.count(Some(d + 4)).unwrap(), windows.count(Some(d + 4)).unwrap(), "{q} {n}");
        }
    }
}

#[test]
fn the_sparse_trellis_agrees_with_the_other_methods() {
    let (random, mut distances) = (&mut Random(7), std::collections::BTreeSet::new());
    for round in 0..300 {
        let n = 30 + random.below(170);
        let code = match round % 3 {
            0 => banded_code(2, [n, n * 2 / 3], 12 + random.below(16), random),
            1 => Code::random(2, 30 + n / 8, 10 + n / 8 + random.below(5), round).unwrap(),
            _ => {
                let mut sample = convolutional_code([0o561, 0o753], n / 2);
                // One more word, anywhere, is the only lightest.
                let (start, light) = (random.below(sample.n - 23), random.permutation(24));
                let ones = Vec::from_iter(light[..3 + random.below(7)].iter().map(|offset| start + offset));
                sample.rows.push((0..sample.n).map(|column| u8::from(ones.contains(&column))).collect());
                Sample {
                    rows: sample
                        .rows
                        .windows(2)
                        .map(|pair| pair[0].iter().zip(&pair[1]).map(|(a, b)| a ^ b).collect())
                        .chain([sample.rows[0].clone()])
                        .collect(),
                    ..sample
                }
                .code()
            }
        };
        let logicals = Code::random(2, code.length(), 1 + random.below(3), round).unwrap();
        let search =
            || if round % 2 == 0 { Search::new(&code) } else { Search::new(&code).logicals(&logicals) };
        let d = search().algorithm(Algorithm::Windows).certified_distance().upper();
        assert_eq!(by_sparse_trellis(search(), random).certified_distance().distance(), Some(d), "{round}");
        let answer = by_sparse_trellis(search(), random).certified_at_least(d + 1);
        assert_eq!(answer.is_at_least(d + 1), Some(false), "{round}");
        distances.insert(d);
    }
    assert!((2..=9).all(|d| distances.contains(&d)), "{distances:?}");
}

#[test]
fn the_sparse_trellis_resumes_at_its_block() {
    let (random, folder, mut stops) = (&mut Random(8), tempfile::tempdir().unwrap(), 0);
    let code = banded_code(2, [400, 290], 40, random);
    for seed in 0..4 {
        let logicals = Code::random(2, 400, 1, seed).unwrap();
        let search = || Search::new(&code).logicals(&logicals);
        let mut piece = |number: u64| {
            stops += u64::from(number > 0);
            let search =
                by_sparse_trellis(search(), random).checkpoint(folder.path().join(format!("{seed}")));
            search.time_limit(Duration::from_millis(1 + number)).certified_distance().distance()
        };
        assert_eq!((0..).find_map(&mut piece), search().certified_distance().distance());
    }
    assert!(stops > 0);
}

#[test]
fn dense_codes_of_small_redundancy_agree_with_the_other_methods() {
    let random = &mut Random(3);
    for redundancy in 11..=21 {
        let n = 2 * redundancy + 6 + random.below(20);
        let code = Code::random(2, n, n - redundancy, 1).unwrap();
        let mut windows = Search::new(&code).algorithm(Algorithm::Windows);
        let mut trellis = by_trellis(Search::new(&code).memory(random.pick(&[0, 5 << 20])), random);
        assert_eq!(trellis.certified_distance().distance(), windows.certified_distance().distance());
        assert_eq!(trellis.count(None).unwrap(), windows.count(None).unwrap());
    }
}

#[test]
fn weights_past_a_byte_and_counts_past_128_bits_are_exact() {
    let random = &mut Random(4);
    // Each row is heavier than the sum of the two.
    let rows = [0..500, 150..700]
        .map(|ones| Word::from_iter((0..700).map(|column| u8::from(ones.contains(&column)))));
    let heavy = Code::from_generator(2, 700, &rows.concat()).unwrap();
    assert_eq!(by_trellis(Search::new(&heavy), random).certified_distance().distance(), Some(350));

    let even = Code::from_parity_check(2, 200, &[1; 200]).unwrap();
    let counts = by_trellis(Search::new(&even), random).exact_count(Some(200)).unwrap();
    assert_eq!(by_trellis(Search::new(&even), random).weight_distribution().unwrap()[1..], counts[1..]);
    let mut binomial = BigUint::from(1u8);
    assert_eq!(counts.len(), 201);
    for (weight, count) in counts.into_iter().enumerate().skip(1) {
        binomial = binomial * (201 - weight) / weight;
        assert_eq!(count, if weight % 2 == 0 { binomial.clone() } else { BigUint::ZERO });
    }
    assert_eq!(
        by_trellis(Search::new(&even), random).count(Some(200)).unwrap_err().kind(),
        ErrorKind::TooLarge
    );
}

/// A terminated convolutional code of rate 1/2, whose generators have the octal digits of the polynomials.
fn convolutional_code(polynomials: [u32; 2], inputs: usize) -> Sample {
    let memory = polynomials[0].ilog2() as usize;
    let entry = |row: usize, column: usize| {
        (column / 2)
            .checked_sub(row)
            .filter(|&delay| delay <= memory)
            .map_or(0, |delay| (polynomials[column % 2] >> delay) as u8 & 1)
    };
    let n = 2 * (inputs + memory);
    Sample {
        q: 2,
        n,
        rows: (0..inputs).map(|row| (0..n).map(|column| entry(row, column)).collect()).collect(),
    }
}

#[test]
fn the_default_finds_the_order_of_a_shuffled_convolutional_code() {
    // The free distance of this code of memory 12 is 16.
    let code = convolutional_code([0o10533, 0o17661], 300).shuffled(&mut Random(5)).code();
    let answer = Search::new(&code).certified_distance();
    assert_eq!(answer.distance(), Some(16));
    assert!(answer.proofs()[0].to_string().contains("trellis"), "{}", answer.proofs()[0]);
}

/// The code and its dual both have more than 2^62 words, so no sweep gives the distribution.
#[test]
fn the_default_finds_the_weight_distribution_of_a_shuffled_convolutional_code() {
    let code = convolutional_code([0o23, 0o35], 140).shuffled(&mut Random(9)).code();
    let distribution = Search::new(&code).weight_distribution().unwrap();
    assert_eq!(distribution.iter().sum::<BigUint>(), BigUint::from(1u8) << 140u8);
    let light = Search::new(&code).algorithm(Algorithm::Windows).exact_count(Some(9)).unwrap();
    assert_eq!(distribution[1..10], light[1..]);
    assert_eq!(distribution[1..], Search::new(&code).exact_count(Some(288)).unwrap()[1..]);
}

#[test]
fn a_pass_resumes_from_its_table() {
    let (random, folder) = (&mut Random(6), tempfile::tempdir().unwrap());
    // The only lightest word lies in the middle, where a resumed pass may be past it.
    let mut sample = convolutional_code([0o1_234_567, 0o1_717_171], 1500);
    sample.rows.push((0..sample.n).map(|column| u8::from((1500..1503).contains(&column))).collect());
    let code = sample.code();
    let mut piece = |number: u64| {
        let search = by_trellis(Search::new(&code), random).checkpoint(folder.path().join("pass"));
        search.time_limit(Duration::from_millis(10 + 15 * number)).certified_distance()
    };
    let resumed = (0..).map(&mut piece).find(|answer| answer.stopped().is_none()).unwrap();
    assert_eq!(resumed.distance(), Some(3));
}

#[test]
fn a_forced_trellis_refuses_what_it_cannot_do() {
    let code = Code::random(2, 200, 100, 1).unwrap();
    let search = || Search::new(&code).algorithm(Algorithm::Trellis);
    assert!(search().distance().unwrap_err().to_string().contains("fits in the memory budget"));
    assert!(search().weight_distribution().unwrap_err().to_string().contains("fits in the memory budget"));
    assert!(search().words(Some(3)).unwrap_err().to_string().contains("does not list words"));
    assert!(search().distance_to(&[0; 200]).unwrap_err().to_string().contains("use auto"));
}
