//! A code as its direct summands, each of which the methods take alone.

use crate::code::Basis;
use crate::error::Abort;
use crate::method::{Resumed, Target};
use crate::options::Options;
use crate::pulse::Flow;
use crate::run::{Runner, SavedState};
use crate::structure::{Automorphism, Divisibility, Group, Origin, Summand};
use crate::{Error, ErrorKind};

pub(super) struct Parts<'a> {
    pub whole: &'a Basis,
    pub summands: Vec<Summand>,
    pub options: &'a Options,
    /// The caller's, checked.
    automorphisms: Vec<Automorphism>,
}

impl<'a> Parts<'a> {
    /// The summands are still to be named.
    pub fn new(whole: &'a Basis, options: &'a Options, runner: &mut Runner) -> Result<Parts<'a>, Abort> {
        let automorphisms = given_automorphisms(whole, options, runner)?;
        Ok(Parts { whole, summands: Vec::new(), options, automorphisms })
    }

    /// `None` if the states do not fit the summands.
    pub fn resume(&self, saved: &[SavedState]) -> Option<Vec<Resumed>> {
        let field = &self.whole.matrix.field;
        let resume = |(index, saved)| Resumed::new(saved, field, self.summands.get(index)?);
        saved.iter().enumerate().map(resume).collect()
    }

    /// Gives `work` one summand as a code of its own, with what is known of its structure.
    pub fn with_target<'r, T>(
        &self,
        summand: &Summand,
        runner: &mut Runner<'r>,
        work: impl FnOnce(Target, Group, &mut Runner<'r>) -> Flow<T>,
    ) -> Flow<T> {
        let part = summand.basis(self.whole, &mut runner.pulse())?;
        let code = part.as_ref().unwrap_or(self.whole);
        let divisibility = Divisibility::of(&code.matrix, &mut runner.pulse())?;
        let group = if self.options.no_symmetry {
            Group::trivial(code.n())
        } else {
            Group::of_summand(Origin { whole: self.whole, summand }, &self.automorphisms)
        };
        work(Target { code, offset: None, divisibility }, group, runner)
    }
}

/// Checks the caller's permutations against the code.
fn given_automorphisms(
    basis: &Basis,
    options: &Options,
    runner: &mut Runner,
) -> Result<Vec<Automorphism>, Abort> {
    let n = basis.n();
    let check = |(index, images): (usize, &Vec<usize>)| {
        let mut is_free = vec![true; n];
        if images.len() != n
            || !images.iter().all(|&image| is_free.get_mut(image).is_some_and(std::mem::take))
        {
            let message = format!("permutation {} is not a permutation of the {n} coordinates", index + 1);
            return Err(Error::invalid(message).into());
        }
        Automorphism::from_permutation(basis, images, &mut runner.pulse())?.ok_or_else(|| {
            let message = format!("permutation {} does not map the code to itself", index + 1);
            Error::new(ErrorKind::NotAnAutomorphism, message).into()
        })
    };
    options.automorphisms.iter().enumerate().map(check).collect()
}
