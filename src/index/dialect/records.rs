//! A registry in `.claude/memory/`: a table of IDs such as `BDR-007` over records that are inline or in files.

use std::ops::RangeInclusive;

use super::{Coverage, Dialect};
use crate::base::paths;
use crate::base::text::{Span, span_in, trim_range};
use crate::index::names::PlainCell;
use crate::index::{Certainty, Columns, Entry, Section, read};
use crate::markdown::Document;

use crate::classify::headings::Field;

/// How many letters an ID has before its hyphen.
const PREFIX_LETTERS: RangeInclusive<usize> = 2..=6;
/// Longer text before a colon is taken for a sentence, and not a field's name.
const MAX_FIELD_NAME_BYTES: usize = 29;

pub static RECORDS: Dialect = Dialect {
    name: "records",
    coverage: Coverage::Nothing,
    recognises,
    sections,
};

fn recognises(path: &str, doc: &Document) -> bool {
    paths::parent(path).ends_with(".claude/memory") && !sections(doc).is_empty()
}

fn sections(doc: &Document) -> Vec<Section> {
    let first_record = doc
        .headings
        .iter()
        .find(|heading| id_at_start(&heading.text).is_some());

    let mut sections = vec![];
    for columns in read::all_columns(doc) {
        // The index comes before the first record. Any later table belongs to a record.
        let table_start = doc.tables[columns.table].rule.start;
        let is_above_records = first_record.is_none_or(|first| table_start < first.range.start);
        let has_ids = columns
            .id
            .is_some_and(|id| columns.headers(doc)[id] == "id");
        if is_above_records && has_ids {
            sections.push(read_table(doc, columns));
        }
    }
    sections
}

/// The ID column is the file column too, but an ID names a file only when it links to one.
fn read_table(doc: &Document, mut columns: Columns) -> Section {
    columns.file = columns.id;
    let mut section = read::table(doc, columns, Certainty::Stated, PlainCell::CommaSeparated);
    section.retain_names(|name| name.style.is_link());
    section
}

/// `BDR-007` of `BDR-007 — title`, `[BDR-007](…)` or `BDR-007-title.md`.
pub fn id_at_start(text: &str) -> Option<&str> {
    let text = text.trim_start_matches(['[', '*', '`', '~']);
    let (prefix, rest) = text.split_once('-')?;
    let is_upper_case = prefix.bytes().all(|byte| byte.is_ascii_uppercase());
    if !is_upper_case || !PREFIX_LETTERS.contains(&prefix.len()) {
        return None;
    }

    let after_number = rest.trim_start_matches(|c: char| c.is_ascii_digit());
    let has_number = after_number.len() < rest.len();
    if !has_number || after_number.starts_with(char::is_alphanumeric) {
        return None;
    }
    Some(&text[..text.len() - after_number.len()])
}

impl Section {
    /// The entry's cell in the first column for the `wanted` field, without its padding.
    pub fn cell(&self, doc: &Document, entry: &Entry, wanted: Field) -> Option<Span> {
        let headers = self.columns.as_ref()?.headers(doc);
        let column = headers
            .iter()
            .position(|name| Field::named(name) == wanted)?;
        let padded = entry.cells.get(column)?;
        Some(trim_range(doc.source(), padded.clone()))
    }
}

/// The `- **Name**: value` lines in a range: each name, and where its value is.
pub fn fields<'a>(doc: &'a Document, range: &Span) -> impl Iterator<Item = (&'a str, Span)> {
    let lines = doc.slice(range).split_inclusive('\n');
    lines.filter_map(|line| field_on(doc, line))
}

/// The name and the value's range of the field on a line. `line` must be a slice of the document.
fn field_on<'a>(doc: &Document, line: &'a str) -> Option<(&'a str, Span)> {
    // An indented line continues the field above it.
    if line.starts_with("  ") {
        return None;
    }
    let (label, mut value) = line.split_once(':')?;
    let name = label.trim_matches(['-', '*', ' ', '\u{a0}']);
    let is_heading_or_row = name.starts_with(['#', '|']);
    if name.is_empty() || name.len() > MAX_FIELD_NAME_BYTES || is_heading_or_row {
        return None;
    }

    // In `**Name:** value` the bold ends after the colon.
    let is_bold_open = label.matches("**").count() == 1;
    if is_bold_open {
        value = value.strip_prefix("**").unwrap_or(value);
    }
    let source = doc.source();
    Some((name, trim_range(source, span_in(source, value))))
}
