//! The frame around every screen: the tabs above, and the message and the hints below.

mod tabs;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Margin, Position, Rect};
use ratatui::style::Modifier;
use ratatui::text::Span;

use super::app::{App, Message};
use super::commands::Command;
use super::screens::KeyHint;
use super::theme::Theme;
use super::widgets::{Canvas, DrawGraphic, span, wrap};
use crate::base::text::width;

const MAX_MESSAGE_ROWS: usize = 8;
/// The sign before a message, and the spaces around both.
const MESSAGE_MARGIN_COLUMNS: usize = 4;

const EDITOR_HINTS: [Command; 7] = [
    Command::Save,
    Command::Leave,
    Command::Find,
    Command::LivePreview,
    Command::Replace,
    Command::TickLine,
    Command::EditorHelp,
];

/// A tab or a hint on screen, and the command that a click on it runs.
pub struct Button {
    pub area: Rect,
    pub command: Command,
}

/// A key and what it does. With a command, a click runs it.
pub struct Hint {
    pub key: String,
    pub label: String,
    pub command: Option<Command>,
}

impl Hint {
    /// For a key that cannot be rebound or clicked.
    pub fn fixed(key: &str, label: &str) -> Self {
        Self {
            key: key.into(),
            label: label.into(),
            command: None,
        }
    }

    pub fn spans(&self, theme: &Theme) -> [Span<'static>; 2] {
        [
            span(format!(" {}", self.key), theme.accent.bold()),
            span(format!(" {} ", self.label), theme.dim),
        ]
    }

    /// The width of [`Hint::spans`], which has three spaces.
    fn columns(&self) -> usize {
        width(&self.key) + width(&self.label) + 3
    }
}

/// What only a frame that reaches the terminal needs.
pub struct Finishing {
    /// The place of the terminal's cursor, if it shows.
    pub cursor: Option<Position>,
    pub graphics: Vec<DrawGraphic>,
}

impl App {
    /// Draws everything.
    pub fn draw(&mut self, buffer: &mut Buffer) -> Finishing {
        let area = buffer.area;
        let hints = self.hints();
        let rows = [
            Constraint::Length(1),
            Constraint::Fill(1),
            Constraint::Length(1),
        ];
        let [top, body, bottom] = Layout::vertical(rows).areas(area);
        let canvas = &mut Canvas {
            buffer,
            theme: &self.theme,
            keys: &self.keys,
            cursor: None,
            graphics: vec![],
        };
        canvas.clear(area);

        self.buttons = tabs::draw(canvas, top, &self.screens, &self.shared);
        if let Some(editor) = &mut self.editor {
            // The tabs cannot be clicked while the editor is open.
            self.buttons.clear();
            editor.draw(canvas, body);
        } else if self.shared.store.is_some() {
            self.screens.current_mut().draw(canvas, body, &self.shared);
        }

        if let Some(dialog) = self.dialogs.last_mut() {
            canvas.cursor = None;
            if dialog.dims_the_screen() {
                dim(canvas, body);
            }
            dialog.draw(canvas, body);
        }

        self.buttons.extend(draw_hints(canvas, bottom, hints));
        if let Some(message) = &self.message {
            draw_message(canvas, body, message);
        }
        // An image would cover what is drawn over its pane.
        if !self.dialogs.is_empty() || self.message.is_some() {
            canvas.graphics.clear();
        }
        Finishing {
            cursor: canvas.cursor.filter(|cursor| area.contains(*cursor)),
            graphics: std::mem::take(&mut canvas.graphics),
        }
    }

    /// What the hint bar shows.
    fn hints(&self) -> Vec<Hint> {
        if self.queue.unfinished > 0 || !self.typed_ahead.is_empty() {
            return vec![Hint::fixed("", "Working…")];
        }
        if let Some(dialog) = self.dialogs.last() {
            return dialog.hints();
        }
        if self
            .editor
            .as_ref()
            .is_some_and(|editor| editor.completion.is_showing())
        {
            let keys = [
                ("tab", "take"),
                ("↑↓", "choose"),
                ("#", "its headings"),
                ("esc", "close"),
            ];
            return keys.map(|(key, label)| Hint::fixed(key, label)).into();
        }
        if self.editor.is_some() {
            return self.with_keys(&EDITOR_HINTS.map(Command::hint));
        }
        let mut offered = self.screens.current().hints(&self.shared);
        offered.push(Command::Help.hint());
        self.with_keys(&offered)
    }

    /// Gives each hint its key. A command that has none is left out.
    fn with_keys(&self, offered: &[KeyHint]) -> Vec<Hint> {
        let mut hints = vec![];
        for &KeyHint { command, label } in offered {
            if let Some(key) = self.keys.keys(command).next() {
                hints.push(Hint {
                    command: Some(command),
                    ..Hint::fixed(key, label)
                });
            }
        }
        hints
    }
}

fn dim(canvas: &mut Canvas, area: Rect) {
    let emphasis = Modifier::BOLD | Modifier::REVERSED;
    let style = canvas.theme.dim.remove_modifier(emphasis);
    canvas.buffer.set_style(area, style);
}

/// Draws as many hints as fit. The last one, usually the key for help, is always kept.
fn draw_hints(canvas: &mut Canvas, area: Rect, mut hints: Vec<Hint>) -> Vec<Button> {
    // The space that ends the last hint may fall off the edge.
    let room = usize::from(area.width) + 1;
    while hints.len() > 1 && hints.iter().map(Hint::columns).sum::<usize>() > room {
        hints.remove(hints.len() - 2);
    }

    let mut spans = vec![];
    let mut buttons = vec![];
    let mut x = area.x;
    for hint in &hints {
        let columns = hint.columns() as u16;
        spans.extend(hint.spans(canvas.theme));
        if let Some(command) = hint.command {
            let area = Rect::new(x, area.y, columns, 1);
            buttons.push(Button { area, command });
        }
        x = x.saturating_add(columns);
    }
    canvas.line(area, 0, &spans.into());
    buttons
}

/// Draws over the bottom border of the panes. A long message grows upward.
fn draw_message(canvas: &mut Canvas, body: Rect, message: &Message) {
    let (sign, style) = if message.is_error {
        (" ✗ ", canvas.theme.error.bold())
    } else {
        (" ✓ ", canvas.theme.good)
    };
    let room = body.inner(Margin::new(1, 0));
    let columns = usize::from(room.width).saturating_sub(MESSAGE_MARGIN_COLUMNS);
    let mut lines = wrap::text(&message.text, style, columns);
    lines.truncate(MAX_MESSAGE_ROWS.min(room.height.into()));

    let height = lines.len() as u16;
    let top = room.bottom() - height;
    if height > 1 {
        canvas.clear(Rect::new(room.x, top, room.width, height));
    }
    for (row, mut line) in lines.into_iter().enumerate() {
        let margin = if row == 0 { sign } else { "   " };
        line.spans.insert(0, span(margin, style));
        line.push_span(" ");
        canvas.label(Rect::new(room.x, top + row as u16, room.width, 1), line);
    }
}
