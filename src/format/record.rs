//! Matrices under keys: a JSON object, a Python dictionary, or the variables of an `.npz` or a `.mat` file.

use super::claims::{Claims, FieldClaim};
use super::grid::Grid;
use super::mentions::{Mention, Mentions};
use super::names::Role;
use super::names::{Group, OperatorName, is_understood, normalised, role_of_any_part, role_of_name};
use super::printed::pauli::Listing;
use super::refusal::{ReadError, Reading, excerpt, refuse};
use super::scalar::{Integers, NamedField, Scalars};
use super::sheet::{Layout, Sheet, Table};
use super::supports::Supports;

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

/// Their text says what the code is, while that of other keys may be about anything.
const KIND_KEYS: [&str; 7] = ["type", "kind", "role", "form", "format", "matrixtype", "codetype"];
const TITLE_KEYS: [&str; 7] = ["name", "title", "description", "comment", "code", "family", "note"];

/// The value of a key, as far as it can bear on the code.
pub(super) enum Item {
    Matrix(Box<Table>),
    Supports(Supports),
    Number(i64),
    Field(NamedField),
    Flag(bool),
    Text(String),
    Texts(Vec<String>),
    /// An object whose keys have been added already.
    Structure,
    /// An empty list.
    NoRows,
    /// Null.
    Absent,
    Other,
}

impl Item {
    pub fn matrix(sheet: Sheet) -> Item {
        Item::Matrix(Box::new(Table::dense(sheet)))
    }

    pub fn of_texts(mut texts: Vec<String>) -> Item {
        if texts.len() == 1 { Item::Text(texts.remove(0)) } else { Item::Texts(texts) }
    }
}

#[derive(Default)]
pub(super) struct Record {
    /// Under the keys that name a matrix.
    named: Vec<Table>,
    /// Under the keys that name operators of a quantum code.
    operators: Vec<Table>,
    others: Vec<Table>,
    supports: Vec<(Group, Supports)>,
    paulis: Listing,
    claims: Claims,
    /// A key that looks like a field, with its number. It passes only if the field turns out to be that.
    lookalikes: Vec<(String, Option<i64>)>,
    /// A key that speaks of gauge operators, and whose value was not read as such.
    unread_gauge: Option<(String, usize)>,
}

fn looks_like_field(name: &str) -> bool {
    FIELD_STEMS.iter().any(|stem| name.contains(stem)) && name != "summary"
        || ["p", "mod", "base", "ring"].contains(&name)
}

impl Record {
    pub fn names_matrix(key: &str) -> bool {
        role_of_name(key).is_some() || normalised(key) == "matrix" || OperatorName::parse(key).is_some()
    }

    /// Whether no list under this key is read as a matrix or can change one.
    pub fn is_remark(key: &str) -> bool {
        let name = normalised(key);
        let is_change = CHANGE_STEMS.iter().any(|stem| name.contains(stem));
        let is_size = SIZE_KEYS.contains(&name.as_str()) || SHAPE_KEYS.contains(&name.as_str());
        !(Record::names_matrix(key)
            || name.contains("parity")
            || is_change
            || is_size
            || looks_like_field(&name))
    }

    /// Logical operators do not define the code, in whatever form they are given.
    pub fn is_unused(key: &str) -> bool {
        OperatorName::parse(key).is_some_and(|name| name.group == Group::Logicals)
    }

    pub fn may_hold_supports(key: &str) -> bool {
        OperatorName::parse(key)
            .map_or(is_understood(key) && role_of_name(key).is_some(), |name| name.sector.is_none())
    }

    pub fn add(&mut self, key: &str, item: Item, line: usize) -> Reading<()> {
        let operators = OperatorName::parse(key);
        let group = operators.map_or(Group::Stabilizers, |name| name.group);
        let holds_paulis = |text: &str| {
            let is_named = operators.is_some() || is_understood(key) || ["G", "H", "S", "h"].contains(&key);
            is_named && !KIND_KEYS.contains(&key) && !TITLE_KEYS.contains(&key) && Listing::is_meant(text)
        };
        match item {
            Item::Absent | Item::NoRows | Item::Number(_) | Item::Flag(_) if group == Group::Logicals => {}
            _ if group == Group::Logicals => self.claims.mentions.merge(Mentions::of_name("quantum", line)),
            Item::Supports(supports) => self.supports.push((group, supports)),
            Item::Text(text) if holds_paulis(&text) => self.paulis.push_text(group, &text, line)?,
            Item::Texts(texts) if texts.iter().any(|text| holds_paulis(text)) => {
                texts.iter().try_for_each(|text| self.paulis.push_text(group, text, line))?
            }
            Item::Matrix(mut table) if operators.is_some() => {
                if table.sheet.is_vector() {
                    return refuse(line, format!("\"{}\" is not an array of rows", excerpt(key)));
                }
                table.sheet.name = operators;
                table.sheet.named_role = role_of_name(key)
                    .map(|_| Role::Checks)
                    .filter(|_| operators.is_some_and(|name| name.sector.is_some() && !name.is_transposed));
                self.operators.push(*table);
            }
            Item::NoRows if operators.is_some_and(|name| name.sector.is_some()) => {
                let sheet = Sheet { name: operators, ..Sheet::new(Grid::empty(0, line), Layout::Nested) };
                self.operators.push(Table::dense(sheet));
            }
            Item::Other | Item::Text(_) | Item::Texts(_) if operators.is_some() => {
                return refuse(
                    line,
                    format!("\"{}\" is not an array of rows or of Pauli strings", excerpt(key)),
                );
            }
            item => {
                self.add_mentions(key, &item, line);
                return self.add_other(key, item, line);
            }
        }
        Ok(())
    }

