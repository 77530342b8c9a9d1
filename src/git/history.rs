//! Every path's history from one `git log` pass, cached by commit and extended as HEAD moves.

use std::fs;
use std::hash::Hash;
use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::process::{ChildStderr, ChildStdout, Command, Stdio};
use std::sync::OnceLock;
use std::thread;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64;

use super::answers::Answers;
use super::deletions::Deletions;
use super::log::parse_commit;
use super::objects::Objects;
use super::renames::RenameCache;
use super::timeline::Timeline;
use super::{Change, Commit, Repo};
use crate::base::error::{Error, Result, cause, refusal, refuse};
use crate::base::hash::{FastMap, digest};
use crate::base::{cache, inputs};

/// Part of the cache's file name, so that a cache in another format is never read.
const CACHE_VERSION: u32 = 2;
/// A shorter history is read as fast as its cache would be.
const MIN_COMMITS_TO_CACHE: usize = 20;
/// Unless it has this many paths.
const MIN_PATHS_TO_CACHE: usize = 200;
const READ_BUFFER_BYTES: usize = 64 * 1024;
/// The first byte of a commit's header in git's output: the leading `%x01` in [`log_command`].
const COMMIT_MARK: u8 = 1;

/// One commit's change to one path.
#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
pub struct Touch {
    /// A position in the history: a greater one is later.
    pub commit: u32,
    /// git's letter: `A`, `M`, `D` or `T`.
    pub status: u8,
}

impl Touch {
    pub fn is_addition(self) -> bool {
        self.status == b'A'
    }

    pub fn is_edit(self) -> bool {
        self.status == b'M'
    }

    pub fn is_deletion(self) -> bool {
        self.status == b'D'
    }
}

/// Which commits changed which paths, up to HEAD.
pub struct History {
    pub(super) repo: Repo,
    log: Log,
    /// The files and folders of its commits.
    pub objects: Objects,
    pub(super) renames: RenameCache,
    answers: Answers,
    pub(super) deletions: OnceLock<Deletions>,
    /// The output of `git status`, read when it is first needed.
    pub(super) uncommitted: OnceLock<Vec<Change>>,
    /// Why a later question to git, such as for a commit's renames, got no answer.
    failure: OnceLock<String>,
    /// The first old file that was needed, and is absent or too large.
    gap: OnceLock<String>,
    is_partial: OnceLock<bool>,
}

impl History {
    /// A repository without commits has an empty history.
    pub fn load(repo: &Repo, cache_dir: &Path) -> Result<Self> {
        let cache_file = cache_file(repo, cache_dir);
        Ok(Self {
            repo: repo.clone(),
            log: Log::load(repo, &cache_file)?,
            renames: RenameCache::load(cache_file.with_extension("renames")),
            objects: Objects::new(repo),
            answers: Answers::new(cache_file.with_extension("answers")),
            deletions: OnceLock::new(),
            uncommitted: OnceLock::new(),
            failure: OnceLock::new(),
            gap: OnceLock::new(),
            is_partial: OnceLock::new(),
        })
    }

    /// Whether an earlier run has left this repository's history in the cache.
    pub fn is_cached(repo: &Repo, cache_dir: &Path) -> bool {
        cache_file(repo, cache_dir).exists()
    }

    /// Takes the output of a `git status` that ran while the history was read.
    pub fn offer_uncommitted(&self, changes: Vec<Change>) {
        self.uncommitted.get_or_init(|| changes);
    }

    /// Equal for two histories that give the same answers about their commits.
    pub fn state(&self) -> u64 {
        digest((
            &self.log.head,
            &self.log.shallow_boundary,
            self.is_partial(),
        ))
    }

    /// git's words, if a question since loading could not be answered.
    pub fn failure(&self) -> Option<&str> {
        self.failure.get().map(String::as_str)
    }

    pub(super) fn note_failure(&self, error: &Error) {
        log::warn!("{}: {error}", self.repo.root.display());
        inputs::note_unknown();
        self.failure.get_or_init(|| error.to_string());
    }

    /// Why an old file could not be read, if one was needed.
    pub fn gap(&self) -> Option<&str> {
        self.gap.get().map(String::as_str)
    }

    pub fn note_gap(&self, error: &Error) {
        log::warn!("{}: {error}", self.repo.root.display());
        inputs::note_unknown();
        self.gap.get_or_init(|| error.to_string());
    }

    /// Answers a question once. `question` must hold all that the answer depends on, such as a commit's ID.
    pub fn remember<T: Serialize + DeserializeOwned>(
        &self,
        question: impl Hash,
        work_out: impl FnOnce() -> Result<T>,
    ) -> Result<T> {
        self.answers.remember(question, work_out)
    }

