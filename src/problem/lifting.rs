//! Brings the words of a model with summed detectors back to the model itself. `docs/circuits.md` has the proof.
//!
//! The images of the faults of a word x add up to a *summed word* y, with the same observables and |y| ≤ |x|. Then x is a
//! *lift* of y. A summed word is *taut* if it holds at most one fault of each triple.
//!
//! Invariant: let r be the least weight of a summed word that counts, and w at most [`greatest_liftable_weight`] of r. Then
//! each lightest word of weight at most w is passed on by [`Lifter::lift_family`] for exactly one taut summed word, and
//! that one holds no other word.

use std::sync::Arc;

use crate::code::{Sparse, Symptoms, Term, symmetric_difference};
use crate::memory;
use crate::polling::{Flow, Poller};
use crate::structure::VANISHES;

/// The search for a lift recurses once for each fault.
const DEEPEST_LIFT: usize = 500;

/// `least` is the least weight of a summed word that counts, if one has been met.
pub(crate) fn greatest_liftable_weight(least: Option<usize>) -> usize {
    least.map_or(usize::MAX, |least| least + least.saturating_sub(1).min(2)).min(DEEPEST_LIFT)
}

pub(crate) struct Lifting {
    pub symptoms: Arc<Symptoms>,
    /// For each fault, the summed fault that it becomes.
    pub images: Vec<u32>,
    /// For each summed fault, the faults that become it.
    preimages: Sparse,
    /// For each symptom, the faults that flip it.
    by_symptom: Sparse,
    /// For each summed fault, the two others of each of its triples.
    partners: Vec<Vec<[u32; 2]>>,
}

impl Lifting {
    /// `triples` are all those of the summed model.
    pub fn new(
        symptoms: Arc<Symptoms>,
        images: Vec<u32>,
        triples: &Sparse,
        poller: &mut Poller,
    ) -> Flow<Lifting> {
        let mut as_rows = Sparse::empty(&triples.field, triples.columns);
        for &column in &images {
            as_rows.push((column != VANISHES).then_some(Term { column, value: 1 }))?;
        }
        memory::ensure_for_length(triples.columns, 16 * triples.nonzeros())?;
        let mut partners = vec![Vec::new(); triples.columns];
        for triple in triples.iter() {
            let member = |place: usize| triple[place % 3].column;
            (0..3).for_each(|own| partners[member(own) as usize].push([member(own + 1), member(own + 2)]));
        }
        let (preimages, by_symptom) = (as_rows.transposed(poller)?, symptoms.rows.transposed(poller)?);
        Ok(Lifting { symptoms, images, preimages, by_symptom, partners })
    }

    /// The first triple that has two faults in `word`: those two in order, and the third.
    fn first_shortcut(&self, word: &[u32]) -> Option<[u32; 3]> {
        word.iter().find_map(|&own| {
            let mut pairs = self.partners[own as usize].iter().flat_map(|&[a, b]| [[a, b], [b, a]]);
            pairs.find(|[other, _]| word.contains(other)).map(|[other, third]| [own, other, third])
        })
    }
}

/// Takes the faults of a word that counts, and returns the greatest weight that is wanted from now on.
pub(crate) type TakeLift<'a> = &'a mut dyn FnMut(&[u32], &mut Poller) -> Flow<usize>;

/// The search for lifts. It grows a set of faults along the detectors that the set leaves flipped.
pub(crate) struct Lifter<'a> {
    lifting: &'a Lifting,
    /// The greatest weight of a lift.
    pub limit: usize,
    take: TakeLift<'a>,
    chosen: Vec<u32>,
    /// The faults that are chosen, or have had their branch.
    barred: Vec<u32>,
    is_barred: Vec<bool>,
    /// The summed faults that the rest of the lift must add up to, and their number. The rest has at least as many faults.
    is_missing: Vec<bool>,
    missing: usize,
    /// Buffers for the symptoms of the sets on the way.
    spare_sums: Vec<Vec<Term>>,
}

