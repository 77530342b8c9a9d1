//! Edits to what an index already holds. No other entry is touched.

use super::new_entry::{DEFAULT_SEPARATOR, is_safe_as_plain_text};
use super::table::{Layout, cell_like};
use super::{Columns, Entry, Name, Section, Style, shorthand};
use crate::base::paths;
use crate::base::text::{Edit, Span, line_around, next_line_start};
use crate::markdown::{Document, body_start, escape};

impl Section {
    /// Sets an entry's description. `None` when its table has no column for one.
    pub fn describe(&self, doc: &Document, entry: &Entry, words: &str) -> Option<Vec<Edit>> {
        let Some(columns) = &self.columns else {
            let old = entry.description.first()?;
            return Some(vec![describe_item(doc, old, words)]);
        };
        let column = columns.description?;
        Some(set_cell(
            doc,
            columns,
            entry,
            column,
            &entry.description,
            words,
        ))
    }

    /// Sets when to read an entry. `None` when the section has no column for that.
    pub fn set_trigger(&self, doc: &Document, entry: &Entry, words: &str) -> Option<Vec<Edit>> {
        let columns = self.columns.as_ref()?;
        let column = columns.trigger?;
        Some(set_cell(doc, columns, entry, column, &entry.trigger, words))
    }
}

/// Replaces a list item's `old` description, which may be empty.
fn describe_item(doc: &Document, old: &Span, words: &str) -> Edit {
    let mut text = escape::inline(words);
    let lacks_separator = old.is_empty() && !doc.source()[..old.start].ends_with(' ');
    if lacks_separator {
        text.insert_str(0, DEFAULT_SEPARATOR);
    }
    Edit::replace(old.clone(), text)
}

/// Sets an entry's cell in `column`. Its spacing, and a comment at its end, stay. `pieces` are the
/// cell's text in each row that the entry wraps over.
fn set_cell(
    doc: &Document,
    columns: &Columns,
    entry: &Entry,
    column: usize,
    pieces: &[Span],
    words: &str,
) -> Vec<Edit> {
    let words = escape::cell(words);
    let mut edits = vec![match entry.cells.get(column) {
        Some(cell) => replace_cell(doc, columns, column, cell, &words),
        None => add_cell(doc, entry, column, &words),
    }];
    let first_row = line_around(doc.source(), entry.range.start);
    for continuation in pieces.iter().filter(|piece| piece.start > first_row.end) {
        edits.push(Edit::replace(continuation.clone(), ""));
    }
    edits
}

fn replace_cell(
    doc: &Document,
    columns: &Columns,
    column: usize,
    cell: &Span,
    words: &str,
) -> Edit {
    let old = doc.slice(cell);
    let old_words = escape::without_comment(old.trim());
    let comment = &old.trim()[old_words.len()..];

    let header_cells = &doc.tables[columns.table].header.cells;
    let header = header_cells.get(column).map_or("", |cell| doc.slice(cell));
    let layout = Layout::of_cell(old, header);
    let new = cell_like(&format!("{words}{comment}"), old, header, layout);
    Edit::replace(cell.clone(), new)
}

/// Lengthens a row that ends before `column`.
fn add_cell(doc: &Document, entry: &Entry, column: usize, content: &str) -> Edit {
    let line = line_around(doc.source(), entry.range.start);
    let is_closed = doc.slice(&line).trim_end().ends_with('|');
    let closing_pipe = if is_closed { "" } else { " |" };
    let empty_cells = " |".repeat(column - entry.cells.len());
    Edit::insert(line.end, format!("{closing_pipe}{empty_cells} {content} |"))
}

impl Entry {
    /// Removes the name at this position: with its whole row when it is the only one.
    pub fn remove(&self, doc: &Document, position: usize) -> Edit {
        if self.names.len() == 1 {
            return Edit::remove_lines(doc.source(), self.range.clone());
        }

        // Remove the separator between the name and its neighbour too.
        let name = &self.names[position].whole;
        if position == 0 {
            let next = &self.names[1].whole;
            return Edit::replace(name.start..next.start, "");
        }
        let previous = &self.names[position - 1].whole;
        Edit::replace(previous.end..name.end, "")
    }
}

impl Name {
    /// Points the name at another path, keeping its markup, its `./` and its final slash.
    pub fn repoint(&self, doc: &Document, path: &str) -> Option<Vec<Edit>> {
        let written = self.written.clone()?;
        if self.style.is_link()
            && let Some(link) = doc.links_in(&self.whole).first()
        {
            return link.repoint(doc, path);
        }

        if let Some(full) = &self.follows
            && shorthand::siblings(full, &self.path)
                .iter()
                .any(|sibling| sibling == path)
        {
            return Some(vec![]);
        }

        let mut new = paths::styled_like(&self.path, path);
        if self.style == Style::Plain && !is_safe_as_plain_text(&new) {
            new = escape::code(&new);
        }
        Some(vec![Edit::replace(written, escape::pipes(&new))])
    }
}

/// Sets the paragraph that describes the whole index: the first one above its entries. If `words`
/// is empty, the paragraph is removed.
pub fn set_lead(doc: &Document, words: &str) -> Edit {
    let paragraph = escape::paragraph(words);
    match doc.lead() {
        Some(lead) if paragraph.is_empty() => remove_paragraph(doc, lead),
        Some(lead) => Edit::replace(lead.clone(), paragraph),
        // There is nothing to remove, so this edit changes nothing.
        None if paragraph.is_empty() => Edit::insert(0, ""),
        None => add_lead(doc, &paragraph),
    }
}

/// Removes a paragraph, and the blank line below it.
fn remove_paragraph(doc: &Document, paragraph: &Span) -> Edit {
    let mut lines = paragraph.clone();
    if has_blank_line_below(doc.source(), paragraph.end) {
        lines.end = next_line_start(doc.source(), paragraph.end);
    }
    Edit::remove_lines(doc.source(), lines)
}

/// Adds a paragraph below the title, or else at the top.
fn add_lead(doc: &Document, paragraph: &str) -> Edit {
    let source = doc.source();
    let Some(title) = doc.headings.first().filter(|heading| heading.level == 1) else {
        let body_start = body_start(source);
        return Edit::insert(body_start, format!("{paragraph}\n\n"));
    };

    let title_end = line_around(source, title.range.end).end;
    let below = &source[title_end..];
    let needs_blank_line = !has_blank_line_below(source, title_end) && !below.trim().is_empty();
    let mut text = format!("\n\n{paragraph}");
    if needs_blank_line {
        text.push('\n');
    }
    Edit::insert(title_end, text)
}

fn has_blank_line_below(source: &str, offset: usize) -> bool {
    let below = &source[next_line_start(source, offset)..];
    below.starts_with('\n') || below.starts_with("\r\n")
}
