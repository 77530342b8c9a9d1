//! A block of facts that we keep up to date: the table, list or line right below `<!-- ctx: NAME -->`.
//!
//! Nothing outside a block is ours. Inside one, a row's description and a line's words after " — " stay.

use std::collections::HashMap;

use crate::markdown::Document;
use crate::text::{Edit, Span, line_around};

const MARKER: &str = "<!-- ctx:";
const REMARK: &str = " — ";
const NOTHING: &str = "None.";

/// Every text in it is markdown that is safe where it goes.
pub enum Block {
    Table {
        headers: &'static [&'static str],
        /// The columns that say which row it is.
        key: std::ops::Range<usize>,
        /// The column that a person may reword.
        words: Option<usize>,
        rows: Vec<Vec<String>>,
    },
    /// Each item starts with a code span or a bold label, which says which item it is.
    List(Vec<String>),
    Line(String),
}

/// Each block of a document: its name, and its lines without the marker.
pub fn blocks(doc: &Document) -> impl Iterator<Item = (&str, Span)> {
    doc.html.iter().filter_map(|comment| {
        let name = doc.slice(comment).trim().strip_prefix(MARKER)?.strip_suffix("-->")?.trim();
        let start = line_around(doc.source(), comment.start).end;
        let lines = doc.source()[start..]
            .split_inclusive('\n')
            .skip(1)
            .take_while(|line| !line.trim().is_empty() && !line.starts_with(['#', '<']));
        let below = doc.source()[start..].find('\n').map_or(doc.source().len(), |at| start + at + 1);
        Some((name, below..below + lines.map(str::len).sum::<usize>()))
    })
}

impl Block {
    pub fn is_empty(&self) -> bool {
        match self {
            Self::Table { rows, .. } => rows.is_empty(),
            Self::List(items) => items.is_empty(),
            Self::Line(line) => line.is_empty(),
        }
    }

    /// With its marker, for a document that does not have it yet.
    pub fn marked(&self, name: &str) -> String {
        format!("{MARKER} {name} -->\n{}", self.lines(&HashMap::new(), &[]))
    }

    /// Brings the block at `old` up to date. `None` when its facts are the same, however it is spaced.
    pub fn update(&self, doc: &Document, old: &Span, keep_words: bool) -> Option<Edit> {
        let mut words = HashMap::new();
        if let Self::Table { key, words: Some(column), .. } = self {
            let rows = doc
                .tables
                .iter()
                .filter(|table| old.contains(&table.rule.start))
                .flat_map(|table| &table.rows);
            let cells =
                rows.map(|row| row.cells.iter().map(|cell| doc.slice(cell).trim()).collect::<Vec<_>>());
            words.extend(cells.filter_map(|cells| {
                Some((cells.get(key.clone())?.join("|"), *cells.get(*column).filter(|own| !own.is_empty())?))
            }));
        }
        if let (Self::Table { key, words: Some(column), rows, .. }, false) = (self, keep_words) {
            rows.iter()
                .filter(|row| !row[*column].is_empty())
                .for_each(|row| _ = words.remove(&row[key.clone()].join("|")));
        }
        let new = self.lines(&words, &doc.slice(old).lines().collect::<Vec<_>>());
        let bare = |text: &str| {
            text.split_whitespace()
                .filter(|word| !word.chars().all(|c| "|-:".contains(c)))
                .collect::<String>()
        };
        let opening = if doc.source()[..old.start].ends_with('\n') { "" } else { "\n" };
        (bare(&new) != bare(doc.slice(old))).then(|| Edit::replace(old.clone(), format!("{opening}{new}")))
    }

