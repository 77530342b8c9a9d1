//! The report as SARIF 2.1.0, for code scanning.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};
use xxhash_rust::xxh3::xxh3_64;

use super::line_hashes::line_hashes;
use super::model::Report;
use crate::base::text::Span;
use crate::drift::finding::{Finding, Fix, Remedy};
use crate::drift::redaction::holds_secret;
use crate::drift::rule::{Rule, Severity};
use crate::drift::rules;
use crate::markdown::Document;

/// The characters to percent-encode in a path.
const ESCAPED_IN_URI: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'-')
    .remove(b'_')
    .remove(b'.')
    .remove(b'~');

pub fn sarif(report: &Report, include_hints: bool) -> Value {
    let rules: Vec<Value> = rules::ALL.iter().map(|rule| descriptor(rule)).collect();
    let findings: Vec<&Finding> = report.listed(include_hints).collect();
    let mut results = vec![];
    for in_file in findings.chunk_by(|a, b| a.source == b.source && a.path == b.path) {
        let file = in_file.iter().find_map(|finding| finding.file.as_ref());
        let hashes = file.map_or(vec![], |file| line_hashes(file.doc.source()));
        results.extend(
            in_file
                .iter()
                .map(|finding| result(report, finding, &hashes)),
        );
    }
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
    // GitHub takes up to 1,024 characters here.
    let first_paragraph = rule.explanation.split("\n\n").next().unwrap_or_default();
    json!({
        "id": rule.id,
        "shortDescription": {"text": rule.summary},
        "fullDescription": {"text": format!("{}. {first_paragraph}", rule.summary)},
        "help": {"text": rule.explanation, "markdown": rule.explanation},
        "defaultConfiguration": {"level": level(rule.severity)},
    })
}

/// `hashes` are those of the lines of the finding's document.
fn result(report: &Report, finding: &Finding, hashes: &[String]) -> Value {
    let uri = utf8_percent_encode(&report.path(finding), ESCAPED_IN_URI).to_string();
    let place = match &finding.file {
        Some(file) => region(&file.doc, &finding.span),
        None => json!({"startLine": 1, "startColumn": 1, "endLine": 1, "endColumn": 1}),
    };
    let fingerprint = match hashes.get(finding.line() - 1) {
        Some(hash) => hash.clone(),
        None => format!("{:x}:1", xxh3_64(finding.target.as_bytes())),
    };
    let mut result = json!({
        "ruleId": finding.rule.id,
        "ruleIndex": rules::ALL.iter().position(|rule| *rule == finding.rule),
        "level": level(finding.severity),
        "message": message(&finding.message_with_reason()),
        "locations": [{"physicalLocation": {"artifactLocation": {"uri": uri}, "region": place}}],
        "partialFingerprints": {"primaryLocationLineHash": fingerprint},
    });

    let fixes = finding.fixes.iter();
    let fixes: Vec<Value> = fixes.filter_map(|fix| as_fix(finding, fix, &uri)).collect();
    if !fixes.is_empty() {
        result["fixes"] = fixes.into();
    }
    result
}

/// The end is the place after the last character.
fn region(doc: &Document, span: &Span) -> Value {
    json!({
        "startLine": doc.lines.line(span.start),
        "startColumn": doc.lines.column(doc.source(), span.start),
        "endLine": doc.lines.line(span.end),
        "endColumn": doc.lines.column(doc.source(), span.end),
    })
}

/// `None` for a fix that does more than edit its document, or that would repeat a credential.
fn as_fix(finding: &Finding, fix: &Fix, uri: &str) -> Option<Value> {
    let doc = &finding.file.as_ref()?.doc;
    let Remedy::Edits(edits) = &fix.remedy else {
        return None;
    };
    if edits.is_empty() || edits.iter().any(|edit| holds_secret(&edit.text)) {
        return None;
    }
    let mut replacements = vec![];
    for edit in edits {
        let mut text = edit.text.clone();
        if doc.source().contains("\r\n") {
            text = text.replace("\r\n", "\n").replace('\n', "\r\n");
        }
        replacements.push(json!({
            "deletedRegion": region(doc, &edit.range),
            "insertedContent": {"text": text},
        }));
    }
    Some(json!({
        "description": message(&fix.label),
        "artifactChanges": [{"artifactLocation": {"uri": uri}, "replacements": replacements}],
    }))
}

fn level(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Hint => "note",
    }
}
