//! Turning findings into a plan.

pub mod picked;

use std::collections::BTreeMap;

use serde::Serialize;

use crate::base::error::{Result, refusal};
use crate::base::text::{Edit, apply_edits, count};
use crate::change::Plan;
use crate::drift::{
    Finding, Fix, Options, Remedy, Report, Scope, Severity, Source, check, silence,
};
use crate::edit::{self, Operation};
use crate::snapshot::File;
use crate::store::{Located, Workspace};

/// One fix can uncover another, as when a renamed file also has a new ID. Real cases end in two or three.
const MAX_PASSES: usize = 8;

/// What a run of `fix` mends, and what it leaves.
#[derive(Serialize)]
pub struct Fixed {
    pub fixed: Vec<Mended>,
    /// How many findings need a person.
    pub left: usize,
}

#[derive(Serialize)]
pub struct Mended {
    pub path: String,
    rule: &'static str,
    /// The label of the fix.
    pub fix: String,
    /// What was wrong.
    #[serde(skip)]
    pub message: String,
}

/// Which findings `fix` takes on.
#[derive(Clone, Copy, Default)]
pub struct Wanted<'a> {
    pub hints: bool,
    /// Only the findings that mention these words.
    pub mentioning: Option<&'a str>,
}

/// Plans the automatic fixes of a report that was made with `options`.
pub fn fix(report: &Report, options: &Options, wanted: Wanted) -> Result<(Plan, Fixed)> {
    let is_wanted = |finding: &Finding| {
        let is_firm_enough = wanted.hints || finding.severity != Severity::Hint;
        is_firm_enough
            && wanted
                .mentioning
                .is_none_or(|words| report.mentions(finding, words))
    };
    let (plan, findings) = fix_all(report, options, &is_wanted)?;

    let mut fixed = vec![];
    for finding in findings {
        fixed.push(Mended {
            path: report.path(&finding),
            rule: finding.rule.id,
            fix: finding.fixes[0].label.clone(),
            message: finding.message,
        });
    }
    let left = report.left_for_a_person();
    Ok((plan, Fixed { fixed, left }))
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

/// Every auto fix that `wanted` lets through, and whatever those uncover, so that a second run has
/// nothing to do. Gives the plan and the findings that it mends.
pub fn fix_all(
    report: &Report,
    options: &Options,
    wanted: &dyn Fn(&Finding) -> bool,
) -> Result<(Plan, Vec<Finding>)> {
    let (texts, mended) = mended_texts(report, options, &|finding| {
        (finding.auto && wanted(finding)).then_some(0)
    });
    let mut plan = Plan::new(format!("Fix {}", count(mended.len(), "finding")));
    for (source, file, content) in texts {
        plan.rewrite(
            source.snapshot.absolute(&file.path),
            &file.doc.text,
            content,
        )?;
    }
    Ok((plan, mended))
}

/// Each changed file's new content, and the findings that were mended. `choose` gives a position in a finding's fixes.
pub(super) fn mended_texts<'a>(
    report: &'a Report,
    options: &Options,
    choose: &dyn Fn(&Finding) -> Option<usize>,
) -> (Vec<(&'a Source, &'a File, String)>, Vec<Finding>) {
    let (mut texts, mut mended) = (vec![], vec![]);
    for in_file in report
        .findings
        .chunk_by(|a, b| (a.source, &a.path) == (b.source, &b.path))
    {
        let Some(first) = in_file.iter().find(|finding| choose(finding).is_some()) else {
            continue;
        };
        let (source, Some(original)) = (&report.sources[first.source], &first.file) else {
            continue;
        };
        let (mut content, mut findings) = (original.doc.source().to_owned(), in_file.to_vec());
        for _ in 0..MAX_PASSES {
            let (edits, applied) = compatible(
                findings
                    .iter()
                    .filter_map(|finding| Some((finding, finding.fixes.get(choose(finding)?)?))),
                original,
            );
            if edits.is_empty() {
                break;
            }
            mended.extend(applied.into_iter().map(|finding| Finding {
                source: first.source,
                ..finding.clone()
            }));
            content = apply_edits(&content, &edits);
            findings = recheck(source, original, &content, options);
        }
        texts.push((source, &**original, content));
    }
    (texts, mended)
}

