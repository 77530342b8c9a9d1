//! Committing in steps: the proposed series, to regroup, reorder and reword.

use crossterm::event::{Event as Input, KeyCode};
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;

use super::commit::file_line;
use super::{Dialog, Reply, columns, key, take_rows};
use crate::base::text::count;
use crate::tui::actions;
use crate::tui::chrome::Hint;
use crate::tui::commands::Command;
use crate::tui::widgets::{Canvas, Cursor, TextBox, span, wrap};
use crate::workflow::commit::Series;

const COLUMNS: usize = 90;
const MAX_FAILURE_ROWS: usize = 6;

pub struct StepsDialog {
    series: Series,
    cursor: Cursor,
    /// The first line of the selected step's message, while it is being edited.
    wording: Option<TextBox>,
    drift_errors: usize,
    failure: String,
}

impl StepsDialog {
    pub fn new(series: Series, drift_errors: usize) -> Self {
        Self {
            series,
            cursor: Cursor::default(),
            wording: None,
            drift_errors,
            failure: String::new(),
        }
    }

    /// Each row's step, and its piece unless it is the step's own row.
    fn rows(&self) -> Vec<(usize, Option<usize>)> {
        let pieces = |step: usize| {
            [None]
                .into_iter()
                .chain((0..self.series.steps[step].pieces.len()).map(Some))
                .map(move |piece| (step, piece))
        };
        (0..self.series.steps.len()).flat_map(pieces).collect()
    }

    /// Moves the selected file to another step, or the selected step among the others.
    fn shift(&mut self, later: bool, alone: bool) {
        let row = match self.rows()[self.cursor.selected] {
            (step, Some(piece)) => {
                let (step, piece) = self.series.shift((step, piece), later, alone);
                (step, Some(piece))
            }
            (step, None) => {
                let to = if later {
                    (step + 1).min(self.series.steps.len() - 1)
                } else {
                    step.saturating_sub(1)
                };
                self.series.steps.swap(step, to);
                (to, None)
            }
        };
        self.cursor.selected = self
            .rows()
            .iter()
            .position(|other| *other == row)
            .unwrap_or_default();
    }

    fn reword(&mut self, input: &Input) {
        let (step, _) = self.rows()[self.cursor.selected];
        match (key(input), &mut self.wording) {
            (Some((KeyCode::Enter, _)), Some(wording)) => {
                let old = self.series.message(&self.series.steps[step]);
                self.series.steps[step].wording =
                    Some(wording.text() + old.find('\n').map_or("", |at| &old[at..]))
                        .filter(|words| !words.trim().is_empty());
                self.wording = None;
            }
            (Some((KeyCode::Esc, _)), _) => self.wording = None,
            (_, Some(wording)) => _ = wording.input(input),
            (_, None) => {
                let mut field = TextBox::line(
                    self.series
                        .message(&self.series.steps[step])
                        .lines()
                        .next()
                        .unwrap_or_default(),
                );
                field.select_all();
                self.wording = Some(field);
            }
        }
    }
}

impl Dialog for StepsDialog {
    fn input(&mut self, input: &Input, moving: Option<Command>) -> Reply {
        match (key(input), moving) {
            _ if self.wording.is_some() => self.reword(input),
            (Some((KeyCode::Esc, _)), _) => return Reply::Close,
            (Some((KeyCode::Char('s'), true)), _) => {
                let series = self.series.clone();
                return Reply::Do(Box::new(|app| actions::commit::commit_steps(app, series)));
            }
            (Some((KeyCode::Enter | KeyCode::Char('e'), false)), _) => self.reword(input),
            (Some((KeyCode::Char(letter @ ('J' | 'K' | 'n')), false)), _) => {
                self.shift(letter != 'K', letter == 'n')
            }
            (_, Some(command)) => _ = self.cursor.go(command, self.rows().len()),
            _ => {}
        }
        Reply::Stay
    }

    fn hints(&self) -> Vec<Hint> {
        match self.wording {
            Some(_) => vec![Hint::fixed("enter", "keep"), Hint::fixed("esc", "cancel")],
            None => [
                ("ctrl-s", "commit"),
                ("enter", "reword"),
                ("J K", "move"),
                ("n", "own step"),
                ("esc", "cancel"),
            ]
            .map(|(key, label)| Hint::fixed(key, label))
            .into(),
        }
    }

    fn fail(&mut self, why: &str) -> bool {
        self.failure = why.to_owned();
        true
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let (theme, columns, rows, series) = (
            canvas.theme,
            columns(area, COLUMNS),
            self.rows(),
            &self.series,
        );
        let secrets =
            series.proposal.held.iter().map(|(pick, _)| {
                format!("! {} may hold a secret, and is left out", pick.change.path)
            });
        let drift = (self.drift_errors > 0).then(|| {
            format!(
                "✗ These files have {}; cancel and press F to fix",
                count(self.drift_errors, "drift error")
            )
        });
        let mut below: Vec<Line> = secrets
            .chain(drift)
            .map(|words| span(words, theme.warning).into())
            .collect();
        below.extend(wrap::text(&self.failure, theme.error, columns));
        below.drain(..below.len().saturating_sub(MAX_FAILURE_ROWS));
        let editing = if self.wording.is_some() { 2 } else { 0 };
        let inside = canvas.dialog(
            area,
            &format!(
                "Commit {} in {}",
                series.proposal.subject,
                count(series.steps.len(), "step")
            ),
            columns,
            editing + rows.len() + below.len(),
        );
        let mut rest = inside;
        self.wording
            .iter_mut()
            .for_each(|field| canvas.query(take_rows(&mut rest, editing), field, ""));
        let list = take_rows(
            &mut rest,
            usize::from(inside.height).saturating_sub(editing + below.len()),
        );
        self.cursor.draw(
            canvas,
            list,
            rows.len(),
            self.wording.is_none(),
            |canvas, row, position| match rows[position] {
                (step, None) => {
                    let message = series.message(&series.steps[step]);
                    canvas.spread(
                        list,
                        row,
                        vec![
                            span(format!("{}. ", step + 1), theme.accent),
                            span(
                                message.lines().next().unwrap_or_default(),
                                Style::new().bold(),
                            ),
                        ],
                        vec![],
                    );
                }
                (step, Some(piece)) => {
                    let piece = &series.steps[step].pieces[piece];
                    canvas.line(
                        Rect {
                            x: list.x + 3,
                            width: list.width.saturating_sub(3),
                            ..list
                        },
                        row,
                        &file_line(
                            &piece.pick,
                            piece.is_part(),
                            theme,
                            columns.saturating_sub(3),
                        ),
                    );
                }
            },
        );
        canvas.lines(rest, &below);
        canvas.answers(inside, &self.hints());
    }
}
