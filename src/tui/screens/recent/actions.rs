//! The commands of the Recent screen.

use crate::store::seen;
use crate::tui::app::App;
use crate::tui::commands::RecentCommand;
use crate::tui::screens::Tab;

pub fn run(app: &mut App, command: RecentCommand) {
    match command {
        RecentCommand::SeeAll => app.run_in_background(seen::see_all, |app, ()| {
            app.refresh();
            app.say("Everything counts as seen.");
        }),
    }
}

pub fn toggle_following(app: &mut App) {
    let screen = &mut app.screens.recent;
    screen.is_following = app.screens.tab != Tab::Recent || !screen.is_following;
    app.screens.tab = Tab::Recent;
}

/// Shows the selected document in its task or project.
pub fn go_to_document(app: &mut App) {
    if let Some(at) = app.screens.recent.document().map(|it| it.at.clone()) {
        app.last_place.visit(at.absolute());
        app.screens.reveal(&at, None);
    }
}
