//! Bringing a block up to date without losing what a person wrote in it.

use std::collections::HashSet;

use super::existing::{Existing, OldRow};
use super::matching::{Matching, name_in};
use super::{Block, BlockLocation, Stamp, marker};
use crate::base::text::{Edit, count};
use crate::markdown::Document;

/// How much of what a person wrote a merge may replace.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum MergeMode {
    /// Keeps descriptions and edited facts.
    #[default]
    Update,
    /// Replaces edited facts too, and descriptions where the code supplies one.
    Rebuild,
}

/// The information about the project that a merge needs.
pub struct MergeContext<'a> {
    /// Where a path that is gone has moved to.
    pub successor: &'a dyn Fn(&str) -> Option<String>,
    /// Whether a path's facts may be missing only for a while, as after a syntax error.
    pub is_in_doubt: &'a dyn Fn(&str) -> bool,
    pub mode: MergeMode,
}

/// The result of a merge.
#[derive(Default)]
pub struct Merged {
    /// Empty when the block is up to date.
    pub edits: Vec<Edit>,
    /// Whether the edits change more than the stamp.
    pub is_stale: bool,
    /// Warnings for the user. Each completes a sentence that starts with "the section".
    pub notes: Vec<String>,
}

impl Block {
    /// Merges these facts into the block that the document has at `location`.
    pub fn merge(
        &self,
        doc: &Document,
        location: &BlockLocation,
        context: &MergeContext,
    ) -> Merged {
        let Some(existing) = Existing::read(self, doc, location) else {
            return Merged {
                notes: vec!["has other columns than ours, so it is not updated".into()],
                ..Merged::default()
            };
        };

        let facts_are_unedited = || location.stamp == self.stamp_of(&existing).text();
        let mut merger = Merger {
            block: self,
            context,
            may_replace_facts: context.mode == MergeMode::Rebuild || facts_are_unedited(),
            bullet: existing.bullet(),
            lines: vec![],
            stamp: self.own_stamp(),
            disputed: 0,
            notes: vec![],
        };
        let matching = Matching::new(self, &existing.rows, context.successor);
        for (position, row) in self.rows.iter().enumerate() {
            merger.add_row(row, matching.old_row_of(position));
        }
        for old in matching.left_over() {
            merger.keep_or_drop(old);
        }
        merger.finish(doc, location, existing.head)
    }

    /// The stamp of the facts that the document has.
    fn stamp_of(&self, existing: &Existing) -> Stamp {
        let mut stamp = Stamp::default();
        for row in existing.rows.iter().filter(|row| row.looks_generated()) {
            stamp.add(&self.facts(&row.cells));
        }
        stamp
    }
}

/// A merge in progress.
struct Merger<'a> {
    block: &'a Block,
    context: &'a MergeContext<'a>,
    /// No person has edited the facts, or the user asked for a rebuild.
    may_replace_facts: bool,
    bullet: &'a str,
    /// The block's new lines so far.
    lines: Vec<String>,
    /// For the new marker.
    stamp: Stamp,
    /// How many lines are kept although the code says otherwise.
    disputed: usize,
    notes: Vec<String>,
}

