//! Proposing Keep a Changelog entries from commits. Each entry names its commit, so no commit is listed twice.

mod insert;

use std::collections::{BTreeMap, HashMap, HashSet};

use self::insert::{insert_entries, unreleased};
use super::Generated;
use super::subject::{Subject, without_reverted};
use crate::base::error::{Result, refuse};
use crate::base::paths;
use crate::base::text::{Text, count, kebab};
use crate::change::Plan;
use crate::classify::commits::Group;
use crate::classify::descriptions::is_changelog;
use crate::codebase::Codebase;
use crate::edit::edited_text;
use crate::edit::rows::list_new_documents;
use crate::git::{Commit, Repo};
use crate::markdown::{Document, escape};
use crate::snapshot::Snapshot;

const FILE: &str = "CHANGELOG.md";
const SHORT_ID_LENGTH: usize = 7;

/// The lines of each group, without their bullets.
type Entries = BTreeMap<Group, Vec<String>>;

/// The new entries for a range of commits.
#[derive(Default)]
struct Proposal {
    entries: Entries,
    /// How many commits are left out because no user would notice them.
    upkeep: usize,
}

/// Returns the plan and a summary of it. Reads the commits since `revision`, or else since the last release.
pub fn propose(codebase: &Codebase, revision: Option<&str>) -> Result<(Plan, String)> {
    let snapshot = &codebase.snapshot;
    let repo = snapshot.require_history("a changelog")?;
    let since = revision
        .map(str::to_owned)
        .or_else(|| repo.last_release_tag());
    let since = since.as_deref();
    let path = snapshot.tree.in_other_case(FILE).unwrap_or(FILE.into());
    let exists = snapshot.tree.node(&path).is_some();
    let doc = read(snapshot, &path)?;

    let mut known_ids: HashSet<String> = ids_in(doc.source()).map(str::to_owned).collect();
    if exists {
        known_ids.extend(commits_with_own_entries(
            repo,
            since,
            &snapshot.repo_path(&path),
        ));
    }
    let proposal = Proposal::of(
        repo.commits_since(since)?,
        &repo.bodies_since(since)?,
        &known_ids,
        unreleased_texts(&doc),
    );
    let entry_count = proposal.entries.values().map(Vec::len).sum();

    let mut generated = Generated::default();
    if entry_count > 0 {
        let edits = insert_entries(&doc, &proposal.entries);
        generated.texts.insert(path, edited_text(&doc, &edits));
        list_new_documents(snapshot, &mut generated.texts);
    }
    let title = format!("Add {} to the changelog", count(entry_count, "change"));
    let (plan, _) = generated.into_plan(codebase, title)?;

    let start = since.unwrap_or("the first commit");
    let mut summary = format!("{} since {start}.", count(entry_count, "new change"));
    if proposal.upkeep > 0 {
        summary += &format!(" Left out as docs, tests or chores: {}.", proposal.upkeep);
    }
    if !exists && let Some(name) = other_changelog(snapshot) {
        summary += &format!(" The project has {name}, which is not read.");
    }
    Ok((plan, summary))
}

/// Reads the changelog. A missing or blank file is treated as having only a title.
fn read(snapshot: &Snapshot, path: &str) -> Result<Document> {
    let mut text = match snapshot.tree.node(path) {
        Some(_) => snapshot.require_file(path)?.doc.text.clone(),
        None => Text::new(""),
    };
    if text.content.trim().is_empty() {
        text = text.with_content("# Changelog\n".into());
    }
    let doc = Document::parse(text);
    if doc.ends_in_an_open_fence() {
        refuse!("{path} ends inside a code block that is never closed");
    }
    Ok(doc)
}

/// The name of a file at the root that seems to be a changelog.
fn other_changelog(snapshot: &Snapshot) -> Option<String> {
    let children = snapshot.tree.children(paths::ROOT);
    let node = children.iter().find(|node| is_changelog(&node.name))?;
    Some(node.name.clone())
}

/// The short IDs of the commits whose authors wrote an entry themselves. If git cannot tell, there are none.
fn commits_with_own_entries(repo: &Repo, since: Option<&str>, path: &str) -> Vec<String> {
    let additions = match repo.lines_added_since(since, path) {
        Ok(additions) => additions,
        Err(error) => {
            log::warn!("cannot tell which commits have an entry in {path}: {error}");
            return vec![];
        }
    };
    let mut ids = vec![];
    for added in additions {
        if added.lines.iter().any(|line| is_entry_without_id(line))
            && let Some(short) = added.commit_id.get(..SHORT_ID_LENGTH)
        {
            ids.push(short.to_owned());
        }
    }
    ids
}

fn is_entry_without_id(line: &str) -> bool {
    line.starts_with(['-', '*']) && ids_in(line).next().is_none()
}

/// The normalised text of each unreleased entry, to recognise a commit whose ID changed in a rebase.
/// Released entries are skipped: the same words there describe a different change.
fn unreleased_texts(doc: &Document) -> HashSet<String> {
    let Some(heading) = unreleased(doc) else {
        return HashSet::new();
    };
    let section = doc.section(heading);
    doc.items
        .iter()
        .filter(|item| section.contains(&item.range.start))
        .map(|item| normalised(&doc.source()[item.content..item.range.end]))
        .collect()
}

impl Proposal {
    /// Leaves out the commits that the changelog has already, by their ID or by their words.
    fn of(
        commits: Vec<Commit>,
        bodies: &HashMap<String, String>,
        known_ids: &HashSet<String>,
        mut known_texts: HashSet<String>,
    ) -> Self {
        let mut proposal = Self::default();
        for commit in without_reverted(commits, bodies) {
            let subject = Subject::read_with_body(
                &commit.subject,
                bodies.get(&commit.id).map_or("", String::as_str),
            );
            if subject.group == Group::Upkeep {
                proposal.upkeep += 1;
                continue;
            }
            let warning = if subject.is_breaking {
                "**Breaking:** "
            } else {
                ""
            };
            let words = escape::line_start(escape::literal(&subject.words));
            let entry = format!("{warning}{words} ({})", commit.short_id());
            let has_new_words = known_texts.insert(normalised(&entry));
            if has_new_words && !known_ids.contains(commit.short_id()) {
                proposal
                    .entries
                    .entry(subject.group)
                    .or_default()
                    .push(entry);
            }
        }
        proposal
    }
}

/// The short form of each commit ID in a text.
fn ids_in(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric())
        .filter(|word| word.bytes().all(|byte| byte.is_ascii_hexdigit()))
        .filter_map(|id| id.get(..SHORT_ID_LENGTH))
}

/// An entry's text for comparison, without its commit ID, markup, spaces or letter case.
fn normalised(entry: &str) -> String {
    let words = match entry.rsplit_once(" (") {
        Some((words, end)) if ids_in(end).next().is_some() => words,
        _ => entry,
    };
    words.split(' ').map(kebab).collect()
}
