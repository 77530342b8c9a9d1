//! A question on the bottom line, which leaves the screen in sight and is answered with one key.

use std::rc::Rc;

use crossterm::event::{Event as Input, KeyCode};
use ratatui::layout::{Margin, Rect};

use super::keys::plain_key_code;
use super::{Dialog, Reply};
use crate::tui::app::App;
use crate::tui::chrome::Hint;
use crate::tui::commands::Command;
use crate::tui::widgets::{Canvas, span};

struct Answer {
    code: KeyCode,
    key: String,
    label: &'static str,
    action: Rc<dyn Fn(&mut App)>,
}

pub struct Prompt {
    question: String,
    answers: Vec<Answer>,
}

impl Prompt {
    pub fn new(question: String) -> Self {
        Self {
            question,
            answers: vec![],
        }
    }

    pub fn on(
        mut self,
        letter: char,
        label: &'static str,
        action: impl Fn(&mut App) + 'static,
    ) -> Self {
        let action = Rc::new(action);
        self.answers.push(Answer {
            code: KeyCode::Char(letter),
            key: letter.into(),
            label,
            action,
        });
        self
    }

    pub fn on_esc(mut self, label: &'static str, action: impl Fn(&mut App) + 'static) -> Self {
        let action = Rc::new(action);
        self.answers.push(Answer {
            code: KeyCode::Esc,
            key: "esc".into(),
            label,
            action,
        });
        self
    }
}

impl Dialog for Prompt {
    fn input(&mut self, input: &Input, _: Option<Command>) -> Reply {
        let code = plain_key_code(input);
        let Some(answer) = self.answers.iter().find(|it| Some(it.code) == code) else {
            return Reply::Stay;
        };
        let action = answer.action.clone();
        Reply::CloseAnd(Box::new(move |app| action(app)))
    }

    fn hints(&self) -> Vec<Hint> {
        self.answers
            .iter()
            .map(|it| Hint::fixed(&it.key, it.label))
            .collect()
    }

    fn dims_the_screen(&self) -> bool {
        false
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let question = span(format!(" {} ", self.question), canvas.theme.accent.bold());
        let last_row = area.rows().next_back().unwrap_or_default();
        canvas.label(last_row.inner(Margin::new(1, 0)), question.into());
    }
}
