//! The functions that make a problem, and that put questions to one.

use libc::{c_char, c_int};

use super::call::{Source, call, guarded};
use super::convert::{borrow, natural};
use super::handle::{handle, mindist_problem, mindist_problem_callback, store};
use super::questions;
use super::reading::{read_file, read_stim_text};
use super::rows::Rows;
use super::types::*;
use crate::code::Kind;
use crate::{Code, Error};

/// Makes a problem of a matrix, stores it in `*problem`, and returns 0. The matrix is given as for mindist_gfq, and is
/// copied. Of the options, only those that describe the matrix are used, with the time limit and the progress callback.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_problem_new(
    entries: *const u8,
    k: c_int,
    n: c_int,
    q: c_int,
    problem: *mut *mut mindist_problem,
    options: *const mindist_options,
    result: *mut mindist_result,
) -> c_int {
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        guarded(options, result, |reply| {
            store(problem, || Source::Matrix(Rows::bytes(entries, k, n, q)).take_in(reply))
        })
    }
}

/// Reads a file in any form that the mindist command reads, passes a new problem for each of its codes to `take`, and
/// returns their number. `format` may be NULL. Of the options, only the time limit, the progress callback and
/// `user_data` are used. A library that was built without the Cargo feature `readers` refuses every file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_problem_read(
    path: *const c_char,
    format: *const mindist_format,
    take: mindist_problem_callback,
    options: *const mindist_options,
    result: *mut mindist_result,
) -> c_int {
    // SAFETY: the caller vouches for the pointers and the callback.
    unsafe { guarded(options, result, |reply| read_file(path, format, take, reply)) }
}

/// Makes a problem of the `length` bytes of a detector error model in Stim's format, stores it in `*problem`, and returns 0.
/// Its words are the sets of faults that flip no detector and some observable. A word has an entry for each `error`
/// instruction of the unrolled model. Options and the feature `readers` are as for mindist_problem_read, which reads such a
/// model from a file, and also runs Stim on a circuit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_problem_error_model(
    text: *const c_char,
    length: usize,
    problem: *mut *mut mindist_problem,
    options: *const mindist_options,
    result: *mut mindist_result,
) -> c_int {
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        guarded(options, result, |reply| {
            store(problem, || read_stim_text(borrow(text.cast(), length, "text")?, reply))
        })
    }
}

/// Stores in `*restricted` a new problem, in which only those fault sets of the error model `problem` count that flip at
/// least one of the `count` `observables` (from 0). Returns 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_problem_with_observables(
    problem: *const mindist_problem,
    observables: *const c_int,
    count: c_int,
    restricted: *mut *mut mindist_problem,
    result: *mut mindist_result,
) -> c_int {
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        let make = || {
            let numbers = borrow(observables, natural(count, "count")?, "observables")?;
            let numbers: Result<Vec<usize>, Error> =
                numbers.iter().map(|&number| natural(number, "an observable")).collect();
            let mindist_problem { code, left_out } = handle(problem)?;
            Ok(mindist_problem { code: code.with_observables(&numbers?)?, left_out: left_out.clone() })
        };
        guarded(std::ptr::null(), result, |_| store(restricted, make))
    }
}

/// Returns the number of observables that the faults of `word` flip in the error model `problem`, and writes the first
/// `capacity` of them to `observables`, ascending.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_problem_flipped_observables(
    problem: *const mindist_problem,
    word: *const u8,
    observables: *mut c_int,
    capacity: c_int,
    result: *mut mindist_result,
) -> c_int {
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        guarded(std::ptr::null(), result, |_| {
            let code = &handle(problem)?.code;
            let faults = code.faults().ok_or_else(|| Error::invalid("the problem is no error model"))?;
            let flipped = faults.observables_flipped_by(borrow(word, code.length(), "word")?);
            let capacity = if observables.is_null() { 0 } else { natural(capacity, "capacity")? };
            for (place, &observable) in flipped.iter().take(capacity).enumerate() {
                observables.add(place).write(observable as c_int);
            }
            Ok(flipped.len() as c_int)
        })
    }
}

