//! Noticing what other programs write, in just the folders that the screens depend on.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant, SystemTime};

use notify::{Config, ErrorKind, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher as _};

use super::Event;

/// A burst of writes is reported once, this long after its first.
const SETTLE: Duration = Duration::from_millis(60);
const POLL_INTERVAL: Duration = Duration::from_millis(300);
/// Half of the smallest limit that Linux ships with, so that other programs still get some. The rest are polled.
const MAX_WATCHES: usize = 4096;

enum Message {
    /// The folders to watch, as they were read at that time.
    Want(BTreeSet<PathBuf>, SystemTime),
    Changed,
}

pub struct Watcher(Sender<Message>);

impl Watcher {
    pub fn start(events: Sender<Event>) -> Self {
        let (messages, inbox) = mpsc::channel();
        let changes = messages.clone();
        std::thread::spawn(move || {
            let report = move |event: notify::Result<notify::Event>| {
                if event.is_ok_and(|event| {
                    event.paths.is_empty() || !event.paths.iter().all(|path| is_noise(path))
                }) {
                    let _ = changes.send(Message::Changed);
                }
            };
            let native = RecommendedWatcher::new(
                report,
                Config::default().with_event_kinds(EventKindMask::CORE),
            )
            .ok();
            Watches {
                native,
                limit: MAX_WATCHES,
                ..Watches::default()
            }
            .serve(&inbox, &events);
        });
        Self(messages)
    }

    pub fn want(&self, folders: BTreeSet<PathBuf>, read_at: SystemTime) {
        let _ = self.0.send(Message::Want(folders, read_at));
    }
}

/// Files that come and go while some program saves.
fn is_noise(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    name.starts_with(".ctx-tui-") && name.ends_with(".tmp")
        || [".swp", ".swx", "~", "index.lock"]
            .iter()
            .any(|ending| name.ends_with(ending))
}

#[derive(Default)]
struct Watches {
    native: Option<RecommendedWatcher>,
    limit: usize,
    watched: BTreeSet<PathBuf>,
    polled: BTreeSet<PathBuf>,
    /// What the polled folders held when last looked at.
    fingerprint: u64,
}

impl Watches {
    fn serve(mut self, inbox: &Receiver<Message>, events: &Sender<Event>) {
        let mut due: Option<Instant> = None;
        loop {
            let wait = due
                .map(|due| due.saturating_duration_since(Instant::now()))
                .or((!self.polled.is_empty()).then_some(POLL_INTERVAL));
            let changed = match wait.map_or_else(
                || inbox.recv().map_err(RecvTimeoutError::from),
                |wait| inbox.recv_timeout(wait),
            ) {
                Ok(Message::Want(folders, read_at)) => self.update(folders, read_at),
                Ok(Message::Changed) => true,
                Err(RecvTimeoutError::Timeout) => self.poll(),
                Err(RecvTimeoutError::Disconnected) => return,
            };
            due = due.or(changed.then(|| Instant::now() + SETTLE));
            if due.take_if(|due| *due <= Instant::now()).is_some()
                && events.send(Event::DiskChanged).is_err()
            {
                return;
            }
        }
    }

    /// Gives whether a newly watched folder changed after it was read and before its watch began.
    fn update(&mut self, wanted: BTreeSet<PathBuf>, read_at: SystemTime) -> bool {
        let mut missed = self.poll();
        if let Some(native) = &mut self.native {
            self.watched
                .difference(&wanted)
                .for_each(|folder| drop(native.unwatch(folder)));
            // A folder that was deleted and made again has lost its watch.
            let alive: BTreeSet<PathBuf> = native
                .watched_paths()
                .into_iter()
                .flatten()
                .map(|watched| watched.path)
                .collect();
            self.watched.retain(|folder| alive.contains(folder));
        }
        self.polled.retain(|folder| wanted.contains(folder));
        for folder in wanted {
            if self.watched.contains(&folder) || self.polled.contains(&folder) {
                continue;
            }
            let native = self
                .native
                .as_mut()
                .filter(|_| self.watched.len() < self.limit);
            let outcome = native.map(|native| native.watch(&folder, RecursiveMode::NonRecursive));
            // File times come from a coarser clock than ours.
            missed |= stamps(&folder).any(|(_, time, _)| {
                time + Duration::from_millis(20) >= read_at && time <= SystemTime::now()
            });
            match outcome {
                Some(Ok(())) => self.watched.insert(folder),
                Some(Err(error))
                    if matches!(error.kind, ErrorKind::PathNotFound) || !folder.is_dir() =>
                {
                    false
                }
                _ => self.polled.insert(folder),
            };
        }
        self.poll();
        missed
    }

    fn poll(&mut self) -> bool {
        use std::hash::{Hash, Hasher};
        let mut hasher = std::hash::DefaultHasher::new();
        self.polled
            .iter()
            .flat_map(|folder| stamps(folder))
            .for_each(|stamp| stamp.hash(&mut hasher));
        let before = std::mem::replace(&mut self.fingerprint, hasher.finish());
        !self.polled.is_empty() && before != self.fingerprint
    }
}

/// The name, time and size of a folder and of each thing in it.
fn stamps(folder: &Path) -> impl Iterator<Item = (PathBuf, SystemTime, u64)> {
    let entries = walkdir::WalkDir::new(folder)
        .max_depth(1)
        .into_iter()
        .flatten();
    entries.filter_map(|entry| {
        let metadata = entry.metadata().ok()?;
        Some((entry.into_path(), metadata.modified().ok()?, metadata.len()))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_folder_that_gets_no_watch_is_polled() {
        let folder = tempfile::tempdir().unwrap();
        let mut watches = Watches::default();
        watches.update([folder.path().to_owned()].into(), SystemTime::now());
        assert!(!watches.poll());
        std::fs::write(folder.path().join("01-new.md"), "# New\n").unwrap();
        assert!(watches.poll());
        assert!(!watches.poll());
    }
}
