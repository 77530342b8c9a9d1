//! Every path's history from one `git log` pass, cached by commit and extended as HEAD moves.

use std::collections::{BTreeMap, HashMap};
use std::io::{BufRead, BufReader};
use std::ops::Bound;
use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::sync::{Arc, Mutex, OnceLock};

use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64;

use super::log::parse_commit;
use super::renames::Renames;
use super::{Change, Commit, Repo};
use crate::base::cache;

/// Part of the cache's file name, so that a release never reads another's layout.
const CACHE_VERSION: u32 = 1;
/// A shorter history is read as fast as its cache would be.
const WORTH_CACHING: usize = 100;

/// One commit's change to one path.
#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
pub struct Touch {
    /// A position in the history: a greater one is later.
    pub commit: u32,
    /// git's letter: `A`, `M`, `D` or `T`.
    pub status: u8,
}

#[derive(Default, Deserialize, Serialize)]
struct Log {
    head: String,
    /// Deepening a shallow clone changes the past without moving HEAD.
    boundary: Vec<u8>,
    commits: Vec<Commit>,
    paths: BTreeMap<String, Vec<Touch>>,
}

pub struct History {
    pub(super) repo: Repo,
    log: Log,
    cache: PathBuf,
    /// By commit ID. Found on demand, since finding them reads file contents.
    pub(super) renames: Mutex<HashMap<String, Arc<OnceLock<Renames>>>>,
    cached_renames: usize,
    pub(super) uncommitted: OnceLock<Vec<Change>>,
}

impl History {
    /// `None` when git cannot tell. A repository without commits has an empty history.
    pub fn load(repo: &Repo, cache_dir: &Path) -> Option<Self> {
        let key = xxh3_64(repo.root.as_os_str().as_encoded_bytes());
        let cache = cache_dir.join(format!("history-v{CACHE_VERSION}-{key:016x}"));
        let head = repo.head_id().unwrap_or_default();
        let boundary = std::fs::read(repo.common_dir().join("shallow")).unwrap_or_default();
        let leads_here = |log: &Log| {
            log.boundary == boundary
                && (log.head == head
                    || repo
                        .read(["merge-base", "--is-ancestor", &log.head, &head])
                        .is_ok())
        };
        let mut log = cache::read(&cache).filter(leads_here).unwrap_or(Log {
            boundary,
            ..Log::default()
        });
        if log.head != head {
            log.extend(repo, head)?;
            if log.commits.len() >= WORTH_CACHING {
                cache::write(&cache, &log);
            }
        }
        let known: Vec<(String, Renames)> =
            cache::read(&cache.with_extension("renames")).unwrap_or_default();
        let cached_renames = known.len();
        let renames = Mutex::new(
            known
                .into_iter()
                .map(|(id, found)| (id, Arc::new(found.into())))
                .collect(),
        );
        Some(Self {
            repo: repo.clone(),
            log,
            cache,
            renames,
            cached_renames,
            uncommitted: OnceLock::new(),
        })
    }

    /// A shallow clone dates everything to its oldest commit.
    pub fn is_shallow(&self) -> bool {
        !self.log.boundary.is_empty()
    }

    pub fn commit(&self, touch: Touch) -> &Commit {
        &self.log.commits[touch.commit as usize]
    }

    /// A file's changes, oldest first.
    pub fn touches(&self, path: &str) -> &[Touch] {
        self.log.paths.get(path).map_or(&[], Vec::as_slice)
    }

    /// A file that git has seen, with its changes.
    pub fn file(&self, path: &str) -> Option<(&str, &[Touch])> {
        self.log
            .paths
            .get_key_value(path)
            .map(|(path, touches)| (&**path, &**touches))
    }

    /// Every file that was ever in a folder, with its changes.
    pub fn files_under(&self, folder: &str) -> impl Iterator<Item = (&str, &[Touch])> {
        let prefix = if folder.is_empty() {
            String::new()
        } else {
            format!("{folder}/")
        };
        let from = self
            .log
            .paths
            .range::<str, _>((Bound::Included(prefix.as_str()), Bound::Unbounded));
        from.take_while(move |(path, _)| path.starts_with(&prefix))
            .map(|(path, touches)| (&**path, &**touches))
    }

    /// The commit that brought a file that is still there, or the first of a folder's.
    pub fn arrival(&self, path: &str) -> Option<&Commit> {
        let files = self
            .files_under(path)
            .map(|(_, touches)| touches)
            .chain([self.touches(path)]);
        let addition = |touches: &[Touch]| {
            touches
                .iter()
                .copied()
                .rfind(|touch| touch.status != b'M')
                .filter(|touch| touch.status == b'A')
        };
        files
            .filter_map(addition)
            .min_by_key(|touch| touch.commit)
            .map(|touch| self.commit(touch))
    }

    /// Keeps the renames found since loading for the next run.
    pub fn save(&self) {
        let Ok(renames) = self.renames.lock() else {
            return;
        };
        let found = renames
            .iter()
            .filter_map(|(id, found)| Some((id, found.get()?)));
        let complete: Vec<_> = found.filter(|(_, found)| found.complete).collect();
        if complete.len() > self.cached_renames && self.log.commits.len() >= WORTH_CACHING {
            cache::write(&self.cache.with_extension("renames"), &complete);
        }
    }
}

impl Log {
    fn extend(&mut self, repo: &Repo, head: String) -> Option<()> {
        let range = if self.head.is_empty() {
            head.clone()
        } else {
            format!("{}..{head}", self.head)
        };
        let mut git = repo.read_only_command();
        // git's defaults would keep every pack that it has read in memory.
        git.args([
            "-c",
            "core.deltaBaseCacheLimit=16m",
            "-c",
            "core.packedGitWindowSize=4m",
            "-c",
            "core.packedGitLimit=24m",
        ]);
        git.args([
            "log",
            "-z",
            "--name-status",
            "--no-renames",
            "--root",
            "--no-show-signature",
            "--no-color",
        ]);
        // Without this git writes to a pipe once per commit.
        git.env("GIT_FLUSH", "0").args([
            "--encoding=UTF-8",
            "--format=%x01%H %ct %an%x01%s",
            &range,
            "--",
        ]);
        let mut child = git
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .ok()?;
        let mut fields = BufReader::with_capacity(1 << 16, child.stdout.take()?)
            .split(0)
            .map_while(Result::ok);
        let (mut commits, mut touched) = (vec![], HashMap::<Vec<u8>, Vec<Touch>>::new());
        while let Some(field) = fields.next() {
            match field.trim_ascii_start() {
                [1, header @ ..] => commits.extend(parse_commit(&String::from_utf8_lossy(header))),
                [status, ..] => {
                    let touch = Touch {
                        commit: commits.len() as u32,
                        status: *status,
                    };
                    touched
                        .entry(fields.next().unwrap_or_default())
                        .or_default()
                        .push(touch);
                }
                [] => {}
            }
        }
        child.wait().ok().filter(|status| status.success())?;
        // git lists the newest first, and positions count from the oldest.
        let total = (self.commits.len() + commits.len()) as u32;
        self.commits.extend(commits.into_iter().rev());
        for (path, touches) in touched {
            let placed = touches.into_iter().rev().map(|touch| Touch {
                commit: total - touch.commit,
                ..touch
            });
            self.paths
                .entry(String::from_utf8_lossy(&path).into_owned())
                .or_default()
                .extend(placed);
        }
        self.head = head;
        Some(())
    }
}
