//! A report in each format that `check` prints.

mod github;
mod json;
mod sarif;
mod text;

pub use github::github;
pub use json::json;
pub use sarif::sarif;
pub use text::{summary, text};

use super::{Finding, Report};

fn listed(report: &Report, hints: bool) -> impl Iterator<Item = &Finding> {
    report
        .findings
        .iter()
        .filter(move |finding| finding.is_listed(hints))
}
