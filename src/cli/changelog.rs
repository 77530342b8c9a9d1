//! `changelog`: proposing entries from the commits.

use super::args::ChangelogArgs;
use super::output::say;
use crate::base::error::Result;
use crate::store::Workspace;
use crate::workflow::documents;

pub fn changelog(workspace: &Workspace, args: ChangelogArgs) -> Result<()> {
    let planner = |workspace: &Workspace| {
        let (plan, summary) = documents::changelog(workspace, args.revision.as_deref())?;
        say(&summary);
        Ok(plan)
    };
    args.write
        .show_and_apply(workspace, args.yes, "Write these entries?", planner)
}
