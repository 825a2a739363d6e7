//! Reads matrices as people hold them, and tells the form from the content.
//!
//! Every token is accounted for. A line is a title only if it cannot be a row, and what it says of the field, the
//! shape or the role of the matrix is used or refused. Whatever could be read in two ways is refused, with its line
//! and what to do.
//!
//! The data runs one way, a code at a time: bytes become tokens (`text`), tokens become items (`items`, with the
//! evaluator in `source` and the forms in `printed`), items are gathered into tables (`gather`), and each table
//! becomes a code (`resolve`, `quantum`), or one part of a quantum code (`parts`). NumPy's and MATLAB's files
//! (`binary`) give tables directly. Stim's circuits and error models have a reader of their own (`stim`), and so do codes that are
//! written by their polynomials (`polynomials`).

mod binary;
mod claims;
mod entry;
mod gather;
mod grid;
mod hints;
mod items;
mod mentions;
mod names;
mod over_field;
mod parts;
mod permutations;
mod polynomials;
mod printed;
mod prose;
mod quantum;
mod record;
mod refusal;
mod resolve;
mod scalar;
mod sheet;
mod source;
mod stim;
mod supports;
mod text;
mod z4;

use std::io::Read;
use std::ops::ControlFlow;

use binary::Container;
pub use entry::{Entry, RowKind};
use gather::Gatherer;
pub use hints::{Hints, StimText};
use items::{Item, Items};
pub use parts::css_entry;
pub use permutations::read_permutations;
pub use refusal::ReadError;
use refusal::{Reading, refuse};
use scalar::Scalars;
pub(crate) use stim::read_error_model;

/// Passes each code of the input to `take` as soon as it is complete, until that breaks off. There is at least one.
pub fn for_each_code(
    input: &mut dyn Read,
    hints: Hints,
    take: &mut dyn FnMut(Entry) -> ControlFlow<()>,
) -> Reading<()> {
    let (container, mut bytes) = binary::open(input)?;
    if container != Container::Text {
        let mut scalars = Scalars::default();
        for table in binary::tables(container, &mut bytes, &mut scalars)? {
            if take(parts::resolve(vec![table], hints, &mut scalars)?).is_break() {
                break;
            }
        }
        return Ok(());
    }
    let (is_notation, mut bytes) = polynomials::recognise(bytes)?;
    if is_notation {
        return polynomials::for_each_code(&mut bytes, hints, take);
    }
    let (stim_text, mut bytes) = stim::recognise(bytes, hints.stim_text)?;
    if let Some(kind) = stim_text {
        return stim::read(kind, &mut bytes, hints).map(|entry| _ = take(entry));
    }
    let mut gatherer = Gatherer::new(Items::new(&mut bytes, hints), hints);
    let mut held = None;
    while let Some(table) = held.take().map_or_else(|| gatherer.next_table(), |table| Ok(Some(table)))? {
        let mut tables = vec![table];
        while tables[0].may_have_partner() && !hints.names_role() {
            held = gatherer.next_table()?;
            let Some(partner) = held.take_if(|next| parts::belongs_to(next, &tables)) else { break };
            tables.push(partner);
        }
        if take(parts::resolve(tables, hints, gatherer.scalars())?).is_break() {
            break;
        }
    }
    Ok(())
}

/// Every code in a file.
pub fn read_codes(mut bytes: &[u8], hints: Hints) -> Reading<Vec<Entry>> {
    let mut entries = Vec::new();
    for_each_code(&mut bytes, hints, &mut |entry| {
        entries.push(entry);
        ControlFlow::Continue(())
    })?;
    Ok(entries)
}

/// One vector over GF(`q`), written as a row of a matrix is.
pub fn read_word(text: &str, q: usize) -> Reading<Vec<u8>> {
    let mut bytes = text.trim().as_bytes();
    let mut items = Items::new(&mut bytes, Hints::default());
    match (items.next()?, items.next()?) {
        (Item::Row(row), Item::End) => over_field::word(row.sheet, q, items.scalars()),
        _ => refuse(1, "a word is one row of entries"),
    }
}
