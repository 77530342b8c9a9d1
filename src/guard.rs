//! The one door for reading a user's file.
//!
//! Anyone who can commit to a repository can put a link in it, so a file's name says nothing of what is read. The
//! [`Guard`] looks at where a path really leads.

use std::fs;
use std::path::{Component, Path, PathBuf};

use crate::base::disk_paths::DiskPath;
use crate::base::error::Result;
use crate::base::paths;
use crate::base::platform::{FileId, has_hard_links};
use crate::base::text::{Text, Unreadable};
use crate::classify::secrets;

/// Linux follows no more links than this in one path.
const MAX_LINKS: usize = 40;

/// The folders that may be read. Making one costs nothing: they are resolved when a file is read.
#[derive(Clone, Debug, Default, Hash)]
pub struct Guard {
    folders: Vec<PathBuf>,
    /// The folder that holds the domains.
    store: Option<PathBuf>,
}

impl Guard {
    pub fn new(project: &Path, store: &Path) -> Self {
        Self {
            store: Some(store.to_owned()),
            ..Self::around(project)
        }
    }

    /// A guard of one folder alone.
    pub fn around(folder: &Path) -> Self {
        Self::default().including(folder)
    }

    /// A copy that allows one more folder.
    pub fn including(&self, folder: &Path) -> Self {
        let mut wider = self.clone();
        if !self.folders.iter().any(|known| known == folder) {
            wider.folders.push(folder.to_owned());
        }
        wider
    }

    /// Refuses a path that leads out of the folders or into `.git`, and a link to a secret.
    pub fn check(&self, path: &Path) -> Result<(), Unreadable> {
        let inside = self.path_inside(path)?;
        check_link(path, &inside)
    }

    /// Refuses a folder that leads out of the allowed ones, or into `.git`.
    pub fn check_folder(&self, folder: &Path) -> Result<(), Unreadable> {
        self.path_inside(folder).map(drop)
    }

    /// The text of a file, to be checked or edited.
    pub fn text(&self, path: &Path) -> Result<Text, Unreadable> {
        self.check(path)?;
        Text::read(path)
    }

    /// Like [`Guard::text`], for a file that need not exist.
    pub fn optional_text(&self, path: &Path) -> Result<Option<Text>> {
        optional(self.text(path), path)
    }

    /// Like [`Guard::optional_text`], for a file that need not be text.
    pub fn optional_bytes(&self, path: &Path) -> Result<Option<Vec<u8>>> {
        optional(self.check(path).and_then(|()| Text::read_bytes(path)), path)
    }

    /// The text of a file that will be copied into another or sent to an agent, which no secret may be.
    pub fn quotable_text(&self, path: &Path) -> Result<Text, Unreadable> {
        let inside = self.path_inside(path)?;
        check_link(path, &inside)?;
        let text = Text::read(path)?;
        if has_secret_name(path) {
            return Err(Unreadable::Secret);
        }
        check_quotable(&inside, &text)?;
        self.check_hard_links(path)?;
        Ok(text)
    }

    /// Refuses a hard link to a secret. Nothing lists a file's other names, so they are sought only
    /// beside it and at the top of the folders.
    pub fn check_hard_links(&self, path: &Path) -> Result<(), Unreadable> {
        // A file that is only planned, or only in the history, has no other name.
        if !has_hard_links(path).unwrap_or(false) {
            return Ok(());
        }
        let file = FileId::of(path).map_err(Unreadable::from_io)?;
        let real = path.canonical().map_err(Unreadable::from_io)?;
        let tops = self.folders.iter().map(PathBuf::as_path);
        for folder in real.parent().into_iter().chain(tops) {
            if has_secret_name_in(folder, file) {
                return Err(Unreadable::LinkToSecret);
            }
        }
        Ok(())
    }

    /// Like [`Guard::check`], for a file that a person asks to see. It may be a secret, or lie elsewhere, provided
    /// that the path which they gave says so.
    pub fn check_named(&self, path: &Path) -> Result<(), Unreadable> {
        if has_secret_name(path) {
            return Ok(());
        }
        if self.seems_inside(path) {
            return self.check(path);
        }
        let real = path.canonical().map_err(Unreadable::from_io)?;
        check_link(
            path,
            &real.file_name().unwrap_or_default().to_string_lossy(),
        )
    }

    /// The text of a file that passes [`Guard::check_named`].
    pub fn named_text(&self, path: &Path) -> Result<Text, Unreadable> {
        self.check_named(path)?;
        Text::read(path)
    }

