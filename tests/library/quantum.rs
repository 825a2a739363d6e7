//! Quantum and additive codes against brute force over all operators, and against their binary images.

use std::collections::BTreeSet;
use std::time::Duration;

use mindist::internal::{Forced, force, kernels};
use mindist::{Algorithm, Code, ErrorKind, QuantumCode, Search, Sector};

use crate::certified::Certified;
use crate::light_words::{WALKS, alone};
use crate::oracle::*;
use crate::sparse::{by_clusters, rule_sets};
use crate::trellis::by_trellis;

/// Generators (X|Z) on `n` qudits.
#[derive(Clone, Debug)]
struct Group {
    q: usize,
    n: usize,
    rows: Vec<Word>,
}

fn qudit_weight(word: &[u8]) -> usize {
    let (x, z) = word.split_at(word.len() / 2);
    x.iter().zip(z).filter(|(x, z)| **x != 0 || **z != 0).count()
}

fn times_omega(word: &[u8]) -> Word {
    let (x, z) = word.split_at(word.len() / 2);
    z.iter().copied().chain(x.iter().zip(z).map(|(x, z)| x ^ z)).collect()
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Family {
    Dense,
    /// Light generators make a degenerate code, with symbols of low rank.
    Sparse,
    Css,
    /// CSS after X and Z are exchanged on some qudits.
    Twisted,
    Gf4Linear,
    Cyclic,
}

impl Group {
    fn commutes(&self, a: &[u8], b: &[u8]) -> bool {
        dot(self.q, &a[..self.n], &b[self.n..]) == dot(self.q, &a[self.n..], &b[..self.n])
    }

    /// Draws generators, and drops those that do not commute with the others unless it is a gauge group.
    fn random(
        q: usize,
        n: usize,
        count: usize,
        family: Family,
        is_gauge: bool,
        random: &mut Random,
    ) -> Group {
        let mut group = Group { q, n, rows: Vec::new() };
        for _ in 0..3000 {
            let mut row = random.word(q, 2 * n);
            match family {
                Family::Sparse => row.iter_mut().for_each(|entry| *entry *= u8::from(random.below(n) < 2)),
                Family::Css | Family::Twisted => row[random.below(2) * n..][..n].fill(0),
                _ => {}
            }
            let shifted = |by: usize| (0..2 * n).map(|i| row[i / n * n + (i + by) % n]).collect();
            let rows: Vec<Word> = match family {
                Family::Gf4Linear => vec![times_omega(&row), row],
                Family::Cyclic => (0..n).map(shifted).collect(),
                _ => vec![row],
            };
            let commutes = |a: &Word| group.rows.iter().chain(&rows).all(|b| group.commutes(a, b));
            if group.rows.len() < count && (is_gauge || rows.iter().all(commutes)) {
                group.rows.extend(rows);
            }
        }
        for qudit in (0..n).filter(|_| family == Family::Twisted && random.below(2) == 0) {
            for row in &mut group.rows {
                row.swap(qudit, n + qudit);
                row[qudit] = neg(q, row[qudit]);
            }
        }
        group
    }

    /// The number of logical qudits, and the operators that count.
    fn logicals(&self) -> (usize, Vec<Word>) {
        let Group { q, n, .. } = *self;
        let group = Sample { q, n: 2 * n, rows: self.rows.clone() }.words();
        let centre: Vec<Word> =
            group.iter().filter(|a| self.rows.iter().all(|b| self.commutes(a, b))).cloned().collect();
        let generators = Code::from_generator(q, 2 * n, &centre.concat()).unwrap().generator_matrix();
        let units = (0..2 * n).map(|i| (0..2 * n).map(|j| u8::from(i == j)).collect()).collect();
        let mut words = Sample { q, n: 2 * n, rows: units }.words();
        words.retain(|a| generators.chunks(2 * n).all(|b| self.commutes(a, b)));
        let k = (words.len() / group.len()).ilog(q * q) as usize;
        words.retain(|word| group.binary_search(word).is_err());
        (k, if k == 0 { centre[1..].to_vec() } else { words })
    }

    fn code(&self, is_gauge: bool) -> QuantumCode {
        let make = if is_gauge { QuantumCode::subsystem } else { QuantumCode::stabilizer };
        make(self.q, self.n, &self.rows.concat()).unwrap()
    }

    fn css_code(&self, is_gauge: bool) -> QuantumCode {
        let half =
            |start: usize| self.rows.iter().flat_map(|row| row[start..][..self.n].to_vec()).collect::<Word>();
        let make = if is_gauge { QuantumCode::css_subsystem } else { QuantumCode::css };
        make(self.q, self.n, &half(0), &half(self.n)).unwrap()
    }
}

fn any_plan<'a>(code: &'a QuantumCode, n: usize, random: &mut Random) -> Search<'a> {
    if random.below(3) == 0 {
        return by_clusters(Search::quantum(code), random.pick(&rule_sets()), random);
    }
    let windows = 1 + random.below(3);
    let cover = Some((windows, random.below(windows * n + 1)));
    let forced = match random.below(5) {
        0 => Forced::default(),
        1 => Forced { sweep: true, ..Forced::default() },
        choice => Forced { cover, joins: choice > 2, no_probes: true, ..Forced::default() },
    };
    force(Search::quantum(code), forced)
        .algorithm(random.pick(&[Algorithm::Auto, Algorithm::Auto, Algorithm::Auto, Algorithm::Bz]))
        .kernel(random.pick(&kernels()))
        .seed(random.below(1000) as u64)
        .threads(1)
}

