//! The distance and the counts of a code over Z4, from its residue code and its torsion code.
//!
//! A word with the residue zero is twice a torsion word. Any other word weighs as much as its residue, plus the weight of its
//! twos. So the binary engine lists the light residues, and each of them is then completed with as few twos as it can be.

use std::ops::ControlFlow;

use super::aside::Aside;
use super::call::Call;
use super::findings::{Aim, Findings, Sentence};
use crate::code::{Basis, Field, Matrix, Metric, Symbols, Z4Basis};
use crate::error::Abort;
use crate::method::{Lifts, TorsionChecks};
use crate::polling::Poller;
use crate::run::{Goal, Lightest, Sink};
use crate::structure::Divisibility;
use crate::{Answer, BigUint, Code, Error};

/// The words that are to be counted.
#[derive(Clone, Copy)]
pub(super) enum Counted {
    None,
    Lightest,
    UpTo(usize),
}

impl Call<'_> {
    /// The bounds, and the counts from weight 0 unless the search was stopped.
    pub(super) fn over_z4(
        self,
        metric: Metric,
        goal: Goal,
        counted: Counted,
    ) -> Result<(Answer, Option<Vec<BigUint>>), Error> {
        let (code, options) = (self.input.code, self.options);
        self.input.check_left_out()?;
        self.run(goal, None, |_, runner| {
            let (mut basis, mut counts) = (None, None);
            runner.monitor.status.lower = 1;
            let outcome = Z4Basis::of(&code.rows, &mut runner.poller()).and_then(|made| {
                let code = &*basis.insert(made);
                let checks = TorsionChecks::of(&code.torsion, &mut runner.poller())?;
                let (lightest, is_plain) = (runner.lightest(), !options.forced.searched_cosets);
                let aside = Aside::new(options, runner);
                let search = Z4Search { code, checks, is_plain, two: metric.weight_of_two(), lightest, aside };
                if !matches!(counted, Counted::UpTo(_)) {
                    search.find_lightest()?;
                }
                counts = match counted {
                    Counted::None => None,
                    Counted::Lightest => Some(search.count(lightest.upper().unwrap_or(lightest.n()))?),
                    Counted::UpTo(limit) => Some(search.count(limit.min(lightest.n()))?),
                };
                Ok(())
            });
            if let Err(Abort::Failed(error)) = outcome {
                return Err(error.into());
            }
            let (mut findings, dimension) = (Findings::new(runner.monitor.status.lower), basis.as_ref().map(Z4Basis::dimension));
            findings.is_empty = dimension == Some(0);
            if let Some(dimension) = dimension.filter(|_| findings.lower > 1) {
                let sentence = "its torsion code was searched, and each light word of its residue code was lifted with the fewest twos";
                findings.proofs.push(Sentence(sentence.into()).into_proof(code.length(), dimension, findings.lower));
            }
            let mut answer = Answer { dimension, ..findings.answer(None, None, runner) };
            if let Some((basis, word)) = basis.zip(answer.word()) {
                let weight: usize = word.iter().map(|&entry| [0, 1, metric.weight_of_two(), 1][usize::from(entry)]).sum();
                let is_word = Poller::unstoppable(|poller| basis.contains(word, poller));
                assert!(is_word && weight == answer.upper, "the witness is a word, and has its weight");
            }
            if counts.is_none() && !matches!(counted, Counted::None) {
                answer.stop = runner.monitor.stop;
            }
            Ok((answer, counts))
        })
    }
}

struct Z4Search<'s, 'r, 'a> {
    code: &'s Z4Basis,
    checks: TorsionChecks,
    /// Few sets of twos are tried one by one.
    is_plain: bool,
    /// The weight of the entry 2.
    two: usize,
    lightest: &'a Lightest,
    aside: Aside<'r, 'a>,
}

fn as_code(matrix: &Matrix) -> Result<Code, Abort> {
    Ok(Code::spanned_by(matrix.copy(&mut Poller::unlinked())?))
}

