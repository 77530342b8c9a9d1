//! The report as SARIF 2.1.0, for code scanning.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use super::model::Report;
use crate::drift::finding::Finding;
use crate::drift::rule::{Rule, Severity};
use crate::drift::rules;

/// The characters to percent-encode in a path.
const ESCAPED_IN_URI: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'-')
    .remove(b'_')
    .remove(b'.')
    .remove(b'~');

pub fn sarif(report: &Report, include_hints: bool) -> Value {
    let rules: Vec<Value> = rules::ALL.iter().map(|rule| descriptor(rule)).collect();
    let results: Vec<Value> = report
        .listed(include_hints)
        .map(|finding| result(report, finding))
        .collect();
    json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": {"driver": {
                "name": "ctx-tui",
                "version": env!("CARGO_PKG_VERSION"),
                "rules": rules,
            }},
            "invocations": [invocation(report)],
            "columnKind": "unicodeCodePoints",
            "results": results,
        }],
    })
}

/// What kept the run from checking everything.
fn invocation(report: &Report) -> Value {
    let mut notifications = vec![];
    for error in &report.history_errors {
        notifications.push(json!({"level": "error", "message": message(error)}));
    }
    for note in &report.notes {
        notifications.push(json!({"level": "note", "message": message(note)}));
    }
    json!({
        "executionSuccessful": report.history_errors.is_empty(),
        "toolExecutionNotifications": notifications,
    })
}

/// SARIF reads square brackets in a message as a link.
fn message(text: &str) -> Value {
    json!({"text": text.replace('[', "\\[").replace(']', "\\]")})
}

fn descriptor(rule: &Rule) -> Value {
    json!({
        "id": rule.id,
        "shortDescription": {"text": rule.summary},
        "help": {"text": rule.explanation, "markdown": rule.explanation},
        "defaultConfiguration": {"level": level(rule.severity)},
    })
}

fn result(report: &Report, finding: &Finding) -> Value {
    let uri = utf8_percent_encode(&report.path(finding), ESCAPED_IN_URI).to_string();
    json!({
        "ruleId": finding.rule.id,
        "ruleIndex": rules::ALL.iter().position(|rule| *rule == finding.rule),
        "level": level(finding.severity),
        "message": message(&finding.message_with_reason()),
        "locations": [{"physicalLocation": {
            "artifactLocation": {"uri": uri},
            "region": {"startLine": finding.line(), "startColumn": finding.column()},
        }}],
    })
}

fn level(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Hint => "note",
    }
}
