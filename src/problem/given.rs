//! The checks that come with a code, and its light trivial words. They are made once, when they are first needed.

use std::sync::{Arc, OnceLock};

use crate::code::{Checks, Code, Elimination, Kind, Rows, Sparse, Term, is_sparse, twisted_term};
use crate::error::Abort;
use crate::polling::{Flow, Poller};
use crate::structure::Partition;

pub(crate) struct GivenChecks {
    code: Code,
    /// For a linear code, the generators of the words that the caller leaves out.
    left_out: Option<Rows>,
    /// Checks beside those of the code.
    further: Option<Arc<Sparse>>,
    /// For a quantum code, whether its generators are trivial. Without logical qudits they are the words that count.
    has_logical_qudits: bool,
    /// `None` if the centre of a gauge group is past the limits.
    made: OnceLock<Option<Checks>>,
}

impl GivenChecks {
    /// `None` for a code that is given by generators of its words.
    pub fn of(
        code: &Code,
        left_out: Option<&Code>,
        further: Option<Arc<Sparse>>,
        has_logical_qudits: bool,
    ) -> Option<Arc<GivenChecks>> {
        code.has_checks().then(|| {
            let left_out = left_out.filter(|other| !other.by_checks && code.kind == Kind::Linear);
            let left_out = left_out.map(|other| other.rows.clone());
            Arc::new(GivenChecks {
                code: code.clone(),
                left_out,
                further,
                has_logical_qudits,
                made: OnceLock::new(),
            })
        })
    }

    pub fn are_sparse(&self, poller: &mut Poller) -> Flow<bool> {
        let rows = &self.code.rows;
        Ok(is_sparse(rows.count(), rows.columns(), rows.nonzeros(poller)?))
    }

    pub fn checks(&self, poller: &mut Poller) -> Flow<Option<&Checks>> {
        if let Some(made) = self.made.get() {
            return Ok(made.as_ref());
        }
        let checks = match self.make(poller) {
            Err(Abort::Stopped) => return Err(crate::polling::Halt::Stopped),
            made => made.ok(),
        };
        Ok(self.made.get_or_init(|| checks).as_ref())
    }

    pub fn make(&self, poller: &mut Poller) -> Result<Checks, Abort> {
        let given = self.code.rows.sparse(poller)?;
        let mut checks = Checks::empty(&given.field, given.columns);
        if self.code.kind == Kind::Linear {
            checks.rows.append(&given, Some, poller)?;
            if let Some(left_out) = &self.left_out {
                let words = left_out.sparse(poller)?;
                if words.products(&given, poller)?.nonzeros() == 0 {
                    checks.trivial.append(&words, Some, poller)?;
                }
            }
        } else if self.has_logical_qudits {
            let is_abelian = self.code.by_checks;
            checks.rows =
                if is_abelian { twisted(&given, poller) } else { twisted(&centre(&given, poller)?, poller) }?;
            checks.trivial.append(&given, Some, poller)?;
        } else {
            checks.rows = twisted(&given, poller)?;
        }
        self.further.iter().try_for_each(|further| checks.rows.append(further, Some, poller))?;
        Ok(checks)
    }
}

/// The checks for all that commutes with the operators (X|Z).
fn twisted(operators: &Sparse, poller: &mut Poller) -> Flow<Sparse> {
    let (field, n) = (&operators.field, operators.columns / 2);
    let mut checks = Sparse::empty(field, operators.columns);
    checks.append(operators, |term| Some(twisted_term(field, n, term)), poller)?;
    Ok(checks)
}

/// Generators of the centre of a gauge group: its products that commute with every generator.
///
/// Their coefficients are the kernel of the matrix of commutators. That matrix falls into blocks, which are reduced one
/// by one. So the work stays local, and so do the stabilizers wherever the code has local ones.
fn centre(gauge: &Sparse, poller: &mut Poller) -> Result<Sparse, Abort> {
    let field = &gauge.field;
    let commutators = gauge.products(&twisted(gauge, poller)?, poller)?;
    let mut partition = Partition::singletons(gauge.rows());
    for pair in commutators.iter().flat_map(|row| row.windows(2)) {
        poller.add_work(10)?;
        partition.merge(pair[0].column(), pair[1].column());
    }
    let mut centre = Sparse::empty(field, gauge.columns);
    for members in partition.classes() {
        // The matrix is antisymmetric, so the rows that meet a column are the columns of that row.
        let mut rows: Vec<usize> =
            members.iter().flat_map(|&row| commutators.row(row)).map(|term| term.column()).collect();
        rows.sort_unstable();
        rows.dedup();
        let place = |column: usize| members.binary_search(&column).expect("a row lies within one block");
        let block = Elimination::of(&commutators.select(&rows, members.len(), place, poller)?, poller)?;
        for free in block.free_columns() {
            let mut terms = Vec::new();
            for (&row, factor) in
                members.iter().zip(block.kernel_vector(free, poller)?).filter(|(_, factor)| *factor != 0)
            {
                terms.extend(
                    gauge.row(row).iter().map(|term| Term { value: field.mul(factor, term.value), ..*term }),
                );
            }
            poller.add_work(members.len() + 30 * terms.len())?;
            terms.sort_unstable();
            let sum = |run: &[Term]| Term {
                value: run.iter().fold(0, |sum, term| field.add(sum, term.value)),
                ..run[0]
            };
            let product: Vec<Term> =
                terms.chunk_by(|a, b| a.column == b.column).map(sum).filter(|term| term.value != 0).collect();
            if !product.is_empty() {
                centre.push(product)?;
            }
        }
    }
    Ok(centre)
}
