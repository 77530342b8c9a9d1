//! A list in which some lines are ticked.

use std::rc::Rc;

use crossterm::event::{Event as Input, KeyCode};
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Span;

use super::keys::{click_row, key_code};
use super::{Dialog, Reply, fit_columns, take_rows};
use crate::tui::app::App;
use crate::tui::chrome::Hint;
use crate::tui::commands::Command;
use crate::tui::theme::Theme;
use crate::tui::widgets::{Canvas, Cursor, Focus, span, wrap};

const COLUMNS: usize = 100;

/// Called on Enter, with a flag for each line that says whether it is ticked.
type Done = Rc<dyn Fn(&mut App, Vec<bool>)>;

/// A line of a checklist.
pub struct Checkbox {
    pub label: String,
    pub detail: String,
    pub is_ticked: bool,
}

impl Checkbox {
    fn spans(&self, theme: &Theme) -> Vec<Span<'static>> {
        let tick = if self.is_ticked {
            span("[✓] ", theme.good)
        } else {
            span("[ ] ", theme.dim)
        };
        vec![
            tick,
            span(&self.label, Style::new().bold()),
            span(format!("  {}", self.detail), theme.dim),
        ]
    }
}

pub struct Checklist {
    title: String,
    explanation: String,
    lines: Vec<Checkbox>,
    cursor: Cursor,
    done: Done,
}

impl Checklist {
    /// Each line comes with a value. `done` gets the values of the ticked lines.
    pub fn of<T: Clone + 'static>(
        title: &str,
        explanation: &str,
        options: Vec<(Checkbox, T)>,
        done: impl Fn(&mut App, Vec<T>) + 'static,
    ) -> Self {
        let (lines, values): (Vec<Checkbox>, Vec<T>) = options.into_iter().unzip();
        let done = move |app: &mut App, ticks: Vec<bool>| {
            let mut chosen = vec![];
            for (value, is_ticked) in values.iter().zip(ticks) {
                if is_ticked {
                    chosen.push(value.clone());
                }
            }
            done(app, chosen);
        };
        Self {
            title: title.into(),
            explanation: explanation.into(),
            lines,
            cursor: Cursor::default(),
            done: Rc::new(done),
        }
    }

    fn toggle_selected(&mut self) {
        let line = &mut self.lines[self.cursor.selected];
        line.is_ticked = !line.is_ticked;
    }

    /// Ticks every line, or none if all are ticked already.
    fn toggle_all(&mut self) {
        let were_all_ticked = self.lines.iter().all(|line| line.is_ticked);
        for line in &mut self.lines {
            line.is_ticked = !were_all_ticked;
        }
    }

    fn submit(&self) -> Reply {
        let done = self.done.clone();
        let ticks = self.lines.iter().map(|line| line.is_ticked).collect();
        Reply::CloseAnd(Box::new(move |app| done(app, ticks)))
    }
}

impl Dialog for Checklist {
    fn input(&mut self, input: &Input, movement: Option<Command>) -> Reply {
        match key_code(input) {
            Some(KeyCode::Esc) => return Reply::Close,
            Some(KeyCode::Enter) => return self.submit(),
            Some(KeyCode::Char(' ')) => self.toggle_selected(),
            Some(KeyCode::Char('a')) => self.toggle_all(),
            _ => {
                if click_row(input, &mut self.cursor, self.lines.len()) {
                    self.toggle_selected();
                } else if let Some(command) = movement {
                    self.cursor.go(command, self.lines.len());
                }
            }
        }
        Reply::Stay
    }

    fn hints(&self) -> Vec<Hint> {
        vec![
            Hint::fixed("space", "tick"),
            Hint::fixed("a", "all"),
            Hint::fixed("enter", "continue"),
            Hint::fixed("esc", "cancel"),
        ]
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let columns = fit_columns(area, COLUMNS);
        let explanation = wrap::text(&self.explanation, Style::new(), columns);
        // A blank row follows the explanation.
        let top_rows = explanation.len() + 1;
        let inside = canvas.dialog(area, &self.title, columns, top_rows + self.lines.len());

        let mut rest = inside;
        canvas.lines(take_rows(&mut rest, top_rows), &explanation);
        let draw_row = |canvas: &mut Canvas, row, position: usize| {
            let spans = self.lines[position].spans(canvas.theme);
            canvas.left_and_right(rest, row, spans, vec![]);
        };
        self.cursor
            .draw(canvas, rest, self.lines.len(), Focus::Focused, draw_row);
        canvas.border_hints(inside, &self.hints());
    }
}
