//! The Tanner graph as the search sees it: checks on one side, and the points of [`super::numbering`] on the other.

use super::lanes::RecordLayout;
use super::last::LastPoints;
use super::lists::Lists;
use super::numbering::Numbering;
use super::prices::PriceTable;
use crate::code::{Sparse, Term, by_symbol};
use crate::memory;
use crate::options::Rules;
use crate::polling::{Flow, Poller};

/// The parity checks, written on projective points instead of columns, with the tables that are derived from them.
///
/// A point is a nonzero value of one symbol, up to a nonzero factor. For a linear code the points are the columns of
/// the parity-check matrix, and for a stabilizer code on qubits they are the X, Y and Z on each qubit.
pub(super) struct Points {
    pub numbering: Numbering,
    /// For each point, what it adds to the checks.
    pub syndromes: Sparse,
    /// For each check, the points that touch it.
    pub members: Lists<u32>,
    pub price_table: Option<PriceTable>,
    pub last: Option<LastPoints>,
    pub layout: Option<RecordLayout>,
}

impl Points {
    pub fn new(checks: &Sparse, width: usize, without: Rules, poller: &mut Poller) -> Flow<Points> {
        let field = &checks.field;
        let numbering = Numbering::new(field, checks.columns, width);
        memory::ensure_for_length(numbering.count() + checks.rows(), 0)?;
        let mut on_points = Sparse::empty(field, numbering.count());
        for row in checks.iter() {
            poller.add_work(20 * numbering.directions * row.len())?;
            let numbering = &numbering;
            on_points.push(by_symbol(row, width).flat_map(|(symbol, [a, b])| {
                numbering.points_of(symbol).map(move |point| {
                    let [x, z] = numbering.direction(point);
                    Term { column: point, value: field.add(field.mul(a, x), field.mul(b, z)) }
                })
            }))?;
        }
        let members = Lists::of_columns(&on_points)?;
        let syndromes = on_points.transposed(poller)?;
        let price_table = PriceTable::new(&syndromes, on_points.longest_row(), without)?;
        let last = if without.has(Rules::LOOK_UP) { None } else { LastPoints::new(&syndromes, poller)? };
        let layout = RecordLayout::new(&syndromes, &members, without)?;
        Ok(Points { numbering, syndromes, members, price_table, last, layout })
    }
}