impl Merger<'_> {
    /// Adds the line for a new row, given the old row that it matches, if any.
    fn add_row(&mut self, row: &[String], old: Option<&OldRow>) {
        let line = match old {
            None => self.block.line(row, self.bullet),
            Some(old) if self.would_lose_an_edit(row, old) => {
                self.disputed += 1;
                old.text.to_owned()
            }
            Some(old) => self.updated_line(row, old),
        };
        self.lines.push(line);
    }

    /// Whether the new row changes a fact that a person may have written. Filling an empty cell does not.
    fn would_lose_an_edit(&self, row: &[String], old: &OldRow) -> bool {
        if self.may_replace_facts {
            return false;
        }
        let old_facts = self.block.facts(&old.cells);
        let new_facts = self.block.facts(row);
        let mut pairs = old_facts.iter().zip(&new_facts);
        pairs.any(|(old, new)| !old.is_empty() && old != new)
    }

    /// The new row's facts, with the old row's description or remark.
    fn updated_line(&self, row: &[String], old: &OldRow) -> String {
        let block = self.block;
        if self.replaces_description(row, old) {
            return block.line(row, self.bullet);
        }
        if block.facts(&old.cells) == block.facts(row) {
            return old.text.to_owned();
        }

        let Some(column) = block.description_column else {
            return block.line(row, self.bullet) + old.words;
        };
        let mut cells = row.to_vec();
        cells[column] = old.words.to_owned();
        block.line(&cells, self.bullet)
    }

    /// The code's own description fills an empty cell, and replaces a written one only in a rebuild.
    fn replaces_description(&self, row: &[String], old: &OldRow) -> bool {
        let Some(column) = self.block.description_column else {
            return false;
        };
        let description = &row[column];
        let is_new = !description.is_empty() && description != old.words;
        is_new && (old.words.is_empty() || self.context.mode == MergeMode::Rebuild)
    }

    /// Handles an old row that matches no new row. It is dropped unless it may be a person's work
    /// or its facts are in doubt.
    fn keep_or_drop(&mut self, old: &OldRow) {
        let has_remark = self.block.is_list() && !old.words.is_empty();
        let is_handwritten = !old.looks_generated() || has_remark;
        if is_handwritten {
            self.keep(old);
        } else if self.is_in_doubt(old) || !self.may_replace_facts {
            self.disputed += 1;
            self.keep(old);
        } else if !old.words.is_empty() {
            let note = format!("loses a row that the code no longer has: {}", old.text);
            self.notes.push(note);
        }
    }

    fn is_in_doubt(&self, old: &OldRow) -> bool {
        if self.context.mode == MergeMode::Rebuild {
            return false;
        }
        let is_in_doubt = self.context.is_in_doubt;
        old.cells.iter().any(|cell| is_in_doubt(&name_in(cell)))
    }

    fn keep(&mut self, old: &OldRow) {
        self.lines.push(old.text.to_owned());
        // The stamp must cover the row, or the next merge would take it for a person's edit.
        if self.may_replace_facts && old.looks_generated() {
            self.stamp.add(&self.block.facts(&old.cells));
        }
    }

    fn finish(
        mut self,
        doc: &Document,
        location: &BlockLocation,
        old_head: Option<String>,
    ) -> Merged {
        if self.disputed > 0 {
            self.notes.push(format!(
                "keeps {} that the code does not bear out; --rebuild replaces such lines",
                count(self.disputed, "line")
            ));
        }

        let mut edits = vec![];
        let marker = marker(location.name, self.stamp);
        if doc.slice(&location.marker).trim() != marker {
            edits.push(Edit::replace(location.marker.clone(), marker));
        }

        let mut text = self.block.text(&self.lines, old_head);
        // Rows that are only in another order are not stale.
        let is_stale = line_set(&text) != line_set(doc.slice(&location.lines));
        if is_stale {
            // The marker may be the document's last line, with no line end.
            if !doc.source()[..location.lines.start].ends_with('\n') {
                text.insert(0, '\n');
            }
            edits.push(Edit::replace(location.lines.clone(), text));
        }
        Merged {
            edits,
            is_stale,
            notes: self.notes,
        }
    }
}

