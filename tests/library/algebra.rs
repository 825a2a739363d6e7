//! The theorems, against the search that uses none of them.

use mindist::internal::{Forced, force, theorem};
use mindist::{Algorithm, Answer, Code, QuantumCode, Search};

use crate::certified::{Certified, bound_of};
use crate::oracle::*;

#[path = "../../examples/common/textbook.rs"]
pub mod textbook;

use textbook::{bch, reed_muller};

fn searched(code: &Code) -> usize {
    Search::new(code).algorithm(Algorithm::Windows).threads(1).distance().unwrap().distance().unwrap()
}

fn proved(code: &Code) -> (usize, String) {
    theorem(code).unwrap().unwrap_or((1, String::new()))
}

/// Holds the bound against the search, and returns its theorem if they agree.
fn check(code: &Code) -> Option<String> {
    if code.dimension() == 0 {
        return None;
    }
    let (bound, theorem) = proved(code);
    let distance = searched(code);
    assert!(bound <= distance, "{bound} > {distance} by {theorem}: {:?}", Sample::of(code));
    // A certificate takes far longer than the rest, so only a sample of the codes gets one. A word of weight 1 ends the
    // search before its own summand is bounded.
    let is_sampled = code.generator_matrix().iter().map(|&entry| usize::from(entry)).sum::<usize>() % 7 == 0;
    assert!(!is_sampled || bound_of("theorems", Search::new(code)) <= distance || distance == 1);
    (bound == distance).then_some(theorem)
}

/// One entry changed, and two columns swapped.
fn check_near_misses(sample: &Sample, random: &mut Random) {
    let mut changed = sample.clone();
    let entry = &mut changed.rows[random.below(sample.rows.len())][random.below(sample.n)];
    *entry = add(sample.q, *entry, random.unit(sample.q));
    check(&changed.code());
    let mut swapped = sample.clone();
    let [first, second] = [(); 2].map(|()| random.below(sample.n));
    swapped.rows.iter_mut().for_each(|row| row.swap(first, second));
    check(&swapped.code());
}

fn product(q: usize, a: &[u8], b: &[u8]) -> Word {
    let mut product = vec![0; a.len() + b.len() - 1];
    for (i, j) in (0..a.len()).flat_map(|i| (0..b.len()).map(move |j| (i, j))) {
        product[i + j] = add(q, product[i + j], mul(q, a[i], b[j]));
    }
    product
}

/// The quotient by a monic divisor, if nothing is left over.
fn quotient(q: usize, dividend: &[u8], divisor: &[u8]) -> Option<Word> {
    let mut rest = dividend.to_vec();
    let mut quotient = vec![0; dividend.len() + 1 - divisor.len()];
    for degree in (0..quotient.len()).rev() {
        quotient[degree] = rest[degree + divisor.len() - 1];
        let factor = neg(q, quotient[degree]);
        (0..divisor.len())
            .for_each(|i| rest[degree + i] = add(q, rest[degree + i], mul(q, factor, divisor[i])));
    }
    (weight(&rest) == 0).then_some(quotient)
}

/// Every monic divisor of xⁿ − `twist`, by trial division.
fn divisors(q: usize, n: usize, twist: u8) -> Vec<Word> {
    let mut rest = [vec![neg(q, twist)], vec![0; n - 1], vec![1]].concat();
    let mut factors = Vec::new();
    for degree in 1.. {
        if 2 * degree >= rest.len() {
            break;
        }
        for number in q.pow(degree as u32)..2 * q.pow(degree as u32) {
            let trial: Word = (0..=degree).map(|place| (number / q.pow(place as u32) % q) as u8).collect();
            while let Some(smaller) = (rest.len() > degree).then(|| quotient(q, &rest, &trial)).flatten() {
                rest = smaller;
                factors.push(trial.clone());
            }
        }
    }
    factors.push(rest);
    let mut divisors = vec![vec![1]];
    for factor in factors {
        divisors.extend(divisors.clone().iter().map(|divisor| product(q, divisor, &factor)));
        divisors.sort();
        divisors.dedup();
    }
    divisors
}

