//! The report as workflow commands, which GitHub Actions shows as annotations.

use crate::base::text::visible;
use crate::drift::{Finding, Report, Severity};

pub fn github(report: &Report, hints: bool) -> String {
    let annotation = |finding: &Finding| {
        let level = if finding.severity == Severity::Hint {
            "notice"
        } else {
            finding.severity.word()
        };
        let file = data(&report.path(finding))
            .replace(':', "%3A")
            .replace(',', "%2C");
        let (line, column) = (finding.line(), finding.column());
        format!(
            "::{level} file={file},line={line},col={column},title={}::{}\n",
            finding.rule.id,
            data(&finding.message)
        )
    };
    super::listed(report, hints).map(annotation).collect()
}

/// Text that cannot end the command or start another.
fn data(text: &str) -> String {
    visible(
        &text
            .replace('%', "%25")
            .replace('\r', "%0D")
            .replace('\n', "%0A"),
    )
    .into_owned()
}
