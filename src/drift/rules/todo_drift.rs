//! TODO comments against the tech-debt tracker.

use super::{Check, Rule};
use crate::base::paths;
use crate::base::text::{Edit, Span, line_around};
use crate::classify;
use crate::drift::checked::CheckedFile;
use crate::drift::{Finding, Severity};
use crate::markdown::{Document, Table, escape};

pub static RULE: Rule = Rule {
    shares_its_line: true,
    fixes_historical: true,
    ..Rule::new(
        "todo-drift",
        Severity::Hint,
        Check::Document(|checked| in_sources(checked, &|_| true)),
        "A TODO or FIXME comment is not in the tech-debt tracker, or a tracked one is gone",
        "Where a project keeps `tech-debt-tracker.md`, debt that lives only in a comment is easy to miss. The tracker \
         covers the source beside its `docs` folder, except where a nearer tracker does. A comment counts as tracked \
         when the tracker has its words, or names its file in words of its own.\n\n\
         `fix --hints` and `refresh` add the comment's own words and place to the tracker. Once a file has no such \
         comment left, they move its entries under a Resolved heading.",
    )
};

const TRACKER: &str = "tech-debt-tracker.md";
const MARKERS: [&str; 4] = ["TODO", "FIXME", "HACK", "WORKAROUND"];

/// The folder whose source a tracker covers.
fn scope(tracker: &str) -> &str {
    paths::ancestors(paths::parent(tracker))
        .find(|folder| paths::name(folder) == "docs")
        .map_or(paths::parent(tracker), paths::parent)
}

fn has_marker(text: &str) -> bool {
    MARKERS.iter().any(|marker| text.contains(marker))
}

/// A comment's words from its marker on.
fn debt_in(line: &str) -> Option<&str> {
    let at = MARKERS.iter().find_map(|marker| {
        line.find(marker)
            .filter(|at| line[at + marker.len()..].starts_with([':', '(', ' ']))
    })?;
    let opens_comment = ["//", "#", "/*", "*", "--"]
        .iter()
        .any(|opening| line[..at].trim_end().ends_with(opening));
    opens_comment.then(|| line[at..].trim_end_matches("*/").trim())
}

/// The findings about the source files that `is_wanted` takes.
pub fn in_sources(checked: &CheckedFile, is_wanted: &dyn Fn(&str) -> bool) -> Vec<Finding> {
    if paths::name(&checked.file.path) != TRACKER {
        return vec![];
    }
    let (snapshot, tracker, own) = (
        checked.snapshot,
        Tracker::of(checked.doc),
        scope(&checked.file.path),
    );
    let trackers: Vec<String> = snapshot.tree.ending_with(TRACKER).collect();
    let nearest = |path: &str| {
        trackers
            .iter()
            .map(|tracker| scope(tracker))
            .filter(|scope| paths::within(path, scope).is_some())
            .max_by_key(|scope| scope.len())
    };
    let mut sources = snapshot.tree.files(classify::is_source);
    sources.retain(|path| {
        is_wanted(path) && nearest(path) == Some(own) && !classify::is_foreign(path)
    });
    let (active, mut findings) = (checked.doc.slice(&tracker.active), vec![]);
    let in_own_words: String = active.lines().filter(|line| !has_marker(line)).collect();
    for (path, name) in sources
        .iter()
        .filter_map(|path| Some((path, paths::within(path, own)?)))
        .filter(|(_, name)| !in_own_words.contains(name))
    {
        let text = snapshot
            .text(path)
            .map(|text| text.content)
            .ok()
            .filter(|text| has_marker(text))
            .unwrap_or_default();
        let is_tracked = |words: &str| {
            [words, &escape::cell(words), &escape::inline(words)]
                .iter()
                .any(|form| active.contains(form))
        };
        for (words, line) in text
            .lines()
            .zip(1..)
            .filter_map(|(line, number)| Some((debt_in(line)?, number)))
            .filter(|(words, _)| !is_tracked(words))
        {
            let place = format!("{name}:{line}");
            let finding = checked.finding(
                &RULE,
                0..0,
                &place,
                format!("{place} is not tracked: {words}"),
            );
            findings.push(finding.fixed_by(
                format!("Track {place}"),
                Some(vec![tracker.add(&place, words)]),
            ));
        }
    }

    let is_paid = |name: &str| {
        let path = paths::join(own, name);
        let was_deleted = || {
            matches!(
                snapshot.fate(&path),
                crate::git::Fate::Deleted {
                    rename_ruled_out: true,
                    resembles: None,
                    ..
                }
            )
        };
        is_wanted(&path)
            && snapshot
                .text(&path)
                .map_or_else(|_| was_deleted(), |text| !has_marker(&text.content))
    };
    let (places, paid): (Vec<&str>, Vec<Span>) = tracker
        .entries()
        .filter(|(place, _)| {
            place
                .rsplit_once(':')
                .is_some_and(|(name, _)| is_paid(name))
        })
        .unzip();
    if let Some(first) = paid.first() {
        let places = places.join(", ");
        let finding = checked.finding(
            &RULE,
            first.clone(),
            &places,
            format!("the comment is gone from {places}"),
        );
        findings.push(finding.fixed_by(
            format!("Move {places} to the resolved debt"),
            tracker.resolve(&paid),
        ));
    }
    findings
}

