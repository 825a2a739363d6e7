//! Raises the lower bound of one target until it passes the limit, by whatever method is chosen.

use std::ops::Range;

use super::choice::Choice;
use super::windows::{self, Windows};
use super::{Method, Target, paper};
use crate::Proof;
use crate::code::Basis;
use crate::error::Abort;
use crate::options::Options;
use crate::pulse::{Flow, Halt};
use crate::run::{Hit, Resources, Runner, SavedState, Sink};
use crate::structure::{Group, Part};

/// Where a target stands among the parts of a code.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    /// Its number in a checkpoint.
    pub index: usize,
    /// The least bound of the other parts.
    pub others: usize,
}

impl Place {
    pub const ALONE: Place = Place { index: 0, others: usize::MAX };
}

/// A saved state that fits its part.
#[derive(Default)]
pub(crate) struct Resumed {
    windows: windows::State,
    finished: Vec<Range<u64>>,
}

impl Resumed {
    pub fn new(saved: &SavedState, part: &Part) -> Option<Resumed> {
        let windows = windows::State::restore(&saved.bytes, part.symbols().width())?;
        let units = windows.open_units(Target::of(part))?;
        let ends = saved.finished.iter().flat_map(|range| [range.start, range.end]);
        ends.chain([units]).is_sorted().then(|| Resumed { windows, finished: saved.finished.clone() })
    }

    /// The step that `saved` leaves open, as text.
    pub fn describe_open_step(saved: &SavedState) -> Option<String> {
        let open = windows::State::restore(&saved.bytes, 1)?.task?;
        Some(format!("window {}: {:?}", open.window, open.task))
    }
}

#[expect(clippy::large_enum_variant, reason = "the large one is the usual one")]
enum Lineup<'a> {
    Chosen(Choice<'a>),
    /// The caller named one of the paper's enumerators.
    Named(Box<dyn Method + 'a>),
}

pub(crate) struct Prover<'a> {
    target: Target<'a>,
    lineup: Lineup<'a>,
    pub place: Place,
    /// The finished units of the step that is open.
    finished: Vec<Range<u64>>,
}

