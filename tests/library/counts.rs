//! Counts that are stopped and resumed, and lists whose method changes on the way.

use std::collections::BTreeSet;
use std::fs;
use std::ops::ControlFlow;
use std::time::Duration;

use mindist::internal::{Forced, explained, force, open_task};
use mindist::{Algorithm, Code, ErrorKind, QuantumCode, Search, Stop};

use crate::oracle::*;
use crate::sparse::Ldpc;

/// Counts in runs of a few milliseconds. Returns the counts, and whether some run was stopped inside a step.
fn count_in_pieces<'a>(search: impl Fn() -> Search<'a>, max_weight: Option<usize>, right: &[u64]) -> bool {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run");
    let mut was_inside_step = false;
    for piece in 0.. {
        let search = search().threads(1 + piece as usize % 3).seed(piece).checkpoint(&path);
        match search.time_limit(Duration::from_micros(3000 + 700 * piece)).count(max_weight) {
            Ok(counts) => {
                assert_eq!(counts, right);
                assert!(piece > 1, "the count was too short to be stopped");
                break;
            }
            Err(error) => {
                assert_eq!(error.kind(), ErrorKind::Stopped(Stop::TimeLimit), "{error}");
                assert!(right.starts_with(error.finished_counts().unwrap()), "{error:?}");
                was_inside_step |=
                    fs::read(&path).is_ok_and(|bytes| open_task(&bytes).is_some_and(|(_, units)| units > 0));
            }
        }
    }
    // The finished file has nothing left to do, and serves no other question.
    assert_eq!(search().checkpoint(&path).count(max_weight).unwrap(), right);
    assert!(search().checkpoint(&path).distance().unwrap_err().to_string().contains("the number of"));
    was_inside_step
}

#[test]
fn a_count_by_windows_resumes() {
    let mut was_inside_step = false;
    for (code, extra) in [
        (Code::random(2, 124, 62, 1).unwrap(), 2),
        (Code::quadratic_residue(2, 113).unwrap(), 3),
        (Code::random(3, 66, 30, 1).unwrap(), 2),
    ] {
        let classic = || Search::new(&code).symmetry(false).seed(99);
        let most = classic().distance().unwrap().upper() + extra;
        was_inside_step |=
            count_in_pieces(|| Search::new(&code), Some(most), &classic().count(Some(most)).unwrap());
    }
    let code = Code::random(2, 140, 70, 2).unwrap();
    count_in_pieces(|| Search::new(&code), None, &Search::new(&code).count(None).unwrap());
    assert!(was_inside_step);
}

#[test]
fn a_count_by_clusters_resumes() {
    let code = Ldpc::of_blocks(2, [17, 1], [3, 6], &[1], &mut Random(1)).code();
    let right = Search::new(&code).algorithm(Algorithm::Windows).count(Some(12)).unwrap();
    for no_generators in [false, true] {
        let forced = Forced { no_generators, elaborate: true, ..Forced::default() };
        assert!(count_in_pieces(
            || force(Search::new(&code), forced).algorithm(Algorithm::Clusters),
            Some(12),
            &right
        ));
    }
}

#[test]
fn a_count_by_a_sweep_resumes() {
    let code = Code::random(2, 64, 36, 1).unwrap();
    let right = Search::new(&code).algorithm(Algorithm::Windows).count(Some(11)).unwrap();
    count_in_pieces(
        || force(Search::new(&code), Forced { dual: true, ..Forced::default() }),
        Some(11),
        &right,
    );
}

