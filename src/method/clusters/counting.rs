//! Counts and lists the light words by clusters.
//!
//! The search meets, once and up to multiples, each word that holds a root and no point of an earlier orbit. All others
//! are images of those. A word with j points in its first orbit, which has m, stands for m/j words.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use super::points::Points;
use super::search::Search;
use crate::code::Term;
use crate::method::interface::Count;
use crate::polling::{Flow, Poller};
use crate::run::{Counter, Hit, Lightest};
use crate::structure::Automorphism;

/// The class of a word is its weight times this, plus its j. The sum of a class is that of m over its words.
const CLASSES_PER_WEIGHT: u64 = 1 << 32;

/// The counter of one search.
pub(super) struct ClusterCounter<'a> {
    count: Count<'a>,
    lightest: &'a Lightest,
    /// The greatest weight of the search.
    weight: usize,
    /// Earlier searches have listed the words up to this weight.
    listed: usize,
    points: Arc<Points>,
    generators: Vec<Automorphism>,
    /// For each point its root, and for each root its point and the size of its orbit.
    ranks: Vec<u32>,
    roots: Vec<u32>,
    sizes: Vec<u64>,
}

impl<'a> ClusterCounter<'a> {
    pub fn new(
        search: &Search,
        listed: usize,
        count: Count<'a>,
        lightest: &'a Lightest,
    ) -> ClusterCounter<'a> {
        let tree = &search.tree;
        ClusterCounter {
            count,
            lightest,
            weight: tree.weight.min(count.words.limit),
            listed,
            points: search.points.clone(),
            generators: tree.generators.clone(),
            ranks: search.ranks.clone(),
            roots: tree.roots().map(|root| tree.node(root).entry.point).collect(),
            sizes: tree.roots().map(|root| search.orbits.of(root).len() as u64).collect(),
        }
    }

    /// The number of words of each weight, from the `sums` of the whole search.
    pub fn counts(&self, sums: BTreeMap<u64, u64>) -> Vec<u64> {
        let multiples = self.points.numbering.field.q as u64 - 1;
        let mut counts = vec![0; self.weight + 1];
        for (class, sum) in sums {
            let (weight, in_first_orbit) = (class / CLASSES_PER_WEIGHT, class % CLASSES_PER_WEIGHT);
            assert!(sum.is_multiple_of(in_first_orbit), "the group permutes the words of a class");
            counts[weight as usize] += sum / in_first_orbit * multiples;
        }
        counts
    }

    /// Takes the root to each point of its orbit by one automorphism, and visits the image where that point is its least
    /// there. Over all meetings, that visits each word once.
    pub fn for_each_image(
        &self,
        hit: Hit,
        poller: &mut Poller,
        mut visit: impl FnMut(&[Term], &mut Poller) -> Flow,
    ) -> Flow {
        let numbering = &self.points.numbering;
        let field = &numbering.field;
        let word: Vec<Term> = field.terms(hit.word).collect();
        let root =
            numbering.points_in(&word).map(|point| self.ranks[point as usize]).min().expect("a nonzero word");
        let start = self.roots[root as usize];
        let mut reached = HashSet::from([start]);
        let mut waiting = vec![(start, word)];
        while let Some((point, image)) = waiting.pop() {
            poller.add_work(30 * image.len() * (1 + self.generators.len()))?;
            for generator in &self.generators {
                let next = numbering.image(point, generator);
                if reached.insert(next) {
                    waiting.push((next, generator.apply_to_terms(field, &image)));
                }
            }
            if numbering.points_in(&image).find(|&point| self.ranks[point as usize] == root) != Some(point) {
                continue;
            }
            visit(&image, poller)?;
        }
        Ok(())
    }
}

impl Counter for ClusterCounter<'_> {
    fn limit(&self) -> usize {
        self.weight
    }

    fn add(&self, hit: Hit, sums: &mut BTreeMap<u64, u64>, poller: &mut Poller) -> Flow {
        self.count.end_if_lighter(&hit, self.lightest)?;
        let numbering = &self.points.numbering;
        let word: Vec<Term> = numbering.field.terms(hit.word).collect();
        let ranks = || numbering.points_in(&word).map(|point| self.ranks[point as usize]);
        let root = ranks().min().expect("a nonzero word");
        let class =
            hit.weight as u64 * CLASSES_PER_WEIGHT + ranks().filter(|&rank| rank == root).count() as u64;
        if let Some(listing) = self.count.listing.filter(|_| hit.weight > self.listed) {
            let columns = numbering.symbols * numbering.width;
            self.for_each_image(hit, poller, |image, poller| {
                listing.add(numbering.field.pack_terms(image, columns), poller)
            })?;
        }
        *sums.entry(class).or_default() += self.sizes[root as usize];
        Ok(())
    }
}
