//! Matrices under keys: a JSON object, a Python dictionary, or the arrays of an `.npz` file.

use super::claims::{Claims, FieldClaim, QuantumForm, Role, role_of_name, sector_of_name};
use super::grid::Grid;
use super::refusal::{AtLine, ReadError, Reading, excerpt, refuse};
use super::scalar::{Integers, NamedField, Scalars};
use super::sheet::{Layout, Sheet, SparseTable, Table};
use crate::Sector;

const SIZE_KEYS: [&str; 12] = [
    "q",
    "gf",
    "field",
    "fieldorder",
    "fieldsize",
    "order",
    "alphabet",
    "alphabetsize",
    "basefield",
    "basering",
    "finitefield",
    "galoisfield",
];
/// Other keys that look like a field.
const FIELD_STEMS: [&str; 8] = ["field", "modul", "charact", "prime", "poly", "alphabet", "gf", "ary"];
const SHAPE_KEYS: [&str; 4] = ["n", "length", "k", "dimension"];
const CHANGE_STEMS: [&str; 6] = ["transpos", "dual", "punctur", "shorten", "extended", "columnmajor"];

/// The value of a key, as far as it can bear on the code.
pub(super) enum Item {
    Matrix(Sheet),
    Number(i64),
    Field(NamedField),
    Flag(bool),
    Text(String),
    /// An empty list.
    NoRows,
    /// Null.
    Absent,
    Other,
}

#[derive(Default)]
pub(super) struct Record {
    /// Under the keys that name a matrix.
    named: Vec<Sheet>,
    others: Vec<Sheet>,
    /// The columns, from 0, of each row of Hx and of Hz.
    pub supports: [Option<Vec<Vec<usize>>>; 2],
    claims: Claims,
    /// A key that looks like a field, with its number. It passes only if the field turns out to be that.
    lookalikes: Vec<(String, Option<i64>)>,
}

fn normalised(key: &str) -> String {
    key.to_lowercase().replace(['_', '-', ' '], "")
}

fn looks_like_field(name: &str) -> bool {
    FIELD_STEMS.iter().any(|stem| name.contains(stem)) && name != "summary"
        || ["p", "mod", "base", "ring"].contains(&name)
}

impl Record {
    /// Whether no number, flag or list under this key can bear on the code.
    pub fn is_remark(key: &str) -> bool {
        let name = normalised(key);
        let names_matrix = role_of_name(&name).is_some() || name == "matrix" || name.contains("parity");
        let is_change = CHANGE_STEMS.iter().any(|stem| name.contains(stem));
        let is_size = SIZE_KEYS.contains(&name.as_str()) || SHAPE_KEYS.contains(&name.as_str());
        !(names_matrix || is_change || is_size || looks_like_field(&name))
    }

