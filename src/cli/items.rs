//! The commands that read a task: `ls`, `show` and `path`.

use super::args::{LsArgs, TaskArgs};
use super::output::{
    BOLD, DIM, PLAIN, RED, YELLOW, print, print_json, print_line, print_verbatim, say,
};
use super::reference;
use super::table::{Row, cell, print_table};
use crate::base::error::{Result, refuse};
use crate::base::text::visible;
use crate::snapshot::State;
use crate::store::{OutlineLine, Workspace};
use crate::workflow::json::{Domains, Versioned};

pub fn ls(workspace: &Workspace, args: LsArgs) -> Result<()> {
    if args.tasks {
        return ls_tasks(workspace, &args);
    }
    if let Some(reference) = &args.reference {
        args.task.check_readable(workspace, reference)?;
    }
    let located = args.task.resolve(workspace, args.reference.as_deref())?;
    let outline = workspace.outline(located)?;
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
    print_table(outline.lines.iter().map(item_row));
    for sentence in &outline.unreadable {
        say(&format!("warning: {sentence}"));
    }
    Ok(())
}

fn item_row(line: &OutlineLine) -> Row {
    let item = &line.item;
    let id = cell(DIM, line.id.clone().unwrap_or_default());
    let name_style = if item.is_folder() { BOLD } else { PLAIN };
    let name = cell(name_style, "  ".repeat(line.depth) + &item.label());
    let description = match item.state {
        State::Unlisted => cell(YELLOW, "(unlisted)"),
        State::Missing => cell(RED, format!("(missing) {}", item.description)),
        State::Listed | State::Unindexed => cell(PLAIN, &item.description),
    };
    vec![id, name, description]
}

fn ls_tasks(workspace: &Workspace, args: &LsArgs) -> Result<()> {
    let domains = workspace.summaries(args.task.domain.as_deref())?;
    if args.json {
        print_json(&Versioned::new(Domains { domains: &domains }));
        return Ok(());
    }
    if domains.is_empty() {
        say("The store has no domains yet; `ctx new` creates the first.");
        return Ok(());
    }

    let mut rows = vec![];
    for domain in &domains {
        rows.push(vec![cell(BOLD, &domain.name), cell(DIM, "")]);
        for task in &domain.tasks {
            let mark = if task.active {
                "●"
            } else if task.linked {
                "→"
            } else {
                " "
            };
            let name = cell(PLAIN, format!("{mark} {}", task.name));
            let state = if task.finished { "(finished) " } else { "" };
            rows.push(vec![
                name,
                cell(DIM, format!("{state}{}", task.description)),
            ]);
        }
    }
    print_table(rows);
    Ok(())
}

/// A document that `show` prints.
struct ShownDocument {
    name: String,
    content: String,
}

pub fn show(workspace: &Workspace, mut references: Vec<String>, task: &TaskArgs) -> Result<()> {
    if references.is_empty() {
        references.push(reference::given_or_prompt(None)?);
    }

    // Read every document first, so that a bad reference produces no partial output.
    let mut documents = vec![];
    for reference in &references {
        task.check_readable(workspace, reference)?;
        let located = task.resolve(workspace, Some(reference))?;
        let path = workspace.document_at(&located)?;
        let text = workspace
            .guard()
            .named_text(&path)
            .map_err(|why| why.at(&path))?;
        documents.push(ShownDocument {
            name: workspace.short_name(&path),
            content: text.content,
        });
    }

    for (position, document) in documents.iter().enumerate() {
        if position > 0 {
            print("\n");
        }
        if documents.len() > 1 {
            print(&format!(
                "{BOLD}==> {} <=={BOLD:#}\n",
                visible(&document.name)
            ));
        }
        print_verbatim(&document.content);
    }
    Ok(())
}

pub fn path(workspace: &Workspace, reference: Option<String>, task: &TaskArgs) -> Result<()> {
    let path = task.resolve(workspace, reference.as_deref())?.absolute();
    if path.symlink_metadata().is_err() {
        refuse!("{} does not exist", path.display());
    }
    print_line(path.display());
    Ok(())
}
