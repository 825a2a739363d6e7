//! What a checkpoint holds of the clusters.

use super::numbering::Numbering;
use super::tree::Tree;
use crate::problem::Problem;
use crate::stored::{Reader, Stored};

#[derive(Default)]
pub(crate) struct State {
    /// Every cluster up to this weight was searched.
    pub(super) searched: usize,
    /// For the forecast alone: the cost of that search, and the factor for each further unit of weight.
    pub(super) cost: f64,
    pub(super) rate: f64,
    pub(super) open: Option<Tree>,
    /// In a count, the words of each weight up to `searched`.
    pub(super) counts: Vec<u64>,
    /// In a count of fault sets, the sum of their probabilities. It is stored only if it is not zero.
    pub(super) probability: f64,
}

impl Stored for State {
    fn put(&self, bytes: &mut Vec<u8>) {
        self.searched.put(bytes);
        [self.cost, self.rate].put(bytes);
        self.open.put(bytes);
        self.counts.put(bytes);
        if self.probability != 0.0 {
            self.probability.put(bytes);
        }
    }

    fn get(reader: &mut Reader) -> Option<State> {
        let (searched, [cost, rate]) = (Stored::get(reader)?, Stored::get(reader)?);
        let (open, counts) = (Stored::get(reader)?, Stored::get(reader)?);
        Some(State { searched, cost, rate, open, counts, probability: f64::get(reader).unwrap_or(0.0) })
    }
}

impl State {
    /// Whether a stored one can be searched for this `problem`.
    pub fn fits(&self, problem: &Problem) -> bool {
        let fits = |tree: &Tree| {
            let numbering = Numbering::new(problem.field(), problem.columns(), problem.symbols().width());
            tree.weight <= problem.length() && tree.fits(&numbering)
        };
        self.cost.is_finite()
            && self.rate.is_finite()
            && self.searched <= problem.length()
            && self.open.iter().all(fits)
    }
}

pub(crate) fn describe_open_step(bytes: &[u8]) -> Option<String> {
    State::from_bytes(bytes)?
        .open
        .map(|tree| format!("clusters up to weight {}: {} nodes", tree.weight, tree.nodes.len()))
}
