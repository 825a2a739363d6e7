//! The words of a code by its checks alone, for codes so long that a generator matrix would cost too much.
//!
//! Invariant: some lightest word lies within one piece.

use std::collections::HashSet;

use super::orbits::Partition;
use super::symmetry::on_columns;
use super::{Automorphism, Divisibility, Graph};
use crate::Code;
use crate::code::{
    Checks, Elimination, Embedding, Field, Kind, Matrix, Sector, Sparse, Subcode, Symbols, Term, Words,
    check_size,
};
use crate::error::Abort;
use crate::pulse::{Flow, Pulse};

pub(crate) struct SparseSpace {
    checks: Checks,
    kind: Kind,
    dimension: usize,
    /// Of the stabilizers, if there is a logical qudit.
    trivial: Option<Elimination>,
    /// The whole code, or the sectors of one that is CSS once X and Z are exchanged on some qudits.
    pub pieces: Vec<Piece>,
}

/// A summand as a code of its own.
pub(crate) struct Piece {
    pub checks: Checks,
    pub subcode: Option<Subcode>,
    pub divisibility: Divisibility,
    pub embedding: Embedding,
    /// The field of its pairs of columns, if it is searched on those.
    alphabet: Option<Field>,
    elimination: Elimination,
}

impl SparseSpace {
    /// Whether the rows of `code` define its words without a dense row reduction.
    pub fn suits(code: &Code) -> bool {
        code.by_checks && (!matches!(code.kind, Kind::Css(_)) || code.has_pure_rows())
    }

    /// With `keeps_qudits`, a stabilizer code stays one piece, which then holds all its words.
    pub fn of(code: &Code, keeps_qudits: bool, pulse: &mut Pulse) -> Result<SparseSpace, Abort> {
        let n = code.length();
        let mut checks = Checks::of(code, pulse)?;
        let mut trivial = None;
        let mut dimension = 0;
        if code.kind != Kind::Linear {
            let stabilizers = Elimination::of(&checks.trivial, pulse)?;
            dimension = n - stabilizers.rank();
            trivial = (dimension > 0).then_some(stabilizers);
        }
        let layouts = match code.kind {
            Kind::Linear | Kind::Css(Some(Sector::X)) => vec![Vec::from_iter(0..n)],
            Kind::Css(Some(Sector::Z)) => vec![Vec::from_iter(n..2 * n)],
            Kind::Css(None) => vec![Vec::from_iter(0..n), Vec::from_iter(n..2 * n)],
            _ => sectors(&checks, n)
                .filter(|_| !keeps_qudits)
                .unwrap_or_else(|| vec![(0..n).flat_map(|qudit| [qudit, n + qudit]).collect()]),
        };
        if trivial.is_none() {
            checks.trivial = Sparse::empty(&checks.rows.field, checks.rows.columns);
        }
        let piece = |columns| Piece::new(&checks, columns, n, trivial.is_some(), pulse);
        let mut pieces = layouts.into_iter().map(piece).collect::<Result<Vec<_>, _>>()?;
        if code.kind == Kind::Linear {
            dimension = pieces[0].dimension();
        }
        pieces.retain(|piece| piece.dimension() > 0);
        Ok(SparseSpace { checks, kind: code.kind, dimension, trivial, pieces })
    }

