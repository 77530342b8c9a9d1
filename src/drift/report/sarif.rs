//! The report as SARIF 2.1.0, for code scanning.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use crate::drift::{Finding, Report, Rule, Severity, rules};

const NOT_IN_URI: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'-')
    .remove(b'_')
    .remove(b'.')
    .remove(b'~');

pub fn sarif(report: &Report, hints: bool) -> Value {
    let rule = |rule: &&Rule| {
        json!({
            "id": rule.id,
            "shortDescription": {"text": rule.summary},
            "help": {"text": rule.explanation, "markdown": rule.explanation},
            "defaultConfiguration": {"level": level(rule.severity)},
        })
    };
    let result = |finding: &Finding| {
        json!({
            "ruleId": finding.rule.id,
            "ruleIndex": rules::ALL.iter().position(|rule| rule.id == finding.rule.id),
            "level": level(finding.severity),
            // Brackets would make a link of a file's name.
            "message": {"text": finding.message.replace('[', "\\[").replace(']', "\\]")},
            "locations": [{"physicalLocation": {
                "artifactLocation": {"uri": utf8_percent_encode(&report.path(finding), NOT_IN_URI).to_string()},
                "region": {"startLine": finding.line(), "startColumn": finding.column()},
            }}],
        })
    };
    json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": {"driver": {
                "name": "ctx-tui",
                "version": env!("CARGO_PKG_VERSION"),
                "rules": rules::ALL.iter().map(rule).collect::<Vec<_>>(),
            }},
            "columnKind": "unicodeCodePoints",
            "results": super::listed(report, hints).map(result).collect::<Vec<_>>(),
        }],
    })
}

fn level(severity: Severity) -> &'static str {
    if severity == Severity::Hint {
        "note"
    } else {
        severity.word()
    }
}
