//! The names on disk below a root, compared case-sensitively on every platform.

mod folder;
mod ignore_rules;
mod presence;
mod reshape;
mod stamps;
mod unignored;
mod unlistable;
mod walk;

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::time::SystemTime;

use xxhash_rust::xxh3::xxh3_64;

use folder::Folder;
pub use folder::{Kind, Node};
use ignore_rules::IgnoreRules;
pub use presence::Presence;
pub use stamps::Stamped;
use stamps::Stamps;

use crate::base::disk_paths::DiskPath;
use crate::base::error::{At, Result, refuse};
use crate::base::hash::FastMap;
use crate::base::{inputs, paths};
use crate::git::Repo;

pub struct Tree {
    pub root: PathBuf,
    /// The repository around the root.
    pub(super) repo: Option<Repo>,
    /// The root's path in that repository.
    root_in_repo: String,
    /// The folders that the walk entered, by path.
    folders: FastMap<String, Folder>,
    /// Tracked paths that may be missing on disk: submodules, and files outside a sparse checkout.
    only_in_git: OnceLock<BTreeSet<String>>,
    name_index: OnceLock<NameIndex>,
    /// When the walk began.
    walked_at: SystemTime,
    stamps: OnceLock<Stamps>,
}

impl Tree {
    pub fn walk(root: &Path) -> Result<Self> {
        let walked_at = SystemTime::now();
        let root = root.canonical().at("open", root)?;
        let repo = Repo::discover(&root);
        let rules = IgnoreRules::above(&root, repo.as_ref());
        let folders: FastMap<_, _> = walk::walk(&root, rules)?.into_iter().collect();
        if let Some(error) = folders.get(paths::ROOT).and_then(|top| top.error.as_ref()) {
            refuse!("cannot read {}: {error}", root.display());
        }
        Ok(Self::new(root, repo, folders, walked_at))
    }

    fn new(
        root: PathBuf,
        repo: Option<Repo>,
        folders: FastMap<String, Folder>,
        walked_at: SystemTime,
    ) -> Self {
        let root_in_repo = match &repo {
            Some(repo) => root.strip_prefix(&repo.root).unwrap_or(&root),
            None => Path::new(paths::ROOT),
        };
        Self {
            root_in_repo: root_in_repo.with_slashes().into_owned(),
            root,
            repo,
            folders,
            only_in_git: OnceLock::new(),
            name_index: OnceLock::new(),
            walked_at,
            stamps: OnceLock::new(),
        }
    }

    /// The caller may read anything from there, so what it works out is not kept for another run.
    pub fn absolute(&self, path: &str) -> PathBuf {
        inputs::note_unknown();
        self.resolve(path)
    }

    fn resolve(&self, path: &str) -> PathBuf {
        paths::resolve(&self.root, path)
    }

    /// Converts a path in the tree to one relative to the repository's root.
    pub(super) fn repo_path(&self, path: &str) -> String {
        paths::join(&self.root_in_repo, path)
    }

