//! Bringing a block up to date without losing what a person wrote in it.

use std::collections::{HashMap, HashSet};

use super::{Block, NOTHING, Placed, marker};
use crate::base::text::{Edit, count, line_around};
use crate::markdown::Document;

/// After this, a list item's words are a person's.
const REMARK: &str = " — ";

/// What a merge needs to know of the project.
pub struct Surroundings<'a> {
    /// Where a path that is gone has moved to.
    pub successor: &'a dyn Fn(&str) -> Option<String>,
    /// Whether a path's facts may be missing for now, as after a syntax error.
    pub is_in_doubt: &'a dyn Fn(&str) -> bool,
    /// Replaces edited facts too, and descriptions where the code has words of its own.
    pub rebuild: bool,
}

#[derive(Default)]
pub struct Merged {
    /// Empty when all is as it should be.
    pub edits: Vec<Edit>,
    /// Whether the edits change more than the stamp.
    pub is_stale: bool,
    /// What a person should know, as words that follow "the section".
    pub notes: Vec<String>,
}

impl Merged {
    fn of(doc: &Document, placed: &Placed, marker: String, new: String) -> Self {
        let sorted = |text: &str| text.lines().map(str::to_owned).collect::<HashSet<_>>();
        let is_stale = sorted(&new) != sorted(doc.slice(&placed.lines));
        let opening = if doc.source()[..placed.lines.start].ends_with('\n') {
            ""
        } else {
            "\n"
        };
        let stamp = (doc.slice(&placed.marker).trim() != marker)
            .then(|| Edit::replace(placed.marker.clone(), marker));
        let edits = stamp.into_iter().chain(
            is_stale.then(|| Edit::replace(placed.lines.clone(), format!("{opening}{new}"))),
        );
        Self {
            edits: edits.collect(),
            is_stale,
            notes: vec![],
        }
    }
}

/// A row or an item as the document has it.
struct Old<'a> {
    /// With its indented lines.
    text: &'a str,
    /// Empty for a line that cannot be one of ours.
    cells: Vec<&'a str>,
    /// Its description, or its remark and indented lines.
    words: &'a str,
}

impl Block {
    pub fn merge(&self, doc: &Document, placed: &Placed, around: &Surroundings) -> Merged {
        let Some((head, old)) = self.read(doc, placed) else {
            return Merged {
                notes: vec!["has other columns than ours, so it is not updated".into()],
                ..Merged::default()
            };
        };
        let is_untouched = around.rebuild
            || placed.stamp
                == self.stamp(
                    old.iter()
                        .map(|row| row.cells.as_slice())
                        .filter(|cells| !cells.is_empty()),
                );
        let bullet = old
            .iter()
            .find_map(|item| {
                item.text
                    .get(..2)
                    .filter(|start| ["* ", "+ "].contains(start))
            })
            .unwrap_or("- ");
        let (matches, mut lines, mut disputed) = (self.matches(&old, around), vec![], 0);
        for (row, before) in self
            .rows
            .iter()
            .zip(matches.iter().map(|at| at.map(|at| &old[at])))
        {
            let Some(before) = before else {
                lines.push(self.line(row, bullet));
                continue;
            };
            let (was, now) = (self.facts(&before.cells), self.facts(row));
            let only_gains = was
                .iter()
                .zip(&now)
                .all(|(was, now)| was.is_empty() || was == now);
            let own_words = self.words.map_or("", |column| &row[column]);
            let takes_own_words = !own_words.is_empty()
                && (around.rebuild || before.words.is_empty())
                && own_words != before.words;
            disputed += usize::from(!is_untouched && !only_gains);
            lines.push(match self.words {
                _ if (was == now && !takes_own_words) || (!is_untouched && !only_gains) => {
                    before.text.to_owned()
                }
                Some(column) if !takes_own_words => self.line(
                    &[
                        &row[..column],
                        &[before.words.to_owned()],
                        &row[column + 1..],
                    ]
                    .concat(),
                    bullet,
                ),
                Some(_) => self.line(row, bullet),
                None => self.line(row, bullet) + before.words,
            });
        }
        let (matched, mut notes): (HashSet<usize>, _) =
            (matches.into_iter().flatten().collect(), vec![]);
        let mut ours: Vec<Vec<&str>> = self
            .rows
            .iter()
            .map(|row| row.iter().map(String::as_str).collect())
            .collect();
        for (_, left) in old
            .iter()
            .enumerate()
            .filter(|(at, _)| !matched.contains(at))
        {
            let is_a_persons =
                left.cells.is_empty() || (self.headers.is_empty() && !left.words.is_empty());
            let is_in_doubt = !around.rebuild
                && left
                    .cells
                    .iter()
                    .any(|cell| (around.is_in_doubt)(&name_in(cell)));
            if is_a_persons || is_in_doubt || !is_untouched {
                disputed += usize::from(!is_a_persons);
                ours.extend((is_untouched && !left.cells.is_empty()).then(|| left.cells.clone()));
                lines.push(left.text.to_owned());
            } else if !left.words.is_empty() {
                notes.push(format!(
                    "loses a row that the code no longer has: {}",
                    left.text
                ));
            }
        }
        notes.extend((disputed > 0).then(|| {
            format!(
                "keeps {} that the code does not bear out; --rebuild replaces such lines",
                count(disputed, "line")
            )
        }));
        let marker = marker(placed.name, &self.stamp(ours.iter().map(Vec::as_slice)));
        Merged {
            notes,
            ..Merged::of(doc, placed, marker, self.text(lines, head))
        }
    }

