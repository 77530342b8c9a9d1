//! Reading tables and lists as sections, which every dialect shares.

use super::names::{self, PlainCell};
use super::{Certainty, Columns, Entry, Section, Style};
use crate::base::text::{Span, line_around, trim_range};
use crate::classify::headings;
use crate::markdown::{Document, Item, Row, Table};

/// The separators between a list item's names and its description.
const SEPARATORS: [&str; 6] = [" — ", " – ", " - ", " -- ", ": ", " → "];

/// A table's headers in lower case, without markup.
pub(super) fn headers(doc: &Document, table: &Table) -> Vec<String> {
    let cells = table.header.cells.iter();
    cells.map(|cell| plain_header(doc.slice(cell))).collect()
}

fn plain_header(cell: &str) -> String {
    let words: Vec<_> = cell.split_whitespace().collect();
    words
        .join(" ")
        .trim_matches(['*', '`', '_', ':'])
        .replace("(s)", "")
        .to_lowercase()
}

/// The columns of each of the document's tables.
pub(super) fn all_columns(doc: &Document) -> impl Iterator<Item = Columns> {
    (0..doc.tables.len()).map(|table| columns(doc, table))
}

fn columns(doc: &Document, table: usize) -> Columns {
    let headers = headers(doc, &doc.tables[table]);
    let mut columns = Columns {
        table,
        file: headings::file_column(&headers),
        id: headings::id_column(&headers),
        description: headings::description_column(&headers),
        trigger: headings::trigger_column(&headers),
    };
    if columns.description.is_none() {
        columns.description = guess_description_column(&columns, headers.len());
    }
    columns
}

/// Guesses the description column when no header names it. If there are exactly two columns besides
/// the ID and the trigger, it is the last of them that is not the file column.
fn guess_description_column(columns: &Columns, count: usize) -> Option<usize> {
    let others: Vec<usize> = (0..count)
        .filter(|&column| Some(column) != columns.id && Some(column) != columns.trigger)
        .collect();
    match others[..] {
        [first, second] if Some(second) == columns.file => Some(first),
        [_, second] => Some(second),
        _ => None,
    }
}

/// A table as a section.
pub(super) fn table(
    doc: &Document,
    columns: Columns,
    claim: Certainty,
    plain_cell: PlainCell,
) -> Section {
    let table = &doc.tables[columns.table];
    let mut entries: Vec<Entry> = vec![];
    for row in &table.rows {
        let entry = row_entry(doc, row, &columns, plain_cell);
        let continues_above = is_blank(doc, row, columns.file) && is_blank(doc, row, columns.id);
        if continues_above && let Some(above) = entries.last_mut() {
            above.range.end = entry.range.end;
            above.description.extend(entry.description);
            above.trigger.extend(entry.trigger);
        } else {
            entries.push(entry);
        }
    }
    section(doc, table.header.range.start, Some(columns), claim, entries)
}

/// A row's cell without its padding, if the table and the row have that column.
fn cell(doc: &Document, row: &Row, column: Option<usize>) -> Option<Span> {
    row.cell(doc.source(), column?)
}

fn is_blank(doc: &Document, row: &Row, column: Option<usize>) -> bool {
    cell(doc, row, column).is_none_or(|cell| cell.is_empty())
}

fn row_entry(doc: &Document, row: &Row, columns: &Columns, plain_cell: PlainCell) -> Entry {
    let file_cell = cell(doc, row, columns.file).unwrap_or(row.range.end..row.range.end);
    let leading = names::in_cell(doc, &file_cell, plain_cell);
    Entry {
        range: row.range.clone(),
        cells: row.cells.clone(),
        names: leading.names,
        remark: trim_range(doc.source(), leading.end..file_cell.end),
        id: cell(doc, row, columns.id),
        description: Vec::from_iter(cell(doc, row, columns.description)),
        trigger: Vec::from_iter(cell(doc, row, columns.trigger)),
    }
}

/// Every list in which most items open with a name.
pub(super) fn lists(doc: &Document) -> Vec<Section> {
    let items: Vec<&Item> = doc.items.iter().filter(|item| !item.nested).collect();
    let mut sections = vec![];
    for list in items.chunk_by(|a, b| a.list == b.list) {
        let entries: Vec<Entry> = list.iter().map(|item| item_entry(doc, item)).collect();
        let named = entries.iter().filter(|entry| entry.has_names()).count();
        if named * 2 > entries.len() {
            sections.push(section(
                doc,
                list[0].range.start,
                None,
                Certainty::Stated,
                entries,
            ));
        }
    }
    sections
}

/// An item reads as names, a remark, a separator and a description.
fn item_entry(doc: &Document, item: &Item) -> Entry {
    let source = doc.source();
    let line_end = line_around(source, item.content).end.max(item.content);
    let leading = names::marked_up(doc, &(item.content..line_end));
    let separator = first_separator(doc, &(leading.end..line_end)).unwrap_or(line_end..line_end);
    let description = separator.end..item.range.end.max(separator.end);
    Entry {
        range: item.range.clone(),
        cells: vec![],
        names: leading.names,
        remark: trim_range(source, leading.end..separator.start),
        id: None,
        description: vec![trim_range(source, description)],
        trigger: vec![],
    }
}

fn first_separator(doc: &Document, range: &Span) -> Option<Span> {
    let find = |separator: &str| {
        let start = range.start + doc.slice(range).find(separator)?;
        Some(start..start + separator.len())
    };
    SEPARATORS
        .into_iter()
        .filter_map(find)
        .min_by_key(|found| found.start)
}

fn section(
    doc: &Document,
    start: usize,
    columns: Option<Columns>,
    claim: Certainty,
    mut entries: Vec<Entry>,
) -> Section {
    for entry in &mut entries {
        for position in 1..entry.names.len() {
            let full = entry.name_before_ending(position);
            entry.names[position].follows = full.map(|full| entry.names[full].path.clone());
        }
    }
    let heading = match doc.headings_above(start).next() {
        Some(heading) => heading.text.to_lowercase(),
        None => String::new(),
    };
    let has_ids = columns.as_ref().is_some_and(|columns| columns.id.is_some());
    let default_style = if has_ids { Style::Plain } else { Style::Code };
    Section {
        columns,
        claim,
        heading,
        folders: folders_named_above(doc, start),
        entries,
        start,
        default_style,
    }
}

/// The words above a section that may name a folder, the nearest first: the paths in its
/// introduction, then every word of its headings.
fn folders_named_above(doc: &Document, start: usize) -> Vec<String> {
    let mut words = vec![];
    if let Some(introduction) = introduction(doc, start) {
        for span in doc.code_spans_in(introduction) {
            let code = doc.slice(&span.inner);
            if code.contains('/') {
                words.push(code);
            }
        }
    }
    for heading in headings::subheadings_above(doc, start) {
        words.extend(heading.text.split(' '));
    }

    words
        .into_iter()
        .map(|word| word.trim_matches(['(', ')', ',', ':']).to_owned())
        .collect()
}

/// The last paragraph above a section, unless a heading stands between them.
fn introduction(doc: &Document, start: usize) -> Option<&Span> {
    let paragraph = doc
        .paragraphs
        .iter()
        .take_while(|paragraph| paragraph.end <= start)
        .last()?;
    match doc.headings_above(start).next() {
        Some(heading) if heading.range.start >= paragraph.start => None,
        _ => Some(paragraph),
    }
}