/// Puts every question to `code`, whose words that count are `words`.
fn check_questions(code: &QuantumCode, n: usize, k: usize, words: &[Word], random: &mut Random) {
    let weigh = |word: &[u8]| if word.len() == n { weight(word) } else { qudit_weight(word) };
    let d = words.iter().map(|word| weigh(word)).min().unwrap_or(n);
    let answer = any_plan(code, n, random).certified_distance();
    assert_eq!((answer.distance(), answer.dimension()), (Some(d), Some(k)), "{code:?}");
    assert_eq!(answer.word().is_some(), !words.is_empty());
    assert!(answer.word().is_none_or(|word| weigh(word) == d && words.iter().any(|other| other == word)));
    check_proofs(&answer);
    for bound in [d, d + 1] {
        assert_eq!(any_plan(code, n, random).certified_at_least(bound).is_at_least(bound), Some(bound <= d));
    }
    if n <= 7 && words.len() < 5000 {
        let mut trellis = by_trellis(Search::quantum(code), random);
        let answer = trellis.certified_distance();
        assert!(
            answer.distance() == Some(d) && answer.word().is_none_or(|word| words.contains(&word.to_vec()))
        );
        assert_eq!(trellis.count(Some(n)).unwrap().iter().sum::<u64>(), words.len() as u64, "{code:?}");
    }
    assert!(Search::quantum(code).upper_bound(1).unwrap().upper() >= d);
    let walked = alone(Search::quantum(code), WALKS, random).target(d).upper_bound(500).unwrap();
    assert!(
        walked.upper() == d && walked.word().is_none_or(|word| words.contains(&word.to_vec())),
        "{code:?}"
    );
    assert!(Search::quantum(code).estimate().unwrap().bounds.lower() <= d);
    for max_weight in [None, Some(random.below(n + 1))] {
        let light: Vec<Word> =
            words.iter().filter(|word| weigh(word) <= max_weight.unwrap_or(d)).cloned().collect();
        assert!(any_plan(code, n, random).words(max_weight).unwrap() == light, "{max_weight:?} {code:?}");
        let counts = any_plan(code, n, random).count(max_weight).unwrap();
        assert_eq!(counts.iter().sum::<u64>(), light.len() as u64, "{code:?}");
    }
}

