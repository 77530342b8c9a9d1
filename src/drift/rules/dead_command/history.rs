//! Whether a script was defined when its line was written, and what became of it.

use serde::{Deserialize, Serialize};

use super::request::Request;
use crate::base::error::Result;
use crate::base::paths;
use crate::base::text::closest_match;
use crate::codebase::{Files, Lookup, Manifests, Start};
use crate::drift::checked::CheckedFile;
use crate::drift::verdict::{self, Verdict};
use crate::git::Commit;
use crate::snapshot::{Past, first_where};

/// Where a script was defined.
#[derive(Clone, Deserialize, Serialize)]
pub struct Definition {
    pub manifest: String,
    /// The manifest and the files that it included.
    files: Vec<String>,
}

/// The questions about one request. Each answer is kept for later runs.
pub struct Inquiry<'a, 'file> {
    pub checked: &'a CheckedFile<'file>,
    pub request: &'a Request<'a>,
}

impl Inquiry<'_, '_> {
    pub fn verdict(&self) -> Verdict<Definition> {
        verdict::ask(
            self.checked,
            &self.request.span,
            |past| self.definition(past, ""),
            |past, definition| self.removal(past, definition),
        )
    }

    /// `suffix` is `^` to ask about the commit's parent.
    fn manifests_at<'a>(&'a self, past: &Past<'a>, suffix: &str) -> Manifests<'a> {
        let revision = format!("{}{suffix}", past.commit().id);
        Manifests {
            codebase: self.checked.codebase,
            files: Files::at(self.checked.snapshot, past.history, revision),
            tool: self.request.tool,
        }
    }

    /// A document that has moved may have moved together with its manifest.
    fn starts_at(&self, past: &Past) -> Vec<Start> {
        let mut starts = self.request.starts.clone();
        let is_left_behind = self.checked.snapshot.tree.was_entered(past.folder());
        if !self.request.is_pinned && !is_left_behind {
            starts.push(Start::Folder(past.folder().to_owned()));
        }
        starts
    }

    fn definition(&self, past: &Past, suffix: &str) -> Result<Option<Definition>> {
        let call = &self.request.call;
        let starts = self.starts_at(past);
        past.remember(("script", suffix, call, &starts), || {
            let manifests = self.manifests_at(past, suffix);
            let Lookup::Defined(manifest) = manifests.look_up(&starts, call)? else {
                return Ok(None);
            };
            let files = manifests.scripts(&manifest)?.files.clone();
            Ok(Some(Definition { manifest, files }))
        })
    }

    fn removal(&self, then: &Past, definition: &Definition) -> Result<Option<Commit>> {
        let mut files = definition.files.clone();
        let now = self.checked.codebase.manifests(self.request.tool);
        for manifest in now.reached_from(&self.request.starts)? {
            files.extend(now.scripts(&manifest)?.files.iter().cloned());
        }
        let changes = then.later_changes(&files);
        let lacks = |past: &Past| Ok(self.definition(past, "")?.is_none());
        let Some(guess) = changes.get(first_where(&changes, lacks)?) else {
            return Ok(None);
        };
        // A commit of a branch that never had the script lacks it too, but so does its parent.
        for past in [guess].into_iter().chain(changes.iter().rev()) {
            if lacks(past)? && self.definition(past, "^").is_ok_and(|then| then.is_some()) {
                return Ok(Some(past.commit().clone()));
            }
        }
        Ok(Some(guess.commit().clone()))
    }

    /// The script that the removing commit added in its place: one that runs the same, or else
    /// the one with the nearest name.
    pub fn successor(&self, manifest: &str, removal: &Commit) -> Result<Option<String>> {
        let Some(authorship) = self.checked.authorship() else {
            return Ok(None);
        };
        let entered = authorship.of_name(self.checked.doc, &self.request.span)?;
        let now = self.checked.codebase.manifests(self.request.tool);
        let changes = entered.past.later_changes(&now.scripts(manifest)?.files);
        let Some(past) = changes.iter().find(|past| past.commit() == removal) else {
            return Ok(None);
        };

        let name = self.request.call.name;
        past.remember(("successor", manifest, name), || {
            let before = self.manifests_at(past, "^").scripts(manifest)?;
            let after = self.manifests_at(past, "").scripts(manifest)?;
            let mut added: Vec<_> = after.defined.iter().collect();
            added.retain(|script| before.get(&script.name).is_none());

            let old_body = before.get(name).map(|script| &script.body);
            let same = added
                .iter()
                .find(|script| !script.body.is_empty() && Some(&script.body) == old_body);
            let nearest = closest_match(name, added.iter().map(|script| script.name.as_str()));
            let successor = same.map(|script| script.name.as_str()).or(nearest);
            Ok(successor.map(str::to_owned))
        })
    }

    /// Whether git has seen a manifest where the command looks for one. If not, nothing need be asked.
    pub fn ever_had_a_manifest(&self) -> bool {
        let was_committed = |path: &str| self.checked.snapshot.was_ever_committed(path);
        self.request.starts.iter().any(|start| match start {
            Start::Manifest(path) => was_committed(path),
            Start::Folder(folder) => self
                .request
                .tool
                .usual_file_names()
                .iter()
                .any(|name| was_committed(&paths::join(folder, name))),
        })
    }
}
