//! Watches the folders that the screens depend on for changes made by other programs.

use std::collections::BTreeSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant, SystemTime};

use notify::{Config, ErrorKind, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher as _};
use walkdir::WalkDir;

use super::Event;
use crate::classify::file_names;

/// A burst of writes is reported once, this long after the first write.
const REPORT_DELAY: Duration = Duration::from_millis(60);
const POLL_INTERVAL: Duration = Duration::from_millis(300);
/// File times come from a coarse clock, and may be this far behind `SystemTime::now`.
const FILE_CLOCK_LAG: Duration = Duration::from_millis(20);
/// Half of Linux's smallest default limit on watches, which leaves some for other programs.
/// Further folders are polled.
const MAX_WATCHES: usize = 4096;

enum Message {
    /// Watch these folders and no others.
    Want {
        folders: BTreeSet<PathBuf>,
        read_at: SystemTime,
    },
    /// The system saw a change in a watched folder.
    Changed,
}

/// A handle on the thread that sends [`Event::DiskChanged`].
pub struct Watcher {
    messages: Sender<Message>,
}

impl Watcher {
    pub fn start(events: Sender<Event>) -> Self {
        let (messages, inbox) = mpsc::channel();
        let changes = messages.clone();
        thread::spawn(move || {
            let watches = Watches {
                // Without the system's watcher, every folder is polled.
                native: native_watcher(changes)
                    .inspect_err(|error| log::warn!("folders are polled: {error}"))
                    .ok(),
                ..Watches::default()
            };
            watches.serve(&inbox, &events);
        });
        Self { messages }
    }

    /// Watches these folders and no others. A change in a new one since `read_at` is reported too.
    pub fn watch_only(&self, folders: BTreeSet<PathBuf>, read_at: SystemTime) {
        let _ = self.messages.send(Message::Want { folders, read_at });
    }
}

/// The system's own watcher, which tells `changes` of every change that matters.
fn native_watcher(changes: Sender<Message>) -> notify::Result<RecommendedWatcher> {
    let report = move |event: notify::Result<notify::Event>| {
        let Ok(event) = event.inspect_err(|error| log::warn!("a change may be missed: {error}"))
        else {
            return;
        };
        // An event that names no path may be about anything.
        if event.paths.is_empty() || event.paths.iter().any(|path| !is_temporary(path)) {
            let _ = changes.send(Message::Changed);
        }
    };
    let config = Config::default().with_event_kinds(EventKindMask::CORE);
    RecommendedWatcher::new(report, config)
}

/// Whether this is a temporary file that a program creates while saving.
fn is_temporary(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let is_written_by_ctx = name.starts_with(".ctx-tui-") && name.ends_with(".tmp");
    is_written_by_ctx || file_names::is_temporary(&name)
}

/// The state of the watcher's thread.
#[derive(Default)]
struct Watches {
    native: Option<RecommendedWatcher>,
    /// The folders that the system watches for us.
    watched: BTreeSet<PathBuf>,
    /// The folders that the system could not watch, which are polled instead.
    polled: BTreeSet<PathBuf>,
    /// A hash of what the polled folders held when last looked at.
    fingerprint: u64,
}

/// The result of asking the system to watch a folder.
enum WatchOutcome {
    Watched,
    FolderIsGone,
    Unavailable,
}

impl Watches {
    fn serve(mut self, inbox: &Receiver<Message>, events: &Sender<Event>) {
        let mut report_at: Option<Instant> = None;
        loop {
            let has_changed = match self.next_message(inbox, report_at) {
                Ok(Message::Want { folders, read_at }) => self.update(folders, read_at),
                Ok(Message::Changed) => true,
                Err(RecvTimeoutError::Timeout) => self.poll(),
                Err(RecvTimeoutError::Disconnected) => return,
            };
            if has_changed && report_at.is_none() {
                report_at = Some(Instant::now() + REPORT_DELAY);
            }

            if report_at.is_some_and(|time| time <= Instant::now()) {
                report_at = None;
                if events.send(Event::DiskChanged).is_err() {
                    return;
                }
            }
        }
    }

