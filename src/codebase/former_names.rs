//! The names that old commits defined, and that the project has nowhere now.
//!
//! Each old version of a source file is read once in a run, however many commits share it.

use std::collections::{HashMap, HashSet};
use std::sync::{Mutex, PoisonError};

use xxhash_rust::xxh3::xxh3_64;

use super::vocabulary::{MIN_NAME_BYTES, Vocabulary};
use crate::base::error::Result;
use crate::base::paths;
use crate::base::text::{identifier_key, identifiers};
use crate::classify::definitions::{self, Code, Definition};
use crate::classify::folders;
use crate::git::{History, OldEntry};
use crate::snapshot::Past;

/// A longer line is generated or minified.
const MAX_LINE_BYTES: usize = 400;
/// So is a larger file. The old versions of one that is as large now are not even read.
const MAX_FILE_BYTES: u64 = 256 * 1024;

#[derive(Default)]
pub struct FormerNames {
    found: Mutex<Found>,
}

#[derive(Default)]
struct Found {
    /// The files and folders that have been read, by their path and the ID of their content.
    read: HashSet<(String, String)>,
    commits: HashSet<u32>,
    /// For each file, the hashes of the lines that have no name that is gone. Its versions share most.
    plain_lines: HashMap<String, HashSet<u64>>,
    by_key: HashMap<u32, Vec<FormerName>>,
}

/// A definition in one version of one file.
#[derive(Clone)]
pub struct FormerName {
    /// As the source spells it.
    pub name: String,
    pub definition: Definition,
    /// From the repository's root.
    pub path: String,
    content_id: String,
}

struct OldFile {
    path: String,
    content_id: String,
}

impl FormerNames {
    /// The definitions that a commit had of a name, in any spelling. `now` must lack the name.
    pub fn at(&self, past: &Past, now: &Vocabulary, name: &str) -> Result<Vec<FormerName>> {
        let mut found = self.found.lock().unwrap_or_else(PoisonError::into_inner);
        if !found.commits.contains(&past.position) {
            found.read_commit(past, now)?;
        }
        let mut at_commit = vec![];
        for former in found
            .by_key
            .get(&identifier_key(name))
            .into_iter()
            .flatten()
        {
            let entry = past
                .history
                .objects
                .entry(&past.commit().id, &former.path)?;
            if entry.is_some_and(|entry| entry.id == former.content_id) {
                at_commit.push(former.clone());
            }
        }
        at_commit.sort_by(|a, b| a.path.cmp(&b.path));
        Ok(at_commit)
    }
}

impl Found {
    fn read_commit(&mut self, past: &Past, now: &Vocabulary) -> Result<()> {
        let history = past.history;
        if self.commits.is_empty() {
            self.pass_over_unchanged_files(past)?;
        }
        let mut files = vec![];
        let root = past.root_in_repo();
        let top = history.objects.children(&past.commit().id, &root)?;
        self.list(history, &root, &top, &mut files)?;

        for file in files {
            let on_disk = past
                .snapshot
                .absolute(&past.snapshot.path_from_repo(&file.path));
            if on_disk
                .metadata()
                .is_ok_and(|found| found.len() > MAX_FILE_BYTES)
            {
                log::info!(
                    "{}: its old names are not looked for: it is over 256 KiB",
                    file.path
                );
            } else {
                self.read_file(history, &file, now);
            }
        }
        self.commits.insert(past.position);
        Ok(())
    }

