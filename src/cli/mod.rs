//! The command line: parses arguments, prompts for missing ones, and prints results.

mod add;
mod apply;
mod args;
mod changelog;
mod commit;
mod describe;
mod draft;
mod drift;
mod exit;
mod generate;
mod handover;
mod help;
mod hook;
mod items;
mod load;
mod manual;
mod output;
mod progress;
mod prompt;
mod records;
mod reference;
mod refresh;
mod refs;
mod removal;
mod reorganise;
mod scaffold;
mod search;
mod skill;
mod table;
mod task_life;
mod tasks;
mod undo;

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::{CommandFactory, FromArgMatches};

use self::args::{Cli, Command, HookCommand};
use self::output::{print_error, say};
use self::tasks::Linking;
use crate::base::error::{Error, Result};
use crate::base::text::visible;
use crate::base::{logger, stdout};
use crate::store::Workspace;
use crate::workflow::demo::Demo;
use crate::{Binary, mcp, tui};

/// Runs a command line and returns the exit code.
pub fn run(binary: Binary, mut arguments: Vec<OsString>) -> u8 {
    let position = command_position(&arguments);
    let name = arguments.get(position).and_then(|name| name.to_str());
    let mut error_code = exit::error_code(name.unwrap_or_default());
    if name == Some("hook")
        && arguments
            .get(position + 1)
            .is_none_or(|word| word != "install")
    {
        error_code = exit::HOOK_ERROR;
    }

    // Everything after `git` bypasses clap, including `--help` and `--`.
    let mut git_arguments = vec![];
    if name == Some("git") {
        git_arguments = arguments.split_off(position + 1);
    }

    let outcome = if binary == Binary::CtxTui && arguments.len() == 1 {
        // Building the parser would only hold up the first frame.
        start(binary, Cli::default(), &[], None)
    } else {
        parse_and_start(binary, arguments, &git_arguments, error_code)
    };

    match stdout::finish().and(outcome) {
        Ok(code) => code,
        Err(Error::Cancelled) => {
            say("Cancelled.");
            exit::CANCELLED
        }
        Err(error) => {
            let message = error.to_string();
            let lines: Vec<_> = message.lines().map(visible).collect();
            print_error(&lines.join("\n"));
            error_code
        }
    }
}

fn parse_and_start(
    binary: Binary,
    mut arguments: Vec<OsString>,
    git_arguments: &[OsString],
    error_code: u8,
) -> Result<u8> {
    let mut parser = parser(binary);
    let position = command_position(&arguments);
    let mut start_path = None;
    if binary == Binary::CtxTui && is_path_to_open(&parser, &arguments, position) {
        start_path = Some(PathBuf::from(arguments.remove(position)));
    }
    match parse(&mut parser, arguments) {
        // clap reports `--help` and `--version` as errors that print to stdout.
        Err(help) if !help.use_stderr() => {
            stdout::record(&help.print());
            Ok(exit::SUCCESS)
        }
        Err(error) => {
            // There is nowhere left to report that stderr failed.
            let _ = error.print();
            Ok(error_code)
        }
        Ok(cli) if cli.command.is_none() && binary == Binary::Ctx => {
            stdout::record(&parser.print_help());
            Ok(exit::SUCCESS)
        }
        Ok(cli) => start(binary, cli, git_arguments, start_path),
    }
}

fn parser(binary: Binary) -> clap::Command {
    help::with_groups(Cli::command())
        .name(binary.name())
        .bin_name(binary.name())
}

fn parse(parser: &mut clap::Command, arguments: Vec<OsString>) -> Result<Cli, clap::Error> {
    let matches = parser.try_get_matches_from_mut(arguments)?;
    Cli::from_arg_matches(&matches)
}

/// The index of the subcommand, skipping the program name and any `--verbose`, `-C DIR` or `-CDIR`.
fn command_position(arguments: &[OsString]) -> usize {
    let mut position = 1;
    while let Some(argument) = arguments.get(position) {
        if argument == "-C" {
            position += 2;
        } else if argument == "--verbose" || argument.as_encoded_bytes().starts_with(b"-C") {
            position += 1;
        } else {
            break;
        }
    }
    position
}

/// Whether a path stands where the command would. Any other word is left to clap, which suggests a command.
fn is_path_to_open(parser: &clap::Command, arguments: &[OsString], position: usize) -> bool {
    let Some([word]) = arguments.get(position..) else {
        return false;
    };
    let text = word.to_string_lossy();
    if text.starts_with('-') || text == "help" || parser.find_subcommand(word).is_some() {
        return false;
    }
    let directory = arguments.iter().skip_while(|it| *it != "-C").nth(1);
    let folder = directory.map(PathBuf::from).unwrap_or_default();
    text.contains(['/', '.']) || folder.join(word).exists()
}

