//! What more than one screen shows: the store's tasks, and the project's drift.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Reads;
use super::screens::Tab;
use super::worker::Reader;
use crate::base::error::Result;
use crate::drift::{self, Options, Report, Scope, Severity};
use crate::git::Repo;
use crate::snapshot::Snapshot;
use crate::store::{TaskId, Workspace};

#[derive(Default)]
pub struct Shared {
    /// `None` until first read.
    pub store: Option<Arc<StoreView>>,
    pub drift: Option<Arc<DriftView>>,
    /// Whether the focused pane has the whole screen.
    pub zoomed: bool,
    store_reader: Reader<u64, StoreView>,
    drift_reader: Reader<u64, DriftView>,
    /// How many files are changed in the active task's domain, or without one in the project.
    changed: usize,
    changed_reader: Reader<(PathBuf, u64), usize>,
}

impl Shared {
    pub fn sync(&mut self, reads: &Reads, is_visible: bool) {
        self.store = self
            .store_reader
            .take()
            .map(|(_, store)| Arc::new(store))
            .or(self.store.take());
        self.drift = self
            .drift_reader
            .take()
            .map(|(_, drift)| Arc::new(drift))
            .or(self.drift.take());
        let workspace = reads.workspace.clone();
        self.store_reader
            .ask(reads.events, reads.epoch, move |epoch| StoreView {
                epoch: *epoch,
                ..StoreView::read(&workspace)
            });
        self.changed = self
            .changed_reader
            .take()
            .map_or(self.changed, |(_, changed)| changed);
        if is_visible {
            let active = self.active();
            let folder = active.map_or(reads.workspace.root.clone(), |id| {
                reads.workspace.store.root.join(&id.domain)
            });
            let count = |(folder, _): &(PathBuf, u64)| {
                Repo::at(folder)
                    .and_then(|repo| repo.changes(&[]).ok())
                    .map_or(0, |changes| changes.len())
            };
            self.changed_reader
                .ask(reads.events, (folder, reads.epoch), count);
            let workspace = reads.workspace.clone();
            self.drift_reader
                .ask(reads.events, reads.epoch, move |epoch| {
                    DriftView::read(&workspace, &DriftScope::AllDrift, *epoch)
                });
        }
    }

    pub fn active(&self) -> Option<&TaskId> {
        self.store.as_ref()?.active.as_ref()
    }

    pub fn is_fresh(&self, epoch: u64) -> bool {
        self.store_reader
            .answered()
            .is_some_and(|answered| *answered >= epoch)
    }

    pub fn snapshots(&self) -> impl Iterator<Item = &Arc<Snapshot>> {
        self.drift
            .iter()
            .flat_map(|drift| &drift.report.sources)
            .map(|source| &source.snapshot)
    }

    /// The number beside a tab, and how bad it is.
    pub fn badge(&self, tab: Tab) -> Option<(usize, Option<Severity>)> {
        if tab == Tab::Git {
            return (self.changed > 0).then_some((self.changed, None));
        }
        let Tally { errors, warnings } = self.drift.as_ref().filter(|_| tab == Tab::Drift)?.total;
        (errors + warnings > 0).then_some((
            errors + warnings,
            Some(if errors > 0 {
                Severity::Error
            } else {
                Severity::Warning
            }),
        ))
    }

