//! Decoded text, a line at a time.

use std::io::Read;

use super::decode::{Decoder, JOIN};

const LONGEST_LINE: usize = 1 << 24;

pub(in crate::format) struct Lines<'a> {
    decoder: Decoder<'a>,
    text: Vec<u8>,
    /// Where the next line starts in `text`.
    start: usize,
}

impl<'a> Lines<'a> {
    pub fn new(input: &'a mut dyn Read) -> Lines<'a> {
        Lines { decoder: Decoder::new(input), text: Vec::new(), start: 0 }
    }

    /// `None` at the end. It reads no further than it must, since a pipe may not have more yet.
    pub fn next(&mut self) -> Result<Option<String>, String> {
        let mut searched = self.start;
        let end = loop {
            // A backslash joins no lines here, or a comment that ends in one would hide the next line.
            if let Some(place) = self.text[searched..].iter().position(|byte| [b'\n', JOIN].contains(byte)) {
                break searched + place + 1;
            }
            self.text.drain(..std::mem::take(&mut self.start));
            searched = self.text.len();
            if searched > LONGEST_LINE {
                return Err("this line is past the limit of 16 MiB".into());
            } else if !self.decoder.fill(&mut self.text)? {
                break searched;
            }
        };
        let line = &self.text[std::mem::replace(&mut self.start, end)..end];
        Ok((!line.is_empty()).then(|| String::from_utf8_lossy(line).replace(char::from(JOIN), "\\")))
    }
}
