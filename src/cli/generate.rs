//! `index` and `map`.

use super::args::{IndexArgs, MapArgs};
use super::output::say;
use super::progress::with_bar;
use crate::base::error::{Result, refuse};
use crate::base::file_note::FileNote;
use crate::codebase::Codebase;
use crate::generate::Tally;
use crate::index::{MergeMode, dialect};
use crate::store::{Place, Workspace};
use crate::workflow::documents::{self, MapOptions};
use crate::workflow::index::{Indexing, reindex};

pub fn index(workspace: &mut Workspace, args: IndexArgs) -> Result<()> {
    let dialect = dialect::ALL
        .into_iter()
        .find(|dialect| args.dialect.as_deref() == Some(dialect.name));

    let options = Indexing {
        dialect,
        mode: merge_mode(args.rebuild),
        ..Indexing::default()
    };
    let mut path = args.path;
    if path.is_none() && options.is_for_a_project() {
        path = Some(workspace.root.display().to_string());
    }
    let path = path.or_else(|| args.task.project_if_no_task(workspace));
    let located = args.task.resolve_for_writing(workspace, path.as_deref())?;

    let applied = args.write.apply(workspace, |workspace| {
        with_bar("Indexing", &options.progress, || {
            reindex(workspace, &located, &options)
        })
    })?;
    if let Some(applied) = applied {
        say_tally(&applied.outcome);
    }
    Ok(())
}

pub fn map(workspace: &mut Workspace, args: MapArgs) -> Result<()> {
    let dir = match args.path {
        Some(path) => workspace.cwd.join(path),
        None => workspace.root.clone(),
    };
    if !dir.is_dir() {
        refuse!("{} is not a folder", dir.display());
    }
    workspace.named_roots.push(dir.clone());
    let place = Place { dir, task: None };

    let options = MapOptions {
        mode: merge_mode(args.rebuild),
        ..MapOptions::default()
    };
    let applied = args.write.apply(workspace, |workspace| {
        let codebase = Codebase::new(workspace.snapshot(&place)?);
        with_bar("Mapping", &options.progress, || {
            documents::map(&codebase, &options)
        })
    })?;
    if let Some(applied) = applied {
        say_tally(&applied.outcome);
    }
    Ok(())
}

fn say_tally(tally: &Tally) {
    for FileNote { path, sentence } in &tally.flagged {
        say(&format!("{path}: {sentence}"));
    }
    say(&tally.sentence());
}

/// The mode that the `--rebuild` flag asks for.
fn merge_mode(rebuild: bool) -> MergeMode {
    if rebuild {
        MergeMode::Rebuild
    } else {
        MergeMode::Update
    }
}
