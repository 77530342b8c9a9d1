//! Lays markdown out as rows for the terminal.

use pulldown_cmark::{BlockQuoteKind, CodeBlockKind, Event, HeadingLevel, Parser, Tag, TagEnd};
use ratatui::style::Style;

use super::highlight::Highlighter;
use super::page::{Layout, Look, Page, Row, Runs, runs_width};
use super::table::Table;
use crate::base::text::{visible, width};
use crate::markdown::{Document, OPTIONS, split_front_matter, with_plain_rules};
use crate::tui::widgets::wrap;

/// Longer lines of prose are hard to read, however wide the pane.
const MAX_PROSE_COLUMNS: usize = 100;
const BULLETS: [&str; 3] = ["• ", "◦ ", "▪ "];

pub fn render(doc: &Document, layout: &Layout) -> Page {
    let (front_matter, body) = split_front_matter(doc.source());
    let page = Page {
        outline: doc
            .headings
            .iter()
            .map(|heading| {
                (
                    heading.level,
                    heading.text.clone(),
                    doc.lines.line(heading.range.start),
                )
            })
            .collect(),
        anchors: doc
            .anchors()
            .into_iter()
            .map(|(name, offset)| (name, doc.lines.line(offset)))
            .collect(),
        ..Page::default()
    };
    let mut renderer = Renderer {
        layout,
        page,
        line: 1,
        text_line: 1,
        gap: false,
        text: vec![],
        looks: vec![],
        margins: vec![],
        lists: vec![],
        table: None,
        code: None,
    };
    if let Some(front_matter) = front_matter {
        renderer.front_matter(doc.slice(&front_matter));
    }
    for (event, range) in
        Parser::new_ext(&with_plain_rules(&doc.source()[body..]), OPTIONS).into_offset_iter()
    {
        if !matches!(event, Event::End(_)) {
            renderer.line = doc.lines.line(body + range.start);
        }
        renderer.read(event);
    }
    renderer.page
}

/// What a quote or a list item puts at the start of each of its rows.
struct Margin {
    /// For its first row only: a bullet or a number.
    marker: Option<(String, Look)>,
    rest: (String, Look),
}

struct Renderer<'a> {
    layout: &'a Layout<'a>,
    page: Page,
    /// The source line of the event being read, and the one where the pending text began.
    line: usize,
    text_line: usize,
    /// Whether a blank row is owed before the next one.
    gap: bool,
    /// Inline text that has yet to be wrapped.
    text: Runs,
    looks: Vec<Look>,
    margins: Vec<Margin>,
    /// Each open list's next number.
    lists: Vec<Option<u64>>,
    table: Option<Table>,
    code: Option<Highlighter<'a>>,
}

