//! What an index promises to list, judged by its sections and by what it left out from the start.

use std::collections::HashSet;

use super::checked::CheckedFile;
use super::stale::before_move;
use crate::base::error::Result;
use crate::base::paths;
use crate::base::text::{Span, next_line_start};
use crate::classify::{file_names, file_types, folders, headings, prose};
use crate::index::{Certainty, Coverage, Index, Section, blocks, dialect};
use crate::snapshot::{Inventory, Listed};

/// A list of key files is a selection if it left out more than one item for this many rows.
const KEY_ROWS_PER_OMISSION: usize = 4;

/// What an index owes its reader.
pub struct Promise<'a> {
    /// The unlisted paths that belong in it.
    pub owed: Vec<&'a str>,
    /// Whether it says that it lists everything, and not just the key files.
    pub is_total: bool,
    /// Where a row may be added. `None` means anywhere.
    inventories: Option<Vec<Span>>,
}

impl<'a> Promise<'a> {
    pub fn of(checked: &'a CheckedFile, index: &Index) -> Self {
        let unlisted = checked.unlisted().iter().map(String::as_str);
        let coverage = index.dialect.coverage;
        // Nobody writes the other formats by accident.
        if coverage != Coverage::KeyFiles && !index.dialect.is(&dialect::CLAUDE) {
            return Self {
                owed: unlisted.collect(),
                is_total: true,
                inventories: None,
            };
        }

        let positions = true_inventories(checked, index);
        let sections: Vec<&Section> = positions.iter().map(|&at| &index.sections[at]).collect();
        let is_total = coverage != Coverage::KeyFiles
            && !index
                .sections
                .iter()
                .any(|section| prose::is_key_files_heading(&section.heading));
        let rows: Vec<&str> = Inventory::of(checked.snapshot, checked.file)
            .listed
            .iter()
            .filter(|listed| positions.contains(&listed.section_index))
            .filter_map(Listed::path)
            .collect();

        let mut owed: Vec<&str> = unlisted.collect();
        if sections.is_empty() {
            owed.clear();
        } else if !sections
            .iter()
            .any(|section| is_generated(checked, section))
        {
            if !is_total {
                let kinds: HashSet<_> = rows.iter().map(|path| kind(checked, path)).collect();
                owed.retain(|path| !is_minor(path) && kinds.contains(&kind(checked, path)));
            }
            drop_deliberate_omissions(checked, sections[0], rows.len(), is_total, &mut owed);
        }
        let spans = sections.iter().map(|section| lines_of(checked, section));
        Self {
            owed,
            is_total,
            inventories: Some(spans.collect()),
        }
    }

    /// Whether a row that is added at `offset` joins a true inventory.
    pub fn allows_row_at(&self, offset: usize) -> bool {
        let is_inside = |span: &Span| span.start <= offset && offset <= span.end;
        self.inventories
            .as_ref()
            .is_none_or(|spans| spans.iter().any(is_inside))
    }
}

/// A lock file, a licence, a binary or vendored code.
pub fn is_minor(path: &str) -> bool {
    file_names::is_boilerplate(path)
        || file_types::has_binary_extension(path)
        || folders::is_vendored_or_fixture(paths::name(path))
}

/// A list of source files promises no folders, pages or tests.
#[derive(Eq, Hash, PartialEq)]
struct Kind<'a> {
    extension: Option<&'a str>,
    is_folder: bool,
    is_test: bool,
}

fn kind<'a>(checked: &CheckedFile, path: &'a str) -> Kind<'a> {
    let is_folder = checked.snapshot.tree.was_entered(path);
    let slash = if is_folder { "/" } else { "" };
    Kind {
        extension: paths::extension(path),
        is_folder,
        is_test: folders::is_test(&format!("{}{slash}", paths::name(path))),
    }
}

/// The positions of the sections that list the folder's own items, and are about no narrower topic.
fn true_inventories(checked: &CheckedFile, index: &Index) -> Vec<usize> {
    let inventory = Inventory::of(checked.snapshot, checked.file);
    let mut positions = vec![];
    for (position, section) in index.sections.iter().enumerate() {
        let has_triggers = section
            .columns
            .as_ref()
            .is_some_and(|columns| columns.trigger.is_some());
        let says_so = section.claim == Certainty::Stated
            && (has_triggers || headings::is_general_heading(&section.heading));
        let names = section.entries.iter().flat_map(|entry| &entry.names);
        let (deeper, own): (Vec<_>, Vec<_>) =
            names.partition(|name| paths::normalise(&name.path).contains('/'));
        let lists_own_folder = inventory.bases[position].as_deref() == Some(checked.folder());
        if lists_own_folder
            && (is_generated(checked, section) || (says_so && own.len() >= deeper.len()))
        {
            positions.push(position);
        }
    }
    positions
}

fn is_generated(checked: &CheckedFile, section: &Section) -> bool {
    blocks(checked.doc).any(|block| block.lines.contains(&section.start))
}

fn lines_of(checked: &CheckedFile, section: &Section) -> Span {
    let end = match (&section.columns, section.entries.last()) {
        (Some(columns), _) => checked.doc.tables[columns.table].end(),
        (None, Some(last)) => last.range.end,
        (None, None) => section.start,
    };
    section.start..next_line_start(checked.doc.source(), end)
}

/// A list that left out much when it was written is a selection, and owes nothing. A list of key
/// files owes only what came later.
fn drop_deliberate_omissions(
    checked: &CheckedFile,
    section: &Section,
    rows: usize,
    is_total: bool,
    owed: &mut Vec<&str>,
) {
    if owed.is_empty() || section.entries.is_empty() {
        return;
    }
    let known = known_to_author(checked, section, owed).unwrap_or_else(|error| {
        checked.snapshot.note_history_gap(&error);
        None
    });
    let is_selection = match &known {
        Some(known) if is_total => known.len() > rows,
        Some(known) => known.len() * KEY_ROWS_PER_OMISSION > rows,
        None => !is_total && owed.len() > rows,
    };
    if is_selection {
        owed.clear();
    } else if !is_total && let Some(known) = known {
        owed.retain(|path| !known.contains(path));
    }
}

/// The paths that were there when the section's first row was written. `None` without a history.
fn known_to_author<'a>(
    checked: &CheckedFile,
    section: &Section,
    unlisted: &[&'a str],
) -> Result<Option<HashSet<&'a str>>> {
    let Some(authorship) = checked.authorship() else {
        return Ok(None);
    };
    let past = authorship
        .of_line(checked.doc, section.entries[0].range.start)?
        .past;
    let folder = checked.folder();
    let mut known = HashSet::new();
    for &path in unlisted {
        if !is_minor(path) && past.exists(&before_move(folder, path, folder, past.folder()))? {
            known.insert(path);
        }
    }
    Ok(Some(known))
}
