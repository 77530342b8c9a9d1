//! Picking one of many by typing a few of its letters.

use std::cmp::Reverse;

use crossterm::event::{Event as Input, KeyCode, MouseEventKind};
use nucleo_matcher::pattern::{CaseMatching, Normalization, Pattern};
use nucleo_matcher::{Config, Matcher, Utf32Str};
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use unicode_segmentation::UnicodeSegmentation;

use super::{Action, Dialog, Reply, columns, key, take_rows};
use crate::base::text::{pad, truncate, width};
use crate::index::{Id, is_id_path};
use crate::tui::app::App;
use crate::tui::chrome::Hint;
use crate::tui::commands::Command;
use crate::tui::widgets::{Canvas, Cursor, TextBox, span, wrap};

const COLUMNS: usize = 96;
const MAX_NAME: usize = 16;
const MAX_ROWS: usize = 22;

#[derive(Default)]
pub struct Choice {
    /// What is matched.
    pub label: String,
    pub detail: String,
    /// The ID paths that pick it outright.
    pub ids: Vec<Vec<Id>>,
}

impl Choice {
    pub fn new(label: impl Into<String>, detail: impl Into<String>) -> Self {
        Self {
            label: label.into(),
            detail: detail.into(),
            ids: vec![],
        }
    }
}

pub struct Picker {
    title: String,
    choices: Vec<Choice>,
    /// Where short names have long explanations, those start in one column.
    detail_column: Option<usize>,
    query: TextBox,
    pattern: Pattern,
    matcher: Matcher,
    /// Positions in `choices`, the best first.
    matches: Vec<usize>,
    cursor: Cursor,
    pick: Box<dyn Fn(usize) -> Action>,
}

impl Picker {
    /// Each choice with the value that `then` gets when it is picked.
    pub fn of<T: Clone + 'static>(
        title: impl Into<String>,
        options: impl IntoIterator<Item = (Choice, T)>,
        then: impl Fn(&mut App, T) + Clone + 'static,
    ) -> Self {
        let (choices, values): (Vec<Choice>, Vec<T>) = options.into_iter().unzip();
        let pick = move |picked: usize| -> Action {
            let (then, value) = (then.clone(), values[picked].clone());
            Box::new(move |app| then(app, value))
        };
        let widest = |part: fn(&Choice) -> &str| {
            choices
                .iter()
                .map(|choice| part(choice).len())
                .max()
                .unwrap_or_default()
        };
        let (label, detail) = (
            widest(|choice| &choice.label),
            widest(|choice| &choice.detail),
        );
        Self {
            detail_column: (label <= MAX_NAME && detail > label).then_some(label),
            title: title.into(),
            matches: (0..choices.len()).collect(),
            choices,
            query: TextBox::line(""),
            pattern: Pattern::default(),
            matcher: Matcher::new(Config::DEFAULT.match_paths()),
            cursor: Cursor::default(),
            pick: Box::new(pick),
        }
    }

    fn narrow(&mut self) {
        let query = self.query.text();
        self.pattern
            .reparse(&query, CaseMatching::Ignore, Normalization::Smart);
        let ids: Vec<Id> = query
            .trim()
            .split('-')
            .filter(|_| is_id_path(query.trim()))
            .filter_map(Id::parse)
            .collect();
        let mut scratch = vec![];
        let scored = self
            .choices
            .iter()
            .enumerate()
            .filter_map(|(position, choice)| {
                let by_id = choice
                    .ids
                    .iter()
                    .position(|path| *path == ids)
                    .map(|rank| u32::MAX - rank as u32);
                let score = by_id.or_else(|| {
                    self.pattern.score(
                        Utf32Str::new(&choice.label, &mut scratch),
                        &mut self.matcher,
                    )
                })?;
                Some((
                    Reverse(score),
                    if query.is_empty() {
                        0
                    } else {
                        choice.label.len()
                    },
                    position,
                ))
            });
        let mut scored: Vec<_> = scored.collect();
        scored.sort_unstable();
        self.matches = scored.into_iter().map(|(.., position)| position).collect();
        self.cursor.selected = 0;
    }

    fn picked(&self) -> Reply {
        self.matches
            .get(self.cursor.selected)
            .map_or(Reply::Stay, |position| {
                Reply::CloseAnd((self.pick)(*position))
            })
    }
}

