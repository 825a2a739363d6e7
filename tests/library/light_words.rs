//! Each search for light words alone, and all of them together, against brute force and against planted words.

use std::cell::RefCell;
use std::ops::ControlFlow;
use std::time::Duration;

use mindist::internal::{Forced, explained, force, kernels};
use mindist::{Code, QuantumCode, Search};

use crate::oracle::*;
use crate::sparse::Ldpc;

pub const WALKS: &str = "walks with two rows";
const WALKS_WITH_FOUR: &str = "walks with four rows";

/// No other search may find a word.
pub fn alone<'a>(search: Search<'a>, name: &'static str, random: &mut Random) -> Search<'a> {
    let forced = Forced { word_search: Some(name), no_cycles: true, ..Forced::default() };
    force(search, forced).kernel(random.pick(&kernels())).seed(random.below(1000) as u64).threads(1)
}

/// The weight that `search` reaches, which is that of a word with zero product with all these `checks`.
fn reached(mut search: Search, rounds: u64, q: usize, checks: &[Word]) -> usize {
    let answer = search.upper_bound(rounds).unwrap();
    let word = answer.word().unwrap();
    assert!(checks.iter().all(|check| dot(q, check, word) == 0) && weight(word) == answer.upper());
    answer.upper()
}

/// Changes one entry of each check that `word` fails.
fn plant(q: usize, checks: &mut [Word], word: &[u8]) {
    for check in checks {
        let Some(column) = (0..word.len()).rfind(|&column| word[column] != 0 && check[column] != 0) else {
            continue;
        };
        check[column] = 0;
        let rest = dot(q, check, word);
        check[column] = (0..=u8::MAX).find(|&entry| add(q, rest, mul(q, entry, word[column])) == 0).unwrap();
    }
}

fn word_on(q: usize, n: usize, columns: &[usize], random: &mut Random) -> Word {
    let mut word = vec![0; n];
    columns.iter().for_each(|&column| word[column] = random.unit(q));
    word
}

#[test]
fn each_search_reaches_the_distance_of_a_short_code_over_every_field() {
    let random = &mut Random(27);
    for q in [2, 2, 2, 3, 4, 5, 7, 8, 9, 16, 25, 131, 256] {
        let n = 30 + random.below(if q == 2 { 110 } else { 20 });
        let k = if q == 2 { 16 } else { (3e5f64.ln() / (q as f64).ln()) as usize };
        let code = Code::random(q, n, k, random.below(1000) as u64).unwrap();
        let words = Sample::of(&code).words();
        for name in [WALKS, WALKS_WITH_FOUR, "random windows"]
            .into_iter()
            .filter(|&name| q == 2 || name != WALKS_WITH_FOUR)
        {
            let answer = alone(Search::new(&code), name, random).upper_bound(20).unwrap();
            assert_eq!(answer.upper(), distance(&words), "{name}, GF({q})");
            assert!(words.contains(&answer.word().unwrap().to_vec()), "{name}, GF({q})");
        }
    }
}

#[test]
fn the_walks_find_a_word_that_is_planted_in_a_dense_code() {
    let random = &mut Random(28);
    for (q, n, planted, name) in [
        (2, 700, 12, WALKS),
        (2, 300, 16, WALKS_WITH_FOUR),
        (3, 120, 11, WALKS),
        (8, 90, 10, WALKS),
        (27, 60, 9, WALKS),
    ] {
        let mut checks = Vec::from_iter((0..n / 2).map(|_| random.word(q, n)));
        let word = word_on(q, n, &random.permutation(n)[..planted], random);
        plant(q, &mut checks, &word);
        let code = Code::from_parity_check(q, n, &checks.concat()).unwrap();
        assert!(reached(Search::new(&code), 0, q, &checks) > planted, "the rows have it already");
        let search = alone(Search::new(&code), name, random).target(planted);
        assert_eq!(reached(search, 2000, q, &checks), planted, "GF({q})");
    }
}

#[test]
fn each_search_of_sparse_checks_reaches_their_distance() {
    let random = &mut Random(29);
    for (q, n) in [(2, 150), (2, 220), (3, 90), (4, 80), (7, 60)] {
        let ldpc = Ldpc::random(q, n, n / 2, &[2, 3, 3], random);
        let code = Code::from_parity_check(q, n, &ldpc.rows.concat()).unwrap();
        let d = Search::new(&code).distance().unwrap().upper();
        for name in [WALKS, "local windows", "random windows", "dives"] {
            let search = alone(Search::new(&code), name, random).target(d);
            assert_eq!(reached(search, 2000, q, &ldpc.rows), d, "{name}, GF({q})");
        }
    }
}

