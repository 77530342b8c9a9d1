//! The names that old commits defined, and that the project has nowhere now.
//!
//! Each old version of a source file is read once in a run, however many commits share it.

use std::sync::{Mutex, PoisonError};

use memchr::memmem;
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use super::vocabulary::MIN_NAME_BYTES;
use crate::base::error::Result;
use crate::base::hash::{FastMap, FastSet};
use crate::base::paths;
use crate::base::text::{Span, identifier_key, identifiers, span_in};
use crate::classify::definitions::{self, Code, Definition};
use crate::classify::folders;
use crate::git::{ObjectId, OldEntry, OldFile};
use crate::snapshot::Past;
use crate::snapshot::key_set::Keys;

/// A longer line is generated or minified.
const MAX_LINE_BYTES: usize = 400;
/// So is a larger file. The old versions of one that is as large now are not even read.
const MAX_FILE_BYTES: u64 = 256 * 1024;

/// Tests are often half of the code, and most questions are not about them.
#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    WithoutTests,
    WithTests,
}

pub struct FormerNames {
    in_product: Mutex<Found>,
    in_tests: Mutex<Found>,
}

#[derive(Default)]
struct Found {
    /// Whether it reads just the tests, or just the other files.
    is_of_tests: bool,
    /// The files and folders that have been read, by the hash of their path and the ID of their content.
    read: FastSet<(u64, ObjectId)>,
    commits: FastSet<u32>,
    /// Where each paragraph defines a name that is gone, by its hash. A file's versions share most.
    paragraphs: FastMap<u64, Vec<(Span, Definition)>>,
    by_key: FastMap<u32, Vec<FormerName>>,
}

/// A definition in one version of one file.
#[derive(Clone)]
pub struct FormerName {
    /// As the source spells it.
    pub name: String,
    pub definition: Definition,
    /// From the repository's root.
    pub path: String,
    content_id: ObjectId,
}

impl Default for FormerNames {
    fn default() -> Self {
        Self {
            in_product: Mutex::default(),
            in_tests: Mutex::new(Found {
                is_of_tests: true,
                ..Found::default()
            }),
        }
    }
}

impl FormerNames {
    /// The definitions that a commit had of a name, in any spelling. `now` must lack the name.
    pub fn at(&self, past: &Past, now: &Keys, name: &str, reach: Reach) -> Result<Vec<FormerName>> {
        let mut all = at_commit(&self.in_product, past, now, name)?;
        if reach == Reach::WithTests {
            all.extend(at_commit(&self.in_tests, past, now, name)?);
        }
        all.sort_by(|a, b| a.path.cmp(&b.path));
        Ok(all)
    }
}

fn at_commit(found: &Mutex<Found>, past: &Past, now: &Keys, name: &str) -> Result<Vec<FormerName>> {
    let mut found = found.lock().unwrap_or_else(PoisonError::into_inner);
    if !found.commits.contains(&past.position) {
        found.read_commit(past, now)?;
    }
    let objects = &past.history.objects;
    let mut definitions = vec![];
    for former in found
        .by_key
        .get(&identifier_key(name))
        .into_iter()
        .flatten()
    {
        let entry = objects.entry(&past.commit().id, &former.path)?;
        if entry.is_some_and(|entry| entry.id == former.content_id) {
            definitions.push(former.clone());
        }
    }
    Ok(definitions)
}

impl Found {
    fn read_commit(&mut self, past: &Past, now: &Keys) -> Result<()> {
        let history = past.history;
        if self.commits.is_empty() {
            self.pass_over_unchanged_files(past)?;
        }
        let mut files = self.unread_files(past)?;
        files.retain(|file| self.is_wanted(past, &file.path));
        history
            .objects
            .each_content(&files, |file, content| match content {
                Ok(bytes) => self.read_file(file, &bytes, now),
                Err(error) => history.note_gap(&error),
            });
        self.commits.insert(past.position);
        Ok(())
    }

