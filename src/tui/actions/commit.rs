//! Committing the task or the project that is being shown.

use crate::author::{self, Proposal};
use crate::error::{Result, refusal};
use crate::git::Terminal;
use crate::text::count;
use crate::tui::app::App;
use crate::tui::dialogs::CommitDialog;
use crate::tui::screens::Selection;

pub fn open(app: &mut App, at: &Selection) -> Result<()> {
    let active =
        app.shared.store.as_ref().and_then(|store| store.active.as_ref()).map(|id| app.workspace.task(id));
    let place = at.place.clone().or(active).ok_or_else(|| refusal!("There is no task here to commit."))?;
    app.work(
        move |workspace| author::propose(workspace, &place),
        |app, proposal| {
            let kept = app.unsent_message.take_if(|(subject, _)| *subject == proposal.subject);
            app.open(CommitDialog::new(proposal, kept.map(|(_, message)| message)));
        },
    );
    Ok(())
}

pub fn commit(app: &mut App, proposal: Proposal) {
    let repo = proposal.repo.clone();
    let run = move |terminal: Terminal| {
        let id = proposal.repo.commit(&proposal.picks, &proposal.message, terminal)?;
        Ok(format!("Committed {} as {id}.", count(proposal.picks.len(), "file")))
    };
    let report = |app: &mut App, done: String| {
        app.dialogs.clear();
        app.refresh();
        app.say(done);
    };
    app.attempt(
        move |_| repo.commit_may_ask(),
        move |app, may_ask| match may_ask {
            true => app.lend(move |_| run(Terminal::Shared), report),
            false => app.work(move |_| run(Terminal::Withheld), report),
        },
    );
}
