//! Drops the detectors of an error model that do not bear on an observable, and merges the faults that are then equal.
//!
//! To drop detectors is a relaxation: a fault set that no detector notices is not noticed by fewer. It is exact if each fault
//! that is left is also a fault of the model, which flips none of the dropped detectors. A guess proposes the detectors to
//! keep, and that test alone decides. Where it fails, all detectors are kept.

use std::collections::BTreeMap;

use crate::code::{DistinctFaults, Faults, Symptoms, Term};
use crate::memory;
use crate::polling::{Flow, Poller};
use crate::structure::Partition;

/// Each group of observables takes a pass over the model, so further groups are joined to earlier ones.
const MOST_GROUPS: usize = 32;
/// The most candidates that are tried as a part of one fault.
const MOST_CANDIDATES: usize = 1000;
const DROPPED: u32 = u32::MAX;

/// Some symptoms of a model, numbered afresh.
pub(super) struct KeptSymptoms {
    numbers: Vec<u32>,
    pub detectors: usize,
    pub observables: usize,
}

impl KeptSymptoms {
    /// `kept` ascends.
    pub fn new(symptoms: &Symptoms, kept: &[usize]) -> KeptSymptoms {
        let mut numbers = vec![DROPPED; symptoms.rows.columns];
        (0..).zip(kept).for_each(|(number, &symptom)| numbers[symptom] = number);
        let detectors = kept.partition_point(|&symptom| symptom < symptoms.detectors);
        KeptSymptoms { numbers, detectors, observables: kept.len() - detectors }
    }

    pub fn holds(&self, symptom: &Term) -> bool {
        self.numbers[symptom.column()] != DROPPED
    }

    /// Overwrites `image` with those of the `symptoms` that are kept.
    pub fn restrict(&self, symptoms: &[Term], image: &mut Vec<Term>) {
        image.clear();
        let numbers = symptoms.iter().map(|symptom| self.numbers[symptom.column()]);
        image.extend(numbers.filter(|&number| number != DROPPED).map(|column| Term { column, value: 1 }));
    }
}

/// A smaller model that has the same distance for its observables.
pub(super) struct ExactPart {
    /// Its detectors and then its observables, ascending.
    pub symptoms: Vec<usize>,
    /// Ascending. Each flips no dropped detector, and no two agree on the kept symptoms.
    pub faults: Vec<usize>,
}

/// Each chosen observable lies in one part.
pub(super) fn exact_parts(model: &Faults, may_drop: bool, poller: &mut Poller) -> Flow<Vec<ExactPart>> {
    let detectors = model.symptoms.detectors;
    let mut parts = Vec::new();
    let mut need_all = Vec::new();
    if may_drop {
        for symptoms in proposals(model, poller)? {
            match representatives(model, &symptoms, poller)? {
                Some(faults) => parts.push(ExactPart { symptoms, faults }),
                None => need_all.extend(symptoms.into_iter().filter(|&symptom| symptom >= detectors)),
            }
        }
        need_all.sort_unstable();
    } else {
        need_all.extend(model.chosen.iter().map(|observable| detectors + observable));
    }
    if !need_all.is_empty() {
        let symptoms = Vec::from_iter((0..detectors).chain(need_all));
        let faults = representatives(model, &symptoms, poller)?.expect("no detector is dropped");
        parts.push(ExactPart { symptoms, faults });
    }
    Ok(parts)
}

/// For each distinct nonzero restriction of a fault to the `kept` symptoms, the first such fault that flips no other detector.
/// `None` if one has no such fault.
fn representatives(model: &Faults, kept: &[usize], poller: &mut Poller) -> Flow<Option<Vec<usize>>> {
    let kept = KeptSymptoms::new(&model.symptoms, kept);
    let mut distinct = DistinctFaults::new(kept.detectors, kept.observables);
    let (mut is_represented, mut faults, mut image) = (Vec::new(), Vec::new(), Vec::new());
    for fault in model.possible() {
        poller.add_work(30 + 5 * model.symptoms.of(fault).len())?;
        kept.restrict(model.symptoms.of(fault), &mut image);
        if image.is_empty() {
            continue;
        }
        let number = distinct.insert(&image)?;
        is_represented.resize(distinct.symptoms.faults(), false);
        if !is_represented[number]
            && model.symptoms.split(fault).0.iter().all(|detector| kept.holds(detector))
        {
            is_represented[number] = true;
            memory::reserve(&mut faults, 1)?;
            faults.push(fault);
        }
    }
    Ok((faults.len() == is_represented.len()).then_some(faults))
}

