//! Single entries, whose field may not be known yet, and their arithmetic.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use crate::code::LargeField;

/// A cause without its line.
pub(super) type Outcome<T> = Result<T, String>;

/// An entry in a grid: an integer up to 255 stands for itself, and any other scalar has a number in [`Scalars`].
pub(super) type Cell = u16;

const PLAIN_CELLS: usize = 256;
const MOST_TERMS: usize = 64;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Scalar {
    Integer(i64),
    /// Such as GAP's `Z(9)^5`, as the library's number.
    Element {
        q: usize,
        value: u16,
    },
    /// Such as Magma's `w^5` or Sage's `2*a + 1`, where nothing has defined the name.
    Formal(Polynomial),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Polynomial {
    pub name: Rc<str>,
    /// The coefficient of each exponent.
    terms: BTreeMap<u64, i64>,
}

/// A field as a text defines it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct NamedField {
    pub q: usize,
    /// The root of its own polynomial, if that is not the Conway root.
    pub root: Option<u16>,
    pub integers: Integers,
}

/// What an integer stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Integers {
    /// Its base-p digits are coefficients, as in plain files, MATLAB and galois.
    Digits,
    /// A multiple of 1, as in GAP, Magma and Sage.
    Multiples,
}

impl NamedField {
    pub fn conway(q: usize, integers: Integers) -> NamedField {
        NamedField { q, root: None, integers }
    }
}

/// Whether a name that nothing has defined can be the root of a field.
pub(super) fn is_root_name(name: &str) -> bool {
    match name.as_bytes() {
        [b'a'..=b'z' | b'A'..=b'Z'] | [b'a'..=b'z' | b'A'..=b'Z', b'0'..=b'9'] => true,
        _ => ["alpha", "omega", "beta", "zeta", "α", "ω", "β", "ζ"].contains(&name.trim_start_matches('\\')),
    }
}

impl Scalar {
    pub fn root(name: &str) -> Scalar {
        Scalar::Formal(Polynomial { name: name.into(), terms: [(1, 1)].into() })
    }

    /// The polynomial whose coefficients are the base-`p` digits of `number`.
    pub fn from_digits(number: u64, p: u64) -> Scalar {
        let digits = std::iter::successors(Some(number), |&rest| (rest >= p).then_some(rest / p));
        let terms = (0..).zip(digits.map(|rest| (rest % p) as i64)).collect();
        Scalar::Formal(Polynomial { name: "x".into(), terms })
    }
}

impl Polynomial {
    fn constant(name: &Rc<str>, value: i64) -> Polynomial {
        Polynomial { name: name.clone(), terms: [(0, value)].into() }
    }

    fn from_terms(name: &Rc<str>, terms: impl Iterator<Item = Option<(u64, i64)>>) -> Outcome<Scalar> {
        let mut sums = BTreeMap::new();
        for term in terms {
            let (exponent, coefficient) = term.ok_or(TOO_LARGE)?;
            let sum: &mut i64 = sums.entry(exponent).or_default();
            *sum = sum.checked_add(coefficient).ok_or(TOO_LARGE)?;
        }
        if sums.len() > MOST_TERMS {
            return Err(TOO_LARGE.into());
        }
        Ok(Scalar::Formal(Polynomial { name: name.clone(), terms: sums }))
    }

    fn value_at(&self, field: &LargeField, point: u16) -> u16 {
        self.terms.iter().fold(0, |sum, (&exponent, &coefficient)| {
            let coefficient = coefficient.rem_euclid(field.p as i64) as u16;
            field.add(sum, field.mul(coefficient, field.pow(point, exponent)))
        })
    }
}

const TOO_LARGE: &str = "this expression is too large for a matrix entry";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Operation {
    Add,
    Multiply,
}

/// The scalars that a file has used.
#[derive(Default)]
pub(super) struct Scalars {
    /// The caller has said that the entries lie in Z4, so that a text may name that ring.
    pub is_z4_read: bool,
    numbered: Vec<Scalar>,
    numbers: HashMap<Scalar, Cell>,
}

impl Scalars {
    pub fn field(&self, q: usize) -> Outcome<LargeField> {
        LargeField::new(q).map_err(|error| error.to_string())
    }

