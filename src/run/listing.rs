//! Hands listed words to the caller.
//!
//! Invariant: no word is handed over twice. A step may be interrupted and run again, and another method may take over,
//! so the listed words are remembered. Once they are too many, the leading method must finish the list alone, and it
//! never lists a word in two of its steps.

use std::collections::HashSet;
use std::sync::{Mutex, MutexGuard};

use super::meter::Meter;
use crate::code::Embedding;
use crate::memory;
use crate::polling::{Flow, Halt, Poller};

/// The most bytes for the words that are remembered, and the part of the caller's memory limit that they may take.
const MEMORY: usize = 16 << 20;
const MEMORY_DIVISOR: usize = 64;

pub(crate) struct Listing<'a> {
    embedding: &'a Embedding,
    meter: &'a Meter,
    memory: usize,
    listed: Mutex<Listed>,
}

#[derive(Default)]
struct Listed {
    /// Of each word, the multiple whose first nonzero entry is 1.
    words: HashSet<Box<[u64]>>,
    /// The memory that they take.
    bytes: usize,
    /// The running step is not the leader's, so it must not bind the rest of the list to its method.
    is_tentative: bool,
    /// Some word was listed and not remembered.
    has_overflowed: bool,
}

impl<'a> Listing<'a> {
    pub fn new(embedding: &'a Embedding, meter: &'a Meter, memory_limit: usize) -> Listing<'a> {
        Listing {
            embedding,
            meter,
            memory: MEMORY.min(memory_limit / MEMORY_DIVISOR),
            listed: Mutex::default(),
        }
    }

    fn listed(&self) -> MutexGuard<'_, Listed> {
        self.listed.lock().expect("no panic under the lock")
    }

    /// Whether no step may be repeated any more, and no other method may list.
    pub fn has_overflowed(&self) -> bool {
        self.listed().has_overflowed
    }

    /// Whether no further word can be remembered.
    pub fn is_full(&self) -> bool {
        self.listed().bytes >= self.memory
    }

    /// A tentative step is interrupted as soon as it meets a word that cannot be remembered.
    pub fn begin_step(&self, is_tentative: bool) {
        self.listed().is_tentative = is_tentative;
    }

    /// Lists every nonzero multiple of `word`, unless that was done before.
    pub fn add(&self, word: Vec<u64>, poller: &mut Poller) -> Flow {
        let field = &self.embedding.field;
        let word = field.normalised(word);
        // Every method pays the same for handing over a word, so that does not count against its forecast.
        poller.poll()?;
        let mut listed = self.listed();
        if listed.words.contains(&word[..]) {
            return Ok(());
        }
        if listed.bytes < self.memory {
            if listed.words.len() == listed.words.capacity() && listed.words.len() > 1000 {
                memory::ensure(self.memory)?;
            }
            listed.words.try_reserve(1).map_err(|_| Halt::OutOfMemory)?;
            listed.words.insert(word[..].into());
            listed.bytes += 8 * word.len() + 48;
        } else if listed.is_tentative {
            return Err(self.meter.interrupt());
        } else {
            self.meter.insist()?;
            listed.has_overflowed = true;
        }
        drop(listed);
        field.units().try_for_each(|factor| {
            let mut entries = Vec::new();
            self.embedding.expand(&word, factor, &mut entries);
            poller.deliver(entries)
        })
    }
}
