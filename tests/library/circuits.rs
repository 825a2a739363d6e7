//! Error models against brute force and against a plain search, with each reduction forced on and off.
#![cfg(feature = "readers")]

use std::collections::BTreeSet;
use std::time::Duration;

use mindist::internal::{Forced, force, kernels};
use mindist::read::{self, AnyCode, Options};
use mindist::{Algorithm, Answer, ErrorKind, ErrorModel, Search};

use crate::certified::Certified;
use crate::oracle::Random;
use crate::trellis::{by_sparse_trellis, by_trellis};

/// Its detectors and its observables are sets of bits.
#[derive(Clone, Copy, Debug)]
struct Fault {
    detectors: u128,
    observables: u8,
    probability: f64,
}

fn fault(detectors: u128, observables: u8, random: &mut Random) -> Fault {
    Fault { detectors, observables, probability: (1 + random.below(50)) as f64 / 100.0 }
}

fn parse(text: &str) -> Result<ErrorModel, String> {
    let entries = read::from_reader(text.as_bytes(), &Options::new()).map_err(|error| error.to_string())?;
    let AnyCode::ErrorModel(model) = &entries[0].code else { panic!("{text} is an error model") };
    Ok(model.clone())
}

fn model_of(faults: &[Fault]) -> ErrorModel {
    let line = |fault: &Fault| {
        let detectors = (0..128).filter(|bit| fault.detectors >> bit & 1 == 1).map(|bit| format!(" D{bit}"));
        let observables =
            (0..8).filter(|bit| fault.observables >> bit & 1 == 1).map(|bit| format!(" L{bit}"));
        format!("error({}){}\n", fault.probability, String::from_iter(detectors.chain(observables)))
    };
    parse(&(String::from_iter(faults.iter().map(line)) + "logical_observable L2\n")).unwrap()
}

fn is_logical_error(faults: &[Fault], set: &[usize], chosen: u8) -> bool {
    let (detectors, observables) = set
        .iter()
        .fold((0, 0), |sum, &index| (sum.0 ^ faults[index].detectors, sum.1 ^ faults[index].observables));
    detectors == 0 && observables & chosen != 0 && set.iter().all(|&index| faults[index].probability > 0.0)
}

fn set_of(word: &[u8]) -> Vec<usize> {
    (0..word.len()).filter(|&index| word[index] != 0).collect()
}

/// The lightest logical errors up to the weight `most`. Each is grown from its first fault along its first flipped detector.
fn lightest_errors(faults: &[Fault], most: usize) -> BTreeSet<Vec<usize>> {
    fn grow(
        faults: &[Fault],
        set: &mut Vec<usize>,
        flipped: u128,
        room: usize,
        found: &mut BTreeSet<Vec<usize>>,
    ) {
        if flipped == 0 && is_logical_error(faults, set, u8::MAX) {
            found.insert(Vec::from_iter(BTreeSet::from_iter(set.iter().copied())));
        }
        if flipped == 0 || flipped.count_ones() as usize > HEAVIEST_FAULT * room {
            return;
        }
        for next in set[0] + 1..faults.len() {
            if faults[next].detectors >> flipped.trailing_zeros() & 1 == 1 && !set.contains(&next) {
                set.push(next);
                grow(faults, set, flipped ^ faults[next].detectors, room - 1, found);
                set.pop();
            }
        }
    }
    assert!(faults.iter().all(|fault| fault.detectors.count_ones() as usize <= HEAVIEST_FAULT));
    let mut found = BTreeSet::new();
    for room in 0..most {
        (0..faults.len())
            .for_each(|first| grow(faults, &mut vec![first], faults[first].detectors, room, &mut found));
        if !found.is_empty() {
            break;
        }
    }
    found
}

const HEAVIEST_FAULT: usize = 4;

/// Nothing but the exact search may find the lightest fault set.
fn forced<'a>(model: &'a ErrorModel, reductions: Forced, random: &mut Random) -> Search<'a> {
    let forced = Forced { no_probes: true, elaborate: random.below(2) == 0, ..reductions };
    let search = force(Search::error_model(model), forced).algorithm(Algorithm::Clusters);
    search.kernel(random.pick(&kernels())).seed(random.below(1000) as u64).threads(1 + random.below(2))
}

fn summing() -> Forced {
    Forced { sums: true, no_cycles: true, ..Forced::default() }
}

fn each_search<'a>(model: &'a ErrorModel, random: &mut Random) -> Vec<Search<'a>> {
    let mut searches = vec![Search::error_model(model)];
    for all_detectors in [false, true] {
        searches.push(forced(model, Forced { all_detectors, ..summing() }, random));
        let no_cycles = random.below(2) == 0;
        searches.push(forced(
            model,
            Forced { all_detectors, no_sums: true, no_cycles, ..Forced::default() },
            random,
        ));
    }
    searches
}

