//! The covering radius, and the weights of the coset leaders.

use super::call::Call;
use crate::Error;
use crate::code::check_size;
use crate::method::coset_leader_weights;
use crate::run::Goal;

impl Call<'_> {
    pub fn coset_leader_weights(self) -> Result<Vec<u64>, Error> {
        const QUESTION: &str = "a covering radius";
        self.refuse_proof_options(QUESTION)?;
        self.refuse_certificate(QUESTION)?;
        self.refuse_unless_linear(QUESTION)?;
        let code = self.input.code;
        self.with_runner(Goal::default(), None, |_, runner| {
            let reduced = code.reduce(&mut runner.poller())?;
            check_size(code.length() - reduced.dimension(), code.length())?;
            let checks = reduced.into_checks(&mut runner.poller())?;
            coset_leader_weights(&checks, runner)
        })
    }
}
