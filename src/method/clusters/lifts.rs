//! What a search of summed detectors does with a word: it lifts each image of the word to the model itself.
//!
//! The search meets only some image of each word, and a symmetry of the summed model need not be one of the circuit.

use std::collections::HashSet;

use crate::memory;
use crate::polling::{Flow, Poller};
use crate::problem::{Lifter, Lifting};
use crate::run::{Hit, Sink};
use crate::structure::Automorphism;

/// Gives `sink` the lifts of the family of each image of the summed `word`, up to this `weight`.
pub(super) fn offer_lifts(
    lifting: &Lifting,
    word: Vec<u32>,
    generators: &[Automorphism],
    weight: usize,
    sink: &dyn Sink,
    poller: &mut Poller,
) -> Flow {
    sink.note(word.len() as u64);
    let field = &lifting.symptoms.rows.field;
    let mut take = |faults: &[u32], poller: &mut Poller| {
        let mut lift = vec![0; field.stride(lifting.images.len())];
        faults.iter().for_each(|&fault| field.set(&mut lift, fault as usize, 1));
        sink.accept(Hit { word: &lift, weight: faults.len(), is_first: true }, poller)?;
        Ok(sink.limit().min(faults.len() - 1))
    };
    poller.add_work(200 + lifting.images.len() / 32)?;
    // A lift with one more fault is cheap to find, and is often the witness that the proof still lacks.
    let mut lifter = Lifter::new(lifting, sink.limit().min(weight + 1), &mut take);
    if lifter.limit > weight && word.len() == weight {
        lifter.lift(&word, poller)?;
    }
    let mut reached = HashSet::from([word.clone()]);
    let mut waiting = vec![word];
    while let Some(image) = waiting.pop() {
        lifter.limit = lifter.limit.min(weight).min(sink.limit());
        lifter.lift_family(&image, poller)?;
        for generator in generators {
            poller.add_work(50 + 10 * image.len())?;
            let mut next = Vec::from_iter(image.iter().map(|&fault| generator.images[fault as usize] as u32));
            next.sort_unstable();
            if reached.len() == reached.capacity() {
                memory::ensure(reached.len() * (200 + 16 * next.len()))?;
            }
            if reached.insert(next.clone()) {
                waiting.push(next);
            }
        }
    }
    Ok(())
}
