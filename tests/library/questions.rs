use std::ops::ControlFlow;

use mindist::internal::{Census, Forced, census, force};
use mindist::{Algorithm, BigUint, Code, ErrorKind, Search};

use crate::certified::Certified;
use crate::oracle::*;
use crate::rings::check_ring;
use crate::structure::quasi_twisted;

fn for_samples(seed: u64, mut check: impl FnMut(&Sample, &Code, &[Word], &mut Random)) {
    let mut random = Random(seed);
    for (q, m, rounds) in
        [(2, 10, 160), (3, 6, 60), (4, 5, 50), (5, 4, 24), (8, 3, 16), (9, 3, 16), (13, 3, 8), (16, 2, 8)]
    {
        for round in 0..rounds {
            let sample = match round % 3 {
                0 => quasi_twisted(q, m, 1 + random.below(q - 1) as u8, random.below(4), &mut random),
                _ => Sample::awkward(q, random.pick(&[3, 8, 13, 21, 34, 66]), &mut random),
            };
            check(&sample, &sample.code(), &sample.words(), &mut random);
        }
    }
}

#[test]
fn listed_and_counted_words_are_those_of_brute_force() {
    for_samples(1, |sample, code, words, random| {
        let d = distance(words);
        for (max_weight, is_symmetric) in [
            (None, true),
            (None, false),
            (Some(d + random.below(5)), true),
            (Some(random.below(sample.n + 3)), false),
        ] {
            let limit = max_weight.unwrap_or(d).min(sample.n);
            let expected: Vec<Word> =
                words[1..].iter().filter(|word| weight(word) <= limit).cloned().collect();
            assert!(
                random_plan(code, random).memory(0).symmetry(is_symmetric).words(max_weight).unwrap()
                    == expected,
                "{max_weight:?} {sample:?}"
            );
            let counts = random_plan(code, random).symmetry(is_symmetric).count(max_weight).unwrap();
            assert_eq!((counts[0], &counts[1..]), (0, &distribution(words)[1..=limit]), "{sample:?}");
        }
    });
}

#[test]
fn at_least_says_yes_up_to_the_distance_and_shows_a_word_beyond() {
    for_samples(2, |sample, code, words, random| {
        let d = distance(words);
        for wanted in [0, 1, d - 1, d, d + 1, d + 4, usize::MAX] {
            let answer = random_plan(code, random).certified_at_least(wanted);
            assert_eq!(answer.is_at_least(wanted), Some(d >= wanted), "{wanted} {sample:?}");
            assert!(answer.lower() <= d && d <= answer.upper());
            assert!(
                answer
                    .word()
                    .is_none_or(|word| weight(word) == answer.upper() && words.contains(&word.to_vec()))
            );
        }
    });
}

#[test]
fn the_distance_to_a_word_comes_with_a_nearest_codeword() {
    for_samples(3, |sample, code, words, random| {
        let mut near = words[random.below(words.len())].clone();
        for target in [near.clone(), random.word(sample.q, sample.n), {
            near[0] = add(sample.q, near[0], 1);
            near
        }] {
            let apart = |word: &[u8]| word.iter().zip(&target).filter(|(a, b)| a != b).count();
            let answer = random_plan(code, random).certified_distance_to(&target);
            assert_eq!(
                answer.distance(),
                words.iter().map(|word| apart(word)).min(),
                "{target:?} {sample:?}"
            );
            assert!(
                answer
                    .word()
                    .is_some_and(|word| apart(word) == answer.upper() && words.contains(&word.to_vec()))
            );
        }
    });
}

