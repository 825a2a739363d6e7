//! A method for codes whose columns lie in at most two checks, such as surface codes: the shortest cycle that counts.
//!
//! The checks are vertices, with one more that stands for the boundary, and the columns are edges. Codewords are then
//! flows, and some lightest word is a cycle.
//!
//! Invariant: every cycle that counts passes through a source.

use std::ops::Range;
use std::sync::Arc;

use crate::certificate::{Json, ProofStep, Row};
use crate::code::{Checks, Matrix, Sparse, Term};
use crate::memory;
use crate::method::interface::{Context, Forecast, Method, Registration, Rival, Started};
use crate::polling::{Flow, Poller};
use crate::problem::Problem;
use crate::proof::{Argument, Proof};
use crate::run::{Hit, Runner, Sink, Step, Units, Worker};
use crate::structure::Partition;
use crate::tuning::Work;

pub(super) const REGISTRATION: Registration = Registration {
    name: "cycles",
    tag: 5,
    is_allowed: |options| options.allows_clusters() && !options.forced.no_cycles,
    is_decisive: true,
    meets_words: true,
    start,
    read_job: None,
};

const NONE: u32 = u32::MAX;
/// The nanoseconds for one end of an edge.
const VISIT: usize = 4;

struct Cycles {
    edges: Vec<Edge>,
    /// The edges at each vertex.
    incident: Sparse,
    /// For each edge, what its unit flow adds to the observables.
    labels: Option<Matrix>,
    sources: Vec<u32>,
    /// For each vertex, its place among the sources.
    ranks: Vec<u32>,
    bound: usize,
}

#[derive(Clone, Copy)]
struct Edge {
    ends: [u32; 2],
    /// The entry of a unit flow from the first end to the second.
    value: u8,
}

/// A breadth-first tree.
#[derive(Default)]
struct Tree {
    /// The vertices that were reached, in order.
    queue: Vec<u32>,
    /// For each vertex: the edges from the source, and the last of them.
    depths: Vec<u32>,
    parents: Vec<u32>,
    /// For each vertex, the sum of the labels from the source.
    sums: Vec<u64>,
}

fn start<'a>(context: &mut Context<'a>, _: Option<&[u8]>, runner: &mut Runner) -> Started<'a> {
    let poller = &mut runner.poller();
    if context.count.is_some() || !context.problem.is_linear() {
        return Ok(None);
    }
    let Some(checks) = context.tanner_checks(poller)? else { return Ok(None) };
    Ok(Cycles::new(context.problem, checks, poller)?.map(|cycles| Box::new(cycles) as _))
}

impl Cycles {
    /// `None` unless the code is one of flows.
    fn new(problem: &Problem, checks: &Checks, poller: &mut Poller) -> Flow<Option<Cycles>> {
        let checks = &checks.rows;
        if checks.nonzeros() > 2 * checks.columns {
            return Ok(None);
        }
        memory::ensure_for_length(checks.columns + checks.rows(), 0)?;
        let Some(edges) = edges_of(checks, poller)? else { return Ok(None) };
        let mut ends = Sparse::empty(&checks.field, checks.rows() + 1);
        for &Edge { ends: [from, to], .. } in &edges {
            let distinct = [from].into_iter().chain((to != from).then_some(to));
            ends.push(distinct.map(|column| Term { column, value: 1 }))?;
        }
        let mut labels = problem
            .observables
            .as_ref()
            .map(|observables| observables.rows.transposed(poller))
            .transpose()?;
        if let Some(labels) = &mut labels {
            edges
                .iter()
                .enumerate()
                .for_each(|(index, edge)| checks.field.scale(labels.row_mut(index), edge.value));
        }
        let incident = ends.transposed(poller)?;
        let ranks = vec![NONE; incident.rows()];
        let mut cycles = Cycles { edges, incident, labels, sources: Vec::new(), ranks, bound: 1 };
        cycles.choose_sources();
        Ok(Some(cycles))
    }