struct Tracker<'a> {
    doc: &'a Document,
    /// Everything above the Resolved heading.
    active: Span,
    resolved: Option<Span>,
}

impl<'a> Tracker<'a> {
    fn of(doc: &'a Document) -> Self {
        let heading = doc.headings.iter().find(|heading| {
            heading.level > 1 && heading.text.to_lowercase().starts_with("resolved")
        });
        let resolved = heading.map(|heading| doc.section(heading));
        Self {
            doc,
            active: 0..resolved
                .as_ref()
                .map_or(doc.source().len(), |section| section.start),
            resolved,
        }
    }

    fn table_in(&self, range: &Span) -> Option<&'a Table> {
        self.doc
            .tables
            .iter()
            .find(|table| range.contains(&table.rule.start))
    }

    /// The active entries that quote a comment: each one's place, and its lines.
    fn entries(&self) -> impl Iterator<Item = (&'a str, Span)> {
        let rows = self
            .doc
            .tables
            .iter()
            .flat_map(|table| &table.rows)
            .map(|row| &row.range);
        let all = rows.chain(
            self.doc
                .items
                .iter()
                .filter(|item| !item.nested)
                .map(|item| &item.range),
        );
        let is_place = |code: &&str| {
            code.rsplit_once(':').is_some_and(|(name, line)| {
                classify::is_source(name) && line.parse::<u32>().is_ok()
            })
        };
        all.filter(|range| self.active.contains(&range.start) && has_marker(self.doc.slice(range)))
            .filter_map(move |range| {
                Some((
                    self.doc
                        .code_spans_in(range)
                        .iter()
                        .map(|code| self.doc.slice(&code.inner))
                        .find(is_place)?,
                    range.clone(),
                ))
            })
    }

    /// Adds lines after the last text in a range: in its list, if it ends with one.
    fn append(&self, range: &Span, lines: &str) -> Edit {
        let end = range.start + self.doc.slice(range).trim_end().len();
        let is_plain = end == 0
            || (lines.starts_with("- ") && self.doc.items.iter().any(|item| item.range.end == end));
        Edit::add_line_after(
            self.doc.source(),
            end,
            &format!("{}{lines}", if is_plain { "" } else { "\n" }),
        )
    }

    fn add(&self, place: &str, words: &str) -> Edit {
        let (doc, place) = (self.doc, escape::code_cell(place));
        let Some(table) = self.table_in(&self.active) else {
            return self.append(
                &self.active,
                &format!("- {place}: {}", escape::inline(words)),
            );
        };
        let column = |names: &[&str]| {
            table.header.cells.iter().position(|cell| {
                names
                    .iter()
                    .any(|name| doc.slice(cell).to_lowercase().contains(name))
            })
        };
        let mut contents = vec![String::new(); table.header.cells.len().max(1)];
        let described = column(&["desc", "item", "title", "debt", "issue"]).unwrap_or_default();
        contents[described] = escape::cell(words);
        contents[column(&["file", "location", "where", "area"]).unwrap_or(described)] +=
            &format!(" {place}");
        let contents = contents.iter().map(|cell| cell.trim().to_owned()).collect();
        Edit::add_line_after(
            doc.source(),
            table.end(),
            &table.header.line_like(doc, table.rows.last(), contents),
        )
    }

    /// Moves entries whole. `None` for entries from several tables, or from a table and a list.
    fn resolve(&self, entries: &[Span]) -> Option<Vec<Edit>> {
        let (doc, source) = (self.doc, self.doc.source());
        let table_of = |entry: &Span| {
            doc.tables
                .iter()
                .find(|table| (table.rule.start..table.end()).contains(&entry.start))
        };
        let (from, header) = (table_of(entries.first()?), |table: &Table| {
            doc.slice(&table.header.range).replace(' ', "")
        });
        if entries
            .iter()
            .any(|entry| table_of(entry).map(header) != from.map(header))
        {
            return None;
        }
        let lines = entries
            .iter()
            .map(|entry| doc.slice(entry))
            .collect::<Vec<_>>()
            .join("\n");
        let head = from
            .map(|table| {
                format!(
                    "{}\n{}\n",
                    doc.slice(&table.header.range),
                    doc.slice(&table.rule)
                )
            })
            .unwrap_or_default();
        let to = self
            .resolved
            .as_ref()
            .and_then(|section| self.table_in(section))
            .filter(|to| Some(header(to)) == from.map(header));
        let arrival = match (&self.resolved, to) {
            (_, Some(table)) => Edit::add_line_after(source, table.end(), &lines),
            (Some(section), None) => self.append(section, &(head + &lines)),
            (None, None) => {
                Edit::append_block(source, &format!("## Resolved Debt\n\n{head}{lines}\n"))
            }
        };
        // With the line end before it, so that a row added after the last one is not caught inside.
        let removal = |entry: &Span| {
            Edit::replace(
                line_around(source, entry.start).start.saturating_sub(1)..entry.end,
                "",
            )
        };
        Some(entries.iter().map(removal).chain([arrival]).collect())
    }
}
