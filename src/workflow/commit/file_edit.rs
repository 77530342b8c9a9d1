//! What a change does to one text file.

use similar::{ChangeTag, TextDiff};

use crate::base::text::Text;
use crate::git::Repo;
use crate::guard::Guard;

/// A file of this size or more is data, and is taken for an empty one.
const MAX_BYTES: usize = 512 * 1024;

/// A side that does not exist, or is not text, is empty.
pub struct FileEdit {
    pub old: String,
    pub new: String,
    pub removed_lines: String,
    pub added_lines: String,
}

impl FileEdit {
    pub fn of(repo: &Repo, path: &str) -> Self {
        let file = repo.root.join(path);
        let on_disk = match Guard::around(&repo.root).optional_bytes(&file) {
            Ok(bytes) => bytes.filter(|_| !file.is_symlink()),
            Err(error) => {
                log::info!("the change to {path} is judged by its name: {error}");
                None
            }
        };
        let [old, new] = [repo.blob("HEAD", path), on_disk].map(|bytes| {
            let text = bytes
                .filter(|it| it.len() < MAX_BYTES)
                .and_then(|it| Text::decode(&it).ok());
            text.map(|it| it.content).unwrap_or_default()
        });
        let diff = TextDiff::from_lines(&old, &new);
        let lines = |tag| {
            diff.iter_all_changes()
                .filter(|it| it.tag() == tag)
                .map(|it| it.value())
                .collect()
        };
        let [removed_lines, added_lines] = [ChangeTag::Delete, ChangeTag::Insert].map(lines);
        Self {
            old,
            new,
            removed_lines,
            added_lines,
        }
    }
}