#[test]
fn a_stopped_count_has_the_weights_that_it_finished() {
    let code = Code::quadratic_residue(2, 71).unwrap();
    let mut reports = 0;
    let stop_soon = |_: &mindist::Progress| {
        reports += 1;
        if reports < 6 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    let search = force(Search::new(&code), Forced { joins: true, ..Forced::default() });
    let error = search.threads(1).on_progress(stop_soon).count(Some(24)).unwrap_err();
    let finished = error.finished_counts().unwrap();
    assert!((2..25).contains(&finished.len()));
    assert_eq!(finished, Search::new(&code).count(Some(finished.len() - 1)).unwrap());
}

/// Each word comes once, and the list agrees with a count. Returns what the scheduler said.
fn check_list<'a>(search: impl Fn() -> Search<'a>, max_weight: usize) -> String {
    let said = std::cell::RefCell::new(String::new());
    let tell = |sentence: &str| said.borrow_mut().push_str(sentence);
    let mut words = BTreeSet::new();
    let add = |word: &[u8]| {
        assert!(words.insert(word.to_vec()), "{word:?} is listed twice");
        ControlFlow::Continue(())
    };
    let counts = explained(search(), &tell).for_each_word(Some(max_weight), add).unwrap();
    assert_eq!(counts.iter().sum::<u64>(), words.len() as u64);
    assert_eq!(counts, search().algorithm(Algorithm::Clusters).count(Some(max_weight)).unwrap());
    said.take()
}

#[test]
fn no_word_is_listed_twice_when_the_method_changes() {
    let bits = Word::from_iter(
        include_bytes!("../fixtures/limits/duplicates.txt")
            .iter()
            .filter(|byte| byte.is_ascii_digit())
            .map(|digit| digit - b'0'),
    );
    let code = Code::from_parity_check(2, 63, &bits).unwrap();
    assert_eq!(Search::new(&code).words(Some(8)).unwrap().len(), 639);
    let mut said = String::new();
    for (threads, max_weight) in [(1, 8), (1, 11), (2, 12), (1, 14)] {
        said += &check_list(|| Search::new(&code).threads(threads), max_weight);
    }
    // Light gauge operators make every forecast too low.
    let pairs = |step: usize, is_inner: fn(usize) -> bool| -> Word {
        (0..25)
            .filter(|&qubit| is_inner(qubit))
            .flat_map(|qubit| (0..25).map(move |j| u8::from(j == qubit || j == qubit + step)))
            .collect()
    };
    let bacon_shor =
        QuantumCode::css_subsystem(2, 25, &pairs(1, |qubit| qubit % 5 < 4), &pairs(5, |qubit| qubit < 20))
            .unwrap();
    said += &check_list(|| Search::quantum(&bacon_shor), 7);
    assert!(said.contains("interrupted"), "no step was run twice: {said}");
}

#[test]
fn no_word_is_listed_twice_when_the_words_are_too_many_to_remember() {
    // Every vector on the first 12 of 26 coordinates is a codeword.
    let rows = Word::from_iter((0..12 * 26).map(|entry| u8::from(entry / 26 == entry % 26)));
    let code = Code::from_generator(2, 26, &rows).unwrap();
    for algorithm in [Algorithm::Auto, Algorithm::Windows, Algorithm::Clusters] {
        for (threads, memory) in [(1, 64 << 10), (2, 1 << 20)] {
            check_list(|| Search::new(&code).algorithm(algorithm).threads(threads).memory(memory), 26);
        }
        let words = Search::new(&code).algorithm(algorithm).memory(1 << 20).words(Some(26)).unwrap();
        assert_eq!(words.len(), 4095);
    }
}

#[test]
fn the_lightest_words_of_many_summands_are_counted_once_each() {
    let hamming: [&[u8]; 4] =
        [&[1, 1, 0, 1, 0, 0, 0], &[0, 1, 1, 0, 1, 0, 0], &[0, 0, 1, 1, 0, 1, 0], &[0, 0, 0, 1, 1, 0, 1]];
    // Of the last eight summands, each is the image of the one before it.
    for copies in 1..=11 {
        let n = 7 * copies;
        let mut rows = vec![0; 4 * copies * n];
        for (index, row) in rows.chunks_mut(n).enumerate() {
            row[index / 4 * 7..][..7].copy_from_slice(hamming[index % 4]);
        }
        let code = Code::from_generator(2, n, &rows).unwrap();
        assert_eq!(Search::new(&code).count(None).unwrap(), [0, 0, 0, 7 * copies as u64]);
        assert_eq!(Search::new(&code).words(None).unwrap().len(), 7 * copies);
    }
}
