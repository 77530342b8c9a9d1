//! An agent's answer, made safe to insert.

use super::{Gap, Missing, body_at};
use crate::base::error::{Result, refusal, refuse};
use crate::base::text::{Edit, apply_edits, one_line};
use crate::change::Plan;
use crate::edit::{self, PendingEdits};
use crate::index::blocks;
use crate::markdown::{Document, escape};
use crate::snapshot::Snapshot;
use crate::store::Workspace;

const MAX_CELL_CHARACTERS: usize = 300;
const MAX_SECTION_BYTES: usize = 32 << 10;

impl Gap {
    /// Plans the answer's words into the gap.
    pub fn fill(&self, workspace: &Workspace, answer: &str) -> Result<Plan> {
        let (snapshot, words) = (workspace.snapshot(&self.place)?, unwrapped(answer));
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
                self.replace(&snapshot, Some(heading), old, &words)?
            }
        };
        plan.title = format!("Write {}", self.title());
        Ok(plan)
    }

    fn replace(
        &self,
        snapshot: &Snapshot,
        heading: Option<&str>,
        old: &str,
        new: &str,
    ) -> Result<Plan> {
        let file = snapshot.require_file(&self.path)?;
        let (doc, mut pending) = (&file.doc, PendingEdits::new(snapshot));
        let starts = doc
            .headings
            .iter()
            .filter(|own| Some(&*own.text) == heading)
            .map(|own| own.range.start)
            .chain([0]);
        let range = match heading {
            Some(_) => starts
                .map(|start| body_at(doc, start))
                .find(|body| doc.slice(body) == old),
            None => doc.source().find(old).map(|at| at..at + old.len()),
        };
        let range =
            range.ok_or_else(|| refusal!("{} changed while the agent worked", self.title()))?;
        // Agents often repeat the heading.
        let repeats = |(first, _): &(&str, &str)| {
            first.starts_with('#') && Some(first.trim_matches(['#', ' '])) == heading
        };
        let new = new
            .split_once('\n')
            .filter(repeats)
            .map_or(new, |(_, rest)| rest.trim());
        let edit = Edit::replace(
            range,
            if old.is_empty() {
                format!("\n\n{new}")
            } else {
                new.to_owned()
            },
        );
        let after = Document::parse(
            doc.text
                .with_content(apply_edits(doc.source(), std::slice::from_ref(&edit))),
        );
        if new.len() > MAX_SECTION_BYTES.max(2 * old.len()) {
            refuse!(
                "the agent's answer is far too long for {}; nothing was written",
                self.title()
            );
        }
        if shape(&after) != shape(doc) {
            refuse!(
                "the agent's answer would change the document's headings, tables or markers; nothing was written"
            );
        }
        pending.edit(&self.path, [edit]);
        pending.into_plan("")
    }
}

/// What no new wording may change.
fn shape(doc: &Document) -> impl PartialEq {
    let is_ragged = |table: &crate::markdown::Table| {
        table.rows.iter().any(|row| {
            doc.slice(&row.range)
                .replace("\\|", "")
                .matches('|')
                .count()
                != doc.slice(&table.header.range).matches('|').count()
        })
    };
    let tables: Vec<_> = doc
        .tables
        .iter()
        .map(|table| (table.header.cells.len(), is_ragged(table)))
        .collect();
    (
        doc.headings.len(),
        tables,
        blocks(doc).count(),
        crate::index::dialect::manual_start(doc) == usize::MAX,
        doc.ends_in_an_open_fence(),
    )
}

/// Without colour codes, control characters, or a fence around all of it.
fn unwrapped(answer: &str) -> String {
    let plain: String = anstream::adapter::strip_str(answer)
        .to_string()
        .chars()
        .filter(|c| !c.is_control() || "\n\t".contains(*c))
        .collect();
    let fenced = ["```\n", "```markdown\n", "```md\n", "```text\n"]
        .iter()
        .find_map(|fence| plain.trim().strip_prefix(fence)?.strip_suffix("```"));
    fenced
        .filter(|inside| !inside.contains("```"))
        .unwrap_or(&plain)
        .trim()
        .to_owned()
}

fn for_a_cell(words: &str) -> Result<String> {
    let line = one_line(words);
    if line.chars().count() > MAX_CELL_CHARACTERS {
        refuse!(
            "the agent's answer has {} characters, and a cell takes at most {MAX_CELL_CHARACTERS}",
            line.chars().count()
        );
    }
    Ok(line
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'))
        .filter(|inside| !inside.contains('"'))
        .unwrap_or(&line)
        .to_owned())
}
