//! The changes that can be undone, above the diff of the selected one.

use crossterm::event::{Event as Input, KeyCode};
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;

use super::keys::{click_row, plain_key_code};
use super::{Dialog, FRAME_ROWS, Reply, fit_columns, take_rows};
use crate::base::error::Result;
use crate::base::text::age;
use crate::change::{DiffLine, PastChange};
use crate::tui::Reads;
use crate::tui::app::App;
use crate::tui::chrome::Hint;
use crate::tui::commands::Command;
use crate::tui::theme::Theme;
use crate::tui::widgets::{Canvas, Cursor, Focus, Scroll, diff, span, wrap};
use crate::tui::worker::Reader;

const COLUMNS: usize = 110;
const MAX_ROWS: usize = 34;
/// The list takes at most one in this many of the dialog's rows.
const LIST_SHARE: usize = 3;

pub struct ChangesDialog {
    /// Newest first, and never empty.
    changes: Vec<PastChange>,
    on_choice: fn(&mut App, PastChange),
    cursor: Cursor,
    /// Is asked for the diff of the change at a position.
    reader: Reader<usize, Result<Vec<DiffLine>>>,
    diff: Result<Vec<DiffLine>>,
    /// Why the selected change cannot be undone.
    refusal: Option<String>,
    /// The refusal and the diff, laid out for a width of `columns`.
    lines: Vec<Line<'static>>,
    /// `None` when `lines` is out of date.
    columns: Option<usize>,
    scroll: Scroll,
}

impl ChangesDialog {
    pub fn new(changes: Vec<PastChange>, on_choice: fn(&mut App, PastChange)) -> Self {
        Self {
            changes,
            on_choice,
            cursor: Cursor::default(),
            reader: Reader::default(),
            diff: Ok(vec![]),
            refusal: None,
            lines: vec![],
            columns: None,
            scroll: Scroll::default(),
        }
    }

    fn choose(&self) -> Reply {
        let change = self.changes[self.cursor.selected].clone();
        let on_choice = self.on_choice;
        Reply::Do(Box::new(move |app| on_choice(app, change)))
    }

    fn lay_out(&mut self, theme: &Theme, columns: usize) {
        self.columns = Some(columns);
        self.lines.clear();
        if let Some(why) = &self.refusal {
            for line in why.lines() {
                self.lines.extend(wrap::text(line, theme.error, columns));
            }
            self.lines.push(Line::default());
        }
        self.lines.extend(match &self.diff {
            Ok(lines) => diff::lines(lines, theme, columns),
            Err(error) => wrap::text(&error.to_string(), theme.error, columns),
        });
    }

    fn draw_list(&mut self, canvas: &mut Canvas, area: Rect) {
        let theme = canvas.theme;
        let digits = self.changes.len().to_string().len();
        let draw_row = |canvas: &mut Canvas, row, position: usize| {
            let PastChange {
                number, summary, ..
            } = &self.changes[position];
            let title = vec![
                span(format!("{number:>digits$}  "), theme.dim),
                span(&summary.title, Style::new()),
            ];
            let made = format!("{}  {:>3}", summary.front.phrase(), age(summary.time));
            canvas.left_and_right(area, row, title, vec![span(made, theme.dim)]);
        };
        self.cursor
            .draw(canvas, area, self.changes.len(), Focus::Focused, draw_row);
    }
}

impl Dialog for ChangesDialog {
    fn sync(&mut self, reads: &Reads) {
        if let Some((_, diff)) = self.reader.take() {
            self.diff = diff;
            self.columns = None;
            self.scroll = Scroll::default();
        }
        let change = self.changes[self.cursor.selected].clone();
        let workspace = reads.workspace.clone();
        self.reader
            .ask(reads.events, self.cursor.selected, move |_| {
                Ok(change.preview()?.diff(&|path| workspace.short_name(path)))
            });
    }

    fn input(&mut self, input: &Input, movement: Option<Command>) -> Reply {
        match plain_key_code(input) {
            Some(KeyCode::Esc | KeyCode::Char('q')) => return Reply::Close,
            Some(KeyCode::Enter | KeyCode::Char('u')) => return self.choose(),
            _ => {}
        }

        let selected = self.cursor.selected;
        match movement {
            Some(command @ (Command::PageDown | Command::PageUp)) => self.scroll.go(command),
            Some(command) => self.cursor.go(command, self.changes.len()),
            None => click_row(input, &mut self.cursor, self.changes.len()),
        };
        if self.cursor.selected != selected {
            self.refusal = None;
        }
        Reply::Stay
    }

    fn hints(&self) -> Vec<Hint> {
        let mut hints = vec![Hint::fixed("enter", "undo"), Hint::fixed("↑↓", "move")];
        if self.lines.len() > self.scroll.area.height.into() {
            hints.push(Hint::fixed("pgdn", "scroll"));
        }
        hints.push(Hint::fixed("esc", "close"));
        hints
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let columns = fit_columns(area, COLUMNS);
        if self.columns != Some(columns) {
            self.lay_out(canvas.theme, columns);
        }
        let rows = usize::from(area.height)
            .saturating_sub(FRAME_ROWS)
            .min(MAX_ROWS);
        // At its full height it would leave only strips of the panes behind it.
        if rows + FRAME_ROWS >= area.height.into() {
            canvas.clear(area);
        }
        let inside = canvas.dialog(area, "Undo a change", columns, rows);

        let mut rest = inside;
        let list_rows = self.changes.len().min(rows.div_ceil(LIST_SHARE));
        self.draw_list(canvas, take_rows(&mut rest, list_rows));
        canvas.rule(take_rows(&mut rest, 1), "what it did");
        self.scroll.draw(canvas, rest, &self.lines);
        canvas.border_hints(inside, &self.hints());
    }

    fn try_show_error(&mut self, why: &str) -> bool {
        self.refusal = Some(why.to_owned());
        self.columns = None;
        self.scroll = Scroll::default();
        true
    }
}
