//! The words of a problem that are combinations of some given vectors, as a linear code with a column for each vector.
//!
//! The vectors have disjoint supports, so the weight of a word is the sum of the weights of its vectors. Where the
//! symbols are pairs (x, z), each pair gets q - 1 further columns x + fz. A nonzero pair is then nonzero in exactly q of
//! its q + 1 columns, so that the walk needs to know of no pairs.

use super::columns::{CheckSource, Columns};
use super::tableau::Tableau;
use crate::code::{Basis, Sparse, Term, columns_of};
use crate::kernel::Isa;
use crate::polling::{Flow, Poller};
use crate::problem::Problem;

pub(super) struct Subcode {
    /// One row for each column of the subcode but the further ones, which come after all these.
    vectors: Sparse,
    /// The first vectors make this many pairs.
    pairs: usize,
    /// For each column, what a nonzero entry adds to `scale` times the weight.
    pub weights: Vec<u32>,
    pub scale: usize,
}

/// A tableau, with the column of each row and of each slot.
pub(super) struct InformationSet {
    pub tableau: Tableau,
    pub row_columns: Vec<u32>,
    /// A slot that is still a check has `NO_COLUMN`. Once no row enters such a slot, the rows are codewords.
    pub slot_columns: Vec<u32>,
}

pub(super) const NO_COLUMN: u32 = u32::MAX;

impl Subcode {
    /// The words that are constant on each block of symbols and zero elsewhere, with any multiple of `rest` added to them.
    pub fn of_blocks<Block: AsRef<[usize]>>(
        problem: &Problem,
        blocks: impl IntoIterator<Item = Block>,
        rest: &[Term],
    ) -> Flow<Subcode> {
        let (field, width) = (problem.field(), problem.symbols().width());
        let mut vectors = Sparse::empty(field, problem.columns());
        let mut weights = Vec::new();
        for block in blocks {
            for first in 0..width {
                let columns = columns_of(block.as_ref(), width).skip(first).step_by(width);
                vectors.push(columns.map(|column| Term::new(column, 1)))?;
                weights.push(block.as_ref().len() as u32);
            }
        }
        let (pairs, scale) = if width == 2 { (vectors.rows() / 2, field.q) } else { (0, 1) };
        if !rest.is_empty() {
            vectors.push(rest.iter().copied())?;
            let symbols = rest.chunk_by(|a, b| a.column() / width == b.column() / width).count();
            weights.push((scale * symbols) as u32);
        }
        for pair in 0..pairs {
            weights.extend(std::iter::repeat_n(weights[2 * pair], field.q - 1));
        }
        Ok(Subcode { vectors, pairs, weights, scale })
    }

    pub fn whole(problem: &Problem) -> Flow<Subcode> {
        Subcode::of_blocks(problem, (0..problem.length()).map(|symbol| [symbol]), &[])
    }

    /// The columns that a subcode with this many blocks has.
    pub fn length_for(problem: &Problem, blocks: usize) -> usize {
        blocks * if problem.symbols().is_paired() { problem.field().q + 1 } else { 1 }
    }

    pub fn length(&self) -> usize {
        self.weights.len()
    }

    /// The word of the problem that has these entries in the subcode.
    pub fn lift(&self, entries: impl Iterator<Item = Term>) -> Vec<u64> {
        let field = &self.vectors.field;
        let mut word = vec![0; field.stride(self.vectors.columns)];
        for entry in entries.filter(|entry| entry.column() < self.vectors.rows()) {
            for term in self.vectors.row(entry.column()) {
                field.set(&mut word, term.column(), field.mul(entry.value, term.value));
            }
        }
        word
    }

    /// Gives `take` the further columns that a column enters, numbered from 0, each with its factor.
    fn for_each_further_column(&self, column: usize, mut take: impl FnMut(usize, u8)) {
        let field = &self.vectors.field;
        for factor in field.units().filter(|_| column < 2 * self.pairs) {
            let further = column / 2 * (field.q - 1) + usize::from(factor) - 1;
            take(further, if column.is_multiple_of(2) { 1 } else { factor });
        }
    }

