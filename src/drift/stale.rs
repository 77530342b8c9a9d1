//! The entries of an index whose targets are missing, and what became of each target.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

use super::row_habits;
use super::trace::{Proof, Successor};
use crate::base::paths;
use crate::classify::genres::is_instruction_file;
use crate::git::Fate;
use crate::index::{Coverage, Index};
use crate::snapshot::{Authorship, File, Inventory, Listed, Snapshot, Target, numbering};

pub struct StaleEntry<'a> {
    pub listed: &'a Listed,
    /// The folder that the name starts from.
    pub base: String,
    /// The missing path, from the root.
    pub expected: String,
    /// The path that git knows it by, which differs if the index has moved.
    pub path: String,
    pub fate: Fate,
    /// The target's new path, if that is certain.
    pub successor: Option<Successor>,
    /// Whether the same index has an entry for the successor too.
    pub is_successor_listed: bool,
}

impl StaleEntry<'_> {
    /// Whether git has no trace of the target, and nothing took its place.
    pub fn is_unknown(&self) -> bool {
        self.fate == Fate::Unknown && self.successor.is_none()
    }
}

/// Where `path` was when the index in `folder` was in `old_folder`, if it starts from `base`.
pub fn before_move(base: &str, path: &str, folder: &str, old_folder: &str) -> String {
    if paths::within(base, folder).is_none() {
        return path.to_owned();
    }
    paths::join(old_folder, &paths::relative(folder, path))
}

/// `unlisted` gives the paths that the index leaves out. It is costly, and called only when needed.
pub fn stale_entries<'a, 'u>(
    snapshot: &'a Snapshot,
    file: &'a File,
    unlisted: &'u dyn Fn() -> &'u [String],
) -> Vec<StaleEntry<'a>> {
    let Some(index) = &file.index else {
        return vec![];
    };
    let search = Search {
        snapshot,
        file,
        index,
        old_folders: OnceCell::new(),
        listed: &Inventory::of(snapshot, file).listed,
        unlisted,
        unlisted_by_id: OnceCell::new(),
        listed_paths: OnceCell::new(),
    };
    let entries = search.listed.iter();
    let stale: Vec<_> = entries
        .filter_map(|listed| search.stale_entry(listed))
        .collect();
    if stale.is_empty() || index.is_numbered() {
        return stale;
    }

    let mut kept = vec![];
    let habits = row_habits::readings(snapshot, index, &stale);
    for entry in stale {
        let name = entry.listed.name(index);
        match habits.get(&entry.listed.section_index) {
            Some(habit) if entry.is_unknown() => {
                if habit.holds(snapshot, &name.path) {
                    continue;
                }
                kept.push(match habit.candidate(&name.path) {
                    Some(candidate) => search.traced(entry.listed, &[candidate]),
                    None => entry,
                });
            }
            _ => kept.push(entry),
        }
    }
    kept
}

/// A search of one index for where its missing targets went.
struct Search<'a, 'u> {
    snapshot: &'a Snapshot,
    file: &'a File,
    index: &'a Index,
    /// The folders that the index was in before, the latest first.
    old_folders: OnceCell<Vec<String>>,
    listed: &'a [Listed],
    unlisted: &'u dyn Fn() -> &'u [String],
    unlisted_by_id: OnceCell<HashMap<IdInFolder, Vec<&'u str>>>,
    listed_paths: OnceCell<HashSet<&'a str>>,
}

#[derive(Eq, Hash, PartialEq)]
struct IdInFolder {
    folder: String,
    number: u32,
}

impl IdInFolder {
    fn of(snapshot: &Snapshot, path: &str) -> Option<Self> {
        let id = numbering::id_in_name(snapshot, path)?;
        Some(Self {
            folder: paths::parent(path).to_owned(),
            number: id.number,
        })
    }
}

