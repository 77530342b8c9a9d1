//! Reading and editing a `tech-debt-tracker.md`.

use crate::base::text::{Edit, Span, line_around};
use crate::classify::{file_types, prose};
use crate::markdown::{Document, Table, escape};

/// A parsed tracker, split into its active and resolved parts.
pub struct Tracker<'a> {
    doc: &'a Document,
    /// Everything above the Resolved heading.
    active: Span,
    /// The section under that heading.
    resolved: Option<Span>,
}

/// A table row or list item that quotes a comment.
pub struct Debt<'a> {
    /// Where the comment is, such as `src/a.rs:12`.
    pub place: &'a str,
    /// The file part of `place`, such as `src/a.rs`.
    pub file: &'a str,
    /// The entry's lines in the tracker.
    pub range: Span,
}

impl<'a> Tracker<'a> {
    pub fn of(doc: &'a Document) -> Self {
        let resolved = doc
            .headings
            .iter()
            .find(|heading| heading.level > 1 && prose::is_resolved_heading(&heading.text))
            .map(|heading| doc.section(heading));
        let active_end = match &resolved {
            Some(section) => section.start,
            None => doc.source().len(),
        };
        Self {
            doc,
            active: 0..active_end,
            resolved,
        }
    }

    pub fn active_text(&self) -> &'a str {
        self.doc.slice(&self.active)
    }

    /// The active entries that quote a comment: first the rows, then the list items.
    pub fn debts(&self) -> Vec<Debt<'a>> {
        let rows = self.doc.tables.iter().flat_map(|table| &table.rows);
        let items = self.doc.items.iter().filter(|item| !item.nested);
        let ranges = rows
            .map(|row| &row.range)
            .chain(items.map(|item| &item.range));
        ranges.filter_map(|range| self.debt_at(range)).collect()
    }

    fn debt_at(&self, range: &Span) -> Option<Debt<'a>> {
        if !self.active.contains(&range.start) || !prose::has_debt_marker(self.doc.slice(range)) {
            return None;
        }
        for code in self.doc.code_spans_in(range) {
            let place = self.doc.slice(&code.inner);
            if let Some((file, line)) = place.rsplit_once(':')
                && file_types::is_source(file)
                && line.parse::<u32>().is_ok()
            {
                return Some(Debt {
                    place,
                    file,
                    range: range.clone(),
                });
            }
        }
        None
    }

    /// The edit that adds a comment to the active table, or else to a list.
    pub fn add(&self, place: &str, words: &str) -> Edit {
        let place = escape::code_cell(place);
        let Some(table) = self.table_in(&self.active) else {
            let item = format!("- {place}: {}", escape::inline(words));
            return self.append(&self.active, &item);
        };

        let words_column = self.column(table, prose::is_debt_column).unwrap_or(0);
        let place_column = self
            .column(table, prose::is_location_column)
            .unwrap_or(words_column);
        let mut cells = vec![String::new(); table.header.cells.len().max(1)];
        cells[words_column] = escape::cell(words);
        cells[place_column] += &format!(" {place}");

        let cells = cells.iter().map(|cell| cell.trim().to_owned()).collect();
        let row = table.header.line_like(self.doc, table.rows.last(), cells);
        Edit::add_line_after(self.doc.source(), table.end(), &row)
    }

    /// The edits that move entries under the Resolved heading. It is `None` for entries from tables
    /// with different headers, or from a table and a list.
    pub fn resolve(&self, debts: &[Debt]) -> Option<Vec<Edit>> {
        let from = self.table_of(debts.first()?);
        let header = self.header(from);
        if debts
            .iter()
            .any(|debt| self.header(self.table_of(debt)) != header)
        {
            return None;
        }
        let lines: Vec<&str> = debts
            .iter()
            .map(|debt| self.doc.slice(&debt.range))
            .collect();
        let mut edits: Vec<Edit> = debts.iter().map(|debt| self.remove(debt)).collect();
        edits.push(self.add_resolved(&lines.join("\n"), from));
        Some(edits)
    }

    fn remove(&self, debt: &Debt) -> Edit {
        // Remove the newline before the entry, so the edit cannot overlap a row added after it.
        let line = line_around(self.doc.source(), debt.range.start);
        Edit::replace(line.start.saturating_sub(1)..debt.range.end, "")
    }

    /// `from` is the table that the lines come from, if they are rows.
    fn add_resolved(&self, lines: &str, from: Option<&Table>) -> Edit {
        let doc = self.doc;
        let head = match from {
            Some(table) => format!(
                "{}\n{}\n",
                doc.slice(&table.header.range),
                doc.slice(&table.rule)
            ),
            None => String::new(),
        };
        let Some(section) = &self.resolved else {
            let section = format!("## Resolved Debt\n\n{head}{lines}\n");
            return Edit::append_block(doc.source(), &section);
        };
        if let Some(table) = self.table_in(section)
            && self.header(Some(table)) == self.header(from)
        {
            return Edit::add_line_after(doc.source(), table.end(), lines);
        }
        self.append(section, &(head + lines))
    }

    /// Adds lines after the last text in a range. A blank line comes first, unless they continue a
    /// list.
    fn append(&self, range: &Span, lines: &str) -> Edit {
        let end = range.start + self.doc.slice(range).trim_end().len();
        let continues_list =
            lines.starts_with("- ") && self.doc.items.iter().any(|item| item.range.end == end);
        let gap = if end == 0 || continues_list { "" } else { "\n" };
        Edit::add_line_after(self.doc.source(), end, &format!("{gap}{lines}"))
    }

    fn table_in(&self, range: &Span) -> Option<&'a Table> {
        self.doc
            .tables
            .iter()
            .find(|table| range.contains(&table.rule.start))
    }

    fn table_of(&self, debt: &Debt) -> Option<&'a Table> {
        let mut tables = self.doc.tables.iter();
        tables.find(|table| (table.rule.start..table.end()).contains(&debt.range.start))
    }

    /// A table's header without its padding, for comparing two tables.
    fn header(&self, table: Option<&Table>) -> Option<String> {
        Some(self.doc.slice(&table?.header.range).replace(' ', ""))
    }

    fn column(&self, table: &Table, is_wanted: fn(&str) -> bool) -> Option<usize> {
        table
            .header
            .cells
            .iter()
            .position(|cell| is_wanted(self.doc.slice(cell)))
    }
}
