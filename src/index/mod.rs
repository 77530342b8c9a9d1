//! One model for every index format: sections of entries that name files, read from a document alone.

mod block;
pub mod dialect;
mod id;
mod insert;
mod inventory;
mod names;
mod new_entry;
mod read;
pub mod shorthand;
mod table;
mod write;

pub use block::{
    Block, BlockLocation, MARKER as BLOCK_MARKER, MergeContext, MergeMode, Merged, blocks,
};
pub use dialect::{Coverage, Dialect};
pub use id::{Id, is_id_path, unnumbered};
pub use insert::Inserter;
pub use names::{Name, Style};
pub use new_entry::{NewEntry, name_markup, numbered_table};
pub use write::set_lead;

use crate::base::text::Span;
use crate::classify::headings;
use crate::markdown::{Document, escape};

/// The lists of files that a document has for its folder.
#[derive(Debug)]
pub struct Index {
    pub dialect: &'static Dialect,
    pub sections: Vec<Section>,
    /// The section that gives the folder's own naming rules, if there is one.
    pub conventions: Option<Span>,
}

/// One table or list.
#[derive(Debug)]
pub struct Section {
    /// `None` for a list.
    pub columns: Option<Columns>,
    /// How sure it is that this section lists the folder's own files.
    pub claim: Certainty,
    /// The heading right above it, in lower case.
    pub heading: String,
    /// Folders named in a heading or the sentence above, which its names may start from. Nearest first.
    pub folders: Vec<String>,
    pub entries: Vec<Entry>,
    /// Its offset in the document.
    pub start: usize,
    /// The style of a new name when the section has no entry to imitate.
    default_style: Style,
}

/// How firmly a section's wording says that it lists the folder's own files.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Certainty {
    /// Its heading, its columns or its format say so.
    Stated,
    /// It depends on whether the files that it names exist.
    Possible,
    /// Its entries are steps or rules. Their files must exist, but no entry may be added or removed.
    Procedure,
}

/// Which column of a table holds what, counted from 0.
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
    /// The row's cells, with their padding. A list item has none.
    pub cells: Vec<Span>,
    pub names: Vec<Name>,
    /// Words beside the names, as in "`a.rs` (generated)".
    pub remark: Span,
    pub id: Option<Span>,
    /// One piece for each line that it wraps over.
    pub description: Vec<Span>,
    /// When to read it, in pieces like the description.
    pub trigger: Vec<Span>,
}

impl Index {
    /// The index in the document at `path`, if it holds one.
    pub fn read(path: &str, doc: &Document) -> Option<Self> {
        let dialect = dialect::ALL
            .into_iter()
            .find(|dialect| (dialect.recognises)(path, doc))?;
        let conventions = doc
            .headings
            .iter()
            .find(|heading| headings::introduces_conventions(&heading.text));
        Some(Self {
            dialect,
            sections: (dialect.sections)(doc),
            conventions: conventions.map(|heading| doc.section(heading)),
        })
    }

    pub fn is_numbered(&self) -> bool {
        self.dialect.is(&dialect::NUMBERED)
    }

    /// Whether its file names carry IDs. They do in a numbered index, unless the folder has naming
    /// conventions of its own.
    pub fn follows_numbering(&self) -> bool {
        self.is_numbered() && self.conventions.is_none()
    }
}

impl Section {
    /// Whether its heading speaks of folders and not of files.
    pub fn is_for_folders(&self) -> bool {
        headings::is_about_folders(&self.heading)
    }

    /// Drops every name that fails the test. The entries stay.
    fn retain_names(&mut self, keep: impl Fn(&Name) -> bool) {
        for entry in &mut self.entries {
            entry.names.retain(&keep);
        }
    }
}

/// The ID that an entry has in a cell of its own.
pub struct WrittenId {
    pub id: Id,
    pub digits: Span,
}

impl Columns {
    /// The table's headers in lower case, without markup.
    pub fn headers(&self, doc: &Document) -> Vec<String> {
        read::headers(doc, &doc.tables[self.table])
    }
}

impl Entry {
    fn has_names(&self) -> bool {
        !self.names.is_empty()
    }

    /// The full name that the ending at `position` follows, if that name may be an ending.
    pub fn name_before_ending(&self, position: usize) -> Option<usize> {
        let is_ending = |name: &Name| !name.style.is_link() && shorthand::is_ending(&name.path);
        if !is_ending(&self.names[position]) {
            return None;
        }
        let full = self.names[..position]
            .iter()
            .rposition(|name| !is_ending(name))?;
        (!self.names[full].is_folder()).then_some(full)
    }

    /// The description as it was typed.
    pub fn description_text(&self, doc: &Document) -> String {
        joined_words(doc, &self.description)
    }

    /// When to read it, as that was typed.
    pub fn trigger_text(&self, doc: &Document) -> String {
        joined_words(doc, &self.trigger)
    }

    /// The entry's own ID, and where it is written: the last number of an ID path.
    pub fn own_id(&self, doc: &Document) -> Option<WrittenId> {
        let cell = self.id.as_ref()?;
        // A cell may read `**01.02**` or `#3`. The end goes first, to know where the digits stop.
        let written = doc.slice(cell).trim_end_matches(['`', '*', '.']);
        // `01.02` and `01/02` both mean the ID path `01-02`.
        let id_path = written
            .trim_start_matches(['`', '*', '#'])
            .replace(['.', '/'], "-");
        if !is_id_path(&id_path) {
            return None;
        }

        let digits = id_path.rsplit('-').next()?;
        let end = cell.start + written.len();
        Some(WrittenId {
            id: Id::parse(digits)?,
            digits: end - digits.len()..end,
        })
    }
}

fn joined_words(doc: &Document, pieces: &[Span]) -> String {
    let words: Vec<_> = pieces
        .iter()
        .map(|piece| escape::unescape(doc.slice(piece)))
        .collect();
    words.join(" ").trim().to_owned()
}
