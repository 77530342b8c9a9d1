//! A [`Snapshot`] of a project or a task: its tree, its parsed documents and its history.
//!
//! The tree is read at once. Everything else is read when first asked for and then kept, so every
//! reader of one snapshot sees the same thing.

mod authorship;
mod backlinks;
mod before_history;
pub mod claims;
mod disk;
mod file;
pub mod genre;
mod glob;
mod history;
pub mod index_free;
pub mod indexes;
pub mod inventory;
pub mod key_set;
mod layer;
pub mod links;
mod listing;
pub mod mention;
pub mod numbering;
mod past;
mod record_kind;
mod records;
pub mod registry;
pub mod summary;
mod tree;
mod variants;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock};

use xxhash_rust::xxh3::xxh3_64;

pub use authorship::Authorship;
pub use backlinks::{Backlink, backlinks, unread_documents};
use disk::Disk;
pub use file::File;
pub use glob::{MAX_EXPANSIONS, expand_braces};
pub use inventory::{Inventory, Listed, Target};
pub use layer::Layer;
pub use links::documents_about;
pub use listing::{Item, Listing, State};
pub use mention::{Resolution, path_in};
pub use past::{Past, first_where};
pub use record_kind::RecordKind;
pub use records::{ListedRecord, StatusPlace};
pub use summary::{describe_text, first_sentence};
pub use tree::{Kind, Node, Presence, Stamped, Tree};

use crate::base::error::Result;
use crate::base::hash::digest;
use crate::base::inputs::{Derived, Recorded};
use crate::base::paths;
use crate::base::text::{Text, Unreadable};
use crate::classify::folders;
use crate::git::{History, Repo};
use crate::guard::Guard;
use crate::index::{Id, dialect};

/// A document, or why it cannot be read.
type Loaded = Result<Arc<File>, Unreadable>;

/// The IDs of one folder's items, by their names.
type Ids = Arc<HashMap<String, Id>>;

/// Reads a file's text by its path, for a snapshot of something other than the disk.
type TextSource = dyn Fn(&str) -> Result<Text, Unreadable> + Send + Sync;

pub struct Snapshot {
    pub tree: Arc<Tree>,
    pub layer: Layer,
    pub cache_dir: PathBuf,
    /// The documents asked for so far. Each has its own slot, so parsing never holds the lock.
    files: Arc<Mutex<HashMap<String, Arc<Derived<Loaded>>>>>,
    /// Documents whose text on disk is overridden by [`Snapshot::with_texts`].
    replaced: HashMap<String, Arc<File>>,
    history: Arc<OnceLock<Result<History>>>,
    disk: Arc<Disk>,
    /// `None` reads from the disk.
    text_source: Option<Arc<TextSource>>,
    /// The cache of [`numbering::ids_in`], by folder.
    ids: Mutex<HashMap<String, Recorded<Ids>>>,
    links: links::Cache,
}

impl Snapshot {
    /// Fails if `guard` does not allow the root itself.
    pub fn take(root: &Path, layer: Layer, cache_dir: &Path, guard: Guard) -> Result<Self> {
        if let Err(why) = guard.check_folder(root)
            && why.is_refusal()
        {
            return Err(why.at(root));
        }
        let tree = Arc::new(Tree::walk(root)?);
        Ok(Self {
            disk: Arc::new(Disk::new(tree.clone(), guard)),
            tree,
            layer,
            cache_dir: cache_dir.to_owned(),
            files: Arc::default(),
            replaced: HashMap::new(),
            history: Arc::default(),
            text_source: None,
            ids: Mutex::default(),
            links: links::Cache::default(),
        })
    }

    pub fn absolute(&self, path: &str) -> PathBuf {
        self.tree.absolute(path)
    }

    /// Where this root keeps the cache of this name.
    pub fn cache_file(&self, name: &str) -> PathBuf {
        let root_hash = xxh3_64(self.tree.root.as_os_str().as_encoded_bytes());
        self.cache_dir.join(format!("{name}-{root_hash:016x}"))
    }

    /// A hash of what any reader may use without noting it as an input, apart from the history.
    pub fn premises(&self) -> u64 {
        let hosting = self.repo().map(|repo| {
            let remotes = (repo.head().remote, repo.remote_urls());
            (remotes, repo.main_branch_names())
        });
        digest((self.tree.shape(), self.layer, self.guard(), hosting))
    }

    /// A markdown file, parsed once and then kept.
    pub fn file(&self, path: &str) -> Loaded {
        if let Some(file) = self.replaced.get(path) {
            return Ok(file.clone());
        }
        self.slot_for(path).get_or_init(|| self.parse(path)).clone()
    }

    fn slot_for(&self, path: &str) -> Arc<Derived<Loaded>> {
        let Ok(mut files) = self.files.lock() else {
            return Arc::default();
        };
        files.entry(path.to_owned()).or_default().clone()
    }

    /// Like [`Snapshot::file`], but fails with an error that names the file.
    pub fn require_file(&self, path: &str) -> Result<Arc<File>> {
        self.file(path).map_err(|why| why.at(&self.absolute(path)))
    }

    /// Like [`Snapshot::file`], but caches only indexes, to save memory in a pass over all files.
    pub fn file_uncached(&self, path: &str) -> Loaded {
        if self.is_cached(path) || dialect::is_index_name(path) {
            self.file(path)
        } else {
            self.parse(path)
        }
    }

    fn is_cached(&self, path: &str) -> bool {
        self.replaced.contains_key(path)
            || self
                .files
                .lock()
                .is_ok_and(|files| files.contains_key(path))
    }

    fn parse(&self, path: &str) -> Loaded {
        let text = self.text(path)?;
        Ok(Arc::new(File::parse(path, text)))
    }

    /// The text of any file that the guard allows, read afresh and not kept.
    pub fn text(&self, path: &str) -> Result<Text, Unreadable> {
        match &self.text_source {
            Some(read) => read(path),
            None => self.disk.text(path),
        }
    }

    /// The text of a plain file. A symbolic link is skipped, since it could lead to a secret.
    pub fn text_unless_link(&self, path: &str) -> Option<String> {
        if !self.tree.node(path)?.is_plain_file() {
            return None;
        }
        self.text(path).ok().map(|text| text.content)
    }

    /// A folder's README, however its name is spelled. One in markdown is preferred.
    pub fn readme(&self, folder: &str) -> Option<String> {
        let children = self.tree.children(folder);
        let readme = children
            .iter()
            .filter(|node| !node.kind.is_folder())
            .filter(|node| paths::stem(&node.name).eq_ignore_ascii_case("readme"))
            .min_by_key(|node| !paths::is_markdown(&node.name))?;
        Some(paths::join(folder, &readme.name))
    }

    /// The folders in which a change would make this snapshot out of date.
    pub fn folders_to_watch(&self) -> impl Iterator<Item = PathBuf> {
        let git_dir = self.repo().map(Repo::git_dir);
        self.tree
            .folders()
            .filter(|folder| !folders::is_vendored_or_fixture(folder))
            .map(|folder| self.absolute(folder))
            .chain(git_dir)
    }
}
