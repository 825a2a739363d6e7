//! The files that options name beside the input. They apply to each code of the input.

use std::io::Read;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use mindist::internal::{Hints, RowKind, read_codes, read_permutations, spanned_by_rows};
use mindist::{Code, Search};

use crate::Failure;
use crate::arguments::Arguments;
use crate::input::Input;
use crate::watch::Watch;

const LONGEST_FILE: u64 = 1 << 28;

pub struct SideFiles {
    automorphisms: Option<SideFile<Vec<Vec<usize>>>>,
    logicals: Option<SideFile<Code>>,
    outside: Option<SideFile<Code>>,
    inside: Option<SideFile<Code>>,
}

/// Cycles leave the number of points open, and plain rows the field. So a file is parsed once a code has given that number.
struct SideFile<T> {
    name: String,
    bytes: Arc<Vec<u8>>,
    /// The last such number, and what the file holds for it.
    parsed: Mutex<Option<(usize, Arc<T>)>>,
}

impl SideFiles {
    pub fn read(arguments: &Arguments, watch: &Watch) -> Result<SideFiles, Failure> {
        Ok(SideFiles {
            automorphisms: SideFile::read(arguments.automorphisms.clone(), watch)?,
            logicals: SideFile::read(arguments.logicals.clone(), watch)?,
            outside: SideFile::read(arguments.outside.clone(), watch)?,
            inside: SideFile::read(arguments.inside.clone(), watch)?,
        })
    }

    pub fn outer_code(&self, code: &Code, watch: &Watch) -> Result<Option<Arc<Code>>, Failure> {
        self.inside.as_ref().map(|file| file.parse(code.field_size(), read_outer_code, watch)).transpose()
    }

    /// Gives the search of `code` what the files hold.
    pub fn apply<'a>(
        &self,
        mut search: Search<'a>,
        code: &Code,
        watch: &Watch,
    ) -> Result<Search<'a>, Failure> {
        if let Some(file) = &self.automorphisms {
            let permutations =
                file.parse(code.length(), |bytes, n| Ok(read_permutations(bytes, n)?), watch)?;
            search = permutations.iter().fold(search, |search, images| search.automorphism(images));
        }
        if let Some(file) = &self.logicals {
            search = search.logicals(&*file.parse(code.field_size(), read_rows, watch)?);
        }
        if let Some(file) = &self.outside {
            search = search.outside(&*file.parse(code.field_size(), read_rows, watch)?);
        }
        Ok(search)
    }
}

impl<T: Send + 'static> SideFile<T> {
    fn read(path: Option<PathBuf>, watch: &Watch) -> Result<Option<SideFile<T>>, Failure> {
        let Some(path) = path else { return Ok(None) };
        let (name, bytes) = watch.read(move || {
            let Input { name, bytes: file, .. } = Input::open(Some(&path))?;
            let mut bytes = Vec::new();
            match file.take(LONGEST_FILE).read_to_end(&mut bytes) {
                Ok(length) if length as u64 == LONGEST_FILE => {
                    Err(format!("{name}: the file is past the limit of 256 MiB").into())
                }
                Ok(_) => Ok((name, bytes)),
                Err(error) => Err(format!("{name}: {error}").into()),
            }
        })?;
        Ok(Some(SideFile { name, bytes: Arc::new(bytes), parsed: Mutex::default() }))
    }

    fn parse(
        &self,
        number: usize,
        parse: fn(&[u8], usize) -> Result<T, Failure>,
        watch: &Watch,
    ) -> Result<Arc<T>, Failure> {
        let mut parsed = self.parsed.lock().expect("no panic under the lock");
        if let Some((_, contents)) = parsed.as_ref().filter(|(last, _)| *last == number) {
            return Ok(contents.clone());
        }
        let (name, bytes) = (self.name.clone(), self.bytes.clone());
        let contents =
            watch.read(move || parse(&bytes, number).map_err(|error| format!("{name}: {error}").into()))?;
        Ok(parsed.insert((number, Arc::new(contents))).1.clone())
    }
}

/// A linear code over the field that its file names, or else over GF(`q`).
fn read_outer_code(bytes: &[u8], q: usize) -> Result<Code, Failure> {
    let read = |field| read_codes(bytes, Hints { field, ..Hints::default() });
    let advice = "a file over an extension must name its field, as a header 'k n q' does";
    match &read(Some(q)).or_else(|error| read(None).map_err(|_| format!("{error}; {advice}")))?[..] {
        [entry] => Ok(entry.code.clone()),
        _ => Err("this holds more than one matrix".into()),
    }
}

/// The code that the rows of one matrix over GF(`q`) generate, whatever role the file gives them.
fn read_rows(bytes: &[u8], q: usize) -> Result<Code, Failure> {
    let hints = Hints { field: Some(q), ..Hints::default() };
    let entries = read_codes(bytes, Hints { generator: true, ..hints })
        .or_else(|error| read_codes(bytes, hints.for_checks()).map_err(|_| error))?;
    match &entries[..] {
        [entry] if matches!(entry.kind, RowKind::Generators | RowKind::Checks) => {
            Ok(spanned_by_rows(&entry.code))
        }
        [_] => Err("this is a whole quantum code or an error model; give one matrix, with a column for each coordinate".into()),
        _ => Err("this holds more than one matrix".into()),
    }
}
