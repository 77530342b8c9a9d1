//! Reads old files and folders through a few `git cat-file` processes, which start when first needed.

use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::Repo;
use super::cat_file::{CatFile, MAX_ASKED_AHEAD, Object, ObjectId, Reply};
use crate::base::error::{Error, Result, cause, refusal, refuse};
use crate::base::hash::FastMap;
use crate::base::paths;

const FOLDER_MODE: &[u8] = b"40000";
/// Another starts only while all the others are busy.
const MAX_PROCESSES: usize = 3;

/// One name in a folder of a commit.
#[derive(Clone)]
pub struct OldEntry {
    pub name: String,
    pub is_folder: bool,
    pub id: ObjectId,
}

/// One version of a file or a folder.
pub struct OldFile {
    /// From the repository's root.
    pub path: String,
    pub id: ObjectId,
}

type Entries = Arc<Vec<OldEntry>>;

pub struct Objects {
    repo: Repo,
    processes: [Mutex<Option<CatFile>>; MAX_PROCESSES],
    /// By the revision.
    roots: Mutex<FastMap<String, Entries>>,
    folders: Mutex<FastMap<ObjectId, Entries>>,
}

impl Objects {
    pub(super) fn new(repo: &Repo) -> Self {
        Self {
            repo: repo.clone(),
            processes: Default::default(),
            roots: Mutex::default(),
            folders: Mutex::default(),
        }
    }

    /// What a folder held in a commit. Nothing, if there was no such folder.
    pub fn children(&self, revision: &str, folder: &str) -> Result<Entries> {
        if folder.is_empty() {
            return self.root(revision);
        }
        let siblings = self.children(revision, paths::parent(folder))?;
        match find(&siblings, folder) {
            Some(entry) if entry.is_folder => self.folder(entry.id),
            _ => Ok(Arc::default()),
        }
    }

    /// The file or folder that a commit had at this path, which is not the root.
    pub fn entry(&self, revision: &str, path: &str) -> Result<Option<OldEntry>> {
        let siblings = self.children(revision, paths::parent(path))?;
        Ok(find(&siblings, path).cloned())
    }

    /// A file's content in a commit, or `None` if there was no such file.
    pub fn file(&self, revision: &str, path: &str) -> Result<Option<Vec<u8>>> {
        match self.entry(revision, path)? {
            Some(entry) if !entry.is_folder => Ok(Some(self.content(entry.id, path)?)),
            _ => Ok(None),
        }
    }

    /// The content that has this ID. `path` names it in an error.
    pub fn content(&self, id: ObjectId, path: &str) -> Result<Vec<u8>> {
        content_of(self.read(id.to_string()), path)
    }

    /// Gives `take` the content of each file, while git unpacks the next ones. It must read no other object.
    pub fn each_content(&self, files: &[OldFile], mut take: impl FnMut(&OldFile, Result<Vec<u8>>)) {
        let names: Vec<String> = files.iter().map(|file| file.id.to_string()).collect();
        self.read_each(&names, |position, object| {
            let file = &files[position];
            take(file, content_of(object, &file.path));
        });
    }

    /// The entries of the folder whose content has this ID.
    pub fn folder(&self, id: ObjectId) -> Result<Entries> {
        if let Some(entries) = lock(&self.folders).get(&id) {
            return Ok(entries.clone());
        }
        let entries = entries_of(self.read(id.to_string()))?;
        lock(&self.folders).insert(id, entries.clone());
        Ok(entries)
    }

    /// The entries of each of these folders.
    pub fn folders(&self, folders: &[OldFile]) -> Result<Vec<Entries>> {
        let mut unread: Vec<ObjectId> = folders.iter().map(|folder| folder.id).collect();
        unread.retain(|id| !lock(&self.folders).contains_key(id));
        let names: Vec<String> = unread.iter().map(ObjectId::to_string).collect();
        self.read_each(&names, |position, object| {
            // One that fails is asked for again below, which gives the error.
            if let Ok(entries) = entries_of(object) {
                lock(&self.folders).insert(unread[position], entries);
            }
        });
        folders
            .iter()
            .map(|folder| self.folder(folder.id))
            .collect()
    }

