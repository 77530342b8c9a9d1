//! The elements that are open, and what ending each one does. Markdown and HTML share them.

use std::mem;

use pulldown_cmark::Alignment;
use ratatui::style::Style;

use super::{Renderer, callouts};
use crate::base::text::capitalised;
use crate::tui::preview::row::{Look, Run, runs_width};
use crate::tui::preview::table::Table;

/// The bullet for each level of nesting. Deeper levels repeat them.
const BULLETS: [&str; 3] = ["• ", "◦ ", "▪ "];

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Kind {
    #[default]
    Inline,
    /// A key's name, with a space at each end.
    Key,
    /// Starts and ends a row.
    Block,
    /// The same, with a blank row after it.
    Paragraph,
    Heading(usize),
    /// A quote, a callout or the like, with a margin of its own.
    Margin,
    Item,
    /// With its next number, unless it has bullets.
    List(Option<u64>),
    Code,
    Table,
    Cell {
        columns: usize,
    },
}

#[derive(Clone, Default)]
pub struct Element {
    pub kind: Kind,
    /// `None` for one of markdown.
    pub tag: Option<String>,
    /// Whether its end tag has come, inside an element of markdown that is still open.
    pub has_ended: bool,
    /// These three pass to the elements inside it.
    pub look: Look,
    pub is_centred: bool,
    pub is_in_cell: bool,
}