    fn read_file(&mut self, history: &History, file: &OldFile, now: &Vocabulary) {
        let bytes = match history.objects.content(&file.content_id, &file.path) {
            Ok(bytes) => bytes,
            Err(error) => return history.note_gap(&error),
        };
        if bytes.len() as u64 > MAX_FILE_BYTES {
            return;
        }

        let text = String::from_utf8_lossy(&bytes);
        let code = Code::new(&file.path, &text);
        let is_gone = |name: &str| name.len() >= MIN_NAME_BYTES && !now.has(name);
        let plain_lines = self.plain_lines.entry(file.path.clone()).or_default();
        let lines = code.lines().filter(|line| {
            let hash = xxh3_64(line.as_bytes());
            let is_plain = plain_lines.contains(&hash)
                || (!identifiers(line).any(is_gone) && plain_lines.insert(hash));
            !is_plain
        });
        let mut found = definitions_on(&code, lines, is_gone);
        let module = paths::stem(&file.path);
        if is_gone(module) && !folders::is_test(&file.path) {
            found.push(Defined {
                name: module,
                definition: Definition::Declared,
                line: "",
            });
        }

        for defined in found {
            let namesakes = self.by_key.entry(identifier_key(defined.name)).or_default();
            namesakes.push(FormerName {
                name: defined.name.to_owned(),
                definition: defined.definition,
                path: file.path.clone(),
                content_id: file.content_id.clone(),
            });
        }
    }

    /// A file that is still as HEAD has it can define no name that is gone.
    fn pass_over_unchanged_files(&mut self, past: &Past) -> Result<()> {
        let history = past.history;
        let root = past.root_in_repo();
        let head = history.commit_at(history.head_position().unwrap_or_default());
        let top = history.objects.children(&head.id, &root)?;
        self.list(history, &root, &top, &mut vec![])?;

        let changed: HashSet<&str> = history
            .uncommitted_paths()
            .flat_map(paths::ancestors)
            .collect();
        self.read
            .retain(|(path, _)| !changed.contains(path.as_str()));
        Ok(())
    }

    /// Adds the source files below a folder that have not been read yet.
    fn list(
        &mut self,
        history: &History,
        folder: &str,
        entries: &[OldEntry],
        files: &mut Vec<OldFile>,
    ) -> Result<()> {
        for entry in entries {
            let is_wanted = if entry.is_folder {
                folders::is_own(&entry.name)
            } else {
                definitions::may_define_names(&entry.name)
            };
            if !is_wanted {
                continue;
            }
            let path = paths::join(folder, &entry.name);
            if !self.read.insert((path.clone(), entry.id.clone())) {
                continue;
            }
            if entry.is_folder {
                self.list(history, &path, &history.objects.folder(&entry.id)?, files)?;
            } else {
                let content_id = entry.id.clone();
                files.push(OldFile { path, content_id });
            }
        }
        Ok(())
    }
}

/// A name, and the line that defines it.
pub struct Defined<'a> {
    pub name: &'a str,
    pub definition: Definition,
    pub line: &'a str,
}

/// The definitions in a file whose names are `wanted`.
pub fn definitions_in<'a>(
    path: &str,
    text: &'a str,
    wanted: impl Fn(&str) -> bool,
) -> Vec<Defined<'a>> {
    let code = Code::new(path, text);
    definitions_on(&code, code.lines(), wanted)
}

fn definitions_on<'a>(
    code: &Code,
    lines: impl Iterator<Item = &'a str>,
    wanted: impl Fn(&str) -> bool,
) -> Vec<Defined<'a>> {
    let mut found = vec![];
    for line in lines.filter(|line| line.len() <= MAX_LINE_BYTES) {
        for name in identifiers(line) {
            if name.len() >= MIN_NAME_BYTES
                && wanted(name)
                && let Some(definition) = code.definition(line, name)
            {
                found.push(Defined {
                    name,
                    definition,
                    line,
                });
            }
        }
    }
    if found
        .iter()
        .any(|defined| defined.definition == Definition::Member)
        && code.makes_flags()
    {
        let members = found
            .iter()
            .filter(|defined| defined.definition == Definition::Member);
        let flags: Vec<Defined> = members
            .map(|member| Defined {
                definition: Definition::Flag,
                ..*member
            })
            .collect();
        found.extend(flags);
    }
    found
}
