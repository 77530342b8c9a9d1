//! Something to read, and a few keys to answer with.

use std::rc::Rc;

use crossterm::event::{Event as Input, KeyCode};
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;

use super::{Dialog, Reply, columns, key};
use crate::change::DiffLine;
use crate::tui::app::App;
use crate::tui::chrome::Hint;
use crate::tui::commands::Command;
use crate::tui::widgets::{Canvas, Scroll, diff, wrap};

const TEXT_COLUMNS: usize = 64;
const DIFF_COLUMNS: usize = 130;

pub enum Body {
    Text(String),
    Warning(String),
    Diff(Vec<DiffLine>),
    /// Laid out by whoever made them.
    Lines(Vec<Line<'static>>),
}

impl Body {
    pub fn words(&self) -> Option<&str> {
        if let Self::Text(words) | Self::Warning(words) = self {
            Some(words)
        } else {
            None
        }
    }
}

struct Answer {
    keys: Vec<KeyCode>,
    hint: Hint,
    action: Rc<dyn Fn(&mut App)>,
}

pub struct Confirm {
    title: String,
    body: Vec<Body>,
    answers: Vec<Answer>,
    dismissal: &'static str,
    /// The body as laid out for a width.
    laid_out: (usize, Vec<Line<'static>>),
    scroll: Scroll,
}

impl Confirm {
    pub fn new(title: impl Into<String>, body: Vec<Body>) -> Self {
        Self {
            title: title.into(),
            body,
            answers: vec![],
            dismissal: "close",
            laid_out: (0, vec![]),
            scroll: Scroll::default(),
        }
    }

    /// An answer that needs its own letter, so that a stray Enter cannot give it.
    pub fn on(mut self, letter: char, label: &str, action: impl Fn(&mut App) + 'static) -> Self {
        self.answers.push(Answer {
            keys: vec![KeyCode::Char(letter)],
            hint: Hint::fixed(&letter.to_string(), label),
            action: Rc::new(action),
        });
        Self {
            dismissal: "cancel",
            ..self
        }
    }

    /// The answer that Enter gives, and `y` too.
    pub fn on_enter(mut self, label: &str, action: impl Fn(&mut App) + 'static) -> Self {
        self.answers.push(Answer {
            keys: vec![KeyCode::Enter, KeyCode::Char('y')],
            hint: Hint::fixed("enter", label),
            action: Rc::new(action),
        });
        Self {
            dismissal: "cancel",
            ..self
        }
    }

    pub fn dismissed_as(self, dismissal: &'static str) -> Self {
        Self { dismissal, ..self }
    }
}

impl Dialog for Confirm {
    fn input(&mut self, input: &Input, moving: Option<Command>) -> Reply {
        let code = key(input)
            .filter(|(_, control)| !control)
            .map(|(code, _)| code);
        if let Some(answer) = self
            .answers
            .iter()
            .find(|answer| code.is_some_and(|code| answer.keys.contains(&code)))
        {
            let action = answer.action.clone();
            return Reply::CloseAnd(Box::new(move |app| action(app)));
        }
        match code {
            Some(KeyCode::Esc | KeyCode::Char('q' | 'n')) => Reply::Close,
            Some(KeyCode::Enter | KeyCode::Char('?')) if self.answers.is_empty() => Reply::Close,
            _ => {
                if let Some(command) = moving {
                    self.scroll.go(command);
                }
                Reply::Stay
            }
        }
    }

    fn hints(&self) -> Vec<Hint> {
        let answers = self
            .answers
            .iter()
            .map(|answer| Hint::fixed(&answer.hint.key, &answer.hint.label));
        let scroll = (self.laid_out.1.len() > self.scroll.area.height.into())
            .then(|| Hint::fixed("↑↓", "scroll"));
        answers
            .chain(scroll)
            .chain([Hint::fixed("esc", self.dismissal)])
            .collect()
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let wanted = |body: &Body| match body {
            Body::Text(_) | Body::Warning(_) => TEXT_COLUMNS,
            Body::Diff(lines) => lines
                .iter()
                .take(500)
                .map(|line| line.text.len() + 8)
                .max()
                .unwrap_or_default()
                .min(DIFF_COLUMNS),
            Body::Lines(lines) => lines.iter().map(Line::width).max().unwrap_or_default(),
        };
        let columns = columns(
            area,
            self.body
                .iter()
                .map(wanted)
                .max()
                .unwrap_or_default()
                .max(TEXT_COLUMNS),
        );
        if self.laid_out.0 != columns {
            let lay_out = |body: &Body| match body {
                Body::Text(text) => wrap::text(text, Style::new(), columns),
                Body::Warning(text) => wrap::text(text, canvas.theme.warning, columns),
                Body::Diff(lines) => diff::lines(lines, canvas.theme, columns),
                Body::Lines(lines) => lines
                    .iter()
                    .flat_map(|line| wrap::hanging(line, columns))
                    .collect(),
            };
            self.laid_out = (
                columns,
                self.body
                    .iter()
                    .map(lay_out)
                    .filter(|part| !part.is_empty())
                    .collect::<Vec<_>>()
                    .join(&Line::default()),
            );
        }
        let inside = canvas.dialog(area, &self.title, columns, self.laid_out.1.len());
        self.scroll.draw(canvas, inside, &self.laid_out.1);
        canvas.answers(inside, &self.hints());
    }
}