    fn add_mentions(&mut self, key: &str, item: &Item, line: usize) {
        let name = normalised(key);
        let mentions = match item {
            // A code that is said not to be CSS is still a quantum code.
            Item::Flag(false) if name.contains("css") => Mentions::of_name(key, line),
            Item::Absent | Item::NoRows | Item::Number(0) | Item::Flag(false) => return,
            &Item::Number(modulus @ 4..=65536)
                if ["mod", "modulus", "modulo", "ring"].contains(&name.as_str()) =>
            {
                Claims::of_title(&format!("mod {modulus}"), line).mentions
            }
            Item::Text(text) if KIND_KEYS.contains(&name.as_str()) => Claims::of_title(text, line).mentions,
            Item::Text(text) if looks_like_field(&name) || SIZE_KEYS.contains(&name.as_str()) => {
                let ring = Claims::of_title(&format!("over {text}"), line).mentions.ring;
                Mentions {
                    ring: ring.map(|(_, modulus)| (Mention { line, is_firm: true }, modulus)),
                    ..Mentions::default()
                }
            }
            Item::Text(text) if TITLE_KEYS.contains(&name.as_str()) => {
                Claims::of_comment(text, line).mentions
            }
            _ => Mentions::of_name(key, line),
        };
        let is_list = matches!(item, Item::Matrix(_) | Item::Texts(_) | Item::Structure | Item::Other);
        if is_list && mentions.gauge.is_some() && name.contains("gauge") {
            self.unread_gauge = Some((excerpt(key), line));
        }
        self.claims.mentions.merge(mentions);
    }

    fn add_other(&mut self, key: &str, item: Item, line: usize) -> Reading<()> {
        let name = normalised(key);
        let is_change = CHANGE_STEMS.iter().any(|stem| name.contains(stem)) && !name.contains("self");
        let is_size = SIZE_KEYS.contains(&name.as_str());
        let remark = |text: &str| Claims { mentions: Mentions::default(), ..Claims::of_comment(text, line) };
        match item {
            Item::Absent if is_size => self.lookalikes.push((key.into(), None)),
            Item::Absent => {}
            Item::Matrix(table) if !(table.sheet.is_vector() && looks_like_field(&name)) => {
                self.add_matrix(key, *table)
            }
            Item::Number(q @ 2..) if is_size => {
                self.set_field(NamedField::conway(q as usize, Integers::Digits), line)?
            }
            Item::Field(field) => self.set_field(field, line)?,
            Item::Text(text) if is_size => {
                self.claims.mentions.refuse_ring(false, false)?;
                match Claims::of_title(&format!("field {text}"), line).field {
                    Some(claim) => self.set_field(claim.field, line)?,
                    None => return refuse(line, "the field is given by its size, as in \"q\": 4"),
                }
            }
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
            Item::Number(size @ 1..) if ["numqubits", "nqubits", "qubits"].contains(&name.as_str()) => {
                self.claims.shape.length.get_or_insert(size as usize);
            }
            _ if looks_like_field(&name) => {
                self.lookalikes
                    .push((key.into(), if let Item::Number(number) = item { Some(number) } else { None }));
            }
            Item::Text(text) if KIND_KEYS.contains(&name.as_str()) => {
                let role = role_of_name(&text).map(|role| (role, line));
                self.claims.merge(Claims { role, ..remark(&text) });
            }
            Item::Text(text) => {
                let claims = remark(&text);
                let hint = claims
                    .role
                    .filter(|&(role, _)| role != Role::Generators && TITLE_KEYS.contains(&name.as_str()));
                self.claims.merge(Claims { role: hint.map(|_| (Role::Doubtful, line)), ..claims })
            }
            _ => {}
        }
        Ok(())
    }

