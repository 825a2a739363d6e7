//! The fields past GF(256). GAP's tests hold their arithmetic against GAP's own.

use std::time::Duration;

use mindist::{Answer, Code, ErrorKind, Search};

use crate::oracle::{Random, Sample, distance, weight};

fn word_of(answer: &Answer) -> Vec<u16> {
    answer.word().unwrap().chunks(2).map(|pair| u16::from_le_bytes([pair[0], pair[1]])).collect()
}

/// A larger field changes neither the distance of a span, nor its distance outside another span.
#[test]
fn codes_from_the_prime_field_keep_their_distances() {
    let random = &mut Random(1);
    for _ in 0..400 {
        let (p, q) = random.pick(&[(2, 512), (2, 1 << 16), (3, 729), (5, 625), (17, 289)]);
        let sample = Sample::awkward(p, 1 + random.below(24), random);
        let extended = |rows: &[Vec<u8>]| {
            Code::from_large_generator(q, sample.n, &Vec::from_iter(rows.concat().into_iter().map(u16::from)))
                .unwrap()
        };
        let (code, words) = (extended(&sample.rows), sample.words());
        let answer = Search::new(&code).threads(random.pick(&[1, 2])).distance().unwrap();
        assert_eq!(
            (answer.distance(), answer.dimension()),
            (Some(distance(&words)), Some(sample.code().dimension())),
            "{sample:?}"
        );
        let small_dual = Search::new(&sample.code().dual().unwrap()).distance().unwrap();
        assert_eq!(
            Search::new(&code.dual().unwrap()).distance().unwrap().distance(),
            small_dual.distance(),
            "{sample:?}"
        );
        let d = 1 + random.below(sample.n);
        assert_eq!(Search::new(&code).at_least(d).unwrap().is_at_least(d), Some(distance(&words) >= d));

        let subcode = Sample { rows: sample.rows[..sample.rows.len() / 2].to_vec(), ..sample };
        let trivial = subcode.words();
        let expected =
            words.iter().filter(|word| trivial.binary_search(word).is_err()).map(|word| weight(word)).min();
        let found = Search::new(&code).outside(&extended(&subcode.rows)).distance();
        assert_eq!(found.ok().and_then(|answer| answer.distance()), expected, "{sample:?}");
    }
}

/// The least weight of the combinations of three rows over a prime field.
fn by_enumeration(p: usize, rows: &[Vec<usize>]) -> usize {
    let coefficients = (0..p * p)
        .map(|pair| [1, pair / p, pair % p])
        .chain((0..p).map(|last| [0, 1, last]))
        .chain([[0, 0, 1]]);
    let weight = |factors: [usize; 3]| {
        (0..rows[0].len())
            .filter(|&j| (0..3).map(|i| factors[i] * rows[i][j]).sum::<usize>() % p != 0)
            .count()
    };
    coefficients.map(weight).filter(|&weight| weight > 0).min().unwrap()
}

#[test]
fn random_codes_over_a_prime_field_agree_with_brute_force() {
    let random = &mut Random(2);
    for n in [5, 12, 30, 45, 60] {
        let rows = Vec::from_iter((0..3).map(|_| Vec::from_iter((0..n).map(|_| random.below(257)))));
        let code = Code::from_large_generator(
            257,
            n,
            &Vec::from_iter(rows.concat().into_iter().map(|entry| entry as u16)),
        )
        .unwrap();
        let answer = Search::new(&code).distance().unwrap();
        assert_eq!(answer.distance(), Some(by_enumeration(257, &rows)));
        assert_eq!(word_of(&answer).iter().filter(|&&entry| entry != 0).count(), answer.upper());
    }
}

#[test]
fn a_long_reed_solomon_code_and_its_subcode_need_no_search() {
    let power = |x: usize, exponent| (0..exponent).fold(1, |power, _| power * x % 401) as u16;
    let entries = Vec::from_iter((0..100).flat_map(|exponent| (0..300).map(move |x| power(x, exponent))));
    let code = Code::from_large_generator(401, 300, &entries).unwrap();
    assert_eq!(Search::new(&code).distance().unwrap().distance(), Some(201));
    assert_eq!(Search::new(&code.dual().unwrap()).distance().unwrap().distance(), Some(101));
    assert_eq!(Search::new(&code.puncture(&[0, 7]).unwrap()).distance().unwrap().distance(), Some(199));
    let subcode =
        Code::from_large_generator(401, 300, &[&entries[15_000..], &entries[..14_700]].concat()).unwrap();
    assert_eq!(
        Search::new(&subcode.inside(&code).unwrap()).at_least(201).unwrap().is_at_least(201),
        Some(true)
    );
}

#[test]
fn a_search_can_be_stopped_and_other_questions_are_refused() {
    let random = &mut Random(3);
    let code =
        Code::from_large_generator(289, 60, &Vec::from_iter((0..1800).map(|_| random.below(289) as u16)))
            .unwrap();
    let answer = Search::new(&code).time_limit(Duration::from_millis(20)).distance().unwrap();
    assert!(answer.stopped().is_some() && answer.lower() < answer.upper());
    let errors = [
        Search::new(&code).count(None).err(),
        Search::new(&code).upper_bound(1).err(),
        Search::new(&code).weight_distribution().err(),
        Search::new(&code).coset_leader_weights().err(),
        Search::new(&code).distance_to(&[0; 60]).err(),
        Search::new(&code).logical_basis().err(),
        Search::new(&code).certificate("unwritten").distance().err(),
        code.extend().err(),
    ];
    errors.into_iter().for_each(|error| assert!(error.unwrap().to_string().contains("GF(256)")));
    assert_eq!(Code::from_large_generator(65537, 1, &[1]).unwrap_err().kind(), ErrorKind::InvalidField);
    assert_eq!(Code::from_large_generator(289, 1, &[289]).unwrap_err().kind(), ErrorKind::InvalidEntry);
}
