//! A search may meet a word by luck where its enumeration has a hole, so the parts themselves are held against brute force.

use super::exchanges::barred_pairs;
use super::join::Join;
use super::parts::{Part, Parts};
use super::plan::Plan;
use crate::code::{Basis, Field, Matrix, Observables, Sparse};
use crate::polling::Poller;
use crate::problem::Problem;
use crate::rng::Rng;

/// Each row is a set of bits.
fn matrix_of(rows: &[u64], columns: usize) -> Matrix {
    Matrix::from_words(&Field::new(2).unwrap(), columns, rows.to_vec())
}

fn has_part(parts: &Parts, positions: &[usize], is_right: impl Fn(Part) -> bool) -> bool {
    let mut is_met = false;
    let visit = |part: Part| is_met |= [part.before, &[part.last]].concat() == positions && is_right(part);
    if parts.first_positions().contains(&positions[0]) {
        parts.for_each(positions[0], &mut Poller::unlinked(), visit).unwrap();
    }
    is_met
}

#[test]
fn the_shortest_block_has_both_parts_of_each_minimal_word() {
    let (rng, poller, mut splits) = (&mut Rng::new(1), &mut Poller::unlinked(), 0);
    for _ in 0..40 {
        let n = 20;
        let rows = Vec::from_iter((0..6).map(|row| (1 | (rng.next() % 256)) << (2 * row + rng.below(3))));
        let sum =
            |chosen: usize| (0..6).filter(|row| chosen >> row & 1 == 1).fold(0, |sum, row| sum ^ rows[row]);
        let words = Vec::from_iter((1..64).map(sum).filter(|&word| word != 0));
        let problem =
            Problem::of_generators(&Basis::echelon(&matrix_of(&rows, n), poller).unwrap(), poller).unwrap();
        let plan = Plan::new(&problem, &Vec::from_iter(0..n), &[], (1, 1000), poller).unwrap().unwrap();
        for &word in
            words.iter().filter(|&&word| words.iter().all(|&other| other == word || other & !word != 0))
        {
            let support = Vec::from_iter((0..n).filter(|column| word >> column & 1 == 1));
            for (first, second) in (1..support.len()).map(|weight| support.split_at(weight)) {
                let (weights, last) = ((first.len(), second.len()..=second.len()), first[first.len() - 1]);
                let join = Join::new(&problem, plan.directions.each_ref(), weights, last..last + 1);
                let backwards = Vec::from_iter(second.iter().rev().map(|column| n - 1 - column));
                assert!(has_part(&join.first_parts(), first, |_| true));
                assert!(
                    join.second_parts()
                        .any(|parts| has_part(&parts, &backwards, |part| part.sums.early_hash == 0))
                );
                splits += 1;
            }
        }
    }
    assert!(splits > 1000, "{splits}");
}

#[test]
fn each_barred_pair_can_be_exchanged_for_something_less() {
    let (rng, poller, mut pairs) = (&mut Rng::new(2), &mut Poller::unlinked(), 0);
    for _ in 0..100 {
        let rows = Vec::from_iter((0..6).map(|_| rng.next() % (1 << 12)));
        let checks = Sparse::of(&matrix_of(&rows[1..], 12), poller).unwrap();
        let is_trivial = |word: &u64| rows.iter().all(|row| (row & word).count_ones().is_multiple_of(2));
        let trivial = Vec::from_iter((1..1 << 12).filter(is_trivial));
        for pair in barred_pairs(&checks, &Observables { rows: matrix_of(&rows[..1], 12) }, poller).unwrap() {
            let pair: u64 = 1 << pair[0] | 1 << pair[1];
            let key = |word: u64| (word.count_ones(), word.reverse_bits());
            assert!(trivial.iter().any(|word| key(pair ^ word) < key(pair)));
            pairs += 1;
        }
    }
    assert!(pairs > 1000, "{pairs}");
}
