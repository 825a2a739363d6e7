//! The questions, for a matrix and for a problem alike.

use std::ffi::CString;

use libc::c_int;

use super::call::{Reply, flow};
use super::convert::{borrow, natural};
use super::types::*;
use crate::question::Census;
use crate::{BigUint, Error, Search, Stop};

type Outcome = Result<c_int, Error>;

pub(super) fn distance(search: &mut Search, reply: &mut Reply) -> Outcome {
    reply.distance(&search.distance()?)
}

pub(super) fn at_least(d: c_int, search: &mut Search, reply: &mut Reply) -> Outcome {
    let d = natural(d, "d")?;
    let answer = search.at_least(d)?;
    reply.bounds(&answer)?;
    Ok(answer.is_at_least(d).expect("the search ran to its end").into())
}

pub(super) fn upper_bound(rounds: u64, search: &mut Search, reply: &mut Reply) -> Outcome {
    reply.bounds(&search.upper_bound(rounds)?).map(|()| reply.result.upper)
}

pub(super) fn estimate(search: &mut Search, reply: &mut Reply) -> Outcome {
    let estimate = search.estimate()?;
    reply.result.estimated_seconds = estimate.seconds;
    (reply.result.least_seconds, reply.result.most_seconds) =
        estimate.range.unwrap_or((estimate.seconds, estimate.seconds));
    reply.bounds(&estimate.bounds).map(|()| 0)
}

/// # Safety
///
/// `target` is NULL or points to as many entries as the code is long.
pub(super) unsafe fn distance_to(target: *const u8, search: &mut Search, reply: &mut Reply) -> Outcome {
    // SAFETY: the caller vouches for the pointer.
    let target = unsafe { borrow(target, reply.length, "target") }?;
    reply.distance(&search.distance_to(target)?)
}

/// # Safety
///
/// `counts` is NULL or has a place for each weight that a vector can have, and `visit` is NULL or valid.
pub(super) unsafe fn words(
    max_weight: c_int,
    counts: *mut u64,
    visit: mindist_word_callback,
    search: &mut Search,
    reply: &mut Reply,
) -> Outcome {
    let max_weight = natural(max_weight, "max_weight")?;
    let user_data = reply.options.user_data;
    // SAFETY: the caller vouches for the callback.
    let mut forward = visit.map(|visit| move |word: &[u8]| flow(unsafe { visit(word.as_ptr(), user_data) }));
    let census = search
        .census((max_weight > 0).then_some(max_weight), forward.as_mut().map(|forward| forward as _))?;
    let found = census.counts_in_64_bits()?;
    if !counts.is_null() {
        // SAFETY: the caller vouches for the pointer, and no weight is greater.
        unsafe {
            counts.write_bytes(0, reply.greatest_weight + 1);
            counts.copy_from_nonoverlapping(found.as_ptr(), found.len());
        }
    }
    report_census(&census, reply)
}

/// # Safety
///
/// `take` is NULL or valid.
pub(super) unsafe fn exact_count(
    max_weight: c_int,
    take: mindist_count_callback,
    search: &mut Search,
    reply: &mut Reply,
) -> Outcome {
    let max_weight = natural(max_weight, "max_weight")?;
    take.ok_or_else(|| Error::invalid("take is NULL"))?;
    let census = search.census((max_weight > 0).then_some(max_weight), None)?;
    // SAFETY: the caller vouches for the callback.
    unsafe { pass_counts(&census.counts, take, reply) }?;
    report_census(&census, reply)
}

fn report_census(census: &Census, reply: &mut Reply) -> Outcome {
    reply.result.probability = census.probability.unwrap_or(0.0);
    reply.result.counted_weight = census.counts.len() as c_int - 1;
    reply.bounds(&census.bounds)?;
    census.stop.map_or(Ok(reply.result.counted_weight), |stop| Err(stop.into()))
}

/// # Safety
///
/// `take` is NULL or valid.
pub(super) unsafe fn weight_distribution(
    take: mindist_count_callback,
    search: &mut Search,
    reply: &mut Reply,
) -> Outcome {
    take.ok_or_else(|| Error::invalid("take is NULL"))?;
    // SAFETY: the caller vouches for the callback.
    unsafe { pass_counts(&search.weight_distribution()?, take, reply) }
}

/// # Safety
///
/// `take` is NULL or valid.
pub(super) unsafe fn weight_enumerators(
    take: mindist_count_callback,
    search: &mut Search,
    reply: &mut Reply,
) -> Outcome {
    take.ok_or_else(|| Error::invalid("take is NULL"))?;
    // SAFETY: the caller vouches for the callback.
    search.weight_enumerators()?.iter().try_fold(0, |_, counts| unsafe { pass_counts(counts, take, reply) })
}

/// # Safety
///
/// `take` is NULL or valid.
pub(super) unsafe fn covering_radius(
    take: mindist_count_callback,
    search: &mut Search,
    reply: &mut Reply,
) -> Outcome {
    let counts = Vec::from_iter(search.coset_leader_weights()?.into_iter().map(BigUint::from));
    // SAFETY: the caller vouches for the callback.
    unsafe { pass_counts(&counts, take, reply) }.map(|_| counts.len() as c_int - 1)
}

/// # Safety
///
/// `take` is NULL or valid.
unsafe fn pass_counts(counts: &[BigUint], take: mindist_count_callback, reply: &Reply) -> Outcome {
    for (weight, count) in (0..).zip(counts) {
        let digits = CString::new(count.to_string()).expect("digits");
        // SAFETY: the caller vouches for the callback.
        if take.is_some_and(|take| unsafe { take(weight, digits.as_ptr(), reply.options.user_data) } != 0) {
            return Err(Stop::Cancelled.into());
        }
    }
    Ok(0)
}
