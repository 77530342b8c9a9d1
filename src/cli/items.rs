//! The commands that read a task: `ls`, `show` and `path`.

use anstyle::{AnsiColor, Style};
use serde_json::json;

use super::args::{Ls, Task};
use super::output::{BOLD, DIM, print, print_json, print_table, print_verbatim, say};
use super::prompt;
use crate::error::{Result, refuse};
use crate::project::{Item, Kind, Snapshot, State};
use crate::store::{Located, TaskId, Workspace, id_path};
use crate::text::{Text, paths, visible};

impl Task {
    pub fn id(&self, workspace: &Workspace) -> Result<TaskId> {
        workspace.chosen_task(self.domain.as_deref(), self.task.as_deref())
    }

    /// What a `REF` names, or with none the task's root.
    pub fn resolve(&self, workspace: &Workspace, reference: Option<&str>) -> Result<Located> {
        match reference {
            Some(reference) => workspace.resolve(reference, self.domain.as_deref(), self.task.as_deref()),
            None => Ok(Located::root_of(workspace.task(&self.id(workspace)?))),
        }
    }
}

/// An item with its ID path and how deep it lies below what was listed.
struct Line {
    id: Option<String>,
    depth: usize,
    item: Item,
}

pub fn ls(workspace: &Workspace, args: Ls) -> Result<()> {
    if args.tasks {
        return ls_tasks(workspace, args.task.domain.as_deref(), args.json);
    }
    let Located { place, path } = args.task.resolve(workspace, args.reference.as_deref())?;
    let snapshot = workspace.snapshot(&place)?;
    let is_folder = path.is_empty() || snapshot.kind_of(&path).is_some_and(Kind::is_folder);
    let folder = if is_folder { &path } else { paths::parent(&path) };
    let mut lines = vec![];
    gather(&snapshot, folder, id_path(&snapshot, folder), 0, &mut lines);
    lines.retain(|line| is_folder || line.item.path == path);
    if !is_folder && lines.is_empty() {
        refuse!("{} does not exist", snapshot.absolute(&path).display());
    }
    let about = if is_folder { snapshot.listing(folder).about } else { String::new() };
    if args.json {
        let item = |Line { id, item, .. }: &Line| {
            let kind = item.kind.map(|kind| {
                if kind == Kind::Repo {
                    "repo"
                } else if kind.is_folder() {
                    "folder"
                } else {
                    "file"
                }
            });
            json!({"id": id, "path": item.path, "kind": kind, "state": item.state, "description": item.description})
        };
        print_json(&json!({
            "version": 1, "domain": place.task.as_ref().map(|id| &id.domain), "task": place.task.as_ref().map(|id| &id.task),
            "root": place.dir.to_string_lossy(), "description": about, "items": lines.iter().map(item).collect::<Vec<_>>(),
        }));
        return Ok(());
    }
    if !about.is_empty() {
        print(&format!("{}\n\n", visible(&about)));
    }
    if lines.is_empty() {
        say("Nothing here yet; `ctx add doc TITLE` adds a document.");
    }
    print_table(&lines.iter().map(row).collect::<Vec<_>>());
    Ok(())
}

/// Goes down into the folders that are part of the index. A heap of logs stays one line.
fn gather(snapshot: &Snapshot, folder: &str, folder_id: Option<String>, depth: usize, lines: &mut Vec<Line>) {
    for item in snapshot.listing(folder).items {
        let id = item.id.map(|id| folder_id.as_ref().map_or(id.to_string(), |above| format!("{above}-{id}")));
        let (path, in_task) = (item.path.clone(), snapshot.layer == crate::project::Layer::Task);
        lines.push(Line { id: id.clone(), depth, item });
        let is_numbered = || {
            snapshot
                .tree
                .children(&path)
                .iter()
                .any(|node| snapshot.id_in_name(&paths::join(&path, &node.name)).is_some())
        };
        if in_task
            && snapshot.tree.was_entered(&path)
            && (is_numbered() || snapshot.governing_index(&path).is_some())
        {
            gather(snapshot, &path, id, depth + 1, lines);
        }
    }
}

fn row(Line { id, depth, item }: &Line) -> Vec<(Style, String)> {
    let words = match item.state {
        State::Unlisted => (AnsiColor::Yellow.on_default(), "(unlisted)".to_owned()),
        State::Missing => (AnsiColor::Red.on_default(), format!("(missing) {}", item.description)),
        State::Listed | State::Unindexed => (Style::new(), item.description.clone()),
    };
    let name = (if item.is_folder() { BOLD } else { Style::new() }, "  ".repeat(*depth) + &item.label());
    vec![(DIM, id.clone().unwrap_or_default()), name, words]
}

fn ls_tasks(workspace: &Workspace, only: Option<&str>, as_json: bool) -> Result<()> {
    only.map(|domain| workspace.store.find_domain(domain)).transpose()?;
    let (active, links) =
        (workspace.active().ok().flatten().and_then(|active| active.task_id()), workspace.links());
    let (mut rows, mut domains) = (vec![], vec![]);
    for domain in workspace.store.domains()?.iter().filter(|domain| only.is_none_or(|only| only == *domain)) {
        rows.push(vec![(BOLD, domain.clone()), (DIM, String::new())]);
        let mut tasks = vec![];
        for id in workspace.store.tasks(domain)?.iter().map(|task| TaskId::new(domain, task)) {
            let (active, linked) = (active.as_ref() == Some(&id), links.iter().any(|link| link.id == id));
            let about = workspace.store.about(&id);
            tasks.push(json!({"name": id.task, "active": active, "linked": linked, "description": about}));
            let mark = if active {
                "●"
            } else if linked {
                "→"
            } else {
                " "
            };
            rows.push(vec![(Style::new(), format!("{mark} {}", id.task)), (DIM, about)]);
        }
        domains.push(json!({"name": domain, "tasks": tasks}));
    }
    match as_json {
        true => print_json(&json!({"version": 1, "domains": domains})),
        false if rows.is_empty() => say("The store has no domains yet; `ctx new` creates the first."),
        false => print_table(&rows),
    }
    Ok(())
}

pub fn show(workspace: &Workspace, mut references: Vec<String>, task: &Task) -> Result<()> {
    if references.is_empty() {
        references.push(prompt::text("ID or path:", "REF", "")?);
    }
    let read = |reference: &String| {
        let located = task.resolve(workspace, Some(reference))?;
        let mut path = located.absolute();
        if path.is_dir() {
            let snapshot = workspace.snapshot(&located.place)?;
            let Some(index) = snapshot.index_path(&located.path) else {
                refuse!("{reference} is a folder with no index; `ctx ls` lists it")
            };
            path = snapshot.absolute(&index);
        }
        Ok((workspace.short_name(&path), Text::read(&path).map_err(|why| why.at(&path))?))
    };
    // All are read before any is printed, so that a bad reference gives no partial answer.
    for (number, (name, text)) in references.iter().map(read).collect::<Result<Vec<_>>>()?.iter().enumerate()
    {
        if references.len() > 1 {
            print(&format!(
                "{}{BOLD}==> {} <=={BOLD:#}\n",
                if number > 0 { "\n" } else { "" },
                visible(name)
            ));
        }
        print_verbatim(&text.content);
    }
    Ok(())
}

pub fn path(workspace: &Workspace, reference: Option<String>, task: &Task) -> Result<()> {
    let path = task.resolve(workspace, reference.as_deref())?.absolute();
    if path.symlink_metadata().is_err() {
        refuse!("{} does not exist", path.display());
    }
    print_verbatim(&format!("{}\n", path.display()));
    Ok(())
}
