//! Guesses which detectors belong to one check in successive rounds, from the faults alone.
//!
//! A wrong measurement flips two such detectors and nothing else. So the detectors are joined into *chains* along faults
//! of that form. A wrong guess makes the search slower and never wrong, since every sum of detectors is a relaxation.

use std::cmp::Reverse;
use std::collections::HashMap;

use crate::code::{DistinctFaults, Sparse, Symptoms, Term, cancel_pairs};
use crate::memory;
use crate::polling::{Flow, Poller};

/// The image of a fault whose symptoms cancel in the sum.
pub(crate) const VANISHES: u32 = u32::MAX;

pub(crate) struct Rounds {
    /// For each detector, the number of its chain and its place there, which is its round.
    places: Vec<(u32, u32)>,
    chains: usize,
    /// The length of the longest chain.
    pub count: usize,
    /// The number of distinct faults once each chain is summed.
    pub summed_faults: usize,
}

/// A model in which some detectors are replaced by their sums.
pub(crate) struct SummedFaults {
    pub faults: DistinctFaults,
    /// For each fault of the original, the one that it becomes.
    pub images: Vec<u32>,
}

/// A fault that flips two detectors and no observable.
struct Link {
    earlier: u32,
    later: u32,
    /// The triples that hold it. There is one for each other fault that it moves to the next round.
    triples: u32,
}

impl Rounds {
    /// Tries two ways to rank the links, and keeps the chains whose sum has the fewest faults.
    pub fn find(symptoms: &Symptoms, triples: &Sparse, poller: &mut Poller) -> Flow<Rounds> {
        let mut in_triples: Vec<u32> = memory::zeroed(symptoms.faults())?;
        triples.iter().flatten().for_each(|fault| in_triples[fault.column()] += 1);
        let mut links = Vec::new();
        let mut with_gap: HashMap<u32, usize> = HashMap::new();
        for (fault, &triples) in in_triples.iter().enumerate() {
            if let (&[earlier, later], []) = symptoms.split(fault) {
                poller.add_work(200)?;
                memory::reserve(&mut links, 1)?;
                links.push(Link { earlier: earlier.column, later: later.column, triples });
                *with_gap.entry(later.column - earlier.column).or_default() += 1;
            }
        }
        links.sort_by_key(|link| Reverse(link.triples));
        let by_triples = Rounds::along(&links, symptoms, poller)?;
        if 2 * links.len() < 3 * symptoms.detectors {
            return Ok(by_triples);
        }
        // Stim numbers the detectors round by round, so the numbers of those of one check differ by one common gap.
        links.sort_by_cached_key(|link| Reverse(with_gap[&(link.later - link.earlier)]));
        let by_gaps = Rounds::along(&links, symptoms, poller)?;
        Ok(if by_gaps.summed_faults < by_triples.summed_faults { by_gaps } else { by_triples })
    }

    /// Takes each of the `links` in turn, unless it would give a detector two successors or two predecessors.
    fn along(links: &[Link], symptoms: &Symptoms, poller: &mut Poller) -> Flow<Rounds> {
        let mut predecessors = vec![None; symptoms.detectors];
        let mut has_successor = vec![false; symptoms.detectors];
        for &Link { earlier, later, .. } in links {
            if predecessors[later as usize].is_none() && !has_successor[earlier as usize] {
                predecessors[later as usize] = Some(earlier as usize);
                has_successor[earlier as usize] = true;
            }
        }
        let mut rounds = Rounds { places: Vec::new(), chains: 0, count: 0, summed_faults: 0 };
        for predecessor in predecessors {
            let (chain, round) = match predecessor.map(|earlier| rounds.places[earlier]) {
                Some((chain, round)) => (chain, round + 1),
                None => (rounds.chains as u32, 0),
            };
            rounds.chains += usize::from(round == 0);
            rounds.count = rounds.count.max(round as usize + 1);
            rounds.places.push((chain, round));
        }
        rounds.summed_faults = rounds.summed(symptoms, 1, poller)?.faults.symptoms.faults();
        Ok(rounds)
    }

    /// The first and the last round in which a fault flips a detector.
    pub fn span_of(&self, symptoms: &Symptoms, fault: usize) -> Option<[usize; 2]> {
        let rounds = symptoms.split(fault).0.iter().map(|detector| self.places[detector.column()].1 as usize);
        Some([rounds.clone().min()?, rounds.max()?])
    }

    /// The number of the sum that holds the detector at this place.
    fn sum_at(&self, (chain, round): (u32, u32), period: usize) -> usize {
        round as usize % period * self.chains + chain as usize
    }

    /// For each detector of the model that `summed` gives, the detectors whose sum it is.
    pub fn sums(&self, period: usize) -> Vec<Vec<usize>> {
        let mut sums = vec![Vec::new(); self.chains * period];
        self.places
            .iter()
            .enumerate()
            .for_each(|(detector, &place)| sums[self.sum_at(place, period)].push(detector));
        sums
    }

    /// Sums the detectors of each chain whose rounds differ by a multiple of `period`.
    pub fn summed(&self, symptoms: &Symptoms, period: usize, poller: &mut Poller) -> Flow<SummedFaults> {
        let detectors = self.chains * period;
        let image_of = |symptom: &Term| match self.places.get(symptom.column()) {
            Some(&place) => Term::new(self.sum_at(place, period), 1),
            None => Term::new(symptom.column() - symptoms.detectors + detectors, 1),
        };
        let mut faults = DistinctFaults::new(detectors, symptoms.observables());
        let (mut images, mut image) = (memory::with_capacity(symptoms.faults())?, Vec::new());
        for fault in symptoms.rows.iter() {
            poller.add_work(30 + 10 * fault.len())?;
            image.clear();
            image.extend(fault.iter().map(image_of));
            cancel_pairs(&mut image);
            images.push(if image.is_empty() { VANISHES } else { faults.insert(&image)? as u32 });
        }
        Ok(SummedFaults { faults, images })
    }
}
