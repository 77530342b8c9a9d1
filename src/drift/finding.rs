//! A finding, and the fixes that it offers.

use std::sync::Arc;

use super::{Rule, Severity, rules};
use crate::base::text::{Edit, Span, line_around};
use crate::generate::scaffold::Scaffold;
use crate::git::Commit;
use crate::snapshot::File;

#[derive(Clone, Debug)]
pub struct Finding {
    pub rule: &'static Rule,
    pub severity: Severity,
    /// Which of the report's sources it was found in.
    pub source: usize,
    /// From that source's root.
    pub path: String,
    /// The document, when the finding is at a place in one.
    pub file: Option<Arc<File>>,
    pub span: Span,
    /// The name as written.
    pub target: String,
    pub message: String,
    /// The commit that caused it.
    pub commit: Option<Commit>,
    /// The likeliest first.
    pub fixes: Vec<Fix>,
    /// Whether the files or git prove the first fix.
    pub auto: bool,
    /// The commits behind a stale document, oldest first.
    pub timeline: Vec<Moment>,
}

#[derive(Clone, Debug)]
pub struct Fix {
    /// In the imperative.
    pub label: String,
    pub remedy: Remedy,
}

#[derive(Clone, Debug)]
pub enum Remedy {
    /// To the finding's own document.
    Edits(Vec<Edit>),
    /// Moves part of the finding's document to the end of the README beside it.
    MoveToReadme(Span),
    /// Renumbers this folder.
    Renumber(String),
    /// Gives this folder an index.
    Index(String),
    Scaffold(Scaffold),
    Changelog,
}

#[derive(Clone, Debug)]
pub struct Moment {
    pub commit: Commit,
    /// The sources that it changed, each after git's letter for how. Empty for an edit of the document itself.
    pub sources: Vec<(char, String)>,
}

/// What tells a finding from the others, and stays the same when lines move.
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
        self.target == finding.target && self.path == finding.path && *self == finding.identity()
    }
}

impl Finding {
    pub fn identity(&self) -> Identity {
        let line = self.file.as_ref().map(|file| {
            file.doc
                .slice(&line_around(file.doc.source(), self.span.start))
                .to_owned()
        });
        let (path, target) = (self.path.clone(), self.target.clone());
        Identity {
            source: self.source,
            path,
            rule: self.rule.id,
            target,
            line: line.unwrap_or_default(),
        }
    }

    /// Hints are only counted unless asked for, except that a file which was not checked always shows.
    pub fn is_listed(&self, hints: bool) -> bool {
        hints || self.severity != Severity::Hint || self.rule.id == rules::unreadable_file::RULE.id
    }

    /// A finding about a path as a whole.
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
            commit: None,
            fixes: vec![],
            auto: false,
            timeline: vec![],
        }
    }

    pub fn hint_if(mut self, unsure: bool) -> Self {
        if unsure {
            self.severity = Severity::Hint;
        }
        self
    }

    pub fn caused_by(self, commit: Option<&Commit>) -> Self {
        Self {
            commit: commit.cloned(),
            ..self
        }
    }

    /// Adds a fix for a person to look at. `None` edits are no fix.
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
        });
        self
    }

    /// Gives the fix that the files or git prove.
    pub fn fixed_by(self, label: impl Into<String>, edits: Option<Vec<Edit>>) -> Self {
        Self {
            auto: edits.is_some(),
            ..self.offer(label, edits)
        }
    }

    pub fn line(&self) -> usize {
        self.file
            .as_ref()
            .map_or(1, |file| file.doc.lines.line(self.span.start))
    }

    pub fn column(&self) -> usize {
        self.file.as_ref().map_or(1, |file| {
            file.doc.lines.column(file.doc.source(), self.span.start)
        })
    }

    /// "auto", "human" or nothing.
    pub fn fix_kind(&self) -> Option<&'static str> {
        (!self.fixes.is_empty()).then_some(if self.auto { "auto" } else { "human" })
    }
}