/// Puts the questions about classes to `code`, whose logical operators are `words`.
fn check_classes(code: &QuantumCode, group: &Group, words: &[Word], random: &mut Random) {
    let Group { q, n, .. } = *group;
    let rank = |more: &[Word]| {
        Code::from_generator(q, 2 * n, &[&group.rows, more].concat().concat()).unwrap().dimension()
    };
    let trivial = BTreeSet::from_iter(Sample { q, n: 2 * n, rows: group.rows.clone() }.words());
    let sum = |a: &Word, b: &Word| Word::from_iter(a.iter().zip(b).map(|(&a, &b)| add(q, a, b)));
    let class_of = |word: &Word| BTreeSet::from_iter(trivial.iter().map(|other| sum(word, other)));

    let class = class_of(&words[random.below(words.len())]);
    let given = words.iter().rfind(|word| class.contains(*word)).unwrap();
    let answer = any_plan(code, n, random).certified_equivalent_to(given);
    assert_eq!(answer.distance(), class.iter().map(|word| qudit_weight(word)).min(), "{group:?} {given:?}");
    assert!(class.contains(answer.word().unwrap()) && qudit_weight(answer.word().unwrap()) == answer.upper());

    let mut by_weight = words.to_vec();
    by_weight.sort_by_key(|word| qudit_weight(word));
    let (mut greedy, mut span) = (Vec::new(), trivial.clone());
    for word in &by_weight {
        if !span.contains(word) {
            greedy.push(word.clone());
            span = BTreeSet::from_iter(
                Sample { q, n: 2 * n, rows: [&group.rows[..], &greedy].concat() }.words(),
            );
        }
    }
    let basis = any_plan(code, n, random).logical_basis().unwrap();
    let basis = Vec::from_iter(basis.iter().map(|answer| answer.word().unwrap().to_vec()));
    let weights = |words: &[Word]| Vec::from_iter(words.iter().map(|word| qudit_weight(word)));
    assert_eq!((weights(&basis), rank(&basis)), (weights(&greedy), rank(&greedy)), "{group:?}");
    assert!(basis.iter().all(|word| words.contains(word)));

    let most = qudit_weight(&by_weight[0]) + random.below(2);
    let light = BTreeSet::from_iter(by_weight.into_iter().filter(|word| qudit_weight(word) <= most));
    let counts = any_plan(code, n, random).count_by_class(Some(most)).unwrap();
    assert_eq!(counts.iter().map(|class| class.count).sum::<u64>(), light.len() as u64);
    for class in counts.iter().take(8) {
        let members = class_of(&class.word);
        let members = members.intersection(&light).filter(|word| qudit_weight(word) == class.weight);
        assert_eq!((members.clone().count() as u64, members.max()), (class.count, Some(&class.word)));
    }
}

#[test]
fn the_questions_about_classes_agree_with_brute_force() {
    let (random, mut checked) = (&mut Random(4), 0);
    for round in 0..150 {
        let (q, n) = [(2, 5), (2, 6), (2, 6), (3, 4), (4, 3), (5, 3)][round % 6];
        let families = [Family::Css, Family::Dense, Family::Sparse, Family::Twisted, Family::Gf4Linear];
        let (family, is_gauge) = (random.pick(&families[..if q == 2 { 5 } else { 4 }]), random.below(4) == 0);
        let group = Group::random(q, n, n - 1 - random.below(2), family, is_gauge, random);
        let (1.., mut words) = group.logicals() else { continue };
        check_classes(&group.code(is_gauge), &group, &words, random);
        if family == Family::Css {
            words.retain(|word| weight(&word[..n]) == 0 || weight(&word[n..]) == 0);
            check_classes(&group.css_code(is_gauge), &group, &words, random);
            words.retain(|word| weight(&word[..n]) == 0);
            check_classes(&group.css_code(is_gauge).sector(Sector::Z).unwrap(), &group, &words, random);
        }
        checked += 1;
    }
    assert!(checked > 100);
}