    pub fn add(&mut self, key: &str, item: Item, line: usize) -> Reading<()> {
        let name = normalised(key);
        let is_change = CHANGE_STEMS.iter().any(|stem| name.contains(stem)) && !name.contains("self");
        let is_size = SIZE_KEYS.contains(&name.as_str());
        match item {
            Item::NoRows if sector_of_name(&name).is_some() => {
                self.add_matrix(&name, Sheet::new(Grid::empty(0, line), Layout::Nested))
            }
            Item::Other | Item::Text(_) if sector_of_name(&name).is_some() => {
                return refuse(line, format!("\"{}\" is not an array of rows", excerpt(key)));
            }
            Item::Absent if is_size => self.lookalikes.push((key.into(), None)),
            Item::Absent => {}
            Item::Matrix(sheet) if !(sheet.is_vector() && looks_like_field(&name)) => {
                self.add_matrix(&name, sheet)
            }
            Item::Number(q @ 2..) if is_size => {
                self.set_field(NamedField::conway(q as usize, Integers::Digits), line)?
            }
            Item::Field(field) => self.set_field(field, line)?,
            Item::Text(text) if is_size => match Claims::of_title(&format!("field {text}"), line).field {
                Some(claim) => self.set_field(claim.field, line)?,
                None => return refuse(line, "the field is given by its size, as in \"q\": 4"),
            },
            _ if is_size => return refuse(line, "the field is given by its size, as in \"q\": 4"),
            Item::Flag(true) if is_change => {
                return refuse(
                    line,
                    format!("\"{}\" would change the matrix; give the matrix itself", excerpt(key)),
                );
            }
            Item::Flag(is_checks) if name.contains("check") || name.contains("parity") => {
                self.claims.role = Some((if is_checks { Role::Checks } else { Role::Generators }, line));
            }
            Item::Flag(true) if name.ends_with("binary") && !name.contains("non") => {
                self.set_field(NamedField::conway(2, Integers::Digits), line)?
            }
            Item::Number(size @ 0..) if SHAPE_KEYS.contains(&name.as_str()) => {
                self.claims.merge(Claims::of_title(&format!("{name} = {size}"), line));
            }
            _ if looks_like_field(&name) => {
                self.lookalikes
                    .push((key.into(), if let Item::Number(number) = item { Some(number) } else { None }));
            }
            Item::Text(text)
                if ["type", "kind", "role", "form", "format", "matrixtype"].contains(&name.as_str()) =>
            {
                let role = role_of_name(&text).map(|role| (role, line));
                self.claims.merge(Claims { role, ..Claims::of_comment(&text, line) });
            }
            Item::Text(text) => self.claims.merge(Claims { role: None, ..Claims::of_comment(&text, line) }),
            _ => {}
        }
        Ok(())
    }

    fn add_matrix(&mut self, name: &str, sheet: Sheet) {
        // A key says more than the name of a variable does.
        let role = role_of_name(name).map(|role| if role == Role::Doubtful { Role::Checks } else { role });
        if role.is_some() || name == "matrix" {
            self.named.push(Sheet { role, sector: sector_of_name(name), ..sheet });
        } else if !sheet.is_vector() {
            self.others.push(sheet);
        }
    }

    fn set_field(&mut self, field: NamedField, line: usize) -> Reading<()> {
        if let Some(FieldClaim { field: earlier, .. }) =
            self.claims.field.filter(|claim| claim.is_firm && claim.field.q != field.q)
        {
            return refuse(line, format!("both GF({}) and GF({}) are named", earlier.q, field.q));
        }
        self.claims.field =
            Some(FieldClaim { field, line, is_firm: true, is_lasting: false, is_source: false });
        Ok(())
    }

    /// Takes in an object that stands inside this one.
    pub fn merge(&mut self, inner: Record, line: usize) -> Reading<()> {
        if let Some(claim) = inner.claims.field.filter(|claim| claim.is_firm) {
            self.set_field(claim.field, line)?;
        }
        self.claims.merge(inner.claims);
        self.named.extend(inner.named);
        self.others.extend(inner.others);
        for (own, inner) in self.supports.iter_mut().zip(inner.supports) {
            if inner.is_some() && std::mem::replace(own, inner).is_some() {
                return refuse(line, "the object has two lists of the same checks");
            }
        }
        self.lookalikes.extend(inner.lookalikes);
        Ok(())
    }

    pub fn has_only_unnamed(&self) -> bool {
        self.named.is_empty() && !self.others.is_empty()
    }

    /// The matrices under other keys, each as a code.
    pub fn unnamed_tables(mut self, line: usize) -> Vec<Table> {
        self.note_lookalikes(line);
        let table = |sheet| Table { claims: self.claims.clone(), ..Table::dense(sheet) };
        self.others.into_iter().map(table).collect()
    }

