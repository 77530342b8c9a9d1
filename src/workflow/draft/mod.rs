//! Asking the user's own agent for words that are missing: where they go, and the brief.

mod agent;
mod answer;

use serde_json::json;

pub use agent::UsersAgent;

use crate::base::error::{Result, refusal, refuse};
use crate::base::paths;
use crate::base::text::{Span, line_around, trim_range};
use crate::classify;
use crate::drift::rules::{missing_description, stale_doc, unlisted_file, weak_trigger};
use crate::drift::{self, Finding, Options, Scope};
use crate::generate::{handover, template};
use crate::git::Commit;
use crate::markdown::{Document, same_anchor};
use crate::snapshot::Inventory;
use crate::snapshot::Listing;
use crate::snapshot::Snapshot;
use crate::store::{Located, Place, Workspace};

const MAX_QUOTED_BYTES: usize = 24 << 10;
const MAX_COMMITS: usize = 15;

#[derive(Clone, Debug)]
enum Missing {
    Description,
    Trigger,
    /// The text to replace is known by itself, since the file may change while the agent works.
    Section {
        heading: String,
        old: String,
    },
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
    finding: String,
    /// With the files that each changed. Empty for the path's own history.
    commits: Vec<String>,
}

fn cited(commit: &Commit) -> String {
    format!(
        "{} {} {}",
        commit.short_id(),
        crate::base::text::date(commit.time),
        commit.subject
    )
}

impl Gap {
    fn new(place: &Place, path: &str, missing: Missing, finding: String) -> Self {
        Self {
            place: place.clone(),
            path: path.to_owned(),
            missing,
            finding,
            commits: vec![],
        }
    }

    /// The section of a document that has this anchor or heading.
    pub fn in_section(workspace: &Workspace, at: &Located, section: &str) -> Result<Self> {
        let file = workspace.snapshot(&at.place)?.require_file(&at.path)?;
        let anchor = file
            .anchors()
            .iter()
            .find(|(anchor, _)| same_anchor(&crate::markdown::slug(section), anchor));
        let (_, offset) =
            anchor.ok_or_else(|| refusal!("{} has no section \"{section}\"", at.path))?;
        Ok(Self::new(
            &at.place,
            &at.path,
            section_at(&file.doc, *offset),
            "It may no longer match the code.".into(),
        ))
    }

    /// Whatever an item lacks first: its own row's words, or something in its text. Else its description anew.
    pub fn at(workspace: &Workspace, at: &Located) -> Result<Self> {
        let (snapshot, Located { place, path }) = (workspace.snapshot(&at.place)?, at);
        if let Some(mark) = snapshot
            .file(path)
            .ok()
            .filter(|_| paths::is_markdown(path))
            .and_then(|file| handover::summary_mark(&file.doc).map(str::to_owned))
        {
            let commits = snapshot
                .repo()
                .and_then(|repo| repo.commits_since(None).ok())
                .unwrap_or_default();
            let gap = Self::new(
                place,
                path,
                Missing::Summary { mark },
                "The summary for the client is not written yet.".into(),
            );
            return Ok(Self {
                commits: commits
                    .iter()
                    .rev()
                    .take(4 * MAX_COMMITS)
                    .map(cited)
                    .collect(),
                ..gap
            });
        }
        let listing = Listing::of(&snapshot, paths::parent(path));
        let item = listing
            .items
            .iter()
            .find(|item| item.path == *path && item.kind.is_some());
        let documents = listing
            .index
            .iter()
            .map(|index| &index.path)
            .chain([path])
            .filter(|path| paths::is_markdown(path));
        let rules = vec![
            &missing_description::RULE,
            &weak_trigger::RULE,
            &stale_doc::RULE,
        ];
        let options = Options {
            rules,
            ..Options::default()
        };
        for document in documents {
            let report = drift::check(
                workspace,
                &Scope::Path(Located {
                    place: place.clone(),
                    path: document.clone(),
                }),
                &options,
            )?;
            let mut gaps = report
                .findings
                .iter()
                .filter_map(|finding| Self::of(place, &report.sources[0].snapshot, finding).ok());
            if let Some(gap) = gaps.find(|gap| document == path || gap.path == *path) {
                return Ok(gap);
            }
        }
        match item.filter(|_| listing.index.is_some() || place.task.is_some()) {
            Some(item) => Ok(Self::new(
                place,
                path,
                Missing::Description,
                format!(
                    "Its description is now: {}",
                    if item.description.is_empty() {
                        "(none)"
                    } else {
                        &item.description
                    }
                ),
            )),
            None if snapshot.tree.kind_of(path).is_none() && !path.is_empty() => {
                refuse!("{} does not exist", at.absolute().display())
            }
            None => refuse!(
                "no wording is known to be missing in {}; name an item of an index, or a section as FILE#HEADING",
                at.absolute().display()
            ),
        }
    }

