//! Lays markdown out as rows for the terminal.

mod callouts;
mod code;
mod elements;
mod html;
mod mdx;
mod plain;
#[cfg(test)]
mod tests;
mod text;

use std::collections::{HashMap, HashSet};

use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag, TagEnd, TextMergeWithOffset};
use ratatui::style::Style;

use self::code::Code;
use self::elements::{Element, Kind};
use self::plain::Plain;
use super::page::{AnchorLine, Layout, OutlineHeading, Page};
use super::pictures::Original;
use super::row::Run;
use super::row_writer::RowWriter;
use super::table::Table;
use crate::base::paths;
use crate::base::text::{Span, Text, span_in};
use crate::markdown::{Document, OPTIONS, without_tabs_in_table_rules};

pub fn render(name: &str, text: Text, layout: &Layout) -> Page {
    let doc = if paths::has_extension(name, &["mdx"]) || mdx::imports_components(&text.content) {
        Document::parse_mdx(text)
    } else {
        Document::parse(text)
    };
    let plain = Plain::of(&doc);
    let mut renderer = Renderer::new(&doc, &plain, layout);
    if let Some(front_matter) = &doc.front_matter {
        renderer.front_matter(doc.slice(front_matter));
    }

    let body = without_tabs_in_table_rules(&plain.text);
    for (event, range) in
        TextMergeWithOffset::new(Parser::new_ext(&body, OPTIONS).into_offset_iter())
    {
        // An end event has the range of its whole element, which starts on an earlier line.
        if !matches!(event, Event::End(_) | Event::Html(_)) && renderer.html_block.is_none() {
            renderer.range = plain.in_source(range.start)..plain.in_source(range.end);
            renderer.line = doc.lines.line(renderer.range.start);
        }
        renderer.read(event, &body[range]);
    }
    renderer.close_down_to(0);
    renderer.flush();

    let mut page = renderer.page;
    page.rows = renderer.writer.into_rows();
    for heading in &doc.headings {
        let line = doc.lines.line(heading.range.start);
        page.outline.push(OutlineHeading {
            level: heading.level,
            text: heading.text.clone(),
            line,
        });
    }
    for anchor in doc.anchors() {
        page.anchors.push(AnchorLine {
            name: anchor.name,
            line: doc.lines.line(anchor.offset),
        });
    }
    page
}

/// Turns the parser's events into rows.
struct Renderer<'a> {
    doc: &'a Document,
    plain: &'a Plain,
    layout: &'a Layout<'a>,
    /// All but its rows, which `writer` collects.
    page: Page,
    writer: RowWriter,
    /// Where the event being read is in the source.
    range: Span,
    /// The line on which that starts.
    line: usize,
    /// Inline text that has yet to be wrapped, and the images that it names.
    pending: Vec<Run>,
    pending_pictures: Vec<Original>,
    /// The source line where that text began.
    pending_line: usize,
    /// The open elements, the outermost first.
    elements: Vec<Element>,
    /// Stands for the innermost element while none is open.
    page_element: Element,
    table: Option<Table>,
    code: Option<Code>,
    /// A block of HTML is read once it is whole, since a tag may span its lines.
    html_block: Option<String>,
    /// The tag whose content is being passed over.
    hidden_by: Option<String>,
    unknown_tags: HashSet<String>,
    /// Whether the block of HTML has had one of those.
    has_unknown_tag: bool,
    /// Each footnote's number.
    footnotes: HashMap<String, usize>,
}

impl<'a> Renderer<'a> {
    fn new(doc: &'a Document, plain: &'a Plain, layout: &'a Layout) -> Self {
        Self {
            doc,
            plain,
            layout,
            page: Page::default(),
            writer: RowWriter::new(layout.columns),
            range: 0..0,
            line: 1,
            pending: vec![],
            pending_pictures: vec![],
            pending_line: 1,
            elements: vec![],
            page_element: Element::default(),
            table: None,
            code: None,
            html_block: None,
            hidden_by: None,
            unknown_tags: HashSet::new(),
            has_unknown_tag: false,
            footnotes: HashMap::new(),
        }
    }

