//! The trellis of one order from both its ends, and the cheapest way to split the words of a weight.

use super::direction::Direction;
use super::exchanges::Pair;
use super::parts::estimated_numbers;
use crate::polling::{Flow, Poller};
use crate::problem::Problem;
use crate::stored::stored_by_fields;
use crate::structure::Spans;
use crate::tuning::Work;
use crate::tuning::trellis::sparse::*;

pub(super) struct Plan {
    /// Along the order, and against it.
    pub directions: [Direction; 2],
    /// For each of them, about how many parts there are of each weight. There are too many of any greater weight.
    numbers: [Vec<f64>; 2],
    /// The most checks that cross a cut.
    pub width: usize,
    /// The positions of a block, unless all parts fit in a small table.
    block_length: usize,
    /// The most parts that a table may hold.
    pub room: f64,
}

/// How the words up to a weight are split into a first and a second part.
#[derive(Clone, Copy)]
pub(super) struct Split {
    pub weight: usize,
    pub first_weight: usize,
    /// The first part is that at the end of the order.
    pub is_reversed: bool,
}

stored_by_fields! {
    Split { weight, first_weight, is_reversed }
}

impl Plan {
    /// `None` if the trellis of this `order` is too wide.
    pub fn new(
        problem: &Problem,
        order: &[usize],
        barred_pairs: &[Pair],
        (limit, memory): (usize, usize),
        poller: &mut Poller,
    ) -> Flow<Option<Plan>> {
        let spans = Spans::minimal(&problem.any_checks(poller)?.rows, None, 1, order, poller)?;
        let mut changes = vec![0isize; order.len()];
        for (_, first, last) in spans.of_checks() {
            changes[first] += 1;
            changes[last] -= 1;
        }
        let widths =
            changes.iter().scan(0, |width, change| Some(*width + change).inspect(|&next| *width = next));
        let width = widths.max().unwrap_or(0) as usize;
        if width > GREATEST_WIDTH {
            return Ok(None);
        }
        let along = Direction::new(problem, (order, &spans), false, barred_pairs, poller)?;
        let against = Direction::new(problem, (order, &spans), true, barred_pairs, poller)?;
        let heaviest = limit.min(HEAVIEST_PART);
        let numbers =
            [estimated_numbers(&along, heaviest, poller)?, estimated_numbers(&against, heaviest, poller)?];
        let block_length = along.usual_reach().max(order.len().div_ceil(MOST_BLOCKS));
        let room = (LOAD * (memory / 8) as f64).max(1.0);
        Ok(Some(Plan { directions: [along, against], numbers, width, block_length, room }))
    }

    pub fn order(&self) -> &[usize] {
        &self.directions[0].columns
    }

    fn number(&self, is_reversed: bool, weight: usize) -> f64 {
        *self.numbers[usize::from(is_reversed)].get(weight).unwrap_or(&f64::INFINITY)
    }

    fn second_parts(&self, split: Split) -> f64 {
        self.number(!split.is_reversed, split.weight - split.first_weight)
    }

    pub fn block_length(&self, split: Split) -> usize {
        let first_parts = self.number(split.is_reversed, split.first_weight);
        let blocks =
            (self.second_parts(split) / SMALL_TABLE.min(self.room)).max(first_parts / FEW_LOOK_UPS).max(1.0);
        self.block_length.max((self.order().len() as f64 / blocks) as usize)
    }

    /// About how many second parts the table of one block has.
    pub fn parts_of_block(&self, split: Split) -> f64 {
        let share = (self.block_length(split) + self.block_length / 2) as f64 / self.order().len() as f64;
        self.second_parts(split) * share.min(1.0)
    }

    pub fn cost(&self, split: Split) -> Work {
        let search = |is_reversed: bool, weight: usize| {
            let beginnings: f64 = (0..weight).map(|lighter| self.number(is_reversed, lighter)).sum();
            PER_BEGINNING * beginnings + PER_PART * self.number(is_reversed, weight)
        };
        // The search of a block starts before it.
        let overlap = 1.0 + self.block_length as f64 / self.block_length(split) as f64;
        let searches = search(split.is_reversed, split.first_weight)
            + overlap * search(!split.is_reversed, split.weight - split.first_weight);
        searches * (self.parts_of_block(split) / self.room).ceil().max(1.0)
            + PER_LOOK_UP * self.number(split.is_reversed, split.first_weight)
            + overlap * PER_ADDITION * self.second_parts(split)
            + PER_POSITION * self.order().len() as f64
    }

    /// For words that weigh at least `bound`. It rules out one weight or two, so that the last split ends at the `limit`.
    pub fn next_split(&self, bound: usize, limit: usize) -> Split {
        let weight = bound + (limit - bound) % 2;
        let splits = (1..=bound.min(HEAVIEST_PART)).flat_map(|first_weight| {
            [false, true].map(|is_reversed| Split { weight, first_weight, is_reversed })
        });
        let costs = splits.map(|split| (self.cost(split), split));
        costs.min_by(|a, b| a.0.total_cmp(&b.0)).expect("the bound is not zero").1
    }

    /// The work of raising the `bound` past the `limit`.
    pub fn total(&self, mut bound: usize, limit: usize) -> Work {
        let mut total = 0.0;
        while bound <= limit && total < Work::INFINITY {
            let split = self.next_split(bound, limit);
            (total, bound) = (total + self.cost(split), split.weight + 1);
        }
        total
    }
}
