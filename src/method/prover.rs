//! Raises the lower bound of one target until it passes the limit, by whatever method is chosen.

use std::ops::Range;

use super::choice::Choice;
use super::sparse::SparseChoice;
use super::windows::{self, Windows};
use super::{GraphTarget, Method, Target, clusters, paper};
use crate::Proof;
use crate::code::Basis;
use crate::error::Abort;
use crate::options::Options;
use crate::pulse::{Flow, Halt};
use crate::run::{Hit, Resources, Runner, SavedState, Sink};
use crate::structure::{Divisibility, Group, Part, Piece};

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
    clusters: Option<clusters::State>,
    finished: Vec<Range<u64>>,
}

impl Resumed {
    pub fn new(saved: &SavedState, part: &Part) -> Option<Resumed> {
        let width = part.symbols().width();
        let resumed = Resumed::read(saved, width)?;
        let by_windows = resumed.windows.open_units(Target::of(part))?;
        let code = part.code();
        let by_clusters = resumed
            .clusters
            .as_ref()
            .map_or(Some(0), |state| state.open_units(&code.matrix.field, code.n(), width))?;
        resumed.with_units(by_windows.max(by_clusters)).filter(|_| by_windows == 0 || by_clusters == 0)
    }

    pub fn of_piece(saved: &SavedState, piece: &Piece) -> Option<Resumed> {
        let width = piece.symbols().width();
        let resumed =
            Resumed::read(saved, width).filter(|resumed| resumed.windows == windows::State::default())?;
        let checks = &GraphTarget::of(piece).checks.rows;
        let units = resumed
            .clusters
            .as_ref()
            .map_or(Some(0), |state| state.open_units(&checks.field, checks.columns, width))?;
        resumed.with_units(units)
    }

    fn read(saved: &SavedState, width: usize) -> Option<Resumed> {
        let (clusters, rest) = clusters::State::restore(&saved.bytes)?;
        Some(Resumed {
            windows: windows::State::restore(rest, width)?,
            clusters,
            finished: saved.finished.clone(),
        })
    }

    fn with_units(self, units: u64) -> Option<Resumed> {
        let ends = self.finished.iter().flat_map(|range| [range.start, range.end]);
        ends.chain([units]).is_sorted().then_some(self)
    }

    /// The step that `saved` leaves open, as text.
    pub fn describe_open_step(saved: &SavedState) -> Option<String> {
        let Resumed { windows, clusters, .. } = Resumed::read(saved, 1)?;
        let by_windows = windows.task.map(|open| format!("window {}: {:?}", open.window, open.task));
        by_windows.or_else(|| clusters?.describe_open_step())
    }
}

#[expect(clippy::large_enum_variant, reason = "the large one is the usual one")]
enum Lineup<'a> {
    Chosen(Target<'a>, Choice<'a>),
    Sparse(&'a Piece, Box<SparseChoice<'a>>),
    /// The caller named one of the paper's enumerators.
    Named(Target<'a>, Box<dyn Method + 'a>),
}

impl<'a> Lineup<'a> {
    /// Puts a method to work, unless the time goes into what prepares for a step.
    fn choose(&mut self, runner: &mut Runner) -> Flow<bool> {
        match self {
            Lineup::Chosen(_, choice) => choice.choose(runner),
            Lineup::Sparse(_, choice) => choice.prepare(runner),
            Lineup::Named(..) => Ok(true),
        }
    }

    /// The same for an estimate, which takes only the steps that sharpen a price.
    fn scout(&mut self, runner: &mut Runner) -> Flow<bool> {
        match self {
            Lineup::Chosen(_, choice) => choice.scout(runner),
            Lineup::Sparse(_, choice) if choice.estimate(runner.lightest().limit()).is_some() => Ok(false),
            _ => self.choose(runner),
        }
    }

    fn at_work(&mut self) -> &mut (dyn Method + 'a) {
        match self {
            Lineup::Chosen(_, choice) => choice.at_work(),
            Lineup::Sparse(_, choice) => choice.at_work(),
            Lineup::Named(_, method) => method.as_mut(),
        }
    }

