//! The sparse trellis as a method. It takes its order from the search that the trellis with full tables has begun, and rules
//! out one or two weights at a time, block by block.

use std::sync::Arc;

use super::exchanges::{Pair, barred_pairs};
use super::join::{Class, Join};
use super::plan::{Plan, Split};
use super::table::{LABEL_BITS, Table};
use crate::Algorithm;
use crate::certificate::ProofStep;
use crate::error::Abort;
use crate::method::interface::{Context, Forecast, Method, Registration, Rival, Started, damaged};
use crate::polling::{Flow, Halt, Poller};
use crate::proof::{Argument, Proof};
use crate::run::{Hit, Runner, Sink, Step};
use crate::stored::{Stored, stored_by_fields};
use crate::structure::{OrderSearch, is_permutation};
use crate::tuning::Work;
use crate::tuning::trellis::sparse::*;
use crate::tuning::trellis::{LEAST_PLANNING, LONGEST_PLANNING, SHARE, SHORTEST};

pub(in crate::method) const REGISTRATION: Registration = Registration {
    name: "sparse trellis",
    tag: 12,
    is_allowed: |options| options.algorithm == Algorithm::Trellis || options.allows_any_method(),
    is_decisive: false,
    meets_words: true,
    start,
    read_job: None,
};

#[derive(Default)]
struct SparseTrellis {
    plan: Option<Plan>,
    /// It is made for the first plan.
    barred_pairs: Option<Vec<Pair>>,
    /// The states of the last order of the shared search that was tried, if one was.
    tried_states: Option<f64>,
    bound: usize,
    open: Option<OpenSplit>,
    table: Table,
    /// The second parts of the last block of the open split.
    parts_of_block: Option<f64>,
    /// The work of the next step, if it is to look for a better order.
    planning: Option<Work>,
    planning_work: Work,
    work: Work,
    is_out_of_memory: bool,
}

/// No lightest word up to the weight of the split has a first part that ends before the `position`.
#[derive(Clone, Copy)]
struct OpenSplit {
    split: Split,
    position: usize,
}

struct Saved {
    order: Vec<usize>,
    bound: usize,
    open: Option<OpenSplit>,
}

stored_by_fields! {
    OpenSplit { split, position }
    Saved { order, bound, open }
}

fn start<'a>(context: &mut Context<'a>, saved: Option<&[u8]>, runner: &mut Runner) -> Started<'a> {
    let (problem, is_forced) = (context.problem, context.options.algorithm == Algorithm::Trellis);
    let observables = problem.observables.as_ref().map_or(0, |observables| observables.rows.rows);
    let fits_labels = observables < LABEL_BITS && problem.length() < 1 << (LABEL_BITS - 1);
    let is_worthwhile = saved.is_some() || is_forced || problem.length() >= SHORTEST;
    if !(context.count.is_none() && problem.is_binary() && fits_labels && is_worthwhile) {
        return Ok(None);
    }
    let mut method = SparseTrellis { bound: 1, ..SparseTrellis::default() };
    if let Some(bytes) = saved {
        method.resume(bytes, context, runner)?;
    } else if is_forced {
        method.improve_plan(0.0, context, runner)?;
    }
    Ok(Some(Box::new(method)))
}

impl SparseTrellis {
    fn resume(&mut self, bytes: &[u8], context: &Context, runner: &mut Runner) -> Result<(), Abort> {
        let n = context.problem.length();
        let fits = |saved: &Saved| {
            let fits_split = |OpenSplit { split, position }: OpenSplit| {
                (saved.bound..=n.min(saved.bound + 1)).contains(&split.weight)
                    && (1..=saved.bound.min(HEAVIEST_PART)).contains(&split.first_weight)
                    && split.weight - split.first_weight <= HEAVIEST_PART
                    && position < n
            };
            is_permutation(&saved.order, n)
                && (1..=n + 1).contains(&saved.bound)
                && saved.open.is_none_or(fits_split)
        };
        let refusal = || damaged("its sparse trellis does not fit the code");
        let saved = Saved::from_bytes(bytes).filter(fits).ok_or_else(refusal)?;
        self.plan = Some(self.plan_for(&saved.order, n, context, &mut runner.poller())?.ok_or_else(refusal)?);
        (self.bound, self.open) = (saved.bound, saved.open);
        Ok(())
    }

