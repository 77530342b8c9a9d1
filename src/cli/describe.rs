//! `describe`: setting the description of an item or a task.

use super::args::DescribeArgs;
use super::prompt;
use crate::base::error::Result;
use crate::index::is_id_path;
use crate::store::Workspace;
use crate::workflow::items;

pub fn describe(workspace: &mut Workspace, args: DescribeArgs) -> Result<()> {
    let (reference, description) = match (args.first, args.second) {
        // A single argument describes the task, unless it looks like a reference:
        // `ctx describe 3` prompts for the description of item 3.
        (Some(only), None) if !looks_like_reference(&only) => (None, Some(only)),
        (first, second) => (first, second),
    };
    let description = prompt::given_or_text(description, "Description:", "TEXT")?;

    args.task.allow_writes_at(workspace, reference.as_deref())?;
    args.write
        .apply_and_say(workspace, "Described.", |workspace| {
            let located = args.task.resolve(workspace, reference.as_deref())?;
            let (plan, _) = items::describe(workspace, &located, &description)?;
            Ok(plan)
        })
}

/// True for arguments such as `3`, `01-02`, `./notes` and `plan.md`.
fn looks_like_reference(argument: &str) -> bool {
    let is_file_name = argument.ends_with(".md") && !argument.contains(' ');
    is_id_path(argument) || argument.starts_with("./") || is_file_name
}
