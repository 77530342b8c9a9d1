//! The surface that a frame is drawn on, with drawing helpers for every screen.

use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::{Constraint, Layout, Margin, Position, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, Widget};

use super::{Focus, TextBox, wrap};
use crate::base::text::{truncate, truncate_start, visible, width};
use crate::tui::chrome::Hint;
use crate::tui::commands::Command;
use crate::tui::keymap::Keymap;
use crate::tui::theme::Theme;

/// From a pane's edge to its inside: the border, and at each side a blank column.
const PANE_MARGIN: Margin = Margin::new(2, 1);
/// A space on each side of the words in a border.
const LABEL_PADDING: usize = 2;
const MAX_PROBLEM_ROWS: usize = 4;
const PROBLEM_SIGN: &str = "! ";
const PROMPT: &str = "› ";
const PROMPT_COLUMNS: u16 = 2;

pub struct Canvas<'a> {
    pub buffer: &'a mut Buffer,
    pub theme: &'a Theme,
    pub keys: &'a Keymap,
    /// Where the terminal's cursor shows, when something takes typing.
    pub cursor: Option<Position>,
    pub graphics: Vec<DrawGraphic>,
}

/// Draws an image in the terminal's own way. It is sent only once, so no trial frame may run this.
pub type DrawGraphic = Box<dyn FnOnce(&mut Buffer)>;

/// A bordered box.
#[derive(Default)]
pub struct Pane<'a> {
    pub title: &'a str,
    /// At the right of the top border.
    pub note: Line<'a>,
    pub focus: Focus,
}

/// Makes a styled span, with control characters made visible so that it is safe to draw.
pub fn span(text: impl AsRef<str>, style: Style) -> Span<'static> {
    Span::styled(visible(text.as_ref()).into_owned(), style)
}

