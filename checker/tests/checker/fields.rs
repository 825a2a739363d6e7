//! The arithmetic of the fields, as it shows in which witnesses are codewords.

use serde_json::json;

use crate::oracle::*;

#[test]
fn all_products_and_sums_agree_with_long_multiplication() {
    for field in [2, 3, 4, 5, 8, 9, 25, 243, 251, 256].map(Field::new) {
        // The second row plus a multiple of the first has all products with that factor, and many sums.
        let (q, mut random) = (field.q, Random(field.q as u64));
        let generators =
            [Vec::from_iter([1, 0].into_iter().chain(0..q)), [vec![0, 1], random.permutation(q)].concat()];
        let problem = field.problem("generators", q + 2, &generators, "");
        for factor in (0..q).step_by(1 + q / 40) {
            let mut word = field.plus_multiple(&generators[1], factor, &generators[0]);
            let is_accepted = |word: &Vector| {
                let weight = word.iter().filter(|&&entry| entry != 0).count();
                run(&with_witness(&problem, 1, &json!("none"), word, weight)).is_ok()
            };
            assert!(is_accepted(&word), "{factor} in GF({q})");
            word[2 + factor] = field.add(word[2 + factor], 1);
            assert!(!is_accepted(&word), "{factor} in GF({q})");
        }
    }
}

#[test]
fn exactly_the_irreducible_polynomials_make_fields() {
    let cases = [
        (2, 2, 1),
        (2, 4, 3),
        (2, 6, 9),
        (3, 2, 3),
        (3, 4, 18),
        (5, 2, 10),
        (4, 1, 0),
        (4, 2, 0),
        (15, 1, 0),
        (17, 2, 0),
    ];
    for (p, degree, irreducible) in cases {
        let q = usize::pow(p, degree);
        let is_accepted = |&number: &usize| {
            let polynomial = (0..=degree).map(|place| (q + number) / p.pow(place) % p).collect();
            run(&certificate(
                &Field { p, q, polynomial }.problem("checks", 1, &[], ""),
                1,
                &json!("none"),
                "",
            ))
            .is_ok()
        };
        assert_eq!((0..q).filter(is_accepted).count(), irreducible, "degree {degree} modulo {p}");
    }
}
