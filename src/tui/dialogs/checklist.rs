//! A list in which some lines are ticked.

use std::rc::Rc;

use crossterm::event::{Event as Input, KeyCode};
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::picker::click;
use super::{Dialog, Reply, columns, key, take_rows};
use crate::tui::app::App;
use crate::tui::chrome::Hint;
use crate::tui::commands::Command;
use crate::tui::widgets::{Canvas, Cursor, span, wrap};

const COLUMNS: usize = 100;

type Done = Rc<dyn Fn(&mut App, Vec<bool>)>;

pub struct Checklist {
    title: String,
    explanation: String,
    /// Each line's label and detail.
    lines: Vec<(String, String)>,
    ticked: Vec<bool>,
    cursor: Cursor,
    done: Done,
}

impl Checklist {
    pub fn new(
        title: &str,
        explanation: &str,
        lines: Vec<(String, String)>,
        done: impl Fn(&mut App, Vec<bool>) + 'static,
    ) -> Self {
        let ticked = vec![false; lines.len()];
        Self {
            title: title.into(),
            explanation: explanation.into(),
            lines,
            ticked,
            cursor: Cursor::default(),
            done: Rc::new(done),
        }
    }

    pub fn ticked(self, ticked: Vec<bool>) -> Self {
        Self { ticked, ..self }
    }
}

impl Dialog for Checklist {
    fn input(&mut self, input: &Input, moving: Option<Command>) -> Reply {
        match (key(input), moving, click(input)) {
            (Some((KeyCode::Esc, _)), ..) => return Reply::Close,
            (Some((KeyCode::Enter, _)), ..) => {
                let (done, ticked) = (self.done.clone(), self.ticked.clone());
                return Reply::CloseAnd(Box::new(move |app| done(app, ticked)));
            }
            (Some((KeyCode::Char(' '), _)), ..) => self.ticked[self.cursor.selected] ^= true,
            (Some((KeyCode::Char('a'), _)), ..) => {
                self.ticked = vec![self.ticked.contains(&false); self.lines.len()]
            }
            (_, _, Some(at)) if self.cursor.click(at, self.lines.len()) => {
                self.ticked[self.cursor.selected] ^= true
            }
            (_, Some(command), _) => _ = self.cursor.go(command, self.lines.len()),
            _ => {}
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
        let columns = columns(area, COLUMNS);
        let explanation = wrap::text(&self.explanation, Style::new(), columns);
        let inside = canvas.dialog(
            area,
            &self.title,
            columns,
            explanation.len() + 1 + self.lines.len(),
        );
        let mut rest = inside;
        canvas.lines(take_rows(&mut rest, explanation.len() + 1), &explanation);
        self.cursor.draw(
            canvas,
            rest,
            self.lines.len(),
            true,
            |canvas, row, position| {
                let ((label, detail), theme) = (&self.lines[position], canvas.theme);
                let tick = if self.ticked[position] {
                    span("[✓] ", theme.good)
                } else {
                    span("[ ] ", theme.dim)
                };
                canvas.spread(
                    rest,
                    row,
                    vec![
                        tick,
                        span(label, Style::new().bold()),
                        span(format!("  {detail}"), theme.dim),
                    ],
                    vec![],
                );
            },
        );
        canvas.answers(inside, &self.hints());
    }
}
