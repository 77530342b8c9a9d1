//! Planning a project's own documents from its code: the feature map, scaffolds and the changelog.

use crate::base::error::Result;
use crate::base::progress::Progress;
use crate::change::Plan;
use crate::codebase::Codebase;
use crate::generate::scaffold::{self, Scaffold, Scaffolded};
use crate::generate::{self, Tally, changelog};
use crate::index::MergeMode;
use crate::store::Workspace;

/// The options of `map`.
#[derive(Default)]
pub struct MapOptions {
    /// A rebuild takes each description from the code again, and replaces facts that were edited.
    pub mode: MergeMode,
    pub progress: Progress,
}

/// Plans the feature map.
pub fn map(codebase: &Codebase, options: &MapOptions) -> Result<(Plan, Tally)> {
    let generated = generate::map(codebase, options.mode, &options.progress)?;
    generated.into_plan(codebase, "Update the feature map")
}

/// Plans a scaffold. `folders` is the root alone, or for `onboard` some members of a monorepo.
pub fn scaffold(
    workspace: &Workspace,
    kind: Scaffold,
    folders: &[String],
) -> Result<(Plan, Scaffolded)> {
    let codebase = Codebase::new(workspace.project_snapshot()?);
    scaffold::scaffold(&codebase, kind, folders)
}

/// Plans the new entries, and gives a sentence that sums them up.
pub fn changelog(workspace: &Workspace, revision: Option<&str>) -> Result<(Plan, String)> {
    let codebase = Codebase::new(workspace.project_snapshot()?);
    changelog::propose(&codebase, revision)
}