/// What a key means in a list that has a text field above it.
pub(super) fn list_movement(input: &Input, moving: Option<Command>) -> Option<Command> {
    match key(input) {
        Some((KeyCode::Down | KeyCode::Tab, _) | (KeyCode::Char('n'), true)) => Some(Command::Down),
        Some((KeyCode::Up | KeyCode::BackTab, _) | (KeyCode::Char('p'), true)) => Some(Command::Up),
        Some((KeyCode::PageDown, _)) => Some(Command::PageDown),
        Some((KeyCode::PageUp, _)) => Some(Command::PageUp),
        Some(_) => None,
        None => moving,
    }
}

/// Where an input is a click.
pub(super) fn click(input: &Input) -> Option<Position> {
    input
        .as_mouse_event()
        .filter(|mouse| matches!(mouse.kind, MouseEventKind::Down(_)))
        .map(|mouse| Position::new(mouse.column, mouse.row))
}

impl Dialog for Picker {
    fn input(&mut self, input: &Input, moving: Option<Command>) -> Reply {
        match (key(input), list_movement(input, moving), click(input)) {
            (Some((KeyCode::Esc, _)), ..) => return Reply::Close,
            (Some((KeyCode::Enter, _)), ..) => return self.picked(),
            (_, Some(command), _) => drop(self.cursor.go(command, self.matches.len())),
            (_, _, Some(at)) if self.cursor.click(at, self.matches.len()) => return self.picked(),
            _ if self.query.input(input) => self.narrow(),
            _ => {}
        }
        Reply::Stay
    }

    fn hints(&self) -> Vec<Hint> {
        vec![
            Hint::fixed("enter", "choose"),
            Hint::fixed("↑↓", "move"),
            Hint::fixed("esc", "cancel"),
        ]
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let theme = canvas.theme;
        let mut rest = canvas.dialog(
            area,
            &self.title,
            columns(area, COLUMNS),
            self.choices.len().clamp(1, MAX_ROWS) + 2,
        );
        canvas.query(
            take_rows(&mut rest, 2),
            &mut self.query,
            &format!("{}/{}", self.matches.len(), self.choices.len()),
        );
        if self.matches.is_empty() {
            canvas.empty(rest, "Nothing matches.", &[]);
        }
        let (mut scratch, mut matched) = (vec![], vec![]);
        self.cursor.draw(
            canvas,
            rest,
            self.matches.len(),
            true,
            |canvas, row, position| {
                let choice = &self.choices[self.matches[position]];
                matched.clear();
                self.pattern.indices(
                    Utf32Str::new(&choice.label, &mut scratch),
                    &mut self.matcher,
                    &mut matched,
                );
                let letters = choice
                    .label
                    .grapheme_indices(true)
                    .enumerate()
                    .filter(|(number, _)| matched.contains(&(*number as u32)));
                let ranges: Vec<_> = letters
                    .map(|(_, (at, letter))| at..at + letter.len())
                    .collect();
                let room = usize::from(rest.width)
                    .saturating_sub(self.detail_column.unwrap_or(width(&choice.label)) + 2);
                let fitted = if self.detail_column.is_some() {
                    pad
                } else {
                    truncate
                };
                let detail = (room >= choice.detail.len().min(8))
                    .then(|| span(fitted(&choice.detail, room), theme.dim));
                canvas.spread(
                    rest,
                    row,
                    wrap::highlight(&choice.label, &ranges, Style::new(), theme.accent.bold()),
                    detail.into_iter().collect(),
                );
            },
        );
    }
}