fn constacyclic_codes(q: usize, n: usize, twist: u8) -> impl Iterator<Item = Sample> {
    divisors(q, n, twist).into_iter().filter(move |divisor| divisor.len() <= n).map(move |divisor| {
        let k = n + 1 - divisor.len();
        let shifted = |shift| [vec![0; shift], divisor.clone(), vec![0; k - 1 - shift]].concat();
        Sample { q, n, rows: (0..k).map(shifted).collect() }
    })
}

#[test]
fn no_bound_passes_the_distance_of_a_small_cyclic_code_or_of_its_kin() {
    let mut random = Random(1);
    let mut tight = Vec::new();
    let mut cyclic = 0;
    for (q, longest) in [(2, 35), (3, 16), (4, 15), (5, 12), (7, 9), (8, 9), (9, 8)] {
        let twists = if q == 2 { vec![1] } else { vec![1, (q - 1) as u8] };
        for (n, twist) in (4..=longest).flat_map(|n| twists.iter().map(move |&twist| (n, twist))) {
            for sample in constacyclic_codes(q, n, twist) {
                let code = sample.code();
                cyclic += 1;
                let first = random.below(n - 1);
                let places = &[first, first + 1][..1 + random.below(2)];
                let kin = [code.extend(), code.puncture(places), code.shorten(places), Ok(code)];
                tight.extend(kin.iter().filter_map(|code| check(code.as_ref().unwrap())));
                check_near_misses(&sample, &mut random);
            }
        }
    }
    println!("{cyclic} codes; {} bounds were tight", tight.len());
    for words in
        ["BCH", "Roos", "punctured", "without column", "zero there", "in a ring", "Reed-Solomon", "u + v"]
    {
        assert!(tight.iter().filter(|theorem| theorem.contains(words)).count() >= 10, "{words}");
    }
}

/// Roos's own example, where the BCH bound is 5 and that of Hartmann and Tzeng 6.
#[test]
fn the_roos_bound_settles_a_code_of_length_21() {
    let mut codes =
        constacyclic_codes(2, 21, 1).map(|sample| sample.code()).filter(|code| code.dimension() == 7);
    assert!(codes.any(|code| matches!(proved(&code), (8, theorem) if theorem.contains("Roos"))));
}

/// The point q stands for infinity.
fn reed_solomon(q: usize, points: &[usize], k: usize, random: &mut Random) -> Sample {
    let mut row: Word = points.iter().map(|_| random.unit(q)).collect();
    let mut rows = Vec::new();
    for degree in 0..k {
        let at = |(&entry, &point): (&u8, &usize)| if point < q || degree + 1 == k { entry } else { 0 };
        rows.push(row.iter().zip(points).map(at).collect());
        row.iter_mut()
            .zip(points)
            .filter(|(_, point)| **point < q)
            .for_each(|(entry, &x)| *entry = mul(q, *entry, x as u8));
    }
    Sample { q, n: points.len(), rows }
}

#[test]
fn reed_solomon_codes_are_told_from_their_near_misses_in_any_order() {
    let mut random = Random(2);
    for q in [4, 5, 7, 8, 9, 11, 13, 16].into_iter().cycle().take(400) {
        let n = 4 + random.below(q.min(11) - 2);
        let k = 2 + random.below(n - 3);
        let mut points = random.permutation(q + 1)[..n].to_vec();
        let sample = reed_solomon(q, &points, k, &mut random);
        assert!(check(&sample.code()).is_some_and(|theorem| theorem.contains("Reed-Solomon")), "{sample:?}");
        check_near_misses(&sample, &mut random);
        check_near_misses(&Sample::of(&sample.code()), &mut random);
        // A point twice, among the pivots, among the others or in both.
        points[random.below(n)] = points[random.below(n)];
        check(&reed_solomon(q, &points, k, &mut random).code());
    }
}

#[test]
fn the_recursion_is_exact_on_monomial_codes_and_sound_on_all() {
    let mut random = Random(3);
    for round in 0..300 {
        let m = 3 + round % 4;
        let degree = 1 + random.below(m as usize) as u32;
        let rows = textbook::monomials(m, |monomial| {
            *monomial == 0 || monomial.count_ones() <= degree && random.below(3) > 0
        });
        let sample = Sample { q: 2, n: 1 << m, rows };
        let code = sample.code();
        assert!(check(&code).is_some(), "{sample:?}");
        check(&code.puncture(&[random.pick(&[0, sample.n - 1, 3])]).unwrap());
        check_near_misses(&sample, &mut random);

        let q = random.pick(&[2, 3, 4, 5]);
        let half = 2 + random.below(9);
        let [u, v] =
            [(); 2].map(|()| Code::random(q, half, random.below(half.min(4) + 1), round.into()).unwrap());
        check(&Code::matrix_product(&u, &v, &[random.unit(q)]).unwrap());
        check(&Sample::awkward(q, 2 + random.below(15), &mut random).code());
    }
}

