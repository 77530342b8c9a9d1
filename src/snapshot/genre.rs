//! The genre of a document, which decides how strictly its text is checked against the tree.

use super::{File, Layer};
use crate::classify::genres::{Reason, is_instruction_document};
use crate::classify::{genres, records};
use crate::index::{Coverage, Index, dialect};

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

/// A genre that is judged leniently, and why a document has it.
pub struct Leniency {
    pub genre: Genre,
    pub reason: Reason,
}

impl Leniency {
    /// A file may fit several genres, and the first one wins.
    pub fn of(file: &File, layer: Layer) -> Option<Self> {
        if layer.is_store() {
            return None;
        }
        let path = file.path.to_lowercase();
        let doc = &file.doc;
        let (genre, reason) =
            if genres::is_among_records(&path) || file.has_dialect(&dialect::RECORDS) {
                (Genre::Historical, Reason::AmongRecords)
            } else if let Some(reason) = genres::template_reason(&path, doc) {
                (Genre::Template, reason)
            } else if is_archived_instructions(file) {
                (Genre::Historical, Reason::InFolder("archive"))
            } else if file.index.is_some() || is_instruction_document(&file.path, doc) {
                return None;
            } else if let Some(reason) = genres::prompt_reason(&path, doc) {
                // A prompt may be about plans or reports, so only a log or a record's place makes it one.
                match records::of_prompt(&path) {
                    Some(reason) => (Genre::Historical, reason),
                    None => (Genre::Prompt, reason),
                }
            } else {
                (Genre::Historical, records::reason(&path, doc)?)
            };
        Some(Self { genre, reason })
    }
}

/// Instructions that were put away with their work. An archive's own index is kept up.
fn is_archived_instructions(file: &File) -> bool {
    let lists_everything = |index: &Index| index.dialect.coverage != Coverage::KeyFiles;
    records::is_archived(file.folder())
        && genres::is_instruction_file(&file.path)
        && !file
            .index
            .as_ref()
            .is_some_and(|index| lists_everything(index) && !index.sections.is_empty())
}

impl Genre {
    pub fn of(file: &File, layer: Layer) -> Self {
        if let Some(leniency) = Leniency::of(file, layer) {
            leniency.genre
        } else if file.index.is_some() {
            Self::Context
        } else if layer.is_store() {
            Self::Other
        } else if is_instruction_document(&file.path, &file.doc) {
            Self::Context
        } else if genres::is_guide(&file.path.to_lowercase()) {
            Self::Guide
        } else {
            Self::Other
        }
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Context => "context",
            Self::Guide => "a guide",
            Self::Historical => "a record of the past or a plan",
            Self::Template => "a template",
            Self::Prompt => "a prompt",
            Self::Other => "a document",
        }
    }

    /// Whether the document claims to describe the tree as it is.
    pub fn is_current(self) -> bool {
        matches!(self, Self::Context | Self::Guide)
    }
}
