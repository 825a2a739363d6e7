//! Where the matrices come from.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;

use crate::Failure;
use crate::display::note;

pub struct Input {
    /// For messages.
    pub name: String,
    pub bytes: Box<dyn Read + Send>,
    /// A regular file, which never keeps its reader waiting.
    pub is_file: bool,
}

impl Input {
    /// Standard input if there is no path.
    pub fn open(path: Option<&Path>) -> Result<Input, Failure> {
        let Some(path) = path else {
            if io::stdin().is_terminal() {
                note("reading a matrix from the terminal; end it with Ctrl-D");
            }
            return Ok(Input::standard(io::stdin()));
        };
        let name = path.display().to_string();
        let file = File::open(path).map_err(|error| format!("{name}: {error}"))?;
        Ok(Input { name, bytes: Box::new(file), is_file: path.is_file() })
    }

    /// Standard input, or what was read from it already.
    pub fn standard(bytes: impl Read + Send + 'static) -> Input {
        Input { name: "standard input".into(), bytes: Box::new(bytes), is_file: false }
    }
}
