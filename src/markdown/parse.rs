//! Turns pulldown-cmark's events into a [`Document`].

use pulldown_cmark::{CodeBlockKind, Event, LinkType, Options, Parser, Tag, TagEnd};

use super::link::{self, Link, LinkKind};
use super::mdx::Script;
use super::{
    CodeBlock, CodeSpan, Document, FileAddress, Heading, Item, Table, body_start, front_matter,
    table, without_tabs_in_table_rules,
};
use super::{address, destination, html, wiki};
use crate::base::text::{LineIndex, Span, Text, trim_range};

/// The extensions of markdown that GitHub has.
pub const OPTIONS: Options = Options::ENABLE_TABLES
    .union(Options::ENABLE_STRIKETHROUGH)
    .union(Options::ENABLE_TASKLISTS)
    .union(Options::ENABLE_FOOTNOTES)
    .union(Options::ENABLE_GFM);

#[derive(Clone, Copy, PartialEq)]
enum Flavour {
    Markdown,
    Mdx,
}

impl Document {
    /// Never fails, because invalid markup is read as plain text.
    pub fn parse(text: Text) -> Self {
        Self::read(text, Flavour::Markdown)
    }

    /// The same for markdown with JSX in it.
    pub fn parse_mdx(text: Text) -> Self {
        Self::read(text, Flavour::Mdx)
    }

    /// The text and its lines, with no parts.
    pub fn unparsed(text: Text) -> Self {
        let doc = Reader::new(&text.content).doc;
        Self { text, ..doc }
    }

    fn read(text: Text, flavour: Flavour) -> Self {
        let source = text.content.as_str();
        let front_matter = front_matter(source);
        let body_start = body_start(source);
        let script = (flavour == Flavour::Mdx).then(|| Script::find(source, body_start));
        let markdown = script.as_ref().map(|it| it.markdown(source, body_start));
        let body =
            without_tabs_in_table_rules(markdown.as_deref().unwrap_or(&source[body_start..]));
        // The parser counts offsets from the start of the body.
        let in_source = |range: &Span| range.start + body_start..range.end + body_start;

        let mut reader = Reader::new(source);
        let mut events = Parser::new_ext(&body, OPTIONS).into_offset_iter();
        for (event, range) in events.by_ref() {
            reader.read(event, in_source(&range));
        }
        let mut doc = reader.doc;

        // The parser emits no events for definitions, or for links in HTML.
        for (_, definition) in events.reference_definitions().iter() {
            let range = in_source(&definition.span);
            doc.links
                .push(Link::definition(source, range, &definition.dest));
        }
        let attributes = doc
            .html
            .iter()
            .flat_map(|span| html::attributes(source, span));
        doc.links
            .extend(attributes.flat_map(|it| link::in_attribute(source, &it)));
        if let Some(script) = script {
            doc.add_script(source, script);
        }
        if let Some(yaml) = &front_matter {
            doc.links.extend(super::front_matter::links(source, yaml));
        }
        doc.links.sort_by_key(|link| link.range.start);
        // These count only where no other link stands.
        let plain = [wiki::links(&doc, source), address::bare_links(&doc, source)];
        doc.links.extend(plain.into_iter().flatten());
        doc.links.sort_by_key(|link| link.range.start);

        table::add_stray_rows(&mut doc.tables, source);
        Self {
            text,
            front_matter,
            ..doc
        }
    }

    fn add_script(&mut self, source: &str, script: Script) {
        self.is_mdx = true;
        let attributes = script.attributes.iter();
        self.links
            .extend(attributes.flat_map(|it| link::in_attribute(source, it)));
        self.html.extend(script.parts);
        self.html.sort_by_key(|span| span.start);
        self.code_blocks.extend(script.code_blocks);
        self.code_blocks.sort_by_key(|block| block.range.start);
    }
}

/// Collects a document's parts from the parser's events.
struct Reader<'a> {
    source: &'a str,
    /// The parts so far. It has no text yet, because `source` borrows that.
    doc: Document,
    /// Where each open list starts, the innermost last.
    open_lists: Vec<usize>,
    open_links: Vec<OpenLink>,
    quote_depth: usize,
    in_heading: bool,
    /// How far the events so far have read. A link's label ends there when the link closes.
    read_to: usize,
}

/// A link or an image whose label is still being read.
struct OpenLink {
    /// Its index in [`Document::links`].
    position: usize,
    /// Whether its destination is written in place, as in `[label](destination)`.
    is_inline: bool,
}

impl<'a> Reader<'a> {
    fn new(source: &'a str) -> Self {
        let doc = Document {
            text: Text::new(""),
            lines: LineIndex::new(source),
            is_mdx: false,
            front_matter: None,
            headings: vec![],
            paragraphs: vec![],
            tables: vec![],
            items: vec![],
            links: vec![],
            code_spans: vec![],
            code_blocks: vec![],
            html: vec![],
            strikethroughs: vec![],
        };
        Self {
            source,
            doc,
            open_lists: vec![],
            open_links: vec![],
            quote_depth: 0,
            in_heading: false,
            read_to: 0,
        }
    }