/// `lightest` are all the lightest logical errors. Returns the answer for the distance.
fn check_questions(mut search: Search, faults: &[Fault], lightest: &BTreeSet<Vec<usize>>) -> Answer {
    let d = lightest.first().unwrap().len();
    let answer = search.certified_distance();
    assert_eq!(answer.distance(), Some(d), "{faults:?}");
    assert!(lightest.contains(&set_of(answer.word().unwrap())), "{faults:?}");
    for bound in [d, d + 1] {
        assert_eq!(search.certified_at_least(bound).is_at_least(bound), Some(bound == d), "{faults:?}");
    }
    let sets = search.lightest_fault_sets().unwrap();
    let probability_of =
        |set: &Vec<usize>| set.iter().map(|&index| faults[index].probability).product::<f64>();
    assert_eq!((sets.weight, sets.count), (d, lightest.len() as u64), "{faults:?}");
    assert!(
        (sets.probability / lightest.iter().map(probability_of).sum::<f64>() - 1.0).abs() < 1e-12,
        "{faults:?}"
    );
    answer
}

/// Faults on two halves of the detectors and sums of those, as X, Z and Y errors are. Some are missing, equal or impossible.
fn small_model(random: &mut Random) -> Vec<Fault> {
    let mut faults = Vec::new();
    for _ in 0..4 + random.below(7) {
        let half = random.below(2);
        let detectors =
            (0..random.pick(&[1, 1, 2, 2, 2, 3])).fold(0, |set, _| set | 1 << (2 * random.below(3) + half));
        let observables = random.pick(&[0, 0, 0, 0, 1 << half, 1 << half, 1 << half, 4]);
        faults.push(fault(detectors * u128::from(random.below(40) > 0), observables, random));
    }
    for _ in 0..random.below(6) {
        let [a, b] = [(); 2].map(|()| random.pick(&faults));
        faults.push(
            random
                .pick(&[a, fault(a.detectors ^ b.detectors, a.observables ^ b.observables, &mut Random(7))]),
        );
        let index = random.below(faults.len());
        faults[index].probability *= f64::from(random.below(4) > 0);
    }
    random.permutation(faults.len()).into_iter().map(|index| faults[index]).collect()
}

#[test]
fn small_models_agree_with_brute_force() {
    let (random, mut distances) = (&mut Random(1), BTreeSet::new());
    for _ in 0..500 {
        let (faults, chosen) = (small_model(random), random.pick(&[7, 7, 7, 1, 2, 5]));
        let numbers = Vec::from_iter((0..3).filter(|bit| chosen >> bit & 1 == 1));
        let model = model_of(&faults).with_observables(&numbers).unwrap();
        let sets = (0..1u32 << faults.len())
            .map(|bits| Vec::from_iter((0..faults.len()).filter(|bit| bits >> bit & 1 == 1)));
        let errors = BTreeSet::from_iter(sets.filter(|set| is_logical_error(&faults, set, chosen)));
        let Some(d) = errors.iter().map(Vec::len).min() else {
            let mut search = Search::error_model(&model);
            for refusal in [search.distance().err(), search.upper_bound(1).err(), search.count(None).err()] {
                assert!(
                    refusal.unwrap().to_string().starts_with("no set of faults flips an observable"),
                    "{faults:?}"
                );
            }
            continue;
        };
        distances.insert(d);
        let up_to =
            |weight: usize| BTreeSet::from_iter(errors.iter().filter(|set| set.len() <= weight).cloned());
        for mut search in each_search(&model, random) {
            for weight in [None, Some(d + 1)] {
                let listed = search.words(weight).unwrap();
                assert_eq!(
                    BTreeSet::from_iter(listed.iter().map(|word| set_of(word))),
                    up_to(weight.unwrap_or(d))
                );
            }
            let word = check_questions(search, &faults, &up_to(d)).word().unwrap().to_vec();
            let flipped = set_of(&word).iter().fold(0, |sum, &index| sum ^ faults[index].observables);
            assert_eq!(model.observables_flipped_by(&word).iter().map(|bit| 1 << bit).sum::<u8>(), flipped);
        }
        assert_eq!(by_trellis(Search::error_model(&model), random).certified_distance().distance(), Some(d));
        assert_eq!(Search::error_model(&model).target(d).upper_bound(200).unwrap().upper(), d);
    }
    assert!(distances.is_superset(&BTreeSet::from([1, 2, 3, 4])), "{distances:?}");
}

