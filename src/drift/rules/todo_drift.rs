//! TODO comments that disagree with the tech-debt tracker.

use indoc::indoc;

use crate::base::paths;
use crate::classify::secrets;
use crate::classify::{file_types, folders, prose};
use crate::drift::checked::CheckedFile;
use crate::drift::debt_tracker::Tracker;
use crate::drift::finding::Finding;
use crate::drift::rule::{Check, Example, Rule, Severity};
use crate::git::Fate;
use crate::markdown::{Document, escape};
use crate::snapshot::Snapshot;

pub static RULE: Rule = Rule {
    id: "todo-drift",
    severity: Severity::Hint,
    summary: "A TODO or FIXME comment is not in the tech-debt tracker, or a tracked one is gone",
    explanation: "Where a project keeps `tech-debt-tracker.md`, debt that lives only in a comment is easy to miss.\n\n\
        The tracker covers the source beside its `docs` folder, except where a nearer tracker does. A \
        comment counts as tracked when the tracker has its words, or names its file in words of its own.\n\n\
        `fix --hints` and `refresh` add the comment's own words and place to a tracker that is made for \
        them: one that is empty, has a column for the place, or quotes a comment already. Once a file has no \
        such comment left, they move its entries under a Resolved heading. \
        Any other tracker is compared only when the rule is named.",
    example: Example {
        script: indoc! {"
            mkdir docs && echo '# Tech debt' > docs/tech-debt-tracker.md
            echo '# TODO: retry when the bank times out' > bank.py
        "},
        finding: "docs/tech-debt-tracker.md:1:1: hint[todo-drift] bank.py:1 is not tracked: TODO: retry when the bank times out",
    },
    check: Check::Document(check),
    shares_its_line: true,
    fixes_historical: true,
    ..Rule::DEFAULT
};

const TRACKER: &str = "tech-debt-tracker.md";

fn check(checked: &CheckedFile) -> Vec<Finding> {
    check_sources(checked, &|_| true)
}

/// The findings about the source files that `is_wanted` accepts.
pub fn check_sources(checked: &CheckedFile, is_wanted: &dyn Fn(&str) -> bool) -> Vec<Finding> {
    if paths::name(&checked.file.path) != TRACKER {
        return vec![];
    }
    let tracker = Tracker::of(checked.doc);
    let mut findings = untracked_comments(checked, &tracker, is_wanted);
    if !is_made_for_comments(checked.doc, &tracker) {
        let reason = "This tracker lists debt in its own words, and may not be meant for comments";
        findings = findings
            .into_iter()
            .map(|finding| finding.doubted(reason).on_request_if(true))
            .collect();
    }
    if let Some(finding) = resolved_debts(checked, &tracker, is_wanted) {
        findings.push(finding);
    }
    findings
}

fn is_made_for_comments(doc: &Document, tracker: &Tracker) -> bool {
    let mut headers = doc.tables.iter().flat_map(|table| &table.header.cells);
    let is_empty = doc.items.is_empty() && doc.tables.iter().all(|table| table.rows.is_empty());
    is_empty
        || headers.any(|header| prose::is_location_column(doc.slice(header)))
        || !tracker.debts().is_empty()
}

/// The folder whose source a tracker covers: the one that holds its `docs`, or else its own.
fn covered_folder(tracker: &str) -> &str {
    let folder = paths::parent(tracker);
    match paths::ancestors(folder).find(|above| paths::name(above) == "docs") {
        Some(docs) => paths::parent(docs),
        None => folder,
    }
}

/// Of the folders that trackers cover, the deepest that holds this path.
fn nearest_covered_folder<'a>(trackers: &'a [String], path: &str) -> Option<&'a str> {
    trackers
        .iter()
        .map(|tracker| covered_folder(tracker))
        .filter(|folder| paths::within(path, folder).is_some())
        .max_by_key(|folder| folder.len())
}

fn untracked_comments(
    checked: &CheckedFile,
    tracker: &Tracker,
    is_wanted: &dyn Fn(&str) -> bool,
) -> Vec<Finding> {
    let tree = &checked.snapshot.tree;
    let folder = covered_folder(&checked.file.path);
    let trackers: Vec<String> = tree.ending_with(TRACKER).collect();
    // A file counts as tracked if a person named it in the tracker, outside any quoted comment.
    let lines = tracker.active_text().lines();
    let handwritten: String = lines.filter(|line| !prose::has_debt_marker(line)).collect();

    let mut findings = vec![];
    for path in tree.files(file_types::is_source) {
        let is_covered = is_wanted(&path)
            && nearest_covered_folder(&trackers, &path) == Some(folder)
            && !folders::is_vendored_or_fixture(&path);
        if is_covered
            && let Some(name) = paths::within(&path, folder)
            && !handwritten.contains(name)
            && let Ok(text) = checked.snapshot.text(&path)
        {
            findings.extend(untracked_in_file(checked, tracker, name, &text.content));
        }
    }
    findings
}

/// `name` is the file's path from the covered folder.
fn untracked_in_file(
    checked: &CheckedFile,
    tracker: &Tracker,
    name: &str,
    text: &str,
) -> Vec<Finding> {
    if !prose::has_debt_marker(text) {
        return vec![];
    }
    let mut findings = vec![];
    for (line, number) in text.lines().zip(1..) {
        let Some(words) = prose::debt_comment(line) else {
            continue;
        };
        if is_tracked(tracker, words) || secrets::holds_secret(words.as_bytes()) {
            continue;
        }
        let place = format!("{name}:{number}");
        let message = format!("{place} is not tracked: {words}");
        let edit = tracker.add(&place, words);
        let finding = checked.finding(&RULE, 0..0, &place, message);
        findings.push(finding.fixed_by(format!("Track {place}"), Some(vec![edit])));
    }
    findings
}

/// Whether the tracker quotes these words, as they are or escaped.
fn is_tracked(tracker: &Tracker, words: &str) -> bool {
    let forms = [words, &escape::cell(words), &escape::inline(words)];
    forms
        .iter()
        .any(|form| tracker.active_text().contains(form))
}

/// One finding for all the entries whose comments are gone.
fn resolved_debts(
    checked: &CheckedFile,
    tracker: &Tracker,
    is_wanted: &dyn Fn(&str) -> bool,
) -> Option<Finding> {
    let folder = covered_folder(&checked.file.path);
    let mut resolved = tracker.debts();
    resolved.retain(|debt| {
        let path = paths::join(folder, debt.file);
        is_wanted(&path) && has_no_debt_left(checked.snapshot, &path)
    });
    let span = resolved.first()?.range.clone();

    let places: Vec<&str> = resolved.iter().map(|debt| debt.place).collect();
    let places = places.join(", ");
    let message = format!("the comment is gone from {places}");
    let label = format!("Move {places} to the resolved debt");
    let finding = checked.finding(&RULE, span, places, message);
    Some(finding.fixed_by(label, tracker.resolve(&resolved)))
}

/// Whether a file has no such comment any more, or was provably deleted.
fn has_no_debt_left(snapshot: &Snapshot, path: &str) -> bool {
    if let Ok(text) = snapshot.text(path) {
        return !prose::has_debt_marker(&text.content);
    }
    matches!(
        snapshot.fate(path),
        Fate::Deleted {
            rename_ruled_out: true,
            resembles: None,
            ..
        }
    )
}