impl<'a, 'u> Search<'a, 'u> {
    fn stale_entry(&self, listed: &'a Listed) -> Option<StaleEntry<'a>> {
        let Target::Missing(candidates) = &listed.target else {
            return None;
        };
        let entry = self.traced(listed, candidates);
        // An agent starts at the root, and so do many names in its own files.
        let name = listed.name(self.index);
        let holds_from_root = (name.style.is_link()
            || self.index.dialect.coverage == Coverage::KeyFiles)
            && !name.path.starts_with("./")
            && is_instruction_file(&self.file.path)
            && self.snapshot.tree.exists(&paths::normalise(&name.path));
        if holds_from_root && entry.is_unknown() {
            return None;
        }
        Some(entry)
    }

    /// Uses the first candidate that git knows, or else the first of all, which is the likeliest.
    fn traced(&self, listed: &'a Listed, candidates: &[(String, String)]) -> StaleEntry<'a> {
        let at = |(base, expected): &(String, String), path: String| {
            let fate = self.snapshot.fate(&path);
            let successor = self.successor(expected, &path, &fate);
            StaleEntry {
                listed,
                base: base.clone(),
                expected: expected.clone(),
                is_successor_listed: successor
                    .as_ref()
                    .is_some_and(|to| self.is_listed(&to.path)),
                path,
                fate,
                successor,
            }
        };
        for candidate in candidates {
            let entry = at(candidate, candidate.1.clone());
            if entry.fate != Fate::Unknown {
                return entry;
            }
        }

        let (base, expected) = &candidates[0];
        let likeliest = at(&candidates[0], expected.clone());
        if likeliest.successor.is_some() {
            return likeliest;
        }
        let old_folders = self.old_folders.get_or_init(|| self.find_old_folders());
        old_folders
            .iter()
            .map(|old| before_move(base, expected, self.file.folder(), old))
            .find(|path| self.snapshot.was_ever_committed(path))
            .map_or(likeliest, |path| at(&candidates[0], path))
    }

    fn find_old_folders(&self) -> Vec<String> {
        let names = match Authorship::of(self.snapshot, &self.file.path) {
            Ok(authorship) => authorship.map_or(vec![], |authorship| authorship.names()),
            Err(error) => {
                self.snapshot.note_history_gap(&error);
                vec![]
            }
        };
        let folders = names.iter().rev().map(|name| paths::parent(name));
        folders
            .filter(|folder| *folder != self.file.folder())
            .map(str::to_owned)
            .collect()
    }

    fn successor(&self, expected: &str, path: &str, fate: &Fate) -> Option<Successor> {
        let successor = |path, proof| Some(Successor { path, proof });
        if self.snapshot.tree.exists(path) {
            return successor(path.to_owned(), Proof::DocumentMoved);
        }
        if let Some(respelled) = self.snapshot.tree.in_other_case(expected) {
            return successor(respelled, Proof::OtherCase);
        }
        let renumbered = match fate {
            Fate::Renamed { to, .. } => return successor(to.clone(), Proof::Renamed),
            // Git saw no rename, so the ID alone proves nothing: the content must be alike too.
            Fate::Deleted {
                resembles,
                rename_ruled_out: true,
                ..
            } => {
                let sibling = self.sibling_with_same_id(expected);
                if sibling == *resembles { sibling } else { None }
            }
            Fate::Deleted { .. } | Fate::Unknown => self.sibling_with_same_id(expected),
        };
        successor(renumbered?, Proof::Renumbered)
    }

    /// The one unlisted item in the same folder that has this path's ID.
    fn sibling_with_same_id(&self, path: &str) -> Option<String> {
        let id = IdInFolder::of(self.snapshot, path)?;
        let by_id = self.unlisted_by_id.get_or_init(|| self.group_unlisted());
        match by_id.get(&id)?[..] {
            [only] => Some(only.to_owned()),
            _ => None,
        }
    }

    fn group_unlisted(&self) -> HashMap<IdInFolder, Vec<&'u str>> {
        let mut by_id: HashMap<_, Vec<&str>> = HashMap::new();
        if !self.index.follows_numbering() {
            return by_id;
        }
        for path in (self.unlisted)() {
            if let Some(id) = IdInFolder::of(self.snapshot, path) {
                by_id.entry(id).or_default().push(path);
            }
        }
        by_id
    }

    /// Whether the index names this path other than by a glob.
    fn is_listed(&self, path: &str) -> bool {
        let paths = self.listed_paths.get_or_init(|| {
            let by_name = self.listed.iter().filter(|listed| !self.is_glob(listed));
            by_name.filter_map(Listed::path).collect()
        });
        paths.contains(path)
    }

    fn is_glob(&self, listed: &Listed) -> bool {
        let name = listed.name(self.index);
        name.path.contains('*')
    }
}
