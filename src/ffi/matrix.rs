//! The functions that put a question to a matrix, and those that take no code.

use libc::{c_char, c_int};

use super::call::{Source, call};
use super::questions;
use super::rows::{Entries, Rows};
use super::types::*;

/// Returns the minimum distance of the binary code with these k rows of length n.
///
/// A row is ceil(n/32) words. Coordinate j is bit j % 32 of word j / 32, and bits past n are ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_gf2(
    rows: *const u32,
    k: c_int,
    n: c_int,
    options: *const mindist_options,
    result: *mut mindist_result,
) -> c_int {
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        call(
            Source::Matrix(Rows { entries: Entries::Bits(rows), k, n }),
            options,
            result,
            questions::distance,
        )
    }
}

/// Returns the minimum distance of the code over GF(q) with these k rows of length n.
///
/// `entries` is row-major, one byte each, here and below. An element's base-p digits are its coefficients in
/// the root of the Conway polynomial (GAP's Z(q)), lowest first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_gfq(
    entries: *const u8,
    k: c_int,
    n: c_int,
    q: c_int,
    options: *const mindist_options,
    result: *mut mindist_result,
) -> c_int {
    // SAFETY: the caller vouches for the pointers.
    unsafe { call(Source::Matrix(Rows::bytes(entries, k, n, q)), options, result, questions::distance) }
}

/// Returns 1 if the minimum distance is at least d, and 0, with a lighter word, if it is not.
/// Compare with 1: a negative status is true in C as well.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_at_least(
    entries: *const u8,
    k: c_int,
    n: c_int,
    q: c_int,
    d: c_int,
    options: *const mindist_options,
    result: *mut mindist_result,
) -> c_int {
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        call(Source::Matrix(Rows::bytes(entries, k, n, q)), options, result, |search, reply| {
            questions::at_least(d, search, reply)
        })
    }
}

/// Returns an upper bound, not the distance: the weight of the lightest word that `rounds` rounds of about a millisecond
/// of one thread find. With one thread, the seed and the rounds fix the result.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_upper_bound(
    entries: *const u8,
    k: c_int,
    n: c_int,
    q: c_int,
    rounds: u64,
    options: *const mindist_options,
    result: *mut mindist_result,
) -> c_int {
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        call(Source::Matrix(Rows::bytes(entries, k, n, q)), options, result, |search, reply| {
            questions::upper_bound(rounds, search, reply)
        })
    }
}

/// Predicts the time of mindist_gfq in `result->estimated_seconds`, and returns 0. It takes at most
/// two seconds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_estimate(
    entries: *const u8,
    k: c_int,
    n: c_int,
    q: c_int,
    options: *const mindist_options,
    result: *mut mindist_result,
) -> c_int {
    // SAFETY: the caller vouches for the pointers.
    unsafe { call(Source::Matrix(Rows::bytes(entries, k, n, q)), options, result, questions::estimate) }
}

/// Returns the distance from `target` (n entries) to the code. The codeword is a nearest one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_distance_to(
    entries: *const u8,
    k: c_int,
    n: c_int,
    q: c_int,
    target: *const u8,
    options: *const mindist_options,
    result: *mut mindist_result,
) -> c_int {
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        call(Source::Matrix(Rows::bytes(entries, k, n, q)), options, result, |search, reply| {
            questions::distance_to(target, search, reply)
        })
    }
}

/// Finds the nonzero words of weight up to `max_weight`, or of minimum weight if that is 0, and returns the
/// greatest weight that it took in: `max_weight` (at most n), or the minimum distance.
///
/// `counts`, unless NULL, has n + 1 places and receives the number of those words of each weight. `visit`, unless
/// NULL, is called once with each, in no fixed order. Every nonzero multiple of a word counts. After a stop,
/// `counts` holds the weights that were finished, up to `result->counted_weight`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_words(
    entries: *const u8,
    k: c_int,
    n: c_int,
    q: c_int,
    max_weight: c_int,
    counts: *mut u64,
    visit: mindist_word_callback,
    options: *const mindist_options,
    result: *mut mindist_result,
) -> c_int {
    // SAFETY: the caller vouches for the pointers and the callback.
    unsafe {
        call(Source::Matrix(Rows::bytes(entries, k, n, q)), options, result, |search, reply| {
            questions::words(max_weight, counts, visit, search, reply)
        })
    }
}

/// Calls `take` with the number of words of each weight from 0 to n, in order, and returns 0. The numbers are
/// exact at any size. For a stabilizer code they count the elements of its stabilizer group. The code must have a narrow
/// trellis or very divisible weights, or else it or its dual must have at most 2^62 words.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_weight_distribution(
    entries: *const u8,
    k: c_int,
    n: c_int,
    q: c_int,
    take: mindist_count_callback,
    options: *const mindist_options,
    result: *mut mindist_result,
) -> c_int {
    // SAFETY: the caller vouches for the pointers and the callback.
    unsafe {
        call(Source::Matrix(Rows::bytes(entries, k, n, q)), options, result, |search, reply| {
            questions::weight_distribution(take, search, reply)
        })
    }
}

/// Explains a status in a static string. The result's `message` says more.
#[unsafe(no_mangle)]
pub extern "C" fn mindist_strerror(status: c_int) -> *const c_char {
    let text = match status {
        0.. => c"no error",
        MINDIST_ERROR_ARGUMENT => c"a pointer, size or option is invalid",
        MINDIST_ERROR_TOO_LARGE => c"the matrix or the job is past the limits",
        MINDIST_ERROR_FIELD => c"the field size is not a prime power up to 256",
        MINDIST_ERROR_ENTRY => c"an entry lies outside the field",
        MINDIST_ERROR_KERNEL => c"this processor lacks the kernel",
        MINDIST_ERROR_AUTOMORPHISM => c"a permutation does not map the code to itself",
        MINDIST_ERROR_CHECKPOINT => c"the checkpoint cannot be used",
        MINDIST_ERROR_INTERNAL => c"a fault in the library",
        MINDIST_STOPPED_TIME_LIMIT => c"stopped at the time limit",
        MINDIST_STOPPED_CANCELLED => c"cancelled",
        _ => c"unknown status",
    };
    text.as_ptr()
}

/// The library's version, such as "0.1.0", in a static string.
#[unsafe(no_mangle)]
pub extern "C" fn mindist_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