    /// A table's head, and the rows or items. `None` for a table with other columns.
    fn read<'a>(
        &self,
        doc: &'a Document,
        placed: &Placed,
    ) -> Option<(Option<String>, Vec<Old<'a>>)> {
        let (text, line) = (doc.slice(&placed.lines), |at: usize| {
            &doc.source()[line_around(doc.source(), at)]
        });
        let Some(table) = doc
            .tables
            .iter()
            .find(|table| placed.lines.contains(&table.rule.start))
        else {
            let starts: Vec<usize> = text
                .lines()
                .filter(|line| !line.starts_with(' '))
                .map(|line| crate::base::text::span_in(text, line).start)
                .collect();
            let items = starts
                .iter()
                .zip(starts.iter().copied().skip(1).chain([text.len()]))
                .map(|(start, end)| text[*start..end].trim_end());
            return Some((
                None,
                items
                    .filter(|item| *item != NOTHING)
                    .map(|item| self.item(item))
                    .collect(),
            ));
        };
        let cells = |row: &crate::markdown::Row| {
            row.cells
                .iter()
                .map(|cell| doc.slice(cell).trim())
                .collect::<Vec<_>>()
        };
        let row = |written: &'a str| {
            let start = crate::base::text::span_in(doc.source(), written).start;
            let parsed = table
                .rows
                .get(table.rows.partition_point(|row| row.range.start < start))
                .filter(|row| row.range.start <= start + written.len());
            let cells = parsed
                .map(cells)
                .filter(|cells| cells.len() == self.headers.len())
                .unwrap_or_default();
            Old {
                text: written,
                words: self
                    .words
                    .and_then(|column| cells.get(column).copied())
                    .unwrap_or_default(),
                cells,
            }
        };
        let head = format!(
            "{}\n{}",
            line(table.header.range.start),
            line(table.rule.start)
        );
        (cells(&table.header) == self.headers && text.starts_with(line(table.header.range.start)))
            .then(|| (Some(head), text.lines().skip(2).map(row).collect()))
    }

    fn item<'a>(&self, text: &'a str) -> Old<'a> {
        let content = text.get(2..).filter(|content| {
            self.headers.is_empty()
                && text.starts_with(['-', '*', '+'])
                && content.starts_with(['`', '*'])
        });
        let Some(content) = content else {
            return Old {
                text,
                cells: vec![],
                words: "",
            };
        };
        let first = content.lines().next().unwrap_or_default();
        let (facts, words) = content.split_at(first.find(REMARK).unwrap_or(first.len()));
        Old {
            text,
            cells: vec![facts],
            words,
        }
    }

    /// For each new row, the position of the old one that it continues.
    fn matches(&self, old: &[Old], around: &Surroundings) -> Vec<Option<usize>> {
        let mut matches = vec![None; self.rows.len()];
        let mut free = vec![true; old.len()];
        for (columns, follows) in self
            .keys
            .iter()
            .flat_map(|columns| [(columns, false), (columns, true)])
        {
            let mut waiting: HashMap<Vec<String>, Vec<usize>> = HashMap::new();
            for (at, row) in old
                .iter()
                .enumerate()
                .rev()
                .filter(|(at, row)| free[*at] && !row.cells.is_empty())
            {
                let name = |column: &usize| {
                    Some(name_in(row.cells[*column])).map(|name| {
                        follows
                            .then(|| (around.successor)(&name))
                            .flatten()
                            .unwrap_or(name)
                    })
                };
                waiting
                    .entry(columns.iter().filter_map(name).collect())
                    .or_default()
                    .push(at);
            }
            for (row, found) in self
                .rows
                .iter()
                .zip(&mut matches)
                .filter(|(_, found)| found.is_none())
            {
                let key: Vec<String> = columns
                    .iter()
                    .map(|column| name_in(&row[*column]))
                    .collect();
                let is_telling =
                    *columns == self.keys[0] || key.iter().all(|name| !name.is_empty());
                *found = waiting
                    .get_mut(&key)
                    .filter(|_| is_telling)
                    .and_then(Vec::pop)
                    .inspect(|at| free[*at] = false);
            }
        }
        matches
    }
}

