//! The paragraph that an author can put in a paper.

use std::fmt;

use super::file::Certificate;

pub(crate) struct Statement<'a> {
    /// It completes "The … is 28", such as "minimum distance of this [150,50] code over GF(2)".
    pub quantity: &'a str,
    pub certificate: &'a Certificate,
    pub sha256: &'a str,
}

impl fmt::Display for Statement<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Statement { quantity, certificate: Certificate { lower, upper, witness, proof, .. }, sha256 } =
            self;
        match upper {
            Some(upper) if upper == lower => write!(f, "The {quantity} is {lower}."),
            Some(upper) => write!(f, "The {quantity} is at least {lower} and at most {upper}."),
            None => write!(f, "The {quantity} is at least {lower}."),
        }?;
        match (upper, witness) {
            (Some(upper), Some(_)) => write!(f, " A word of weight {upper} gives the upper bound."),
            (Some(1..), None) => write!(f, " That is the convention for a code with no nonzero word."),
            _ => Ok(()),
        }?;
        if let Some((last, others)) = proof.phrases().split_last().filter(|_| *lower > 1) {
            let others = if others.is_empty() { String::new() } else { others.join(", ") + " and " };
            write!(f, " The proof of the lower bound uses {others}{last}.")?;
        }
        write!(
            f,
            " The computation was made with mindist {}. Its certificate has the SHA-256 hash {sha256}, and can be verified \
             with the separate program mindist-check.",
            env!("CARGO_PKG_VERSION")
        )
    }
}
