//! Whether the problem of a certificate is the one in the user's own files.
//!
//! A certificate proves a distance for the problem that it states. Without this comparison, one would still have to
//! trust that mindist read its input rightly.

mod matrix;
mod model;

use std::sync::Arc;

use crate::algebra::{Field, Row, Space, row};
use crate::certificate::{Certificate, Kind, Statement, read_rows};
use crate::refusal::{Result, require};

/// The text of the files that hold a problem.
#[derive(Clone, Copy, Debug)]
pub enum Source<'a> {
    /// A matrix over the certificate's field. It has the columns (X|Z) for a quantum or an additive code.
    Matrix(&'a str),
    /// The two matrices of a CSS code.
    Css {
        /// The X generators.
        hx: &'a str,
        /// The Z generators.
        hz: &'a str,
    },
    /// A detector error model in Stim's format.
    Model(&'a str),
}

/// Compares the problem of the certificate in `bytes` with `source`, and says in what they agree.
pub fn compare(bytes: &[u8], source: Source) -> Result<String> {
    let statement = Certificate::parse(bytes)?.problem;
    let field = &Arc::new(Field::new(statement.characteristic, &statement.polynomial)?);
    crate::problem::check_keys(&statement, field)?;
    let is_model = statement.kind == Kind::ErrorModel;
    require!(
        is_model == matches!(source, Source::Model(_)),
        "only one of the file and the problem is an error model"
    );
    require!(
        statement.outside.is_none()
            && !statement.is_about_one_vector()
            && (is_model || statement.logicals.is_none()),
        "the problem has further rows, which choose the words that count, and the file cannot confirm those"
    );
    let (n, width) = (statement.length as usize, statement.width());
    let stated = read_rows(&statement.rows, field, width)?;
    let own = match source {
        Source::Model(text) => return compare_model(text, &statement, field, &stated),
        Source::Matrix(text) => matrix::read(text, field, width)?,
        Source::Css { hx, hz } => {
            require!(statement.kind == Kind::Quantum, "the problem is not a quantum code");
            let mut rows = matrix::read(hx, field, n).map_err(|refusal| refusal.within("Hx"))?;
            let hz = matrix::read(hz, field, n).map_err(|refusal| refusal.within("Hz"))?;
            rows.extend(hz.iter().map(|row| row::moved(row, |column| Some(n + column))));
            rows
        }
    };
    let (own, stated) = (Space::span(field, width, own), Space::span(field, width, stated));
    require!(
        own.is_within(&stated)? && stated.is_within(&own)?,
        "the problem's rows span another space than the file's"
    );
    let role = if statement.kind == Kind::Checks { "PARITY CHECKS" } else { "GENERATORS" };
    Ok(format!(
        "the rows of the file, as {role} over GF({}), span the same space as the problem's{}",
        field.size,
        statement.describe_punctured()
    ))
}

fn compare_model(text: &str, statement: &Statement, field: &Field, detectors: &[Row]) -> Result<String> {
    let (model, n) = (model::read(text, field)?, statement.length as usize);
    require!(model.faults == n, "the model has {} faults, and the problem has {n}", model.faults);
    let row_of = |rows: &[Row], index: usize| rows.get(index).cloned().unwrap_or_default();
    for index in 0..detectors.len().max(model.detectors.len()) {
        require!(
            row_of(detectors, index) == row_of(&model.detectors, index),
            "the detector {index} differs from the model's"
        );
    }
    let logicals = read_rows(statement.logicals.as_deref().unwrap_or_default(), field, n)?;
    let numbers = statement.observables.clone().unwrap_or_else(|| (0..logicals.len() as u32).collect());
    for (row, &number) in logicals.iter().zip(&numbers) {
        require!(
            *row == row_of(&model.observables, number as usize),
            "the observable {number} differs from the model's"
        );
    }
    let is_chosen = |(number, row): (usize, &Row)| row.is_empty() || numbers.contains(&(number as u32));
    let which = if model.observables.iter().enumerate().all(is_chosen) {
        "all its observables".into()
    } else {
        format!("ONLY its observables {numbers:?}")
    };
    Ok(format!("the problem has the faults and the detectors of the model, and {which}"))
}

/// The lines of a text, without a byte-order mark and whichever way they end.
fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.trim_start_matches('\u{feff}').lines().flat_map(|line| line.split('\r'))
}
