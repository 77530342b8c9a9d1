//! Lays markdown out as rows for the terminal.

use std::mem;

use pulldown_cmark::{BlockQuoteKind, CodeBlockKind, Event, HeadingLevel, Parser, Tag, TagEnd};
use ratatui::style::Style;

use super::highlight::{Highlighter, NO_LANGUAGE};
use super::page::{AnchorLine, Layout, OutlineHeading, Page};
use super::row::{Look, Run, runs_width};
use super::row_writer::RowWriter;
use super::table::Table;
use crate::base::text::{Span, span_in, visible};
use crate::markdown::{Document, OPTIONS, body_start, front_matter, without_tabs_in_table_rules};
use crate::tui::widgets::wrap;

/// Longer lines of prose are hard to read, however wide the pane.
const MAX_PROSE_COLUMNS: usize = 100;
/// The bullet for each level of nesting. Deeper levels repeat them.
const BULLETS: [&str; 3] = ["• ", "◦ ", "▪ "];

pub fn render(doc: &Document, layout: &Layout) -> Page {
    let mut renderer = Renderer::new(doc, layout);
    let front_matter = front_matter(doc.source());
    let body_start = body_start(doc.source());
    if let Some(front_matter) = front_matter {
        renderer.front_matter(doc.slice(&front_matter));
    }

    let body = without_tabs_in_table_rules(&doc.source()[body_start..]);
    for (event, range) in Parser::new_ext(&body, OPTIONS).into_offset_iter() {
        // An end event has the range of its whole element, which starts on an earlier line.
        if !matches!(event, Event::End(_)) {
            renderer.range = body_start + range.start..body_start + range.end;
            renderer.line = doc.lines.line(renderer.range.start);
        }
        renderer.read(event);
    }

    let mut page = Page {
        rows: renderer.writer.into_rows(),
        links: renderer.links,
        has_code: renderer.has_code,
        ..Page::default()
    };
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
    layout: &'a Layout<'a>,
    writer: RowWriter,
    links: Vec<String>,
    has_code: bool,
    /// Where the event being read is in the source.
    range: Span,
    /// The line on which that starts.
    line: usize,
    /// Inline text that has yet to be wrapped.
    pending: Vec<Run>,
    /// The source line where that text began.
    pending_line: usize,
    /// The look inside each open inline element, the outermost first.
    looks: Vec<Look>,
    /// Each open list's next number, or `None` for one with bullets.
    lists: Vec<Option<u64>>,
    /// The open table.
    table: Option<Table>,
    /// The highlighter of the open code block.
    highlighter: Option<Highlighter<'a>>,
}

impl<'a> Renderer<'a> {
    fn new(doc: &'a Document, layout: &'a Layout) -> Self {
        Self {
            doc,
            range: 0..0,
            layout,
            writer: RowWriter::new(layout.columns),
            links: vec![],
            has_code: false,
            line: 1,
            pending: vec![],
            pending_line: 1,
            looks: vec![],
            lists: vec![],
            table: None,
            highlighter: None,
        }
    }

    fn read(&mut self, event: Event) {
        let theme = self.layout.theme;
        match event {
            Event::Start(tag) => self.open(tag),
            Event::End(tag) => self.close(tag),
            Event::Text(text) if self.highlighter.is_some() => self.code_lines(&text),
            Event::Text(text) | Event::InlineMath(text) | Event::DisplayMath(text) => {
                self.add(&text, Style::new());
            }
            Event::Code(code) => self.add(&code, theme.code),
            Event::SoftBreak => self.add(" ", Style::new()),
            Event::HardBreak => self.break_line(),
            Event::InlineHtml(tag) if tag.to_lowercase().starts_with("<br") => self.break_line(),
            Event::InlineHtml(tag) => self.add(&tag, theme.dim),
            Event::Html(html) => self.html_lines(&html),
            Event::FootnoteReference(name) => self.add(&format!("[{name}]"), theme.accent),
            Event::TaskListMarker(true) => self.replace_bullet(Run::new("[✓] ", theme.good)),
            Event::TaskListMarker(false) => self.replace_bullet(Run::new("[ ] ", theme.dim)),
            Event::Rule => self.rule(),
        }
    }

    fn open(&mut self, tag: Tag) {
        match tag {
            Tag::Emphasis => self.push_style(Style::new().italic()),
            Tag::Strong => self.push_style(Style::new().bold()),
            Tag::Strikethrough => self.push_style(Style::new().crossed_out()),
            Tag::Link { dest_url, .. } => self.open_link(&dest_url, ""),
            Tag::Image { dest_url, .. } => self.open_link(&dest_url, "▣ "),
            block => self.open_block(block),
        }
    }

