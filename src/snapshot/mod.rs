//! A [`Snapshot`] of a project or a task: its tree, its parsed documents and its history.
//!
//! The tree is read at once. Everything else is read when first asked for and then kept, so every
//! reader of one snapshot sees the same thing.

mod file;
pub mod genre;
mod glob;
pub mod indexes;
pub mod inventory;
mod layer;
mod listing;
pub mod mention;
pub mod numbering;
mod records;
pub mod references;
pub mod registry;
pub mod summary;
mod tree;
mod variants;
mod walk;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock};

pub use file::File;
pub use glob::{MAX_EXPANSIONS, expand_braces};
pub use inventory::{Inventory, Listed, Target};
pub use layer::Layer;
pub use listing::{Item, Listing, State};
pub use mention::{Meaning, path_in};
pub use records::{ListedRecord, RecordKind};
pub use references::Backlink;
pub use summary::{describe_text, first_sentence};
pub use tree::{Kind, Node, Presence, Tree};

use crate::base::error::{Result, refuse};
use crate::base::paths;
use crate::base::text::{Text, Unreadable};
use crate::classify;
use crate::git::{Commit, Fate, History, Repo};
use crate::index::{Id, dialect};

type Loaded = Result<Arc<File>, Unreadable>;

/// Where a snapshot of another time reads its files.
type Reader = dyn Fn(&str) -> Result<Text, Unreadable> + Send + Sync;

pub struct Snapshot {
    pub tree: Arc<Tree>,
    pub layer: Layer,
    pub cache_dir: PathBuf,
    files: Arc<Mutex<HashMap<String, Arc<OnceLock<Loaded>>>>>,
    /// Documents whose text is not what is on disk.
    replaced: HashMap<String, Arc<File>>,
    history: Arc<OnceLock<Option<History>>>,
    reader: Option<Arc<Reader>>,
    /// By folder, each item's ID by its name.
    ids: Mutex<HashMap<String, Arc<HashMap<String, Id>>>>,
}

impl Snapshot {
    pub fn take(root: &Path, layer: Layer, cache_dir: &Path) -> Result<Self> {
        let tree = Arc::new(Tree::walk(root)?);
        Ok(Self {
            tree,
            layer,
            cache_dir: cache_dir.to_owned(),
            files: Arc::default(),
            replaced: HashMap::new(),
            history: Arc::default(),
            reader: None,
            ids: Mutex::default(),
        })
    }

    pub fn absolute(&self, path: &str) -> PathBuf {
        self.tree.absolute(path)
    }

    pub fn file(&self, path: &str) -> Loaded {
        if let Some(file) = self.replaced.get(path) {
            return Ok(file.clone());
        }
        let slot = self
            .files
            .lock()
            .map(|mut files| files.entry(path.to_owned()).or_default().clone());
        slot.unwrap_or_default()
            .get_or_init(|| self.read(path))
            .clone()
    }

    /// Like [`Snapshot::file`], for a planner that cannot go on without it.
    pub fn require_file(&self, path: &str) -> Result<Arc<File>> {
        self.file(path).map_err(|why| why.at(&self.absolute(path)))
    }

    /// Like [`Snapshot::file`], but keeps only indexes, so that a pass over every document stays small.
    pub fn file_in_passing(&self, path: &str) -> Loaded {
        let known = self.replaced.contains_key(path)
            || self
                .files
                .lock()
                .is_ok_and(|files| files.contains_key(path));
        if known || dialect::is_index_name(path) {
            self.file(path)
        } else {
            self.read(path)
        }
    }

    fn read(&self, path: &str) -> Loaded {
        self.text(path)
            .map(|text| Arc::new(File::parse(path, text)))
    }

