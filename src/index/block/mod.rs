//! A block of facts that we keep up to date: the table or list below `<!-- ctx: NAME STAMP -->`.
//!
//! The stamp is a fingerprint of the facts as we wrote them. While it fits, no person has touched them, and they
//! can be replaced. Once it does not, we only add. Descriptions and remarks are outside the stamp, and always stay.

mod merge;

use crate::base::text::{Span, line_around};
use crate::markdown::{Document, table_head, table_row};

pub use merge::{Merged, Surroundings};

const MARKER: &str = "<!-- ctx:";
const NOTHING: &str = "None.";

/// Every text in it is markdown that is safe where it goes. A list is a table of one column with no headers.
pub struct Block {
    headers: &'static [&'static str],
    /// The sets of columns that tell which row it is, the surest first.
    keys: &'static [&'static [usize]],
    /// The column that a person may reword.
    words: Option<usize>,
    rows: Vec<Vec<String>>,
}

/// Where a block is in a document.
pub struct Placed<'a> {
    pub name: &'a str,
    stamp: &'a str,
    pub marker: Span,
    /// Whole lines.
    pub lines: Span,
}

pub fn blocks(doc: &Document) -> impl Iterator<Item = Placed<'_>> {
    doc.html.iter().filter_map(|comment| {
        let (source, marker) = (doc.source(), line_around(doc.source(), comment.start));
        let mut words = doc
            .slice(&marker)
            .trim()
            .strip_prefix(MARKER)?
            .strip_suffix("-->")?
            .split_whitespace();
        let below = source[marker.end..]
            .find('\n')
            .map_or(source.len(), |at| marker.end + at + 1);
        // A formatter puts a blank line below the comment.
        let next = source[below..].trim_start_matches(['\n', '\r']);
        let start = if ["|", "- ", "* ", "+ ", NOTHING]
            .iter()
            .any(|opening| next.starts_with(opening))
        {
            source.len() - next.len()
        } else {
            below
        };
        let lines = source[start..]
            .split_inclusive('\n')
            .take_while(|line| !line.trim().is_empty() && !line.starts_with(['#', '<']));
        Some(Placed {
            name: words.next()?,
            stamp: words.next().unwrap_or_default(),
            marker,
            lines: start..start + lines.map(str::len).sum::<usize>(),
        })
    })
}

impl Block {
    /// Each item starts with a code span or a bold label, which tells which item it is.
    pub fn list(items: impl IntoIterator<Item = String>) -> Self {
        Self {
            headers: &[],
            keys: &[&[0]],
            words: None,
            rows: items.into_iter().map(|item| vec![item]).collect(),
        }
    }

    /// Its rows are told apart by their first column.
    pub fn table(
        headers: &'static [&'static str],
        words: Option<usize>,
        rows: Vec<Vec<String>>,
    ) -> Self {
        Self {
            headers,
            keys: &[&[0]],
            words,
            rows,
        }
    }

    pub fn keyed_by(self, keys: &'static [&'static [usize]]) -> Self {
        Self { keys, ..self }
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// With its marker, for a document that does not have it yet.
    pub fn marked(&self, name: &str) -> String {
        format!(
            "{}\n{}",
            marker(name, &self.stamp(self.rows.iter().map(Vec::as_slice))),
            self.text(
                self.rows.iter().map(|row| self.line(row, "- ")).collect(),
                None
            )
        )
    }

    /// A row's facts, the same however a formatter has spaced and escaped them.
    fn facts(&self, row: &[impl AsRef<str>]) -> Vec<String> {
        let bare = |(column, cell): (usize, &str)| {
            if Some(column) == self.words {
                String::new()
            } else {
                cell.replace([' ', '\\'], "")
            }
        };
        row.iter()
            .map(AsRef::as_ref)
            .enumerate()
            .map(bare)
            .collect()
    }

    /// Sorting the rows does not change it.
    fn stamp<'a>(&self, rows: impl Iterator<Item = &'a [impl AsRef<str> + 'a]>) -> String {
        let sum = rows
            .map(|row| xxhash_rust::xxh3::xxh3_64(self.facts(row).join("|").as_bytes()))
            .fold(0, u64::wrapping_add);
        format!("{:05x}", sum >> 44)
    }

    fn line(&self, row: &[String], bullet: &str) -> String {
        if self.headers.is_empty() {
            format!("{bullet}{}", row[0])
        } else {
            table_row(row.iter().map(String::as_str))
        }
    }

    /// `head` is a table's first two lines as they were.
    fn text(&self, lines: Vec<String>, head: Option<String>) -> String {
        let head =
            (!self.headers.is_empty()).then(|| head.unwrap_or_else(|| table_head(self.headers)));
        if lines.is_empty() {
            format!("{NOTHING}\n")
        } else {
            head.into_iter()
                .chain(lines)
                .map(|line| line + "\n")
                .collect()
        }
    }
}

fn marker(name: &str, stamp: &str) -> String {
    format!("{MARKER} {name} {stamp} -->")
}
