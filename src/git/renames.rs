//! Detects where a deleted file was renamed to, in one commit or in the work tree.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock};

use serde::{Deserialize, Serialize};

use super::compare::{IDENTICAL, PLAUSIBLE_SIMILARITY, similarity};
use super::log::SHORT_ID_LENGTH;
use super::{Change, ChangeKind, History, Touch, program};
use crate::base::error::{Result, refusal};
use crate::base::{cache, inputs, paths};

/// With more new files than this in the work tree, none is compared.
const MAX_UNCOMMITTED_CANDIDATES: usize = 2000;
/// A new file that is larger than this, and than the old one, is not compared.
const MAX_COMPARED_BYTES: u64 = 1024 * 1024;
/// How an empty file's ID starts in git's raw diff, with SHA-1 and with SHA-256.
const EMPTY_FILE_IDS: [&str; 2] = [" e69de29bb2d1d643", " 473a0f4c3be8a936"];

/// A file's removal from its path, by deletion or by rename.
pub(super) struct Departure {
    /// The deletion, or `None` if it is not committed.
    pub touch: Option<Touch>,
    pub successor: Option<Successor>,
    /// Whether every file that could be the successor was compared.
    pub searched_all: bool,
}

/// The added file that is most similar to a file deleted in the same change.
#[derive(Clone, Deserialize, Serialize)]
pub(super) struct Successor {
    pub path: String,
    /// In percent.
    pub similarity: u8,
}

/// The renames of one commit. The order of these fields is the cache's format.
#[derive(Deserialize, Serialize)]
struct Renames {
    /// By old path.
    successors: HashMap<String, Successor>,
    /// False when git lacked the contents, and could pair only identical files.
    searched_all: bool,
}

impl Renames {
    fn departure(&self, path: &str, deletion: Touch) -> Departure {
        // A fetch may bring the missing files.
        if !self.searched_all {
            inputs::note_unknown();
        }
        Departure {
            touch: Some(deletion),
            successor: self.successors.get(path).cloned(),
            searched_all: self.searched_all,
        }
    }
}

/// The renames of each commit, found on demand because finding them reads file contents.
pub(super) struct RenameCache {
    file: PathBuf,
    /// Each commit has its own cell, so a search blocks only the threads that need that commit.
    by_commit: Mutex<HashMap<String, Arc<OnceLock<Renames>>>>,
    /// How many commits the cache file held when it was loaded.
    loaded: usize,
}

impl RenameCache {
    pub fn load(file: PathBuf) -> Self {
        let stored: Vec<(String, Renames)> = cache::read(&file).unwrap_or_default();
        let loaded = stored.len();
        let by_commit = stored
            .into_iter()
            .map(|(id, renames)| (id, Arc::new(OnceLock::from(renames))))
            .collect();
        Self {
            file,
            by_commit: Mutex::new(by_commit),
            loaded,
        }
    }

    /// Writes the file if there is something new. A search that git could not finish is left out.
    pub fn save(&self) {
        let Ok(by_commit) = self.by_commit.lock() else {
            return;
        };
        let mut finished = vec![];
        for (id, cell) in by_commit.iter() {
            if let Some(renames) = cell.get()
                && renames.searched_all
            {
                finished.push((id, renames));
            }
        }
        if finished.len() > self.loaded {
            cache::write(&self.file, &finished);
        }
    }

    fn cell(&self, commit_id: &str) -> Arc<OnceLock<Renames>> {
        let Ok(mut by_commit) = self.by_commit.lock() else {
            return Arc::default();
        };
        Arc::clone(by_commit.entry(commit_id.to_owned()).or_default())
    }
}

/// A new file in the work tree that is like a deleted one. Sorts by its fields, in this order.
#[derive(Eq, Ord, PartialEq, PartialOrd)]
struct Candidate<'a> {
    similarity: u8,
    has_same_name: bool,
    path: &'a str,
}

impl Candidate<'_> {
    fn ties_with(&self, other: &Self) -> bool {
        self.similarity == other.similarity && self.has_same_name == other.has_same_name
    }
}

impl History {
    /// Where the file at `path` went in the commit that deleted it.
    pub(super) fn committed_departure(&self, path: &str, deletion: Touch) -> Departure {
        let cell = self.renames.cell(&self.commit(deletion).id);
        let renames = cell.get_or_init(|| self.find_renames(deletion));
        renames.departure(path, deletion)
    }

    /// Where the file at `path` went in a merge. The log lists no files for a merge, so git is asked.
    pub(super) fn merged_departure(&self, path: &str) -> Option<Departure> {
        let last_touch = *self.touches(path).last()?;
        let head = &self.commit_at(self.head_position()?).id;
        let merge = self.remember(("deleted by a merge", head, path), || {
            let since = format!("{}..{head}", self.commit(last_touch).id);
            let format = ["log", "-m", "-s", "--format=%H", "--no-show-signature"];
            let filter = [
                "--merges",
                "--full-history",
                "--no-renames",
                "--diff-filter=D",
            ];
            let range = [&since, "--", &program::literal(path)];
            let output = self.repo.read([&format[..], &filter, &range].concat())?;
            // Later merges carry the deletion to other branches, so the oldest one made it.
            let merges = String::from_utf8_lossy(&output).into_owned();
            Ok(merges.split_whitespace().last().map(str::to_owned))
        });
        let merge = merge.inspect_err(|error| self.note_failure(error)).ok()??;
        let deletion = Touch {
            commit: self.position_of(&merge)?,
            status: b'D',
        };
        let cell = self.renames.cell(&merge);
        Some(
            cell.get_or_init(|| self.ask_for_renames(&merge))
                .departure(path, deletion),
        )
    }