impl Z4Search<'_, '_, '_> {
    fn limit(&self) -> usize {
        if self.lightest.is_settled() { 0 } else { self.lightest.limit() }
    }

    fn offer(&self, word: &[u8], weight: usize) {
        self.lightest.offer(&Field::new(4).expect("a field").pack(word), weight);
    }

    fn find_lightest(&self) -> Result<(), Abort> {
        let aim = self.lightest.goal.at_least.map_or(Aim::Distance, |d| Aim::AtLeast(d.div_ceil(self.two)));
        let mut least_support = 1;
        // The word is kept even if the search for it is stopped.
        self.aside.ask(&as_code(&self.code.torsion.matrix)?, None, |call| {
            let torsion = call.bounds(aim)?.bounds;
            if let Some(word) = torsion.word() {
                self.offer(&Vec::from_iter(word.iter().map(|bit| 2 * bit)), self.two * torsion.upper());
            }
            least_support = torsion.lower();
            Ok(())
        })?;
        // The torsion code holds the residues, so no residue is lighter.
        let divisibility = Divisibility::of(
            &self.code.residue.matrix,
            Symbols::Single,
            None,
            &mut self.aside.runner().poller(),
        )?;
        let (mut weight, length) = (divisibility.round_up(least_support), self.code.residue.n());
        while self.code.residue.k() > 0 && weight <= self.limit().min(length) {
            self.aside.runner().monitor.status.lower = weight.min(self.two * least_support);
            self.for_each_residue(weight, |residue, own_weight| {
                if own_weight == weight {
                    self.lift_lightest(&Lifts::new(self.code, residue), weight)?;
                }
                Ok(weight <= self.limit())
            })?;
            weight = divisibility.round_up(weight + 1);
        }
        if !self.lightest.is_settled() {
            self.aside.runner().monitor.status.lower = self.lightest.limit() + 1;
        }
        Ok(())
    }

    /// Passes `visit` the residues up to this `weight`, each with its own, for as long as it returns true.
    fn for_each_residue(
        &self,
        weight: usize,
        mut visit: impl FnMut(&[u8], usize) -> Result<bool, Abort>,
    ) -> Result<(), Abort> {
        let mut outcome = Ok(true);
        let mut take = |residue: &[u8]| {
            outcome = visit(residue, residue.iter().filter(|&&bit| bit != 0).count());
            if matches!(outcome, Ok(true)) { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        self.aside.ask(&as_code(&self.code.residue.matrix)?, None, |call| {
            call.census(Some(weight), Some(&mut take))
        })?;
        outcome.map(drop)
    }

    /// Offers the lightest word within the limit whose residue has these `lifts` and this `weight`.
    fn lift_lightest(&self, lifts: &Lifts, weight: usize) -> Result<(), Abort> {
        let offer = |twos: &[usize]| {
            let word = lifts.word(twos, &mut Poller::unlinked());
            word.map(|word| self.offer(&word, weight + self.two * twos.len()))
        };
        let most_twos = || self.limit().checked_sub(weight).map(|room| room / self.two);
        let Some(most) = most_twos() else { return Ok(()) };
        if let Some(sets) = self.is_plain.then(|| lifts.try_each_set(&self.checks, most)).flatten() {
            return Ok(sets.smallest.iter().try_for_each(|twos| offer(twos))?);
        }
        let coset = lifts.coset(&mut self.aside.runner().poller())?;
        let Some([span, torsion]) = with_offset(&coset.torsion, &coset.offset)? else {
            return Ok(offer(&[])?);
        };
        while let Some(most) = most_twos().filter(|&most| most > 0) {
            let found =
                self.aside.ask(&span, Some(&torsion), |call| call.bounds(Aim::AtLeast(most + 1)))?.bounds;
            let Some(word) = found.word().filter(|_| found.upper() <= most) else { break };
            offer(&Vec::from_iter(
                coset.columns.iter().zip(word).filter(|(_, bit)| **bit != 0).map(|(&column, _)| column),
            ))?;
        }
        Ok(())
    }

    fn count(&self, limit: usize) -> Result<Vec<BigUint>, Abort> {
        let mut counts = vec![BigUint::ZERO; limit + 1];
        let doubled = self.count_binary(&as_code(&self.code.torsion.matrix)?, None, limit / self.two)?;
        counts.iter_mut().step_by(self.two).zip(doubled).for_each(|(sum, count)| *sum += count);
        self.for_each_residue(limit, |residue, weight| {
            let (lifts, most) = (Lifts::new(self.code, residue), (limit - weight) / self.two);
            let sums = counts[weight..].iter_mut().step_by(self.two);
            if let Some(sets) = self.is_plain.then(|| lifts.try_each_set(&self.checks, most)).flatten() {
                let nonzero = sums.zip(sets.counts).filter(|(_, count)| *count > 0);
                nonzero.for_each(|(sum, count)| *sum += BigUint::from(count) << sets.free_signs);
                return Ok(true);
            }
            let coset = lifts.coset(&mut self.aside.runner().poller())?;
            let sets = match with_offset(&coset.torsion, &coset.offset)? {
                Some([span, torsion]) => self.count_binary(&span, Some(&torsion), most)?,
                None => {
                    let mut sets = self.count_binary(&as_code(&coset.torsion.matrix)?, None, most)?;
                    sets[0] += 1u8;
                    sets
                }
            };
            sums.zip(sets).for_each(|(sum, count)| *sum += count << coset.free_signs);
            Ok(true)
        })?;
        Ok(counts)
    }

    fn count_binary(
        &self,
        code: &Code,
        left_out: Option<&Code>,
        limit: usize,
    ) -> Result<Vec<BigUint>, Abort> {
        if limit == 0 || code.rows.count() == 0 {
            return Ok(vec![BigUint::ZERO]);
        }
        Ok(self.aside.ask(code, left_out, |call| call.census(Some(limit), None))?.counts)
    }
}

/// The span of a code and an `offset`, and that code. `None` if the offset lies in the code.
fn with_offset(code: &Basis, offset: &[u64]) -> Result<Option<[Code; 2]>, Abort> {
    let poller = &mut Poller::unlinked();
    if code.contains(offset.to_vec(), poller)? {
        return Ok(None);
    }
    let span =
        code.matrix.above(&Matrix::from_words(&code.matrix.field, code.n(), offset.to_vec()), poller)?;
    Ok(Some([Code::spanned_by(span), as_code(&code.matrix)?]))
}
