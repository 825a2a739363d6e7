//! Brings a record of format version 1 up to date.
//!
//! That version knew only the windows, and kept the finished units in the middle of their state. The layout below is
//! frozen, whatever becomes of the method.

use std::ops::Range;

use super::record::{Identity, Record};
use crate::run::SavedState;
use crate::stored::{Reader, Stored};

const WINDOWS_METHOD: u64 = 0;

pub(super) fn read(reader: &mut Reader) -> Option<Record> {
    let identity = Identity::get(reader)?;
    let at_least = Stored::get(reader)?;
    let witness = Stored::get(reader)?;
    let parts = (0..usize::get(reader)?).map(|_| read_track(reader)).collect::<Option<_>>()?;
    Some(Record { identity, at_least, witness, parts })
}

fn read_track(reader: &mut Reader) -> Option<SavedState> {
    let mut bytes = WINDOWS_METHOD.to_bytes();
    let start = reader.0;
    skip_cover(reader)?;
    skip_cover(reader)?;
    let has_open_task = bool::get(reader)?;
    if has_open_task {
        skip_open_task(reader)?;
    }
    bytes.extend(&start[..start.len() - reader.0.len()]);
    let finished = if has_open_task { Vec::<Range<u64>>::get(reader)? } else { Vec::new() };
    let statistics = <[u64; 4]>::get(reader)?;
    statistics.put(&mut bytes);
    Some(SavedState { bytes, finished })
}

fn skip_cover(reader: &mut Reader) -> Option<()> {
    if bool::get(reader)? {
        for _ in 0..usize::get(reader)? {
            let _pivots_and_checks = <[Vec<u64>; 2]>::get(reader)?;
            let _levels = <[u64; 2]>::get(reader)?;
        }
        let _loads = Vec::<[u64; 3]>::get(reader)?;
        let _is_swept = bool::get(reader)?;
    }
    Some(())
}

fn skip_open_task(reader: &mut Reader) -> Option<()> {
    let [_window, kind] = <[u64; 2]>::get(reader)?;
    match kind {
        0 | 1 => <[u64; 2]>::get(reader).map(drop),
        2 => u64::get(reader).and_then(|_level| Vec::<[u64; 13]>::get(reader)).map(drop),
        3 => <[u64; 3]>::get(reader).map(drop),
        _ => None,
    }
}