/// A ring of checks that is measured in several rounds. A kind of fault flips checks at fixed offsets, some of them a round
/// late, and occurs at each place and round. Faults are then dropped at random, so that the sum over the rounds has a
/// symmetry that the model lacks.
fn ring_model(checks: usize, rounds: usize, random: &mut Random) -> Vec<Fault> {
    let mut faults = Vec::new();
    let detector = |check: usize, round: usize| 1u128 << (round * checks + check % checks);
    let kept_percent = random.pick(&[100, 90, 70, 50]);
    for round in 0..rounds - 1 {
        faults.extend(Vec::from_iter(
            (0..checks).map(|check| fault(detector(check, round) | detector(check, round + 1), 0, random)),
        ));
    }
    let (short, long) = (1 + random.below(2), 1 + random.below(3));
    let mut kinds = vec![vec![0, short], vec![0, long], vec![0, short + long]];
    kinds.push((0..4).filter(|&offset| offset == 0 || random.below(3) > 0).collect());
    for offsets in kinds.iter().filter(|offsets| offsets.len() % 2 == 0) {
        let delays = Vec::from_iter(offsets.iter().map(|_| random.pick(&[0, 0, 1, 2, 2])));
        for (place, round) in (0..checks).flat_map(|place| (0..rounds - 2).map(move |round| (place, round))) {
            let flips =
                offsets.iter().zip(&delays).map(|(offset, delay)| detector(place + offset, round + delay));
            // The observable counts the crossings of one cut through the ring.
            let crossings = offsets.iter().filter(|&offset| place + offset >= checks).count();
            if random.below(100) < kept_percent {
                faults.push(fault(flips.fold(0, |set, flip| set ^ flip), crossings as u8 % 2, random));
            }
        }
    }
    faults
}

#[test]
fn summed_detectors_give_the_lightest_errors_of_a_plain_search() {
    let (random, mut arguments) = (&mut Random(2), BTreeSet::new());
    for _ in 0..400 {
        let faults = ring_model(9 + random.below(8), 4 + random.below(4), random);
        let (model, lightest) = (model_of(&faults), lightest_errors(&faults, 7));
        if lightest.is_empty() {
            continue;
        }
        check_questions(Search::error_model(&model), &faults, &lightest);
        let answer = check_questions(forced(&model, summing(), random), &faults, &lightest);
        let theorem = answer.proofs()[0].theorem.clone().unwrap();
        let summed_distance =
            theorem.split("of distance ").nth(1).map(|rest| rest[..1].parse::<usize>().unwrap());
        arguments.insert((theorem.contains("modulo"), summed_distance.map(|least| answer.upper() - least)));
    }
    // The distance was that of the sum, or one, two or three more, and a longer period was needed too.
    let expected = [(false, None), (false, Some(1)), (false, Some(2)), (false, Some(3)), (true, Some(2))];
    assert!(arguments.is_superset(&expected.into()), "{arguments:?}");
}

/// These models have many trivial words of weight 3 and 4, so that most lightest errors hold a barred pair.
#[test]
fn the_sparse_trellis_finds_the_distance_of_a_plain_search() {
    let random = &mut Random(4);
    for round in 0..100 {
        let mut faults = ring_model(9 + random.below(5), 4 + random.below(2), random);
        faults = random.permutation(faults.len()).into_iter().map(|place| faults[place]).collect();
        let Some(d) = lightest_errors(&faults, 7).first().map(Vec::len) else { continue };
        let answer = by_sparse_trellis(Search::error_model(&model_of(&faults)), random).certified_distance();
        assert_eq!(answer.distance(), Some(d), "{round}");
    }
}

#[test]
fn a_search_of_summed_detectors_resumes_wherever_it_is_stopped() {
    let (random, folder, mut stops) = (&mut Random(3), tempfile::tempdir().unwrap(), 0);
    for case in 0..12 {
        let faults = ring_model(16, 7, random);
        let (model, lightest) = (model_of(&faults), lightest_errors(&faults, 7));
        let Some(d) = lightest.first().map(Vec::len) else { continue };
        let mut piece = |name: &str, number: u64| {
            let search =
                forced(&model, summing(), random).checkpoint(folder.path().join(format!("{name}{case}")));
            stops += u64::from(number > 0);
            search.time_limit(Duration::from_micros(1000 + 300 * number))
        };
        let distance = (0..).find_map(|number| piece("distance", number).certified_distance().distance());
        let sets = (0..).find_map(|number| match piece("count", number).lightest_fault_sets() {
            Err(error) if matches!(error.kind(), ErrorKind::Stopped(_)) => None,
            outcome => Some(outcome.unwrap()),
        });
        let whole = Search::error_model(&model).lightest_fault_sets().unwrap();
        assert_eq!((distance, sets.unwrap().count), (Some(d), lightest.len() as u64));
        assert!((sets.unwrap().probability / whole.probability - 1.0).abs() < 1e-12);
    }
    assert!(stops > 0);
}

