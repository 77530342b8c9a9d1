//! Fixing what a person picked: some findings, or a row of an index.

use std::collections::HashMap;

use super::fix_chosen;
use crate::base::error::{Result, refusal, refuse};
use crate::base::paths;
use crate::change::Plan;
use crate::drift::{Finding, Identity, Options, Report, Scope, check};
use crate::snapshot::{Item, indexes};
use crate::store::{Located, Place, Workspace};

/// Plans the picked fixes. A pick is a finding's identity and an index into its `fixes`, so it
/// still works with a newer report.
pub fn fix(workspace: &Workspace, report: &Report, picks: &[(Identity, usize)]) -> Result<Plan> {
    let picks: HashMap<_, _> = picks.iter().cloned().collect();
    let mut fixes = vec![];
    for finding in &report.findings {
        if let Some(position) = picks.get(&finding.identity())
            && let Some(fix) = finding.fixes.get(*position)
        {
            fixes.push((finding, fix));
        }
    }
    if fixes.is_empty() {
        refuse!("There is no fix to offer for this; edit the line instead.");
    }
    fix_chosen(workspace, report, &fixes)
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
    let plan = fix(workspace, &report, &[(finding.identity(), 0)])?;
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
    // A renamed file has no finding of its own. Look for a stale entry with "Point to NAME".
    let ending = format!(" {}", item.name);
    about_entries.find(|finding| finding.auto && finding.fixes[0].label.ends_with(&ending))
}
