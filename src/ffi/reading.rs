//! Reads the codes of a file as problems.

use std::ffi::{CStr, CString, OsStr};
use std::fs::File;
use std::io::{self, Read};
use std::ops::ControlFlow;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use libc::{c_char, c_int};

use super::call::Reply;
use super::convert::{natural, read_struct};
use super::handle::{mindist_problem, mindist_problem_callback};
use super::types::mindist_format;
use crate::error::Abort;
use crate::format::{Hints, for_each_code, read_error_model};
use crate::polling::Poller;
use crate::{Error, Stop};

/// The size in the first release that had it, which a `size` of zero stands for.
const FIRST_FORMAT_SIZE: usize = 48;

/// A file whose reading ends at the time limit, or when the progress callback asks for it.
struct StoppableFile<'a, 'p, Bytes> {
    file: Bytes,
    poller: &'a mut Poller<'p>,
    is_stopped: bool,
}

impl<Bytes: Read> Read for StoppableFile<'_, '_, Bytes> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.is_stopped = self.is_stopped || self.poller.poll().is_err();
        if self.is_stopped { Err(io::Error::other("stopped")) } else { self.file.read(buffer) }
    }
}

/// # Safety
///
/// Each pointer is NULL or valid as the header describes.
pub(super) unsafe fn read_file(
    path: *const c_char,
    format: *const mindist_format,
    take: mindist_problem_callback,
    reply: &mut Reply,
) -> Result<c_int, Error> {
    let take = take.filter(|_| !path.is_null()).ok_or_else(|| Error::invalid("path or take is NULL"))?;
    // SAFETY: the caller vouches for the pointers, and zero is a valid value of every field of the format.
    let (path, format) = unsafe { (CStr::from_ptr(path), read_struct(format, FIRST_FORMAT_SIZE, "format")?) };
    let path = Path::new(OsStr::from_bytes(path.to_bytes()));
    // The message has little room, and the cause must fit.
    let name = path.file_name().filter(|_| path.as_os_str().len() > 60).unwrap_or(path.as_os_str());
    let named = |cause: &dyn std::fmt::Display| Error::invalid(format!("{}: {cause}", name.display()));
    let hints = hints_of(&format)?.for_path(path);
    hints.check().map_err(|error| Error::invalid(error.to_string()))?;
    let file = File::open(path).map_err(|error| named(&error))?;
    let user_data = reply.options.user_data;
    reply.stoppably(0, |poller| {
        let mut file = StoppableFile { file, poller, is_stopped: false };
        let (mut count, mut is_cancelled): (c_int, bool) = (0, false);
        let outcome = for_each_code(&mut file, hints, &mut |entry| {
            let warnings = CString::new(entry.warnings.join("\n").replace('\0', "")).expect("no NUL is left");
            let problem = Box::into_raw(Box::new(mindist_problem { code: entry.code, left_out: None }));
            count = count.saturating_add(1);
            // SAFETY: the caller vouches for the callback.
            is_cancelled = unsafe { take(problem, warnings.as_ptr(), user_data) } != 0;
            if is_cancelled { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        match outcome {
            _ if file.is_stopped => Err(Abort::Stopped),
            _ if is_cancelled => Err(Error::from(Stop::Cancelled).into()),
            Ok(()) => Ok(count),
            Err(error) => Err(named(&error).into()),
        }
    })
}

pub(super) fn read_stim_text(text: &[u8], reply: &mut Reply) -> Result<mindist_problem, Error> {
    reply.stoppably(0, |poller| {
        let mut text = StoppableFile { file: text, poller, is_stopped: false };
        match read_error_model(&mut text) {
            _ if text.is_stopped => Err(Abort::Stopped),
            Ok(code) => Ok(mindist_problem { code, left_out: None }),
            Err(error) => Err(Error::invalid(error.to_string()).into()),
        }
    })
}

fn hints_of(format: &mindist_format) -> Result<Hints, Error> {
    let size = |value, name| natural(value, name).map(|size| (size > 0).then_some(size));
    Ok(Hints {
        field: size(format.field, "field")?,
        circulant: size(format.circulant, "circulant")?,
        parity_check: format.parity_check != 0,
        generator: format.generator != 0,
        transpose: format.transpose != 0,
        stabilizer: format.stabilizer != 0,
        subsystem: format.subsystem != 0,
        additive: format.additive != 0,
        interleaved: format.interleaved != 0,
        z4: format.z4 != 0,
        ..Hints::default()
    })
}
