//! Puts the question, and words the answer as text and as JSON.

use std::io::Write;
use std::ops::ControlFlow;

use mindist::internal::{
    Census, Monomial, as_error_model, census, cover, dimension, read_word, with_details,
};
use mindist::{Answer, BigUint, Code, ErrorKind, ErrorModel, Proof, Search, Stop};
use serde_json::{Map, Value, json};

use crate::arguments::Arguments;
use crate::display::duration;
use crate::distributions::{self, number, numbers, spaced};
use crate::quantum::Spelling;
use crate::{Failure, Status, classes};

pub struct Report {
    pub status: Status,
    /// `None` if the words were the answer.
    pub text: Option<String>,
    /// It is printed in place of the text.
    pub statement: Option<String>,
    pub json: Map<String, Value>,
    /// For standard error.
    pub notes: Vec<String>,
    wants_json: bool,
    spelling: Spelling,
    /// Present if the words are sets of its faults.
    model: Option<ErrorModel>,
}

impl Report {
    /// The report for a code that was still being read when the time limit passed.
    pub fn of_unread_code() -> Report {
        let mut report = Report::new(None, false, Spelling::default());
        report.stop(Stop::TimeLimit);
        report.notes = vec!["stopped at the time limit, while reading the input".into()];
        report
    }

    fn new(code: Option<&Code>, wants_json: bool, spelling: Spelling) -> Report {
        let (n, q) = code.map(|code| (code.length(), code.field_size())).unzip();
        let fields = json!({ "n": n, "k": null, "q": q, "distance": null, "lower": null, "upper": null, "word": null });
        let Value::Object(json) = fields else { unreachable!("an object was written") };
        let model = code.and_then(as_error_model);
        Report {
            status: Status::Answered,
            text: None,
            statement: None,
            json,
            notes: Vec::new(),
            wants_json,
            spelling,
            model,
        }
    }

    fn set(&mut self, key: &str, value: impl Into<Value>) {
        self.json.insert(key.into(), value.into());
    }

    /// An answer of several lines.
    fn list(&mut self, key: &str, (lines, items): (String, Value)) {
        self.text = Some(lines);
        self.set(key, items);
    }

    /// Bounds never print as a bare number.
    fn bounds(&mut self, answer: &Answer) {
        let lower = answer.lower();
        let upper = answer.upper();
        self.text =
            Some(answer.distance().map_or(format!("unknown: {lower} <= d <= {upper}"), |d| d.to_string()));
        self.set("k", answer.dimension());
        self.set("distance", answer.distance());
        self.set("lower", lower);
        self.set("upper", upper);
        if let Some(model) = self.model.clone() {
            self.set("faults", answer.word().map(faults_in));
            self.set("observables", answer.word().map(|word| model.observables_flipped_by(word)));
        } else if self.wants_json && self.json["q"].as_u64() > Some(256) {
            let entries = |bytes: &[u8]| {
                Vec::from_iter(bytes.as_chunks().0.iter().map(|&pair| u16::from_le_bytes(pair)))
            };
            self.set("word", answer.word().map(entries));
        } else if self.wants_json {
            let word = answer.word().map(|word| self.spelling.split(word));
            self.set("word", word.map(|(_, entries)| entries));
            if self.spelling.by_sector {
                self.set("sector", word.and_then(|(sector, _)| sector));
            }
        }
        self.set("assumed", answer.is_assumed());
        if self.wants_json {
            self.set("proof", answer.proofs().iter().map(proof).collect::<Value>());
        }
        self.set("resumed", answer.is_resumed());
        self.set("kernel", answer.kernel().to_string());
        answer.statement().into_iter().for_each(|statement| self.set("statement", statement));
        answer.stopped().into_iter().for_each(|stop| self.stop(stop));
        self.notes.extend(answer.warning().map(|warning| format!("warning: {warning}")));
        if answer.is_assumed() {
            self.notes.push(format!("the lower bound {lower} is the one you gave, and was not proved"));
        }
    }

    fn stop(&mut self, stop: Stop) {
        let (name, reason) = match stop {
            Stop::TimeLimit => ("time-limit", "at the time limit"),
            _ => ("cancelled", "on request"),
        };
        self.notes.push(format!("stopped {reason}"));
        self.set("stopped", name);
        self.text.get_or_insert("unknown".into());
        self.status = Status::Stopped;
    }
}

