//! The commands of the Agents screen.

use super::folder_label;
use crate::base::error::Result;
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
    app.run_in_background(project_folders, |app, folders| {
        let options = folders
            .into_iter()
            .map(|folder| (Choice::new(folder_label(&folder), ""), folder));
        app.open(Picker::of("Start the agents in", options, |app, folder| {
            app.screens.agents.start_in(folder);
        }));
    });
}

fn project_folders(workspace: &Workspace) -> Result<Vec<String>> {
    let snapshot = workspace.project_snapshot()?;
    let mut folders: Vec<String> = snapshot.tree.folders().map(str::to_owned).collect();
    folders.sort_unstable();
    Ok(folders)
}