/// Stores in `*restricted` a new problem, in which only the words of `problem` count that have a nonzero product with some
/// row of `logicals`. Returns 0. `logicals` is a linear code of the same length and field, whose generators are those rows.
///
/// `problem` must be a linear code, or a CSS code that is asked about one sector. The logicals of the X sector are Z
/// operators, which must commute with the X generators. All this is checked when a question is put.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_problem_with_logicals(
    problem: *const mindist_problem,
    logicals: *const mindist_problem,
    restricted: *mut *mut mindist_problem,
    result: *mut mindist_result,
) -> c_int {
    // SAFETY: the caller vouches for the pointers.
    unsafe { restrict([problem, logicals], Code::as_checks, restricted, result) }
}

/// The same for the words of `problem` that do not lie in the linear code `subcode`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_problem_outside(
    problem: *const mindist_problem,
    subcode: *const mindist_problem,
    restricted: *mut *mut mindist_problem,
    result: *mut mindist_result,
) -> c_int {
    // SAFETY: the caller vouches for the pointers.
    unsafe { restrict([problem, subcode], Code::clone, restricted, result) }
}

/// Stores the length, the field size and the MINDIST_CODE_ constant of a problem in those of `n`, `q` and `code_kind` that
/// are not NULL, and returns 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_problem_describe(
    problem: *const mindist_problem,
    n: *mut c_int,
    q: *mut c_int,
    code_kind: *mut c_int,
) -> c_int {
    // SAFETY: the caller vouches for the pointer.
    let Ok(mindist_problem { code, .. }) = (unsafe { handle(problem) }) else {
        return MINDIST_ERROR_ARGUMENT;
    };
    let kind = match code.kind {
        Kind::Linear | Kind::LargeField => MINDIST_CODE_LINEAR,
        Kind::Z4(_) => MINDIST_CODE_Z4,
        Kind::Css(_) => MINDIST_CODE_CSS,
        Kind::Quantum => MINDIST_CODE_STABILIZER,
        Kind::Additive => MINDIST_CODE_ADDITIVE,
        Kind::ErrorModel => MINDIST_CODE_ERROR_MODEL,
    };
    for (place, value) in [(n, code.length() as c_int), (q, code.field_size() as c_int), (code_kind, kind)] {
        if !place.is_null() {
            // SAFETY: the caller vouches for the pointer.
            unsafe { place.write(value) };
        }
    }
    0
}

/// Frees a problem. NULL is ignored. The problems that were made from it stay valid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_problem_free(problem: *mut mindist_problem) {
    if !problem.is_null() {
        // SAFETY: the caller vouches that the library made it, and that it is not used again.
        drop(unsafe { Box::from_raw(problem) });
    }
}

/// Returns the minimum distance of a problem, as mindist_gfq does for a matrix.
///
/// This and the other questions about a problem take `sector` from the options, and refuse the other options that describe
/// a matrix.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_problem_distance(
    problem: *const mindist_problem,
    options: *const mindist_options,
    result: *mut mindist_result,
) -> c_int {
    // SAFETY: the caller vouches for the pointers.
    unsafe { call(Source::Problem(problem), options, result, questions::distance) }
}

/// As mindist_at_least, for a problem.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_problem_at_least(
    problem: *const mindist_problem,
    d: c_int,
    options: *const mindist_options,
    result: *mut mindist_result,
) -> c_int {
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        call(Source::Problem(problem), options, result, |search, reply| questions::at_least(d, search, reply))
    }
}

/// As mindist_upper_bound, for a problem.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_problem_upper_bound(
    problem: *const mindist_problem,
    rounds: u64,
    options: *const mindist_options,
    result: *mut mindist_result,
) -> c_int {
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        call(Source::Problem(problem), options, result, |search, reply| {
            questions::upper_bound(rounds, search, reply)
        })
    }
}

