//! The questions for a code that is searched without a generator matrix.

use super::findings::{Aim, Findings};
use super::parts::check_permutations;
use super::route::Route;
use crate::checkpoint::Checkpoint;
use crate::code::Words;
use crate::error::Abort;
use crate::method::{Prover, Resumed};
use crate::options::Options;
use crate::pulse::{Flow, Halt, Pulse};
use crate::run::{Runner, SavedState};
use crate::structure::{Group, IN_ANOTHER_ORDER, Piece, SparseSpace};

/// A code by its checks, with the caller's automorphisms checked.
pub(super) struct Pieces<'a> {
    pub space: &'a SparseSpace,
    options: &'a Options,
}

impl<'a> Pieces<'a> {
    pub fn new(space: &'a SparseSpace, options: &'a Options, pulse: &mut Pulse) -> Result<Pieces<'a>, Abort> {
        check_permutations(options, space.length(), |images| {
            Ok(space.is_preserved_by(images, pulse)?.then_some(()))
        })?;
        Ok(Pieces { space, options })
    }

    pub fn group(&self, piece: &'a Piece) -> Group<'a> {
        if self.options.no_symmetry {
            Group::trivial(self.space.length())
        } else {
            Group::of_piece(piece, &self.options.automorphisms)
        }
    }

    /// Returns the `checkpoint` if the search is to go on with a generator matrix.
    pub fn search<'c>(
        &self,
        route: Route,
        checkpoint: Checkpoint<'c>,
        aim: Aim,
        findings: &mut Findings,
        runner: &mut Runner,
    ) -> Result<Option<Checkpoint<'c>>, Abort> {
        let budget = match route {
            Route::ChecksFirst(budget) => budget,
            _ if route == Route::Checks && matches!(aim, Aim::UpperBound(_)) => 0.0,
            _ if route == Route::Checks
                && checkpoint.is_of_another_form(self.space, &mut runner.pulse())? =>
            {
                return Ok(Some(checkpoint));
            }
            _ => {
                let resumed = checkpoint.attach(self.space, |saved, _| Ok(self.resume(saved)), runner)?;
                self.prove(resumed, f64::INFINITY, aim, findings, runner)?;
                return Ok(None);
            }
        };
        // The windows are the better way to a mere upper bound.
        let aim = if matches!(aim, Aim::UpperBound(_)) { Aim::Distance } else { aim };
        match self.prove(Vec::new(), budget, aim, findings, runner) {
            Err(Halt::Stopped) if runner.monitor.stop.is_none() && !runner.lightest().is_settled() => {
                findings.start_afresh(runner);
                Ok(Some(checkpoint))
            }
            flow => Ok(flow.map(|()| None)?),
        }
    }

    fn resume(&self, saved: &[SavedState]) -> Option<Vec<Resumed>> {
        let pieces = self.space.pieces.get(..saved.len())?;
        saved.iter().zip(pieces).map(|(saved, piece)| Resumed::of_piece(saved, piece)).collect()
    }

    pub fn prove(
        &self,
        resumed: Vec<Resumed>,
        budget: f64,
        aim: Aim,
        findings: &mut Findings,
        runner: &mut Runner,
    ) -> Flow {
        let pieces = &self.space.pieces;
        let mut resumed = resumed.into_iter();
        let mut provers: Vec<Prover> = Vec::new();
        let mut mirror = None;
        for piece in pieces {
            let is_slow = provers.first().is_some_and(|first| !first.is_immediate());
            if is_slow && !self.options.no_symmetry && piece.mirrors(&pieces[0], &mut runner.pulse())? {
                mirror = Some(IN_ANOTHER_ORDER);
                break;
            }
            let state = resumed.next().unwrap_or_default();
            let share = budget / pieces.len() as f64;
            provers.push(Prover::by_checks(piece, self.group(piece), state, share, self.options, runner)?);
        }
        findings.search_in_turns(provers, mirror, 0, usize::MAX, aim, runner)
    }
}