    fn plan_for(
        &mut self,
        order: &[usize],
        limit: usize,
        context: &Context,
        poller: &mut Poller,
    ) -> Flow<Option<Plan>> {
        let problem = context.problem;
        if self.barred_pairs.is_none()
            && let Some((checks, observables)) = problem.known_checks().zip(problem.observables.as_ref())
            && checks.trivial.iter().any(|word| word.len() <= 4)
        {
            self.barred_pairs = Some(barred_pairs(&checks.rows, observables, poller)?);
        }
        let barred = self.barred_pairs.as_deref().unwrap_or(&[]);
        Plan::new(problem, order, barred, (limit, context.resources.memory), poller)
    }

    /// The states of an order that the shared search has found, if it is clearly better than the last one that was tried.
    fn new_states(&self, context: &Context) -> Option<f64> {
        let states = context.order_search.as_ref()?.least_states()?;
        let most = self.tried_states.map_or(2f64.powi(GREATEST_WIDTH as i32), |tried| tried / BETTER_ORDER);
        (states < most).then_some(states)
    }

    /// Looks for a better order for this much `work`, and keeps its plan if that is cheaper.
    fn improve_plan(&mut self, work: Work, context: &mut Context, runner: &mut Runner) -> Flow {
        let (limit, n) = (context.limit(runner), context.problem.length());
        let poller = &mut runner.poller();
        while let Some(search) = context.order_search.as_mut().filter(|_| (poller.work() as Work) < work) {
            search.attempt(poller)?;
        }
        let mut orders = Vec::from_iter((self.planning_work == 0.0).then(|| Vec::from_iter(0..n)));
        if let Some(states) = self.new_states(context) {
            self.tried_states = Some(states);
            orders.extend(
                context.order_search.as_deref().and_then(OrderSearch::best_order).map(<[usize]>::to_vec),
            );
        }
        for order in orders {
            let total = |plan: &Plan| plan.total(self.bound, limit);
            let least = self.plan.as_ref().map(total);
            let plan = self.plan_for(&order, limit, context, poller)?;
            if plan
                .as_ref()
                .is_some_and(|plan| least.is_none_or(|least| plan.total(self.bound, limit) < least))
            {
                self.plan = plan;
            }
        }
        self.planning_work += 1.0 + poller.work() as Work;
        Ok(())
    }

    /// The split that is open, or the next one.
    fn next(&self, plan: &Plan, limit: usize) -> OpenSplit {
        let open = self.open.filter(|open| open.split.weight <= limit);
        open.unwrap_or_else(|| OpenSplit { split: plan.next_split(self.bound, limit), position: 0 })
    }

    /// Joins the parts of the next block.
    fn join_block(&mut self, context: &Context, runner: &mut Runner) -> Flow {
        let (problem, plan) = (context.problem, self.plan.as_ref().expect("there was a forecast"));
        let OpenSplit { split, position } = self.next(plan, context.limit(runner).max(self.bound));
        if split.weight - split.first_weight > HEAVIEST_PART {
            return Err(Halt::OutOfMemory);
        }
        let block = position..problem.length().min(position + plan.block_length(split));
        let cost = plan.cost(split) * block.len() as f64 / problem.length() as f64;
        let directions =
            [split.is_reversed, !split.is_reversed].map(|side| &plan.directions[usize::from(side)]);
        let second_weights = self.bound - split.first_weight..=split.weight - split.first_weight;
        let join = Join::new(problem, directions, (split.first_weight, second_weights), block.clone());
        let known = self.parts_of_block.filter(|_| position > 0).unwrap_or(0.0);
        let mut parts = plan.parts_of_block(split).max(known).max(1.0);
        'with_room: loop {
            let classes = (parts / plan.room).ceil() as usize;
            if classes > Class::MOST {
                return Err(Halt::OutOfMemory);
            }
            let mut added = 0;
            for class in (0..classes).map(|index| Class { index, classes }) {
                self.table.reset((parts / classes as f64 / LOAD) as usize)?;
                let Some(of_class) = join.fill(&self.table, class, cost, runner)? else {
                    parts *= 2.0;
                    continue 'with_room;
                };
                added += of_class;
                if let Some(word) = join.look_up(&self.table, class, cost, runner)? {
                    // The limit falls below the weight of the split, so the next step takes another.
                    let hit = Hit { word: &word, weight: problem.field().weight(&word), is_first: true };
                    return runner.lightest().accept(hit, &mut runner.poller());
                }
            }
            self.parts_of_block = Some(added as f64);
            break;
        }
        self.work += cost;
        runner.monitor.status.spent += cost;
        self.open = Some(OpenSplit { split, position: block.end }).filter(|_| block.end < problem.length());
        if self.open.is_none() {
            (self.bound, self.table) = (split.weight + 1, Table::default());
        }
        Ok(())
    }
}

