//! The frame around every screen: the tabs above, and the message and the hints below.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Margin, Position, Rect};
use ratatui::style::{Modifier, Style};
use ratatui::text::Span;

use super::app::{App, Message};
use super::commands::Command;
use super::screens::{KeyHint, Screens, Tab};
use super::shared::Shared;
use super::theme::Theme;
use super::widgets::{Canvas, span, wrap};
use crate::base::text::{truncate, width};

const MAX_MESSAGE_ROWS: usize = 8;
const MIN_NAME_COLUMNS: usize = 6;

const EDITOR_HINTS: [Command; 5] = [
    Command::Save,
    Command::Leave,
    Command::Find,
    Command::LivePreview,
    Command::EditorHelp,
];

/// A key and what it does. With a command, a click runs it.
pub struct Hint {
    pub key: String,
    pub label: String,
    pub command: Option<Command>,
}

impl Hint {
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
}

impl App {
    /// Gives the place of the terminal's cursor, if it shows.
    pub fn draw(&mut self, buffer: &mut Buffer) -> Option<Position> {
        let (area, hints) = (buffer.area, self.hints());
        let [top, body, bottom] = Layout::vertical([
            Constraint::Length(1),
            Constraint::Fill(1),
            Constraint::Length(1),
        ])
        .areas(area);
        let canvas = &mut Canvas {
            buffer,
            theme: &self.theme,
            keys: &self.keys,
            cursor: None,
        };
        canvas.clear(area);
        self.buttons = draw_tabs(canvas, top, &self.screens, &self.shared);
        match &mut self.editor {
            Some(editor) => {
                self.buttons.clear();
                editor.draw(canvas, body);
            }
            None if self.shared.store.is_some() => {
                self.screens.current_mut().draw(canvas, body, &self.shared)
            }
            None => {}
        }
        if let Some(dialog) = self.dialogs.last_mut() {
            canvas.cursor = None;
            if dialog.dims_the_screen() {
                canvas.buffer.set_style(
                    body,
                    self.theme
                        .dim
                        .remove_modifier(Modifier::BOLD | Modifier::REVERSED),
                );
            }
            dialog.draw(canvas, body);
        }
        self.buttons.extend(draw_hints(canvas, bottom, hints));
        self.message
            .iter()
            .for_each(|message| draw_message(canvas, body, message));
        canvas.cursor.filter(|cursor| area.contains(*cursor))
    }

