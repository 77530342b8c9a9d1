//! The report as JSON, for scripts and agents.

use serde::Serialize;
use serde_json::{Value, json};

use super::model::Report;
use crate::drift::finding::Finding;
use crate::drift::rule::Severity;
use crate::git::Commit;

const VERSION: u32 = 1;

#[derive(Serialize)]
struct JsonReport<'a> {
    version: u32,
    findings: Vec<JsonFinding<'a>>,
    summary: Value,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    notes: &'a [String],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    history_errors: &'a [String],
}

/// This is a struct because a `Value` for each of many findings takes several times the memory.
#[derive(Serialize)]
struct JsonFinding<'a> {
    rule: &'a str,
    severity: Severity,
    path: String,
    line: usize,
    column: usize,
    target: &'a str,
    message: &'a str,
    reason: Option<&'a str>,
    fix: Option<&'a str>,
    offer: Option<&'a str>,
    commit: Option<&'a str>,
}

pub fn json(report: &Report, include_hints: bool) -> impl Serialize {
    let findings = report
        .listed(include_hints)
        .map(|finding| json_finding(report, finding));
    let summary = json!({
        "files": report.files,
        "errors": report.count(Severity::Error),
        "warnings": report.count(Severity::Warning),
        "hints": report.count(Severity::Hint),
        "claims": report.claims.checked(),
        "claims_holding": report.claims.holding,
    });
    JsonReport {
        version: VERSION,
        findings: findings.collect(),
        summary,
        notes: &report.notes,
        history_errors: &report.history_errors,
    }
}

fn json_finding<'a>(report: &Report, finding: &'a Finding) -> JsonFinding<'a> {
    JsonFinding {
        rule: finding.rule.id,
        severity: finding.severity,
        path: report.path(finding),
        line: finding.line(),
        column: finding.column(),
        target: &finding.target,
        message: &finding.message,
        reason: finding.reason.as_deref(),
        fix: finding.fix_kind(),
        offer: finding.offered_edit().map(|fix| fix.label.as_str()),
        commit: finding.commit.as_ref().map(Commit::short_id),
    }
}
