//! Running the rule table over one root: the project, or a task.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::{fmt, thread};

use rayon::prelude::*;

use super::baseline::Baseline;
use super::checked::CheckedFile;
use super::claim_count::{ClaimCount, Names};
use super::finding::Finding;
use super::options::Options;
use super::remembered::{self, Outcome};
use super::rule::{Check, Rule, Severity};
use super::{rules, skipped};
use crate::base::error::Result;
use crate::base::paths;
use crate::base::text::Span;
use crate::classify::folders;
use crate::codebase::Codebase;
use crate::config::{Level, ProjectSettings};
use crate::index::dialect;
use crate::markdown::Document;
use crate::snapshot::{Layer, Snapshot};
use crate::store::{Located, Place, Workspace};

/// The most links, or code spans, on one line. The time to check a line grows with their square.
const MAX_PER_LINE: usize = 1000;
/// From this many documents on, it pays to stamp every file of the tree before they are checked.
const MANY_DOCUMENTS: usize = 20;
/// These stay in memory until the check ends.
const MAX_PARSED_AHEAD: usize = 1000;

/// One root that is checked.
#[derive(Clone)]
pub struct Source {
    pub place: Place,
    pub snapshot: Arc<Snapshot>,
    /// The code in the same snapshot.
    pub codebase: Codebase,
    pub settings: Arc<ProjectSettings>,
    /// The prefix of its paths in a report: `.ctxlayer/DOMAIN/TASK` for a task, otherwise empty.
    pub prefix: String,
    /// The way to its root, when a report is about several projects. Otherwise empty.
    pub location: String,
    /// The files and folders to check, relative to the root. The whole root is the empty path.
    pub within: BTreeSet<String>,
    pub baseline: Arc<Baseline>,
}

/// Why a path is left out of a check.
pub(super) enum Exclusion<'a> {
    NotAskedFor,
    /// It lies in the folder of this name.
    Foreign(&'a str),
    BySettings,
}

impl fmt::Display for Exclusion<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::NotAskedFor => write!(f, "it was not asked for"),
            Self::Foreign(folder) => write!(f, "{folder}/ holds vendored code or test data"),
            Self::BySettings => write!(f, "it is excluded in .ctx-tui.yaml"),
        }
    }
}

impl Source {
    pub fn of(workspace: &Workspace, at: &Located, options: &Options) -> Result<Self> {
        // A task is checked with the project's settings.
        let settings_folder = if at.place.task.is_some() {
            &workspace.root
        } else {
            &at.place.dir
        };
        let guard = workspace.guard().including(settings_folder);
        let settings = ProjectSettings::load(&guard, settings_folder)?;
        rules::check_settings(&settings)?;
        let baseline = if options.without_baseline {
            Baseline::default()
        } else {
            Baseline::load(&guard, settings_folder)?
        };
        let snapshot = Arc::new(workspace.snapshot(&at.place)?);

        Ok(Self {
            place: at.place.clone(),
            codebase: Codebase::new(snapshot.clone()),
            snapshot,
            settings: Arc::new(settings),
            prefix: String::new(),
            location: String::new(),
            within: BTreeSet::from([at.path.clone()]),
            baseline: Arc::new(baseline),
        })
    }

    /// The same settings and baseline over other files.
    pub(super) fn with_snapshot(&self, snapshot: Arc<Snapshot>) -> Self {
        Self {
            codebase: Codebase::new(snapshot.clone()),
            snapshot,
            ..self.clone()
        }
    }

    /// Whether a path was asked for, and is not excluded.
    pub fn covers(&self, path: &str) -> bool {
        self.exclusion(path).is_none()
    }