    pub fn table(mut self, line: usize, scalars: &mut Scalars) -> Reading<Table> {
        self.note_lookalikes(line);
        if self.supports.iter().any(Option::is_some) {
            return self.css_of_supports(line, scalars);
        }
        self.named.sort_by_key(|sheet| sheet.sector == Some(Sector::Z));
        if self.named.iter().map(|sheet| sheet.sector).eq([Some(Sector::X), Some(Sector::Z)]) {
            return self.css_of_matrices(line, scalars);
        }
        match (self.named.pop(), self.named.is_empty()) {
            (Some(sheet), true) if sheet.is_vector() => refuse(line, "the matrix is not an array of rows"),
            (Some(sheet), true) => Ok(Table { claims: self.claims, ..Table::dense(sheet) }),
            _ => refuse(line, "the object needs exactly one matrix, as \"generator\" or \"parity_check\""),
        }
    }

    fn css_of_matrices(mut self, line: usize, scalars: &mut Scalars) -> Reading<Table> {
        let is_empty = |sheet: &Sheet| sheet.grid.cells.len() == 0;
        let x_rows = if is_empty(&self.named[0]) { 0 } else { self.named[0].grid.rows };
        self.named.retain(|sheet| !is_empty(sheet));
        if self.named.is_empty() || self.named.iter().any(Sheet::is_vector) {
            return refuse(line, "hx and hz must be arrays of rows");
        }
        let mut checks = self.named.remove(0);
        if let Some(hz) = self.named.pop() {
            if hz.grid.columns != checks.grid.columns {
                let cause =
                    format!("Hx has length {}, and Hz has length {}", checks.grid.columns, hz.grid.columns);
                return refuse(line, cause);
            }
            checks.append_rows(hz, scalars)?;
        }
        self.claims.quantum_form = Some(QuantumForm::Css { x_rows });
        Ok(Table { claims: self.claims, ..Table::dense(checks) })
    }

    fn css_of_supports(mut self, line: usize, scalars: &mut Scalars) -> Reading<Table> {
        let ([Some(x), Some(z)], Some(n), true) =
            (self.supports, self.claims.shape.length, self.named.is_empty())
        else {
            return refuse(
                line,
                "checks that are lists of qubits need \"n\", \"X\" and \"Z\", and no other matrix",
            );
        };
        self.claims.quantum_form = Some(QuantumForm::Css { x_rows: x.len() });
        let mut table = SparseTable::new(x.len() + z.len(), n, line)?;
        for (row, mut support) in x.into_iter().chain(z).enumerate() {
            support.sort_unstable();
            if support.last().is_some_and(|&last| last >= n) || !support.is_sorted_by(|a, b| a < b) {
                return refuse(line, format!("check {} must list distinct qubits from 0 to n - 1", row + 1));
            }
            support.into_iter().try_for_each(|column| table.push(row, column, 1)).at(line)?;
        }
        let mut table = Table { claims: self.claims, ..table.finish() };
        table.sheet.coerce(NamedField::conway(2, Integers::Digits), scalars)?;
        Ok(table)
    }

    fn note_lookalikes(&mut self, line: usize) {
        self.claims.field.iter_mut().for_each(|claim| claim.is_lasting = false);
        let q = self.claims.field.filter(|claim| claim.is_firm).map(|claim| claim.field.q as i64);
        let is_factor =
            |number: Option<i64>| number.zip(q).is_some_and(|(number, q)| number > 1 && q % number == 0);
        let Some((key, number)) = self.lookalikes.iter().find(|(_, number)| !is_factor(*number)) else {
            return;
        };
        let key = excerpt(key);
        match q {
            Some(_) if number.is_none() || key.contains("poly") || key.contains("modulus") => {
                let cause = format!(
                    "\"{key}\" may give the field a polynomial of its own; only the Conway polynomial is read"
                );
                self.claims.modulus_doubt = Some(ReadError::new(line, cause));
            }
            _ => {
                let cause = format!("\"{key}\" looks like a field; give its size as \"q\", or give --field");
                self.claims.field_doubt = Some(ReadError::new(line, cause));
            }
        }
    }
}
