//! The certificate as a whole, and its place on the disk.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};

use super::json::{Json, Object, Row};
use super::step::ProofStep;
use crate::{Error, files};

const FORMAT: &str = "mindist certificate";
const VERSION: usize = 1;

pub(crate) struct Certificate {
    pub problem: Json,
    pub lower: usize,
    pub upper: Option<usize>,
    pub witness: Option<Row>,
    pub proof: ProofStep,
}

/// A place that can take a certificate.
pub(crate) struct CertificateFile {
    path: PathBuf,
}

fn sha256(text: &str) -> String {
    Sha256::digest(text).iter().map(|byte| format!("{byte:02x}")).collect()
}

impl CertificateFile {
    /// Fails now, and not after a long search, if the file cannot be written or holds anything but a certificate.
    pub fn open(path: &Path, checkpoint: Option<&Path>) -> Result<CertificateFile, Error> {
        let refusal = |cause: &str| Error::invalid(format!("the certificate {} {cause}", path.display()));
        let unwritable = |error: io::Error| refusal(&format!("cannot be written: {error}"));
        let resolved = files::resolved(path).map_err(unwritable)?;
        if fs::metadata(path).is_ok_and(|metadata| !metadata.is_file()) {
            return Err(refusal("is not a regular file"));
        }
        if checkpoint.is_some_and(|other| files::resolved(other).is_ok_and(|other| other == resolved)) {
            return Err(refusal("is also the checkpoint; give them two names"));
        }
        if holds_something_else(&resolved).map_err(unwritable)? {
            return Err(refusal("would replace a file that is no certificate"));
        }
        files::try_to_replace(&resolved).map_err(unwritable)?;
        Ok(CertificateFile { path: resolved })
    }

    /// Returns the SHA-256 hash of the file.
    pub fn write(&self, certificate: &Certificate) -> io::Result<String> {
        let members = Object::default()
            .with("format", FORMAT)
            .with("version", VERSION)
            .with("release", env!("CARGO_PKG_VERSION"))
            .with("problem", &certificate.problem)
            .with("problem_sha256", sha256(certificate.problem.text()).as_str())
            .with("lower", certificate.lower)
            .with_optional("upper", certificate.upper)
            .with_optional("witness", certificate.witness.as_ref())
            .with("proof", &certificate.proof);
        let text = format!("{}\n", Json::of(members).text());
        files::replace(&self.path, text.as_bytes())?;
        Ok(sha256(&text))
    }

    pub fn path(&self) -> &Path {
        &self.path
    }
}

/// A certificate names its format at its start, also after another program has laid it out.
fn holds_something_else(path: &Path) -> io::Result<bool> {
    let mut start = Vec::new();
    match File::open(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(false),
        file => file?.take(100).read_to_end(&mut start)?,
    };
    Ok(!start.is_empty() && !String::from_utf8_lossy(&start).contains(&format!("\"{FORMAT}\"")))
}
