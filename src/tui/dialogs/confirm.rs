//! A dialog that shows text or a diff, and offers a few keys to answer with.

use std::rc::Rc;

use crossterm::event::{Event as Input, KeyCode};
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;

use super::keys::plain_key_code;
use super::{Dialog, Reply, fit_columns};
use crate::change::DiffLine;
use crate::tui::app::App;
use crate::tui::chrome::Hint;
use crate::tui::commands::Command;
use crate::tui::theme::Theme;
use crate::tui::widgets::{Canvas, Scroll, diff, wrap};

/// The width at which text wraps, which is also the dialog's minimum width.
const TEXT_COLUMNS: usize = 64;
const MAX_DIFF_COLUMNS: usize = 130;
/// The room for what is drawn before each line of a diff.
const DIFF_GUTTER_COLUMNS: usize = 8;
/// The width of a diff is judged by this many of its lines.
const MEASURED_DIFF_LINES: usize = 500;

/// A part of what the dialog shows.
pub enum Body {
    Text(String),
    Warning(String),
    Diff(Vec<DiffLine>),
    /// Lines that the caller has already styled.
    Lines(Vec<Line<'static>>),
}

impl Body {
    /// The text of a part that is only text.
    pub fn words(&self) -> Option<&str> {
        match self {
            Self::Text(words) | Self::Warning(words) => Some(words),
            Self::Diff(_) | Self::Lines(_) => None,
        }
    }

    fn wanted_columns(&self) -> usize {
        match self {
            Self::Text(_) | Self::Warning(_) => TEXT_COLUMNS,
            Self::Diff(lines) => {
                let measured = lines.iter().take(MEASURED_DIFF_LINES);
                let widths = measured.map(|line| line.text.len() + DIFF_GUTTER_COLUMNS);
                widths.max().unwrap_or_default().min(MAX_DIFF_COLUMNS)
            }
            Self::Lines(lines) => lines.iter().map(Line::width).max().unwrap_or_default(),
        }
    }

    fn lay_out(&self, theme: &Theme, columns: usize) -> Vec<Line<'static>> {
        match self {
            Self::Text(text) => wrap::text(text, Style::new(), columns),
            Self::Warning(text) => wrap::text(text, theme.warning, columns),
            Self::Diff(lines) => diff::lines(lines, theme, columns),
            Self::Lines(lines) => lines
                .iter()
                .flat_map(|line| wrap::hanging(line, columns))
                .collect(),
        }
    }
}

struct Answer {
    /// Any of these gives the answer.
    keys: Vec<KeyCode>,
    hint: Hint,
    action: Rc<dyn Fn(&mut App)>,
}

pub struct Confirm {
    title: String,
    body: Vec<Body>,
    answers: Vec<Answer>,
    /// The label of Esc in the hints, such as "cancel".
    esc_label: &'static str,
    /// The body, laid out for a width of `columns`.
    lines: Vec<Line<'static>>,
    columns: usize,
    scroll: Scroll,
}

impl Confirm {
    pub fn new(title: impl Into<String>, body: Vec<Body>) -> Self {
        Self {
            title: title.into(),
            body,
            answers: vec![],
            esc_label: "close",
            lines: vec![],
            columns: 0,
            scroll: Scroll::default(),
        }
    }

    /// Adds an answer that needs its own letter, so that a stray Enter cannot give it.
    pub fn on(self, letter: char, label: &str, action: impl Fn(&mut App) + 'static) -> Self {
        self.with_answer(Answer {
            keys: vec![KeyCode::Char(letter)],
            hint: Hint::fixed(&letter.to_string(), label),
            action: Rc::new(action),
        })
    }

    /// Adds the answer that Enter gives, and `y` too.
    pub fn on_enter(self, label: &str, action: impl Fn(&mut App) + 'static) -> Self {
        self.with_answer(Answer {
            keys: vec![KeyCode::Enter, KeyCode::Char('y')],
            hint: Hint::fixed("enter", label),
            action: Rc::new(action),
        })
    }

    fn with_answer(mut self, answer: Answer) -> Self {
        self.answers.push(answer);
        self.esc_label = "cancel";
        self
    }

    /// Sets the label of Esc in the hints. Call it after adding the answers, which reset the label.
    pub fn with_esc_label(self, esc_label: &'static str) -> Self {
        Self { esc_label, ..self }
    }

    /// What a key does, or `None` if it neither answers nor closes.
    fn reply_to(&self, code: KeyCode) -> Option<Reply> {
        for answer in &self.answers {
            if answer.keys.contains(&code) {
                let action = answer.action.clone();
                return Some(Reply::CloseAnd(Box::new(move |app| action(app))));
            }
        }
        match code {
            KeyCode::Esc | KeyCode::Char('q' | 'n') => Some(Reply::Close),
            KeyCode::Enter | KeyCode::Char('?') if self.answers.is_empty() => Some(Reply::Close),
            _ => None,
        }
    }

    /// Lays the body out, with a blank line between its parts.
    fn lay_out(&mut self, theme: &Theme, columns: usize) {
        self.columns = columns;
        self.lines.clear();
        for part in &self.body {
            let lines = part.lay_out(theme, columns);
            if !self.lines.is_empty() && !lines.is_empty() {
                self.lines.push(Line::default());
            }
            self.lines.extend(lines);
        }
    }
}

impl Dialog for Confirm {
    fn input(&mut self, input: &Input, movement: Option<Command>) -> Reply {
        if let Some(code) = plain_key_code(input)
            && let Some(reply) = self.reply_to(code)
        {
            return reply;
        }
        if let Some(command) = movement {
            self.scroll.go(command);
        }
        Reply::Stay
    }

    fn hints(&self) -> Vec<Hint> {
        let mut hints = vec![];
        for answer in &self.answers {
            hints.push(Hint::fixed(&answer.hint.key, &answer.hint.label));
        }
        if self.lines.len() > self.scroll.area.height.into() {
            hints.push(Hint::fixed("↑↓", "scroll"));
        }
        hints.push(Hint::fixed("esc", self.esc_label));
        hints
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let widest = self.body.iter().map(Body::wanted_columns).max();
        let columns = fit_columns(area, widest.unwrap_or_default().max(TEXT_COLUMNS));
        if self.columns != columns {
            self.lay_out(canvas.theme, columns);
        }

        let inside = canvas.dialog(area, &self.title, columns, self.lines.len());
        self.scroll.draw(canvas, inside, &self.lines);
        canvas.border_hints(inside, &self.hints());
    }
}
