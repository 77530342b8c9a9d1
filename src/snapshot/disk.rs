//! A snapshot's reads of the disk: each passes the guard, and each refusal is kept for the user.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use super::{File, Snapshot, Tree};
use crate::base::file_note::FileNote;
use crate::base::inputs;
use crate::base::text::{Text, Unreadable};
use crate::guard::{self, Guard};

pub(super) struct Disk {
    /// The tree as it was walked. A variant's own tree does not say which paths are links on disk.
    tree: Arc<Tree>,
    guard: Guard,
    /// Why each file was refused, by its path.
    refusals: Mutex<BTreeMap<String, Unreadable>>,
}

impl Disk {
    /// The guard must allow the tree's root.
    pub fn new(tree: Arc<Tree>, guard: Guard) -> Self {
        Self {
            tree,
            guard,
            refusals: Mutex::default(),
        }
    }

    pub fn text(&self, path: &str) -> Result<Text, Unreadable> {
        let absolute = self.tree.observed(path);
        let text = if self.is_known_inside(path) {
            Text::read(&absolute)
                .inspect_err(|why| log::warn!("{} is not used: {why}", absolute.display()))
        } else {
            self.noting(path, self.guard.text(&absolute))
        };
        // Such a failure may pass with no change to the file.
        if matches!(text, Err(Unreadable::Io(_))) {
            inputs::note_unknown();
        }
        text
    }

    /// The walk follows no link and stays out of `.git`, so a plain file that it found needs no system call to prove it.
    fn is_known_inside(&self, path: &str) -> bool {
        self.tree.is_walked_file(path)
    }

    /// Passes an outcome on. The first refusal of each file is logged and kept.
    fn noting<T>(&self, path: &str, outcome: Result<T, Unreadable>) -> Result<T, Unreadable> {
        if let Err(why) = &outcome
            && why.is_refusal()
            && let Ok(mut refusals) = self.refusals.lock()
            && refusals.insert(path.to_owned(), why.clone()).is_none()
        {
            log::warn!("{} is not used: {why}", self.tree.observed(path).display());
        }
        outcome
    }
}

impl Snapshot {
    pub fn guard(&self) -> &Guard {
        &self.disk.guard
    }

    /// Why the guard refuses a path, if it does.
    pub fn refusal_of(&self, path: &str) -> Option<Unreadable> {
        if self.disk.is_known_inside(path) {
            return None;
        }
        let checked = self.guard().check(&self.tree.observed(path));
        let why = self.disk.noting(path, checked).err()?;
        why.is_refusal().then_some(why)
    }

    /// Like [`Snapshot::text`], for a file whose words will be copied or sent. A secret is refused.
    pub fn quotable_text(&self, path: &str) -> Result<Text, Unreadable> {
        let text = self.text(path)?;
        self.check_quotable(path, &text)?;
        Ok(text)
    }

    /// Like [`Snapshot::file`], for a document whose words will be copied or sent. A secret is refused.
    pub fn quotable_file(&self, path: &str) -> Result<Arc<File>, Unreadable> {
        let file = self.file(path)?;
        self.check_quotable(path, &file.doc.text)?;
        Ok(file)
    }

    fn check_quotable(&self, path: &str, text: &Text) -> Result<(), Unreadable> {
        self.disk.noting(path, guard::check_quotable(path, text))?;
        let checked = self.guard().check_hard_links(&self.tree.observed(path));
        self.disk.noting(path, checked)
    }

    /// A note for each file that was asked for so far and refused, and each folder that cannot be read.
    pub fn refusals(&self) -> Vec<FileNote> {
        let mut notes = vec![];
        for (folder, why) in self.tree.unreadable_folders() {
            notes.push(FileNote::new(folder, format!("cannot be read: {why}")));
        }
        if let Ok(refusals) = self.disk.refusals.lock() {
            for (path, why) in refusals.iter() {
                notes.push(FileNote::new(path, format!("is not quoted: {why}")));
            }
        }
        notes.sort();
        notes
    }
}