const SIZES: [(usize, usize); 9] = [(2, 7), (2, 6), (2, 7), (3, 4), (4, 3), (5, 3), (8, 2), (9, 2), (16, 2)];

#[test]
fn stabilizer_and_subsystem_codes_agree_with_brute_force() {
    let mut random = Random(1);
    let mut dimensions = BTreeSet::new();
    for round in 0..270 {
        let (q, longest) = SIZES[round % SIZES.len()];
        let n = if q == 16 && round > 30 { 1 } else { longest - random.below(2) };
        let families =
            [Family::Dense, Family::Sparse, Family::Css, Family::Twisted, Family::Cyclic, Family::Gf4Linear];
        let family = random.pick(&families[..if q == 2 { 6 } else { 5 }]);
        let is_gauge = random.below(3) == 0;
        let count = (n + 2).saturating_sub(random.below(5));
        let group = Group::random(q, n, count, family, is_gauge, &mut random);
        let (k, words) = group.logicals();
        dimensions.insert(k.min(2));
        check_questions(&group.code(is_gauge), n, k, &words, &mut random);
    }
    assert_eq!(dimensions.len(), 3);
}

#[test]
fn css_codes_and_their_sectors_agree_with_brute_force() {
    let mut random = Random(2);
    for round in 0..120 {
        let (q, n) = if round % 20 == 0 { (27, 1) } else { SIZES[round % 8] };
        let is_gauge = random.below(3) == 0;
        let group = Group::random(q, n, n + 1 - random.below(3), Family::Css, is_gauge, &mut random);
        let (k, mut words) = group.logicals();
        words.retain(|word| weight(&word[..n]) == 0 || weight(&word[n..]) == 0);
        let code = group.css_code(is_gauge);
        check_questions(&code, n, k, &words, &mut random);
        for (sector, start) in [(Sector::X, 0), (Sector::Z, n)] {
            let own: Vec<Word> =
                words.iter().filter(|word| weight(&word[start..][..n]) > 0).cloned().collect();
            check_questions(&code.sector(sector).unwrap(), n, k, &own, &mut random);
        }
    }
}

#[test]
fn additive_codes_agree_with_brute_force() {
    let mut random = Random(3);
    for _ in 0..100 {
        let n = 1 + random.below(14);
        let family = random.pick(&[Family::Dense, Family::Sparse, Family::Gf4Linear]);
        let group = Group::random(2, n, random.below(11), family, random.below(4) > 0, &mut random);
        let compact = |word: &Word| (0..n).map(|i| word[i] + 2 * word[n + i]).collect::<Word>();
        let mut words: Vec<Word> =
            Sample { q: 2, n: 2 * n, rows: group.rows.clone() }.words().iter().map(compact).collect();
        words.sort();
        let code = QuantumCode::additive(n, &group.rows.iter().flat_map(compact).collect::<Word>()).unwrap();
        check_questions(&code, n, words.len().ilog2() as usize, &words[1..], &mut random);
    }
}

/// The q + 1 points of the projective line, as forms on (x, z). A nonzero symbol is nonzero under q of them.
fn image(q: usize, word: &[u8]) -> Word {
    let (x, z) = word.split_at(word.len() / 2);
    let lines =
        (0..q).flat_map(|slope| x.iter().zip(z).map(move |(&x, &z)| add(q, x, mul(q, slope as u8, z))));
    lines.chain(z.iter().copied()).collect()
}

