//! `commit`: making one commit, or a series of them with `--steps`.

use super::args::CommitArgs;
use super::draft::with_cancel_flag;
use super::output::{print_verbatim, say};
use super::prompt;
use crate::base::error::{Result, refusal, refuse};
use crate::base::text::count;
use crate::git::{Pick, Terminal};
use crate::store::{Place, Workspace};
use crate::workflow::commit::{Extent, Held, Proposal, Series, Step, errors_in, propose};
use crate::workflow::draft::UsersAgent;

impl CommitArgs {
    fn place(&self, workspace: &Workspace) -> Result<Place> {
        if self.project {
            return Ok(workspace.project());
        }
        match self.task.id(workspace) {
            Ok(id) => Ok(workspace.task(&id)),
            Err(error) => refuse!("{error}\nto commit the project itself, add --project"),
        }
    }

    /// Whether to let the user edit the commit messages.
    fn is_interactive(&self) -> bool {
        prompt::has_terminal() && !self.dry_run
    }
}

pub fn commit(workspace: &Workspace, args: CommitArgs) -> Result<()> {
    let mut proposal = propose(workspace, &Extent::Place(args.place(workspace)?))?;
    proposal.include(&args.include)?;
    print_warnings(workspace, &proposal, &args);

    // Only hooks and commit signing need the terminal. Otherwise git's output is captured,
    // so that a failure is printed only once.
    let terminal = if args.is_interactive() && proposal.repo.commit_may_prompt() {
        Terminal::Interactive
    } else {
        Terminal::Silent
    };
    if args.steps {
        let mut series = Series::of(proposal)?;
        if args.draft && !series.steps.is_empty() {
            let agent = UsersAgent::required(workspace)?;
            say(&format!(
                "Asking {} for the messages. Ctrl-C cancels.",
                agent.name()
            ));
            with_cancel_flag(|cancelled| series.draft_messages(workspace, &agent, cancelled))?;
        }
        commit_in_steps(series, &args, terminal)
    } else {
        commit_at_once(&proposal, &args, terminal)
    }
}

/// Warns about files that are left out, and about drift errors in the files to commit.
fn print_warnings(workspace: &Workspace, proposal: &Proposal, args: &CommitArgs) {
    for path in proposal.held_for(Held::Secret) {
        say(&format!(
            "warning: {path} may hold a secret and is left out; --include {path} commits it"
        ));
    }

    for path in proposal.held_for(Held::Repository) {
        say(&format!(
            "warning: {path} is a repository of its own and is left out; \
             add it with `git submodule add`, or ignore it"
        ));
    }
    let hidden = proposal.held_for(Held::Hidden).count();
    if hidden > 0 {
        let files = count(hidden, "untracked file");
        say(&format!(
            "note: status.showUntrackedFiles is off, which leaves {files}; --include PATH commits one"
        ));
    }

    let mut paths: Vec<&str> = proposal.paths().collect();
    let unstaged: Vec<&str> = proposal.held_for(Held::Unstaged).collect();
    if args.steps {
        paths.extend(unstaged);
    } else if !unstaged.is_empty() {
        let files = count(unstaged.len(), "changed file");
        say(&format!(
            "note: only what is staged is committed, which leaves {files}"
        ));
    }

    for report in errors_in(workspace, proposal, &paths) {
        for finding in &report.findings {
            let mut warning = format!(
                "warning: {}:{}: {}",
                finding.path,
                finding.line(),
                finding.message
            );
            if finding.auto {
                warning += " (`ctx fix` mends it)";
            }
            say(&warning);
        }
    }
}

fn commit_at_once(proposal: &Proposal, args: &CommitArgs, terminal: Terminal) -> Result<()> {
    if proposal.picks.is_empty() && proposal.repo.in_progress().is_none() {
        return nothing_to_commit(proposal);
    }

    let files: String = proposal
        .picks
        .iter()
        .map(|pick| file_line(pick) + "\n")
        .collect();
    let message = match &args.message {
        Some(message) => message.clone(),
        None if args.is_interactive() => reword(&files, &proposal.message)?,
        None => proposal.message.clone(),
    };
    let shown_message = message.trim_end();
    if args.dry_run {
        print_verbatim(&format!("{shown_message}\n\n{files}"));
        return Ok(());
    }

    let id = proposal.commit(&message, terminal).map_err(|error| {
        refusal!("{error}\nnothing was committed; the message was: {shown_message}")
    })?;
    let committed = count(proposal.picks.len(), "file");
    say(&format!(
        "Committed {committed} of {} as {id}.",
        proposal.place_name
    ));
    if args.project {
        say(&format!(
            "Worth recording? ctx add decision|learning|blocker TITLE --commit {id}"
        ));
    }
    Ok(())
}

fn commit_in_steps(mut series: Series, args: &CommitArgs, terminal: Terminal) -> Result<()> {
    if series.steps.is_empty() {
        return nothing_to_commit(&series.proposal);
    }
    if args.dry_run {
        print_steps(&series);
        return Ok(());
    }
    if args.is_interactive() {
        reword_steps(&mut series)?;
        prompt::confirm(&format!("Make {}?", count(series.steps.len(), "commit")))?;
    }

    match series.commit(terminal) {
        Ok(made) => {
            let commits = count(made, "commit");
            say(&format!(
                "Made {commits} in {}.",
                series.proposal.place_name
            ));
            Ok(())
        }
        Err(error) => {
            let mut remaining = String::new();
            for step in &series.steps {
                remaining += &format!("\n  {}", series.message(step).trim_end());
            }
            refuse!("{error}\nthese steps were not committed:{remaining}")
        }
    }
}

fn nothing_to_commit(proposal: &Proposal) -> Result<()> {
    refuse!(
        "nothing to commit in {} but what is left out",
        proposal.place_name
    )
}

fn print_steps(series: &Series) {
    let mut text = String::new();
    for (position, step) in series.steps.iter().enumerate() {
        let message = series.message(step);
        let subject = message.lines().next().unwrap_or_default();
        text += &format!("{}. {subject}\n{}", position + 1, step_files(step));
    }
    print_verbatim(&text);
}

fn reword_steps(series: &mut Series) -> Result<()> {
    let total = series.steps.len();
    for position in 0..total {
        let step = &series.steps[position];
        let heading = format!("Step {} of {total}\n{}", position + 1, step_files(step));
        let message = reword(&heading, &series.message(step))?;
        series.steps[position].wording = Some(message);
    }
    Ok(())
}

/// Prints `heading`, then lets the user edit the message's first line.
fn reword(heading: &str, message: &str) -> Result<String> {
    let (subject, body) = message.split_once('\n').unwrap_or((message, ""));
    say(heading);
    let subject = prompt::edit_text("Message:", "-m", subject)?;
    Ok(format!("{subject}\n{body}"))
}

fn step_files(step: &Step) -> String {
    let mut files = String::new();
    for piece in &step.pieces {
        files += &file_line(&piece.pick);
        if piece.is_part() {
            files += " (some lines)";
        }
        files.push('\n');
    }
    files
}

fn file_line(pick: &Pick) -> String {
    format!("  {:<9}{}", pick.change.kind.word(), pick.change.path)
}