fn recheck(source: &Source, original: &File, content: &str, options: &Options) -> Vec<Finding> {
    let codebase = source.codebase.with_texts([(
        original.path.clone(),
        original.doc.text.with_content(content.to_owned()),
    )]);
    source.apply_settings(source.check_document(&codebase, &original.path, options))
}

/// The edits of as many fixes as do not touch each other, and that the file's encoding can hold.
fn compatible<'a>(
    fixes: impl Iterator<Item = (&'a Finding, &'a Fix)>,
    file: &File,
) -> (Vec<Edit>, Vec<&'a Finding>) {
    let (mut taken, mut applied): (Vec<Edit>, _) = (vec![], vec![]);
    let mut replaced: BTreeMap<(usize, usize), usize> = BTreeMap::new();
    for (finding, fix) in fixes {
        let Remedy::Edits(edits) = &fix.remedy else {
            continue;
        };
        let clashes = |edit: &Edit| {
            let before = replaced.range(..(edit.range.end, 0)).next_back();
            before.is_some_and(|(_, other)| taken[*other].overlaps(edit))
                || file
                    .doc
                    .text
                    .with_content(edit.text.clone())
                    .foreign_character()
                    .is_some()
        };
        if !edits.iter().any(clashes) {
            for edit in edits {
                replaced.insert((edit.range.start, edit.range.end), taken.len());
                taken.push(edit.clone());
            }
            applied.push(finding);
        }
    }
    (taken, applied)
}

/// The fixes that a person picked, in the report's order.
pub fn fix_chosen(
    workspace: &Workspace,
    report: &Report,
    chosen: &[(&Finding, &Fix)],
) -> Result<Plan> {
    let mut plan = Plan::new(match chosen {
        [(finding, fix)] => format!(
            "{} in {}",
            fix.label,
            crate::base::paths::name(&finding.path)
        ),
        several => format!("Fix {}", count(several.len(), "finding")),
    });
    if let [(finding, fix)] = chosen {
        let Source {
            snapshot,
            codebase,
            place,
            ..
        } = &report.sources[finding.source];
        match &fix.remedy {
            Remedy::MoveToReadme(range) => {
                return edit::move_to_readme(snapshot, &finding.path, range);
            }
            Remedy::Renumber(folder) => {
                return Ok(edit::reorganise(
                    workspace,
                    place,
                    &Operation::Renumber {
                        folder: Some(folder.clone()),
                    },
                    &|_| false,
                )?
                .plan);
            }
            Remedy::Index(folder) => {
                let at = Located {
                    place: place.clone(),
                    path: folder.clone(),
                };
                return Ok(super::index::reindex(
                    workspace,
                    &at,
                    &super::index::Indexing::default(),
                )?
                .0);
            }
            Remedy::Scaffold(kind) => {
                return Ok(
                    crate::generate::scaffold::scaffold(codebase, *kind, &[String::new()])?.0,
                );
            }
            Remedy::Changelog => return Ok(crate::generate::changelog::propose(codebase, None)?.0),
            Remedy::Edits(_) => {}
        }
    }
    for in_file in chosen.chunk_by(|(a, _), (b, _)| (a.source, &a.path) == (b.source, &b.path)) {
        let (first, _) = in_file[0];
        let Some(file) = &first.file else { continue };
        let edits = match in_file {
            // Alone, so that a character which the file cannot hold is reported and not skipped.
            [
                (
                    _,
                    Fix {
                        remedy: Remedy::Edits(edits),
                        ..
                    },
                ),
            ] => edits.clone(),
            _ => compatible(in_file.iter().copied(), file).0,
        };
        let path = report.sources[first.source].snapshot.absolute(&file.path);
        plan.rewrite(path, &file.doc.text, apply_edits(file.doc.source(), &edits))?;
    }
    Ok(plan)
}

/// Silences one finding with a comment in its document.
pub fn ignore(report: &Report, finding: &Finding) -> Result<Plan> {
    let file = finding.file.as_ref().ok_or_else(|| {
        refusal!("this finding is not on a line; turn its rule off in .ctx-tui.yaml")
    })?;
    let mut plan = Plan::new(format!(
        "Ignore {} in {}",
        finding.rule.id,
        crate::base::paths::name(&finding.path)
    ));
    let content = apply_edits(
        file.doc.source(),
        &[silence::comment_for(finding, &file.doc)],
    );
    plan.rewrite(
        report.sources[finding.source].snapshot.absolute(&file.path),
        &file.doc.text,
        content,
    )?;
    Ok(plan)
}
