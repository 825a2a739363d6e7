//! An independent checker for the certificates of mindist.
//!
//! A certificate states a problem, bounds on its distance, a word for the upper bound and a tree of steps for
//! the lower one. `docs/certificate-format.md` and `docs/replays.md` define the steps and prove their rules.
//! This crate shares no code with the program that writes certificates. It is best read in this order.
//!
//! | Module | Its job |
//! | --- | --- |
//! | `certificate` | The file as Rust types |
//! | `algebra` | Finite fields and linear spaces |
//! | `problem` | The code and the trivial words that the file defines |
//! | `symmetry` | Automorphisms and their orbits |
//! | `steps` | The walk through the proof, and the steps that take polynomial time |
//! | `replay` | The searches |
//! | `compare` | Whether the problem is the one in the user's own file |

mod algebra;
mod certificate;
mod compare;
mod problem;
mod refusal;
mod replay;
mod steps;
mod symmetry;

use std::fmt;
use std::time::Duration;

use sha2::{Digest, Sha256};

use certificate::Certificate;
pub use compare::{Source, compare};
use problem::Problem;
pub use refusal::Refusal;
use refusal::{Result, require};

// The numbers of a file have 32 bits, so that a sum of them, or a product of two, cannot overflow.
const _: () = assert!(usize::BITS >= 64);

/// What the replays may use. The steps that take polynomial time are always checked.
#[derive(Clone, Debug)]
pub struct Settings {
    /// Whether searches are replayed.
    pub replay: bool,
    /// The number of threads, or 0 for one on each core.
    pub threads: usize,
    /// Replays stop once this much time has passed since the check began.
    pub time_limit: Option<Duration>,
    /// The bytes that the tables of a replay may take. A replay that needs more is skipped.
    pub memory: usize,
}

impl Default for Settings {
    fn default() -> Self {
        Self { replay: true, threads: 0, time_limit: None, memory: 4 << 30 }
    }
}

/// The result for a certificate in which nothing failed. It is displayed as its bounds.
#[derive(Clone, Debug)]
pub struct Report {
    /// The lower bound on the distance. It is proved only if `is_complete` is true.
    pub lower: usize,
    /// The upper bound on the distance, if the certificate has one.
    pub upper: Option<usize>,
    /// False if a replay was skipped or stopped.
    pub is_complete: bool,
    /// What was checked, and what was not.
    pub lines: Vec<String>,
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.upper {
            Some(upper) if upper == self.lower => write!(formatter, "{upper}"),
            Some(upper) => write!(formatter, "{} <= d <= {upper}", self.lower),
            None => write!(formatter, "d >= {}", self.lower),
        }
    }
}

/// Checks the certificate in `bytes`.
pub fn check(bytes: &[u8], settings: &Settings) -> Result<Report> {
    let runner = replay::Runner::new(settings);
    let certificate = Certificate::parse(bytes)?;
    let problem = Problem::stated(&certificate.problem)?;
    let lines = vec![
        format!("problem: {}", certificate.problem.describe(problem.field().size)),
        format!("problem SHA-256: {}", certificate.problem_sha256),
        check_bounds(&certificate, &problem)?,
    ];
    let (lower, upper) = (certificate.lower as usize, certificate.upper.map(|upper| upper as usize));
    let mut report = Report { lower, upper, is_complete: true, lines };
    steps::prove(steps::Goal::new(&certificate.proof, problem, lower), "", &runner, &mut report)?;
    Ok(report)
}

/// The SHA-256 hash of `bytes` in lower-case hexadecimal.
pub fn sha256(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

/// Checks the upper bound, and the conventions for a problem in which no word counts. Steps cannot do the
/// latter, since every claim about the words of such a problem is true.
fn check_bounds(certificate: &Certificate, problem: &Problem) -> Result<String> {
    let lower = certificate.lower as usize;
    let conventional = if certificate.problem.is_about_one_vector() { 0 } else { problem.length };
    match (&certificate.witness, certificate.upper.map(|upper| upper as usize)) {
        (Some(witness), Some(upper)) => {
            let word = witness.read(problem.field(), problem.width())?;
            let weight = problem.symbols_of(&word).len();
            require!(problem.code.contains_once(&word)?, "the witness is not a codeword");
            require!(!problem.trivial.contains_once(&word)?, "the witness is trivial");
            require!(weight == upper, "the witness has weight {weight}, not {upper}");
            require!(lower <= upper, "the lower bound {lower} exceeds the upper bound {upper}");
            Ok(format!("d <= {upper}: the witness counts and has that weight"))
        }
        (Some(_), None) => Err(Refusal::Malformed("there is a `witness` but no `upper`".into())),
        (None, Some(upper)) => {
            require!(!problem.has_word()?, "some word counts, so the upper bound needs a witness");
            require!(
                lower == conventional && upper == conventional,
                "no word counts, so both bounds must be {conventional}"
            );
            Ok(format!("d = {upper} by convention: no word counts"))
        }
        (None, None) => {
            require!(lower <= problem.length, "the lower bound {lower} exceeds the length");
            require!(lower <= conventional || problem.has_word()?, "no word counts, so the distance is 0");
            Ok("no upper bound is claimed".into())
        }
    }
}
