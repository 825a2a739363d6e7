//! The calls that make fields, their elements and spaces over them.

use super::evaluator::Evaluator;
use super::expression::Spaces;
use super::value::{Call, Value};
use crate::format::claims::Claims;
use crate::format::mentions::no_field;
use crate::format::refusal::{AtLine, Reading};
use crate::format::scalar::{Integers, NamedField, Scalar};
use crate::format::text::Kind;

/// The default polynomials of MATLAB's `gf` for degrees 1 to 16, as integers.
const MATLAB_POLYNOMIALS: [u64; 16] =
    [3, 7, 11, 19, 37, 67, 137, 285, 529, 1033, 2053, 4179, 8219, 17475, 32771, 69643];

impl Evaluator<'_> {
    fn define(&mut self, field: NamedField, line: usize) -> Reading<NamedField> {
        self.scalars.field(field.q).at(line)?;
        self.current.field = Some(field);
        self.last_field = Some(field);
        Ok(field)
    }

    /// `GF(9)`, `GF(3, 2)`, `GF(9, "a", modulus=…)`, or galois' `GF(rows, order=9)`.
    pub(super) fn field(&mut self, call: &mut Call) -> Reading<Value> {
        call.drop_texts();
        while call.keyword(&["name", "names", "repr", "display", "compile", "impl", "dtype"]).is_some() {}
        let order = call.keyword(&["order"]);
        let is_galois = call.module == "galois"
            || call.name == "GF2"
            || order.is_some() && call.arguments.iter().any(Value::has_matrix);
        let size = if call.name == "GF2" {
            Some(2)
        } else {
            order.map_or_else(|| call.take_size(), |order| order.size())
        };
        let Some(size) = size else { return call.unread() };
        let q = call.take_size().map_or(size, |degree| size.saturating_pow(degree.min(64) as u32));
        let mut field = NamedField::conway(q, if is_galois { Integers::Digits } else { Integers::Multiples });
        let p = self.scalars.field(q).at(call.line)?.p;
        field = match call.keyword(&["modulus", "irreducible_poly"]) {
            None => field,
            Some(Value::Text(text)) if ["conway", "primitive"].contains(&&*text) => field,
            Some(Value::Text(text)) => {
                let modulus = polynomial(&text).map_or_else(|| call.unread(), Ok)?;
                self.scalars.field_with_modulus(field, &modulus).at(call.line)?
            }
            Some(Value::Scalar(Scalar::Integer(number @ 2..))) => self
                .scalars
                .field_with_modulus(field, &Scalar::from_digits(number as u64, p as u64))
                .at(call.line)?,
            Some(Value::Scalar(modulus)) => self.scalars.field_with_modulus(field, &modulus).at(call.line)?,
            Some(_) => return call.unread(),
        };
        let field = Value::Field(self.define(field, call.line)?);
        match is_galois.then(|| call.arguments.pop()).flatten() {
            Some(rows) => self.apply(field, rows, call.line),
            None => Ok(field),
        }
    }

    pub(super) fn residues(&mut self, call: &mut Call) -> Reading<Value> {
        let Some(p) = call.take_size() else { return Ok(Value::Numbers) };
        if p == 4 && self.scalars.is_z4_read {
            return Ok(Value::Numbers);
        } else if (4..=65536).contains(&p) && !self.scalars.field(p).is_ok_and(|field| field.degree == 1) {
            return Err(no_field(call.line, p));
        }
        self.define(NamedField::conway(p, Integers::Multiples), call.line).map(Value::Field)
    }

    /// `gf(rows, m, polynomial)`, over GF(2^m).
    pub(super) fn matlab_field(&mut self, call: &mut Call) -> Reading<Value> {
        let rows = Value::Sheet(call.take_matrix()?);
        let degree = call.take_size().unwrap_or(1);
        let Some(&default) = MATLAB_POLYNOMIALS.get(degree.wrapping_sub(1)) else { return call.unread() };
        let modulus = Scalar::from_digits(call.take_size().map_or(default, |number| number as u64), 2);
        let field = self
            .scalars
            .field_with_modulus(NamedField::conway(1 << degree, Integers::Digits), &modulus)
            .at(call.line)?;
        self.apply(Value::Field(field), rows, call.line)
    }

    /// GAP's `Z(9)` and `Z(3, 2)`, or the generator of a field.
    pub(super) fn root(&mut self, call: &mut Call) -> Reading<Value> {
        let field = match (call.take_field(), call.take_size()) {
            // The root of a field's own polynomial need not be primitive, and a prime field's generator is 1.
            (Some(field), None | Some(0))
                if call.name == "gen" && self.scalars.field(field.q).at(call.line)?.degree == 1 =>
            {
                return Ok(Value::Scalar(Scalar::Element { q: field.q, value: 1 }));
            }
            (Some(field), None | Some(0)) if call.name == "gen" || field.root.is_none() => field,
            (None, Some(size)) if call.name == "Z" => {
                let q = call.take_size().map_or(size, |degree| size.saturating_pow(degree.min(64) as u32));
                NamedField::conway(q, Integers::Multiples)
            }
            _ => return call.unread(),
        };
        Ok(Value::Scalar(self.scalars.generator(field).at(call.line)?))
    }

    pub(super) fn constant_of_field(&mut self, call: &mut Call, value: u16) -> Reading<Value> {
        let of_element = |found: &Value| {
            if let Value::Scalar(Scalar::Element { q, .. }) = found { Some(*q) } else { None }
        };
        match call.take_field().map(|field| field.q).or_else(|| call.take(of_element)) {
            Some(q) => Ok(Value::Scalar(Scalar::Element { q, value })),
            None => call.unread(),
        }
    }

    pub(super) fn space(&mut self, call: &mut Call, is_of_matrices: bool) -> Reading<Value> {
        call.keyword(&["sparse"]);
        match (call.take_field(), call.take_size()) {
            (Some(field), Some(rows)) if is_of_matrices => {
                Ok(Value::Space { field, rows: Some(rows), columns: call.take_size().unwrap_or(rows) })
            }
            (Some(field), Some(columns)) => Ok(Value::Space { field, rows: None, columns }),
            _ => call.unread(),
        }
    }

    /// The code tables' `where w := Root(x^2 + x + 1)[1,1]`, after its first word.
    pub(super) fn where_clause(&mut self) -> Reading<Claims> {
        let is_root = self.tokens.kind().word().is_some() && *self.tokens.kind_at(1) == Kind::Assign;
        if !is_root || !matches!(self.tokens.kind_at(2).word(), Some("Root" | "Roots")) {
            return self.tokens.unexpected("'w := Root(…)'");
        }
        self.tokens.skip(3);
        self.tokens.expect_symbol('(')?;
        let Value::Scalar(modulus) = self.expression(Spaces::AreIgnored)? else {
            return self.tokens.unexpected("a polynomial");
        };
        self.tokens.expect_symbol(')')?;
        // Which root is meant does not change the distances.
        while self.tokens.kind().is_number() || self.tokens.kind().is_symbol("[,]") {
            self.tokens.skip(1);
        }
        Ok(Claims { modulus: Some(modulus), ..Claims::default() })
    }
}

/// A polynomial in a string, such as `"x^3 + 2x + 1"`.
pub(in crate::format) fn polynomial(text: &str) -> Option<Scalar> {
    let source: String = text
        .chars()
        .zip(text.chars().skip(1).chain([' ']))
        .flat_map(|(c, next)| {
            [Some(c), (c.is_ascii_digit() && next.is_alphabetic()).then_some('*')].into_iter().flatten()
        })
        .collect();
    let mut bytes = source.as_bytes();
    let mut evaluator = Evaluator::new(&mut bytes);
    let is_flat = !text.contains(['(', '[', '{', '<']);
    let Value::Scalar(polynomial) = is_flat.then(|| evaluator.expression(Spaces::AreIgnored))?.ok()? else {
        return None;
    };
    (*evaluator.tokens.kind() == Kind::End).then_some(polynomial)
}
