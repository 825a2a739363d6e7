//! Values as little-endian 64-bit numbers. The order of the fields below is the stored format.

use std::ops::Range;

use crate::Load;
use crate::plan::{Cover, JoinPlan, Loads, OpenTask, SidePlan, SweepPlan, Task, Track, Window};

pub(crate) struct Reader<'a>(pub &'a [u8]);

pub(crate) trait Stored: Sized {
    fn put(&self, bytes: &mut Vec<u8>);

    /// `None` if the bytes run out or make no such value.
    fn get(reader: &mut Reader) -> Option<Self>;
}

impl Stored for u64 {
    fn put(&self, bytes: &mut Vec<u8>) {
        bytes.extend(self.to_le_bytes());
    }

    fn get(reader: &mut Reader) -> Option<u64> {
        let (number, rest) = reader.0.split_first_chunk()?;
        reader.0 = rest;
        Some(u64::from_le_bytes(*number))
    }
}

macro_rules! stored_as_number {
    ($($type:ty: $to:expr, $from:expr;)*) => {$(
        impl Stored for $type {
            fn put(&self, bytes: &mut Vec<u8>) {
                u64::put(&$to(*self), bytes);
            }

            fn get(reader: &mut Reader) -> Option<Self> {
                $from(u64::get(reader)?)
            }
        }
    )*};
}

stored_as_number! {
    u8: u64::from, |number| u8::try_from(number).ok();
    usize: |value| value as u64, |number| usize::try_from(number).ok();
    bool: u64::from, |number| (number < 2).then_some(number == 1);
    f64: f64::to_bits, |number| Some(f64::from_bits(number));
}

impl<T: Stored> Stored for Vec<T> {
    fn put(&self, bytes: &mut Vec<u8>) {
        self.len().put(bytes);
        self.iter().for_each(|item| item.put(bytes));
    }

    fn get(reader: &mut Reader) -> Option<Self> {
        (0..usize::get(reader)?).map(|_| T::get(reader)).collect()
    }
}

impl<T: Stored> Stored for Option<T> {
    fn put(&self, bytes: &mut Vec<u8>) {
        self.is_some().put(bytes);
        self.iter().for_each(|item| item.put(bytes));
    }

    fn get(reader: &mut Reader) -> Option<Self> {
        if bool::get(reader)? { T::get(reader).map(Some) } else { Some(None) }
    }
}

impl<T: Stored, const COUNT: usize> Stored for [T; COUNT] {
    fn put(&self, bytes: &mut Vec<u8>) {
        self.iter().for_each(|item| item.put(bytes));
    }

    fn get(reader: &mut Reader) -> Option<Self> {
        (0..COUNT).map(|_| T::get(reader)).collect::<Option<Vec<T>>>()?.try_into().ok()
    }
}

macro_rules! stored_by_fields {
    ($($type:ty { $($field:ident),* })*) => {$(
        impl $crate::checkpoint::Stored for $type {
            fn put(&self, bytes: &mut Vec<u8>) {
                $($crate::checkpoint::Stored::put(&self.$field, bytes);)*
            }

            fn get(reader: &mut $crate::checkpoint::Reader) -> Option<Self> {
                Some(Self { $($field: $crate::checkpoint::Stored::get(reader)?),* })
            }
        }
    )*};
}
pub(crate) use stored_by_fields;

stored_by_fields! {
    Range<u64> { start, end }
    Track { cover, retired, task, spent, probes, probe_cost, meetings }
    Cover { windows, loads, sweep }
    Window { pivots, checks, searched, by_rows }
    Load { numerator, denominator, coordinates }
    OpenTask { window, task, finished }
    JoinPlan { sides, bucket_digits, slice_digits, slices_per_unit }
    SidePlan { size, span, normalised, table_limit, block }
    SweepPlan { transform, inner_rows, outer_per_unit }
}

impl Stored for Loads {
    fn put(&self, bytes: &mut Vec<u8>) {
        self.as_slice().to_vec().put(bytes);
    }

    fn get(reader: &mut Reader) -> Option<Self> {
        let is_sane =
            |load: &Load| load.denominator > 0 && load.numerator.max(load.coordinates) <= u32::MAX as usize;
        Vec::get(reader).filter(|loads| loads.iter().all(is_sane)).map(Loads::new)
    }
}

impl Stored for Task {
    fn put(&self, bytes: &mut Vec<u8>) {
        match self {
            Task::Rows { lowest, level } => [0, *lowest, *level].put(bytes),
            Task::Ranks { level, subsets_per_unit } => [1, *level as u64, *subsets_per_unit].put(bytes),
            Task::Joins { level, joins } => {
                [2, *level].put(bytes);
                joins.put(bytes);
            }
            Task::Sweep(plan) => {
                3u64.put(bytes);
                plan.put(bytes);
            }
        }
    }

    fn get(reader: &mut Reader) -> Option<Self> {
        Some(match u64::get(reader)? {
            0 => Task::Rows { lowest: Stored::get(reader)?, level: Stored::get(reader)? },
            1 => Task::Ranks { level: Stored::get(reader)?, subsets_per_unit: Stored::get(reader)? },
            2 => Task::Joins { level: Stored::get(reader)?, joins: Stored::get(reader)? },
            3 => Task::Sweep(Stored::get(reader)?),
            _ => return None,
        })
    }
}
