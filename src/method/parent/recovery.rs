//! Finds the columns that a shift would need to be an automorphism.
//!
//! A shift of the parent acts on the messages by a matrix, which sends nearly every column of the generator matrix to its
//! neighbour. The exceptions are the ends of the blocks, and the places where columns are missing. So the code and its shifted
//! copy together span only a few more dimensions than the code. That fixes the matrix, and its orbits give the missing columns.

use std::collections::HashMap;

use crate::code::{Basis, Field, Matrix};
use crate::polling::{Flow, Poller};
use crate::structure::Automorphism;
use crate::tuning::parents::{LONGEST_WALKS, MOST_CHANGED_SHARE};

/// A generator matrix with some columns added, and some set aside, so that the others are whole orbits.
pub(super) struct Completion {
    /// The columns of the code, and then the added ones.
    pub matrix: Matrix,
    /// The columns of the code that are not part of the parent, ascending.
    pub tail: Vec<usize>,
    /// The other columns of the `matrix`, ascending. They are those of the parent.
    pub columns: Vec<usize>,
    /// The shift on those columns. It is not yet checked.
    pub shift: Automorphism,
}

/// The neighbour of a column lies `step` places on.
pub(super) fn complete(code: &Basis, step: usize, poller: &mut Poller) -> Flow<Option<Completion>> {
    let Some(sources) = regular_information_set(code, step, poller)? else { return Ok(None) };
    let code = Basis::on(&code.matrix, sources.iter().copied(), poller)?;
    if code.k() < sources.len() {
        return Ok(None);
    }
    // The sources are now the unit vectors, so their neighbours are the columns of the matrix on the messages.
    let columns = code.matrix.transposed(poller)?;
    let action = Vec::from_iter(sources.iter().map(|source| columns.row(source + step)));
    let mut orbits = OrbitWalk::new(&columns, action);
    let most_changed = (MOST_CHANGED_SHARE * code.n() as f64) as usize;
    for column in 0..code.n() {
        orbits.place(column, poller)?;
        if orbits.tail.len() + orbits.added.len() > most_changed {
            return Ok(None);
        }
    }
    orbits.into_completion(poller).map(Some)
}

/// The first k columns that are no exceptions. `None` if the shifted code has little in common with the code.
fn regular_information_set(code: &Basis, step: usize, poller: &mut Poller) -> Flow<Option<Vec<usize>>> {
    let (field, k, pairs) = (&code.matrix.field, code.k(), code.n().saturating_sub(step));
    if pairs <= k {
        return Ok(None);
    }
    poller.add_work(4 * k * pairs)?;
    let entry = |row: usize, column| code.matrix.get(row % k, column + row / k * step);
    let both = Basis::echelon(&Matrix::from_fn(field, 2 * k, pairs, entry)?, poller)?;
    // A word's shift differs from a codeword only at the exceptions, so that each of those gives a word of weight 1.
    let regular = both.matrix.iter().zip(&both.pivots).filter(|(row, _)| field.weight(row) > 1);
    let sources = Vec::from_iter(regular.map(|(_, &pivot)| pivot).take(k));
    Ok((sources.len() == k && 2 * (both.k() - k) <= k.min(pairs - k)).then_some(sources))
}

/// Follows the orbits of the columns, up to factors.
struct OrbitWalk<'a> {
    field: &'a Field,
    /// One in each row.
    columns: &'a Matrix,
    /// The images of the unit vectors.
    action: Vec<&'a [u64]>,
    /// For each normalised vector, the columns that are its multiples and have no orbit yet, the first one last.
    waiting: HashMap<Vec<u64>, Vec<usize>>,
    added: Vec<Vec<u64>>,
    tail: Vec<usize>,
    /// The whole orbits. The added columns are numbered after those of the code.
    cycles: Vec<Vec<usize>>,
    steps_left: usize,
}

