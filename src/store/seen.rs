//! The record of what the user has looked at. It is ours alone, and losing it only clears some marks.
//!
//! A document without a record counts as seen as it was when the record began.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};
use std::ffi::OsString;
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::time::SystemTime;

use serde::{Deserialize, Serialize};
use walkdir::WalkDir;
use xxhash_rust::xxh3::xxh3_64;

use super::Workspace;
use super::catalogue::is_part_of_task;
use super::names::names_in;
use crate::base::disk_paths::DiskPath;
use crate::base::error::{At, Result};
use crate::base::paths;
use crate::base::stored::{self, Stored};
use crate::base::text::{Text, unix_seconds};
use crate::git::Repo;

const FOLDER: &str = "seen";
const ORIGIN_FILE: &str = "origin.json";

static FIRST_ASKED: LazyLock<SystemTime> = LazyLock::new(SystemTime::now);

/// When the record began.
#[derive(Deserialize, Serialize)]
struct Origin {
    since: SystemTime,
}

impl Stored for Origin {
    const VERSION: u32 = 1;
}

/// A document as it was on screen. Its words are not kept.
#[derive(Deserialize, PartialEq, Serialize)]
pub struct Sighting {
    #[serde(skip)]
    pub path: PathBuf,
    pub modified: SystemTime,
    /// A hash of each line.
    pub lines: Vec<u32>,
}

impl Stored for Sighting {
    const VERSION: u32 = 1;
}

impl Sighting {
    /// `modified` must have been read before the text, so that a later write shows as a change.
    pub fn new(path: &Path, modified: SystemTime, text: &str) -> Self {
        Self {
            path: path.to_owned(),
            modified,
            lines: hashes(text),
        }
    }

    /// The file as it is now. `None` if it cannot be read, which its preview would explain.
    fn of_file(workspace: &Workspace, path: &Path) -> Option<Self> {
        let modified = modified(path)?;
        let text = workspace.guard().text(path).ok()?;
        Some(Self::new(path, modified, &text.content))
    }

    pub fn record(&self, workspace: &Workspace) {
        self.save(&record_path(workspace, &self.path));
    }
}

/// Records a document as it is on disk, or each one in a folder.
pub fn record_all_at(workspace: &Workspace, path: &Path) {
    // What cannot be read has no marks either.
    for entry in WalkDir::new(path)
        .into_iter()
        .filter_entry(is_part_of_task)
        .flatten()
    {
        if paths::is_markdown(&entry.file_name().to_string_lossy())
            && let Some(sighting) = Sighting::of_file(workspace, entry.path())
        {
            sighting.record(workspace);
        }
    }
}

pub fn modified(path: &Path) -> Option<SystemTime> {
    path.metadata().and_then(|file| file.modified()).ok()
}

fn hashes(text: &str) -> Vec<u32> {
    text.lines()
        .map(|line| xxh3_64(line.trim_end().as_bytes()) as u32)
        .collect()
}

fn folder(workspace: &Workspace) -> PathBuf {
    workspace.dirs.state.join(FOLDER)
}

fn record_path(workspace: &Workspace, document: &Path) -> PathBuf {
    folder(workspace).join(stored::name_for(document))
}

/// When the record began. If there is none, it begins with this run.
fn since(workspace: &Workspace) -> SystemTime {
    if let Some(origin) = Origin::load(&folder(workspace).join(ORIGIN_FILE)) {
        return origin.since;
    }
    begin(workspace, *FIRST_ASKED);
    *FIRST_ASKED
}

pub fn begin(workspace: &Workspace, since: SystemTime) {
    Origin { since }.save(&folder(workspace).join(ORIGIN_FILE));
}

/// Counts everything as seen, by starting the record anew.
pub fn see_all(workspace: &Workspace) -> Result<()> {
    let folder = folder(workspace);
    match fs::remove_dir_all(&folder) {
        Err(error) if error.kind() == ErrorKind::NotFound => {}
        outcome => outcome.at("remove", &folder)?,
    }
    begin(workspace, SystemTime::now());
    Ok(())
}

/// The record, ready to be asked about many documents.
pub struct Seen<'a> {
    workspace: &'a Workspace,
    /// Read for the first document, so that nothing is written while there are none.
    since: OnceCell<SystemTime>,
    records: HashSet<OsString>,
}

impl<'a> Seen<'a> {
    pub fn open(workspace: &'a Workspace) -> Self {
        LazyLock::force(&FIRST_ASKED);
        Self {
            workspace,
            since: OnceCell::new(),
            records: names_in(&folder(workspace)).into_iter().collect(),
        }
    }

    /// Whether a document, which last changed at `changed`, reads otherwise than when it was seen.
    pub fn has_changed(&self, path: &Path, changed: SystemTime) -> bool {
        let has_record = self
            .records
            .contains(&OsString::from(stored::name_for(path)));
        let record = has_record.then(|| Sighting::load(&record_path(self.workspace, path)));
        let Some(Some(seen)) = record else {
            return changed > *self.since.get_or_init(|| since(self.workspace));
        };
        // A checkout touches a file without changing it.
        modified(path) != Some(seen.modified)
            && Sighting::of_file(self.workspace, path).is_some_and(|now| now.lines != seen.lines)
    }
}

/// The lines of a changed document that were not there when it was seen, counted from 1.
pub fn new_lines(workspace: &Workspace, now: &Sighting) -> Vec<usize> {
    let record = Sighting::load(&record_path(workspace, &now.path));
    let old = record.map(|seen| seen.lines);
    let Some(old) = old.or_else(|| lines_at_origin(workspace, &now.path)) else {
        return vec![];
    };
    // Counting, and not a diff, so that a line that only moved is not new.
    let mut left: HashMap<u32, usize> = HashMap::new();
    for hash in old {
        *left.entry(hash).or_default() += 1;
    }
    let blank = hashes("\n")[0];
    let mut new = vec![];
    for (hash, line) in now.lines.iter().zip(1..) {
        match left.get_mut(hash) {
            Some(count) if *count > 0 => *count -= 1,
            _ if *hash == blank => {}
            _ => new.push(line),
        }
    }
    new
}

/// What a document held when the record began. `None` if it was there, and git does not have it.
fn lines_at_origin(workspace: &Workspace, path: &Path) -> Option<Vec<u32>> {
    let since = since(workspace);
    if let Some(text) = committed_before(path, since) {
        return Some(hashes(&text.content));
    }
    let created = path.metadata().and_then(|file| file.created()).ok()?;
    (created > since).then(Vec::new)
}

fn committed_before(path: &Path, time: SystemTime) -> Option<Text> {
    let path = path.canonical().ok()?;
    let repo = Repo::discover(path.parent()?)?;
    let commit = repo.last_commit_before(unix_seconds(time))?;
    let in_repo = path.below(&repo.root.canonical().ok()?)?;
    Text::decode(&repo.blob(&commit, &in_repo)?).ok()
}
