//! The Tanner graph as the search sees it.
//!
//! A ray is the nonzero multiples of one value of a symbol: a column, or one of the q + 1 directions of a pair, such as
//! the X, Y and Z of a qubit. A word is a set of rays on distinct symbols, each with a factor.

use super::lanes::Layout;
use super::last::LastRays;
use super::lists::Lists;
use super::prices::Tariff;
use crate::code::{Field, Sparse, Term, by_symbol};
use crate::memory;
use crate::options::Rules;
use crate::pulse::{Flow, Pulse};
use crate::structure::Automorphism;

/// A ray times a nonzero factor.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Entry {
    pub ray: u32,
    pub factor: u8,
}

/// How the rays are numbered: by symbol, and then by direction.
#[derive(Clone)]
pub(super) struct Numbering {
    pub field: Field,
    pub symbols: usize,
    /// The columns of a symbol, and its rays.
    pub width: usize,
    pub directions: usize,
}

impl Numbering {
    pub fn new(field: &Field, columns: usize, width: usize) -> Numbering {
        let directions = if width == 1 { 1 } else { field.q + 1 };
        Numbering { field: field.clone(), symbols: columns / width, width, directions }
    }

    pub fn count(&self) -> usize {
        self.symbols * self.directions
    }

    pub fn symbol(&self, ray: u32) -> usize {
        ray as usize / self.directions
    }

    pub fn rays_of(&self, symbol: usize) -> std::ops::Range<u32> {
        (symbol * self.directions) as u32..((symbol + 1) * self.directions) as u32
    }

    /// The ray of `symbol` that has the direction of `ray`.
    pub fn moved_to(&self, ray: u32, symbol: usize) -> u32 {
        self.rays_of(symbol).start + ray % self.directions as u32
    }

    pub fn image(&self, ray: u32, automorphism: &Automorphism) -> u32 {
        self.moved_to(ray, automorphism.images[self.symbol(ray) * self.width] / self.width)
    }

    /// The entries on the columns of its symbol.
    fn direction(&self, ray: u32) -> [u8; 2] {
        match ray as usize % self.directions {
            slope if slope < self.field.q => [1, slope as u8],
            _ => [0, 1],
        }
    }

    /// The rays of a word.
    pub fn rays_in(&self, word: &[Term]) -> impl Iterator<Item = u32> {
        by_symbol(word, self.width).map(|(symbol, [x, z])| {
            let slope = if x == 0 { self.field.q } else { self.field.mul(z, self.field.inv(x)).into() };
            self.rays_of(symbol).start + slope as u32
        })
    }

    pub fn pack(&self, entries: impl Iterator<Item = Entry>) -> Vec<u64> {
        let mut word = vec![0; self.field.stride(self.symbols * self.width)];
        for Entry { ray, factor } in entries {
            let columns = self.symbol(ray) * self.width..;
            for (column, value) in columns.zip(self.direction(ray)).take(self.width) {
                self.field.set(&mut word, column, self.field.mul(factor, value));
            }
        }
        word
    }
}

pub(super) struct Rays {
    pub numbering: Numbering,
    /// For each ray, what it adds to the checks.
    pub syndromes: Sparse,
    /// For each check, the rays that touch it.
    pub members: Lists<u32>,
    pub tariff: Option<Tariff>,
    pub last: Option<LastRays>,
    pub layout: Option<Layout>,
}

impl Rays {
    pub fn new(checks: &Sparse, width: usize, without: Rules, pulse: &mut Pulse) -> Flow<Rays> {
        let field = &checks.field;
        let numbering = Numbering::new(field, checks.columns, width);
        memory::ensure_for_length(numbering.count() + checks.rows(), 0)?;
        let mut on_rays = Sparse::empty(field, numbering.count());
        for row in checks.iter() {
            pulse.beat(20 * numbering.directions * row.len())?;
            let numbering = &numbering;
            on_rays.push(by_symbol(row, width).flat_map(|(symbol, [a, b])| {
                numbering.rays_of(symbol).map(move |ray| {
                    let [x, z] = numbering.direction(ray);
                    Term { column: ray, value: field.add(field.mul(a, x), field.mul(b, z)) }
                })
            }))?;
        }
        let members = Lists::of_columns(&on_rays)?;
        let syndromes = on_rays.transposed(pulse)?;
        let tariff = Tariff::new(&syndromes, on_rays.longest_row(), without)?;
        let last = if without.has(Rules::LOOK_UP) { None } else { LastRays::new(&syndromes, pulse)? };
        let layout = Layout::new(&syndromes, on_rays.longest_row(), without)?;
        Ok(Rays { numbering, syndromes, members, tariff, last, layout })
    }
}
