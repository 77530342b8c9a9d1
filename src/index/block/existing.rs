//! Reading the rows that a block has in a document, with whatever a person has done to them.

use super::{Block, BlockLocation, DEFAULT_BULLET, NO_ROWS};
use crate::base::text::{line_around, span_in};
use crate::markdown::{Document, Row, Table};

/// In a list item, the text after this separator is a handwritten remark.
const REMARK_SEPARATOR: &str = " — ";

/// A block as the document has it.
pub(super) struct Existing<'a> {
    /// A table's header and rule.
    pub head: Option<String>,
    pub rows: Vec<OldRow<'a>>,
}

/// A table row or a list item as the document has it.
pub(super) struct OldRow<'a> {
    /// With its indented lines.
    pub text: &'a str,
    /// Empty for a handwritten line.
    pub cells: Vec<&'a str>,
    /// The part that a person may edit: a row's description, or an item's remark and indented lines.
    pub words: &'a str,
}

impl<'a> Existing<'a> {
    /// `None` for a table with other columns than the block's.
    pub fn read(block: &Block, doc: &'a Document, location: &BlockLocation) -> Option<Self> {
        let text = doc.slice(&location.lines);
        let mut tables = doc.tables.iter();
        let Some(table) = tables.find(|table| location.lines.contains(&table.rule.start)) else {
            let rows = read_items(block, text);
            return Some(Self { head: None, rows });
        };

        let header = doc.slice(&line_around(doc.source(), table.header.range.start));
        let rule = doc.slice(&line_around(doc.source(), table.rule.start));
        if trimmed_cells(doc, &table.header) != block.headers || !text.starts_with(header) {
            return None;
        }
        let below_head = text.lines().skip(2);
        Some(Self {
            head: Some(format!("{header}\n{rule}")),
            rows: below_head
                .map(|line| read_row(block, doc, table, line))
                .collect(),
        })
    }

    /// The bullet that the list uses, which a formatter may have changed.
    pub fn bullet(&self) -> &'a str {
        self.rows
            .iter()
            .filter_map(|row| row.text.get(..DEFAULT_BULLET.len()))
            .find(|start| matches!(*start, "* " | "+ "))
            .unwrap_or(DEFAULT_BULLET)
    }
}

impl<'a> OldRow<'a> {
    /// A line that does not have the form of a generated row.
    fn handwritten(text: &'a str) -> Self {
        Self {
            text,
            cells: vec![],
            words: "",
        }
    }

    /// Whether it has the form of a generated row.
    pub fn looks_generated(&self) -> bool {
        !self.cells.is_empty()
    }
}

fn trimmed_cells<'a>(doc: &'a Document, row: &Row) -> Vec<&'a str> {
    row.cells
        .iter()
        .map(|cell| doc.slice(cell).trim())
        .collect()
}

/// Reads one line of a table. `line` must be a slice of the document.
fn read_row<'a>(block: &Block, doc: &'a Document, table: &Table, line: &'a str) -> OldRow<'a> {
    let range = span_in(doc.source(), line);
    let rows_above = table
        .rows
        .partition_point(|row| row.range.start < range.start);
    let cells = match table.rows.get(rows_above) {
        Some(row) if row.range.start <= range.end => trimmed_cells(doc, row),
        _ => return OldRow::handwritten(line),
    };
    if cells.len() != block.headers.len() {
        return OldRow::handwritten(line);
    }

    let description = block
        .description_column
        .and_then(|column| cells.get(column));
    let words = description.copied().unwrap_or_default();
    OldRow {
        text: line,
        cells,
        words,
    }
}

/// The first line starts an item, and so does each later one that is not indented.
fn read_items<'a>(block: &Block, text: &'a str) -> Vec<OldRow<'a>> {
    let mut boundaries: Vec<usize> = text
        .lines()
        .map(|line| span_in(text, line).start)
        .filter(|&start| start == 0 || !text[start..].starts_with(' '))
        .collect();
    boundaries.push(text.len());

    boundaries
        .array_windows()
        .map(|&[start, end]| text[start..end].trim_end())
        .filter(|&item| item != NO_ROWS)
        .map(|item| read_item(block, item))
        .collect()
}

fn read_item<'a>(block: &Block, text: &'a str) -> OldRow<'a> {
    let content = text.get(DEFAULT_BULLET.len()..).unwrap_or_default();
    // A generated item has a bullet, and then a code span or a bold label.
    let looks_generated = text.starts_with(['-', '*', '+']) && content.starts_with(['`', '*']);
    if !block.is_list() || !looks_generated {
        return OldRow::handwritten(text);
    }

    let first_line = content.lines().next().unwrap_or_default();
    let facts_end = first_line
        .find(REMARK_SEPARATOR)
        .unwrap_or(first_line.len());
    let (facts, words) = content.split_at(facts_end);
    OldRow {
        text,
        cells: vec![facts],
        words,
    }
}
