//! A markdown document parsed once into its parts, each with its byte range.

mod address;
mod anchors;
mod destination;
pub mod escape;
mod fences;
mod front_matter;
mod html;
mod link;
mod mdx;
mod parse;
mod slugs;
mod table;
mod wiki;

use std::iter;

pub use address::FileAddress;
pub use anchors::{Anchor, SiteAnchors, anchor_key, same_anchor};
pub use fences::Fences;
pub use front_matter::{body_start, front_matter};
pub use link::{Link, LinkKind, LocalUrl};
pub use parse::OPTIONS;
pub use slugs::{SlugStyle, slug};
pub use table::{Row, Table, table_head, table_row, without_tabs_in_table_rules};

use crate::base::text::{LineIndex, Span, Text};

/// Punctuation that may follow an `@word` and is not part of it.
const AFTER_MENTION: [char; 10] = ['.', ',', ';', ':', '!', '?', ')', '*', '"', '\''];

/// A parsed document. Every list is in the order of the source.
#[derive(Debug)]
pub struct Document {
    pub text: Text,
    pub lines: LineIndex,
    /// In MDX a comment is `{/* so */}`, and one in HTML is an error.
    pub is_mdx: bool,
    /// The YAML between the `---` lines.
    pub front_matter: Option<Span>,
    pub headings: Vec<Heading>,
    /// The paragraphs outside lists and quotes.
    pub paragraphs: Vec<Span>,
    pub tables: Vec<Table>,
    pub items: Vec<Item>,
    pub links: Vec<Link>,
    pub code_spans: Vec<CodeSpan>,
    pub code_blocks: Vec<CodeBlock>,
    /// HTML blocks, tags and comments, and MDX's imports and expressions.
    pub html: Vec<Span>,
    /// `~~Struck through~~` text.
    pub strikethroughs: Vec<Span>,
}

#[derive(Debug)]
pub struct Heading {
    pub level: usize,
    /// As a reader sees it, without markup.
    pub text: String,
    pub range: Span,
    /// The index of the enclosing heading in [`Document::headings`].
    parent: Option<usize>,
}

/// An item of a list.
#[derive(Debug)]
pub struct Item {
    /// From the bullet to the end of the last nested line.
    pub range: Span,
    /// Where the item's own text starts.
    pub content: usize,
    /// The offset at which its list starts. Items of the same list have the same value.
    pub list: usize,
    /// Whether its list is inside another.
    pub nested: bool,
}

#[derive(Debug)]
pub struct CodeSpan {
    pub range: Span,
    /// Without the backticks.
    pub inner: Span,
}

#[derive(Debug)]
pub struct CodeBlock {
    pub range: Span,
    /// In lower case. Empty when the block names none.
    pub language: String,
}

impl Document {
    pub fn source(&self) -> &str {
        &self.text.content
    }

    pub fn slice(&self, range: &Span) -> &str {
        &self.text.content[range.clone()]
    }

    /// The headings that `offset` stands under, the nearest first.
    pub fn headings_above(&self, offset: usize) -> impl Iterator<Item = &Heading> {
        let nearest = self.headings[..self.headings_up_to(offset)].last();
        iter::successors(nearest, |heading| self.headings.get(heading.parent?))
    }

    /// From a heading to the next one of its level or above.
    pub fn section(&self, heading: &Heading) -> Span {
        let start = heading.range.start;
        let later = &self.headings[self.headings_up_to(start)..];
        match later.iter().find(|next| next.level <= heading.level) {
            Some(next) => start..next.range.start,
            None => start..self.source().len(),
        }
    }

    /// How many headings start at or before `offset`.
    fn headings_up_to(&self, offset: usize) -> usize {
        self.headings
            .partition_point(|heading| heading.range.start <= offset)
    }

    /// The links that start in `range`.
    pub fn links_in(&self, range: &Span) -> &[Link] {
        starting_in(&self.links, range, |link| link.range.start)
    }

    /// Whether `offset` is in a link. One link may stand inside another, as a badge does.
    fn has_link_at(&self, offset: usize) -> bool {
        let started = self
            .links
            .partition_point(|link| link.range.start <= offset);
        let mut nearest = self.links[..started].iter().rev().take(2);
        nearest.any(|link| link.range.contains(&offset))
    }

    /// Whether a link is a definition that no other link refers to, so that no reader sees it.
    pub fn is_unused_definition(&self, link: &Link) -> bool {
        let uses_it = |other: &Link| other.destination_span.is_none() && other.url == link.url;
        // A site may read a use where GitHub sees code or HTML, so the label's text counts too.
        let label = || format!("[{}]", self.slice(&link.label));
        link.kind == LinkKind::Definition
            && !self.links.iter().any(uses_it)
            && self.source().matches(&label()).nth(1).is_none()
    }

    /// The code spans that start in `range`.
    pub fn code_spans_in(&self, range: &Span) -> &[CodeSpan] {
        starting_in(&self.code_spans, range, |span| span.range.start)
    }

