//! Stim's detector error models, and its circuits. Stim itself turns a circuit into a model.

mod circuit;
mod instruction;
mod model;
mod recognition;

use std::io::Read;

use super::entry::{Entry, RowKind};
use super::hints::{Hints, StimText};
use super::refusal::{NO_LINE, Reading, refuse};
pub(crate) use model::read as read_error_model;
pub(super) use recognition::recognise;

pub(super) fn read(kind: StimText, input: &mut dyn Read, hints: Hints) -> Reading<Entry> {
    let describes_matrix =
        hints.names_role() || hints.names_quantum_code() || hints.has_shifts() || hints.transpose || hints.z4;
    if describes_matrix || hints.field.is_some_and(|q| q != 2) {
        return refuse(
            NO_LINE,
            "this is a circuit or an error model of Stim, so no option that describes a matrix applies",
        );
    }
    let code = match kind {
        StimText::Model => model::read(input),
        StimText::Circuit => circuit::read(input),
    }?;
    let observables = code.faults().map_or(0, |faults| faults.chosen.len());
    let kind = RowKind::ErrorModel { observables };
    Ok(Entry { rows: code.rows.count(), code, kind, is_subsystem: false, warnings: Vec::new() })
}
