//! A file's changes cut into single lines, so that each row of an index can go into its own
//! document's commit.

use std::borrow::Cow;

use similar::{DiffTag, TextDiff};

use crate::git::Repo;
use crate::guard::Guard;

/// A file of this size or more is not split.
const MAX_BYTES: usize = 1024 * 1024;
/// The revision that stands for the staging area.
const STAGING_AREA: &str = "";

/// Old and new text, which are the same where nothing changed.
#[derive(Clone, Debug)]
struct Segment {
    old: Vec<u8>,
    new: Vec<u8>,
}

impl Segment {
    fn new(old: &[u8], new: &[u8]) -> Self {
        Self {
            old: old.to_vec(),
            new: new.to_vec(),
        }
    }
}

/// A whole file, with a segment of its own for each changed line.
#[derive(Clone, Debug)]
pub struct Split {
    segments: Vec<Segment>,
}

pub struct ChangedLine {
    /// Its position in the split.
    pub position: usize,
    /// Its old and new text together.
    pub text: String,
}

impl Split {
    /// The changes that are not staged. `None` for a file that cannot be read as lines.
    pub fn of(repo: &Repo, path: &str) -> Option<Self> {
        let new = content_on_disk(repo, path)?;
        // A new file has no earlier content.
        let old = repo
            .checked_out_like(STAGING_AREA, path, &new)
            .unwrap_or_default();
        if !is_small_text(&old) || !is_small_text(&new) || !new.ends_with(b"\n") {
            return None;
        }
        Some(Self::between(&old, &new))
    }

    fn between(old: &[u8], new: &[u8]) -> Self {
        let old_lines = lines(old);
        let new_lines = lines(new);
        let old_text = decode(&old_lines);
        let new_text = decode(&new_lines);
        let old_keys: Vec<&str> = old_text.iter().map(AsRef::as_ref).collect();
        let new_keys: Vec<&str> = new_text.iter().map(AsRef::as_ref).collect();

        let mut segments = vec![];
        for operation in TextDiff::from_slices(&old_keys, &new_keys).ops() {
            let before = &old_lines[operation.old_range()];
            let after = &new_lines[operation.new_range()];
            if operation.tag() == DiffTag::Equal {
                segments.push(Segment::new(&before.concat(), &after.concat()));
            } else if before.len() == after.len() {
                let pairs = before.iter().zip(after);
                segments.extend(pairs.map(|(old, new)| Segment::new(old, new)));
            } else {
                segments.extend(before.iter().map(|line| Segment::new(line, b"")));
                segments.extend(after.iter().map(|line| Segment::new(b"", line)));
            }
        }
        Self { segments }
    }

    pub fn changed_lines(&self) -> Vec<ChangedLine> {
        let mut changed = vec![];
        for (position, Segment { old, new }) in self.segments.iter().enumerate() {
            if old != new {
                let both = [old.as_slice(), new].concat();
                let text = String::from_utf8_lossy(&both).into_owned();
                changed.push(ChangedLine { position, text });
            }
        }
        changed
    }

    /// The file's content with every change applied, except the changes at `left_out`.
    pub fn content_without(&self, left_out: &[usize]) -> Vec<u8> {
        let mut content = vec![];
        for (position, segment) in self.segments.iter().enumerate() {
            if left_out.contains(&position) {
                content.extend_from_slice(&segment.old);
            } else {
                content.extend_from_slice(&segment.new);
            }
        }
        content
    }
}

fn is_small_text(content: &[u8]) -> bool {
    content.len() < MAX_BYTES && !content.contains(&0)
}

fn lines(content: &[u8]) -> Vec<&[u8]> {
    content.split_inclusive(|byte| *byte == b'\n').collect()
}

fn decode<'a>(lines: &[&'a [u8]]) -> Vec<Cow<'a, str>> {
    lines
        .iter()
        .map(|line| String::from_utf8_lossy(line))
        .collect()
}

/// `None` for a link, since git stores where it points and not what is there.
fn content_on_disk(repo: &Repo, path: &str) -> Option<Vec<u8>> {
    let file = repo.root.join(path);
    if file.is_symlink() {
        return None;
    }
    match Guard::around(&repo.root).optional_bytes(&file) {
        Ok(content) => content,
        Err(error) => {
            log::info!("{path} is not split: {error}");
            None
        }
    }
}