    /// The drift in a file, or in and below a folder.
    pub fn tally(&self, path: &Path) -> Tally {
        self.drift
            .as_ref()
            .and_then(|drift| drift.tallies.get(path).copied())
            .unwrap_or_default()
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Standing {
    Stored,
    Linked,
    /// Linked here, and gone from the store.
    Dangling,
}

#[derive(Default)]
pub struct StoreView {
    pub domains: Vec<(String, Vec<(String, Standing)>)>,
    pub active: Option<TaskId>,
    /// Why the store or the config could not be read.
    pub problem: Option<String>,
    /// The folders in which a change would change this view.
    pub folders: Vec<PathBuf>,
    pub epoch: u64,
    opens_on_project: bool,
}

impl StoreView {
    fn read(workspace: &Workspace) -> Self {
        let (store, links, mut problem) = (&workspace.store, workspace.links(), None);
        let mut noted = |error: crate::base::error::Error| problem = Some(error.to_string());
        let active = workspace
            .active()
            .map_err(&mut noted)
            .ok()
            .flatten()
            .and_then(|active| active.task_id());
        let mut names = store.domains().map_err(&mut noted).unwrap_or_default();
        for link in &links {
            names.extend((!names.contains(&link.id.domain)).then(|| link.id.domain.clone()));
        }
        let mut domains = vec![];
        for domain in names {
            let own_links: Vec<_> = links
                .iter()
                .filter(|link| link.id.domain == domain)
                .collect();
            let stored = store.tasks(&domain).map_err(&mut noted).unwrap_or_default();
            let gone = own_links
                .iter()
                .filter(|link| !stored.contains(&link.id.task))
                .map(|link| (link.id.task.clone(), Standing::Dangling));
            let standing = |task: &String| {
                if own_links.iter().any(|link| link.id.task == *task) {
                    Standing::Linked
                } else {
                    Standing::Stored
                }
            };
            let tasks = stored
                .iter()
                .map(|task| (task.clone(), standing(task)))
                .chain(gone)
                .collect();
            domains.push((domain, tasks));
        }
        if let Some(Err(error)) = active.as_ref().map(|id| store.find_task(id)) {
            problem = Some(format!("The active task is gone: {error}"));
        }
        let existing = |folder: &Path| {
            folder
                .ancestors()
                .find(|folder| folder.is_dir())
                .map(Path::to_owned)
        };
        let mut folders: Vec<PathBuf> = [&store.root, &workspace.local_dir()]
            .into_iter()
            .filter_map(|folder| existing(folder))
            .collect();
        folders.extend(
            domains.iter().flat_map(|(domain, _)| {
                [store.root.join(domain), workspace.local_dir().join(domain)]
            }),
        );
        let names = [
            "AGENTS.md",
            "CLAUDE.md",
            "GEMINI.md",
            "STRUCTURE.md",
            "INDEX.md",
            ".claude/CLAUDE.md",
            ".claude/memory",
        ];
        let has = |name: &str| workspace.root.join(name).exists();
        let opens_on_project = active.is_none()
            && (names.iter().any(|name| has(name)) || (has(".git") && !domains.is_empty()));
        Self {
            domains,
            active,
            problem,
            folders,
            epoch: 0,
            opens_on_project,
        }
    }

    pub fn opens_on_project(&self) -> bool {
        self.opens_on_project
    }

    pub fn tasks(&self, domain: usize) -> &[(String, Standing)] {
        self.domains.get(domain).map_or(&[], |(_, tasks)| tasks)
    }
}

#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub errors: usize,
    pub warnings: usize,
}

#[derive(Default)]
pub struct DriftView {
    pub report: Report,
    /// Why there is no report.
    pub problem: Option<String>,
    pub epoch: u64,
    total: Tally,
    tallies: HashMap<PathBuf, Tally>,
}

/// What the Drift screen lists.
#[derive(Clone, Default, PartialEq)]
pub enum DriftScope {
    #[default]
    AllDrift,
    /// What `refresh` gives for a revision.
    Affected(Option<String>),
}

impl DriftScope {
    pub fn report(&self, workspace: &Workspace) -> Result<Report> {
        match self {
            Self::AllDrift => {
                drift::check(workspace, &Scope::Workspace(vec![]), &Options::default())
            }
            Self::Affected(revision) => {
                Ok(crate::workflow::refresh::refresh(workspace, revision.as_deref())?.report)
            }
        }
    }
}

impl DriftView {
    pub fn read(workspace: &Workspace, scope: &DriftScope, epoch: u64) -> Self {
        let report = match scope.report(workspace) {
            Ok(report) => report,
            Err(error) => {
                return Self {
                    problem: Some(error.to_string()),
                    epoch,
                    ..Self::default()
                };
            }
        };
        let mut tallies: HashMap<PathBuf, Tally> = HashMap::new();
        for finding in report
            .findings
            .iter()
            .filter(|finding| finding.severity != Severity::Hint)
        {
            for step in crate::base::paths::ancestors(&finding.path) {
                let tally = tallies
                    .entry(report.sources[finding.source].place.dir.join(step))
                    .or_default();
                *if finding.severity == Severity::Error {
                    &mut tally.errors
                } else {
                    &mut tally.warnings
                } += 1;
            }
        }
        let total = Tally {
            errors: report.count(Severity::Error),
            warnings: report.count(Severity::Warning),
        };
        Self {
            report,
            problem: None,
            epoch,
            total,
            tallies,
        }
    }
}
