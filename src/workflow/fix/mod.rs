//! Turning findings into a plan.

pub(super) mod passes;
pub mod picked;
pub mod triage;

use std::path::Path;

use serde::Serialize;

use self::passes::{Pass, fix_files, is_in_same_file};
use super::index::{Indexing, reindex};
use crate::base::error::{Result, refuse};
use crate::base::paths;
use crate::base::text::{Edit, apply_edits, count};
use crate::change::Plan;
use crate::drift::{Finding, Fix, Options, Remedy, Report, Scope, Severity, Source, check};
use crate::edit::{self, Operation};
use crate::generate::{changelog, scaffold};
use crate::snapshot::File;
use crate::store::{Located, Workspace};

/// The result of `fix`: the findings that it fixed, and how many remain.
#[derive(Serialize)]
pub struct Fixed {
    pub fixed: Vec<FixedFinding>,
    /// How many findings need a person.
    pub left: usize,
    /// Without history, a renamed file has no automatic fix.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub history_errors: Vec<String>,
}

/// One finding that was fixed.
#[derive(Serialize)]
pub struct FixedFinding {
    pub path: String,
    rule: &'static str,
    /// The label of the fix.
    pub fix: String,
    /// What was wrong.
    #[serde(skip)]
    pub message: String,
}

/// Selects the findings to fix.
#[derive(Clone, Copy, Default)]
pub struct Wanted<'a> {
    pub include_hints: bool,
    /// Only the findings that mention these words.
    pub mentioning: Option<&'a str>,
    /// Only the findings in this file or folder, by its absolute path.
    pub within: Option<&'a Path>,
    /// The targets whose findings get their first fix, though it is only offered.
    pub accepted: &'a [String],
}

/// Plans the automatic fixes of a report that was made with `options`.
pub fn fix(report: &Report, options: &Options, wanted: Wanted) -> Result<(Plan, Fixed)> {
    let is_wanted = |finding: &Finding| {
        let is_severe_enough = wanted.include_hints || finding.severity != Severity::Hint;
        let words = wanted.mentioning;
        is_severe_enough
            && words.is_none_or(|words| report.matches_filter(finding, words))
            && wanted
                .within
                .is_none_or(|path| report.absolute(finding).starts_with(path))
    };
    let is_accepted = |finding: &Finding| {
        is_wanted(finding)
            && wanted.accepted.contains(&finding.target)
            && finding.offered_edit().is_some()
    };
    for target in wanted.accepted {
        if !report
            .findings
            .iter()
            .any(|it| it.target == *target && is_accepted(it))
        {
            refuse!(
                "no finding about {target} offers a fix; `check` gives each finding's target and offer"
            );
        }
    }
    let (plan, findings) = fix_each(report, options, &|it| {
        (it.auto && is_wanted(it)) || is_accepted(it)
    })?;
    let accepted = findings
        .iter()
        .filter(|it| !it.auto && it.severity != Severity::Hint)
        .count();

    let mut fixed = vec![];
    for finding in findings {
        fixed.push(FixedFinding {
            path: report.path(&finding),
            rule: finding.rule.id,
            fix: finding.fixes[0].label.clone(),
            message: finding.message,
        });
    }
    let outcome = Fixed {
        fixed,
        left: report.manual_count().saturating_sub(accepted),
        history_errors: report.history_errors.clone(),
    };
    Ok((plan, outcome))
}

/// Checks `scope` with the usual options, and plans its automatic fixes.
pub fn check_and_fix(
    workspace: &Workspace,
    scope: &Scope,
    wanted: Wanted,
) -> Result<(Plan, Fixed)> {
    let options = Options::default();
    let report = check(workspace, scope, &options)?;
    fix(&report, &options, wanted)
}

/// Plans every automatic fix that `wanted` accepts, including for findings that other fixes
/// uncover, so a second run has nothing to do. Returns the plan and the fixed findings.
pub fn fix_all(
    report: &Report,
    options: &Options,
    wanted: &dyn Fn(&Finding) -> bool,
) -> Result<(Plan, Vec<Finding>)> {
    fix_each(report, options, &|finding| finding.auto && wanted(finding))
}

/// Plans the first fix of each finding that `wanted` accepts.
fn fix_each(
    report: &Report,
    options: &Options,
    wanted: &dyn Fn(&Finding) -> bool,
) -> Result<(Plan, Vec<Finding>)> {
    let files = fix_files(report, options, &|finding| {
        if wanted(finding) {
            finding.fixes.first()
        } else {
            None
        }
    });
    let total = files.iter().map(|file| file.findings.len()).sum();

    let mut plan = Plan::new(title_for(total));
    let mut findings = vec![];
    for file in files {
        let path = file.source.snapshot.absolute(&file.original.path);
        plan.rewrite(path, &file.original.doc.text, file.content)?;
        findings.extend(file.findings);
    }
    Ok((plan, findings))
}

