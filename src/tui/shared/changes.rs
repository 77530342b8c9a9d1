//! What changed while the user was away, and keeping the record of what they have looked at since.

use std::collections::{BTreeMap, HashMap};
use std::ops::Bound;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use super::DriftView;
use crate::change::Plan;
use crate::store::seen::{self, Sighting};
use crate::store::{Activity, RecentDocument, Workspace};
use crate::tui::Reads;
use crate::tui::worker::{Reader, Worker};

/// What to put in the record.
enum ToRecord {
    Sighting(Arc<Sighting>),
    /// A document as it is on disk, or each in a folder.
    AllAt(PathBuf),
}

#[derive(Default)]
pub struct Changes {
    /// `None` until first read.
    pub store: Option<Arc<Activity>>,
    /// `None` until the first check has read the project's history.
    pub project: Option<Arc<Activity>>,
    /// The documents of both, newest first.
    pub recent: Arc<Vec<RecentDocument>>,
    /// Each with its time on disk.
    unseen: BTreeMap<PathBuf, SystemTime>,
    /// How new a version of each document or folder was seen in this run. The record may lag behind a read.
    seen_until: HashMap<PathBuf, SystemTime>,
    /// The document on screen. It keeps its marks until the user moves on.
    in_view: Option<Arc<Sighting>>,
    store_reader: Reader<u64, Activity>,
    project_reader: Reader<u64, Activity>,
    recorder: Option<Worker<ToRecord>>,
}

impl Changes {
    /// Returns whether the store's activity is new.
    pub(super) fn take_answers(&mut self) -> bool {
        let store = self.store_reader.take().map(|(_, it)| Arc::new(it));
        let project = self.project_reader.take().map(|(_, it)| Arc::new(it));
        let is_store_new = store.is_some();
        if is_store_new || project.is_some() {
            self.store = store.or(self.store.take());
            self.project = project.or(self.project.take());
            self.merge();
        }
        is_store_new
    }

    fn merge(&mut self) {
        let mut recent = vec![];
        self.unseen.clear();
        for activity in self.store.iter().chain(&self.project) {
            recent.extend_from_slice(&activity.recent);
            self.unseen.extend(activity.unseen.clone());
        }
        recent.sort_by_key(|document| std::cmp::Reverse(document.changed));
        self.recent = Arc::new(recent);
        self.unseen.retain(|path, modified| {
            let mut versions = path.ancestors().filter_map(|it| self.seen_until.get(it));
            versions.all(|seen| seen < modified)
        });
    }

    pub(super) fn ask(&mut self, reads: &Reads, drift: Option<&Arc<DriftView>>) {
        let workspace = reads.workspace.clone();
        let read = move |_: &u64| Activity::of_store(&workspace);
        self.store_reader.ask(reads.events, reads.epoch, read);

        let Some(view) = drift.cloned() else {
            return;
        };
        let workspace = reads.workspace.clone();
        self.project_reader.ask(reads.events, view.epoch, move |_| {
            // Without a source, the check has failed and says why.
            let project = view.report.sources.first();
            project.map_or_else(Activity::default, |it| {
                Activity::of_project(&workspace, &it.snapshot)
            })
        });
    }

    /// Whether the store's dates were read at `epoch` or later.
    pub fn is_fresh(&self, epoch: u64) -> bool {
        self.store_reader
            .answered()
            .is_some_and(|answered| *answered >= epoch)
    }

    /// Whether both the store and the project have been read once.
    pub fn is_whole(&self) -> bool {
        self.store.is_some() && self.project.is_some()
    }

    /// When a file, or the newest file in a folder, last changed.
    pub fn time_of(&self, path: &Path) -> Option<SystemTime> {
        let mut both = self.store.iter().chain(&self.project);
        both.find_map(|activity| activity.times.get(path).copied())
    }

    pub fn unseen_count(&self) -> usize {
        self.unseen.len()
    }

    /// Whether a document has changed since it was seen, or a folder holds one that has.
    pub fn has_unseen(&self, path: &Path) -> bool {
        let mut from_path = self
            .unseen
            .range::<Path, _>((Bound::Included(path), Bound::Unbounded));
        from_path
            .next()
            .is_some_and(|(found, _)| found.starts_with(path))
    }

    /// Notes which document is on screen. The one that was there before now counts as seen.
    pub fn look_at(&mut self, workspace: &Arc<Workspace>, sighting: Option<&Arc<Sighting>>) {
        // Until then it is not known whether the document has changed.
        if sighting.is_some_and(|it| self.time_of(&it.path).is_none()) && !self.is_whole() {
            return;
        }
        let before = std::mem::replace(&mut self.in_view, sighting.cloned());
        if before.as_ref().map(|it| &it.path) == sighting.map(|it| &it.path) {
            return;
        }
        if let Some(left) = before {
            self.mark_seen(&left.path, left.modified);
            self.record(workspace, ToRecord::Sighting(left));
        }
        // What is written from here on is new, though git may never have had the document.
        if let Some(entered) = sighting.filter(|it| !self.has_unseen(&it.path)) {
            self.record(workspace, ToRecord::Sighting(entered.clone()));
        }
    }

    /// The user's own change is no news to them, unless the document had other news already.
    pub fn note_own_plan(&mut self, workspace: &Arc<Workspace>, plan: &Plan) {
        let changes = plan.written().map(|path| (path, path)).chain(plan.moves());
        let without_news: Vec<_> = changes.filter(|(from, _)| !self.has_unseen(from)).collect();
        for (_, path) in without_news {
            self.note_own_write(workspace, path);
        }
    }

    /// Counts a file as seen as it is now, or all in a folder.
    pub fn note_own_write(&mut self, workspace: &Arc<Workspace>, path: &Path) {
        self.mark_seen(path, SystemTime::now());
        self.record(workspace, ToRecord::AllAt(path.to_owned()));
    }

    fn mark_seen(&mut self, path: &Path, version: SystemTime) {
        let until = self.seen_until.entry(path.to_owned()).or_insert(version);
        *until = version.max(*until);
        if self
            .unseen
            .get(path)
            .is_some_and(|modified| modified <= until)
        {
            self.unseen.remove(path);
        }
    }

    fn record(&mut self, workspace: &Arc<Workspace>, what: ToRecord) {
        let recorder = self.recorder.get_or_insert_with(|| {
            let workspace = workspace.clone();
            Worker::start(move |inbox| {
                for what in inbox {
                    match what {
                        ToRecord::Sighting(sighting) => sighting.record(&workspace),
                        ToRecord::AllAt(path) => seen::record_all_at(&workspace, &path),
                    }
                }
            })
        });
        recorder.send(what);
    }
}
