//! The report as workflow commands, which GitHub Actions shows as annotations.

use super::model::Report;
use crate::base::text::visible;
use crate::drift::finding::Finding;
use crate::drift::rule::Severity;

pub fn github(report: &Report, include_hints: bool) -> String {
    let mut out = String::new();
    for error in &report.history_errors {
        out += &format!("::warning title=history::{}\n", escape(error));
    }
    for finding in report.listed(include_hints) {
        out += &annotation(report, finding);
    }
    out
}

fn annotation(report: &Report, finding: &Finding) -> String {
    let level = match finding.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Hint => "notice",
    };
    let file = escape_property(&report.path(finding));
    let line = finding.line();
    let column = finding.column();
    let rule = finding.rule.id;
    let message = escape(&finding.message_with_reason());
    format!("::{level} file={file},line={line},col={column},title={rule}::{message}\n")
}

/// Escapes text so that it cannot end the command or start another.
fn escape(text: &str) -> String {
    let escaped = text
        .replace('%', "%25")
        .replace('\r', "%0D")
        .replace('\n', "%0A");
    visible(&escaped).into_owned()
}

/// A colon or a comma would also end a property.
fn escape_property(text: &str) -> String {
    escape(text).replace(':', "%3A").replace(',', "%2C")
}
