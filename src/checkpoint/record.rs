//! The contents of a checkpoint, and the checks that it must pass.

use sha2::{Digest, Sha256};

use super::codec::{Reader, Stored, stored_by_fields};
use crate::code::{Basis, Field};
use crate::plan::{Cover, OpenTask, Track};
use crate::pulse::{Flow, Pulse};
use crate::structure::Summand;

pub(super) const MAGIC: &[u8; 8] = b"MINDIST\n";
const VERSION: u64 = 1;
const CHECKSUM_BYTES: usize = 32;

pub(crate) struct Record {
    q: usize,
    n: usize,
    k: usize,
    fingerprint: [u64; 4],
    at_least: Option<usize>,
    pub witness: Option<Vec<u8>>,
    /// One for each summand that the search has reached.
    pub tracks: Vec<Track>,
}

stored_by_fields! {
    Record { q, n, k, fingerprint, at_least, witness, tracks }
}

impl Record {
    /// `basis` is in echelon form, so that every matrix of a code has the same fingerprint.
    pub fn fresh(basis: &Basis, at_least: Option<usize>, pulse: &mut Pulse) -> Flow<Record> {
        let mut hasher = Sha256::new();
        for word in basis.matrix.words() {
            pulse.beat(20)?;
            hasher.update(word.to_le_bytes());
        }
        let fingerprint = Stored::get(&mut Reader(&hasher.finalize())).expect("32 bytes");
        Ok(Record {
            q: basis.matrix.field.q,
            n: basis.n(),
            k: basis.k(),
            fingerprint,
            at_least,
            witness: None,
            tracks: Vec::new(),
        })
    }

    pub fn encode(&self) -> Vec<u8> {
        let mut bytes = MAGIC.to_vec();
        VERSION.put(&mut bytes);
        self.put(&mut bytes);
        bytes.extend(Sha256::digest(&bytes));
        bytes
    }

    /// An error completes a sentence about the checkpoint.
    pub fn decode(bytes: &[u8]) -> Result<Record, String> {
        if !bytes.starts_with(&MAGIC[..bytes.len().min(MAGIC.len())]) {
            return Err("is not a mindist checkpoint, or its start is damaged".into());
        }
        let (body, checksum) = bytes.split_at(bytes.len().saturating_sub(CHECKSUM_BYTES));
        if Sha256::digest(body)[..] != *checksum {
            return Err("is damaged or cut short: its checksum does not match".into());
        }
        let mut reader = Reader(body.get(MAGIC.len()..).unwrap_or_default());
        let record = match u64::get(&mut reader) {
            Some(VERSION) => Record::get(&mut reader).filter(|_| reader.0.is_empty()),
            Some(version) if version > VERSION => {
                return Err(format!(
                    "has the newer format version {version}; this release reads up to {VERSION}"
                ));
            }
            _ => None,
        };
        record.ok_or_else(|| "is damaged: its contents cannot be read".into())
    }

    /// Whether this record can go on with the search that `fresh` would start.
    pub fn check(&self, fresh: &Record, field: &Field, summands: &[Summand]) -> Result<(), String> {
        let Record { q, n, k, .. } = *self;
        if (q, n, k, self.fingerprint) != (fresh.q, fresh.n, fresh.k, fresh.fingerprint) {
            return Err(format!("belongs to another code, a [{n},{k}] code over GF({q})"));
        }
        if self.at_least != fresh.at_least {
            let question = self
                .at_least
                .map_or("the distance".into(), |d| format!("whether the distance is at least {d}"));
            return Err(format!("belongs to another question: {question}"));
        }
        let is_word = |word: &Vec<u8>| word.len() == n && word.iter().all(|&entry| usize::from(entry) < q);
        let is_sound = self.witness.iter().all(is_word)
            && self.tracks.len() <= summands.len()
            && self.tracks.iter().zip(summands).all(|(track, summand)| track_fits(track, field, summand));
        if is_sound { Ok(()) } else { Err("is damaged: its plan does not fit the code".into()) }
    }
}

fn track_fits(track: &Track, field: &Field, summand: &Summand) -> bool {
    let (n, k) = (summand.coordinates.len(), summand.dimension());
    let cover_fits = |cover: &Cover| {
        let window_fits = |window: &crate::plan::Window| {
            let mut is_free = vec![true; n];
            window.pivots.len() == k
                && window.checks.len() <= field.check_limit()
                && (1..=window.searched).contains(&window.by_rows)
                && window.searched <= 2 * n + 2
                && window.columns().all(|column| is_free.get_mut(column).is_some_and(std::mem::take))
        };
        !cover.windows.is_empty()
            && cover.windows.iter().all(window_fits)
            && cover.loads.as_slice().iter().map(|load| load.coordinates).sum::<usize>() == n
    };
    let task_fits = |OpenTask { window, task, finished }: &OpenTask| {
        let window = track.cover.as_ref().and_then(|cover| cover.windows.get(*window));
        let ends = finished.iter().flat_map(|range| [range.start, range.end]);
        window.is_some_and(|window| task.completes(window, field, false))
            && task.units(field, k, false).is_some_and(|units| ends.chain([units]).is_sorted())
    };
    track.cover.iter().chain(&track.retired).all(cover_fits) && track.task.iter().all(task_fits)
}
