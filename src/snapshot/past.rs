//! The project as it was at an earlier commit.

use std::hash::Hash;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::Snapshot;
use crate::base::error::Result;
use crate::base::paths;
use crate::base::text::Text;
use crate::git::{Commit, History};

/// One commit, seen from one document. Every read fails if git lacks what it needs.
#[derive(Clone)]
pub struct Past<'a> {
    pub snapshot: &'a Snapshot,
    pub history: &'a History,
    /// The commit's position in the history.
    pub position: u32,
    /// The path that the document had then.
    pub document: String,
}

impl<'a> Past<'a> {
    pub fn commit(&self) -> &'a Commit {
        self.history.commit_at(self.position)
    }

    /// The folder that the document was in.
    pub fn folder(&self) -> &str {
        paths::parent(&self.document)
    }

    /// The path of the snapshot's root in its repository.
    pub fn root_in_repo(&self) -> String {
        self.snapshot.repo_path(paths::ROOT)
    }

    pub fn exists(&self, path: &str) -> Result<bool> {
        let path = self.snapshot.repo_path(path);
        if paths::leaves_root(&path) || !self.history.has_seen(&path) {
            return Ok(false);
        }
        let id = &self.commit().id;
        self.history.remember(("exists", id, &path), || {
            Ok(path.is_empty() || self.history.objects.entry(id, &path)?.is_some())
        })
    }

    /// `None` if there was no such file, or if it was not text. Nothing of it may be quoted.
    pub fn text(&self, path: &str) -> Result<Option<Text>> {
        let path = self.snapshot.repo_path(path);
        let Some(bytes) = self.history.objects.file(&self.commit().id, &path)? else {
            return Ok(None);
        };
        Ok(Text::decode(&bytes)
            .inspect_err(|why| log::info!("an old version of {path} is not used: {why}"))
            .ok())
    }

    /// Answers a question about this commit once, and keeps the answer for later runs. With the
    /// commit, `question` must hold all that the answer depends on.
    pub fn remember<T: Serialize + DeserializeOwned>(
        &self,
        question: impl Hash,
        work_out: impl FnOnce() -> Result<T>,
    ) -> Result<T> {
        let question = (&self.commit().id, self.root_in_repo(), question);
        self.history.remember(question, work_out)
    }

    /// Each later commit that changed one of these files, oldest first.
    pub fn later_changes(&self, files: &[String]) -> Vec<Self> {
        let mut positions = vec![];
        for path in files {
            let touches = self.history.touches(&self.snapshot.repo_path(path));
            positions.extend(touches.iter().map(|touch| touch.commit));
        }
        positions.retain(|position| *position > self.position);
        positions.sort_unstable();
        positions.dedup();
        positions.into_iter().map(|at| self.at(at)).collect()
    }

    pub fn at(&self, position: u32) -> Self {
        Self {
            position,
            ..self.clone()
        }
    }
}

/// The place in `sorted` where `test` turns true and stays true. It is the length if it never does.
pub fn first_where<T>(sorted: &[T], mut test: impl FnMut(&T) -> Result<bool>) -> Result<usize> {
    let mut range = 0..sorted.len();
    while !range.is_empty() {
        let middle = range.start.midpoint(range.end);
        if test(&sorted[middle])? {
            range.end = middle;
        } else {
            range.start = middle + 1;
        }
    }
    Ok(range.start)
}
