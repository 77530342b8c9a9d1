//! A generated block of facts: the table or list below `<!-- ctx: NAME STAMP -->`.
//!
//! The stamp is a hash of the facts as they were generated. If it still matches, nobody has edited
//! the facts, and a merge may replace them. Otherwise a merge only adds to them. Descriptions and
//! remarks are not hashed, so editing them does not affect the stamp.

mod existing;
mod matching;
mod merge;

use xxhash_rust::xxh3::xxh3_64;

use crate::base::text::{Span, line_around, next_line_start};
use crate::markdown::{Document, table_head, table_row};

pub use merge::{MergeContext, MergeMode, Merged};

pub const MARKER: &str = "<!-- ctx:";
/// The text of a block that has no rows.
const NO_ROWS: &str = "None.";
const DEFAULT_BULLET: &str = "- ";
/// How a block's first line can start.
const OPENINGS: [&str; 5] = ["|", "- ", "* ", "+ ", NO_ROWS];
/// A stamp is five hexadecimal digits.
const STAMP_BITS: u32 = 20;

/// The current facts, as rows of cells. Every cell is markdown that is already escaped.
///
/// A list is a table of one column with no headers.
pub struct Block {
    headers: &'static [&'static str],
    /// The sets of columns that identify a row, the most reliable first.
    keys: &'static [&'static [usize]],
    /// The column that a person may reword.
    description_column: Option<usize>,
    rows: Vec<Vec<String>>,
}

/// Where a block is in a document.
pub struct BlockLocation<'a> {
    pub name: &'a str,
    stamp: &'a str,
    /// The line of the comment.
    pub marker: Span,
    /// The table or list, in whole lines.
    pub lines: Span,
}

/// The blocks that a document has.
pub fn blocks(doc: &Document) -> impl Iterator<Item = BlockLocation<'_>> {
    doc.html.iter().filter_map(|html| block_at(doc, html.start))
}

/// The block whose marker is the line that holds `offset`.
fn block_at(doc: &Document, offset: usize) -> Option<BlockLocation<'_>> {
    let marker = line_around(doc.source(), offset);
    let comment = doc.slice(&marker).trim();
    let inside = comment.strip_prefix(MARKER)?.strip_suffix("-->")?;
    let mut words = inside.split_whitespace();
    Some(BlockLocation {
        name: words.next()?,
        stamp: words.next().unwrap_or_default(),
        lines: lines_below(doc.source(), &marker),
        marker,
    })
}

/// The lines below a marker, up to a blank line, a heading or HTML.
fn lines_below(source: &str, marker: &Span) -> Span {
    let mut start = next_line_start(source, marker.end);
    // A formatter puts a blank line below the comment.
    let after_blank_lines = source[start..].trim_start_matches(['\n', '\r']);
    if OPENINGS
        .iter()
        .any(|opening| after_blank_lines.starts_with(opening))
    {
        start = source.len() - after_blank_lines.len();
    }

    let length: usize = source[start..]
        .split_inclusive('\n')
        .take_while(|line| !line.trim().is_empty() && !line.starts_with(['#', '<']))
        .map(str::len)
        .sum();
    start..start + length
}

impl Block {
    /// Each item starts with a code span or a bold label, which identifies it.
    pub fn list(items: impl IntoIterator<Item = String>) -> Self {
        let rows = items.into_iter().map(|item| vec![item]).collect();
        Self::table(&[], None, rows)
    }

    /// Its first column identifies a row.
    pub fn table(
        headers: &'static [&'static str],
        description_column: Option<usize>,
        rows: Vec<Vec<String>>,
    ) -> Self {
        Self {
            headers,
            keys: &[&[0]],
            description_column,
            rows,
        }
    }

    /// Identifies rows by these sets of columns instead, the most reliable first.
    pub fn keyed_by(self, keys: &'static [&'static [usize]]) -> Self {
        Self { keys, ..self }
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    fn is_list(&self) -> bool {
        self.headers.is_empty()
    }

    /// Its text with its marker, for a document that does not have it yet.
    pub fn text_with_marker(&self, name: &str) -> String {
        let marker = marker(name, self.own_stamp());
        let lines: Vec<_> = self
            .rows
            .iter()
            .map(|row| self.line(row, DEFAULT_BULLET))
            .collect();
        format!("{marker}\n{}", self.text(&lines, None))
    }

    /// A row's facts, the same however a formatter has spaced and escaped them.
    fn facts(&self, row: &[impl AsRef<str>]) -> Vec<String> {
        let mut facts = vec![];
        for (column, cell) in row.iter().enumerate() {
            if self.description_column == Some(column) {
                facts.push(String::new());
            } else {
                facts.push(cell.as_ref().replace([' ', '\\'], ""));
            }
        }
        facts
    }

    /// The stamp of the block's own rows.
    fn own_stamp(&self) -> Stamp {
        let mut stamp = Stamp::default();
        for row in &self.rows {
            stamp.add(&self.facts(row));
        }
        stamp
    }

    /// One row as text. Only a list uses `bullet`.
    fn line(&self, row: &[String], bullet: &str) -> String {
        if self.is_list() {
            format!("{bullet}{}", row[0])
        } else {
            table_row(row.iter().map(String::as_str))
        }
    }

    /// The text below the marker. `old_head` is a table's header and rule as the document has them.
    fn text(&self, lines: &[String], old_head: Option<String>) -> String {
        if lines.is_empty() {
            return format!("{NO_ROWS}\n");
        }
        let body = lines.join("\n");
        if self.is_list() {
            return format!("{body}\n");
        }
        let head = old_head.unwrap_or_else(|| table_head(self.headers));
        format!("{head}\n{body}\n")
    }
}

/// The fingerprint of some rows' facts. It is a sum, so sorting the rows does not change it.
#[derive(Clone, Copy, Default)]
struct Stamp {
    sum: u64,
}

impl Stamp {
    fn add(&mut self, facts: &[String]) {
        let hash = xxh3_64(facts.join("|").as_bytes());
        self.sum = self.sum.wrapping_add(hash);
    }

    /// The stamp as it is written in a marker.
    fn text(self) -> String {
        format!("{:05x}", self.sum >> (u64::BITS - STAMP_BITS))
    }
}

fn marker(name: &str, stamp: Stamp) -> String {
    format!("{MARKER} {name} {} -->", stamp.text())
}