    /// Waits for a message, but only until it is time to report or to poll.
    fn next_message(
        &self,
        inbox: &Receiver<Message>,
        report_at: Option<Instant>,
    ) -> Result<Message, RecvTimeoutError> {
        if let Some(time) = report_at {
            return inbox.recv_timeout(time.saturating_duration_since(Instant::now()));
        }
        if !self.polled.is_empty() {
            return inbox.recv_timeout(POLL_INTERVAL);
        }
        Ok(inbox.recv()?)
    }

    /// Watches or polls the wanted folders and no others. Returns whether a change was missed, such as
    /// one in a new folder after it was read and before its watch began.
    fn update(&mut self, wanted: BTreeSet<PathBuf>, read_at: SystemTime) -> bool {
        let mut has_missed_change = self.poll();
        self.keep_only(&wanted);

        for folder in wanted {
            if self.watched.contains(&folder) || self.polled.contains(&folder) {
                continue;
            }
            // The watch begins before the check, so that no change falls between the two.
            let outcome = self.watch(&folder);
            has_missed_change |= has_changed_since(&folder, read_at);
            match outcome {
                WatchOutcome::Watched => {
                    self.watched.insert(folder);
                }
                WatchOutcome::Unavailable => {
                    self.polled.insert(folder);
                }
                WatchOutcome::FolderIsGone => {}
            }
        }

        // Takes the fingerprint of the new set of polled folders.
        self.poll();
        has_missed_change
    }

    /// Forgets the folders that are not wanted, and those whose watch has ended.
    fn keep_only(&mut self, wanted: &BTreeSet<PathBuf>) {
        self.polled.retain(|folder| wanted.contains(folder));
        let Some(native) = &mut self.native else {
            return;
        };
        for folder in self.watched.difference(wanted) {
            // A folder that is gone has no watch to end.
            let _ = native.unwatch(folder);
        }

        // A folder that was deleted and made again has lost its watch.
        // If the system cannot list the watches, they are all begun again.
        let watches = native.watched_paths().unwrap_or_default();
        let alive: BTreeSet<PathBuf> = watches.into_iter().map(|watch| watch.path).collect();
        self.watched.retain(|folder| alive.contains(folder));
    }

    fn watch(&mut self, folder: &Path) -> WatchOutcome {
        let Some(native) = &mut self.native else {
            return WatchOutcome::Unavailable;
        };
        if self.watched.len() >= MAX_WATCHES {
            return WatchOutcome::Unavailable;
        }
        let Err(error) = native.watch(folder, RecursiveMode::NonRecursive) else {
            return WatchOutcome::Watched;
        };
        if matches!(error.kind, ErrorKind::PathNotFound) || !folder.is_dir() {
            return WatchOutcome::FolderIsGone;
        }
        log::warn!("{} is polled: {error}", folder.display());
        WatchOutcome::Unavailable
    }

    /// Returns whether the polled folders have changed since the last call.
    fn poll(&mut self) -> bool {
        let mut hasher = DefaultHasher::new();
        for folder in &self.polled {
            for stamp in stamps(folder) {
                stamp.hash(&mut hasher);
            }
        }
        let before = std::mem::replace(&mut self.fingerprint, hasher.finish());
        !self.polled.is_empty() && before != self.fingerprint
    }
}

/// Enough about a file or folder to tell that it has changed.
#[derive(Hash)]
struct Stamp {
    path: PathBuf,
    modified: SystemTime,
    size: u64,
}

/// The stamps of a folder and of each thing in it. What cannot be read is left out.
fn stamps(folder: &Path) -> impl Iterator<Item = Stamp> {
    let entries = WalkDir::new(folder).max_depth(1).into_iter().flatten();
    entries.filter_map(|entry| {
        let metadata = entry.metadata().ok()?;
        Some(Stamp {
            path: entry.into_path(),
            modified: metadata.modified().ok()?,
            size: metadata.len(),
        })
    })
}

/// Whether the folder or an entry in it was modified since `time`.
/// Files dated in the future are ignored, or they would always count as changed.
fn has_changed_since(folder: &Path, time: SystemTime) -> bool {
    stamps(folder)
        .any(|stamp| stamp.modified + FILE_CLOCK_LAG >= time && stamp.modified <= SystemTime::now())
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
