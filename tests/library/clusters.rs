//! The cluster search, with each rule alone and all together, against brute force and against the windows.

use std::fs;
use std::time::Duration;

use mindist::internal::{Forced, Rules, force, open_task};
use mindist::{Algorithm, Code, Search, Sector};

use crate::certified::Certified;
use crate::oracle::*;
use crate::sparse::*;

/// Without prices, a heavier word would take too long.
fn affordable_rule_sets(q: usize, d: usize) -> Vec<Rules> {
    let is_light = (5.0 * (q - 1) as f64).powi(d as i32) < 2e4;
    rule_sets().into_iter().filter(|without| is_light || without.0 & Rules::PRICES.0 == 0).collect()
}

/// The limit is as tight as it can be when a word of weight `d` must be found for `at_least(d + 1)`.
fn check_distance<'a>(
    new: impl Fn(&mut Random) -> Search<'a>,
    q: usize,
    d: usize,
    context: &dyn std::fmt::Debug,
    random: &mut Random,
) {
    for without in affordable_rule_sets(q, d) {
        let mut search = by_clusters(new(random), without, random);
        if random.below(3) == 0 {
            assert_eq!(search.certified_distance().distance(), Some(d), "{without:?} {context:?}");
        } else {
            assert_eq!(search.certified_at_least(d + 1).upper(), d, "{without:?} {context:?}");
        }
    }
}

fn by_windows(search: Search) -> Search {
    search.algorithm(Algorithm::Windows).symmetry(false).threads(1)
}

#[test]
fn small_codes_agree_with_brute_force() {
    let mut random = Random(1);
    for round in 0..160 {
        let q = [2, 2, 2, 2, 3, 4, 5, 9][round % 8];
        let size = 2 + random.below(if q == 2 { 5 } else { 2 });
        let checks = if round % 3 == 0 {
            Ldpc::of_blocks(q, [size, 1], [2, 3], &[0, 1, 1, 2], &mut random).shuffled(&mut random)
        } else {
            Ldpc::random(q, 3 * size, 2 * size, &[0, 1, 2, 2, 3, 3, 3, 3, 4], &mut random)
        };
        let code = checks.code();
        if (q as f64).powi(code.dimension() as i32) > 7000.0 {
            continue;
        }
        let words = Sample::of(&code).words();
        assert!(words.iter().all(|word| checks.holds(word)));
        for without in rule_sets() {
            let mut search = by_clusters(checks.tell(Search::new(&code), &mut random), without, &mut random);
            check_answer(&search.certified_distance(), &words, (&checks, without));
            let max_weight = random.pick(&[None, Some(distance(&words) + 2)]).filter(|_| q < 5);
            let is_light = |word: &&Word| weight(word) <= max_weight.unwrap_or(distance(&words));
            let light: Vec<Word> = words[1..].iter().filter(is_light).cloned().collect();
            assert!(search.words(max_weight).unwrap() == light, "{without:?} {max_weight:?} {checks:?}");
            assert_eq!(search.count(max_weight).unwrap().iter().sum::<u64>(), light.len() as u64);
        }
    }
}

#[test]
fn ldpc_codes_agree_with_the_windows() {
    let mut random = Random(2);
    for round in 0..180 {
        let q = [2, 2, 2, 2, 3, 4][round % 6];
        let size = if q == 2 { 8 + random.below(10) } else { 5 + random.below(4) };
        let checks = match random.below(4) {
            0 => Ldpc::random(q, 5 * size, 3 * size, &[2, 3, 3, 3, 3, 3, 4, 5], &mut random),
            1 => Ldpc::of_blocks(q, [size, 1], [3, 5], &[1], &mut random),
            2 => Ldpc::of_blocks(q, [size / 2, 2], [4, 6], &[0, 1, 1, 1, 1], &mut random),
            _ => Ldpc::of_blocks(q, [size / 2, 3], [1, 2], &[3], &mut random),
        };
        let checks = checks.shuffled(&mut random);
        let code = checks.code();
        let counts = by_windows(Search::new(&code)).count(None).unwrap();
        if ((q - 1) as f64).powi(counts.len() as i32) > 1e5 {
            continue;
        }
        let new = |random: &mut Random| checks.tell(Search::new(&code), random);
        check_distance(new, q, counts.len() - 1, &checks, &mut random);
        assert_eq!(by_clusters(new(&mut random), Rules(0), &mut random).count(None).unwrap(), counts);
    }
}

/// A rule that cuts too much may well leave one of many lightest words, but not the only one.
#[test]
fn a_lone_planted_word_is_found() {
    let mut random = Random(3);
    let mut lone = 0;
    for round in 0..80 {
        let (q, n, planted) = if round % 8 == 0 { (3, 60, 4) } else { (2, 120, 5 + round % 5) };
        let mut checks = Ldpc::random(q, n, 2 * n / 3, &[3, 3, 4, 4, 4, 4], &mut random);
        checks.plant(planted, &mut random);
        let checks = checks.shuffled(&mut random);
        let code = checks.code();
        let counts = by_windows(Search::new(&code)).count(None).unwrap();
        lone += usize::from(counts.get(planted) == Some(&(q as u64 - 1)));
        check_distance(|_| Search::new(&code), q, counts.len() - 1, &checks, &mut random);
    }
    assert!(lone > 40, "{lone}");
}

