//! A symbolic link that points nowhere.

use std::fs;

use indoc::indoc;

use crate::base::disk_paths::DiskPath;
use crate::base::paths;
use crate::codebase::Codebase;
use crate::drift::finding::{Finding, Remedy};
use crate::drift::rule::{Check, Example, Rule, Severity};
use crate::snapshot::{Kind, Layer, Presence};
use crate::store::{TaskId, Workspace};

pub static RULE: Rule = Rule {
    id: "dangling-symlink",
    severity: Severity::Error,
    summary: "A task link or a context file is a symbolic link that points nowhere",
    explanation: "An agent that follows it gets no context, and no error.\n\n\
        A link in `.ctxlayer/` dangles when its task was deleted or renamed from somewhere else. In a \
        project, a link to a file that git ignores, into a submodule or out of the project may work once \
        that is built or fetched, and is a hint.\n\n\
        There is no automatic fix. A renamed task's new name is offered. Otherwise restore the target, or remove the link; `ctx drop task` removes a task's.",
    example: Example {
        script: indoc! {"
            ln -s AGENTS.md CLAUDE.md
        "},
        finding: "CLAUDE.md:1:1: error[dangling-symlink] CLAUDE.md points to AGENTS.md, which does not exist",
    },
    check: Check::Several(&[Check::Tree(check_files), Check::Workspace(check_task_links)]),
    ..Rule::DEFAULT
};

fn check_files(codebase: &Codebase) -> Vec<Finding> {
    let snapshot = &*codebase.snapshot;
    let is_task = snapshot.layer == Layer::Task;
    let mut findings = vec![];
    for (folder, node) in snapshot.tree.nodes() {
        if node.kind != Kind::Dangling {
            continue;
        }
        let is_context = is_task || paths::is_markdown(&node.name);
        if !is_context {
            continue;
        }
        let path = paths::join(folder, &node.name);
        let Ok(target) = fs::read_link(snapshot.absolute(&path)) else {
            continue;
        };

        let target = target.with_slashes();
        let target_path = paths::join(paths::parent(&path), &target);
        let may_appear = snapshot.tree.is_ignored(&target_path)
            || snapshot.tree.presence(&target_path) == Presence::Unknown
            || paths::leaves_root(&target_path);
        let mut finding = dangling(&path, &target);
        if !is_task && may_appear {
            finding = finding.doubted(format!(
                "{target} is not kept in this repository, and may yet be built or fetched"
            ));
        } else if let Some(commit) = snapshot.fate(&target_path).commit() {
            let reason = format!("{target_path} was here until {}", commit.short_id());
            finding = finding.caused_by(Some(commit)).because(reason);
        }
        findings.push(finding);
    }
    findings
}

fn check_task_links(workspace: &Workspace) -> Vec<Finding> {
    let mut findings = vec![];
    for link in workspace.links() {
        if link.dangling {
            let path = format!(".ctxlayer/{}", link.id);
            let finding = dangling(&path, &link.target.with_slashes());
            findings.push(match workspace.successor_of(&link.id) {
                Some(renamed) => with_successor(finding, link.id, renamed),
                None => finding,
            });
        }
    }
    findings
}

fn with_successor(mut finding: Finding, gone: TaskId, renamed: TaskId) -> Finding {
    finding.message = format!("the task {gone} was renamed to {renamed}");
    let words = if gone.domain == renamed.domain {
        ["task", &gone.task, &renamed.task, "--domain", &gone.domain].to_vec()
    } else {
        ["domain", &gone.domain, &renamed.domain].to_vec()
    };
    let reason = format!(
        "`ctx rename {}` makes this project follow",
        shell_words::join(words)
    );
    let label = format!("Link {renamed}");
    finding
        .because(reason)
        .offer_remedy(label, Remedy::Relink { gone, renamed })
}

fn dangling(path: &str, target: &str) -> Finding {
    let name = paths::name(path);
    let message = format!("{name} points to {target}, which does not exist");
    Finding::about(&RULE, path, target, message).because(format!(
        "{path} is a symbolic link, and nothing is at {target}"
    ))
}
