//! The welcome dialog, shown while the store is empty.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;

use crate::tui::commands::Command;
use crate::tui::widgets::{Canvas, FRAME_COLUMNS, span, wrap};

const COLUMNS: usize = 58;
/// A screen with fewer rows than this omits the margins and the last line.
const MIN_ROWS_FOR_MARGINS: u16 = 17;
const INTRODUCTION: &str = "Keep the notes that your coding agents read in numbered documents, one folder \
    for each task, and see at once when they no longer match the files.";
const REASSURANCE: &str = "Nothing is written until you create something.";
pub const OFFERS: [(Command, &str); 4] = [
    (Command::New, "Create your first task"),
    (Command::Demo, "Look around the demo"),
    (Command::CloneDomain, "Clone your team's context from git"),
    (Command::ShowProject, "Browse this project"),
];

pub fn draw(canvas: &mut Canvas, area: Rect) {
    let columns = COLUMNS.min(usize::from(area.width).saturating_sub(FRAME_COLUMNS));
    let mut lines = wrap::text(INTRODUCTION, Style::new(), columns);
    lines.push(Line::default());
    for (command, label) in OFFERS {
        let key = span(canvas.keys.key(command), canvas.theme.accent.bold());
        lines.push(Line::from(vec![key, format!("  {label}").into()]));
    }

    if area.height >= MIN_ROWS_FOR_MARGINS {
        let reassurance = Line::from(span(REASSURANCE, canvas.theme.dim));
        lines.insert(0, Line::default());
        lines.extend([Line::default(), reassurance, Line::default()]);
    }
    let inside = canvas.dialog(area, "Welcome to ctx-tui", COLUMNS, lines.len());
    canvas.lines(inside, &lines);
}
