//! The names on disk below a root, compared case-sensitively on every platform.

mod reshape;

use std::borrow::Cow;
use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use unicode_normalization::UnicodeNormalization;

use super::walk::{self, IgnoreRules};
use crate::base::error::{At, Result, refuse};
use crate::base::paths;
use crate::git::Repo;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    File,
    Folder,
    /// A submodule or a nested clone: one item, never looked into for drift.
    Repo,
    Dangling,
}

impl Kind {
    pub fn is_folder(self) -> bool {
        matches!(self, Self::Folder | Self::Repo)
    }
}

#[derive(Clone, Debug)]
pub struct Node {
    pub name: String,
    /// Of what a link points to.
    pub kind: Kind,
    pub link: bool,
    pub ignored: bool,
}

impl Node {
    /// Whether an index could be expected to list it.
    pub fn is_visible(&self) -> bool {
        !self.ignored && !self.name.starts_with('.')
    }
}

#[derive(Clone, Debug)]
pub struct Folder {
    /// By name.
    pub children: Vec<Node>,
    pub rules: IgnoreRules,
    pub error: Option<String>,
    by_lower_case: Memo<HashMap<String, Option<usize>>>,
}

/// Something worked out from its owner. A copy of the owner is made in order to be changed, and so starts without it.
#[derive(Debug, Default)]
struct Memo<T>(OnceLock<T>);

impl<T> Clone for Memo<T> {
    fn clone(&self) -> Self {
        Self(OnceLock::new())
    }
}

impl Folder {
    pub fn new(children: Vec<Node>, rules: IgnoreRules, error: Option<String>) -> Self {
        Self {
            children,
            rules,
            error,
            by_lower_case: Memo::default(),
        }
    }

