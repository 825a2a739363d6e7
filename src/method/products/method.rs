//! The theorems on products as a method. It looks once for factors, and then gives them more and more work.

use std::sync::Arc;

use super::factors::{Factors, Rule};
use super::{grid, hypergraph};
use crate::certificate::ProofStep;
use crate::method::interface::{Context, Forecast, Method, Registration, Rival, Started};
use crate::polling::{Flow, Halt, Poller};
use crate::problem::Problem;
use crate::proof::{Argument, Proof};
use crate::run::{Hit, Runner, Sink, Step};
use crate::tuning::Work;
use crate::tuning::products::*;

pub(in crate::method) const REGISTRATION: Registration = Registration {
    name: "products",
    tag: 10,
    is_allowed: |options| options.allows_any_method() && !options.forced.no_theorems,
    is_decisive: false,
    meets_words: false,
    start,
    read_job: None,
};

#[derive(Default)]
struct Products {
    has_searched_graph: bool,
    has_searched_grids: bool,
    /// Those whose distances are not all known yet.
    open: Vec<Factors>,
    /// What each of their codes may take in the next step.
    allowance: Work,
    best: Option<ProductArgument>,
    /// The step for the best bound.
    proof: ProofStep,
    spent: Work,
}

#[derive(Clone, Debug)]
struct ProductArgument {
    rule: Rule,
    /// The length and the dimension of each factor, and a lower bound on its distance.
    factors: Vec<[usize; 3]>,
    bound: usize,
}

fn start<'a>(context: &mut Context<'a>, _: Option<&[u8]>, _: &mut Runner) -> Started<'a> {
    let applies =
        context.count.is_none() && context.problem.is_linear() && context.problem.length() >= SHORTEST;
    Ok(applies.then(|| Box::new(Products { allowance: FIRST_ALLOWANCE, ..Products::default() }) as _))
}

impl Products {
    /// The work of the look at the Tanner graph, if that is still to come.
    fn graph_work(&self, problem: &Problem) -> Option<Work> {
        let checks = problem
            .known_checks()
            .filter(|checks| hypergraph::has_sizes_of_product(checks) && !self.has_searched_graph);
        checks.map(|checks| PER_EDGE * checks.nonzeros() as f64)
    }

    /// The same for the grids.
    fn grid_work(&self, problem: &Problem) -> Option<Work> {
        let generators = problem.generator_cost().filter(|_| !self.has_searched_grids)?;
        let (n, stride) = (problem.length() as f64, problem.field().stride(problem.length()));
        let trivial_words = if problem.observables.is_some() { n * n * stride as f64 } else { 0.0 };
        Some(generators + trivial_words + n * (PER_GRID_COLUMN + PER_GRID_ENTRY * n))
    }

    fn go_on(&mut self, context: &Context, runner: &mut Runner) -> Flow {
        if self.open.is_empty() {
            return self.look_for_factors(context.problem, &mut runner.poller());
        }
        for factors in std::mem::take(&mut self.open) {
            if !self.bound_by(&factors, context, runner)? {
                self.open.push(factors);
            }
        }
        self.allowance *= ALLOWANCE_RATIO;
        Ok(())
    }

    fn look_for_factors(&mut self, problem: &Problem, poller: &mut Poller) -> Flow {
        if let Some((work, checks)) = self.graph_work(problem).zip(problem.known_checks()) {
            self.open.extend(hypergraph::factorisation(checks, poller)?);
            (self.has_searched_graph, self.spent) = (true, self.spent + work);
        } else if let Some(work) = self.grid_work(problem) {
            self.open = grid::factorisations(problem, problem.generators(poller)?, poller)?;
            (self.has_searched_grids, self.spent) = (true, self.spent + work.max(poller.work() as Work));
        }
        Ok(())
    }