/// The columns in fewest checks are the last roots, and many roots share a unit.
#[test]
fn a_word_in_the_last_unit_is_found() {
    let mut random = Random(10);
    for n in 500..510 {
        let mut checks = Ldpc::random(2, n, 300, &[4], &mut random);
        checks.rows.iter_mut().enumerate().for_each(|(index, row)| row[..2].fill(u8::from(index == 0)));
        let code = checks.code();
        let forced = Forced { no_probes: true, no_generators: true, elaborate: true, ..Forced::default() };
        let search = || force(Search::new(&code), forced).algorithm(Algorithm::Clusters);
        assert_eq!(search().certified_at_least(3).upper(), 2);
        assert_eq!(search().count(Some(2)).unwrap()[2], 1);
    }
}

/// A code with a logical qudit, and its distance, which is not below `least`.
fn draw_css(least: usize, random: &mut Random, make: impl Fn(&mut Random) -> Css) -> (Css, usize) {
    loop {
        let css = make(random);
        let answer = by_windows(Search::quantum(&css.code())).certified_distance();
        if answer.dimension() > Some(0) && answer.upper() >= least {
            return (css, answer.upper());
        }
    }
}

#[test]
fn css_codes_agree_with_the_windows() {
    let mut random = Random(4);
    for round in 0..96 {
        let q = if round % 8 == 7 { 3 } else { 2 };
        let (css, d) = draw_css(if q == 2 { 4 } else { 3 }, &mut random, |random| {
            let torus = [3 + random.below(if q == 2 { 7 } else { 2 }), random.pick(&[2, 3, 3, 5])];
            match round % 4 {
                0 => {
                    let [a, b] = [(); 2].map(|()| Ldpc::random(q, 7, 5, &[2, 2, 3], random));
                    Css::product(&a, &b)
                }
                1 => Css::bicycle(q, torus, &[2, 4], random),
                _ => Css::bicycle(q, torus, &[3], random),
            }
        });
        let css = css.shuffled(&mut random);
        let code = css.code();
        check_distance(|random| css.0[0].tell(Search::quantum(&code), random), q, d, &css, &mut random);
        let sector = code.sector(random.pick(&[Sector::X, Sector::Z])).unwrap();
        let words = by_windows(Search::quantum(&sector)).words(None).unwrap();
        let mut search =
            by_clusters(css.0[0].tell(Search::quantum(&sector), &mut random), Rules(0), &mut random);
        assert!(search.words(None).unwrap() == words, "{css:?}");
        assert!(words.binary_search(&search.certified_distance().word().unwrap().to_vec()).is_ok());
    }
}

#[test]
fn stabilizer_codes_agree_with_the_css_codes_that_they_are_turned_from() {
    let mut random = Random(5);
    for round in 0..40 {
        let (q, least) = if round % 10 == 9 { (3, 2) } else { (2, 4) };
        let (css, d) = draw_css(least, &mut random, |random| {
            let torus = [if q == 2 { 3 + random.below(5) } else { 2 }, 3];
            Css::bicycle(q, torus, &[2, 3, 3, 4], random)
        });
        let is_symmetric = round % 2 == 0;
        let code = css.turned(|qudit| if is_symmetric { 2 * qudit < css.0[0].n } else { qudit % 3 > 0 });
        let new = |random: &mut Random| match Search::quantum(&code) {
            search if is_symmetric => css.0[0].tell(search, random),
            search => search,
        };
        check_distance(new, q * q / 2 + 1, d, &css, &mut random);
        let counts = by_windows(Search::quantum(&code)).count(None).unwrap();
        assert_eq!(by_clusters(new(&mut random), Rules(0), &mut random).count(None).unwrap(), counts);
    }
}

/// Graphs with loops, bridges and half edges, and their products, which are surface codes.
#[test]
fn shortest_cycles_agree_with_the_windows() {
    let mut random = Random(6);
    let mut by_cycles = 0;
    for round in 0..150 {
        let q = [2, 2, 3, 4, 5][round % 5];
        let forced = Forced { no_generators: round % 2 == 0, no_probes: true, ..Forced::default() };
        let mut check = |search: Search, oracle: Search| {
            let answer = force(search, forced).algorithm(Algorithm::Clusters).certified_distance();
            assert_eq!(answer.distance(), by_windows(oracle).certified_distance().distance(), "{round}");
            by_cycles += usize::from(
                answer.proofs().iter().any(|proof| proof.to_string().contains("shortest cycles")),
            );
        };
        let vertices = 3 + random.below(30);
        let code =
            Ldpc::random(q, vertices + random.below(6), vertices, &[1, 2, 2, 2, 2, 2, 2], &mut random).code();
        check(Search::new(&code), Search::new(&code));
        let torus = [2 + random.below(5), 2 + random.below(3)];
        let code = Css::bicycle(q, torus, &[2], &mut random).shuffled(&mut random).code();
        check(Search::quantum(&code), Search::quantum(&code));
    }
    assert!(by_cycles > 100, "{by_cycles}");
}