    /// Each child's position, or `None` for a name that several share.
    fn by_lower_case(&self) -> &HashMap<String, Option<usize>> {
        self.by_lower_case.0.get_or_init(|| {
            let mut positions = HashMap::new();
            for (position, node) in self.children.iter().enumerate() {
                positions
                    .entry(node.name.to_lowercase())
                    .and_modify(|shared| *shared = None)
                    .or_insert(Some(position));
            }
            positions
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Presence {
    File,
    Folder,
    Absent,
    /// In a submodule, outside a sparse checkout, or in a folder that cannot be read.
    Unknown,
}

impl Presence {
    pub fn exists(self) -> bool {
        matches!(self, Self::File | Self::Folder)
    }
}

pub struct Tree {
    pub root: PathBuf,
    /// The repository around the root, and the root's path in it.
    pub repo: Option<(Repo, String)>,
    folders: HashMap<String, Folder>,
    /// What git has but the disk need not: submodules, and files outside a sparse checkout.
    elsewhere: OnceLock<BTreeSet<String>>,
    by_name: OnceLock<HashMap<String, Vec<String>>>,
}

impl Tree {
    pub fn walk(root: &Path) -> Result<Self> {
        let root = root.canonicalize().at("open", root)?;
        let repo = Repo::discover(&root);
        let folders: HashMap<_, _> = walk::walk(&root, IgnoreRules::above(&root, repo.as_ref()))?
            .into_iter()
            .collect();
        if let Some(error) = folders.get("").and_then(|top| top.error.as_ref()) {
            refuse!("cannot read {}: {error}", root.display());
        }
        let repo = repo.map(|repo| {
            let prefix = root
                .strip_prefix(&repo.root)
                .unwrap_or(&root)
                .to_string_lossy()
                .into_owned();
            (repo, prefix)
        });
        Ok(Self {
            root,
            repo,
            folders,
            elsewhere: OnceLock::new(),
            by_name: OnceLock::new(),
        })
    }

    pub fn absolute(&self, path: &str) -> PathBuf {
        paths::resolve(&self.root, path)
    }

    /// A folder's items by name. A folder that the walk did not enter is read now.
    pub fn children(&self, folder: &str) -> Cow<'_, [Node]> {
        match self.folders.get(folder) {
            Some(known) => Cow::Borrowed(&known.children),
            None => Cow::Owned(
                walk::read_folder(&self.absolute(folder), IgnoreRules::default()).children,
            ),
        }
    }

    pub fn count(&self, folder: &str) -> usize {
        self.folders
            .get(folder)
            .map_or(0, |known| known.children.len())
    }

    pub fn was_entered(&self, folder: &str) -> bool {
        self.folders.contains_key(folder)
    }

    /// The folders that the walk entered, in no order.
    pub fn folders(&self) -> impl Iterator<Item = &str> {
        self.folders.keys().map(String::as_str)
    }

    pub fn unreadable_folders(&self) -> impl Iterator<Item = (&str, &str)> {
        self.folders
            .iter()
            .filter_map(|(path, folder)| Some((path.as_str(), folder.error.as_deref()?)))
    }

    /// Everything that git does not ignore, with its folder, in no order.
    pub fn nodes(&self) -> impl Iterator<Item = (&str, &Node)> {
        let all = self.folders.iter().flat_map(|(path, folder)| {
            folder
                .children
                .iter()
                .map(move |node| (path.as_str(), node))
        });
        all.filter(|(_, node)| !node.ignored)
    }

    /// The files that pass `keep` by name, without links, in order.
    pub fn files(&self, keep: impl Fn(&str) -> bool) -> Vec<String> {
        let files = self
            .nodes()
            .filter(|(_, node)| node.kind == Kind::File && !node.link && keep(&node.name));
        let mut files: Vec<_> = files
            .map(|(folder, node)| paths::join(folder, &node.name))
            .collect();
        files.sort_unstable();
        files
    }

    pub fn node(&self, path: &str) -> Option<&Node> {
        let (children, name) = (
            &self.folders.get(paths::parent(path))?.children,
            paths::name(path),
        );
        match children.binary_search_by(|node| node.name.as_str().cmp(name)) {
            Ok(at) => Some(&children[at]),
            // macOS stores "é" as two characters where a document has one.
            Err(_) if !name.is_ascii() => {
                children.iter().find(|node| node.name.nfc().eq(name.nfc()))
            }
            Err(_) => None,
        }
    }

    /// The path as the disk spells it, when it differs only in how its accents are composed.
    pub fn spelling(&self, path: String) -> String {
        if path.is_ascii() {
            return path;
        }
        path.split('/').fold(String::new(), |folder, name| {
            let joined = paths::join(&folder, name);
            self.node(&joined)
                .map_or(joined, |node| paths::join(&folder, &node.name))
        })
    }

    pub fn kind_of(&self, path: &str) -> Option<Kind> {
        self.node(path)
            .map(|node| node.kind)
            .or_else(|| match self.presence(path) {
                Presence::File => Some(Kind::File),
                Presence::Folder => Some(Kind::Folder),
                _ => None,
            })
    }

    pub fn presence(&self, path: &str) -> Presence {
        let path = &if path.is_ascii() {
            Cow::Borrowed(path)
        } else {
            Cow::Owned(self.spelling(path.to_owned()))
        };
        let on_disk = |otherwise: Presence| match self.absolute(path).metadata() {
            Ok(found) if found.is_dir() => Presence::Folder,
            Ok(_) => Presence::File,
            Err(_) => otherwise,
        };
        if path.is_empty() || paths::leaves_root(path) {
            return on_disk(Presence::Absent);
        }
        match paths::ancestors(path).find_map(|step| Some((step, self.node(step)?))) {
            Some((step, node)) if step == path && node.kind.is_folder() => Presence::Folder,
            Some((step, _)) if step == path => Presence::File,
            Some((_, node)) if node.kind == Kind::Repo => on_disk(Presence::Unknown),
            Some((step, _))
                if self
                    .folders
                    .get(step)
                    .is_some_and(|folder| folder.error.is_some()) =>
            {
                Presence::Unknown
            }
            Some((step, node)) if node.kind == Kind::Folder && !self.was_entered(step) => {
                on_disk(Presence::Absent)
            }
            _ if self.is_elsewhere(path) => Presence::Unknown,
            _ => Presence::Absent,
        }
    }

    fn is_elsewhere(&self, path: &str) -> bool {
        let Some((repo, prefix)) = &self.repo else {
            return false;
        };
        let elsewhere = self.elsewhere.get_or_init(|| {
            let submodules = repo
                .submodules()
                .into_iter()
                .map(|submodule| submodule.path);
            repo.outside_sparse_checkout()
                .into_iter()
                .chain(submodules)
                .collect()
        });
        if elsewhere.is_empty() {
            return false;
        }
        let path = paths::join(prefix, path);
        let holds_one = elsewhere
            .range(format!("{path}/")..)
            .next()
            .is_some_and(|next| paths::within(next, &path).is_some());
        holds_one || paths::ancestors(&path).any(|step| elsewhere.contains(step))
    }

    /// Whether git ignores the path, or would if it were there.
    pub fn is_ignored(&self, path: &str) -> bool {
        let Some((known, folder)) = paths::ancestors(paths::parent(path))
            .find_map(|step| Some((step, self.folders.get(step)?)))
        else {
            return false;
        };
        let ignores = |step: &str| {
            let absolute = self.absolute(step);
            // Nothing says whether an absent path was a file or a folder, and `out/*` ignores all that `out/` holds.
            folder.rules.ignores(&absolute, true)
                || (step == path
                    && paths::extension(path).is_none()
                    && folder.rules.ignores(&absolute.join("any"), false))
        };
        let steps = paths::ancestors(path).take_while(|step| *step != known);
        !paths::leaves_root(path)
            && steps.into_iter().any(|step| {
                self.node(step)
                    .map_or_else(|| ignores(step), |node| node.ignored)
            })
    }

    /// The existing path that differs from this one only in letter case, if there is just one.
    pub fn in_other_case(&self, path: &str) -> Option<String> {
        let found = path.split('/').try_fold(String::new(), |folder, name| {
            let known = self.folders.get(&folder)?;
            let exact = known
                .children
                .binary_search_by(|node| node.name.as_str().cmp(name))
                .ok();
            let only = exact.or_else(|| *known.by_lower_case().get(&name.to_lowercase())?)?;
            Some(paths::join(&folder, &known.children[only].name))
        });
        found.filter(|found| found != path)
    }

    /// The existing paths that end with these whole names, in order.
    pub fn ending_with<'a>(&'a self, tail: &'a str) -> impl Iterator<Item = String> + 'a {
        let by_name = self.by_name.get_or_init(|| {
            let mut by_name: HashMap<String, Vec<String>> = HashMap::new();
            self.nodes().for_each(|(folder, node)| {
                by_name
                    .entry(node.name.clone())
                    .or_default()
                    .push(folder.to_owned())
            });
            by_name
                .values_mut()
                .for_each(|folders| folders.sort_unstable());
            by_name
        });
        let (above, name) = (paths::parent(tail), paths::name(tail));
        let fits = move |folder: &&String| {
            folder
                .strip_suffix(above)
                .is_some_and(|rest| above.is_empty() || rest.is_empty() || rest.ends_with('/'))
        };
        by_name
            .get(name)
            .into_iter()
            .flatten()
            .filter(fits)
            .map(move |folder| paths::join(folder, name))
    }
}
