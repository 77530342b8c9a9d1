//! What a frame is drawn on, with the few strokes that every screen uses.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, Clear, Widget};

use super::{TextBox, wrap};
use crate::base::text::{truncate, truncate_start, visible, width};
use crate::tui::chrome::Hint;
use crate::tui::commands::Command;
use crate::tui::keymap::Keymap;
use crate::tui::theme::Theme;

pub struct Canvas<'a> {
    pub buffer: &'a mut Buffer,
    pub theme: &'a Theme,
    pub keys: &'a Keymap,
    /// Where the terminal's cursor shows, when something takes typing.
    pub cursor: Option<Position>,
}

/// A bordered box.
#[derive(Default)]
pub struct Pane<'a> {
    pub title: &'a str,
    /// At the right of the top border.
    pub note: Line<'a>,
    pub focused: bool,
}

/// Any text as a span that is safe to draw.
pub fn span(text: impl AsRef<str>, style: Style) -> Span<'static> {
    Span::styled(visible(text.as_ref()).into_owned(), style)
}

impl Canvas<'_> {
    /// Draws the border and gives the inside, less a margin at each side.
    pub fn pane(&mut self, area: Rect, pane: Pane) -> Rect {
        let (border, title) = match pane.focused {
            true => (self.theme.accent, self.theme.accent.bold()),
            false => (self.theme.border, Style::new()),
        };
        Block::bordered()
            .border_type(BorderType::Rounded)
            .border_style(border)
            .render(area, self.buffer);
        let top = Rect {
            height: area.height.min(1),
            ..area
        }
        .inner(Margin::new(1, 0));
        let room = usize::from(top.width).saturating_sub(2);
        let name = truncate_start(pane.title, room);
        if !name.is_empty() {
            self.label(top, Line::from(span(format!(" {name} "), title)));
        }
        let note_width = pane.note.width();
        if note_width > 0 && width(&name) + note_width + 3 <= room {
            let spans = [Span::raw(" ")]
                .into_iter()
                .chain(pane.note.spans)
                .chain([Span::raw(" ")]);
            self.label(
                Rect {
                    x: top.right() - note_width as u16 - 2,
                    width: note_width as u16 + 2,
                    ..top
                },
                spans.collect(),
            );
        }
        area.inner(Margin::new(2, 1))
    }

    /// Draws a line over what is there, keeping none of its style.
    pub fn label(&mut self, area: Rect, line: Line) {
        self.clear(Rect {
            width: area.width.min(line.width() as u16),
            height: area.height.min(1),
            ..area
        });
        self.line(area, 0, &line);
    }

    pub fn clear(&mut self, area: Rect) {
        let area = area.intersection(self.buffer.area);
        Clear.render(area, self.buffer);
        self.buffer.set_style(area, self.theme.base);
    }

    /// Draws on one row of an area, cut to fit.
    pub fn line(&mut self, area: Rect, row: usize, line: &Line) {
        let area = area.intersection(self.buffer.area);
        if row < area.height.into() && area.width > 0 {
            self.buffer
                .set_line(area.x, area.y + row as u16, line, area.width);
        }
    }

    pub fn lines(&mut self, area: Rect, lines: &[Line]) {
        lines
            .iter()
            .take(area.height.into())
            .enumerate()
            .for_each(|(row, line)| self.line(area, row, line));
    }

    /// Draws `left`, shortened to leave room for `right` at the far end.
    pub fn spread(&mut self, area: Rect, row: usize, left: Vec<Span>, right: Vec<Span>) {
        let right = Line::from(right);
        let reserved = if right.width() == 0 {
            0
        } else {
            right.width() + 1
        };
        let mut room = usize::from(area.width).saturating_sub(reserved);
        let fitted = left.into_iter().map(|piece| {
            let text = truncate(&piece.content, room);
            room -= width(&text).min(room);
            Span::styled(text, piece.style)
        });
        self.line(area, row, &fitted.collect());
        let start = area.width.saturating_sub(right.width() as u16);
        self.line(
            Rect {
                x: area.x + start,
                width: area.width - start,
                ..area
            },
            row,
            &right,
        );
    }

    /// Marks a row of a pane's inside as selected, margins included.
    pub fn select(&mut self, area: Rect, row: usize, focused: bool) {
        if row >= area.height.into() || area.width == 0 {
            return;
        }
        let strip = Rect::new(
            area.x.saturating_sub(1),
            area.y + row as u16,
            area.width + 2,
            1,
        )
        .intersection(self.buffer.area);
        let style = if focused {
            self.theme.selection
        } else {
            self.theme.idle_selection
        };
        for position in strip.positions() {
            let cell = &mut self.buffer[position];
            // Reversing coloured text would make a patchwork of the bar.
            if focused && style.bg.is_none() {
                cell.set_style(Style::reset());
            }
            // Found text has a background of its own, and could not be read on the bar's.
            if !self.theme.found.bg.is_some_and(|found| cell.bg == found) {
                cell.set_style(style);
            }
        }
        if !focused && !strip.is_empty() {
            self.buffer[strip.as_position()]
                .set_symbol("›")
                .set_style(self.theme.accent);
        }
    }

    /// Says why a pane is empty and what to press.
    pub fn empty(&mut self, area: Rect, why: &str, offers: &[(Command, &str)]) {
        let mut lines = wrap::text(why, self.theme.dim, area.width.into());
        for (command, does) in offers {
            let offer = [
                span(self.keys.key(*command), self.theme.accent.bold()),
                Span::raw(format!(" {does}")),
            ];
            lines.extend(wrap::spans(&offer, area.width.into()));
        }
        self.lines(area, &lines);
    }

    /// A thumb on the right border of a pane whose inside is `area`, when it cannot show everything.
    pub fn scrollbar(&mut self, area: Rect, offset: usize, total: usize) {
        let height = usize::from(area.height);
        if total <= height || height == 0 || area.width == 0 {
            return;
        }
        let length = (height * height / total).max(1);
        let start = (offset * (height - length))
            .div_ceil(total - height)
            .min(height - length);
        for row in start..start + length {
            if let Some(cell) = self
                .buffer
                .cell_mut((area.right() + 1, area.y + row as u16))
            {
                cell.set_symbol("┃");
            }
        }
    }

    /// A dialog's keys in its bottom border, next to what they answer, when they all fit.
    pub fn answers(&mut self, inside: Rect, hints: &[Hint]) {
        let line: Line = hints
            .iter()
            .flat_map(|hint| hint.spans(self.theme))
            .collect();
        if let Some(spare) = usize::from(inside.width)
            .checked_sub(line.width())
            .filter(|_| inside.height > 0)
        {
            self.label(
                Rect::new(
                    inside.x + spare as u16,
                    inside.bottom(),
                    line.width() as u16,
                    1,
                ),
                line,
            );
        }
    }

    /// A rule across a row, with a few words in it.
    pub fn rule(&mut self, area: Rect, words: &str) {
        let stroke = |columns: usize| span("─".repeat(columns), self.theme.border);
        let words = span(
            if words.is_empty() {
                String::new()
            } else {
                format!(" {words} ")
            },
            self.theme.dim,
        );
        self.line(
            area,
            0,
            &Line::from(vec![stroke(1), words, stroke(area.width.into())]),
        );
    }

    /// A field for a query, over a rule that says what it found.
    pub fn query(&mut self, area: Rect, field: &mut TextBox, found: &str) {
        self.line(area, 0, &span("› ", self.theme.accent.bold()).into());
        field.draw(
            self,
            Rect {
                x: area.x + 2,
                width: area.width.saturating_sub(2),
                height: area.height.min(1),
                ..area
            },
            true,
        );
        self.rule(
            Rect {
                y: area.y + 1,
                height: area.height.saturating_sub(1),
                ..area
            },
            found,
        );
    }

    /// Clears a box in the middle of `area` and draws its border. The size is that of its inside.
    pub fn dialog(&mut self, area: Rect, title: &str, columns: usize, rows: usize) -> Rect {
        let width = (columns + 4).min(area.width.into()) as u16;
        let height = (rows + 2).min(area.height.into()) as u16;
        let frame = Rect::new(
            area.x + (area.width - width) / 2,
            area.y + (area.height - height) / 3,
            width,
            height,
        );
        // A wide character that starts just left of the box would cover its border.
        self.clear(
            Rect {
                x: frame.x.saturating_sub(1),
                width: frame.width + 2,
                ..frame
            }
            .intersection(area),
        );
        self.pane(
            frame,
            Pane {
                title,
                focused: true,
                ..Pane::default()
            },
        )
    }
}
