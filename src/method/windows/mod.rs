//! The window method: every light word is light on some window, and joins meet those that are.
//!
//! `plan` says what to search, and `search` does it. `docs/method.md` has the mathematics.

mod collect;
mod histogram;
mod plan;
mod probes;
mod search;
mod state;
mod stored;
mod walk;

pub(crate) use histogram::Histogram;
pub(super) use plan::{Cover, Task, subset_count};
pub(crate) use search::with_units_of;
pub(super) use state::State;

use plan::{Outline, Planner, Profile, Triples};
use search::{Execution, Site};
use state::OpenTask;

use super::{Method, Target};
use crate::answer::CoverDetails;
use crate::code::Basis;
use crate::options::Options;
use crate::pulse::{Flow, Pulse};
use crate::rng::Rng;
use crate::run::{Resources, Runner, Sink, Step};
use crate::structure::{Automorphism, Group};
use crate::{Algorithm, Proof};

pub(super) struct Windows<'a> {
    target: Target<'a>,
    pub group: Group<'a>,
    /// The element that would turn a ring.
    rotation: Option<Automorphism>,
    /// What another method would cost, which is all that symmetry can then save.
    pub rival_cost: f64,
    state: State,
    planner: Planner<'a>,
    resources: &'a Resources,
    seed: u64,
    wants_details: bool,
    has_walked: bool,
    /// Probes end when they would have met a lighter word this often on average.
    enough_meetings: f64,
    /// Promising covers, cheapest first, and the limit that they were made for.
    outlines: Vec<Outline>,
    outlined_limit: Option<usize>,
    /// The limit under which the cover was last held against the outlines.
    reconsidered_limit: Option<usize>,
    /// What the proof would cost for a random code, once a forecast has needed it.
    cost_if_random: Option<f64>,
    /// The code's basis on the first windows of the current cover.
    bases: Vec<Basis>,
}

