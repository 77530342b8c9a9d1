//! Classifying a document's headings and a table's column names.
//!
//! Column names are given in lower case and without markup.

use super::words::{Joiners, has_any_word, has_word, words_of};
use crate::base::text::Span;
use crate::markdown::{Document, Heading, escape};

/// A column with one of these names holds paths. The likeliest come first.
const PATH_COLUMNS: [&str; 19] = [
    "filename",
    "file name",
    "file",
    "files",
    "path",
    "directory",
    "directories",
    "dir",
    "folder",
    "subdirectory",
    "file/directory",
    "file/dir",
    "file / directory",
    "file/folder",
    "file or directory",
    "directory/file",
    "fichier",
    "dossier",
    "test file",
];
/// A column with one of these names may hold paths, or other things.
const MAYBE_PATH_COLUMNS: [&str; 5] = ["script", "doc", "document", "module", "name"];
const ID_COLUMNS: [&str; 4] = ["id", "#", "no.", "n°"];
/// A column whose name starts with one of these describes its row. The likeliest come first.
const DESCRIPTION_COLUMNS: [&str; 13] = [
    "description",
    "what",
    "purpose",
    "role",
    "summary",
    "contents",
    "content",
    "covers",
    "responsibility",
    "about",
    "title",
    "rôle",
    "notes",
];

/// A heading with one of these introduces the folder's own files.
const INVENTORY_WORDS: [&str; 7] = [
    "files",
    "subdirectories",
    "directories",
    "folders",
    "subfolders",
    "contents",
    "fichiers",
];
/// Under a heading with one of these, at any depth, files are elsewhere or not there yet.
const REFERENCE_WORDS: [&str; 17] = [
    "related",
    "external",
    "also",
    "routing",
    "references",
    "dependencies",
    "dependents",
    "exports",
    "planned",
    "future",
    "removed",
    "deleted",
    "example",
    "upstream",
    "lookup",
    "naming",
    "conventions",
];
/// Files listed directly under a heading with one of these need not exist.
const TRANSIENT_WORDS: [&str; 15] = [
    "state",
    "output",
    "outputs",
    "generated",
    "runtime",
    "artifacts",
    "deprecated",
    "archived",
    "legacy",
    "created",
    "installed",
    "written",
    "modify",
    "ignored",
    "temporary",
];
/// Under a heading with one of these, a list is of steps or rules.
const PROCEDURE_WORDS: &[&str] = &[
    "step",
    "steps",
    "checklist",
    "procedure",
    "how to",
    "when",
    "before",
    "after",
    "order",
    "adding",
    "creating",
    "updating",
    "changing",
    "releasing",
    "to add",
    "to change",
    "to edit",
    "to update",
    "to touch",
    "to read",
    "to check",
    "must",
    "never",
    "not",
    "avoid",
];
/// A heading of only these and the inventory words promises the folder's items, and no topic.
const GENERAL_WORDS: &[&str] = &[
    "key",
    "main",
    "core",
    "important",
    "all",
    "source",
    "code",
    "top",
    "level",
    "root",
    "project",
    "module",
    "modules",
    "file",
    "directory",
    "folder",
    "structure",
    "layout",
    "index",
    "list",
    "map",
    "overview",
    "table",
    "and",
    "of",
    "in",
    "this",
    "the",
    "here",
];
/// "director" is the start of both "directory" and "directories".
const FOLDER_WORD_STARTS: [&str; 2] = ["director", "folder"];
const CONVENTIONS_HEADINGS: [&str; 2] = ["indexing conventions", "indexing rules"];
/// The paragraph under one of these headings describes the whole document.
const OVERVIEW_HEADINGS: [&str; 4] = ["description", "purpose", "overview", "summary"];

/// The column that most likely holds paths.
pub fn file_column(headers: &[String]) -> Option<usize> {
    column_named(headers, &PATH_COLUMNS).or_else(|| column_named(headers, &MAYBE_PATH_COLUMNS))
}

/// Whether a column of this name can hold nothing but paths.
pub fn is_path_column(header: &str) -> bool {
    PATH_COLUMNS.contains(&header)
}

pub fn id_column(headers: &[String]) -> Option<usize> {
    column_named(headers, &ID_COLUMNS)
}

pub fn description_column(headers: &[String]) -> Option<usize> {
    for name in DESCRIPTION_COLUMNS {
        if let Some(column) = headers.iter().position(|header| header.starts_with(name)) {
            return Some(column);
        }
    }
    None
}

/// The column that says when to read a file.
pub fn trigger_column(headers: &[String]) -> Option<usize> {
    headers
        .iter()
        .position(|header| header.starts_with("when") || header == "read when")
}

/// The column that lists what a file exports.
pub fn symbols_column(headers: &[String]) -> Option<usize> {
    headers
        .iter()
        .position(|header| header.starts_with("export") || header.ends_with("symbols"))
}

/// The column with the earliest of these names.
fn column_named(headers: &[String], names: &[&str]) -> Option<usize> {
    for name in names {
        if let Some(column) = headers.iter().position(|header| header == name) {
            return Some(column);
        }
    }
    None
}

