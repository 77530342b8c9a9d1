//! One model for every index format: sections of entries that name files, read from a document alone.

mod block;
pub mod dialect;
mod id;
mod insert;
mod names;
mod new_entry;
mod read;
mod table;
mod write;

pub use block::{Block, Merged, Placed, Surroundings, blocks};
pub use dialect::{Coverage, Dialect};
pub use id::{Id, is_id_path, unnumbered};
pub use insert::Inserter;
pub use names::{Name, Style};
pub use new_entry::{NewEntry, name_markup, numbered_table};
pub use write::retitle;

use crate::base::text::Span;
use crate::markdown::Document;

#[derive(Debug)]
pub struct Index {
    pub dialect: &'static Dialect,
    pub sections: Vec<Section>,
    /// The section in which a folder states its own naming.
    pub conventions: Option<Span>,
}

/// One table or list.
#[derive(Debug)]
pub struct Section {
    /// `None` for a list.
    pub columns: Option<Columns>,
    pub claim: Claim,
    /// The heading right above it, in lower case.
    pub heading: String,
    /// Folders named in a heading or the sentence above, which its names may start from. Nearest first.
    pub folders: Vec<String>,
    pub entries: Vec<Entry>,
    pub start: usize,
    /// How a name is written while there is none to copy.
    first_style: Style,
}

/// How firmly a section's wording says that it lists the folder's own files.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Claim {
    Stated,
    /// Only the files can tell.
    Possible,
}

#[derive(Debug)]
pub struct Columns {
    /// Which of the document's tables this is.
    pub table: usize,
    pub file: Option<usize>,
    pub id: Option<usize>,
    pub description: Option<usize>,
    /// "When to read".
    pub trigger: Option<usize>,
}

/// A row, with the rows that continue it, or a list item.
#[derive(Debug)]
pub struct Entry {
    pub range: Span,
    /// With their padding. A list item has none.
    pub cells: Vec<Span>,
    pub names: Vec<Name>,
    /// Words beside the names, as in "`a.rs` (generated)".
    pub remark: Span,
    pub id: Option<Span>,
    /// One piece for each line that it wraps over.
    pub description: Vec<Span>,
    pub trigger: Vec<Span>,
}

impl Index {
    /// The index in the document at `path`, if it holds one.
    pub fn read(path: &str, doc: &Document) -> Option<Self> {
        let dialect = dialect::ALL
            .iter()
            .copied()
            .find(|dialect| (dialect.recognises)(path, doc))?;
        let sets_conventions = |text: &str| {
            ["indexing conventions", "indexing rules"]
                .iter()
                .any(|title| text.to_lowercase().contains(title))
        };
        let conventions = doc
            .headings
            .iter()
            .find(|heading| sets_conventions(&heading.text));
        Some(Self {
            dialect,
            sections: (dialect.sections)(doc),
            conventions: conventions.map(|heading| doc.section(heading)),
        })
    }

    pub fn is_numbered(&self) -> bool {
        self.dialect.is(&dialect::NUMBERED)
    }

    /// Whether its file names carry IDs.
    pub fn follows_numbering(&self) -> bool {
        self.is_numbered() && self.conventions.is_none()
    }
}

impl Section {
    /// Whether its heading speaks of folders and not of files.
    pub fn is_for_folders(&self) -> bool {
        ["director", "folder"]
            .iter()
            .any(|word| self.heading.contains(word))
    }
}

impl Entry {
    /// The description as it was typed.
    pub fn words(&self, doc: &Document) -> String {
        joined(doc, &self.description)
    }

    pub fn trigger_words(&self, doc: &Document) -> String {
        joined(doc, &self.trigger)
    }

    /// The entry's own ID, and where it is written: the last number of an ID path.
    pub fn own_id(&self, doc: &Document) -> Option<(Id, Span)> {
        let cell = self.id.clone()?;
        let written = doc.slice(&cell).trim_end_matches(['`', '*', '.']);
        let path = written
            .trim_start_matches(['`', '*', '#'])
            .replace(['.', '/'], "-");
        let digits = path.rsplit('-').next().filter(|_| is_id_path(&path))?;
        let end = cell.start + written.len();
        Some((Id::parse(digits)?, end - digits.len()..end))
    }
}

fn joined(doc: &Document, pieces: &[Span]) -> String {
    let words: Vec<_> = pieces
        .iter()
        .map(|piece| crate::markdown::escape::words(doc.slice(piece)))
        .collect();
    words.join(" ").trim().to_owned()
}
