//! Finding where words are missing, so that the user's own agent can draft them.

mod agent;
pub mod all;
mod answer;
mod brief;
pub mod cells;

pub use agent::UsersAgent;

use crate::base::error::{Result, refuse};
use crate::base::paths;
use crate::base::text::{Span, date, line_around, trim_range};
use crate::drift::rules::{missing_description, stale_doc, unlisted_file, weak_trigger};
use crate::drift::{self, Finding, Options, Scope, SourceChange, TimelineEntry};
use crate::generate::handover;
use crate::git::Commit;
use crate::index::dialect;
use crate::markdown::{Anchor, Document, body_start, same_anchor, slug};
use crate::snapshot::{File, Inventory, Listing, Snapshot, indexes};
use crate::store::{Located, Place, Workspace};

/// How many commits a brief cites.
const MAX_COMMITS: usize = 15;
/// A handover's summary is about the whole project, so its brief cites more commits.
const MAX_SUMMARY_COMMITS: usize = 60;
const MAX_FILES_PER_COMMIT: usize = 8;

/// Which words are missing. Text to replace is kept as text and not as a range, since the file may
/// change while the agent works.
#[derive(Clone, Debug)]
enum Missing {
    Description,
    /// An index's "When to read".
    Trigger,
    Section {
        heading: String,
        old: String,
    },
    /// A handover's summary, which replaces the line `mark`.
    Summary {
        mark: String,
    },
}

/// A place that needs words.
#[derive(Clone)]
pub struct Gap {
    place: Place,
    /// The item to describe, or the document to edit.
    path: String,
    missing: Missing,
    /// A sentence on why the words are needed.
    reason: String,
    /// A line for each commit to cite. When empty, the brief cites the path's own history.
    commits: Vec<String>,
}

impl Gap {
    fn new(place: &Place, path: &str, missing: Missing, reason: String) -> Self {
        Self {
            place: place.clone(),
            path: path.to_owned(),
            missing,
            reason,
            commits: vec![],
        }
    }

    /// The section of a document that has this anchor or heading.
    pub fn in_section(workspace: &Workspace, at: &Located, section: &str) -> Result<Self> {
        let file = workspace.snapshot(&at.place)?.require_file(&at.path)?;
        let wanted = slug(section);
        let found = file
            .anchors()
            .iter()
            .find(|anchor| same_anchor(&wanted, &anchor.name));
        let Some(Anchor { offset, .. }) = found else {
            refuse!("{} has no section \"{section}\"", at.path)
        };
        let missing = section_at(&file.doc, *offset);
        let reason = "It may no longer match the code.".to_owned();
        Ok(Self::new(&at.place, &at.path, missing, reason))
    }

    /// The first gap in an item's index row or text. If there is none, the gap is its description.
    pub fn at(workspace: &Workspace, at: &Located) -> Result<Self> {
        let Located { place, path } = at;
        let snapshot = workspace.snapshot(place)?;
        if let Some(gap) = Self::in_handover(&snapshot, at) {
            return Ok(gap);
        }

        let listing = Listing::of(&snapshot, paths::parent(path));
        if let Some(index) = &listing.index
            && let Some(gap) = Self::found_by_check(workspace, at, &index.path)?
        {
            return Ok(gap);
        }
        if let Some(gap) = Self::found_by_check(workspace, at, path)? {
            return Ok(gap);
        }

        let is_an_index = indexes::is_an_index(&snapshot, path);
        let can_be_described = (listing.index.is_some() || place.task.is_some()) && !is_an_index;
        let item = listing
            .items
            .iter()
            .find(|item| item.path == *path && item.kind.is_some());
        if can_be_described && let Some(item) = item {
            let current = if item.description.is_empty() {
                "(none)"
            } else {
                &item.description
            };
            let reason = format!("Its description is now: {current}");
            return Ok(Self::new(place, path, Missing::Description, reason));
        }

        if snapshot.tree.kind_of(path).is_none() && !path.is_empty() {
            refuse!("{} does not exist", at.absolute().display());
        }
        if is_an_index {
            refuse!(
                "{path} is an index; name one of its items, or fill all its gaps with `ctx draft --all`"
            );
        }
        refuse!(
            "no wording is known to be missing in {}; name an item of an index, or a section as FILE#HEADING",
            at.absolute().display()
        )
    }

    /// The summary of a handover document, if that is not written yet.
    fn in_handover(snapshot: &Snapshot, at: &Located) -> Option<Self> {
        if !paths::is_markdown(&at.path) {
            return None;
        }
        let file = snapshot.file(&at.path).ok()?;
        let mark = handover::summary_mark(&file.doc)?.to_owned();

        let reason = "The summary for the client is not written yet.".to_owned();
        let mut gap = Self::new(&at.place, &at.path, Missing::Summary { mark }, reason);
        if let Some(repo) = snapshot.repo() {
            let commits = repo.commits_since(None).unwrap_or_else(|error| {
                log::warn!("the brief lists no commits: {error}");
                vec![]
            });
            let newest_first = commits.iter().rev();
            gap.commits = newest_first.take(MAX_SUMMARY_COMMITS).map(cite).collect();
        }
        Some(gap)
    }

