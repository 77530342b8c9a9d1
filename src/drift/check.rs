//! Running the rules over a project and its tasks.

use std::collections::HashMap;
use std::sync::Arc;

use rayon::prelude::*;

use super::checked::CheckedFile;
use super::rules::{self, Check, dangling_symlink, unreadable_file};
use super::{Baseline, Finding, Rule, Severity};
use crate::base::error::{Result, refusal};
use crate::base::paths;
use crate::base::progress::Progress;
use crate::classify;
use crate::codebase::Codebase;
use crate::config::{Level, ProjectSettings};
use crate::index::dialect;
use crate::snapshot::Snapshot;
use crate::store::{Located, Place, TaskId, Workspace};

/// What to check.
#[derive(Clone, Debug)]
pub enum Scope {
    /// The project, its linked tasks, and any other tasks given.
    Workspace(Vec<TaskId>),
    Path(Located),
}

#[derive(Default)]
pub struct Options {
    /// Empty for all.
    pub rules: Vec<&'static Rule>,
    pub without_baseline: bool,
    /// Reads no other documents.
    pub only_indexes: bool,
    /// Leaves out the drift that the checked root already had at this revision.
    pub since: Option<String>,
    pub progress: Arc<Progress>,
}

/// One root that was checked.
#[derive(Clone)]
pub struct Source {
    pub place: Place,
    pub snapshot: Arc<Snapshot>,
    /// Over the same snapshot.
    pub codebase: Codebase,
    pub settings: Arc<ProjectSettings>,
    /// What a report puts before its paths: a task's link in the project.
    pub prefix: String,
    /// The part of the root that was asked for.
    pub within: String,
    pub baseline: Arc<Baseline>,
}

#[derive(Clone, Default)]
pub struct Report {
    pub sources: Vec<Source>,
    /// By source, path and position.
    pub findings: Vec<Finding>,
    pub files: usize,
    /// How many findings the baseline hides.
    pub baselined: usize,
    /// What limited the check, such as a shallow clone.
    pub notes: Vec<String>,
}

impl Report {
    pub fn count(&self, severity: Severity) -> usize {
        self.findings
            .iter()
            .filter(|finding| finding.severity == severity)
            .count()
    }

    /// How many errors and warnings have no automatic fix.
    pub fn left_for_a_person(&self) -> usize {
        self.findings
            .iter()
            .filter(|finding| finding.severity != Severity::Hint && !finding.auto)
            .count()
    }

    /// Whether each of some words is in a finding's path, rule, severity, message or commit.
    pub fn mentions(&self, finding: &Finding, words: &str) -> bool {
        let commit = finding
            .commit
            .as_ref()
            .map_or("", |commit| commit.short_id());
        let text = || {
            [
                &self.path(finding),
                finding.rule.id,
                finding.severity.word(),
                &finding.message,
                commit,
            ]
            .join(" ")
            .to_lowercase()
        };
        words.is_empty()
            || Some(text()).is_some_and(|text| {
                words
                    .to_lowercase()
                    .split_whitespace()
                    .all(|word| text.contains(word))
            })
    }

    /// A finding's path from the checked root.
    pub fn path(&self, finding: &Finding) -> String {
        paths::join(&self.sources[finding.source].prefix, &finding.path)
    }
}

pub fn check(workspace: &Workspace, scope: &Scope, options: &Options) -> Result<Report> {
    let (top, tasks) = match scope {
        Scope::Path(located) => (located.clone(), vec![]),
        Scope::Workspace(others) => (
            Located::root_of(workspace.project()),
            tasks_to_check(workspace, others),
        ),
    };
    let (top, mut report) = (Source::of(workspace, &top, options)?, Report::default());
    let links = if matches!(scope, Scope::Workspace(_)) {
        dangling_symlink::task_links(workspace)
    } else {
        vec![]
    };
    report.add(top.clone(), links, options);
    if let Some(revision) = &options.since {
        // The revision is of the first root's repository, and means nothing to the tasks'.
        return report.keep_new_since(revision, options).map(|()| report);
    }
    for id in tasks {
        let (place, prefix) = (workspace.task(&id), format!(".ctxlayer/{id}"));
        match workspace.snapshot(&place).map(Arc::new) {
            Ok(snapshot) => report.add(
                Source {
                    place,
                    codebase: Codebase::new(snapshot.clone()),
                    snapshot,
                    prefix,
                    ..top.clone()
                },
                vec![],
                options,
            ),
            Err(error) => report.notes.push(error.to_string()),
        }
    }
    Ok(report)
}

fn tasks_to_check(workspace: &Workspace, others: &[TaskId]) -> Vec<TaskId> {
    let linked = workspace.links().into_iter().map(|link| link.id);
    let active = workspace.active_task();
    let mut tasks: Vec<TaskId> = linked.chain(active).chain(others.iter().cloned()).collect();
    tasks.retain(|id| workspace.store.task_dir(id).is_dir());
    tasks.sort();
    tasks.dedup();
    tasks
}

impl Report {
    /// Checks the one source again as it was at `revision`, and drops what was found there too.
    fn keep_new_since(&mut self, revision: &str, options: &Options) -> Result<()> {
        let source = &self.sources[0];
        let repo = source.snapshot.repo().ok_or_else(|| {
            refusal!(
                "--since needs a git repository, and {} is not in one",
                source.place.dir.display()
            )
        })?;
        let commit = repo.fork_point(revision)?;
        let differences = repo.differences_since(&commit)?;
        let snapshot = Arc::new(source.snapshot.rewound(&commit, &differences));
        let mut past = Self::default();
        past.add(
            Source {
                codebase: Codebase::new(snapshot.clone()),
                snapshot,
                ..source.clone()
            },
            vec![],
            options,
        );
        let own = |path: &String| source.snapshot.of_repo(path);
        let renamed: HashMap<String, String> = differences
            .iter()
            .filter_map(|file| Some((own(file.then.as_ref()?), own(file.now.as_ref()?))))
            .collect();
        for finding in &mut past.findings {
            finding.path = renamed.get(&finding.path).unwrap_or(&finding.path).clone();
        }
        Baseline::of(past.findings.iter()).drop_known(&mut self.findings, "");
        Ok(())
    }

