//! The files that a tree leaves out for their names alone.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};

use super::Tree;
use super::ignore_rules::IgnoreRules;
use crate::git::Repo;

/// A name that is not Unicode, or that breaks a line, cannot be written into an index.
pub fn is_listable(name: &OsStr) -> bool {
    name.to_str()
        .is_some_and(|name| !name.contains(char::is_control))
}

impl Tree {
    /// The files that git does not ignore, but that have an unlistable name in their path.
    pub fn unlistable_files(&self) -> Vec<PathBuf> {
        let may_be_unlistable =
            |letter: char| letter.is_control() || letter == char::REPLACEMENT_CHARACTER;
        let mut files = vec![];
        for (path, folder) in &self.folders {
            if !folder
                .children
                .iter()
                .any(|node| node.name.contains(may_be_unlistable))
            {
                continue;
            }
            for child in children_of(&self.absolute(path)) {
                if !child.file_name().is_some_and(is_listable) {
                    collect_files(child, &folder.rules, &mut files);
                }
            }
        }
        files
    }
}

fn collect_files(path: PathBuf, rules: &IgnoreRules, files: &mut Vec<PathBuf>) {
    let is_dir = path.is_dir();
    if path.is_symlink() || rules.ignores(&path, is_dir) {
        return;
    }
    if !is_dir {
        files.push(path);
    } else if Repo::at(&path).is_none() {
        let inside = rules.entering(&path).with_gitignore(&path);
        for child in children_of(&path) {
            collect_files(child, &inside, files);
        }
    }
}

fn children_of(folder: &Path) -> Vec<PathBuf> {
    match fs::read_dir(folder) {
        Ok(entries) => entries.flatten().map(|entry| entry.path()).collect(),
        Err(error) => {
            log::warn!("cannot read {}: {error}", folder.display());
            vec![]
        }
    }
}
