//! Reads a tree of folders from disk.

use std::ffi::{OsStr, OsString};
use std::fs::{self, DirEntry};
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::folder::{Folder, Kind, Node};
use super::ignore_rules::IgnoreRules;
use super::unlistable::is_listable;
use crate::base::error::{Result, cause, refuse};
use crate::base::paths;
use crate::git::Repo;

const MAX_ENTRIES: usize = 500_000;
const MAX_DEPTH: usize = 100;
/// Below this many subfolders, starting threads costs more than it saves.
const MIN_PARALLEL_FOLDERS: usize = 6;

/// Every folder of a tree by its path. Ignored folders, links and other repositories are not entered.
pub fn walk(root: &Path, rules: IgnoreRules) -> Result<Vec<(String, Folder)>> {
    let entries_seen = AtomicUsize::new(0);
    let folders = descend(root, paths::ROOT.to_owned(), rules, &entries_seen);
    if entries_seen.into_inner() > MAX_ENTRIES {
        refuse!(
            "{} holds over {MAX_ENTRIES} files that git does not ignore; work in a folder inside it",
            root.display()
        );
    }
    Ok(folders)
}

/// The folder at `path` and all those below it.
fn descend(
    absolute: &Path,
    path: String,
    rules: IgnoreRules,
    entries_seen: &AtomicUsize,
) -> Vec<(String, Folder)> {
    let mut folder = read_folder(absolute, rules);
    let seen_before = entries_seen.fetch_add(folder.children.len(), Ordering::Relaxed);
    if path.matches('/').count() >= MAX_DEPTH {
        folder.error = Some(format!("it is nested over {MAX_DEPTH} folders deep"));
    }
    if seen_before > MAX_ENTRIES || folder.error.is_some() {
        return vec![(path, folder)];
    }

    let subfolders: Vec<&Node> = folder
        .children
        .iter()
        .filter(|node| should_enter(node))
        .collect();
    let enter = |node: &Node| {
        let subfolder = paths::join(&path, &node.name);
        let on_disk = absolute.join(&node.name);
        let rules = folder.rules.entering(&on_disk);
        descend(&on_disk, subfolder, rules, entries_seen)
    };
    let mut folders: Vec<_> = if subfolders.len() < MIN_PARALLEL_FOLDERS {
        subfolders.into_iter().flat_map(enter).collect()
    } else {
        subfolders.into_par_iter().flat_map_iter(enter).collect()
    };
    folders.push((path, folder));
    folders
}

fn should_enter(node: &Node) -> bool {
    node.kind == Kind::Folder && !node.link && !node.ignored
}

/// One folder, given the rules that apply above it. An entry that cannot be read is left out.
pub fn read_folder(absolute: &Path, mut rules: IgnoreRules) -> Folder {
    let entries: Vec<DirEntry> = match fs::read_dir(absolute).and_then(Iterator::collect) {
        Ok(entries) => entries,
        Err(error) => return Folder::new(vec![], rules, Some(cause(&error))),
    };
    let names: Vec<OsString> = entries.iter().map(DirEntry::file_name).collect();
    if names.iter().any(|name| name == ".gitignore") {
        rules = rules.with_gitignore(absolute);
    }

    let mut children: Vec<Node> = entries
        .iter()
        .zip(&names)
        .filter_map(|(entry, name)| read_node(entry, name, &rules))
        .collect();
    children.sort_unstable_by(|a, b| a.name.cmp(&b.name));
    Folder::new(children, rules, None)
}

fn read_node(entry: &DirEntry, name: &OsStr, rules: &IgnoreRules) -> Option<Node> {
    let path = entry.path();
    let file_type = entry
        .file_type()
        .inspect_err(|error| log::warn!("{}: skipped: {}", path.display(), cause(error)))
        .ok()?;

    let is_reserved = name == ".git" || name == ".ctxlayer";
    Some(Node {
        name: name.to_string_lossy().into_owned(),
        kind: kind_at(&path, file_type),
        link: file_type.is_symlink(),
        special: !(file_type.is_file() || file_type.is_dir() || file_type.is_symlink()),
        ignored: is_reserved
            || !is_listable(name)
            || rules.ignores_found(&path, file_type.is_dir()),
    })
}

/// For a link, the kind of what it points to.
fn kind_at(path: &Path, mut file_type: fs::FileType) -> Kind {
    if file_type.is_symlink() {
        let Ok(target) = path.metadata() else {
            return Kind::Dangling;
        };
        file_type = target.file_type();
    }
    if !file_type.is_dir() {
        Kind::File
    } else if Repo::at(path).is_some() {
        Kind::Repo
    } else {
        Kind::Folder
    }
}
