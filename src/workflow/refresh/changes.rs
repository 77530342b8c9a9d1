//! What a set of commits or edits adds, removes and changes: files, and facts about the project.

use std::collections::{BTreeMap, BTreeSet};

use super::removed_names::FormerWords;
use super::topics::{self, Topic};
use crate::base::paths::{self, ROOT};
use crate::classify::{file_types, folders};
use crate::codebase::Codebase;
use crate::git::ChangeSet;
use crate::snapshot::Snapshot;

/// What happened to a file or a fact. A section's findings are listed in this order.
#[derive(Clone, Copy, Eq, Ord, PartialEq, PartialOrd)]
pub enum Tag {
    Added,
    Changed,
    Removed,
}

/// A dependency, command, variable or folder that was added or removed.
pub struct ChangedFact {
    pub topic: &'static Topic,
    pub tag: Tag,
    pub name: String,
}

pub struct Changes {
    /// Each file's tag, by its path. A renamed file is removed at one path and added at another.
    files: BTreeMap<String, Tag>,
    pub facts: Vec<ChangedFact>,
    pub former_words: FormerWords,
}

impl Changes {
    pub fn of(codebase: &Codebase, set: &ChangeSet) -> Self {
        let files = changed_files(&codebase.snapshot, set);
        let mut facts = vec![];
        let mut former_words = FormerWords::default();
        if !files.is_empty()
            && let Some(base) = &set.base
        {
            let past = Codebase::new(codebase.snapshot.at_commit(base, &set.files));
            facts = changed_facts(&past, codebase);
            let older = files.iter().filter(|(_, tag)| **tag != Tag::Added);
            former_words = FormerWords::of(&past.snapshot, older.map(|(path, _)| path.as_str()));
        }
        Self {
            files,
            facts,
            former_words,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.files.is_empty()
    }

    pub fn touches_a_schema(&self) -> bool {
        self.files
            .keys()
            .any(|path| paths::has_extension(path, &["sql", "prisma"]))
    }

    pub fn touches(&self, path: &str) -> bool {
        self.files.contains_key(path)
    }

    pub fn tag_of(&self, path: &str) -> Option<Tag> {
        self.files.get(path).copied()
    }

    pub fn removed(&self) -> impl Iterator<Item = &str> {
        let removed = self.files.iter().filter(|(_, tag)| **tag == Tag::Removed);
        removed.map(|(path, _)| path.as_str())
    }

    /// Whether some file below a folder changed.
    pub fn touches_below(&self, folder: &str) -> bool {
        let first = self.files.range(format!("{folder}/")..).next();
        first.is_some_and(|(file, _)| paths::within(file, folder).is_some())
    }

    /// Whether a file was added at or below a path.
    pub fn adds_within(&self, path: &str) -> bool {
        self.files
            .range(path.to_owned()..)
            .take_while(|(file, _)| file.starts_with(path))
            .any(|(file, tag)| *tag == Tag::Added && paths::within(file, path).is_some())
    }

    /// The changed files that are not documents.
    pub fn code(&self) -> impl Iterator<Item = (&str, Tag)> {
        self.files
            .iter()
            .filter(|(path, _)| !paths::is_markdown(path))
            .map(|(path, tag)| (path.as_str(), *tag))
    }

    /// The changed files that are not documents, by the name of their topic.
    pub fn by_topic(&self) -> BTreeMap<&'static str, Vec<String>> {
        let mut by_topic: BTreeMap<_, Vec<String>> = BTreeMap::new();
        for (path, _) in self.code() {
            let name = match topics::of(path) {
                Some(topic) => topic.name,
                None if file_types::is_source(path) => "code",
                None => "other",
            };
            by_topic.entry(name).or_default().push(path.to_owned());
        }
        by_topic
    }
}

/// The project's own files among the changes, by their paths from its root.
fn changed_files(snapshot: &Snapshot, set: &ChangeSet) -> BTreeMap<String, Tag> {
    let mut files = BTreeMap::new();
    for file in &set.files {
        if let Some(old) = &file.old_path {
            files.insert(snapshot.path_from_repo(old), Tag::Removed);
        }
        if let Some(new) = &file.new_path {
            let tag = if file.old_path == file.new_path {
                Tag::Changed
            } else {
                Tag::Added
            };
            files.insert(snapshot.path_from_repo(new), tag);
        }
    }
    files.retain(|path, _| !paths::leaves_root(path) && !folders::is_vendored_or_fixture(path));
    files
}

fn changed_facts(past: &Codebase, present: &Codebase) -> Vec<ChangedFact> {
    // A manifest that is being edited would seem to have lost everything.
    if has_a_broken_manifest(past) || has_a_broken_manifest(present) {
        return vec![];
    }

    let mut facts = vec![];
    for topic in &topics::ALL {
        let Some(read) = topic.facts else {
            continue;
        };
        let before: BTreeSet<String> = read(past).into_iter().collect();
        let after: BTreeSet<String> = read(present).into_iter().collect();
        for name in after.difference(&before).cloned() {
            facts.push(ChangedFact {
                topic,
                tag: Tag::Added,
                name,
            });
        }
        for name in before.difference(&after).cloned() {
            facts.push(ChangedFact {
                topic,
                tag: Tag::Removed,
                name,
            });
        }
    }
    facts
}

fn has_a_broken_manifest(codebase: &Codebase) -> bool {
    codebase
        .packages_in(ROOT)
        .any(|package| package.fault.is_some())
}
