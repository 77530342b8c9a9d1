//! One line typed at the foot of the screen, which acts with every key and leaves the rest in view.

use std::rc::Rc;

use crossterm::event::{Event as Input, KeyCode};
use ratatui::layout::{Margin, Rect};

use super::{Dialog, Reply, key};
use crate::tui::app::App;
use crate::tui::chrome::Hint;
use crate::tui::commands::Command;
use crate::tui::widgets::{Canvas, TextBox, span};

/// What happened in the line.
#[derive(Clone, Copy, PartialEq)]
pub enum Step {
    Typed,
    Next,
    Previous,
    Cancelled,
}

type React = Rc<dyn Fn(&mut App, &str, Step)>;

pub struct LineInput {
    label: &'static str,
    text: TextBox,
    /// Whether Enter goes to the next match, where otherwise it closes the line and keeps its effect.
    repeats: bool,
    failure: String,
    react: React,
}

impl LineInput {
    pub fn new(
        label: &'static str,
        text: &str,
        react: impl Fn(&mut App, &str, Step) + 'static,
    ) -> Self {
        Self {
            label,
            text: TextBox::line(text),
            repeats: false,
            failure: String::new(),
            react: Rc::new(react),
        }
    }

    pub fn repeating(self) -> Self {
        Self {
            repeats: true,
            ..self
        }
    }
}

impl Dialog for LineInput {
    fn input(&mut self, input: &Input, _: Option<Command>) -> Reply {
        let step = match key(input) {
            Some((KeyCode::Enter, _)) if !self.repeats => return Reply::Close,
            Some((KeyCode::Esc, _)) => Step::Cancelled,
            Some((KeyCode::Enter | KeyCode::Down, _) | (KeyCode::Char('f'), true)) => Step::Next,
            Some((KeyCode::Up, _)) => Step::Previous,
            _ if self.text.input(input) => Step::Typed,
            _ => return Reply::Stay,
        };
        self.failure.clear();
        let (react, text) = (
            self.react.clone(),
            if step == Step::Cancelled {
                String::new()
            } else {
                self.text.text()
            },
        );
        let action = Box::new(move |app: &mut App| react(app, &text, step));
        if step == Step::Cancelled {
            Reply::CloseAnd(action)
        } else {
            Reply::Do(action)
        }
    }

    fn hints(&self) -> Vec<Hint> {
        match self.repeats {
            true => {
                vec![
                    Hint::fixed("enter", "next"),
                    Hint::fixed("↑", "previous"),
                    Hint::fixed("esc", "done"),
                ]
            }
            false => vec![Hint::fixed("enter", "keep"), Hint::fixed("esc", "clear")],
        }
    }

    fn fail(&mut self, why: &str) -> bool {
        self.failure = why.to_owned();
        true
    }

    fn dims_the_screen(&self) -> bool {
        false
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let row = Rect {
            y: area.bottom().saturating_sub(1),
            height: area.height.min(1),
            ..area
        }
        .inner(Margin::new(1, 0));
        let indent = (self.label.len() as u16 + 4).min(row.width);
        canvas.clear(row);
        canvas.spread(
            row,
            0,
            vec![span(
                format!(" {} › ", self.label),
                canvas.theme.accent.bold(),
            )],
            vec![span(&self.failure, canvas.theme.error)],
        );
        self.text.draw(
            canvas,
            Rect {
                x: row.x + indent,
                width: row.width - indent,
                ..row
            },
            true,
        );
    }
}
