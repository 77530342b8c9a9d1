//! The commands: a thin front that parses arguments, asks for what is missing, and prints.

mod apply;
mod args;
mod changelog;
mod changes;
mod commit;
mod draft;
mod drift;
mod generate;
mod handover;
mod items;
mod load;
mod manual;
mod output;
mod progress;
mod prompt;
mod records;
mod refresh;
mod removal;
mod reorganise;
mod scaffold;
mod search;
mod skill;
mod tasks;
mod undo;

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{CommandFactory, FromArgMatches};

use self::args::{Cli, Command};
use crate::base::error::{Error, Result};
use crate::base::text::visible;
use crate::store::Workspace;
use crate::workflow::demo;
use crate::{Binary, tui};

/// The commands that the original `ctx` has, and whose errors exit with 1 as its do.
const ORIGINAL_COMMANDS: [&str; 7] = ["new", "import", "set", "status", "git", "drop", "delete"];

pub const SUCCESS: u8 = 0;
const FINDINGS: u8 = 1;
const ERROR: u8 = 2;
const CANCELLED: u8 = 130;

/// Gives the exit code.
pub fn run(binary: Binary, mut arguments: Vec<OsString>) -> u8 {
    let position = command_position(&arguments);
    let name = arguments
        .get(position)
        .and_then(|name| name.to_str())
        .unwrap_or_default();
    let failure = if ORIGINAL_COMMANDS.contains(&name) {
        1
    } else {
        ERROR
    };
    // Whatever follows `git` is git's, `--help` and `--` included.
    let for_git = if name == "git" {
        arguments.split_off(position + 1)
    } else {
        vec![]
    };
    let mut parser = parser(binary);
    let cli = match parser
        .try_get_matches_from_mut(arguments)
        .and_then(|matches| Cli::from_arg_matches(&matches))
    {
        Ok(cli) => cli,
        Err(error) => {
            let _ = error.print();
            return if error.use_stderr() { failure } else { SUCCESS };
        }
    };
    if cli.command.is_none() && binary == Binary::Ctx {
        let _ = parser.print_help();
        return SUCCESS;
    }
    match dispatch(binary, cli.directory, cli.command, &for_git) {
        Ok(code) => code,
        Err(Error::Cancelled) => {
            output::say("Cancelled.");
            CANCELLED
        }
        Err(error) => {
            let lines: Vec<_> = error
                .to_string()
                .lines()
                .map(|line| visible(line).into_owned())
                .collect();
            output::fail(&lines.join("\n"));
            failure
        }
    }
}

fn parser(binary: Binary) -> clap::Command {
    Cli::command().name(binary.name()).bin_name(binary.name())
}

fn command_position(arguments: &[OsString]) -> usize {
    let mut position = 1;
    while let Some(argument) = arguments
        .get(position)
        .filter(|argument| argument.as_encoded_bytes().starts_with(b"-C"))
    {
        position += if argument == "-C" { 2 } else { 1 };
    }
    position
}

fn dispatch(
    binary: Binary,
    directory: Option<PathBuf>,
    command: Option<Command>,
    for_git: &[OsString],
) -> Result<u8> {
    if let Some(Command::Demo) = command {
        tui::require_terminal()?;
        return tui::run(demo::Demo::build()?.workspace.clone());
    }
    let workspace = &mut Workspace::discover(directory.as_deref())?;
    if let Some(title) = workspace.recover()? {
        output::say(&format!(
            "\"{title}\" was interrupted, and has been taken back."
        ));
    }
    match command {
        None | Some(Command::Demo) => {
            return tui::require_terminal().and_then(|()| tui::run(workspace.clone()));
        }
        Some(Command::Git { .. }) => return tasks::git(workspace, for_git),
        Some(Command::Check(args)) => return drift::check(workspace, args),
        Some(Command::Fix(args)) => drift::fix(workspace, args),
        Some(Command::Rules { id, json }) => drift::rules(id.as_deref(), json),
        Some(Command::New(args)) => tasks::new(workspace, args),
        Some(Command::Import(args)) => tasks::link(workspace, args, false),
        Some(Command::Set(args)) => tasks::link(workspace, args, true),
        Some(Command::Status { json }) => tasks::status(workspace, json),
        Some(Command::Drop(what)) => removal::drop(workspace, what),
        Some(Command::Delete(what)) => removal::delete(workspace, what),
        Some(Command::Ls(args)) => items::ls(workspace, args),
        Some(Command::Show { references, task }) => items::show(workspace, references, &task),
        Some(Command::Path { reference, task }) => items::path(workspace, reference, &task),
        Some(Command::Add(what)) => changes::add(workspace, what),
        Some(Command::Describe(args)) => changes::describe(workspace, args),
        Some(Command::Search(args)) => search::search(workspace, args),
        Some(Command::Mv(args)) => reorganise::mv(workspace, args),
        Some(Command::Rm(args)) => reorganise::rm(workspace, args),
        Some(Command::Renumber(args)) => reorganise::renumber(workspace, args),
        Some(Command::Index(args)) => generate::index(workspace, args),
        Some(Command::Map(args)) => generate::map(workspace, args),
        Some(Command::Scaffold(args)) => scaffold::scaffold(workspace, args),
        Some(Command::Refresh(args)) => refresh::refresh(workspace, args),
        Some(Command::Changelog(args)) => changelog::changelog(workspace, args),
        Some(Command::Handover(args)) => return handover::handover(workspace, args),
        Some(Command::Load(args)) => load::load(workspace, args),
        Some(Command::Draft(args)) => draft::draft(workspace, args),
        Some(Command::Skill { action }) => skill::skill(workspace, action),
        Some(Command::Mcp { read_only }) => crate::mcp::serve(workspace.clone(), read_only),
        Some(Command::Completions { shell }) => {
            return Ok(manual::completions(parser(binary), shell));
        }
        Some(Command::Man) => return Ok(manual::man(parser(binary))),
        Some(Command::Undo(args)) => undo::undo(workspace, args),
        Some(Command::Redo(write)) => {
            undo::undo_or_redo(workspace, crate::change::Direction::Redo, write)
        }
        Some(Command::Commit(args)) => commit::commit(workspace, args),
    }
    .map(|()| SUCCESS)
}