#[test]
fn weight_distributions_are_those_of_brute_force_and_of_the_dual() {
    for_samples(4, |sample, code, words, random| {
        let expected: Vec<BigUint> = distribution(words).into_iter().map(BigUint::from).collect();
        assert_eq!(random_plan(code, random).weight_distribution().unwrap(), expected, "{sample:?}");
        let dual = code.dual().unwrap();
        let (counts, light) =
            (Search::new(&dual).weight_distribution().unwrap(), Search::new(&dual).count(Some(2)).unwrap());
        assert_eq!(counts.iter().sum::<BigUint>(), BigUint::from(sample.q).pow(dual.dimension() as u32));
        assert_eq!(counts[1..3], [light[1].into(), light[2].into()]);
    });
}

#[test]
fn a_small_dual_gives_distances_and_counts() {
    let mut random = Random(6);
    for (q, n, checks) in [(2, 15, 5), (2, 16, 8), (3, 11, 4), (4, 9, 3), (5, 8, 3), (16, 5, 2)].repeat(8) {
        let code = Code::random(q, n, checks, random.below(1000) as u64).unwrap().dual().unwrap();
        let words = Sample::of(&code).words();
        let by_dual =
            || force(Search::new(&code), Forced { dual: true, no_probes: true, ..Forced::default() });
        check_answer(&by_dual().certified_distance(), &words, (q, n));
        for d in 1..=n {
            assert_eq!(by_dual().certified_at_least(d).is_at_least(d), Some(distance(&words) >= d));
        }
        let counts =
            force(Search::new(&code), Forced { dual: true, ..Forced::default() }).count(Some(n)).unwrap();
        assert_eq!(counts[1..], distribution(&words)[1..]);
    }
    // Every three columns of this [256,253] Reed-Solomon code are independent, and every four hold one word.
    let checks: Vec<u8> =
        (0..3).flat_map(|i| (0..=255).map(move |x| (0..i).fold(1, |power, _| mul(256, power, x)))).collect();
    let code = Code::from_parity_check(256, 256, &checks).unwrap();
    assert_eq!(Search::new(&code).count(Some(4)).unwrap(), [0, 0, 0, 0, 174_792_640 * 255]);
    assert!(Search::new(&code).count(Some(7)).unwrap_err().to_string().contains("past 64 bits"));
    let answer =
        force(Search::new(&code), Forced { no_theorems: true, ..Forced::default() }).certified_distance();
    assert!(answer.distance() == Some(4) && answer.proofs()[0].to_string().contains("MacWilliams"));
}

#[test]
fn a_count_that_meets_too_many_words_ends_as_a_sweep() {
    // Nearly disjoint rows give far more light words than a random code.
    let mut random = Random(7);
    let row = |i: usize| (0..900).map(|j| u8::from(j == 0 || j / 50 == i || random.below(90) == 0)).collect();
    let code = Sample { q: 2, n: 900, rows: (0..18).map(row).collect() }.code();
    let distribution = Search::new(&code).weight_distribution().unwrap();
    for limit in [60, 120, 200, 330] {
        let counts = Search::new(&code).count(Some(limit)).unwrap();
        assert!(counts.into_iter().map(BigUint::from).skip(1).eq(distribution[1..=limit].iter().cloned()));
    }
}

#[test]
fn weight_distributions_are_exact_past_64_bits_and_on_long_runs() {
    let even = Code::from_parity_check(2, 100, &[1; 100]).unwrap();
    assert_eq!(
        Search::new(&even).weight_distribution().unwrap()[50].to_string(),
        "100891344545564193334812497256"
    );
    let counts = Search::new(&Code::quadratic_residue(2, 47).unwrap().extend().unwrap())
        .weight_distribution()
        .unwrap();
    assert_eq!(
        [12, 16, 20, 24].map(|weight| counts[weight].to_string()),
        ["17296", "535095", "3995376", "7681680"]
    );
    let large = Code::random(2, 140, 70, 1).unwrap();
    assert_eq!(Search::new(&large).weight_distribution().unwrap_err().kind(), ErrorKind::TooLarge);
}

