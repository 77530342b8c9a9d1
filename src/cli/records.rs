//! `add decision`, and the other kinds of record.

use super::args::RecordArgs;
use super::output::{print_verbatim, say};
use super::prompt;
use crate::base::error::{Result, refusal};
use crate::edit::{NewRecord, Shape, add_record};
use crate::git::Repo;
use crate::snapshot::RecordKind;
use crate::store::Workspace;

pub fn add(workspace: &Workspace, kind: RecordKind, args: RecordArgs) -> Result<()> {
    let shape = Shape::of(&workspace.project_snapshot()?, kind);
    let title = prompt::words_or_text(&args.title, "Title:", "TITLE")?;
    let mut fields: Vec<(String, String)> = shape
        .fields
        .iter()
        .map(|name| (name.clone(), String::new()))
        .collect();
    for (name, value) in &mut fields.iter_mut().filter(|_| args.title.is_empty()) {
        *value = prompt::text(&format!("{name}:"), "TITLE", "")?;
    }
    let main = args
        .description
        .map(|words| (shape.fields.first().map_or("Note", String::as_str), words));
    let given = args.fields.iter().map(|field| {
        field
            .split_once('=')
            .map(|(name, value)| (name.trim(), value.to_owned()))
            .ok_or_else(|| refusal!("--field {field}: write it as NAME=TEXT"))
    });
    for (name, value) in main.into_iter().chain(given.collect::<Result<Vec<_>>>()?) {
        match fields
            .iter_mut()
            .find(|(known, _)| known.to_lowercase() == name.to_lowercase())
        {
            Some(field) => field.1 = value,
            None => fields.push((crate::markdown::escape::label(name).replace('*', ""), value)),
        }
    }
    let cite = |revision: String| {
        Repo::at(&workspace.root)
            .and_then(|repo| repo.citation(&revision))
            .ok_or_else(|| refusal!("git knows no commit \"{revision}\" in this project"))
    };
    let new = NewRecord {
        title,
        status: args.status.unwrap_or_default(),
        fields,
        supersedes: args.supersedes,
        commit: args.commit.map(cite).transpose()?,
    };
    let added = args.write.run(workspace, |workspace| {
        add_record(&workspace.project_snapshot()?, kind, &new)
            .map(|(plan, id, path)| (plan, (id, path)))
    })?;
    if let Some((_, (id, path))) = added {
        print_verbatim(&format!("{}\n", workspace.root.join(path).display()));
        say(&kind.recorded(&id));
    }
    Ok(())
}