    pub fn of(place: &Place, snapshot: &Snapshot, finding: &Finding) -> Result<Self> {
        let file = finding
            .file
            .as_ref()
            .ok_or_else(|| refusal!("this finding is not about any wording"))?;
        let message = format!("{}:{}: {}.", finding.path, finding.line(), finding.message);
        if *finding.rule == unlisted_file::RULE {
            return Ok(Self::new(
                place,
                &paths::join(file.folder(), &finding.target),
                Missing::Description,
                message,
            ));
        }
        let cell = [
            (&missing_description::RULE, Missing::Description),
            (&weak_trigger::RULE, Missing::Trigger),
        ]
        .into_iter()
        .find(|(rule, _)| *rule == finding.rule);
        let is_its_row = |listed: &&crate::snapshot::Listed| {
            file.index
                .as_ref()
                .is_some_and(|index| listed.parts(index).1.range.contains(&finding.span.start))
        };
        let item = Inventory::of(snapshot, file)
            .listed
            .iter()
            .find(is_its_row)
            .and_then(|listed| listed.found().first());
        if let Some(((_, missing), item)) = cell.zip(item) {
            return Ok(Self::new(place, item, missing, message));
        }
        // A stale document is mended where it first names a source that has changed.
        let changes = finding
            .timeline
            .iter()
            .rev()
            .filter(|moment| !moment.sources.is_empty());
        let named = changes
            .clone()
            .flat_map(|moment| &moment.sources)
            .filter_map(|(_, path)| file.doc.source().find(paths::name(path)))
            .min();
        let change = |moment: &drift::Moment| {
            let files: Vec<String> = moment
                .sources
                .iter()
                .take(8)
                .map(|(how, path)| format!("{how} {path}"))
                .collect();
            format!("{} ({})", cited(&moment.commit), files.join(", "))
        };
        let gap = Self::new(
            place,
            &finding.path,
            section_at(&file.doc, named.unwrap_or(finding.span.start)),
            message,
        );
        Ok(Self {
            commits: changes
                .take(MAX_COMMITS)
                .map(change)
                .chain(finding.commit.iter().map(cited))
                .collect(),
            ..gap
        })
    }

    /// "the description of docs/a.md".
    pub fn title(&self) -> String {
        let what = match &self.missing {
            Missing::Description => "the description".into(),
            Missing::Trigger => "\"When to read\"".into(),
            Missing::Section { heading, .. } => format!("the section \"{heading}\""),
            Missing::Summary { .. } => "the summary".into(),
        };
        format!("{what} of {}", self.path)
    }

    pub fn brief(&self, workspace: &Workspace) -> Result<String> {
        let snapshot = workspace.snapshot(&self.place)?;
        let children = snapshot.tree.children(&self.path);
        let names = || {
            children
                .iter()
                .filter(|node| node.is_visible())
                .map(|node| format!("{}\n", node.name))
                .collect()
        };
        let content = snapshot
            .own_text(&self.path)
            .filter(|_| !classify::is_secret(&self.path))
            .unwrap_or_else(names);
        let quoted = &content[..content.floor_char_boundary(MAX_QUOTED_BYTES)];
        let own = || {
            snapshot
                .repo()
                .map(|repo| repo.log(Some(&snapshot.in_repo(&self.path))))
                .unwrap_or_default()
                .iter()
                .take(MAX_COMMITS)
                .map(cited)
                .collect()
        };
        let (kind, section) = match &self.missing {
            Missing::Description => ("description", ""),
            Missing::Trigger => ("trigger", ""),
            Missing::Section { old, .. } => ("section", old.as_str()),
            Missing::Summary { .. } => ("summary", ""),
        };
        let facts = json!({
            "kind": kind, "title": self.title(), "finding": self.finding, "path": self.path, "section": section,
            "content": quoted.trim_end(), "is_cut": quoted.len() < content.len(),
            "commits": if self.commits.is_empty() { own() } else { self.commits.clone() },
        });
        template::fill(include_str!("../../../assets/templates/brief.md"), |name| {
            facts[name].clone()
        })
    }
}

/// From below the heading above `offset` to the next heading of any level, or to a MANUAL marker.
fn body_at(doc: &Document, offset: usize) -> Span {
    let above = doc.headings_above(offset).next();
    let start = above.map_or(
        crate::markdown::split_front_matter(doc.source()).1,
        |heading| line_around(doc.source(), heading.range.end).end,
    );
    let ends = doc
        .headings
        .iter()
        .map(|heading| heading.range.start)
        .chain([crate::index::dialect::manual_start(doc), doc.source().len()]);
    let body = trim_range(
        doc.source(),
        start..ends.filter(|end| *end >= start).min().unwrap_or(start),
    );
    if body.is_empty() { start..start } else { body }
}

fn section_at(doc: &Document, offset: usize) -> Missing {
    let heading = doc
        .headings_above(offset)
        .next()
        .map(|heading| heading.text.clone())
        .unwrap_or_default();
    Missing::Section {
        heading,
        old: doc.slice(&body_at(doc, offset)).to_owned(),
    }
}