    /// The rest of a path below the nearest file or folder that was asked for.
    pub(super) fn below_asked<'a>(&self, path: &'a str) -> Option<&'a str> {
        let asked = paths::ancestors(path).find(|above| self.within.contains(*above))?;
        paths::within(path, asked)
    }

    /// Why a path is not checked, if it is not.
    pub(super) fn exclusion<'a>(&self, path: &'a str) -> Option<Exclusion<'a>> {
        let Some(rest) = self.below_asked(path) else {
            return Some(Exclusion::NotAskedFor);
        };
        // Look only below `within`, so a vendored folder is still checked if the user names it.
        if let Some(folder) = folders::foreign_folder(paths::parent(rest)) {
            return Some(Exclusion::Foreign(folder));
        }
        let is_folder = self.snapshot.tree.was_entered(path);
        if self
            .settings
            .excludes(&paths::join(&self.prefix, path), is_folder)
        {
            return Some(Exclusion::BySettings);
        }
        None
    }

    /// The paths of the documents to check.
    pub fn documents(&self, options: &Options) -> Vec<String> {
        skipped::log_skipped(self);
        let mut documents = self.snapshot.tree.files(paths::is_markdown);
        documents.retain(|path| self.covers(path));
        if options.only_indexes {
            documents.retain(|path| dialect::is_index_name(path));
        }
        documents
    }

    fn runs(&self, rule: &Rule, options: &Options) -> bool {
        if options.only_quick && rule.is_slow {
            return false;
        }
        if options.rules.is_empty() {
            return self.settings.rules.get(rule.id) != Some(&Level::Off);
        }
        options.rules.contains(&rule)
    }

    fn is_named(&self, rule: &Rule, options: &Options) -> bool {
        options.rules.contains(&rule) || self.settings.rules.contains_key(rule.id)
    }

    /// The checks of the rules that run.
    fn checks(&self, options: &Options) -> impl Iterator<Item = &'static Check> {
        rules::ALL
            .iter()
            .filter(|rule| self.runs(rule, options))
            .flat_map(|rule| rule.checks())
    }

    pub(super) fn check_workspace(&self, workspace: &Workspace, options: &Options) -> Vec<Finding> {
        let mut findings = vec![];
        for check in self.checks(options) {
            if let Check::Workspace(check) = check {
                findings.extend(check(workspace));
            }
        }
        findings
    }

    /// Checks the tree and these documents in parallel.
    pub(super) fn check_all(
        &self,
        documents: &[String],
        options: &Options,
    ) -> (Vec<Finding>, ClaimCount) {
        options.progress.add_to_total(documents.len());
        let outcomes = thread::scope(|scope| {
            // Git reads the history while we parse.
            if documents.len() >= MANY_DOCUMENTS && self.will_judge_names(options) {
                scope.spawn(|| self.snapshot.prepare_history_and_status());
                scope.spawn(|| self.codebase.prepare_names());
            } else if !options.only_indexes {
                scope.spawn(|| self.snapshot.history());
            }
            if documents.len() >= MANY_DOCUMENTS && options.only_prints {
                self.codebase.open_memory(self.settings.digest);
            }
            if !options.only_indexes {
                self.parse_while_git_works(documents);
            }
            self.check_parts(documents, options)
        });
        if !options.only_quick {
            self.codebase.save_caches();
        }

        let mut findings = vec![];
        let mut claims = ClaimCount::default();
        for outcome in outcomes {
            findings.extend(outcome.findings);
            claims += outcome.claims;
        }
        (findings, claims)
    }

    /// Nearly every document's check needs the history, and would leave its thread idle until then.
    fn parse_while_git_works(&self, documents: &[String]) {
        let ahead = &documents[..documents.len().min(MAX_PARSED_AHEAD)];
        for path in ahead.iter().take_while(|_| self.snapshot.awaits_history()) {
            // The document's own check reports a failure.
            let _ = self.snapshot.file(path);
        }
    }

    fn will_judge_names(&self, options: &Options) -> bool {
        let mut rules = rules::ALL.iter();
        self.snapshot.layer == Layer::Project
            && self.snapshot.repo().is_some()
            && !options.only_indexes
            && rules.any(|rule| rule.judges_names && self.runs(rule, options))
    }

    /// One outcome for each rule over the tree, and one for each document.
    fn check_parts(&self, documents: &[String], options: &Options) -> Vec<Outcome> {
        let named_rules: Vec<&str> = options.rules.iter().map(|rule| rule.id).collect();
        let in_tree = rules::ALL.par_iter().with_max_len(1).map(|rule| {
            let question = ("tree", rule.id, &named_rules);
            let check = || self.reportable(self.check_tree(rule, options), options);
            let mut outcome = remembered::outcome(&self.codebase, question, check);
            outcome
                .findings
                .retain(|finding| self.covers(&finding.path));
            outcome
        });
        let in_documents = documents.par_iter().with_max_len(1).map(|path| {
            let question = ("document", path, &named_rules);
            let outcome = remembered::outcome(&self.codebase, question, || {
                self.reportable(self.check_and_count(&self.codebase, path, options), options)
            });
            options.progress.step();
            outcome
        });
        in_tree.chain(in_documents).collect()
    }

    fn reportable(&self, mut outcome: Outcome, options: &Options) -> Outcome {
        let findings = &mut outcome.findings;
        // `check_document` reports an unreadable file even when its rule does not run.
        findings.retain(|finding| self.runs(finding.rule, options));
        findings.retain(|finding| !finding.is_on_request || self.is_named(finding.rule, options));
        outcome
    }

    fn check_tree(&self, rule: &Rule, options: &Options) -> Outcome {
        let mut outcome = Outcome::default();
        if !self.runs(rule, options) {
            return outcome;
        }
        // Such a rule may parse all the code, for findings that would then be dropped.
        if rule.needs_generated_sections
            && !self.is_named(rule, options)
            && !self.codebase.may_have_generated_sections()
        {
            return outcome;
        }
        for check in rule.checks() {
            if let Check::Tree(check) = check {
                outcome.findings.extend(check(&self.codebase));
            }
        }
        outcome
    }

    /// The findings in one document. `codebase` is this source's own, perhaps with fixes applied.
    pub fn check_document(
        &self,
        codebase: &Codebase,
        path: &str,
        options: &Options,
    ) -> Vec<Finding> {
        self.check_and_count(codebase, path, options).findings
    }

    fn check_and_count(&self, codebase: &Codebase, path: &str, options: &Options) -> Outcome {
        let file = match codebase.snapshot.file_uncached(path) {
            Ok(file) => file,
            Err(why) => return report_unreadable(path, &why.to_string()),
        };
        if let Some(line) = crowded_line(&file.doc) {
            let why = format!("line {line} has over {MAX_PER_LINE} links or code spans");
            return report_unreadable(path, &why);
        }

        let checked = CheckedFile::new(codebase, &self.settings, &file);
        skipped::log_leniency(&checked, &self.prefix);
        let mut findings = vec![];
        for check in self.checks(options) {
            if let Check::Document(check) = check {
                findings.extend(check(&checked));
            }
        }
        let findings = checked.drop_silenced_and_unsafe_fixes(findings);
        let claims = self.count_claims(&checked, &findings, options);
        Outcome { findings, claims }
    }

    fn count_claims(
        &self,
        checked: &CheckedFile,
        findings: &[Finding],
        options: &Options,
    ) -> ClaimCount {
        let mut judging = rules::ALL
            .iter()
            .filter(|rule| rule.judges_claims && self.runs(rule, options))
            .peekable();
        if judging.peek().is_none() {
            return ClaimCount::default();
        }
        let names = if judging.any(|rule| rule.judges_names) {
            Names::Judged
        } else {
            Names::LeftOut
        };
        ClaimCount::of(checked, findings, names)
    }

    /// Makes findings fit to report: gives them the project's severities, masks credentials, sorts
    /// them, and drops those in the baseline.
    pub fn apply_settings(&self, mut findings: Vec<Finding>) -> Vec<Finding> {
        for finding in &mut findings {
            finding.redact();
            // A guess stays a hint, whatever the settings say.
            if finding.severity == finding.rule.severity {
                finding.severity = self.severity_of(finding.rule);
            }
        }
        findings.sort_by(|a, b| sort_key(a).cmp(&sort_key(b)));
        self.baseline.drop_accepted(&mut findings, &self.prefix);
        findings
    }

    fn severity_of(&self, rule: &Rule) -> Severity {
        match self.settings.rules.get(rule.id) {
            Some(Level::Error) => Severity::Error,
            Some(Level::Warning) => Severity::Warning,
            Some(Level::Hint) => Severity::Hint,
            Some(Level::Off) | None => rule.severity,
        }
    }
}

fn sort_key(finding: &Finding) -> impl Ord {
    (
        &finding.path,
        finding.span.start,
        finding.rule.id,
        &finding.target,
    )
}

fn report_unreadable(path: &str, why: &str) -> Outcome {
    log::warn!("{path}: skipped: {why}");
    let mut outcome = Outcome::default();
    for check in rules::ALL.iter().flat_map(|rule| rule.checks()) {
        if let Check::Unreadable(report) = check {
            outcome.findings.push(report(path, why));
        }
    }
    outcome
}

/// The number of a line that has too many links or code spans to check.
fn crowded_line(doc: &Document) -> Option<usize> {
    line_with_too_many(doc, &doc.links, |link| &link.range)
        .or_else(|| line_with_too_many(doc, &doc.code_spans, |code| &code.range))
}

fn line_with_too_many<T>(doc: &Document, parts: &[T], range: fn(&T) -> &Span) -> Option<usize> {
    for run in parts.windows(MAX_PER_LINE + 1) {
        let first_line = doc.lines.line(range(&run[0]).start);
        let last_line = doc.lines.line(range(&run[MAX_PER_LINE]).start);
        if first_line == last_line {
            return Some(first_line);
        }
    }
    None
}