    /// The first gap for the item `at` that a check finds in `document`: its index, or itself.
    fn found_by_check(workspace: &Workspace, at: &Located, document: &str) -> Result<Option<Self>> {
        if !paths::is_markdown(document) {
            return Ok(None);
        }
        let options = Options {
            rules: vec![
                &missing_description::RULE,
                &weak_trigger::RULE,
                &stale_doc::RULE,
            ],
            ..Options::default()
        };
        let scope = Scope::Path(Located {
            place: at.place.clone(),
            path: document.to_owned(),
        });
        let report = drift::check(workspace, &scope, &options)?;

        for finding in &report.findings {
            let Ok(gap) = Self::of(&at.place, &report.sources[0].snapshot, finding) else {
                continue;
            };
            if document == at.path || gap.path == at.path {
                return Ok(Some(gap));
            }
        }
        Ok(None)
    }

    /// The gap that must be filled to fix a finding.
    pub fn of(place: &Place, snapshot: &Snapshot, finding: &Finding) -> Result<Self> {
        let Some(file) = &finding.file else {
            refuse!("this finding is not about any wording")
        };
        let reason = format!("{}:{}: {}.", finding.path, finding.line(), finding.message);

        if *finding.rule == unlisted_file::RULE {
            let item = paths::join(file.folder(), &finding.target);
            return Ok(Self::new(place, &item, Missing::Description, reason));
        }
        if let Some(missing) = missing_cell(finding)
            && let Some(item) = item_listed_at(snapshot, file, finding.span.start)
        {
            return Ok(Self::new(place, &item, missing, reason));
        }

        // For a stale document, pick the first section that names a changed source.
        let offset = first_changed_source(&file.doc, finding).unwrap_or(finding.span.start);
        let mut gap = Self::new(place, &finding.path, section_at(&file.doc, offset), reason);
        gap.commits = commits_behind(finding);
        Ok(gap)
    }

    /// The gap's name in messages, such as "the description of docs/a.md".
    pub fn title(&self) -> String {
        let what = match &self.missing {
            Missing::Description => "the description".into(),
            Missing::Trigger => "\"When to read\"".into(),
            Missing::Section { heading, .. } => format!("the section \"{heading}\""),
            Missing::Summary { .. } => "the summary".into(),
        };
        format!("{what} of {}", self.path)
    }
}

/// The cell of an index's row that a finding is about.
fn missing_cell(finding: &Finding) -> Option<Missing> {
    if *finding.rule == missing_description::RULE {
        return Some(Missing::Description);
    }
    if *finding.rule == weak_trigger::RULE {
        return Some(Missing::Trigger);
    }
    None
}

/// The path of the item whose row in an index holds `offset`.
fn item_listed_at(snapshot: &Snapshot, file: &File, offset: usize) -> Option<String> {
    let index = file.index.as_ref()?;
    for listed in &Inventory::of(snapshot, file).listed {
        let entry = listed.entry(index);
        if entry.range.contains(&offset) {
            return listed.found().first().cloned();
        }
    }
    None
}

/// Where a document first names a source that changed after it.
fn first_changed_source(doc: &Document, finding: &Finding) -> Option<usize> {
    let sources = finding.timeline.iter().flat_map(|entry| &entry.sources);
    sources
        .filter_map(|SourceChange { path, .. }| doc.source().find(paths::name(path)))
        .min()
}

/// The latest commits that changed a document's sources, and then the one that caused the finding.
fn commits_behind(finding: &Finding) -> Vec<String> {
    let newest_first = finding.timeline.iter().rev();
    let mut commits: Vec<String> = newest_first
        .filter(|entry| !entry.sources.is_empty())
        .take(MAX_COMMITS)
        .map(cite_with_files)
        .collect();
    if let Some(commit) = &finding.commit {
        commits.push(cite(commit));
    }
    commits
}

fn cite(commit: &Commit) -> String {
    format!(
        "{} {} {}",
        commit.short_id(),
        date(commit.time),
        commit.subject
    )
}

fn cite_with_files(entry: &TimelineEntry) -> String {
    let files: Vec<String> = entry
        .sources
        .iter()
        .take(MAX_FILES_PER_COMMIT)
        .map(|SourceChange { status, path }| format!("{status} {path}"))
        .collect();
    format!("{} ({})", cite(&entry.commit), files.join(", "))
}

/// The text of the section that holds `offset`. It ends at the next heading of any level, or at a
/// MANUAL marker.
fn body_at(doc: &Document, offset: usize) -> Span {
    let source = doc.source();
    let after_front_matter = body_start(source);
    let start = match doc.headings_above(offset).next() {
        Some(heading) => line_around(source, heading.range.end).end,
        None => after_front_matter,
    };

    let mut ends = vec![dialect::manual_start(doc), source.len()];
    ends.extend(doc.headings.iter().map(|heading| heading.range.start));
    let end = ends.into_iter().filter(|end| *end >= start).min();

    let body = trim_range(source, start..end.unwrap_or(start));
    if body.is_empty() { start..start } else { body }
}

fn section_at(doc: &Document, offset: usize) -> Missing {
    let heading = doc.headings_above(offset).next();
    Missing::Section {
        heading: heading
            .map(|heading| heading.text.clone())
            .unwrap_or_default(),
        old: doc.slice(&body_at(doc, offset)).to_owned(),
    }
}
