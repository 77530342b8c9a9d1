//! TODO comments that the tech-debt tracker does not know.

use super::{Check, Rule};
use crate::drift::subject::Subject;
use crate::drift::{Finding, Severity};
use crate::markdown::{Document, escape};
use crate::project::kinds;
use crate::text::{Edit, paths};

pub static RULE: Rule = Rule {
    shares_its_line: true,
    mends_records: true,
    ..Rule::new(
        "todo-drift",
        Severity::Hint,
        Check::Document(check),
        "A TODO or FIXME comment is not in the tech-debt tracker",
        "Where a project keeps `tech-debt-tracker.md`, debt that lives only in a comment is easy to miss. The tracker \
         covers the source beside its `docs` folder, except where a nearer tracker does. A comment counts as tracked \
         when the tracker names its file or has its words.\n\n\
         `fix --hints` adds the comment's own words and place to the tracker.",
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

/// A comment's words from its marker on.
fn debt_in(line: &str) -> Option<&str> {
    let at = MARKERS.iter().find_map(|marker| {
        line.find(marker).filter(|at| line[at + marker.len()..].starts_with([':', '(', ' ']))
    })?;
    let opens_comment =
        ["//", "#", "/*", "*", "--"].iter().any(|opening| line[..at].trim_end().ends_with(opening));
    opens_comment.then(|| line[at..].trim_end_matches("*/").trim())
}

fn check(subject: &Subject) -> Vec<Finding> {
    if paths::name(&subject.file.path) != TRACKER {
        return vec![];
    }
    let (snapshot, doc, own) = (subject.snapshot, subject.doc, scope(&subject.file.path));
    let trackers: Vec<String> = snapshot.tree.ending_with(TRACKER).collect();
    let nearest = |path: &str| {
        trackers
            .iter()
            .map(|tracker| scope(tracker))
            .filter(|scope| paths::within(path, scope).is_some())
            .max_by_key(|scope| scope.len())
    };
    let sources = snapshot
        .tree
        .nodes()
        .filter(|(folder, node)| paths::within(folder, own).is_some() && kinds::is_source(&node.name));
    let mut sources: Vec<String> = sources
        .map(|(folder, node)| paths::join(folder, &node.name))
        .filter(|path| nearest(path) == Some(own) && !kinds::is_foreign(path))
        .collect();
    sources.sort();
    let mut findings = vec![];
    for (path, name) in sources
        .iter()
        .filter_map(|path| Some((path, paths::within(path, own)?)))
        .filter(|(_, name)| !doc.source().contains(name))
    {
        let text = snapshot.text(path).map(|text| text.content).unwrap_or_default();
        let debts = MARKERS
            .iter()
            .any(|marker| text.contains(marker))
            .then(|| text.lines().zip(1..))
            .into_iter()
            .flatten();
        for (words, line) in debts
            .filter_map(|(line, number)| Some((debt_in(line)?, number)))
            .filter(|(words, _)| !doc.source().contains(words))
        {
            let place = format!("{name}:{line}");
            let finding = subject.finding(&RULE, 0..0, &place, format!("{place} is not tracked: {words}"));
            findings.push(finding.fixed_by(format!("Track {place}"), Some(vec![entry(doc, &place, words)])));
        }
    }
    findings
}

fn entry(doc: &Document, place: &str, words: &str) -> Edit {
    let Some(table) = doc.tables.first() else {
        let in_a_list = doc.source().ends_with('\n')
            && doc.source().lines().last().is_some_and(|last| last.starts_with("- "));
        let item = format!("- `{place}`: {}\n", escape::inline(words));
        return if in_a_list {
            Edit::insert(doc.source().len(), item)
        } else {
            Edit::append_block(doc.source(), &item)
        };
    };
    let column = |names: &[&str]| {
        table
            .header
            .cells
            .iter()
            .position(|cell| names.iter().any(|name| doc.slice(cell).to_lowercase().contains(name)))
    };
    let mut contents = vec![String::new(); table.header.cells.len()];
    let described = column(&["desc", "item", "title", "debt", "issue"]).unwrap_or_default();
    contents[described] = escape::cell(words);
    contents[column(&["file", "location", "where", "area"]).unwrap_or(described)] +=
        &format!(" `{}`", place.replace('|', "\\|"));
    Edit::add_line_after(
        doc.source(),
        table.end(),
        &table.header.line_like(
            doc,
            table.rows.last(),
            contents.iter().map(|cell| cell.trim().to_owned()).collect(),
        ),
    )
}
