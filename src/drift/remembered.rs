//! Keeps the findings of one document, or of one rule over the tree, for the next check.

use std::hash::Hash;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64;

use super::claim_count::ClaimCount;
use super::finding::{Finding, Fix, Remedy, TimelineEntry};
use super::redaction::holds_secret;
use super::rule::Severity;
use super::rules;
use crate::base::inputs::Recorded;
use crate::base::text::Span;
use crate::codebase::Codebase;
use crate::git::Commit;
use crate::snapshot::{File, Snapshot};

/// What one part of a check gives.
#[derive(Default)]
pub struct Outcome {
    pub findings: Vec<Finding>,
    pub claims: ClaimCount,
}

#[derive(Deserialize, Serialize)]
struct KeptOutcome {
    /// The documents that the findings are in.
    files: Vec<KeptFile>,
    findings: Vec<KeptFinding>,
    claims: ClaimCount,
}

#[derive(Deserialize, Serialize)]
struct KeptFile {
    path: String,
    text_hash: u64,
}

#[derive(Deserialize, Serialize)]
struct KeptFinding {
    rule: String,
    severity: Severity,
    path: String,
    /// A position in `KeptOutcome::files`.
    file: Option<usize>,
    span: Span,
    target: String,
    message: String,
    reason: Option<String>,
    commit: Option<Commit>,
    fixes: Vec<Fix>,
    auto: bool,
    is_on_request: bool,
    timeline: Vec<TimelineEntry>,
    moved_to: Option<String>,
}

/// What `check` gives, or gave in an earlier run. A kept finding's document has its text and no parts.
pub fn outcome(
    codebase: &Codebase,
    question: impl Hash,
    check: impl FnOnce() -> Outcome,
) -> Outcome {
    if !codebase.has_memory() {
        return check();
    }
    if let Some(kept) = codebase.recall::<KeptOutcome>(&question)
        && let Some(outcome) = kept.restore(&codebase.snapshot)
    {
        return outcome;
    }
    let outcome = Recorded::of(check);
    if !outcome.get().findings.iter().any(quotes_a_secret) {
        codebase.keep(&question, outcome.inputs(), &KeptOutcome::of(outcome.get()));
    }
    outcome.into_value()
}

/// No credential may be copied into the cache.
fn quotes_a_secret(finding: &Finding) -> bool {
    let is_in_edits = |fix: &Fix| match &fix.remedy {
        Remedy::Edits(edits) => edits.iter().any(|edit| holds_secret(&edit.text)),
        _ => false,
    };
    finding.needs_redaction() || finding.fixes.iter().any(is_in_edits)
}

impl KeptOutcome {
    fn of(outcome: &Outcome) -> Self {
        let mut files = vec![];
        let mut findings = vec![];
        for finding in &outcome.findings {
            let file = finding.file.as_ref();
            let position = file.map(|file| position_among(&mut files, file));
            findings.push(KeptFinding::of(finding, position));
        }
        Self {
            files,
            findings,
            claims: outcome.claims,
        }
    }

    /// `None` if a document has changed in the moment since its stamp was taken.
    fn restore(self, snapshot: &Snapshot) -> Option<Outcome> {
        let mut files = vec![];
        for kept in &self.files {
            let text = snapshot.text(&kept.path).ok()?;
            if xxh3_64(text.content.as_bytes()) != kept.text_hash {
                return None;
            }
            files.push(Arc::new(File::unparsed(&kept.path, text)));
        }
        let findings = self.findings.into_iter().map(|kept| kept.restore(&files));
        Some(Outcome {
            findings: findings.collect::<Option<_>>()?,
            claims: self.claims,
        })
    }
}

/// Adds the file if it is not there.
fn position_among(files: &mut Vec<KeptFile>, file: &File) -> usize {
    if let Some(position) = files.iter().rposition(|kept| kept.path == file.path) {
        return position;
    }
    files.push(KeptFile {
        path: file.path.clone(),
        text_hash: xxh3_64(file.doc.source().as_bytes()),
    });
    files.len() - 1
}

impl KeptFinding {
    fn of(finding: &Finding, file: Option<usize>) -> Self {
        let finding = finding.clone();
        Self {
            rule: finding.rule.id.to_owned(),
            severity: finding.severity,
            path: finding.path,
            file,
            span: finding.span,
            target: finding.target,
            message: finding.message,
            reason: finding.reason,
            commit: finding.commit,
            fixes: finding.fixes,
            auto: finding.auto,
            is_on_request: finding.is_on_request,
            timeline: finding.timeline,
            moved_to: finding.moved_to,
        }
    }

    fn restore(self, files: &[Arc<File>]) -> Option<Finding> {
        Some(Finding {
            rule: rules::ALL.iter().find(|rule| rule.id == self.rule)?,
            severity: self.severity,
            source: 0,
            path: self.path,
            file: self.file.and_then(|position| files.get(position)).cloned(),
            span: self.span,
            target: self.target,
            message: self.message,
            reason: self.reason,
            commit: self.commit,
            fixes: self.fixes,
            auto: self.auto,
            is_on_request: self.is_on_request,
            timeline: self.timeline,
            moved_to: self.moved_to,
        })
    }
}