#[test]
fn the_folds_find_a_word_that_a_shift_fixes() {
    // Three circulant blocks of length 105. The first two have the same sum over each coset of the subgroup of order 7.
    let (random, size) = (&mut Random(30), 105);
    for q in [2, 3] {
        let mut first_row = random.word(q, 3 * size);
        for place in 0..15 {
            let sum = |row: &Word, block: usize| {
                (0..7).fold(0, |sum, i| add(q, sum, row[block * size + place + 15 * i]))
            };
            first_row[place] =
                add(q, first_row[place], neg(q, add(q, sum(&first_row, 0), sum(&first_row, 1))));
        }
        let shifted =
            |by: usize| Word::from_iter((0..3 * size).map(|j| first_row[j / size * size + (j + by) % size]));
        let checks = Vec::from_iter((0..size).map(shifted));
        let code = Code::from_parity_check(q, 3 * size, &checks.concat()).unwrap();
        let shift = Vec::from_iter((0..3 * size).map(|j| j / size * size + (j + 1) % size));
        let search = alone(Search::new(&code), "folds", random).automorphism(&shift).target(14);
        assert!(reached(search, 500, q, &checks) <= 14, "GF({q})");
    }
}

#[test]
fn a_long_code_is_searched_in_local_windows_alone() {
    // A chain of 60,000 checks with three columns on each, whose tableau would take far more than the memory allowed.
    let (n, random) = (120_000, &mut Random(31));
    let mut entries = Vec::new();
    for column in 0..n {
        entries.extend(random.permutation(12)[..3].iter().map(|offset| (column / 2 + offset, column, 1)));
    }
    let code = Code::from_sparse_checks(2, n, &entries).unwrap();
    let said = RefCell::new(String::new());
    let tell = |sentence: &str| said.borrow_mut().push_str(sentence);
    let search = Search::new(&code).threads(1).memory(32 << 20).target(2);
    let answer = explained(search, &tell).upper_bound(3000).unwrap();
    let mut syndrome = vec![0; n];
    entries.iter().for_each(|&(check, column, _)| syndrome[check] ^= answer.word().unwrap()[column]);
    assert_eq!((answer.upper(), weight(answer.word().unwrap()), weight(&syndrome)), (2, 2, 0));
    assert!(!said.borrow().contains("walks with"), "{}", said.borrow());
}

/// The checks of a repetition code of length `rows`, times the identity on `columns`, in a hypergraph product.
fn surface_code(rows: usize, columns: usize) -> QuantumCode {
    let n = rows * columns + (rows - 1) * (columns - 1);
    let (edge, inner) = (|i, j| i * columns + j, |i, j| rows * columns + i * (columns - 1) + j);
    let check = |qubits: Vec<usize>| Word::from_iter((0..n).map(|qubit| u8::from(qubits.contains(&qubit))));
    let (mut hx, mut hz) = (Vec::new(), Vec::new());
    for (i, j) in (0..rows).flat_map(|i| (0..columns).map(move |j| (i, j))) {
        if i + 1 < rows {
            let sides = (j.max(1) - 1..(j + 1).min(columns - 1)).map(|j| inner(i, j));
            hx.extend(check(sides.chain([edge(i, j), edge(i + 1, j)]).collect()));
        }
        if j + 1 < columns {
            let sides = (i.max(1) - 1..(i + 1).min(rows - 1)).map(|i| inner(i, j));
            hz.extend(check(sides.chain([edge(i, j), edge(i, j + 1)]).collect()));
        }
    }
    QuantumCode::css(2, n, &hx, &hz).unwrap()
}

#[test]
fn the_sectors_take_turns_however_many_rounds_there_are() {
    let random = &mut Random(32);
    for (rows, columns) in [(9, 14), (14, 9)] {
        let code = surface_code(rows, columns);
        let search = alone(Search::quantum(&code), WALKS, random);
        let answer = search.target(9).time_limit(Duration::from_secs(600)).upper_bound(u64::MAX).unwrap();
        assert_eq!((answer.upper(), answer.stopped(), answer.distance()), (9, None, None));
    }
}

#[test]
fn a_seed_fixes_the_word_of_a_sparse_code() {
    let ldpc = Ldpc::of_blocks(2, [61, 1], [3, 6], &[1], &mut Random(33));
    let code = Code::from_parity_check(2, ldpc.n, &ldpc.rows.concat()).unwrap();
    let bound = |seed| Search::new(&code).threads(1).seed(seed).upper_bound(30).unwrap();
    let (first, again) = (bound(1), bound(1));
    assert_eq!(first.word(), again.word());
    assert_eq!(first.history().unwrap().times_met_again, again.history().unwrap().times_met_again);
    assert!((2..6).any(|seed| bound(seed).word() != first.word()));
    assert!(
        reached(Search::new(&code).threads(2), 60, 2, &ldpc.rows)
            < reached(Search::new(&code), 0, 2, &ldpc.rows)
    );
}

#[test]
fn progress_tells_when_the_word_was_found_and_how_often_it_was_met_again() {
    let code = Code::random(2, 80, 40, 5).unwrap();
    let d = Search::new(&code).distance().unwrap().upper();
    let watch = |progress: &mindist::Progress| {
        let history = progress.history.unwrap();
        assert!(history.found_after <= progress.elapsed);
        if progress.upper == d && history.times_met_again >= 20 {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    };
    let answer = Search::new(&code).on_progress(watch).upper_bound(60_000).unwrap();
    assert_eq!((answer.upper(), answer.stopped()), (d, Some(mindist::Stop::Cancelled)));
    assert!(answer.history().unwrap().times_met_again >= 20 && answer.distance().is_none());
}
