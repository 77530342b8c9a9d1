//! The text of a new entry, in the style of its neighbours.

use super::{Columns, Entry, Name, Section, Style};
use crate::base::paths;
use crate::base::text::line_around;
use crate::classify::headings::Field;
use crate::markdown::{Document, Row, escape, table_head, table_row};

/// The text between a list item's name and its description, unless its neighbours use another.
pub(super) const DEFAULT_SEPARATOR: &str = " - ";

/// An entry that is to be added to an index.
pub struct NewEntry {
    /// A number, or a whole ID path.
    pub id: Option<String>,
    /// From the section's folder, with a final slash for a folder.
    pub path: String,
    /// As markdown that is safe on one line.
    pub description: String,
    /// When to read it.
    pub trigger: String,
    /// For the columns of a date or a status, where the table has them.
    pub cells: Vec<(Field, String)>,
}

/// A new table for a numbered index.
pub fn numbered_table(entries: &[NewEntry]) -> String {
    let mut table = table_head(&["ID", "Filename", "Description"]);
    table.push('\n');
    for entry in entries {
        let id = entry.id.as_deref().unwrap_or_default();
        let name = escape::pipes(&name_markup(&entry.path, Style::Plain));
        let description = escape::cell(&entry.description);
        table.push_str(&table_row([id, &name, &description]));
        table.push('\n');
    }
    table
}

/// A path in this style. One that markdown would misread as plain text becomes a code span.
pub fn name_markup(path: &str, style: Style) -> String {
    markup_linking_to(path, style, path)
}

/// Like [`name_markup`], but a link's destination may differ from its label.
fn markup_linking_to(path: &str, style: Style, destination: &str) -> String {
    match style {
        Style::Plain if is_safe_as_plain_text(path) => path.to_owned(),
        Style::Plain | Style::Code => escape::code(path),
        Style::Link { code_label: true } => link(&escape::code(path), destination),
        Style::Link { code_label: false } => link(&escape::label(path), destination),
    }
}

pub(super) fn is_safe_as_plain_text(path: &str) -> bool {
    let is_safe = |c: char| c.is_alphanumeric() || "-./ _".contains(c);
    path.chars().all(is_safe) && !path.starts_with('_')
}

fn link(label: &str, path: &str) -> String {
    format!("[{label}]({})", escape::destination(path))
}

impl Section {
    /// The line for `new`, in the style of `model`.
    pub(super) fn line(&self, doc: &Document, model: Option<&Entry>, new: &NewEntry) -> String {
        let model_name = model.and_then(|entry| entry.names.first());
        let style = model_name.map_or(self.default_style, |name| name.style);
        let destination = match model_name {
            Some(name) if name.path.starts_with("./") => format!("./{}", new.path),
            _ => new.path.clone(),
        };

        let labels_are_titles = match model_name {
            Some(name) => is_titled_link(doc, name),
            None => style.is_link(),
        };
        let description_is_label = labels_are_titles && !new.description.is_empty();
        let name = if description_is_label {
            link(&escape::label(&new.description), &destination)
        } else {
            markup_linking_to(&new.path, style, &destination)
        };

        if let Some(columns) = &self.columns {
            return row(doc, columns, model, new, &name);
        }
        let item_style = ItemStyle::like(doc, model);
        if description_is_label {
            return item_style.item(&name, "");
        }
        item_style.item(&name, &new.description)
    }
}

/// Whether a link's label is a title, as in `[Gauge sync](gauge-sync.md)`, and not the file's name.
fn is_titled_link(doc: &Document, name: &Name) -> bool {
    let Some(link) = doc.links_in(&name.whole).first() else {
        return false;
    };
    let file_name = paths::name(name.path.trim_end_matches('/'));
    !doc.slice(&link.label).contains(file_name)
}

/// The table row for `new`, whose `name` is already marked up.
fn row(
    doc: &Document,
    columns: &Columns,
    model: Option<&Entry>,
    new: &NewEntry,
    name: &str,
) -> String {
    let mut contents = vec![];
    for (column, header) in columns.headers(doc).iter().enumerate() {
        let content = match new.value_of(Field::named(header)) {
            Some(value) => escape::cell(value),
            None if columns.file == Some(column) => escape::pipes(name),
            None if columns.id == Some(column) => new.id.clone().unwrap_or_default(),
            None if columns.description == Some(column) => escape::cell(&new.description),
            None if columns.trigger == Some(column) => escape::cell(&new.trigger),
            None => String::new(),
        };
        contents.push(content);
    }

    let model_row = model.map(|entry| Row {
        range: line_around(doc.source(), entry.range.start),
        cells: entry.cells.clone(),
    });
    let header = &doc.tables[columns.table].header;
    header.line_like(doc, model_row.as_ref(), contents)
}

impl NewEntry {
    fn value_of(&self, wanted: Field) -> Option<&str> {
        let (_, value) = self.cells.iter().find(|(field, _)| *field == wanted)?;
        Some(value)
    }
}

/// The text around the name in a list's items.
struct ItemStyle<'a> {
    /// All that comes before the name: the indent, the bullet and any `**`.
    opening: &'a str,
    /// Between the name and the description.
    separator: &'a str,
}

impl<'a> ItemStyle<'a> {
    fn like(doc: &'a Document, model: Option<&Entry>) -> Self {
        let mut style = Self {
            opening: "- ",
            separator: DEFAULT_SEPARATOR,
        };
        let Some(model) = model else {
            return style;
        };

        let source = doc.source();
        if let Some(first_name) = model.names.first() {
            let line = line_around(source, model.range.start);
            style.opening = &source[line.start..first_name.whole.start];
        }
        if let Some(last_name) = model.names.last()
            && let Some(description) = model.description.first()
            && !description.is_empty()
            && model.remark.is_empty()
        {
            let between = &source[last_name.whole.end..description.start];
            style.separator = between.trim_start_matches('*');
        }
        style
    }

    /// The item for a `name` that is already marked up.
    fn item(&self, name: &str, description: &str) -> String {
        let mut item = format!("{}{name}", self.opening);
        if self.opening.ends_with("**") {
            item.push_str("**");
        }
        if !description.is_empty() {
            item.push_str(self.separator);
            item.push_str(&escape::inline(description));
        }
        item
    }
}