/// These sizes have joins on several windows. A hole in those would hardly change a distance, but does change a count.
#[test]
fn middling_codes_have_the_light_words_of_their_linear_images() {
    let mut random = Random(4);
    for (q, n, k) in [
        (2, 30, 0),
        (2, 27, 3),
        (2, 25, 6),
        (2, 31, 1),
        (3, 13, 1),
        (3, 14, 0),
        (4, 9, 1),
        (7, 7, 1),
        (16, 5, 1),
    ] {
        let minus =
            |entry: u8| (0..q).map(|minus| minus as u8).find(|&minus| add(q, minus, entry) == 0).unwrap();
        let commutant = |rows: &[Word]| {
            let twisted =
                rows.iter().flat_map(|row| row[n..].iter().map(|&z| minus(z)).chain(row[..n].to_vec()));
            Code::from_parity_check(q, 2 * n, &twisted.collect::<Word>()).unwrap()
        };
        let mut group = Group { q, n, rows: Vec::new() };
        while group.rows.len() < n - k {
            let combine = |sum: Word, row: &[u8]| {
                let factor = random.below(q) as u8;
                sum.iter().zip(row).map(|(&sum, &entry)| add(q, sum, mul(q, factor, entry))).collect()
            };
            group
                .rows
                .push(commutant(&group.rows).generator_matrix().chunks(2 * n).fold(vec![0; 2 * n], combine));
        }
        let counts_of = |rows: &[u8], limit: usize| {
            let rows: Word = rows.chunks(2 * n).flat_map(|row| image(q, row)).collect();
            let code = Code::from_generator(q, (q + 1) * n, &rows).unwrap();
            Search::new(&code).count(Some(q * limit)).unwrap().into_iter().step_by(q).collect::<Vec<u64>>()
        };
        let code = group.code(false);
        let answer = Search::quantum(&code).certified_distance();
        let limit = answer.distance().unwrap() + usize::from(q == 2);
        let all = counts_of(&commutant(&group.rows).generator_matrix(), limit);
        let trivial = if answer.dimension() == Some(0) {
            vec![0; limit + 1]
        } else {
            counts_of(&group.rows.concat(), limit)
        };
        let expected: Vec<u64> = all.iter().zip(trivial).map(|(all, trivial)| all - trivial).collect();
        assert_eq!(expected.iter().position(|&count| count > 0), answer.distance(), "[[{n},{k}]]_{q}");
        for joins in [false, true] {
            let mut search = force(Search::quantum(&code), Forced { joins, ..Forced::default() });
            assert_eq!(search.count(Some(limit)).unwrap(), expected, "[[{n},{k}]]_{q}");
        }
    }
}

/// The toric code on an `a` × `b` torus: the checks of its vertices, and of its faces.
fn toric(a: usize, b: usize) -> [Word; 2] {
    let edge = |direction: usize, i: usize, j: usize| direction * a * b + i % a * b + j % b;
    let checks = |edges: &dyn Fn(usize, usize) -> [usize; 4]| {
        let row = |cell: usize| (0..2 * a * b).map(move |e| u8::from(edges(cell / b, cell % b).contains(&e)));
        (0..a * b).flat_map(row).collect()
    };
    [
        checks(&|i, j| [edge(0, i, j), edge(0, i + a - 1, j), edge(1, i, j), edge(1, i, j + b - 1)]),
        checks(&|i, j| [edge(0, i, j), edge(0, i, j + 1), edge(1, i, j), edge(1, i + 1, j)]),
    ]
}

#[test]
fn light_stabilizers_do_not_pass_for_logical_operators() {
    let [hx, hz] = toric(7, 8);
    let code = QuantumCode::css(2, 112, &hx, &hz).unwrap();
    // The shortest loops go straight round the torus, in either lattice.
    assert_eq!(Search::quantum(&code).count(None).unwrap(), [0, 0, 0, 0, 0, 0, 0, 16]);
    for is_symmetric in [true, false] {
        let answer = Search::quantum(&code).symmetry(is_symmetric).certified_distance();
        assert_eq!((answer.distance(), answer.dimension(), answer.proofs().len()), (Some(7), Some(2), 2));
        assert_eq!(answer.proofs()[1].to_string().contains("summand before it"), is_symmetric);
    }
}

