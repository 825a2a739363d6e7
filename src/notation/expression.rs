//! Reads one polynomial from the tokens of a line.

use std::collections::HashMap;

use super::Outcome;
use super::laurent::{Arithmetic, Laurent, monomial};
use super::tokens::Token;

const DEEPEST_BRACKETS: usize = 100;
const ROOT_NAMES: [&str; 6] = ["w", "a", "ω", "α", "omega", "alpha"];
const VARIABLES: [[&str; 2]; 2] = [["x", "X"], ["y", "Y"]];

pub(super) struct Parser<'t, 'a> {
    pub tokens: &'t [Token<'a>],
    pub arithmetic: Arithmetic,
    pub names: &'t HashMap<String, Laurent>,
    pub depth: usize,
}

pub(super) fn is_variable(name: &str) -> bool {
    VARIABLES.as_flattened().contains(&name)
}

impl Parser<'_, '_> {
    pub fn take(&mut self, sign: char) -> bool {
        self.tokens.first() == Some(&Token::Sign(sign)) && self.tokens.split_off_first().is_some()
    }

    pub fn expect(&mut self, sign: char) -> Outcome<()> {
        if self.take(sign) { Ok(()) } else { self.unexpected(&format!("'{sign}'")) }
    }

    pub fn unexpected<T>(&self, expected: &str) -> Outcome<T> {
        Err(match self.tokens.first() {
            None => format!("the line ends where {expected} should follow"),
            Some(Token::Name(text) | Token::Number(text)) => {
                format!("expected {expected}, and found '{text:.20}'")
            }
            Some(Token::Sign(sign)) => format!("expected {expected}, and found '{sign}'"),
            Some(Token::Superscript(_)) => format!("expected {expected}, and found an exponent"),
        })
    }

    pub fn integer(&mut self, what: &str) -> Outcome<i64> {
        let Some(Token::Number(digits)) = self.tokens.first() else { return self.unexpected(what) };
        self.tokens = &self.tokens[1..];
        digits.parse().map_err(|_| format!("'{digits:.20}' cannot be {what}"))
    }

    /// Passes over the `(x)` or `(x, y)` after the name of a polynomial.
    pub fn skip_variables(&mut self) {
        use Token::{Name, Sign};
        if let [Sign('('), Name("x" | "X"), Sign(')'), rest @ ..]
        | [Sign('('), Name("x" | "X"), Sign(','), Name("y" | "Y"), Sign(')'), rest @ ..] = self.tokens
        {
            self.tokens = rest;
        }
    }

    pub fn sum(&mut self) -> Outcome<Laurent> {
        let (mut sum, mut is_first) = (Laurent::new(), true);
        loop {
            let factor = if self.take('-') {
                self.arithmetic.field.neg(1)
            } else if self.take('+') || is_first {
                1
            } else {
                return Ok(sum);
            };
            let term = self.product()?;
            if std::mem::take(&mut is_first) && factor == 1 {
                sum = term;
            } else {
                self.arithmetic.add_multiple(&mut sum, &term, ([0, 0], factor))?;
            }
        }
    }

    fn product(&mut self) -> Outcome<Laurent> {
        let mut product = self.power()?;
        loop {
            // A number after a factor is more likely an exponent that has lost its sign than another factor.
            if self.take('*') || matches!(self.tokens.first(), Some(Token::Name(_) | Token::Sign('(' | '[')))
            {
                let factor = self.power()?;
                product = self.arithmetic.product(&product, &factor)?;
            } else if self.take('/') {
                let divisor = self.power()?;
                product = self.arithmetic.quotient(product, &divisor)?;
            } else {
                return Ok(product);
            }
        }
    }

    fn power(&mut self) -> Outcome<Laurent> {
        // The exponent of `wx^2` belongs to its last letter.
        let (front, base) = match self.tokens.first() {
            Some(&Token::Name(name)) => self.name(name)?,
            _ => (None, self.atom()?),
        };
        let power = match self.exponent()? {
            Some(exponent) => self.arithmetic.power(&base, exponent)?,
            None => base,
        };
        match front {
            Some(front) => self.arithmetic.product(&front, &power),
            None => Ok(power),
        }
    }

    fn exponent(&mut self) -> Outcome<Option<i64>> {
        if let [Token::Superscript(exponent), rest @ ..] = self.tokens {
            self.tokens = rest;
            return Ok(Some(*exponent));
        } else if !self.take('^') {
            return Ok(None);
        }
        let closer = [('(', ')'), ('{', '}')].into_iter().find(|&(opener, _)| self.take(opener));
        let sign = if self.take('-') { -1 } else { 1 };
        let exponent = sign * self.integer("an exponent")?;
        closer.into_iter().try_for_each(|(_, closer)| self.expect(closer)).map(|()| Some(exponent))
    }

