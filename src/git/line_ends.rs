//! Line ends that git converts, under `core.autocrlf` or the `text` and `eol` attributes.

use super::{Repo, program};

impl Repo {
    /// Like [`Repo::checked_out`], but with the line ends of `model` if git takes them for the same.
    ///
    /// A file that was written here and never checked out keeps line ends that a checkout would not give it.
    pub fn checked_out_like(&self, revision: &str, path: &str, model: &[u8]) -> Option<Vec<u8>> {
        let content = self.checked_out(revision, path)?;
        let converted = if is_mostly_crlf(model) {
            with_crlf(&content)
        } else {
            with_lf(&content)
        };
        if converted == content || !self.stores_alike(path, &content, &converted) {
            return Some(content);
        }
        Some(converted)
    }

    fn stores_alike(&self, path: &str, one: &[u8], other: &[u8]) -> bool {
        let id_of = |content| {
            let mut git = self.read_only_command();
            git.args(["hash-object", "--stdin", "--path", path]);
            program::run_with_input(&mut git, content)
        };
        match (id_of(one), id_of(other)) {
            (Ok(one), Ok(other)) => one == other,
            (Err(error), _) | (_, Err(error)) => {
                ::log::warn!("cannot tell whether git converts the line ends of {path}: {error}");
                false
            }
        }
    }

    /// Whether a file is staged with CRLF, and through no filter. `git add` leaves its line ends alone.
    pub(super) fn is_staged_with_crlf(&self, path: &str) -> bool {
        let Some(staged) = self.blob("", path) else {
            return false;
        };
        has_crlf(&staged) && self.checked_out("", path) == Some(staged)
    }
}

pub fn has_crlf(text: &[u8]) -> bool {
    lines(text).any(|line| line.ends_with(b"\r\n"))
}

fn is_mostly_crlf(text: &[u8]) -> bool {
    let crlf = lines(text).filter(|line| line.ends_with(b"\r\n")).count();
    let all = lines(text).filter(|line| line.ends_with(b"\n")).count();
    crlf * 2 > all
}

pub fn with_crlf(text: &[u8]) -> Vec<u8> {
    with_line_end(text, b"\r\n")
}

pub fn with_lf(text: &[u8]) -> Vec<u8> {
    with_line_end(text, b"\n")
}

fn with_line_end(text: &[u8], end: &[u8]) -> Vec<u8> {
    let mut converted = vec![];
    for line in lines(text) {
        match line.strip_suffix(b"\r\n").or(line.strip_suffix(b"\n")) {
            Some(words) => converted.extend([words, end].concat()),
            None => converted.extend(line),
        }
    }
    converted
}

fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split_inclusive(|&byte| byte == b'\n')
}