impl<'a> Prover<'a> {
    pub fn new(
        target: Target<'a>,
        group: Group<'a>,
        resumed: Resumed,
        place: Place,
        options: &Options,
        resources: &'a Resources,
    ) -> Prover<'a> {
        let windows = Windows::new(target, group, resumed.windows, options, resources);
        let lineup = Lineup::Chosen(Choice::new(target, windows, options));
        Prover { target, lineup, place, finished: resumed.finished }
    }

    /// For the paper's enumerators, which take a code whole and use none of its structure.
    pub fn by_paper(code: &'a Basis, options: &Options, runner: &mut Runner) -> Result<Prover<'a>, Abort> {
        let target = Target::plain(code);
        let lineup = Lineup::Named(paper::method(code, options, runner)?);
        Ok(Prover { target, lineup, place: Place::ALONE, finished: Vec::new() })
    }

    fn leading_method(&self) -> &dyn Method {
        match &self.lineup {
            Lineup::Chosen(choice) => choice.leader(),
            Lineup::Named(method) => method.as_ref(),
        }
    }

    /// The least weight of a word within the limit that was not seen.
    pub fn bound(&self) -> usize {
        self.target.divisibility.round_up(self.leading_method().bound())
    }

    pub fn proof(&self) -> Proof {
        Proof { bound: self.bound(), ..self.leading_method().explain() }
    }

    pub fn prove(&mut self, runner: &mut Runner) -> Flow {
        self.drive(runner, |prover, runner| prover.advance(runner).map(|()| true))
    }

    /// Works until the bound is past `level`, or the target is proved.
    pub fn prove_past(&mut self, level: usize, runner: &mut Runner) -> Flow {
        self.drive(runner, |prover, runner| prover.advance(runner).map(|()| prover.bound() <= level))
    }

    /// Probes for a while, and returns the cost of the proof.
    pub fn estimate(&mut self, runner: &mut Runner) -> Flow<f64> {
        let mut cost = None;
        self.drive(runner, |prover, runner| {
            cost = prover.choice().estimate(runner)?;
            Ok(cost.is_none())
        })?;
        Ok(cost.unwrap_or(0.0))
    }

    /// Searches this many random windows, and nothing else.
    pub fn probe_only(&mut self, rounds: u64, runner: &mut Runner) -> Flow {
        self.drive(runner, |prover, runner| prover.choice().windows.probe_towards(rounds, runner))
    }

    fn choice(&mut self) -> &mut Choice<'a> {
        let Lineup::Chosen(choice) = &mut self.lineup else { unreachable!("the enumerators only prove") };
        choice
    }

    /// Repeats `work` until it returns false, the target is proved, or the whole search must end.
    fn drive(
        &mut self,
        runner: &mut Runner,
        mut work: impl FnMut(&mut Self, &mut Runner) -> Flow<bool>,
    ) -> Flow {
        let lightest = runner.lightest();
        let mut flow = self.offer_first_words(runner).map(|()| true);
        loop {
            let bound = self.bound();
            lightest.set_floor(bound);
            runner.monitor.status.lower = bound.min(self.place.others);
            if lightest.limit() < bound {
                return Ok(());
            }
            if lightest.is_settled() {
                return Err(Halt::Stopped);
            }
            if !flow? {
                return Ok(());
            }
            flow = runner.pulse().poll().and_then(|()| work(self, runner));
        }
    }

    /// The rows, or the offset, are a first upper bound.
    fn offer_first_words(&self, runner: &mut Runner) -> Flow {
        let Target { code, offset, symbols, subcode, .. } = self.target;
        let lightest = runner.lightest();
        let Some(mut word) = offset.map(<[u64]>::to_vec) else {
            let is_trivial = |row: &[u64]| subcode.is_some_and(|subcode| subcode.holds(row));
            let weigh =
                |row: &[u64]| if is_trivial(row) { 0 } else { symbols.weight(&code.matrix.field, row) };
            return lightest.offer_lightest(code.matrix.iter(), weigh, &mut runner.pulse());
        };
        code.reduce(&mut word, &mut runner.pulse())?;
        let hit = Hit { weight: code.matrix.field.weight(&word), word: &word, is_first: true };
        lightest.accept(hit, &mut runner.pulse())
    }

    /// Does one piece of work: a step of some method, or what prepares for one.
    fn advance(&mut self, runner: &mut Runner) -> Flow {
        let method = match &mut self.lineup {
            Lineup::Chosen(choice) => choice.next_method(runner)?,
            Lineup::Named(method) => Some(method.as_mut()),
        };
        let mut flow = Ok(());
        if let Some(method) = method {
            let step = method.next_step(runner)?;
            let saved = runner.monitor.saves_to_disk().then(|| method.save()).flatten();
            flow = runner.take_step(step, &self.finished, |runner| {
                if let (Some(journal), Some(bytes)) = (&mut runner.monitor.journal, saved) {
                    journal.record(self.place.index, SavedState { bytes, finished: Vec::new() }, true);
                }
                method.run_step(step, runner)
            });
            let is_left_open = flow.is_err() && runner.monitor.journal.is_some() && method.save().is_some();
            self.finished = if is_left_open { runner.ledger().finished() } else { Vec::new() };
        }
        if runner.monitor.saves_to_disk() {
            self.record(runner);
        }
        flow
    }

    /// Gives the journal, if there is one, the state between two steps.
    pub fn record(&self, runner: &mut Runner) {
        if let (Some(journal), Lineup::Chosen(choice)) = (&mut runner.monitor.journal, &self.lineup) {
            let state = SavedState { bytes: choice.save(), finished: self.finished.clone() };
            journal.record(self.place.index, state, false);
        }
    }
}
