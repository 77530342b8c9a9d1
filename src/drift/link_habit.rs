//! One hint for a page whose links nearly all fail, in place of an error for each.

use std::collections::HashSet;

use super::checked::CheckedFile;
use super::finding::Finding;
use super::rule::Severity;
use super::silence;
use crate::snapshot::links::{MIN_HABIT, site_of};

/// The findings of one rule in one page.
#[derive(Default)]
pub struct Failures {
    /// Those that history or the disk explains.
    pub explained: Vec<Finding>,
    pub never_held: Vec<Finding>,
}

impl Failures {
    /// `urls` are all of the page's links of this form, and `noun` is what to call them.
    pub fn into_findings<'a>(
        mut self,
        checked: &CheckedFile,
        urls: impl Iterator<Item = &'a str>,
        noun: &str,
    ) -> Vec<Finding> {
        silence::drop_ignored(&mut self.never_held, checked.doc);
        let failing: HashSet<&str> = self.never_held.iter().map(|it| &*it.target).collect();
        let count = failing.len();
        let is_habit = count >= MIN_HABIT
            && !checked.snapshot.layer.is_store()
            && count * 2 > urls.collect::<HashSet<_>>().len();
        if is_habit {
            let reason = "Most of this page's links of that kind never worked here, so it may be read elsewhere";
            let mut first = self.never_held.swap_remove(0).doubted(reason);
            first.message = format!("{}, and {} more {noun} fail too", first.message, count - 1);
            self.never_held = vec![first];
        }
        // A site's plugins and scripts may serve what its pages do not show, so this is not certain.
        if site_of(checked.snapshot, &checked.file.path).is_some() {
            for finding in &mut self.never_held {
                finding.severity = finding.severity.max(Severity::Warning);
            }
        }
        self.explained.append(&mut self.never_held);
        self.explained
    }
}
