//! The parent as a method. It looks for one, and then gives the search of each relative one stretch of work after another.

use std::sync::Arc;

use super::family::Family;
use super::recovery::complete;
use crate::certificate::ProofStep;
use crate::code::Basis;
use crate::error::Abort;
use crate::method::interface::{Context, Forecast, Method, OtherCode, Registration, Rival, Started, damaged};
use crate::polling::{Flow, Halt, Poller};
use crate::proof::{Argument, Proof};
use crate::run::{Runner, SavedState, Step};
use crate::stored::{Stored, stored_by_fields};
use crate::tuning::Work;
use crate::tuning::parents::*;
use crate::tuning::searches::symmetry::LONG_ORBIT;

pub(in crate::method) const REGISTRATION: Registration = Registration {
    name: "parent code",
    tag: 16,
    is_allowed: |options| options.allows_any_method() && !options.no_symmetry && !options.forced.no_parents,
    is_decisive: false,
    meets_words: false,
    start,
    read_job: None,
};

#[derive(Default)]
struct Parents {
    /// The layouts that gave no parent. An odd one is of the dual, and each two have one step between neighbours.
    failed_layouts: usize,
    family: Option<Family>,
    /// One for each relative.
    searches: Vec<RelativeSearch>,
    /// A bound on the distance of the tail, and its step.
    tail: (usize, ProofStep),
    /// What the next step may take.
    allowance: Work,
    is_out_of_memory: bool,
    spent: Work,
}

#[derive(Default)]
struct RelativeSearch {
    record: Record,
    bound: usize,
    proof: ProofStep,
    /// The work that is left, and that of the next step. `None` once the ceiling has been lowered from outside.
    forecast: Option<[Work; 2]>,
    /// The last stretches that finished no unit. Each doubles the time before a pause, since a pause may have cost them their work.
    stalls: u32,
}

/// What a checkpoint keeps of the search of one relative.
#[derive(Clone, Default)]
struct Record {
    /// The states are used only for this very code.
    generators: Vec<u64>,
    /// They speak only of lighter words. A word of this weight was found, or none that is as heavy matters.
    ceiling: usize,
    states: Vec<SavedState>,
}

struct Saved {
    layout: usize,
    records: Vec<Record>,
}

stored_by_fields! {
    Record { generators, ceiling, states }
    Saved { layout, records }
}

fn start<'a>(context: &mut Context<'a>, saved: Option<&[u8]>, runner: &mut Runner) -> Started<'a> {
    let problem = context.problem;
    let applies = context.count.is_none()
        && problem.is_linear()
        && problem.observables.is_none()
        && (SHORTEST..=LONGEST).contains(&problem.length())
        && problem.generator_cost().is_some();
    if !applies {
        return Ok(None);
    }
    let mut parents = Parents::default();
    if let Some(bytes) = saved {
        let saved = Saved::from_bytes(bytes).filter(|saved| saved.layout < LAYOUTS);
        parents.resume(
            saved.ok_or_else(|| damaged("its record of a parent code cannot be read"))?,
            context,
            runner,
        )?;
    }
    Ok(Some(Box::new(parents)))
}

impl Parents {
    fn resume(&mut self, saved: Saved, context: &mut Context, runner: &mut Runner) -> Result<(), Abort> {
        self.failed_layouts = saved.layout;
        self.try_layout(context, runner)?;
        for (index, record) in saved.records.into_iter().enumerate() {
            if self.searches.get(index).is_some_and(|search| search.record.generators == record.generators) {
                // This only recovers the bound. A word must wait for a step, before which the runner takes none of this problem.
                self.searches[index].record = record.clone();
                self.search(index, 0.0, context, runner)?;
                self.searches[index].record = record;
            }
        }
        Ok(())
    }

    fn try_layout(&mut self, context: &mut Context, runner: &mut Runner) -> Flow {
        let (step, is_shortened) = (self.failed_layouts / 2 + 1, self.failed_layouts % 2 == 1);
        let poller = &mut runner.poller();
        let code = context.problem.generators(poller)?;
        let dual = is_shortened.then(|| code.dual(poller)).transpose()?;
        let family = match complete(dual.as_ref().unwrap_or(code), step, poller)? {
            Some(completion) => Family::of(code, completion, is_shortened, poller)?,
            None => None,
        };
        self.spent += self.layout_work(context);
        match family.filter(|family| family.order() >= LEAST_ORDER) {
            Some(family) if family.missing + family.tail.len() > 0 => {
                return self.adopt(family, context, runner);
            }
            // The code is its own parent.
            Some(family) => context.group.add(Vec::from_iter(family.relatives[0].shift.clone())),
            None => {}
        }
        self.failed_layouts += 1;
        Ok(())
    }

