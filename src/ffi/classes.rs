//! The questions about the logical classes of a problem.
#![allow(non_camel_case_types)]

use libc::{c_int, c_void};

use super::call::{Source, call};
use super::convert::{borrow, natural};
use super::handle::mindist_problem;
use super::types::*;
use crate::{Error, Stop};

/// Takes one word of a logical class, its weight, and the number of the words of that class and weight. The word is valid
/// during the callback only. A nonzero return cancels the rest.
pub type mindist_class_callback =
    Option<unsafe extern "C" fn(word: *const u8, weight: c_int, count: u64, user_data: *mut c_void) -> c_int>;

/// Returns the least weight of a word that differs from `word` by a trivial one, such as a product of stabilizers. `word` has
/// as many entries as `options.word`, which gets the lightest word.
///
/// This and the next two questions need a quantum code, or a linear code with logicals or a subcode.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_problem_equivalent_to(
    problem: *const mindist_problem,
    word: *const u8,
    options: *const mindist_options,
    result: *mut mindist_result,
) -> c_int {
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        call(Source::Problem(problem), options, result, |search, reply| {
            let word = borrow(word, reply.word_length, "word")?.to_vec();
            reply.distance(&search.equivalent_to(&word)?)
        })
    }
}

/// Passes `visit` the words of a basis of the logical operators with the least weights, lightest first. Returns their number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_problem_logical_basis(
    problem: *const mindist_problem,
    visit: mindist_word_callback,
    options: *const mindist_options,
    result: *mut mindist_result,
) -> c_int {
    // SAFETY: the caller vouches for the pointers and the callback.
    unsafe {
        call(Source::Problem(problem), options, result, |search, reply| {
            let visit = visit.ok_or_else(|| Error::invalid("visit is NULL"))?;
            let basis = search.logical_basis()?;
            reply.bounds(&basis[0])?;
            let mut words = basis.iter().filter_map(|answer| answer.word());
            match words.any(|word| visit(word.as_ptr(), reply.options.user_data) != 0) {
                true => Err(Stop::Cancelled.into()),
                false => Ok(basis.len() as c_int),
            }
        })
    }
}

/// Counts the words that mindist_problem_words counts, by logical class. Calls `take` for each class and weight that has
/// words, and returns the number of those calls.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_problem_count_by_class(
    problem: *const mindist_problem,
    max_weight: c_int,
    take: mindist_class_callback,
    options: *const mindist_options,
    result: *mut mindist_result,
) -> c_int {
    // SAFETY: the caller vouches for the pointers and the callback.
    unsafe {
        call(Source::Problem(problem), options, result, |search, reply| {
            let take = take.ok_or_else(|| Error::invalid("take is NULL"))?;
            let classes = search
                .count_by_class(Some(natural(max_weight, "max_weight")?).filter(|&weight| weight > 0))?;
            let user_data = reply.options.user_data;
            match classes
                .iter()
                .any(|class| take(class.word.as_ptr(), class.weight as c_int, class.count, user_data) != 0)
            {
                true => Err(Stop::Cancelled.into()),
                false => Ok(classes.len().min(c_int::MAX as usize) as c_int),
            }
        })
    }
}