    /// Returns whether the distances of all its codes are known.
    fn bound_by(&mut self, factors: &Factors, context: &Context, runner: &mut Runner) -> Flow<bool> {
        let mut results = Vec::new();
        for code in &factors.codes {
            results.push((context.search_factor)(code, self.allowance, context.options, runner)?);
        }
        self.spent += results.iter().map(|result| result.work).sum::<f64>();
        let bound = factors.rule.bound(&results);
        if bound > self.bound() {
            let sizes =
                factors.codes.iter().zip(&results).map(|(code, result)| [code.n(), code.k(), result.lower]);
            self.best = Some(ProductArgument { rule: factors.rule.clone(), factors: sizes.collect(), bound });
            self.proof = factors.rule.proof_step(&results);
        }
        if let (Rule::Tensor { .. }, [first, second]) = (&factors.rule, &results[..]) {
            let (problem, poller) = (context.problem, &mut runner.poller());
            let word = grid::tensor([&first.word, &second.word], problem.field());
            if problem.holds(&word, poller)? {
                let hit = Hit { word: &word, weight: problem.field().weight(&word), is_first: true };
                runner.lightest().accept(hit, &mut Poller::unlinked())?;
            }
        }
        Ok(results.iter().all(|result| result.is_exact))
    }
}

impl<'a> Method<'a> for Products {
    fn bound(&self) -> usize {
        self.best.as_ref().map_or(0, |best| best.bound)
    }

    fn spent(&self) -> Work {
        self.spent
    }

    fn forecast(
        &mut self,
        context: &mut Context<'a>,
        _: Option<Rival>,
        _: &mut Runner,
    ) -> Flow<Option<Forecast>> {
        let (next, share) = match self.open.iter().map(|factors| factors.codes.len()).sum::<usize>() {
            0 => (self.graph_work(context.problem).or_else(|| self.grid_work(context.problem)), SHARE),
            codes => (Some(codes as f64 * self.allowance), SHARE_OF_FACTORS),
        };
        let is_long_shot = self.open.is_empty() && self.graph_work(context.problem).is_none();
        Ok(next.map(|next| Forecast::of_attempt(next, share, is_long_shot)))
    }

    fn next_step(&mut self, _: &Context<'a>, _: Work, runner: &mut Runner) -> Flow<Option<Step>> {
        Ok(Some(Step { units: 0, cost: 0.0, level: runner.monitor.status.level }))
    }

    fn run_step(&mut self, _: Step, context: &mut Context<'a>, runner: &mut Runner) -> Flow {
        match self.go_on(context, runner) {
            // Another method may need less memory.
            Err(Halt::OutOfMemory) => {
                (self.has_searched_graph, self.has_searched_grids, self.open) = (true, true, Vec::new())
            }
            flow => flow?,
        }
        Ok(())
    }

    fn argument(&self, _: &Context<'a>) -> Arc<dyn Argument> {
        Arc::new(self.best.clone().unwrap_or(ProductArgument {
            rule: Rule::Tensor { row_length: 1 },
            factors: Vec::new(),
            bound: 0,
        }))
    }

    fn proof_step(&mut self, _: &mut Context<'a>, _: &mut Poller) -> Flow<ProofStep> {
        Ok(self.proof.clone())
    }

    fn lacks_witness(&self) -> bool {
        self.best.is_some()
    }
}

impl Argument for ProductArgument {
    fn summarise(&self, proof: &mut Proof) {
        let codes =
            Vec::from_iter(self.factors.iter().map(|[n, k, d]| format!("a [{n},{k}] code with d >= {d}")));
        proof.theorem = Some(match self.rule {
            Rule::Tensor { .. } => format!("it lies in the tensor product of {}", codes.join(" and ")),
            Rule::Subsystem { .. } => {
                format!("it is a subsystem product, whose words contract to those of {}", codes[0])
            }
            Rule::Hypergraph { .. } => {
                format!("it is a hypergraph product, whose words contract to those of {}", codes.join(" or "))
            }
        });
    }
}
