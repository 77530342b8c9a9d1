//! Data that several screens show: the store's tasks, the project's drift, what has changed, and the tabs' badges.

mod changes;
mod document_drift;
mod drift;
mod store;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};

pub use self::changes::Changes;
pub use self::document_drift::{DocumentDrift, Failing};
pub use self::drift::{DriftScope, DriftView, Tally};
pub use self::store::{ListedDomain, ListedTask, StoreView, TaskState};
use super::screens::Tab;
use super::worker::Reader;
use super::{Event, Reads};
use crate::drift::Severity;
use crate::git::Repo;
use crate::snapshot::Snapshot;
use crate::store::TaskId;

/// The number beside a tab.
pub struct Badge {
    pub count: usize,
    /// The worst severity among the findings. `None` if the badge does not count findings.
    pub severity: Option<Severity>,
}

/// Asks how many files are changed in a repository.
#[derive(Clone, PartialEq)]
struct ChangesQuestion {
    folder: PathBuf,
    is_project: bool,
    epoch: u64,
}

#[derive(Default)]
pub struct Shared {
    /// `None` until first read.
    pub store: Option<Arc<StoreView>>,
    /// `None` until the first check ends.
    pub drift: Option<Arc<DriftView>>,
    /// The quick findings, while a slow first check goes on.
    pub early_drift: Option<Arc<DriftView>>,
    pub changes: Changes,
    /// Whether the focused pane has the whole screen.
    pub zoomed: bool,
    /// The files that the app's last change wrote, until they are committed.
    pub last_written: Vec<PathBuf>,
    /// How many files are changed in the active task's domain, or in the project if no task is active.
    changed_files: usize,
    store_reader: Reader<u64, StoreView>,
    drift_reader: Reader<u64, DriftView>,
    /// `None` until the first check starts.
    early_views: Option<Receiver<DriftView>>,
    changes_reader: Reader<ChangesQuestion, usize>,
}

impl Shared {
    /// Collects finished reads, and starts reading the store, which every frame needs.
    pub fn sync(&mut self, reads: &Reads) {
        let has_new_dates = self.changes.take_answers();
        let mut store = self.store_reader.take().map(|(_, store)| store);
        if has_new_dates && store.is_none() {
            store = self.store.as_deref().cloned();
        }
        if let Some(mut store) = store {
            if let Some(activity) = &self.changes.store {
                store.set_dates(&activity.tasks);
            }
            self.store = Some(Arc::new(store));
        }
        if let Some((_, drift)) = self.drift_reader.take() {
            self.drift = Some(Arc::new(drift));
            self.early_drift = None;
        }
        if let Some(early) = self.early_views.iter().flat_map(Receiver::try_iter).last()
            && self.drift.is_none()
        {
            self.early_drift = Some(Arc::new(early));
        }
        if let Some((_, count)) = self.changes_reader.take() {
            self.changed_files = count;
        }

        let workspace = reads.workspace.clone();
        let read = move |epoch: &u64| StoreView::read(&workspace, *epoch);
        self.store_reader.ask(reads.events, reads.epoch, read);
    }

    /// Asks for the changed files, the dates and the drift. These are slow, and the first frame can do without.
    pub fn ask_for_badges(&mut self, reads: &Reads) {
        let folder = match self.active() {
            Some(id) => reads.workspace.store.root.join(&id.domain),
            None => reads.workspace.root.clone(),
        };
        let question = ChangesQuestion {
            folder,
            is_project: self.active().is_none(),
            epoch: reads.epoch,
        };
        self.changes_reader
            .ask(reads.events, question, count_changes);

        self.changes.ask(reads, self.drift.as_ref());
        if self.early_views.is_none() {
            self.start_first_check(reads);
        }
        let workspace = reads.workspace.clone();
        let check = move |epoch: &u64| DriftView::read(&workspace, &DriftScope::AllDrift, *epoch);
        self.drift_reader.ask(reads.events, reads.epoch, check);
    }

    /// Only the first check shows findings early. A later one leaves the last report in view.
    fn start_first_check(&mut self, reads: &Reads) {
        let (sender, receiver) = mpsc::channel();
        self.early_views = Some(receiver);
        let events = reads.events.clone();
        let show = move |view: DriftView| {
            // Sending fails only once the app has ended.
            if !view.report.findings.is_empty() && sender.send(view).is_ok() {
                let _ = events.send(Event::Answered);
            }
        };
        let workspace = reads.workspace.clone();
        let check = move |epoch: &u64| DriftView::read_showing_early(&workspace, *epoch, show);
        self.drift_reader.ask(reads.events, reads.epoch, check);
    }

    pub fn active(&self) -> Option<&TaskId> {
        self.store.as_ref()?.active.as_ref()
    }

    /// Whether the store was read at `epoch` or later.
    pub fn is_fresh(&self, epoch: u64) -> bool {
        self.store_reader
            .answered()
            .is_some_and(|answered| *answered >= epoch)
    }

    /// The snapshots that the drift was found in, whose folders are watched.
    pub fn snapshots(&self) -> impl Iterator<Item = &Arc<Snapshot>> {
        self.drift
            .iter()
            .flat_map(|drift| &drift.report.sources)
            .map(|source| &source.snapshot)
    }

    pub fn badge(&self, tab: Tab) -> Option<Badge> {
        let badge = match tab {
            Tab::Git => Badge {
                count: self.changed_files,
                severity: None,
            },
            Tab::Recent => Badge {
                count: self.changes.unseen_count(),
                severity: None,
            },
            Tab::Drift => drift_badge(self.drift.as_ref()?.total),
            _ => return None,
        };
        if badge.count == 0 {
            return None;
        }
        Some(badge)
    }

    /// The drift in a file, or in and below a folder.
    pub fn tally(&self, path: &Path) -> Tally {
        match &self.drift {
            Some(drift) => drift.tally(path),
            None => Tally::default(),
        }
    }
}

fn drift_badge(total: Tally) -> Badge {
    let worst = if total.errors > 0 {
        Severity::Error
    } else {
        Severity::Warning
    };
    Badge {
        count: total.errors + total.warnings,
        severity: Some(worst),
    }
}

fn count_changes(question: &ChangesQuestion) -> usize {
    let Some(repo) = Repo::at(&question.folder) else {
        return 0;
    };
    let changes = if question.is_project {
        repo.shown_changes()
    } else {
        repo.changes(&[])
    };
    match changes {
        Ok(changes) => changes.len(),
        // A badge has no room for an error.
        Err(error) => {
            log::warn!("{}: changes are not counted: {error}", repo.root.display());
            0
        }
    }
}
