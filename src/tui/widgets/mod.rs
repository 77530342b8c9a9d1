//! The pieces that screens and dialogs are drawn from.

mod canvas;
mod cursor;
pub mod diff;
pub mod excerpts;
mod focus;
pub mod line_breaks;
mod movement;
mod scroll;
mod text_box;
pub mod wrap;

pub use canvas::{Canvas, DrawGraphic, Pane, span};
pub use cursor::Cursor;
pub use focus::Focus;
pub use scroll::Scroll;
pub use text_box::{Colour, Seek, TextBox, TextPosition};

/// The rows that a pane's top and bottom borders take.
pub const BORDER_ROWS: u16 = 2;
/// The columns that a pane's borders and padding take.
pub const FRAME_COLUMNS: usize = 4;