    fn open_block(&mut self, tag: Tag) {
        self.flush();
        match tag {
            Tag::Heading { level, .. } => self.open_heading(level),
            Tag::BlockQuote(kind) => self.open_quote(kind),
            Tag::List(first_number) => self.lists.push(first_number),
            Tag::Item => {
                let marker = self.next_list_marker();
                self.open_item(marker);
            }
            Tag::FootnoteDefinition(name) => self.open_item(format!("[{}] ", visible(&name))),
            Tag::CodeBlock(kind) => self.open_code_block(&kind),
            Tag::Table(alignments) => self.table = Some(Table::new(alignments)),
            Tag::TableHead | Tag::TableRow => {
                if let Some(table) = &mut self.table {
                    table.start_row(self.line);
                }
            }
            _ => {}
        }
    }

    fn close(&mut self, tag: TagEnd) {
        match tag {
            TagEnd::Emphasis
            | TagEnd::Strong
            | TagEnd::Strikethrough
            | TagEnd::Link
            | TagEnd::Image => {
                self.looks.pop();
            }
            TagEnd::TableCell => {
                if let Some(table) = &mut self.table {
                    table.add_cell(mem::take(&mut self.pending));
                }
            }
            TagEnd::TableHead | TagEnd::TableRow => {}
            block => self.close_block(block),
        }
    }

