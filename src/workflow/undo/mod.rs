//! Taking back any change in the journal.
//!
//! The latest change is undone by its own steps, if its files are as it left them. Any other gets a
//! new plan (`planning`), and a deleted item comes back whatever has happened since (`restoring`).

mod loose_links;
mod planning;
mod restoring;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use self::planning::Planned;
use crate::base::disk_paths::DiskPath;
use crate::base::error::{Error, Result, refusal, refuse};
use crate::base::text::count;
use crate::change::{DiffLine, Direction, Effect, PastChange, Writer, Written};
use crate::git::Repo;
use crate::store::Workspace;

/// How many items a note lists from the trash of projects that are gone.
const MAX_STRANDED_ITEMS: usize = 10;
/// How many of a change's paths are looked up in each repository's history.
const MAX_PATHS_IN_HISTORY: usize = 5;

/// The change to undo.
pub enum Which {
    Last,
    /// As `undo --list` numbers it.
    Number(usize),
    /// One that was listed earlier.
    Same(PastChange),
}

/// An undo that is planned and not yet made. It holds the write lock.
pub struct Undo<'a> {
    workspace: &'a Workspace,
    writer: Writer,
    pub change: PastChange,
    /// `None` when the change's own steps undo it.
    planned: Option<Planned>,
}

impl<'a> Undo<'a> {
    pub fn plan(workspace: &'a Workspace, which: &Which) -> Result<Self> {
        let writer = workspace.writer()?;
        // This fails once, so that an older change is not undone in place of a damaged one.
        writer.set_aside_damaged()?;
        let history = writer.history()?;
        if history.is_empty() {
            let notes = stranded_trash_note(&writer).map(|note| format!("\n{note}"));
            refuse!(
                "nothing to undo in this project{}",
                notes.unwrap_or_default()
            );
        }
        let change = choose(&history, which)?.clone();
        if matches!(which, Which::Last)
            && change.would_restore_into_other_folder(&workspace.root)?
        {
            refuse!(
                "\"{}\" was made in another folder that had this path; undo it from that folder, \
                 or here with `ctx undo 1`",
                change.summary.title
            );
        }

        let later = &history[..change.number - 1];
        let planned = match planning::plan(workspace, &change, later) {
            Ok(planned) if later.is_empty() && planned.is_exact => None,
            Ok(planned) => Some(planned),
            // The writer sets a damaged entry aside, so that the next undo gets past it.
            Err(_) if later.is_empty() && change.effects().is_err() => None,
            Err(error) => return Err(explain(workspace, &change, error)),
        };
        Ok(Self {
            workspace,
            writer,
            change,
            planned,
        })
    }

    /// Whether this is the latest change, and its files are as it left them.
    pub fn is_plain(&self) -> bool {
        self.planned.is_none()
    }

    /// Where the result differs from how things were before the change.
    pub fn notes(&self) -> &[String] {
        self.planned.as_ref().map_or(&[], |planned| &planned.notes)
    }

    pub fn diff(&self) -> Result<Vec<DiffLine>> {
        let name = |path: &Path| {
            if self.change.keeps(path) {
                return "trash".to_owned();
            }
            self.workspace.short_name(path)
        };
        Ok(match &self.planned {
            Some(planned) => planned.reversal.plan.diff(&name),
            None => self.change.preview_undo()?.diff(&name),
        })
    }

    /// Undoes the change, and returns the sentences that say so.
    pub fn run(self) -> Result<Vec<String>> {
        let Self {
            workspace,
            writer,
            change,
            planned,
        } = self;
        let mut report = vec![Direction::Undo.report(&change.summary)];
        let Some(planned) = planned else {
            writer.undo_or_redo(Direction::Undo)?;
            return Ok(report);
        };
        writer
            .reverse(&change, &planned.reversal, &workspace.writable_roots())
            .map_err(|error| explain(workspace, &change, error))?;
        report.extend(planned.notes);
        Ok(report)
    }
}

