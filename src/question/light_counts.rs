//! A weight distribution from counts of the light words of a code and of its dual.

use super::aside::Aside;
use crate::BigUint;
use crate::code::{Basis, Code, Field, Kind, LargeField, Symbols};
use crate::error::Abort;
use crate::method::DualPair;
use crate::options::Options;
use crate::polling::{Flow, Poller};
use crate::run::Runner;
use crate::structure::Divisibility;
use crate::tuning::Work;
use crate::tuning::enumerator::LONGEST_COUNTS;

pub(super) struct LightCounts {
    pub cost: Work,
    pair: DualPair,
    /// The code and its dual, each with the weight up to which it is counted.
    sides: Vec<(Code, usize)>,
}

impl LightCounts {
    /// `None` if the counts would take more than the `rival` work. If the codes `are_paired`, their rows are (X|Z), and the dual is the
    /// symplectic one.
    pub fn plan(
        bases: [Basis; 2],
        are_paired: bool,
        rival: Work,
        poller: &mut Poller,
    ) -> Result<Option<LightCounts>, Abort> {
        let (field, width) = (bases[0].matrix.field.clone(), 1 + usize::from(are_paired));
        let (length, alphabet) = (bases[0].n() / width, Field::new(field.q.pow(width as u32))?);
        let symbols = if are_paired { Symbols::Paired(&alphabet) } else { Symbols::Single };
        let by_symbol =
            Vec::from_iter((0..width * length).map(|column| column % width * length + column / width));
        let mut divisibility = [Divisibility::NONE; 2];
        for (divisibility, basis) in divisibility.iter_mut().zip(&bases) {
            let rows = basis.matrix.select(&Vec::from_iter(0..basis.k()), &by_symbol, poller)?;
            *divisibility = Divisibility::of(&rows, symbols, None, poller)?;
        }
        let (dimensions, have_equal_weights) =
            (bases.each_ref().map(Basis::k), is_self_dual(&bases, poller)?);
        let pair = DualPair {
            length,
            q: field.q,
            dimensions,
            alphabet: alphabet.q,
            divisibility,
            have_equal_weights,
        };
        let Some(wanted) = pair.plan(rival.min(LONGEST_COUNTS), poller)? else { return Ok(None) };
        let kind = if are_paired { Kind::Additive } else { Kind::Linear };
        let sides = bases
            .into_iter()
            .map(|basis| Code { kind, ..Code::spanned_by(basis.matrix) })
            .zip(wanted.weights);
        Ok(Some(LightCounts { cost: wanted.cost, pair, sides: sides.collect() }))
    }

    pub fn distribution(self, options: &Options, runner: &mut Runner) -> Result<Vec<BigUint>, Abort> {
        let [own, of_dual] = [0, 1].map(|side| self.sides[side].1);
        runner.explain(|| format!("the MacWilliams identities need the counts up to weight {own}, and those of the dual up to {of_dual}"));
        let (aside, mut counts) = (Aside::new(options, runner), [Vec::new(), Vec::new()]);
        for (counts, (code, weight)) in
            counts.iter_mut().zip(&self.sides).filter(|(_, (_, weight))| *weight > 0)
        {
            *counts = aside.ask(code, None, |call| call.census(Some(*weight), None))?.counts;
        }
        Ok(self.pair.solve(&counts, &mut aside.runner().poller())?)
    }
}

/// Whether the dual is the code, or is its conjugate as for a Hermitian self-dual code.
fn is_self_dual([code, dual]: &[Basis; 2], poller: &mut Poller) -> Flow<bool> {
    let field = &code.matrix.field;
    let powers = LargeField::new(field.q).expect("every small field is also a large one");
    let root = Some(field.q.isqrt()).filter(|root| root * root == field.q);
    for exponent in [1].into_iter().chain(root).filter(|_| code.k() == dual.k()) {
        let mut is_held = true;
        for row in code.matrix.iter() {
            let conjugate = |column| powers.pow(field.get(row, column).into(), exponent as u64) as u8;
            is_held = is_held
                && dual.contains(field.pack(&Vec::from_iter((0..code.n()).map(conjugate))), poller)?;
        }
        if is_held {
            return Ok(true);
        }
    }
    Ok(false)
}
