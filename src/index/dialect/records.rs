//! A registry in `.claude/memory/`: a table of IDs such as `BDR-007` over entries that are inline or in files.

use super::{Coverage, Dialect};
use crate::base::paths;
use crate::base::text::{Span, trim_range};
use crate::index::{Claim, Columns, Entry, Section, read};
use crate::markdown::Document;

pub static RECORDS: Dialect = Dialect {
    name: "records",
    coverage: Coverage::Nothing,
    recognises: |path, doc| {
        paths::parent(path).ends_with(".claude/memory") && !sections(doc).is_empty()
    },
    sections,
};

fn sections(doc: &Document) -> Vec<Section> {
    let tables = (0..doc.tables.len()).map(|table| read::columns(doc, table));
    // The index stands above the entries; a table inside one is part of what it records.
    let first_entry = doc
        .headings
        .iter()
        .find(|heading| id_at_start(&heading.text).is_some())
        .map(|heading| heading.range.start);
    let indexes = tables.filter(|columns| {
        let table = &doc.tables[columns.table];
        let is_keyed = columns
            .id
            .is_some_and(|id| read::headers(doc, table)[id] == "id");
        is_keyed && first_entry.is_none_or(|first| table.rule.start < first)
    });
    indexes
        .map(|columns| {
            read::table(
                doc,
                Columns {
                    file: columns.id,
                    ..columns
                },
                Claim::Stated,
                false,
            )
        })
        .map(keep_only_links)
        .collect()
}

/// An ID names a file only when it links to one.
fn keep_only_links(mut section: Section) -> Section {
    for entry in &mut section.entries {
        entry
            .names
            .retain(|name| matches!(name.style, crate::index::Style::Link { .. }));
    }
    section
}

/// `BDR-007` of `BDR-007 — title`, `[BDR-007](…)` or `BDR-007-title.md`.
pub fn id_at_start(text: &str) -> Option<&str> {
    let text = text.trim_start_matches(['[', '*', '`', '~']);
    let (prefix, rest) = text.split_once('-')?;
    let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
    let is_prefix =
        (2..=6).contains(&prefix.len()) && prefix.bytes().all(|byte| byte.is_ascii_uppercase());
    let ends = !rest[digits..].starts_with(char::is_alphanumeric);
    (is_prefix && digits > 0 && ends).then(|| &text[..prefix.len() + 1 + digits])
}

/// What a column or a field holds, whichever language names it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Field {
    Id,
    Date,
    Status,
    Supersedes,
    Other,
}

impl Field {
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

/// A registry table's column names in lower case.
pub fn headers(doc: &Document, columns: &Columns) -> Vec<String> {
    read::headers(doc, &doc.tables[columns.table])
}

impl Section {
    /// Where a row holds the first field of a kind.
    pub fn cell(&self, doc: &Document, entry: &Entry, wanted: Field) -> Option<Span> {
        let column = headers(doc, self.columns.as_ref()?)
            .iter()
            .position(|name| Field::named(name) == wanted)?;
        entry
            .cells
            .get(column)
            .map(|cell| trim_range(doc.source(), cell.clone()))
    }
}

/// The `- **Name**: value` lines in a range: each name, and where its value is.
pub fn fields<'a>(doc: &'a Document, range: &Span) -> impl Iterator<Item = (&'a str, Span)> {
    let mut start = range.start;
    doc.slice(range)
        .split_inclusive('\n')
        .filter_map(move |line| {
            start += line.len();
            let (name, value) = line.split_once(':').filter(|_| !line.starts_with("  "))?;
            let value = value
                .strip_prefix("**")
                .filter(|_| name.matches("**").count() == 1)
                .unwrap_or(value);
            let name = name.trim_matches(['-', '*', ' ', '\u{a0}']);
            let is_label = !name.is_empty() && name.len() < 30 && !name.starts_with(['#', '|']);
            is_label.then(|| (name, trim_range(doc.source(), start - value.len()..start)))
        })
}
