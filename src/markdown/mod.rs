//! A markdown document parsed once into its parts, each with its byte range.

mod anchors;
pub mod escape;
mod front_matter;
mod link;
mod parse;
mod table;

pub use anchors::{Anchors, anchor_key, same_anchor, slug};
pub use front_matter::split_front_matter;
pub use link::{Link, LinkKind, LocalUrl};
pub use parse::OPTIONS;
pub use table::{Row, Table, table_head, table_row, with_plain_rules};

use crate::base::text::{LineIndex, Span, Text};

/// Every list is in the order of the source.
#[derive(Debug)]
pub struct Document {
    pub text: Text,
    pub lines: LineIndex,
    /// The YAML between the `---` lines.
    pub front_matter: Option<Span>,
    pub headings: Vec<Heading>,
    /// Only those outside lists and quotes.
    pub paragraphs: Vec<Span>,
    pub tables: Vec<Table>,
    pub items: Vec<Item>,
    pub links: Vec<Link>,
    pub code_spans: Vec<CodeSpan>,
    pub code_blocks: Vec<CodeBlock>,
    /// HTML blocks, tags and comments.
    pub html: Vec<Span>,
    pub struck: Vec<Span>,
}

#[derive(Debug)]
pub struct Heading {
    pub level: usize,
    /// As a reader sees it, without markup.
    pub text: String,
    pub range: Span,
    /// The position of the heading that it stands under.
    parent: Option<usize>,
}

#[derive(Debug)]
pub struct Item {
    /// From the bullet to the end of the last nested line.
    pub range: Span,
    /// Where the item's own text starts.
    pub content: usize,
    /// Where its list starts, which tells lists apart.
    pub list: usize,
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
        let before = self
            .headings
            .partition_point(|heading| heading.range.start <= offset);
        std::iter::successors(self.headings[..before].last(), |heading| {
            self.headings.get(heading.parent?)
        })
    }

    /// From a heading to the next one of its level or above.
    pub fn section(&self, heading: &Heading) -> Span {
        let later = &self.headings[self
            .headings
            .partition_point(|own| own.range.start <= heading.range.start)..];
        let next = later.iter().find(|next| next.level <= heading.level);
        heading.range.start..next.map_or(self.source().len(), |next| next.range.start)
    }

    /// The paragraph that opens the document: the first one above any table or second heading.
    pub fn lead(&self) -> Option<&Span> {
        let tables = self.tables.first().map(|table| table.header.range.start);
        let names_its_lead = |text: &str| {
            ["description", "purpose", "overview", "summary"].contains(&&*text.to_lowercase())
        };
        let sections = self.headings.iter().enumerate().find(|(nth, heading)| {
            (*nth > 0 || heading.level > 1) && !names_its_lead(&heading.text)
        });
        let limit = tables
            .into_iter()
            .chain(sections.map(|(_, heading)| heading.range.start))
            .min();
        self.paragraphs
            .first()
            .filter(|first| limit.is_none_or(|limit| first.start < limit))
    }

    /// The words of [`Document::lead`].
    pub fn about(&self) -> String {
        self.lead()
            .map(|lead| escape::words(self.slice(lead)))
            .unwrap_or_default()
    }

    pub fn links_in(&self, range: &Span) -> &[Link] {
        starting_in(&self.links, range, |link| link.range.start)
    }

    pub fn code_spans_in(&self, range: &Span) -> &[CodeSpan] {
        starting_in(&self.code_spans, range, |span| span.range.start)
    }

    /// Whether `offset` is in code, HTML or front matter, where markdown means nothing.
    pub fn is_literal(&self, offset: usize) -> bool {
        self.front_matter
            .as_ref()
            .is_some_and(|range| range.contains(&offset))
            || holding(&self.code_spans, offset, |span| &span.range).is_some()
            || holding(&self.code_blocks, offset, |block| &block.range).is_some()
            || holding(&self.html, offset, |range| range).is_some()
    }

    /// Whether anything added at the end would be code.
    pub fn ends_in_an_open_fence(&self) -> bool {
        let last = self
            .code_blocks
            .last()
            .filter(|block| block.range.end >= self.source().trim_end().len());
        last.map(|block| self.slice(&block.range).trim())
            .is_some_and(|code| {
                ["```", "~~~"].iter().any(|fence| {
                    code.starts_with(fence)
                        && !code
                            .lines()
                            .skip(1)
                            .last()
                            .is_some_and(|line| line.trim().starts_with(fence))
                })
            })
    }

    /// The paths of `@path` imports, without the `@`. A word with no slash or extension is a mention.
    pub fn imports(&self) -> impl Iterator<Item = Span> {
        self.mentions_with_at()
            .filter(|word| self.slice(word).contains(['/', '.']))
    }

    /// Each `@word` outside code, without the `@`. An agent imports any that names a file.
    pub fn mentions_with_at(&self) -> impl Iterator<Item = Span> {
        let source = self.source();
        source.match_indices('@').filter_map(move |(at, _)| {
            let starts_a_word = source[..at]
                .chars()
                .next_back()
                .is_none_or(char::is_whitespace);
            let word = source[at + 1..]
                .split(char::is_whitespace)
                .next()
                .filter(|_| starts_a_word)?;
            let path = word.trim_end_matches(['.', ',', ';', ':', '!', '?', ')', '*', '"', '\'']);
            (!path.is_empty() && !self.is_literal(at)).then(|| at + 1..at + 1 + path.len())
        })
    }

    /// A top-level text value of the front matter.
    pub fn front_matter_value(&self, key: &str) -> Option<String> {
        let yaml: serde_yaml::Value =
            crate::base::yaml::read(self.slice(self.front_matter.as_ref()?)).ok()?;
        yaml.get(key)?.as_str().map(str::to_owned)
    }
}

fn starting_in<'a, T>(parts: &'a [T], range: &Span, start: impl Fn(&T) -> usize) -> &'a [T] {
    let first = parts.partition_point(|part| start(part) < range.start);
    &parts[first..first + parts[first..].partition_point(|part| start(part) < range.end)]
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
            .flat_map(|link| &link.written)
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
        assert_eq!(
            parse("---\ntitle: Tides\n---\n# A\n")
                .front_matter_value("title")
                .unwrap(),
            "Tides"
        );
        assert!(parse("# A\n\n---\nb: c\n---\n").front_matter.is_none());
        assert!(parse("---\n\nJust prose.\n\n---\n").front_matter.is_none());
    }

    #[test]
    fn imports_are_not_mentions_or_code() {
        let doc = parse("See @docs/a.md, not @someone, me@example.org or `@x/y`.\n");
        assert_eq!(
            doc.imports().map(|at| doc.slice(&at)).collect::<Vec<_>>(),
            ["docs/a.md"]
        );
    }
}