    /// What the hint bar shows.
    fn hints(&self) -> Vec<Hint> {
        if self.queue.unfinished > 0 {
            return vec![Hint::fixed("", "Working…")];
        }
        if let Some(dialog) = self.dialogs.last() {
            return dialog.hints();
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

fn draw_tabs(
    canvas: &mut Canvas,
    area: Rect,
    screens: &Screens,
    shared: &Shared,
) -> Vec<(Rect, Command)> {
    let theme = canvas.theme;
    let tab = |tab: Tab, named: bool| {
        let style = if tab == screens.tab {
            theme.accent.bold()
        } else {
            Style::new()
        };
        let name = if named || tab == screens.tab {
            format!(" {}", tab.name())
        } else {
            String::new()
        };
        let badge = shared.badge(tab).map(|(number, severity)| {
            span(
                format!(" ({number})"),
                severity.map_or(theme.dim, |severity| theme.severity(severity).1),
            )
        });
        let key = span(
            format!(" {}", canvas.keys.key(tab.command())),
            if tab == screens.tab { style } else { theme.dim },
        );
        let name = [
            span(&name[..name.len().min(1)], style),
            span(
                name.trim_start(),
                if tab == screens.tab {
                    style.underlined()
                } else {
                    style
                },
            ),
        ];
        [key]
            .into_iter()
            .chain(name)
            .chain(badge)
            .collect::<Vec<_>>()
    };
    let columns = |spans: &[Span]| spans.iter().map(Span::width).sum::<usize>();
    let needed = |named: bool| {
        Tab::ALL
            .iter()
            .map(|each| columns(&tab(*each, named)))
            .sum::<usize>()
    };
    let named = needed(true) <= area.width.into();
    // The tabs move closer before the task's name is cut.
    let task = shared.active().map_or(0, |id| width(&id.task) + 4);
    let is_roomy = needed(named) + Tab::ALL.len() + task <= area.width.into();
    let (mut left, mut buttons) = (vec![], vec![]);
    for each in Tab::ALL {
        let mut spans = tab(each, named);
        spans.extend((is_roomy || Some(&each) == Tab::ALL.last()).then(|| Span::raw(" ")));
        buttons.push((
            Rect::new(
                area.x + columns(&left) as u16,
                area.y,
                columns(&spans) as u16,
                1,
            ),
            each.command(),
        ));
        left.extend(spans);
    }
    let active = shared.active();
    let branch = screens
        .current()
        .branch()
        .map(|branch| span(format!("  {branch}"), theme.dim));
    let names = active.map_or(["no active task".to_owned(), String::new()], |id| {
        [format!("{} / {}", id.domain, id.task), id.task.clone()]
    });
    let status = |name: &str, branch: Option<&Span<'static>>| {
        let mark = active.map(|_| span("● ", theme.good));
        mark.into_iter()
            .chain([span(
                name,
                if active.is_some() {
                    Style::new()
                } else {
                    theme.dim
                },
            )])
            .chain(branch.cloned())
            .chain([Span::raw(" ")])
            .collect::<Vec<_>>()
    };
    let room = usize::from(area.width).saturating_sub(columns(&left));
    let shortest = truncate(&names[1], room.saturating_sub(3).max(MIN_NAME_COLUMNS));
    let fullest_first = [
        status(&names[0], branch.as_ref()),
        status(&names[1], branch.as_ref()),
        status(&shortest, None),
    ];
    let right = fullest_first
        .into_iter()
        .find(|right| columns(right) <= room);
    // The last tab ends with a space already.
    canvas.spread(area, 0, vec![], right.unwrap_or_default());
    canvas.line(area, 0, &left.into());
    buttons
}

/// As many hints as fit. The last, which leads to the others, always stays.
fn draw_hints(canvas: &mut Canvas, area: Rect, mut hints: Vec<Hint>) -> Vec<(Rect, Command)> {
    let columns = |hint: &Hint| width(&hint.key) + width(&hint.label) + 3;
    while hints.len() > 1 && hints.iter().map(columns).sum::<usize>() > usize::from(area.width) + 1
    {
        hints.remove(hints.len() - 2);
    }
    let (mut spans, mut buttons, mut x) = (vec![], vec![], area.x);
    for hint in &hints {
        spans.extend(hint.spans(canvas.theme));
        buttons.extend(
            hint.command
                .map(|command| (Rect::new(x, area.y, columns(hint) as u16, 1), command)),
        );
        x = x.saturating_add(columns(hint) as u16);
    }
    canvas.line(area, 0, &spans.into());
    buttons
}

/// Over the bottom border of the panes, growing upward.
fn draw_message(canvas: &mut Canvas, body: Rect, message: &Message) {
    let (sign, style) = if message.is_error {
        ("✗", canvas.theme.error.bold())
    } else {
        ("✓", canvas.theme.good)
    };
    let area = body.inner(Margin::new(1, 0));
    let mut lines = wrap::text(
        &message.text,
        style,
        usize::from(area.width).saturating_sub(4),
    );
    lines.truncate(MAX_MESSAGE_ROWS.min(area.height.into()));
    let top = area.bottom() - lines.len() as u16;
    if lines.len() > 1 {
        canvas.clear(Rect {
            y: top,
            height: lines.len() as u16,
            ..area
        });
    }
    for (row, mut line) in lines.into_iter().enumerate() {
        line.spans.insert(
            0,
            span(
                if row == 0 {
                    format!(" {sign} ")
                } else {
                    "   ".into()
                },
                style,
            ),
        );
        line.push_span(" ");
        canvas.label(
            Rect {
                y: top + row as u16,
                height: 1,
                ..area
            },
            line,
        );
    }
}