    fn close_block(&mut self, tag: TagEnd) {
        match tag {
            TagEnd::Heading(level) => self.close_heading(level),
            TagEnd::Table => self.close_table(),
            TagEnd::List(_) => {
                self.lists.pop();
            }
            TagEnd::Item
            | TagEnd::BlockQuote(_)
            | TagEnd::FootnoteDefinition
            | TagEnd::CodeBlock => self.close_margin(),
            _ => self.flush(),
        }

        // No blank row follows an item or a nested list, so that a tight list stays tight.
        let is_inside_list =
            matches!(tag, TagEnd::Item | TagEnd::List(_)) && !self.lists.is_empty();
        if !is_inside_list {
            self.writer.request_gap();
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

    fn open_heading(&mut self, level: HeadingLevel) {
        let theme = self.layout.theme;
        let style = match level {
            HeadingLevel::H1 => theme.title,
            HeadingLevel::H2 => theme.heading,
            _ => Style::new().bold(),
        };
        // A level 1 heading is underlined, and shows no `#`.
        let hashes = match level {
            HeadingLevel::H1 => String::new(),
            _ => "#".repeat(level as usize) + " ",
        };
        self.writer.request_gap();
        self.push_style(style);
        self.add(&hashes, theme.dim.not_bold());
    }

    fn close_heading(&mut self, level: HeadingLevel) {
        let columns = runs_width(&self.pending).min(self.writer.room());
        self.flush();
        self.looks.pop();
        if level == HeadingLevel::H1 {
            let underline = Run::new("━".repeat(columns), self.layout.theme.accent);
            self.writer.push(vec![underline], self.pending_line);
        }
    }

    fn open_quote(&mut self, kind: Option<BlockQuoteKind>) {
        let theme = self.layout.theme;
        let (title, style) = match kind {
            None => ("", theme.dim),
            Some(BlockQuoteKind::Note) => ("Note", theme.hint),
            Some(BlockQuoteKind::Tip) => ("Tip", theme.good),
            Some(BlockQuoteKind::Important) => ("Important", theme.code),
            Some(BlockQuoteKind::Warning) => ("Warning", theme.warning),
            Some(BlockQuoteKind::Caution) => ("Caution", theme.error),
        };
        self.writer.open_bar(Run::new("┃ ", style), self.line);
        self.add(title, style.bold());
        self.flush();
    }

    fn next_list_marker(&mut self) -> String {
        if let Some(Some(number)) = self.lists.last_mut() {
            let marker = format!("{number}. ");
            *number += 1;
            return marker;
        }
        let depth = self.lists.len().saturating_sub(1);
        BULLETS[depth % BULLETS.len()].to_owned()
    }

    fn open_item(&mut self, marker: String) {
        self.writer
            .open_item(Run::new(marker, self.layout.theme.accent), self.line);
    }

    fn replace_bullet(&mut self, checkbox: Run) {
        self.writer.close_margin();
        self.writer.open_item(checkbox, self.line);
    }

    /// Ends an item, a quote or a code block. An empty item still shows its marker.
    fn close_margin(&mut self) {
        self.flush();
        if self.writer.has_unwritten_marker() {
            self.writer.push(vec![], self.line);
        }
        self.writer.close_margin();
        self.highlighter = None;
    }

    fn open_code_block(&mut self, kind: &CodeBlockKind) {
        let language = match kind {
            // The language is the first word, as in `rust,ignore`.
            CodeBlockKind::Fenced(info) => info.split([' ', ',']).next().unwrap_or_default(),
            CodeBlockKind::Indented => NO_LANGUAGE,
        };
        self.has_code |= language != NO_LANGUAGE;
        self.highlighter = Some(Highlighter::new(language, self.layout));
        self.writer
            .open_bar(Run::new("▏ ", self.layout.theme.border), self.line);
    }

    fn code_lines(&mut self, code: &str) {
        let Some(highlighter) = &mut self.highlighter else {
            return;
        };
        for (line, source_line) in code.lines().zip(self.line..) {
            let mut coloured = highlighter.line(line, source_line);
            if let Some(text) = self.doc.lines.get(self.doc.source(), source_line) {
                coloured = self
                    .layout
                    .marks
                    .cut(coloured, &span_in(self.doc.source(), text));
            }
            for runs in wrap::code(&coloured, self.writer.room()) {
                self.writer.push(runs, source_line);
            }
        }
    }

    fn html_lines(&mut self, html: &str) {
        for line in html.lines() {
            self.add(line, self.layout.theme.dim);
            self.flush();
        }
    }

    fn close_table(&mut self) {
        let Some(table) = self.table.take() else {
            return;
        };
        for row in table.lay_out(self.writer.room(), self.layout.theme) {
            self.writer.push_row(row);
        }
    }

    fn rule(&mut self) {
        self.flush();
        let rule = Run::new("─".repeat(self.prose_columns()), self.layout.theme.border);
        self.writer.push(vec![rule], self.line);
        self.writer.request_gap();
    }

    /// `icon` goes before the link's label.
    fn open_link(&mut self, url: &str, icon: &str) {
        let mut look = self.look_with(self.layout.theme.link);
        look.link = Some(self.links.len());
        look.mark = self.layout.marks.failing_in(&self.range).or(look.mark);
        self.looks.push(look);
        self.links.push(url.to_owned());
        self.add(icon, Style::new());
    }

    fn push_style(&mut self, style: Style) {
        self.looks.push(self.look_with(style));
    }

    /// The look of the open inline elements, with a style on top.
    fn look_with(&self, style: Style) -> Look {
        let mut look = self.looks.last().copied().unwrap_or_default();
        look.style = look.style.patch(style);
        look.line = self.line;
        look
    }

    /// Adds inline text, made safe to draw.
    fn add(&mut self, text: &str, style: Style) {
        if self.pending.is_empty() {
            self.pending_line = self.line;
        }
        if !text.is_empty() {
            let run = Run {
                text: visible(text).into_owned(),
                look: self.look_with(style),
            };
            self.pending
                .extend(self.layout.marks.cut(vec![run], &self.range));
        }
    }

    fn break_line(&mut self) {
        self.pending.push(Run::plain("\n"));
    }

    /// Wraps the pending text into rows.
    fn flush(&mut self) {
        if self.pending.is_empty() {
            return;
        }
        for runs in wrap::prose(&self.pending, self.prose_columns()) {
            let first_line = runs.first().map_or(0, |run| run.look.line);
            self.pending_line = self.pending_line.max(first_line);
            self.writer.push(runs, self.pending_line);
        }
        self.pending.clear();
    }

    fn prose_columns(&self) -> usize {
        self.writer.room().min(MAX_PROSE_COLUMNS)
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::text::{Text, width};
    use crate::tui::theme::Theme;

    fn rendered(source: &str, columns: usize) -> Vec<String> {
        let layout = Layout {
            theme: &Theme::default(),
            columns,
            highlighted: 0..usize::MAX,
            marks: &Default::default(),
        };
        render(&Document::parse(Text::new(source)), &layout)
            .rows
            .iter()
            .map(|row| row.text().trim_end().to_owned())
            .collect()
    }

    #[test]
    fn blocks_keep_their_shape() {
        let source = "---\nstatus: draft\n---\n# Tides\n\n- one two three four\n  - nested\n- [x] done\n\n> quoted\n> > twice\n\n```rust\nfn a() {}\n```\n";
        let expected = [
            "┊ status: draft",
            "",
            "Tides",
            "━━━━━",
            "",
            "• one two three",
            "  four",
            "  ◦ nested",
            "[✓] done",
            "",
            "┃ quoted",
            "┃",
            "┃ ┃ twice",
            "",
            "▏ fn a() {}",
        ];
        assert_eq!(rendered(source, 16), expected);
    }

    #[test]
    fn a_table_wraps_inside_its_cells_and_stays_aligned_with_wide_characters() {
        let rows = rendered(
            "| Name | Meaning |\n|-|-|\n| 潮汐 🌊 | the rise and fall of the sea |\n| ebb | out |\n",
            26,
        );
        let expected = [
            "Name    │ Meaning",
            "────────┼─────────────────",
            "潮汐 🌊 │ the rise and",
            "        │ fall of the sea",
            "┈┈┈┈┈┈┈┈┼┈┈┈┈┈┈┈┈┈┈┈┈┈┈┈┈┈",
            "ebb     │ out",
        ];
        assert_eq!(rows, expected);
    }

    #[test]
    fn no_row_is_wider_than_the_pane_or_holds_an_escape() {
        let source = format!(
            "{} deep \x1b[2J\n\n|a|b|c|d|e|\n|-|-|-|-|-|\n|一二三|long words here|x|y|z|\n",
            "> - ".repeat(30)
        );
        for columns in 4..40 {
            for row in rendered(&source, columns) {
                assert!(width(&row) <= columns && !row.contains('\x1b'), "{columns}");
            }
        }
    }
}
