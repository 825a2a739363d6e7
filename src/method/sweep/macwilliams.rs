//! The MacWilliams identities.

use num_bigint::{BigInt, BigUint};

use crate::polling::{Flow, Poller};

/// The distribution up to weight `limit` of the dual of a code with the distribution `counts`.
pub(crate) fn macwilliams<Count: Clone + Into<BigInt>>(
    counts: &[Count],
    q: usize,
    limit: usize,
    poller: &mut Poller,
) -> Flow<Vec<BigUint>> {
    let (n, q) = (counts.len() as i64 - 1, q as i64);
    let mut sums = vec![BigInt::ZERO; limit + 1];
    let counts = counts.iter().cloned().map(Into::into);
    for (weight, count) in (0i64..).zip(counts.clone()).filter(|(_, count)| count.bits() > 0) {
        // `count` times the Krawtchouk polynomials at `weight`, by their three-term recurrence.
        let mut previous = BigInt::ZERO;
        let mut current = count;
        for (degree, sum) in (0i64..).zip(&mut sums) {
            poller.add_work(200 + current.bits() as usize / 4)?;
            *sum += &current;
            let next = &current * ((n - degree) * (q - 1) + degree - q * weight)
                - previous * ((q - 1) * (n - degree + 1));
            previous = std::mem::replace(&mut current, next / (degree + 1));
        }
    }
    let size: BigInt = counts.sum();
    Ok(sums.into_iter().map(|sum| BigUint::try_from(sum / &size).expect("counts are not negative")).collect())
}
