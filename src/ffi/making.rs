//! The functions that make a problem from polynomials, over a large field, or from another problem.

use std::ffi::CStr;

use libc::{c_char, c_int};

use super::call::guarded;
use super::convert::{borrow, choice, natural};
use super::handle::{handle, mindist_problem, store};
use super::types::*;
use crate::code::{LargeField, check_size};
use crate::notation::Notation;
use crate::{Code, Error, Metric};

/// As mindist_problem_new, for a dense matrix of a linear code over any field up to GF(65536). Of the options, only
/// `parity_check` is used.
///
/// Past GF(256), each entry of `options.word` takes two bytes, the low one first, and the questions are the distance and
/// at-least. That also holds for such a problem from a file or from polynomials.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_problem_new_large(
    entries: *const u16,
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
            store(problem, || {
                let (k, n, options) = (natural(k, "k")?, natural(n, "n")?, reply.options);
                if options.code_kind != MINDIST_CODE_LINEAR || !options.row_starts.is_null() {
                    return Err(Error::invalid(
                        "past GF(256), a code must be a linear one with a dense matrix",
                    ));
                }
                check_size(k, n)?;
                let code =
                    Code::from_large_generator(natural(q, "q")?, n, borrow(entries, k * n, "entries")?)?;
                Ok(mindist_problem {
                    code: if options.parity_check != 0 { code.dual()? } else { code },
                    left_out: None,
                })
            })
        })
    }
}

/// Returns the degree e of the Conway polynomial of GF(q), q <= 65536, and writes its e + 1 `coefficients`, lowest first. The
/// library numbers the elements by its root.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_conway_polynomial(q: c_int, coefficients: *mut c_int) -> c_int {
    let write = || {
        let lower = LargeField::new(natural(q, "q")?)?.polynomial();
        if coefficients.is_null() {
            return Err(Error::invalid("coefficients is NULL"));
        }
        for (degree, &coefficient) in lower.iter().chain(&[1]).enumerate() {
            // SAFETY: the caller vouches for the pointer.
            unsafe { coefficients.add(degree).write(coefficient as c_int) };
        }
        Ok(lower.len() as c_int)
    };
    // SAFETY: both pointers are NULL.
    unsafe { guarded(std::ptr::null(), std::ptr::null_mut(), |_| write()) }
}

/// Makes a problem of one code that `text` gives by its polynomials, such as "cyclic(7, x^3 + x + 1)", stores it in `*problem`, and
/// returns 0. Earlier lines may define names. `q` is the size of the field, or 0 to leave that to the text, which is binary by default.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_problem_from_polynomials(
    text: *const c_char,
    q: c_int,
    problem: *mut *mut mindist_problem,
    result: *mut mindist_result,
) -> c_int {
    let make = || {
        if text.is_null() {
            return Err(Error::invalid("text is NULL"));
        }
        let (mut notation, mut codes) =
            (Notation::new(Some(natural(q, "q")?).filter(|&q| q > 0)), Vec::new());
        // SAFETY: the caller vouches for the pointer.
        for line in unsafe { CStr::from_ptr(text) }.to_string_lossy().lines() {
            codes.extend(notation.read_line(line).map_err(Error::invalid)?);
        }
        let [code] = codes.try_into().map_err(|_| Error::invalid("the text must make exactly one code"))?;
        Ok(mindist_problem { code, left_out: None })
    };
    // SAFETY: the caller vouches for the pointers.
    unsafe { guarded(std::ptr::null(), result, |_| store(problem, make)) }
}

/// Stores in `*punctured` the linear code of `problem` without `count` of its `columns` (from 0), and returns 0. Sparse checks are
/// still searched as they were given. Of the options, only the time limit and the progress callback are used.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_problem_punctured(
    problem: *const mindist_problem,
    columns: *const c_int,
    count: c_int,
    punctured: *mut *mut mindist_problem,
    options: *const mindist_options,
    result: *mut mindist_result,
) -> c_int {
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        guarded(options, result, |reply| {
            store(punctured, || {
                let columns = borrow(columns, natural(count, "count")?, "columns")?;
                let columns = columns
                    .iter()
                    .map(|&column| natural(column, "a column"))
                    .collect::<Result<Vec<_>, _>>()?;
                let code = whole_code(problem)?;
                let code = reply.stoppably(code.length(), |poller| code.punctured(&columns, poller))?;
                Ok(mindist_problem { code, left_out: None })
            })
        })
    }
}

/// Checks that the linear code `outer`, over the same field or an extension, holds that of `problem`. Stores in `*held` a problem whose
/// search also proves the distance of `outer`, and returns 0. The options are as for mindist_problem_punctured.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_problem_inside(
    problem: *const mindist_problem,
    outer: *const mindist_problem,
    held: *mut *mut mindist_problem,
    options: *const mindist_options,
    result: *mut mindist_result,
) -> c_int {
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        guarded(options, result, |reply| {
            store(held, || {
                let (code, outer) = (whole_code(problem)?, whole_code(outer)?);
                let code = reply.stoppably(code.length(), |poller| code.held_by(outer, poller))?;
                Ok(mindist_problem { code, left_out: None })
            })
        })
    }
}

/// Stores in `*weighed` the code over Z4 of `problem` with a MINDIST_METRIC_ constant in place of the Lee weight, and returns 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_problem_with_metric(
    problem: *const mindist_problem,
    metric: c_int,
    weighed: *mut *mut mindist_problem,
    result: *mut mindist_result,
) -> c_int {
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        let make = || {
            let metric = choice(&[Metric::Lee, Metric::Hamming, Metric::Euclidean], metric, "metric")?;
            Ok(mindist_problem { code: whole_code(problem)?.with_metric(metric)?, left_out: None })
        };
        guarded(std::ptr::null(), result, |_| store(weighed, make))
    }
}

/// # Safety
///
/// `problem` is NULL, or was made by the library and outlives the call.
unsafe fn whole_code<'a>(problem: *const mindist_problem) -> Result<&'a Code, Error> {
    // SAFETY: the caller vouches for the pointer.
    match unsafe { handle(problem) }? {
        mindist_problem { code, left_out: None } => Ok(code),
        _ => {
            Err(Error::invalid("logicals and subcodes are given last, after all other changes to a problem"))
        }
    }
}