fn proof(proof: &Proof) -> Value {
    let windows = proof.windows.iter().map(|window| json!({ "width": window.width, "level": window.level }));
    let loads = proof.loads.iter().map(|load| {
        json!({ "numerator": load.numerator, "denominator": load.denominator, "coordinates": load.coordinates })
    });
    let mut fields = json!({
        "n": proof.n,
        "k": proof.k,
        "exhaustive": proof.exhaustive,
        "windows": windows.collect::<Value>(),
        "overlap": proof.loads.first().map(|load| load.numerator as f64 / load.denominator as f64),
        "loads": loads.collect::<Value>(),
        "modulus": proof.modulus,
        "residues": proof.residues,
        "bound": proof.bound,
    });
    if let Some(theorem) = &proof.theorem {
        fields["theorem"] = theorem.as_str().into();
    }
    if let Some(ring) = cover(proof).and_then(|cover| cover.ring.as_ref()) {
        fields["ring"] = json!({ "length": ring.length, "span": ring.span, "caps": ring.caps });
    }
    if let Some(details) = cover(proof).and_then(|cover| cover.details.as_ref()) {
        let from_one = |columns: &[usize]| columns.iter().map(|column| column + 1).collect::<Value>();
        fields["columns"] = from_one(&details.columns);
        for (index, columns) in details.windows.iter().enumerate() {
            fields["windows"][index]["columns"] = from_one(columns);
        }
        if let Some(order) = &details.ring {
            fields["ring"]["columns"] = from_one(order);
        }
        let generator = |map: &Monomial| json!({ "images": from_one(&map.images), "factors": map.factors });
        fields["generators"] = details.generators.iter().map(generator).collect();
    }
    fields
}

fn faults_in(word: &[u8]) -> Vec<usize> {
    (0..word.len()).filter(|&fault| word[fault] != 0).collect()
}

/// The line for one word of a list.
fn listed(word: &[u8], model: Option<&ErrorModel>, spelling: Spelling, arguments: &Arguments) -> String {
    match (model, spelling.split(word)) {
        (Some(model), _) if arguments.json => {
            json!({ "faults": faults_in(word), "observables": model.observables_flipped_by(word) })
                .to_string()
        }
        (Some(_), _) => spaced(faults_in(word)),
        (_, (None, word)) if arguments.json => json!({ "codeword": word }).to_string(),
        (_, (Some(sector), word)) if arguments.json => {
            json!({ "codeword": word, "sector": sector }).to_string()
        }
        _ => spelling.line(word),
    }
}

