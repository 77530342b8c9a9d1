//! An agent's answer, made safe to insert.

use std::slice;

use anstream::adapter::strip_str;

use super::{Gap, Missing, body_at};
use crate::base::error::{Result, refuse};
use crate::base::text::{Edit, Span, apply_edits, one_line};
use crate::change::Plan;
use crate::edit::{self, PendingEdits};
use crate::index::{blocks, dialect};
use crate::markdown::{Document, Table, escape};
use crate::snapshot::Snapshot;
use crate::store::Workspace;

const MAX_CELL_CHARACTERS: usize = 300;
/// The longest answer for a section, unless twice the old section's size is more.
const MAX_SECTION_BYTES: usize = 32 * 1024;

impl Gap {
    /// Plans the edit that writes the agent's answer into the gap.
    pub fn fill(&self, workspace: &Workspace, answer: &str) -> Result<Plan> {
        let snapshot = workspace.snapshot(&self.place)?;
        let words = plain_text(answer);
        if !words.contains(char::is_alphanumeric) {
            refuse!("the agent's answer is empty");
        }

        let mut plan = match &self.missing {
            Missing::Description => edit::describe(&snapshot, &self.path, &for_a_cell(&words)?)?,
            Missing::Trigger => edit::set_trigger(&snapshot, &self.path, &for_a_cell(&words)?)?,
            Missing::Summary { mark } => {
                self.replace(&snapshot, None, mark, &escape::paragraph(&words))?
            }
            Missing::Section { heading, old } => {
                let words = without_heading(&words, heading);
                self.replace(&snapshot, Some(heading), old, words)?
            }
        };
        plan.title = format!("Write {}", self.title());
        Ok(plan)
    }

    /// Replaces `old` with `new`. With a `heading`, `old` must be the whole body under it.
    fn replace(
        &self,
        snapshot: &Snapshot,
        heading: Option<&str>,
        old: &str,
        new: &str,
    ) -> Result<Plan> {
        let file = snapshot.require_file(&self.path)?;
        let doc = &file.doc;
        let range = match heading {
            Some(heading) => find_body(doc, heading, old),
            None => doc.source().find(old).map(|start| start..start + old.len()),
        };
        let Some(range) = range else {
            refuse!("{} changed while the agent worked", self.title())
        };
        if new.len() > MAX_SECTION_BYTES.max(2 * old.len()) {
            refuse!(
                "the agent's answer is far too long for {}; nothing was written",
                self.title()
            );
        }

        // An empty body starts at the end of its heading's line.
        let separator = if old.is_empty() { "\n\n" } else { "" };
        let edit = Edit::replace(range, format!("{separator}{new}"));
        let content = apply_edits(doc.source(), slice::from_ref(&edit));
        let edited = Document::parse(doc.text.with_content(content));
        if Structure::of(&edited) != Structure::of(doc) {
            refuse!(
                "the agent's answer would change the document's headings, tables or markers; nothing was written"
            );
        }

        let mut pending = PendingEdits::new(snapshot);
        pending.edit(&self.path, [edit]);
        pending.into_plan("")
    }
}

/// Finds `body` under a heading with this text, or else at the top of the document.
fn find_body(doc: &Document, heading: &str, body: &str) -> Option<Span> {
    let mut starts: Vec<usize> = doc
        .headings
        .iter()
        .filter(|own| own.text == heading)
        .map(|own| own.range.start)
        .collect();
    starts.push(0);
    starts
        .into_iter()
        .map(|start| body_at(doc, start))
        .find(|range| doc.slice(range) == body)
}

/// Removes the section's heading from the answer, since agents often repeat it.
fn without_heading<'a>(words: &'a str, heading: &str) -> &'a str {
    if let Some((first_line, rest)) = words.split_once('\n')
        && first_line.starts_with('#')
        && first_line.trim_matches(['#', ' ']) == heading
    {
        return rest.trim();
    }
    words
}

/// The parts of a document that an answer must not change.
#[derive(PartialEq)]
struct Structure {
    headings: usize,
    tables: Vec<TableShape>,
    generated_blocks: usize,
    has_manual_marker: bool,
    ends_in_an_open_fence: bool,
}

impl Structure {
    fn of(doc: &Document) -> Self {
        Self {
            headings: doc.headings.len(),
            tables: doc
                .tables
                .iter()
                .map(|table| TableShape::of(doc, table))
                .collect(),
            generated_blocks: blocks(doc).count(),
            has_manual_marker: dialect::manual_marker(doc).is_some(),
            ends_in_an_open_fence: doc.ends_in_an_open_fence(),
        }
    }
}

#[derive(PartialEq)]
struct TableShape {
    columns: usize,
    /// Whether some row has more or fewer cells than the header.
    is_ragged: bool,
}

impl TableShape {
    fn of(doc: &Document, table: &Table) -> Self {
        let header_pipes = doc.slice(&table.header.range).matches('|').count();
        let mut rows = table.rows.iter().map(|row| doc.slice(&row.range));
        Self {
            columns: table.header.cells.len(),
            is_ragged: rows.any(|row| count_unescaped_pipes(row) != header_pipes),
        }
    }
}

fn count_unescaped_pipes(row: &str) -> usize {
    row.replace("\\|", "").matches('|').count()
}

/// The answer without colour codes, control characters, or a fence around all of it.
fn plain_text(answer: &str) -> String {
    let mut plain = strip_str(answer).to_string();
    plain.retain(|c| !c.is_control() || c == '\n' || c == '\t');
    without_fence(plain.trim()).to_owned()
}

fn without_fence(text: &str) -> &str {
    for opening in ["```\n", "```markdown\n", "```md\n", "```text\n"] {
        if let Some(inside) = enclosed(text, opening, "```") {
            return inside.trim();
        }
    }
    text
}

/// The words on one line, without quotes around all of them.
fn for_a_cell(words: &str) -> Result<String> {
    let line = one_line(words);
    let length = line.chars().count();
    if length > MAX_CELL_CHARACTERS {
        refuse!(
            "the agent's answer has {length} characters, and a cell takes at most {MAX_CELL_CHARACTERS}"
        );
    }
    Ok(enclosed(&line, "\"", "\"").unwrap_or(&line).to_owned())
}

/// What is inside, if one pair of delimiters encloses the whole text.
fn enclosed<'a>(text: &'a str, opening: &str, closing: &str) -> Option<&'a str> {
    let inside = text.strip_prefix(opening)?.strip_suffix(closing)?;
    if inside.contains(closing) {
        return None;
    }
    Some(inside)
}
