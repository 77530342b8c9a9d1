//! The rule table. Each rule's explanation, check and fix are in a file of its own.

pub mod dangling_symlink;
mod duplicate_id;
mod id_mismatch;
pub mod stale_entry;
mod unlisted_file;
pub mod unreadable_file;

use super::subject::Subject;
use super::{Finding, Severity};
use crate::config::{self, ProjectSettings};
use crate::error::{Result, refusal};
use crate::project::Snapshot;

pub static ALL: &[&Rule] = &[
    &stale_entry::RULE,
    &id_mismatch::RULE,
    &duplicate_id::RULE,
    &dangling_symlink::RULE,
    &unlisted_file::RULE,
    &unreadable_file::RULE,
];

#[derive(Debug)]
pub struct Rule {
    pub id: &'static str,
    /// Of its firm findings. Those that are guesses are hints.
    pub severity: Severity,
    pub summary: &'static str,
    /// Markdown: what is reported, what is not, and when the fix is automatic.
    pub explanation: &'static str,
    pub(super) check: Check,
    /// Whether its fixes may touch a record of the past.
    pub(super) mends_records: bool,
    /// Whether many of its findings point at one line.
    pub shares_its_line: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Check {
    Document(fn(&Subject) -> Vec<Finding>),
    Tree(fn(&Snapshot) -> Vec<Finding>),
    Both(fn(&Subject) -> Vec<Finding>, fn(&Snapshot) -> Vec<Finding>),
}

impl Rule {
    /// Whether it holds an index's entries against its folder.
    pub fn is_about_entries(&self) -> bool {
        [&stale_entry::RULE, &unlisted_file::RULE, &id_mismatch::RULE, &duplicate_id::RULE]
            .iter()
            .any(|rule| rule.id == self.id)
    }

    const fn new(
        id: &'static str,
        severity: Severity,
        check: Check,
        summary: &'static str,
        explanation: &'static str,
    ) -> Self {
        Self { id, severity, summary, explanation, check, mends_records: false, shares_its_line: false }
    }
}

fn ids() -> Vec<&'static str> {
    ALL.iter().map(|rule| rule.id).collect()
}

pub fn find(id: &str) -> Result<&'static Rule> {
    ALL.iter()
        .copied()
        .find(|rule| rule.id == id)
        .ok_or_else(|| refusal!("{}", config::unknown("rule", id, &ids())))
}

pub(super) fn check_settings(settings: &ProjectSettings) -> Result<()> {
    match settings.rules.keys().find(|id| find(id).is_err()) {
        Some(unknown) => Err(config::reject(&settings.path, "rule", unknown, &ids())),
        None => Ok(()),
    }
}
