//! Notes what each move of the change in progress moved, so that recovery knows the item again.
//!
//! A name does not tell, and neither does an inode: `git checkout` reuses both.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};
use xxhash_rust::xxh3::Xxh3;

use super::files;
use crate::base::error::{At, Result};

/// How much of one item is read. Its other files are known by name and size, so a move stays quick.
const MAX_READ_BYTES: u64 = 16 * 1024 * 1024;
/// What even an empty file counts for, since opening it takes time.
const MIN_FILE_BYTES: u64 = 4096;

/// The fingerprint of what each step moved, by the step's number. Older releases noted none.
#[derive(Default)]
pub struct Fingerprints {
    by_step: HashMap<usize, u64>,
}

impl Fingerprints {
    /// It has a line for each move: the step's number, and the fingerprint.
    pub fn file(state_dir: &Path) -> PathBuf {
        state_dir.join("moved")
    }

    /// Notes the item that step `number` is about to move.
    pub fn note(state_dir: &Path, number: usize, item: &Path) -> Result<()> {
        let path = Self::file(state_dir);
        let line = format!("{number} {}\n", fingerprint(item));
        let file = File::options().create(true).append(true).open(&path);
        file.and_then(|mut file| file.write_all(line.as_bytes()))
            .at("write", &path)
    }

    pub fn read(state_dir: &Path) -> Result<Self> {
        let content = files::read_optional(&Self::file(state_dir))?.unwrap_or_default();
        // A crash may cut the last line short, but then its step had not started.
        let text = String::from_utf8_lossy(&content);
        Ok(Self {
            by_step: text.lines().filter_map(parse_line).collect(),
        })
    }

    /// Whether `path` holds what step `number` moved. Without a fingerprint, anything passes.
    pub fn is_at(&self, number: usize, path: &Path) -> bool {
        let noted = self.by_step.get(&number);
        files::is_occupied(path) && noted.is_none_or(|&noted| noted == fingerprint(path))
    }
}

fn parse_line(line: &str) -> Option<(usize, u64)> {
    let (number, fingerprint) = line.split_once(' ')?;
    Some((number.parse().ok()?, fingerprint.parse().ok()?))
}

/// A hash of a file, a link or a folder. `.git` is left out, since merely looking changes it.
fn fingerprint(item: &Path) -> u64 {
    let mut hash = Xxh3::new();
    let mut budget = MAX_READ_BYTES;
    let walk = WalkDir::new(item).follow_root_links(false);
    let entries = walk.sort_by_file_name().into_iter();
    for entry in entries.filter_entry(|entry| entry.file_name() != ".git") {
        let added = entry
            .map_err(io::Error::from)
            .and_then(|entry| add_entry(&mut hash, &entry, &mut budget));
        // What cannot be read can still be moved.
        if let Err(error) = added {
            log::info!("part of {} is known by name only: {error}", item.display());
        }
    }
    hash.digest()
}

fn add_entry(hash: &mut Xxh3, entry: &DirEntry, budget: &mut u64) -> io::Result<()> {
    // The item's own name is what the move changes.
    if entry.depth() > 0 {
        hash.update(&entry.depth().to_le_bytes());
        hash.update(entry.file_name().as_encoded_bytes());
    }
    if entry.file_type().is_symlink() {
        hash.update(fs::read_link(entry.path())?.as_os_str().as_encoded_bytes());
    } else if entry.file_type().is_file() {
        let length = entry.metadata()?.len();
        hash.update(&length.to_le_bytes());
        if let Some(rest) = budget.checked_sub(length.max(MIN_FILE_BYTES)) {
            *budget = rest;
            io::copy(&mut File::open(entry.path())?, hash)?;
        }
    }
    Ok(())
}
