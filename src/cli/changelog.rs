//! `changelog`.

use super::args::ChangelogArgs;
use super::output::say;
use crate::base::error::Result;
use crate::store::Workspace;
use crate::workflow::documents;

pub fn changelog(workspace: &Workspace, args: ChangelogArgs) -> Result<()> {
    args.write
        .run_once_confirmed(workspace, args.yes, "Write these entries?", |workspace| {
            let (plan, summary) = documents::changelog(workspace, args.revision.as_deref())?;
            say(&summary);
            Ok(plan)
        })
}
