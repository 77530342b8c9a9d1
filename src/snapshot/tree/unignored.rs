//! The paths that some moves would take out of an ignore rule, or bring under one.

use std::collections::HashMap;
use std::path::PathBuf;

use super::Tree;
use super::ignore_rules::IgnoreRules;
use crate::base::paths;

impl Tree {
    /// The sorted paths that no rule would ignore any more if each path moved to `place(path)`, or
    /// were removed where that is `None`.
    pub fn no_longer_ignored(&self, place: &dyn Fn(&str) -> Option<String>) -> Vec<String> {
        let mut after = RulesAfter::new(self, place);
        let mut ignored = vec![];
        for (folder_path, folder) in &self.folders {
            for node in &folder.children {
                let path = paths::join(folder_path, &node.name);
                let Some(new_path) = place(&path) else {
                    continue;
                };
                // To git, a link to a folder is a file.
                let is_dir = node.kind.is_folder() && !node.link;
                // Names such as `.git` count as ignored without any rule.
                if node.ignored && folder.rules.ignores(&self.absolute(&path), is_dir) {
                    ignored.push(Ignored {
                        path,
                        new_path,
                        is_dir,
                    });
                }
            }
        }

        ignored.retain(|item| !after.ignores(&item.new_path, item.is_dir));
        let mut exposed: Vec<String> = ignored.into_iter().map(|item| item.path).collect();
        exposed.sort_unstable();
        exposed
    }

    /// The sorted new paths of the moved files that git does not ignore now, and then would.
    pub fn newly_ignored(&self, place: &dyn Fn(&str) -> Option<String>) -> Vec<String> {
        if self.repo.is_none() {
            return vec![];
        }
        let mut after = RulesAfter::new(self, place);
        let mut hidden = vec![];
        for (folder, node) in self.nodes().filter(|(_, node)| !node.kind.is_folder()) {
            let Some(new_path) = place(&paths::join(folder, &node.name)) else {
                continue;
            };
            // A file that stays, or takes the place of a tracked one, is tracked there too.
            let is_kept = self.node(&new_path).is_some_and(|there| !there.ignored);
            if !is_kept && after.ignores(&new_path, false) {
                hidden.push(new_path);
            }
        }
        hidden.sort_unstable();
        hidden
    }
}

struct Ignored {
    path: String,
    new_path: String,
    is_dir: bool,
}

/// The ignore rules after the moves, which take each `.gitignore` along with its folder.
struct RulesAfter<'a> {
    tree: &'a Tree,
    /// Where each folder's `.gitignore` is now, by the folder's new path.
    ignore_files: HashMap<String, PathBuf>,
    by_folder: HashMap<String, IgnoreRules>,
}

impl<'a> RulesAfter<'a> {
    fn new(tree: &'a Tree, place: &dyn Fn(&str) -> Option<String>) -> Self {
        let mut ignore_files = HashMap::new();
        for (folder_path, folder) in &tree.folders {
            for node in &folder.children {
                let path = paths::join(folder_path, &node.name);
                if let Some(new_path) = place(&path)
                    && paths::name(&new_path) == ".gitignore"
                {
                    ignore_files.insert(paths::parent(&new_path).to_owned(), tree.absolute(&path));
                }
            }
        }
        Self {
            tree,
            ignore_files,
            by_folder: HashMap::new(),
        }
    }

    fn ignores(&mut self, path: &str, is_dir: bool) -> bool {
        if path == paths::ROOT {
            return false;
        }
        let folder = paths::parent(path);
        let absolute = self.tree.absolute(path);
        self.rules_in(folder).matches(&absolute, is_dir) || self.ignores(folder, true)
    }

    fn rules_in(&mut self, folder: &str) -> IgnoreRules {
        if let Some(rules) = self.by_folder.get(folder) {
            return rules.clone();
        }
        let mut rules = match folder {
            paths::ROOT => IgnoreRules::above(&self.tree.root, self.tree.repo.as_ref()),
            _ => self.rules_in(paths::parent(folder)),
        };
        if let Some(file) = self.ignore_files.get(folder) {
            rules = rules.with_file(&self.tree.absolute(folder), file);
        }
        self.by_folder.insert(folder.to_owned(), rules.clone());
        rules
    }
}