impl Canvas<'_> {
    /// Draws the border and returns the inside, less a margin at each side.
    pub fn pane(&mut self, area: Rect, pane: Pane) -> Rect {
        let border = if pane.focus.is_focused() {
            self.theme.accent
        } else {
            self.theme.border
        };
        Block::bordered()
            .border_type(BorderType::Rounded)
            .border_style(border)
            .render(area, self.buffer);

        let between_corners = first_row(area).inner(Margin::new(1, 0));
        self.title_and_note(between_corners, pane);
        area.inner(PANE_MARGIN)
    }

    /// The note is left out unless it fits beside the title, with some border between them.
    fn title_and_note(&mut self, top: Rect, pane: Pane) {
        let room = usize::from(top.width).saturating_sub(LABEL_PADDING);
        let title = truncate_start(pane.title, room);
        if !title.is_empty() {
            let style = if pane.focus.is_focused() {
                self.theme.accent.bold()
            } else {
                Style::new()
            };
            self.label(top, span(format!(" {title} "), style).into());
        }

        let note_width = pane.note.width();
        let padded_width = note_width + LABEL_PADDING;
        if note_width > 0 && width(&title) + padded_width < room {
            let mut spans = vec![Span::raw(" ")];
            spans.extend(pane.note.spans);
            spans.push(Span::raw(" "));
            self.label(last_columns(top, padded_width), spans.into());
        }
    }

    /// Draws a line over what is there, keeping none of its style.
    pub fn label(&mut self, area: Rect, line: Line) {
        let mut covered = first_row(area);
        covered.width = area.width.min(line.width() as u16);
        self.clear(covered);
        self.line(area, 0, &line);
    }

    pub fn clear(&mut self, area: Rect) {
        let area = area.intersection(self.buffer.area);
        let mut blank = Cell::EMPTY;
        blank.set_style(self.theme.base);
        for row in area.rows().filter(|row| !row.is_empty()) {
            let start = self.buffer.index_of(row.x, row.y);
            self.buffer.content[start..][..row.width.into()].fill(blank.clone());
        }
    }

    /// Draws on one row of an area, cut to fit.
    pub fn line(&mut self, area: Rect, row: usize, line: &Line) {
        let area = area.intersection(self.buffer.area);
        if has_row(area, row) {
            self.buffer
                .set_line(area.x, area.y + row as u16, line, area.width);
        }
    }

    pub fn lines(&mut self, area: Rect, lines: &[Line]) {
        for (row, line) in lines.iter().take(area.height.into()).enumerate() {
            self.line(area, row, line);
        }
    }

    /// Draws `left`, shortened to leave room for `right` at the far end.
    pub fn left_and_right(
        &mut self,
        area: Rect,
        row: usize,
        mut left: Vec<Span>,
        right: Vec<Span>,
    ) {
        let right = Line::from(right);
        let right_width = right.width();
        // One blank column separates the two sides.
        let reserved = if right_width == 0 { 0 } else { right_width + 1 };

        let mut room = usize::from(area.width).saturating_sub(reserved);
        for piece in &mut left {
            let text = truncate(&piece.content, room);
            room = room.saturating_sub(width(&text));
            piece.content = text.into();
        }
        self.line(area, row, &left.into());
        self.line(last_columns(area, right_width), row, &right);
    }

    /// Marks a row of a pane's inside as selected, margins included.
    pub fn select(&mut self, area: Rect, row: usize, focus: Focus) {
        if !has_row(area, row) {
            return;
        }
        let selected = Rect::new(area.x, area.y + row as u16, area.width, 1);
        let bar = widened(selected).intersection(self.buffer.area);
        let style = if focus.is_focused() {
            self.theme.selection
        } else {
            self.theme.idle_selection
        };

        for position in bar.positions() {
            let cell = &mut self.buffer[position];
            // A style without a background reverses the text, and coloured text would make the bar uneven.
            if focus.is_focused() && style.bg.is_none() {
                cell.set_style(Style::reset());
            }
            // Found text has a background of its own, and could not be read on the bar's.
            if self.theme.found.bg != Some(cell.bg) {
                cell.set_style(style);
            }
        }
        if !focus.is_focused() && !bar.is_empty() {
            self.buffer[bar.as_position()]
                .set_symbol("›")
                .set_style(self.theme.accent);
        }
    }

    /// Says why a pane is empty and what to press. Each offer is a command and what it does.
    pub fn empty_notice(&mut self, area: Rect, why: &str, offers: &[(Command, &str)]) {
        let mut lines = wrap::message(why, self.theme.dim, area.width.into(), area.height.into());
        for (command, description) in offers {
            let offer = [
                span(self.keys.key(*command), self.theme.accent.bold()),
                Span::raw(format!(" {description}")),
            ];
            lines.extend(wrap::spans(&offer, area.width.into()));
        }
        self.lines(area, &lines);
    }

    /// Says what could not be read, in a few rows at the top of `area`, and returns the rest.
    pub fn problems(&mut self, area: Rect, problems: &[String]) -> Rect {
        let margin = Margin::new(1, 0);
        let columns = usize::from(area.inner(margin).width);
        let room = usize::from(area.height / 3).min(MAX_PROBLEM_ROWS);
        let lines = problem_lines(problems, self.theme.warning, columns, room);
        let rows = lines.len().min(room) as u16;
        let heights = [Constraint::Length(rows), Constraint::Fill(1)];
        let [top, rest] = Layout::vertical(heights).areas(area);
        self.lines(top.inner(margin), &lines);
        rest
    }

    /// Draws a scrollbar on the right border of the pane whose inside is `area`, if its rows overflow.
    pub fn scrollbar(&mut self, area: Rect, offset: usize, total: usize) {
        let height = usize::from(area.height);
        if total <= height || area.is_empty() {
            return;
        }
        let length = (height * height / total).max(1);
        let last_start = height - length;
        let last_offset = total - height;
        let start = (offset * last_start).div_ceil(last_offset).min(last_start);

        let border = area.right() + 1;
        for row in start..start + length {
            if let Some(cell) = self.buffer.cell_mut((border, area.y + row as u16)) {
                cell.set_symbol("┃");
            }
        }
    }

    /// Shows on the scrollbar where one of `total` rows is, if they overflow.
    pub fn scrollbar_tick(&mut self, area: Rect, row: usize, total: usize, style: Style) {
        let height = usize::from(area.height);
        if total <= height || area.is_empty() {
            return;
        }
        let y = area.y + (row * height / total) as u16;
        if let Some(cell) = self.buffer.cell_mut((area.right() + 1, y)) {
            cell.set_symbol("▪").set_style(style.not_dim());
        }
    }

    /// Draws a dialog's keys at the right of its bottom border, when they all fit.
    pub fn border_hints(&mut self, inside: Rect, hints: &[Hint]) {
        let line: Line = hints
            .iter()
            .flat_map(|hint| hint.spans(self.theme))
            .collect();
        if inside.height == 0 || line.width() > inside.width.into() {
            return;
        }
        let border = Rect::new(inside.x, inside.bottom(), inside.width, 1);
        self.label(last_columns(border, line.width()), line);
    }

    /// Draws a horizontal line with a label in it: `─ 3 files ─────`.
    pub fn rule(&mut self, area: Rect, words: &str) {
        let padded = if words.is_empty() {
            String::new()
        } else {
            format!(" {words} ")
        };
        let spans = vec![
            span("─", self.theme.border),
            span(padded, self.theme.dim),
            span("─".repeat(area.width.into()), self.theme.border),
        ];
        self.line(area, 0, &spans.into());
    }

    /// Draws a query field, and below it a horizontal line labelled with `found`, such as "3 hits".
    pub fn query(&mut self, area: Rect, field: &mut TextBox, found: &str) {
        self.line(area, 0, &span(PROMPT, self.theme.accent.bold()).into());

        let after_prompt = Rect {
            x: area.x + PROMPT_COLUMNS,
            width: area.width.saturating_sub(PROMPT_COLUMNS),
            ..first_row(area)
        };
        field.draw(self, after_prompt, Focus::Focused);

        let below = Rect {
            y: area.y + 1,
            height: area.height.saturating_sub(1),
            ..area
        };
        self.rule(below, found);
    }

    /// Clears a box a little above the middle of `area` and draws its border. The size is that of its inside.
    pub fn dialog(&mut self, area: Rect, title: &str, columns: usize, rows: usize) -> Rect {
        let wanted_width = columns + 2 * usize::from(PANE_MARGIN.horizontal);
        let wanted_height = rows + 2 * usize::from(PANE_MARGIN.vertical);
        let width = wanted_width.min(area.width.into()) as u16;
        let height = wanted_height.min(area.height.into()) as u16;
        let x = area.x + (area.width - width) / 2;
        let y = area.y + (area.height - height) / 3;
        let frame = Rect::new(x, y, width, height);

        // A wide character that starts just left of the box would cover its border.
        self.clear(widened(frame).intersection(area));
        let pane = Pane {
            title,
            focus: Focus::Focused,
            ..Pane::default()
        };
        self.pane(frame, pane)
    }
}

