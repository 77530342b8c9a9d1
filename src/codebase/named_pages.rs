//! Which documents are named by any other, in a link or in words.

use memchr::memmem;

use crate::base::inputs::KeyKind;
use crate::base::paths;
use crate::snapshot::key_set::{Gatherer, Keys, exact_key};

pub static GATHERER: Gatherer = Gatherer {
    cache_name: "pages-v1",
    kind: KeyKind::NamedPage,
    watches: paths::is_markdown,
    reads: |_| true,
    add_name: |_, _| {},
    add_text,
};

/// Adds the stem of each markdown file that a document names, apart from itself.
fn add_text(path: &str, text: &str, keys: &mut Keys) {
    let is_in_name = |c: char| c.is_alphanumeric() || "._-".contains(c);
    for dot in memmem::find_iter(text.as_bytes(), ".md") {
        let before = &text[..dot];
        let stem = &before[before.trim_end_matches(is_in_name).len()..];
        if stem != paths::stem(path) {
            keys.insert(exact_key(stem));
        }
    }
}