    fn root(&self, revision: &str) -> Result<Entries> {
        if let Some(entries) = lock(&self.roots).get(revision) {
            return Ok(entries.clone());
        }
        let entries = entries_of(self.read(format!("{revision}^{{tree}}")))?;
        lock(&self.roots).insert(revision.to_owned(), entries.clone());
        Ok(entries)
    }

    fn read(&self, name: String) -> Result<Object> {
        let mut slot = self.idle_process();
        let mut process = self.asked(&mut slot, &[name]).map_err(unreadable)?;
        let reply = process.next_reply().map_err(unreadable)?;
        *slot = Some(process);
        found(reply)
    }

    /// Gives `take` each name's position, with its object.
    fn read_each(&self, names: &[String], mut take: impl FnMut(usize, Result<Object>)) {
        let mut position = 0;
        while position < names.len() {
            let end = names.len().min(position + MAX_ASKED_AHEAD);
            let outcome = self.read_batch(&names[position..end], |object| {
                take(position, object);
                position += 1;
            });
            if let Err(error) = outcome {
                take(position, Err(unreadable(error)));
                position += 1;
            }
        }
    }

    fn read_batch(&self, names: &[String], mut take: impl FnMut(Result<Object>)) -> io::Result<()> {
        let mut slot = self.idle_process();
        let mut process = self.asked(&mut slot, names)?;
        for _ in names {
            take(found(process.next_reply()?));
        }
        *slot = Some(process);
        Ok(())
    }

    /// Takes the process out of its slot. One that fails is not put back, so the next question starts another.
    fn asked(&self, slot: &mut Option<CatFile>, names: &[String]) -> io::Result<CatFile> {
        let mut process = match slot.take() {
            Some(process) => process,
            None => CatFile::start(&self.repo)?,
        };
        process.ask(names)?;
        Ok(process)
    }

    fn idle_process(&self) -> MutexGuard<'_, Option<CatFile>> {
        let idle = self.processes.iter().find_map(|slot| slot.try_lock().ok());
        idle.unwrap_or_else(|| lock(&self.processes[0]))
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn unreadable(error: io::Error) -> Error {
    refusal!("cannot be read: {}", cause(&error))
}

fn found(reply: Reply) -> Result<Object> {
    match reply {
        Reply::Found(object) => Ok(object),
        Reply::Missing => refuse!("is not in this clone"),
        Reply::TooLarge => refuse!("is over 4 MiB"),
    }
}

fn content_of(object: Result<Object>, path: &str) -> Result<Vec<u8>> {
    match object {
        Ok(object) => Ok(object.content),
        Err(error) => refuse!("an old version of {path} {error}"),
    }
}

fn entries_of(tree: Result<Object>) -> Result<Entries> {
    match tree {
        Ok(tree) => Ok(Arc::new(parse_tree(&tree))),
        Err(error) => refuse!("an old folder {error}"),
    }
}

fn find<'a>(siblings: &'a [OldEntry], path: &str) -> Option<&'a OldEntry> {
    let name = paths::name(path);
    siblings.iter().find(|entry| entry.name == name)
}

/// Each entry of a tree is `MODE NAME\0`, and then its ID in binary.
fn parse_tree(tree: &Object) -> Vec<OldEntry> {
    let mut entries = vec![];
    let mut rest = tree.content.as_slice();
    while let Some(space) = rest.iter().position(|&byte| byte == b' ')
        && let Some(end) = memchr::memchr(0, rest)
        && let Some(name) = rest.get(space + 1..end)
        && let Some((id, after)) = rest[end + 1..].split_at_checked(tree.id_bytes)
        && let Some(id) = ObjectId::from_bytes(id)
    {
        entries.push(OldEntry {
            name: String::from_utf8(name.to_vec())
                .unwrap_or_else(|_| String::from_utf8_lossy(name).into_owned()),
            is_folder: &rest[..space] == FOLDER_MODE,
            id,
        });
        rest = after;
    }
    entries
}
