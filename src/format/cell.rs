//! Single entries, and the names of fields.

use super::text::excerpt;
use super::{Reading, refuse};
use crate::code::Field;

/// An entry whose field may not be known yet.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Cell {
    Integer(i32),
    /// GAP's `Z(q)^exponent`.
    Root {
        q: u16,
        exponent: u32,
    },
    /// A polynomial in a named root of the field, such as Magma's `w^5` or Sage's `2*a + 1`.
    Named(Box<Polynomial>),
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Polynomial {
    pub name: String,
    /// Coefficients and exponents.
    terms: Vec<(u8, u32)>,
}

/// An integer, also as a spreadsheet or NumPy writes it.
pub(super) fn integer(token: &str) -> Option<i32> {
    let digits = token.trim_start_matches(['-', '+']).as_bytes();
    // Leading zeros mark a run of digits, not a number.
    if !digits.first()?.is_ascii_digit()
        || (digits[0] == b'0' && digits.get(1).is_some_and(u8::is_ascii_digit))
    {
        return None;
    }
    let is_whole = |value: &f64| value.fract() == 0.0 && value.abs() < 2e9;
    token.parse().ok().or_else(|| token.parse::<f64>().ok().filter(is_whole).map(|value| value as i32))
}

fn power(token: &str) -> Option<(&str, u32)> {
    match token.rsplit_once('^') {
        Some((base, exponent)) if !exponent.ends_with(')') => Some((base, exponent.parse().ok()?)),
        _ => Some((token, 1)),
    }
}

/// `9`, `3^2`, `3**2` or `3, 2`.
fn field_size(text: &str) -> Option<usize> {
    let mut numbers = text.split(['^', ',', '*']).map(str::trim).filter(|part| !part.is_empty());
    let base: usize = numbers.next()?.parse().ok()?;
    // Sage's second argument may be the name of the root.
    Some(
        numbers
            .next()
            .and_then(|exponent| exponent.parse().ok())
            .map_or(base, |exponent| base.saturating_pow(exponent)),
    )
}

fn is_root_name(name: &str) -> bool {
    let short = name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '$');
    let rest = || name[1..].strip_prefix('.').unwrap_or(&name[1..]);
    (short && rest().len() < 2 && rest().bytes().all(|c| c.is_ascii_digit()))
        || ["alpha", "omega", "α", "ω"].contains(&name)
}

impl Cell {
    pub fn parse(token: &str) -> Option<Cell> {
        if let &[digit @ b'0'..=b'9'] = token.as_bytes() {
            return Some(Cell::Integer((digit - b'0').into()));
        }
        if let Some(value) = if token == "." { Some(0) } else { integer(token) } {
            return Some(Cell::Integer(value));
        }
        let (base, exponent) = power(token.strip_prefix("0*").unwrap_or(token))?;
        if let Some(size) = base.strip_prefix("Z(").and_then(|rest| rest.strip_suffix(')')) {
            let q = u16::try_from(field_size(size)?).ok()?;
            return Some(Cell::Root {
                q,
                exponent: if token.starts_with("0*") {
                    u32::MAX
                } else {
                    exponent % (u32::from(q).max(2) - 1)
                },
            });
        }
        let mut polynomial = Polynomial { name: String::new(), terms: Vec::new() };
        for term in token.split('+').map(str::trim) {
            if let Ok(constant) = term.parse() {
                polynomial.terms.push((constant, 0));
                continue;
            }
            let (coefficient, rest) = term.split_once('*').unwrap_or(("1", term));
            let (name, exponent) = power(rest)?;
            if !is_root_name(name) || !["", name].contains(&polynomial.name.as_str()) {
                return None;
            }
            polynomial.name = name.into();
            polynomial.terms.push((coefficient.parse().ok()?, exponent));
        }
        (!polynomial.name.is_empty()).then(|| Cell::Named(Box::new(polynomial)))
    }

    pub fn read(token: &str, line: usize) -> Reading<Cell> {
        match Cell::parse(token) {
            Some(cell) => Ok(cell),
            None if token.contains("...") => {
                refuse(line, "the matrix is abbreviated with '...'; print it in full")
            }
            None => refuse(line, format!("'{}' is not a matrix entry", excerpt(token))),
        }
    }

    /// The element, or the end of a sentence on why there is none.
    pub fn value(&self, field: &Field) -> Result<u8, String> {
        let (p, q) = (field.p as i32, field.q);
        match self {
            &Cell::Integer(value) if (0..q as i32).contains(&value) => Ok(value as u8),
            &Cell::Integer(value) if -p < value && value < 0 && p > 2 => Ok((value + p) as u8),
            Cell::Integer(value) => Err(format!("the entry {value} is outside GF({q})")),
            &Cell::Root { q: size, exponent } => {
                let size = usize::from(size);
                if !(1..=field.degree)
                    .any(|degree| field.degree.is_multiple_of(degree) && field.p.pow(degree as u32) == size)
                {
                    return Err(format!("Z({size}) is outside GF({q})"));
                }
                Ok(if exponent == u32::MAX {
                    0
                } else {
                    field.root_power((q - 1) / (size - 1) * exponent as usize)
                })
            }
            Cell::Named(polynomial)
                if field.degree == 1 || polynomial.terms.iter().any(|term| i32::from(term.0) >= p) =>
            {
                Err(format!("the entry in '{}' is outside GF({q})", polynomial.name))
            }
            Cell::Named(polynomial) => {
                Ok(polynomial.terms.iter().fold(0, |sum, &(coefficient, exponent)| {
                    field.add(sum, field.mul(coefficient, field.root_power(exponent as usize)))
                }))
            }
        }
    }
}

/// The field that a title or a statement names, as in `GF(9)`, `GF(3^2)`, `Z(9)` or `Finite Field of size 9`.
pub(super) fn named_field(text: &str, line: usize) -> Reading<Option<usize>> {
    let mut sizes = Vec::new();
    for mark in ["GF(", "Z(", "FiniteField(", "GaloisField(", "of size "] {
        for (start, _) in
            text.match_indices(mark).filter(|(start, _)| !text[..*start].ends_with(char::is_alphanumeric))
        {
            if mark.ends_with('(') || text.contains("Field") {
                sizes.extend(
                    text[start + mark.len()..].split([')', ':', ';', '.']).next().and_then(field_size),
                );
            }
        }
    }
    match sizes.iter().find(|&&size| size != sizes[0]) {
        Some(other) => refuse(line, format!("both GF({}) and GF({other}) are named", sizes[0])),
        None => Ok(sizes.first().copied()),
    }
}
