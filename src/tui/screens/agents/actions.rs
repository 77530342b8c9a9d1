//! What the keys of the Agents screen do.

use crate::store::Workspace;
use crate::tui::app::App;
use crate::tui::commands::AgentsCommand;
use crate::tui::dialogs::{Choice, Picker};

pub fn run(app: &mut App, command: AgentsCommand) {
    match command {
        AgentsCommand::StartFolder => choose_folder(app),
    }
}

fn choose_folder(app: &mut App) {
    let list = |workspace: &Workspace| {
        let mut folders: Vec<String> = workspace
            .project_snapshot()?
            .tree
            .folders()
            .map(str::to_owned)
            .collect();
        folders.sort_unstable();
        Ok(folders)
    };
    app.work(list, |app, folders| {
        let options = folders.into_iter().map(|folder| {
            (
                Choice::new(
                    format!("{}/", if folder.is_empty() { "." } else { &folder }),
                    "",
                ),
                folder,
            )
        });
        app.open(Picker::of("Start the agents in", options, |app, folder| {
            app.screens.agents.start_in(folder)
        }));
    });
}
