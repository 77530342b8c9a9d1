//! A record's row, in its registry's own columns.

use super::NamedValue;
use crate::base::paths;
use crate::base::text::{Edit, line_around};
use crate::classify::headings::Field;
use crate::index::Entry;
use crate::markdown::{Row, escape};
use crate::snapshot::File;
use crate::snapshot::registry::{Registry, key};

/// A field longer than this is left out of the row.
const MAX_CELL_BYTES: usize = 80;

/// Characters that start a remark after a status, as in "accepted (for now)".
const REMARK_STARTS: [char; 5] = ['(', '—', ';', ',', '.'];

/// The values from which a record's row is built.
pub struct Summary<'a> {
    pub id: &'a str,
    pub title: &'a str,
    /// The record's own file, when it has one.
    pub path: Option<&'a str>,
    pub fields: Vec<NamedValue>,
}

impl Summary<'_> {
    /// The value of the first field whose name passes a test. Empty when there is none.
    fn value(&self, is_wanted: impl Fn(&str) -> bool) -> &str {
        let field = self.fields.iter().find(|(name, _)| is_wanted(name));
        field.map_or("", |(_, value)| value)
    }

    /// A field's value up to the first of `ends`, where a remark starts.
    fn value_before(&self, field: Field, ends: &[char]) -> &str {
        let value = self.value(|name| Field::named(name) == field);
        value.split(ends).next().unwrap_or_default()
    }

    /// The value of the field that a column is named after, if it fits in a cell.
    fn short_value(&self, header: &str) -> &str {
        let value = self.value(|name| name.to_lowercase() == header);
        if value.len() <= MAX_CELL_BYTES {
            value
        } else {
            ""
        }
    }
}

/// The edit that lists a record, in ID order and in the style of the row above it.
pub fn record_row(registry: &Registry, record: &Summary) -> Option<Edit> {
    let doc = &registry.file.doc;
    let index = registry.file.index.as_ref()?;
    let earlier = registry
        .rows
        .iter()
        .rfind(|(id, ..)| key(id) < key(record.id));
    let (section, model) = match earlier.or(registry.rows.first()) {
        Some((_, section, entry)) => (*section, Some(*entry)),
        None => (index.sections.first()?, None),
    };
    let columns = section.columns.as_ref()?;
    let table = &doc.tables[columns.table];

    let cells = cells(registry.file, &columns.headers(doc), model, record);
    let model_row = model.map(|entry| Row {
        range: line_around(doc.source(), entry.range.start),
        cells: entry.cells.clone(),
    });
    let line = table.header.line_like(doc, model_row.as_ref(), cells);
    let above = earlier.map_or(table.rule.end, |(_, _, entry)| entry.range.end);
    Some(Edit::add_line_after(doc.source(), above, &line))
}

/// The cells of a record's row. The title goes in the first column that is not an ID, a date or a status.
fn cells(file: &File, headers: &[String], model: Option<&Entry>, record: &Summary) -> Vec<String> {
    let mut title = Some(record.title);
    let mut cells = vec![];
    for (column, header) in headers.iter().enumerate() {
        let field = Field::named(header);
        let words = match field {
            Field::Id => record.id,
            Field::Date => record.value_before(Field::Date, &[' ']),
            Field::Status => record.value_before(Field::Status, &REMARK_STARTS),
            _ => title.take().unwrap_or_else(|| record.short_value(header)),
        };
        let is_link = match model.and_then(|entry| entry.cells.get(column)) {
            Some(cell) => !file.doc.links_in(cell).is_empty(),
            None => field == Field::Id,
        };

        let cell = escape::cell(words);
        if is_link && let Some(path) = record.path {
            let destination = escape::destination(&paths::relative(file.folder(), path));
            cells.push(format!("[{cell}]({destination})"));
        } else {
            cells.push(cell);
        }
    }
    cells
}
