//! Codes over Z4.

use std::collections::BTreeSet;
use std::time::Duration;

use mindist::internal::{Forced, force};
use mindist::{Metric, Search, Z4Code};

use crate::oracle::{Random, Word};

fn words_of(n: usize, rows: &[Word]) -> BTreeSet<Word> {
    rows.iter().fold(BTreeSet::from([vec![0; n]]), |words, row| {
        let sum = |word: &Word, factor: u8| word.iter().zip(row).map(|(a, b)| (a + factor * b) % 4).collect();
        words.iter().flat_map(|word| (0..4).map(move |factor| sum(word, factor))).collect()
    })
}

#[test]
fn small_codes_agree_with_brute_force() {
    let random = &mut Random(1);
    for _ in 0..250 {
        let n = random.pick(&[1, 3, 6, 9, 12, 16, 20, 150]);
        let mut rows = Vec::from_iter((0..random.below(6)).map(|_| random.word(4, n)));
        rows.iter_mut().take(random.below(4)).for_each(|row| row.iter_mut().for_each(|entry| *entry &= 2));
        let (metric, two) =
            random.pick(&[(Metric::Lee, 2), (Metric::Lee, 2), (Metric::Hamming, 1), (Metric::Euclidean, 4)]);
        let (code, words) =
            (Z4Code::from_generator(n, &rows.concat()).unwrap().with_metric(metric), words_of(n, &rows));
        let weight =
            |word: &[u8]| word.iter().map(|&entry| [0, 1, two, 1][usize::from(entry)]).sum::<usize>();
        let mut counts = vec![0; two * n + 1];
        words.iter().skip(1).for_each(|word| counts[weight(word)] += 1);
        let d = counts.iter().position(|&count| count > 0).unwrap_or(two * n);

        let forced = Forced { searched_cosets: random.below(3) == 0, ..Forced::default() };
        let mut search = force(Search::z4(&code), forced);
        let answer = search.distance().unwrap();
        assert_eq!(
            (answer.distance(), answer.dimension()),
            (Some(d), Some(words.len().ilog2() as usize)),
            "{rows:?}"
        );
        assert!(answer.word().map_or(words.len() == 1, |word| words.contains(word) && weight(word) == d));
        for target in [d - 1, d, d + 1] {
            assert_eq!(search.at_least(target).unwrap().is_at_least(target), Some(target <= d), "{rows:?}");
        }
        let limit = random.below(two * n + 1);
        assert_eq!(search.count(Some(limit)).unwrap(), counts[..=limit], "{rows:?}");
        assert_eq!(search.count(None).unwrap(), counts[..=d]);
    }
}

/// The extended cyclic code of a Hensel lift of the binary `generator`, by Graeffe's method.
fn lifted(n: usize, generator: &[usize]) -> Z4Code {
    let mut lift = vec![0; n + 1];
    for (&i, &j) in generator
        .iter()
        .flat_map(|i| generator.iter().map(move |j| (i, j)))
        .filter(|(i, j)| (*i + *j) % 2 == 0)
    {
        lift[(i + j) / 2] = (lift[(i + j) / 2] + if i % 2 == 0 { 1 } else { 3 }) % 4;
    }
    lift[n] = (4 - lift.iter().fold(0, |sum, entry| (sum + entry) % 4)) % 4;
    let shifted =
        |shift| Vec::from_iter((0..=n).map(|j| if j == n { lift[n] } else { lift[(j + n - shift) % n] }));
    Z4Code::from_generator(n + 1, &(0..n).flat_map(shifted).collect::<Word>()).unwrap()
}

#[test]
fn lifted_quadratic_residue_codes_have_their_published_weights() {
    let distances = |code: &Z4Code| {
        [Metric::Lee, Metric::Hamming, Metric::Euclidean]
            .map(|metric| Search::z4(&code.with_metric(metric)).distance().unwrap().upper())
    };
    // The Gray image of the octacode is the Nordstrom-Robinson code.
    let octacode = lifted(7, &[0, 1, 3]);
    assert_eq!(distances(&octacode), [6, 4, 8]);
    assert_eq!(
        Search::z4(&octacode).count(Some(16)).unwrap(),
        [0, 0, 0, 0, 0, 0, 112, 0, 30, 0, 112, 0, 0, 0, 0, 0, 1]
    );
    // Bonnecaze, Solé and Calderbank; Pless and Qian.
    let golay = lifted(23, &[0, 1, 5, 6, 7, 9, 11]);
    assert_eq!(distances(&golay), [12, 8, 16]);
    assert_eq!(Search::z4(&golay).count(None).unwrap()[12], 12144);
    let code = lifted(47, &[0, 1, 2, 3, 5, 6, 7, 9, 10, 12, 13, 14, 18, 19, 23]);
    assert_eq!(Search::z4(&code).distance().unwrap().distance(), Some(18));
}

#[test]
fn a_search_can_be_stopped_and_other_questions_are_refused() {
    let code = Z4Code::from_generator(140, &Random(2).word(4, 140 * 70)).unwrap();
    let answer = Search::z4(&code).time_limit(Duration::from_millis(20)).distance().unwrap();
    assert!(answer.stopped().is_some() && answer.lower() < answer.upper());
    assert!(Search::z4(&code).time_limit(Duration::from_millis(20)).count(None).is_err());
    let errors = [
        Search::z4(&code).words(None).err(),
        Search::z4(&code).estimate().err(),
        Search::z4(&code).weight_distribution().err(),
        Search::z4(&code).checkpoint("unwritten").distance().err(),
        Z4Code::from_generator(2, &[1, 4]).err(),
    ];
    errors.into_iter().for_each(|error| assert!(error.unwrap().to_string().contains("Z4")));
}
