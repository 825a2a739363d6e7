//! What the caller says about the matrices.

use std::path::Path;

use super::refusal::{NO_LINE, Reading, refuse};

/// The options that bear on reading.
#[derive(Clone, Copy, Debug, Default)]
pub struct Hints {
    /// The field size.
    pub field: Option<usize>,
    /// The rows are parity checks.
    pub parity_check: bool,
    /// The rows are generators.
    pub generator: bool,
    /// Rows and columns are exchanged.
    pub transpose: bool,
    /// The entries are the shifts of circulants of this size.
    pub circulant: Option<usize>,
    /// The same, with the size in a header, as in a `.qc` file.
    pub is_base_matrix: bool,
    /// The rows generate a stabilizer group.
    pub stabilizer: bool,
    /// The rows generate a gauge group.
    pub subsystem: bool,
    /// The rows are over GF(4), and only their sums count.
    pub additive: bool,
    /// The columns are x1 z1 x2 z2 and so on.
    pub interleaved: bool,
    /// The rows generate a code over Z4.
    pub z4: bool,
    /// What the name of the file suggests, if it is one of Stim's.
    pub stim_text: Option<StimText>,
}

/// The two kinds of text that Stim writes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StimText {
    /// A detector error model.
    Model,
    /// A circuit.
    Circuit,
}

impl Hints {
    /// Adds what the name of the file says.
    pub fn for_path(self, path: &Path) -> Hints {
        let name = path.to_string_lossy().to_lowercase();
        let extension = name.trim_end_matches(".gz").rsplit_once('.').map_or("", |(_, extension)| extension);
        let stim_text = match extension {
            "dem" => Some(StimText::Model),
            "stim" => Some(StimText::Circuit),
            _ => None,
        };
        Hints { is_base_matrix: extension == "qc", stim_text, ..self }
    }

    /// Refuses options that contradict each other.
    pub(crate) fn check(self) -> Reading<()> {
        let has_operators = self.stabilizer || self.subsystem;
        let cause = if self.generator && (self.parity_check || self.circulant.is_some()) {
            "--generator does not go with --parity-check or --circulant"
        } else if has_operators && self.names_role() {
            "--stabilizer and --subsystem do not go with --parity-check or --generator"
        } else if self.additive && (self.parity_check || self.interleaved) {
            "--additive does not go with --parity-check or --interleaved"
        } else if self.z4
            && (self.field.is_some() || self.parity_check || self.names_quantum_code() || self.has_shifts())
        {
            "--z4 takes the generators of a classical code, and no field"
        } else if self.interleaved && !has_operators {
            "--interleaved needs --stabilizer or --subsystem"
        } else {
            return Ok(());
        };
        refuse(NO_LINE, cause)
    }

    /// The same for Hx or Hz alone.
    pub fn for_checks(self) -> Hints {
        Hints { parity_check: true, stabilizer: false, subsystem: false, ..self }
    }

    pub(super) fn names_quantum_code(self) -> bool {
        self.stabilizer || self.subsystem || self.additive
    }

    /// Otherwise the matrices Hx and Hz of one file are one code.
    pub(super) fn names_role(self) -> bool {
        self.parity_check || self.generator
    }

    pub(super) fn has_shifts(self) -> bool {
        self.circulant.is_some() || self.is_base_matrix
    }
}
