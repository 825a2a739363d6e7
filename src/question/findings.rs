//! Hands the parts of a code to the methods, under one limit, and keeps what they prove.

use super::Given;
use super::parts::{Parts, Split};
use super::pieces::Pieces;
use super::route::Route;
use crate::checkpoint::Checkpoint;
use crate::code::{Basis, Kind, Rows, Space, Words};
use crate::error::Abort;
use crate::method::{Place, Prover, ProvingCount, Resumed, Target, count_while_proving};
use crate::options::Options;
use crate::pulse::Flow;
use crate::run::{Runner, Sink};
use crate::structure::{Group, Part, SparseSpace};
use crate::{Answer, BigUint, Proof};

#[derive(Clone, Copy)]
pub(crate) enum Aim {
    Distance,
    AtLeast(usize),
    UpperBound(u64),
    Estimate,
}

/// The words of a code, in the forms that have been made.
#[derive(Default)]
pub(super) struct Forms {
    by_checks: Option<SparseSpace>,
    by_generators: Option<Space>,
}

impl Forms {
    pub fn words(&self) -> Option<&dyn Words> {
        let by_checks = self.by_checks.as_ref().map(|space| space as &dyn Words);
        self.by_generators.as_ref().map_or(by_checks, |space| Some(space))
    }
}

/// What is proved so far, whether or not the work runs to its end.
pub(super) struct Findings {
    proofs: Vec<Proof>,
    /// Of the words within the runner's limit, none that is lighter was missed.
    lower: usize,
    /// The model's cost of the proof, for an estimate.
    pub cost: f64,
    /// The bound and the proofs of a search that was given up.
    earlier: (usize, Vec<Proof>),
}

impl Findings {
    pub fn new(lower: usize) -> Findings {
        Findings { proofs: Vec::new(), lower, cost: 0.0, earlier: (0, Vec::new()) }
    }

    /// Keeps what is proved, for the case that the next search stops short of it.
    pub fn start_afresh(&mut self, runner: &mut Runner) {
        runner.monitor.status.least_lower = self.lower;
        runner.monitor.status.remaining = None;
        runner.monitor.status.remaining_elsewhere = 0.0;
        self.earlier = (std::mem::replace(&mut self.lower, 1), std::mem::take(&mut self.proofs));
    }

    /// Leaves the code's `forms` with the caller, as they are made.
    pub fn search(
        &mut self,
        given: &mut Given,
        forms: &mut Forms,
        aim: Aim,
        options: &Options,
        runner: &mut Runner,
    ) -> Result<(), Abort> {
        let mut checkpoint = Checkpoint::open(options)?;
        match Route::of(given.code, options, &mut runner.pulse())? {
            Route::Generators => {}
            Route::ChecksFirst(_) if !checkpoint.is_new() => {}
            route => {
                let space = forms.by_checks.insert(SparseSpace::of(given.code, false, &mut runner.pulse())?);
                let pieces = Pieces::new(space, options, &mut runner.pulse())?;
                let Some(unused) = pieces.search(route, checkpoint, aim, self, runner)? else {
                    return Ok(());
                };
                checkpoint = unused;
            }
        }
        if let Rows::Dense(matrix) = &given.code.rows
            && !given.code.by_checks
            && given.code.kind == Kind::Linear
        {
            runner.lightest().offer_lightest(
                matrix.iter(),
                |row| matrix.field.weight(row),
                &mut runner.pulse(),
            )?;
        }
        let space = forms.by_generators.insert(given.space(runner)?);
        let mut parts = Parts::new(space, options, runner)?;
        if options.algorithm.is_from_paper() {
            return if space.basis.k() == 0 {
                Ok(())
            } else {
                self.search_by_paper(&space.basis, options, runner)
            };
        }
        parts.split(Split::SomeLightest, &mut runner.pulse())?;
        let resumed = checkpoint.attach(space, |saved, pulse| parts.resume(saved, pulse), runner)?;
        Ok(self.search_parts(&parts, resumed, aim, runner)?)
    }

    fn search_by_paper(&mut self, code: &Basis, options: &Options, runner: &mut Runner) -> Result<(), Abort> {
        let mut prover = Prover::by_paper(code, options, runner)?;
        let flow = prover.prove(runner);
        self.lower = prover.bound();
        self.proofs.push(prover.proof());
        Ok(flow?)
    }

