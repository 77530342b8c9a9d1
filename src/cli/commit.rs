//! `commit`.

use super::args::Commit;
use super::output::{print, say};
use super::prompt;
use crate::author;
use crate::error::{Result, refusal};
use crate::git::{Pick, Terminal};
use crate::store::Workspace;
use crate::text::{count, visible};

pub fn commit(workspace: &Workspace, args: Commit) -> Result<()> {
    let place = if args.project { workspace.project() } else { workspace.task(&args.task.id(workspace)?) };
    let proposal = author::propose(workspace, &place)?;
    let files: String = proposal
        .picks
        .iter()
        .map(|Pick { change, .. }| format!("  {:<9}{}\n", change.kind.word(), visible(&change.path)))
        .collect();
    let (subject, body) = proposal.message.split_once('\n').unwrap_or((&proposal.message, ""));
    let message = match args.message {
        Some(message) => message,
        None if prompt::available() && !args.dry_run => {
            say(&files);
            format!("{}\n{body}", prompt::text("Message:", "-m", subject)?)
        }
        None => proposal.message.clone(),
    };
    if args.dry_run {
        super::output::print_verbatim(&format!("{}\n\n", message.trim_end()));
        print(&files);
        return Ok(());
    }
    // Only a hook or a signer needs the terminal; without it, git's words are shown once, in the error.
    let terminal = if prompt::available() && proposal.repo.commit_may_ask() {
        Terminal::Shared
    } else {
        Terminal::Withheld
    };
    let committed = proposal.repo.commit(&proposal.picks, &message, terminal);
    let id = committed.map_err(|error| {
        refusal!("{error}\nnothing was committed; the message was: {}", message.trim_end())
    })?;
    say(&format!("Committed {} of {} as {id}.", count(proposal.picks.len(), "file"), proposal.subject));
    Ok(())
}