    /// The renames in the commit that made this deletion.
    fn find_renames(&self, deletion: Touch) -> Renames {
        if !self.adds_a_file(deletion.commit) {
            return Renames {
                successors: HashMap::new(),
                searched_all: true,
            };
        }
        self.ask_for_renames(&self.commit(deletion).id)
    }

    fn ask_for_renames(&self, id: &str) -> Renames {
        match self.renames_in(id, PLAUSIBLE_SIMILARITY) {
            Ok(successors) => {
                return Renames {
                    successors,
                    searched_all: true,
                };
            }
            Err(error) => {
                log::warn!("only exact renames are found in commit {id}: {error}");
                let id = id.get(..SHORT_ID_LENGTH).unwrap_or(id);
                self.note_gap(&refusal!("a file of commit {id} is not in this clone"));
            }
        }
        // Identical files are paired by ID alone, which works where a partial clone lacks them.
        let successors = self.renames_in(id, IDENTICAL).unwrap_or_else(|error| {
            self.note_failure(&error);
            HashMap::new()
        });
        Renames {
            successors,
            searched_all: false,
        }
    }

    /// Whether the commit at this position adds any file.
    fn adds_a_file(&self, commit: u32) -> bool {
        self.files_under(paths::ROOT)
            .flat_map(|(_, touches)| touches)
            .any(|touch| touch.commit == commit && touch.is_addition())
    }

    /// Asks git for a commit's renames, by old path. A merge is compared with each of its parents.
    fn renames_in(
        &self,
        commit_id: &str,
        min_similarity: u8,
    ) -> Result<HashMap<String, Successor>> {
        let output = self.repo.read([
            "diff-tree",
            "-r",
            "-m",
            "-z",
            "--no-commit-id",
            "--diff-filter=R",
            "-l0",
            &format!("-M{min_similarity}%"),
            commit_id,
        ])?;

        let fields: Vec<_> = program::fields(&output).collect();
        let (renames, _) = fields.as_chunks();
        let mut successors = HashMap::new();
        for [summary, old_path, new_path] in renames {
            if let Some(similarity) = parse_similarity(summary) {
                let path = new_path.to_string();
                successors.insert(old_path.to_string(), Successor { path, similarity });
            }
        }
        Ok(successors)
    }

    /// Where the file at `path` went in the work tree. `None` unless git sees it as deleted there.
    pub(super) fn uncommitted_departure(&self, path: &str) -> Option<Departure> {
        if !self
            .uncommitted(ChangeKind::Deleted)
            .any(|gone| gone == path)
        {
            return None;
        }

        let added: Vec<&str> = self.uncommitted(ChangeKind::Added).collect();
        let mut departure = Departure {
            touch: None,
            successor: None,
            searched_all: true,
        };
        if added.is_empty() {
            return Some(departure);
        }

        if added.len() <= MAX_UNCOMMITTED_CANDIDATES
            && let Some(content) = self.repo.blob("HEAD", path)
        {
            departure.successor = self.best_successor(path, &content, &added);
        } else {
            departure.searched_all = false;
        }
        Some(departure)
    }

    /// The paths with an uncommitted change of this kind.
    pub(super) fn uncommitted(&self, kind: ChangeKind) -> impl Iterator<Item = &str> {
        let changes = self.uncommitted_changes().iter();
        changes
            .filter(move |change| change.kind == kind)
            .map(|change| change.path.as_str())
    }

    pub fn uncommitted_paths(&self) -> impl Iterator<Item = &str> {
        let changes = self.uncommitted_changes().iter();
        changes.map(|change| change.path.as_str())
    }

    /// There are none if git cannot tell.
    fn uncommitted_changes(&self) -> &[Change] {
        inputs::note_unknown();
        self.uncommitted.get_or_init(|| {
            self.repo.changes(&[]).unwrap_or_else(|error| {
                self.note_failure(&error);
                vec![]
            })
        })
    }

    /// Which of the `added` files is most like a deleted one.
    fn best_successor(&self, old_path: &str, old: &[u8], added: &[&str]) -> Option<Successor> {
        let max_bytes = MAX_COMPARED_BYTES.max(old.len() as u64);
        let mut candidates = vec![];
        for &path in added {
            let Some(new) = read_small_file(&self.repo.root.join(path), max_bytes) else {
                continue;
            };
            let candidate = Candidate {
                similarity: similarity(old, &new),
                has_same_name: paths::name(path) == paths::name(old_path),
                path,
            };
            if candidate.similarity >= PLAUSIBLE_SIMILARITY {
                candidates.push(candidate);
            }
        }

        candidates.sort();
        let best = candidates.pop()?;
        // Between two equally good files, a person must choose.
        let is_tied = candidates.last().is_some_and(|next| next.ties_with(&best));
        Some(Successor {
            path: best.path.to_owned(),
            similarity: if is_tied {
                PLAUSIBLE_SIMILARITY
            } else {
                best.similarity
            },
        })
    }
}

/// Reads the similarity in `:OLD_MODE NEW_MODE OLD_ID NEW_ID R87`.
fn parse_similarity(summary: &str) -> Option<u8> {
    let (_, percent) = summary.rsplit_once(" R")?;
    let similarity = percent.parse().ok()?;
    // Every empty file is identical to every other, which proves nothing.
    if EMPTY_FILE_IDS.iter().any(|id| summary.contains(id)) {
        return Some(PLAUSIBLE_SIMILARITY);
    }
    Some(similarity)
}

/// `None` if the path is too large, is not a file, or cannot be read.
fn read_small_file(path: &Path, max_bytes: u64) -> Option<Vec<u8>> {
    let metadata = path.metadata().ok()?;
    if !metadata.is_file() || metadata.len() > max_bytes {
        return None;
    }
    fs::read(path).ok()
}