impl Renderer<'_> {
    pub(super) fn open(&mut self, kind: Kind, style: Style) -> &mut Element {
        if !matches!(kind, Kind::Inline | Kind::Key) {
            self.flush();
        }
        let element = Element {
            kind,
            tag: None,
            has_ended: false,
            look: self.look_with(style),
            is_centred: self.innermost().is_centred,
            is_in_cell: self.innermost().is_in_cell || matches!(kind, Kind::Cell { .. }),
        };
        self.elements.push_mut(element)
    }

    pub(super) fn innermost(&self) -> &Element {
        self.elements.last().unwrap_or(&self.page_element)
    }

    /// Ends the innermost element.
    pub(super) fn close(&mut self) {
        let kind = self.innermost().kind;
        match kind {
            Kind::Inline => {}
            Kind::Key => self.add("\u{a0}", Style::new()),
            Kind::Block | Kind::Paragraph | Kind::List(_) => self.flush(),
            Kind::Heading(level) => self.close_heading(level),
            Kind::Margin | Kind::Item => self.close_margin(),
            Kind::Code => self.write_code(),
            Kind::Table => self.close_table(),
            Kind::Cell { columns } => self.close_cell(columns),
        }
        self.elements.pop();

        // No blank row follows an item or a nested list, so that a tight list stays tight.
        let wants_gap = match kind {
            Kind::Inline | Kind::Key | Kind::Block | Kind::Item | Kind::Cell { .. } => false,
            Kind::List(_) => self.list_depth() == 0,
            _ => true,
        };
        if wants_gap {
            self.writer.request_gap();
        }
    }

    pub(super) fn open_heading(&mut self, level: usize) {
        let theme = self.layout.theme;
        if let Some(kind) = self.plain.callouts.get(&self.line) {
            let style = callouts::style(kind, theme).unwrap_or(theme.accent);
            self.writer.restyle_margin(style);
            self.open(Kind::Block, style.bold());
            return;
        }
        let style = match level {
            1 => theme.title,
            2 | 3 => theme.heading,
            _ => Style::new().bold(),
        };
        self.open(Kind::Heading(level), style);
        self.writer.request_gap();
    }

    /// The first level is underlined, and the second has a rule after it.
    fn close_heading(&mut self, level: usize) {
        let theme = self.layout.theme;
        let columns = runs_width(&self.pending);
        let spare = self.prose_columns().saturating_sub(columns + 1);
        if columns == 0 || self.innermost().is_in_cell {
            return self.flush();
        }
        if level == 2 && !self.innermost().is_centred {
            self.pending
                .push(Run::new(format!(" {}", "─".repeat(spare)), theme.border));
        }
        let pictures = mem::take(&mut self.pending_pictures);
        self.flush();
        if level == 1 {
            let underline = "━".repeat(columns.min(self.prose_columns()));
            self.write_prose(vec![Run::new(underline, theme.accent)]);
        }
        self.pending_pictures = pictures;
        self.flush();
    }

    pub(super) fn open_quote(&mut self, style: Style) {
        if self.innermost().is_in_cell {
            self.open(Kind::Block, Style::new());
            return;
        }
        self.open(Kind::Margin, Style::new());
        self.writer.open_bar(Run::new("┃ ", style), self.line);
    }

    /// A callout that a tag opens. An empty title gives the name of its kind.
    pub(super) fn open_callout(&mut self, kind: &str, title: &str) {
        let theme = self.layout.theme;
        let style = callouts::style(kind, theme).unwrap_or(theme.hint);
        self.open_quote(style);
        let default_title = capitalised(kind);
        self.add(
            if title.is_empty() {
                &default_title
            } else {
                title
            },
            style.bold(),
        );
        self.flush();
    }

    fn list_depth(&self) -> usize {
        self.elements
            .iter()
            .filter(|it| matches!(it.kind, Kind::List(_)))
            .count()
    }

    pub(super) fn open_list_item(&mut self) {
        let mut marker = BULLETS[self.list_depth().saturating_sub(1) % BULLETS.len()].to_owned();
        if let Some(Element {
            kind: Kind::List(Some(number)),
            ..
        }) = self.elements.last_mut()
        {
            marker = format!("{number}. ");
            *number = number.saturating_add(1);
        }
        self.open_item(Kind::Item, Run::new(marker, self.layout.theme.accent));
    }

    /// `kind` is an item or a margin. Its first row starts with `marker`.
    pub(super) fn open_item(&mut self, kind: Kind, marker: Run) {
        if self.innermost().is_in_cell {
            self.open(Kind::Block, Style::new());
            self.pending.push(marker);
            return;
        }
        self.open(kind, Style::new()).is_centred = false;
        self.writer.open_item(marker, self.line);
    }

    /// An empty item still shows its marker.
    fn close_margin(&mut self) {
        self.flush();
        if self.writer.has_unwritten_marker() {
            self.writer.push(vec![], self.line);
        }
        self.writer.close_margin();
    }

    /// A table inside another is read as its rows of text.
    pub(super) fn open_table(&mut self, alignments: Vec<Alignment>) {
        if self.table.is_some() {
            self.open(Kind::Block, Style::new());
            return;
        }
        self.open(Kind::Table, Style::new());
        self.writer.request_gap();
        self.table = Some(Table::new(alignments));
    }

    pub(super) fn open_row(&mut self) {
        self.open(Kind::Block, Style::new());
        if !self.innermost().is_in_cell
            && let Some(table) = &mut self.table
        {
            table.start_row(self.line);
        }
    }

    pub(super) fn open_cell(&mut self, columns: usize) {
        if self.innermost().is_in_cell || self.table.is_none() {
            self.add_space();
            self.open(Kind::Inline, Style::new());
            return;
        }
        self.open(Kind::Cell { columns }, Style::new());
    }

    fn close_cell(&mut self, columns: usize) {
        while self
            .pending
            .pop_if(|run| run.text.trim().is_empty())
            .is_some()
        {}
        if let Some(table) = &mut self.table {
            table.add_cell(mem::take(&mut self.pending));
            for _ in 1..columns {
                table.add_cell(vec![]);
            }
        }
    }

    fn close_table(&mut self) {
        self.flush();
        let Some(table) = self.table.take() else {
            return;
        };
        for row in table.lay_out(self.writer.room(), self.layout.theme) {
            self.writer.push_row(row);
        }
    }

    pub(super) fn rule(&mut self) {
        self.flush();
        if !self.innermost().is_in_cell {
            let rule = Run::new("─".repeat(self.prose_columns()), self.layout.theme.border);
            self.writer.request_gap();
            self.writer.push(vec![rule], self.line);
            self.writer.request_gap();
        }
    }
}