    /// Keeps the renames and answers found since loading for the next run.
    pub fn save(&self) {
        if self.log.is_worth_caching() {
            self.renames.save();
        }
        self.answers.save();
    }

    /// Whether this is a shallow clone, where older files all seem added by its oldest commit.
    pub fn is_shallow(&self) -> bool {
        !self.log.shallow_boundary.is_empty()
    }

    /// Whether this is a partial clone, which lacks most old files.
    pub fn is_partial(&self) -> bool {
        *self.is_partial.get_or_init(|| self.repo.is_partial_clone())
    }

    pub fn commit(&self, touch: Touch) -> &Commit {
        self.commit_at(touch.commit)
    }

    pub fn commit_at(&self, position: u32) -> &Commit {
        self.log.timeline.commit(position as usize)
    }

    /// The position of HEAD, or `None` before the first commit.
    pub fn head_position(&self) -> Option<u32> {
        (self.log.timeline.commit_count() as u32).checked_sub(1)
    }

    pub fn position_of(&self, commit_id: &str) -> Option<u32> {
        let position = self.log.timeline.position_of(commit_id)?;
        Some(position as u32)
    }

    /// Whether any commit has had a file or a folder at this path.
    pub fn has_seen(&self, path: &str) -> bool {
        match self.log.timeline.files_from(path).next() {
            Some((first, _)) if first == path => true,
            // `a.md` sorts between `a` and `a/b`.
            Some((first, _)) if first.starts_with(path) => self.files_under(path).next().is_some(),
            _ => false,
        }
    }

    /// A file's changes, oldest first.
    pub fn touches(&self, path: &str) -> &[Touch] {
        self.file(path).map_or(&[], |(_, touches)| touches)
    }

    /// A file that git has seen, with its changes.
    pub fn file(&self, path: &str) -> Option<(&str, &[Touch])> {
        let first = self.log.timeline.files_from(path).next();
        first.filter(|(found, _)| *found == path)
    }

    /// Every file that was ever in a folder, with its changes.
    pub fn files_under(&self, folder: &str) -> impl Iterator<Item = (&str, &[Touch])> {
        let prefix = if folder.is_empty() {
            String::new()
        } else {
            format!("{folder}/")
        };
        let files = self.log.timeline.files_from(&prefix);
        files.take_while(move |(path, _)| path.starts_with(&prefix))
    }

    /// The commit that added a file that is still there. For a folder, the first such commit.
    pub fn adding_commit(&self, path: &str) -> Option<&Commit> {
        let mut additions: Vec<Touch> = self
            .files_under(path)
            .filter_map(|(_, touches)| current_addition(touches))
            .collect();
        if let Some(addition) = current_addition(self.touches(path)) {
            additions.push(addition);
        }
        let first = additions.into_iter().min_by_key(|touch| touch.commit)?;
        Some(self.commit(first))
    }
}

/// The change that added a file, if only edits have followed it.
fn current_addition(touches: &[Touch]) -> Option<Touch> {
    let last_other_than_edit = touches.iter().copied().rfind(|touch| !touch.is_edit());
    last_other_than_edit.filter(|touch| touch.is_addition())
}

fn cache_file(repo: &Repo, cache_dir: &Path) -> PathBuf {
    let key = xxh3_64(repo.root.as_os_str().as_encoded_bytes());
    cache_dir.join(format!("history-v{CACHE_VERSION}-{key:016x}"))
}

/// The cached history. The order of these fields is the cache's format.
#[derive(Default, Deserialize, Serialize)]
struct Log {
    /// The ID of the newest commit, or empty when there is none.
    head: String,
    /// git's `shallow` file. Deepening a shallow clone changes the past without moving HEAD.
    shallow_boundary: Vec<u8>,
    timeline: Timeline,
}

impl Log {
    /// Starts from the cache if it is still valid, and asks git only for newer commits.
    fn load(repo: &Repo, cache_file: &Path) -> Result<Self> {
        // git is asked even when the cache is up to date, so that the cache never hides a refusal.
        let head = repo.verified_head()?.unwrap_or_default();
        // Only a shallow clone has this file.
        let shallow_boundary = fs::read(repo.common_dir().join("shallow")).unwrap_or_default();

        let mut log = match cache::read::<Self>(cache_file) {
            Some(log) if log.shallow_boundary == shallow_boundary && log.leads_to(repo, &head) => {
                log
            }
            _ => Self {
                shallow_boundary,
                ..Self::default()
            },
        };
        if log.head == head {
            return Ok(log);
        }

        let new_commits = NewCommits::read(repo, &log.range_to(&head))?;
        log.append(new_commits);
        log.head = head;
        if log.is_worth_caching() {
            cache::write(cache_file, &log);
        }
        Ok(log)
    }

