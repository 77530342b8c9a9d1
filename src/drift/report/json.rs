//! The report as JSON, for scripts and agents.

use serde::Serialize;
use serde_json::{Value, json};

use crate::drift::{Finding, Report, Severity};

#[derive(Serialize)]
struct Shown<'a> {
    version: u32,
    findings: Vec<ShownFinding<'a>>,
    summary: Value,
}

/// A struct, since a JSON value for each of many findings takes several times the memory.
#[derive(Serialize)]
struct ShownFinding<'a> {
    rule: &'a str,
    severity: Severity,
    path: String,
    line: usize,
    column: usize,
    target: &'a str,
    message: &'a str,
    fix: Option<&'a str>,
    commit: Option<&'a str>,
}

pub fn json<'a>(report: &'a Report, hints: bool) -> impl Serialize + 'a {
    let finding = |finding: &'a Finding| ShownFinding {
        rule: finding.rule.id,
        severity: finding.severity,
        path: report.path(finding),
        line: finding.line(),
        column: finding.column(),
        target: &finding.target,
        message: &finding.message,
        fix: finding.fix_kind(),
        commit: finding.commit.as_ref().map(|commit| commit.short_id()),
    };
    let summary = json!({
        "files": report.files,
        "errors": report.count(Severity::Error),
        "warnings": report.count(Severity::Warning),
        "hints": report.count(Severity::Hint),
    });
    Shown {
        version: 1,
        findings: super::listed(report, hints).map(finding).collect(),
        summary,
    }
}
