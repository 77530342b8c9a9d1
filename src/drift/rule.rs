//! What a rule is.

use super::Finding;
use super::checked::CheckedFile;
use super::rules::{duplicate_id, id_mismatch, stale_entry, unlisted_file};
use crate::codebase::Codebase;

#[derive(Clone, Copy, Debug, Eq, Ord, PartialEq, PartialOrd, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    /// Certain.
    Error,
    /// Has evidence.
    Warning,
    /// Advice, or a guess.
    Hint,
}

impl Severity {
    pub fn word(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Hint => "hint",
        }
    }
}

#[derive(Debug)]
pub struct Rule {
    pub id: &'static str,
    /// Of its firm findings. Those that are guesses are hints.
    pub severity: Severity,
    pub summary: &'static str,
    /// Markdown: what is reported, what is not, and when the fix is automatic.
    pub explanation: &'static str,
    pub check: Check,
    /// Whether its fixes may touch a record of the past.
    pub fixes_historical: bool,
    /// Whether many of its findings point at one line.
    pub shares_its_line: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum Check {
    Document(fn(&CheckedFile) -> Vec<Finding>),
    Tree(fn(&Codebase) -> Vec<Finding>),
    Both(
        fn(&CheckedFile) -> Vec<Finding>,
        fn(&Codebase) -> Vec<Finding>,
    ),
}

impl PartialEq for Rule {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl Rule {
    /// Whether it holds an index's entries against its folder.
    pub fn is_about_entries(&self) -> bool {
        [
            &stale_entry::RULE,
            &unlisted_file::RULE,
            &id_mismatch::RULE,
            &duplicate_id::RULE,
        ]
        .iter()
        .any(|rule| rule.id == self.id)
    }

    pub const fn new(
        id: &'static str,
        severity: Severity,
        check: Check,
        summary: &'static str,
        explanation: &'static str,
    ) -> Self {
        Self {
            id,
            severity,
            summary,
            explanation,
            check,
            fixes_historical: false,
            shares_its_line: false,
        }
    }
}
