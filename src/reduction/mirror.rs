//! A part that is the image of another one under a permutation has the same weights, and needs no search of its own.
//!
//! The two sectors of a CSS code are often so: they are equal where Hx = Hz, and each other's reverse in a bicycle code.

use std::sync::Arc;

use crate::code::Basis;
use crate::polling::{Flow, Poller};
use crate::problem::Problem;
use crate::proof::{Argument, Proof};
use crate::structure::{Automorphism, Graph};
use crate::tuning::structure::REPAYMENT;

/// How one part has the words of another.
pub(crate) struct Mirror {
    order: Order,
    /// For each of its columns, that of the other part.
    pub(super) images: Vec<usize>,
}

#[derive(Clone, Copy, Debug)]
enum Order {
    Same,
    Reversed,
    /// That of a map between the two Tanner graphs.
    Permuted,
}

impl Argument for Order {
    fn summarise(&self, proof: &mut Proof) {
        let words = match self {
            Order::Same => "the same words",
            Order::Reversed => "the same words, reversed,",
            Order::Permuted => "the same words, in another order,",
        };
        proof.theorem = Some(format!("it has {words} as the summand before it"));
    }
}

impl Mirror {
    /// How `part` is the image of `other`, if that can be seen quickly.
    pub fn find(part: &Problem, other: &Problem, poller: &mut Poller) -> Flow<Option<Mirror>> {
        let observables = |part: &Problem| part.observables.as_ref().map(|observables| observables.rows.rows);
        let shape = |part: &Problem| {
            (part.columns(), part.dimension, part.field().q, part.length(), observables(part))
        };
        if shape(part) != shape(other) || !part.is_linear() || part.fault_sets.is_some() {
            return Ok(None);
        }
        let n = part.length();
        // This is about what it takes to check one map.
        let budget = part.known_generators().map_or(0.0, Automorphism::detection_cost);
        let checks = part
            .sparse_checks(REPAYMENT * budget, poller)?
            .zip(other.sparse_checks(REPAYMENT * budget, poller)?);
        // With two checks on a column, the search of a long code is quicker than any of this.
        if part.known_generators().is_none() && checks.is_some_and(|(own, _)| own.rows.nonzeros() <= 2 * n) {
            return Ok(None);
        }
        for (order, images) in
            [(Order::Same, Vec::from_iter(0..n)), (Order::Reversed, (0..n).rev().collect())]
        {
            if is_image(part, other, &images, poller)? {
                return Ok(Some(Mirror { order, images }));
            }
        }
        let Some((own, theirs)) = checks else { return Ok(None) };
        let budget = budget.max(Graph::usual_cost(own));
        let Some(images) =
            Graph::new(own, 1, poller)?.isomorphism(&Graph::new(theirs, 1, poller)?, budget, poller)?
        else {
            return Ok(None);
        };
        let is_determined = part.is_determined_by(own) && other.is_determined_by(theirs);
        Ok((is_determined || is_image(part, other, &images, poller)?)
            .then_some(Mirror { order: Order::Permuted, images }))
    }

    /// The proof for the image of a part that has this `proof`.
    pub fn proof(&self, proof: &Proof) -> Proof {
        proof.clone().resting_on(Arc::new(self.order))
    }
}

/// Whether `image` is `other` with its columns in this order. The two have the same dimension, and as many observables.
fn is_image(image: &Problem, other: &Problem, columns: &[usize], poller: &mut Poller) -> Flow<bool> {
    if let Some((own, theirs)) = image.check_space().zip(other.check_space()) {
        return Automorphism::unchecked(columns.to_vec()).maps_checks(own, theirs, poller);
    }
    let maps_onto = |own: &Basis, theirs: &Basis, poller: &mut Poller| -> Flow<bool> {
        for row in 0..theirs.k() {
            if !own.contains(theirs.matrix.select(&[row], columns, poller)?.row(0).to_vec(), poller)? {
                return Ok(false);
            }
        }
        Ok(own.k() == theirs.k())
    };
    if !maps_onto(image.generators(poller)?, other.generators(poller)?, poller)? {
        return Ok(false);
    }
    let trivial = image.trivial_words(poller)?.zip(other.trivial_words(poller)?);
    trivial.map_or(Ok(true), |(own, theirs)| maps_onto(&own, &theirs, poller))
}
