//! Local windows: the words that lie on a small part of the Tanner graph, or that differ from a known word only there.
//!
//! Their cost does not depend on the length of the code.

use super::columns::{CheckSource, Columns};
use super::subcode::Subcode;
use crate::code::{Sparse, columns_of};
use crate::polling::{Flow, Poller};
use crate::rng::Rng;
use crate::structure::Orbits;
use crate::tuning::light_words::local::SMALLEST;

/// A window of at most `most` symbols. `lightest` is the lightest word so far.
pub(super) fn draw(
    columns: &Columns,
    orbits: &Orbits,
    lightest: Option<&[u64]>,
    most: usize,
    rng: &mut Rng,
    poller: &mut Poller,
) -> Flow<Option<Subcode>> {
    let CheckSource::Sparse { rows, by_column } = &columns.checks else { return Ok(None) };
    let (problem, field) = (columns.problem, columns.field());
    let (n, width) = (problem.length(), problem.symbols().width());
    let size = rng.log_uniform(SMALLEST.min(most), most);
    poller.add_work(n / 8 + 100 * size)?;
    let mut window = Window { rows, by_column, width, symbols: Vec::new(), holds: vec![false; n] };
    let mut rest = Vec::new();
    let kind = rng.below(4);
    match (kind, lightest) {
        (0, _) => {
            // A code that is built of blocks has them as orbits, or as ranges of columns.
            let mut labels = Vec::from_iter((0..n).filter(|&symbol| orbits.sizes[symbol] > 1));
            rng.shuffle(&mut labels);
            labels.truncate(1 + rng.below(labels.len().saturating_sub(1)));
            labels.sort_unstable();
            if orbits.count() > 1 && !labels.is_empty() {
                let chosen = (0..n).filter(|&symbol| labels.binary_search(&orbits.labels[symbol]).is_ok());
                chosen.take(most).for_each(|symbol| window.add(symbol));
            } else {
                let first = rng.below(n + size).saturating_sub(size).min(n - size);
                (first..first + size).for_each(|symbol| window.add(symbol));
            }
        }
        (1, _) | (_, None) => {
            window.add(rng.below(n));
            window.grow_to(size, rng);
        }
        (_, Some(word)) => {
            let support = Vec::from_iter(field.support(word).map(|column| column / width));
            if kind == 2 && 4 * support.len() <= most {
                support.iter().for_each(|&symbol| window.add(symbol));
            } else {
                window.add(support[rng.below(support.len())]);
            }
            window.grow_to(size.max(4 * window.symbols.len()).min(most), rng);
            rest.extend(field.terms(word).filter(|term| !window.holds[term.column() / width]));
        }
    }
    Subcode::of_blocks(problem, window.symbols.iter().map(|&symbol| [symbol]), &rest).map(Some)
}

struct Window<'a> {
    rows: &'a Sparse,
    by_column: &'a Sparse,
    width: usize,
    symbols: Vec<usize>,
    holds: Vec<bool>,
}

impl Window<'_> {
    fn add(&mut self, symbol: usize) {
        if !std::mem::replace(&mut self.holds[symbol], true) {
            self.symbols.push(symbol);
        }
    }

    /// Adds the symbols that share a check with one of the window, nearest first.
    fn grow_to(&mut self, size: usize, rng: &mut Rng) {
        let mut is_seen = vec![false; self.rows.rows()];
        let mut layer = 0..self.symbols.len();
        while !layer.is_empty() && self.symbols.len() < size {
            let columns = columns_of(&self.symbols[layer.clone()], self.width);
            let checks = columns.flat_map(|column| self.by_column.row(column)).map(|term| term.column());
            let mut checks =
                Vec::from_iter(checks.filter(|&check| !std::mem::replace(&mut is_seen[check], true)));
            rng.shuffle(&mut checks);
            for term in checks.into_iter().flat_map(|check| self.rows.row(check)) {
                if self.symbols.len() == size {
                    return;
                }
                self.add(term.column() / self.width);
            }
            layer = layer.end..self.symbols.len();
        }
    }
}
