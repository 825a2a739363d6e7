//! A problem: a code C and a space T of trivial vectors. A word *counts* if it lies in C and not in T, and the
//! distance is the least weight of a word that counts.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::algebra::{Field, MAX_LENGTH, Matrix, Row, Space, row};
use crate::certificate::{Kind, Sector, Statement, positions, read_rows};
use crate::refusal::{Result, require, well_formed};

#[derive(Clone)]
pub struct Problem {
    /// The number n of symbols, which are what a weight counts.
    pub length: usize,
    /// Whether the symbol j is the two columns j and n + j, and not the column j alone.
    pub is_paired: bool,
    pub code: Space,
    pub trivial: Space,
    /// Whether C and T are binary kernels of lists of rows whose numbering the format defines.
    pub has_lists: bool,
}

impl Problem {
    pub fn new(code: Space, trivial: Space, is_paired: bool) -> Self {
        let length = if is_paired { code.width() / 2 } else { code.width() };
        Self { length, is_paired, code, trivial, has_lists: false }
    }

    /// The problem that a file states.
    pub fn stated(statement: &Statement) -> Result<Self> {
        let field = &Arc::new(Field::new(statement.characteristic, &statement.polynomial)?);
        check_keys(statement, field)?;
        let (mut n, mut width, is_paired) =
            (statement.length as usize, statement.width(), statement.is_paired());
        let rows = Space::span(field, width, read_rows(&statement.rows, field, width)?);
        let zero = Space::span(field, width, Vec::new());
        let (mut code, mut trivial) = match statement.kind {
            Kind::Generators | Kind::Additive => (rows, zero),
            Kind::Checks | Kind::ErrorModel => (rows.dual(), zero),
            Kind::Quantum => {
                let centre = rows.intersection(&commutant(&rows)?)?;
                let has_logicals = rows.dimension()? + centre.dimension()? < width;
                if has_logicals { (commutant(&centre)?, rows) } else { (centre, zero) }
            }
        };

        if let Some(punctured) = &statement.punctured {
            let kept = row::complement(&positions(punctured, n)?, n);
            (n, width) = (kept.len(), kept.len());
            (code, trivial) = (code.punctured_to(&kept)?, Space::span(field, n, Vec::new()));
        }
        if let Some(sector) = statement.sector {
            code = code.zero_on(if sector == Sector::X { n..width } else { 0..n })?;
        }
        if let Some(given) = statement.logicals.as_ref().or(statement.outside.as_ref()) {
            let shift = if statement.sector == Some(Sector::Z) { n } else { 0 };
            let rows =
                read_rows(given, field, n)?.iter().map(|row| row::moved(row, |j| Some(shift + j))).collect();
            let span = Space::span(field, width, rows);
            trivial = if statement.logicals.is_some() { span.dual() } else { span };
        }
        if let Some(vector) = &statement.nearest_to {
            (code, trivial) = (code.with(vector.read(field, width)?)?, code);
        }
        if let Some(word) = &statement.equivalent_to {
            let word = word.read(field, width)?;
            require!(code.contains(&word)?, "`equivalent_to` is not a codeword");
            code = trivial.intersection(&code)?.with(word)?;
        }
        let has_lists = matches!(statement.kind, Kind::Checks | Kind::ErrorModel)
            && field.size == 2
            && statement.punctured.is_none()
            && statement.logicals.is_some()
            && !statement.is_about_one_vector();
        Ok(Self { has_lists, ..Self::new(code, trivial, is_paired) })
    }

    pub fn field(&self) -> &Arc<Field> {
        self.code.field()
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.code.width()
    }

    pub fn is_plain_binary(&self) -> bool {
        self.field().size == 2 && !self.is_paired
    }

    pub fn columns_per_symbol(&self) -> usize {
        if self.is_paired { 2 } else { 1 }
    }

    /// The columns of these symbols, symbol by symbol.
    pub fn columns_of(&self, symbols: &[usize]) -> Vec<usize> {
        symbols.iter().flat_map(|&symbol| (symbol..self.width()).step_by(self.length)).collect()
    }

    /// The number of values of a symbol, zero included. The entries a and b of a pair make the value a + qb.
    pub fn values(&self) -> usize {
        self.field().size.pow(self.columns_per_symbol() as u32)
    }

    /// The vector that has this value in this symbol, and is zero elsewhere.
    pub fn vector(&self, symbol: usize, value: usize) -> Row {
        let q = self.field().size;
        let entries = [(symbol, (value % q) as u8), (self.length + symbol, (value / q) as u8)];
        entries.into_iter().filter(|&(_, entry)| entry != 0).collect()
    }

