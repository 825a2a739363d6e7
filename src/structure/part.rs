//! A summand as a code of its own, in the form that is quickest to search.
//!
//! A summand of a quantum code that has one column of each qudit, as a sector of a CSS code does, is a linear code.
//! So is one of qubits that is closed under multiplication by ω. Any other is searched on pairs of columns.

use super::tanner::{SparseChecks, WORTH};
use super::{Automorphism, Divisibility, Graph, Summand};
use crate::code::{Basis, Embedding, Field, Kind, Matrix, Space, Subcode, Symbols, Words};
use crate::pulse::{Flow, Pulse};

pub(crate) const IN_ANOTHER_ORDER: &str = "the same words, in another order,";

pub(crate) struct Part<'a> {
    pub whole: &'a Space,
    /// `None` if it is the whole code.
    own: Option<Basis>,
    /// The field of its pairs of columns, if it is searched on those.
    alphabet: Option<Field>,
    pub subcode: Option<Subcode>,
    pub divisibility: Divisibility,
    pub embedding: Embedding,
    /// For each symbol, ascending, a column of the whole code that automorphisms move as they move the symbol.
    pub coordinates: Vec<usize>,
    pub(super) sparse: SparseChecks,
}

impl<'a> Part<'a> {
    pub fn new(whole: &'a Space, summand: &Summand, pulse: &mut Pulse) -> Flow<Part<'a>> {
        let n = whole.length();
        let columns = &summand.coordinates;
        let has_pair = whole.kind != Kind::Linear
            && columns.iter().any(|column| columns.binary_search(&(column + n)).is_ok());
        let mut part = if has_pair {
            Part::on_pairs(whole, summand, pulse)?
        } else {
            Part::on_columns(whole, summand, pulse)?
        };
        let generators = &part.code().matrix;
        let of_all = Divisibility::of(generators, part.symbols(), pulse)?;
        let outside = |subcode| of_all.outside(subcode, generators, part.symbols());
        part.divisibility = part.subcode.as_ref().map_or(of_all, outside);
        Ok(part)
    }

    fn on_columns(whole: &'a Space, summand: &Summand, pulse: &mut Pulse) -> Flow<Part<'a>> {
        let columns = &summand.coordinates;
        let mut embedding = Embedding::identity(&whole.basis.matrix.field, whole.basis.n());
        embedding.columns = (columns.len() < whole.basis.n()).then(|| columns.clone());
        Ok(Part {
            whole,
            own: summand.basis(&whole.basis, pulse)?,
            alphabet: None,
            subcode: whole.subcode.as_ref().map(|subcode| subcode.restricted(columns, pulse)).transpose()?,
            divisibility: Divisibility::NONE,
            embedding,
            coordinates: columns.clone(),
            sparse: SparseChecks::default(),
        })
    }

    fn on_pairs(whole: &'a Space, summand: &Summand, pulse: &mut Pulse) -> Flow<Part<'a>> {
        let n = whole.length();
        let field = &whole.basis.matrix.field;
        let mut qudits: Vec<usize> = summand.coordinates.iter().map(|column| column % n).collect();
        qudits.sort_unstable();
        qudits.dedup();
        let columns: Vec<usize> = qudits.iter().flat_map(|&qudit| [qudit, n + qudit]).collect();
        let code = Basis::echelon(&whole.basis.matrix.select(&summand.rows, &columns, pulse)?, pulse)?;
        let mut part = Part {
            whole,
            own: Some(code),
            alphabet: Some(Field::new(field.q * field.q).expect("pairs are of a field up to GF(16)")),
            subcode: whole.subcode.as_ref().map(|subcode| subcode.restricted(&columns, pulse)).transpose()?,
            divisibility: Divisibility::NONE,
            embedding: Embedding { columns: Some(columns), ..Embedding::identity(field, 2 * n) },
            coordinates: qudits,
            sparse: SparseChecks::default(),
        };
        if field.q == 2 {
            part.try_gf4(pulse)?;
        }
        Ok(part)
    }

    /// Turns binary pairs into a linear code over GF(4), if the code and its trivial words both are one.
    fn try_gf4(&mut self, pulse: &mut Pulse) -> Flow {
        let gf4 = self.alphabet.clone().expect("a part on pairs");
        let Some(code) = as_linear(self.code(), &gf4, pulse)? else { return Ok(()) };
        if let Some(subcode) = &self.subcode {
            let Some(trivial) = as_linear(&subcode.basis(self.code(), pulse)?, &gf4, pulse)? else {
                return Ok(());
            };
            self.subcode = Some(Subcode::within(&code, &trivial, pulse)?);
        }
        self.own = Some(code);
        self.alphabet = None;
        self.embedding.field = gf4;
        self.embedding.splits_entries = true;
        Ok(())
    }

    pub fn code(&self) -> &Basis {
        self.own.as_ref().unwrap_or(&self.whole.basis)
    }

    pub fn symbols(&self) -> Symbols<'_> {
        self.alphabet.as_ref().map_or(Symbols::Single, Symbols::Paired)
    }

    /// The number of symbols.
    pub fn length(&self) -> usize {
        self.coordinates.len()
    }

    pub(super) fn trivial_words(&self, pulse: &mut Pulse) -> Flow<Option<Basis>> {
        self.subcode.as_ref().map(|subcode| subcode.basis(self.code(), pulse)).transpose()
    }

    /// Those `candidates` that map the code and its trivial words to themselves.
    pub(super) fn admit(&self, candidates: Vec<Automorphism>, pulse: &mut Pulse) -> Flow<Vec<Automorphism>> {
        if self.whole.kind == Kind::Linear || candidates.is_empty() {
            return Ok(candidates);
        }
        let trivial = self.trivial_words(pulse)?;
        let mut admitted = Vec::new();
        for candidate in candidates {
            admitted.extend(match (candidate.verified(self.code(), pulse)?, &trivial) {
                (Some(of_code), Some(trivial)) => of_code.verified(trivial, pulse)?,
                (of_code, _) => of_code,
            });
        }
        Ok(admitted)
    }

    /// How this part is the image of `other`, if its words are the same, the same reversed, or the same under a map
    /// between their Tanner graphs. The first holds where Hx = Hz, and the second for the sectors of a bicycle code.
    pub fn mirrors(&self, other: &Part, pulse: &mut Pulse) -> Flow<Option<&'static str>> {
        let shape =
            |part: &Part| (part.code().n(), part.code().k(), part.code().matrix.field.q, part.length());
        if shape(self) != shape(other) || self.symbols().is_paired() {
            return Ok(None);
        }
        let n = self.length();
        let mut maps = vec![
            ((0..n).collect::<Vec<_>>(), "the same words"),
            ((0..n).rev().collect(), "the same words, reversed,"),
        ];
        // This is about what checking a map takes.
        let budget = Automorphism::detection_cost(self.code());
        let cost = WORTH * budget;
        if let (Some(own), Some(theirs)) =
            (self.sparse_checks(cost, pulse)?, other.sparse_checks(cost, pulse)?)
        {
            let budget = budget.max(Graph::usual_cost(own));
            let map =
                Graph::new(own, 1, pulse)?.isomorphism(&Graph::new(theirs, 1, pulse)?, budget, pulse)?;
            maps.extend(map.map(|columns| (columns, IN_ANOTHER_ORDER)));
        }
        for (columns, description) in maps {
            if !is_image(self.code(), other.code(), &columns, pulse)? {
                continue;
            }
            let is_mirror = match (self.trivial_words(pulse)?, other.trivial_words(pulse)?) {
                (Some(own), Some(theirs)) => is_image(&own, &theirs, &columns, pulse)?,
                (own, theirs) => own.is_none() && theirs.is_none(),
            };
            if is_mirror {
                return Ok(Some(description));
            }
        }
        Ok(None)
    }
}

/// Whether `image` is `code` with its columns in this order.
fn is_image(image: &Basis, code: &Basis, columns: &[usize], pulse: &mut Pulse) -> Flow<bool> {
    for row in 0..code.k() {
        let moved = code.matrix.select(&[row], columns, pulse)?;
        if !image.contains(moved.row(0).to_vec(), pulse)? {
            return Ok(false);
        }
    }
    Ok(image.k() == code.k())
}

/// The code over GF(4) whose words are those of a binary code on pairs, if there is one.
fn as_linear(pairs: &Basis, gf4: &Field, pulse: &mut Pulse) -> Flow<Option<Basis>> {
    // The words x + ωz times ω are z + ω(x + z).
    const LOW: u64 = 0x5555_5555_5555_5555;
    let times_omega = |word: &u64| (word >> 1 & LOW) | ((word ^ word >> 1) & LOW) << 1;
    for row in pairs.matrix.iter() {
        if !pairs.contains(row.iter().map(times_omega).collect(), pulse)? {
            return Ok(None);
        }
    }
    let bits = &pairs.matrix;
    let entry = |row, symbol| bits.get(row, 2 * symbol) | bits.get(row, 2 * symbol + 1) << 1;
    Basis::echelon(&Matrix::from_fn(gf4, pairs.k(), pairs.n() / 2, entry)?, pulse).map(Some)
}
