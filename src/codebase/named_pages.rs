//! Which documents are named by any other, in a link or in words.

use memchr::memmem;
use xxhash_rust::xxh3::xxh3_64;

use super::key_set::{Gatherer, Keys};
use crate::base::paths;

pub static GATHERER: Gatherer = Gatherer {
    cache_name: "pages-v1",
    reads: |file| paths::is_markdown(&file.path),
    add_name: |_, _| {},
    add_text,
};

/// The key of a page's name, without its extension.
pub fn key(stem: &str) -> u32 {
    xxh3_64(stem.as_bytes()) as u32
}

/// Adds the markdown files that a document names, apart from itself.
fn add_text(path: &str, text: &str, keys: &mut Keys) {
    let is_in_name = |c: char| c.is_alphanumeric() || "._-".contains(c);
    for dot in memmem::find_iter(text.as_bytes(), ".md") {
        let before = &text[..dot];
        let stem = &before[before.trim_end_matches(is_in_name).len()..];
        if stem != paths::stem(path) {
            keys.insert(key(stem));
        }
    }
}
