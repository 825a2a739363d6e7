use mindist::{Code, Search};

use crate::oracle::*;

fn parameters(code: &Code) -> (usize, usize, usize) {
    (code.length(), code.dimension(), Search::new(code).distance().unwrap().distance().unwrap())
}

#[test]
fn quadratic_residue_codes_have_their_known_parameters() {
    let known = [
        (2, 7, 3),
        (2, 17, 5),
        (2, 23, 7),
        (2, 41, 9),
        (2, 79, 15),
        (3, 11, 5),
        (3, 13, 5),
        (3, 37, 10),
        (4, 5, 3),
        (4, 29, 11),
        (5, 19, 7),
        (7, 19, 8),
        (9, 19, 9),
    ];
    for (q, n, d) in known {
        assert_eq!(parameters(&Code::quadratic_residue(q, n).unwrap()), (n, n.div_ceil(2), d), "GF({q})");
    }
    assert!(
        [(2, 11), (2, 9), (3, 3), (2, 2), (2, 0)]
            .iter()
            .all(|&(q, n)| Code::quadratic_residue(q, n).is_err())
    );
}

#[test]
fn polynomials_are_read_modulo_the_length() {
    let hamming = Code::cyclic(2, 7, &[1, 1, 0, 1]).unwrap();
    assert_eq!(parameters(&hamming), (7, 4, 3));
    assert_eq!(
        Code::cyclic(2, 7, &[0, 1, 0, 1, 0, 0, 0, 1]).unwrap().generator_matrix(),
        hamming.generator_matrix()
    );
    assert_eq!(parameters(&Code::quasi_cyclic(2, 4, &[&[&[1], &[0, 1, 1, 1]]]).unwrap()), (8, 4, 4));
}

#[test]
fn a_matrix_product_with_the_unit_one_is_plotkins_sum() {
    let (even, repetition) = (Code::cyclic(2, 4, &[1, 1]).unwrap(), Code::cyclic(2, 4, &[1; 4]).unwrap());
    assert_eq!(parameters(&Code::matrix_product(&even, &repetition, &[1]).unwrap()), (8, 4, 4));
    let (whole, zero) = (Code::cyclic(3, 4, &[1]).unwrap(), Code::cyclic(3, 4, &[]).unwrap());
    assert_eq!(
        Code::matrix_product(&whole, &zero, &[0, 2]).unwrap().generator_matrix()[..8],
        [1, 0, 0, 0, 0, 2, 0, 0]
    );
}

#[test]
fn derived_codes_have_the_words_of_their_definitions() {
    let mut random = Random(1);
    for q in [2, 3, 4, 5].into_iter().cycle().take(60) {
        let sample = Sample::awkward(q, 6, &mut random);
        let (code, words) = (sample.code(), sample.words());
        let same = |code: Code, mut expected: Vec<Word>| {
            expected.sort();
            expected.dedup();
            assert_eq!(Sample::of(&code).words(), expected);
        };
        let cut = |word: &Word| [0, 2, 3, 5].map(|j| word[j]).to_vec();
        same(code.puncture(&[4, 1]).unwrap(), words.iter().map(cut).collect());
        same(
            code.shorten(&[4, 1]).unwrap(),
            words.iter().filter(|word| word[1] | word[4] == 0).map(cut).collect(),
        );
        let sum = |word: &[u8]| word.iter().fold(0, |sum, &entry| add(q, sum, entry));
        let check_digit = |word: &Word| (0..q as u8).find(|&last| add(q, sum(word), last) == 0).unwrap();
        same(
            code.extend().unwrap(),
            words.iter().map(|word| [&word[..], &[check_digit(word)]].concat()).collect(),
        );

        let dual = Sample::of(&code.dual().unwrap());
        let product =
            |a: &Word, b: &Word| sum(&a.iter().zip(b).map(|(&a, &b)| mul(q, a, b)).collect::<Word>());
        assert!(dual.rows.iter().all(|check| sample.rows.iter().all(|row| product(check, row) == 0)));
        assert_eq!(dual.code().dimension() + code.dimension(), 6);
        assert_eq!(dual.code().generator_matrix(), dual.rows.concat(), "the echelon form is unique");
    }
}

#[test]
fn a_seed_names_one_code_for_good() {
    assert_eq!(Code::random(3, 5, 2, 7).unwrap().generator_matrix(), [1, 0, 2, 1, 1, 0, 1, 0, 0, 1]);
    assert!((0..50).all(|seed| Code::random(2, 4, 4, seed).unwrap().dimension() == 4));
    assert!(Code::random(2, 3, 4, 0).is_err());
}