    /// `written` is the event's markdown.
    fn read(&mut self, event: Event, written: &str) {
        match event {
            Event::Start(Tag::HtmlBlock) => self.html_block = Some(String::new()),
            Event::Html(html) | Event::Text(html) if self.html_block.is_some() => {
                self.html_block.get_or_insert_default().push_str(&html);
            }
            Event::End(TagEnd::HtmlBlock) => self.end_html_block(),
            Event::InlineHtml(html) | Event::Html(html) => self.read_html(&html),
            Event::Start(tag) => self.start(tag, written),
            Event::End(_) => self.end(),
            _ if self.hidden_by.is_some() => {}
            Event::Text(text) | Event::InlineMath(text) | Event::DisplayMath(text) => {
                if !self.add_to_code(&text) {
                    self.add_words(&text);
                }
            }
            Event::Code(code) => self.add_code(&code),
            Event::SoftBreak => self.add_space(),
            Event::HardBreak => self.break_line(),
            Event::FootnoteReference(name) => self.add_footnote_reference(&name),
            Event::TaskListMarker(is_ticked) => self.add_box(is_ticked),
            Event::Rule => self.rule(),
        }
    }

    fn end_html_block(&mut self) {
        let html = self.html_block.take().unwrap_or_default();
        self.has_unknown_tag = false;
        self.flush();
        self.read_html(&html);
        self.flush();
        if !self.writer.has_unwritten_marker() && !self.is_tight() {
            self.writer.request_gap();
        }
    }

    /// Whether a blank row would part the items of a list, or a title from what it names.
    fn is_tight(&self) -> bool {
        matches!(
            self.innermost().kind,
            Kind::Item | Kind::List(_) | Kind::Paragraph
        )
    }

    /// Opens exactly one element.
    fn start(&mut self, tag: Tag, written: &str) {
        if matches!(
            tag,
            Tag::Paragraph
                | Tag::Heading { .. }
                | Tag::List(_)
                | Tag::Table(_)
                | Tag::CodeBlock(_)
                | Tag::BlockQuote(_)
        ) {
            self.end_implied_by("p");
        }
        match tag {
            Tag::Emphasis => _ = self.open(Kind::Inline, Style::new().italic()),
            Tag::Strong => _ = self.open(Kind::Inline, Style::new().bold()),
            Tag::Strikethrough => _ = self.open(Kind::Inline, Style::new().crossed_out()),
            Tag::Link { dest_url, .. } => self.open_link(&dest_url),
            Tag::Image { dest_url, .. } => {
                self.open_image(&dest_url, None);
                if written.starts_with("![]") {
                    self.name_image(&dest_url);
                }
            }
            Tag::Heading { level, .. } => self.open_heading(level as usize),
            Tag::BlockQuote(_) => self.open_quote(self.layout.theme.dim),
            Tag::List(first_number) => _ = self.open(Kind::List(first_number), Style::new()),
            Tag::Item => self.open_list_item(),
            Tag::FootnoteDefinition(name) => self.open_footnote(&name),
            Tag::CodeBlock(CodeBlockKind::Fenced(info)) => self.open_code(&info),
            Tag::CodeBlock(CodeBlockKind::Indented) => self.open_code(""),
            Tag::Table(alignments) => self.open_table(alignments),
            Tag::TableHead | Tag::TableRow => self.open_row(),
            Tag::TableCell => self.open_cell(1),
            _ => _ = self.open(Kind::Paragraph, Style::new()),
        }
    }

    /// Ends the innermost element of markdown, with the HTML that it left open or that ended in it.
    fn end(&mut self) {
        let depth = self.elements.iter().rposition(|it| it.tag.is_none());
        self.close_down_to(depth.unwrap_or_default());
        let html_from = self
            .elements
            .iter()
            .rposition(|it| it.tag.is_none())
            .map_or(0, |at| at + 1);
        if let Some(ended) = self.elements[html_from..]
            .iter()
            .position(|it| it.has_ended)
        {
            self.close_down_to(html_from + ended);
        }
    }

    fn front_matter(&mut self, yaml: &str) {
        let theme = self.layout.theme;
        self.writer
            .open_bar(Run::new("┊ ", theme.border), self.line);
        for line in yaml.lines() {
            self.line += 1;
            self.range = span_in(self.doc.source(), line);
            let (key, value) = split_after_key(line);
            self.add(key, theme.dim);
            self.add(value, Style::new());
            self.flush();
        }
        self.writer.close_margin();
        self.writer.request_gap();
    }
}

/// A line of YAML as its key, colon included, and the rest. Either may be empty.
fn split_after_key(line: &str) -> (&str, &str) {
    match line.find(": ") {
        Some(colon) => line.split_at(colon + 1),
        None if line.ends_with(':') => (line, ""),
        None => ("", line),
    }
}
