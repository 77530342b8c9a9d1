//! The result of a check: what was checked, and what was found.

use std::path::PathBuf;

use crate::base::paths;
use crate::drift::claim_count::ClaimCount;
use crate::drift::finding::Finding;
use crate::drift::rule::Severity;
use crate::drift::source::Source;
use crate::git::Commit;

#[derive(Clone, Default)]
pub struct Report {
    pub sources: Vec<Source>,
    /// Sorted by source, path and position.
    pub findings: Vec<Finding>,
    /// How many documents were checked.
    pub files: usize,
    pub claims: ClaimCount,
    /// How many findings the baseline hides.
    pub baselined: usize,
    /// Messages about limits of the check, such as a shallow clone.
    pub notes: Vec<String>,
    /// For each repository that could not be read, a sentence with git's own words.
    pub history_errors: Vec<String>,
}

impl Report {
    pub fn count(&self, severity: Severity) -> usize {
        self.findings
            .iter()
            .filter(|finding| finding.severity == severity)
            .count()
    }

    /// How many errors and warnings have an automatic fix.
    pub(super) fn fixable(&self) -> usize {
        self.errors_and_warnings()
            .filter(|finding| finding.auto)
            .count()
    }

    /// How many errors and warnings have no automatic fix.
    pub fn manual_count(&self) -> usize {
        self.errors_and_warnings()
            .filter(|finding| !finding.auto)
            .count()
    }

    fn errors_and_warnings(&self) -> impl Iterator<Item = &Finding> {
        self.findings
            .iter()
            .filter(|finding| finding.severity != Severity::Hint)
    }

    /// The findings that are printed, and not only counted.
    pub(super) fn listed(&self, include_hints: bool) -> impl Iterator<Item = &Finding> {
        self.findings
            .iter()
            .filter(move |finding| finding.is_listed(include_hints))
    }

    /// Whether every one of the words is in a finding's path, rule, severity, message or commit.
    pub fn matches_filter(&self, finding: &Finding, words: &str) -> bool {
        if words.is_empty() {
            return true;
        }
        let path = self.path(finding);
        let fields = [
            path.as_str(),
            finding.rule.id,
            finding.severity.word(),
            &finding.message,
            finding.commit.as_ref().map_or("", Commit::short_id),
        ];
        let text = fields.join(" ").to_lowercase();
        words
            .to_lowercase()
            .split_whitespace()
            .all(|word| text.contains(word))
    }

    pub fn absolute(&self, finding: &Finding) -> PathBuf {
        self.sources[finding.source]
            .snapshot
            .absolute(&finding.path)
    }

    /// A finding's path from the checked root.
    pub fn path(&self, finding: &Finding) -> String {
        let source = &self.sources[finding.source];
        paths::join(
            &paths::join(&source.location, &source.prefix),
            &finding.path,
        )
    }
}