    fn layout_work(&self, context: &Context) -> Work {
        let (problem, n) = (context.problem, context.problem.length());
        let k = if self.failed_layouts % 2 == 1 { n - problem.dimension } else { problem.dimension };
        PER_ENTRY * (k * n) as Work
            + (2 * k * n.min(2 * k) * problem.field().addition_cost(problem.field().stride(n))) as Work
    }

    fn adopt(&mut self, family: Family, context: &Context, runner: &mut Runner) -> Flow {
        if let Some(code) = &family.tail_code {
            let found = (context.search_factor)(code, WORK_ON_TAIL, context.options, runner)?;
            (self.tail, self.spent) = ((found.lower, found.proof), self.spent + found.work);
        }
        let fresh = |code: &Basis| RelativeSearch {
            record: Record {
                generators: code.matrix.words().to_vec(),
                ceiling: code.n() + 1,
                states: Vec::new(),
            },
            bound: 1,
            ..RelativeSearch::default()
        };
        self.searches = family.relatives.iter().map(|relative| fresh(&relative.code)).collect();
        runner.explain(|| format!("  it is {}", family.description()));
        self.family = Some(family);
        Ok(())
    }

    /// The bound on the words of the code that come from this relative, if that has this `distance`.
    fn bound_from(&self, index: usize, distance: usize) -> usize {
        let gain = if index == 0 { self.tail.0 } else { 0 };
        distance.saturating_sub(self.family.as_ref().map_or(0, Family::loss)).max(1) + gain
    }

    fn lower_ceilings(&mut self, limit: usize) {
        for index in 0..self.searches.len() {
            let ceiling = self.searches[index].record.ceiling;
            if let Some(enough) = (1..ceiling).find(|&distance| self.bound_from(index, distance) > limit) {
                (self.searches[index].record.ceiling, self.searches[index].forecast) = (enough, None);
            }
        }
    }

    fn open_searches(&self) -> impl Iterator<Item = (usize, &RelativeSearch)> {
        self.searches.iter().enumerate().filter(|(_, search)| search.bound < search.record.ceiling)
    }

    /// The search that lacks a forecast, or else the one that bounds the code least.
    fn next_search(&self) -> Option<usize> {
        let urgency = |&(index, search): &(usize, &RelativeSearch)| {
            (search.forecast.is_some(), self.bound_from(index, search.bound))
        };
        self.open_searches().min_by_key(urgency).map(|(index, _)| index)
    }

    /// Returns the lightest word that it found in the relative.
    fn search(
        &mut self,
        index: usize,
        allowance: Work,
        context: &Context,
        runner: &mut Runner,
    ) -> Result<Option<Vec<u8>>, Abort> {
        let (family, search) = (self.family.as_ref().expect("a parent was found"), &mut self.searches[index]);
        let (relative, record) = (&family.relatives[index], &mut search.record);
        let other = OtherCode {
            code: &relative.code,
            automorphisms: relative.shift.as_slice(),
            ceiling: Some(record.ceiling),
            saved: &record.states,
            pause_after: runner
                .monitor
                .saves_to_disk()
                .then(|| LONGEST_UNSAVED * (1 << search.stalls.min(20))),
        };
        let found = (context.continue_search)(other, allowance, context.options, runner)?;
        if let Some(word) = &found.word {
            record.ceiling = record.ceiling.min(word.iter().filter(|&&entry| entry != 0).count());
        }
        let units = |states: &[SavedState]| states.iter().map(|state| state.finished.count()).sum::<u64>();
        let has_advanced = found.lower > search.bound || units(&found.states) > units(&record.states);
        search.stalls = if has_advanced { 0 } else { search.stalls + 1 };
        (record.states, search.forecast) = (found.states, found.forecast);
        if found.lower > search.bound {
            (search.bound, search.proof) = (found.lower, found.proof);
        }
        self.spent += found.work + WORK_OF_RESUMING;
        Ok(found.word)
    }

    fn go_on(&mut self, context: &mut Context, runner: &mut Runner) -> Flow {
        let Some(index) = self.next_search() else { return self.try_layout(context, runner) };
        let word = self.search(index, self.allowance, context, runner);
        let word =
            word.map_err(|abort| if let Abort::Stopped = abort { Halt::Stopped } else { Halt::OutOfMemory })?;
        if let Some((family, word)) = self.family.as_ref().zip(word) {
            let (field, descendants) = (context.problem.field(), Vec::from_iter(family.descendants(&word)));
            let words = descendants.iter().map(Vec::as_slice);
            runner.lightest().offer_lightest(
                words,
                |word| field.weight(word),
                None,
                &mut Poller::unlinked(),
            )?;
        }
        runner.poller().poll()
    }
}

