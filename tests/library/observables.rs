//! Words that an observable detects, or that lie outside a subcode, against brute force.

use mindist::internal::{Forced, Rules, force};
use mindist::{Algorithm, Code, ErrorKind, QuantumCode, Search, Sector};

use crate::certified::Certified;
use crate::oracle::*;
use crate::sparse::{Ldpc, by_clusters};

/// Every question gives what the `wanted` words say. They are sorted, and not empty.
fn check_questions<'a>(wanted: &[Word], mut search: impl FnMut() -> Search<'a>, case: &dyn std::fmt::Debug) {
    let d = wanted.iter().map(|word| weight(word)).min().unwrap();
    let up_to = |most: usize| Vec::from_iter(wanted.iter().filter(|word| weight(word) <= most).cloned());
    let answer = search().certified_distance();
    assert_eq!(answer.distance(), Some(d), "{case:?}");
    assert!(wanted.contains(&answer.word().unwrap().to_vec()), "{case:?}");
    assert_eq!(search().certified_at_least(d).is_at_least(d), Some(true), "{case:?}");
    assert_eq!(search().certified_at_least(d + 1).is_at_least(d + 1), Some(false), "{case:?}");
    assert_eq!(search().words(None).unwrap(), up_to(d), "{case:?}");
    assert_eq!(search().count(None).unwrap()[d], up_to(d).len() as u64, "{case:?}");
    assert_eq!(search().words(Some(d + 2)).unwrap(), up_to(d + 2), "{case:?}");
    assert!(wanted.contains(&search().upper_bound(3).unwrap().word().unwrap().to_vec()), "{case:?}");
}

fn any_method<'a>(search: Search<'a>, random: &mut Random) -> Search<'a> {
    match random.below(5) {
        0 => search,
        1 => force(search, Forced { joins: true, no_probes: true, ..Forced::default() }),
        2 => force(search, Forced { no_generators: true, no_probes: true, ..Forced::default() })
            .algorithm(Algorithm::Clusters),
        _ => by_clusters(search, Rules(0), random),
    }
}

fn detected(words: &[Word], logicals: &Sample) -> Vec<Word> {
    words
        .iter()
        .filter(|word| logicals.rows.iter().any(|row| dot(logicals.q, row, word) != 0))
        .cloned()
        .collect()
}

#[test]
fn logicals_and_subcodes_leave_the_words_of_brute_force() {
    let mut random = Random(1);
    let mut refusals = 0;
    for round in 0..400 {
        let (q, n) = (random.pick(&[2, 2, 2, 3, 4, 5]), 3 + random.below(12));
        let sample = Sample::awkward(q, n, &mut random);
        let words = sample.words();
        let checks = Sample::of(&sample.code().dual().unwrap());
        let code = if random.below(3) == 0 { sample.code() } else { checks.code().dual().unwrap() };
        // The rows are words of the code, or any vectors.
        let draw =
            |_| if round % 4 == 1 { words[random.below(words.len())].clone() } else { random.word(q, n) };
        let other = Sample { q, n, rows: (0..1 + round % 3).map(draw).collect() };
        let (other_code, other_words, is_subcode) = (other.code(), other.words(), round % 2 == 1);
        let outside = || Vec::from_iter(words.iter().filter(|word| !other_words.contains(word)).cloned());
        let wanted = if is_subcode { outside() } else { detected(&words, &other) };
        let mut search = || {
            let search = any_method(Search::new(&code), &mut random);
            if is_subcode { search.outside(&other_code) } else { search.logicals(&other_code) }
        };
        if wanted.is_empty() {
            for error in [
                search().distance().unwrap_err(),
                search().count(None).unwrap_err(),
                search().at_least(2).unwrap_err(),
            ] {
                assert!(error.to_string().contains("there is no distance"), "{error}");
            }
            refusals += 1;
        } else {
            check_questions(&wanted, search, &(round, &sample, &other));
        }
    }
    assert!(refusals > 5);
}

