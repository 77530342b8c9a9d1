//! Committing in steps: the proposed series, to regroup, reorder and reword.

use crossterm::event::{Event as Input, KeyCode};
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;

use super::commit::{Portion, file_line, held_warnings};
use super::keys::{has_ctrl, key_code, plain_key_code};
use super::{Dialog, QUERY_ROWS, Reply, fit_columns, indented, keep_last, take_rows};
use crate::base::text::count;
use crate::tui::actions;
use crate::tui::chrome::Hint;
use crate::tui::commands::Command;
use crate::tui::theme::Theme;
use crate::tui::widgets::{Canvas, Cursor, Focus, TextBox, span, wrap};
use crate::workflow::commit::{Destination, PiecePosition, Series};

const COLUMNS: usize = 90;
const MAX_NOTE_ROWS: usize = 6;
/// How far a file is indented under its step.
const FILE_INDENT: u16 = 3;

/// A row of the list, by its positions in the series.
#[derive(Clone, Copy, PartialEq)]
enum Row {
    Step {
        step: usize,
    },
    /// A file, or some lines of one, below its step.
    Piece {
        step: usize,
        piece: usize,
    },
}

impl Row {
    fn step(self) -> usize {
        match self {
            Self::Step { step } | Self::Piece { step, .. } => step,
        }
    }
}

pub struct StepsDialog {
    series: Series,
    cursor: Cursor,
    /// The first line of the selected step's message, while it is being edited.
    subject_field: Option<TextBox>,
    drift_errors: usize,
    failure: String,
}

impl StepsDialog {
    pub fn new(series: Series, drift_errors: usize) -> Self {
        Self {
            series,
            cursor: Cursor::default(),
            subject_field: None,
            drift_errors,
            failure: String::new(),
        }
    }

    fn rows(&self) -> Vec<Row> {
        let mut rows = vec![];
        for (step, contents) in self.series.steps.iter().enumerate() {
            rows.push(Row::Step { step });
            for piece in 0..contents.pieces.len() {
                rows.push(Row::Piece { step, piece });
            }
        }
        rows
    }

    fn selected(&self) -> Row {
        self.rows()[self.cursor.selected]
    }

    /// Moves the selected piece to another step, or the selected step among the others.
    fn move_selected(&mut self, destination: Destination) {
        let moved = match self.selected() {
            Row::Step { step } => self.move_step(step, destination),
            Row::Piece { step, piece } => {
                let from = PiecePosition { step, piece };
                let PiecePosition { step, piece } = self.series.shift(from, destination);
                Row::Piece { step, piece }
            }
        };
        let position = self.rows().iter().position(|row| *row == moved);
        self.cursor.selected = position.unwrap_or_default();
    }

    /// Swaps a step with its neighbour, and returns its new row.
    fn move_step(&mut self, step: usize, destination: Destination) -> Row {
        let last = self.series.steps.len() - 1;
        let neighbour = match destination {
            Destination::Earlier => step.saturating_sub(1),
            Destination::Later | Destination::OwnStep => (step + 1).min(last),
        };
        self.series.steps.swap(step, neighbour);
        Row::Step { step: neighbour }
    }

    fn start_rewording(&mut self) {
        let mut field = TextBox::line(&subject(&self.series, self.selected().step()));
        field.select_all();
        self.subject_field = Some(field);
    }

    /// Replaces the first line of the selected step's message.
    /// If that leaves the message blank, the proposed one comes back.
    fn set_subject(&mut self, subject: String) {
        let step = self.selected().step();
        let old = self.series.message(&self.series.steps[step]);
        let body = old.find('\n').map_or("", |at| &old[at..]);
        let message = subject + body;
        self.series.steps[step].wording = if message.trim().is_empty() {
            None
        } else {
            Some(message)
        };
    }

    /// Handles an input while a subject is being edited.
    fn input_to_subject(&mut self, input: &Input) {
        let Some(field) = &mut self.subject_field else {
            return;
        };
        match key_code(input) {
            Some(KeyCode::Enter) => {
                let subject = field.text();
                self.set_subject(subject);
                self.subject_field = None;
            }
            Some(KeyCode::Esc) => self.subject_field = None,
            _ => {
                field.input(input);
            }
        }
    }

    fn draft(&self) -> Reply {
        let series = self.series.clone();
        let drift_errors = self.drift_errors;
        Reply::Do(Box::new(move |app| {
            actions::draft::draft_messages(app, series, drift_errors);
        }))
    }

