//! The index formats. Each file says how one is recognised, read, and what it promises to list.

mod agents;
mod claude;
mod links;
mod map;
mod module;
mod numbered;
pub mod records;
mod structure;
mod summary;

pub use agents::{AGENTS, add_section, manual_marker, manual_start, parent_tag};
pub use claude::CLAUDE;
pub use links::LINKS;
pub use map::MAP;
pub use module::{MODULE, exports};
pub use numbered::NUMBERED;
pub use records::RECORDS;
pub use structure::STRUCTURE;
pub use summary::SUMMARY;

use super::Section;
use crate::base::paths;
use crate::markdown::Document;

/// Every dialect. A document is read by the first one that recognises it.
pub static ALL: [&Dialect; 9] = [
    &RECORDS, &SUMMARY, &NUMBERED, &MODULE, &LINKS, &MAP, &STRUCTURE, &CLAUDE, &AGENTS,
];

/// The files that can be a folder's index, the likeliest first.
pub const FILE_NAMES: [&str; 4] = ["index.md", "claude.md", "agents.md", "structure.md"];

/// One format of index.
#[derive(Debug)]
pub struct Dialect {
    pub name: &'static str,
    pub coverage: Coverage,
    /// Whether the document at `path` is in this format.
    pub(super) recognises: fn(path: &str, doc: &Document) -> bool,
    /// Reads its tables and lists.
    pub(super) sections: fn(doc: &Document) -> Vec<Section>,
}

/// Which of a folder's visible items an index promises to list.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Coverage {
    Everything,
    /// Every file below the folder, and no folders.
    EveryFileBelow,
    AllButBinaries,
    MarkdownFiles,
    /// Only the files that its author finds important.
    KeyFiles,
    Nothing,
}

impl Dialect {
    pub fn is(&self, other: &Dialect) -> bool {
        self.name == other.name
    }
}

/// Whether a file of this name can be a folder's index.
pub fn is_index_name(path: &str) -> bool {
    is_named_one_of(path, &FILE_NAMES)
}

/// Whether the last part of `path` is `name`, in any letter case.
fn is_named(path: &str, name: &str) -> bool {
    paths::name(path).eq_ignore_ascii_case(name)
}

fn is_named_one_of(path: &str, names: &[&str]) -> bool {
    names.iter().any(|name| is_named(path, name))
}

/// Whether a heading starts with one of these lower-case titles.
fn has_heading(doc: &Document, titles: &[&str]) -> bool {
    for heading in &doc.headings {
        let text = heading.text.to_lowercase();
        if titles.iter().any(|title| text.starts_with(title)) {
            return true;
        }
    }
    false
}
