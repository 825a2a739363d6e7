//! One search up to a weight: what all the threads that grow its clusters share.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::bans::Bans;
use super::halves::Halves;
use super::lifts::offer_lifts;
use super::lists::Lists;
use super::numbering::Entry;
use super::points::Points;
use super::tree::Tree;
use crate::code::{Checks, Observables};
use crate::kernel::Isa;
use crate::method::interface::Context;
use crate::options::Rules;
use crate::polling::{Flow, Poller};
use crate::problem::Lifting;
use crate::run::{Hit, Sink};

/// The words that a search must meet.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Aim {
    /// One that is as light as any.
    Lightest,
    /// Any that grow from clusters whose price stays within `cap` points, in a `budget` of nanoseconds.
    Dive { cap: usize, budget: u64 },
    /// Each that holds a root, given that none is lighter than the limit.
    LightestWords,
    /// Each that holds a root.
    AllWords,
}

impl Aim {
    fn is_one_word(self) -> bool {
        matches!(self, Aim::Lightest | Aim::Dive { .. })
    }

    /// The greatest price of a cluster with `room` for more points.
    #[inline(always)]
    pub fn affordable(self, room: usize) -> usize {
        if let Aim::Dive { cap, .. } = self { room.min(cap) } else { room }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Graph<'a> {
    pub checks: &'a Checks,
    pub width: usize,
    pub observables: Option<&'a Observables>,
    /// Present if the checks are the summed detectors of an error model, whose words must be lifted.
    pub lifting: Option<&'a Lifting>,
    /// This many of the last columns are punctured, and add nothing to a weight.
    pub weightless: usize,
    pub without: Rules,
    pub isa: Isa,
}

impl<'a> Graph<'a> {
    pub fn of(checks: &'a Checks, context: &Context<'a>) -> Graph<'a> {
        Graph {
            checks,
            width: context.problem.symbols().width(),
            observables: context.problem.observables.as_ref(),
            lifting: None,
            weightless: 0,
            without: context.options.forced.without,
            isa: context.resources.isa,
        }
    }

    /// The same graph with this many weightless columns at its end, and without the rules that count columns.
    pub fn with_weightless(self, weightless: usize) -> Graph<'a> {
        let counting = Rules::LOOK_UP.0 | Rules::LONELY.0 | Rules::BATCHES.0 | Rules::HALVES.0;
        Graph {
            weightless,
            without: Rules(self.without.0 | if weightless > 0 { counting } else { 0 }),
            ..self
        }
    }

    /// The work that any search of it takes.
    pub fn setup(&self) -> f64 {
        2e3 + 100.0 * (self.checks.rows.columns / self.width) as f64
            + 20.0 * self.checks.trivial.nonzeros() as f64
    }

    pub fn points(&self, poller: &mut Poller) -> Flow<Arc<Points>> {
        Points::new(&self.checks.rows, self.width, self.without, poller).map(Arc::new)
    }
}

pub(super) struct Search<'a> {
    /// It tells a thread whether its buffers are for this search.
    pub id: u64,
    pub graph: Graph<'a>,
    pub points: Arc<Points>,
    pub aim: Aim,
    pub tree: Tree,
    /// For each point the root in its orbit, and for each root the points of its orbit.
    pub ranks: Vec<u32>,
    pub orbits: Lists<u32>,
    pub halves: Halves,
    pub bans: Bans,
    pub leaves: Vec<u32>,
    /// The units that were run here, and the model's nanoseconds for them.
    units_run: AtomicU64,
    work: AtomicU64,
}

impl<'a> Search<'a> {
    pub fn of_tree(
        graph: Graph<'a>,
        points: Arc<Points>,
        aim: Aim,
        tree: Tree,
        poller: &mut Poller,
    ) -> Flow<Search<'a>> {
        static SEARCHES: AtomicU64 = AtomicU64::new(0);
        let numbering = &points.numbering;
        let ranks = tree.ranks(numbering).expect("one root for each orbit");
        let orbits = tree.orbits(&ranks)?;
        // Early orbits are dearer, since they are barred sooner. Where words are counted, no tie may be broken.
        let roots = if aim.is_one_word() { orbits.count() as u32 } else { 0 };
        let tie_breaks: Vec<u32> =
            ranks.iter().step_by(numbering.directions).map(|&rank| roots.saturating_sub(rank)).collect();
        let trivial =
            (aim != Aim::AllWords && !graph.without.has(Rules::HALVES)).then_some(&graph.checks.trivial);
        let mut search = Search {
            id: SEARCHES.fetch_add(1, Relaxed),
            halves: Halves::new(trivial, numbering, &tie_breaks, poller)?,
            bans: Bans::none(numbering)?,
            leaves: tree.leaves(),
            units_run: AtomicU64::new(0),
            work: AtomicU64::new(0),
            graph,
            points,
            aim,
            tree,
            ranks,
            orbits,
        };
        if search.has_bans() {
            search.bans = Bans::new(&search.tree, &search.points.numbering, poller)?;
        }
        Ok(search)
    }

    /// Whether a point adds to the weight of a word.
    #[inline(always)]
    pub fn weighs(&self, point: u32) -> bool {
        point as usize + self.graph.weightless < self.ranks.len()
    }

    pub fn has_bans(&self) -> bool {
        self.aim.is_one_word() && !self.tree.generators.is_empty() && !self.graph.without.has(Rules::BANS)
    }

    /// Gives `sink` the codeword with these entries, unless it is trivial.
    #[cold]
    pub fn offer(&self, entries: impl Iterator<Item = Entry>, sink: &dyn Sink, poller: &mut Poller) -> Flow {
        let mut weight = 0;
        let weighing = entries.filter(|entry| self.weighs(entry.point));
        let mut word = self.points.numbering.pack(weighing.inspect(|_| weight += 1));
        let observables = self.graph.observables;
        poller
            .add_work(200 + word.len() * (1 + observables.map_or(0, |observables| observables.rows.rows)))?;
        if observables.is_some_and(|observables| observables.vanish_on(&word)) {
            return Ok(());
        }
        word.truncate(
            self.points.numbering.field.stride(self.graph.checks.rows.columns - self.graph.weightless),
        );
        // A count lifts the words itself.
        let Some(lifting) = self.graph.lifting.filter(|_| self.aim.is_one_word()) else {
            return sink.accept(Hit { word: &word, weight, is_first: true }, poller);
        };
        let faults = self.points.numbering.field.support(&word).map(|fault| fault as u32).collect();
        let work_before = poller.work();
        let flow = offer_lifts(lifting, faults, &self.tree.generators, self.tree.weight, sink, poller);
        self.work.fetch_add(poller.work() - work_before, Relaxed);
        flow
    }

    /// Records that a unit was run here, with the model's nanoseconds for it.
    pub fn count_unit(&self, work: u64) {
        self.work.fetch_add(work, Relaxed);
        self.units_run.fetch_add(1, Relaxed);
    }

    pub fn units_run(&self) -> u64 {
        self.units_run.load(Relaxed)
    }

    /// The model's nanoseconds for the units that were run here.
    pub fn work(&self) -> u64 {
        self.work.load(Relaxed)
    }

    /// Whether a dive is past its budget, with the work of a unit that is `running`.
    #[inline(always)]
    pub fn is_given_up(&self, running: u64) -> bool {
        matches!(self.aim, Aim::Dive { budget, .. } if self.work() + running > budget)
    }
}
