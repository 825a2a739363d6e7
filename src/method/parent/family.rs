//! How a code is related to its parent, and which distances bound its own.
//!
//! - A shortened code lies in its parent, so it has at least the parent's distance.
//! - A code that lacks t columns of its parent has at least the parent's distance less t.
//! - A word that is not zero on the tail gains the distance of the tail. The others make a subcode of the parent.

use super::recovery::Completion;
use crate::certificate::{Json, ProofStep, Row};
use crate::code::{Basis, Sparse};
use crate::polling::{Flow, Poller};
use crate::structure::{Automorphism, Orbits};

/// A code on the columns of the parent, with the shift if that preserves it.
pub(super) struct Relative {
    pub code: Basis,
    pub shift: Option<Automorphism>,
}

pub(super) struct Family {
    /// The parent. With a tail, the subcode that is zero there follows, unless that is the zero code.
    pub relatives: Vec<Relative>,
    pub tail: Vec<usize>,
    /// The code on the tail, if there is a tail.
    pub tail_code: Option<Basis>,
    /// The columns of the parent that the code lacks. They are its last ones.
    pub missing: usize,
    pub is_shortened: bool,
    /// The code in systematic form on columns that the parent has too, and the places of those in the parent.
    systematic: Basis,
    information_set: Vec<usize>,
}

impl Family {
    /// The `completion` is of the `code`, or of its dual if the code `is_shortened`. `None` if it gives no bound.
    pub fn of(
        code: &Basis,
        completion: Completion,
        is_shortened: bool,
        poller: &mut Poller,
    ) -> Flow<Option<Family>> {
        let Completion { matrix, tail, columns, shift } = completion;
        let (all_rows, missing) = (Vec::from_iter(0..matrix.rows), matrix.columns - code.n());
        let kept = &columns[..columns.len() - missing];
        let systematic = Basis::on(&code.matrix, kept.iter().copied(), poller)?;
        if systematic.k() < code.k() || is_shortened && !tail.is_empty() {
            return Ok(None);
        }
        let mut on_columns =
            |columns: &[usize]| Basis::echelon(&matrix.select(&all_rows, columns, poller)?, poller);
        let mut codes = vec![on_columns(&columns)?];
        let tail_code = (!tail.is_empty()).then(|| on_columns(&tail)).transpose()?;
        if tail_code.as_ref().is_some_and(|tail_code| tail_code.k() == 0) {
            return Ok(None);
        }
        if let Some(tail_code) = tail_code.as_ref().filter(|tail_code| tail_code.k() < code.k()) {
            let tail_first = Basis::on(&matrix, tail.iter().chain(&columns).copied(), poller)?.matrix;
            let zero_there = tail_first.select(&all_rows[tail_code.k()..], &columns, poller)?;
            codes.push(Basis::echelon(&zero_there, poller)?);
        }
        let shift = if is_shortened { shift.dual(&matrix.field) } else { shift };
        if is_shortened {
            codes[0] = Basis::echelon(&codes[0].dual(poller)?.matrix, poller)?;
        }
        let mut relatives = Vec::new();
        for code in codes {
            relatives.push(Relative { shift: shift.clone().verified(&code, poller)?, code });
        }
        let place = |pivot: &usize| kept.binary_search(pivot).expect("the pivots were kept");
        let information_set = systematic.pivots.iter().map(place).collect();
        let family =
            Family { relatives, tail, tail_code, missing, is_shortened, systematic, information_set };
        Ok(family.relatives[0].shift.is_some().then_some(family))
    }

    pub fn parent(&self) -> &Basis {
        &self.relatives[0].code
    }

    /// The length of the longest cycle of the shift.
    pub fn order(&self) -> usize {
        Orbits::of(self.parent().n(), self.relatives[0].shift.as_slice()).longest()
    }

    /// By how much a word of the code may be lighter than its word of the parent.
    pub fn loss(&self) -> usize {
        if self.is_shortened { 0 } else { self.missing }
    }

    /// The words of the code that agree, on an information set, with the shifts of a `word` of the parent.
    pub fn descendants(&self, word: &[u8]) -> impl Iterator<Item = Vec<u64>> {
        let (rows, shift) = (&self.systematic.matrix, self.relatives[0].shift.as_ref());
        let images = std::iter::successors(Some(rows.field.pack(word)), move |last| {
            Some(shift?.apply(&rows.field, last))
        });
        images.take(self.order()).map(move |image| {
            let mut descendant = vec![0; rows.stride];
            for (row, &place) in rows.iter().zip(&self.information_set) {
                rows.field.add_scaled(&mut descendant, row, rows.field.get(&image, place));
            }
            descendant
        })
    }

    /// The step for the code, from those for the `relatives`, and from a bound on the tail with its step.
    pub fn proof_step(
        &self,
        relatives: &[&ProofStep],
        (gain, on_tail): &(usize, ProofStep),
    ) -> Flow<ProofStep> {
        const PHRASE: &str = "a symmetric code from which this one is derived";
        let (parent, field) = (self.parent(), &self.parent().matrix.field);
        let kept = parent.n() - self.missing;
        if self.is_shortened {
            let step = ProofStep::new("inside")
                .with("polynomial", field.polynomial())
                .with("root", if field.degree == 1 { 0 } else { field.p })
                .with("length", parent.n())
                .with("columns", Vec::from_iter(0..kept))
                .with("rows", Json::of_matrix(&Sparse::of(&parent.matrix, &mut Poller::unlinked())?)?)
                .with("are_checks", false);
            return Ok(step.described(PHRASE).with_step("proof", relatives[0]));
        }
        let form = |column: usize| {
            let mut entries = vec![0; kept];
            (0..parent.k()).for_each(|row| entries[parent.pivots[row]] = parent.matrix.get(row, column));
            Row::of_entries(&entries)
        };
        let lengthened = |proof: &ProofStep| {
            let forms = Vec::from_iter((kept..parent.n()).map(form));
            ProofStep::new("added-columns").with("forms", forms).described(PHRASE).with_step("proof", proof)
        };
        if self.tail.is_empty() {
            return Ok(lengthened(relatives[0]));
        }
        Ok(ProofStep::new("tail")
            .with("columns", &self.tail)
            .with("gain", gain)
            .with_step("without", &lengthened(relatives[0]))
            .with_step("on_tail", on_tail)
            .with_step(
                "zero_there",
                &relatives.get(1).map_or(ProofStep::new("no-word"), |proof| lengthened(proof)),
            ))
    }

    /// It completes "it is".
    pub fn description(&self) -> String {
        let (parent, missing) = (self.parent(), self.missing);
        let change = if self.is_shortened { "shortened" } else { "punctured" };
        let changes = [
            (missing > 0).then(|| format!("{change} in {missing} of its columns")),
            (!self.tail.is_empty()).then(|| format!("given a tail of length {}", self.tail.len())),
        ];
        let changes = Vec::from_iter(changes.into_iter().flatten()).join(" and ");
        format!("a [{},{}] code with a shift of order {}, {changes}", parent.n(), parent.k(), self.order())
    }
}
