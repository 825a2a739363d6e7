use mindist::internal::{Forced, force, kernels};
use mindist::{Algorithm, Code, Search};

use crate::certified::Certified;
use crate::oracle::*;

pub const PAPER: [Algorithm; 5] =
    [Algorithm::Basic, Algorithm::Optimized, Algorithm::Stack, Algorithm::Saved, Algorithm::SavedUnrolled];

#[test]
fn every_kernel_and_algorithm_agrees_with_brute_force_at_word_boundaries() {
    let mut random = Random(1);
    for n in
        [1, 2, 3, 7, 12, 31, 32, 33, 63, 64, 65, 95, 96, 97, 127, 128, 129, 191, 192, 193, 255, 256, 257, 513]
    {
        for _ in 0..12 {
            let sample = Sample::awkward(2, n, &mut random);
            let (code, words) = (sample.code(), sample.words());
            for kernel in kernels() {
                check_answer(&Search::new(&code).kernel(kernel).certified_distance(), &words, &sample);
                check_answer(
                    &random_plan(&code, &mut random).kernel(kernel).certified_distance(),
                    &words,
                    &sample,
                );
            }
            for algorithm in PAPER {
                let mut search = Search::new(&code)
                    .algorithm(algorithm)
                    .kernel(random.pick(&kernels()))
                    .saved_rows(random.below(4));
                check_answer(&search.certified_distance(), &words, (algorithm, &sample));
            }
        }
    }
}

#[test]
fn larger_fields_agree_with_brute_force() {
    let mut random = Random(2);
    for (q, rounds) in [
        (3, 90),
        (4, 90),
        (5, 50),
        (7, 40),
        (8, 40),
        (9, 40),
        (13, 20),
        (16, 20),
        (25, 10),
        (27, 10),
        (251, 4),
        (256, 4),
    ] {
        for _ in 0..rounds {
            let sample = Sample::awkward(
                q,
                random.pick(&[1, 4, 7, 8, 9, 14, 20, 33, if q < 99 { 70 } else { 5 }]),
                &mut random,
            );
            let (code, words) = (sample.code(), sample.words());
            for _ in 0..4 {
                check_answer(&random_plan(&code, &mut random).certified_distance(), &words, &sample);
            }
        }
    }
}

#[test]
fn binary_entries_over_gf4_stay_a_code_over_gf4() {
    let sample = Sample { q: 4, ..Sample::of(&Code::random(2, 17, 5, 1).unwrap()) };
    let (code, words) = (sample.code(), sample.words());
    check_answer(&Search::new(&code).certified_distance(), &words, &sample);
    assert_eq!(Search::new(&code).count(None).unwrap().last(), Some(&distribution(&words)[distance(&words)]));
}

#[test]
fn the_extreme_dimensions_have_their_distances() {
    for (q, n) in [(2, 1), (2, 70), (3, 9), (256, 5)] {
        let distance = |code: Code| Search::new(&code).certified_distance().distance();
        assert_eq!(distance(Code::from_generator(q, n, &[]).unwrap()), Some(n));
        assert_eq!(distance(Code::from_generator(q, n, &vec![0; 2 * n]).unwrap()), Some(n));
        assert_eq!(distance(Code::from_generator(q, n, &vec![1; n]).unwrap()), Some(n));
        assert_eq!(distance(Code::from_parity_check(q, n, &[]).unwrap()), Some(1));
        assert_eq!(distance(Code::from_generator(q, 0, &[]).unwrap()), Some(0));
    }
}

#[test]
fn lengths_past_65535_work_on_every_kernel() {
    let mut random = Random(3);
    for (q, k) in [(2, 3), (2, 8), (3, 3)] {
        let sample = Sample { q, n: 65_539, rows: (0..k).map(|_| random.word(q, 65_539)).collect() };
        let (code, words) = (sample.code(), sample.words());
        for kernel in kernels() {
            check_answer(&Search::new(&code).kernel(kernel).certified_distance(), &words, (q, k));
        }
    }
}

