//! Checking a project and its tasks, and gathering the findings into a report.

use std::collections::HashMap;
use std::io::ErrorKind;
use std::sync::Arc;

use super::baseline::Baseline;
use super::finding::Finding;
use super::options::{Options, Scope};
use super::report::Report;
use super::source::Source;
use crate::base::error::{Result, refuse};
use crate::base::paths;
use crate::base::text::Unreadable;
use crate::git::{Difference, History};
use crate::snapshot::Snapshot;
use crate::store::{Located, TaskId, Workspace};

const SHALLOW_NOTE: &str = "history is incomplete in a shallow clone, so some renames and deletions \
    cannot be shown, and names are not checked";
const PARTIAL_NOTE: &str = "a partial clone lacks old files, so names are not checked";

/// Runs the rules over everything in `scope`.
pub fn check(workspace: &Workspace, scope: &Scope, options: &Options) -> Result<Report> {
    let (located, tasks) = match scope {
        Scope::Path(located) => (located.clone(), vec![]),
        Scope::Workspace(others) => (
            Located::root_of(workspace.project()),
            tasks_to_check(workspace, others),
        ),
    };
    let main_source = Source::of(workspace, &located, options)?;
    let in_workspace = match scope {
        Scope::Path(_) => vec![],
        Scope::Workspace(_) => main_source.check_workspace(workspace, options),
    };
    let mut report = Report::default();
    add_source(&mut report, main_source.clone(), in_workspace, options);

    if let Some(revision) = &options.since {
        // The revision belongs to the first root's repository, so the tasks are not checked.
        let past = findings_at(&main_source, revision, options, &mut report.history_errors)?;
        Baseline::of(&past).drop_accepted(&mut report.findings, paths::ROOT);
        return Ok(report);
    }

    for id in tasks {
        match task_source(workspace, &main_source, &id) {
            Ok(task) => add_source(&mut report, task, vec![], options),
            Err(error) => report.notes.push(error.to_string()),
        }
    }
    Ok(report)
}

fn tasks_to_check(workspace: &Workspace, others: &[TaskId]) -> Vec<TaskId> {
    let mut tasks: Vec<TaskId> = workspace.links().into_iter().map(|link| link.id).collect();
    if let Some(active) = workspace.active_task() {
        tasks.push(active);
    }
    tasks.extend_from_slice(others);
    // A task that may not be read stays, so that the report says so.
    tasks.retain(|id| match workspace.store.task_dir(id).metadata() {
        Ok(metadata) => metadata.is_dir(),
        Err(error) => error.kind() == ErrorKind::PermissionDenied,
    });
    tasks.sort();
    tasks.dedup();
    tasks
}

/// A task, to be checked with the project's settings and baseline.
fn task_source(workspace: &Workspace, project: &Source, id: &TaskId) -> Result<Source> {
    let place = workspace.task(id);
    let snapshot = Arc::new(workspace.snapshot(&place)?);
    Ok(Source {
        place,
        prefix: format!(".ctxlayer/{id}"),
        ..project.with_snapshot(snapshot)
    })
}

/// Checks a source and adds it to the report. `findings` were already found for this source.
fn add_source(report: &mut Report, source: Source, mut findings: Vec<Finding>, options: &Options) {
    let documents = source.documents(options);
    source.check_all(&documents, options, &mut findings);
    report.files += documents.len();

    let found = findings.len();
    let mut findings = source.apply_settings(findings);
    report.baselined += found - findings.len();

    if !options.only_indexes
        && let Some(history) = source.snapshot.history()
    {
        report.notes.extend(limit_of(history));
    }
    // Several tasks may share one repository.
    if let Some(failure) = source.snapshot.history_failure()
        && !report.history_errors.contains(&failure)
    {
        report.history_errors.push(failure);
    }
    for finding in &mut findings {
        finding.source = report.sources.len();
    }
    report.findings.append(&mut findings);
    report.sources.push(source);
}

/// What the history lacked, if anything.
fn limit_of(history: &History) -> Option<String> {
    if history.is_shallow() {
        return Some(SHALLOW_NOTE.into());
    }
    if history.is_partial() {
        return Some(PARTIAL_NOTE.into());
    }
    let gap = history.gap()?;
    Some(format!(
        "some lines were judged without their history, since {gap}"
    ))
}

/// Checks the source as it was at `revision`. The findings use the files' current paths.
/// An old document that git cannot give adds a sentence to `errors`, since its drift will seem new.
fn findings_at(
    source: &Source,
    revision: &str,
    options: &Options,
    errors: &mut Vec<String>,
) -> Result<Vec<Finding>> {
    let Some(repo) = source.snapshot.repo() else {
        refuse!(
            "--since needs a git repository, and {} is not in one",
            source.place.dir.display()
        );
    };
    let commit = repo.fork_point(revision)?;
    let differences = repo.differences_since(&commit)?;
    let snapshot = Arc::new(source.snapshot.at_commit(&commit, &differences));

    for old_path in differences
        .iter()
        .filter_map(|file| file.old_path.as_deref())
    {
        let path = snapshot.path_from_repo(old_path);
        if paths::is_markdown(&path)
            && source.covers(&path)
            && matches!(snapshot.file(&path), Err(Unreadable::Absent))
            && let Err(error) = repo.check_blob(&commit, old_path)
        {
            errors.push(format!(
                "cannot read {path} as it was at {revision}: {error}"
            ));
        }
    }

    let mut past = Report::default();
    add_source(&mut past, source.with_snapshot(snapshot), vec![], options);

    let current_paths = current_paths(&source.snapshot, &differences);
    for finding in &mut past.findings {
        if let Some(path) = current_paths.get(&finding.path) {
            finding.path = path.clone();
        }
    }
    Ok(past.findings)
}

/// The current path of each changed file, by its old path.
fn current_paths(snapshot: &Snapshot, differences: &[Difference]) -> HashMap<String, String> {
    let mut paths = HashMap::new();
    for file in differences {
        if let (Some(old_path), Some(new_path)) = (&file.old_path, &file.new_path) {
            paths.insert(
                snapshot.path_from_repo(old_path),
                snapshot.path_from_repo(new_path),
            );
        }
    }
    paths
}
