//! Generating one page: it is created, updated, or skipped with a reason.

use super::page::Page;
use crate::base::paths;
use crate::base::text::Text;
use crate::codebase::Codebase;
use crate::edit::edited_text;
use crate::index::{Dialect, MergeMode, dialect};
use crate::snapshot::{File, Kind};

pub enum Outcome {
    /// The file's text, which may be unchanged, and warnings for the user.
    Written { text: Text, notes: Vec<String> },
    /// `why` completes a sentence that starts with the file's name, such as "is a link or a folder".
    Skipped { why: String },
}

/// The text of a page's file: a new one, or the one on disk with the page merged into it.
pub fn create_or_update(
    codebase: &Codebase,
    page: &Page,
    dialect: &Dialect,
    mode: MergeMode,
) -> Outcome {
    let snapshot = &codebase.snapshot;
    let Some(node) = snapshot.tree.node(&page.path) else {
        return create(codebase, page);
    };
    if node.link || node.kind != Kind::File {
        return skipped("is a link or a folder");
    }
    let file = match snapshot.file(&page.path) {
        Ok(file) => file,
        Err(why) => return skipped(format!("cannot be read: {why}")),
    };
    if let Some(other) = own_dialect(&file)
        && !other.is(dialect)
    {
        return skipped(format!("is an index in the {} dialect", other.name));
    }
    if file.doc.ends_in_an_open_fence() {
        return skipped("ends inside a code block that is never closed");
    }

    let update = page.merge(codebase, &file, mode);
    let text = edited_text(&file.doc, &update.edits);
    if let Some(character) = text.unencodable_character() {
        return skipped(format!(
            "is saved as {}, which has no \"{character}\"",
            text.storage_name()
        ));
    }
    Outcome::Written {
        text,
        notes: update.notes,
    }
}

fn create(codebase: &Codebase, page: &Page) -> Outcome {
    if let Some(other) = codebase.snapshot.tree.in_other_case(&page.path) {
        return skipped(format!(
            "would differ only in letter case from {}",
            paths::name(&other)
        ));
    }
    Outcome::Written {
        text: Text::new(page.new_text(codebase)),
        notes: vec![],
    }
}

fn skipped(why: impl Into<String>) -> Outcome {
    Outcome::Skipped { why: why.into() }
}

/// The dialect that a file belongs to. Every instruction file parses as `agents`, so that dialect counts only if the
/// file has a Parent tag.
fn own_dialect(file: &File) -> Option<&'static Dialect> {
    let read_as = file.index.as_ref()?.dialect;
    if read_as.is(&dialect::AGENTS) && dialect::parent_tag(&file.doc).is_none() {
        return None;
    }
    Some(read_as)
}