/// Opens the screens at a path. One in another project opens that project.
fn open_screens(mut workspace: Workspace, path: Option<PathBuf>) -> Result<u8> {
    let mut start = None;
    if let Some(path) = path {
        let located = workspace.locate_existing(&workspace.cwd.join(path))?;
        if located.place.task.is_none() && located.place != workspace.project() {
            workspace = Workspace::discover(Some(&located.place.dir))?;
        }
        start = Some(located);
    }
    tui::require_terminal()?;
    logger::hold_during(|| tui::run(workspace, start))
}

/// Finds the workspace and runs the command, or opens the TUI if there is no command.
fn start(
    binary: Binary,
    cli: Cli,
    git_arguments: &[OsString],
    path: Option<PathBuf>,
) -> Result<u8> {
    if cli.verbose {
        logger::start();
    }

    match cli.command {
        // The demo brings its own workspace, and leaves the user's alone.
        Some(Command::Demo) => return demo(),
        // The event names the project.
        Some(Command::Hook { action: None }) => {
            hook::answer(cli.directory.as_deref());
            return Ok(exit::SUCCESS);
        }
        _ => {}
    }

    let mut workspace = Workspace::discover(cli.directory.as_deref())?;
    match workspace.recover() {
        Ok(None) => {}
        Ok(Some(recovery)) => say(&recovery.to_string()),
        // A command that only reads can go on. One that writes meets the error again.
        Err(error) => say(&format!("warning: {error}")),
    }

    let Some(command) = cli.command else {
        return open_screens(workspace, path);
    };
    dispatch(
        binary,
        &mut workspace,
        command,
        cli.directory.as_deref(),
        git_arguments,
    )
}

fn demo() -> Result<u8> {
    tui::require_terminal()?;
    let demo = Demo::build()?;
    logger::hold_during(|| tui::run(demo.workspace.clone(), None))
}

fn dispatch(
    binary: Binary,
    workspace: &mut Workspace,
    command: Command,
    directory: Option<&Path>,
    git_arguments: &[OsString],
) -> Result<u8> {
    match command {
        // These choose their own exit code.
        Command::Demo => return demo(),
        Command::Git { .. } => return tasks::git(workspace, git_arguments),
        Command::Check(args) => return drift::check(workspace, args),
        Command::Handover(args) => return handover::handover(workspace, args),

        Command::Fix(args) => drift::fix(workspace, args)?,
        Command::Refs(args) => refs::refs(workspace, args)?,
        Command::Rules(args) => drift::rules(args)?,
        Command::New(args) => tasks::new(workspace, args)?,
        Command::Import(args) => tasks::link(workspace, args, Linking::Import)?,
        Command::Set(args) => tasks::link(workspace, args, Linking::Activate)?,
        Command::Status(args) => tasks::status(workspace, args)?,
        Command::Drop(command) => removal::drop(workspace, command)?,
        Command::Delete(command) => removal::delete(workspace, command)?,
        Command::Finish(command) => task_life::finish(workspace, command)?,
        Command::Reopen(command) => task_life::reopen(workspace, command)?,
        Command::Rename(command) => task_life::rename(workspace, command)?,
        Command::Ls(args) => items::ls(workspace, args)?,
        Command::Show { references, task } => items::show(workspace, references, &task)?,
        Command::Path { reference, task } => items::path(workspace, reference, &task)?,
        Command::Add(command) => add::add(workspace, command)?,
        Command::Describe(args) => describe::describe(workspace, args)?,
        Command::Search(args) => search::search(workspace, args)?,
        Command::Mv(args) => reorganise::mv(workspace, args)?,
        Command::Rm(args) => reorganise::rm(workspace, args)?,
        Command::Renumber(args) => reorganise::renumber(workspace, args)?,
        Command::Index(args) => generate::index(workspace, args)?,
        Command::Map(args) => generate::map(workspace, args)?,
        Command::Scaffold(args) => scaffold::scaffold(workspace, args)?,
        Command::Refresh(args) => refresh::refresh(workspace, args)?,
        Command::Changelog(args) => changelog::changelog(workspace, args)?,
        Command::Load(args) => load::load(workspace, args)?,
        Command::Draft(args) => draft::draft(workspace, args)?,
        Command::Skill { action } => skill::skill(workspace, action)?,
        Command::Hook { action: None } => hook::answer(directory),
        Command::Hook {
            action: Some(HookCommand::Install(args)),
        } => hook::install(workspace, args)?,
        Command::Mcp { read_only } => serve_mcp(workspace, directory, read_only),
        Command::Completions { shell } => manual::completions(parser(binary), shell),
        Command::Man => manual::man(parser(binary)),
        Command::Undo(args) => undo::undo(workspace, args)?,
        Command::Redo(write) => undo::redo(workspace, write)?,
        Command::Commit(args) => commit::commit(workspace, args)?,
    }
    Ok(exit::SUCCESS)
}

fn serve_mcp(workspace: &Workspace, directory: Option<&Path>, read_only: bool) {
    let origin = if directory.is_some() || Workspace::is_named_by_variable() {
        mcp::Origin::Named
    } else {
        mcp::Origin::Inherited
    };
    let access = if read_only {
        mcp::Access::Reads
    } else {
        mcp::Access::Writes
    };
    mcp::serve(workspace.clone(), origin, access);
}
