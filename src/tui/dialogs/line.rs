//! A one-line prompt at the bottom of the screen, for find and filter. It calls back on each key.

use std::rc::Rc;

use crossterm::event::{Event as Input, KeyCode};
use ratatui::layout::{Margin, Rect};

use super::keys::{has_ctrl, key_code};
use super::{Action, Dialog, Reply, indented};
use crate::tui::app::App;
use crate::tui::chrome::Hint;
use crate::tui::commands::Command;
use crate::tui::widgets::{Canvas, Focus, TextBox, span};

/// The columns taken by the spaces and the "›" around the label.
const PROMPT_COLUMNS: u16 = 4;

/// What the user did in the line.
#[derive(Clone, Copy, PartialEq)]
pub enum LineEvent {
    Typed,
    Next,
    Previous,
    Cancelled,
}

/// The callback, which receives the text of the line and the event.
type Callback = Rc<dyn Fn(&mut App, &str, LineEvent)>;

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    /// Enter closes the line and keeps its effect.
    Filter,
    /// Enter goes to the next match.
    Find,
}

pub struct LineInput {
    label: &'static str,
    text: TextBox,
    mode: Mode,
    failure: String,
    callback: Callback,
}

impl LineInput {
    pub fn new(
        label: &'static str,
        text: &str,
        callback: impl Fn(&mut App, &str, LineEvent) + 'static,
    ) -> Self {
        Self {
            label,
            text: TextBox::line(text),
            mode: Mode::Filter,
            failure: String::new(),
            callback: Rc::new(callback),
        }
    }

    /// Makes Enter go to the next match.
    pub fn repeating(self) -> Self {
        Self {
            mode: Mode::Find,
            ..self
        }
    }

    fn action(&self, text: String, line_event: LineEvent) -> Action {
        let callback = self.callback.clone();
        Box::new(move |app| callback(app, &text, line_event))
    }
}

impl Dialog for LineInput {
    fn input(&mut self, input: &Input, _: Option<Command>) -> Reply {
        let line_event = match key_code(input) {
            Some(KeyCode::Enter) if self.mode == Mode::Filter => return Reply::Close,
            Some(KeyCode::Esc) => LineEvent::Cancelled,
            Some(KeyCode::Enter | KeyCode::Down) => LineEvent::Next,
            Some(KeyCode::Char('f')) if has_ctrl(input) => LineEvent::Next,
            Some(KeyCode::Up) => LineEvent::Previous,
            _ => {
                let has_changed = self.text.input(input);
                if !has_changed {
                    return Reply::Stay;
                }
                LineEvent::Typed
            }
        };

        self.failure.clear();
        if line_event == LineEvent::Cancelled {
            Reply::CloseAnd(self.action(String::new(), line_event))
        } else {
            Reply::Do(self.action(self.text.text(), line_event))
        }
    }

    fn hints(&self) -> Vec<Hint> {
        if self.mode == Mode::Filter {
            return vec![Hint::fixed("enter", "keep"), Hint::fixed("esc", "clear")];
        }
        vec![
            Hint::fixed("enter", "next"),
            Hint::fixed("↑", "previous"),
            Hint::fixed("esc", "done"),
        ]
    }

    fn try_show_error(&mut self, why: &str) -> bool {
        self.failure = why.to_owned();
        true
    }

    fn dims_the_screen(&self) -> bool {
        false
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let last_row = Rect {
            y: area.bottom().saturating_sub(1),
            height: area.height.min(1),
            ..area
        };
        let line_area = last_row.inner(Margin::new(1, 0));
        canvas.clear(line_area);

        let prompt = span(format!(" {} › ", self.label), canvas.theme.accent.bold());
        let failure = span(&self.failure, canvas.theme.error);
        canvas.left_and_right(line_area, 0, vec![prompt], vec![failure]);

        let indent = (self.label.len() as u16 + PROMPT_COLUMNS).min(line_area.width);
        self.text
            .draw(canvas, indented(line_area, indent), Focus::Focused);
    }
}
