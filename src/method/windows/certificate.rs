//! A cover of windows as a step of a certificate.

use super::plan::{Cover, Window};
use crate::certificate::{Object, ProofStep};
use crate::structure::Automorphism;

const PHRASE: &str = "a Brouwer-Zimmermann enumeration";

/// The windows of a ring are given without their caps, since their levels prove the same bound by loads.
pub(crate) fn step_of(cover: &Cover) -> ProofStep {
    let width = cover.windows[0].symbol_width;
    if let Some(exhausted) = cover.windows.iter().find(|window| window.by_rows > window.pivots.len()) {
        let mut symbols = Vec::from_iter(exhausted.pivots.iter().map(|pivot| pivot / width));
        symbols.sort_unstable();
        symbols.dedup();
        return step_of_one_window(&symbols, symbols.len()).described("an enumeration of all words");
    }
    let searched = cover.windows.iter().filter(|window| window.searched > 0);
    let as_object = |window: &Window| window_object(&Vec::from_iter(window.symbols()), window.searched - 1);
    let step =
        ProofStep::new("windows").described(PHRASE).with("windows", Vec::from_iter(searched.map(as_object)));
    // The last generator may move a parity column, which only the moments use.
    let extended = cover.triples.filter(|triples| triples.is_extended).map(|triples| triples.points);
    let mut generators = cover.generators.clone();
    if cover.ring.is_some() || cover.bound() == cover.bound_by_loads() {
        generators.retain(|map| Some(map.images.len()) != extended);
        return step.with_automorphisms(&generators, width).with("moments", false);
    }
    let Some(points) = extended else {
        return step.with_automorphisms(&generators, width).with("moments", true);
    };
    for Automorphism { images, factors } in generators.iter_mut().filter(|map| map.images.len() < points) {
        images.push(points - 1);
        factors.push(1);
    }
    let step = step.with_automorphisms(&generators, width).with("moments", true);
    ProofStep::new("parity-column").with("place", points - 1).with_step("proof", &step)
}

/// The step that meets every word with at most `level` nonzero entries on these `symbols`.
pub(crate) fn step_of_one_window(symbols: &[usize], level: usize) -> ProofStep {
    let step = ProofStep::new("windows").with("windows", vec![window_object(symbols, level)]);
    step.with_automorphisms(&[], 1).with("moments", false)
}

fn window_object(symbols: &[usize], level: usize) -> Object {
    Object::default().with("symbols", symbols).with("level", level)
}
