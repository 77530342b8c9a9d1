//! A link that points nowhere.

use super::{Check, Rule};
use crate::base::paths;
use crate::codebase::Codebase;
use crate::drift::{Finding, Severity};
use crate::snapshot::{Kind, Layer};
use crate::store::Workspace;

pub static RULE: Rule = Rule::new(
    "dangling-symlink",
    Severity::Error,
    Check::Tree(check),
    "A task link or a context file is a symbolic link that points nowhere",
    "An agent that follows it gets no context, and no error. A link in `.ctxlayer/` dangles when its task \
     was deleted or renamed from somewhere else. In a project, a link to a file that git ignores, or \
     into a submodule, may work once that is built or fetched, and is a hint.\n\n\
     There is no automatic fix. Restore the target, or remove the link; `ctx drop task` removes a task's.",
);

fn finding(path: &str, target: &str) -> Finding {
    Finding::about(
        &RULE,
        path,
        target,
        format!(
            "{} points to {target}, which does not exist",
            paths::name(path)
        ),
    )
}

fn check(codebase: &Codebase) -> Vec<Finding> {
    let snapshot = &*codebase.snapshot;
    let in_task = snapshot.layer == Layer::Task;
    let dangling = snapshot.tree.nodes().filter(|(_, node)| {
        node.kind == Kind::Dangling && (in_task || paths::is_markdown(&node.name))
    });
    let report = |path: String| {
        let target = std::fs::read_link(snapshot.absolute(&path))
            .ok()?
            .to_string_lossy()
            .into_owned();
        let meant = paths::join(paths::parent(&path), &target);
        let unknowable = snapshot.tree.is_ignored(&meant)
            || snapshot.tree.presence(&meant) == crate::snapshot::Presence::Unknown;
        Some(finding(&path, &target).hint_if(!in_task && unknowable))
    };
    dangling
        .filter_map(|(folder, node)| report(paths::join(folder, &node.name)))
        .collect()
}

pub fn task_links(workspace: &Workspace) -> Vec<Finding> {
    let dangling = workspace.links().into_iter().filter(|link| link.dangling);
    dangling
        .map(|link| {
            finding(
                &format!(".ctxlayer/{}", link.id),
                &link.target.to_string_lossy(),
            )
        })
        .collect()
}
