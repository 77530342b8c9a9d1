//! Fixing what a person picked: some findings, or a row of an index.

use std::collections::HashMap;

use super::fix_chosen;
use crate::base::error::{Result, refusal, refuse};
use crate::base::paths;
use crate::change::Plan;
use crate::drift::{Finding, Identity, Options, Report, Scope, check};
use crate::snapshot::{Item, indexes};
use crate::store::{Located, Place, Workspace};

/// Each pick is a finding and a position among its fixes. The report may be newer than the picks.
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

/// Plans the likeliest fix for an item's row, and gives the finding that it mends.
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
    // A renamed file's row is mended by the fix of the entry that it left behind.
    let ending = format!(" {}", item.name);
    about_entries.find(|finding| finding.auto && finding.fixes[0].label.ends_with(&ending))
}
