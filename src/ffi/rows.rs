//! The caller's matrix, as a code.

use libc::c_int;

use super::convert::{borrow, choice, natural};
use super::types::*;
use crate::code::{Field, Generators, Sparse, check_size, check_sparse_size, over_the_ring};
use crate::error::Abort;
use crate::polling::Poller;
use crate::{Code, Error, ErrorKind, Sector};

/// A matrix as the caller gave it.
pub(super) struct Rows {
    pub entries: Entries,
    pub k: c_int,
    pub n: c_int,
}

pub(super) enum Entries {
    Bits(*const u32),
    Bytes { first: *const u8, q: c_int },
}

impl Rows {
    pub fn bytes(first: *const u8, k: c_int, n: c_int, q: c_int) -> Rows {
        Rows { entries: Entries::Bytes { first, q }, k, n }
    }
}

/// # Safety
///
/// `entries` is NULL or points to `k` rows, as the header describes them for the length `n` and these `options`.
pub(super) unsafe fn read_code(
    entries: Entries,
    k: usize,
    n: usize,
    options: &mindist_options,
    poller: &mut Poller,
) -> Result<Code, Abort> {
    check_kind(&entries, k, options)?;
    let columns = if options.code_kind == MINDIST_CODE_STABILIZER { 2 * n } else { n };
    let is_sparse = !options.row_starts.is_null();
    if is_sparse { check_sparse_size(k, columns) } else { check_size(k, columns) }?;
    // SAFETY: the caller vouches for the pointer.
    let rows = unsafe {
        match entries {
            Entries::Bits(words) => Code::pack_bits(n, borrow(words, k * n.div_ceil(32), "rows")?, poller),
            Entries::Bytes { q, .. } if q < 0 => {
                Err(Error::new(ErrorKind::InvalidField, format!("the field size {q} is negative")).into())
            }
            Entries::Bytes { first, q } if is_sparse => {
                read_sparse(&Field::new(q as usize)?, [k, columns], first, options, poller)
                    .map(Code::spanned_by)
            }
            Entries::Bytes { first, q } => {
                Code::pack_entries(q as usize, columns, borrow(first, k * columns, "entries")?, poller)
            }
        }
    };
    let rows = match rows {
        Err(Abort::Failed(error)) if options.code_kind == MINDIST_CODE_Z4 => Err(over_the_ring(error).into()),
        rows => rows,
    }?;
    let generators = Generators::new(options.subsystem != 0);
    Ok(match options.code_kind {
        MINDIST_CODE_CSS => Code::css(&rows.rows, options.x_rows as usize, generators, poller)?,
        MINDIST_CODE_STABILIZER => Code::stabilizer(rows.rows, generators, poller)?,
        MINDIST_CODE_ADDITIVE => Code::additive(&rows.rows, poller)?,
        MINDIST_CODE_Z4 => Code::over_z4(rows.rows)?,
        _ if options.parity_check != 0 => rows.dual()?,
        _ => rows,
    })
}

pub(super) fn sector_of(options: &mindist_options) -> Result<Option<Sector>, Error> {
    choice(&[None, Some(Sector::X), Some(Sector::Z)], options.sector, "sector")
}

pub(super) fn in_sector(code: Code, options: &mindist_options, poller: &mut Poller) -> Result<Code, Abort> {
    match sector_of(options)? {
        Some(sector) => code.in_sector(sector, poller),
        None => Ok(code),
    }
}

/// # Safety
///
/// `values` and the sparse fields of `options` are NULL or valid as the header describes.
unsafe fn read_sparse(
    field: &Field,
    shape: [usize; 2],
    values: *const u8,
    options: &mindist_options,
    poller: &mut Poller,
) -> Result<Sparse, Abort> {
    // SAFETY: the caller vouches for the pointer.
    let starts = unsafe { borrow(options.row_starts, shape[0] + 1, "row_starts") }?;
    let count = starts[shape[0]];
    if starts[0] != 0 || !starts.is_sorted() {
        return Err(Error::invalid("row_starts must begin with 0, and never fall").into());
    }
    if count > shape[0] * shape[1] {
        return Err(
            Error::invalid(format!("row_starts ends at {count}, and the matrix has fewer places")).into()
        );
    }
    // SAFETY: as above.
    let columns = unsafe { borrow(options.columns, count, "columns") }?;
    // SAFETY: as above.
    let values = (!values.is_null()).then(|| unsafe { borrow(values, count, "entries") }).transpose()?;
    columns.iter().try_for_each(|&column| natural(column, "a column").map(drop))?;
    let entry = |row, index: usize| (row, columns[index] as usize, values.map_or(1, |values| values[index]));
    let rows = starts.windows(2).enumerate();
    let entries = rows.flat_map(|(row, ends)| (ends[0]..ends[1]).map(move |index| entry(row, index)));
    Sparse::from_entries(field, shape, entries, poller)
}

/// Refuses the options that the kind of code would leave unused.
fn check_kind(entries: &Entries, k: usize, options: &mindist_options) -> Result<(), Error> {
    let kind = options.code_kind;
    let x_rows = natural(options.x_rows, "x_rows")?;
    let cause = if !(MINDIST_CODE_LINEAR..=MINDIST_CODE_ADDITIVE).contains(&kind) && kind != MINDIST_CODE_Z4 {
        format!("there is no code_kind {kind}")
    } else if kind != MINDIST_CODE_LINEAR && matches!(entries, Entries::Bits(_)) {
        "mindist_gf2 takes linear codes only; use mindist_gfq".into()
    } else if !options.row_starts.is_null() && matches!(entries, Entries::Bits(_)) {
        "mindist_gf2 takes dense rows only; use mindist_gfq".into()
    } else if options.row_starts.is_null() && !options.columns.is_null() {
        "columns is set, and row_starts is not".into()
    } else if kind != MINDIST_CODE_LINEAR && options.parity_check != 0 {
        "parity checks define linear codes only".into()
    } else if options.subsystem != 0 && ![MINDIST_CODE_CSS, MINDIST_CODE_STABILIZER].contains(&kind) {
        "only a CSS or a stabilizer code can be a subsystem code".into()
    } else if x_rows > if kind == MINDIST_CODE_CSS { k } else { 0 } {
        format!("x_rows is {x_rows}, but counts the rows of Hx among the {k} of a CSS code")
    } else {
        return Ok(());
    };
    Err(Error::invalid(cause))
}

/// A problem has its matrix already.
pub(super) fn refuse_matrix_options(options: &mindist_options) -> Result<(), Error> {
    let mindist_options { parity_check, code_kind, x_rows, subsystem, row_starts, columns, .. } = *options;
    if [parity_check, code_kind, x_rows, subsystem] != [0; 4] || !row_starts.is_null() || !columns.is_null() {
        return Err(Error::invalid(
            "the options that describe a matrix go to mindist_problem_new, and not to a question",
        ));
    }
    Ok(())
}
