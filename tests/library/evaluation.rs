//! The order bound, and codes inside outer codes.

use mindist::{Algorithm, Code, Search};

use crate::certified::{Certified, bound_of};
use crate::oracle::{Random, Sample, Word, add, mul};

fn power(q: usize, base: u8, exponent: usize) -> u8 {
    (0..exponent).fold(1, |power, _| mul(q, power, base))
}

/// The functions on the Hermitian curve over GF(r²) whose pole has an order of at most `m`, in that order.
fn hermitian(r: usize, m: usize) -> Sample {
    let q = r * r;
    let pairs = (0..q * q).map(|pair| ((pair / q) as u8, (pair % q) as u8));
    let points = Vec::from_iter(pairs.filter(|&(x, y)| power(q, x, r + 1) == add(q, power(q, y, r), y)));
    let exponents =
        (0..=m).filter_map(|order| Some((order.checked_sub(order % r * (r + 1))? / r, order % r)));
    let rows =
        exponents.map(|(i, j)| points.iter().map(|&(x, y)| mul(q, power(q, x, i), power(q, y, j))).collect());
    Sample { q, n: points.len(), rows: rows.collect() }
}

fn searched(code: &Code) -> usize {
    Search::new(code).algorithm(Algorithm::Windows).distance().unwrap().upper()
}

#[test]
fn the_order_bound_is_exact_on_hermitian_codes_and_their_duals() {
    let random = &mut Random(1);
    for m in 7..=28 {
        let mut sample = hermitian(3, m).shuffled(random);
        let factors = Vec::from_iter((0..27).map(|_| random.unit(9)));
        sample.rows.iter_mut().for_each(|row| {
            row.iter_mut().zip(&factors).for_each(|(entry, &factor)| *entry = mul(9, *entry, factor))
        });
        for code in [sample.code(), sample.code().dual().unwrap()] {
            assert_eq!(bound_of("order bound", Search::new(&code)), searched(&code), "{m}");
        }
    }
}

#[test]
fn hermitian_codes_that_no_search_settles_are_proved() {
    // Yang and Kumar: the distance is 64 − m in this range. The first code does not yet show the equation of the curve.
    assert_eq!(bound_of("order bound", Search::new(&hermitian(4, 14).code())), 50);
    for m in [20, 37, 44] {
        let mut sample = hermitian(4, m);
        assert_eq!(Search::new(&sample.code()).certified_distance().distance(), Some(64 - m));
        sample.rows[1..].reverse();
        assert_eq!(Search::new(&sample.code()).certified_distance().distance(), Some(64 - m));
    }
    let answer = Search::new(&hermitian(4, 37).code().dual().unwrap()).certified_distance();
    assert!(
        answer.distance() == Some(27)
            && answer.proofs()[0].theorem.as_ref().unwrap().contains("Feng and Rao")
    );
}

#[test]
fn the_order_bound_is_sound_on_monomials_at_random_points() {
    let (random, mut useful) = (&mut Random(2), 0);
    for _ in 0..150 {
        let (q, variables) = random.pick(&[(2, 5), (3, 3), (5, 2), (7, 2), (8, 2)]);
        let mut points = Vec::from_iter((0..30 + random.below(10)).map(|_| random.word(q, variables)));
        points.sort();
        points.dedup();
        let weights = Vec::from_iter((0..variables).map(|_| 2 + random.below(3)));
        let mut monomials = Vec::from_iter(
            (0..q.pow(variables as u32))
                .map(|number| Vec::from_iter((0..variables).map(|i| number / q.pow(i as u32) % q))),
        );
        monomials.sort_by_key(|exponents| {
            exponents.iter().zip(&weights).map(|(exponent, weight)| exponent * weight).sum::<usize>()
        });
        let value = |exponents: &[usize], point: &Word| {
            exponents.iter().zip(point).fold(1, |value, (&exponent, &x)| mul(q, value, power(q, x, exponent)))
        };
        let rows = monomials
            .iter()
            .take(4 + random.below(9))
            .map(|exponents| points.iter().map(|point| value(exponents, point)).collect());
        let mut sample = Sample { q, n: points.len(), rows: rows.collect() };
        // A missing row and a wrong entry must weaken the bound, not spoil it.
        match random.below(4) {
            0 => _ = sample.rows.remove(2),
            1 => sample.rows.last_mut().unwrap()[0] = random.unit(q),
            _ => {}
        }
        for code in [sample.code(), sample.code().dual().unwrap()] {
            let (bound, distance) = (bound_of("order bound", Search::new(&code)), searched(&code));
            assert!(bound <= distance || distance == 1, "{sample:?}");
            useful += usize::from(bound > 2);
        }
    }
    assert!(useful > 60, "{useful}");
}

/// The code with these checks over GF(16), and its subcode over GF(2) or GF(4).
fn with_subfield_subcode(checks: &Sample, q: usize) -> [Code; 2] {
    // The trace to the subfield, whose root is the fifth power of that of GF(16).
    let trace = |x: u8| (0..4 / q.ilog2()).fold(0, |sum, i| sum ^ power(16, x, q.pow(i)));
    let number = |x: u8| [0, 1, 6, 7].iter().position(|&element| element == x).unwrap() as u8;
    let traces = checks.rows.iter().flat_map(|row| {
        [1, 2, 4, 8].map(|factor| row.iter().map(|&x| number(trace(mul(16, factor, x)))).collect())
    });
    [checks.code().dual().unwrap(), Sample { q, n: checks.n, rows: traces.collect() }.code().dual().unwrap()]
}

#[test]
fn a_subfield_subcode_gets_the_distance_of_its_outer_code() {
    let random = &mut Random(3);
    for round in 0..60 {
        let (q, redundancy) = (random.pick(&[2, 4]), 2 + random.below(2));
        let factors = Vec::from_iter((0..16).map(|_| random.unit(16)));
        let alternant =
            (0..redundancy).map(|i| (0..16).map(|x| mul(16, factors[x], power(16, x as u8, i))).collect());
        let rows = if round % 2 == 0 {
            alternant.collect()
        } else {
            (0..redundancy).map(|_| random.word(16, 16)).collect()
        };
        let [outer, code] = with_subfield_subcode(&Sample { q: 16, n: 16, rows }, q);
        let held = code.inside(&outer).unwrap();
        let (bound, distance) = (bound_of("outer code", Search::new(&held)), searched(&code));
        assert!(bound <= distance || distance == 1);
        assert!(bound >= searched(&outer), "{round}");
        assert_eq!(Search::new(&held).certified_distance().distance(), Some(distance));
    }
}

#[test]
fn an_outer_code_that_does_not_hold_the_code_is_refused() {
    let code = Code::from_generator(4, 3, &[1, 2, 3]).unwrap();
    let refusal = |q, n, entries: &[u8]| {
        code.inside(&Code::from_generator(q, n, entries).unwrap()).unwrap_err().to_string()
    };
    assert!(code.inside(&Code::from_generator(16, 3, &[1, 6, 7]).unwrap()).is_ok());
    assert!(refusal(16, 3, &[1, 2, 3]).contains("does not hold every word"));
    assert!(refusal(8, 3, &[1, 2, 3]).contains("does not hold GF(4)"));
    assert!(refusal(4, 2, &[1, 2]).contains("length 2"));
}
