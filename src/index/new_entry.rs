//! The text of a new entry, in the style of its neighbours.

use super::dialect::records::{self, Field};
use super::{Columns, Entry, Name, Section, Style};
use crate::base::paths;
use crate::base::text::line_around;
use crate::markdown::{Document, Row, escape, table_head, table_row};

pub struct NewEntry {
    /// A number, or a whole ID path.
    pub id: Option<String>,
    /// From the section's folder, with a final slash for a folder.
    pub path: String,
    /// As markdown that is safe on one line.
    pub description: String,
    pub trigger: String,
    /// For the columns of a date or a status, where the table has them.
    pub cells: Vec<(Field, String)>,
}

/// A numbered index's table, written from nothing.
pub fn numbered_table(entries: &[NewEntry]) -> String {
    let mut table = table_head(&["ID", "Filename", "Description"]) + "\n";
    for entry in entries {
        let cells = [
            entry.id.clone().unwrap_or_default(),
            name_cell(&entry.path, Style::Plain),
            escape::cell(&entry.description),
        ];
        table += &(table_row(cells.iter().map(String::as_str)) + "\n");
    }
    table
}

pub fn name_markup(path: &str, style: Style) -> String {
    let code = escape::code(path);
    let is_plain = |c: char| c.is_alphanumeric() || "-./ ".contains(c);
    match style {
        Style::Plain if path.replace('_', "").chars().all(is_plain) && !path.starts_with('_') => {
            path.to_owned()
        }
        Style::Plain | Style::Code => code,
        Style::Link { code_label: true } => {
            format!("[{code}]({})", escape::destination(path, false))
        }
        Style::Link { code_label: false } => {
            format!(
                "[{}]({})",
                escape::label(path),
                escape::destination(path, false)
            )
        }
    }
}

pub(super) fn name_cell(path: &str, style: Style) -> String {
    name_markup(path, style).replace('|', "\\|")
}

/// `[Gauge sync](gauge-sync.md)`, as against `[gauge-sync.md](gauge-sync.md)`.
fn is_titled_link(doc: &Document, name: &Name) -> bool {
    let label = doc
        .links_in(&name.whole)
        .first()
        .map(|link| doc.slice(&link.label));
    label.is_some_and(|label| !label.contains(paths::name(name.path.trim_end_matches('/'))))
}

fn row(
    doc: &Document,
    columns: &Columns,
    model: Option<&Entry>,
    new: &NewEntry,
    name: String,
) -> String {
    let table = &doc.tables[columns.table];
    let contents =
        records::headers(doc, columns)
            .into_iter()
            .enumerate()
            .map(|(column, header)| match Some(column) {
                _ if let Some((_, value)) = new
                    .cells
                    .iter()
                    .find(|(field, _)| *field == Field::named(&header)) =>
                {
                    escape::cell(value)
                }
                column if column == columns.file => name.clone(),
                column if column == columns.id => new.id.clone().unwrap_or_default(),
                column if column == columns.description => escape::cell(&new.description),
                column if column == columns.trigger => escape::cell(&new.trigger),
                _ => String::new(),
            });
    let model = model.map(|entry| Row {
        range: line_around(doc.source(), entry.range.start),
        cells: entry.cells.clone(),
    });
    table
        .header
        .line_like(doc, model.as_ref(), contents.collect())
}

fn item(doc: &Document, model: Option<&Entry>, name: &str, description: &str) -> String {
    let source = doc.source();
    let (mut bullet, mut closing, mut separator) = ("- ", "", " - ");
    if let Some((entry, first)) = model.and_then(|entry| Some((entry, entry.names.first()?))) {
        bullet = &source[line_around(source, entry.range.start).start..first.whole.start];
        closing = if bullet.ends_with("**") { "**" } else { "" };
        let after_name = entry
            .names
            .last()
            .filter(|_| entry.remark.is_empty())
            .map(|last| last.whole.end);
        if let Some((end, words)) =
            after_name.zip(entry.description.first().filter(|words| !words.is_empty()))
        {
            separator = source[end..words.start].trim_start_matches('*');
        }
    }
    let tail = if description.is_empty() {
        String::new()
    } else {
        format!("{separator}{}", escape::inline(description))
    };
    format!("{bullet}{name}{closing}{tail}")
}

impl Section {
    /// The line for `new`, in the style of `model`.
    pub fn line(&self, doc: &Document, model: Option<&Entry>, new: &NewEntry) -> String {
        let name = model.and_then(|entry| entry.names.first());
        let style = name.map_or(self.first_style, |name| name.style);
        let dotted = name.is_some_and(|name| name.path.starts_with("./"));
        let titled = name.map_or(matches!(style, Style::Link { .. }), |name| {
            is_titled_link(doc, name)
        }) && !new.description.is_empty();
        let destination = escape::destination(
            &format!("{}{}", if dotted { "./" } else { "" }, new.path),
            false,
        );
        let markup = match style {
            _ if titled => format!("[{}]({destination})", escape::label(&new.description)),
            Style::Link { .. } => name_markup(&new.path, style).replace(
                &format!("]({})", escape::destination(&new.path, false)),
                &format!("]({destination})"),
            ),
            _ => name_markup(&new.path, style),
        };
        match (&self.columns, model) {
            (Some(columns), _) => row(doc, columns, model, new, markup.replace('|', "\\|")),
            (None, model) => item(
                doc,
                model,
                &markup,
                if titled { "" } else { &new.description },
            ),
        }
    }
}