    /// A folder's items by name. A folder that the walk did not enter is read from the disk.
    pub fn children(&self, folder: &str) -> Cow<'_, [Node]> {
        if let Some(entered) = self.folders.get(folder) {
            return Cow::Borrowed(&entered.children);
        }
        let read = walk::read_folder(&self.observed(folder), IgnoreRules::default());
        Cow::Owned(read.children)
    }

    /// How many items a folder has, or 0 if the walk did not enter it.
    pub fn count(&self, folder: &str) -> usize {
        self.folders
            .get(folder)
            .map_or(0, |entered| entered.children.len())
    }

    /// Whether a path is a folder that the walk entered.
    pub fn was_entered(&self, folder: &str) -> bool {
        self.folders.contains_key(folder)
    }

    /// The folders that the walk entered, in no order.
    pub fn folders(&self) -> impl Iterator<Item = &str> {
        self.folders.keys().map(String::as_str)
    }

    /// Each folder that could not be read, with the reason.
    pub fn unreadable_folders(&self) -> impl Iterator<Item = (&str, &str)> {
        self.folders
            .iter()
            .filter_map(|(path, folder)| Some((path.as_str(), folder.error.as_deref()?)))
    }

    /// Holds git's words once the staging area was needed and could not be read.
    pub(super) fn staging_failure(&self) -> Option<&OnceLock<String>> {
        self.folders.get(paths::ROOT)?.rules.staging_failure()
    }

    /// Everything that git does not ignore, with its folder, in no order.
    pub fn nodes(&self) -> impl Iterator<Item = (&str, &Node)> {
        self.folders.iter().flat_map(|(path, folder)| {
            let kept = folder.children.iter().filter(|node| !node.ignored);
            kept.map(|node| (path.as_str(), node))
        })
    }

    /// The sorted paths of the files whose name passes `keep`. Symbolic links are left out.
    pub fn files(&self, keep: impl Fn(&str) -> bool) -> Vec<String> {
        let mut files: Vec<String> = self
            .nodes()
            .filter(|(_, node)| node.is_plain_file() && keep(&node.name))
            .map(|(folder, node)| paths::join(folder, &node.name))
            .collect();
        files.sort_unstable();
        files
    }

    /// The node at a path. `None` if it is absent, or in a folder that the walk did not enter.
    pub fn node(&self, path: &str) -> Option<&Node> {
        let folder = self.folders.get(paths::parent(path))?;
        folder.child(paths::name(path))
    }

    /// The path as the disk spells it, when it differs only in how its accents are composed.
    pub fn spelling(&self, path: String) -> String {
        if path.is_ascii() {
            return path;
        }
        let mut spelled = String::new();
        for name in path.split('/') {
            let as_written = paths::join(&spelled, name);
            spelled = match self.node(&as_written) {
                Some(node) => paths::join(&spelled, &node.name),
                None => as_written,
            };
        }
        spelled
    }

    /// `None` unless the path is known to exist.
    pub fn kind_of(&self, path: &str) -> Option<Kind> {
        if let Some(node) = self.node(path) {
            return Some(node.kind);
        }
        match self.presence(path) {
            Presence::File => Some(Kind::File),
            Presence::Folder => Some(Kind::Folder),
            Presence::Absent | Presence::Unknown => None,
        }
    }

    /// The existing path that differs from this one only in letter case, if there is just one.
    pub fn in_other_case(&self, path: &str) -> Option<String> {
        let mut found = String::new();
        for name in path.split('/') {
            let child = self.folders.get(&found)?.child_in_any_case(name)?;
            found = paths::join(&found, &child.name);
        }
        if found == path { None } else { Some(found) }
    }

    /// The existing paths whose last components are `tail`, in order.
    pub fn ending_with<'a>(&'a self, tail: &'a str) -> impl Iterator<Item = String> + 'a {
        let above = paths::parent(tail);
        let name = paths::name(tail);
        self.folders_holding(name)
            .filter(move |folder| paths::ends_with_names(folder, above))
            .map(move |folder| paths::join(folder, name))
    }

    /// The folders that have a child with this name, in order.
    fn folders_holding(&self, name: &str) -> impl Iterator<Item = &str> {
        let index = self.name_index.get_or_init(|| NameIndex::of(&self.folders));
        let hash = xxh3_64(name.as_bytes());
        let first = index.children.partition_point(|(other, _)| *other < hash);
        let namesakes = index.children[first..].iter();
        namesakes
            .take_while(move |(other, _)| *other == hash)
            .map(|(_, folder)| index.folders[*folder].as_str())
    }
}

/// Finds the folders that hold a name.
struct NameIndex {
    /// Sorted.
    folders: Vec<String>,
    /// The hash of each name that git does not ignore, with the position of its folder. Sorted.
    children: Vec<(u64, usize)>,
}

impl NameIndex {
    fn of(by_path: &FastMap<String, Folder>) -> Self {
        let mut folders: Vec<String> = by_path.keys().cloned().collect();
        folders.sort_unstable();
        let mut children = vec![];
        for (position, path) in folders.iter().enumerate() {
            for node in by_path[path].children.iter().filter(|node| !node.ignored) {
                children.push((xxh3_64(node.name.as_bytes()), position));
            }
        }
        children.sort_unstable();
        Self { folders, children }
    }
}
