//! What the command adds for CSS codes: their two files, and their sectors.

use std::io::Read;
use std::ops::ControlFlow;

use clap::ValueEnum;
use mindist::Sector;
use mindist::internal::{Entry, Hints, RowKind, css_entry, for_each_code};
use serde_json::{Value, json};

use crate::Status;
use crate::input::Input;
use crate::report::Report;

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Sectors {
    X,
    Z,
    Both,
}

impl Sectors {
    pub fn each(self) -> &'static [Sector] {
        match self {
            Sectors::X => &[Sector::X],
            Sectors::Z => &[Sector::Z],
            Sectors::Both => &[Sector::X, Sector::Z],
        }
    }
}

pub fn name(sector: Sector) -> &'static str {
    if sector == Sector::X { "x" } else { "z" }
}

/// The CSS code of the files of `--hx` and `--hz`.
pub fn read_css(hx: &mut Input, hz: &mut Input, hints: Hints) -> Result<Entry, String> {
    let read = |name: &str, bytes: &mut dyn Read| {
        let mut entries = Vec::new();
        let mut take = |entry| {
            entries.push(entry);
            if entries.len() > 1 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        for_each_code(bytes, hints.for_checks(), &mut take).map_err(|error| format!("{name}: {error}"))?;
        entries
            .pop()
            .filter(|_| entries.is_empty())
            .ok_or_else(|| format!("{name}: this holds more than one matrix"))
    };
    let x = read(&hx.name, &mut hx.bytes)?;
    let z = read(&hz.name, &mut hz.bytes)?;
    css_entry(x, z, hints).map_err(|error| format!("{} and {}: {error}", hx.name, hz.name))
}

/// How the words of a code are shown.
#[derive(Clone, Copy, Default)]
pub struct Spelling {
    /// A word (X|Z) is one of its halves, with the name of its sector.
    pub by_sector: bool,
    /// The sector that the question is about.
    pub sector: Option<Sector>,
    /// Words have the 2n entries (X|Z).
    pub is_quantum: bool,
}

impl Spelling {
    pub fn of(entry: &Entry, sector: Option<Sector>) -> Spelling {
        let is_css = matches!(entry.kind, RowKind::Css { .. });
        Spelling {
            by_sector: sector.is_some() || is_css,
            sector,
            is_quantum: is_css || entry.kind == RowKind::Operators,
        }
    }

    /// The entries of a word, after the name of its sector if the question is about both.
    pub fn line(self, word: &[u8]) -> String {
        let (name, entries) = self.split(word);
        let name = name.filter(|_| self.sector.is_none()).map(str::to_string);
        Vec::from_iter(name.into_iter().chain(entries.iter().map(u8::to_string))).join(" ")
    }

    pub fn split(self, word: &[u8]) -> (Option<&'static str>, &[u8]) {
        let (x, z) = word.split_at(word.len() / 2);
        match self.by_sector {
            false => (None, word),
            true if self.sector == Some(Sector::X) || x.iter().any(|&entry| entry != 0) => {
                (Some(name(Sector::X)), x)
            }
            true => (Some(name(Sector::Z)), z),
        }
    }
}

/// The report for `--sector both`: that of the lighter sector, with each one's under its name.
pub fn both(x: Report, z: Report) -> Report {
    let text = match x.status.max(z.status) {
        Status::Stopped => {
            format!("dX {}; dZ {}", x.text.as_deref().unwrap_or(""), z.text.as_deref().unwrap_or(""))
        }
        _ => format!("{} {}", x.json["distance"], z.json["distance"]),
    };
    let bound = |report: &Report, key: &str| report.json[key].as_u64();
    let lower = bound(&x, "lower").min(bound(&z, "lower"));
    let statement = x.statement.as_ref().zip(z.statement.as_ref()).map(|(x, z)| format!("{x}\n{z}"));
    let sectors = json!({ "x": x.json, "z": z.json });
    let (mut lighter, other) = if bound(&z, "upper") < bound(&x, "upper") { (z, x) } else { (x, z) };
    let distance = bound(&lighter, "upper").filter(|&upper| Some(upper) == lower);
    lighter.json.insert("lower".into(), lower.into());
    lighter.json.insert("distance".into(), distance.into());
    if let (Some(Value::Array(own)), Some(Value::Array(more))) =
        (lighter.json.get_mut("proof"), other.json.get("proof"))
    {
        own.extend(more.iter().cloned());
    }
    lighter.json.extend(other.json.get("stopped").map(|stop| ("stopped".into(), stop.clone())));
    lighter.json.insert("sectors".into(), sectors);
    lighter.status = lighter.status.max(other.status);
    lighter.notes.extend(other.notes);
    lighter.notes.dedup();
    lighter.json.shift_remove("statement");
    (lighter.text, lighter.statement) = (Some(text), statement);
    lighter
}