    fn is_wanted(&self, past: &Past, repo_path: &str) -> bool {
        let path = past.snapshot.path_from_repo(repo_path);
        if folders::is_test(&path) != self.is_of_tests || !definitions::may_define_names(&path) {
            return false;
        }
        let on_disk = past.snapshot.absolute(&path).metadata();
        if on_disk.is_ok_and(|file| file.len() > MAX_FILE_BYTES) {
            log::info!("{repo_path}: its old names are not looked for: it is over 256 KiB");
            return false;
        }
        true
    }

    fn read_file(&mut self, file: &OldFile, bytes: &[u8], now: &Keys) {
        if bytes.len() as u64 > MAX_FILE_BYTES {
            return;
        }
        let (text, _) = encoding_rs::UTF_8.decode_without_bom_handling(bytes);
        let code = Code::new(&file.path, &text);
        let is_gone =
            |name: &str| name.len() >= MIN_NAME_BYTES && !now.contains(&identifier_key(name));
        // What a line defines depends on the kind of file too.
        let seed = xxh3_64(file.path.as_bytes());
        let mut found = vec![];
        for paragraph in paragraphs(&text) {
            let hash = xxh3_64_with_seed(paragraph.as_bytes(), seed);
            let places = self.paragraphs.entry(hash).or_insert_with(|| {
                let here = definitions_on(&code, code.lines_in(paragraph), is_gone);
                let place = |it: &Defined| (span_in(paragraph, it.name), it.definition);
                here.iter().map(place).collect()
            });
            found.extend(places.iter().map(|(span, definition)| Defined {
                name: &paragraph[span.clone()],
                definition: *definition,
                line: "",
            }));
        }
        add_flags(&code, &mut found);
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
                content_id: file.id,
            });
        }
    }

    /// A file that is still as HEAD has it can define no name that is gone.
    fn pass_over_unchanged_files(&mut self, past: &Past) -> Result<()> {
        let history = past.history;
        self.unread_files(&past.at(history.head_position().unwrap_or_default()))?;
        let changed = history.uncommitted_paths().flat_map(paths::ancestors);
        let changed: FastSet<u64> = changed.map(|path| xxh3_64(path.as_bytes())).collect();
        self.read.retain(|(path, _)| !changed.contains(path));
        Ok(())
    }

    /// The commit's files that no earlier call has given.
    fn unread_files(&mut self, past: &Past) -> Result<Vec<OldFile>> {
        let objects = &past.history.objects;
        let root = past.root_in_repo();
        let mut files = vec![];
        let mut subfolders = vec![];
        let top = objects.children(&past.commit().id, &root)?;
        self.sort_out(&root, &top, &mut files, &mut subfolders);
        // A level at a time, so that git is asked for many folders at once.
        while !subfolders.is_empty() {
            let level = std::mem::take(&mut subfolders);
            for (folder, entries) in level.iter().zip(objects.folders(&level)?) {
                self.sort_out(&folder.path, &entries, &mut files, &mut subfolders);
            }
        }
        Ok(files)
    }

    fn sort_out(
        &mut self,
        folder: &str,
        entries: &[OldEntry],
        files: &mut Vec<OldFile>,
        subfolders: &mut Vec<OldFile>,
    ) {
        for entry in entries {
            let path = paths::join(folder, &entry.name);
            if !self.read.insert((xxh3_64(path.as_bytes()), entry.id)) {
                continue;
            }
            let id = entry.id;
            if !entry.is_folder {
                files.push(OldFile { path, id });
            } else if folders::is_own(&entry.name) {
                subfolders.push(OldFile { path, id });
            }
        }
    }
}

/// The pieces of a text that end with an empty line, and the rest.
fn paragraphs(text: &str) -> impl Iterator<Item = &str> {
    let ends = memmem::find_iter(text.as_bytes(), "\n\n").map(|at| at + "\n\n".len());
    let mut start = 0;
    ends.chain([text.len()]).map(move |end| {
        let paragraph = &text[start..end];
        start = end;
        paragraph
    })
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
    let mut found = definitions_on(&code, code.lines(), wanted);
    add_flags(&code, &mut found);
    found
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
    found
}

/// In a file that makes flags, each member defines a flag too.
fn add_flags(code: &Code, found: &mut Vec<Defined>) {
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
}
