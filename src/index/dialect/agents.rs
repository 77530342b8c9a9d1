//! `AGENTS.md`: a Parent tag, Key Files and Subdirectories, and a person's own notes below a marker.
//!
//! Any other instruction file that lists some of its folder's files is read the same way.

use super::{Coverage, Dialect, is_named};
use crate::base::text::{Edit, Span, line_around, trim_range};
use crate::index::read;
use crate::markdown::Document;

pub static AGENTS: Dialect = Dialect {
    name: "agents",
    coverage: Coverage::KeyFiles,
    recognises: |path, _| {
        ["agents.md", "claude.md", "gemini.md"]
            .iter()
            .any(|name| is_named(path, name))
    },
    sections: read::inventories,
};

/// The comments of a document that open with `word`: where each starts, and what follows the word.
fn comments(doc: &Document, word: &str) -> impl Iterator<Item = (usize, Span)> {
    doc.html.iter().flat_map(move |html| {
        doc.slice(html)
            .match_indices("<!--")
            .filter_map(move |(at, _)| {
                let start = html.start + at;
                let rest = &doc.source()[start + 4..html.end];
                let opening = rest
                    .trim_start()
                    .get(..word.len())
                    .filter(|opening| opening.eq_ignore_ascii_case(word))?;
                let inside = rest.split("-->").next()?;
                let end = start + 4 + inside.len();
                Some((
                    start,
                    trim_range(
                        doc.source(),
                        end - inside.trim_start().len() + opening.len()..end,
                    ),
                ))
            })
    })
}

/// The path in `<!-- Parent: ../AGENTS.md -->`. `none (root)` is not one.
pub fn parent_tag(doc: &Document) -> Option<Span> {
    let (_, value) = comments(doc, "parent:").next()?;
    let path = doc.slice(&value).split_whitespace().next()?;
    crate::base::paths::is_markdown(path).then(|| value.start..value.start + path.len())
}

/// Where the text that is checked but never rewritten begins. Past every offset when there is none.
pub fn manual_start(doc: &Document) -> usize {
    comments(doc, "manual")
        .next()
        .map_or(usize::MAX, |(start, _)| start)
}

/// Adds a section as late as may be written: above the MANUAL marker, or else at the end.
pub fn add_section(doc: &Document, section: &str) -> Edit {
    match manual_start(doc) {
        usize::MAX => Edit::append_block(doc.source(), section),
        manual => Edit::insert(
            line_around(doc.source(), manual).start,
            format!("{section}\n"),
        ),
    }
}
