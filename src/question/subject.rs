//! A summand or a coset under search, with its structure and its planner.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::Algorithm;
use crate::code::Basis;
use crate::options::Options;
use crate::plan::{Cover, Outline, Planner, Probe, Resources, Task, Window};
use crate::pulse::{Flow, Pulse};
use crate::rng::Rng;
use crate::run::Crew;
use crate::search::{Execution, Hit, Sink, Site};
use crate::structure::{Automorphism, Divisibility, Orbits, Summand};

/// Symmetry is looked for once the search would take this many times as long as looking.
const DETECTION_RATIO: f64 = 10.0;

pub(super) struct Subject<'a> {
    pub code: &'a Basis,
    pub planner: Planner<'a>,
    pub divisibility: Divisibility,
    pub automorphisms: Vec<Automorphism>,
    pub orbits: Orbits,
    offset: Option<&'a [u64]>,
    seed: u64,
    /// Where the summand comes from, until symmetry has been looked for.
    unexamined: Option<(&'a Basis, &'a Summand)>,
    /// The orbits of words must be walked, so that only one automorphism is kept.
    is_cyclic_only: bool,
    /// The code's basis on the first windows of the current cover.
    bases: Vec<Basis>,
}

impl<'a> Subject<'a> {
    /// `code` is the basis of `summand`, and `given` are automorphisms of the `whole` code.
    pub fn summand<'r: 'a>(
        code: &'a Basis,
        (whole, summand, given): (&'a Basis, &'a Summand, &[Automorphism]),
        options: &Options,
        crew: &mut Crew<'r>,
    ) -> Flow<Subject<'a>> {
        let mut subject = Subject::plain(code, options, crew.resources);
        subject.divisibility = Divisibility::of(&code.matrix, &mut crew.pulse())?;
        if !options.no_symmetry {
            subject.unexamined = Some((whole, summand));
            subject.add_automorphisms(restricted(given, summand));
        }
        Ok(subject)
    }

    /// Neither symmetry nor divisibility carries over to a coset.
    pub fn coset(
        code: &'a Basis,
        offset: &'a [u64],
        options: &Options,
        resources: &'a Resources,
    ) -> Subject<'a> {
        let mut subject = Subject::plain(code, options, resources);
        (subject.offset, subject.planner.is_coset) = (Some(offset), true);
        subject
    }

    fn plain(code: &'a Basis, options: &Options, resources: &'a Resources) -> Subject<'a> {
        let mut planner = Planner::new(&code.matrix.field, code.n(), code.k(), resources);
        (planner.classic, planner.forced) = (options.algorithm == Algorithm::Bz, options.forced);
        Subject {
            code,
            planner,
            divisibility: Divisibility::NONE,
            automorphisms: Vec::new(),
            orbits: Orbits::trivial(code.n()),
            offset: None,
            seed: options.seed,
            unexamined: None,
            is_cyclic_only: false,
            bases: Vec::new(),
        }
    }

    pub fn keep_one_automorphism(&mut self) {
        self.is_cyclic_only = true;
        let all = std::mem::take(&mut self.automorphisms);
        self.add_automorphisms(all);
    }

    fn add_automorphisms(&mut self, more: Vec<Automorphism>) {
        if more.is_empty() {
            return;
        }
        let n = self.code.n();
        self.automorphisms.extend(more);
        if self.is_cyclic_only {
            // The fewest orbits, among automorphisms whose order is their longest cycle.
            let count = |automorphism: Automorphism| {
                let orbits = Orbits::of(n, std::slice::from_ref(&automorphism));
                let is_regular =
                    orbits.classes.iter().all(|(size, _)| orbits.longest().is_multiple_of(*size));
                is_regular
                    .then(|| (orbits.classes.iter().map(|(_, count)| count).sum::<usize>(), automorphism))
            };
            let best = self.automorphisms.drain(..).filter_map(count).min_by_key(|(orbits, _)| *orbits);
            self.automorphisms.extend(best.map(|(_, automorphism)| automorphism));
        }
        self.orbits = Orbits::of(n, &self.automorphisms);
    }

    /// Aims the planner at the words of weight up to `limit`.
    pub fn outlines(&mut self, limit: usize, pulse: &mut Pulse) -> Flow<Vec<Outline>> {
        self.planner.aim_at(limit);
        let outlines = self.planner.outlines(&self.orbits, pulse)?;
        let is_forced = self.planner.forced.joins;
        let is_worth_it =
            |code| is_forced || outlines[0].cost > DETECTION_RATIO * Automorphism::detection_cost(code);
        if let Some((whole, summand)) = self.unexamined.take_if(|_| is_worth_it(self.code)) {
            let mut found = Automorphism::detect(self.code, pulse)?;
            // Dropping columns can spoil the layout of a shift, as it can also reveal one.
            if self.code.n() < whole.n() && is_worth_it(whole) {
                found.extend(restricted(&Automorphism::detect(whole, pulse)?, summand));
            }
            if !found.is_empty() {
                self.add_automorphisms(found);
                return self.planner.outlines(&self.orbits, pulse);
            }
        }
        Ok(outlines)
    }

    /// A cover that costs less than `to_beat`. The caller must search on it from now on.
    pub fn new_cover(
        &mut self,
        outlines: &[Outline],
        to_beat: Option<f64>,
        pulse: &mut Pulse,
    ) -> Flow<Option<Cover>> {
        let mut rng = Rng::stream(self.seed, u64::MAX);
        let found = self.planner.cover(self.code, outlines, &self.orbits, to_beat, &mut rng, pulse)?;
        Ok(found.map(|(cover, bases)| {
            self.bases = bases;
            cover
        }))
    }

    /// Runs the units of `task` that wait in the ledger, on window `index` of the current cover.
    pub fn search(
        &mut self,
        (index, window): (usize, &Window),
        (task, cost): (&Task, f64),
        sink: &dyn Sink,
        crew: &mut Crew,
    ) -> Flow {
        let reduced_afresh;
        let at_hand = self.bases.get(index).into_iter().chain([self.code]);
        let basis = match at_hand.into_iter().find(|basis| basis.pivots == window.pivots) {
            Some(basis) => basis,
            None => {
                reduced_afresh = self.code.along(&window.pivots, &mut crew.pulse())?;
                &reduced_afresh
            }
        };
        assert_eq!(basis.pivots, window.pivots, "a window holds an information set");
        let offset = reduced(self.offset, basis, &mut crew.pulse())?;
        let site = Site { basis, checks: &window.checks, offset: offset.as_deref() };
        let shape = |level| self.planner.shape(window.width(), level);
        let mut execution = Execution::new(site, task, shape, crew.resources, &mut crew.pulse())?;

        let ledger = &crew.monitor.board.ledger;
        crew.monitor.begin_task(window.searched, cost);
        #[cfg(feature = "mpi")]
        let flow = match crew.monitor.cluster.filter(|_| std::ptr::addr_eq(sink, crew.monitor.board)) {
            Some(cluster) => cluster.run(&mut execution, cost, crew),
            None => execution.run(ledger, cost, sink, crew),
        };
        #[cfg(not(feature = "mpi"))]
        let flow = execution.run(ledger, cost, sink, crew);
        crew.monitor.end_task();
        flow?;
        assert!(ledger.is_complete(), "a task ends with every unit finished");
        self.planner.learn_from_leaks(execution.leaks(), cost);
        Ok(())
    }

    /// Searches the random windows with these numbers.
    pub fn probe(&self, probe: &Probe, rounds: std::ops::Range<u64>, crew: &mut Crew) -> Flow {
        let (board, resources, next) = (crew.monitor.board, crew.resources, AtomicU64::new(rounds.start));
        let (code, seed, offset) = (self.code, self.seed, self.offset);
        // Each thread reduces a copy of the matrix.
        let cost = crew.within_memory(
            probe.cost * (rounds.end - rounds.start) as f64,
            8 * code.matrix.words().len() + 64 * code.n(),
        );
        crew.share(cost, |worker| {
            loop {
                let round = next.fetch_add(1, Relaxed);
                if round >= rounds.end {
                    return Ok(());
                }
                worker.pulse.beat(10 * code.n())?;
                let order = Rng::stream(seed, round).permutation(code.n());
                let (window, basis) = Window::along(code, &order, probe.width, 0, &mut worker.pulse)?;
                let offset = reduced(offset, &basis, &mut worker.pulse)?;
                let site = Site { basis: &basis, checks: &window.checks, offset: offset.as_deref() };
                for task in [&Task::Rows { lowest: 0, level: 1 }, &probe.task] {
                    Execution::new(site, task, |_| probe.shape, resources, &mut worker.pulse)?
                        .run_alone(board, worker)?;
                }
            }
        })
    }

    /// Offers the sums of two rows, which at a high rate are often much lighter than any row.
    pub fn offer_pairs(&self, crew: &mut Crew) -> Flow {
        let (site, board) = (Site { basis: self.code, checks: &[], offset: None }, crew.monitor.board);
        let (task, resources) = (Task::Rows { lowest: 2, level: 2 }, crew.resources);
        let cost = self.code.k().pow(2)
            * self.code.matrix.field.q
            * self.code.matrix.field.addition_cost(self.code.matrix.stride);
        if self.offset.is_some() || !(1_500..400_000).contains(&cost) {
            return Ok(());
        }
        crew.share(0.0, |worker| {
            Execution::new(
                site,
                &task,
                |_| unreachable!("rows need no filter"),
                resources,
                &mut worker.pulse,
            )?
            .run_alone(board, worker)
        })
    }

    /// Offers the rows, or the offset, as a first upper bound.
    pub fn offer_first_words(&self, crew: &mut Crew) -> Flow {
        let board = crew.monitor.board;
        match reduced(self.offset, self.code, &mut crew.pulse())? {
            Some(word) => board.accept(
                Hit { weight: self.code.matrix.field.weight(&word), word: &word, is_first: true },
                &mut crew.pulse(),
            ),
            None => board.offer_lightest(self.code.matrix.iter(), &mut crew.pulse()),
        }
    }
}

/// The word of the coset that is zero on the pivots.
fn reduced(offset: Option<&[u64]>, basis: &Basis, pulse: &mut Pulse) -> Flow<Option<Vec<u64>>> {
    let Some(mut word) = offset.map(<[u64]>::to_vec) else { return Ok(None) };
    basis.reduce(&mut word, pulse)?;
    Ok(Some(word))
}

fn restricted(automorphisms: &[Automorphism], summand: &Summand) -> Vec<Automorphism> {
    automorphisms.iter().filter_map(|automorphism| automorphism.restrict(&summand.coordinates)).collect()
}
