//! The contents of a checkpoint, and its frame.

use sha2::{Digest, Sha256};

use super::version_1;
use crate::code::Words;
use crate::pulse::{Flow, Pulse};
use crate::run::SavedState;
use crate::stored::{Reader, Stored, stored_by_fields};

pub(super) const MAGIC: &[u8; 8] = b"MINDIST\n";
const VERSION: u64 = 2;
const CHECKSUM_BYTES: usize = 32;

/// Which code a record belongs to.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Identity {
    pub q: usize,
    pub n: usize,
    pub k: usize,
    fingerprint: [u64; 4],
}

#[derive(Default)]
pub(crate) struct Record {
    pub(super) identity: Identity,
    pub(super) at_least: Option<usize>,
    pub(super) witness: Option<Vec<u8>>,
    /// One for each summand that the search has reached.
    pub parts: Vec<SavedState>,
}

stored_by_fields! {
    Identity { q, n, k, fingerprint }
    Record { identity, at_least, witness, parts }
}

/// The bytes of a state are whole numbers of the format already, and are stored as they are.
impl Stored for SavedState {
    fn put(&self, bytes: &mut Vec<u8>) {
        (self.bytes.len() / 8).put(bytes);
        bytes.extend(&self.bytes);
        self.finished.put(bytes);
    }

    fn get(reader: &mut Reader) -> Option<SavedState> {
        let length = usize::get(reader)?.checked_mul(8)?;
        let (bytes, rest) = reader.0.split_at_checked(length)?;
        reader.0 = rest;
        Some(SavedState { bytes: bytes.to_vec(), finished: Stored::get(reader)? })
    }
}

/// A code that is still to be hashed.
pub(super) struct Unhashed {
    sizes: Identity,
    words: Vec<u64>,
}

impl Unhashed {
    pub fn of(space: &dyn Words) -> Unhashed {
        Unhashed { sizes: Identity::sizes_of(space), words: space.defining_words().collect() }
    }

    pub fn hash(self) -> Identity {
        Pulse::unstoppable(|pulse| self.sizes.with_hash_of(self.words.into_iter(), pulse))
    }
}

impl Identity {
    /// Every matrix of a code has the same fingerprint.
    pub fn of(space: &dyn Words, pulse: &mut Pulse) -> Flow<Identity> {
        Identity::sizes_of(space).with_hash_of(space.defining_words(), pulse)
    }

    pub fn has_sizes_of(&self, space: &dyn Words) -> bool {
        Identity { fingerprint: [0; 4], ..*self } == Identity::sizes_of(space)
    }

    fn sizes_of(space: &dyn Words) -> Identity {
        Identity { q: space.field().q, n: space.length(), k: space.dimension(), fingerprint: [0; 4] }
    }

    fn with_hash_of(self, words: impl Iterator<Item = u64>, pulse: &mut Pulse) -> Flow<Identity> {
        let mut hasher = Sha256::new();
        for word in words {
            pulse.beat(20)?;
            hasher.update(word.to_le_bytes());
        }
        Ok(Identity { fingerprint: Stored::from_bytes(&hasher.finalize()).expect("32 bytes"), ..self })
    }
}

/// Errors complete a sentence about the checkpoint.
impl Record {
    pub(super) fn encode(&self) -> Vec<u8> {
        let mut bytes = MAGIC.to_vec();
        VERSION.put(&mut bytes);
        self.put(&mut bytes);
        bytes.extend(Sha256::digest(&bytes));
        bytes
    }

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
            Some(1) => version_1::read(&mut reader),
            Some(VERSION) => Record::get(&mut reader),
            Some(version) if version > VERSION => {
                return Err(format!(
                    "has the newer format version {version}; this release reads up to {VERSION}"
                ));
            }
            _ => None,
        };
        record.filter(|_| reader.0.is_empty()).ok_or_else(|| "is damaged: its contents cannot be read".into())
    }

    /// Whether this record can go on with the search that `fresh` would start.
    pub(super) fn check(&self, fresh: &Record) -> Result<(), String> {
        let Identity { q, n, k, .. } = self.identity;
        if self.identity != fresh.identity {
            return Err(format!("belongs to another code, a [{n},{k}] code over GF({q})"));
        }
        if self.at_least != fresh.at_least {
            let question = self
                .at_least
                .map_or("the distance".into(), |d| format!("whether the distance is at least {d}"));
            return Err(format!("belongs to another question: {question}"));
        }
        Ok(())
    }
}
