//! Writes the certificate of an answer, and gives the answer its statement.

use crate::certificate::{Certificate, CertificateFile, Json, Object, ProofStep, Row, Statement};
use crate::code::{Code, Faults, Kind, Sector, Term};
use crate::options::Options;
use crate::polling::{Flow, Poller};
use crate::problem::Input;
use crate::{Answer, Error};

/// A word that the question is about.
#[derive(Clone, Copy)]
pub(super) enum GivenWord<'a> {
    NearestTo(&'a [u8]),
    EquivalentTo(&'a [u8]),
}

/// The certificate that a caller has asked for.
pub(super) struct Request<'a> {
    file: CertificateFile,
    input: Input<'a>,
    given_word: Option<GivenWord<'a>>,
}

/// What a search has proved, without any bound that the caller vouched for.
pub(super) struct Proved {
    pub lower: usize,
    /// An error if there was no memory for it.
    pub proof: Flow<ProofStep>,
}

impl<'a> Request<'a> {
    /// `None` if the options ask for no certificate.
    pub fn open(
        input: Input<'a>,
        given_word: Option<GivenWord<'a>>,
        options: &Options,
    ) -> Result<Option<Request<'a>>, Error> {
        let Some(path) = &options.certificate else { return Ok(None) };
        let outer = input.code.provenance.as_ref().and_then(|provenance| provenance.outer.as_ref());
        if outer.is_some_and(|outer| outer.rows.field_size() > 256) {
            return Err(Error::invalid(
                "certificates serve the fields up to GF(256), and the outer code is over a larger one",
            ));
        }
        let file = CertificateFile::open(path, options.checkpoint.as_deref())?;
        Ok(Some(Request { file, input, given_word }))
    }

    /// The word of the `answer` is still one of the whole problem. A failure is only a warning, since the answer stands.
    pub fn fulfil(&self, proved: Proved, answer: &mut Answer) {
        let outcome = self.certificate(proved, answer).map_err(|halt| Error::from(halt).to_string());
        let outcome = outcome.and_then(|certificate| {
            let sha256 = &self.file.write(&certificate).map_err(|error| error.to_string())?;
            let quantity = &self.quantity(answer.dimension);
            Ok(Statement { quantity, certificate: &certificate, sha256 }.to_string())
        });
        match outcome {
            Ok(statement) => answer.statement = Some(statement),
            Err(cause) => {
                let path = self.file.path().display();
                answer.warning = Some(format!("the certificate {path} was not written: {cause}"));
            }
        }
    }

    fn certificate(&self, Proved { lower, proof }: Proved, answer: &Answer) -> Flow<Certificate> {
        // Until its distance is known to be positive, a given word may be a codeword, and nothing then counts.
        let witness = answer.word().filter(|_| lower > 0).map(Row::of_entries);
        Ok(Certificate {
            problem: Json::of(self.problem()?),
            lower,
            upper: (witness.is_some() || lower == answer.upper).then_some(answer.upper),
            witness,
            proof: proof?,
        })
    }

    fn problem(&self) -> Flow<Object> {
        let Input { code, left_out, .. } = self.input;
        let puncturing = code.provenance.as_ref().and_then(|provenance| provenance.puncturing.as_ref());
        let original = puncturing.map(|puncturing| Code::of_given_rows(&puncturing.original));
        let code = original.as_ref().unwrap_or(code);
        let field = code.rows.field();
        let kind = match code.kind {
            Kind::LargeField | Kind::Z4(_) => unreachable!("these take no certificate"),
            Kind::Linear if code.by_checks => "checks",
            Kind::Linear => "generators",
            Kind::ErrorModel => "error-model",
            Kind::Additive => "additive",
            Kind::Quantum | Kind::Css(_) => "quantum",
        };
        let mut problem = Object::default()
            .with("kind", kind)
            .with("characteristic", field.p)
            .with("polynomial", field.polynomial())
            .with("length", code.length());
        if let Some(model) = code.faults() {
            return with_faults(problem, model);
        }
        let rows = |code: &Code| Json::of_matrix(&*code.rows.sparse(&mut Poller::unlinked())?);
        problem = problem
            .with("rows", rows(code)?)
            .with_optional("punctured", puncturing.map(|puncturing| &puncturing.columns));
        if let Kind::Css(Some(sector)) = code.kind {
            problem = problem.with("sector", if sector == Sector::X { "x" } else { "z" });
        }
        if let Some(other) = left_out {
            problem = problem.with(if other.by_checks { "logicals" } else { "outside" }, rows(other)?);
        }
        Ok(match self.given_word {
            None => problem,
            Some(GivenWord::NearestTo(word)) => problem.with("nearest_to", Row::of_entries(word)),
            Some(GivenWord::EquivalentTo(word)) => problem.with("equivalent_to", Row::of_entries(word)),
        })
    }

    /// What the bounds are on. The `dimension` is absent if the search stopped in the row reduction.
    fn quantity(&self, dimension: Option<usize>) -> String {
        let Input { code, left_out, .. } = self.input;
        let (n, q) = (code.length(), code.field_size());
        let name = match (code.kind, dimension) {
            (Kind::ErrorModel, _) => return format!("distance of this error model with {n} faults"),
            (Kind::Linear, Some(k)) => format!("this [{n},{k}] code over GF({q})"),
            (Kind::Additive, Some(k)) => format!("this additive ({n},2^{k}) code over GF(4)"),
            (_, Some(k)) if code.by_checks => format!("this [[{n},{k}]] quantum code over GF({q})"),
            (_, Some(k)) => format!("this [[{n},{k}]] subsystem code over GF({q})"),
            (_, None) => format!("this code of length {n} over GF({q})"),
        };
        let sector = match code.kind {
            Kind::Css(Some(Sector::X)) => "the X sector of ",
            Kind::Css(Some(Sector::Z)) => "the Z sector of ",
            _ => "",
        };
        let relation = match left_out {
            None => "",
            Some(other) if other.by_checks => ", relative to the given logicals,",
            Some(_) => ", outside the given subcode,",
        };
        let measure = match self.given_word {
            None => "minimum distance of",
            Some(GivenWord::NearestTo(_)) => "distance from the given word to",
            Some(GivenWord::EquivalentTo(_)) => "least weight in the class of the given word in",
        };
        format!("{measure} {sector}{name}{relation}")
    }
}

fn with_faults(problem: Object, model: &Faults) -> Flow<Object> {
    let by_symptom = model.symptoms.rows.transposed(&mut Poller::unlinked())?;
    let is_possible = |fault: &Term| model.probabilities[fault.column()] > 0.0;
    let row = |symptom: usize| Row(by_symptom.row(symptom).iter().copied().filter(is_possible).collect());
    let (detectors, entries) = (model.symptoms.detectors, by_symptom.nonzeros() + by_symptom.rows());
    let observables = model.chosen.iter().map(|observable| row(detectors + observable));
    Ok(problem
        .with("rows", Json::of_rows((0..detectors).map(row), entries)?)
        .with("logicals", Json::of_rows(observables, entries)?)
        .with("observables", &model.chosen))
}
