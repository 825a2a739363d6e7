//! The weights of coset leaders.

use std::collections::HashSet;

use mindist::{Code, ErrorKind, Search};

use crate::oracle::{Random, Sample, Word, add, mul};

/// A breadth-first search on the syndromes, for independent checks.
fn by_search(checks: &Sample) -> Vec<u64> {
    let (q, zero) = (checks.q, vec![0; checks.rows.len()]);
    let multiple = |column: usize, factor| {
        Vec::from_iter(checks.rows.iter().map(|row| mul(q, factor as u8, row[column])))
    };
    let steps: HashSet<Word> =
        (0..checks.n).flat_map(|column| (1..q).map(move |factor| multiple(column, factor))).collect();
    let (mut seen, mut last, mut counts) = (HashSet::from([zero.clone()]), vec![zero], Vec::new());
    while !last.is_empty() {
        counts.push(last.len() as u64);
        let sum = |a: &Word, b: &Word| Vec::from_iter(a.iter().zip(b).map(|(&a, &b)| add(q, a, b)));
        let sums = last.iter().flat_map(|syndrome| steps.iter().map(move |step| sum(syndrome, step)));
        last = sums.filter(|sum| seen.insert(sum.clone())).collect();
    }
    counts
}

#[test]
fn small_codes_agree_with_a_plain_search() {
    let random = &mut Random(1);
    for _ in 0..80 {
        let (q, n) = (random.pick(&[2, 2, 2, 3, 4, 5, 9]), 1 + random.below(16));
        let dual = Sample::awkward(q, n, random).code();
        let counts = Search::new(&dual.dual().unwrap()).coset_leader_weights().unwrap();
        assert_eq!(counts, by_search(&Sample::of(&dual)), "{:?}", Sample::of(&dual));
    }
}

/// The cosets of a direct sum are pairs of cosets. These tables have many tiles, and the shuffle mixes them.
#[test]
fn a_shuffled_direct_sum_has_the_product_of_the_distributions() {
    let random = &mut Random(2);
    for (q, redundancy) in [(2, 10), (2, 11), (3, 5), (4, 4), (7, 3)] {
        let parts = [1, 2].map(|seed| {
            Sample::of(&Code::random(q, 2 * redundancy + seed, redundancy, seed as u64).unwrap())
        });
        let padded = |part: usize| {
            let zeros = vec![0; parts[1 - part].n];
            Vec::from_iter(
                parts[part]
                    .rows
                    .iter()
                    .map(|row| if part == 0 { [&row[..], &zeros] } else { [&zeros[..], row] }.concat()),
            )
        };
        let sum =
            Sample { q, n: parts[0].n + parts[1].n, rows: [padded(0), padded(1)].concat() }.shuffled(random);
        let [a, b] = parts.each_ref().map(by_search);
        let mut expected = vec![0; a.len() + b.len() - 1];
        (0..a.len()).for_each(|i| (0..b.len()).for_each(|j| expected[i + j] += a[i] * b[j]));
        assert_eq!(
            Search::new(&sum.code().dual().unwrap()).threads(2).coset_leader_weights().unwrap(),
            expected
        );
    }
}

#[test]
fn published_radii_and_the_memory_budget() {
    let weights = |code: Code| Search::new(&code).coset_leader_weights().unwrap();
    assert_eq!(weights(Code::quadratic_residue(2, 23).unwrap().extend().unwrap()), [1, 24, 276, 2024, 1771]);
    assert_eq!(weights(Code::quadratic_residue(3, 11).unwrap()), [1, 22, 220]);
    // Assmus and Pless give the radius 8 for the extended quadratic residue code of length 48.
    assert_eq!(weights(Code::quadratic_residue(2, 47).unwrap().extend().unwrap()).len() - 1, 8);
    let error = Search::new(&Code::random(2, 80, 40, 1).unwrap()).coset_leader_weights().unwrap_err();
    assert!(error.kind() == ErrorKind::TooLarge && error.to_string().contains("2^40 cosets"), "{error}");
}
