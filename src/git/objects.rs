//! Reads old files and folders through one `git cat-file` process, which starts when first needed.

use std::collections::HashMap;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Stdio};
use std::sync::{Arc, Mutex, PoisonError};

use super::Repo;
use crate::base::error::{Result, cause, refusal, refuse};
use crate::base::paths;

/// An old file that is larger is not read.
const MAX_OLD_FILE_BYTES: u64 = 4 * 1024 * 1024;
const FOLDER_MODE: &[u8] = b"40000";

/// One name in a folder of a commit.
#[derive(Clone)]
pub struct OldEntry {
    pub name: String,
    pub is_folder: bool,
    /// The ID of its content.
    pub id: String,
}

pub struct Objects {
    repo: Repo,
    process: Mutex<Option<CatFile>>,
    /// By the ID of the folder's content, or by the revision for a root folder.
    folders: Mutex<HashMap<String, Arc<Vec<OldEntry>>>>,
}

struct Object {
    id: String,
    content: Vec<u8>,
}

impl Objects {
    pub(super) fn new(repo: &Repo) -> Self {
        Self {
            repo: repo.clone(),
            process: Mutex::default(),
            folders: Mutex::default(),
        }
    }

    /// What a folder held in a commit. Nothing, if there was no such folder.
    pub fn children(&self, revision: &str, folder: &str) -> Result<Arc<Vec<OldEntry>>> {
        if folder.is_empty() {
            return self.folder(&format!("{revision}^{{tree}}"));
        }
        let siblings = self.children(revision, paths::parent(folder))?;
        match find(&siblings, folder) {
            Some(entry) if entry.is_folder => self.folder(&entry.id),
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
            Some(entry) if !entry.is_folder => Ok(Some(self.content(&entry.id, path)?)),
            _ => Ok(None),
        }
    }

    /// The content that has this ID. `path` names it in an error.
    pub fn content(&self, id: &str, path: &str) -> Result<Vec<u8>> {
        match self.read(id) {
            Ok(object) => Ok(object.content),
            Err(error) => refuse!("an old version of {path} {error}"),
        }
    }

    /// The entries of the folder whose content has this ID.
    pub fn folder(&self, name: &str) -> Result<Arc<Vec<OldEntry>>> {
        let lock = || self.folders.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(entries) = lock().get(name) {
            return Ok(entries.clone());
        }
        let tree = self
            .read(name)
            .map_err(|error| refusal!("an old folder {error}"))?;
        let entries = Arc::new(parse_tree(&tree));
        lock().insert(name.to_owned(), entries.clone());
        Ok(entries)
    }

    fn read(&self, name: &str) -> Result<Object> {
        let unreadable = |error| refusal!("cannot be read: {}", cause(&error));
        let mut slot = self.process.lock().unwrap_or_else(PoisonError::into_inner);
        // A process that has failed is not put back, so the next question starts another.
        let mut process = match slot.take() {
            Some(process) => process,
            None => CatFile::start(&self.repo).map_err(unreadable)?,
        };
        let reply = process.ask(name).map_err(unreadable)?;
        *slot = Some(process);
        match reply {
            Reply::Found(object) => Ok(object),
            Reply::Missing => refuse!("is not in this clone"),
            Reply::TooLarge => refuse!("is over 4 MiB"),
        }
    }
}

fn find<'a>(siblings: &'a [OldEntry], path: &str) -> Option<&'a OldEntry> {
    let name = paths::name(path);
    siblings.iter().find(|entry| entry.name == name)
}

/// Each entry of a tree is `MODE NAME\0`, and then its ID in binary.
fn parse_tree(tree: &Object) -> Vec<OldEntry> {
    let id_bytes = tree.id.len() / 2;
    let mut entries = vec![];
    let mut rest = tree.content.as_slice();
    while let Some(space) = rest.iter().position(|&byte| byte == b' ')
        && let Some(end) = rest.iter().position(|&byte| byte == 0)
        && let Some(name) = rest.get(space + 1..end)
        && let Some((id, after)) = rest[end + 1..].split_at_checked(id_bytes)
    {
        entries.push(OldEntry {
            name: String::from_utf8_lossy(name).into_owned(),
            is_folder: &rest[..space] == FOLDER_MODE,
            id: hexadecimal(id),
        });
        rest = after;
    }
    entries
}

fn hexadecimal(bytes: &[u8]) -> String {
    let nibbles = bytes.iter().flat_map(|byte| [byte >> 4, byte & 0xf]);
    nibbles
        .filter_map(|nibble| char::from_digit(nibble.into(), 16))
        .collect()
}

enum Reply {
    Found(Object),
    Missing,
    TooLarge,
}

struct CatFile {
    child: Child,
    questions: ChildStdin,
    replies: BufReader<ChildStdout>,
}

impl CatFile {
    fn start(repo: &Repo) -> io::Result<Self> {
        let mut child = repo
            .read_only_command()
            .args(["-c", "core.deltaBaseCacheLimit=32m", "cat-file", "--batch"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()?;
        let (Some(questions), Some(replies)) = (child.stdin.take(), child.stdout.take()) else {
            return Err(io::ErrorKind::BrokenPipe.into());
        };
        Ok(Self {
            child,
            questions,
            replies: BufReader::new(replies),
        })
    }

    /// A reply is `ID TYPE SIZE`, the content and a newline, or else `NAME missing`.
    fn ask(&mut self, name: &str) -> io::Result<Reply> {
        self.questions.write_all(format!("{name}\n").as_bytes())?;
        let mut header = String::new();
        if self.replies.read_line(&mut header)? == 0 {
            return Err(io::Error::other("git does not give it"));
        }
        let [id, _, size] = header.split_whitespace().collect::<Vec<_>>()[..] else {
            return Ok(Reply::Missing);
        };
        let size: u64 = size.parse().map_err(io::Error::other)?;

        let mut body = (&mut self.replies).take(size + 1);
        if size > MAX_OLD_FILE_BYTES {
            io::copy(&mut body, &mut io::sink())?;
            return Ok(Reply::TooLarge);
        }
        let mut content = vec![0; size as usize + 1];
        body.read_exact(&mut content)?;
        content.pop();
        let id = id.to_owned();
        Ok(Reply::Found(Object { id, content }))
    }
}

impl Drop for CatFile {
    fn drop(&mut self) {
        if let Err(error) = self.child.kill().and_then(|()| self.child.wait()) {
            log::warn!("cannot stop git cat-file: {error}");
        }
    }
}
