//! The drift that work which is not committed yet has caused.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::thread;

use super::check::{check, findings_at};
use super::finding::Finding;
use super::options::{Options, Scope};
use super::report::Report;
use super::rule::Severity;
use super::source::Source;
use crate::base::error::{Error, Result, refuse};
use crate::git::{Change, History, Repo};
use crate::store::{LOCAL_DIR, Workspace};

/// The errors and warnings of the project and its tasks that their last commits did not have.
pub fn uncommitted_drift(workspace: &Workspace) -> Result<Report> {
    let options = Options {
        only_prints: true,
        ..Options::default()
    };
    let (report, in_project) = thread::scope(|scope| {
        let status = scope.spawn(|| Repo::discover(&workspace.root).map(|repo| repo.changes(&[])));
        (
            check(workspace, &Scope::Workspace(vec![]), &options),
            status.join(),
        )
    });
    let mut report = report?;
    let mut in_project = in_project.map_err(|_| Error::Cancelled)?;
    if let Some(error) = report.history_errors.first() {
        refuse!("{error}");
    }

    let mut findings = std::mem::take(&mut report.findings);
    findings.retain(|it| it.severity != Severity::Hint && !it.path.starts_with(LOCAL_DIR));
    for of_source in findings.chunk_by(|a, b| a.source == b.source) {
        let source = &report.sources[of_source[0].source];
        // Without git, nothing tells new drift from old.
        let Some(repo) = source.snapshot.repo() else {
            continue;
        };
        let known = in_project.take().filter(|_| source.place.task.is_none());
        let changes = known.unwrap_or_else(|| repo.changes(&[]))?;
        if !changes.is_empty() {
            report
                .findings
                .extend(new_among(of_source, source, &changes)?);
        }
    }
    Ok(report)
}

fn new_among(findings: &[Finding], source: &Source, changes: &[Change]) -> Result<Vec<Finding>> {
    let snapshot = &source.snapshot;
    let changed: HashSet<String> = changes
        .iter()
        .map(|it| snapshot.path_from_repo(&it.path))
        .collect();
    // What a commit broke, in a document that nobody has touched since, is old.
    let mut suspects = findings.to_vec();
    suspects.retain(|it| it.commit.is_none() || changed.contains(&it.path));

    let (Some(history), Some(head)) = (snapshot.history(), snapshot.repo().and_then(Repo::head_id))
    else {
        return Ok(suspects);
    };
    let documents = suspects.iter().map(|it| it.path.as_str()).collect();
    let mut old = keys_at_head(source, history, &head, &documents)?;
    suspects.retain(|finding| {
        let keys = old.entry(finding.path.clone()).or_default();
        let position = keys.iter().position(|key| *key == finding.key());
        position
            .map(|position| keys.swap_remove(position))
            .is_none()
    });
    Ok(suspects)
}

/// The findings that each document had at `head`. They are kept, since a hook asks after every turn.
fn keys_at_head(
    source: &Source,
    history: &History,
    head: &str,
    documents: &BTreeSet<&str>,
) -> Result<HashMap<String, Vec<u64>>> {
    let question = |path: &str| {
        (
            "findings at",
            head,
            source.settings.digest,
            source.snapshot.repo_path(path),
        )
    };
    let mut keys = HashMap::new();
    let mut unknown = source.clone();
    unknown.within.clear();
    for &path in documents {
        if let Ok(kept) = history.remember(question(path), || Err(Error::Cancelled)) {
            keys.insert(path.to_owned(), kept);
        } else {
            unknown.within.insert(path.to_owned());
        }
    }
    if unknown.within.is_empty() {
        return Ok(keys);
    }

    let mut errors = vec![];
    let past = findings_at(&unknown, head, &Options::default(), &mut errors)?;
    if let Some(error) = errors.first() {
        refuse!("{error}");
    }
    for path in unknown.within {
        let own = past
            .iter()
            .filter(|it| it.path == path && it.severity != Severity::Hint);
        let kept = history.remember(question(&path), || Ok(own.map(Finding::key).collect()))?;
        keys.insert(path, kept);
    }
    history.save();
    Ok(keys)
}