    /// Every cycle has an edge outside a spanning forest, and one that counts has an edge with a label.
    fn choose_sources(&mut self) {
        let mut forest = Partition::singletons(self.ranks.len());
        for (index, &Edge { ends: [from, to], .. }) in self.edges.iter().enumerate() {
            let is_needed = match &self.labels {
                Some(labels) => labels.field.weight(labels.row(index)) > 0,
                None => !forest.merge(from as usize, to as usize),
            };
            // The second end may be the boundary, which serves many edges.
            if is_needed && self.ranks[from as usize] == NONE && self.ranks[to as usize] == NONE {
                self.ranks[to as usize] = self.sources.len() as u32;
                self.sources.push(to);
            }
        }
    }

    /// The most that the search from all sources takes.
    fn work(&self) -> Work {
        (self.sources.len() * self.edges.len() * VISIT) as Work
    }

    /// The other end of an edge, and the sign of a flow towards it.
    fn across(&self, edge: usize, vertex: u32) -> (u32, u8) {
        let [from, to] = self.edges[edge].ends;
        if from == vertex { (to, 1) } else { (from, self.incident.field.neg(1)) }
    }

    /// The flow from the source to `vertex`, across `edge`, and back to the source.
    fn closed_walk(&self, tree: &Tree, vertex: u32, edge: usize) -> Vec<u64> {
        let field = &self.incident.field;
        let mut word = vec![0; field.stride(self.edges.len())];
        let mut add = |edge: usize, sign: u8| {
            let sum = field.add(field.get(&word, edge), field.mul(sign, self.edges[edge].value));
            field.set(&mut word, edge, sum);
        };
        let (other, sign) = self.across(edge, vertex);
        add(edge, sign);
        for (mut end, direction) in [(other, 1), (vertex, field.neg(1))] {
            while tree.parents[end as usize] != NONE {
                let edge = tree.parents[end as usize] as usize;
                let (parent, sign) = self.across(edge, end);
                add(edge, field.mul(sign, direction));
                end = parent;
            }
        }
        word
    }
}

/// `None` if a column lies in three checks, or the checks cannot be scaled so that its two entries cancel.
fn edges_of(checks: &Sparse, poller: &mut Poller) -> Flow<Option<Vec<Edge>>> {
    let field = &checks.field;
    let columns = checks.transposed(poller)?;
    if columns.longest_row() > 2 {
        return Ok(None);
    }
    let mut scales = vec![0; checks.rows()];
    for first in 0..checks.rows() {
        let mut waiting = Vec::from_iter((scales[first] == 0).then_some(first));
        waiting.iter().for_each(|&check| scales[check] = 1);
        while let Some(check) = waiting.pop() {
            poller.add_work(10 * checks.row(check).len())?;
            for term in checks.row(check) {
                let Some(other) = columns.row(term.column()).iter().find(|other| other.column() != check)
                else {
                    continue;
                };
                let scale =
                    field.mul(field.neg(field.mul(scales[check], term.value)), field.inv(other.value));
                match std::mem::replace(&mut scales[other.column()], scale) {
                    0 => waiting.push(other.column()),
                    earlier if earlier != scale => return Ok(None),
                    _ => {}
                }
            }
        }
    }
    let boundary = checks.rows() as u32;
    let edge = |terms: &[Term]| Edge {
        ends: [0, 1].map(|end| terms.get(end).map_or(boundary, |term| term.column)),
        value: terms.first().map_or(1, |term| field.inv(field.mul(scales[term.column()], term.value))),
    };
    Ok(Some(columns.iter().map(edge).collect()))
}

/// A unit is the cycles through one source that pass no earlier one. Each is the sum of the closed walks that its edges
/// make with the tree. None of those is longer, and one of them counts.
impl Units for Cycles {
    fn count(&self) -> u64 {
        self.sources.len() as u64
    }

    fn prepare(&mut self, _: u64, _: f64, _: &mut Runner) -> Flow<Range<u64>> {
        Ok(0..self.count())
    }

