//! Symmetry outside the layouts of a shift, and the proofs that rest on it.

use mindist::internal::{Forced, cover, force, with_details};
use mindist::{Answer, Code, Proof, Search};

use crate::algebra::textbook::{self, bch};
use crate::certified::Certified;
use crate::oracle::*;
use crate::structure::{longest_orbit, quasi_twisted};

/// Looks for all symmetry however small the code is, and meets words by the proof alone.
fn eager(code: &Code) -> Search<'_> {
    with_details(force(Search::new(code), Forced { joins: true, no_probes: true, ..Forced::default() }))
}

fn rank(q: usize, rows: &[Word]) -> usize {
    Code::from_generator(q, rows[0].len(), &rows.concat()).unwrap().dimension()
}

/// Does what a reader would: each window has full rank, each generator preserves the code, and the loads are theirs.
fn check_cover(sample: &Sample, proof: &Proof) {
    let Sample { q, n, rows } = sample;
    let cover = cover(proof).unwrap().details.as_ref().unwrap();
    assert_eq!(cover.columns, Vec::from_iter(0..*n));
    let mut orbits: Vec<usize> = (0..*n).collect();
    for map in &cover.generators {
        let extended =
            |row: &Word| [&row[..], &[weight(row) as u8 % 2]].concat()[..map.images.len()].to_vec();
        let mut both: Vec<Word> = rows.iter().map(extended).collect();
        for row in both.clone() {
            let mut image = row.clone();
            (0..row.len()).for_each(|from| image[map.images[from]] = mul(*q, map.factors[from], row[from]));
            both.push(image);
        }
        assert_eq!(rank(*q, &both), proof.k);
        for from in (0..*n).filter(|_| map.images.len() == *n) {
            let [old, new] = [orbits[from], orbits[map.images[from]]];
            orbits.iter_mut().filter(|label| **label == old).for_each(|label| *label = new);
        }
    }
    for (columns, window) in cover.windows.iter().zip(&proof.windows) {
        let on_window: Vec<Word> =
            rows.iter().map(|row| columns.iter().map(|&column| row[column]).collect()).collect();
        assert_eq!((columns.len(), rank(*q, &on_window)), (window.width, proof.k));
    }
    let load = |label: &usize| {
        let hits = cover.windows.iter().flatten().filter(|&&column| orbits[column] == *label).count();
        hits as f64 / orbits.iter().filter(|&other| other == label).count() as f64
    };
    let mut loads: Vec<f64> = orbits.iter().map(load).collect();
    loads.sort_by(|a, b| b.total_cmp(a));
    let stated = proof
        .loads
        .iter()
        .flat_map(|load| vec![load.numerator as f64 / load.denominator as f64; load.coordinates]);
    assert_eq!(loads, Vec::from_iter(stated));
}

/// The answer with symmetry, which has the distance of the search without it, and a cover that holds.
fn checked(sample: &Sample) -> Answer {
    let code = sample.code();
    let answer = eager(&code).certified_distance();
    assert_eq!(
        answer.distance(),
        Search::new(&code).symmetry(false).certified_distance().distance(),
        "{sample:?}"
    );
    check_proofs(&answer);
    if let [proof] = answer.proofs()
        && proof.n == sample.n
    {
        check_cover(sample, proof);
    }
    answer
}

fn one_entry_changed(sample: &Sample, random: &mut Random) -> Sample {
    let mut changed = sample.clone();
    let entry = &mut changed.rows[random.below(sample.rows.len())][random.below(sample.n)];
    *entry = add(sample.q, *entry, 1);
    changed
}

/// The extended BCH code with each column at the number of its field element.
fn in_counting_order(m: u32, designed: usize) -> Sample {
    let sample = Sample::of(&bch(m, designed).extend().unwrap());
    let powers = textbook::powers(m);
    let source = |element| powers.iter().position(|&power| power == element).unwrap_or(powers.len());
    let sources: Vec<usize> = (0..sample.n).map(source).collect();
    Sample {
        rows: sample.rows.iter().map(|row| sources.iter().map(|&from| row[from]).collect()).collect(),
        ..sample
    }
}

#[test]
fn a_field_in_counting_order_shows_its_group_and_then_its_zeros() {
    let extended = in_counting_order(6, 11);
    assert_eq!(longest_orbit(&checked(&extended)), 64);
    assert_eq!(longest_orbit(&checked(&Sample::of(&extended.code().puncture(&[0]).unwrap()))), 63);
    checked(&one_entry_changed(&extended, &mut Random(1)));
    assert_eq!(Search::new(&in_counting_order(8, 21).code()).certified_distance().distance(), Some(22));
}

#[test]
fn every_axis_of_a_torus_is_found() {
    let mut random = Random(2);
    // The code is (a | a), and so meets its dual in too many words to show its group in another way.
    let word = random.word(2, 27);
    let moved =
        |by: usize, to: usize| [1, 3, 9].map(|axis| (to / axis + by / axis) % 3 * axis).iter().sum::<usize>();
    let rows = (0..27).map(|by| (0..54).map(|column| word[moved(by, column % 27)]).collect()).collect();
    let sample = Sample { q: 2, n: 54, rows };
    let code = sample.code();
    assert!((10..27).contains(&code.dimension()));
    assert_eq!(longest_orbit(&checked(&sample)), 54);
}

#[test]
fn a_shift_is_found_behind_shuffled_columns() {
    let mut random = Random(3);
    let mut found = 0;
    for (q, m) in [(2, 20), (2, 21), (2, 24), (3, 11), (3, 12), (4, 9), (5, 8)].into_iter().cycle().take(42) {
        let sample = quasi_twisted(q, m, 1, 0, &mut random).shuffled(&mut random);
        found += usize::from(longest_orbit(&checked(&sample)) >= m);
        checked(&one_entry_changed(&sample, &mut random));
    }
    // The others meet their duals in many words.
    assert!(found >= 36, "{found}");
}

#[test]
fn quadratic_residue_codes_are_proved_by_moments_with_or_without_their_extension() {
    let mut random = Random(4);
    let mut by_moments = 0;
    for (q, p) in [(2, 23), (2, 31), (2, 41), (2, 47), (2, 71), (2, 79), (3, 23), (3, 47), (4, 19), (5, 19)] {
        let code = Code::quadratic_residue(q, p).unwrap();
        let mut extended = Sample::of(&code.extend().unwrap());
        extended.rows.iter_mut().for_each(|row| row.rotate_right(p % 8 / 4));
        for sample in [Sample::of(&code), extended] {
            let answer = checked(&sample);
            by_moments += usize::from(answer.proofs()[0].theorem.is_some());
            let distance = answer.upper();
            for d in distance - 1..distance + 3 {
                let answer = eager(&sample.code()).seed(d as u64).certified_at_least(d);
                assert_eq!(answer.is_at_least(d), Some(d <= distance), "{q} {p}");
            }
            let changed = checked(&one_entry_changed(&sample, &mut random));
            assert_eq!(changed.proofs()[0].theorem, None);
        }
    }
    assert!(by_moments >= 8, "{by_moments}");
}
