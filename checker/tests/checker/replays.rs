//! Each replay against brute force: it accepts the distance, and refuses one more.

use std::time::Duration;

use mindist_check::{Refusal, Settings, check};
use serde_json::{Value, json};

use crate::oracle::*;

fn cases(seed: u64) -> impl Iterator<Item = (Case, Random)> {
    (0..400).map(move |index| {
        let mut random = Random(1000 * seed + index);
        (if index % 8 == 0 { Case::quantum(&mut random) } else { Case::linear(&mut random) }, random)
    })
}

/// Disjoint windows that cover all symbols, with the least levels that rule out the limit.
fn disjoint_windows(order: &[usize], count: usize, limit: usize) -> Value {
    let window = |i: usize| {
        let symbols = &order[i * order.len() / count..(i + 1) * order.len() / count];
        json!({"symbols": symbols, "level": ((limit + 1 + i) / count).saturating_sub(1)})
    };
    json!({"windows": {"automorphisms": [], "windows": Vec::from_iter((0..count).map(window)), "moments": false}})
}

fn clusters(automorphisms: &Value, checks: &[Vector], trivial: &[Vector]) -> Value {
    json!({"clusters": {"automorphisms": automorphisms, "checks": rows(checks), "trivial": rows(trivial)}})
}

fn sparse_trellis(order: Vector, first_weight: usize) -> Value {
    json!({"sparse-trellis": {"order": order, "first_weight": first_weight}})
}

#[test]
fn windows_agree_with_brute_force() {
    for (case, mut random) in cases(1) {
        case.is_settled_by(|limit| disjoint_windows(&random.permutation(case.n), 1 + random.below(3), limit));
        // All symbols of this window have the load (period − 1) / period.
        let symbols = Vec::from_iter((0..case.n).filter(|symbol| symbol % case.period > 0));
        let step = |level: usize| {
            let windows = json!([{"symbols": symbols, "level": level}]);
            json!({"windows": {"automorphisms": case.automorphisms, "windows": windows, "moments": false}})
        };
        let level = |limit: usize| limit * (case.period - 1) / case.period;
        case.is_settled_by(|limit| step(level(limit)));
        if let Some(lower) = level(case.distance - 1).checked_sub(1) {
            refuses(&case.problem, case.distance, &step(lower), "the levels");
        }
    }
}

/// These codes are long enough for slices, threads, several words of the filter, and rank tests. The planted word
/// is far lighter than the others.
#[test]
fn windows_find_a_planted_word() {
    let shapes = [
        (2, 120, 72, 8, 1),
        (2, 60, 20, 9, 1),
        (2, 100, 40, 11, 2),
        (2, 135, 42, 17, 3),
        (2, 160, 38, 23, 4),
        (2, 330, 12, 64, 22),
        (2, 1400, 8, 500, 140),
        (3, 76, 48, 6, 1),
        (3, 72, 20, 14, 3),
        (4, 44, 16, 9, 2),
        (5, 26, 8, 6, 1),
        (9, 30, 12, 7, 2),
        (251, 20, 9, 6, 2),
        (256, 24, 8, 9, 3),
    ];
    let mut random = Random(2);
    // These joins have so many pairs that threads share a slice.
    let shared = vec![(2, 300, 150, 7, 2); 24];
    for (q, n, k, weight, count) in [shapes.repeat(8), shared].concat() {
        let (field, order) = (Field::new(q), random.permutation(n));
        let mut generators = Vec::from_iter((0..k).map(|_| random.vector(q, n)));
        generators[0].fill(0);
        // The word is spread evenly, so that only the window with the highest level meets it.
        for window in 0..count {
            let symbols = &order[window * n / count..][..(weight + count - 1 - window) / count];
            symbols.iter().for_each(|&symbol| generators[0][symbol] = 1 + random.below(q - 1));
        }
        let mut order = order;
        for window in order.chunks_mut(n / count) {
            let shuffled =
                Vec::from_iter(random.permutation(window.len()).iter().map(|&place| window[place]));
            window.copy_from_slice(&shuffled);
        }
        let problem = field.problem("generators", n, &generators, "");
        refuses(
            &problem,
            weight + 1,
            &disjoint_windows(&order, count, weight),
            &format!("weight {weight} counts"),
        );
    }
}