    fn commit(&self) -> Reply {
        let series = self.series.clone();
        Reply::Do(Box::new(|app| actions::commit::commit_steps(app, series)))
    }

    /// The warnings and the failure, which go below the list.
    fn notes(&self, theme: &Theme, columns: usize) -> Vec<Line<'static>> {
        let mut notes = vec![];
        for warning in held_warnings(&self.series.proposal) {
            notes.push(span(warning, theme.warning).into());
        }
        if self.drift_errors > 0 {
            let errors = count(self.drift_errors, "drift error");
            let words = format!("✗ These files have {errors}; cancel and press F to fix");
            notes.push(span(words, theme.warning).into());
        }
        notes.extend(wrap::text(&self.failure, theme.error, columns));
        keep_last(&mut notes, MAX_NOTE_ROWS);
        notes
    }

    fn draw_list(&mut self, canvas: &mut Canvas, area: Rect, rows: &[Row], columns: usize) {
        let theme = canvas.theme;
        let series = &self.series;
        let draw_row = |canvas: &mut Canvas, row, position: usize| match rows[position] {
            Row::Step { step } => {
                let number = span(format!("{}. ", step + 1), theme.accent);
                let subject = span(subject(series, step), Style::new().bold());
                canvas.left_and_right(area, row, vec![number, subject], vec![]);
            }
            Row::Piece { step, piece } => {
                let piece = &series.steps[step].pieces[piece];
                let portion = if piece.is_part() {
                    Portion::SomeLines
                } else {
                    Portion::of(&piece.pick)
                };
                let room = columns.saturating_sub(FILE_INDENT.into());
                let line = file_line(&piece.pick, portion, theme, room);
                canvas.line(indented(area, FILE_INDENT), row, &line);
            }
        };
        let focus = Focus::when(self.subject_field.is_none());
        self.cursor.draw(canvas, area, rows.len(), focus, draw_row);
    }
}

/// The first line of a step's message.
fn subject(series: &Series, step: usize) -> String {
    let message = series.message(&series.steps[step]);
    message.lines().next().unwrap_or_default().to_owned()
}

impl Dialog for StepsDialog {
    fn input(&mut self, input: &Input, movement: Option<Command>) -> Reply {
        if self.subject_field.is_some() {
            self.input_to_subject(input);
            return Reply::Stay;
        }
        match key_code(input) {
            Some(KeyCode::Esc) => return Reply::Close,
            Some(KeyCode::Char('s')) if has_ctrl(input) => return self.commit(),
            _ => {}
        }

        match plain_key_code(input) {
            Some(KeyCode::Enter | KeyCode::Char('e')) => self.start_rewording(),
            Some(KeyCode::Char('w')) => return self.draft(),
            Some(KeyCode::Char('K')) => self.move_selected(Destination::Earlier),
            Some(KeyCode::Char('J')) => self.move_selected(Destination::Later),
            Some(KeyCode::Char('n')) => self.move_selected(Destination::OwnStep),
            _ => {
                if let Some(command) = movement {
                    self.cursor.go(command, self.rows().len());
                }
            }
        }
        Reply::Stay
    }

    fn hints(&self) -> Vec<Hint> {
        if self.subject_field.is_some() {
            return vec![Hint::fixed("enter", "keep"), Hint::fixed("esc", "cancel")];
        }
        vec![
            Hint::fixed("ctrl-s", "commit"),
            Hint::fixed("enter", "reword"),
            Hint::fixed("J K", "move"),
            Hint::fixed("n", "own step"),
            Hint::fixed("w", "draft"),
            Hint::fixed("esc", "cancel"),
        ]
    }

    fn try_show_error(&mut self, why: &str) -> bool {
        self.failure = why.to_owned();
        true
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let columns = fit_columns(area, COLUMNS);
        let rows = self.rows();
        let notes = self.notes(canvas.theme, columns);
        let field_rows = match self.subject_field {
            Some(_) => QUERY_ROWS,
            None => 0,
        };
        let steps = count(self.series.steps.len(), "step");
        let title = format!("Commit {} in {steps}", self.series.proposal.place_name);
        let inside = canvas.dialog(area, &title, columns, field_rows + rows.len() + notes.len());

        let mut rest = inside;
        if let Some(field) = &mut self.subject_field {
            canvas.query(take_rows(&mut rest, field_rows), field, "");
        }
        let list_rows = usize::from(rest.height).saturating_sub(notes.len());
        self.draw_list(canvas, take_rows(&mut rest, list_rows), &rows, columns);
        canvas.lines(rest, &notes);
        canvas.border_hints(inside, &self.hints());
    }
}