fn line_set(text: &str) -> HashSet<&str> {
    text.lines().collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::text::{Text, apply_edits};
    use crate::index::blocks;

    struct Outcome {
        /// The lines below the marker.
        text: String,
        notes: String,
    }

    fn successor(path: &str) -> Option<String> {
        match path {
            "old.rs" => Some("new.rs".into()),
            _ => None,
        }
    }

    fn merge_once(source: &str, block: &Block) -> Merged {
        let context = MergeContext {
            successor: &successor,
            is_in_doubt: &|path| path == "broken.rs",
            mode: MergeMode::Update,
        };
        let doc = Document::parse(Text::new(source));
        block.merge(&doc, &blocks(&doc).next().unwrap(), &context)
    }

    /// Also asserts that a second merge changes nothing.
    fn merged(source: &str, block: &Block) -> Outcome {
        let first = merge_once(source, block);
        let text = apply_edits(source, &first.edits);
        assert_eq!(merge_once(&text, block).edits, [], "{text}");
        Outcome {
            text: below_marker(&text).to_owned(),
            notes: first.notes.join("; "),
        }
    }

    fn below_marker(text: &str) -> &str {
        let (_, below) = text.split_once('\n').unwrap();
        below
    }

    fn list(items: &[&str]) -> Block {
        Block::list(items.iter().map(|item| item.to_string()))
    }

    fn table(names: &[&str]) -> Block {
        let rows = names
            .iter()
            .map(|name| vec![format!("`{name}`"), "Own".into()]);
        Block::table(&["Name", "What"], Some(1), rows.collect())
    }

    #[test]
    fn a_formatted_list_follows_the_facts_and_keeps_remarks() {
        let old = list(&["`gone`", "`a` → `f`"])
            .text_with_marker("x")
            .replace("`f`", "`f` — fragile\n  ask first")
            .replace("\n- ", "\n* ")
            .replacen("-->", "-->\n", 1)
            + "* Also billing\n\nMine.\n";
        let new = "\n* `a` → `g` — fragile\n  ask first\n* `b`\n* Also billing\n\nMine.\n";
        let Outcome { text, notes } = merged(&old, &list(&["`a` → `g`", "`b`"]));
        assert_eq!(text, new);
        assert_eq!(notes, "");
    }

    #[test]
    fn an_indented_first_line_is_kept() {
        let old = list(&["`a`"]).text_with_marker("x");
        let old = old.replacen("-->\n", "-->\n  Ask first\n", 1);
        let Outcome { text, .. } = merged(&old, &list(&["`a`", "`b`"]));
        assert_eq!(text, "- `a`\n- `b`\n  Ask first\n");
    }

    #[test]
    fn once_a_fact_is_edited_lines_are_only_added() {
        let old = list(&["`a`", "`gone`"])
            .text_with_marker("x")
            .replace("`a`", "`a` (slow)")
            + "- **Owner**: us\n";
        let Outcome { text, notes } = merged(&old, &list(&["`a`", "`b`"]));
        assert_eq!(text, "- `a` (slow)\n- `b`\n- `gone`\n- **Owner**: us\n");
        assert!(notes.starts_with("keeps 3 lines"), "{notes}");
    }

    #[test]
    fn descriptions_follow_a_rename_outlast_a_syntax_error_and_are_named_when_they_go() {
        let old = table(&["old.rs", "broken.rs", "gone.rs"])
            .text_with_marker("x")
            .replace("Own", "Mine");
        let Outcome { text, notes } = merged(&old, &table(&["new.rs"]));
        assert_eq!(
            text,
            "| Name | What |\n| --- | --- |\n| `new.rs` | Mine |\n| `broken.rs` | Mine |\n"
        );
        assert!(
            notes.contains("no longer has: | `gone.rs` | Mine |"),
            "{notes}"
        );
    }

    #[test]
    fn a_table_that_is_realigned_or_has_a_new_column_is_left_alone() {
        let block = table(&["a"]);
        let marked = block.text_with_marker("x");

        let aligned = marked.replace(" |", "   |");
        assert_eq!(merged(&aligned, &block).text, below_marker(&aligned));

        let wider = marked.replace("|\n", "| --- |\n");
        assert_eq!(merged(&wider, &table(&["b"])).text, below_marker(&wider));

        assert_eq!(merged(&marked, &table(&[])).text, "None.\n");
    }
}
