//! Writes certificates, in the format of `docs/certificate-format.md`. Each method and each reduction makes its own step.
//!
//! Nothing here is trusted: `mindist-check` verifies a certificate with code of its own.

mod file;
mod json;
mod statement;
mod step;

pub(crate) use file::{Certificate, CertificateFile};
pub(crate) use json::{Json, Object, Row};
pub(crate) use statement::Statement;
pub(crate) use step::ProofStep;
