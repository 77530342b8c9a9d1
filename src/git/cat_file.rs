//! One running `git cat-file`, which gives any number of objects.

use std::fmt;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Stdio};

use super::Repo;

/// An old file that is larger is not read.
const MAX_OLD_FILE_BYTES: u64 = 4 * 1024 * 1024;
/// This many IDs fit in the smallest pipe, so asking never waits for git while git waits for us.
pub(super) const MAX_ASKED_AHEAD: usize = 48;
const READ_BUFFER_BYTES: usize = 64 * 1024;
/// That of SHA-256.
const MAX_ID_BYTES: usize = 32;

/// The ID of a file's or a folder's content.
#[derive(Clone, Copy, Eq, Hash, PartialEq)]
pub struct ObjectId {
    bytes: [u8; MAX_ID_BYTES],
    length: u8,
}

impl ObjectId {
    pub(super) fn from_bytes(id: &[u8]) -> Option<Self> {
        let mut bytes = [0; MAX_ID_BYTES];
        bytes.get_mut(..id.len())?.copy_from_slice(id);
        let length = id.len() as u8;
        Some(Self { bytes, length })
    }
}

impl fmt::Display for ObjectId {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for byte in &self.bytes[..self.length.into()] {
            write!(f, "{byte:02x}")?;
        }
        Ok(())
    }
}

pub(super) struct Object {
    /// The length of an ID in this repository.
    pub id_bytes: usize,
    pub content: Vec<u8>,
}

pub(super) enum Reply {
    Found(Object),
    Missing,
    TooLarge,
}

pub(super) struct CatFile {
    child: Child,
    questions: ChildStdin,
    replies: BufReader<ChildStdout>,
}

impl CatFile {
    pub fn start(repo: &Repo) -> io::Result<Self> {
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
            replies: BufReader::with_capacity(READ_BUFFER_BYTES, replies),
        })
    }

    /// Each name must be followed by a call of [`CatFile::next_reply`].
    pub fn ask(&mut self, names: &[String]) -> io::Result<()> {
        self.questions
            .write_all((names.join("\n") + "\n").as_bytes())
    }

    /// A reply is `ID TYPE SIZE`, the content and a newline, or else `NAME missing`.
    pub fn next_reply(&mut self) -> io::Result<Reply> {
        let mut header = String::new();
        if self.replies.read_line(&mut header)? == 0 {
            return Err(io::Error::other("git does not give it"));
        }
        let [id, _, size] = header.split_ascii_whitespace().collect::<Vec<_>>()[..] else {
            return Ok(Reply::Missing);
        };
        let size: u64 = size.parse().map_err(io::Error::other)?;

        let mut body = (&mut self.replies).take(size + 1);
        if size > MAX_OLD_FILE_BYTES {
            io::copy(&mut body, &mut io::sink())?;
            return Ok(Reply::TooLarge);
        }
        let mut content = Vec::with_capacity(size as usize + 1);
        if body.read_to_end(&mut content)? as u64 <= size {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        content.pop();
        let id_bytes = id.len() / 2;
        Ok(Reply::Found(Object { id_bytes, content }))
    }
}

impl Drop for CatFile {
    fn drop(&mut self) {
        if let Err(error) = self.child.kill().and_then(|()| self.child.wait()) {
            log::warn!("cannot stop git cat-file: {error}");
        }
    }
}
