//! The light sums of two or three overlapping binary rows.
//!
//! A Tanner code lists a basis of each local code, which has further words that are as light. Invariant: each new row is a sum
//! of given ones.

use std::collections::HashSet;

use crate::code::{Sparse, Term};
use crate::polling::{Flow, Poller};
use crate::tuning::searches::light_rows::{MOST_CHECKS_ON_COLUMN, ROUNDS_OF_SUMS};

/// The `rows`, and the sums that are no heavier than any of their terms. `None` if a column would then lie in too many.
pub(crate) fn with_light_sums(rows: &Sparse, poller: &mut Poller) -> Flow<Option<Sparse>> {
    let mut all = Sparse::empty(&rows.field, rows.columns);
    all.append(rows, Some, poller)?;
    let mut known: HashSet<Vec<Term>> = rows.iter().map(<[Term]>::to_vec).collect();
    for round in 0..=ROUNDS_OF_SUMS {
        let by_column = all.transposed(poller)?;
        if by_column.longest_row() > MOST_CHECKS_ON_COLUMN {
            return Ok(None);
        }
        let mut sums =
            if round < ROUNDS_OF_SUMS { light_sums(&all, &by_column, poller)? } else { Vec::new() };
        sums.retain(|sum| !sum.is_empty() && known.insert(sum.clone()));
        if sums.is_empty() {
            break;
        }
        sums.into_iter().try_for_each(|sum| all.push(sum))?;
    }
    Ok(Some(all))
}

fn light_sums(rows: &Sparse, by_column: &Sparse, poller: &mut Poller) -> Flow<Vec<Vec<Term>>> {
    let (mut sums, mut counts) = (Vec::new(), vec![0; rows.rows()]);
    // The rows after `last` that share two columns or more with a word, each with the weight of their sum.
    let mut partners = |word: &[Term], last: usize| {
        let meeting = || word.iter().flat_map(|term| by_column.row(term.column())).map(|term| term.column());
        meeting().for_each(|row| counts[row] += 1);
        let shared = meeting().map(|row| (row, std::mem::take(&mut counts[row])));
        let close = shared.filter(|&(row, shared)| row > last && shared > 1);
        Vec::from_iter(close.map(|(row, shared)| (row, word.len() + rows.row(row).len() - 2 * shared)))
    };
    for (index, first) in rows.iter().enumerate() {
        for (second, weight) in partners(first, index) {
            poller.add_work(40 * weight)?;
            let lightest = first.len().min(rows.row(second).len());
            if 2 * weight > 3 * lightest {
                continue;
            }
            let pair = sum(first, rows.row(second));
            let thirds = partners(&pair, index).into_iter().map(|(third, weight)| (rows.row(third), weight));
            sums.extend(
                thirds
                    .filter(|(third, weight)| *weight <= lightest.min(third.len()))
                    .map(|(third, _)| sum(&pair, third)),
            );
            sums.extend((weight <= lightest).then_some(pair));
        }
        poller.add_work(20 * first.len())?;
    }
    Ok(sums)
}

fn sum(first: &[Term], second: &[Term]) -> Vec<Term> {
    let mut terms = [first, second].concat();
    terms.sort_unstable();
    terms.chunk_by(Term::eq).filter(|run| run.len() == 1).map(|run| run[0]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::code::{Field, Matrix};

    #[test]
    fn a_product_of_two_short_codes_gets_all_its_lightest_words() {
        let (poller, local) = (&mut Poller::unlinked(), [0b011_100, 0b101_010, 0b110_001, 0b000_111]);
        let products = |words: usize| {
            let entry = |row: usize, j: usize| {
                (local[row / words] >> (j / 6) & local[row % words] >> (j % 6) & 1) as u8
            };
            let matrix = Matrix::from_fn(&Field::new(2).unwrap(), words * words, 36, entry).unwrap();
            Sparse::of(&matrix, &mut Poller::unlinked()).unwrap()
        };
        let (completed, all) = (with_light_sums(&products(3), poller).unwrap().unwrap(), products(4));
        assert_eq!(completed.iter().collect::<HashSet<_>>(), all.iter().collect());
    }
}