/// PSL(2, 23) acts on the Golay code. With it, a window of 12 needs the level 1 by moments, and 3 by loads.
#[test]
fn moments_prove_the_distance_of_the_golay_code() {
    let is_residue = |x: usize| (1..23).any(|root| root * root % 23 == x);
    let word =
        |shift: usize| Vec::from_iter((0..24).map(|j| usize::from(j == 23 || is_residue((j + shift) % 23))));
    let problem = Field::new(2).problem("generators", 24, &Vec::from_iter((0..23).map(word)), "");
    let shift = Vec::from_iter((1..23).chain([0, 23]));
    let inversion =
        Vec::from_iter((0..23).map(|x| (1..23).find(|y| x * y % 23 == 22).unwrap_or(23)).chain([0]));
    let step = |maps: &[&Vector], level: usize, moments: bool| {
        let maps = Vec::from_iter(maps.iter().map(|images| json!({"images": images})));
        let windows = json!([{"symbols": Vec::from_iter(0..12), "level": level}]);
        json!({"windows": {"automorphisms": maps, "windows": windows, "moments": moments}})
    };
    accepts(&problem, 8, &step(&[&shift, &inversion], 1, true));
    refuses(&problem, 8, &step(&[&shift, &inversion], 2, false), "the levels");
    refuses(&problem, 8, &step(&[&shift, &inversion], 0, true), "the levels");
    refuses(&problem, 8, &step(&[&shift], 2, true), "not transitive");
    refuses(&problem, 9, &step(&[&shift, &inversion], 3, true), "weight 8 counts");
    refuses(&problem, 8, &step(&[&Vec::from_iter((1..24).chain([0]))], 3, false), "no automorphism");
}

#[test]
fn clusters_agree_with_brute_force() {
    for (case, _) in cases(3) {
        case.is_settled_by(|_| clusters(&json!([]), &case.checks, &[]));
        case.is_settled_by(|_| clusters(&case.automorphisms, &case.checks, &case.trivial));
    }
}

