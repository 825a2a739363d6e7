//! The file as Rust types, key for key as in `docs/certificate-format.md`.
//!
//! Nothing in these types is trusted. The functions at the end validate numbers before they are used as
//! positions or as elements of a field.

use serde::{Deserialize, Serialize};

use crate::algebra::{Field, Row};
use crate::refusal::{Refusal, Result, require, well_formed};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Certificate {
    format: String,
    version: u32,
    #[serde(rename = "release")]
    _release: String,
    pub problem: Statement,
    pub problem_sha256: String,
    pub lower: u32,
    pub upper: Option<u32>,
    pub witness: Option<WrittenRow>,
    pub proof: Step,
}

/// The problem as it is written. The hash depends on the order of these fields.
#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Statement {
    pub kind: Kind,
    pub characteristic: u32,
    pub polynomial: Vec<u32>,
    pub length: u32,
    pub rows: Vec<WrittenRow>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub punctured: Option<Vec<u32>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sector: Option<Sector>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub logicals: Option<Vec<WrittenRow>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub outside: Option<Vec<WrittenRow>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub observables: Option<Vec<u32>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub nearest_to: Option<WrittenRow>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub equivalent_to: Option<WrittenRow>,
}

#[derive(Clone, Copy, PartialEq, Deserialize, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    Generators,
    Checks,
    ErrorModel,
    Additive,
    Quantum,
}

#[derive(Clone, Copy, PartialEq, Deserialize, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Sector {
    X,
    Z,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct WrittenRow {
    columns: Vec<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    entries: Option<Vec<u32>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum Step {
    None,
    NoWord,
    Summands { parts: Vec<Summand> },
    Detectors { parts: Vec<DetectorPart> },
    Mirror { part: u32, images: Vec<u32> },
    Gf4 { proof: Box<Step> },
    Divisible(Box<Divisible>),
    Odd { proof: Box<Step> },
    Systematic,
    Cauchy,
    Zeros(Zeros),
    OneColumn(Box<OneColumn>),
    ParityColumn { place: u32, proof: Box<Step> },
    Punctured(Box<Punctured>),
    AddedColumns { forms: Vec<WrittenRow>, proof: Box<Step> },
    Tail(Box<Tail>),
    Halves { differences: Box<Step>, doubled: Box<Step> },
    Inside(Box<Inside>),
    Order(Order),
    Tensor(Box<Tensor>),
    Subsystem(Box<Subsystem>),
    Hypergraph { factors: Box<[Factor; 2]>, columns: Vec<u32> },
    Representatives { groups: Vec<Vec<WrittenRow>> },
    Cycles { checks: Vec<WrittenRow>, sources: Vec<u32> },
    Windows(Windows),
    Clusters(Clusters),
    Lifts(Lifts),
    Trellis { order: Vec<u32> },
    SparseTrellis(SparseTrellis),
}

/// Declares objects of the file: structures with public fields, in which an unknown key is an error.
macro_rules! objects {
    ($($name:ident { $($key:ident: $value:ty),+ $(,)? })+) => {$(
        #[derive(Deserialize)]
        #[serde(deny_unknown_fields)]
        pub struct $name { $(pub $key: $value),+ }
    )+};
}

objects! {
    Summand { columns: Vec<u32>, proof: Step }
    DetectorPart { checks: Vec<Vec<u32>>, observables: Vec<u32>, columns: Vec<u32>, proof: Step }
    Divisible { modulus: u32, extended: bool, proof: Step }
    Zeros {
        polynomial: Vec<u32>, start: u32, step: u32, run: u32, stride: u32, rows: Vec<u32>,
        columns: Option<Vec<u32>>,
    }
    OneColumn { column: u32, without: Step, zero_there: Step }
    Punctured { length: u32, generator: Vec<u32>, columns: Option<Vec<u32>>, proof: Step }
    Tail { columns: Vec<u32>, gain: u32, on_tail: Step, without: Step, zero_there: Step }
    Inside {
        polynomial: Vec<u32>, root: u32, length: u32, columns: Vec<u32>, rows: Vec<WrittenRow>, are_checks: bool,
        proof: Step,
    }
    Order { scale: WrittenRow, functions: Vec<WrittenRow>, products: Vec<[u32; 2]>, dual: bool }
    Tensor { row_length: u32, claims: [u32; 2], proofs: [Step; 2] }
    Subsystem { lines: Vec<Vec<u32>>, inner: Vec<WrittenRow>, proof: Step }
    Factor { length: u32, checks: Vec<WrittenRow>, proof: Option<Step> }
    Automorphism { images: Vec<u32>, factors: Option<Vec<u32>> }
    Window { symbols: Vec<u32>, level: u32 }
    Windows { automorphisms: Vec<Automorphism>, windows: Vec<Window>, moments: bool }
    Clusters { automorphisms: Vec<Automorphism>, checks: Vec<WrittenRow>, trivial: Vec<WrittenRow> }
    Lifts { checks: Vec<Vec<u32>>, columns: Vec<u32>, automorphisms: Vec<Automorphism>, triples: Vec<WrittenRow> }
    SparseTrellis { order: Vec<u32>, first_weight: u32 }
}

impl Certificate {
    /// The parser refuses nesting beyond 128 levels, which bounds the recursion through the steps.
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        let not_json = |error| Refusal::Malformed(format!("not a certificate of version 1: {error}"));
        let certificate: Self = serde_json::from_slice(bytes).map_err(not_json)?;
        well_formed!(certificate.format == "mindist certificate", "`format` is not \"mindist certificate\"");
        well_formed!(certificate.version == 1, "version {} is unknown to this checker", certificate.version);
        let hash = crate::sha256(&serde_json::to_vec(&certificate.problem).map_err(not_json)?);
        require!(
            hash == certificate.problem_sha256,
            "`problem_sha256` is wrong: the problem's hash is {hash}"
        );
        Ok(certificate)
    }
}

