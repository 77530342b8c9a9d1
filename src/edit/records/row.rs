//! A record's row, in its registry's own columns.

use crate::base::paths;
use crate::base::text::{Edit, line_around};
use crate::index::dialect::records::{self, Field};
use crate::markdown::{Row, escape};
use crate::snapshot::registry::{Registry, key};

/// A longer field is a passage, and has no place in a row.
const MAX_CELL_BYTES: usize = 80;

/// What a row says about a record.
pub struct Summary<'a> {
    pub id: &'a str,
    pub title: &'a str,
    /// The record's own file, when it has one.
    pub path: Option<&'a str>,
    pub fields: Vec<(String, String)>,
}

/// The edit that lists a record, in ID order. The first column that is no date or status takes its title.
pub fn record_row(registry: &Registry, record: &Summary) -> Option<Edit> {
    let doc = &registry.file.doc;
    let earlier = registry
        .rows
        .iter()
        .rfind(|(id, ..)| key(id) < key(record.id));
    let model = earlier.or(registry.rows.first());
    let section =
        model
            .map(|(_, section, _)| *section)
            .or(registry.file.index.as_ref()?.sections.first())?;
    let (columns, mut title) = (section.columns.as_ref()?, Some(record.title));
    let field = |matches: &dyn Fn(&str) -> bool| {
        record
            .fields
            .iter()
            .find(|(name, _)| matches(name))
            .map_or("", |(_, value)| value.as_str())
    };
    let content = |(column, header): (usize, &String)| {
        let words = match Field::named(header) {
            Field::Id => record.id,
            Field::Date => field(&|name| Field::named(name) == Field::Date)
                .split(' ')
                .next()
                .unwrap_or_default(),
            Field::Status => field(&|name| Field::named(name) == Field::Status)
                .split(['(', '—', ';', ',', '.'])
                .next()
                .unwrap_or_default(),
            _ => title.take().unwrap_or_else(|| {
                Some(field(&|name| name.to_lowercase() == *header))
                    .filter(|value| value.len() <= MAX_CELL_BYTES)
                    .unwrap_or_default()
            }),
        };
        let model_links = model
            .and_then(|(_, _, entry)| entry.cells.get(column))
            .map_or(Field::named(header) == Field::Id, |cell| {
                !doc.links_in(cell).is_empty()
            });
        match record.path.filter(|_| model_links) {
            Some(path) => format!(
                "[{}]({})",
                escape::cell(words),
                escape::destination(&paths::relative(registry.file.folder(), path), false)
            ),
            None => escape::cell(words),
        }
    };
    let contents = records::headers(doc, columns)
        .iter()
        .enumerate()
        .map(content)
        .collect();
    let (table, model_row) = (
        &doc.tables[columns.table],
        model.map(|(_, _, entry)| Row {
            range: line_around(doc.source(), entry.range.start),
            cells: entry.cells.clone(),
        }),
    );
    let line = table.header.line_like(doc, model_row.as_ref(), contents);
    Some(Edit::add_line_after(
        doc.source(),
        earlier.map_or(table.rule.end, |(_, _, entry)| entry.range.end),
        &line,
    ))
}
