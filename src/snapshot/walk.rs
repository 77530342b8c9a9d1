//! Reading a folder tree from disk, with git's ignore rules.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use ignore::Match;
use ignore::gitignore::{Gitignore, GitignoreBuilder};
use rayon::prelude::*;

use super::tree::{Folder, Kind, Node};
use crate::base::error::{Result, cause, refuse};
use crate::base::paths;
use crate::git::Repo;

pub const MAX_ENTRIES: usize = 500_000;
const MAX_DEPTH: usize = 100;
/// Below this many subfolders, starting threads costs more than it saves.
const WORTH_THREADS: usize = 6;

/// The ignore files that apply in a folder, the nearest first.
#[derive(Clone, Debug, Default)]
pub struct IgnoreRules(Option<Arc<(Gitignore, IgnoreRules)>>);

impl IgnoreRules {
    /// What applies in `root` before its own `.gitignore`.
    pub fn above(root: &Path, repo: Option<&Repo>) -> Self {
        let Some(repo) = repo else {
            return Self::default();
        };
        let global = Self(Some(Arc::new((
            GitignoreBuilder::new(&repo.root).build_global().0,
            Self::default(),
        ))));
        let between: Vec<&Path> = root
            .ancestors()
            .skip(1)
            .take_while(|folder| folder.starts_with(&repo.root))
            .collect();
        let excluded = global.with_file(&repo.root, &repo.common_dir().join("info/exclude"));
        between.into_iter().rev().fold(excluded, |rules, folder| {
            rules.with_file(folder, &folder.join(".gitignore"))
        })
    }

    fn with_file(self, folder: &Path, file: &Path) -> Self {
        let Ok(text) = crate::base::text::Text::read(file) else {
            return self;
        };
        let mut builder = GitignoreBuilder::new(folder);
        // As in git, a line that is not a pattern is skipped and the others still apply.
        text.content
            .lines()
            .for_each(|line| drop(builder.add_line(None, line)));
        builder
            .build()
            .map_or(self.clone(), |rules| Self(Some(Arc::new((rules, self)))))
    }

    pub fn ignores(&self, path: &Path, is_dir: bool) -> bool {
        let chain = std::iter::successors(self.0.as_deref(), |(_, outer)| outer.0.as_deref());
        chain
            .map(|(rules, _)| rules.matched(path, is_dir))
            .find(|verdict| !verdict.is_none())
            .is_some_and(|verdict| matches!(verdict, Match::Ignore(_)))
    }
}

/// Every folder of a tree by its path. Ignored folders, links and other repositories are not entered.
pub fn walk(root: &Path, rules: IgnoreRules) -> Result<Vec<(String, Folder)>> {
    let seen = AtomicUsize::new(0);
    let folders = descend(root.to_owned(), String::new(), rules, &seen);
    if seen.into_inner() > MAX_ENTRIES {
        refuse!(
            "{} holds over {MAX_ENTRIES} files that git does not ignore; work in a folder inside it",
            root.display()
        );
    }
    Ok(folders)
}

fn descend(
    absolute: PathBuf,
    path: String,
    rules: IgnoreRules,
    seen: &AtomicUsize,
) -> Vec<(String, Folder)> {
    let mut folder = read_folder(&absolute, rules);
    let crowded = seen.fetch_add(folder.children.len(), Ordering::Relaxed) > MAX_ENTRIES;
    if path.matches('/').count() >= MAX_DEPTH {
        folder.error = Some(format!("it is nested over {MAX_DEPTH} folders deep"));
    }
    let entered = |node: &&Node| {
        node.kind == Kind::Folder
            && !node.link
            && !node.ignored
            && !crowded
            && folder.error.is_none()
    };
    let subfolders: Vec<&Node> = folder.children.iter().filter(entered).collect();
    let enter = |node: &&Node| {
        descend(
            absolute.join(&node.name),
            paths::join(&path, &node.name),
            folder.rules.clone(),
            seen,
        )
    };
    let mut folders: Vec<_> = match subfolders.len() < WORTH_THREADS {
        true => subfolders.iter().flat_map(enter).collect(),
        false => subfolders.par_iter().flat_map_iter(enter).collect(),
    };
    folders.push((path, folder));
    folders
}

pub fn read_folder(absolute: &Path, mut rules: IgnoreRules) -> Folder {
    let entries: Vec<fs::DirEntry> = match fs::read_dir(absolute) {
        Ok(entries) => entries.flatten().collect(),
        Err(error) => return Folder::new(vec![], rules, Some(cause(&error))),
    };
    if entries
        .iter()
        .any(|entry| entry.file_name() == ".gitignore")
    {
        rules = rules.with_file(absolute, &absolute.join(".gitignore"));
    }
    let mut children: Vec<Node> = entries
        .iter()
        .filter_map(|entry| node(entry, &rules))
        .collect();
    children.sort_unstable_by(|a, b| a.name.cmp(&b.name));
    Folder::new(children, rules, None)
}

fn node(entry: &fs::DirEntry, rules: &IgnoreRules) -> Option<Node> {
    let (name, path, own_type) = (entry.file_name(), entry.path(), entry.file_type().ok()?);
    let target_type = if own_type.is_symlink() {
        path.metadata().ok().map(|file| file.file_type())
    } else {
        Some(own_type)
    };
    let kind = match target_type {
        None => Kind::Dangling,
        Some(found) if !found.is_dir() => Kind::File,
        Some(_) if Repo::at(&path).is_some() => Kind::Repo,
        Some(_) => Kind::Folder,
    };
    // A name that is not Unicode, or that breaks a line, cannot be written into an index.
    let writable = name
        .to_str()
        .is_some_and(|name| !name.contains(char::is_control));
    let ours = name == ".git" || name == ".ctxlayer";
    let ignored = ours || !writable || rules.ignores(&path, own_type.is_dir());
    Some(Node {
        name: name.to_string_lossy().into_owned(),
        kind,
        link: own_type.is_symlink(),
        ignored,
    })
}