    #[inline]
    pub fn cell(&mut self, scalar: Scalar) -> Outcome<Cell> {
        if let Scalar::Integer(value @ 0..256) = scalar {
            return Ok(value as Cell);
        }
        if let Some(&cell) = self.numbers.get(&scalar) {
            return Ok(cell);
        }
        let cell = Cell::try_from(PLAIN_CELLS + self.numbered.len()).map_err(
            |_| "the file spells its entries in more than 65,280 ways; write them as plain integers",
        )?;
        self.numbered.push(scalar.clone());
        self.numbers.insert(scalar, cell);
        Ok(cell)
    }

    pub fn scalar(&self, cell: Cell) -> Scalar {
        match usize::from(cell).checked_sub(PLAIN_CELLS) {
            Some(number) => self.numbered[number].clone(),
            None => Scalar::Integer(cell.into()),
        }
    }

    /// The number of the element in a cell of a sheet that has its field.
    pub fn number(&self, cell: Cell) -> u16 {
        let Scalar::Integer(number) = self.scalar(cell) else { unreachable!("the sheet has been coerced") };
        number as u16
    }

    /// GAP's `Z(q)`, or the root of the field's own polynomial.
    pub fn generator(&mut self, field: NamedField) -> Outcome<Scalar> {
        let value = field.root.unwrap_or(self.field(field.q)?.root_power(1));
        Ok(Scalar::Element { q: field.q, value })
    }

    /// GF(`q`) as the field of the polynomial `modulus`. Any of its roots gives the same distances.
    pub fn field_with_modulus(&mut self, field: NamedField, modulus: &Scalar) -> Outcome<NamedField> {
        let tables = self.field(field.q)?;
        let refusal = || format!("this polynomial does not define GF({})", field.q);
        let Scalar::Formal(polynomial) = modulus else { return Err(refusal()) };
        let degree = polynomial.terms.iter().rfind(|(_, coefficient)| **coefficient % tables.p as i64 != 0);
        let is_in_subfield =
            |x: u16| (1..tables.degree).any(|degree| tables.pow(x, tables.p.pow(degree as u32) as u64) == x);
        let mut powers = (1..field.q).map(|exponent| tables.root_power(exponent));
        let root = powers.find(|&x| polynomial.value_at(&tables, x) == 0 && !is_in_subfield(x));
        match root.filter(|_| degree.is_some_and(|(&degree, _)| degree == tables.degree as u64)) {
            Some(root) => Ok(NamedField { root: (root != tables.root_power(1)).then_some(root), ..field }),
            None => Err(refusal()),
        }
    }

    /// The least field that holds both.
    pub fn common_field(&mut self, first: usize, second: usize) -> Outcome<usize> {
        let first = self.field(first)?;
        let second = self.field(second)?;
        if first.p != second.p {
            return Err(format!("Z({}) is outside every field that holds Z({})", second.q, first.q));
        }
        let degree = (1..).map(|multiple| multiple * first.degree).find(|degree| degree % second.degree == 0);
        Ok(self.field(first.p.saturating_pow(degree.expect("a common multiple") as u32))?.q)
    }

    /// The number of a scalar in a field.
    pub fn value(&mut self, scalar: &Scalar, named: NamedField) -> Outcome<u16> {
        let field = self.field(named.q)?;
        let p = field.p as i64;
        let q = field.q;
        let root = named.root.unwrap_or(field.root_power(1));
        match (scalar, named.integers) {
            (&Scalar::Integer(value), Integers::Multiples) if field.degree == 1 || value.abs() < p => {
                Ok(value.rem_euclid(p) as u16)
            }
            (Scalar::Integer(value), Integers::Multiples) => {
                Err(format!("the integer {value} is ambiguous over GF({q}); write powers of the root"))
            }
            (&Scalar::Integer(value), Integers::Digits) if (0..q as i64).contains(&value) => {
                self.value(&Scalar::from_digits(value as u64, p as u64), named).or(Ok(value as u16))
            }
            (&Scalar::Integer(value), Integers::Digits) if -p < value && value < 0 && p > 2 => {
                Ok((value + p) as u16)
            }
            (Scalar::Integer(value), _) => Err(format!("the entry {value} is outside GF({q})")),
            (&Scalar::Element { q: own, value }, _) => {
                if self.common_field(q, own).ok() != Some(q) {
                    return Err(format!("Z({own}) is outside GF({q})"));
                }
                Ok(field.embedded(value, &self.field(own)?))
            }
            (Scalar::Formal(polynomial), _) => {
                if field.degree == 1 || polynomial.terms.values().any(|coefficient| coefficient.abs() >= p) {
                    return Err(format!("the entry in '{}' is outside GF({q})", polynomial.name));
                }
                Ok(polynomial.value_at(&field, root))
            }
        }
    }

