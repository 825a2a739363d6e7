//! Reads codes from files, in every form that the `mindist` command reads. Needs the feature `readers`.
//!
//! The form is told from the content. A file that could be read in two ways is refused. Messages name each option as
//! the command spells it, so `--parity-check` stands for [`Options::parity_check`].
//!
//! ```
//! use mindist::Search;
//! use mindist::read::{self, AnyCode, Options};
//!
//! let entries = read::from_reader("1 0 1 1\n0 1 1 2\n".as_bytes(), &Options::new().field(3))?;
//! let AnyCode::Linear(tetracode) = &entries[0].code else { panic!("these rows are a classical code") };
//! assert_eq!(Search::new(tetracode).distance()?.distance(), Some(3));
//!
//! let entries = read::from_reader("XXXX\nZZZZ\n".as_bytes(), &Options::new())?;
//! let AnyCode::Quantum(code) = &entries[0].code else { panic!("Pauli strings are a quantum code") };
//! assert_eq!(Search::quantum(code).distance()?.distance(), Some(2));
//!
//! let error = read::from_reader("1 0 1 1\n0 1 1\n".as_bytes(), &Options::new()).unwrap_err();
//! assert_eq!(error.line(), Some(2));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use std::fs::File;
use std::io::Read;
use std::ops::ControlFlow;
use std::path::Path;

pub use crate::format::ReadError;
use crate::format::{self, Hints, RowKind};
use crate::{Code, ErrorModel, QuantumCode, Z4Code};

/// What a file may leave unsaid about its matrices. By default the rows generate a binary linear code.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options(Hints);

impl Options {
    /// The defaults.
    pub fn new() -> Options {
        Options::default()
    }

    /// The field size, where the file names none. A file that names another field is refused.
    pub fn field(self, q: usize) -> Options {
        Options(Hints { field: Some(q), ..self.0 })
    }

    /// The rows are parity checks.
    pub fn parity_check(self, parity_check: bool) -> Options {
        Options(Hints { parity_check, ..self.0 })
    }

    /// The rows are generators, whatever a name or a title suggests.
    pub fn generator(self, generator: bool) -> Options {
        Options(Hints { generator, ..self.0 })
    }

    /// The rows and the columns of each matrix are exchanged.
    pub fn transpose(self, transpose: bool) -> Options {
        Options(Hints { transpose, ..self.0 })
    }

    /// The entries are the shifts of circulants of this size in a parity-check matrix, with −1 for a zero block.
    pub fn circulant(self, size: usize) -> Options {
        Options(Hints { circulant: Some(size), ..self.0 })
    }

    /// The rows generate a stabilizer group, as (X|Z) unless the file says otherwise.
    pub fn stabilizer(self, stabilizer: bool) -> Options {
        Options(Hints { stabilizer, ..self.0 })
    }

    /// The rows are the gauge generators of a subsystem code.
    pub fn subsystem(self, subsystem: bool) -> Options {
        Options(Hints { subsystem, ..self.0 })
    }

    /// The rows generate an additive code over GF(4). With `stabilizer` or `subsystem` they are operators X + ωZ.
    pub fn additive(self, additive: bool) -> Options {
        Options(Hints { additive, ..self.0 })
    }

    /// The rows generate a code over Z4.
    pub fn z4(self, z4: bool) -> Options {
        Options(Hints { z4, ..self.0 })
    }

    /// With `stabilizer` or `subsystem`, the columns are x1 z1 x2 z2 and so on.
    pub fn interleaved(self, interleaved: bool) -> Options {
        Options(Hints { interleaved, ..self.0 })
    }
}

/// A code of any kind.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum AnyCode {
    /// A linear code, for [`Search::new`](crate::Search::new).
    Linear(Code),
    /// A quantum or an additive code, for [`Search::quantum`](crate::Search::quantum).
    Quantum(QuantumCode),
    /// A detector error model, for [`Search::error_model`](crate::Search::error_model). For a circuit, the reader runs Stim.
    ErrorModel(ErrorModel),
    /// A code over Z4, for [`Search::z4`](crate::Search::z4).
    Z4(Z4Code),
}

/// One code of a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Entry {
    /// The code.
    pub code: AnyCode,
    /// What the user should be told of how it was read.
    pub warnings: Vec<String>,
}

/// The codes of the file at `path`, in order. There is at least one. A file named `.qc` holds a base matrix.
pub fn from_path(path: impl AsRef<Path>, options: &Options) -> Result<Vec<Entry>, ReadError> {
    let path = path.as_ref();
    entries(File::open(path).map_err(ReadError::without_line)?, options.0.for_path(path))
}

/// The codes that `input` holds, in order. There is at least one. The input needs no buffer.
pub fn from_reader(input: impl Read, options: &Options) -> Result<Vec<Entry>, ReadError> {
    entries(input, options.0)
}

fn entries(mut input: impl Read, hints: Hints) -> Result<Vec<Entry>, ReadError> {
    hints.check()?;
    let mut entries = Vec::new();
    format::for_each_code(&mut input, hints, &mut |entry| {
        let code = match entry.kind {
            RowKind::Generators | RowKind::Checks => AnyCode::Linear(entry.code),
            RowKind::ErrorModel { .. } => AnyCode::ErrorModel(ErrorModel(entry.code)),
            RowKind::Z4 => AnyCode::Z4(Z4Code(entry.code)),
            _ => AnyCode::Quantum(QuantumCode(entry.code)),
        };
        entries.push(Entry { code, warnings: entry.warnings });
        ControlFlow::Continue(())
    })?;
    Ok(entries)
}
