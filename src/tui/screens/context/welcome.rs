//! What a first run shows, when the store is empty.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;

use crate::tui::commands::Command;
use crate::tui::widgets::{Canvas, span, wrap};

const COLUMNS: usize = 58;
const INTRODUCTION: &str = "Keep the notes that your coding agents read in numbered documents, one folder \
    for each task, and see at once when they no longer match the files.";
pub const OFFERS: [(Command, &str); 4] = [
    (Command::New, "Create your first task"),
    (Command::Demo, "Look around the demo"),
    (Command::CloneDomain, "Clone your team's context from git"),
    (Command::ShowProject, "Browse this project"),
];

pub fn draw(canvas: &mut Canvas, area: Rect) {
    let mut lines = wrap::text(
        INTRODUCTION,
        Style::new(),
        COLUMNS.min(usize::from(area.width).saturating_sub(4)),
    );
    lines.push(Line::default());
    lines.extend(OFFERS.map(|(command, does)| {
        Line::from(vec![
            span(canvas.keys.key(command), canvas.theme.accent.bold()),
            format!("  {does}").into(),
        ])
    }));
    if area.height > 16 {
        lines.insert(0, Line::default());
        lines.extend([
            Line::default(),
            span(
                "Nothing is written until you create something.",
                canvas.theme.dim,
            )
            .into(),
            Line::default(),
        ]);
    }
    let inside = canvas.dialog(area, "Welcome to ctx-tui", COLUMNS, lines.len());
    canvas.lines(inside, &lines);
}