    fn add(&mut self, source: Source, mut findings: Vec<Finding>, options: &Options) {
        let codebase = &source.codebase;
        let snapshot = &*source.snapshot;
        let mut documents = snapshot.tree.files(paths::is_markdown);
        documents.retain(|path| {
            source.covers(path) && (!options.only_indexes || dialect::is_index_name(path))
        });
        options.progress.expect(documents.len());
        let in_tree = |rule: &&Rule| match rule.check {
            Check::Tree(check) | Check::Both(_, check) if source.runs(rule, options) => {
                check(codebase)
            }
            _ => vec![],
        };
        let in_document = |path: &String| {
            let found = source.check_document(codebase, path, options);
            options.progress.step();
            found
        };
        let in_tree = rules::ALL
            .par_iter()
            .flat_map_iter(in_tree)
            .filter(|finding| source.covers(&finding.path));
        std::thread::scope(|scope| {
            // git reads the history while we parse.
            (!options.only_indexes).then(|| scope.spawn(|| snapshot.history()));
            findings.par_extend(
                in_tree.chain(
                    documents
                        .par_iter()
                        .with_max_len(1)
                        .flat_map_iter(in_document),
                ),
            );
        });
        codebase.save_caches();
        findings.retain(|finding| source.runs(finding.rule, options));
        let found = findings.len();
        let findings = source.apply_settings(findings);
        self.baselined += found - findings.len();
        self.files += documents.len();
        if !options.only_indexes
            && snapshot
                .history()
                .is_some_and(|history| history.is_shallow())
        {
            self.notes.push(
                "history is incomplete in a shallow clone, so some renames and deletions cannot be shown"
                    .into(),
            );
        }
        self.findings
            .extend(findings.into_iter().map(|finding| Finding {
                source: self.sources.len(),
                ..finding
            }));
        self.sources.push(source);
    }
}

impl Source {
    /// A task is checked with the project's settings.
    pub fn of(workspace: &Workspace, at: &Located, options: &Options) -> Result<Self> {
        let home = if at.place.task.is_some() {
            &workspace.root
        } else {
            &at.place.dir
        };
        let settings = Arc::new(ProjectSettings::load(home)?);
        rules::check_settings(&settings)?;
        let baseline = Arc::new(if options.without_baseline {
            Baseline::default()
        } else {
            Baseline::load(home)?
        });
        let snapshot = Arc::new(workspace.snapshot(&at.place)?);
        Ok(Self {
            settings,
            baseline,
            codebase: Codebase::new(snapshot.clone()),
            snapshot,
            place: at.place.clone(),
            prefix: String::new(),
            within: at.path.clone(),
        })
    }

    pub fn covers(&self, path: &str) -> bool {
        let is_dir = self.snapshot.tree.was_entered(path);
        // What the user names is checked even inside a folder that is otherwise skipped.
        paths::within(path, &self.within)
            .is_some_and(|rest| !classify::is_foreign(paths::parent(rest)))
            && !self
                .settings
                .excludes(&paths::join(&self.prefix, path), is_dir)
    }

    fn runs(&self, rule: &Rule, options: &Options) -> bool {
        match options.rules.is_empty() {
            true => self.settings.rules.get(rule.id) != Some(&Level::Off),
            false => options.rules.iter().any(|wanted| wanted.id == rule.id),
        }
    }

    /// The findings in one document of `snapshot`, which may be this source's own with some fixes applied.
    pub fn check_document(
        &self,
        codebase: &Codebase,
        path: &str,
        options: &Options,
    ) -> Vec<Finding> {
        let snapshot = &*codebase.snapshot;
        let file = match snapshot.file_in_passing(path) {
            Ok(file) => file,
            Err(why) => return vec![unreadable_file::finding(path, &why.to_string())],
        };
        if let Some(why) = unreadable_file::crowded_line(&file.doc) {
            return vec![unreadable_file::finding(path, &why)];
        }
        let checked = CheckedFile::new(codebase, &self.settings, &file);
        let mut findings = vec![];
        for rule in rules::ALL.iter().filter(|rule| self.runs(rule, options)) {
            if let Check::Document(check) | Check::Both(check, _) = rule.check {
                findings.extend(check(&checked));
            }
        }
        checked.drop_silenced(findings)
    }

    /// Puts findings in order, gives them the project's severities, and drops those in the baseline.
    pub fn apply_settings(&self, mut findings: Vec<Finding>) -> Vec<Finding> {
        for finding in findings
            .iter_mut()
            .filter(|finding| finding.severity == finding.rule.severity)
        {
            match self.settings.rules.get(finding.rule.id) {
                Some(Level::Error) => finding.severity = Severity::Error,
                Some(Level::Warning) => finding.severity = Severity::Warning,
                Some(Level::Hint) => finding.severity = Severity::Hint,
                Some(Level::Off) | None => {}
            }
        }
        findings.sort_by(|a, b| {
            (&a.path, a.span.start, a.rule.id, &a.target).cmp(&(
                &b.path,
                b.span.start,
                b.rule.id,
                &b.target,
            ))
        });
        self.baseline.drop_known(&mut findings, &self.prefix);
        findings
    }
}