fn title_for(findings: usize) -> String {
    format!("Fix {}", count(findings, "finding"))
}

/// A plan for as many of some chosen fixes as can be made together.
pub struct Chosen {
    pub plan: Plan,
    /// The positions, among the chosen, of the fixes that the plan does not make.
    pub skipped: Vec<usize>,
}

/// Plans the fixes that a person picked, which must be in the report's order. A fix that does more
/// than edit its document is planned only when it is picked alone. Of two that clash, the first wins.
pub fn fix_chosen(
    workspace: &Workspace,
    report: &Report,
    chosen: &[(&Finding, &Fix)],
) -> Result<Chosen> {
    let mut skipped = vec![];
    if let [(finding, fix)] = chosen {
        let plan = fix_one(workspace, &report.sources[finding.source], finding, fix)?;
        return Ok(Chosen { plan, skipped });
    }

    let mut plan = Plan::new("");
    let mut start = 0;
    for in_file in chosen.chunk_by(|(a, _), (b, _)| is_in_same_file(a, b)) {
        let left = add_file_fixes(&mut plan, report, in_file)?;
        skipped.extend(left.into_iter().map(|position| start + position));
        start += in_file.len();
    }
    plan.title = title_for(chosen.len() - skipped.len());
    Ok(Chosen { plan, skipped })
}

/// Plans one fix of any kind.
pub fn fix_one(
    workspace: &Workspace,
    source: &Source,
    finding: &Finding,
    fix: &Fix,
) -> Result<Plan> {
    match &fix.remedy {
        Remedy::Edits(edits) => {
            let mut plan = Plan::new(format!("{} in {}", fix.label, paths::name(&finding.path)));
            if let Some(file) = &finding.file {
                add_edits(&mut plan, source, file, edits)?;
            }
            Ok(plan)
        }
        Remedy::MoveToReadme(range) => edit::move_to_readme(&source.snapshot, &finding.path, range),
        Remedy::Renumber(folder) => {
            let operation = Operation::Renumber {
                folder: Some(folder.clone()),
            };
            let renumbered = edit::reorganise(workspace, &source.place, &operation, &|_| false)?;
            Ok(renumbered.plan)
        }
        Remedy::Index(folder) => {
            let at = Located {
                place: source.place.clone(),
                path: folder.clone(),
            };
            let (plan, _) = reindex(workspace, &at, &Indexing::default())?;
            Ok(plan)
        }
        Remedy::Scaffold(kind) => {
            let root = paths::ROOT.to_owned();
            let (plan, _) = scaffold::scaffold(&source.codebase, *kind, &[root])?;
            Ok(plan)
        }
        Remedy::Relink { gone, renamed } => edit::follow_task(workspace, gone, renamed),
        Remedy::Changelog => {
            let (plan, _) = changelog::propose(&source.codebase, None)?;
            Ok(plan)
        }
    }
}

/// Adds as many of one file's fixes as can be made together. Returns the positions of the others.
fn add_file_fixes(
    plan: &mut Plan,
    report: &Report,
    chosen: &[(&Finding, &Fix)],
) -> Result<Vec<usize>> {
    let in_document = chosen.iter().find_map(|(finding, _)| finding.file.as_ref());
    let Some(file) = in_document else {
        return Ok((0..chosen.len()).collect());
    };
    let source = &report.sources[chosen[0].0.source];

    // `Pass` skips text that the file cannot encode. For a single fix, let it fail loudly.
    if let [(_, fix)] = chosen
        && let Remedy::Edits(edits) = &fix.remedy
    {
        add_edits(plan, source, file, edits)?;
        return Ok(vec![]);
    }

    let mut pass = Pass::new(file);
    let mut skipped = vec![];
    for (position, (_, fix)) in chosen.iter().enumerate() {
        if !pass.try_add(fix) {
            skipped.push(position);
        }
    }
    add_edits(plan, source, file, &pass.edits)?;
    Ok(skipped)
}

fn add_edits(plan: &mut Plan, source: &Source, file: &File, edits: &[Edit]) -> Result<()> {
    let content = apply_edits(file.doc.source(), edits);
    plan.rewrite(
        source.snapshot.absolute(&file.path),
        &file.doc.text,
        content,
    )
}