#[test]
fn extended_quadratic_residue_codes_have_their_known_minimum_words() {
    for (p, d, count) in [(23, 8, 759), (47, 12, 17_296), (103, 20, 1_138_150)] {
        let code = Code::quadratic_residue(2, p).unwrap().extend().unwrap();
        let shuffled = (p < 100).then(|| Sample::of(&code).shuffled(&mut Random(5)).code());
        for code in [code].into_iter().chain(shuffled) {
            assert_eq!(Search::new(&code).count(None).unwrap(), [vec![0; d], vec![count]].concat());
        }
    }
}

#[test]
fn a_list_past_the_budget_is_refused_with_its_size_and_a_stream_can_be_cut_off() {
    let code = Code::quadratic_residue(2, 47).unwrap().extend().unwrap();
    let error = Search::new(&code).memory(100_000).words(None).unwrap_err();
    assert!(error.kind() == ErrorKind::TooLarge && error.to_string().contains("17296 words"), "{error}");
    let mut seen = 0;
    let stop_at_ten = |_: &[u8]| {
        seen += 1;
        if seen < 10 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    let error = Search::new(&code).threads(3).for_each_word(Some(16), stop_at_ten).unwrap_err();
    assert_eq!((error.kind(), seen), (ErrorKind::Stopped(mindist::Stop::Cancelled), 10));
}

#[test]
fn an_upper_bound_is_no_distance_and_follows_its_seed() {
    let code = Code::random(2, 400, 200, 1).unwrap();
    let bound = |seed, rounds| Search::new(&code).threads(1).seed(seed).upper_bound(rounds).unwrap();
    let (first, again, other) = (bound(1, 40), bound(1, 40), bound(2, 40));
    assert!(
        first.distance().is_none()
            && first.upper() == weight(first.word().unwrap())
            && first.upper() < bound(1, 0).upper()
    );
    assert!(first.word() == again.word() && first.word() != other.word());
}

#[test]
fn estimates_grow_with_the_code() {
    let seconds =
        |n| Search::new(&Code::random(2, n, n / 2, 1).unwrap()).threads(1).estimate().unwrap().seconds;
    let (small, huge) = (seconds(150), seconds(500));
    assert!(small > 0.0 && huge > 1e9 * small);
}

/// Many words are one heavier than a lone lightest one, so that a count often starts on the wrong weight and parity.
#[test]
fn a_count_that_proves_the_distance_notices_a_lighter_word() {
    let mut random = Random(9);
    let mut proved_by_count = 0;
    for round in 0..150 {
        let (q, n, k) = [(2, 90, 24), (2, 80, 30), (3, 50, 12)][round % 3];
        let mut sample = Sample::of(&Code::random(q, n, k, round as u64).unwrap());
        let least = 7 + random.below(4);
        for planted in [least, least + 1, least + 1, least + 1, least + 1] {
            let mut word = vec![0; n];
            random.permutation(n)[..planted].iter().for_each(|&column| word[column] = random.unit(q));
            sample.rows.push(word);
        }
        let code = sample.code();
        let forced = Forced { ring: round % 2 == 0, joins: true, no_probes: true, ..Forced::default() };
        let mut search = force(Search::new(&code), forced).seed(round as u64);
        let Census { counts, bounds, .. } = census(&mut search, None, None).unwrap();
        let classic = || Search::new(&code).algorithm(Algorithm::Bz);
        let distance = classic().certified_distance().upper();
        assert_eq!(bounds.distance(), Some(distance), "round {round}");
        let expected = classic().count(Some(distance)).unwrap().into_iter().map(mindist::BigUint::from);
        assert_eq!(counts, Vec::from_iter(expected), "round {round}");
        assert_eq!(bounds.word().map(weight), Some(distance), "round {round}");
        if !check_ring(&bounds) {
            check_proofs(&bounds);
        }
        proved_by_count += usize::from(bounds.proofs()[0].bound > distance);
    }
    assert!(proved_by_count > 100, "{proved_by_count}");
}