    fn run(&self, unit: u64, sink: &dyn Sink, worker: &mut Worker) -> Flow {
        let field = &self.incident.field;
        let stride = self.labels.as_ref().map_or(0, |labels| labels.stride);
        let vertices = self.ranks.len();
        let tree = worker.scratch.buffers::<Tree>();
        if (tree.depths.len(), tree.sums.len()) != (vertices, vertices * stride) {
            let sums = memory::zeroed(vertices * stride)?;
            *tree =
                Tree { queue: Vec::new(), depths: vec![NONE; vertices], parents: vec![NONE; vertices], sums };
        }
        tree.queue.drain(..).for_each(|vertex| tree.depths[vertex as usize] = NONE);
        let source = self.sources[unit as usize];
        tree.queue.push(source);
        tree.depths[source as usize] = 0;
        tree.parents[source as usize] = NONE;
        let sum_at = |vertex: u32| vertex as usize * stride..(vertex as usize + 1) * stride;
        let mut sum = vec![0; stride];
        let mut next = 0;
        while let Some(&vertex) = tree.queue.get(next) {
            next += 1;
            let depth = tree.depths[vertex as usize];
            if 2 * depth as usize >= sink.limit() {
                break;
            }
            let edges = self.incident.row(vertex as usize);
            worker.poller.add_work((VISIT + stride) * edges.len())?;
            for edge in edges {
                let (other, sign) = self.across(edge.column(), vertex);
                if edge.column == tree.parents[vertex as usize]
                    || u64::from(self.ranks[other as usize]) < unit
                {
                    continue;
                }
                if let Some(labels) = &self.labels {
                    sum.copy_from_slice(&tree.sums[sum_at(vertex)]);
                    field.add_scaled(&mut sum, labels.row(edge.column()), sign);
                }
                let other_depth = tree.depths[other as usize];
                if other_depth == NONE {
                    tree.queue.push(other);
                    tree.depths[other as usize] = depth + 1;
                    tree.parents[other as usize] = edge.column;
                    tree.sums[sum_at(other)].copy_from_slice(&sum);
                } else if ((depth + other_depth) as usize) < sink.limit()
                    && (self.labels.is_none() || !sum.iter().eq(&tree.sums[sum_at(other)]))
                {
                    let word = self.closed_walk(tree, vertex, edge.column());
                    sink.accept(
                        Hit { weight: field.weight(&word), word: &word, is_first: true },
                        &mut worker.poller,
                    )?;
                }
            }
        }
        Ok(())
    }

    fn to_bytes(&self) -> Flow<Vec<u8>> {
        unreachable!("cycles are searched by one process")
    }
}

impl<'a> Method<'a> for Cycles {
    fn bound(&self) -> usize {
        self.bound
    }

    fn spent(&self) -> Work {
        if self.bound > 1 { self.work() } else { 0.0 }
    }

    fn forecast(&mut self, _: &mut Context<'a>, _: Option<Rival>, _: &mut Runner) -> Flow<Option<Forecast>> {
        Ok(Some(Forecast::of_one_step(self.work())))
    }

    fn next_step(&mut self, _: &Context<'a>, _: Work, _: &mut Runner) -> Flow<Option<Step>> {
        Ok(Some(Step { units: self.count(), cost: self.work(), level: 0 }))
    }

    fn run_step(&mut self, step: Step, _: &mut Context<'a>, runner: &mut Runner) -> Flow {
        runner.run_here(self, step.cost, runner.lightest())?;
        self.bound = runner.lightest().limit() + 1;
        Ok(())
    }

    fn argument(&self, _: &Context<'a>) -> Arc<dyn Argument> {
        Arc::new(CycleArgument { sources: self.sources.len(), vertices: self.ranks.len() })
    }

    fn proof_step(&mut self, _: &mut Context<'a>, _: &mut Poller) -> Flow<ProofStep> {
        let (field, boundary) = (&self.incident.field, self.ranks.len() - 1);
        let scaled_check = |vertex: usize| {
            let entry = |edge: &Term| {
                let sign = self.across(edge.column(), vertex as u32).1;
                Term { value: field.mul(sign, field.inv(self.edges[edge.column()].value)), ..*edge }
            };
            Row(self.incident.row(vertex).iter().map(entry).collect())
        };
        let checks = Json::of_rows((0..boundary).map(scaled_check), self.incident.nonzeros())?;
        let step = ProofStep::new("cycles").described("the shortest cycles of a graph");
        Ok(step.with("checks", checks).with("sources", &self.sources))
    }
}

#[derive(Debug)]
struct CycleArgument {
    sources: usize,
    vertices: usize,
}

impl Argument for CycleArgument {
    fn summarise(&self, proof: &mut Proof) {
        let CycleArgument { sources, vertices } = self;
        proof.theorem = Some(format!(
            "its columns are the edges of a graph, whose shortest cycles were searched from {sources} of {vertices} vertices"
        ));
    }
}
