//! Counts and lists the light words by clusters.
//!
//! The search meets, once and up to multiples, each word that holds a root and no ray of an earlier orbit. All others
//! are images of those. A word with j rays in its first orbit, which has m, stands for m/j words.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use super::ELABORATE_COST;
use super::growth::{Growth, Level};
use super::rays::Rays;
use super::search::{Aim, Graph, Outline, Search};
use crate::code::{Embedding, Term};
use crate::method::{GraphTarget, Lighter, Wanted};
use crate::options::Options;
use crate::pulse::{Flow, Pulse};
use crate::run::{Hit, Runner, Sink};
use crate::structure::{Automorphism, Group};

/// Lighter searches give the price, and get this share of it, or at most this many nanoseconds.
const SCOUTING_SHARE: f64 = 0.05;
const LONGEST_SCOUTING: f64 = 2e7;
/// The price is trusted up to this many times the next search, when the group is looked for.
const LOOK_AHEAD: f64 = 100.0;

pub(crate) struct Tally<'a> {
    pub cost: f64,
    graph: Graph<'a>,
    rays: Arc<Rays>,
    generators: Vec<Automorphism>,
    wanted: Wanted<'a>,
}

impl<'a> Tally<'a> {
    pub(in crate::method) fn new(
        target: GraphTarget<'a>,
        group: &mut Group,
        wanted: Wanted<'a>,
        options: &Options,
        runner: &mut Runner,
    ) -> Flow<Tally<'a>> {
        let graph = Graph::of(target, options, runner.resources);
        let wanted = Wanted { limit: wanted.limit.min(target.length()), ..wanted };
        let mut tally = Tally {
            cost: 0.0,
            graph,
            rays: graph.rays(&mut runner.pulse())?,
            generators: Vec::new(),
            wanted,
        };
        let mut growth = Growth::new(graph);
        let mut spent = 0.0;
        for weight in 1.. {
            let worth = growth.cost_at(wanted.limit).min(LOOK_AHEAD * growth.cost_at(weight));
            group.grow(worth, runner.resources.threads_for(worth), &mut runner.pulse())?;
            if group.generators != tally.generators {
                tally.generators.clone_from(&group.generators);
                growth.set_roots(group.orbits.count());
            }
            tally.cost = growth.cost_at(wanted.limit);
            let cost = growth.cost_at(weight);
            if weight >= wanted.limit || spent + cost > (SCOUTING_SHARE * tally.cost).min(LONGEST_SCOUTING) {
                break;
            }
            let cost =
                tally.search(weight, cost, &mut runner.pulse())?.run_alone(cost, weight, &Discard, runner)?;
            spent += cost + growth.setup();
            growth.record(Level { weight, cost });
        }
        if options.forced.elaborate {
            tally.cost = tally.cost.max(ELABORATE_COST);
        }
        Ok(tally)
    }

    fn search(&self, weight: usize, cost: f64, pulse: &mut Pulse) -> Flow<Search<'a>> {
        let aim = if self.wanted.lighter == Lighter::Absent { Aim::LightestWords } else { Aim::AllWords };
        let outline = Outline { aim, weight, generators: &self.generators, order: 0, cost };
        Search::new(self.graph, self.rays.clone(), outline, pulse)
    }

    /// The number of words of each weight up to the limit, without the zero word.
    pub fn count(&self, runner: &mut Runner) -> Flow<Vec<u64>> {
        runner.monitor.status.remaining = Some(self.cost);
        let mut search = self.search(self.wanted.limit, self.cost, &mut runner.pulse())?;
        let roots = search.tree.roots();
        let collector = Collector {
            tally: self,
            ranks: search.ranks.clone(),
            roots: roots.clone().map(|root| search.tree.node(root).entry.ray).collect(),
            sizes: roots.map(|root| search.orbits.of(root).len() as u64).collect(),
            sums: Mutex::default(),
        };
        search.run_alone(self.cost, self.wanted.limit, &collector, runner)?;
        let multiples = self.rays.numbering.field.q as u64 - 1;
        let mut counts = vec![0; self.wanted.limit + 1];
        for (Class { weight, in_first_orbit }, sum) in
            collector.sums.into_inner().expect("no panic under the lock")
        {
            assert!(sum.is_multiple_of(in_first_orbit), "the group permutes the words of a class");
            counts[weight] += sum / in_first_orbit * multiples;
        }
        Ok(counts)
    }
}

struct Discard;

impl Sink for Discard {
    fn limit(&self) -> usize {
        usize::MAX
    }

    fn accept(&self, _: Hit, _: &mut Pulse) -> Flow {
        Ok(())
    }
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Class {
    weight: usize,
    in_first_orbit: u64,
}

struct Collector<'a> {
    tally: &'a Tally<'a>,
    /// For each ray its root, and for each root its ray and the size of its orbit.
    ranks: Vec<u32>,
    roots: Vec<u32>,
    sizes: Vec<u64>,
    /// For each class, the sum of those sizes over its words.
    sums: Mutex<BTreeMap<Class, u64>>,
}

impl Collector<'_> {
    /// Takes the root to each ray of its orbit by one automorphism, and lists the image where that ray is its least there.
    fn list_images(&self, word: Vec<Term>, root: u32, embedding: &Embedding, pulse: &mut Pulse) -> Flow {
        let numbering = &self.tally.rays.numbering;
        let field = &numbering.field;
        let start = self.roots[root as usize];
        let mut reached = std::collections::HashSet::from([start]);
        let mut waiting = vec![(start, word)];
        while let Some((ray, image)) = waiting.pop() {
            pulse.beat(30 * image.len() * (1 + self.tally.generators.len()))?;
            for generator in &self.tally.generators {
                let next = numbering.image(ray, generator);
                if reached.insert(next) {
                    waiting.push((next, generator.apply_to_terms(field, &image)));
                }
            }
            if numbering.rays_in(&image).find(|&ray| self.ranks[ray as usize] == root) != Some(ray) {
                continue;
            }
            let packed = field.pack_terms(&image, numbering.symbols * numbering.width);
            for factor in field.units() {
                let mut entries = Vec::new();
                embedding.expand(&packed, factor, &mut entries);
                pulse.beat(entries.len())?;
                pulse.deliver(entries)?;
            }
        }
        Ok(())
    }
}

impl Sink for Collector<'_> {
    fn limit(&self) -> usize {
        self.tally.wanted.limit
    }

    fn accept(&self, hit: Hit, pulse: &mut Pulse) -> Flow {
        let numbering = &self.tally.rays.numbering;
        let word: Vec<Term> = numbering.field.terms(hit.word).collect();
        let ranks = || numbering.rays_in(&word).map(|ray| self.ranks[ray as usize]);
        let root = ranks().min().expect("a nonzero word");
        let class =
            Class { weight: hit.weight, in_first_orbit: ranks().filter(|&rank| rank == root).count() as u64 };
        *self.sums.lock().expect("no panic under the lock").entry(class).or_default() +=
            self.sizes[root as usize];
        self.tally.wanted.listing.map_or(Ok(()), |embedding| self.list_images(word, root, embedding, pulse))
    }
}
