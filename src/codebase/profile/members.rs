//! Whether a project is a monorepo, and which packages are its members.

use serde_json::Value;

use crate::base::{paths, yaml};
use crate::classify::code::is_usual_member_folder;
use crate::classify::folders;
use crate::codebase::Codebase;
use crate::codebase::manifest::values::strings;
use crate::snapshot::Snapshot;

const PNPM_WORKSPACE: &str = "pnpm-workspace.yaml";
/// Each of these marks a monorepo.
const WORKSPACE_FILES: [&str; 5] = [
    PNPM_WORKSPACE,
    "turbo.json",
    "nx.json",
    "lerna.json",
    "go.work",
];

impl Codebase {
    /// The folders of a monorepo's packages. Empty if the project is not a monorepo.
    pub fn members(&self) -> Vec<&str> {
        let declared = declared_members(self);
        // As with a `backend/` and a `frontend/` that share no manifest.
        let has_bare_root = self.packages_in(paths::ROOT).next().is_none();
        let mut members = vec![];
        for package in self.packages() {
            let folder = package.folder();
            let is_declared = declared.iter().any(|member| member == folder);
            let is_beside_others = has_bare_root
                && !folder.contains('/')
                && !folders::is_test(&package.manifest)
                && !folders::is_documentation(folder);
            if folder != paths::ROOT
                && (is_declared || is_beside_others || is_usual_member_folder(folder))
            {
                members.push(folder);
            }
        }
        members.sort_unstable();
        members.dedup();

        let is_monorepo =
            members.len() > 1 || !declared.is_empty() || has_workspace_file(&self.snapshot);
        if is_monorepo { members } else { vec![] }
    }

    /// The members of a folder. Empty for any folder but the root.
    pub fn members_of(&self, folder: &str) -> Vec<&str> {
        if folder != paths::ROOT {
            return vec![];
        }
        self.members()
    }
}

/// The paths that match the root's patterns for members.
fn declared_members(codebase: &Codebase) -> Vec<String> {
    let mut patterns = pnpm_patterns(&codebase.snapshot);
    for root in codebase.packages_in(paths::ROOT) {
        patterns.extend_from_slice(&root.members);
    }
    let tree = &codebase.snapshot.tree;
    patterns
        .iter()
        .flat_map(|pattern| tree.glob(&paths::normalise(pattern)))
        .collect()
}

fn pnpm_patterns(snapshot: &Snapshot) -> Vec<String> {
    let Some(text) = snapshot.text_unless_link(PNPM_WORKSPACE) else {
        return vec![];
    };
    let Ok(workspace) = yaml::read::<Value>(&text) else {
        log::warn!("pnpm-workspace.yaml is malformed, so it names no members");
        return vec![];
    };
    strings(&workspace["packages"])
}

fn has_workspace_file(snapshot: &Snapshot) -> bool {
    WORKSPACE_FILES
        .iter()
        .any(|name| snapshot.tree.node(name).is_some())
}
