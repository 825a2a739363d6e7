//! Punctured codes, whose sparse checks are searched with the punctured columns at no cost.

use mindist::internal::{Forced, force};
use mindist::{Algorithm, Code, Search};

use crate::certified::Certified;
use crate::oracle::{Random, Sample, check_answer};

fn at_no_cost(search: Search, elaborate: bool) -> Search {
    force(search, Forced { punctured_columns: true, elaborate, ..Forced::default() })
        .algorithm(Algorithm::Clusters)
}

/// Checks of circulants of this `size`, with two or three in each block column.
fn lifted(q: usize, [rows, columns, size]: [usize; 3], random: &mut Random) -> Code {
    let mut entries = Vec::new();
    for column in 0..columns {
        for row in random.permutation(rows).into_iter().take(random.pick(&[2, 3, 3])) {
            let (shift, value) = (random.below(size), random.unit(q));
            entries.extend((0..size).map(|i| (row * size + i, column * size + (i + shift) % size, value)));
        }
    }
    Code::from_sparse_checks(q, columns * size, &entries).unwrap()
}

/// The punctured code, from a generator matrix with the columns left out.
fn by_deletion(code: &Code, columns: &[usize]) -> Sample {
    let sample = Sample::of(code);
    let sent = |row: &Vec<u8>| {
        (0..sample.n)
            .filter(|column| !columns.contains(column))
            .map(|column| row[column])
            .collect::<Vec<u8>>()
    };
    Sample { n: sent(&vec![0; sample.n]).len(), rows: sample.rows.iter().map(sent).collect(), ..sample }
}

#[test]
fn small_codes_agree_with_brute_force_in_either_form() {
    let random = &mut Random(1);
    for _ in 0..150 {
        let sample = Sample::awkward(random.pick(&[2, 2, 3, 4]), 4 + random.below(12), random);
        let columns = Vec::from_iter((0..random.below(4)).map(|_| random.below(sample.n)));
        let checks = Sample::of(&sample.code().dual().unwrap()).code().dual().unwrap();
        for code in [sample.code(), checks] {
            check_answer(
                &Search::new(&code.puncture(&columns).unwrap()).certified_distance(),
                &by_deletion(&code, &columns).words(),
                &sample,
            );
        }
    }
}

#[test]
fn the_clusters_with_weightless_columns_agree_with_the_windows() {
    let (random, mut used) = (&mut Random(2), 0);
    for round in 0..400 {
        let (q, shape) = random.pick(&[
            (2, [4, 7, 9]),
            (2, [5, 8, 7]),
            (2, [24, 40, 1]),
            (2, [3, 5, 13]),
            (3, [4, 6, 5]),
            (4, [4, 6, 5]),
        ]);
        let (code, n) = (lifted(q, shape, random), shape[1] * shape[2]);
        // Whole blocks keep the symmetry. Many scattered columns may hold a codeword.
        let columns = match round % 3 {
            0 => Vec::from_iter((0..1 + random.below(n / 2)).map(|_| random.below(n))),
            blocks => Vec::from_iter(0..blocks * shape[2]),
        };
        let (punctured, plain) = (code.puncture(&columns).unwrap(), by_deletion(&code, &columns));
        assert_eq!(punctured.generator_matrix(), plain.code().generator_matrix());
        let subcode =
            Sample { rows: plain.rows[..random.pick(&[0, 0, plain.rows.len() / 2])].to_vec(), ..plain }
                .code();
        let expected =
            Search::new(&plain.code()).outside(&subcode).algorithm(Algorithm::Windows).distance().unwrap();
        let mut search = at_no_cost(Search::new(&punctured), round % 2 == 0).seed(round as u64);
        if subcode.dimension() > 0 {
            search = search.outside(&subcode);
        }
        let answer = search.certified_distance();
        assert_eq!(answer.distance(), expected.distance(), "{round}");
        used += answer.proofs().iter().filter(|proof| proof.to_string().contains("at no cost")).count();
    }
    assert!(used > 150, "{used}");
}

#[test]
fn such_a_search_resumes_from_its_checkpoint() {
    let (folder, random) = (tempfile::tempdir().unwrap(), &mut Random(5));
    let code = lifted(2, [6, 12, 31], random).puncture(&Vec::from_iter(0..31)).unwrap();
    let expected = Search::new(&code).distance().unwrap().upper();
    let search = || at_no_cost(Search::new(&code), true).checkpoint(folder.path().join("run"));
    assert_eq!(search().at_least(expected - 1).unwrap().is_at_least(expected - 1), Some(true));
    let answer = search().at_least(expected - 1).unwrap();
    assert!(answer.is_resumed() && answer.proofs()[0].to_string().contains("at no cost"));
}
