//! Makes binary observables light, by adding checks and each other to them. Chance decides only how light they get.

use crate::code::{Matrix, Sparse};
use crate::memory;
use crate::polling::{Flow, Poller};
use crate::rng::Rng;

/// A vector, with the number of its ones on each check.
#[derive(Clone)]
struct Representative {
    entries: Vec<bool>,
    weight: usize,
    overlaps: Vec<u32>,
}

pub(super) struct Lightening<'a> {
    checks: &'a Sparse,
    by_column: Sparse,
    /// They span the observables, up to checks.
    basis: Vec<Representative>,
    rng: Rng,
}

impl<'a> Lightening<'a> {
    pub fn new(checks: &'a Sparse, observables: &Matrix, poller: &mut Poller) -> Flow<Lightening<'a>> {
        memory::ensure(observables.rows * (checks.columns + 4 * checks.rows()))?;
        let mut lightening =
            Lightening { checks, by_column: checks.transposed(poller)?, basis: Vec::new(), rng: Rng::new(0) };
        for row in observables.iter() {
            let mut own = Representative {
                entries: vec![false; checks.columns],
                weight: 0,
                overlaps: vec![0; checks.rows()],
            };
            checks.field.support(row).for_each(|column| lightening.flip(&mut own, column));
            lightening.basis.push(own);
        }
        Ok(lightening)
    }

    /// The columns of each representative.
    pub fn supports(&self) -> impl Iterator<Item = Vec<u32>> {
        self.basis.iter().map(|own| {
            (0..).zip(&own.entries).filter(|(_, entry)| **entry).map(|(column, _)| column).collect()
        })
    }

    /// Lets each representative descend for this many `sweeps`, alone and then as its sum with one other.
    pub fn improve(&mut self, sweeps: usize, poller: &mut Poller) -> Flow {
        let count = self.basis.len();
        for index in 0..count {
            self.basis[index] = self.descended(self.basis[index].clone(), sweeps, poller)?;
        }
        for index in (0..count).filter(|_| count > 1) {
            let other = (index + 1 + self.rng.below(count - 1)) % count;
            let mut sum = self.basis[index].clone();
            (0..self.checks.columns)
                .filter(|&column| self.basis[other].entries[column])
                .for_each(|column| self.flip(&mut sum, column));
            let sum = self.descended(sum, sweeps, poller)?;
            let heavier = if self.basis[index].weight > self.basis[other].weight { index } else { other };
            if sum.weight < self.basis[heavier].weight {
                self.basis[heavier] = sum;
            }
        }
        Ok(())
    }

    fn flip(&self, own: &mut Representative, column: usize) {
        own.entries[column] ^= true;
        let change = if own.entries[column] { 1 } else { -1 };
        own.weight = own.weight.wrapping_add_signed(change as isize);
        for check in self.by_column.row(column) {
            own.overlaps[check.column()] = own.overlaps[check.column()].wrapping_add_signed(change);
        }
    }

    /// Adds each check that lowers the weight, and by chance each that keeps it. Ends early if there is neither.
    fn descended(
        &mut self,
        mut own: Representative,
        sweeps: usize,
        poller: &mut Poller,
    ) -> Flow<Representative> {
        for _ in 0..sweeps {
            let mut moves = 0;
            for (check, terms) in self.checks.iter().enumerate() {
                let gain = (2 * own.overlaps[check] as usize).cmp(&terms.len());
                moves += usize::from(gain.is_ge() && !terms.is_empty());
                if gain.is_gt() || gain.is_eq() && self.rng.below(2) == 0 {
                    terms.iter().for_each(|term| self.flip(&mut own, term.column()));
                }
            }
            poller.add_work(2 * self.checks.rows() + 40 * moves)?;
            if moves == 0 {
                break;
            }
        }
        Ok(own)
    }
}
