//! What a checkpoint holds of the clusters.

use super::rays::Numbering;
use super::tree::Tree;
use crate::code::Field;
use crate::method::CLUSTERS;
use crate::stored::{Reader, Stored, stored_by_fields};

#[derive(Default)]
pub(crate) struct State {
    /// Every cluster up to this weight was searched.
    pub(super) searched: usize,
    /// For the forecast alone: the cost of that search, and the factor for each further unit of weight.
    pub(super) cost: f64,
    pub(super) rate: f64,
    pub(super) open: Option<Tree>,
}

stored_by_fields! {
    State { searched, cost, rate, open }
}

impl State {
    pub fn is_open(&self) -> bool {
        self.open.is_some()
    }

    pub fn save(&self) -> Vec<u8> {
        let mut bytes = CLUSTERS.to_bytes();
        self.put(&mut bytes);
        bytes
    }

    /// The state that `bytes` start with, if any, and the rest of them. `None` if they are damaged.
    pub fn restore(bytes: &[u8]) -> Option<(Option<State>, &[u8])> {
        let mut reader = Reader(bytes);
        if u64::get(&mut reader) != Some(CLUSTERS) {
            return Some((None, bytes));
        }
        let state =
            State::get(&mut reader).filter(|state| state.cost.is_finite() && state.rate.is_finite())?;
        Some((Some(state), reader.0))
    }

    /// The units of the open step, or `None` if the state does not fit a code of this shape.
    pub fn open_units(&self, field: &Field, columns: usize, width: usize) -> Option<u64> {
        let numbering = Numbering::new(field, columns, width);
        let is_weight = |weight: usize| weight <= numbering.symbols;
        let units = match &self.open {
            Some(tree) => (is_weight(tree.weight) && tree.fits(&numbering))
                .then(|| tree.leaves().len().div_ceil(tree.leaves_per_unit) as u64),
            None => Some(0),
        };
        units.filter(|_| is_weight(self.searched))
    }

    pub fn describe_open_step(&self) -> Option<String> {
        self.open
            .as_ref()
            .map(|tree| format!("clusters up to weight {}: {} nodes", tree.weight, tree.nodes.len()))
    }
}
