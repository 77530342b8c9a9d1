//! Finding and fixing the drift errors that a commit would introduce or contain.

use crate::base::error::{Result, refuse};
use crate::base::paths;
use crate::change::Plan;
use crate::drift::{Finding, Options, Report, Scope, Severity, check};
use crate::store::{Located, Place, TaskId, Workspace};
use crate::workflow::commit::{Extent, Proposal, Series};
use crate::workflow::fix::fix_all;

/// One report for each task or project that the commit touches. It has only the errors in the
/// committed files, or caused by deleting or renaming them. A check that fails is skipped.
pub fn errors_in(workspace: &Workspace, proposal: &Proposal, paths: &[&str]) -> Vec<Report> {
    let deleted_names: Vec<&str> = paths
        .iter()
        .filter(|path| !proposal.repo.root.join(path).exists())
        .map(|path| paths::name(path))
        .collect();

    let mut reports = vec![];
    for place in places_touched(workspace, &proposal.extent, paths) {
        let scope = Scope::Path(Located::root_of(place));
        let mut report = match check(workspace, &scope, &Options::default()) {
            Ok(report) => report,
            Err(error) => {
                log::warn!("the commit is not checked for drift: {error}");
                continue;
            }
        };
        let snapshot = &report.sources[0].snapshot;
        report.findings.retain(|finding| {
            if finding.severity != Severity::Error {
                return false;
            }
            let path = snapshot.repo_path(&finding.path);
            paths.contains(&path.as_str()) || is_caused_by_deleting(finding, &deleted_names)
        });
        if !report.findings.is_empty() {
            reports.push(report);
        }
    }
    reports
}

fn places_touched(workspace: &Workspace, extent: &Extent, paths: &[&str]) -> Vec<Place> {
    let domain = match extent {
        Extent::Place(place) => return vec![place.clone()],
        Extent::Domain(domain) => domain,
    };
    let mut places: Vec<Place> = paths
        .iter()
        .filter_map(|path| path.split_once('/'))
        .map(|(task, _)| workspace.task(&TaskId::new(domain, task)))
        .collect();
    places.dedup();
    places
}

/// Whether a finding points at one of these file names, and no earlier commit caused it.
fn is_caused_by_deleting(finding: &Finding, names: &[&str]) -> bool {
    let without_anchor = finding.target.split('#').next().unwrap_or_default();
    finding.commit.is_none() && names.contains(&paths::name(without_anchor))
}

/// How many errors the whole series would contain.
pub fn count_errors_in_steps(workspace: &Workspace, series: &Series) -> usize {
    let pieces = series.steps.iter().flat_map(|step| &step.pieces);
    let paths: Vec<&str> = pieces
        .map(|piece| piece.pick.change.path.as_str())
        .collect();
    let reports = errors_in(workspace, &series.proposal, &paths);
    reports.iter().map(|report| report.findings.len()).sum()
}

/// Plans the automatic fixes for a commit's errors, in the first task or project that has any.
pub fn fix_errors(workspace: &Workspace, proposal: &Proposal) -> Result<Plan> {
    let paths: Vec<&str> = proposal.paths().collect();
    let reports = errors_in(workspace, proposal, &paths);
    let Some(report) = reports.iter().find(|report| has_automatic_fix(report)) else {
        refuse!("None of these has an automatic fix; see them on the Drift screen.")
    };

    // A fix may uncover findings that are no part of this commit.
    let is_in_report = |finding: &Finding| {
        report
            .findings
            .iter()
            .any(|own| own.rule == finding.rule && own.target == finding.target)
    };
    let (plan, _) = fix_all(report, &Options::default(), &is_in_report)?;
    Ok(plan)
}

fn has_automatic_fix(report: &Report) -> bool {
    report.findings.iter().any(|finding| finding.auto)
}
