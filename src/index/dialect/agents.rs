//! `AGENTS.md`: a Parent tag, Key Files and Subdirectories, and a person's own notes below a marker.
//!
//! Any other instruction file that lists some of its folder's files is read the same way.

use super::{Coverage, Dialect, is_named_one_of};
use crate::base::paths;
use crate::base::text::{Edit, Span, line_around, span_in};
use crate::classify::genres::is_instruction_document;
use crate::index::inventory;
use crate::markdown::Document;

pub static AGENTS: Dialect = Dialect {
    name: "agents",
    coverage: Coverage::KeyFiles,
    recognises: |path, doc| {
        is_named_one_of(path, &["agents.md", "claude.md", "gemini.md"])
            && is_instruction_document(path, doc)
    },
    sections: inventory::sections,
};

/// A comment that opens with a keyword, as in `<!-- Parent: ../AGENTS.md -->`.
struct Tag<'a> {
    start: usize,
    /// What follows the keyword, as a slice of the document.
    value: &'a str,
}

/// The first comment that opens with `keyword`, in any letter case.
fn find_tag<'a>(doc: &'a Document, keyword: &str) -> Option<Tag<'a>> {
    for html in &doc.html {
        let text = doc.slice(html);
        for (at, opening) in text.match_indices("<!--") {
            let inside = text[at + opening.len()..].trim_start();
            if let Some((word, rest)) = inside.split_at_checked(keyword.len())
                && word.eq_ignore_ascii_case(keyword)
            {
                let value = rest.split_once("-->").map_or(rest, |(value, _)| value);
                return Some(Tag {
                    start: html.start + at,
                    value,
                });
            }
        }
    }
    None
}

/// The path in `<!-- Parent: ../AGENTS.md -->`. `none (root)` is not one.
pub fn parent_tag(doc: &Document) -> Option<Span> {
    let tag = find_tag(doc, "parent:")?;
    let path = tag.value.split_whitespace().next()?;
    if !paths::is_markdown(path) {
        return None;
    }
    Some(span_in(doc.source(), path))
}

/// Where the manual part starts, which is checked but never rewritten. Without a marker this is
/// `usize::MAX`, so that every offset compares as before it.
pub fn manual_start(doc: &Document) -> usize {
    manual_marker(doc).unwrap_or(usize::MAX)
}

/// Where `<!-- MANUAL -->` starts.
pub fn manual_marker(doc: &Document) -> Option<usize> {
    find_tag(doc, "manual").map(|tag| tag.start)
}

/// Adds a section above the MANUAL marker, or else at the end.
pub fn add_section(doc: &Document, section: &str) -> Edit {
    let Some(marker) = manual_marker(doc) else {
        return Edit::append_block(doc.source(), section);
    };
    let line = line_around(doc.source(), marker);
    Edit::insert(line.start, format!("{section}\n"))
}
