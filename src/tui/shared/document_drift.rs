//! One document's findings, as the marks that a preview or the editor draws in it.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use crate::base::text::{Span, age};
use crate::drift::{Finding, Report, Severity, Source};
use crate::snapshot::File;

pub struct DocumentDrift {
    /// The document as it was checked. The marks fit no other text.
    pub file: Arc<File>,
    pub failing: Vec<Failing>,
    /// `None` while the check is not whole, since the names would take long.
    source: Option<Arc<Source>>,
    holding: OnceLock<Vec<Span>>,
}

pub struct Failing {
    /// Its position in the report.
    pub finding: usize,
    pub span: Span,
    pub severity: Severity,
    /// Whether it shows when hints do not.
    pub is_always_shown: bool,
    pub is_claim: bool,
    pub message: String,
    /// The message as it reads below its claim, with the age of its cause.
    pub note: String,
}

/// Each check makes its own, so two are equal only if they are the same one.
impl PartialEq for DocumentDrift {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl DocumentDrift {
    /// By absolute path.
    pub(super) fn all_of(report: &Report, is_whole: bool) -> HashMap<PathBuf, Arc<Self>> {
        let sources: Vec<Arc<Source>> = report.sources.iter().cloned().map(Arc::new).collect();
        let mut documents: HashMap<PathBuf, Self> = HashMap::new();
        for (position, finding) in report.findings.iter().enumerate() {
            let Some(file) = &finding.file else {
                continue;
            };
            let document = documents
                .entry(report.absolute(finding))
                .or_insert_with(|| Self {
                    file: file.clone(),
                    failing: vec![],
                    source: is_whole.then(|| sources[finding.source].clone()),
                    holding: OnceLock::new(),
                });
            document.failing.push(Failing::of(finding, position));
        }
        let shared = |(path, document)| (path, Arc::new(document));
        documents.into_iter().map(shared).collect()
    }

    /// The claims that hold. The first call reads them, so it is not for the UI thread.
    pub fn holding(&self) -> &[Span] {
        self.holding.get_or_init(|| {
            let Some(source) = &self.source else {
                return vec![];
            };
            let mut spans = source.holding_claims(&self.file);
            // A link's file may be there, and its heading gone.
            spans.retain(|span| !self.failing.iter().any(|it| it.span.contains(&span.start)));
            spans
        })
    }
}

impl Failing {
    fn of(finding: &Finding, position: usize) -> Self {
        let is_marked = !finding.span.is_empty() && !finding.rule.shares_its_line;
        let written = finding
            .file
            .as_ref()
            .map(|file| file.doc.slice(&finding.span));
        // The mark already shows what the message opens with.
        let rest = written
            .filter(|_| is_marked)
            .and_then(|written| finding.message.strip_prefix(written)?.strip_prefix(' '));
        let mut note = rest.unwrap_or(&finding.message).to_owned();
        if let Some(commit) = &finding.commit {
            note += &format!(" · {}", age(commit.time).replace(' ', "\u{a0}"));
        }
        let start = finding.span.start;
        Self {
            finding: position,
            span: if is_marked {
                finding.span.clone()
            } else {
                start..start
            },
            severity: finding.severity,
            is_always_shown: finding.is_listed(false),
            is_claim: finding.rule.judges_claims && finding.severity != Severity::Hint,
            message: finding.message.clone(),
            note,
        }
    }
}
