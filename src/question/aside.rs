//! Questions about other codes, on the way to an answer.

use std::cell::{RefCell, RefMut};
use std::ops::ControlFlow;

use super::call::Call;
use crate::error::Abort;
use crate::options::Options;
use crate::problem::Input;
use crate::run::Runner;
use crate::{Code, Error, Progress};

/// The runner of the caller's question keeps the time limit and reports the progress, while other questions are put.
pub(super) struct Aside<'r, 'a> {
    runner: RefCell<&'r mut Runner<'a>>,
    options: Options,
}

impl<'r, 'a> Aside<'r, 'a> {
    pub fn new(options: &Options, runner: &'r mut Runner<'a>) -> Aside<'r, 'a> {
        let Options { threads, memory, kernel, seed, no_symmetry, .. } = *options;
        Aside {
            runner: RefCell::new(runner),
            options: Options { threads, memory, kernel, seed, no_symmetry, ..Options::default() },
        }
    }

    pub fn runner(&self) -> RefMut<'_, &'r mut Runner<'a>> {
        self.runner.borrow_mut()
    }

    /// Puts a `question` about the words of `code` that are not `left_out`.
    pub fn ask<T>(
        &self,
        code: &Code,
        left_out: Option<&Code>,
        question: impl FnOnce(Call) -> Result<T, Error>,
    ) -> Result<T, Abort> {
        let mut pass_on = |_: &Progress| {
            self.runner().poller().poll().map_or(ControlFlow::Break(()), ControlFlow::Continue)
        };
        let outcome = question(Call {
            input: Input { code, left_out, refinement: None },
            lowered: None,
            options: &self.options,
            on_progress: Some(&mut pass_on),
            on_explanation: None,
            peers: None,
        });
        self.runner().poller().poll()?;
        Ok(outcome?)
    }
}
