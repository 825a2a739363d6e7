//! What the command line says about the matrices.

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
}

impl Hints {
    pub(super) fn has_shifts(self) -> bool {
        self.circulant.is_some() || self.is_base_matrix
    }
}
