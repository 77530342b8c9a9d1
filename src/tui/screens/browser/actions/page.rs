//! Finding a heading or some text in the previewed page.

use crate::base::error::{Result, refusal, refuse};
use crate::tui::app::App;
use crate::tui::dialogs::{Choice, LineEvent, LineInput, Picker};
use crate::tui::preview::{Direction, Spot};

pub fn outline(app: &mut App) -> Result<()> {
    let outline = match app.screens.browser() {
        Some(browser) => browser.preview.outline(),
        None => &[],
    };
    if outline.is_empty() {
        refuse!("This document has no headings.");
    }

    let mut options = vec![];
    for heading in outline {
        let indent = "  ".repeat(heading.level - 1);
        let label = format!("{indent}{}", heading.text);
        let choice = Choice::new(label, heading.line.to_string());
        options.push((choice, heading.line));
    }
    app.open(Picker::of("Outline", options, |app, line| {
        app.screens.read_at(Spot::Line(line));
    }));
    Ok(())
}

pub fn find_in_page(app: &mut App) {
    app.open(LineInput::new("Find", "", find));
}

/// Handles a key press in the Find prompt.
fn find(app: &mut App, words: &str, line_event: LineEvent) {
    let Some(preview) = app.screens.preview() else {
        return;
    };
    if matches!(line_event, LineEvent::Typed | LineEvent::Cancelled) {
        preview.set_search(words);
    }
    if words.is_empty() {
        return;
    }
    let direction = match line_event {
        LineEvent::Previous => Direction::Backward,
        _ => Direction::Forward,
    };
    if !preview.next_match(direction) {
        app.fail(&refusal!("no match"));
    }
}
