//! The handle of a problem.
#![allow(non_camel_case_types)]

use libc::{c_char, c_int, c_void};

use crate::{Code, Error};

/// A code, with all else that says which of its words count. It never changes once it is made, so many threads may put
/// questions to it at once. Free it with mindist_problem_free.
pub struct mindist_problem {
    pub(super) code: Code,
    pub(super) left_out: Option<Code>,
}

/// Takes a problem, which is now the callback's to free, and the reader's warnings about it, one a line. The warnings are
/// valid during the callback only. A nonzero return cancels the rest.
pub type mindist_problem_callback = Option<
    unsafe extern "C" fn(
        problem: *mut mindist_problem,
        warnings: *const c_char,
        user_data: *mut c_void,
    ) -> c_int,
>;

/// # Safety
///
/// `problem` is NULL, or was made by the library and outlives the call.
pub(super) unsafe fn handle<'a>(problem: *const mindist_problem) -> Result<&'a mindist_problem, Error> {
    // SAFETY: the caller vouches for the pointer.
    unsafe { problem.as_ref() }.ok_or_else(|| Error::invalid("the problem is NULL"))
}

/// Stores the problem that `make` gives, or NULL if that fails.
///
/// # Safety
///
/// `place` is NULL or can be written.
pub(super) unsafe fn store(
    place: *mut *mut mindist_problem,
    make: impl FnOnce() -> Result<mindist_problem, Error>,
) -> Result<c_int, Error> {
    // SAFETY: the caller vouches for the pointer.
    let place =
        unsafe { place.as_mut() }.ok_or_else(|| Error::invalid("the place for the new problem is NULL"))?;
    *place = std::ptr::null_mut();
    *place = Box::into_raw(Box::new(make()?));
    Ok(0)
}
