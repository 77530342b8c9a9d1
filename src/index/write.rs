//! Edits to an index. A new entry copies its neighbours' style, and no other entry is touched.

use super::dialect::records::{self, Field};
use super::{Columns, Entry, Name, Section, Style};
use crate::base::paths;
use crate::base::text::{Edit, Span, line_around, width};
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

fn name_cell(path: &str, style: Style) -> String {
    name_markup(path, style).replace('|', "\\|")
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

    /// Sets an entry's description. `None` when its table has no column for one.
    pub fn describe(&self, doc: &Document, entry: &Entry, words: &str) -> Option<Vec<Edit>> {
        let Some(columns) = &self.columns else {
            let (old, words) = (entry.description.first()?, escape::inline(words));
            let separator = if old.is_empty() && !doc.source()[..old.start].ends_with(' ') {
                " - "
            } else {
                ""
            };
            return Some(vec![Edit::replace(
                old.clone(),
                format!("{separator}{words}"),
            )]);
        };
        Some(set_cell(
            doc,
            columns,
            entry,
            (columns.description?, &entry.description),
            words,
        ))
    }

    pub fn set_trigger(&self, doc: &Document, entry: &Entry, words: &str) -> Option<Vec<Edit>> {
        let columns = self.columns.as_ref()?;
        Some(set_cell(
            doc,
            columns,
            entry,
            (columns.trigger?, &entry.trigger),
            words,
        ))
    }
}

/// A cell is given by its column, and by its piece in each line that the entry wraps over.
fn set_cell(
    doc: &Document,
    columns: &Columns,
    entry: &Entry,
    (column, pieces): (usize, &[Span]),
    words: &str,
) -> Vec<Edit> {
    let words = escape::cell(words);
    let Some(cell) = entry.cells.get(column) else {
        let line = line_around(doc.source(), entry.range.start);
        let opening = if doc.slice(&line).trim_end().ends_with('|') {
            ""
        } else {
            " |"
        };
        return vec![Edit::insert(
            line.end,
            format!(
                "{opening}{} {words} |",
                " |".repeat(column - entry.cells.len())
            ),
        )];
    };
    let old = doc.slice(cell);
    let comment = old.trim()[escape::without_comment(old.trim()).len()..].to_owned();
    let header = doc.tables[columns.table]
        .header
        .cells
        .get(column)
        .map_or("", |cell| doc.slice(cell));
    let padded = fit(
        &(words + &comment),
        if old.trim().is_empty() { header } else { old },
        width(old) == width(header),
    );
    let continued = pieces
        .iter()
        .skip(1)
        .map(|piece| Edit::replace(piece.clone(), ""));
    [Edit::replace(cell.clone(), padded)]
        .into_iter()
        .chain(continued)
        .collect()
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

impl Row {
    /// A row with these contents below this header, spaced like `model` and aligned if that is.
    pub fn line_like(&self, doc: &Document, model: Option<&Row>, contents: Vec<String>) -> String {
        let whole = model.filter(|model| model.cells.len() == self.cells.len());
        let cell_width = |cell: &Span| width(doc.slice(cell));
        let aligned = whole.is_some_and(|model| {
            model
                .cells
                .iter()
                .map(cell_width)
                .eq(self.cells.iter().map(cell_width))
        });
        let model = whole.unwrap_or(self);
        let (Some(first), Some(last)) = (model.cells.first(), model.cells.last()) else {
            return String::new();
        };
        let spacing = |column: usize| {
            doc.slice(if doc.slice(&model.cells[column]).trim().is_empty() {
                &self.cells[column]
            } else {
                &model.cells[column]
            })
        };
        let cells: Vec<_> = contents
            .iter()
            .enumerate()
            .map(|(column, content)| fit(content, spacing(column), aligned))
            .collect();
        let closing = doc.source()[last.end..model.range.end].trim_end();
        format!(
            "{}{}{closing}",
            &doc.source()[model.range.start..first.start],
            cells.join("|")
        )
    }
}

/// A cell with the margins of `model`, and when `aligned` its width too.
fn fit(content: &str, model: &str, aligned: bool) -> String {
    let margin = |present: bool| if present { " " } else { "" };
    let cell = format!(
        "{}{content}{}",
        margin(model.starts_with(' ')),
        margin(model.ends_with(' ') && !content.is_empty())
    );
    let padding = if aligned {
        width(model).saturating_sub(width(&cell))
    } else {
        0
    };
    cell + &" ".repeat(padding)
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

impl Entry {
    /// Removes one name: with its whole row when it is the only one.
    pub fn remove(&self, doc: &Document, name: usize) -> Edit {
        let whole = |name: usize| &self.names[name].whole;
        match name {
            _ if self.names.len() == 1 => Edit::remove_lines(doc.source(), self.range.clone()),
            0 => Edit::replace(whole(0).start..whole(1).start, ""),
            _ => Edit::replace(whole(name - 1).end..whole(name).end, ""),
        }
    }
}

impl Name {
    /// Points the name at another path, keeping its markup, its `./` and its final slash.
    pub fn repoint(&self, doc: &Document, path: &str) -> Option<Vec<Edit>> {
        let written = self.written.clone()?;
        let Some(link) = doc
            .links_in(&self.whole)
            .first()
            .filter(|_| matches!(self.style, Style::Link { .. }))
        else {
            let new = paths::styled_like(&self.path, path);
            let needs_markup = self.style == Style::Plain && name_markup(&new, Style::Plain) != new;
            return Some(vec![Edit::replace(
                written,
                if needs_markup {
                    name_cell(&new, Style::Code)
                } else {
                    new.replace('|', "\\|")
                },
            )]);
        };
        link.repoint(doc, path)
    }
}

/// Sets the paragraph that describes the whole index: the first one above its entries.
pub fn retitle(doc: &Document, words: &str) -> Edit {
    let words = escape::paragraph(words);
    match (
        doc.lead(),
        doc.headings.first().filter(|title| title.level == 1),
    ) {
        (Some(lead), _) if words.is_empty() => {
            let blank_line = usize::from(doc.source()[lead.end..].starts_with("\n\n"));
            Edit::remove_lines(doc.source(), lead.start..lead.end + blank_line)
        }
        (Some(lead), _) => Edit::replace(lead.clone(), words),
        (None, _) if words.is_empty() => Edit::insert(0, ""),
        (None, Some(title)) => {
            let end = line_around(doc.source(), title.range.end).end;
            let spaced =
                doc.source()[end..].starts_with("\n\n") || doc.source()[end..].trim().is_empty();
            Edit::insert(
                end,
                format!("\n\n{words}{}", if spaced { "" } else { "\n" }),
            )
        }
        (None, None) => Edit::insert(
            crate::markdown::split_front_matter(doc.source()).1,
            format!("{words}\n\n"),
        ),
    }
}