#[test]
fn detectors_are_dropped_only_where_that_is_exact() {
    let lengths_and_distance = |text: &str| {
        let answer = Search::error_model(&parse(text).unwrap()).certified_distance();
        (Vec::from_iter(answer.proofs().iter().map(|proof| proof.n)), answer.upper())
    };
    let chain = "error(0.1) D0 L0\nerror(0.1) D0 D1\nerror(0.1) D1 D2\nerror(0.1) D2\nerror(0.1) D3\n";
    assert_eq!(lengths_and_distance(&format!("{chain}error(0.1) D0 D1 D3")), (vec![4], 4));
    // Without D3, the last fault would shorten the chain to two faults.
    assert_eq!(lengths_and_distance(&format!("{chain}error(0.1) D0 D3")), (vec![6], 3));
}

#[test]
fn blocks_shifts_and_separators_are_unrolled_as_stim_does() {
    let text = "# A chain of seven faults.\n\
        ERROR[a # tag](0.25) d0 L70 ^ D5 D5\n\
        repeat 2 {\n  repeat[inner] 2{\n    error(0) D0 L70\n    error( 1e-3 ) D0 ^ D1  # a link\n    shift_detectors(0, 1.5) 1\n  }\n\
        repeat 1000000000000 {\n    detector(1, 2) D0\n    shift_detectors 0\n  }\n}\n\
        repeat 0 {\n  error(1) L70\n}\nerror(1) D0 D1 L3 L3\r\nerror(0.5) D1 L3";
    let model = parse(text).unwrap();
    let answer = Search::error_model(&model).certified_distance();
    assert_eq!((model.faults(), answer.dimension()), (11, Some(71)));
    assert_eq!(set_of(answer.word().unwrap()), [0, 2, 4, 6, 8, 9, 10]);
    assert_eq!(model.observables_flipped_by(answer.word().unwrap()), [3, 70]);
}

#[test]
fn a_malformed_or_oversized_model_is_refused_with_its_line_and_cause() {
    for (rest, cause) in [
        ("error D0", "line 2: an error takes one probability"),
        ("error(1.5) D0", "line 2: an error takes one probability"),
        ("error(nan) D0", "line 2: 'nan' is no number"),
        ("error(0.1 D0", "line 2: the arguments have no closing"),
        ("error[tag(0.1) D0", "line 2: the tag has no closing"),
        ("error(0.1) D0 ^", "line 2: a separator"),
        ("error(0.1) ^ D0", "line 2: a separator"),
        ("error(0.1) D-1", "line 2: 'D-1' is no target"),
        ("error(0.1) 7", "line 2: '7' is no target"),
        ("detector L0", "line 2: a declaration names"),
        ("shift_detectors D1", "line 2: shift_detectors takes one"),
        ("X_ERROR(0.1) 0", "line 2: 'X_ERROR' is no instruction"),
        ("# a comment\rerror(0.1) D0", "line 2: a line ends with a carriage return alone"),
        ("}", "line 2: this '}' ends no block"),
        ("repeat 3 {\nerror(0.1) D0", "line 2: this block has no closing"),
        ("error(0.1) L65536", "past the limit of 65536 observables"),
        ("shift_detectors 99999999999999999999999\nerror(0.1) D1", "detectors, which is past the limit"),
        (
            "repeat 1000000 {\nrepeat 1000000 {\nerror(0.1) D0\n}\n}",
            "line 6: the model unrolls to at least 1000000000001 faults",
        ),
    ] {
        let refusal = parse(&format!("error(0.1) D0 L0\n{rest}\n")).unwrap_err();
        assert!(refusal.contains(cause), "{rest}: {refusal}");
    }
}

#[test]
fn a_question_that_does_not_fit_a_model_is_refused() {
    let model = parse("error(0.1) D0 L0\nerror(0.1) D0\n").unwrap();
    let search = || Search::error_model(&model);
    let without_observables = parse("error(0.1) D0\nerror(0.1) D0\n").unwrap();
    for (refusal, cause) in [
        (Search::error_model(&without_observables).distance().err(), "the model has no observable"),
        (model.with_observables(&[1]).err(), "there is no observable 1; those of the model are 0 to 0"),
        (model.with_observables(&[]).err(), "no observable is chosen"),
        (search().algorithm(Algorithm::Windows).distance().err(), "does not search an error model"),
        (search().automorphism(&[1, 0]).distance().err(), "takes no automorphisms"),
        (search().distance_to(&[0, 0]).err(), "nor for error models"),
        (search().weight_distribution().err(), "nor for error models"),
        (search().logical_basis().err(), "needs a quantum code"),
    ] {
        assert!(refusal.as_ref().unwrap().to_string().contains(cause), "{refusal:?}");
    }
}