    /// A row for each vector, with the checks that it enters as slots. The caller must still exchange those away.
    pub fn unreduced(&self, columns: &Columns, isa: Isa, poller: &mut Poller) -> Flow<InformationSet> {
        let (field, count) = (columns.field(), self.vectors.rows());
        let mut slot_columns = Vec::from_iter(count as u32..self.length() as u32);
        let mut slot_of = vec![NO_COLUMN; columns.check_count()];
        let mut give_slot = |check: usize| {
            if slot_of[check] == NO_COLUMN {
                slot_of[check] = slot_columns.len() as u32;
                slot_columns.push(NO_COLUMN);
            }
        };
        match &columns.checks {
            CheckSource::Systematic { rows, .. } => {
                (0..rows.len()).filter(|&column| rows[column].is_none()).for_each(give_slot);
            }
            CheckSource::Sparse { .. } => {
                for term in self.vectors.iter().flatten() {
                    columns.for_each_check(term.column(), |check, _| give_slot(check));
                }
            }
        }
        let mut tableau = Tableau::zero(field, count, slot_columns.len(), isa)?;
        for (row, vector) in self.vectors.iter().enumerate() {
            let mut entries = 0;
            for term in vector {
                columns.for_each_check(term.column(), |check, value| {
                    tableau.add(row, slot_of[check] as usize, field.mul(term.value, value));
                    entries += 1;
                });
            }
            poller.add_work(40 + 5 * entries)?;
            self.for_each_further_column(row, |slot, factor| tableau.add(row, slot, factor));
            tableau.set_tag(row, columns.tag_of(vector.iter().copied()));
        }
        Ok(InformationSet { tableau, row_columns: (0..count as u32).collect(), slot_columns })
    }

    /// The information set of a `basis`, for the subcode that is the whole code.
    pub fn on_pivots_of(
        &self,
        basis: &Basis,
        columns: &Columns,
        isa: Isa,
        poller: &mut Poller,
    ) -> Flow<InformationSet> {
        let field = columns.field();
        let mut slot_columns = Vec::from_iter(basis.n() as u32..self.length() as u32);
        let mut slot_of = vec![NO_COLUMN; basis.n()];
        for column in basis.free_columns() {
            slot_of[column] = slot_columns.len() as u32;
            slot_columns.push(column as u32);
        }
        let mut tableau = Tableau::zero(field, basis.k(), slot_columns.len(), isa)?;
        for (row, word) in basis.matrix.iter().enumerate() {
            poller.add_work(40 + 5 * field.weight(word))?;
            for term in field.terms(word) {
                if term.column() != basis.pivots[row] {
                    tableau.add(row, slot_of[term.column()] as usize, term.value);
                }
                self.for_each_further_column(term.column(), |slot, factor| {
                    tableau.add(row, slot, field.mul(factor, term.value));
                });
            }
            tableau.set_tag(row, columns.tag_of(field.terms(word)));
        }
        let row_columns = basis.pivots.iter().map(|&pivot| pivot as u32).collect();
        Ok(InformationSet { tableau, row_columns, slot_columns })
    }
}

impl InformationSet {
    /// Returns the work.
    pub fn exchange(&mut self, row: usize, slot: usize) -> usize {
        std::mem::swap(&mut self.row_columns[row], &mut self.slot_columns[slot]);
        self.tableau.exchange(row, slot)
    }

    /// Makes every row satisfy the check in this `slot`. The search for a row that enters it starts at row `first`.
    /// Returns the work.
    pub fn eliminate(&mut self, slot: usize, first: usize) -> usize {
        let rows = self.tableau.rows;
        let Some(row) = (first..rows).chain(0..first).find(|&row| self.tableau.get(row, slot) != 0) else {
            return rows;
        };
        let work = self.exchange(row, slot);
        self.tableau.swap_remove(row);
        self.row_columns.swap_remove(row);
        work + (row + rows - first) % rows + 2 * self.tableau.entry_words()
    }

    /// Drops the slots of the checks that followed from others, if that shortens the rows.
    pub fn drop_empty_slots(&mut self, poller: &mut Poller) -> Flow {
        let (old, field) = (&self.tableau, &self.tableau.field);
        let kept = Vec::from_iter(self.slot_columns.iter().copied().filter(|&column| column != NO_COLUMN));
        if 8 * field.stride(kept.len()) >= 7 * old.entry_words() {
            return Ok(());
        }
        let count_kept = |count: &mut usize, &column: &u32| {
            Some(std::mem::replace(count, *count + usize::from(column != NO_COLUMN)))
        };
        let new_slots = Vec::from_iter(self.slot_columns.iter().scan(0, count_kept));
        let mut tableau = Tableau::zero(field, old.rows, kept.len(), old.isa())?;
        let mut copy = vec![0; old.entry_words() + 1];
        for row in 0..old.rows {
            old.copy_row(row, &mut copy);
            let entries = &copy[..old.entry_words()];
            poller.add_work(20 + 4 * field.weight(entries))?;
            field.terms(entries).for_each(|term| tableau.add(row, new_slots[term.column()], term.value));
            tableau.set_tag(row, old.tag(row));
        }
        (self.tableau, self.slot_columns) = (tableau, kept);
        Ok(())
    }
}