/// Takes the lock for a redo.
pub fn writer_for_redo(workspace: &Workspace) -> Result<Writer> {
    let writer = workspace.writer()?;
    writer.follow_moved_project()?;
    Ok(writer)
}

fn choose<'a>(history: &'a [PastChange], which: &Which) -> Result<&'a PastChange> {
    let found = history.iter().find(|change| match which {
        Which::Last => true,
        Which::Number(number) => change.number == *number,
        Which::Same(listed) => change.is_same_as(listed),
    });
    match (found, which) {
        (Some(change), _) => Ok(change),
        (None, Which::Number(number)) => refuse!(
            "there is no change {number}; `ctx undo --list` shows {}",
            count(history.len(), "change")
        ),
        (None, _) => refuse!("that change has been undone or redone in the meantime"),
    }
}

/// Adds the change's title and a remedy to an error, and where its trash is.
fn explain(workspace: &Workspace, change: &PastChange, error: Error) -> Error {
    let mut why = match error {
        Error::Stale(path) => format!(
            "{} has changed since; first undo the later change to it (see `ctx undo --list`), \
             or take that edit back by hand",
            path.display()
        ),
        Error::Cancelled => return error,
        error => error.to_string(),
    };
    // If the steps cannot be read, the error says so already.
    for effect in change.effects().unwrap_or_default() {
        if let Effect::Trashed(item) = effect
            && item.kept.exists()
        {
            let name = workspace.short_name(&item.path);
            why += &format!("\nThe earlier {name} is kept at {}", item.kept.display());
        }
    }
    refusal!("cannot undo \"{}\": {why}", change.summary.title)
}

/// Says where the trash is of projects that cannot be found, in case this is one of them.
pub fn stranded_trash_note(writer: &Writer) -> Option<String> {
    let items = writer.stranded_trash();
    if items.is_empty() {
        return None;
    }
    let mut note =
        "If this project's folder was moved, copy what you need from the trash:".to_owned();
    for item in items.iter().take(MAX_STRANDED_ITEMS) {
        note += &format!("\n  {} is at {}", item.path.display(), item.kept.display());
    }
    if let Some(next) = items.get(MAX_STRANDED_ITEMS)
        && let Some(journals) = next.kept.ancestors().nth(3)
    {
        let more = items.len() - MAX_STRANDED_ITEMS;
        note += &format!("\n  and {more} more in {}", journals.display());
    }
    Some(note)
}

/// Whether a commit has taken one of the change's files since it was made.
pub fn is_committed(change: &PastChange) -> Result<bool> {
    let mut by_repo: BTreeMap<PathBuf, Vec<String>> = BTreeMap::new();
    for effect in change.effects()? {
        let path = match effect {
            Effect::Wrote(Written { path, .. }) | Effect::Adopted { path, .. } => path,
            Effect::Trashed(item) => item.path,
            Effect::Moved(moved) => moved.to,
            Effect::Linked { .. } | Effect::MadeFolder(_) | Effect::Staged(_) => continue,
        };
        if let Some(repo) = path.parent().and_then(Repo::discover)
            && let Ok(inside) = path.strip_prefix(&repo.root)
        {
            let inside = inside.with_slashes().into_owned();
            by_repo.entry(repo.root).or_default().push(inside);
        }
    }

    for (root, paths) in by_repo {
        if has_commit_since(&Repo { root }, &paths, change)? {
            return Ok(true);
        }
    }
    Ok(false)
}

fn has_commit_since(repo: &Repo, paths: &[String], change: &PastChange) -> Result<bool> {
    // This is finer than a commit's time, and spares most changes any call of git.
    let made = change.made_at()?;
    if repo.head_moved_at().is_some_and(|moved| moved < made) {
        return Ok(false);
    }
    let time = change.summary.time;
    for path in paths.iter().take(MAX_PATHS_IN_HISTORY) {
        let Some(last) = repo.log(Some(path))?.into_iter().next() else {
            continue;
        };
        // Within one second, only the status tells which came first.
        if last.time > time || (last.time == time && repo.changes(&[path])?.is_empty()) {
            return Ok(true);
        }
    }
    Ok(false)
}