    /// Whether `offset` is in code, HTML or front matter, where markdown means nothing.
    pub fn is_literal(&self, offset: usize) -> bool {
        let front_matter = self.front_matter.as_ref();
        front_matter.is_some_and(|range| range.contains(&offset))
            || holding(&self.code_spans, offset, |span| &span.range).is_some()
            || holding(&self.code_blocks, offset, |block| &block.range).is_some()
            || holding(&self.html, offset, |range| range).is_some()
    }

    /// Whether the document ends in an unclosed code block, so that appended text would be code.
    pub fn ends_in_an_open_fence(&self) -> bool {
        let Some(block) = self.code_blocks.last() else {
            return false;
        };
        let reaches_the_end = block.range.end >= self.source().trim_end().len();
        reaches_the_end && lacks_closing_fence(self.slice(&block.range).trim())
    }

    /// The paths of `@path` imports, without the `@`. A word with no slash or extension is a mention.
    pub fn imports(&self) -> impl Iterator<Item = Span> {
        self.at_mentions()
            .filter(|word| self.slice(word).contains(['/', '.']))
    }

    /// Each `@word` outside code, without the `@`. An agent imports any that names a file.
    pub fn at_mentions(&self) -> impl Iterator<Item = Span> {
        self.source()
            .match_indices('@')
            .filter_map(|(at_sign, _)| self.mention_after(at_sign))
    }

    /// The word that the `@` at this offset opens.
    fn mention_after(&self, at_sign: usize) -> Option<Span> {
        let before = &self.source()[..at_sign];
        let starts_a_word = before.is_empty() || before.ends_with(char::is_whitespace);
        if !starts_a_word {
            return None;
        }

        let start = at_sign + 1;
        let word = self.source()[start..].split(char::is_whitespace).next()?;
        let word = word.trim_end_matches(AFTER_MENTION);
        if word.is_empty() || self.is_literal(at_sign) {
            return None;
        }
        Some(start..start + word.len())
    }
}

fn lacks_closing_fence(code_block: &str) -> bool {
    let Some(fence @ ("```" | "~~~")) = code_block.get(..3) else {
        return false;
    };
    let last_line = code_block.lines().skip(1).last().unwrap_or_default();
    !last_line.trim().starts_with(fence)
}

/// The parts that start in `range`, among parts that are in order.
fn starting_in<'a, T>(parts: &'a [T], range: &Span, start: impl Fn(&T) -> usize) -> &'a [T] {
    let first = parts.partition_point(|part| start(part) < range.start);
    let rest = &parts[first..];
    let count = rest.partition_point(|part| start(part) < range.end);
    &rest[..count]
}

/// The part that holds `offset`, among parts that are in order and do not nest.
pub fn holding<T>(parts: &[T], offset: usize, range: impl Fn(&T) -> &Span) -> Option<&T> {
    let after = parts.partition_point(|part| range(part).start <= offset);
    parts[..after]
        .last()
        .filter(|part| range(part).contains(&offset))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(source: &str) -> Document {
        Document::parse(Text::new(source))
    }

    #[test]
    fn a_links_destination_is_found_in_every_spelling() {
        let doc = parse(
            "[a](<my docs/a.md#x> \"T\") [![b](b.png)](f(1).md) [`](`]( c.md ) [d][ref]\n\
             <img src=\"e.png\">\n\n[ref]: ./d.md 'T'\n",
        );
        let written: Vec<_> = doc
            .links
            .iter()
            .filter_map(|link| link.destination_span.as_ref())
            .map(|at| doc.slice(at))
            .collect();
        assert_eq!(
            written,
            [
                "my docs/a.md#x",
                "f(1).md",
                "b.png",
                "c.md",
                "e.png",
                "./d.md"
            ]
        );
    }

    #[test]
    fn a_table_keeps_surplus_cells_and_rows_after_a_comment() {
        let doc = parse(
            "| A | B |\n|-|-|\n| 1 | `ls | wc` |\n<!-- later -->\n\n| 2 | x \\| y |\n\nEnd\n",
        );
        let second: Vec<_> = doc.tables[0]
            .rows
            .iter()
            .map(|row| doc.slice(&row.cells[1]).trim())
            .collect();
        assert_eq!(second, ["`ls | wc`", "x \\| y"]);
    }

    #[test]
    fn only_a_leading_pair_of_rules_is_front_matter() {
        let doc = parse("---\ntitle: Tides\n---\n# A\n");
        assert_eq!(doc.front_matter_value("title").unwrap(), "Tides");
        assert!(parse("# A\n\n---\nb: c\n---\n").front_matter.is_none());
        assert!(parse("---\n\nJust prose.\n\n---\n").front_matter.is_none());
    }

    #[test]
    fn imports_are_not_mentions_or_code() {
        let doc = parse("See @docs/a.md, not @someone, me@example.org or `@x/y`.\n");
        let imports: Vec<_> = doc.imports().map(|at| doc.slice(&at)).collect();
        assert_eq!(imports, ["docs/a.md"]);
    }
}