impl Renderer<'_> {
    fn read(&mut self, event: Event) {
        let theme = self.layout.theme;
        match event {
            Event::Start(tag) => self.open(tag),
            Event::End(tag) => self.close(tag),
            Event::Text(text) if self.code.is_some() => self.code_lines(&text),
            Event::Text(text) | Event::InlineMath(text) | Event::DisplayMath(text) => {
                self.add(&text, Style::new())
            }
            Event::Code(code) => self.add(&code, theme.code),
            Event::SoftBreak => self.add(" ", Style::new()),
            Event::HardBreak => self.text.push(("\n".into(), Look::default())),
            Event::InlineHtml(tag) if tag.to_lowercase().starts_with("<br") => {
                self.text.push(("\n".into(), Look::default()))
            }
            Event::InlineHtml(tag) => self.add(&tag, theme.dim),
            Event::Html(html) => html.lines().for_each(|line| {
                self.add(line, theme.dim);
                self.flush();
            }),
            Event::FootnoteReference(name) => self.add(&format!("[{name}]"), theme.accent),
            Event::TaskListMarker(done) => {
                let marker = if done {
                    ("[✓] ".into(), theme.good.into())
                } else {
                    ("[ ] ".into(), theme.dim.into())
                };
                self.margins.pop();
                self.indent(marker);
            }
            Event::Rule => {
                self.flush();
                self.push(
                    vec![(
                        "─".repeat(self.room().min(MAX_PROSE_COLUMNS)),
                        theme.border.into(),
                    )],
                    self.line,
                );
                self.gap = true;
            }
        }
    }

    fn open(&mut self, tag: Tag) {
        let theme = self.layout.theme;
        match tag {
            Tag::Emphasis => return self.look(Style::new().italic(), None),
            Tag::Strong => return self.look(Style::new().bold(), None),
            Tag::Strikethrough => return self.look(Style::new().crossed_out(), None),
            Tag::Link { ref dest_url, .. } | Tag::Image { ref dest_url, .. } => {
                self.page.links.push(dest_url.to_string());
                self.look(theme.link, Some(self.page.links.len() - 1));
                return self.add(
                    if matches!(tag, Tag::Image { .. }) {
                        "▣ "
                    } else {
                        ""
                    },
                    Style::new(),
                );
            }
            _ => self.flush(),
        }
        match tag {
            Tag::Heading { level, .. } => {
                self.gap = true;
                self.look(
                    [theme.title, theme.heading]
                        .get(level as usize - 1)
                        .copied()
                        .unwrap_or(Style::new().bold()),
                    None,
                );
                self.add(
                    &if level > HeadingLevel::H1 {
                        format!("{} ", "#".repeat(level as usize))
                    } else {
                        String::new()
                    },
                    theme.dim.not_bold(),
                );
            }
            Tag::BlockQuote(kind) => self.quote(kind),
            Tag::List(first) => self.lists.push(first),
            Tag::Item => {
                let bullet = BULLETS[self.lists.len().saturating_sub(1) % BULLETS.len()];
                let number = self
                    .lists
                    .last_mut()
                    .and_then(Option::as_mut)
                    .map(|next| std::mem::replace(next, *next + 1));
                self.indent((
                    number.map_or(bullet.into(), |number| format!("{number}. ")),
                    theme.accent.into(),
                ));
            }
            Tag::FootnoteDefinition(name) => {
                self.indent((format!("[{}] ", visible(&name)), theme.accent.into()))
            }
            Tag::CodeBlock(kind) => {
                let language = if let CodeBlockKind::Fenced(info) = &kind {
                    info.split([' ', ',']).next().unwrap_or_default()
                } else {
                    ""
                };
                self.page.has_code |= !language.is_empty();
                self.code = Some(Highlighter::new(language, self.layout));
                self.bar("▏ ", theme.border);
            }
            Tag::Table(alignments) => self.table = Some(Table::new(alignments)),
            Tag::TableHead | Tag::TableRow => self
                .table
                .iter_mut()
                .for_each(|table| table.start_row(self.line)),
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
                return;
            }
            TagEnd::TableCell => {
                return self
                    .table
                    .iter_mut()
                    .for_each(|table| table.add_cell(std::mem::take(&mut self.text)));
            }
            TagEnd::TableHead | TagEnd::TableRow => return,
            TagEnd::Heading(level) => {
                let underline = "━".repeat(runs_width(&self.text).min(self.room()));
                self.flush();
                self.looks.pop();
                if level == HeadingLevel::H1 {
                    self.push(
                        vec![(underline, self.layout.theme.accent.into())],
                        self.text_line,
                    );
                }
            }
            TagEnd::Table => {
                let rows = self
                    .table
                    .take()
                    .map(|table| table.rows(self.room(), self.layout.theme))
                    .unwrap_or_default();
                rows.into_iter()
                    .for_each(|row| self.push(row.runs, row.source_line));
            }
            TagEnd::List(_) => drop(self.lists.pop()),
            TagEnd::Item
            | TagEnd::BlockQuote(_)
            | TagEnd::FootnoteDefinition
            | TagEnd::CodeBlock => {
                self.flush();
                if self
                    .margins
                    .last()
                    .is_some_and(|margin| margin.marker.is_some())
                {
                    self.push(vec![], self.line);
                }
                self.margins.pop();
                self.code = None;
            }
            _ => self.flush(),
        }
        // The items of a tight list, and the lists within them, stand close together.
        self.gap |= !matches!(tag, TagEnd::Item | TagEnd::List(_)) || self.lists.is_empty();
    }

    fn front_matter(&mut self, yaml: &str) {
        let theme = self.layout.theme;
        self.bar("┊ ", theme.border);
        for line in yaml.lines() {
            self.line += 1;
            let (key, value) = line.split_at(
                line.find(": ")
                    .map_or(if line.ends_with(':') { line.len() } else { 0 }, |at| {
                        at + 1
                    }),
            );
            self.add(key, theme.dim);
            self.add(value, Style::new());
            self.flush();
        }
        self.margins.pop();
        self.gap = true;
    }

    fn quote(&mut self, kind: Option<BlockQuoteKind>) {
        let theme = self.layout.theme;
        let (title, style) = match kind {
            None => ("", theme.dim),
            Some(BlockQuoteKind::Note) => ("Note", theme.hint),
            Some(BlockQuoteKind::Tip) => ("Tip", theme.good),
            Some(BlockQuoteKind::Important) => ("Important", theme.code),
            Some(BlockQuoteKind::Warning) => ("Warning", theme.warning),
            Some(BlockQuoteKind::Caution) => ("Caution", theme.error),
        };
        self.bar("┃ ", style);
        self.add(title, style.bold());
        self.flush();
    }

    fn code_lines(&mut self, code: &str) {
        for (line, number) in code.lines().zip(self.line..) {
            let runs = self
                .code
                .as_mut()
                .map(|highlighter| highlighter.line(line, number))
                .unwrap_or_default();
            wrap::runs(&runs, |text| wrap::anywhere(text, self.room()))
                .into_iter()
                .for_each(|runs| self.push(runs, number));
        }
    }

    fn look(&mut self, style: Style, link: Option<usize>) {
        let outer = self.looks.last().copied().unwrap_or_default();
        self.looks.push(Look {
            style: outer.style.patch(style),
            link: link.or(outer.link),
        });
    }

    fn add(&mut self, text: &str, style: Style) {
        if self.text.is_empty() {
            self.text_line = self.line;
        }
        let look = self.looks.last().copied().unwrap_or_default();
        self.text.extend((!text.is_empty()).then(|| {
            (
                visible(text).into_owned(),
                Look {
                    style: look.style.patch(style),
                    ..look
                },
            )
        }));
    }

    fn indent(&mut self, marker: (String, Look)) {
        self.pay_gap(self.line);
        self.margins.push(Margin {
            rest: (" ".repeat(width(&marker.0)), Look::default()),
            marker: Some(marker),
        });
    }

    fn bar(&mut self, bar: &str, style: Style) {
        self.pay_gap(self.line);
        self.margins.push(Margin {
            marker: None,
            rest: (bar.into(), style.into()),
        });
    }

    /// The margins that show. However deep the nesting, half of the width is left for text.
    fn shown_margins(&self) -> usize {
        let mut used = 0;
        let fits = |margin: &&Margin| {
            used += width(&margin.rest.0);
            used <= self.layout.columns / 2
        };
        self.margins.iter().take_while(fits).count()
    }

    fn room(&self) -> usize {
        self.layout.columns
            - self.margins[..self.shown_margins()]
                .iter()
                .map(|margin| width(&margin.rest.0))
                .sum::<usize>()
    }

    fn flush(&mut self) {
        if !self.text.is_empty() {
            let lines = wrap::runs(&std::mem::take(&mut self.text), |text| {
                wrap::at_words(text, self.room().min(MAX_PROSE_COLUMNS))
            });
            lines
                .into_iter()
                .for_each(|runs| self.push(runs, self.text_line));
        }
    }

    fn pay_gap(&mut self, source_line: usize) {
        if std::mem::take(&mut self.gap) && !self.page.rows.is_empty() {
            let bars = self.margins[..self.shown_margins()]
                .iter()
                .map(|margin| margin.rest.clone());
            self.page.rows.push(Row {
                runs: bars.collect(),
                source_line,
            });
        }
    }

    fn push(&mut self, runs: Runs, source_line: usize) {
        self.pay_gap(source_line);
        let shown = self.shown_margins();
        let margins = self.margins[..shown]
            .iter_mut()
            .map(|margin| margin.marker.take().unwrap_or_else(|| margin.rest.clone()));
        self.page.rows.push(Row {
            runs: margins.chain(runs).collect(),
            source_line,
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::text::Text;
    use crate::tui::theme::Theme;

    fn rendered(source: &str, columns: usize) -> Vec<String> {
        let layout = Layout {
            theme: &Theme::default(),
            columns,
            highlighted: 0..usize::MAX,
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
            assert!(
                rendered(&source, columns)
                    .iter()
                    .all(|row| width(row) <= columns && !row.contains('\x1b')),
                "{columns}"
            );
        }
    }
}
