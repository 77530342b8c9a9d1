//! Edits to what an index already holds. No other entry is touched.

use super::new_entry::{name_cell, name_markup};
use super::table::fit;
use super::{Columns, Entry, Name, Section, Style};
use crate::base::paths;
use crate::base::text::{Edit, Span, line_around, width};
use crate::markdown::{Document, escape};

impl Section {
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
