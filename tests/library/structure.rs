use mindist::internal::{Forced, force};
use mindist::{Answer, Code, ErrorKind, Search};

use crate::certified::Certified;
use crate::oracle::*;

/// Symmetry is looked for on small codes only when joins are forced.
fn eager(code: &Code) -> Search<'_> {
    force(Search::new(code), Forced { joins: true, no_probes: true, ..Forced::default() })
}

pub fn longest_orbit(answer: &Answer) -> usize {
    answer.proofs().iter().flat_map(|proof| &proof.loads).map(|load| load.denominator).max().unwrap_or(1)
}

/// Three blocks of `m` columns, twisted by `twist`, in one of the layouts that are detected.
pub fn quasi_twisted(q: usize, m: usize, twist: u8, layout: usize, random: &mut Random) -> Sample {
    let mut blocks: Vec<Word> = (0..3).map(|_| random.word(q, m)).collect();
    let fixed = if twist == 1 { random.word(q, 3) } else { vec![0; 3] };
    let mut rows = Vec::new();
    for _ in 0..m {
        rows.push(match layout {
            0 => blocks.concat(),
            1 => (0..3 * m).map(|j| blocks[j % 3][j / 3]).collect(),
            2 => [&fixed[..1], &blocks.concat(), &fixed[1..]].concat(),
            _ => blocks
                .iter()
                .zip(&fixed)
                .flat_map(|(block, &border)| [&[border], &block[..]].concat())
                .collect(),
        });
        for block in &mut blocks {
            block.rotate_right(1);
            block[0] = mul(q, twist, block[0]);
        }
    }
    Sample { q, n: rows[0].len(), rows }
}

#[test]
fn shifts_are_found_in_every_layout_and_one_changed_entry_does_no_harm() {
    let mut random = Random(1);
    for (q, m, twist) in [(2, 13, 1), (2, 12, 1), (3, 8, 1), (3, 7, 2), (4, 6, 2), (5, 5, 3)] {
        for layout in (0..4).cycle().take(12) {
            let mut sample = quasi_twisted(q, m, twist, layout, &mut random);
            let (code, words) = (sample.code(), sample.words());
            let answer = eager(&code).certified_distance();
            check_answer(&answer, &words, &sample);
            let is_searched = answer.proofs().len() == 1 && !answer.proofs()[0].windows.is_empty();
            assert!(!is_searched || longest_orbit(&answer) >= m, "{layout} {sample:?}");
            assert_eq!(longest_orbit(&eager(&code).symmetry(false).certified_distance()), 1);

            let (row, column) = (random.below(m), random.below(sample.n));
            sample.rows[row][column] = add(q, sample.rows[row][column], 1);
            let (code, words) = (sample.code(), sample.words());
            check_answer(&eager(&code).certified_distance(), &words, &sample);
            assert_eq!(
                eager(&code).count(None).unwrap().last(),
                Some(&distribution(&words)[distance(&words)])
            );
        }
    }
}

#[test]
fn a_flipped_bit_in_a_cyclic_code_ends_its_symmetry_and_its_divisibility() {
    let sample = Sample::of(&Code::quadratic_residue(2, 71).unwrap());
    let whole = eager(&sample.code()).certified_distance();
    assert_eq!(
        (whole.distance(), longest_orbit(&whole), &whole.proofs()[0].residues[..]),
        (Some(11), 71, &[0, 3][..])
    );
    for (row, column) in [(0, 70), (35, 36), (17, 50)] {
        let mut flipped = sample.clone();
        flipped.rows[row][column] ^= 1;
        let code = flipped.code();
        let (answer, plain) = (
            eager(&code).certified_distance(),
            Search::new(&code).algorithm(mindist::Algorithm::Stack).certified_distance(),
        );
        assert_eq!(
            (answer.distance(), longest_orbit(&answer), answer.proofs()[0].modulus),
            (plain.distance(), 1, 1)
        );
    }
}

