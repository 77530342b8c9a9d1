//! The file names at the start of a cell or a list item, in whatever markup they come.

use crate::base::paths;
use crate::base::text::{Span, trim_range};
use crate::markdown::{Document, LinkKind, escape};

/// Text to skip before a name or between two names: separators, emphasis and icons.
const FILLERS: [&str; 13] = [
    ",", "/", "+", "&", ";", "·", "and ", "or ", "<br>", "<br/>", "*", "📁", "📄",
];

/// The markup around a name.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Style {
    Plain,
    Code,
    Link { code_label: bool },
}

impl Style {
    pub fn is_link(self) -> bool {
        matches!(self, Self::Link { .. })
    }
}

/// A file or a folder that an entry names.
#[derive(Debug)]
pub struct Name {
    /// Without markup, quotes or escapes. It may be a glob or a brace set.
    pub path: String,
    pub style: Style,
    /// The range of the name with its markup.
    pub whole: Span,
    /// Where the path itself is written; for a link, its destination. A link by reference has no such place.
    pub written: Option<Span>,
    /// For what may be just an ending, such as `.test.ts`, the full name before it.
    pub(super) follows: Option<String>,
}

impl Name {
    pub fn is_folder(&self) -> bool {
        self.path.ends_with('/')
    }
}

/// The names that a cell or an item opens with.
pub(super) struct LeadingNames {
    pub names: Vec<Name>,
    /// Where the words after them start.
    pub end: usize,
}

/// How to read a cell that has no markup.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum PlainCell {
    /// As one name, which may have spaces and commas.
    OneName,
    /// As names between commas. If any of them has a space, the whole cell is prose.
    CommaSeparated,
}

/// The names in a table's file cell.
pub(super) fn in_cell(doc: &Document, cell: &Span, plain_cell: PlainCell) -> LeadingNames {
    let found = marked_up(doc, cell);
    let has_markup = !found.names.is_empty() || doc.slice(cell).contains(['`', '[', '~']);
    if has_markup {
        return found;
    }
    plain(doc, cell, plain_cell)
}

/// The links and code spans that `range` opens with.
pub(super) fn marked_up(doc: &Document, range: &Span) -> LeadingNames {
    let mut names = vec![];
    let mut rest = range.clone();
    while let Some(name) = first_marked_up(doc, &rest) {
        rest.start = name.whole.end;
        names.push(name);
    }

    // Asterisks here close the emphasis around the last name.
    let words = doc.slice(&rest).trim_start_matches('*');
    LeadingNames {
        names,
        end: range.end - words.len(),
    }
}

/// The link or code span that comes first in `range`, after any fillers.
fn first_marked_up(doc: &Document, range: &Span) -> Option<Name> {
    let text = skip_fillers(doc.slice(range));
    if text.is_empty() {
        return None;
    }
    let start = range.end - text.len();
    let name = link_at(doc, start).or_else(|| code_span_at(doc, start))?;
    if name.whole.end > range.end {
        return None;
    }
    Some(name)
}

fn skip_fillers(text: &str) -> &str {
    let mut rest = text.trim_start();
    while let Some(after) = FILLERS.iter().find_map(|filler| rest.strip_prefix(filler)) {
        rest = after.trim_start();
    }
    rest
}

/// The name in a link that starts at `start` and leads to a path in the tree.
fn link_at(doc: &Document, start: usize) -> Option<Name> {
    let link = doc.links_in(&(start..start + 1)).first()?;
    if link.kind != LinkKind::Link {
        return None;
    }
    let path = link.local()?.path;
    if path.is_empty() {
        return None;
    }

    let code_label = doc.slice(&link.label).starts_with('`');
    Some(Name {
        path,
        style: Style::Link { code_label },
        whole: link.range.clone(),
        written: link.written_path(doc.source()),
        follows: None,
    })
}

fn code_span_at(doc: &Document, start: usize) -> Option<Name> {
    let span = doc.code_spans_in(&(start..start + 1)).first()?;
    Some(name_without_link(
        doc,
        Style::Code,
        span.range.clone(),
        span.inner.clone(),
    ))
}

/// The names in a cell that has no markup. It has none if any part of it is prose.
fn plain(doc: &Document, cell: &Span, plain_cell: PlainCell) -> LeadingNames {
    let text = without_remark(escape::without_comment(doc.slice(cell)));
    // The commas of `{a,b}.md` are part of one name.
    let splits_at_commas = plain_cell == PlainCell::CommaSeparated && !text.contains('{');

    let mut names = vec![];
    let mut start = cell.start;
    for piece in text.split(|c| c == ',' && splits_at_commas) {
        let whole = trim_range(doc.source(), start..start + piece.len());
        let written = strip_around(doc, whole.clone(), "**");
        let name = name_without_link(doc, Style::Plain, whole, written);
        if is_prose(&name.path, plain_cell) {
            return LeadingNames {
                names: vec![],
                end: cell.start,
            };
        }
        names.push(name);
        start += piece.len() + ",".len();
    }
    LeadingNames {
        names,
        end: cell.start + text.len(),
    }
}

/// `a.rs` of `a.rs (generated)`. Brackets after anything but a folder or an extension are part of the name.
fn without_remark(text: &str) -> &str {
    if text.ends_with(')')
        && let Some((name, _)) = text.split_once(" (")
        && (name.ends_with('/') || paths::extension(name).is_some())
    {
        return name;
    }
    text
}

/// Whether plain text is not a name, as with `-`, `(none)` and `_empty_`.
fn is_prose(text: &str, plain_cell: PlainCell) -> bool {
    let is_aside = text.starts_with(['(', '_', '*']) && text.ends_with([')', '_', '*']);
    let is_phrase = plain_cell == PlainCell::CommaSeparated && text.contains(' ');
    is_aside || is_phrase || !text.contains(char::is_alphanumeric)
}

/// A name that is written out at `written`, where it may have quotes and escapes.
fn name_without_link(doc: &Document, style: Style, whole: Span, written: Span) -> Name {
    let written = strip_around(doc, written, "\"");
    let mut path = doc.slice(&written).replace("\\|", "|");
    if style == Style::Plain {
        path = path.replace("\\_", "_").replace("\\*", "*");
    }
    Name {
        path,
        style,
        whole,
        written: Some(written),
        follows: None,
    }
}

/// The range without `mark` at its ends, if it has that at both.
fn strip_around(doc: &Document, range: Span, mark: &str) -> Span {
    match doc.slice(&range).strip_prefix(mark) {
        Some(rest) if rest.ends_with(mark) => range.start + mark.len()..range.end - mark.len(),
        _ => range,
    }
}
