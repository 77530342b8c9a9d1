//! A diff whose changes can be unticked one by one.

use std::ops::Range;
use std::rc::Rc;

use crossterm::event::{Event as Input, KeyCode};
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::keys::plain_key_code;
use super::{Dialog, Reply, fit_columns};
use crate::base::text::truncate_start;
use crate::change::DiffLine;
use crate::tui::app::App;
use crate::tui::chrome::Hint;
use crate::tui::commands::Command;
use crate::tui::theme::Theme;
use crate::tui::widgets::{Canvas, Cursor, Scroll, diff, excerpts, span, wrap};

const MIN_COLUMNS: usize = 64;
const MAX_COLUMNS: usize = 140;
/// The pointer and the box before a change.
const TICK_COLUMNS: usize = 6;
/// Those, a line's number and its sign.
const GUTTER_COLUMNS: usize = 14;

/// Called on Enter, with a flag for each change that says whether it is ticked.
type Apply = Rc<dyn Fn(&mut App, Vec<bool>)>;

pub struct NamedHunk {
    pub file: String,
    pub lines: Vec<DiffLine>,
}

pub struct HunksDialog {
    title: String,
    notes: Vec<String>,
    hunks: Vec<NamedHunk>,
    ticks: Vec<bool>,
    cursor: Cursor,
    apply: Apply,
    /// Everything but the ticks, laid out for `columns`.
    lines: Vec<Line<'static>>,
    columns: usize,
    /// Each hunk's place in `lines`.
    rows: Vec<Range<usize>>,
    scroll: Scroll,
}

impl HunksDialog {
    pub fn new(
        title: String,
        notes: Vec<String>,
        hunks: Vec<NamedHunk>,
        apply: impl Fn(&mut App, Vec<bool>) + 'static,
    ) -> Self {
        Self {
            title,
            notes,
            ticks: vec![true; hunks.len()],
            hunks,
            cursor: Cursor::default(),
            apply: Rc::new(apply),
            lines: vec![],
            columns: 0,
            rows: vec![],
            scroll: Scroll::default(),
        }
    }

    fn lay_out(&mut self, theme: &Theme, columns: usize) {
        self.columns = columns;
        self.lines.clear();
        self.rows.clear();
        for note in &self.notes {
            self.lines.extend(wrap::text(note, theme.warning, columns));
        }
        let room = columns.saturating_sub(TICK_COLUMNS);
        let mut last_file = None;
        for NamedHunk { file, lines } in &self.hunks {
            if last_file.replace(file) != Some(file) {
                if !self.lines.is_empty() {
                    self.lines.push(Line::default());
                }
                self.lines
                    .push(span(truncate_start(file, columns), Style::new().bold()).into());
            }
            let start = self.lines.len();
            for mut line in diff::lines(&excerpts::changes_in_one_row(lines, room), theme, room) {
                line.spans.insert(0, Span::raw(" ".repeat(TICK_COLUMNS)));
                self.lines.push(line);
            }
            self.rows.push(start..self.lines.len());
        }
    }

    /// Moves to another change. A page is as many changes as are in sight.
    fn move_cursor(&mut self, command: Command) {
        let visible = self.scroll.visible();
        let in_sight = self
            .rows
            .iter()
            .filter(|rows| visible.contains(&rows.start));
        let (step, times) = match command {
            Command::PageDown => (Command::Down, in_sight.count().max(1)),
            Command::PageUp => (Command::Up, in_sight.count().max(1)),
            _ => (command, 1),
        };
        for _ in 0..times {
            self.cursor.go(step, self.hunks.len());
        }
        let Some(rows) = self.rows.get(self.cursor.selected) else {
            return;
        };
        if self.cursor.selected == 0 {
            self.scroll.offset = 0;
        } else {
            // The row above may name the file.
            self.scroll
                .reveal_all(rows.start.saturating_sub(1)..rows.end);
        }
    }

    fn submit(&self) -> Reply {
        if !self.ticks.contains(&true) {
            return Reply::Close;
        }
        let apply = self.apply.clone();
        let ticks = self.ticks.clone();
        Reply::CloseAnd(Box::new(move |app| apply(app, ticks)))
    }

    fn draw_ticks(&self, canvas: &mut Canvas, area: Rect) {
        let theme = canvas.theme;
        let visible = self.scroll.visible();
        let first = self.rows.partition_point(|rows| rows.end <= visible.start);
        for (position, rows) in self.rows.iter().enumerate().skip(first) {
            if rows.start >= visible.end {
                break;
            }
            let row = rows.start.saturating_sub(visible.start);
            let mut tick = span("[✓]", theme.good);
            if !self.ticks[position] {
                tick = span("[ ]", theme.dim);
                let height = rows.end - visible.start - row;
                let unticked = Rect::new(area.x, area.y + row as u16, area.width, height as u16);
                canvas
                    .buffer
                    .set_style(unticked.intersection(area), theme.dim.not_reversed());
            }
            let mut pointer = Span::raw("  ");
            if position == self.cursor.selected {
                pointer = span("› ", theme.accent.bold());
                tick = tick.patch_style(Style::new().bold());
            }
            canvas.line(area, row, &vec![pointer, tick].into());
        }
    }
}

impl Dialog for HunksDialog {
    fn input(&mut self, input: &Input, movement: Option<Command>) -> Reply {
        match plain_key_code(input) {
            Some(KeyCode::Esc | KeyCode::Char('q' | 'n')) => return Reply::Close,
            Some(KeyCode::Enter | KeyCode::Char('y')) => return self.submit(),
            Some(KeyCode::Char(' ')) => {
                self.ticks[self.cursor.selected] ^= true;
                self.move_cursor(Command::Down);
            }
            Some(KeyCode::Char('a')) => {
                let has_unticked = self.ticks.contains(&false);
                self.ticks.fill(has_unticked);
            }
            _ => {
                if let Some(command) = movement {
                    self.move_cursor(command);
                }
            }
        }
        Reply::Stay
    }

    fn hints(&self) -> Vec<Hint> {
        let ticked = self.ticks.iter().filter(|is_ticked| **is_ticked).count();
        let mut apply = "apply".to_owned();
        if ticked < self.ticks.len() {
            apply = format!("apply {ticked} of {}", self.ticks.len());
        }
        vec![
            Hint::fixed("enter", &apply),
            Hint::fixed("space", "untick"),
            Hint::fixed("a", "all"),
            Hint::fixed("esc", "cancel"),
        ]
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let lines = self.hunks.iter().flat_map(|hunk| &hunk.lines);
        let widest = lines.map(|line| line.text.len() + GUTTER_COLUMNS).max();
        let columns = fit_columns(
            area,
            widest.unwrap_or_default().clamp(MIN_COLUMNS, MAX_COLUMNS),
        );
        if self.columns != columns {
            self.lay_out(canvas.theme, columns);
        }

        let inside = canvas.dialog(area, &self.title, columns, self.lines.len());
        self.scroll.draw(canvas, inside, &self.lines);
        self.draw_ticks(canvas, inside);
        canvas.border_hints(inside, &self.hints());
    }
}
