//! The commands that read a task: `ls`, `show` and `path`.

use anstyle::{AnsiColor, Style};

use super::args::{LsArgs, TaskArgs};
use super::output::{BOLD, DIM, print, print_json, print_table, print_verbatim, say};
use super::prompt;
use crate::base::error::{Result, refuse};
use crate::base::text::{Text, visible};
use crate::snapshot::State;
use crate::store::{Located, OutlineLine, TaskId, Workspace};
use crate::workflow::json::{Domains, Versioned};

impl TaskArgs {
    pub fn id(&self, workspace: &Workspace) -> Result<TaskId> {
        workspace.chosen_task(self.domain.as_deref(), self.task.as_deref())
    }

    /// What a `REF` names, or with none the task's root.
    pub fn resolve(&self, workspace: &Workspace, reference: Option<&str>) -> Result<Located> {
        workspace.resolve_or_root(reference, self.domain.as_deref(), self.task.as_deref())
    }
}

pub fn ls(workspace: &Workspace, args: LsArgs) -> Result<()> {
    if args.tasks {
        return ls_tasks(workspace, args.task.domain.as_deref(), args.json);
    }
    let outline = workspace.outline(args.task.resolve(workspace, args.reference.as_deref())?)?;
    if args.json {
        print_json(&outline.json());
        return Ok(());
    }
    if !outline.about.is_empty() {
        print(&format!("{}\n\n", visible(&outline.about)));
    }
    if outline.lines.is_empty() {
        say("Nothing here yet; `ctx add doc TITLE` adds a document.");
    }
    print_table(&outline.lines.iter().map(row).collect::<Vec<_>>());
    Ok(())
}

fn row(OutlineLine { id, depth, item }: &OutlineLine) -> Vec<(Style, String)> {
    let words = match item.state {
        State::Unlisted => (AnsiColor::Yellow.on_default(), "(unlisted)".to_owned()),
        State::Missing => (
            AnsiColor::Red.on_default(),
            format!("(missing) {}", item.description),
        ),
        State::Listed | State::Unindexed => (Style::new(), item.description.clone()),
    };
    let name = (
        if item.is_folder() { BOLD } else { Style::new() },
        "  ".repeat(*depth) + &item.label(),
    );
    vec![(DIM, id.clone().unwrap_or_default()), name, words]
}

fn ls_tasks(workspace: &Workspace, only: Option<&str>, as_json: bool) -> Result<()> {
    let (domains, mut rows) = (workspace.summaries(only)?, vec![]);
    for domain in &domains {
        rows.push(vec![(BOLD, domain.name.clone()), (DIM, String::new())]);
        for task in &domain.tasks {
            let mark = match (task.active, task.linked) {
                (true, _) => "●",
                (_, true) => "→",
                _ => " ",
            };
            rows.push(vec![
                (Style::new(), format!("{mark} {}", task.name)),
                (DIM, task.description.clone()),
            ]);
        }
    }
    match as_json {
        true => print_json(&Versioned::new(Domains { domains: &domains })),
        false if rows.is_empty() => {
            say("The store has no domains yet; `ctx new` creates the first.")
        }
        false => print_table(&rows),
    }
    Ok(())
}

pub fn show(workspace: &Workspace, mut references: Vec<String>, task: &TaskArgs) -> Result<()> {
    if references.is_empty() {
        references.push(prompt::text("ID or path:", "REF", "")?);
    }
    let read = |reference: &String| {
        let path = workspace.document_at(&task.resolve(workspace, Some(reference))?)?;
        Ok((
            workspace.short_name(&path),
            Text::read(&path).map_err(|why| why.at(&path))?,
        ))
    };
    // All are read before any is printed, so that a bad reference gives no partial answer.
    for (number, (name, text)) in references
        .iter()
        .map(read)
        .collect::<Result<Vec<_>>>()?
        .iter()
        .enumerate()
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

pub fn path(workspace: &Workspace, reference: Option<String>, task: &TaskArgs) -> Result<()> {
    let path = task.resolve(workspace, reference.as_deref())?.absolute();
    if path.symlink_metadata().is_err() {
        refuse!("{} does not exist", path.display());
    }
    print_verbatim(&format!("{}\n", path.display()));
    Ok(())
}
