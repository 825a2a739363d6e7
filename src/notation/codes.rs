//! Reads the lines that name a field or a polynomial, and those that make a code.

use std::collections::HashMap;

use super::Outcome;
use super::expression::{Parser, is_variable};
use super::laurent::{Arithmetic, Laurent, monomial};
use super::tokens::{Token, tokens_of};
use crate::code::{Code, Field, LargeField, check_size};

pub(crate) const CONSTRUCTORS: [&str; 5] =
    ["cyclic", "constacyclic", "quasi_cyclic", "quasi_twisted", "bicycle"];

/// What the lines so far have defined.
pub(crate) struct Notation {
    /// The field size that the caller has given. The text must agree with it.
    stated: Option<usize>,
    q: usize,
    names: HashMap<String, Laurent>,
}

impl Notation {
    pub fn new(stated: Option<usize>) -> Notation {
        Notation { stated, q: stated.unwrap_or(2), names: HashMap::new() }
    }

    /// Returns the code of a line that makes one.
    pub fn read_line(&mut self, line: &str) -> Outcome<Option<Code>> {
        let tokens = tokens_of(line)?;
        let tokens = tokens.strip_suffix(&[Token::Sign(';')]).unwrap_or(&tokens);
        let arithmetic = Arithmetic::new(LargeField::new(self.q).map_err(|error| error.to_string())?);
        let mut parser = Parser { tokens, arithmetic, names: &self.names, depth: 0 };
        let name = match parser.tokens.first() {
            None => return Ok(None),
            Some(&Token::Name(name)) if !is_variable(name) => name,
            _ => return parser.unexpected("a code, or the name of a polynomial"),
        };
        parser.tokens = &tokens[1..];
        if CONSTRUCTORS.contains(&name) {
            let code = read_code(name, &mut parser)?;
            return expect_end(&parser).map(|()| Some(code));
        }
        parser.skip_variables();
        if !parser.take('=') {
            return Err(format!(
                "'{name:.20}' is followed by no '=', and is none of {}",
                CONSTRUCTORS.join(", ")
            ));
        }
        if name != "q" {
            let polynomial = parser.sum()?;
            expect_end(&parser)?;
            self.names.insert(name.into(), polynomial);
            return Ok(None);
        }
        let q = parser.integer("the size of the field")? as usize;
        expect_end(&parser)?;
        LargeField::new(q).map_err(|error| error.to_string())?;
        if let Some(stated) = self.stated.filter(|&stated| stated != q) {
            return Err(format!("this names GF({q}), but the field was given as {stated}"));
        }
        // The polynomials so far are over the old field.
        if std::mem::replace(&mut self.q, q) != q {
            self.names.clear();
        }
        Ok(None)
    }
}

fn expect_end(parser: &Parser) -> Outcome<()> {
    if parser.tokens.is_empty() { Ok(()) } else { parser.unexpected("the end of the line") }
}

fn read_code(name: &str, parser: &mut Parser) -> Outcome<Code> {
    let field = parser.arithmetic.field;
    parser.expect('(')?;
    let size = read_size(parser)?;
    let code = if name == "bicycle" {
        let orders = [size, read_size(parser)?];
        let a = parser.sum()?;
        parser.expect(',')?;
        bicycle(orders, [a, parser.sum()?], &mut parser.arithmetic)?
    } else {
        let twist = if name == "constacyclic" || name == "quasi_twisted" { read_twist(parser)? } else { 1 };
        let mut first_rows = vec![Vec::new()];
        loop {
            let rows = first_rows.len();
            let row = &mut first_rows[rows - 1];
            check_size(size.saturating_mul(rows), size.saturating_add(row.len()))
                .map_err(|error| error.to_string())?;
            row.extend(residue(&parser.sum()?, size, twist, field)?);
            if name.starts_with("quasi") && parser.take(';') {
                first_rows.push(Vec::new());
            } else if !name.starts_with("quasi") || !parser.take(',') {
                break;
            }
        }
        if first_rows.iter().any(|row| row.len() != first_rows[0].len()) {
            return Err("each generator, up to a ';', must have the same number of polynomials".into());
        }
        Code::quasi_twisted(field, size, twist, first_rows).map_err(|error| error.to_string())?
    };
    parser.expect(')').map(|()| code)
}

fn read_size(parser: &mut Parser) -> Outcome<usize> {
    match parser.integer("the size of the circulants")? {
        0 => Err("the size of the circulants must be positive".into()),
        size => parser.expect(',').map(|()| size as usize),
    }
}

fn read_twist(parser: &mut Parser) -> Outcome<u16> {
    match Vec::from_iter(parser.sum()?)[..] {
        [([0, 0], twist)] => parser.expect(',').map(|()| twist),
        _ => Err("the second argument must be a nonzero constant a, for the modulus x^m - a".into()),
    }
}

/// The coefficients modulo x^`size` − `twist`.
fn residue(polynomial: &Laurent, size: usize, twist: u16, field: LargeField) -> Outcome<Vec<u16>> {
    let mut coefficients = vec![0; size];
    for (&[x, y], &coefficient) in polynomial {
        if y != 0 {
            return Err("only the polynomials of a bicycle code have the variable y".into());
        }
        let turns = x.div_euclid(size as i64).rem_euclid(field.q as i64 - 1);
        let sum = &mut coefficients[x.rem_euclid(size as i64) as usize];
        *sum = field.add(*sum, field.mul(coefficient, field.pow(twist, turns as u64)));
    }
    Ok(coefficients)
}

fn bicycle(orders: [usize; 2], polynomials: [Laurent; 2], arithmetic: &mut Arithmetic) -> Outcome<Code> {
    let field = Field::new(arithmetic.field.q).map_err(|_| "a bicycle code needs a field up to GF(256)")?;
    check_size(0, orders[0].saturating_mul(orders[1])).map_err(|error| error.to_string())?;
    let mut terms = [Vec::new(), Vec::new()];
    for (terms, polynomial) in terms.iter_mut().zip(polynomials) {
        let mut reduced = Laurent::new();
        for (exponents, coefficient) in polynomial {
            let exponents = [0, 1].map(|axis| exponents[axis].rem_euclid(orders[axis] as i64));
            arithmetic.add_multiple(&mut reduced, &monomial(exponents, coefficient), ([0, 0], 1))?;
        }
        terms.extend(
            reduced
                .into_iter()
                .map(|(exponents, coefficient)| (exponents.map(|own| own as usize), coefficient as u8)),
        );
    }
    Code::bivariate_bicycle(&field, orders, [&terms[0], &terms[1]]).map_err(|error| error.to_string())
}
