//! Weight distributions from counts of light words, and those of stabilizer and additive codes.

use mindist::internal::{Forced, force};
use mindist::{BigUint, Code, QuantumCode, Search};

use crate::oracle::{Random, Sample, Word, add, distribution, dot, neg};

fn by_light_counts(search: Search) -> Search {
    force(search, Forced { light_counts: true, ..Forced::default() })
}

fn big(counts: Vec<u64>) -> Vec<BigUint> {
    counts.into_iter().map(BigUint::from).collect()
}

#[test]
fn light_counts_give_the_distribution_of_brute_force() {
    let random = &mut Random(1);
    let awkward = (0..150)
        .map(|_| Sample::awkward(random.pick(&[2, 2, 3, 4, 5, 9]), 1 + random.below(14), random).code());
    let mut codes = Vec::from_iter(awkward);
    for (q, n) in [(2, 7), (2, 17), (2, 23), (3, 11), (3, 13), (4, 5), (4, 13), (5, 11)] {
        let code = Code::quadratic_residue(q, n).unwrap();
        codes.extend([code.extend().unwrap(), code.dual().unwrap(), code]);
    }
    for code in codes {
        let expected = big(distribution(&Sample::of(&code).words()));
        assert_eq!(
            by_light_counts(Search::new(&code)).weight_distribution().unwrap(),
            expected,
            "{:?}",
            Sample::of(&code)
        );
    }
}

#[test]
fn long_quadratic_residue_codes_have_their_published_distributions() {
    let counts = |code: &Code| Search::new(code).weight_distribution().unwrap();
    let code = Code::quadratic_residue(2, 103).unwrap();
    // The extremal doubly even enumerator of length 104, as in the tables of Mallows and Sloane.
    let extended = counts(&code.extend().unwrap());
    assert_eq!(
        [&extended[16], &extended[20], &extended[24]],
        [&0u32.into(), &1138150u32.into(), &206232780u32.into()]
    );
    // A transitive group spreads the words of weight 20 evenly over the columns.
    assert_eq!(counts(&code)[19], (1138150u32 * 20 / 104).into());
}

#[test]
fn the_enumerators_of_stabilizer_codes_agree_with_brute_force() {
    let random = &mut Random(2);
    for _ in 0..60 {
        let (q, n) = random.pick(&[(2, 3), (2, 5), (2, 6), (3, 3), (4, 2), (5, 2)]);
        let commute =
            |a: &Word, b: &Word| add(q, dot(q, &a[..n], &b[n..]), neg(q, dot(q, &a[n..], &b[..n]))) == 0;
        let mut rows: Vec<Word> = Vec::new();
        for row in Vec::from_iter((0..random.below(30)).map(|_| random.word(q, 2 * n))) {
            if rows.iter().all(|other| commute(other, &row)) {
                rows.push(row);
            }
        }
        let units =
            (0..2 * n).map(|one| (0..2 * n).map(|column| u8::from(column == one)).collect()).collect();
        let mut normalizer = Sample { q, n: 2 * n, rows: units }.words();
        normalizer.retain(|word| rows.iter().all(|row| commute(row, word)));
        let code = QuantumCode::stabilizer(q, n, &rows.concat()).unwrap();
        let by_qudit = |words: Vec<Word>| {
            big(distribution(&Vec::from_iter(
                words.iter().map(|word| (0..n).map(|j| word[j] | word[n + j]).collect()),
            )))
        };
        let expected = [by_qudit(Sample { q, n: 2 * n, rows }.words()), by_qudit(normalizer)];
        assert_eq!(Search::quantum(&code).weight_enumerators().unwrap(), expected);
        assert_eq!(by_light_counts(Search::quantum(&code)).weight_enumerators().unwrap(), expected);
    }
}

#[test]
fn the_distributions_of_additive_codes_agree_with_brute_force() {
    let random = &mut Random(3);
    for _ in 0..60 {
        let n = 1 + random.below(7);
        let rows = Vec::from_iter((0..random.below(12)).map(|_| random.word(4, n)));
        let mut words = vec![vec![0; n]];
        for row in &rows {
            words.extend(
                words.clone().iter().map(|word| word.iter().zip(row).map(|(a, b)| a ^ b).collect::<Word>()),
            );
            words.sort();
            words.dedup();
        }
        let code = QuantumCode::additive(n, &rows.concat()).unwrap();
        for mut search in [Search::quantum(&code), by_light_counts(Search::quantum(&code))] {
            assert_eq!(search.weight_distribution().unwrap(), big(distribution(&words)), "{rows:?}");
        }
    }
}

#[test]
fn a_subsystem_code_has_no_enumerators() {
    let code = QuantumCode::css_subsystem(2, 2, &[1, 0], &[1, 0]).unwrap();
    assert!(Search::quantum(&code).weight_enumerators().unwrap_err().to_string().contains("subsystem"));
}