impl<'a> Windows<'a> {
    pub fn new(
        target: Target<'a>,
        group: Group<'a>,
        state: State,
        options: &Options,
        resources: &'a Resources,
    ) -> Windows<'a> {
        let code = target.code;
        let mut planner =
            Planner::on_symbols(&code.matrix.field, target.symbols, code.n(), code.k(), resources);
        planner.is_coset = target.offset.is_some();
        planner.classic = options.algorithm == Algorithm::Bz;
        planner.forced = options.forced;
        Windows {
            target,
            group,
            rotation: None,
            rival_cost: f64::INFINITY,
            state,
            planner,
            resources,
            seed: options.seed,
            wants_details: options.wants_details,
            has_walked: false,
            enough_meetings: probes::ENOUGH_MEETINGS,
            outlines: Vec::new(),
            outlined_limit: None,
            reconsidered_limit: None,
            cost_if_random: None,
            bases: Vec::new(),
        }
    }

    pub fn has_open_step(&self) -> bool {
        self.state.task.is_some()
    }

    pub fn save(&self) -> Vec<u8> {
        self.state.save()
    }

    /// Whether the cover is the one for the present limit and symmetry.
    pub fn is_planned(&self) -> bool {
        self.reconsidered_limit.is_some()
    }

    /// The cost of reducing the matrix on a window.
    pub fn window_setup(&self) -> f64 {
        self.planner.window_setup()
    }

    /// The cost of the finished steps.
    pub fn spent(&self) -> f64 {
        self.state.spent
    }

    /// Looks for the symmetry that a search of this `cost` repays.
    pub fn grow_group(&mut self, cost: f64, pulse: &mut Pulse) -> Flow {
        if self.group.grow(cost, self.resources.threads_for(cost), pulse)? {
            self.outlined_limit = None;
            self.reconsidered_limit = None;
        }
        Ok(())
    }

    /// Seldom less than the price, and far quicker to tell.
    pub fn rough_cost(&mut self, limit: usize) -> f64 {
        self.planner.aim_at(limit);
        let cost = self.planner.rough_cost();
        self.planner.aim_at(self.outlined_limit.unwrap_or(limit));
        cost
    }

    /// The cost of the next step, or of the cover if there is none yet. The windows were priced.
    pub fn next_cost(&mut self) -> f64 {
        match &self.state.cover {
            Some(cover) => self.planner.next_cost(cover),
            None => self.outlines[0].windows as f64 * self.planner.window_setup(),
        }
    }

    /// After a change of the limit, starts afresh on another cover if that is clearly cheaper than going on.
    /// Returns whether the limit had changed. The windows were priced.
    pub fn reconsider_cover(&mut self, runner: &mut Runner) -> Flow<bool> {
        if self.reconsidered_limit == self.outlined_limit {
            return Ok(false);
        }
        let mut is_outgrown = false;
        if let Some(cover) = &mut self.state.cover {
            let searched = cover.searched();
            cover.ring.iter_mut().for_each(|ring| ring.tighten(&searched, runner.lightest().limit()));
            is_outgrown = cover
                .ring
                .as_ref()
                .is_some_and(|ring| !ring.covers(&ring.goals(&searched), runner.lightest().limit()));
        }
        if self.state.cover.is_none() || is_outgrown || !self.outlines[0].is_negligible() {
            let to_beat = self.state.cover.as_ref().map(|cover| 0.95 * self.planner.remaining(cover));
            if let Some(cover) = self.new_cover(to_beat, &mut runner.pulse())? {
                self.state.retired = self.state.best_cover().cloned();
                self.state.cover = Some(cover);
            }
        }
        self.reconsidered_limit = self.outlined_limit;
        Ok(true)
    }

    /// The parity of `weight`, where that is a linear condition which half of the words fail.
    fn useful_parity(&self, weight: usize) -> Option<u8> {
        let Target { code, offset, symbols, divisibility, .. } = self.target;
        let is_binary = code.matrix.field.q == 2 && !symbols.is_paired() && offset.is_none();
        (is_binary && !divisibility.is_even() && !self.planner.classic).then_some((weight % 2) as u8)
    }

    /// Makes the outlines for the words of weight up to `limit`.
    fn aim_at(&mut self, limit: usize, pulse: &mut Pulse) -> Flow {
        if self.outlined_limit == Some(limit) {
            return Ok(());
        }
        self.planner.aim_at(limit);
        self.make_outlines(pulse)?;
        let cost = if self.planner.forced.joins { f64::INFINITY } else { self.outlines[0].cost };
        let cost = cost.min(self.rival_cost);
        if self.group.grow(cost, self.resources.threads_for(cost), pulse)? {
            self.make_outlines(pulse)?;
        }
        self.outlined_limit = Some(limit);
        Ok(())
    }

    fn make_outlines(&mut self, pulse: &mut Pulse) -> Flow {
        let n = self.target.length();
        let inversion = self.group.inversion.as_ref().filter(|_| !self.planner.classic);
        let points = inversion.map(|inversion| inversion.images.len());
        self.planner.triples = points.map(|points| Triples { points, is_extended: points > n, reach: n });
        let rotation = self.group.rotation(&self.target.code.matrix.field);
        let (automorphism, cycles) =
            rotation.map(|rotation| (rotation.automorphism, rotation.cycles)).unzip();
        self.rotation = automorphism;
        self.planner.cycles = cycles.unwrap_or_default();
        self.outlines = self.planner.outlines(&self.group.orbits, pulse)?;
        Ok(())
    }

    /// A cover that costs less than `to_beat`. The caller must search on it from now on.
    fn new_cover(&mut self, to_beat: Option<f64>, pulse: &mut Pulse) -> Flow<Option<Cover>> {
        let mut rng = Rng::stream(self.seed, u64::MAX);
        let orbits = &self.group.orbits;
        let found = self.planner.cover(self.target.code, &self.outlines, orbits, to_beat, &mut rng, pulse)?;
        Ok(found.map(|(mut cover, bases)| {
            self.bases = bases;
            cover.generators.clone_from(&self.group.generators);
            if cover.ring.is_some() {
                cover.generators.extend(
                    self.rotation.clone().filter(|rotation| !self.group.generators.contains(rotation)),
                );
            }
            if cover.triples.is_some_and(|triples| triples.is_extended) {
                cover.generators.extend(self.group.inversion.clone());
            }
            cover
        }))
    }

    /// Runs the units of `task` that wait in the ledger. Without a `sink`, the lightest word is sought.
    fn search(
        &mut self,
        cover: &Cover,
        index: usize,
        task: &Task,
        cost: f64,
        sink: Option<&dyn Sink>,
        runner: &mut Runner,
    ) -> Flow {
        let code = self.target.code;
        let window = &cover.windows[index];
        let reduced_afresh;
        let basis = match self.bases.iter().chain([code]).find(|basis| basis.pivots == window.pivots) {
            Some(basis) => basis,
            None => {
                reduced_afresh = code.along(&window.pivots, &mut runner.pulse())?;
                &reduced_afresh
            }
        };
        assert_eq!(basis.pivots, window.pivots, "a window holds an information set");
        let offset = reduced_offset(self.target, basis, &mut runner.pulse())?;
        let course = cover.ring.as_ref().map(|ring| ring.course(index));
        let mut site = Site::new(self.target, basis, &window.checks, offset.as_deref());
        site.course = course.as_deref();
        let prefixes = cover.prefixes(index);
        let lens = |level| self.planner.lens(Profile { width: window.width(), prefixes: &prefixes }, level);
        let mut execution = Execution::new(site, task, lens, runner.resources, &mut runner.pulse())?;
        match sink {
            Some(sink) => runner.run_here(&mut execution, cost, sink),
            None => runner.run_everywhere(&mut execution, cost),
        }?;
        self.planner.learn_from_leaks(execution.leaks(), cost);
        Ok(())
    }
}

