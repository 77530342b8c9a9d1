//! Snapshots of what is not on disk: the past, and the future that a plan would bring.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::{Arc, Mutex};

use super::{File, Reader, Snapshot, Tree};
use crate::base::paths;
use crate::base::text::{Text, Unreadable};
use crate::git::Difference;

impl Snapshot {
    fn variant(&self, tree: Arc<Tree>, reader: Option<Arc<Reader>>) -> Self {
        let (history, cache_dir) = (self.history.clone(), self.cache_dir.clone());
        Self {
            tree,
            reader,
            history,
            cache_dir,
            layer: self.layer,
            files: Arc::default(),
            replaced: HashMap::new(),
            ids: Mutex::default(),
        }
    }

    /// With other text in some documents, which need not exist.
    pub fn with_texts(&self, texts: impl IntoIterator<Item = (String, Text)>) -> Self {
        let texts: BTreeMap<String, Text> = texts.into_iter().collect();
        let new: HashSet<String> = texts
            .keys()
            .filter(|path| self.tree.node(path).is_none())
            .cloned()
            .collect();
        let tree = if new.is_empty() {
            self.tree.clone()
        } else {
            Arc::new(self.tree.with_files(&new, &HashSet::new()))
        };
        // A parsed file remembers how its names resolved, which holds only for the same tree.
        let (files, mut replaced) = if new.is_empty() {
            (self.files.clone(), self.replaced.clone())
        } else {
            Default::default()
        };
        replaced.extend(
            texts
                .into_iter()
                .map(|(path, text)| (path.clone(), Arc::new(File::parse(&path, text)))),
        );
        Self {
            files,
            replaced,
            ..self.variant(tree, self.reader.clone())
        }
    }

    /// With files elsewhere. `origin` gives where a path's content is on disk.
    pub fn with_tree(&self, tree: Tree, origin: impl Fn(&str) -> String) -> Self {
        let paths = tree
            .nodes()
            .map(|(folder, node)| paths::join(folder, &node.name));
        let origins: BTreeMap<String, String> = paths
            .map(|path| (origin(&path), path))
            .filter(|(old, new)| old != new)
            .map(|(old, new)| (new, old))
            .collect();
        let root = self.tree.root.clone();
        self.variant(
            Arc::new(tree),
            Some(Arc::new(move |path| {
                Text::read(&paths::resolve(
                    &root,
                    origins.get(path).map_or(path, String::as_str),
                ))
            })),
        )
    }

    /// As it was at a commit, given how the work tree differs from that.
    pub fn rewound(&self, commit: &str, differences: &[Difference]) -> Self {
        let own = |path: &Option<String>| {
            path.as_deref()
                .map(|path| self.of_repo(path))
                .filter(|path| !paths::leaves_root(path))
        };
        let changed: HashSet<String> = differences
            .iter()
            .filter_map(|difference| own(&difference.then))
            .collect();
        let arrived = differences
            .iter()
            .filter_map(|difference| own(&difference.now))
            .filter(|path| !changed.contains(path));
        let tree = Arc::new(self.tree.with_files(&changed, &arrived.collect()));
        let (now, commit) = (self.tree.clone(), commit.to_owned());
        let read = move |path: &str| match now.repo.as_ref().filter(|_| changed.contains(path)) {
            Some((repo, prefix)) => Text::decode(
                &repo
                    .blob(&commit, &paths::join(prefix, path))
                    .ok_or(Unreadable::Absent)?,
            ),
            None => Text::read(&now.absolute(path)),
        };
        self.variant(tree, Some(Arc::new(read)))
    }
}