impl Statement {
    pub fn is_paired(&self) -> bool {
        matches!(self.kind, Kind::Additive | Kind::Quantum)
    }

    /// The number of columns, before any are punctured.
    pub fn width(&self) -> usize {
        self.length as usize * if self.is_paired() { 2 } else { 1 }
    }

    pub fn is_about_one_vector(&self) -> bool {
        self.nearest_to.is_some() || self.equivalent_to.is_some()
    }

    /// A clause that names the punctured columns, if there are any.
    pub fn describe_punctured(&self) -> String {
        let Some(columns @ [_, ..]) = self.punctured.as_deref() else { return String::new() };
        let runs = columns.chunk_by(|&a, &b| b.checked_sub(a) == Some(1)).map(|run| match run {
            [first, .., last] => format!("{first} to {last}"),
            _ => run[0].to_string(),
        });
        format!(", with the columns {} (counted from 0) then PUNCTURED", Vec::from_iter(runs).join(", "))
    }

    /// Names everything that decides which distance is meant, for a field of `q` elements.
    pub fn describe(&self, q: usize) -> String {
        let (n, rows) = (self.length, self.rows.len());
        let mut text = match self.kind {
            Kind::Generators => format!("a code of length {n} over GF({q}), from {rows} generators"),
            Kind::Checks => format!("a code of length {n} over GF({q}), from {rows} parity checks"),
            Kind::ErrorModel => format!("an error model with {n} faults and {rows} detectors"),
            Kind::Additive => format!("an additive code of length {n}, from {rows} generators"),
            Kind::Quantum => format!("a quantum code on {n} qudits over GF({q}), from {rows} generators"),
        };
        let modulus = format!(", with the field's polynomial {:?}", self.polynomial);
        let qualifiers = [
            (self.polynomial.len() > 2, &modulus[..]),
            (true, &self.describe_punctured()),
            (self.sector == Some(Sector::X), ", in the sector X only"),
            (self.sector == Some(Sector::Z), ", in the sector Z only"),
            (self.logicals.is_some(), ", for the words that the given observables detect"),
            (self.outside.is_some(), ", for the words outside a given code"),
            (self.nearest_to.is_some(), ", for the distance to a given vector"),
            (self.equivalent_to.is_some(), ", for the words equivalent to a given one"),
        ];
        text.extend(qualifiers.iter().filter(|(applies, _)| *applies).map(|(_, words)| *words));
        text
    }
}

impl WrittenRow {
    pub fn read(&self, field: &Field, width: usize) -> Result<Row> {
        well_formed!(self.columns.is_sorted_by(|a, b| a < b), "the columns of a row do not ascend");
        let columns = self.columns.iter().map(|&column| column as usize);
        well_formed!(columns.clone().all(|column| column < width), "a row has more than {width} columns");
        let Some(entries) = &self.entries else { return Ok(columns.map(|column| (column, 1)).collect()) };
        well_formed!(entries.len() == columns.len(), "a row has unequal numbers of columns and entries");
        well_formed!(!entries.contains(&0), "a row lists an entry that is zero");
        well_formed!(entries.iter().any(|&entry| entry != 1), "`entries` must be left out if all are 1");
        Ok(columns.zip(elements(entries, field)?).collect())
    }
}

pub fn read_rows(rows: &[WrittenRow], field: &Field, width: usize) -> Result<Vec<Row>> {
    rows.iter().map(|row| row.read(field, width)).collect()
}

pub fn elements(numbers: &[u32], field: &Field) -> Result<Vec<u8>> {
    let q = field.size;
    well_formed!(numbers.iter().all(|&number| (number as usize) < q), "an entry is not in GF({q})");
    Ok(numbers.iter().map(|&number| number as u8).collect())
}

pub fn polynomial(coefficients: &[u32], field: &Field) -> Result<Vec<u8>> {
    well_formed!(coefficients.last().is_some_and(|&last| last != 0), "a polynomial lacks a leading term");
    elements(coefficients, field)
}

/// A list of distinct positions below `count`.
pub fn positions(list: &[u32], count: usize) -> Result<Vec<usize>> {
    let mut sorted = list.to_vec();
    sorted.sort_unstable();
    well_formed!(sorted.is_sorted_by(|a, b| a < b), "a list repeats a position");
    well_formed!(list.iter().all(|&position| (position as usize) < count), "a position is not below {count}");
    Ok(list.iter().map(|&position| position as usize).collect())
}

/// A list of all positions below `count`.
pub fn permutation(list: &[u32], count: usize) -> Result<Vec<usize>> {
    well_formed!(list.len() == count, "a list has {} positions where it needs all {count}", list.len());
    positions(list, count)
}

/// A permutation that is the identity if it is left out.
pub fn optional_permutation(list: &Option<Vec<u32>>, count: usize) -> Result<Vec<usize>> {
    list.as_ref().map_or_else(|| Ok((0..count).collect()), |list| permutation(list, count))
}
