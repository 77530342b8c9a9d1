//! Counting the claims that a check has judged, and those that hold.

use std::collections::BTreeSet;
use std::ops::AddAssign;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::checked::CheckedFile;
use super::finding::Finding;
use super::rule::Severity;
use super::source::Source;
use crate::base::text::Span;
use crate::snapshot::File;
use crate::snapshot::claims::State;

/// A word that only looks like a path or a name is in neither number.
#[derive(Clone, Copy, Default, Deserialize, Serialize)]
pub struct ClaimCount {
    pub holding: usize,
    /// Those with an error or a warning, even one that the baseline hides.
    pub failing: usize,
}

/// Whether the names of code are among the claims that are judged.
#[derive(Clone, Copy, PartialEq)]
pub enum Names {
    Judged,
    LeftOut,
}

impl ClaimCount {
    pub fn checked(self) -> usize {
        self.holding + self.failing
    }

    /// `findings` are those of the same document.
    pub(super) fn of(checked: &CheckedFile, findings: &[Finding], names: Names) -> Self {
        let mut holding = holding_paths(checked);
        if names == Names::Judged {
            holding.extend_from_slice(&checked.code_names().present);
        }
        let mut holding: BTreeSet<usize> = holding.iter().map(|span| span.start).collect();

        let mut failing = BTreeSet::new();
        for finding in findings {
            if !finding.rule.judges_claims || finding.severity == Severity::Hint {
                continue;
            }
            failing.insert(finding.span.start);
            // A link's file may be there, and its heading gone.
            while let Some(&start) = holding.range(finding.span.clone()).next() {
                holding.remove(&start);
            }
        }
        Self {
            holding: holding.len(),
            failing: failing.len(),
        }
    }
}

impl AddAssign for ClaimCount {
    fn add_assign(&mut self, other: Self) {
        self.holding += other.holding;
        self.failing += other.failing;
    }
}

impl Source {
    /// Where a document has the paths and names that hold, in order.
    pub fn holding_claims(&self, file: &Arc<File>) -> Vec<Span> {
        let checked = CheckedFile::new(&self.codebase, &self.settings, file);
        let mut spans = holding_paths(&checked);
        spans.extend_from_slice(&checked.code_names().present);
        spans.sort_by_key(|span| span.start);
        spans.dedup_by_key(|span| span.start);
        spans
    }
}

fn holding_paths(checked: &CheckedFile) -> Vec<Span> {
    let mut spans = vec![];
    for claim in checked.claims() {
        if claim.state == State::Holds {
            spans.push(claim.span.clone());
        }
    }
    for (listed, entry) in checked.listed() {
        if !listed.found().is_empty() {
            spans.push(entry.names[listed.name_index].whole.clone());
        }
    }
    spans
}