/// Whether a table whose ID and file columns have these names is a numbered index. `ID | File` and
/// `# | Filename` are. `ID | Name` and `# | File` are too common in other tables.
pub fn is_numbered_index(id_header: &str, file_header: &str) -> bool {
    if id_header == "id" {
        file_header.starts_with("file") || matches!(file_header, "path" | "fichier")
    } else {
        file_header == "filename"
    }
}

/// The meaning of a record's field, or of a registry's column.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Field {
    Id,
    Date,
    Status,
    Supersedes,
    Other,
}

impl Field {
    /// From its name, in English or French and in any letter case.
    pub fn named(name: &str) -> Self {
        match name.to_lowercase().as_str() {
            "id" => Self::Id,
            "date" | "last reviewed" | "last-reviewed" | "updated" => Self::Date,
            "status" | "statut" | "état" | "action" => Self::Status,
            "supersedes" | "remplace" => Self::Supersedes,
            _ => Self::Other,
        }
    }
}

/// Whether a heading introduces the folder's own files.
pub fn introduces_inventory(heading: &str) -> bool {
    heading_has_any(heading, &INVENTORY_WORDS)
}

/// Whether a lower-case heading is "Files" or the like, and not "Files that hold secrets".
pub fn is_general_heading(heading: &str) -> bool {
    // A heading may name its folder, or count its files.
    let mut words = heading
        .split(' ')
        .filter(|word| !word.contains('/'))
        .flat_map(words_of);
    words.all(|word| {
        INVENTORY_WORDS.contains(&word)
            || GENERAL_WORDS.contains(&word)
            || word.parse::<u32>().is_ok()
    })
}

/// Whether any heading above `offset` introduces steps or rules.
pub fn is_under_procedure_heading(doc: &Document, offset: usize) -> bool {
    subheadings_above(doc, offset).any(|heading| heading_has_any(&heading.text, PROCEDURE_WORDS))
}

/// Whether any heading above `offset` introduces the folder's own files.
pub fn is_under_inventory_heading(doc: &Document, offset: usize) -> bool {
    subheadings_above(doc, offset).any(|heading| introduces_inventory(&heading.text))
}

/// Whether the headings above `offset` say that the files named there are not the folder's own.
/// The nearest heading that says either way decides.
pub fn is_under_reference_heading(doc: &Document, offset: usize) -> bool {
    for (distance, heading) in subheadings_above(doc, offset).enumerate() {
        let is_transient = distance == 0 && heading_has_any(&heading.text, &TRANSIENT_WORDS);
        if is_transient || heading_has_any(&heading.text, &REFERENCE_WORDS) {
            return true;
        }
        if introduces_inventory(&heading.text) {
            return false;
        }
    }
    false
}

/// The headings above `offset`, the nearest first, without the document's title.
pub fn subheadings_above(doc: &Document, offset: usize) -> impl Iterator<Item = &Heading> {
    doc.headings_above(offset)
        .filter(|heading| heading.level > 1)
}

/// Whether the heading right above `offset` says that what follows is how things could be laid out.
pub fn announces_a_model(doc: &Document, offset: usize) -> bool {
    const WORDS: [&str; 7] = [
        "example",
        "planned",
        "proposed",
        "recommended",
        "suggested",
        "target",
        "typical",
    ];
    let heading = subheadings_above(doc, offset).next();
    heading.is_some_and(|heading| has_any_word(&heading.text, &WORDS, Joiners::Path))
}

/// Whether a heading, in lower case, speaks of folders.
pub fn is_about_folders(heading: &str) -> bool {
    FOLDER_WORD_STARTS.iter().any(|word| heading.contains(word))
}

/// Whether a heading opens the section that gives a folder's own naming rules.
pub fn introduces_conventions(heading: &str) -> bool {
    let heading = heading.to_lowercase();
    CONVENTIONS_HEADINGS
        .iter()
        .any(|title| heading.contains(title))
}

/// Whether a heading has one of these words, in any letter case. A path such as `state/` or
/// `files.md` is one word, and so matches none.
fn heading_has_any(heading: &str, words: &[&str]) -> bool {
    let lower = heading.to_ascii_lowercase();
    words
        .iter()
        .any(|word| has_word(&lower, word, Joiners::Path))
}

impl Document {
    /// The paragraph that describes the document: the first one, if it is above every table and section.
    pub fn lead(&self) -> Option<&Span> {
        let first = self.paragraphs.first()?;
        if let Some(table) = self.tables.first()
            && table.header.range.start <= first.start
        {
            return None;
        }
        if let Some(heading) = first_section_heading(self)
            && heading.range.start <= first.start
        {
            return None;
        }
        Some(first)
    }

    /// The unescaped text of [`Document::lead`], or an empty string.
    pub fn about(&self) -> String {
        match self.lead() {
            Some(lead) => escape::unescape(self.slice(lead)),
            None => String::new(),
        }
    }
}

/// The first heading that is neither the document's title nor an overview heading.
fn first_section_heading(doc: &Document) -> Option<&Heading> {
    let below_title = match doc.headings.as_slice() {
        [title, rest @ ..] if title.level == 1 => rest,
        all => all,
    };
    below_title
        .iter()
        .find(|heading| !introduces_overview(&heading.text))
}

fn introduces_overview(heading: &str) -> bool {
    OVERVIEW_HEADINGS.contains(&heading.to_lowercase().as_str())
}
