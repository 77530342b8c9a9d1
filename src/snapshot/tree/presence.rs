//! Whether a path is in the tree, absent from it, ignored, or impossible to check.

use std::collections::BTreeSet;

use super::folder::Folder;
use super::{Kind, Tree};
use crate::base::error::{At, Result};
use crate::base::inputs::{self, Observation};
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
    /// Fails if a folder cannot be listed. Elsewhere in the tree, such a folder looks empty.
    pub fn check_folder(&self, folder: &str) -> Result<()> {
        let path = self.absolute(folder);
        path.read_dir().at("read", &path)?;
        Ok(())
    }

    pub fn exists(&self, path: &str) -> bool {
        self.presence(path).exists()
    }

    /// Looks a path up in the tree, or on disk if the walk did not enter its folder.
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

        let nearest =
            paths::ancestors(path).find_map(|ancestor| Some((ancestor, self.node(ancestor)?)));
        if let Some((ancestor, node)) = nearest {
            if ancestor == path {
                return if node.kind.is_folder() {
                    Presence::Folder
                } else {
                    Presence::File
                };
            }
            if node.kind == Kind::Repo {
                return self.on_disk(path).unwrap_or(Presence::Unknown);
            }
            match self.folders.get(ancestor) {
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
        let is_folder = self.is_folder_on_disk(path);
        inputs::note(Observation::Presence {
            path: path.to_owned(),
            is_folder,
        });
        if is_folder? {
            Some(Presence::Folder)
        } else {
            Some(Presence::File)
        }
    }

    /// `None` if nothing is there.
    pub(super) fn is_folder_on_disk(&self, path: &str) -> Option<bool> {
        Some(self.resolve(path).metadata().ok()?.is_dir())
    }

    pub(super) fn only_in_git(&self) -> &BTreeSet<String> {
        self.only_in_git.get_or_init(|| match &self.repo {
            Some(repo) => self.paths_only_in_git(repo),
            None => BTreeSet::new(),
        })
    }

    /// Whether a path is, holds or lies in a submodule or a file outside a sparse checkout.
    fn may_be_only_in_git(&self, path: &str) -> bool {
        let only_in_git = self.only_in_git();
        if only_in_git.is_empty() {
            return false;
        }

        let path = self.repo_path(path);
        let next_in_order = only_in_git.range(format!("{path}/")..).next();
        let holds_one = next_in_order.is_some_and(|next| paths::within(next, &path).is_some());
        holds_one || paths::ancestors(&path).any(|ancestor| only_in_git.contains(ancestor))
    }

    /// Whether git ignores the path, or would if it were there.
    pub fn is_ignored(&self, path: &str) -> bool {
        if paths::leaves_root(path) {
            return false;
        }
        let nearest = paths::ancestors(paths::parent(path))
            .find_map(|ancestor| self.folders.get_key_value(ancestor));
        let Some((entered, folder)) = nearest else {
            return false;
        };
        paths::ancestors(path)
            .take_while(|ancestor| ancestor != entered)
            .any(|ancestor| self.is_ancestor_ignored(folder, ancestor, path))
    }

    /// `ancestor` is `path` or a folder above it, and `folder` is the nearest one that the walk entered.
    fn is_ancestor_ignored(&self, folder: &Folder, ancestor: &str, path: &str) -> bool {
        if let Some(node) = self.node(ancestor) {
            return node.ignored;
        }
        let absolute = self.resolve(ancestor);
        if folder.rules.ignores_folder(&absolute) {
            return true;
        }
        // An absent path without an extension may have been a folder. `out/*` does not match `out`
        // itself, so test a made-up file inside it.
        let may_be_folder = ancestor == path && paths::extension(path).is_none();
        may_be_folder && folder.rules.ignores_file(&absolute.join("any"))
    }

    fn paths_only_in_git(&self, repo: &Repo) -> BTreeSet<String> {
        let submodules = repo
            .submodules()
            .into_iter()
            .map(|submodule| submodule.path);
        let left_out = repo.outside_sparse_checkout().unwrap_or_else(|error| {
            log::warn!("cannot list the sparse checkout: {error}");
            if let Some(failure) = self.staging_failure() {
                failure.get_or_init(|| error.to_string());
            }
            vec![]
        });
        submodules.chain(left_out).collect()
    }
}