#[test]
fn clusters_refuse_false_rows() {
    let (problem, none) = (problem(2, "checks", "1100 0110 0011", ""), json!([]));
    refuses(&problem, 4, &clusters(&none, &matrix("1100 0110 0001"), &[]), "no check");
    refuses(&problem, 4, &clusters(&none, &matrix("1100 0110"), &[]), "larger code");
    refuses(&problem, 4, &clusters(&none, &matrix("1100 0110 0011"), &matrix("1111")), "no trivial codeword");
    let problem = crate::oracle::problem(2, "checks", "1100 0011", r#","logicals":[{"columns":[0]}]"#);
    refuses(
        &problem,
        2,
        &clusters(&json!([{"images": [2, 3, 0, 1]}]), &[], &[]),
        "does not keep the trivial",
    );
}

/// A ring of three squares. Each lightest word takes half of each square, at the same cost as the other half.
#[test]
fn clusters_keep_a_word_that_ties_in_the_rule_on_halves() {
    let word = |columns: &[usize]| Vec::from_iter((0..12).map(|j| usize::from(columns.contains(&j))));
    let corners = |j: usize| {
        [word(&[j, j + 1]), word(&[j + 2, j + 3]), word(&[j + 1, j + 3, (j + 4) % 12, (j + 6) % 12])]
    };
    let (checks, squares) =
        ([0, 4, 8].map(corners).concat(), [0, 4, 8].map(|j| word(&[j, j + 1, j + 2, j + 3])));
    let problem = Field::new(2).problem("checks", 12, &checks, &format!(r#","outside":{}"#, rows(&squares)));
    let flip = json!([{"images": Vec::from_iter((0..12).map(|j| j ^ 2))}]);
    for maps in [json!([]), flip] {
        accepts(&problem, 6, &clusters(&maps, &checks, &squares));
        refuses(&problem, 7, &clusters(&maps, &checks, &squares), "weight 6 counts");
    }
}

#[test]
fn the_deepest_cluster_search_fits_the_stack() {
    let step = |n: usize| {
        let checks = Vec::from_iter((1..n).map(|i| Vec::from_iter((0..=i).map(|j| usize::from(j + 1 >= i)))));
        certificate(
            &Field::new(2).problem("checks", n, &checks, ""),
            n,
            &clusters(&json!([]), &checks, &[]),
            "",
        )
    };
    assert!(run(&step(2049)).unwrap().is_complete);
    assert!(!run(&step(2050)).unwrap().is_complete);
}

#[test]
fn trellises_agree_with_brute_force() {
    for (case, mut random) in cases(4) {
        case.is_settled_by(|_| json!({"trellis": {"order": random.permutation(case.n)}}));
        if case.is_plain_binary {
            case.is_settled_by(|limit| {
                sparse_trellis(random.permutation(case.n), 1 + random.below(limit + 1))
            });
        }
    }
}

/// Tables with more states than one piece holds, against the windows.
#[test]
fn wide_trellises_agree_with_the_windows() {
    let mut random = Random(5);
    for (q, n) in [(2, 34), (3, 20), (5, 14), (25, 7)] {
        let generators = Vec::from_iter((0..n / 2).map(|_| random.vector(q, n)));
        let (problem, order) =
            (Field::new(q).problem("generators", n, &generators, ""), random.permutation(n));
        let holds = |claim: usize| {
            run(&certificate(&problem, claim, &disjoint_windows(&order, 2, claim - 1), "")).is_ok()
        };
        let distance = (1..).take_while(|&claim| holds(claim)).count();
        accepts(&problem, distance, &json!({"trellis": {"order": order}}));
        refuses(&problem, distance + 1, &json!({"trellis": {"order": order}}), " counts");
    }
}

/// Rounds of 7 detectors. A fault is a mask of those, with one observable in the bit above them.
struct Circuit {
    faults: Vector,
    /// Whether turning the ring is an automorphism of the summed model.
    is_symmetric: bool,
    distance: Option<usize>,
}

const DETECTORS: usize = 14;

impl Circuit {
    fn new(random: &mut Random) -> Self {
        let mut faults = Vec::from_iter((0..random.below(5)).map(|check| 0b1000_0001 << check));
        // The summed model is a ring with some triples, and each of its faults is split between the rounds at random.
        let mut summed =
            Vec::from_iter((0..7).map(|i| 1 << i | 1 << ((i + 1) % 7) | usize::from(i == 0) << DETECTORS));
        let is_symmetric = random.below(2) == 0;
        for i in 0..if is_symmetric { 7 } else { random.below(6) } {
            let (a, b) =
                if is_symmetric { (i, (i + 1) % 7) } else { (random.below(7 + i), random.below(7 + i)) };
            summed.push(summed[a] ^ summed[b]);
        }
        for index in 0..16 + random.below(10) {
            let fault = summed[if index < summed.len() { index } else { random.below(summed.len()) }];
            let late = [0, fault & 127, fault & random.below(128)][random.below(3)];
            faults.push(fault ^ late ^ late << 7);
        }
        let (mut weights, mut queue) =
            (vec![None; 2 << DETECTORS], std::collections::VecDeque::from([(0, 0)]));
        while let Some((symptoms, weight)) = queue.pop_front() {
            for next in faults.iter().map(|fault| fault ^ symptoms) {
                if weights[next].is_none() {
                    weights[next] = Some(weight + 1);
                    queue.push_back((next, weight + 1));
                }
            }
        }
        Self { faults, is_symmetric, distance: weights[1 << DETECTORS] }
    }

    fn row(&self, bit: usize) -> Vector {
        self.faults.iter().map(|fault| fault >> bit & 1).collect()
    }

    fn problem(&self) -> String {
        let logicals = format!(r#","logicals":{}"#, rows(&[self.row(DETECTORS)]));
        let detectors = Vec::from_iter((0..DETECTORS).map(|bit| self.row(bit)));
        Field::new(2).problem("error-model", self.faults.len(), &detectors, &logicals)
    }

    fn lifts(&self) -> Value {
        let summed = Vec::from_iter(
            self.faults.iter().map(|fault| (fault ^ fault >> 7) & 127 | fault >> DETECTORS << 7),
        );
        let kept = Vec::from_iter(
            (0..summed.len()).filter(|&j| summed[j] != 0 && !summed[..j].contains(&summed[j])),
        );
        let all = (0..kept.len()).flat_map(|c| (0..c).flat_map(move |b| (0..b).map(move |a| [a, b, c])));
        let triples = all.filter(|triple| triple.iter().fold(0, |sum, &j| sum ^ summed[kept[j]]) == 0);
        let triples = Vec::from_iter(triples.map(|triple| json!({"columns": triple})));
        let checks = Vec::from_iter((0..7).map(|i| [i, i + 7]));
        let turned = |j: usize| summed[j] << 1 & 127 | summed[j] >> 6 & 1;
        let images =
            Vec::from_iter(kept.iter().map(|&j| kept.iter().position(|&i| summed[i] & 127 == turned(j))));
        let maps = if self.is_symmetric { json!([{"images": images}]) } else { json!([]) };
        json!({"lifts": {"checks": checks, "columns": kept, "automorphisms": maps, "triples": triples}})
    }
}

#[test]
fn searches_of_circuits_agree_with_brute_force() {
    let mut random = Random(6);
    for _ in 0..800 {
        let circuit = Circuit::new(&mut random);
        let (n, problem) = (circuit.faults.len(), circuit.problem());
        let distance = circuit.distance.unwrap_or(n);
        for step in [circuit.lifts(), sparse_trellis(random.permutation(n), 1 + random.below(4))] {
            accepts(&problem, distance.min(10), &step);
            if distance < n {
                refuses(&problem, distance + 1, &step, " counts");
            }
        }
    }
}

/// Summing two detectors pinches a ring into two loops. The one word becomes both, which no split of a loop gives.
#[test]
fn lifts_fall_back_where_splits_miss_a_word() {
    for (n, pinch, logicals) in [(7, 4, "1000000"), (4, 2, "1000 0010")] {
        let ring =
            Vec::from_iter((0..n).map(|i| (0..n).map(|j| usize::from(j == i || (j + 1) % n == i)).collect()));
        // A further column without symptoms lets the claim exceed the weight of the ring.
        let problem = Field::new(2).problem(
            "checks",
            n + 1,
            &ring,
            &format!(r#","logicals":{}"#, rows(&matrix(logicals))),
        );
        let sums = Vec::from_iter((1..n).map(|i| if i == pinch { vec![0, i] } else { vec![i] }));
        let step = json!({"lifts": {"checks": sums, "columns": Vec::from_iter(0..n), "automorphisms": [], "triples": []}});
        accepts(&problem, n, &step);
        refuses(&problem, n + 1, &step, " counts");
    }
}

#[test]
fn a_sparse_trellis_splits_its_table_to_fit_the_memory() {
    let (mut random, settings) = (Random(7), Settings { memory: 2500, ..Settings::default() });
    for _ in 0..100 {
        let circuit = Circuit::new(&mut random);
        let step = sparse_trellis(random.permutation(circuit.faults.len()), 1);
        let result = |claim| check(certificate(&circuit.problem(), claim, &step, "").as_bytes(), &settings);
        if let Some(distance @ ..=6) = circuit.distance {
            assert!(result(distance).unwrap().is_complete);
            assert!(matches!(result(distance + 1), Err(Refusal::Fails(_))));
        }
    }
}

#[test]
fn a_replay_that_is_skipped_or_stopped_proves_nothing() {
    let mut random = Random(8);
    let checks = Vec::from_iter((0..200).map(|_| random.vector(2, 400)));
    let (problem, order) = (Field::new(2).problem("checks", 400, &checks, ""), random.permutation(400));
    let trellis = json!({"trellis": {"order": order}});
    for step in [
        disjoint_windows(&order, 2, 29),
        clusters(&json!([]), &checks, &[]),
        trellis,
        sparse_trellis(order, 15),
    ] {
        for settings in [
            Settings { replay: false, ..Settings::default() },
            Settings { time_limit: Some(Duration::from_millis(100)), ..Settings::default() },
            Settings { memory: 0, ..Settings::default() },
        ] {
            let report = check(certificate(&problem, 30, &step, "").as_bytes(), &settings).unwrap();
            assert!(!report.is_complete && report.lines.iter().any(|line| line.contains("NOT REPLAYED")));
        }
    }
}
