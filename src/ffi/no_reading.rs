//! Stands in for `reading.rs` in a library without the file readers.

use libc::{c_char, c_int};

use super::call::Reply;
use super::handle::{mindist_problem, mindist_problem_callback};
use super::types::mindist_format;
use crate::Error;

pub(super) unsafe fn read_file(
    _: *const c_char,
    _: *const mindist_format,
    _: mindist_problem_callback,
    _: &mut Reply,
) -> Result<c_int, Error> {
    Err(refusal())
}

pub(super) fn read_stim_text(_: &[u8], _: &mut Reply) -> Result<mindist_problem, Error> {
    Err(refusal())
}

fn refusal() -> Error {
    Error::invalid("this library reads no files; build it with the Cargo feature readers")
}