    /// Whether a file that a document names is in the project or the store, and so is ours to read.
    pub fn is_within_reach(&self, path: &str) -> bool {
        let levels = match self.layer {
            Layer::Project if path.starts_with(".ctxlayer/") => return true,
            Layer::Project => 0,
            Layer::Domain => 1,
            Layer::Task => 2,
        };
        let top = self
            .tree
            .root
            .ancestors()
            .nth(levels)
            .unwrap_or(&self.tree.root);
        self.absolute(path)
            .canonicalize()
            .is_ok_and(|real| real.starts_with(top))
    }

    /// Any file's text, read now and not kept.
    pub fn text(&self, path: &str) -> Result<Text, Unreadable> {
        self.reader
            .as_ref()
            .map_or_else(|| Text::read(&self.absolute(path)), |read| read(path))
    }

    /// The text of a file that is no link, since a link could lead to a secret.
    pub fn own_text(&self, path: &str) -> Option<String> {
        self.tree
            .node(path)
            .filter(|node| node.kind == Kind::File && !node.link)?;
        self.text(path).ok().map(|text| text.content)
    }

    /// A folder's README, however its name is spelled.
    pub fn readme(&self, folder: &str) -> Option<String> {
        let children = self.tree.children(folder);
        let readmes = children.iter().filter(|node| {
            !node.kind.is_folder() && paths::stem(&node.name).eq_ignore_ascii_case("readme")
        });
        readmes
            .min_by_key(|node| !paths::is_markdown(&node.name))
            .map(|node| paths::join(folder, &node.name))
    }

    pub fn repo(&self) -> Option<&Repo> {
        self.tree.repo.as_ref().map(|(repo, _)| repo)
    }

    /// For something that is made from commits.
    pub fn require_history(&self, what: &str) -> Result<&Repo> {
        let Some(repo) = self.repo() else {
            refuse!(
                "{what} is made from git history, and {} is in no repository",
                self.tree.root.display()
            )
        };
        if repo.head_id().is_none() {
            refuse!("{what} is made from git history, and this project has no commit yet");
        }
        Ok(repo)
    }

    /// A path as the repository knows it.
    pub fn in_repo(&self, path: &str) -> String {
        paths::join(
            self.tree.repo.as_ref().map_or("", |(_, prefix)| prefix),
            path,
        )
    }

    /// The inverse of [`Snapshot::in_repo`].
    pub fn of_repo(&self, path: &str) -> String {
        paths::join("", &paths::relative(&self.in_repo(""), path))
    }

    /// `None` outside a repository, or without git.
    pub fn history(&self) -> Option<&History> {
        self.history
            .get_or_init(|| History::load(self.repo()?, &self.cache_dir))
            .as_ref()
    }

    /// The folders in which a change would make this snapshot old.
    pub fn folders_to_watch(&self) -> impl Iterator<Item = PathBuf> {
        let own = self
            .tree
            .folders()
            .filter(|folder| !classify::is_foreign(folder))
            .map(|folder| self.absolute(folder));
        own.chain(self.repo().map(Repo::git_dir))
    }

    pub fn save_history(&self) {
        self.history
            .get()
            .into_iter()
            .flatten()
            .for_each(History::save);
    }

    /// The commit that brought an existing path.
    pub fn arrival(&self, path: &str) -> Option<&Commit> {
        self.history()?.arrival(&self.in_repo(path))
    }

    /// What became of an absent path.
    pub fn fate(&self, path: &str) -> Fate {
        let Some(history) = self.history() else {
            return Fate::Unknown;
        };
        match history.fate(&self.in_repo(path), &|path| {
            self.tree.presence(&self.of_repo(path)).exists()
        }) {
            Fate::Renamed { to, commit } => Fate::Renamed {
                to: self.of_repo(&to),
                commit,
            },
            Fate::Deleted {
                commit,
                resembles,
                rename_ruled_out,
            } => Fate::Deleted {
                commit,
                resembles: resembles.map(|path| self.of_repo(&path)),
                rename_ruled_out,
            },
            Fate::Unknown => Fate::Unknown,
        }
    }
}