/// The [[288,12,18]] code of Bravyi et al.
fn bicycle_288() -> Css {
    let at = |place: usize, [x, y]: [usize; 2]| (place / 12 + x) % 12 * 12 + (place + y) % 12;
    let mut halves =
        [(); 2].map(|()| Ldpc { q: 2, n: 288, rows: vec![vec![0; 288]; 144], symmetries: Vec::new() });
    for (block, terms) in [[[3, 0], [0, 2], [0, 7]], [[0, 3], [1, 0], [2, 0]]].into_iter().enumerate() {
        for (place, term) in (0..144).flat_map(|place| terms.map(|term| (place, term))) {
            halves[0].rows[place][block * 144 + at(place, term)] = 1;
            halves[1].rows[at(place, term)][(1 - block) * 144 + place] = 1;
        }
    }
    Css(halves)
}

#[test]
fn symmetry_is_found_in_any_order_and_one_sector_serves_both() {
    let mut random = Random(7);
    let mut css = bicycle_288().shuffled(&mut random);
    for is_redundant in [true, false] {
        let code = css.code();
        // In batches the search is too short to repay a look for the missing row.
        let without = if is_redundant { Rules(0) } else { Rules::BATCHES };
        let answer =
            force(Search::quantum(&code), Forced { without, ..Forced::default() }).certified_distance();
        let [first, second] = [0, 1].map(|sector| answer.proofs()[sector].to_string());
        assert_eq!(answer.distance(), Some(18));
        assert!((1..=6).any(|roots| first.contains(&format!("from {roots} root"))), "{first}");
        assert!(!is_redundant || second.contains("as the summand before it"), "{second}");
        // The graph of the remaining rows has no symmetry, though the code keeps it.
        css.0.iter_mut().for_each(|half| drop(half.rows.pop()));
    }
}

#[test]
fn sparse_checks_are_found_behind_a_dense_basis() {
    let mut random = Random(8);
    let checks = Ldpc::of_blocks(2, [100, 1], [3, 6], &[1], &mut random).shuffled(&mut random);
    let d = Search::new(&checks.code()).certified_distance().distance();
    let dense = Code::from_generator(2, checks.n, &checks.code().generator_matrix()).unwrap();
    let answer = Search::new(&dense).symmetry(false).certified_distance();
    assert!(answer.distance() == d && checks.holds(answer.word().unwrap()));
    assert!(answer.proofs()[0].to_string().contains("clusters"), "{}", answer.proofs()[0]);
}

#[test]
fn a_search_resumed_many_times_finds_its_only_lightest_word() {
    let (folder, mut random) = (tempfile::tempdir().unwrap(), Random(9));
    let mut open_steps = 0;
    for round in 0..6 {
        let mut checks = Ldpc::random(2, 400, 240, &[4], &mut random);
        checks.plant(14, &mut random);
        let code = checks.shuffled(&mut random).code();
        let d = Search::new(&code).certified_distance().distance();
        let path = folder.path().join(round.to_string());
        let mut lower = 0;
        for piece in 0.. {
            let without = random.pick(&[Rules(0), Rules::BATCHES]);
            let forced = Forced {
                no_probes: true,
                no_generators: round % 2 == 0,
                elaborate: true,
                without,
                ..Forced::default()
            };
            let search = force(Search::new(&code), forced).algorithm(Algorithm::Clusters).seed(piece);
            let mut search = search.checkpoint(&path).time_limit(Duration::from_micros(4000 + 500 * piece));
            let answer = search.certified_distance();
            if answer.stopped().is_none() {
                assert_eq!(answer.distance(), d);
                break;
            }
            if !answer.proofs().is_empty() {
                assert!(
                    std::mem::replace(&mut lower, answer.lower()) <= answer.lower(),
                    "no finished work is lost"
                );
                open_steps += usize::from(
                    open_task(&fs::read(&path).unwrap()).is_some_and(|(_, finished)| finished > 0),
                );
            }
        }
    }
    assert!(open_steps > 0);
}

/// The file was stopped in the middle of a search. It must open in every release.
#[test]
fn a_stored_tree_resumes() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run");
    let stored = include_bytes!("../fixtures/version-2-clusters.checkpoint");
    assert_eq!(open_task(stored), Some(("clusters up to weight 16: 55 nodes".into(), 5)));
    let code = bicycle_288().code();
    for algorithm in [Algorithm::Auto, Algorithm::Windows] {
        fs::write(&path, stored).unwrap();
        let answer = Search::quantum(&code).algorithm(algorithm).checkpoint(&path).certified_distance();
        assert_eq!(answer.distance(), Some(18));
        assert!(answer.proofs()[0].to_string().contains("up to weight 16"), "{}", answer.proofs()[0]);
    }
}
