//! The checks that the document must pass before a client sees it.

use std::ops::RangeInclusive;

use crate::classify::client_text::internal_name;
use crate::markdown::{Document, same_anchor};

/// The start of a placeholder that the user must fill in, in each language.
pub const MARKS: [&str; 2] = ["[TO COMPLETE", "[À COMPLÉTER"];

/// The later chapters are for a developer.
const CLIENT_CHAPTERS: RangeInclusive<u8> = 1..=5;
const SUMMARY_CHAPTER: u8 = 3;
const MAX_SUMMARY_WORDS: usize = 300;

pub fn count_marks(markdown: &str) -> usize {
    MARKS
        .iter()
        .map(|mark| markdown.matches(mark).count())
        .sum()
}

/// The text under a heading such as `## 3. Summary`.
fn chapter(doc: &Document, number: u8) -> Option<&str> {
    let prefix = format!("{number}. ");
    let heading = doc
        .headings
        .iter()
        .find(|heading| heading.level == 2 && heading.text.starts_with(&prefix))?;
    let body = heading.range.end..doc.section(heading).end;
    Some(doc.slice(&body))
}

/// The summary's placeholder line. `None` once the summary is written.
pub fn summary_mark(doc: &Document) -> Option<&str> {
    chapter(doc, SUMMARY_CHAPTER)?
        .lines()
        .find(|line| starts_with_mark(line))
}

fn starts_with_mark(line: &str) -> bool {
    MARKS.iter().any(|mark| line.starts_with(mark))
}

/// A sentence for each gate that the document fails.
pub fn faults(doc: &Document) -> Vec<String> {
    let mut faults = vec![];

    let summary = chapter(doc, SUMMARY_CHAPTER).unwrap_or_default();
    let words = summary.split_whitespace().count();
    if words > MAX_SUMMARY_WORDS {
        faults.push(format!(
            "chapter {SUMMARY_CHAPTER} has {words} words, over the cap of {MAX_SUMMARY_WORDS}"
        ));
    }

    for number in CLIENT_CHAPTERS {
        if let Some(name) = chapter(doc, number).and_then(internal_name) {
            faults.push(format!(
                "chapter {number} names {name}, which means nothing to a client"
            ));
        }
    }

    let anchors = doc.anchors();
    for link in &doc.links {
        if let Some(url) = link.local()
            && url.path.is_empty()
            && let Some(fragment) = url.fragment
            && !anchors
                .iter()
                .any(|anchor| same_anchor(&fragment, &anchor.name))
        {
            faults.push(format!("#{fragment} leads to no heading"));
        }
    }
    faults
}
