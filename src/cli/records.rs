//! `add decision`, and the other kinds of record.

use super::args::RecordArgs;
use super::output::{print_line, say};
use super::prompt;
use crate::base::error::{Result, refusal, refuse};
use crate::edit::{AddedRecord, NewRecord, RecordShape, add_record};
use crate::git::Repo;
use crate::markdown::escape;
use crate::snapshot::RecordKind;
use crate::store::Workspace;

/// Each field's name and text, as [`NewRecord`] takes them.
type Fields = Vec<(String, String)>;

pub fn add(workspace: &Workspace, kind: RecordKind, args: RecordArgs) -> Result<()> {
    let shape = RecordShape::of(&workspace.project_snapshot()?, kind);
    let title = prompt::words_or_text(&args.title, "Title:", "TITLE")?;
    let fields = collect_fields(&shape, &args)?;
    let commit = args.commit.map(|revision| citation(workspace, &revision));
    let record = NewRecord {
        title,
        status: args.status.unwrap_or_default(),
        fields,
        supersedes: args.supersedes,
        commit: commit.transpose()?,
    };

    let applied = args.write.apply(workspace, |workspace| {
        add_record(&workspace.project_snapshot()?, kind, &record)
    })?;
    if let Some(applied) = applied {
        let AddedRecord { id, path } = applied.outcome;
        print_line(workspace.root.join(path).display());
        say(&kind.recorded(&id));
    }
    Ok(())
}

/// Collects the record's usual fields, plus any extra ones given with `--field`.
fn collect_fields(shape: &RecordShape, args: &RecordArgs) -> Result<Fields> {
    let mut fields = Fields::new();
    for name in &shape.fields {
        // Without a title the command is interactive, so prompt for every field too.
        let text = if args.title.is_empty() {
            prompt::text(&format!("{name}:"), "TITLE")?
        } else {
            String::new()
        };
        fields.push((name.clone(), text));
    }

    if let Some(description) = &args.description {
        let main_field = shape.fields.first().map_or("Note", String::as_str);
        set_field(&mut fields, main_field, description);
    }
    for field in &args.fields {
        let Some((name, text)) = field.split_once('=') else {
            refuse!("--field {field}: write it as NAME=TEXT");
        };
        set_field(&mut fields, name.trim(), text);
    }
    Ok(fields)
}

/// Sets the named field, ignoring case, or adds it if it is new.
fn set_field(fields: &mut Fields, name: &str, text: &str) {
    for (known, known_text) in fields.iter_mut() {
        if known.to_lowercase() == name.to_lowercase() {
            *known_text = text.to_owned();
            return;
        }
    }
    let label = escape::label(name).replace('*', "");
    fields.push((label, text.to_owned()));
}

fn citation(workspace: &Workspace, revision: &str) -> Result<String> {
    Repo::at(&workspace.root)
        .and_then(|repo| repo.citation(revision))
        .ok_or_else(|| refusal!("git knows no commit \"{revision}\" in this project"))
}
