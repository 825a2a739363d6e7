//! The way from the caller's input to the parts that the scheduler takes, with the checkpoint that goes with them.

use crate::checkpoint::{Checkpoint, Record, SavedQuestion};
use crate::code::{Kind, Rows};
use crate::error::Abort;
use crate::method::Count;
use crate::options::Options;
use crate::problem::{Form, Group, Input, Problem, WholeProblem};
use crate::reduction::{Split, Summand, part_of, undivided};
use crate::run::{Counted, Lighter, Runner, SavedState, Slot};
use crate::scheduler::Scheduler;
use crate::structure::{Automorphism, is_permutation};
use crate::{Error, ErrorKind};

/// A whole problem, ready to be split.
pub(super) struct Opened<'a> {
    pub whole: &'a WholeProblem,
    pub options: &'a Options,
    /// The caller's, checked.
    automorphisms: Vec<Automorphism>,
    /// The split for the search of a lightest word.
    pub split: Split,
}

impl<'a> Opened<'a> {
    /// Lowers the input, unless that is done, and resumes from the checkpoint if the `question` can have one. The problem
    /// is left in `lowered` as soon as there is one.
    pub fn new(
        input: Input,
        lowered: &'a mut Option<WholeProblem>,
        question: Option<SavedQuestion>,
        options: &'a Options,
        runner: &mut Runner,
    ) -> Result<Opened<'a>, Abort> {
        let checkpoint = question.map(|question| Checkpoint::open(question, options)).transpose()?;
        if let (Rows::Dense(matrix), false, Kind::Linear, None) =
            (&input.code.rows, input.code.by_checks, input.code.kind, input.left_out)
        {
            // The rows as they were given are often lighter than those of the echelon form.
            runner.lightest().offer_lightest(
                matrix.iter(),
                |row| matrix.field.weight(row),
                None,
                &mut runner.poller(),
            )?;
        }
        let mere_upper_bound = runner.lightest().goal.target.is_some();
        let poller = &mut runner.poller();
        let whole = match lowered {
            Some(whole) => whole,
            None => lowered.insert(input.lower(
                input.preferred_form(options, mere_upper_bound, poller)?,
                options,
                poller,
            )?),
        };
        let other_form = if whole.generators.is_some() { Form::Checks } else { Form::Generators };
        if let Some(checkpoint) = checkpoint.as_ref().filter(|_| input.has_form(other_form))
            && checkpoint.may_be_of_another_form(whole, poller)?
        {
            match input.lower(other_form, options, poller) {
                Ok(other) => *whole = other,
                // No checkpoint was made of a form that is past the limits.
                Err(Abort::Failed(_)) => {}
                Err(stopped) => return Err(stopped),
            }
        }
        let mut opened = Opened {
            whole,
            options,
            automorphisms: given_automorphisms(whole, options, runner)?,
            split: Split::SomeLightest,
        };
        let form = if whole.generators.is_some() {
            "its generator matrix"
        } else if whole.faults.is_some() {
            "its faults, of which each summand keeps those that bear on some observables"
        } else {
            "its checks, with no dense row reduction"
        };
        runner.explain(|| format!("the code is held by {form}"));
        if let Some(checkpoint) = checkpoint {
            if checkpoint.stored().is_some_and(|record| record.has_sector_parts) {
                opened.split = Split::SomeLightestInSectors;
            }
            checkpoint.attach(whole, |record, runner| opened.check(record, runner), runner)?;
        }
        Ok(opened)
    }

    /// Sets up every saved search once, so that a damaged checkpoint is refused before it is written again.
    fn check(&self, record: &Record, runner: &mut Runner) -> Result<(), Abort> {
        let counts = record.count.map(|words| {
            (self.split_for_count(words, false), Some(Count { words, listing: None }), &record.counted_parts)
        });
        for (split, count, saved) in [(self.split, None, &record.parts)].into_iter().chain(counts) {
            if saved.is_empty() {
                continue;
            }
            let summands = self.summands(split, runner)?;
            if saved.len() > summands.len()
                || count.is_some_and(|count| count.words.limit > self.whole.length)
            {
                return Err(Error::new(ErrorKind::Checkpoint, "its plan does not fit the code").into());
            }
            for (summand, states) in summands.iter().zip(saved).filter(|(_, states)| !states.is_empty()) {
                runner.poller().poll()?;
                if let Some(part) = self.part(summand, runner)? {
                    self.scheduler_from(&part, count, states, runner)?;
                }
            }
        }
        Ok(())
    }

    pub fn split_for_count(&self, words: Counted, is_listed: bool) -> Split {
        match words.lighter {
            Lighter::Counted => Split::All,
            _ if self.whole.faults.is_some() && !is_listed => Split::FaultSets,
            _ => Split::AllLightest,
        }
    }

    pub fn summands(&self, split: Split, runner: &mut Runner) -> Result<Vec<Summand>, Abort> {
        // The paper's enumerators are baselines, and use no structure.
        if self.options.algorithm.is_from_paper() {
            return Ok(Vec::from_iter((self.whole.dimension > 0).then(Summand::default)));
        }
        Ok(Summand::all_of(self.whole, split, &mut runner.poller())?)
    }

    /// `None` if the summand has no word that counts.
    pub fn part(&self, summand: &Summand, runner: &mut Runner) -> Result<Option<Problem>, Abort> {
        if self.options.algorithm.is_from_paper() {
            return Ok(Some(undivided(self.whole)));
        }
        part_of(self.whole, summand, &mut runner.poller())
    }

    /// The scheduler for the part with this `index`. It goes on from what the journal has for it.
    pub fn scheduler<'p, 'r: 'p>(
        &'p self,
        part: &'p Problem,
        index: usize,
        count: Option<Count<'p>>,
        runner: &mut Runner<'r>,
    ) -> Result<Scheduler<'p>, Abort> {
        let slot = Slot { part: index, count: count.map(|count| count.words) };
        let saved =
            runner.monitor.journal.as_ref().map_or_else(Vec::new, |journal| journal.states(slot).to_vec());
        runner.explain(|| describe(part, index, count));
        let mut scheduler = self.scheduler_from(part, count, &saved, runner)?;
        scheduler.place.index = index;
        Ok(scheduler)
    }

    fn scheduler_from<'p, 'r: 'p>(
        &'p self,
        part: &'p Problem,
        count: Option<Count<'p>>,
        saved: &[SavedState],
        runner: &mut Runner<'r>,
    ) -> Result<Scheduler<'p>, Abort> {
        let group = if self.options.no_symmetry {
            Group::trivial(part.length())
        } else {
            Group::of(part, &self.automorphisms, &mut runner.poller())?
        };
        Scheduler::new(part, group, count, saved, self.options, runner)
    }
}