    /// Whether a permutation of the coordinates, or of the qudits, maps the code to itself.
    pub fn is_preserved_by(&self, images: &[usize], pulse: &mut Pulse) -> Result<bool, Abort> {
        let rows = &self.checks.rows;
        let candidate = Automorphism::unchecked(on_columns(images, rows.columns));
        let known: HashSet<&[Term]> = rows.iter().collect();
        let mut elimination = None;
        for row in rows.iter() {
            pulse.beat(50 + 20 * row.len())?;
            let image = candidate.apply_to_terms(&rows.field, row);
            if known.contains(&image[..]) {
                continue;
            }
            let span = elimination.take().map_or_else(|| Elimination::of(rows, pulse), Ok)?;
            if !elimination.insert(span).spans(rows.field.pack_terms(&image, rows.columns), pulse)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// Two lists with one column of each qudit, such that no check has columns of both.
fn sectors(checks: &Checks, n: usize) -> Option<Vec<Vec<usize>>> {
    // The trivial rows are the checks with X and Z exchanged, so the classes come in pairs.
    let mut classes = Partition::singletons(2 * n);
    for pair in checks.rows.iter().chain(checks.trivial.iter()).flat_map(|row| row.windows(2)) {
        classes.merge(pair[0].column(), pair[1].column());
    }
    let mut sectors = vec![Vec::new(), Vec::new()];
    for qudit in 0..n {
        let [x, z] = [qudit, n + qudit].map(|column| classes.root(column));
        if x == z {
            return None;
        }
        sectors[usize::from(x > z)].push(qudit);
        sectors[usize::from(x < z)].push(n + qudit);
    }
    Some(sectors)
}

impl Words for SparseSpace {
    fn field(&self) -> &Field {
        &self.checks.rows.field
    }

    fn length(&self) -> usize {
        self.checks.rows.columns / if self.kind == Kind::Linear { 1 } else { 2 }
    }

    fn dimension(&self) -> usize {
        self.dimension
    }

    fn is_empty(&self) -> bool {
        self.pieces.is_empty()
    }

    fn holds(&self, entries: &[u8], pulse: &mut Pulse) -> Flow<bool> {
        let field = self.field();
        if entries.len() != self.checks.rows.columns
            || entries.iter().any(|&entry| usize::from(entry) >= field.q)
        {
            return Ok(false);
        }
        let other_sector = match self.kind {
            Kind::Css(Some(Sector::X)) => &entries[self.length()..],
            Kind::Css(Some(Sector::Z)) => &entries[..self.length()],
            _ => &[],
        };
        let is_trivial = match &self.trivial {
            Some(stabilizers) => stabilizers.spans(field.pack(entries), pulse)?,
            None => self.weight(entries) == 0,
        };
        Ok(!is_trivial
            && other_sector.iter().all(|&entry| entry == 0)
            && self.checks.rows.annihilates(entries))
    }

    fn defining_words(&self) -> Box<dyn Iterator<Item = u64> + '_> {
        let kind = match self.kind {
            Kind::Linear => 3,
            Kind::Css(Some(Sector::X)) => 4,
            Kind::Css(Some(Sector::Z)) => 5,
            Kind::Css(None) => 6,
            _ => 7,
        };
        Box::new(self.checks.rows.words().chain([kind]))
    }
}

impl Piece {
    fn new(
        whole: &Checks,
        columns: Vec<usize>,
        n: usize,
        has_trivial: bool,
        pulse: &mut Pulse,
    ) -> Result<Piece, Abort> {
        let field = &whole.rows.field;
        let checks = whole.restricted(&columns, pulse)?;
        let elimination = Elimination::of(&checks.rows, pulse)?;
        let alphabet = (columns.len() > n).then(|| Field::new(field.q * field.q)).transpose()?;
        let subcode =
            has_trivial.then(|| subcode(&checks, &elimination.free_columns(), pulse)).transpose()?;
        let is_binary = field.q == 2 && alphabet.is_none();
        Ok(Piece {
            divisibility: if is_binary {
                parity(&elimination, subcode.as_ref(), field, n, pulse)?
            } else {
                Divisibility::NONE
            },
            subcode,
            embedding: Embedding { columns: Some(columns), ..Embedding::identity(field, whole.rows.columns) },
            checks,
            alphabet,
            elimination,
        })
    }

    pub fn symbols(&self) -> Symbols<'_> {
        self.alphabet.as_ref().map_or(Symbols::Single, Symbols::Paired)
    }

    /// The action of a permutation that preserves the whole code, if it maps this piece to itself.
    pub(super) fn restricted(&self, images: &[usize]) -> Option<Automorphism> {
        let columns = self.embedding.columns.as_ref()?;
        let on_whole = on_columns(images, self.embedding.length);
        let own = Automorphism::unchecked(images.to_vec()).of_symbols(self.symbols());
        columns.iter().zip(&own.images).all(|(&from, &to)| on_whole[from] == columns[to]).then_some(own)
    }

    /// Whether a map between the Tanner graphs sends the words of `other` to these.
    pub fn mirrors(&self, other: &Piece, pulse: &mut Pulse) -> Flow<bool> {
        let budget = Graph::usual_cost(&self.checks);
        let map = Graph::new(&self.checks, 1, pulse)?.isomorphism(
            &Graph::new(&other.checks, 1, pulse)?,
            budget,
            pulse,
        )?;
        Ok(map.is_some())
    }

    /// As a linear space, trivial words included.
    pub fn dimension(&self) -> usize {
        self.checks.rows.columns - self.elimination.rank()
    }

    /// The columns of an information set whose unit vectors are words that count.
    pub fn seeds(&self) -> Vec<usize> {
        let mut free = self.elimination.free_columns();
        if let Some(Subcode { checks }) = &self.subcode {
            free.retain(|&column| (0..checks.rows).any(|row| checks.get(row, column) != 0));
        }
        free
    }

    /// The packed word of one of the `seeds`.
    pub fn word_of(&self, seed: usize, pulse: &mut Pulse) -> Flow<Vec<u64>> {
        Ok(self.embedding.field.pack(&self.elimination.kernel_vector(seed, pulse)?))
    }
}

/// The weight of a binary word is its product with all ones, which may be a check, or the one that tells trivial words.
fn parity(
    checks: &Elimination,
    subcode: Option<&Subcode>,
    field: &Field,
    n: usize,
    pulse: &mut Pulse,
) -> Flow<Divisibility> {
    let mut ones = field.pack(&vec![1; n]);
    if checks.spans(ones.clone(), pulse)? {
        return Ok(Divisibility::EVEN);
    }
    let Some(subcode) = subcode.filter(|subcode| subcode.checks.rows == 1) else {
        return Ok(Divisibility::NONE);
    };
    field.add_scaled(&mut ones, subcode.checks.row(0), 1);
    Ok(if checks.spans(ones, pulse)? { Divisibility::ODD } else { Divisibility::NONE })
}

/// A codeword is fixed by its entries on the `free` columns, so checks on those suffice. The trivial rows span all
/// trivial words.
fn subcode(checks: &Checks, free: &[usize], pulse: &mut Pulse) -> Result<Subcode, Abort> {
    let field = &checks.rows.field;
    let mut messages = Sparse::empty(field, free.len());
    let on_free = |term: Term| Some(Term::new(free.binary_search(&term.column()).ok()?, term.value));
    messages.append(&checks.trivial, on_free, pulse)?;
    let messages = Elimination::of(&messages, pulse)?;
    let logical = messages.free_columns();
    check_size(logical.len(), checks.rows.columns)?;
    let mut matrix = Matrix::zero(field, logical.len(), checks.rows.columns)?;
    for (row, &place) in logical.iter().enumerate() {
        free.iter()
            .zip(messages.kernel_vector(place, pulse)?)
            .for_each(|(&column, entry)| matrix.set(row, column, entry));
    }
    Ok(Subcode { checks: matrix })
}
