//! Checking a project and its tasks, and gathering the findings into a report.

use std::collections::HashMap;
use std::io::ErrorKind;
use std::sync::Arc;

use super::baseline::Baseline;
use super::finding::Finding;
use super::options::{Options, Scope};
use super::report::Report;
use super::source::Source;
use crate::base::disk_paths::DiskPath;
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
    Prepared::of(workspace, scope, options)?.check(workspace, scope, options)
}

/// The roots of a scope, walked and ready for the rules.
pub(super) struct Prepared {
    /// A project comes before the tasks.
    pub sources: Vec<Source>,
    notes: Vec<String>,
}

impl Prepared {
    pub fn of(workspace: &Workspace, scope: &Scope, options: &Options) -> Result<Self> {
        let mut notes = vec![];
        let mut sources = match scope {
            Scope::Path(located) => vec![Source::of(workspace, located, options)?],
            Scope::Paths(all) => sources_of_paths(workspace, all, options)?,
            Scope::Workspace(_) => {
                let root = Located::root_of(workspace.project());
                vec![Source::of(workspace, &root, options)?]
            }
        };
        // A revision belongs to the project's repository, so with one the tasks are not checked.
        if let Scope::Workspace(others) = scope
            && options.since.is_none()
        {
            for id in tasks_to_check(workspace, others) {
                match task_source(workspace, &sources[0], &id) {
                    Ok(task) => sources.push(task),
                    Err(error) => notes.push(error.to_string()),
                }
            }
        }
        Ok(Self { sources, notes })
    }

    pub fn check(self, workspace: &Workspace, scope: &Scope, options: &Options) -> Result<Report> {
        let mut report = Report {
            notes: self.notes,
            ..Report::default()
        };
        for source in self.sources {
            let mut findings = vec![];
            if matches!(scope, Scope::Workspace(_)) && report.sources.is_empty() {
                findings = source.check_workspace(workspace, options);
            }
            match &options.since {
                Some(revision) => add_new_drift(&mut report, source, findings, revision, options)?,
                None => add_source(&mut report, source, findings, options),
            }
        }
        Ok(report)
    }
}

/// One source for each project or task that the paths lie in.
fn sources_of_paths(
    workspace: &Workspace,
    all: &[Located],
    options: &Options,
) -> Result<Vec<Source>> {
    let mut sources: Vec<Source> = vec![];
    for located in all {
        match sources
            .iter_mut()
            .find(|source| source.place == located.place)
        {
            Some(source) => {
                source.within.insert(located.path.clone());
            }
            None => sources.push(Source::of(workspace, located, options)?),
        }
    }
    if sources.len() == 1 {
        return Ok(sources);
    }

    let root = workspace.root.with_slashes();
    for source in &mut sources {
        if let Some(id) = &source.place.task {
            source.prefix = task_prefix(id);
        } else {
            let way = paths::relative(&root, &source.place.dir.with_slashes());
            source.location = paths::normalise(&way);
        }
    }
    sources.sort_by_key(|source| (source.prefix.clone(), source.location.clone()));
    Ok(sources)
}

fn task_prefix(id: &TaskId) -> String {
    format!(".ctxlayer/{id}")
}

/// Like [`add_source`], without the drift that the source had at `revision`.
fn add_new_drift(
    report: &mut Report,
    source: Source,
    findings: Vec<Finding>,
    revision: &str,
    options: &Options,
) -> Result<()> {
    let repo_root = |source: &Source| source.snapshot.repo().map(|repo| repo.root.clone());
    if let Some(first) = report.sources.first()
        && repo_root(first) != repo_root(&source)
    {
        let folder = source.place.dir.display();
        let note = format!("{folder} is not checked, since {revision} is of another repository");
        report.notes.push(note);
        return Ok(());
    }

    let earlier = report.findings.len();
    add_source(report, source.clone(), findings, options);
    let past = findings_at(&source, revision, options, &mut report.history_errors)?;
    let mut findings = report.findings.split_off(earlier);
    Baseline::of(&past).drop_accepted(&mut findings, paths::ROOT);
    report.findings.append(&mut findings);
    Ok(())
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
        prefix: task_prefix(id),
        ..project.with_snapshot(snapshot)
    })
}

/// Checks a source and adds it to the report. `findings` were already found for this source.
fn add_source(report: &mut Report, source: Source, mut findings: Vec<Finding>, options: &Options) {
    let documents = source.documents(options);
    let (found, claims) = source.check_all(&documents, options);
    findings.extend(found);
    report.claims += claims;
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
pub(super) fn findings_at(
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

    let current_paths = current_paths(&source.snapshot, &differences);
    let mut past_source = source.with_snapshot(snapshot);
    // A document that was asked for may have had its drift under another name.
    for (old_path, path) in &current_paths {
        if source.below_asked(old_path).is_none() && source.covers(path) {
            past_source.within.insert(old_path.clone());
        }
    }
    let mut past = Report::default();
    add_source(&mut past, past_source, vec![], options);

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
