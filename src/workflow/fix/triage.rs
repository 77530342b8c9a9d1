//! Clearing picked findings without a fix: silencing them, or deleting their lines.

use std::collections::HashSet;

use super::add_edits;
use super::passes::is_in_same_file;
use super::picked::{Picked, left_alone};
use crate::base::error::{Result, refuse};
use crate::base::paths;
use crate::base::text::{Edit, count};
use crate::change::Plan;
use crate::drift::{Finding, Identity, Report, line_removal, silence};
use crate::markdown::Document;

/// Silences each picked finding with a comment in its document.
pub fn ignore(report: &Report, picks: &[Identity]) -> Result<Picked> {
    let (chosen, others) = split(report, picks, |finding| finding.file.is_some());
    let title = match chosen[..] {
        [] => refuse!("this finding is not on a line; turn its rule off in .ctx-tui.yaml"),
        [only] => format!("Ignore {} in {}", only.rule.id, paths::name(&only.path)),
        _ => format!("Ignore {}", count(chosen.len(), "finding")),
    };
    Ok(Picked {
        plan: plan(report, title, &chosen, comments)?,
        left: left_alone(report, &others, "it is not on a line"),
    })
}

/// Deletes the row, bullet or branch of each picked finding.
pub fn delete_lines(report: &Report, picks: &[Identity]) -> Result<Picked> {
    let (chosen, others) = split(report, picks, line_removal::is_possible);
    let title = match chosen[..] {
        [] => {
            refuse!("Only a row, a bullet or a line of a tree can be deleted; edit this instead.")
        }
        [only] => format!("Delete line {} of {}", only.line(), paths::name(&only.path)),
        _ => format!("Delete the lines of {}", count(chosen.len(), "finding")),
    };
    Ok(Picked {
        plan: plan(report, title, &chosen, line_removal::edits)?,
        left: left_alone(report, &others, "its line is no row, bullet or branch"),
    })
}

/// The picked findings that pass the test, and those that do not.
fn split<'a>(
    report: &'a Report,
    picks: &[Identity],
    test: impl Fn(&Finding) -> bool,
) -> (Vec<&'a Finding>, Vec<&'a Finding>) {
    let picks: HashSet<&Identity> = picks.iter().collect();
    let findings = report.findings.iter();
    let picked = findings.filter(|finding| picks.contains(&finding.identity()));
    picked.partition(|finding| test(finding))
}

fn plan(
    report: &Report,
    title: String,
    findings: &[&Finding],
    edits: fn(&Document, &[&Finding]) -> Vec<Edit>,
) -> Result<Plan> {
    let mut plan = Plan::new(title);
    for in_file in findings.chunk_by(|a, b| is_in_same_file(a, b)) {
        if let Some(file) = &in_file[0].file {
            let source = &report.sources[in_file[0].source];
            add_edits(&mut plan, source, file, &edits(&file.doc, in_file))?;
        }
    }
    Ok(plan)
}

/// One comment serves all the findings of its rule on a line, or in a code block.
fn comments(doc: &Document, findings: &[&Finding]) -> Vec<Edit> {
    let mut edits = vec![];
    for finding in findings {
        let comment = silence::comment_for(finding, doc);
        if !edits.contains(&comment) {
            edits.push(comment);
        }
    }
    edits
}