    /// The symbols on which a word is not zero, each with its value.
    pub fn symbols_of(&self, word: &Row) -> Vec<(usize, usize)> {
        let (n, q, mut values) = (self.length, self.field().size, BTreeMap::new());
        for &(column, entry) in word {
            *values.entry(column % n).or_insert(0) += entry as usize * if column < n { 1 } else { q };
        }
        values.into_iter().collect()
    }

    /// Whether some word counts.
    pub fn has_word(&self) -> Result<bool> {
        Ok(!self.code.is_within(&self.trivial)?)
    }

    /// Whether the code is binary and not paired, and all its words have even weight.
    pub fn is_even(&self) -> Result<bool> {
        Ok(self.is_plain_binary() && self.code.dual().contains(&row::ones(0..self.length))?)
    }

    pub fn are_trivial_codewords(&self, words: &[Row]) -> Result<bool> {
        Ok(self.code.contains_all(words)? && self.trivial.contains_all(words)?)
    }

    /// C ∩ T.
    pub fn trivial_code(&self) -> Result<Space> {
        self.trivial.intersection(&self.code)
    }

    /// Checks of T such that a codeword counts if and only if its product with one of them is not zero.
    pub fn observables(&self) -> Result<Vec<Row>> {
        if self.trivial.is_kernel {
            return Ok(self.trivial.matrix.rows.clone());
        }
        // A check of both C and T tells nothing. Modulo those, each check of T is zero on their pivots.
        let common = self.code.dual().intersection(&self.trivial.dual())?;
        let common = Matrix::new(self.field(), self.width(), common.generators()?.to_vec()).reduced_rows()?;
        let free = row::complement(&common.iter().map(|row| row[0].0).collect::<Vec<_>>(), self.width());
        let basis = self.trivial.dual().shortened_to(&free)?.systematic_basis()?;
        Ok(basis.iter().map(|row| row::moved(row, |place| Some(free[place]))).collect())
    }
}

/// All that commutes with a space of operators: (a|b) commutes with (c|d) if it passes the check (d|−c).
fn commutant(operators: &Space) -> Result<Space> {
    let (field, n) = (operators.field(), operators.width() / 2);
    let swap =
        |&(j, entry): &(usize, u8)| if j < n { (n + j, field.negative(entry)) } else { (j - n, entry) };
    let checks = operators.generators()?.iter().map(|row| row::sum(field, row.iter().map(swap))).collect();
    Ok(Space::kernel(field, 2 * n, checks))
}

/// Checks that the keys of the problem go together.
pub fn check_keys(statement: &Statement, field: &Field) -> Result<()> {
    let Statement { kind, sector, logicals, outside, observables, nearest_to, equivalent_to, .. } = statement;
    well_formed!(statement.length as usize <= MAX_LENGTH, "too large: the length exceeds {MAX_LENGTH}");
    let is_binary_kind = matches!(kind, Kind::ErrorModel | Kind::Additive);
    well_formed!(field.size == 2 || !is_binary_kind, "this kind of problem is over GF(2)");
    well_formed!(sector.is_none() || *kind == Kind::Quantum, "only a quantum code has a `sector`");
    well_formed!(logicals.is_none() || outside.is_none(), "`logicals` and `outside` exclude each other");
    well_formed!(nearest_to.is_none() || equivalent_to.is_none(), "`nearest_to` excludes `equivalent_to`");
    let is_whole_pair = statement.is_paired() && sector.is_none();
    let has_subcode = logicals.is_some() || outside.is_some();
    well_formed!(!(is_whole_pair && has_subcode), "`logicals` and `outside` need a `sector` here");
    well_formed!(*kind != Kind::ErrorModel || logicals.is_some(), "an error model needs `logicals`");
    if let Some(columns) = &statement.punctured {
        well_formed!(matches!(kind, Kind::Generators | Kind::Checks), "this kind cannot be `punctured`");
        let ascend = columns.iter().chain([&statement.length]).is_sorted_by(|a, b| a < b);
        well_formed!(ascend, "the columns of `punctured` must ascend, and be below the length");
    }
    if let Some(numbers) = observables {
        let fits =
            *kind == Kind::ErrorModel && logicals.as_ref().is_some_and(|rows| rows.len() == numbers.len());
        well_formed!(fits, "`observables` must have a number for each row of an error model's `logicals`");
    }
    Ok(())
}