/// For each group of observables, the symptoms to keep. The detectors are the components of the *simple* faults that flip
/// those observables. A fault is simple unless its detectors are the disjoint union of those of two other faults, as those of
/// a Y error are.
fn proposals(model: &Faults, poller: &mut Poller) -> Flow<Vec<Vec<usize>>> {
    let symptoms = &*model.symptoms;
    let mut detector_sets = DistinctFaults::new(symptoms.detectors, 0);
    let mut set_numbers: Vec<u32> = memory::with_capacity(symptoms.faults())?;
    for fault in model.possible() {
        poller.add_work(30 + 5 * symptoms.of(fault).len())?;
        set_numbers.push(detector_sets.insert(symptoms.split(fault).0)? as u32);
    }
    let is_simple = simple_sets(&detector_sets, poller)?;
    let mut components = Partition::singletons(symptoms.detectors);
    for (set, _) in detector_sets.symptoms.rows.iter().zip(&is_simple).filter(|(_, is_simple)| **is_simple) {
        set.windows(2).for_each(|pair| _ = components.merge(pair[0].column(), pair[1].column()));
    }
    let mut touched = vec![Vec::new(); symptoms.observables()];
    for (fault, _) in model.possible().zip(set_numbers).filter(|(_, set)| is_simple[*set as usize]) {
        let ([first, ..], observables) = symptoms.split(fault) else { continue };
        let root = components.root(first.column());
        for observable in observables {
            let roots: &mut Vec<usize> = &mut touched[observable.column() - symptoms.detectors];
            roots.extend((roots.last() != Some(&root)).then_some(root));
        }
    }
    let mut by_components: BTreeMap<Vec<usize>, Vec<usize>> = BTreeMap::new();
    for &observable in &model.chosen {
        let mut roots = std::mem::take(&mut touched[observable]);
        roots.sort_unstable();
        roots.dedup();
        by_components.entry(roots).or_default().push(symptoms.detectors + observable);
    }
    let groups = by_components.len().min(MOST_GROUPS);
    let proposal = |group: usize| {
        let (mut is_kept, mut observables) = (vec![false; symptoms.detectors], Vec::new());
        for (roots, members) in by_components.iter().skip(group).step_by(groups) {
            roots.iter().for_each(|&root| is_kept[root] = true);
            observables.extend_from_slice(members);
        }
        observables.sort_unstable();
        (0..symptoms.detectors)
            .filter(|&detector| is_kept[components.root(detector)])
            .chain(observables)
            .collect()
    };
    Ok((0..groups).map(proposal).collect())
}

/// For each set of detectors, whether it is not the disjoint union of two others. One of those would share its first detector.
fn simple_sets(sets: &DistinctFaults, poller: &mut Poller) -> Flow<Vec<bool>> {
    let mut is_simple = vec![true; sets.symptoms.faults()];
    let mut candidates = Vec::new();
    for sharing in sets.by_first_symptom(poller)?.iter() {
        // The mask of a subset lies within that of the set.
        let mask = |set: &[Term]| set.iter().fold(0u64, |mask, detector| mask | 1 << (detector.column % 64));
        let with_sizes = sharing.iter().map(|set| (sets.symptoms.of(set.column()), set.column()));
        candidates.clear();
        candidates.extend(with_sizes.map(|(set, number)| (set.len(), mask(set), number)));
        candidates.sort_unstable();
        for (place, &(size, mask, set)) in candidates.iter().enumerate() {
            let smaller = &candidates[..place.min(MOST_CANDIDATES)];
            poller.add_work(50 + smaller.len())?;
            let is_rest = |part_size: usize, rest: usize| sets.symptoms.of(rest).len() + part_size == size;
            is_simple[set] = !smaller.iter().any(|&(part_size, part_mask, part)| {
                part_mask & !mask == 0 && sets.sum_of(set, part).is_some_and(|rest| is_rest(part_size, rest))
            });
        }
    }
    Ok(is_simple)
}
