//! The genre of a document, which decides how strictly its text is checked against the tree.

use super::{File, Layer};
use crate::classify::genres;
use crate::classify::genres::is_instruction_file;
use crate::index::dialect;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Genre {
    /// An index or an instruction file: agents rely on it being up to date.
    Context,
    /// A README or an architecture page: it describes its own folder as it is today.
    Guide,
    /// A changelog, a journal, a plan or a decision: it describes another time, and is never rewritten.
    Historical,
    /// Written to be copied elsewhere, so its paths need not exist here.
    Template,
    /// A skill, a command or an agent definition, whose paths refer to any project that uses it.
    Prompt,
    Other,
}

impl Genre {
    pub fn of(file: &File, layer: Layer) -> Self {
        if !layer.is_store() {
            Self::in_project(file)
        } else if file.index.is_some() {
            Self::Context
        } else {
            Self::Other
        }
    }

    /// A file may fit several genres, and the first one wins.
    fn in_project(file: &File) -> Self {
        let path = file.path.to_lowercase();
        if genres::is_among_records(&path) || file.has_dialect(&dialect::RECORDS) {
            Self::Historical
        } else if genres::is_template(&path) {
            Self::Template
        } else if file.index.is_some() || is_instruction_file(&path) {
            Self::Context
        } else if genres::is_historical(&path) {
            Self::Historical
        } else if genres::is_prompt(&path) {
            Self::Prompt
        } else if genres::is_guide(&path) {
            Self::Guide
        } else {
            Self::Other
        }
    }

    /// Whether the document claims to describe the tree as it is.
    pub fn is_current(self) -> bool {
        matches!(self, Self::Context | Self::Guide)
    }
}