    fn add_matrix(&mut self, key: &str, mut table: Table) {
        // A key says more than the name of a variable does.
        let role = role_of_name(key).map(|role| if role == Role::Doubtful { Role::Checks } else { role });
        if role.is_some() || normalised(key) == "matrix" {
            table.sheet.role = role;
            self.named.push(table);
        } else if !table.sheet.is_vector() {
            table.sheet.named_role = role_of_any_part(key);
            self.others.push(table);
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
        self.operators.extend(inner.operators);
        self.supports.extend(inner.supports);
        if !inner.paulis.is_empty() && !std::mem::replace(&mut self.paulis, inner.paulis).is_empty() {
            return refuse(line, "two objects in this one hold Pauli strings; give one code in each object");
        }
        self.lookalikes.extend(inner.lookalikes);
        self.unread_gauge = self.unread_gauge.take().or(inner.unread_gauge);
        Ok(())
    }

    /// Whether some key says what its matrix is.
    pub fn has_named(&self) -> bool {
        !(self.named.is_empty()
            && self.operators.is_empty()
            && self.supports.is_empty()
            && self.paulis.is_empty())
    }

    /// The matrices under other keys, each as a code.
    pub fn unnamed_tables(mut self, line: usize) -> Vec<Table> {
        self.note_lookalikes(line);
        self.others.into_iter().map(|table| Table { claims: self.claims.clone(), ..table }).collect()
    }

    pub fn table(mut self, line: usize, scalars: &mut Scalars) -> Reading<Table> {
        self.note_lookalikes(line);
        let mut parts = self.quantum_parts(line)?;
        let name = |table: &Table| table.sheet.name.expect("each part is named");
        let has_gauge = parts.iter().any(|part| name(part).group == Group::Gauge);
        if let Some((key, line)) = self.unread_gauge.filter(|_| !has_gauge) {
            return refuse(
                line,
                format!(
                    "\"{key}\" is not read; give gauge generators as \"gauge\", or as \"gauge_x\" and \"gauge_z\""
                ),
            );
        }
        // Beside gauge generators, the checks are the stabilizers.
        if let Some(mut checks) =
            self.named.pop_if(|table| has_gauge && table.sheet.role == Some(Role::Checks))
        {
            (checks.sheet.role, checks.sheet.name) = (None, Some(OperatorName::of_group(Group::Stabilizers)));
            parts.push(checks);
        }
        let repeats = |(index, part): (usize, &Table)| {
            parts[..index].iter().any(|other| name(other).repeats(name(part)))
        };
        if parts.iter().enumerate().any(repeats) {
            return refuse(line, "the object has two lists of the same checks");
        }
        match (self.named.pop(), self.named.is_empty(), parts.is_empty()) {
            (Some(table), true, true) if table.sheet.is_vector() => {
                return refuse(line, "the matrix is not an array of rows");
            }
            (Some(table), true, true) => parts.push(table),
            (None, _, false) => {}
            _ => {
                let cause = "the object needs exactly one matrix, as \"generator\" or \"parity_check\", or the \"stabilizers\" of a quantum code, or its \"hx\" and \"hz\"";
                return refuse(line, cause);
            }
        }
        if parts.len() > 1 {
            // The stated length and dimension are those of the code, and not of each matrix.
            self.claims.quantum_shape = Some(std::mem::take(&mut self.claims.shape));
            for part in &parts {
                // One matrix may have all its entries in a subfield.
                let q = part
                    .sheet
                    .field_of_entries(scalars)?
                    .filter(|&q| self.claims.field.is_none_or(|claim| !claim.is_firm && claim.field.q < q));
                let claim = |q| FieldClaim {
                    field: NamedField::conway(q, Integers::Multiples),
                    line,
                    is_firm: false,
                    is_lasting: false,
                    is_source: false,
                };
                self.claims.field = q.map(claim).or(self.claims.field);
            }
        }
        let mut table = Table::of_parts(parts);
        table.claims.merge(self.claims);
        Ok(Table { is_complete: true, ..table })
    }

    fn quantum_parts(&mut self, line: usize) -> Reading<Vec<Table>> {
        let length = self.claims.shape.length;
        // Lists of qubits are binary, so that a Z4 in their description is a group.
        self.claims.mentions.ring.take_if(|_| !self.supports.is_empty());
        let mut parts = std::mem::take(&mut self.operators);
        parts.extend(std::mem::take(&mut self.paulis).into_tables(length)?);
        let is_lone_sector = parts.is_empty() && matches!(self.supports[..], [(_, Supports::Checks(..))]);
        for (group, supports) in std::mem::take(&mut self.supports) {
            let Some(n) = length.filter(|_| !is_lone_sector) else {
                return refuse(line, "checks that are lists of qubits need \"n\", and both \"X\" and \"Z\"");
            };
            parts.push(supports.table(group, n, line)?);
        }
        Ok(parts)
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
