//! The dialogs. Most are generic: the caller supplies the text and a callback for the answer.

mod changes;
mod checklist;
mod commit;
mod confirm;
mod form;
pub mod help;
mod hunks;
mod keys;
mod line;
mod picker;
mod prompt;
mod search;
mod steps;
mod waiting;

use crossterm::event::Event as Input;
use ratatui::layout::Rect;
use ratatui::text::Line;

pub use changes::ChangesDialog;
pub use checklist::{Checkbox, Checklist};
pub use commit::CommitDialog;
pub use confirm::{Body, Confirm};
pub use form::{Field, Form};
pub use hunks::{HunksDialog, NamedHunk};
pub use line::{LineEvent, LineInput};
pub use picker::{Choice, Picker};
pub use prompt::Prompt;
pub use search::SearchDialog;
pub use steps::StepsDialog;
pub use waiting::Waiting;

use super::Reads;
use super::app::App;
use super::chrome::Hint;
use super::commands::Command;
use super::widgets::Canvas;

/// The columns that a dialog's border and padding take, on both sides together.
const FRAME_COLUMNS: usize = 4;
/// The rows that a dialog's border takes.
const FRAME_ROWS: usize = 2;
/// The columns that are left free around a dialog, on a screen of at least `MIN_WIDTH_FOR_MARGIN`.
const MARGIN_COLUMNS: usize = 4;
const MIN_WIDTH_FOR_MARGIN: u16 = 70;
/// The rows of a query field and the rule below it.
const QUERY_ROWS: usize = 2;

/// A function that a dialog asks the app to run.
pub type Action = Box<dyn FnOnce(&mut App)>;

/// A dialog's response to an input.
pub enum Reply {
    Stay,
    Close,
    /// Runs the action with the dialog still open, so that it can show an error and keep its text.
    Do(Action),
    CloseAnd(Action),
}

pub trait Dialog {
    /// Handles an input. `movement` is the movement command that is bound to it, if any.
    fn input(&mut self, input: &Input, movement: Option<Command>) -> Reply;

    /// The keys to list while the dialog is on top.
    fn hints(&self) -> Vec<Hint>;

    fn draw(&mut self, canvas: &mut Canvas, area: Rect);

    /// Offers the dialog an error from the work that it started. Returns whether it will show it.
    fn try_show_error(&mut self, _why: &str) -> bool {
        false
    }

    fn dims_the_screen(&self) -> bool {
        true
    }

    /// Called before each frame, to collect finished reads and start new ones.
    fn sync(&mut self, _reads: &Reads) {}

    /// Whether this input can be acted on yet. If not, it waits.
    fn can_take(&self, _input: &Input) -> bool {
        true
    }
}

/// The width of a dialog's inside: `wanted`, or as much of it as fits in `area`.
fn fit_columns(area: Rect, wanted: usize) -> usize {
    let mut room = usize::from(area.width).saturating_sub(FRAME_COLUMNS);
    if area.width >= MIN_WIDTH_FOR_MARGIN {
        room -= MARGIN_COLUMNS;
    }
    wanted.min(room)
}

/// Takes up to `rows` off the top of an area.
fn take_rows(area: &mut Rect, rows: usize) -> Rect {
    let taken = Rect {
        height: rows.min(area.height.into()) as u16,
        ..*area
    };
    area.y = taken.bottom();
    area.height -= taken.height;
    taken
}

/// An area without its first `columns`.
fn indented(area: Rect, columns: u16) -> Rect {
    Rect {
        x: area.x + columns,
        width: area.width.saturating_sub(columns),
        ..area
    }
}

/// Keeps only the last `rows` lines, because git puts the reason for a failure at the end.
fn keep_last(lines: &mut Vec<Line>, rows: usize) {
    let excess = lines.len().saturating_sub(rows);
    lines.drain(..excess);
}
