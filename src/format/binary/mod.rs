//! Binary containers: gzip around any form, and NumPy's `.npy` and `.npz`. They are unpacked as they are read, so
//! the limits hold for what is inside.

mod npy;
mod scipy;

use std::io::{BufReader, Cursor, Read};

use flate2::bufread::MultiGzDecoder;
use npy::Array;

use super::record::{Item, Record};
use super::refusal::{AtLine, NO_LINE, Reading, refuse};
use super::scalar::Scalars;
use super::sheet::Table;

const MOST_ARRAYS: usize = 1 << 16;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Container {
    Text,
    Gzip,
    Npy,
    Npz,
}

const MARKS: [(&[u8], Container); 3] =
    [(b"\x1f\x8b", Container::Gzip), (b"\x93NUMPY", Container::Npy), (b"PK\x03\x04", Container::Npz)];

/// Reads no further than it must, since a pipe may not have more yet.
fn sniff<'a>(mut input: Box<dyn Read + 'a>) -> Reading<(Container, Box<dyn Read + 'a>)> {
    let mut start = Vec::new();
    while MARKS.iter().any(|(mark, _)| mark.len() > start.len() && mark.starts_with(&start)) {
        if input.by_ref().take(1).read_to_end(&mut start).at(NO_LINE)? == 0 {
            break;
        }
    }
    let container =
        MARKS.iter().find(|(mark, _)| *mark == start).map_or(Container::Text, |&(_, container)| container);
    Ok((container, Box::new(Cursor::new(start).chain(input))))
}

/// The bytes inside any gzip layer, and what they are.
pub(super) fn open<'a>(input: &'a mut dyn Read) -> Reading<(Container, Box<dyn Read + 'a>)> {
    match sniff(Box::new(input))? {
        (Container::Gzip, packed) => match sniff(Box::new(MultiGzDecoder::new(BufReader::new(packed))))? {
            (Container::Gzip, _) => refuse(NO_LINE, "the file is compressed twice; unpack it once"),
            inside => Ok(inside),
        },
        other => Ok(other),
    }
}

pub(super) fn tables(
    container: Container,
    input: &mut dyn Read,
    scalars: &mut Scalars,
) -> Reading<Vec<Table>> {
    let mut input = BufReader::new(input);
    if container == Container::Npy {
        return Array::read(&mut input, scalars)
            .and_then(Array::into_sheets)
            .map(|sheets| sheets.into_iter().map(Table::dense).collect())
            .at(NO_LINE);
    }
    let mut arrays = Vec::new();
    let damaged = |error| format!("the archive is damaged or cut short: {error}");
    while let Some(mut member) =
        zip::read::read_zipfile_from_stream(&mut input).map_err(damaged).at(NO_LINE)?
    {
        let name = String::from_utf8_lossy(member.name_raw()).into_owned();
        let Some(key) = name.strip_suffix(".npy").filter(|_| arrays.len() < MOST_ARRAYS) else {
            return refuse(
                NO_LINE,
                format!("'{}' in this archive is no NumPy array", super::refusal::excerpt(name)),
            );
        };
        let array = match scipy::INDEX_KEYS.contains(&key) {
            true => Array::read_indices(&mut BufReader::new(&mut member)),
            false => Array::read(&mut BufReader::new(&mut member), scalars),
        };
        arrays.push((key.to_string(), array.map_err(|cause| format!("{name}: {cause}")).at(NO_LINE)?));
    }
    if scipy::is_sparse(&arrays) {
        return Ok(vec![scipy::table(arrays, scalars).at(NO_LINE)?]);
    }
    let mut record = Record::default();
    for (key, array) in arrays {
        let item = match array {
            Array::Text(text) => Item::Text(text),
            Array::Entries { ref shape, ref cells }
                if shape.iter().product::<usize>() == 1 && shape.len() < 2 =>
            {
                npy::integer(cells.get(0), scalars).map_or(Item::Other, Item::Number)
            }
            Array::Entries { ref shape, .. } if shape.len() == 2 => {
                Item::Matrix(array.into_sheets().at(NO_LINE)?.remove(0))
            }
            _ => Item::Other,
        };
        record.add(&key, item, NO_LINE)?;
    }
    if record.has_only_unnamed() {
        Ok(record.unnamed_tables(NO_LINE))
    } else {
        Ok(vec![record.table(NO_LINE, scalars)?])
    }
}
