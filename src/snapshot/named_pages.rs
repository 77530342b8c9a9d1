//! Which documents are named by any other, in a link or in words.

use std::collections::HashSet;

use memchr::memmem;

use super::Snapshot;
use crate::base::paths;

/// The stems of the markdown files that a document names, apart from its own.
pub fn named_pages(snapshot: &Snapshot) -> HashSet<String> {
    let ending = memmem::Finder::new(".md");
    let is_in_name = |c: char| c.is_alphanumeric() || "._-".contains(c);
    let mut stems = HashSet::new();
    for path in snapshot.tree.files(paths::is_markdown) {
        // `unreadable-file` reports a document that cannot be read.
        let Ok(text) = snapshot.text(&path) else {
            continue;
        };
        for dot in ending.find_iter(text.content.as_bytes()) {
            let before = &text.content[..dot];
            let stem = &before[before.trim_end_matches(is_in_name).len()..];
            if stem != paths::stem(&path) && !stems.contains(stem) {
                stems.insert(stem.to_owned());
            }
        }
    }
    stems
}