/// What a cell or an item opens with, without its markup.
fn name_in(cell: &str) -> String {
    let marked = [("`", "`"), ("**", "**"), ("[", "](")]
        .iter()
        .find_map(|(open, close)| Some(cell.strip_prefix(open)?.split_once(close)?.0));
    marked.unwrap_or(cell).replace('\\', "")
}

#[cfg(test)]
mod tests {
    use super::super::blocks;
    use super::*;
    use crate::base::text::{Text, apply_edits};

    /// The lines below the marker after a merge, and the notes. A second merge must change nothing.
    fn merged(source: &str, block: &Block) -> (String, String) {
        let around = Surroundings {
            successor: &|old| (old == "old.rs").then(|| "new.rs".into()),
            is_in_doubt: &|path| path == "broken.rs",
            rebuild: false,
        };
        let merge = |source: &str| {
            let doc = Document::parse(Text::new(source));
            block.merge(&doc, &blocks(&doc).next().unwrap(), &around)
        };
        let first = merge(source);
        let text = apply_edits(source, &first.edits);
        assert_eq!(merge(&text).edits, [], "{text}");
        (
            text.split_once('\n').unwrap().1.to_owned(),
            first.notes.join("; "),
        )
    }

    fn list(items: &[&str]) -> Block {
        Block::list(items.iter().map(|item| item.to_string()))
    }

    fn table(names: &[&str]) -> Block {
        Block::table(
            &["Name", "What"],
            Some(1),
            names
                .iter()
                .map(|name| vec![format!("`{name}`"), "Own".into()])
                .collect(),
        )
    }

    #[test]
    fn a_formatted_list_follows_the_facts_and_keeps_remarks() {
        let old = list(&["`gone`", "`a` → `f`"])
            .marked("x")
            .replace("`f`", "`f` — fragile\n  ask first")
            .replace("\n- ", "\n* ")
            .replacen("-->", "-->\n", 1)
            + "* Also billing\n\nMine.\n";
        let new = "\n* `a` → `g` — fragile\n  ask first\n* `b`\n* Also billing\n\nMine.\n";
        assert_eq!(
            merged(&old, &list(&["`a` → `g`", "`b`"])),
            (new.into(), String::new())
        );
    }

    #[test]
    fn once_a_fact_is_edited_lines_are_only_added() {
        let old = list(&["`a`", "`gone`"])
            .marked("x")
            .replace("`a`", "`a` (slow)")
            + "- **Owner**: us\n";
        let (text, notes) = merged(&old, &list(&["`a`", "`b`"]));
        assert_eq!(text, "- `a` (slow)\n- `b`\n- `gone`\n- **Owner**: us\n");
        assert!(notes.starts_with("keeps 3 lines"), "{notes}");
    }

    #[test]
    fn descriptions_follow_a_rename_outlast_a_syntax_error_and_are_named_when_they_go() {
        let old = table(&["old.rs", "broken.rs", "gone.rs"])
            .marked("x")
            .replace("Own", "Mine");
        let (text, notes) = merged(&old, &table(&["new.rs"]));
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
        let (marked, block) = (table(&["a"]).marked("x"), table(&["a"]));
        let aligned = marked.replace(" |", "   |");
        assert_eq!(
            merged(&aligned, &block).0,
            aligned.split_once('\n').unwrap().1
        );
        let wider = marked.replace("|\n", "| --- |\n");
        assert_eq!(
            merged(&wider, &table(&["b"])).0,
            wider.split_once('\n').unwrap().1
        );
        assert_eq!(merged(&marked, &table(&[])).0, "None.\n");
    }
}
