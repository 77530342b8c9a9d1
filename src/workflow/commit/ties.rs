//! The changes that need each other, so that no commit of a series needs a later one.
//!
//! A tie too many only makes a commit larger, so any sign of one is enough.

use std::collections::{BTreeSet, HashMap, HashSet};

use petgraph::unionfind::UnionFind;

use super::Proposal;
use super::file_edit::FileEdit;
use crate::base::paths;
use crate::base::text::{identifier_key, pattern};
use crate::classify::definitions::Definition;
use crate::classify::topics::{commit_topic, manifest_for};
use crate::classify::{file_names, file_types};
use crate::codebase::definitions_in;
use crate::git::{Change, ChangeKind};

/// A shorter word is too likely to be in two files by chance.
const MIN_WORD_BYTES: usize = 4;
/// With more files than this, each pair is too much to compare, and all go together.
const MAX_FILES: usize = 500;

struct Changed<'a> {
    path: &'a str,
    kind: ChangeKind,
    topic: String,
    /// The words of its changed lines, in a form that ignores their spelling.
    mentions: HashSet<u32>,
    /// What others may need it for: its own name if it comes or goes, and the names that it starts or stops defining.
    provides: HashSet<u32>,
    /// The words that it did not have before.
    gained: BTreeSet<String>,
}

/// The topic of each change, by its path. Changes that are tied have the same.
pub fn topics(proposal: &Proposal, changes: &[&Change]) -> HashMap<String, String> {
    let files: Vec<Changed> = changes
        .iter()
        .map(|change| Changed::of(proposal, change))
        .collect();
    let coined = coined_words(proposal, &files);
    let mut groups = UnionFind::new(files.len());
    for (later, one) in files.iter().enumerate() {
        for (earlier, other) in files[..later].iter().enumerate() {
            let shares_a_coinage = || {
                one.gained
                    .intersection(&other.gained)
                    .any(|word| coined.contains(word))
            };
            if files.len() > MAX_FILES
                || one.topic == other.topic
                || one.needs(other)
                || other.needs(one)
                || shares_a_coinage()
            {
                groups.union(earlier, later);
            }
        }
    }
    let topic_of = |(position, file): (usize, &Changed)| {
        (
            file.path.to_owned(),
            files[groups.find(position)].topic.clone(),
        )
    };
    files.iter().enumerate().map(topic_of).collect()
}

/// The words that several files gain and that the project did not have, such as the name of a new field.
fn coined_words(proposal: &Proposal, files: &[Changed]) -> HashSet<String> {
    let mut seen = HashSet::new();
    let mut shared: HashSet<String> = files
        .iter()
        .flat_map(|it| &it.gained)
        .filter(|word| !seen.insert(*word))
        .cloned()
        .collect();
    let known = proposal.repo.words_in_head(&shared);
    shared.retain(|word| !known.contains(word));
    shared
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    pattern!(r"(?-u)[A-Za-z_]\w*")
        .find_iter(text)
        .map(|found| found.as_str())
}

/// The words, and the names with dashes that files and packages have.
fn keys(text: &str) -> HashSet<u32> {
    let dashed = pattern!(r"(?-u)\w+(?:-\w+)+")
        .find_iter(text)
        .map(|found| found.as_str());
    words(text).chain(dashed).map(identifier_key).collect()
}

impl<'a> Changed<'a> {
    fn of(proposal: &Proposal, change: &'a Change) -> Self {
        let path = change.path.as_str();
        let mut changed = Self {
            path,
            kind: change.kind,
            // A renamed file's old path has the topic of its new one.
            topic: commit_topic(
                proposal
                    .style
                    .renames
                    .get(path)
                    .map_or(path, String::as_str),
            ),
            mentions: HashSet::new(),
            provides: HashSet::new(),
            gained: BTreeSet::new(),
        };
        // Each document is a step of its own, and a lock file names half the world.
        if paths::is_markdown(path) || changed.is_lock_file() {
            return changed;
        }
        let edit = FileEdit::of(&proposal.repo, path);
        changed.mentions = &keys(&edit.added_lines) | &keys(&edit.removed_lines);
        changed.provides = changed.provided_by(&edit);
        if file_types::is_source(path) || changed.kind == ChangeKind::Modified {
            let old: HashSet<&str> = words(&edit.old).collect();
            let gained = words(&edit.added_lines)
                .filter(|word| word.len() >= MIN_WORD_BYTES && !old.contains(word));
            changed.gained = gained.map(str::to_lowercase).collect();
        }
        changed
    }

    fn is_lock_file(&self) -> bool {
        manifest_for(paths::name(self.path))
            .is_some_and(|manifest| manifest != paths::name(self.path))
    }

    fn provided_by(&self, edit: &FileEdit) -> HashSet<u32> {
        let path = self.path;
        let mut provides = HashSet::new();
        if self.kind != ChangeKind::Modified {
            let is_its_folder =
                file_names::is_folder_entry_point(path) || paths::has_extension(path, &["go"]);
            let name = if is_its_folder {
                paths::name(paths::parent(path))
            } else {
                paths::name(path)
            };
            provides.extend(
                name.split('.')
                    .find(|part| !part.is_empty())
                    .map(identifier_key),
            );
        }
        let [old, new] = [&edit.old, &edit.new].map(|text| keys(text));
        if manifest_for(paths::name(path)).is_some() {
            // A dependency that comes or goes.
            provides.extend(old.symmetric_difference(&new));
        }
        for lines in [&edit.added_lines, &edit.removed_lines] {
            for defined in definitions_in(path, lines, |_| true) {
                let key = identifier_key(defined.name);
                // A changed line at the left margin is a signature that callers rely on.
                let is_top_level = defined.definition == Definition::Declared
                    && !defined.line.starts_with([' ', '\t']);
                let comes_or_goes =
                    self.kind == ChangeKind::Modified && old.contains(&key) != new.contains(&key);
                if is_top_level || (comes_or_goes && defined.definition != Definition::Quoted) {
                    provides.insert(key);
                }
            }
        }
        provides
    }

    fn needs(&self, other: &Self) -> bool {
        let locks_it = self.is_lock_file()
            && manifest_for(paths::name(self.path)) == Some(paths::name(other.path))
            && paths::within(other.path, paths::parent(self.path)).is_some();
        // Two files that each define a `router` of their own do not use the other's.
        locks_it
            || other
                .provides
                .iter()
                .any(|key| self.mentions.contains(key) && !self.provides.contains(key))
    }
}