impl<'a> Method<'a> for Parents {
    fn bound(&self) -> usize {
        self.searches
            .iter()
            .enumerate()
            .map(|(index, search)| self.bound_from(index, search.bound))
            .min()
            .unwrap_or(0)
    }

    fn spent(&self) -> Work {
        self.spent
    }

    fn forecast(
        &mut self,
        context: &mut Context<'a>,
        _: Option<Rival>,
        runner: &mut Runner,
    ) -> Flow<Option<Forecast>> {
        if self.is_out_of_memory {
            return Ok(None);
        } else if self.family.is_none() {
            let is_hopeful = self.failed_layouts < LAYOUTS && context.group.orbits.longest() < LONG_ORBIT;
            let work = self.layout_work(context) + context.problem.generator_cost().unwrap_or(0.0);
            return Ok(is_hopeful.then(|| Forecast::of_attempt(work, SHARE, true)));
        }
        let limit = context.limit(runner);
        self.lower_ceilings(limit);
        let Some(index) = self.next_search() else { return Ok(None) };
        let Some([rest, next]) = self.searches[index].forecast else {
            self.allowance = FIRST_ALLOWANCE;
            return Ok(Some(Forecast::of_attempt(FIRST_ALLOWANCE, SHARE_OF_FIRST_STEPS, false)));
        };
        // Each stretch of work starts by planning afresh, so the stretches grow.
        self.allowance = (STRETCH_RATIO * self.spent).max(next).max(FIRST_ALLOWANCE);
        let total: Work = self.open_searches().filter_map(|(_, search)| Some(search.forecast?[0])).sum();
        let can_finish =
            |(index, search): (usize, &RelativeSearch)| self.bound_from(index, search.record.ceiling) > limit;
        Ok(Some(Forecast {
            total: self.searches.iter().enumerate().all(can_finish).then_some(total),
            // The other processes do not share this work.
            handicap: runner.monitor.processes() as f64,
            ..Forecast::of_attempt(self.allowance.min(rest), SHARE_OF_KNOWN_PARENT, false)
        }))
    }

    fn next_step(&mut self, _: &Context<'a>, _: Work, runner: &mut Runner) -> Flow<Option<Step>> {
        Ok(Some(Step { units: 0, cost: 0.0, level: runner.monitor.status.level }))
    }

    fn run_step(&mut self, _: Step, context: &mut Context<'a>, runner: &mut Runner) -> Flow {
        let spent_before = self.spent;
        let flow = self.go_on(context, runner);
        runner.monitor.status.spent += self.spent - spent_before;
        // Another method may need less memory.
        self.is_out_of_memory = flow == Err(Halt::OutOfMemory);
        if self.is_out_of_memory { Ok(()) } else { flow }
    }

    fn argument(&self, _: &Context<'a>) -> Arc<dyn Argument> {
        let Some(family) = &self.family else { return Arc::new(ParentArgument(String::new())) };
        let mut sentence =
            format!("it is {}; that code has d >= {}", family.description(), self.searches[0].bound);
        if !family.tail.is_empty() {
            sentence += &format!(", and the tail d >= {}", self.tail.0);
        }
        if let Some(subcode) = self.searches.get(1) {
            sentence += &format!("; its words with a zero tail have d >= {}", subcode.bound);
        }
        Arc::new(ParentArgument(sentence))
    }

    fn proof_step(&mut self, _: &mut Context<'a>, _: &mut Poller) -> Flow<ProofStep> {
        let steps = Vec::from_iter(self.searches.iter().map(|search| &search.proof));
        self.family.as_ref().expect("the bound rests on a parent").proof_step(&steps, &self.tail)
    }

    fn save(&self) -> Option<Vec<u8>> {
        let records = self.searches.iter().map(|search| search.record.clone()).collect();
        self.family.is_some().then(|| Saved { layout: self.failed_layouts, records }.to_bytes())
    }

    fn lacks_witness(&self) -> bool {
        self.family.is_some() && self.next_search().is_none()
    }
}

#[derive(Debug)]
struct ParentArgument(String);

impl Argument for ParentArgument {
    fn summarise(&self, proof: &mut Proof) {
        proof.theorem = Some(self.0.clone());
    }
}