    fn is_worth_caching(&self) -> bool {
        self.timeline.commit_count() >= MIN_COMMITS_TO_CACHE
            || self.timeline.path_count() >= MIN_PATHS_TO_CACHE
    }

    /// Whether the log ends at `head` or at one of its ancestors.
    fn leads_to(&self, repo: &Repo, head: &str) -> bool {
        let is_ancestor = ["merge-base", "--is-ancestor", &self.head, head];
        self.head == head || repo.read(is_ancestor).is_ok()
    }

    /// The commits up to `head` that the log lacks, as a range for git.
    fn range_to(&self, head: &str) -> String {
        if self.head.is_empty() {
            return head.to_owned();
        }
        format!("{}..{head}", self.head)
    }

    fn append(&mut self, new: NewCommits) {
        // git lists the newest first, and positions count from the oldest.
        let total = (self.timeline.commit_count() + new.commits.len()) as u32;
        let changes = new.paths.into_iter().map(|(path, mut touches)| {
            touches.reverse();
            for touch in &mut touches {
                touch.commit = total - touch.commit;
            }
            (String::from_utf8_lossy(&path).into_owned(), touches)
        });
        self.timeline.extend(new.commits.into_iter().rev(), changes);
    }
}

/// The output of one `git log`, in git's order: newest first.
struct NewCommits {
    commits: Vec<Commit>,
    /// Here a touch's `commit` counts back from the newest, which is 1.
    paths: FastMap<Vec<u8>, Vec<Touch>>,
}

impl NewCommits {
    fn read(repo: &Repo, range: &str) -> Result<Self> {
        let cannot_run = |error| refusal!("cannot run git: {}", cause(&error));
        let mut child = log_command(repo, range).spawn().map_err(cannot_run)?;
        let (Some(output), Some(messages)) = (child.stdout.take(), child.stderr.take()) else {
            refuse!("cannot read git's output");
        };
        // Both pipes are emptied at once, or git would wait for ever on the one that is full.
        let reading = thread::spawn(move || read_messages(messages));
        let new_commits = Self::parse(output);

        let status = child.wait().map_err(cannot_run)?;
        if status.success() {
            return Ok(new_commits);
        }
        match reading.join() {
            Ok(messages) if !messages.is_empty() => refuse!("git: {messages}"),
            _ => refuse!("git log failed with {status}"),
        }
    }

    /// Reads the output as it comes: a commit's header, then a status and a path for each file.
    fn parse(output: ChildStdout) -> Self {
        let reader = BufReader::with_capacity(READ_BUFFER_BYTES, output);
        let mut fields = reader.split(0).map_while(Result::ok);
        let mut commits = vec![];
        let mut paths: FastMap<Vec<u8>, Vec<Touch>> = FastMap::default();
        while let Some(field) = fields.next() {
            match field.trim_ascii_start() {
                [COMMIT_MARK, header @ ..] => {
                    if let Some(commit) = parse_commit(&String::from_utf8_lossy(header)) {
                        commits.push(commit);
                    }
                }
                [status, ..] => {
                    let path = fields.next().unwrap_or_default();
                    paths.entry(path).or_default().push(Touch {
                        commit: commits.len() as u32,
                        status: *status,
                    });
                }
                [] => {}
            }
        }
        Self { commits, paths }
    }
}

fn read_messages(mut stream: ChildStderr) -> String {
    let mut messages = vec![];
    if let Err(error) = stream.read_to_end(&mut messages) {
        log::warn!("cannot read git's messages: {error}");
    }
    String::from_utf8_lossy(&messages).trim().to_owned()
}

/// The `git log` whose output [`NewCommits::parse`] reads.
fn log_command(repo: &Repo, range: &str) -> Command {
    let mut git = repo.read_only_command();
    // git's defaults would keep every pack that it has read in memory.
    git.args(["-c", "core.deltaBaseCacheLimit=16m"]);
    git.args(["-c", "core.packedGitWindowSize=4m"]);
    git.args(["-c", "core.packedGitLimit=24m"]);
    // Without this git writes to a pipe once per commit.
    git.env("GIT_FLUSH", "0");
    git.args([
        "log",
        "-z",
        "--name-status",
        "--no-renames",
        "--root",
        "--no-show-signature",
        "--no-color",
        "--encoding=UTF-8",
        "--format=%x01%H %ct %an%x01%s",
        range,
        "--",
    ]);
    git.stdout(Stdio::piped()).stderr(Stdio::piped());
    git
}