impl<'a> OrbitWalk<'a> {
    fn new(columns: &'a Matrix, action: Vec<&'a [u64]>) -> OrbitWalk<'a> {
        let (field, mut waiting) = (&columns.field, HashMap::<_, Vec<usize>>::new());
        for column in (0..columns.rows).rev().filter(|&column| field.weight(columns.row(column)) > 0) {
            waiting.entry(field.normalised(columns.row(column).to_vec())).or_default().push(column);
        }
        let (added, tail, cycles) = Default::default();
        OrbitWalk {
            field,
            columns,
            action,
            waiting,
            added,
            tail,
            cycles,
            steps_left: LONGEST_WALKS * columns.rows,
        }
    }

    fn image(&self, vector: &[u64]) -> Vec<u64> {
        let mut image = vec![0; vector.len()];
        for term in self.field.terms(vector) {
            self.field.add_scaled(&mut image, self.action[term.column()], term.value);
        }
        image
    }

    /// The normalised vectors of the orbit. `None` if it does not come back to `first` soon.
    fn orbit(&mut self, first: &[u64], poller: &mut Poller) -> Flow<Option<Vec<Vec<u64>>>> {
        let mut orbit = vec![first.to_vec()];
        while self.steps_left > 0 && orbit.len() < 2 * self.columns.rows {
            self.steps_left -= 1;
            poller.add_work(60 + self.action.len() * self.field.addition_cost(first.len()))?;
            let image = self.image(&orbit[orbit.len() - 1]);
            if self.field.weight(&image) == 0 {
                break;
            }
            match self.field.normalised(image) {
                next if next == first => return Ok(Some(orbit)),
                next => orbit.push(next),
            }
        }
        Ok(None)
    }

    /// Completes the orbit of a `column` if the code has most of it, and otherwise moves the column to the tail.
    fn place(&mut self, column: usize, poller: &mut Poller) -> Flow {
        let vector = self.columns.row(column);
        if self.field.weight(vector) == 0 {
            self.tail.push(column);
            return Ok(());
        }
        let first = self.field.normalised(vector.to_vec());
        if self.waiting[&first].last() != Some(&column) {
            return Ok(());
        }
        let Some(orbit) = self.orbit(&first, poller)? else {
            self.tail.extend(self.waiting.get_mut(&first).and_then(Vec::pop));
            return Ok(());
        };
        let own = Vec::from_iter(orbit.iter().map(|member| self.waiting.get_mut(member).and_then(Vec::pop)));
        if 2 * own.iter().flatten().count() <= orbit.len() {
            self.tail.extend(own.into_iter().flatten());
            return Ok(());
        }
        let number = |(own, member): (Option<usize>, Vec<u64>)| {
            own.unwrap_or_else(|| {
                self.added.push(member);
                self.columns.rows + self.added.len() - 1
            })
        };
        let cycle = own.into_iter().zip(orbit).map(number).collect();
        self.cycles.push(cycle);
        Ok(())
    }

    fn into_completion(mut self, poller: &mut Poller) -> Flow<Completion> {
        let added = Matrix::from_words(self.field, self.columns.columns, self.added.concat());
        let all = self.columns.above(&added, poller)?;
        let mut columns = self.cycles.concat();
        columns.sort_unstable();
        self.tail.sort_unstable();
        let place = |column: &usize| columns.binary_search(column).expect("it lies in a cycle");
        let mut shift = Automorphism::unchecked(vec![0; columns.len()]);
        let leading = |vector: &[u64]| self.field.terms(vector).next().expect("it is not zero").value;
        for cycle in &self.cycles {
            for (from, to) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
                let image = self.image(all.row(*from));
                shift.images[place(from)] = place(to);
                shift.factors[place(from)] =
                    self.field.mul(leading(all.row(*to)), self.field.inv(leading(&image)));
            }
        }
        Ok(Completion { matrix: all.transposed(poller)?, tail: self.tail, columns, shift })
    }
}