#[test]
fn divisibility_is_claimed_exactly_where_it_holds() {
    let mut random = Random(2);
    let golay = Code::quadratic_residue(2, 23).unwrap();
    let hexacode = Sample {
        q: 4,
        n: 6,
        rows: vec![vec![1, 0, 0, 1, 2, 2], vec![0, 1, 0, 2, 1, 2], vec![0, 0, 1, 2, 2, 1]],
    };
    // Self-orthogonal, but not doubly even. Then rows of weight 4 that are not orthogonal.
    let singly_even =
        Sample { q: 2, n: 8, rows: vec![vec![1, 1, 1, 1, 0, 0, 0, 0], vec![0, 0, 1, 1, 1, 1, 1, 1]] };
    let skew = Sample { q: 2, n: 5, rows: vec![vec![1, 0, 1, 1, 1], vec![0, 1, 1, 1, 1]] };
    let ternary = Sample::of(&Code::quadratic_residue(3, 11).unwrap().extend().unwrap());
    let cases = [
        (Sample::of(&golay), 4),
        (Sample::of(&golay.extend().unwrap()), 4),
        (singly_even, 2),
        (skew, 2),
        (ternary, 3),
        (hexacode, 2),
    ];
    for (sample, modulus) in cases {
        assert_eq!(Search::new(&sample.code()).certified_distance().proofs()[0].modulus, modulus);
        for changes in (0..3).cycle().take(60) {
            let mut changed = sample.clone();
            let row = random.below(sample.rows.len());
            (0..changes)
                .for_each(|_| changed.rows[row][random.below(sample.n)] = random.below(sample.q) as u8);
            let (answer, words) = (Search::new(&changed.code()).certified_distance(), changed.words());
            check_answer(&answer, &words, &changed);
            if let [proof] = answer.proofs() {
                assert!(
                    words.iter().all(|word| proof.residues.contains(&(weight(word) % proof.modulus))),
                    "{changed:?}"
                );
            }
        }
    }
}

#[test]
fn given_permutations_are_used_and_checked() {
    let (sample, mut random) = (Sample::of(&Code::quadratic_residue(2, 47).unwrap()), Random(3));
    let places = Sample { q: 256, n: 47, rows: vec![(0..47).collect()] }.shuffled(&mut random).rows.remove(0);
    let rows = sample.rows.iter().map(|row| places.iter().map(|&j| row[j as usize]).collect()).collect();
    let code = Sample { rows, ..sample }.code();
    let mut shift: Vec<usize> =
        places.iter().map(|&j| places.iter().position(|&to| to == (j + 1) % 47).unwrap()).collect();
    assert_eq!(longest_orbit(&eager(&code).certified_distance()), 1);
    let answer = eager(&code).automorphism(&shift).certified_distance();
    assert_eq!((answer.distance(), longest_orbit(&answer)), (Some(11), 47));
    assert_eq!(Search::new(&code).automorphism(&shift).count(None).unwrap()[11], 4324);

    shift.swap(0, 1);
    let refusal = |images: &[usize]| {
        Search::new(&code).symmetry(false).automorphism(images).distance().unwrap_err().kind()
    };
    assert_eq!(refusal(&shift), ErrorKind::NotAnAutomorphism);
    for no_permutation in [&shift[1..], &[0; 47], &[47; 47]] {
        assert_eq!(refusal(no_permutation), ErrorKind::InvalidArgument);
    }
}

#[test]
fn direct_sums_are_searched_by_summand() {
    let mut random = Random(4);
    for q in [2, 3].into_iter().cycle().take(60) {
        let mut sum = Sample { q, n: 36, rows: Vec::new() };
        for (start, k) in [(0, 2), (11, 3), (22, 2)] {
            sum.rows
                .extend((0..k).map(|_| [vec![0; start], random.word(q, 11), vec![0; 25 - start]].concat()));
        }
        let sum = sum.shuffled(&mut random);
        let (code, words) = (sum.code(), sum.words());
        let answer = random_plan(&code, &mut random).certified_distance();
        check_answer(&answer, &words, &sum);
        assert!(answer.upper() == 1 || answer.proofs().len() >= 3);
        assert!(answer.proofs().iter().all(|proof| proof.n <= 11));
        assert_eq!(
            Search::new(&code).count(None).unwrap().last(),
            Some(&distribution(&words)[distance(&words)])
        );
    }
}
