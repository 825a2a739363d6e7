//! Reads the words of a code as matrices, for each way to write its length as a product.

use super::factors::{Factors, Rule};
use crate::certificate::Json;
use crate::code::{Basis, Field, Matrix, Sparse};
use crate::polling::{Flow, Poller};
use crate::problem::Problem;
use crate::rng::Rng;

/// A word is cut into `count` lines of this `length`. Entry j of line i is in the column `i * line_step + j * entry_step`.
#[derive(Clone, Copy)]
struct Lines {
    count: usize,
    length: usize,
    line_step: usize,
    entry_step: usize,
}

impl Lines {
    fn column(self, line: usize, entry: usize) -> usize {
        line * self.line_step + entry * self.entry_step
    }

    /// The lines that cross these.
    fn crossing(self) -> Lines {
        Lines {
            count: self.length,
            length: self.count,
            line_step: self.entry_step,
            entry_step: self.line_step,
        }
    }

    /// The span of the lines of all `words`. `None` if that is every vector, as it soon is for most codes.
    fn span(self, words: &Matrix, poller: &mut Poller) -> Flow<Option<Basis>> {
        let mut span = Basis::echelon(&Matrix::zero(&words.field, 0, self.length)?, poller)?;
        // Neighbouring rows of an echelon form span little, so they are taken in a scattered order.
        let (order, mut taken) = (Rng::new(0).permutation(words.rows), 0);
        while taken < words.rows {
            let (first, more) = (taken, (taken + 1).min(words.rows - taken));
            taken += more;
            poller.add_work(3 * more * words.columns)?;
            let entry = |line: usize, entry| {
                words.get(order[first + line / self.count], self.column(line % self.count, entry))
            };
            let lines = Matrix::from_fn(&words.field, more * self.count, self.length, entry)?;
            span = Basis::echelon(&span.matrix.above(&lines, poller)?, poller)?;
            if span.k() == self.length {
                return Ok(None);
            }
        }
        Ok(Some(span))
    }
}

/// The theorems that apply to a linear problem with this generator matrix, for the columns in their given order.
pub(super) fn factorisations(problem: &Problem, code: &Basis, poller: &mut Poller) -> Flow<Vec<Factors>> {
    let n = code.n();
    let trivial = problem.trivial_words(poller)?.filter(|trivial| trivial.k() > 0);
    let mut found = Vec::new();
    for length in (2..=n / 2).filter(|&length| n.is_multiple_of(length)) {
        let rows = Lines { count: n / length, length, line_step: length, entry_step: 1 };
        // The shorter lines are quicker to rule out.
        let shorter = if length * length <= n { rows } else { rows.crossing() };
        if let Some(of_shorter) = shorter.span(&code.matrix, poller)?
            && let Some(of_longer) = shorter.crossing().span(&code.matrix, poller)?
        {
            let codes =
                if length * length <= n { vec![of_longer, of_shorter] } else { vec![of_shorter, of_longer] };
            found.push(Factors { codes, rule: Rule::Tensor { row_length: length } });
        }
        for lines in [rows, rows.crossing()] {
            found.extend(
                trivial
                    .as_ref()
                    .map(|trivial| contracted(code, trivial, lines, poller))
                    .transpose()?
                    .flatten(),
            );
        }
    }
    Ok(found)
}

/// Applies if the trivial words are all the words whose `lines` lie in some code B. A word that counts then has a line with a
/// nonzero product with some check of B. The products of all its lines with that check make a vector that is no heavier.
fn contracted(code: &Basis, trivial: &Basis, lines: Lines, poller: &mut Poller) -> Flow<Option<Factors>> {
    let field = &code.matrix.field;
    if !trivial.k().is_multiple_of(lines.count) {
        return Ok(None);
    }
    let Some(inner) =
        lines.span(&trivial.matrix, poller)?.filter(|inner| inner.k() * lines.count == trivial.k())
    else {
        return Ok(None);
    };
    let checks = inner.dual(poller)?.matrix;
    let mut span = Basis::echelon(&Matrix::zero(field, 0, lines.count)?, poller)?;
    for word in 0..code.k() {
        poller.add_work(3 * checks.rows * code.n())?;
        let product = |check: usize, line: usize| {
            let terms = field.terms(checks.row(check));
            terms.fold(0, |sum, term| {
                field
                    .add(sum, field.mul(term.value, code.matrix.get(word, lines.column(line, term.column()))))
            })
        };
        let products = Matrix::from_fn(field, checks.rows, lines.count, product)?;
        span = Basis::echelon(&span.matrix.above(&products, poller)?, poller)?;
    }
    let columns = |line| Vec::from_iter((0..lines.length).map(|entry| lines.column(line, entry)));
    let inner = Json::of_matrix(&Sparse::of(&inner.matrix, poller)?)?;
    Ok(Some(Factors {
        codes: vec![span],
        rule: Rule::Subsystem { lines: (0..lines.count).map(columns).collect(), inner },
    }))
}

/// The tensor product of two words, with the first down the columns of the grid.
pub(super) fn tensor(words: [&[u8]; 2], field: &Field) -> Vec<u64> {
    field.pack(&Vec::from_iter(words[0].iter().flat_map(|&a| words[1].iter().map(move |&b| field.mul(a, b)))))
}