/// Each problem starts with a sign, and has an equal share of the rows. Those that get none are counted.
fn problem_lines(
    problems: &[String],
    style: Style,
    columns: usize,
    rows: usize,
) -> Vec<Line<'static>> {
    let shown = if problems.len() > rows {
        rows.saturating_sub(1).max(1).min(problems.len())
    } else {
        problems.len()
    };
    let share = (rows / problems.len().max(1)).max(1);
    let indent = " ".repeat(PROBLEM_SIGN.len());
    let columns = columns.saturating_sub(indent.len());

    let mut lines = vec![];
    for problem in &problems[..shown] {
        let mut gutter = PROBLEM_SIGN;
        for mut line in wrap::message(problem, style, columns, share) {
            line.spans.insert(0, span(gutter, style.bold()));
            lines.push(line);
            gutter = &indent;
        }
    }
    if shown < problems.len() {
        let more = problems.len() - shown;
        lines.push(span(format!("{indent}and {more} more"), style).into());
    }
    lines
}

fn has_row(area: Rect, row: usize) -> bool {
    row < area.height.into() && area.width > 0
}

fn first_row(area: Rect) -> Rect {
    Rect {
        height: area.height.min(1),
        ..area
    }
}

/// The right end of an area, or all of it if it has no more columns than that.
fn last_columns(area: Rect, columns: usize) -> Rect {
    let width = area.width.min(columns as u16);
    Rect {
        x: area.x + (area.width - width),
        width,
        ..area
    }
}

/// The area with one more column on each side.
fn widened(area: Rect) -> Rect {
    Rect {
        x: area.x.saturating_sub(1),
        width: area.width + 2,
        ..area
    }
}