impl<'a> Lifter<'a> {
    pub fn new(lifting: &'a Lifting, limit: usize, take: TakeLift<'a>) -> Lifter<'a> {
        Lifter {
            lifting,
            limit,
            take,
            chosen: Vec::new(),
            barred: Vec::new(),
            is_barred: vec![false; lifting.images.len()],
            is_missing: vec![false; lifting.partners.len()],
            missing: 0,
            spare_sums: Vec::new(),
        }
    }

    /// Lifts the ascending summed `word`, and each heavier one that leads to it when the first shortcut is taken again and again.
    pub fn lift_family(&mut self, word: &[u32], poller: &mut Poller) -> Flow {
        self.lift(word, poller)?;
        let (lifting, mut heavier) = (self.lifting, Vec::new());
        for &replaced in word {
            for &[first, second] in &lifting.partners[replaced as usize] {
                if word.len() >= self.limit {
                    return Ok(());
                }
                poller.add_work(100 * word.len())?;
                let mut triple = [first, second, replaced];
                triple.sort_unstable();
                symmetric_difference(word, &triple, &mut heavier);
                let way_back = [first.min(second), first.max(second), replaced];
                if heavier.len() > word.len() && lifting.first_shortcut(&heavier) == Some(way_back) {
                    self.lift_family(&heavier, poller)?;
                }
            }
        }
        Ok(())
    }

    /// Passes on each lift of the summed `word` that is within the limit and holds no other word, once.
    pub fn lift(&mut self, word: &[u32], poller: &mut Poller) -> Flow {
        let preimages = word.iter().map(|&fault| self.lifting.preimages.row(fault as usize));
        let starts = preimages.min_by_key(|faults| faults.len()).expect("a word is not zero");
        word.iter().for_each(|&fault| self.toggle(fault));
        self.branch_on(starts, &[], poller)?;
        word.iter().for_each(|&fault| self.toggle(fault));
        Ok(())
    }

    fn toggle(&mut self, image: u32) {
        if let Some(is_missing) = self.is_missing.get_mut(image as usize) {
            *is_missing = !*is_missing;
            self.missing = if *is_missing { self.missing + 1 } else { self.missing - 1 };
        }
    }

    /// Whether a lift within the limit can hold this fault beside the chosen ones.
    #[inline(always)]
    fn admits(&self, fault: usize) -> bool {
        let excess = match self.is_missing.get(self.lifting.images[fault] as usize) {
            Some(true) => 0,
            None => 1,
            Some(false) => 2,
        };
        self.chosen.len() + self.missing + excess <= self.limit && !self.is_barred[fault]
    }

    /// Every lift that holds the chosen faults, whose symptoms are `flipped`, holds one of the `candidates`.
    fn branch_on(&mut self, candidates: &[Term], flipped: &[Term], poller: &mut Poller) -> Flow {
        let (barred_before, mut sum) = (self.barred.len(), self.spare_sums.pop().unwrap_or_default());
        for fault in candidates.iter().map(|candidate| candidate.column()) {
            if !self.admits(fault) {
                continue;
            }
            self.is_barred[fault] = true;
            self.barred.push(fault as u32);
            self.chosen.push(fault as u32);
            self.toggle(self.lifting.images[fault]);
            symmetric_difference(flipped, self.lifting.symptoms.of(fault), &mut sum);
            self.go_on(&sum, poller)?;
            self.toggle(self.lifting.images[fault]);
            self.chosen.pop();
        }
        self.barred.drain(barred_before..).for_each(|fault| self.is_barred[fault as usize] = false);
        self.spare_sums.push(sum);
        Ok(())
    }

    /// Branches on the flipped detector that leaves the fewest choices.
    fn go_on(&mut self, flipped: &[Term], poller: &mut Poller) -> Flow {
        let lifting = self.lifting;
        let mut fewest: Option<(usize, &[Term])> = None;
        for detector in flipped.iter().take_while(|symptom| symptom.column() < lifting.symptoms.detectors) {
            let faults = lifting.by_symptom.row(detector.column());
            poller.add_work(20 + 2 * faults.len())?;
            let choices = faults.iter().filter(|fault| self.admits(fault.column())).count();
            if fewest.is_none_or(|(least, _)| choices < least) {
                fewest = Some((choices, faults));
            }
            if choices <= 1 {
                break;
            }
        }
        match fewest {
            Some((_, faults)) => self.branch_on(faults, flipped, poller)?,
            None if flipped.is_empty() => {}
            None => self.limit = (self.take)(&self.chosen, poller)?,
        }
        Ok(())
    }
}