    /// An unknown name may be a product of single letters. Returns all of them but the last, and the last.
    fn name(&mut self, name: &str) -> Outcome<(Option<Laurent>, Laurent)> {
        self.tokens = &self.tokens[1..];
        if self.names.contains_key(name) {
            self.skip_variables();
        }
        if let Some(value) = self.value_of(name) {
            return Ok((None, value));
        }
        let (mut front, mut last) = (monomial([0, 0], 1), monomial([0, 0], 1));
        for letter in name.split_inclusive(|_| true) {
            let value = self.value_of(letter).ok_or_else(|| match self.arithmetic.field {
                field if ROOT_NAMES.contains(&letter) => {
                    format!("'{name:.20}' is not defined, and GF({}) has no root to name", field.q)
                }
                _ => format!("'{name:.20}' is not defined"),
            })?;
            front = self.arithmetic.product(&front, &std::mem::replace(&mut last, value))?;
        }
        Ok((Some(front), last))
    }

    fn value_of(&self, name: &str) -> Option<Laurent> {
        let field = self.arithmetic.field;
        match VARIABLES.iter().position(|spellings| spellings.contains(&name)) {
            Some(axis) => Some(monomial([1 - axis as i64, axis as i64], 1)),
            None if self.names.contains_key(name) => self.names.get(name).cloned(),
            None => (field.degree > 1 && ROOT_NAMES.contains(&name))
                .then(|| monomial([0, 0], field.root_power(1))),
        }
    }

    fn atom(&mut self) -> Outcome<Laurent> {
        let field = self.arithmetic.field;
        if self.take('[') {
            return self.coefficients();
        } else if self.take('(') {
            self.depth += 1;
            let inner = if self.depth > DEEPEST_BRACKETS {
                Err("the brackets are too deep".into())
            } else {
                self.sum()
            }?;
            self.depth -= 1;
            return self.expect(')').map(|()| inner);
        }
        if let [Token::Number(text), rest @ ..] = self.tokens
            && let Some((digits, bits)) = [("0o", 3), ("0b", 1)]
                .iter()
                .find_map(|(prefix, bits)| Some((text.strip_prefix(prefix)?, *bits)))
        {
            self.tokens = rest;
            if field.q != 2 || digits.bytes().any(|digit| (digit - b'0') >> bits != 0) {
                return Err(format!(
                    "'{text:.20}' must be a polynomial over GF(2), in the digits of its base"
                ));
            }
            let bits = digits
                .bytes()
                .rev()
                .flat_map(|digit| (0..bits).map(move |bit| u16::from((digit - b'0') >> bit & 1)));
            return Ok(from_coefficients(bits));
        }
        match self.integer("a polynomial")? {
            value if value < field.p as i64 => Ok(monomial([0, 0], value as u16)),
            value if field.degree > 1 => Err(format!(
                "the integer {value} is ambiguous over GF({}); write powers of the root w",
                field.q
            )),
            value => Err(format!(
                "the coefficient {value} is outside GF({}); write octal digits as 0o{value}, and a run of coefficients as [{value}]",
                field.q
            )),
        }
    }

    /// A list after its bracket, lowest coefficient first. Its integers are numbered as the entries of a plain matrix are.
    fn coefficients(&mut self) -> Outcome<Laurent> {
        let (field, mut numbers) = (self.arithmetic.field, Vec::new());
        // Between commas, 10 is one number and no run of digits.
        let mut inside = self.tokens.iter().take_while(|&&token| token != Token::Sign(']'));
        let has_runs = field.q <= 10 && !inside.any(|&token| token == Token::Sign(','));
        while !self.take(']') {
            match self.tokens {
                [Token::Number(run), rest @ ..]
                    if has_runs && run.bytes().all(|digit| digit.is_ascii_digit()) =>
                {
                    numbers.extend(run.bytes().map(|digit| i64::from(digit - b'0')));
                    self.tokens = rest;
                }
                _ => numbers.push(self.integer("a coefficient")?),
            }
            self.take(',');
        }
        match numbers.iter().find(|&&number| number >= field.q as i64) {
            Some(number) => Err(format!("the coefficient {number} is outside GF({})", field.q)),
            None => Ok(from_coefficients(numbers.into_iter().map(|number| number as u16))),
        }
    }
}

fn from_coefficients(coefficients: impl Iterator<Item = u16>) -> Laurent {
    (0..)
        .zip(coefficients)
        .filter(|(_, coefficient)| *coefficient != 0)
        .map(|(degree, coefficient)| ([degree, 0], coefficient))
        .collect()
}