    pub fn combine(&mut self, operation: Operation, left: &Scalar, right: &Scalar) -> Outcome<Scalar> {
        let is_sum = operation == Operation::Add;
        match (left, right) {
            (&Scalar::Integer(a), &Scalar::Integer(b)) => Ok(Scalar::Integer(
                if is_sum { a.checked_add(b) } else { a.checked_mul(b) }.ok_or(TOO_LARGE)?,
            )),
            (Scalar::Formal(polynomial), Scalar::Element { .. })
            | (Scalar::Element { .. }, Scalar::Formal(polynomial)) => {
                Err(format!("'{}' is not defined", polynomial.name))
            }
            (Scalar::Formal(a), &Scalar::Integer(b)) | (&Scalar::Integer(b), Scalar::Formal(a)) => self
                .combine(
                    operation,
                    &Scalar::Formal(a.clone()),
                    &Scalar::Formal(Polynomial::constant(&a.name, b)),
                ),
            (Scalar::Formal(a), Scalar::Formal(b)) if a.name != b.name => {
                Err(format!("'{}' is a second name for the root of the field", b.name))
            }
            (Scalar::Formal(a), Scalar::Formal(b)) if is_sum => {
                Polynomial::from_terms(&a.name, a.terms.iter().chain(&b.terms).map(|(&e, &c)| Some((e, c))))
            }
            (Scalar::Formal(a), Scalar::Formal(b)) => {
                let pairs =
                    a.terms.iter().flat_map(|first| b.terms.iter().map(move |second| (first, second)));
                Polynomial::from_terms(
                    &a.name,
                    pairs.map(|((e, c), (f, d))| Some((e.checked_add(*f)?, c.checked_mul(*d)?))),
                )
            }
            (&Scalar::Element { q, .. }, other) | (other, &Scalar::Element { q, .. }) => {
                let q = if let &Scalar::Element { q: other, .. } = other {
                    self.common_field(q, other)?
                } else {
                    q
                };
                let named = NamedField::conway(q, Integers::Multiples);
                let a = self.value(left, named)?;
                let b = self.value(right, named)?;
                let field = self.field(q)?;
                Ok(Scalar::Element { q, value: if is_sum { field.add(a, b) } else { field.mul(a, b) } })
            }
        }
    }

    pub fn negative(&mut self, scalar: &Scalar) -> Outcome<Scalar> {
        self.combine(Operation::Multiply, &Scalar::Integer(-1), scalar)
    }

    pub fn power(&mut self, base: &Scalar, exponent: i64) -> Outcome<Scalar> {
        match base {
            &Scalar::Element { q, value } if value != 0 || exponent > 0 => {
                let exponent = if value == 0 { 1 } else { exponent.rem_euclid(q as i64 - 1) };
                Ok(Scalar::Element { q, value: self.field(q)?.pow(value, exponent as u64) })
            }
            _ if exponent < 0 => Err("a negative power needs a root whose field is defined".into()),
            Scalar::Formal(polynomial) if *base == Scalar::root(&polynomial.name) => {
                Polynomial::from_terms(&polynomial.name, [Some((exponent as u64, 1))].into_iter())
            }
            _ if exponent > 64 => Err(TOO_LARGE.into()),
            _ => (0..exponent)
                .try_fold(Scalar::Integer(1), |power, _| self.combine(Operation::Multiply, &power, base)),
        }
    }
}
