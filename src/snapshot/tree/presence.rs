//! Whether a path is in the tree, absent from it, ignored, or out of sight.

use std::collections::BTreeSet;

use super::folder::Folder;
use super::{Kind, Tree};
use crate::base::paths;
use crate::git::Repo;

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

impl Tree {
    pub fn exists(&self, path: &str) -> bool {
        self.presence(path).exists()
    }

    /// Where the walk did not go, the disk is asked.
    pub fn presence(&self, path: &str) -> Presence {
        if path.is_ascii() {
            self.presence_as_spelled(path)
        } else {
            self.presence_as_spelled(&self.spelling(path.to_owned()))
        }
    }

    fn presence_as_spelled(&self, path: &str) -> Presence {
        if path.is_empty() || paths::leaves_root(path) {
            return self.on_disk(path).unwrap_or(Presence::Absent);
        }

        let nearest = paths::ancestors(path).find_map(|step| Some((step, self.node(step)?)));
        if let Some((step, node)) = nearest {
            if step == path {
                return if node.kind.is_folder() {
                    Presence::Folder
                } else {
                    Presence::File
                };
            }
            if node.kind == Kind::Repo {
                return self.on_disk(path).unwrap_or(Presence::Unknown);
            }
            match self.folders.get(step) {
                Some(folder) if folder.error.is_some() => return Presence::Unknown,
                None if node.kind == Kind::Folder => {
                    return self.on_disk(path).unwrap_or(Presence::Absent);
                }
                _ => {}
            }
        }

        if self.may_be_only_in_git(path) {
            Presence::Unknown
        } else {
            Presence::Absent
        }
    }

    fn on_disk(&self, path: &str) -> Option<Presence> {
        let metadata = self.absolute(path).metadata().ok()?;
        if metadata.is_dir() {
            Some(Presence::Folder)
        } else {
            Some(Presence::File)
        }
    }

    /// Whether a path is, holds or lies in something that git has and the disk need not.
    fn may_be_only_in_git(&self, path: &str) -> bool {
        let Some(repo) = &self.repo else {
            return false;
        };
        let only_in_git = self.only_in_git.get_or_init(|| paths_only_in_git(repo));
        if only_in_git.is_empty() {
            return false;
        }

        let path = self.repo_path(path);
        let next_in_order = only_in_git.range(format!("{path}/")..).next();
        let holds_one = next_in_order.is_some_and(|next| paths::within(next, &path).is_some());
        holds_one || paths::ancestors(&path).any(|step| only_in_git.contains(step))
    }

    /// Whether git ignores the path, or would if it were there.
    pub fn is_ignored(&self, path: &str) -> bool {
        if paths::leaves_root(path) {
            return false;
        }
        let nearest =
            paths::ancestors(paths::parent(path)).find_map(|step| self.folders.get_key_value(step));
        let Some((entered, folder)) = nearest else {
            return false;
        };
        paths::ancestors(path)
            .take_while(|step| step != entered)
            .any(|step| self.is_step_ignored(folder, step, path))
    }

    /// `step` is `path` or a folder above it, and `folder` is the nearest one that the walk entered.
    fn is_step_ignored(&self, folder: &Folder, step: &str, path: &str) -> bool {
        if let Some(node) = self.node(step) {
            return node.ignored;
        }
        let absolute = self.absolute(step);
        if folder.rules.ignores(&absolute, true) {
            return true;
        }
        // An absent path without an extension may have been a folder, and `out/*` ignores all that `out/` holds.
        let may_be_folder = step == path && paths::extension(path).is_none();
        may_be_folder && folder.rules.ignores(&absolute.join("any"), false)
    }
}

fn paths_only_in_git(repo: &Repo) -> BTreeSet<String> {
    let submodules = repo
        .submodules()
        .into_iter()
        .map(|submodule| submodule.path);
    submodules.chain(repo.outside_sparse_checkout()).collect()
}