/// The shifts map the checks to themselves, and the logical elsewhere.
#[test]
fn the_symmetry_of_the_checks_is_used_only_where_it_respects_the_observable() {
    let mut random = Random(2);
    for round in 0..60 {
        let (q, size) = random.pick(&[(2, 7), (2, 9), (2, 10), (3, 5), (4, 5)]);
        let checks = Ldpc::of_blocks(q, [size, 1], [2, 3], &[1, 2], &mut random);
        let (code, n) = (checks.code(), checks.n);
        let mut logical = vec![0; n];
        match round % 3 {
            0 => logical[random.below(n)] = 1,
            1 => logical = random.word(q, n),
            _ => logical[..size].fill(1),
        }
        let logicals = Sample { q, n, rows: vec![logical] };
        let (wanted, logical_code) = (detected(&Sample::of(&code).words(), &logicals), logicals.code());
        if !wanted.is_empty() {
            let search = || any_method(Search::new(&code).logicals(&logical_code), &mut random);
            check_questions(&wanted, search, &(round, &checks, &logicals));
        }
    }
}

/// The checks of the toric code on a `high` by `wide` torus, with the edges along its rows first.
fn toric_code(high: usize, wide: usize) -> QuantumCode {
    let cells = high * wide;
    let at =
        |cell: usize, down: usize, right: usize| (cell / wide + down) % high * wide + (cell + right) % wide;
    let checks = |edges: &dyn Fn(usize) -> [usize; 4]| {
        Vec::from_iter((0..cells).flat_map(|cell| edges(cell).map(|edge| (cell, edge, 1))))
    };
    let stars = checks(&|cell| [cell, at(cell, 0, wide - 1), cells + cell, cells + at(cell, high - 1, 0)]);
    let faces = checks(&|cell| [cell, at(cell, 1, 0), cells + cell, cells + at(cell, 0, 1)]);
    QuantumCode::sparse_css(2, 2 * cells, &stars, &faces).unwrap()
}

/// A Z loop along a row crosses the first edge of some row once. There is one shortest loop for each row.
#[test]
fn one_logical_of_a_toric_code_picks_the_loops_of_one_direction() {
    let mut random = Random(3);
    for (high, wide) in [(4, 4), (3, 5), (5, 5), (4, 6)] {
        let n = 2 * high * wide;
        let code = toric_code(high, wide).sector(Sector::Z).unwrap();
        let first_edges = Word::from_iter((0..n).map(|edge| u8::from(2 * edge < n && edge % wide == 0)));
        let logical = Code::from_generator(2, n, &first_edges).unwrap();
        for _ in 0..12 {
            let mut search = any_method(Search::quantum(&code).logicals(&logical), &mut random);
            assert_eq!(search.certified_distance().distance(), Some(wide));
            assert_eq!(search.count(None).unwrap()[wide], high as u64);
        }
    }
}

#[test]
fn logicals_that_do_not_fit_the_code_are_refused() {
    let toric = toric_code(3, 3);
    let row = |columns: &[usize]| {
        Code::from_generator(2, 18, &Word::from_iter((0..18).map(|j| u8::from(columns.contains(&j)))))
            .unwrap()
    };
    let (logical, z) = (row(&[0, 3, 6]), toric.sector(Sector::Z).unwrap());
    let short = Code::from_generator(2, 2, &[1, 1]).unwrap();
    for no_generators in [false, true] {
        let refusal = |search: Search| {
            force(search, Forced { no_generators, ..Forced::default() }).distance().unwrap_err()
        };
        assert!(refusal(Search::quantum(&toric).logicals(&logical)).to_string().contains("choose a sector"));
        assert!(
            refusal(Search::quantum(&z).logicals(&row(&[0])))
                .to_string()
                .contains("row 1 of the logicals does not commute")
        );
        assert!(refusal(Search::quantum(&z).logicals(&short)).to_string().contains("length 2 over GF(2)"));
        // The reflection in the diagonal preserves the checks, and exchanges the two logicals.
        let reflection = Vec::from_iter((0..18).map(|edge| (1 - edge / 9) * 9 + edge % 3 * 3 + edge % 9 / 3));
        let search = || {
            force(Search::quantum(&z), Forced { no_generators, ..Forced::default() })
                .automorphism(&reflection)
        };
        assert_eq!(search().certified_distance().distance(), Some(3));
        assert_eq!(refusal(search().logicals(&logical)).kind(), ErrorKind::NotAnAutomorphism);
    }
    let error = Search::new(&logical).outside(&row(&[1])).weight_distribution().unwrap_err();
    assert!(error.to_string().contains("for a whole code"), "{error}");
}
