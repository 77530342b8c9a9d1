//! A finding, and the fixes that it offers.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64;

use super::rule::{Rule, Severity};
use crate::base::text::{Edit, Span, line_around};
use crate::generate::scaffold::Scaffold;
use crate::git::Commit;
use crate::snapshot::File;
use crate::store::TaskId;

/// One thing that a rule reports.
#[derive(Clone, Debug)]
pub struct Finding {
    pub rule: &'static Rule,
    pub severity: Severity,
    /// An index into `Report::sources`.
    pub source: usize,
    /// Relative to that source's root.
    pub path: String,
    /// The document, when the finding is at a place in one.
    pub file: Option<Arc<File>>,
    pub span: Span,
    /// The path, ID or other name that the finding is about, as the document writes it.
    pub target: String,
    pub message: String,
    /// Why we are sure, or why it is only a guess, in a line.
    pub reason: Option<String>,
    /// The commit that caused it.
    pub commit: Option<Commit>,
    /// The possible fixes, most likely first.
    pub fixes: Vec<Fix>,
    /// Whether the first fix is certainly right, so that `ctx fix` applies it without asking.
    pub auto: bool,
    /// Whether it is reported only to a user who names its rule, in a flag or in the settings.
    pub is_on_request: bool,
    /// The commits behind a stale document, oldest first.
    pub timeline: Vec<TimelineEntry>,
    /// For an entry whose fix follows its file, the path that the file has now.
    pub moved_to: Option<String>,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Fix {
    /// The text shown to the user, such as "Remove the entry".
    pub label: String,
    pub remedy: Remedy,
    /// Whether it removes an index entry whose target is gone.
    pub removes_entry: bool,
}

/// What applying a fix does.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub enum Remedy {
    /// Edits the finding's own document.
    Edits(Vec<Edit>),
    /// Moves part of the finding's document to the end of the README beside it.
    MoveToReadme(Span),
    /// Renumbers this folder.
    Renumber(String),
    /// Gives this folder an index.
    Index(String),
    /// Writes a missing document.
    Scaffold(Scaffold),
    /// Writes the changelog.
    Changelog,
    /// Points the project at a task that was renamed.
    Relink { gone: TaskId, renamed: TaskId },
}

/// One commit in the timeline of a stale document.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct TimelineEntry {
    pub commit: Commit,
    /// The sources that it changed. Empty for an edit of the document itself.
    pub sources: Vec<SourceChange>,
}

/// What a commit did to one of a document's sources.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct SourceChange {
    /// Git's letter, such as `A` for added and `D` for deleted.
    pub status: char,
    pub path: String,
}

/// Identifies a finding across checks, even when its line moves.
#[derive(Clone, Debug, Eq, Hash, PartialEq)]
pub struct Identity {
    source: usize,
    path: String,
    rule: &'static str,
    target: String,
    /// The text of its line, since one target may be named on several.
    line: String,
}

impl Identity {
    pub fn is(&self, finding: &Finding) -> bool {
        // Compare the cheap fields first, since building an identity allocates.
        self.target == finding.target && self.path == finding.path && *self == finding.identity()
    }
}

impl Finding {
    /// A finding about a path as a whole. `CheckedFile::finding` makes one inside a document.
    pub fn about(
        rule: &'static Rule,
        path: &str,
        target: impl Into<String>,
        message: impl Into<String>,
    ) -> Self {
        Self {
            rule,
            severity: rule.severity,
            source: 0,
            path: path.to_owned(),
            file: None,
            span: 0..0,
            target: target.into(),
            message: message.into(),
            reason: None,
            commit: None,
            fixes: vec![],
            auto: false,
            is_on_request: false,
            timeline: vec![],
            moved_to: None,
        }
    }

    pub fn into_hint(mut self) -> Self {
        self.severity = Severity::Hint;
        self
    }

    /// Makes it a hint that only a person may act on, and says why.
    pub fn doubted(mut self, reason: impl Into<String>) -> Self {
        self.auto = false;
        self.because(reason).into_hint()
    }

    pub fn because(mut self, reason: impl Into<String>) -> Self {
        self.reason = Some(reason.into());
        self
    }

    pub fn hint_if(self, is_unsure: bool) -> Self {
        if is_unsure { self.into_hint() } else { self }
    }

    /// For advice that is noise to a project that has not taken up its convention.
    pub fn on_request_if(mut self, is_unasked: bool) -> Self {
        self.is_on_request = is_unasked;
        self
    }

    pub fn caused_by(mut self, commit: Option<&Commit>) -> Self {
        self.commit = commit.cloned();
        self
    }

    /// Adds an automatic fix. Does nothing if `edits` is `None`.
    pub fn fixed_by(mut self, label: impl Into<String>, edits: Option<Vec<Edit>>) -> Self {
        self.auto = edits.is_some();
        self.offer(label, edits)
    }

    /// Adds a fix for a person to choose. Does nothing if `edits` is `None`.
    pub fn offer(self, label: impl Into<String>, edits: Option<Vec<Edit>>) -> Self {
        match edits {
            Some(edits) => self.offer_remedy(label, Remedy::Edits(edits)),
            None => self,
        }
    }

    pub fn offer_renumbering(self, folder: &str) -> Self {
        self.offer_remedy("Renumber the folder", Remedy::Renumber(folder.to_owned()))
    }

    pub fn offer_remedy(mut self, label: impl Into<String>, remedy: Remedy) -> Self {
        self.fixes.push(Fix {
            label: label.into(),
            remedy,
            removes_entry: false,
        });
        self
    }

    /// The likeliest fix, if it edits the finding's own document.
    pub fn offered_edit(&self) -> Option<&Fix> {
        self.fixes
            .first()
            .filter(|fix| matches!(fix.remedy, Remedy::Edits(_)))
    }

    /// The position of the fix that removes its index entry.
    pub fn entry_removal(&self) -> Option<usize> {
        self.fixes.iter().position(|fix| fix.removes_entry)
    }

    pub fn identity(&self) -> Identity {
        Identity {
            source: self.source,
            path: self.path.clone(),
            rule: self.rule.id,
            target: self.target.clone(),
            line: self.line_text().to_owned(),
        }
    }

    /// Stands for it among the findings of its document, wherever its line moves.
    pub fn key(&self) -> u64 {
        xxh3_64(format!("{} {}", self.rule.id, self.target).as_bytes())
    }

    fn line_text(&self) -> &str {
        let Some(file) = &self.file else {
            return "";
        };
        file.doc
            .slice(&line_around(file.doc.source(), self.span.start))
    }

    /// Whether a report lists it. Unless `include_hints` asks for them, most hints are only counted.
    pub fn is_listed(&self, include_hints: bool) -> bool {
        include_hints || self.severity != Severity::Hint || self.rule.always_listed
    }

    pub fn line(&self) -> usize {
        match &self.file {
            Some(file) => file.doc.lines.line(self.span.start),
            None => 1,
        }
    }

    pub fn column(&self) -> usize {
        match &self.file {
            Some(file) => file.doc.lines.column(file.doc.source(), self.span.start),
            None => 1,
        }
    }

    /// The value of the `fix` key in the JSON report.
    pub fn fix_kind(&self) -> Option<&'static str> {
        if self.fixes.is_empty() {
            None
        } else if self.auto {
            Some("auto")
        } else {
            Some("human")
        }
    }
}