/// As mindist_estimate, for a problem.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_problem_estimate(
    problem: *const mindist_problem,
    options: *const mindist_options,
    result: *mut mindist_result,
) -> c_int {
    // SAFETY: the caller vouches for the pointers.
    unsafe { call(Source::Problem(problem), options, result, questions::estimate) }
}

/// As mindist_distance_to, for a problem.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_problem_distance_to(
    problem: *const mindist_problem,
    target: *const u8,
    options: *const mindist_options,
    result: *mut mindist_result,
) -> c_int {
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        call(Source::Problem(problem), options, result, |search, reply| {
            questions::distance_to(target, search, reply)
        })
    }
}

/// As mindist_words, for a problem.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_problem_words(
    problem: *const mindist_problem,
    max_weight: c_int,
    counts: *mut u64,
    visit: mindist_word_callback,
    options: *const mindist_options,
    result: *mut mindist_result,
) -> c_int {
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        call(Source::Problem(problem), options, result, |search, reply| {
            questions::words(max_weight, counts, visit, search, reply)
        })
    }
}

/// Counts as mindist_problem_words does, but passes `take` the number for each weight from 0, which is exact at any size. After
/// a stop, `take` gets the weights that were finished.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_problem_exact_count(
    problem: *const mindist_problem,
    max_weight: c_int,
    take: mindist_count_callback,
    options: *const mindist_options,
    result: *mut mindist_result,
) -> c_int {
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        call(Source::Problem(problem), options, result, |search, reply| {
            questions::exact_count(max_weight, take, search, reply)
        })
    }
}

/// As mindist_weight_distribution, for a problem.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_problem_weight_distribution(
    problem: *const mindist_problem,
    take: mindist_count_callback,
    options: *const mindist_options,
    result: *mut mindist_result,
) -> c_int {
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        call(Source::Problem(problem), options, result, |search, reply| {
            questions::weight_distribution(take, search, reply)
        })
    }
}

/// Calls `take` as mindist_problem_weight_distribution does, and then again from weight 0 for the dual code. The dual of a
/// stabilizer group is its normalizer, and that of an additive code is the trace-Hermitian one. Returns 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_problem_weight_enumerators(
    problem: *const mindist_problem,
    take: mindist_count_callback,
    options: *const mindist_options,
    result: *mut mindist_result,
) -> c_int {
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        call(Source::Problem(problem), options, result, |search, reply| {
            questions::weight_enumerators(take, search, reply)
        })
    }
}

/// Returns the covering radius of a linear code. Unless `take` is NULL, it gets the number of the cosets whose lightest vectors have
/// each weight, from 0 to that radius. The memory must hold a byte for each coset, or a little over two bits over GF(2).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_problem_covering_radius(
    problem: *const mindist_problem,
    take: mindist_count_callback,
    options: *const mindist_options,
    result: *mut mindist_result,
) -> c_int {
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        call(Source::Problem(problem), options, result, |search, reply| {
            questions::covering_radius(take, search, reply)
        })
    }
}

/// Stores a copy of `problem` that leaves out the words of the code which `left_out` makes of `other`.
///
/// # Safety
///
/// Each pointer is NULL or valid as the header describes.
unsafe fn restrict(
    [problem, other]: [*const mindist_problem; 2],
    left_out: fn(&Code) -> Code,
    restricted: *mut *mut mindist_problem,
    result: *mut mindist_result,
) -> c_int {
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        let make = || {
            let (problem, other) = (handle(problem)?, handle(other)?);
            if problem.left_out.is_some() || other.left_out.is_some() {
                return Err(Error::invalid("a problem takes logicals or a subcode once, and not both"));
            }
            Ok(mindist_problem { code: problem.code.clone(), left_out: Some(left_out(&other.code)) })
        };
        guarded(std::ptr::null(), result, |_| store(restricted, make))
    }
}