impl<'a> Method<'a> for SparseTrellis {
    fn bound(&self) -> usize {
        self.bound
    }

    fn spent(&self) -> Work {
        self.planning_work + self.work
    }

    fn forecast(
        &mut self,
        context: &mut Context<'a>,
        rival: Option<Rival>,
        runner: &mut Runner,
    ) -> Flow<Option<Forecast>> {
        let (n, limit) = (context.problem.length() as f64, context.limit(runner));
        if self.is_out_of_memory || self.bound > limit {
            return Ok(None);
        }
        let own = self.plan.as_ref().map(|plan| {
            let OpenSplit { split, position } = self.next(plan, limit);
            let rest = plan.cost(split) * (1.0 - position as f64 / n);
            let next = rest.min(plan.cost(split) * plan.block_length(split) as f64 / n);
            Forecast {
                total: Some(rest + plan.total(split.weight + 1, limit)),
                ..Forecast::of_one_step(next)
            }
        });
        let total =
            own.and_then(|own| own.total).filter(|&total| rival.is_none_or(|rival| total < rival.total));
        self.planning = None;
        if let Some((own, total)) = own.zip(total) {
            let work = self.planning_work.max(LEAST_PLANNING);
            let may_plan = self.open.is_none() && context.order_search.is_some();
            let is_worthwhile = self.planning_work + work < (PLANNING_SHARE * total).min(LONGEST_PLANNING);
            self.planning = (may_plan && is_worthwhile).then_some(work);
            return Ok(Some(Forecast { next: self.planning.unwrap_or(own.next), ..own }));
        }
        // The leader may need the memory.
        self.table = Table::default();
        if self.open.is_some() || self.new_states(context).is_none() {
            return Ok(own);
        }
        self.planning = Some(0.0);
        Ok(Some(Forecast::of_attempt(PLANNING_PER_COLUMN * n, SHARE, true)))
    }

    fn next_step(&mut self, _: &Context<'a>, _: Work, runner: &mut Runner) -> Flow<Option<Step>> {
        Ok(Some(Step { units: 0, cost: 0.0, level: runner.monitor.status.level }))
    }

    fn run_step(&mut self, _: Step, context: &mut Context<'a>, runner: &mut Runner) -> Flow {
        let flow = match self.planning {
            Some(work) => self.improve_plan(work, context, runner),
            None => self.join_block(context, runner),
        };
        // Another method may need less memory.
        if flow == Err(Halt::OutOfMemory) && context.options.allows_any_method() {
            (self.is_out_of_memory, self.table) = (true, Table::default());
            return Ok(());
        }
        flow
    }

    fn argument(&self, _: &Context<'a>) -> Arc<dyn Argument> {
        Arc::new(SparseTrellisArgument { width: self.plan.as_ref().map_or(0, |plan| plan.width) })
    }

    fn proof_step(&mut self, _: &mut Context<'a>, _: &mut Poller) -> Flow<ProofStep> {
        let (plan, weight) = (self.plan.as_ref().expect("a plan has proved the bound"), self.bound - 1);
        let split = plan.next_split(weight, weight);
        Ok(ProofStep::new("sparse-trellis")
            .described("a join of the light beginnings and ends of words in a trellis")
            .with("order", &plan.directions[usize::from(split.is_reversed)].columns)
            .with("first_weight", split.first_weight))
    }

    fn held_bytes(&self) -> usize {
        self.table.bytes()
    }

    fn save(&self) -> Option<Vec<u8>> {
        Some(
            Saved { order: self.plan.as_ref()?.order().to_vec(), bound: self.bound, open: self.open }
                .to_bytes(),
        )
    }
}

#[derive(Debug)]
struct SparseTrellisArgument {
    width: usize,
}

impl Argument for SparseTrellisArgument {
    fn summarise(&self, proof: &mut Proof) {
        proof.theorem = Some(format!(
            "the light beginnings and ends of words were joined in a trellis, whose cuts are crossed by at most {} checks",
            self.width
        ));
    }
}
