//! The commands that change a task's items.

use std::io::Read;

use super::args::{AddCommand, DescribeArgs, NewItemArgs, TaskArgs};
use super::output::{print_verbatim, say};
use super::{prompt, records};
use crate::base::error::{At, Result, refusal, refuse};
use crate::base::text::Text;
use crate::edit::{Addition, Content};
use crate::index::is_id_path;
use crate::snapshot::RecordKind;
use crate::store::{Located, Workspace};
use crate::workflow::items::{self, Address};

pub fn add(workspace: &mut Workspace, what: AddCommand) -> Result<()> {
    let title = |words: &[String]| prompt::words_or_text(words, "Title:", "TITLE");
    let ((content, title), item) = match what {
        AddCommand::Doc {
            title: words,
            stdin,
            item,
        } => (
            (
                Content::Document {
                    body: stdin.then(read_stdin).transpose()?,
                },
                title(&words)?,
            ),
            item,
        ),
        AddCommand::Folder { title: words, item } => ((Content::Folder, title(&words)?), item),
        AddCommand::Decision(record) => {
            return records::add(workspace, RecordKind::Decision, record);
        }
        AddCommand::Learning(record) => {
            return records::add(workspace, RecordKind::Learning, record);
        }
        AddCommand::Blocker(record) => return records::add(workspace, RecordKind::Blocker, record),
        AddCommand::Eval(record) => return records::add(workspace, RecordKind::Eval, record),
        AddCommand::Journal(record) => return records::add(workspace, RecordKind::Journal, record),
        AddCommand::DesignDoc(record) => {
            return records::add(workspace, RecordKind::DesignDoc, record);
        }
        AddCommand::Spec(record) => return records::add(workspace, RecordKind::Spec, record),
        AddCommand::File { path, item } => {
            let path = path.map_or_else(
                || prompt::text("File to copy in:", "PATH", "").map(Into::into),
                Ok,
            )?;
            (Content::copy_of(&workspace.cwd.join(path))?, item)
        }
        AddCommand::Repo { url, item } => {
            // A wrong destination should not cost a clone.
            item.task.resolve(workspace, item.folder.as_deref())?;
            (
                Content::clone_of(
                    &url.map_or_else(|| prompt::text("Repository URL:", "URL", ""), Ok)?,
                    &workspace.cwd,
                )?,
                item,
            )
        }
    };
    add_item(workspace, title, content, item)
}

fn add_item(
    workspace: &mut Workspace,
    title: String,
    content: Content,
    item: NewItemArgs,
) -> Result<()> {
    allow_writes_at(workspace, &item.task, item.folder.as_deref())?;
    let added = item.write.run(workspace, |workspace| {
        let Located { place, path } = item.task.resolve(workspace, item.folder.as_deref())?;
        let addition = Addition {
            content,
            title,
            folder: item.folder.and(Some(path)),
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
    let Some((_, added)) = added else {
        return Ok(());
    };
    print_verbatim(&format!("{}\n", added.absolute().display()));
    if added.place.task.is_some()
        && prompt::available()
        && let Some(id) = Address::of(workspace, &added)?.id
    {
        say(&format!("Its ID is {id}."));
    }
    Ok(())
}

/// Lets plans write in another project when the user names a path there.
pub fn allow_writes_at(
    workspace: &mut Workspace,
    task: &TaskArgs,
    reference: Option<&str>,
) -> Result<()> {
    if reference.is_some_and(|reference| !is_id_path(reference)) {
        workspace
            .named_roots
            .push(task.resolve(workspace, reference)?.place.dir);
    }
    Ok(())
}

fn read_stdin() -> Result<String> {
    let mut bytes = vec![];
    std::io::stdin()
        .take(Text::MAX_BYTES + 1)
        .read_to_end(&mut bytes)
        .at("read", "standard input".as_ref())?;
    if bytes.len() as u64 > Text::MAX_BYTES {
        refuse!(
            "standard input is over the limit of {} for a document",
            crate::base::text::size(Text::MAX_BYTES)
        );
    }
    let text = Text::decode(&bytes).map_err(|why| refusal!("cannot use standard input: {why}"))?;
    text.check_lossless("standard input".as_ref())
        .map(|()| text.content)
}

pub fn describe(workspace: &mut Workspace, args: DescribeArgs) -> Result<()> {
    let ask = || prompt::text("Description:", "TEXT", "");
    let (reference, words) = match (args.first, args.second) {
        (Some(reference), Some(words)) => (Some(reference), words),
        // A lone "3" is an item whose text was forgotten, and not what the task is about.
        (Some(only), None)
            if is_id_path(&only)
                || only.starts_with("./")
                || (only.ends_with(".md") && !only.contains(' ')) =>
        {
            (Some(only), ask()?)
        }
        (Some(words), None) => (None, words),
        (None, _) => (None, ask()?),
    };
    allow_writes_at(workspace, &args.task, reference.as_deref())?;
    args.write.run_saying(workspace, "Described.", |workspace| {
        let at = args.task.resolve(workspace, reference.as_deref())?;
        let (plan, _) = items::describe(workspace, &at, &words)?;
        Ok(plan)
    })
}
