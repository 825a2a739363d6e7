//! Codes so long that they have no generator matrix.

use std::ops::ControlFlow::{Break, Continue};

use mindist::{Code, ErrorKind, QuantumCode, Search, Sector};

use crate::oracle::*;

type Entries = Vec<(usize, usize, u8)>;

fn is_word(checks: &Entries, word: &[u8]) -> bool {
    let mut sums = vec![0; checks.iter().map(|entry| entry.0 + 1).max().unwrap()];
    checks.iter().for_each(|&(row, column, _)| sums[row] ^= word[column]);
    weight(&sums) == 0
}

#[test]
fn a_toric_code_has_its_shorter_side_as_its_distance() {
    let (high, wide) = (100, 103);
    let cells = high * wide;
    let at =
        |cell: usize, down: usize, right: usize| (cell / wide + down) % high * wide + (cell + right) % wide;
    let checks = |edges: &dyn Fn(usize) -> [usize; 4]| -> Entries {
        (0..cells).flat_map(|cell| edges(cell).map(|edge| (cell, edge, 1))).collect()
    };
    let stars = checks(&|cell| [cell, at(cell, 0, wide - 1), cells + cell, cells + at(cell, high - 1, 0)]);
    let faces = checks(&|cell| [cell, at(cell, 1, 0), cells + cell, cells + at(cell, 0, 1)]);
    let code = QuantumCode::sparse_css(2, 2 * cells, &stars, &faces).unwrap();
    let answer = Search::quantum(&code).distance().unwrap();
    assert_eq!((answer.distance(), answer.dimension()), (Some(100), Some(2)));
    let (x, z) = answer.word().unwrap().split_at(2 * cells);
    assert!(is_word(&faces, x) && is_word(&stars, z) && weight(x) + weight(z) == 100);
}

/// A repeat-accumulate code like those of DVB-S2, whose one light word is planted.
#[test]
fn a_code_of_length_64800_is_searched() {
    let (k, mut random) = (32400, Random(1));
    let mut checks: Entries = (0..k)
        .flat_map(|row| [(row, k + row, 1), (row + 1, k + row, 1)])
        .filter(|entry| entry.0 < k)
        .collect();
    // Each third of the checks has one entry of each message column, far from those of its neighbours.
    let third = k / 3;
    let mut rows: Vec<[usize; 3]> =
        (0..k).map(|_| [0, 1, 2].map(|part| part * third + random.below(third))).collect();
    rows[20000] = rows[777].map(|row| row + 1);
    checks.extend(rows.iter().enumerate().flat_map(|(column, rows)| rows.map(|row| (row, column, 1))));
    let code = Code::from_sparse_checks(2, 2 * k, &checks).unwrap();
    let mut search = Search::new(&code);
    let answer = search.distance().unwrap();
    assert_eq!((answer.distance(), answer.dimension()), (Some(5), Some(k)));
    assert!(is_word(&checks, answer.word().unwrap()));
    assert_eq!(search.words(None).unwrap(), [answer.word().unwrap()]);
}

/// Koopman gives 91,607 message bits as the most at which it detects all errors of weight 3.
#[test]
fn crc_32_on_100000_bits_misses_three_errors() {
    let n = 100_000;
    let powers = std::iter::successors(Some(1u32), |power| Some(power << 1 ^ ((power >> 31) * 0x04c1_1db7)));
    let bits = |(column, power): (usize, u32)| {
        (0..32).filter(move |row| power >> row & 1 == 1).map(move |row| (row, column, 1))
    };
    let checks: Entries = powers.take(n).enumerate().flat_map(bits).collect();
    let code = Code::from_sparse_checks(2, n, &checks).unwrap();
    let answer = Search::new(&code).distance().unwrap();
    assert_eq!((answer.distance(), answer.dimension()), (Some(3), Some(n - 32)));
    assert!(is_word(&checks, answer.word().unwrap()));
    assert_eq!(Search::new(&code).distance_to(&vec![0; n]).unwrap_err().kind(), ErrorKind::TooLarge);
}

/// A generator matrix of this code would be past the limits.
#[test]
fn a_bacon_shor_code_stays_sparse() {
    let (high, wide) = (190, 201);
    let pairs = |step: usize, is_inner: &dyn Fn(usize) -> bool| -> Entries {
        let firsts = (0..high * wide).filter(|&qubit| is_inner(qubit)).enumerate();
        firsts.flat_map(|(row, qubit)| [(row, qubit, 1), (row, qubit + step, 1)]).collect()
    };
    let (xx, zz) =
        (pairs(1, &|qubit| qubit % wide < wide - 1), pairs(wide, &|qubit| qubit / wide < high - 1));
    let code = QuantumCode::sparse_css_subsystem(2, high * wide, &xx, &zz).unwrap();
    for (sector, d) in [(Sector::X, high), (Sector::Z, wide)] {
        let answer = Search::quantum(&code.sector(sector).unwrap()).distance().unwrap();
        assert_eq!((answer.distance(), answer.dimension()), (Some(d), Some(1)));
    }
}

/// One matrix of all their logical operators would be past the limits.
#[test]
fn many_logical_qubits_in_small_summands_need_no_dense_matrix() {
    let blocks = 20_000;
    let checks: Entries = (0..4 * blocks).map(|qubit| (qubit / 4, qubit, 1)).collect();
    for (free_qubits, d) in [(0, 2), (50_000, 1)] {
        let code = QuantumCode::sparse_css(2, 4 * blocks + free_qubits, &checks, &checks).unwrap();
        let answer = Search::quantum(&code).distance().unwrap();
        assert_eq!((answer.distance(), answer.dimension()), (Some(d), Some(2 * blocks + free_qubits)));
    }
}

#[test]
fn a_code_without_a_generator_matrix_keeps_a_checkpoint() {
    let folder = tempfile::tempdir().unwrap();
    let (n, mut random) = (12_000, Random(1));
    let column = |column| [0, 1, 2, 3].map(|part| (part * n / 8 + random.below(n / 8), column, 1));
    let code = Code::from_sparse_checks(2, n, &Entries::from_iter((0..n).flat_map(column))).unwrap();
    let stop_past = |weight: usize| {
        let watch =
            |progress: &mindist::Progress| if progress.lower > weight { Break(()) } else { Continue(()) };
        Search::new(&code).checkpoint(folder.path().join("run")).on_progress(watch).distance().unwrap()
    };
    let (first, second) = (stop_past(5), stop_past(1));
    assert!(
        !first.is_resumed() && second.is_resumed() && second.lower() >= first.lower() && first.lower() > 5
    );
}
