use super::family::Family;
use super::recovery::complete;
use crate::code::{Basis, Field, Matrix};
use crate::polling::Poller;
use crate::rng::Rng;

/// Of a quasi-cyclic code with three blocks of 13, and one more column.
fn family_with_last_column(last: impl Fn(usize) -> u8) -> Option<Family> {
    let (rng, poller) = (&mut Rng::new(1), &mut Poller::unlinked());
    let first = Vec::from_iter((0..39).map(|_| rng.below(3) as u8));
    let entry = |row, j: usize| if j == 39 { last(row) } else { first[j / 13 * 13 + (j + 13 - row) % 13] };
    let code =
        Basis::echelon(&Matrix::from_fn(&Field::new(3).unwrap(), 13, 40, entry).unwrap(), poller).unwrap();
    let completion = complete(&code, 1, poller).unwrap().unwrap();
    assert_eq!(completion.tail, [39]);
    Family::of(&code, completion, false, poller).unwrap()
}

#[test]
fn a_tail_must_not_be_zero() {
    assert_eq!(family_with_last_column(|row| u8::from(row < 2)).map(|family| family.order()), Some(13));
    assert!(family_with_last_column(|_| 0).is_none());
}