    pub fn search_coset(&mut self, target: Target, options: &Options, runner: &mut Runner) -> Flow {
        let code = target.code;
        let group = Group::trivial(code.n());
        let mut prover =
            Prover::new(target, group, Resumed::default(), Place::ALONE, options, runner.resources);
        if code.k() == 0 {
            // The coset of the zero code is the word alone.
            self.lower = code.n();
            self.proofs.push(Proof { bound: code.n(), exhaustive: true, ..prover.proof() });
            return Ok(());
        }
        let flow = prover.prove(runner);
        self.lower = prover.bound();
        self.proofs.push(prover.proof());
        flow
    }

    /// Searches one summand after the other. The last two of a quantum code, which are the sectors of a CSS code,
    /// take turns, so that the bound on the whole rises from the start.
    pub fn search_parts(
        &mut self,
        parts: &Parts,
        resumed: Vec<Resumed>,
        aim: Aim,
        runner: &mut Runner,
    ) -> Flow {
        let count = parts.summands.len();
        let in_turns = if parts.whole.kind == Kind::Linear || count < 2 { 0 } else { 2 };
        let mut resumed = resumed.into_iter();
        let mut earlier = usize::MAX;
        for index in 0..count - in_turns {
            // All that is known of the later summands is that they have no word of weight 0.
            let place = Place { index, others: if index + 1 == count { earlier } else { 1 } };
            let part = Part::new(parts.whole, &parts.summands[index], &mut runner.pulse())?;
            let mut prover = prover_of(parts, &part, resumed.next(), place, runner)?;
            let flow = self.pursue(aim, &mut prover, runner);
            // No snapshot is taken of a search that ends.
            if flow.is_err() || index + 1 < count {
                prover.record(runner);
            }
            earlier = earlier.min(prover.bound());
            self.lower = earlier.min(place.others);
            self.proofs.push(prover.proof());
            flow?;
        }
        if in_turns == 0 {
            return Ok(());
        }
        self.search_last_two(parts, [resumed.next(), resumed.next()], earlier, aim, runner)
    }

    /// Finds the distance of a code with one summand, and counts its lightest words if that comes with it.
    pub fn search_counting(&mut self, parts: &Parts, runner: &mut Runner) -> Flow<Option<Vec<BigUint>>> {
        let part = Part::new(parts.whole, &parts.summands[0], &mut runner.pulse())?;
        let mut prover = prover_of(parts, &part, None, Place::ALONE, runner)?;
        let group = parts.group(&part, &mut runner.pulse())?;
        let (counts, proof) =
            match count_while_proving(&mut prover, Target::of(&part), group, parts.options, runner)? {
                Some(ProvingCount { counts, proof }) => (Some(counts), proof),
                None => (None, prover.proof()),
            };
        self.lower = proof.bound;
        self.proofs.push(proof);
        Ok(counts)
    }

    fn pursue(&mut self, aim: Aim, prover: &mut Prover, runner: &mut Runner) -> Flow {
        match aim {
            Aim::Distance | Aim::AtLeast(_) => prover.prove(runner),
            Aim::UpperBound(rounds) => prover.probe_only(rounds, runner),
            Aim::Estimate => prover.estimate(runner).map(|cost| self.cost += cost),
        }
    }

    /// `earlier` is the least bound of the summands before them.
    fn search_last_two(
        &mut self,
        parts: &Parts,
        [first_state, second_state]: [Option<Resumed>; 2],
        earlier: usize,
        aim: Aim,
        runner: &mut Runner,
    ) -> Flow {
        let index = parts.summands.len() - 2;
        let first = Part::new(parts.whole, &parts.summands[index], &mut runner.pulse())?;
        let second = Part::new(parts.whole, &parts.summands[index + 1], &mut runner.pulse())?;
        let mirror =
            if parts.options.no_symmetry { None } else { second.mirrors(&first, &mut runner.pulse())? };
        let mut provers = vec![prover_of(parts, &first, first_state, Place::ALONE, runner)?];
        if mirror.is_none() {
            provers.push(prover_of(parts, &second, second_state, Place::ALONE, runner)?);
        }
        self.search_in_turns(provers, mirror, index, earlier, aim, runner)
    }

