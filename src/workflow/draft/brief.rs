//! The brief: what the user's agent is told about a gap.

use serde_json::json;

use super::{Gap, MAX_COMMITS, Missing, cite};
use crate::base::error::Result;
use crate::classify::secrets::without_quoted_credentials;
use crate::generate::template;
use crate::guard;
use crate::snapshot::Snapshot;
use crate::store::Workspace;

const TEMPLATE: &str = include_str!("../../../assets/templates/brief.md");
const MAX_QUOTED_BYTES: usize = 24 * 1024;

impl Gap {
    pub fn brief(&self, workspace: &Workspace) -> Result<String> {
        let snapshot = workspace.snapshot(&self.place)?;
        let content = content_to_quote(&snapshot, &self.path);
        let quoted = &content[..content.floor_char_boundary(MAX_QUOTED_BYTES)];
        let section = match &self.missing {
            Missing::Section { old, .. } => {
                let file = snapshot.quotable_file(&self.path);
                file.map_err(|why| why.at(&snapshot.absolute(&self.path)))?;
                old.as_str()
            }
            _ => "",
        };

        let facts = json!({
            "kind": self.missing.template_name(),
            "title": self.title(),
            "finding": guard::unless_secret(&self.reason),
            "path": self.path,
            "section": section,
            "content": without_quoted_credentials(quoted.trim_end()),
            "is_cut": quoted.len() < content.len(),
            "commits": self.commits_to_cite(&snapshot),
        });
        template::fill(TEMPLATE, |name| facts[name].clone())
    }

    fn commits_to_cite(&self, snapshot: &Snapshot) -> Vec<String> {
        if !self.commits.is_empty() {
            return self.commits.clone();
        }
        let Some(repo) = snapshot.repo() else {
            return vec![];
        };
        let history = repo.log(Some(&snapshot.repo_path(&self.path)));
        let history = history.unwrap_or_else(|error| {
            log::warn!("{}: no commits are cited: {error}", self.path);
            vec![]
        });
        history.iter().take(MAX_COMMITS).map(cite).collect()
    }
}

impl Missing {
    /// The value of `kind` in the template.
    fn template_name(&self) -> &'static str {
        match self {
            Self::Description => "description",
            Self::Trigger => "trigger",
            Self::Section { .. } => "section",
            Self::Summary { .. } => "summary",
        }
    }
}

/// A file's text, or the names in a folder. A likely secret is never quoted.
fn content_to_quote(snapshot: &Snapshot, path: &str) -> String {
    if snapshot.refusal_of(path).is_some() {
        return String::new();
    }
    if let Ok(text) = snapshot.quotable_text(path) {
        return text.content;
    }
    let children = snapshot.tree.children(path);
    children
        .iter()
        .filter(|node| node.is_visible())
        .map(|node| format!("{}\n", node.name))
        .collect()
}
