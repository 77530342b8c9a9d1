//! `commit`, whole or in steps.

use super::args::CommitArgs;
use super::output::{print_verbatim, say};
use super::prompt;
use crate::base::error::{Result, refusal, refuse};
use crate::base::text::count;
use crate::git::{Pick, Terminal};
use crate::store::Workspace;
use crate::workflow::commit::{Extent, Held, Proposal, Series};

pub fn commit(workspace: &Workspace, args: CommitArgs) -> Result<()> {
    let task = || {
        args.task
            .id(workspace)
            .map_err(|error| refusal!("{error}\nto commit the project itself, add --project"))
    };
    let place = if args.project {
        workspace.project()
    } else {
        workspace.task(&task()?)
    };
    let mut proposal = crate::workflow::commit::propose(workspace, &Extent::Place(place))?;
    proposal.include(&args.include)?;
    warn(workspace, &proposal, args.steps);
    let asks = prompt::available() && !args.dry_run;
    // Only a hook or a signer needs the terminal; without it, git's words are shown once, in the error.
    let terminal = if asks && proposal.repo.commit_may_ask() {
        Terminal::Shared
    } else {
        Terminal::Withheld
    };
    if args.steps {
        return in_steps(Series::from(proposal)?, args.dry_run, asks, terminal);
    }
    if proposal.picks.is_empty() && proposal.repo.underway().is_none() {
        refuse!(
            "nothing to commit in {} but what is left out",
            proposal.subject
        );
    }
    let files: String = proposal
        .picks
        .iter()
        .map(|pick| line(pick, false))
        .collect();
    let message = match args.message {
        Some(message) => message,
        None if asks => reword(&files, &proposal.message)?,
        None => proposal.message.clone(),
    };
    if args.dry_run {
        print_verbatim(&format!("{}\n\n{files}", message.trim_end()));
        return Ok(());
    }
    let committed = proposal.repo.commit(&proposal.picks, &message, terminal);
    let id = committed.map_err(|error| {
        refusal!(
            "{error}\nnothing was committed; the message was: {}",
            message.trim_end()
        )
    })?;
    say(&format!(
        "Committed {} of {} as {id}.",
        count(proposal.picks.len(), "file"),
        proposal.subject
    ));
    if args.project {
        say(&format!(
            "Worth recording? ctx add decision|learning|blocker TITLE --commit {id}"
        ));
    }
    Ok(())
}

fn warn(workspace: &Workspace, proposal: &Proposal, in_steps: bool) {
    proposal.held_for(Held::Secret).for_each(|path| {
        say(&format!(
            "warning: {path} may hold a secret and is left out; --include {path} commits it"
        ))
    });
    let unstaged: Vec<&str> = proposal.held_for(Held::Unstaged).collect();
    if !in_steps && !unstaged.is_empty() {
        say(&format!(
            "note: only what is staged is committed, which leaves {}",
            count(unstaged.len(), "changed file")
        ));
    }
    let paths: Vec<&str> = proposal
        .paths()
        .chain(unstaged.into_iter().filter(|_| in_steps))
        .collect();
    for report in crate::workflow::commit::errors_in(workspace, proposal, &paths) {
        for finding in &report.findings {
            say(&format!(
                "warning: {}:{}: {}{}",
                finding.path,
                finding.line(),
                finding.message,
                if finding.auto {
                    " (`ctx fix` mends it)"
                } else {
                    ""
                }
            ));
        }
    }
}

fn line(pick: &Pick, is_part: bool) -> String {
    format!(
        "  {:<9}{}{}\n",
        pick.change.kind.word(),
        pick.change.path,
        if is_part { " (some lines)" } else { "" }
    )
}

/// Lets the user edit a message's first line.
fn reword(files: &str, message: &str) -> Result<String> {
    let (subject, body) = message.split_once('\n').unwrap_or((message, ""));
    say(files);
    Ok(format!(
        "{}\n{body}",
        prompt::text("Message:", "-m", subject)?
    ))
}

fn in_steps(mut series: Series, dry_run: bool, asks: bool, terminal: Terminal) -> Result<()> {
    let files = |step: &crate::workflow::commit::Step| {
        step.pieces
            .iter()
            .map(|piece| line(&piece.pick, piece.is_part()))
            .collect::<String>()
    };
    if series.steps.is_empty() {
        refuse!(
            "nothing to commit in {} but what is left out",
            series.proposal.subject
        );
    }
    if dry_run {
        let steps = series.steps.iter().zip(1..).map(|(step, number)| {
            format!(
                "{number}. {}\n{}",
                series.message(step).lines().next().unwrap_or_default(),
                files(step)
            )
        });
        print_verbatim(&steps.collect::<String>());
        return Ok(());
    }
    if asks {
        for number in 0..series.steps.len() {
            let heading = format!(
                "Step {} of {}\n{}",
                number + 1,
                series.steps.len(),
                files(&series.steps[number])
            );
            series.steps[number].wording =
                Some(reword(&heading, &series.message(&series.steps[number]))?);
        }
        prompt::confirm(&format!("Make {}?", count(series.steps.len(), "commit")))?;
    }
    let made = series.commit(terminal).map_err(|error| {
        let left: String = series
            .steps
            .iter()
            .map(|step| format!("\n  {}", series.message(step).trim_end()))
            .collect();
        refusal!("{error}\nthese steps were not committed:{left}")
    })?;
    say(&format!(
        "Made {} in {}.",
        count(made, "commit"),
        series.proposal.subject
    ));
    Ok(())
}