fn describe(part: &Problem, index: usize, count: Option<Count>) -> String {
    let mut text = format!(
        "summand {}: length {}, dimension {}, over GF({})",
        index + 1,
        part.length(),
        part.dimension,
        part.field().q
    );
    if part.symbols().is_paired() {
        text += ", on pairs of columns";
    }
    if let Some(observables) = &part.observables {
        text += &format!("; observables: {}", observables.rows.rows);
    }
    if let Some(timeline) = &part.timeline {
        let (rounds, summed) = (timeline.rounds.count, timeline.rounds.summed_faults);
        text += &format!("; {rounds} rounds, whose sum has {summed} faults");
    }
    if part.divisibility.modulus > 1 {
        text += &format!("; weights in {:?} mod {}", part.divisibility.residues, part.divisibility.modulus);
    }
    if let Some(count) = count {
        text += &format!("; counted up to weight {}", count.words.limit);
    }
    text
}

/// Checks the caller's permutations against the code. They move both columns of a qudit.
fn given_automorphisms(
    whole: &WholeProblem,
    options: &Options,
    runner: &mut Runner,
) -> Result<Vec<Automorphism>, Abort> {
    let (given, n) = (&options.automorphisms, whole.length);
    if let Some(index) = given.iter().position(|images| !is_permutation(images, n)) {
        return Err(Error::invalid(format!(
            "permutation {} is not a permutation of the {n} coordinates",
            index + 1
        ))
        .into());
    }
    let verified = whole.leading_automorphisms(given, &mut runner.poller())?;
    if verified.len() < given.len() {
        let also = if whole.has_trivial_words() { ", with the words that do not count" } else { "" };
        let message = format!("permutation {} does not map the code to itself{also}", verified.len() + 1);
        return Err(Error::new(ErrorKind::NotAnAutomorphism, message).into());
    }
    Ok(verified)
}
