//! A document whose source files changed long after it did.

use std::collections::{BTreeMap, BTreeSet};

use indoc::indoc;

use crate::base::paths;
use crate::base::text::count;
use crate::drift::checked::CheckedFile;
use crate::drift::finding::{Finding, SourceChange, TimelineEntry};
use crate::drift::rule::{Check, Example, Rule, Severity};
use crate::git::{History, Touch};
use crate::snapshot::claims::State;
use crate::snapshot::indexes;

pub static RULE: Rule = Rule {
    id: "stale-doc",
    severity: Severity::Hint,
    summary: "The sources that a document describes changed long after it did",
    explanation: "Nothing in the document is known to be wrong, but it is worth reading again.\n\n\
        Its sources are the files that it lists, links to or names, files added to or removed from the \
        folder that it indexes, and those that `covers` in `.ctx-tui.yaml` gives it. They must have changed \
        more than `stale-after-days` (30) after the document's last commit. A shallow clone is not judged.\n\n\
        A document without `covers` is reported only when the rule is named, with `--rule` or in the \
        settings.\n\n\
        There is no fix. The commits are listed, with the files that they added and removed.",
    example: Example {
        script: indoc! {"
            echo 'Prices are in [the table](fees.py).' > AGENTS.md
            echo 'NIGHT = 10' > fees.py
            git add . && GIT_COMMITTER_DATE=2025-01-10T12:00 git commit -qm Start --date 2025-01-10T12:00
            echo 'DAY = 4' >> fees.py
            GIT_COMMITTER_DATE=2025-06-10T12:00 git commit -qam Day --date 2025-06-10T12:00
        "},
        finding: "AGENTS.md:1:1: hint[stale-doc] 1 commit changed its sources up to 151 days after AGENTS.md",
    },
    check: Check::Document(check),
    ..Rule::DEFAULT
};

/// How many of the document's own edits its timeline shows.
const MAX_OWN_EDITS: usize = 5;
const SECONDS_PER_DAY: i64 = 24 * 60 * 60;

/// A file that the document describes.
struct SourceFile<'a> {
    touches: &'a [Touch],
    /// False for a file that the document does not name. Only adding or removing it counts.
    counts_edits: bool,
}

fn check(checked: &CheckedFile) -> Vec<Finding> {
    if !checked.genre.is_current() && !checked.settings.covers.contains_key(&checked.file.path) {
        return vec![];
    }
    if let Some(history) = checked.snapshot.history()
        && !history.is_shallow()
        && let Some(finding) = check_history(checked, history)
    {
        let has_covers = checked.settings.covers.contains_key(&checked.file.path);
        return vec![finding.on_request_if(!has_covers)];
    }
    vec![]
}

fn check_history(checked: &CheckedFile, history: &History) -> Option<Finding> {
    let own_edits = history.touches(&checked.snapshot.repo_path(&checked.file.path));
    let last_edited = history.commit(*own_edits.last()?).time;
    let changes = changes_after(checked, history, last_edited);
    let last_change = changes.iter().map(|change| change.commit.time).max()?;
    let days = (last_change - last_edited) / SECONDS_PER_DAY;
    if days <= i64::from(checked.settings.stale_after_days) {
        return None;
    }

    let name = paths::name(&checked.file.path);
    let commits = count(changes.len(), "commit");
    let mut message = format!("{commits} changed its sources up to {days} days after {name}");
    let added = count_with_status(&changes, 'A');
    let removed = count_with_status(&changes, 'D');
    if added + removed > 0 {
        message += &format!(" ({added} added, {removed} removed)");
    }

    let mut finding = checked.finding(&RULE, 0..0, name, message);
    for edit in &own_edits[own_edits.len().saturating_sub(MAX_OWN_EDITS)..] {
        finding.timeline.push(entry_without_sources(history, *edit));
    }
    finding.timeline.extend(changes);
    Some(finding)
}

fn entry_without_sources(history: &History, touch: Touch) -> TimelineEntry {
    TimelineEntry {
        commit: history.commit(touch).clone(),
        sources: vec![],
    }
}

fn count_with_status(changes: &[TimelineEntry], wanted: char) -> usize {
    let sources = changes.iter().flat_map(|change| &change.sources);
    sources
        .filter(|SourceChange { status, .. }| *status == wanted)
        .count()
}

/// The commits after this time that changed the document's sources, oldest first.
fn changes_after(checked: &CheckedFile, history: &History, time: i64) -> Vec<TimelineEntry> {
    let mut by_commit: BTreeMap<u32, TimelineEntry> = BTreeMap::new();
    for (path, source) in source_files(checked, history) {
        for &touch in source.touches {
            let counts = source.counts_edits || !touch.is_edit();
            if !counts || history.commit(touch).time <= time {
                continue;
            }
            let shown = checked.relative_path(&checked.snapshot.path_from_repo(path));
            let entry = by_commit
                .entry(touch.commit)
                .or_insert_with(|| entry_without_sources(history, touch));
            entry.sources.push(SourceChange {
                status: touch.status.into(),
                path: shown,
            });
        }
    }
    by_commit.into_values().collect()
}

/// The document's sources, by their paths in the repository.
fn source_files<'a>(
    checked: &CheckedFile,
    history: &'a History,
) -> BTreeMap<&'a str, SourceFile<'a>> {
    let snapshot = checked.snapshot;
    let mut sources = BTreeMap::new();
    if checked.listed().next().is_some() {
        let folder = snapshot.repo_path(checked.folder());
        for (path, touches) in history.files_under(&folder) {
            if paths::parent(path) == folder && !indexes::is_an_index(snapshot, path) {
                sources.insert(
                    path,
                    SourceFile {
                        touches,
                        counts_edits: false,
                    },
                );
            }
        }
    }

    let named = named_paths(checked);
    let mut described: Vec<_> = named.iter().filter_map(|path| history.file(path)).collect();
    if let Some(covers) = checked.settings.covers.get(&checked.file.path) {
        // `covers` is written like a .gitignore, so to be "ignored" is to match.
        described.extend(history.files_under(paths::ROOT).filter(|(path, _)| {
            covers
                .matched_path_or_any_parents(snapshot.path_from_repo(path), false)
                .is_ignore()
        }));
    }
    for (path, touches) in described {
        sources.insert(
            path,
            SourceFile {
                touches,
                counts_edits: true,
            },
        );
    }
    sources
}

/// The repository paths, other than markdown, that the document mentions, links to or lists.
fn named_paths(checked: &CheckedFile) -> BTreeSet<String> {
    let mut named = vec![];
    for claim in checked.claims().filter(|claim| claim.state == State::Holds) {
        named.extend(claim.target().map(|target| target.path.clone()));
    }
    for (listed, _) in checked.listed() {
        named.extend_from_slice(listed.found());
    }

    named
        .iter()
        .filter(|path| !paths::is_markdown(path))
        .map(|path| checked.snapshot.repo_path(path))
        .collect()
}
