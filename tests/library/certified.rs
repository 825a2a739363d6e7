//! The questions with a certificate. The checker must accept it, and must refuse it for a false claim.

use std::fs;

use mindist::internal::{Forced, force, set_certificate};
use mindist::{Answer, Error, Search};
use mindist_check::{Refusal, Settings, check};
use serde_json::Value;

pub fn settings() -> Settings {
    Settings { threads: 1, ..Settings::default() }
}

/// The same certificate with the claim `lower`, and with no upper bound that would contradict it.
pub fn with_claim(certificate: &Value, lower: usize) -> Value {
    let mut changed = certificate.clone();
    changed["lower"] = lower.into();
    changed.as_object_mut().unwrap().retain(|key, _| key != "upper" && key != "witness");
    changed
}

/// Returns the answer and its certificate, which the checker has confirmed in full.
pub fn certify(
    search: &mut Search,
    ask: impl FnOnce(&mut Search) -> Result<Answer, Error>,
) -> (Answer, Value) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("certificate.json");
    set_certificate(search, Some(path.clone()));
    let answer = ask(search).unwrap();
    set_certificate(search, None);
    let text = fs::read_to_string(path).unwrap();
    let report =
        check(text.as_bytes(), &settings()).unwrap_or_else(|refusal| panic!("{refusal}\n{text:.5000}"));
    assert!(report.is_complete && answer.statement().is_some());
    assert!(report.lower == answer.lower() || answer.is_assumed(), "{text:.5000}");
    assert!(report.upper == Some(answer.upper()) || answer.stopped().is_some(), "{text:.5000}");
    (answer, serde_json::from_str(&text).unwrap())
}

fn certified(search: &mut Search, ask: impl FnOnce(&mut Search) -> Result<Answer, Error>) -> Answer {
    let (answer, certificate) = certify(search, ask);
    // A search for a heavier word can take far longer than the proof did.
    if answer.word().is_some() && certificate["problem"]["length"].as_u64() < Some(40) {
        let false_claim = with_claim(&certificate, answer.upper() + 1).to_string();
        let outcome = check(false_claim.as_bytes(), &settings());
        assert!(matches!(outcome, Err(Refusal::Fails(_) | Refusal::Malformed(_))), "{false_claim:.5000}");
    }
    answer
}

/// The lower bound that the method with this `name` proves by itself, on the part that it bounds least.
pub fn bound_of(name: &'static str, search: Search) -> usize {
    let mut search = force(search, Forced { sole_method: Some(name), ..Forced::default() });
    let answer = certified(&mut search, |search| search.upper_bound(1));
    answer.proofs().iter().map(|proof| proof.bound).min().unwrap_or(0)
}

pub trait Certified {
    fn certified_distance(&mut self) -> Answer;
    fn certified_at_least(&mut self, d: usize) -> Answer;
    fn certified_distance_to(&mut self, word: &[u8]) -> Answer;
    fn certified_equivalent_to(&mut self, word: &[u8]) -> Answer;
}

impl Certified for Search<'_> {
    fn certified_distance(&mut self) -> Answer {
        certified(self, |search| search.distance())
    }

    fn certified_at_least(&mut self, d: usize) -> Answer {
        certified(self, |search| search.at_least(d))
    }

    fn certified_distance_to(&mut self, word: &[u8]) -> Answer {
        certified(self, |search| search.distance_to(word))
    }

    fn certified_equivalent_to(&mut self, word: &[u8]) -> Answer {
        certified(self, |search| search.equivalent_to(word))
    }
}
