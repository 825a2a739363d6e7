//! The words of a title, a comment, a key or a name which say that a matrix is not that of a linear code over a field.
//! Each such word is obeyed or refused.

use super::names::normalised;
use super::refusal::{ReadError, Reading};

#[derive(Clone, Copy)]
pub(super) struct Mention {
    pub line: usize,
    /// It is certainly about this matrix, which a comment or the title of an earlier matrix need not be.
    pub is_firm: bool,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Mentions {
    pub quantum: Option<Mention>,
    pub gauge: Option<Mention>,
    pub additive: Option<Mention>,
    /// The integers modulo a number that is no prime. Unless that is firm, they may be a group of shifts.
    pub ring: Option<(Mention, usize)>,
}

pub(super) const QUANTUM_WORDS: [&str; 7] =
    ["quantum", "stabiliz", "stabilis", "qubit", "qutrit", "qudit", "symplectic"];
pub(super) const GAUGE_WORDS: [&str; 2] = ["gauge", "subsystem"];

impl Mentions {
    pub fn of_name(name: &str, line: usize) -> Mentions {
        let whole = normalised(name);
        let mention = |words: &[&str]| {
            words.iter().any(|word| whole.contains(word)).then_some(Mention { line, is_firm: true })
        };
        let is_ring = whole.match_indices("z4").any(|(at, _)| {
            !whole[at + 2..].starts_with(|c: char| c.is_ascii_digit()) && !whole[..at].ends_with(['h', 's'])
        });
        Mentions {
            quantum: mention(&QUANTUM_WORDS).or(mention(&["stabs", "css"])),
            gauge: mention(&GAUGE_WORDS).filter(|_| !whole.contains("gaugefix")),
            additive: mention(&["additive"]),
            ring: is_ring.then_some((Mention { line, is_firm: true }, 4)),
        }
    }

    pub fn is_empty(self) -> bool {
        self.quantum.or(self.gauge).or(self.additive).is_none() && self.ring.is_none()
    }

    pub fn weakened(self) -> Mentions {
        let weaken = |mention: Option<Mention>| mention.map(|mention| Mention { is_firm: false, ..mention });
        Mentions {
            quantum: weaken(self.quantum),
            gauge: weaken(self.gauge),
            additive: weaken(self.additive),
            ..self
        }
    }

    pub fn merge(&mut self, later: Mentions) {
        let firmer = |own: Option<Mention>, later| own.filter(|own| own.is_firm).or(later).or(own);
        self.quantum = firmer(self.quantum, later.quantum);
        self.gauge = firmer(self.gauge, later.gauge);
        self.additive = firmer(self.additive, later.additive);
        self.ring = self.ring.filter(|(own, _)| own.is_firm).or(later.ring).or(self.ring);
    }

    /// `may_be_meant` tells whether a modulus that is not firm could be that of the entries.
    pub fn refuse_ring(self, may_be_meant: bool, is_z4_read: bool) -> Reading<()> {
        match self.ring.filter(|&(_, modulus)| modulus != 4 || !is_z4_read) {
            Some((mention, modulus)) if mention.is_firm || may_be_meant => {
                Err(no_field(mention.line, modulus))
            }
            _ => Ok(()),
        }
    }
}

pub(super) fn no_field(line: usize, modulus: usize) -> ReadError {
    let advice = if modulus == 4 {
        "give --z4 for a code over the ring Z4"
    } else {
        "the only ring that is supported is Z4"
    };
    let cause = format!(
        "the integers modulo {modulus} are no field; {advice}, and if the entries lie in a field, name that instead"
    );
    ReadError::new(line, cause)
}
