//! What the keys of the Drift screen do.

use crate::base::error::{Result, refusal};
use crate::tui::app::App;
use crate::tui::dialogs::{Body, Confirm, LineInput};

pub fn ignore(app: &mut App) -> Result<()> {
    let screen = &app.screens.drift;
    let (view, finding) = screen
        .view()
        .cloned()
        .zip(screen.finding().cloned())
        .ok_or_else(|| refusal!("There is no finding to ignore."))?;
    app.change_saying(
        format!("Ignored {} here, with a comment.", finding.rule.id),
        move |_| crate::workflow::fix::ignore(&view.report, &finding),
    );
    Ok(())
}

pub fn explain(app: &mut App) {
    if let Some(rule) = app.screens.drift.finding().map(|finding| finding.rule) {
        app.open(Confirm::new(
            rule.id,
            vec![
                Body::Text(format!("{}.", rule.summary)),
                Body::Text(rule.explanation.replace('`', "")),
            ],
        ));
    }
}

pub fn filter(app: &mut App) {
    app.open(LineInput::new(
        "Filter",
        &app.screens.drift.narrowing().1,
        |app, words, _| app.screens.drift.set_filter(words),
    ));
}