/// Adds rows to each other, so that none is left as it was built.
fn mixed(code: &Code, random: &mut Random) -> Code {
    let mut sample = Sample::of(code);
    let k = sample.rows.len();
    for target in (0..k).cycle().take(3 * k) {
        let source = sample.rows[(target + 1 + random.below(k - 1)) % k].clone();
        sample.rows[target]
            .iter_mut()
            .zip(source)
            .for_each(|(entry, other)| *entry = add(sample.q, *entry, other));
    }
    sample.code()
}

fn theorem_of(answer: &Answer) -> &str {
    answer.proofs()[0].theorem.as_deref().unwrap_or_default()
}

#[test]
fn codes_that_no_search_settles_are_proved_from_any_basis() {
    let mut random = Random(4);
    let long = bch(8, 21);
    let points = &random.permutation(257)[..100];
    let cases = [
        (long.clone(), 21, "a^(1 + i) for i = 0..19 (the BCH bound), where a is a root of x^8"),
        (bch(9, 63), 63, "BCH"),
        (long.extend().unwrap(), 22, "without column 256"),
        (long.puncture(&[254]).unwrap(), 20, "punctured from a code of length 255"),
        (long.shorten(&[100, 101]).unwrap(), 21, "in a ring from column 101"),
        (reed_muller(4, 9), 32, "U is a [256,163] code with d >= 16 and V is a [256,93] code with d >= 32"),
        (reed_muller(3, 8).puncture(&[0]).unwrap(), 31, ""),
        (reed_solomon(256, points, 60, &mut random).code(), 41, "60 x 40 Cauchy"),
    ];
    for (code, distance, words) in cases {
        let code = mixed(&code, &mut random);
        // The replay of a proof that rests on a search, and on no theorem, takes half a minute.
        let mut search = force(Search::new(&code), Forced { no_parents: true, ..Forced::default() });
        let answer = if words.is_empty() { search.distance().unwrap() } else { search.certified_distance() };
        assert_eq!((answer.distance(), answer.word().map(weight)), (Some(distance), Some(distance)));
        assert!(theorem_of(&answer).contains(words), "{}", theorem_of(&answer));
        assert_eq!(Search::new(&code).at_least(distance - 1).unwrap().is_at_least(distance - 1), Some(true));
    }
    assert!(Search::new(&long).estimate().unwrap().bounds.lower() == 21);
}

/// The designed distance is 59, and the distance 61.
#[test]
fn a_designed_distance_is_only_a_bound() {
    let code = bch(8, 59);
    assert_eq!(Search::new(&code).certified_at_least(59).is_at_least(59), Some(true));
    let mut reports = 0;
    let enough = |_: &_| {
        reports += 1;
        if reports < 6 { std::ops::ControlFlow::Continue(()) } else { std::ops::ControlFlow::Break(()) }
    };
    let answer = Search::new(&code).on_progress(enough).certified_distance();
    assert!(answer.lower() <= 61 && answer.upper() >= 61 && answer.distance().is_none());
}

#[test]
fn the_root_that_makes_the_zeros_consecutive_need_not_be_the_usual_one() {
    let sample = Sample::of(&bch(8, 21));
    let rows = sample.rows.iter().map(|row| (0..255).map(|column| row[7 * column % 255]).collect()).collect();
    assert_eq!(proved(&Sample { rows, ..sample }.code()).0, 21);
}

#[test]
fn a_quantum_code_has_the_bound_of_the_code_that_holds_its_operators() {
    let checks = textbook::bch_checks(8, 15).concat();
    let answer = Search::quantum(&QuantumCode::css(2, 255, &checks, &checks).unwrap()).certified_distance();
    assert_eq!((answer.dimension(), answer.distance()), (Some(143), Some(15)));
    assert!(theorem_of(&answer).contains("BCH"));
}
