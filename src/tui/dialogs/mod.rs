//! Dialogs. A few general ones, given their words and what to do, serve every action.

mod checklist;
mod commit;
mod confirm;
mod form;
pub mod help;
mod line;
mod picker;
mod search;
mod steps;
mod waiting;

use crossterm::event::{Event as Input, KeyCode, KeyModifiers};
use ratatui::layout::Rect;

pub use checklist::Checklist;
pub use commit::CommitDialog;
pub use confirm::{Body, Confirm};
pub use form::{Field, Form};
pub use line::{LineInput, Step};
pub use picker::{Choice, Picker};
pub use search::SearchDialog;
pub use steps::StepsDialog;
pub use waiting::Waiting;

use super::Reads;
use super::app::App;
use super::chrome::Hint;
use super::commands::Command;
use super::widgets::Canvas;

pub type Action = Box<dyn FnOnce(&mut App)>;

pub enum Reply {
    Stay,
    Close,
    /// The dialog stays open, so that it can show a failure and keep what was typed.
    Do(Action),
    CloseAnd(Action),
}

pub trait Dialog {
    /// `moving` is what the input would mean outside a text field.
    fn input(&mut self, input: &Input, moving: Option<Command>) -> Reply;
    fn hints(&self) -> Vec<Hint>;
    fn draw(&mut self, canvas: &mut Canvas, area: Rect);
    /// Offers it the failure of the work that it started. Gives whether it will show it.
    fn fail(&mut self, _why: &str) -> bool {
        false
    }
    fn dims_the_screen(&self) -> bool {
        true
    }
    fn sync(&mut self, _reads: &Reads) {}
    /// Whether this input can be acted on yet.
    fn can_take(&self, _input: &Input) -> bool {
        true
    }
}

/// The key of an input and whether Ctrl was held. Ctrl-C reads as Esc, since both mean "stop".
pub fn key(input: &Input) -> Option<(KeyCode, bool)> {
    let key = input.as_key_event()?;
    Some(
        match (key.code, key.modifiers.contains(KeyModifiers::CONTROL)) {
            (KeyCode::Char('c'), true) => (KeyCode::Esc, false),
            other => other,
        },
    )
}

/// The widest that a dialog's inside may be, and at most `wanted`.
fn columns(area: Rect, wanted: usize) -> usize {
    wanted.min(usize::from(area.width).saturating_sub(if area.width >= 70 { 8 } else { 4 }))
}

/// Takes up to `rows` off the top of an area.
fn take_rows(area: &mut Rect, rows: usize) -> Rect {
    let taken = Rect {
        height: rows.min(area.height.into()) as u16,
        ..*area
    };
    (area.y, area.height) = (taken.bottom(), area.height - taken.height);
    taken
}