#[test]
fn packed_rows_ignore_the_bits_past_the_length() {
    for n in [1usize, 31, 32, 33, 64, 65] {
        let code = Code::from_packed_bits(n, &vec![u32::MAX; n.div_ceil(32)]).unwrap();
        assert_eq!(code.generator_matrix(), vec![1; n]);
        assert_eq!(Search::new(&code).certified_distance().distance(), Some(n));
    }
}

/// Too large for brute force, so that real tables, slices and threads come into play.
#[test]
fn independent_methods_agree_on_medium_codes() {
    let mut random = Random(4);
    for (q, n, k) in [
        (2, 80, 40),
        (2, 100, 32),
        (2, 90, 66),
        (2, 200, 24),
        (3, 48, 22),
        (4, 40, 16),
        (5, 30, 14),
        (7, 26, 11),
        (9, 22, 10),
    ] {
        let code = Code::random(q, n, k, n as u64).unwrap();
        let reference = Search::new(&code)
            .algorithm(if q == 2 { Algorithm::Saved } else { Algorithm::Bz })
            .saved_rows(3)
            .distance()
            .unwrap();
        let counts = Search::new(&code).algorithm(Algorithm::Bz).count(None).unwrap();
        for kernel in kernels() {
            let search = || Search::new(&code).kernel(kernel);
            let answer = search()
                .seed(random.below(99) as u64)
                .memory(random.pick(&[0, 300_000]))
                .certified_distance();
            assert_eq!(answer.distance(), reference.distance(), "[{n},{k}] over GF({q}) on {kernel}");
            check_proofs(&answer);
            assert_eq!(search().threads(3).count(None).unwrap(), counts);
        }
    }
}

/// With no probes, only the proof can find the one light word, and the limit drops in mid-run.
#[test]
fn a_planted_word_with_lopsided_support_is_found() {
    let mut random = Random(5);
    for round in 0..60 {
        let (mut sample, planted) =
            (Sample::of(&Code::random(2, 90, 30, round).unwrap()), 8 + random.below(4));
        let start = random.below(90 - planted);
        sample.rows[0] = (0..90).map(|j| (start..start + planted).contains(&j).into()).collect();
        let (code, windows) = (sample.code(), 2 + random.below(4));
        let forced = Forced {
            cover: Some((windows, windows * (30 + random.below(12)))),
            joins: true,
            no_probes: true,
            ..Forced::default()
        };
        let answer = force(Search::new(&code), forced).seed(round).certified_distance();
        assert_eq!(answer.word(), Some(&sample.rows[0][..]));
    }
}

#[test]
fn reed_solomon_codes_over_large_fields_are_mds() {
    for (q, n, k) in [(256, 20, 10), (251, 14, 9), (27, 22, 5)] {
        let power = |x: usize, exponent: usize| (0..exponent).fold(1, |product, _| mul(q, product, x as u8));
        let sample = Sample { q, n, rows: (0..k).map(|i| (0..n).map(|x| power(x, i)).collect()).collect() };
        let code = sample.shuffled(&mut Random(6)).code();
        assert_eq!(Search::new(&code).certified_distance().distance(), Some(n - k + 1));
        let supports = (0..k - 1).fold(1, |count, i| count * (n - i) as u64 / (i as u64 + 1));
        assert_eq!(Search::new(&code).count(None).unwrap()[n - k + 1], supports * (q as u64 - 1));
    }
}

#[test]
fn a_known_lower_bound_is_marked_as_assumed_and_dropped_when_refuted() {
    let code = Code::quadratic_residue(2, 103).unwrap();
    let trusting = Search::new(&code).lower_bound(19).certified_distance();
    assert_eq!((trusting.distance(), trusting.is_assumed()), (Some(19), true));
    for wrong_or_weak in [5, 90] {
        let answer = Search::new(&code).lower_bound(wrong_or_weak).certified_distance();
        assert_eq!((answer.distance(), answer.is_assumed()), (Some(19), false));
    }
}