    fn save(&self) -> Option<Vec<u8>> {
        match self {
            Lineup::Chosen(_, choice) => Some(choice.save()),
            Lineup::Sparse(_, choice) => Some(choice.save()),
            Lineup::Named(..) => None,
        }
    }
}

pub(crate) struct Prover<'a> {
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
        options: &'a Options,
        resources: &'a Resources,
    ) -> Prover<'a> {
        let windows = Windows::new(target, group, resumed.windows, options, resources);
        let lineup = Lineup::Chosen(target, Choice::new(target, windows, resumed.clusters, options));
        Prover { lineup, place, finished: resumed.finished }
    }

    /// For a code without a generator matrix. It halts, and records no reason, rather than cost more than `budget`.
    pub fn by_checks(
        piece: &'a Piece,
        group: Group<'a>,
        resumed: Resumed,
        budget: f64,
        options: &Options,
        runner: &mut Runner,
    ) -> Flow<Prover<'a>> {
        let choice =
            SparseChoice::new(piece, group, resumed.clusters.unwrap_or_default(), budget, options, runner)?;
        Ok(Prover {
            lineup: Lineup::Sparse(piece, Box::new(choice)),
            place: Place::ALONE,
            finished: resumed.finished,
        })
    }

    /// For the paper's enumerators, which take a code whole and use none of its structure.
    pub fn by_paper(code: &'a Basis, options: &Options, runner: &mut Runner) -> Result<Prover<'a>, Abort> {
        let lineup = Lineup::Named(Target::plain(code), paper::method(code, options, runner)?);
        Ok(Prover { lineup, place: Place::ALONE, finished: Vec::new() })
    }

    /// Whether the proof takes polynomial time.
    pub fn is_immediate(&self) -> bool {
        matches!(&self.lineup, Lineup::Sparse(_, choice) if choice.has_cycles())
    }

    fn divisibility(&self) -> Divisibility {
        match &self.lineup {
            Lineup::Chosen(target, _) | Lineup::Named(target, _) => target.divisibility,
            Lineup::Sparse(piece, _) => piece.divisibility,
        }
    }

    /// The least weight of a word within the limit that was not seen.
    pub fn bound(&self) -> usize {
        self.divisibility().round_up(match &self.lineup {
            Lineup::Chosen(_, choice) => choice.bound(),
            Lineup::Sparse(_, choice) => choice.leader().bound(),
            Lineup::Named(_, method) => method.bound(),
        })
    }

    pub fn proof(&self) -> Proof {
        let proof = match &self.lineup {
            Lineup::Chosen(_, choice) => choice.explain(),
            Lineup::Sparse(_, choice) => choice.leader().explain(),
            Lineup::Named(_, method) => method.explain(),
        };
        Proof { bound: self.bound(), ..proof }
    }

    pub fn prove(&mut self, runner: &mut Runner) -> Flow {
        self.drive(runner, |prover, runner| prover.advance(Lineup::choose, runner).map(|_| true))
    }

    /// Works until the bound is past `level`, or the target is proved.
    pub fn prove_past(&mut self, level: usize, runner: &mut Runner) -> Flow {
        self.drive(runner, |prover, runner| {
            prover.advance(Lineup::choose, runner).map(|_| prover.bound() <= level)
        })
    }

    /// Works until the target is proved, or all that remains is for the windows to search on. In that case it returns the
    /// weight of the witness.
    pub fn prove_until_left_to_windows(&mut self, runner: &mut Runner) -> Flow<Option<usize>> {
        self.drive(runner, |prover, runner| {
            let has_stepped = prover.advance(Lineup::choose, runner)?;
            Ok(!(has_stepped
                && matches!(&prover.lineup, Lineup::Chosen(_, choice) if choice.is_left_to_windows())))
        })?;
        let lightest = runner.lightest();
        Ok(lightest.upper().filter(|_| self.bound() <= lightest.limit()))
    }

    /// Probes for a while, and returns the cost of the proof.
    pub fn estimate(&mut self, runner: &mut Runner) -> Flow<f64> {
        let mut cost = None;
        self.drive(runner, |prover, runner| {
            if !prover.advance(Lineup::scout, runner)? {
                cost = match &mut prover.lineup {
                    Lineup::Chosen(_, choice) => choice.estimate(runner)?,
                    Lineup::Sparse(_, choice) => choice.estimate(runner.lightest().limit()),
                    Lineup::Named(..) => unreachable!("the enumerators only prove"),
                };
            }
            Ok(cost.is_none())
        })?;
        Ok(cost.unwrap_or(0.0))
    }

    /// Searches this many random windows, and nothing else.
    pub fn probe_only(&mut self, rounds: u64, runner: &mut Runner) -> Flow {
        self.drive(runner, |prover, runner| match &mut prover.lineup {
            Lineup::Chosen(_, choice) => choice.windows.probe_towards(rounds, runner),
            Lineup::Sparse(_, choice) if choice.has_cycles() => prover.advance(Lineup::choose, runner),
            Lineup::Sparse(_, choice) => choice.offer_words(rounds, runner).map(|()| false),
            Lineup::Named(..) => unreachable!("the enumerators only prove"),
        })
    }

    /// Repeats `work` until it returns false, the target is proved, or the whole search must end.
    fn drive(
        &mut self,
        runner: &mut Runner,
        mut work: impl FnMut(&mut Self, &mut Runner) -> Flow<bool>,
    ) -> Flow {
        let lightest = runner.lightest();
        let mut flow = self.begin(runner).map(|()| true);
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

    /// Makes the runner take the words of this target, and gives it a first one.
    fn begin(&mut self, runner: &mut Runner) -> Flow {
        match &mut self.lineup {
            Lineup::Chosen(target, choice) => {
                target
                    .part
                    .into_iter()
                    .for_each(|part| runner.lightest().focus(&part.embedding, part.divisibility));
                Prover::offer_rows(*target, runner)?;
                choice.begin(runner)
            }
            Lineup::Sparse(piece, choice) => {
                runner.lightest().focus(&piece.embedding, piece.divisibility);
                choice.offer_first_words(runner)
            }
            Lineup::Named(target, _) => Prover::offer_rows(*target, runner),
        }
    }

    /// The rows, or the offset, are a first upper bound.
    fn offer_rows(target: Target, runner: &mut Runner) -> Flow {
        let Target { code, offset, symbols, subcode, .. } = target;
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

    /// Does one piece of work, and returns whether that was a step of some method.
    fn advance(
        &mut self,
        choose: fn(&mut Lineup<'a>, &mut Runner) -> Flow<bool>,
        runner: &mut Runner,
    ) -> Flow<bool> {
        let mut flow = Ok(false);
        if choose(&mut self.lineup, runner)? {
            let method = self.lineup.at_work();
            let step = method.next_step(runner)?;
            let is_saved = runner.monitor.journal.is_some() && method.is_saved();
            let saved = (is_saved && runner.monitor.saves_to_disk()).then(|| self.lineup.save()).flatten();
            let method = self.lineup.at_work();
            flow = runner.take_step(step, &self.finished, |runner| {
                if let (Some(journal), Some(bytes)) = (&mut runner.monitor.journal, saved) {
                    journal.record(self.place.index, SavedState { bytes, finished: Vec::new() }, true);
                }
                method.run_step(step, runner).map(|()| true)
            });
            self.finished = if flow.is_err() && is_saved { runner.ledger().finished() } else { Vec::new() };
        }
        if runner.monitor.saves_to_disk() {
            self.record(runner);
        }
        flow
    }

    /// Gives the journal, if there is one, the state between two steps.
    pub fn record(&self, runner: &mut Runner) {
        if let Some(journal) = &mut runner.monitor.journal
            && let Some(bytes) = self.lineup.save()
        {
            journal.record(self.place.index, SavedState { bytes, finished: self.finished.clone() }, false);
        }
    }
}
