//! Turns pulldown-cmark's events into a [`Document`].

use pulldown_cmark::{CodeBlockKind, Event, LinkType, Options, Parser, Tag, TagEnd};

use super::link::{self, Link, LinkKind};
use super::{CodeBlock, CodeSpan, Document, Heading, Item, Table, split_front_matter};
use crate::base::text::{LineIndex, Span, Text, trim_range};

pub const OPTIONS: Options = Options::ENABLE_TABLES
    .union(Options::ENABLE_STRIKETHROUGH)
    .union(Options::ENABLE_TASKLISTS)
    .union(Options::ENABLE_FOOTNOTES)
    .union(Options::ENABLE_GFM);

impl Document {
    /// Never fails: what is not valid markup is text.
    pub fn parse(text: Text) -> Self {
        let source = text.content.as_str();
        let (front_matter, body) = split_front_matter(source);
        let mut reader = Reader {
            source,
            doc: Document {
                text: Text::new(""),
                lines: LineIndex::new(source),
                front_matter,
                headings: vec![],
                paragraphs: vec![],
                tables: vec![],
                items: vec![],
                links: vec![],
                code_spans: vec![],
                code_blocks: vec![],
                html: vec![],
                struck: vec![],
            },
            lists: vec![],
            open_links: vec![],
            quotes: 0,
            in_heading: false,
            last_end: 0,
        };
        let plain = super::with_plain_rules(&source[body..]);
        let mut events = Parser::new_ext(&plain, OPTIONS).into_offset_iter();
        let shifted = |range: &Span| range.start + body..range.end + body;
        for (event, range) in events.by_ref() {
            reader.read(event, shifted(&range));
        }
        let mut doc = reader.doc;
        for (_, definition) in events.reference_definitions().iter() {
            doc.links.push(Link::definition(
                source,
                shifted(&definition.span),
                &definition.dest,
            ));
        }
        doc.links
            .extend(doc.html.iter().flat_map(|html| link::in_html(source, html)));
        doc.links.sort_by_key(|link| link.range.start);
        let starts: Vec<usize> = doc
            .tables
            .iter()
            .skip(1)
            .map(|table| table.header.range.start)
            .collect();
        for (table, limit) in doc
            .tables
            .iter_mut()
            .zip(starts.into_iter().chain([source.len()]))
        {
            table.adopt_stray_rows(source, limit);
        }
        Self { text, ..doc }
    }
}

struct Reader<'a> {
    source: &'a str,
    doc: Document,
    /// The starts of the lists that are open.
    lists: Vec<usize>,
    /// Each open link, and whether its destination is written in place.
    open_links: Vec<(usize, bool)>,
    quotes: usize,
    in_heading: bool,
    last_end: usize,
}

