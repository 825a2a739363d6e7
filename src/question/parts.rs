//! A code as its direct summands, each of which the methods take alone.

use crate::code::{Kind, Space, Words};
use crate::error::Abort;
use crate::method::Resumed;
use crate::options::Options;
use crate::pulse::{Flow, Pulse};
use crate::run::{Runner, SavedState};
use crate::structure::{Automorphism, Group, Part, Summand, is_permutation, on_columns};
use crate::{Error, ErrorKind};

pub(super) struct Parts<'a> {
    pub whole: &'a Space,
    /// Those with a word that counts.
    pub summands: Vec<Summand>,
    pub options: &'a Options,
    /// The caller's, checked.
    automorphisms: Vec<Automorphism>,
}

/// Which words must each lie within one summand.
#[derive(Clone, Copy)]
pub(super) enum Split {
    SomeLightest,
    AllLightest,
    All,
}

impl<'a> Parts<'a> {
    /// There are no summands until it is split.
    pub fn new(whole: &'a Space, options: &'a Options, runner: &mut Runner) -> Result<Parts<'a>, Abort> {
        let automorphisms = given_automorphisms(whole, options, &mut runner.pulse())?;
        Ok(Parts { whole, summands: Vec::new(), options, automorphisms })
    }

    pub fn split(&mut self, split: Split, pulse: &mut Pulse) -> Flow {
        let Space { basis, kind, subcode, .. } = self.whole;
        let n = self.whole.length();
        self.summands = match (split, kind) {
            (Split::SomeLightest, _) | (Split::AllLightest, Kind::Linear | Kind::Css(_)) => {
                Summand::split(basis, &[], pulse)?
            }
            // An X on a qudit may take a Z beside it at no cost in weight.
            (Split::AllLightest, _) => {
                Summand::split(basis, &Vec::from_iter((0..n).map(|x| [x, n + x])), pulse)?
            }
            (Split::All, Kind::Css(_)) => {
                let sectors = Vec::from_iter((0..2 * n).map(|column| [column / n * n, column]));
                Summand::split(basis, &sectors, pulse)?
            }
            (Split::All, _) => vec![Summand::whole(basis)],
        };
        let counts =
            |&row: &usize| subcode.as_ref().is_none_or(|subcode| !subcode.holds(basis.matrix.row(row)));
        self.summands.retain(|summand| summand.rows.iter().any(counts));
        Ok(())
    }

    /// `None` if the states do not fit the summands.
    pub fn resume(&self, saved: &[SavedState], pulse: &mut Pulse) -> Flow<Option<Vec<Resumed>>> {
        let mut resumed = Vec::new();
        for (saved, summand) in saved.iter().zip(&self.summands) {
            resumed.extend(Resumed::new(saved, &Part::new(self.whole, summand, pulse)?));
        }
        Ok((resumed.len() == saved.len()).then_some(resumed))
    }

    pub fn group<'p>(&self, part: &'p Part, pulse: &mut Pulse) -> Flow<Group<'p>> {
        if self.options.no_symmetry {
            Ok(Group::trivial(part.length()))
        } else {
            Group::of(part, &self.automorphisms, pulse)
        }
    }
}

/// Checks the caller's permutations against the code. They move both columns of a qudit.
fn given_automorphisms(
    whole: &Space,
    options: &Options,
    pulse: &mut Pulse,
) -> Result<Vec<Automorphism>, Abort> {
    let n = whole.length();
    let subcode = whole.subcode.as_ref().filter(|_| !options.automorphisms.is_empty());
    let trivial = subcode.map(|subcode| subcode.basis(&whole.basis, pulse)).transpose()?;
    check_permutations(options, n, |images| {
        let images = on_columns(images, whole.basis.n());
        let found = Automorphism::from_permutation(&whole.basis, &images, pulse)?;
        Ok(match &trivial {
            Some(trivial) if found.is_some() => Automorphism::from_permutation(trivial, &images, pulse)?,
            _ => found,
        })
    })
}

/// What `verify` makes of each of the caller's permutations. It gives `None` for one that is no automorphism.
pub(super) fn check_permutations<T>(
    options: &Options,
    n: usize,
    mut verify: impl FnMut(&[usize]) -> Result<Option<T>, Abort>,
) -> Result<Vec<T>, Abort> {
    let check = |(number, images): (usize, &Vec<usize>)| {
        if !is_permutation(images, n) {
            let message = format!("permutation {number} is not a permutation of the {n} coordinates");
            return Err(Error::invalid(message).into());
        }
        verify(images)?.ok_or_else(|| {
            let message = format!("permutation {number} does not map the code to itself");
            Error::new(ErrorKind::NotAnAutomorphism, message).into()
        })
    };
    (1..).zip(&options.automorphisms).map(check).collect()
}
