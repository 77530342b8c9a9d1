//! Finding a heading or some text in the previewed page.

use crate::base::error::{Result, refusal, refuse};
use crate::tui::app::App;
use crate::tui::dialogs::{Choice, LineInput, Picker, Step};
use crate::tui::preview::Spot;

pub fn outline(app: &mut App) -> Result<()> {
    let outline = app
        .screens
        .browser()
        .map(|browser| browser.preview.outline().to_vec())
        .unwrap_or_default();
    if outline.is_empty() {
        refuse!("This document has no headings.");
    }
    let options = outline.into_iter().map(|(level, words, line)| {
        (
            Choice::new(
                format!("{}{words}", "  ".repeat(level - 1)),
                line.to_string(),
            ),
            line,
        )
    });
    app.open(Picker::of("Outline", options, |app, line| {
        app.screens.read_at(Spot::Line(line))
    }));
    Ok(())
}

pub fn find_in_page(app: &mut App) {
    app.open(LineInput::new("Find", "", |app, words, step| {
        let Some(preview) = app.screens.browser().map(|browser| &mut browser.preview) else {
            return;
        };
        if matches!(step, Step::Typed | Step::Cancelled) {
            preview.seek(words);
        }
        if !words.is_empty() && !preview.next_match(step != Step::Previous) {
            app.fail(&refusal!("no match"));
        }
    }));
}
