//! What the document must meet before a client sees it.

use crate::base::text::{Span, pattern};
use crate::markdown::{Document, same_anchor};

const MAX_SUMMARY_WORDS: usize = 300;
/// How the templates mark what only a person can supply.
pub const MARKS: [&str; 2] = ["[TO COMPLETE", "[À COMPLÉTER"];

/// The first name of an internal tool or file in a text.
pub fn leak(text: &str) -> Option<&str> {
    const COMMANDS: &str = r"(?:^|[^\w/.])(/(?:seo|harden|validate|cso|feat|bugfix|ship-feature|ship|code-clean|refactor))\b";
    const NAMES: &str = r"\b((?:seo|geo|validator)-analyzer|(?:seo|harden|validate|cso|claude|agents)\.md|max_iterations|all_pass|score_[a-z_]+|ctx-tui)\b";
    let found = pattern!(&format!("(?i){COMMANDS}|{NAMES}")).captures(text)?;
    found.get(1).or(found.get(2)).map(|name| name.as_str())
}

pub fn count_marks(markdown: &str) -> usize {
    MARKS
        .iter()
        .map(|mark| markdown.matches(mark).count())
        .sum()
}

fn chapter(doc: &Document, number: u8) -> Option<Span> {
    let heading = doc
        .headings
        .iter()
        .find(|heading| heading.level == 2 && heading.text.starts_with(&format!("{number}. ")))?;
    Some(heading.range.end..doc.section(heading).end)
}

/// The line of chapter 3 that stands for its summary, until that is written.
pub fn summary_mark(doc: &Document) -> Option<&str> {
    doc.slice(&chapter(doc, 3)?)
        .lines()
        .find(|line| MARKS.iter().any(|mark| line.starts_with(mark)))
}

/// A sentence for each gate that the document fails.
pub fn faults(doc: &Document) -> Vec<String> {
    let words = chapter(doc, 3).map_or(0, |body| doc.slice(&body).split_whitespace().count());
    let too_long = (words > MAX_SUMMARY_WORDS)
        .then(|| format!("chapter 3 has {words} words, over the cap of {MAX_SUMMARY_WORDS}"));
    let leaked = |number: u8| {
        Some(format!(
            "chapter {number} names {}, which means nothing to a client",
            leak(doc.slice(&chapter(doc, number)?))?
        ))
    };
    let anchors = doc.anchors();
    let fragments = doc
        .links
        .iter()
        .filter_map(|link| link.local().filter(|url| url.path.is_empty())?.fragment);
    let broken = fragments.filter(|fragment| {
        !anchors
            .iter()
            .any(|(anchor, _)| same_anchor(fragment, anchor))
    });
    too_long
        .into_iter()
        .chain((1..=5).filter_map(leaked))
        .chain(broken.map(|fragment| format!("#{fragment} leads to no heading")))
        .collect()
}
