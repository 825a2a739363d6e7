//! Windows with bounds on their prefixes, against windows without.

use mindist::internal::{Forced, cover, force, kernels};
use mindist::{Algorithm, Answer, Code, QuantumCode, Search};

use crate::certified::Certified;
use crate::oracle::*;
use crate::structure::quasi_twisted;

/// Words are met by the proof alone.
fn on_ring<'a>(search: Search<'a>, random: &mut Random) -> Search<'a> {
    let forced = Forced { ring: true, joins: true, no_probes: true, ..Forced::default() };
    force(search, forced).seed(random.below(1000) as u64).kernel(random.pick(&kernels()))
}

/// Redoes the proof as its documentation states it: from some start, no prefix of a lighter word passes its cap.
/// Returns whether there is a ring.
pub fn check_ring(answer: &Answer) -> bool {
    let proof = &answer.proofs()[0];
    let Some(ring) = cover(proof).and_then(|cover| cover.ring.as_ref()).filter(|_| !proof.exhaustive) else {
        return false;
    };
    let windows = ring.caps.len();
    let blocks = ring.caps[0].len();
    let least = |window: usize, step: usize| {
        if step == ring.span {
            proof.windows[window].level + 1
        } else {
            ring.caps[window][step - 1] as isize + 1
        }
    };
    // The lightest ways of each length from each start. A cycle of them has at most this many blocks.
    let longest = windows * blocks;
    let mut bound = usize::MAX;
    for first in 0..windows {
        let mut lightest = vec![isize::MAX / 2; longest + 1];
        lightest[0] = 0;
        for (from, step) in
            (0..longest).flat_map(|from| (1..=blocks.min(longest - from)).map(move |step| (from, step)))
        {
            lightest[from + step] =
                lightest[from + step].min(lightest[from] + least((first + from) % windows, step));
        }
        let mean = |length: usize| (lightest[length] as usize * blocks).div_ceil(length);
        bound = (windows..=longest).step_by(windows).map(mean).fold(bound, usize::min);
    }
    assert!(
        proof.bound <= (bound..).find(|weight| proof.residues.contains(&(weight % proof.modulus))).unwrap()
    );
    true
}

#[test]
fn rings_give_the_distances_and_the_words_of_classic_windows() {
    let mut random = Random(1);
    let mut rings = 0;
    for (round, (q, m)) in
        [(2, 17), (2, 21), (2, 12), (3, 10), (4, 8), (5, 7)].into_iter().cycle().take(120).enumerate()
    {
        let code = match random.below(3) {
            0 => Code::random(q, 3 * m, m - 3 + random.below(m), round as u64).unwrap(),
            _ => quasi_twisted(q, m, random.unit(q), random.below(4), &mut random).code(),
        };
        let classic = || Search::new(&code).algorithm(Algorithm::Bz).symmetry(false);
        let answer = on_ring(Search::new(&code), &mut random).certified_distance();
        assert_eq!(answer.distance(), classic().certified_distance().distance(), "round {round}");
        rings += usize::from(check_ring(&answer));
        for max_weight in [None, Some(answer.upper() + 1)] {
            let words = on_ring(Search::new(&code), &mut random).words(max_weight).unwrap();
            assert!(words == classic().words(max_weight).unwrap(), "round {round}");
        }
    }
    assert!(rings > 60, "{rings}");
}

/// A ring is in no order that a test could know, so the word is lopsided on it by chance, under many seeds.
#[test]
fn a_lone_light_word_is_met_wherever_it_lies() {
    let mut random = Random(2);
    for round in 0..200 {
        let mut sample = Sample::of(&Code::random(2, 72, 24 + round % 12, round as u64).unwrap());
        let planted = 4 + round % 5;
        let mut word = vec![0; 72];
        random.permutation(72)[..planted].iter().for_each(|&column| word[column] = 1);
        sample.rows.push(word);
        let code = sample.code();
        let distance = Search::new(&code).certified_distance().upper();
        let answer = on_ring(Search::new(&code), &mut random).certified_at_least(distance + 1);
        assert_eq!(answer.upper(), distance, "round {round}");
    }
}

#[test]
fn rings_of_qudits_count_the_operators_that_plain_windows_do() {
    let mut random = Random(3);
    let mut rings = 0;
    for _ in 0..30 {
        let n = 20 + random.below(6);
        let rows = n - 4 + random.below(8);
        let code = QuantumCode::additive(n, &random.word(4, n * rows)).unwrap();
        let counts = Search::quantum(&code).algorithm(Algorithm::Bz).count(None).unwrap();
        assert_eq!(on_ring(Search::quantum(&code), &mut random).count(None).unwrap(), counts);
        rings += usize::from(check_ring(&on_ring(Search::quantum(&code), &mut random).certified_distance()));
    }
    assert!(rings > 15, "{rings}");
}