    fn lines(&self, words: &HashMap<String, &str>, old: &[&str]) -> String {
        let lines: Vec<String> = match self {
            Self::Table { headers, key, words: column, rows } if !rows.is_empty() => {
                let reworded = |row: &Vec<String>| {
                    let kept = words.get(&row[key.clone()].join("|"));
                    table_row(row.iter().enumerate().map(|(at, cell)| {
                        kept.filter(|_| Some(at) == *column).map_or(cell.as_str(), |own| own)
                    }))
                };
                let beside = old
                    .iter()
                    .filter(|line| !line.contains('|') && **line != NOTHING)
                    .map(|line| line.to_string());
                [table_row(headers.iter().copied()), table_row(headers.iter().map(|_| "---"))]
                    .into_iter()
                    .chain(rows.iter().map(reworded))
                    .chain(beside)
                    .collect()
            }
            Self::Table { .. } => vec![],
            Self::List(items) => list(items, old),
            Self::Line(line) => {
                [line.clone()].into_iter().chain(old.iter().skip(1).map(|line| line.to_string())).collect()
            }
        };
        if lines.is_empty() { format!("{NOTHING}\n") } else { lines.join("\n") + "\n" }
    }
}

pub fn table_row<'a>(cells: impl IntoIterator<Item = &'a str>) -> String {
    cells.into_iter().fold("|".to_owned(), |row, cell| {
        if cell.is_empty() { row + " |" } else { format!("{row} {cell} |") }
    })
}

/// The items, each with the remark and the lines that a person gave it, and then the person's own items.
fn list(items: &[String], old: &[&str]) -> Vec<String> {
    fn key(item: &str) -> Option<&str> {
        ["`", "**"].iter().find_map(|mark| Some(item.strip_prefix(mark)?.split_once(mark)?.0))
    }
    let mut old: Vec<&[&str]> =
        old.chunk_by(|_, next| next.starts_with(' ')).filter(|lines| lines[0] != NOTHING).collect();
    let own_key = |lines: &[&'_ str]| lines[0].strip_prefix("- ").and_then(key).map(str::to_owned);
    let mut lines = vec![];
    for item in items {
        let before = old
            .iter()
            .position(|lines| own_key(lines).as_deref() == key(item))
            .map(|at| old.remove(at))
            .unwrap_or_default();
        let remark = before.first().and_then(|line| Some(&line[line.find(REMARK)?..])).unwrap_or_default();
        lines.push(format!("- {item}{remark}"));
        lines.extend(before.iter().skip(1).map(|line| line.to_string()));
    }
    old.retain(|lines| own_key(lines).is_none() || lines.len() > 1 || lines[0].contains(REMARK));
    lines.into_iter().chain(old.concat().into_iter().map(str::to_owned)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::{Text, apply_edits};

    fn updated(source: &str, block: &Block) -> String {
        let doc = Document::parse(Text::new(source));
        let (_, old) = blocks(&doc).next().unwrap();
        apply_edits(source, &block.update(&doc, &old, true).into_iter().collect::<Vec<_>>())
    }

    #[test]
    fn a_list_follows_the_facts_and_keeps_what_a_person_wrote() {
        let old = "<!-- ctx: x -->\n- `gone`\n- `a` → `f` — fragile\n  ask first\n- Also the billing job\n\nMine.\n";
        let new =
            "<!-- ctx: x -->\n- `a` → `g` — fragile\n  ask first\n- `b`\n- Also the billing job\n\nMine.\n";
        assert_eq!(updated(old, &Block::List(vec!["`a` → `g`".into(), "`b`".into()])), new);
    }

    #[test]
    fn a_table_keeps_its_words_and_is_left_alone_when_only_realigned() {
        let table = |names: &[&str]| Block::Table {
            headers: &["Name", "What"],
            key: 0..1,
            words: Some(1),
            rows: names.iter().map(|name| vec![name.to_string(), "Own".into()]).collect(),
        };
        let old = "<!-- ctx: x -->\n| Name | What   |\n| ---- | ------ |\n| a    | My own |\n";
        assert_eq!(updated(old, &table(&["a"])), old);
        assert_eq!(
            updated(old, &table(&["a", "b"])),
            "<!-- ctx: x -->\n| Name | What |\n| --- | --- |\n| a | My own |\n| b | Own |\n"
        );
        assert_eq!(updated(old, &table(&[])), "<!-- ctx: x -->\nNone.\n");
    }
}
