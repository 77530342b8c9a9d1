//! The report as JSON, for scripts and agents.

use serde_json::{Value, json};

use crate::drift::{Finding, Report, Severity};

pub fn json(report: &Report, hints: bool) -> Value {
    let finding = |finding: &Finding| {
        json!({
            "rule": finding.rule.id,
            "severity": finding.severity,
            "path": report.path(finding),
            "line": finding.line(),
            "column": finding.column(),
            "target": finding.target,
            "message": finding.message,
            "fix": finding.fix_kind(),
            "commit": finding.commit.as_ref().map(|commit| commit.short_id()),
        })
    };
    json!({
        "version": 1,
        "findings": super::listed(report, hints).map(finding).collect::<Vec<_>>(),
        "summary": {
            "files": report.files,
            "errors": report.count(Severity::Error),
            "warnings": report.count(Severity::Warning),
            "hints": report.count(Severity::Hint),
        },
    })
}