    fn read(&mut self, event: Event, range: Span) {
        // The range of a start event covers its whole element, which is not read yet.
        let read_to = match event {
            Event::Start(_) => range.start,
            _ => range.end,
        };
        match event {
            Event::Start(tag) => self.open(tag, range),
            Event::End(tag) => self.close(tag),
            Event::Text(words) => self.add_to_heading(&words),
            Event::SoftBreak => self.add_to_heading(" "),
            Event::Code(code) => {
                self.add_to_heading(&code);
                self.add_code_span(range);
            }
            Event::InlineHtml(_) => self.doc.html.push(range),
            _ => {}
        }
        self.read_to = read_to;
    }

    fn open(&mut self, tag: Tag, range: Span) {
        let trimmed = trim_range(self.source, range.clone());
        let is_top_level = self.open_lists.is_empty() && self.quote_depth == 0;
        match tag {
            Tag::Heading { level, .. } => self.open_heading(level as usize, trimmed),
            Tag::Paragraph if is_top_level => self.doc.paragraphs.push(trimmed),
            Tag::BlockQuote(_) => self.quote_depth += 1,
            Tag::List(_) => self.open_lists.push(range.start),
            Tag::Item => self.add_item(trimmed),
            Tag::TableHead => {
                let table = Table::starting_at(self.source, trimmed.start);
                self.doc.tables.push(table);
            }
            Tag::TableRow => {
                if let Some(table) = self.doc.tables.last_mut() {
                    table.add_row(self.source, trimmed.start);
                }
            }
            Tag::CodeBlock(kind) => {
                let language = language_of(&kind);
                self.doc.code_blocks.push(CodeBlock { range, language });
            }
            Tag::HtmlBlock => self.doc.html.push(range),
            Tag::Strikethrough => self.doc.strikethroughs.push(range),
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

    fn close(&mut self, tag: TagEnd) {
        match tag {
            TagEnd::Heading(_) => self.in_heading = false,
            TagEnd::BlockQuote(_) => self.quote_depth -= 1,
            TagEnd::List(_) => {
                self.open_lists.pop();
            }
            TagEnd::Link | TagEnd::Image => self.close_link(),
            _ => {}
        }
    }

    fn open_heading(&mut self, level: usize, range: Span) {
        let headings = &mut self.doc.headings;
        // The parent is the nearest earlier heading with a lower level number.
        let mut parent = headings.len().checked_sub(1);
        while let Some(position) = parent
            && headings[position].level >= level
        {
            parent = headings[position].parent;
        }

        headings.push(Heading {
            level,
            text: String::new(),
            range,
            parent,
        });
        self.in_heading = true;
    }

    /// Adds words to the open heading, if there is one. An image's description is not part of it.
    fn add_to_heading(&mut self, words: &str) {
        if self.in_heading
            && !self.is_in_image()
            && let Some(heading) = self.doc.headings.last_mut()
        {
            heading.text.push_str(words);
        }
    }

    fn is_in_image(&self) -> bool {
        self.open_links
            .iter()
            .any(|open| self.doc.links[open.position].kind == LinkKind::Image)
    }

    fn add_item(&mut self, range: Span) {
        let text = &self.source[range.clone()];
        let after_bullet = text.trim_start_matches(|c: char| !c.is_whitespace());
        self.doc.items.push(Item {
            content: range.end - after_bullet.trim_start().len(),
            range,
            list: self.open_lists.last().copied().unwrap_or_default(),
            nested: self.open_lists.len() > 1,
        });
    }

    fn add_code_span(&mut self, range: Span) {
        let text = &self.source[range.clone()];
        let backticks = text.bytes().take_while(|&byte| byte == b'`').count();
        let start = range.start + backticks;
        let end = range.end.saturating_sub(backticks).max(start);
        let inner = trim_range(self.source, start..end);
        self.doc.code_spans.push(CodeSpan { range, inner });
    }

    fn open_link(&mut self, kind: LinkKind, link_type: LinkType, url: &str, range: Span) {
        let opening = if kind == LinkKind::Image { "![" } else { "[" };
        let label_start = range.start + opening.len();
        let url = match link_type {
            LinkType::Email => format!("mailto:{url}"),
            _ => url.to_owned(),
        };

        let is_address = link_type == LinkType::Autolink && FileAddress::parse(&url).is_some();
        let destination_span = is_address.then(|| range.start + 1..range.end - 1);

        self.open_links.push(OpenLink {
            position: self.doc.links.len(),
            is_inline: link_type == LinkType::Inline,
        });
        self.doc.links.push(Link {
            kind: if is_address { LinkKind::Address } else { kind },
            range,
            label: label_start..label_start,
            url,
            destination_span,
        });
    }

    /// Fills in where the link's label ends, and where its destination is written.
    fn close_link(&mut self) {
        let Some(open) = self.open_links.pop() else {
            return;
        };
        let link = &mut self.doc.links[open.position];
        link.label.end = self.read_to.max(link.label.start);

        if open.is_inline
            && let Some(after_label) = self.source.get(link.label.end..link.range.end)
            && let Some(at) = after_label.find("](")
        {
            let start = link.label.end + at + "](".len();
            let span = destination::locate(self.source, start..link.range.end, &link.url);
            link.destination_span = Some(span);
        }
    }
}

/// The first word after a code block's fence, in lower case.
fn language_of(kind: &CodeBlockKind) -> String {
    let CodeBlockKind::Fenced(info) = kind else {
        return String::new();
    };
    let first_word = info.split([' ', ',', '{']).next().unwrap_or_default();
    first_word.to_lowercase()
}