impl Reader<'_> {
    fn read(&mut self, event: Event, range: Span) {
        let opens = matches!(event, Event::Start(_));
        match event {
            Event::Start(tag) => self.open(tag, range.clone()),
            Event::End(tag) => self.close(tag),
            Event::Text(words) => self.add_to_heading(&words),
            Event::SoftBreak => self.add_to_heading(" "),
            Event::Code(code) => {
                self.add_to_heading(&code);
                let ticks = self.source[range.clone()]
                    .bytes()
                    .take_while(|&byte| byte == b'`')
                    .count();
                let inner =
                    range.start + ticks..range.end.saturating_sub(ticks).max(range.start + ticks);
                let inner = trim_range(self.source, inner);
                self.doc.code_spans.push(CodeSpan {
                    range: range.clone(),
                    inner,
                });
            }
            Event::InlineHtml(_) => self.doc.html.push(range.clone()),
            _ => {}
        }
        self.last_end = if opens { range.start } else { range.end };
    }

    fn open(&mut self, tag: Tag, range: Span) {
        let trimmed = trim_range(self.source, range.clone());
        match tag {
            Tag::Heading { level, .. } => {
                self.in_heading = true;
                let (headings, level) = (&mut self.doc.headings, level as usize);
                let mut above =
                    std::iter::successors(headings.len().checked_sub(1), |at| headings[*at].parent);
                let parent = above.find(|at| headings[*at].level < level);
                headings.push(Heading {
                    level,
                    text: String::new(),
                    range: trimmed,
                    parent,
                });
            }
            Tag::Paragraph if self.lists.is_empty() && self.quotes == 0 => {
                self.doc.paragraphs.push(trimmed)
            }
            Tag::BlockQuote(_) => self.quotes += 1,
            Tag::List(_) => self.lists.push(range.start),
            Tag::Item => {
                let own = &self.source[trimmed.clone()];
                let content = trimmed.end
                    - own
                        .trim_start_matches(|c: char| !c.is_whitespace())
                        .trim_start()
                        .len();
                let list = self.lists.last().copied().unwrap_or_default();
                self.doc.items.push(Item {
                    range: trimmed,
                    content,
                    list,
                    nested: self.lists.len() > 1,
                });
            }
            Tag::TableHead => self
                .doc
                .tables
                .push(Table::starting_at(self.source, trimmed.start)),
            Tag::TableRow => {
                if let Some(table) = self.doc.tables.last_mut() {
                    table.add_row(self.source, trimmed.start);
                }
            }
            Tag::CodeBlock(kind) => {
                let language = match &kind {
                    CodeBlockKind::Fenced(info) => {
                        info.split([' ', ',', '{']).next().unwrap_or_default()
                    }
                    CodeBlockKind::Indented => "",
                };
                self.doc.code_blocks.push(CodeBlock {
                    range,
                    language: language.to_lowercase(),
                });
            }
            Tag::HtmlBlock => self.doc.html.push(range),
            Tag::Strikethrough => self.doc.struck.push(range),
            Tag::Link {
                link_type,
                dest_url,
                ..
            } => self.open_link(LinkKind::Link, link_type, &dest_url, range),
            Tag::Image {
                link_type,
                dest_url,
                ..
            } => self.open_link(LinkKind::Image, link_type, &dest_url, range),
            _ => {}
        }
    }

    fn open_link(&mut self, kind: LinkKind, link_type: LinkType, url: &str, range: Span) {
        let label = range.start + if kind == LinkKind::Image { 2 } else { 1 };
        let url = if link_type == LinkType::Email {
            format!("mailto:{url}")
        } else {
            url.to_owned()
        };
        self.open_links
            .push((self.doc.links.len(), link_type == LinkType::Inline));
        self.doc.links.push(Link {
            kind,
            range,
            label: label..label,
            url,
            written: None,
        });
    }

    fn close(&mut self, tag: TagEnd) {
        match tag {
            TagEnd::Heading(_) => self.in_heading = false,
            TagEnd::BlockQuote(_) => self.quotes -= 1,
            TagEnd::List(_) => drop(self.lists.pop()),
            TagEnd::Link | TagEnd::Image => {
                let Some((open, inline)) = self.open_links.pop() else {
                    return;
                };
                let link = &mut self.doc.links[open];
                link.label.end = self.last_end.max(link.label.start);
                let rest = self
                    .source
                    .get(link.label.end..link.range.end)
                    .filter(|_| inline);
                if let Some(at) = rest.and_then(|rest| rest.find("](")) {
                    link.written = Some(link::destination(
                        self.source,
                        link.label.end + at + 2..link.range.end,
                    ));
                }
            }
            _ => {}
        }
    }

    fn add_to_heading(&mut self, words: &str) {
        let in_image = || {
            self.open_links
                .iter()
                .any(|(open, _)| self.doc.links[*open].kind == LinkKind::Image)
        };
        if self.in_heading
            && !in_image()
            && let Some(heading) = self.doc.headings.last_mut()
        {
            heading.text.push_str(words);
        }
    }
}