    /// The last parts of a code, from this `index` on: two at most, or one and its `mirror`.
    pub fn search_in_turns(
        &mut self,
        provers: Vec<Prover>,
        mirror: Option<&str>,
        index: usize,
        earlier: usize,
        aim: Aim,
        runner: &mut Runner,
    ) -> Flow {
        let others = if provers.len() == 1 { earlier } else { 1 };
        let mut turns = Vec::new();
        for (index, mut prover) in (index..).zip(provers) {
            prover.place = Place { index, others };
            turns.push(Turn { prover, is_proved: false, forecast: 0.0 });
        }
        let flow = match aim {
            Aim::Distance | Aim::AtLeast(_) if turns.len() == 2 => {
                prove_in_turns(&mut turns, earlier, runner)
            }
            _ => turns.iter_mut().try_for_each(|turn| self.pursue(aim, &mut turn.prover, runner)),
        };
        self.lower = earlier;
        for Turn { prover, .. } in &turns {
            if flow.is_err() {
                prover.record(runner);
            }
            self.lower = self.lower.min(prover.bound());
            self.proofs.push(prover.proof());
        }
        if let Some(words) = mirror {
            let theorem = Some(format!("it has {words} as the summand before it"));
            self.proofs.push(Proof { theorem, details: None, ..turns[0].prover.proof() });
        }
        flow
    }

    /// `space` is the code's, unless the search stopped in the row reduction.
    pub fn conclude(mut self, space: Option<&dyn Words>, runner: &Runner) -> Answer {
        if self.earlier.0 > self.lower {
            (self.lower, self.proofs) = self.earlier;
        }
        let lightest = runner.lightest();
        let goal = lightest.goal;
        let dimension = space.map(Words::dimension);
        let upper = lightest.upper().unwrap_or(lightest.n());
        // An at-least question looked at no heavier words.
        let proved = self.lower.min(goal.at_least.unwrap_or(usize::MAX).max(1)).min(upper);
        let proved = if space.is_some_and(Words::is_empty) { upper } else { proved };
        let is_assumed = proved < upper && lightest.upper().is_some() && goal.assumed == Some(upper);
        let lower = if is_assumed { upper } else { proved };
        let is_answered = lower == upper || goal.at_least.is_some_and(|d| lower >= d || upper < d);
        Answer {
            dimension,
            lower,
            upper,
            word: lightest.witness(),
            stop: runner.monitor.stop.filter(|_| !is_answered),
            proofs: self.proofs,
            is_assumed,
            kernel: runner.resources.isa.kernel(),
            warning: None,
            snapshot: None,
        }
    }
}

fn prover_of<'a, 'r: 'a>(
    parts: &Parts<'a>,
    part: &'a Part,
    resumed: Option<Resumed>,
    place: Place,
    runner: &mut Runner<'r>,
) -> Flow<Prover<'a>> {
    let group = parts.group(part, &mut runner.pulse())?;
    Ok(Prover::new(
        Target::of(part),
        group,
        resumed.unwrap_or_default(),
        place,
        parts.options,
        runner.resources,
    ))
}

struct Turn<'a> {
    prover: Prover<'a>,
    is_proved: bool,
    /// The cost of its proof when its last turn ended.
    forecast: f64,
}

/// Of two parts, the one with the lower bound works until it has passed the other.
fn prove_in_turns(turns: &mut [Turn], earlier: usize, runner: &mut Runner) -> Flow {
    loop {
        let open = (0..2).filter(|&index| !turns[index].is_proved);
        let Some(index) = open.min_by_key(|&index| turns[index].prover.bound()) else { return Ok(()) };
        let other = &turns[1 - index];
        let other_bound = other.prover.bound();
        let is_other_proved = other.is_proved;
        runner.monitor.status.remaining_elsewhere = if is_other_proved { 0.0 } else { other.forecast };
        let Turn { prover, is_proved, forecast } = &mut turns[index];
        prover.place.others = earlier.min(other_bound);
        prover.prove_past(if is_other_proved { usize::MAX } else { other_bound }, runner)?;
        *forecast = runner.monitor.status.remaining.unwrap_or(0.0);
        *is_proved = prover.bound() > runner.lightest().limit();
    }
}