/// Listed words go to `out` as they are found.
pub fn ask(
    mut search: Search,
    code: &Code,
    spelling: Spelling,
    arguments: &Arguments,
    out: &mut dyn Write,
) -> Result<Report, Failure> {
    if arguments.full_proof {
        search = with_details(search);
    }
    let mut report = Report::new(Some(code), arguments.json, spelling);
    let target = arguments.distance_to.as_ref().map(|word| read_word(word, code.field_size()));
    let target = target.transpose().map_err(|error| format!("--distance-to: {error}"))?;
    let mut written = Ok(());
    let model = report.model.clone();
    let mut write_word = |word: &[u8]| {
        written = writeln!(out, "{}", listed(word, model.as_ref(), spelling, arguments));
        if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    let too_small = match arguments.least_dimension {
        Some(least) => Some(dimension(&mut search)?).filter(|&k| k < least),
        None => None,
    };
    let result = if let Some(k) = too_small {
        report.set("k", k);
        report.set("at_least", false);
        (report.text, report.status) = (Some("no".into()), Status::No);
        Ok(())
    } else if let Some(d) = arguments.at_least {
        search.at_least(d).map(|answer| at_least(&answer, d, &mut report))
    } else if let Some(rounds) = arguments.upper_bound {
        search.upper_bound(rounds).map(|answer| {
            report.bounds(&answer);
            report.text = Some(format!("d <= {}", answer.upper()));
            report.set("found_after", answer.history().map(|history| history.found_after.as_secs_f64()));
            report.set("times_met_again", answer.history().map(|history| history.times_met_again));
            if let Some(target) = arguments.target.filter(|&target| target < answer.upper()) {
                report.notes.push(format!("no word of weight at most {target} was found"));
            }
        })
    } else if arguments.estimate {
        search.estimate().map(|estimate| {
            report.bounds(&estimate.bounds);
            report.set("estimated_seconds", estimate.seconds.min(f64::MAX));
            report.set(
                "estimated_range",
                estimate.range.map(|(least, most)| vec![least.min(f64::MAX), most.min(f64::MAX)]),
            );
            report.text = Some(match estimate.range {
                None => duration(estimate.seconds),
                Some((least, f64::INFINITY)) => format!("only a rough range: {} or more", duration(least)),
                Some((least, most)) => {
                    format!("only a rough range: {} to {}", duration(least), duration(most))
                }
            });
        })
    } else if let Some(target) = target {
        search.distance_to(&target).map(|answer| report.bounds(&answer))
    } else if let Some(text) = &arguments.equivalent_to {
        let word = classes::read_operator(text, code, spelling)
            .map_err(|error| format!("--equivalent-to: {error}"))?;
        // Without a sector, the operator of a CSS code may have both parts.
        report.spelling.by_sector = spelling.sector.is_some();
        search.equivalent_to(&word).map(|answer| report.bounds(&answer))
    } else if arguments.logical_basis {
        search.logical_basis().map(|basis| {
            report.bounds(&basis[0]);
            report.list("basis", classes::basis(&basis, spelling));
        })
    } else if arguments.by_class {
        search.count_by_class(arguments.max_weight).map(|counts| {
            report.set("count", counts.iter().map(|class| class.count).sum::<u64>());
            ["distance", "lower", "upper"]
                .into_iter()
                .for_each(|key| report.set(key, counts.first().map(|class| class.weight)));
            report.list("classes", classes::counts(&counts, spelling));
        })
    } else if arguments.asks_for_distribution() {
        distributions::ask(&mut search, code, spelling.is_quantum, arguments).map(|(text, json)| {
            report.text = Some(text);
            report.json.extend(json);
        })
    } else if arguments.count || arguments.words {
        let found = census(&mut search, arguments.max_weight, arguments.words.then_some(&mut write_word));
        found.map(|found| counted(&found, arguments, &mut report))
    } else {
        search.distance().map(|answer| report.bounds(&answer))
    };
    written?;
    match result.as_ref().map_err(|error| error.kind()) {
        Err(ErrorKind::Stopped(stop)) => report.stop(stop),
        _ => result?,
    }
    match report.json.get("statement").and_then(Value::as_str) {
        Some(statement) if arguments.statement => report.statement = Some(statement.into()),
        None if arguments.certificate.is_some() => report.status = report.status.max(Status::Uncertified),
        _ => {}
    }
    Ok(report)
}

fn at_least(answer: &Answer, d: usize, report: &mut Report) {
    report.bounds(answer);
    report.set("at_least", answer.is_at_least(d));
    match answer.is_at_least(d) {
        Some(true) => report.text = Some("yes".into()),
        Some(false) => (report.text, report.status) = (Some("no".into()), Status::No),
        None => {}
    }
}

fn counted(found: &Census, arguments: &Arguments, report: &mut Report) {
    let counts = &found.counts;
    if arguments.max_weight.is_some() {
        report.set("k", found.bounds.dimension());
        report.set("resumed", found.bounds.is_resumed());
        report.notes.extend(found.bounds.warning().map(|warning| format!("warning: {warning}")));
    } else {
        report.bounds(&found.bounds);
    }
    if let Some(stop) = found.stop {
        if report.status != Status::Stopped {
            report.stop(stop);
        }
        report.set("finished_counts", numbers(counts));
        report.text = Some("unknown".into());
        report.notes.push(match arguments.max_weight {
            Some(_) => format!("up to weight {} the counts are {}", counts.len() - 1, spaced(counts)),
            None => format!("so far {} <= d <= {}", found.bounds.lower(), found.bounds.upper()),
        });
        return;
    }
    let total = counts.iter().sum::<BigUint>();
    let text = if arguments.max_weight.is_some() {
        report.set("counts", numbers(counts));
        spaced(counts)
    } else {
        format!("{} {total}", counts.len() - 1)
    };
    report.set("count", number(&total));
    if let Some(probability) = found.probability {
        report.set("probability", probability);
        let note = (!arguments.json && !arguments.quiet)
            .then(|| format!("their total probability is {probability:.6e}"));
        report.notes.extend(note);
    }
    report.text = arguments.count.then_some(text);
}