    /// Where a path really leads, from the folder that holds it.
    fn path_inside(&self, path: &Path) -> Result<String, Unreadable> {
        let real = path.canonical().map_err(Unreadable::from_io)?;
        let mut why = Unreadable::Outside;
        for folder in self.real_folders() {
            let Ok(inside) = real.strip_prefix(folder) else {
                continue;
            };
            if !inside.iter().any(|name| name.eq_ignore_ascii_case(".git")) {
                return Ok(inside.with_slashes().into_owned());
            }
            why = Unreadable::InGit;
        }
        Err(why)
    }

    /// Whether a path would be in one of the folders if no link led it away.
    fn seems_inside(&self, path: &Path) -> bool {
        let mut plain = PathBuf::new();
        for part in path.components() {
            if part == Component::ParentDir {
                plain.pop();
            } else {
                plain.push(part);
            }
        }
        let as_given = self.folders.iter().chain(&self.store).cloned();
        let mut folders = as_given.chain(self.real_folders());
        folders.any(|folder| plain.starts_with(folder))
    }

    /// Lazy, since the first folder nearly always holds the file. One that does not exist holds nothing.
    fn real_folders(&self) -> impl Iterator<Item = PathBuf> {
        let domains = self.store.iter().flat_map(|store| linked_domains(store));
        let given = self.folders.iter().chain(&self.store).cloned();
        given
            .chain(domains)
            .filter_map(|folder| folder.canonical().ok())
    }
}

/// Refuses a file that is a secret by its name or its content.
pub fn check_quotable(path: &str, text: &Text) -> Result<(), Unreadable> {
    if secrets::is_secret(path) || secrets::holds_secret(text.content.as_bytes()) {
        return Err(Unreadable::Secret);
    }
    Ok(())
}

/// Words taken from a file that is read for other ends, such as a comment in code. Empty if they hold a secret.
pub fn unless_secret(words: &str) -> &str {
    if secrets::holds_secret(words.as_bytes()) {
        log::info!("a passage is not quoted: it may hold a secret");
        return "";
    }
    words
}

/// The domains that are links to folders elsewhere. Only the user makes those, since no repository holds them.
fn linked_domains(store: &Path) -> Vec<PathBuf> {
    // A store that cannot be read has no domain to allow.
    let Ok(entries) = fs::read_dir(store) else {
        return vec![];
    };
    entries
        .flatten()
        .map(|entry| entry.path())
        .filter(|path| path.is_symlink() && path.is_dir())
        .collect()
}

/// Refuses a link that gives a secret another name. `target` is where it ends.
fn check_link(path: &Path, target: &str) -> Result<(), Unreadable> {
    if !path.is_symlink() || path.is_dir() {
        return Ok(());
    }
    // `.env` is often itself a link, to a file with a harmless name.
    if secrets::is_secret(target) || links_from(path).iter().any(|next| has_secret_name(next)) {
        return Err(Unreadable::LinkToSecret);
    }
    // A document is no more of a secret through a link than under its own name.
    if paths::is_markdown(target) {
        return Ok(());
    }
    match Text::read(path) {
        Ok(text) if check_quotable(target, &text).is_err() => Err(Unreadable::LinkToSecret),
        // A file that is not text fails when it is read.
        _ => Ok(()),
    }
}

/// Each path that a link leads through, after itself.
fn links_from(link: &Path) -> Vec<PathBuf> {
    let mut chain = vec![];
    let mut current = link.to_owned();
    while chain.len() < MAX_LINKS
        && let Ok(target) = fs::read_link(&current)
    {
        current.pop();
        current.push(target);
        chain.push(current.clone());
    }
    chain
}

/// Whether a file is in this folder under the name of a secret.
fn has_secret_name_in(folder: &Path, file: FileId) -> bool {
    let Ok(entries) = fs::read_dir(folder) else {
        log::warn!("cannot look for hard links in {}", folder.display());
        return false;
    };
    entries
        .flatten()
        .map(|entry| entry.path())
        .filter(|path| has_secret_name(path))
        .any(|path| FileId::of(&path).is_ok_and(|other| other == file))
}

fn has_secret_name(path: &Path) -> bool {
    path.file_name()
        .is_some_and(|name| secrets::is_secret(&name.to_string_lossy()))
}

/// Makes an absent file `None`, and any other failure an error that names it.
pub fn optional<T>(read: Result<T, Unreadable>, path: &Path) -> Result<Option<T>> {
    match read {
        Ok(content) => Ok(Some(content)),
        Err(Unreadable::Absent) => Ok(None),
        Err(why) => Err(why.at(path)),
    }
}