#[test]
fn an_automorphism_must_preserve_the_trivial_words_too() {
    // Without Z checks the X sector is the whole space, which every permutation preserves.
    let code = QuantumCode::css(2, 3, &[1, 0, 0], &[]).unwrap().sector(Sector::X).unwrap();
    let ask = |images: &[usize]| Search::quantum(&code).automorphism(images).distance();
    assert_eq!(ask(&[0, 2, 1]).unwrap().distance(), Some(1));
    assert_eq!(ask(&[1, 0, 2]).unwrap_err().kind(), ErrorKind::NotAnAutomorphism);

    // The Z sector is a cyclic code, and its trivial words are not.
    let hx = Code::quadratic_residue(2, 23).unwrap().dual().unwrap().generator_matrix();
    let golay = Sample::of(&Code::quadratic_residue(2, 23).unwrap());
    let mut random = Random(5);
    for _ in 0..10 {
        let mut trivial = golay.clone();
        trivial.rows.remove(random.below(12));
        let code = QuantumCode::css(2, 23, &hx, &trivial.rows.concat()).unwrap().sector(Sector::Z).unwrap();
        let light = |sample: &Sample| distribution(&sample.words())[7];
        let mut search = force(Search::quantum(&code), Forced { joins: true, ..Forced::default() });
        assert_eq!(search.count(Some(7)).unwrap()[7], light(&golay) - light(&trivial));
    }
}

#[test]
fn a_quantum_search_resumes_in_both_sectors_and_on_pairs() {
    let folder = tempfile::tempdir().unwrap();
    let mut random = Random(6);
    let hx = Code::random(2, 120, 56, 1).unwrap();
    let hz = hx.dual().unwrap().generator_matrix();
    let css = QuantumCode::css(2, 120, &hx.generator_matrix(), &hz[..120 * 58]).unwrap();
    let additive = QuantumCode::additive(56, &random.word(4, 56 * 57)).unwrap();
    for (name, code) in [("css", &css), ("additive", &additive)] {
        let path = folder.path().join(name);
        let piece = |piece: u64| {
            let search =
                force(Search::quantum(code), Forced { no_probes: true, ..Forced::default() }).seed(piece);
            search
                .checkpoint(&path)
                .time_limit(Duration::from_micros(4000 + 500 * piece))
                .certified_distance()
        };
        let resumed = (0..).map(piece).find(|answer| answer.stopped().is_none()).unwrap();
        assert_eq!(resumed.distance(), Search::quantum(code).certified_distance().distance());
    }
    let sector = css.sector(Sector::X).unwrap();
    let error = Search::quantum(&sector).checkpoint(folder.path().join("css")).distance().unwrap_err();
    assert!(error.to_string().contains("another code"), "{error}");
}

#[test]
fn bad_quantum_input_is_refused_with_its_cause() {
    let cause = |result: Result<QuantumCode, mindist::Error>| result.unwrap_err().to_string();
    assert_eq!(
        cause(QuantumCode::stabilizer(2, 2, &[1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 1])),
        "rows 2 and 3 do not commute"
    );
    assert_eq!(
        cause(QuantumCode::css(3, 2, &[1, 1], &[1, 2, 1, 1])),
        "row 1 of Hx and row 2 of Hz do not commute"
    );
    assert!(cause(QuantumCode::css(2, 2, &[1, 1], &[1, 1, 1])).starts_with("Hz: "));
    assert!(cause(QuantumCode::stabilizer(17, 1, &[1, 0])).contains("GF(16)"));
    let code = QuantumCode::stabilizer(2, 1, &[1, 1]).unwrap();
    assert!(cause(code.sector(Sector::X)).contains("CSS"));
    assert!(
        Search::quantum(&code).coset_leader_weights().is_err()
            && Search::quantum(&code).distance_to(&[0]).is_err()
    );
    assert!(Search::quantum(&code).algorithm(Algorithm::Saved).distance().is_err());
}
