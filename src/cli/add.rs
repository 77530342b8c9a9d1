//! `add`: adding a document, folder, file or repository to a task.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::args::{AddCommand, NewItemArgs};
use super::output::{print_line, say};
use super::{prompt, records};
use crate::base::error::{At, Result, refusal, refuse};
use crate::base::text::{Text, size};
use crate::edit::{Addition, Content, TitledContent};
use crate::snapshot::RecordKind;
use crate::store::{Located, Workspace};
use crate::workflow::items::{self, Address};

pub fn add(workspace: &mut Workspace, command: AddCommand) -> Result<()> {
    match command {
        AddCommand::Doc { title, stdin, item } => {
            let body = if stdin { Some(read_stdin()?) } else { None };
            add_titled(workspace, &title, Content::Document { body }, item)
        }
        AddCommand::Folder { title, item } => add_titled(workspace, &title, Content::Folder, item),
        AddCommand::File { path, item } => add_file(workspace, path, item),
        AddCommand::Repo { url, item } => add_repo(workspace, url, item),
        AddCommand::Decision(args) => records::add(workspace, RecordKind::Decision, args),
        AddCommand::Learning(args) => records::add(workspace, RecordKind::Learning, args),
        AddCommand::Blocker(args) => records::add(workspace, RecordKind::Blocker, args),
        AddCommand::Eval(args) => records::add(workspace, RecordKind::Eval, args),
        AddCommand::Journal(args) => records::add(workspace, RecordKind::Journal, args),
        AddCommand::DesignDoc(args) => records::add(workspace, RecordKind::DesignDoc, args),
        AddCommand::Spec(args) => records::add(workspace, RecordKind::Spec, args),
    }
}

fn add_titled(
    workspace: &mut Workspace,
    words: &[String],
    content: Content,
    item: NewItemArgs,
) -> Result<()> {
    let title = prompt::words_or_text(words, "Title:", "TITLE")?;
    add_item(workspace, title, content, item)
}

fn add_file(workspace: &mut Workspace, path: Option<PathBuf>, item: NewItemArgs) -> Result<()> {
    let path = match path {
        Some(path) => path,
        None => prompt::text("File to copy in:", "PATH")?.into(),
    };
    let TitledContent { content, title } = Content::copy_of(&workspace.cwd.join(path))?;
    add_item(workspace, title, content, item)
}

fn add_repo(workspace: &mut Workspace, url: Option<String>, item: NewItemArgs) -> Result<()> {
    // Check the destination first, so that a mistake is reported before the slow clone.
    item.task.resolve(workspace, item.folder.as_deref())?;

    let url = prompt::given_or_text(url, "Repository URL:", "URL")?;
    let TitledContent { content, title } = Content::clone_of(&url, &workspace.cwd)?;
    add_item(workspace, title, content, item)
}

fn add_item(
    workspace: &mut Workspace,
    title: String,
    content: Content,
    item: NewItemArgs,
) -> Result<()> {
    let folder = item.folder.as_deref();
    item.task.allow_writes_at(workspace, folder)?;
    let applied = item.write.apply(workspace, |workspace| {
        let Located { place, path } = item.task.resolve(workspace, folder)?;
        let addition = Addition {
            content,
            title,
            // With no folder given, the planner chooses the usual one.
            folder: folder.is_some().then_some(path),
            name: item.name,
            description: item.description,
        };
        let (plan, added) = items::add(workspace, place, &addition)?;
        if addition.name.is_none()
            && let Some(conventions) = added.conventions()
        {
            say(&format!(
                "This folder has its own conventions; --name sets another file name.\n\n{}\n",
                conventions.trim_end()
            ));
        }
        Ok((plan, added.at))
    })?;

    if let Some(applied) = applied {
        print_added(workspace, &applied.outcome)?;
    }
    Ok(())
}

/// Prints the new item's path, and on a terminal also its ID.
fn print_added(workspace: &Workspace, added: &Located) -> Result<()> {
    print_line(added.absolute().display());
    if added.place.task.is_some()
        && prompt::has_terminal()
        && let Some(id) = Address::of(workspace, added)?.id
    {
        say(&format!("Its ID is {id}."));
    }
    Ok(())
}

fn read_stdin() -> Result<String> {
    let name = Path::new("standard input");
    let mut bytes = vec![];
    // Read one byte past the limit to detect input that is too long.
    let mut stdin = io::stdin().take(Text::MAX_BYTES + 1);
    stdin.read_to_end(&mut bytes).at("read", name)?;
    if bytes.len() as u64 > Text::MAX_BYTES {
        let limit = size(Text::MAX_BYTES);
        refuse!("standard input is over the limit of {limit} for a document");
    }

    let text = Text::decode(&bytes).map_err(|why| refusal!("cannot use standard input: {why}"))?;
    text.check_lossless(name)?;
    Ok(text.content)
}
