//! Fixing what a person picked: some findings, or a row of an index.

use std::collections::HashMap;

use super::{Chosen, fix_chosen};
use crate::base::error::{Result, refusal, refuse};
use crate::base::paths;
use crate::change::Plan;
use crate::drift::{Finding, Identity, Options, Report, Scope, check};
use crate::snapshot::{Item, indexes};
use crate::store::{Located, Place, Workspace};

pub struct Picked {
    pub plan: Plan,
    /// Sentences about the picked findings that the plan leaves.
    pub left: Vec<String>,
}

/// Plans the picked fixes. A pick is a finding's identity and an index into its `fixes`, so it
/// still works with a newer report.
pub fn fix(workspace: &Workspace, report: &Report, picks: &[(Identity, usize)]) -> Result<Picked> {
    let picks: HashMap<_, _> = picks.iter().cloned().collect();
    let mut fixes = vec![];
    let mut without_fix = vec![];
    for finding in &report.findings {
        let Some(position) = picks.get(&finding.identity()) else {
            continue;
        };
        match finding.fixes.get(*position) {
            Some(fix) => fixes.push((finding, fix)),
            None => without_fix.push(finding),
        }
    }
    if fixes.is_empty() {
        refuse!("There is no fix to offer for this; edit the line instead.");
    }

    let Chosen { plan, skipped } = fix_chosen(workspace, report, &fixes)?;
    if plan.is_empty() && skipped.is_empty() {
        refuse!("This fix would change nothing; edit the file instead.");
    }
    let skipped: Vec<&Finding> = skipped.iter().map(|at| fixes[*at].0).collect();
    let mut left = left_alone(report, &without_fix, "there is no fix to offer");
    left.extend(left_alone(report, &skipped, "fix it on its own"));
    Ok(Picked { plan, left })
}

/// A sentence for each of the first few findings, and a count of the rest.
pub(super) fn left_alone(report: &Report, findings: &[&Finding], why: &str) -> Vec<String> {
    const MAX_NAMED: usize = 2;

    let mut sentences = vec![];
    for finding in findings.iter().take(MAX_NAMED) {
        let path = report.path(finding);
        sentences.push(format!(
            "Left as it is: {path}: {}; {why}.",
            finding.message
        ));
    }
    if findings.len() > MAX_NAMED {
        sentences.push(format!(
            "The same goes for {} more.",
            findings.len() - MAX_NAMED
        ));
    }
    sentences
}

/// Plans the likeliest fix for an item's row, and returns the finding that it fixes.
pub fn fix_row(workspace: &Workspace, place: &Place, item: &Item) -> Result<(Plan, Finding)> {
    let snapshot = workspace.snapshot(place)?;
    let index = indexes::governing(&snapshot, paths::parent(&item.path))
        .ok_or_else(|| refusal!("No index lists this folder."))?;
    let scope = Scope::Path(Located {
        place: place.clone(),
        path: index.path.clone(),
    });
    let report = check(workspace, &scope, &Options::default())?;

    let Some(finding) = finding_about(&report, index.folder(), item) else {
        refuse!("{} has no drift.", item.name)
    };
    let Picked { plan, .. } = fix(workspace, &report, &[(finding.identity(), 0)])?;
    Ok((plan, finding.clone()))
}

fn finding_about<'a>(report: &'a Report, index_folder: &str, item: &Item) -> Option<&'a Finding> {
    let mut about_entries = report
        .findings
        .iter()
        .filter(|finding| finding.rule.compares_entries);
    let own = about_entries
        .clone()
        .find(|finding| paths::join(index_folder, &finding.target) == item.path);
    if own.is_some() {
        return own;
    }
    // A renamed file has no finding of its own. Look for a stale entry that has moved to it.
    about_entries.find(|finding| finding.auto && finding.moved_to.as_ref() == Some(&item.path))
}
