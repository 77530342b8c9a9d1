//! The files that a manifest is read from: those on disk, or those of a commit.

use crate::base::error::Result;
use crate::base::paths;
use crate::base::text::Text;
use crate::git::History;
use crate::snapshot::Snapshot;

/// A project at one moment.
pub struct Files<'a> {
    snapshot: &'a Snapshot,
    commit: Option<OldCommit<'a>>,
}

struct OldCommit<'a> {
    history: &'a History,
    revision: String,
}

impl<'a> Files<'a> {
    pub fn on_disk(snapshot: &'a Snapshot) -> Self {
        Self {
            snapshot,
            commit: None,
        }
    }

    pub fn at(snapshot: &'a Snapshot, history: &'a History, revision: String) -> Self {
        Self {
            snapshot,
            commit: Some(OldCommit { history, revision }),
        }
    }

    pub fn is_on_disk(&self) -> bool {
        self.commit.is_none()
    }

    /// `None` if there is no such file, or if it is not text that we may read.
    pub fn text(&self, path: &str) -> Result<Option<String>> {
        if paths::leaves_root(path) {
            return Ok(None);
        }
        let text = match &self.commit {
            None => self.snapshot.text(path),
            Some(OldCommit { history, revision }) => {
                let path = self.snapshot.repo_path(path);
                let Some(bytes) = history.objects.file(revision, &path)? else {
                    return Ok(None);
                };
                Text::decode(&bytes)
            }
        };
        let text = text.inspect_err(|why| log::info!("{path} may define any command: {why}"));
        Ok(text.ok().map(|text| text.content))
    }

    /// The names of what a folder holds.
    pub fn names(&self, folder: &str) -> Result<Vec<String>> {
        if paths::leaves_root(folder) {
            return Ok(vec![]);
        }
        let Some(OldCommit { history, revision }) = &self.commit else {
            if !self.snapshot.tree.was_entered(folder) {
                return Ok(vec![]);
            }
            let children = self.snapshot.tree.children(folder);
            return Ok(children.iter().map(|node| node.name.clone()).collect());
        };
        let folder = self.snapshot.repo_path(folder);
        let children = history.objects.children(revision, &folder)?;
        Ok(children.iter().map(|entry| entry.name.clone()).collect())
    }

    /// The path of the first of these names that a folder has, in any letter case.
    pub fn first_of(&self, folder: &str, wanted: &[&str]) -> Result<Option<String>> {
        let names = self.names(folder)?;
        let found = wanted
            .iter()
            .find_map(|wanted| names.iter().find(|name| name.eq_ignore_ascii_case(wanted)));
        Ok(found.map(|name| paths::join(folder, name)))
    }
}