impl Method for Windows<'_> {
    fn bound(&self) -> usize {
        self.state.best_cover().map_or(self.planner.first_level(), Cover::bound)
    }

    fn price(&mut self, _: f64, runner: &mut Runner) -> Flow<Option<f64>> {
        self.aim_at(runner.lightest().limit(), &mut runner.pulse())?;
        Ok(Some(match &self.state.cover {
            Some(cover) if !self.outlines[0].is_negligible() => self.planner.remaining(cover),
            _ => self.outlines[0].cost,
        }))
    }

    /// A step is one level of one window.
    fn next_step(&mut self, runner: &mut Runner) -> Flow<Step> {
        let limit = runner.lightest().limit();
        // A word lighter than the bound would have been met, and would have lowered the limit.
        let parity =
            self.useful_parity(limit).filter(|_| self.target.divisibility.round_up(self.bound()) == limit);
        let cover = self.state.cover.as_ref().expect("a cover was chosen");
        let window = self.state.task.as_ref().map_or_else(|| cover.next_window(), |open| open.window);
        let (task, cost) = self.planner.next_task(cover, window, parity);
        let open = self.state.task.get_or_insert(OpenTask { window, task });
        Ok(Step { units: self.planner.units(&open.task), cost, level: cover.windows[window].searched })
    }

    fn run_step(&mut self, step: Step, runner: &mut Runner) -> Flow {
        // The state is set aside, so that the search can learn from its leaks.
        let mut state = std::mem::take(&mut self.state);
        let open = state.task.as_ref().expect("a step is open");
        let cover = state.cover.as_mut().expect("a cover was chosen");
        let flow = self.search(cover, open.window, &open.task, step.cost, None, runner);
        if flow.is_ok() {
            cover.complete(open.window, &open.task, runner.lightest().limit());
            state.spent += step.cost;
            state.task = None;
        }
        self.state = state;
        flow
    }

    fn is_saved(&self) -> bool {
        true
    }

    fn explain(&self) -> Proof {
        let cover = self.state.best_cover();
        let details =
            cover.filter(|_| self.wants_details).map(|cover| Box::new(CoverDetails::of(self.target, cover)));
        Proof { details, ..Proof::by_windows(self.target, cover, self.bound()) }
    }
}

/// The word of the coset that is zero on the pivots of `basis`.
fn reduced_offset(target: Target, basis: &Basis, pulse: &mut Pulse) -> Flow<Option<Vec<u64>>> {
    let Some(mut word) = target.offset.map(<[u64]>::to_vec) else { return Ok(None) };
    basis.reduce(&mut word, pulse)?;
    Ok(Some(word))
}
