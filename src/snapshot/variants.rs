//! Snapshots that differ from the disk: at an earlier commit, or after a planned change.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::{Arc, Mutex};

use super::{File, Snapshot, TextSource, Tree, links};
use crate::base::paths;
use crate::base::text::{Text, Unreadable};
use crate::git::Difference;

impl Snapshot {
    /// A copy in which these documents have the given texts. They need not exist on disk.
    pub fn with_texts(&self, texts: impl IntoIterator<Item = (String, Text)>) -> Self {
        let texts: BTreeMap<String, Text> = texts.into_iter().collect();
        let new_paths: HashSet<String> = texts
            .keys()
            .filter(|path| self.tree.node(path).is_none())
            .cloned()
            .collect();

        let mut variant = self.variant(self.tree.clone(), self.text_source.clone());
        if new_paths.is_empty() {
            // A parsed file remembers how its names resolved, so it is shared only while the tree is the same.
            variant.files = self.files.clone();
            variant.replaced = self.replaced.clone();
            variant.links = self.links.for_same_tree();
        } else {
            variant.tree = Arc::new(self.tree.with_files(&new_paths, &HashSet::new()));
        }

        for (path, text) in texts {
            let file = File::parse(&path, text);
            variant.replaced.insert(path, Arc::new(file));
        }
        variant
    }

    /// A copy with a rearranged tree. `origin` maps a path in `tree` to its current path on disk.
    pub fn with_tree(&self, tree: Tree, origin: impl Fn(&str) -> String) -> Self {
        let mut origins = BTreeMap::new();
        for (folder, node) in tree.nodes() {
            let path = paths::join(folder, &node.name);
            let on_disk = origin(&path);
            if on_disk != path {
                origins.insert(path, on_disk);
            }
        }

        let disk = self.disk.clone();
        let read = move |path: &str| {
            let on_disk = origins.get(path).map_or(path, String::as_str);
            disk.text(on_disk)
        };
        self.variant(Arc::new(tree), Some(Arc::new(read)))
    }

    /// The snapshot as it was at `commit`. `differences` are the changes made since then.
    pub fn at_commit(&self, commit: &str, differences: &[Difference]) -> Self {
        let changed = self.own_paths(
            differences
                .iter()
                .filter_map(|difference| difference.old_path.as_deref()),
        );
        let mut added = self.own_paths(
            differences
                .iter()
                .filter_map(|difference| difference.new_path.as_deref()),
        );
        added.retain(|path| !changed.contains(path));
        let old_tree = self.tree.with_files(&changed, &added);

        let work_tree = self.tree.clone();
        let disk = self.disk.clone();
        let commit = commit.to_owned();
        let read = move |path: &str| match &work_tree.repo {
            Some(repo) if changed.contains(path) => {
                let blob = repo.blob(&commit, &work_tree.repo_path(path));
                Text::decode(&blob.ok_or(Unreadable::Absent)?)
            }
            _ => disk.text(path),
        };
        self.variant(Arc::new(old_tree), Some(Arc::new(read)))
    }

    /// Whether its files, apart from documents, are those on the disk.
    pub fn is_on_disk(&self) -> bool {
        self.text_source.is_none()
    }

    /// Converts repository paths to snapshot paths, and drops any outside the snapshot.
    fn own_paths<'a>(&self, repo_paths: impl Iterator<Item = &'a str>) -> HashSet<String> {
        repo_paths
            .map(|path| self.path_from_repo(path))
            .filter(|path| !paths::leaves_root(path))
            .collect()
    }

    /// A snapshot of another tree, which shares only the disk and the history with this one.
    fn variant(&self, tree: Arc<Tree>, text_source: Option<Arc<TextSource>>) -> Self {
        Self {
            tree,
            layer: self.layer,
            cache_dir: self.cache_dir.clone(),
            files: Arc::default(),
            replaced: HashMap::new(),
            history: self.history.clone(),
            disk: self.disk.clone(),
            text_source,
            ids: Mutex::default(),
            links: links::Cache::default(),
        }
    }
}
