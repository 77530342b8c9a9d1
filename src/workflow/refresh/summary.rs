//! The summary of a refresh: the facts that it updates, and the places for a person to review.

use std::collections::BTreeMap;

use serde::Serialize;

use super::Refresh;
use crate::drift::Finding;

/// Which state of the documents the line numbers refer to.
#[derive(Clone, Copy)]
pub enum Lines {
    BeforeThePlan,
    AfterThePlan,
}

#[derive(Serialize)]
pub struct Summary<'a> {
    /// The changed files, by what they are about.
    pub changed: &'a BTreeMap<&'static str, Vec<String>>,
    pub updated: Vec<Entry<'a>>,
    pub review: Vec<Entry<'a>>,
}

/// One place in a document.
#[derive(Serialize)]
pub struct Entry<'a> {
    pub path: &'a str,
    pub line: usize,
    pub section: &'a str,
    target: &'a str,
    pub message: &'a str,
    /// The rule's ID in capitals, for a place to review.
    #[serde(skip_serializing_if = "Option::is_none")]
    tag: Option<String>,
    /// The fix's label, for a place that is updated.
    #[serde(skip)]
    pub fix: Option<&'a str>,
}

impl<'a> Summary<'a> {
    pub fn of(refresh: &'a Refresh, lines: Lines) -> Self {
        let mut summary = Self {
            changed: &refresh.changed,
            updated: vec![],
            review: vec![],
        };
        for finding in &refresh.report.findings {
            let line = match lines {
                Lines::BeforeThePlan => finding.line(),
                Lines::AfterThePlan => refresh.updated_line(finding),
            };
            let mut entry = Entry {
                path: &finding.path,
                line,
                section: section_of(finding),
                target: &finding.target,
                message: &finding.message,
                tag: None,
                fix: None,
            };
            if finding.auto {
                entry.fix = finding.fixes.first().map(|fix| fix.label.as_str());
                summary.updated.push(entry);
            } else {
                entry.tag = Some(finding.rule.id.to_uppercase());
                summary.review.push(entry);
            }
        }
        summary
    }
}

/// The heading that a finding stands under. Empty above the first.
fn section_of(finding: &Finding) -> &str {
    let Some(file) = &finding.file else {
        return "";
    };
    let heading = file.doc.headings_above(finding.span.start).next();
    heading.map_or("", |heading| &heading.text)
}
